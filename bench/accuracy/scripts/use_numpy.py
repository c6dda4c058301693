import numpy as np
import numpy.ma
import numpy.testing
import numpy.typing
import numpy.lib.user_array
import numpy.matlib
a = np.arange(6.0).reshape(2, 3)
m = np.ma.masked_array([[1, 2], [3, 4]], mask=[[0, 1], [0, 0]])
np.row_stack([a, a])
np.vstack([a, a])
np.column_stack([a, a])
np.matrix([[1, 2], [3, 4]])
np.array([[1, 2], [3, 4]])
np.chararray
np.ndarray
np.lib.math
np.lib.stride_tricks
np.typing.NBitBase  # either
np.typing.NDArray
np.core.multiarray
np.core.fromnumeric
np.core.ndarray
np.rec.array([(1, 2.0)])
np.testing.suppress_warnings()
np.testing.assert_warns(UserWarning)
np.testing.assert_equal(1, 1)
class Boxed(np.lib.user_array.container): pass
class Viewed(np.ndarray): pass
np.finfo(None)
np.finfo(float)
np.linalg.qr(a, mode="full")
np.linalg.qr(a, mode="economic")
np.linalg.qr(a, mode="reduced")
np.linalg.qr(a)
np.cross([1, 2], [3, 4])
np.cross([1, 2, 3], [4, 5, 6])
np.fft.fftn(a, s=(2, 3))
np.fft.rfftn(a, s=(2, 3))
np.fft.fftn(a, s=(2, 3), axes=(0, 1))  # either
np.fft.fftn(a)
np.fft.fft(a, n=3)
np.ma.mask_rows(m, axis=0)
np.ma.mask_cols(m, 1)
np.ma.mask_rows(m)
np.ma.mask_rowcols(m, axis=0)
np.ma.argsort(np.ma.masked_array([[2, 1], [4, 3]]))
np.ma.argsort(m, axis=-1)
np.rec.fromarrays([[1, 2], [3, 4]], shape=0)
np.rec.fromarrays([[1, 2], [3, 4]], shape=2)
np.dtype("a5")
np.dtype("S5")
a.strides = (24, 8)
a.strides
a.shape
a.shape = (2, 3)  # either
np.fix(a)  # either
np.trunc(a)
np.expand_dims(a, 0)  # either
