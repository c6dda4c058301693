import networkx as nx
import networkx.algorithms.approximation
G = nx.path_graph(4)
nx.random_lobster(5, 0.5, 0.5, seed=1)
nx.random_lobster_graph(5, 0.5, 0.5, seed=1)
nx.maybe_regular_expander(10, 2, seed=1)
nx.maybe_regular_expander_graph(10, 2, seed=1)
nx.algorithms.approximation.metric_closure(G)
nx.algorithms.approximation.steiner_tree(G, [0, 3])
nx.algorithms.isomorphism.isomorph.graph_could_be_isomorphic(G, G)
nx.could_be_isomorphic(G, G)
nx.algorithms.isomorphism.isomorph.fast_graph_could_be_isomorphic(G, G)
nx.fast_could_be_isomorphic(G, G)
