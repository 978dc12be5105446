"""One span under several rule sets: the lightest girder of each, along the grid's first axes."""

import xarray as xr
from matplotlib.figure import Figure

from pgstudy.report import style
from pgstudy.report.labels import for_figures, label

_WIDTH, _HEIGHT = 3.8, 3.2
_MARKERS = "osD^v"


def weights_by_code(dataset: xr.Dataset) -> dict[str, xr.DataArray]:
    """By the rule sets' names, the study's own first. It is empty unless the sweep compares some."""
    names = [name for name in map(str, dataset.data_vars) if name.startswith("compared_weight")]
    others = {dataset[name].attrs["long_name"].split()[-1]: dataset[name] for name in sorted(names)}
    return {dataset["weight_ratio"].attrs["long_name"].split()[-1]: dataset["weight"], **others} if others else {}


def codes_chart(dataset: xr.Dataset) -> Figure:
    """Against each of the first two axes that vary. A line stops where no girder passes."""
    dataset = for_figures(dataset)
    weights, dims = weights_by_code(dataset), dataset["weight"].dims
    across = [axis for axis in dims if dataset.sizes[axis] > 1][:2] or [dims[0]]
    subtitle = "The lightest girder under each rule set, over all other axes"
    figure = style.new_figure(len(across) * (_WIDTH + 0.95) + 1.6, _HEIGHT + 1.3, dataset.attrs["title"], subtitle)
    for column, axis in enumerate(across):
        axes = style.place_axes(figure, 0.85 + column * (_WIDTH + 0.95), 0.6, _WIDTH, _HEIGHT)
        for (name, weight), colour, marker in zip(weights.items(), style.PALETTE, _MARKERS, strict=False):
            least = weight.min([other for other in dims if other != axis])
            every = max(len(least) // 12, 1)
            axes.plot(least[axis], least, color=colour, marker=marker, markersize=4, markevery=every, label=name)
        style.style_axes(axes, label(dataset[axis]), label(dataset["weight"]))
    axes.legend(loc="center left", bbox_to_anchor=(1.02, 0.5), **style.LEGEND)
    return figure
