import networkx as nx
from networkx import random_lobster

print(nx.random_lobster(5, 0.5, 0.5, seed=1).edges, random_lobster(3, p1=0.2, p2=0.1, seed=2).edges)
print(nx.maybe_regular_expander(10, 2, seed=1).edges)
