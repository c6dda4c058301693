import scipy.sparse.csr
from scipy import ndimage
from scipy.ndimage.filters import gaussian_filter, median_filter as median
from scipy.stats.stats import pearsonr

values = [1.0, 2.0, 4.0, 8.0]
print(gaussian_filter(values, 1), median(values, 3), ndimage.measurements.label([1, 0, 1]))
print(pearsonr(values, [1, 2, 3, 4])[0], scipy.sparse.csr.csr_matrix([values]).nnz)
