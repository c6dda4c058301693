import numpy as np
import scipy.constants
import scipy.integrate
import scipy.interpolate
import scipy.linalg
import scipy.ndimage
import scipy.optimize
import scipy.signal
import scipy.sparse
import scipy.sparse.linalg
import scipy.spatial
import scipy.special
import scipy.stats
import scipy.misc
import scipy.odr
a = np.array([[2.0, 0.0], [0.0, 3.0]])
b = np.array([1.0, 2.0])
t = np.array([0.1, 0.9, 1.7, 3.2, 4.1, 5.5])
scipy.ndimage.filters.gaussian_filter(a, 1)
scipy.ndimage.gaussian_filter(a, 1)
scipy.ndimage.morphology.binary_erosion(a)
scipy.ndimage.binary_erosion(a)
scipy.ndimage.measurements.label(a)
scipy.ndimage.label(a)
scipy.ndimage.interpolation.zoom(a, 2)
scipy.ndimage.zoom(a, 2)
scipy.sparse.csr.csr_matrix(a)
scipy.sparse.csr_matrix(a)
scipy.sparse.coo.coo_matrix(a)
scipy.sparse.coo_array(a)
scipy.stats.stats.pearsonr(t, t * t)
scipy.stats.pearsonr(t, t * t)
scipy.stats.kde.gaussian_kde(t)
scipy.stats.distributions.norm
scipy.linalg.basic.inv(a)
scipy.linalg.inv(a)
scipy.linalg.decomp.eigh(a)
scipy.linalg.blas.ddot(b, b)
scipy.optimize.optimize.OptimizeResult()
scipy.optimize.OptimizeResult()
scipy.optimize.minpack.curve_fit
scipy.optimize.curve_fit
scipy.signal.signaltools.convolve(b, b)
scipy.signal.windows.hann(4)
scipy.spatial.kdtree.KDTree(a)
scipy.spatial.distance.euclidean(b, b)
scipy.special.basic.comb(4, 2)
scipy.special.comb(4, 2)
scipy.constants.codata.value("speed of light in vacuum")
scipy.constants.value("speed of light in vacuum")
from scipy.integrate.quadpack import quad
from scipy.integrate import simpson
from scipy.interpolate.fitpack2 import UnivariateSpline
from scipy.interpolate import CubicSpline
scipy.linalg.logm(a, disp=False)
scipy.linalg.logm(a)
scipy.linalg.sqrtm(a, disp=True)
scipy.linalg.sqrtm(a, blocksize=32)
scipy.linalg.sqrtm(a)
scipy.linalg.signm(a, False)
scipy.linalg.signm(a)
scipy.optimize.linprog([1, 1], method="simplex")
scipy.optimize.linprog([1, 1], method="highs")
scipy.optimize.linprog([1, 1])
scipy.optimize.fmin_l_bfgs_b(scipy.optimize.rosen, b, approx_grad=True, iprint=-1)
scipy.optimize.fmin_l_bfgs_b(scipy.optimize.rosen, b, approx_grad=True)
scipy.optimize.nnls(a, b, atol=1e-8)
scipy.optimize.nnls(a, b, 50)
scipy.optimize.nnls(a, b, maxiter=50)
scipy.signal.lombscargle(t, t, b, precenter=True)
scipy.signal.lombscargle(t, t, b, normalize=True)
scipy.stats.anderson(t)
scipy.stats.anderson(t, method="interpolate")
scipy.sparse.linalg.gmres(a, b, callback=id)
scipy.sparse.linalg.gmres(a, b, callback=id, callback_type="x")
scipy.sparse.linalg.gmres(a, b)
scipy.odr.Data(t, t)  # either
