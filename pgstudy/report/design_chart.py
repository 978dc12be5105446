"""The design chart: the best girder against the span or a limit on its web, with a line for each other setting."""

from collections.abc import Sequence
from itertools import cycle, product
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from pgstudy.report import style
from pgstudy.report.labels import for_figures, is_continuous, label, setting
from pgstudy.report.maps import EXTRAPOLATED
from pgstudy.report.notation import typeset

_WIDTH, _HEIGHT = 4.0, 3.3
_MARKERS = "osD^v"
_RING: dict[str, Any] = {"marker": "o", "markersize": 12, "color": style.RED, "mfc": "none", "linestyle": ""}
ACROSS = ("span", "web_deflection", "imperfection")
"""The axes that a chart's lines can run along."""


def design_chart(dataset: xr.Dataset, values: Sequence[str] = (), x: str | None = None) -> Figure:
    """A row of charts against `x`, or against each axis of `ACROSS` that varies.

    Where none does, a continuous girder is drawn against the yield stress. By default the `values` are the weight, a
    bridge's steel per area of deck, and the depth.

    Hollow marks are girders that are not proven optimal, and crosses are points where none passes.
    """
    data = for_figures(dataset).compute()
    values = values or [name for name in ("weight", "weight_per_deck_area", "depth") if name in data]
    otherwise = "yield_stress" if is_continuous(data) and "yield_stress" in data.dims else "span"
    rows = [x] if x else [axis for axis in ACROSS if data.sizes.get(axis, 0) > 1] or [otherwise]
    fixed = [axis for axis in ACROSS if axis not in rows and data.sizes.get(axis) == 1]
    subtitle = "; ".join(
        ["The best girder from stock plates at each point, checked in full"]
        + [setting(data, axis, data[axis].item()) for axis in fixed]
    )
    lines = {across: _lines(data, across, fixed) for across in rows}
    names = [name for of_row in lines.values() for name in of_row]
    longest = max(map(len, names + [EXTRAPOLATED] * bool(_doubtful(data).any())))
    width, pitch = len(values) * (_WIDTH + 0.95), _HEIGHT + 0.7
    figure = style.new_figure(
        width + max(1.9, 0.7 + 0.07 * longest), len(rows) * pitch + 0.6, data.attrs["title"], subtitle, symbols=True
    )
    for row, across in enumerate(reversed(rows)):
        for column, value in enumerate(values):
            axes = style.place_axes(figure, 0.85 + column * (_WIDTH + 0.95), 0.6 + row * pitch, _WIDTH, _HEIGHT)
            legend = _draw(axes, lines[across], across, value)
            style.style_axes(axes, label(data[across]), label(data[value]))
            if value == "flange_butt_welds":
                axes.yaxis.set_major_locator(MaxNLocator(integer=True))
                axes.set_ylim(-0.2, float(data[value].fillna(0).max()) + 1.2)
            elif across == "yield_stress":
                axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
            elif across == "span":
                axes.set_ylim(bottom=0)
        if ((data["proven_optimal"] == 0) & data["weight"].notnull()).any():
            legend["not proven optimal"] = Line2D([], [], color=style.MUTED, marker="o", mfc="white", linestyle="")
        if data["weight"].isnull().any():
            legend["no girder passes"] = Line2D([], [], color=style.MUTED, marker="x", linestyle="")
        if _doubtful(data).any():
            legend[EXTRAPOLATED] = Line2D([], [], **_RING)
        beside: dict[str, Any] = {"loc": "center left", "bbox_to_anchor": (1.02, 0.5), "bbox_transform": axes.transAxes}
        figure.legend(legend.values(), map(typeset, legend), frameon=False, fontsize=style.FONT_SIZE, **beside)
    return figure


def _doubtful(data: xr.Dataset) -> np.ndarray:
    return np.asarray(data["weight"].notnull() & (data.get("extrapolated", 0) > 0))


def _lines(data: xr.Dataset, across: str, fixed: list[str]) -> dict[str, xr.Dataset]:
    """The results along one axis at each setting of the others, by that setting's name."""
    others = [str(axis) for axis in data["weight"].dims if axis != across]
    named = [axis for axis in others if data.sizes[axis] > 1] or [axis for axis in others if axis not in fixed]
    lines = (data.sel(dict(zip(others, point, strict=True))) for point in product(*(data[a].values for a in others)))
    return {
        ", ".join(setting(data, axis, line[axis].item()) for axis in named) or "best girder": line for line in lines
    }


def _draw(axes: Axes, lines: dict[str, xr.Dataset], across: str, value: str) -> dict[str, Line2D]:
    legend = {}
    looks = cycle(product(_MARKERS, style.PALETTE))
    for index, ((name, line), (marker, colour)) in enumerate(zip(lines.items(), looks, strict=False)):
        x, y = line[across].values, line[value].values
        proven, none = line["proven_optimal"].values > 0, line["weight"].isnull().values
        (legend[name],) = axes.plot(x, y, color=colour, marker=marker, markersize=5)
        axes.plot(x[~proven], y[~proven], marker, color="white", markersize=3)
        if (doubtful := _doubtful(line)).any():
            axes.plot(x[doubtful], y[doubtful], clip_on=False, **_RING)
        axes.plot(
            x[none], np.full(none.sum(), 0.97 - 0.04 * index), "x", color=colour, transform=axes.get_xaxis_transform()
        )
    return legend
