import numpy as np
from numpy import row_stack

print(np.row_stack([[1, 2], [3, 4]]), row_stack(([1], [2]), dtype=float), np.core.numeric.ones(2))
