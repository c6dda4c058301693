import matplotlib
matplotlib.use("Agg")
import matplotlib.pyplot as plt
from matplotlib import afm
from matplotlib import cbook, cm, colors, dates, patches, ticker, transforms, font_manager
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.text import Text
import matplotlib.docstring
import matplotlib.tight_layout
import matplotlib.gridspec
figure = Figure()
axes = Axes(figure, [0, 0, 1, 1])
line = Line2D([0, 1], [0, 1])
cm.get_cmap("viridis")
matplotlib.colormaps["viridis"]
cm.register_cmap("mine", colors.ListedColormap(["r"], "mine"))
cm.unregister_cmap("mine")
cbook.maxdict(3)
cbook.get_sample_data("x", asfileobj=False)
cbook.MatplotlibDeprecationWarning
matplotlib.checkdep_usetex(False)
matplotlib.get_backend()
dates.epoch2num(0)
dates.num2epoch(0)
dates.date2num([])
figure.set_tight_layout(True)
figure.set_layout_engine("tight")
figure.set_constrained_layout(False)
figure.get_constrained_layout_pads  # either
figure.set_size_inches(1, 1)
figure.suptitle("a")
figure.clear()
Figure((1, 1), 100)
Figure((1, 1), 100, "red")
Figure(figsize=(1, 1), dpi=100, facecolor="red")
Line2D([0], [0], 1.0)
Line2D([0], [0], linewidth=1.0)
Text(0, 0, "a", "red")
Text(0, 0, "a", color="red")
patches.Rectangle((0, 0), 1, 1, 30)
patches.Rectangle((0, 0), 1, 1, angle=30)
patches.Circle((0, 0), 1)
patches.Wedge((0, 0), 1, 0, 90, 0.5)
patches.Wedge((0, 0), 1, 0, 90, width=0.5)
transforms.Affine2D.identity()
transforms.Affine2D().rotate(1)
ticker.is_decade(10)
ticker.is_close_to_int(1.0)
ticker.LogLocator().base(10)
ticker.LogLocator().set_params(base=10)
ticker.MaxNLocator(3)
font_manager.get_fontconfig_fonts()
axes.stem([1, 2], use_line_collection=True)
axes.stem([1, 2])
axes.set_xlim(0, 1, True)
axes.set_xlim(0, 1, emit=True)
axes.set_xlim(0, 1)
axes.grid(b=True)
axes.grid(visible=True)
axes.grid(True)
axes.plot([0, 1])
axes.imshow([[0]], None, None, "auto")
axes.imshow([[0]], aspect="auto")
axes.set_title("a")
axes.get_shared_x_axes()
line.set_pickradius(d=3)
line.set_pickradius(3)
line.get_xdata()
LineCollection([], zorder=2)
plt.stem([1, 2], use_line_collection=True)
plt.plot([1, 2])
plt.figure()
plt.close("all")
