"""Maps of a design space: one variable over two axes, in facets over up to two more."""

import json
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, CenteredNorm, ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from pgstudy.errors import InputError
from pgstudy.report import style
from pgstudy.report.numbers import number
from pgstudy.sweep.slices import collapse, flags, is_of_girder, is_weight_ratio, named, thinned
from pgstudy.units import SYSTEMS

MAX_FACETS = 8
"""Along one axis. An axis with more than six values becomes facets only when that is asked for."""

MAX_CELLS = 200
"""Along one axis of a map. A finer grid is drawn from a sample that includes its lightest points."""

_LISTED_SPANS = 4
_SYMBOLS = {
    "alpha": "α",
    "beta": "β",
    "area_ratio": "A_w/A_f",
    "yield_stress": "F_y",
    "flange_slenderness": "b_f/2t_f",
    "flange_ratio": "A_top/A_bot",
    "span": "L",
    "unbraced_length": "L_b",
    "live_factor": "live load factor",
    "web_deflection": "limit on w₁",
    "imperfection": "w₀",
}
_HATCHES = ("////", "\\\\\\\\", "xxxx", "....", "||||", "----")
EXTRAPOLATED = "distribution factors extrapolated"
_DOUBTFUL: dict[str, Any] = {"facecolor": "none", "edgecolor": style.RED, "linewidth": 0, "hatch": "oo"}
_STAR: dict[str, Any] = {
    "marker": "*",
    "markersize": 14,
    "color": style.RED,
    "markeredgecolor": "white",
    "linestyle": "",
}
_DOT: dict[str, Any] = {"marker": "o", "markersize": 5, "color": "white", "markeredgecolor": style.INK, "linestyle": ""}


def label(variable: xr.DataArray) -> str:
    unit = variable.attrs["units"]
    return variable.attrs["long_name"] + ("" if unit == "1" else f" ({unit})")


def in_span_units(dataset: xr.Dataset) -> xr.Dataset:
    """With spans and unbraced lengths in feet or metres, as people say them."""
    units = SYSTEMS[dataset.attrs["unit_system"]]

    def converted(lengths: np.ndarray) -> np.ndarray:
        return units.convert(lengths / units.convert(1.0, "length"), "span")

    for axis in ("span", "unbraced_length"):
        if axis in dataset.coords:
            attributes = dataset[axis].attrs | {"units": units.label("span")}
            if "spans" in attributes:
                attributes["spans"] = converted(np.array(attributes["spans"]))
            dataset = dataset.assign_coords({axis: (axis, converted(dataset[axis].values), attributes)})
    return dataset


def is_continuous(dataset: xr.Dataset) -> bool:
    """Whether its span axis is the one length of a girder over several spans."""
    return "span" in dataset.coords and "spans" in dataset["span"].attrs


def _spans(length: xr.DataArray, total: float) -> str:
    spans, unit = length.attrs["spans"], length.attrs["units"]
    if len(spans) > _LISTED_SPANS:
        return f"{len(spans)} continuous spans, {number(total, 5, grouped=False)} {unit} in all"
    return f"continuous spans of {' + '.join(number(span, 5, grouped=False) for span in spans)} {unit}"


def setting(dataset: xr.Dataset, axis: str, value: float) -> str:
    """As "F_y = 50 ksi"."""
    if axis == "unbraced_length" and value == 0:
        return "braced continuously"
    if axis == "span" and is_continuous(dataset):
        return _spans(dataset[axis], value)
    if whole := dataset[axis].attrs.get("share_of"):
        return f"{_SYMBOLS[axis]} = {whole}/{number(value, 5, grouped=False)}"
    return f"{_SYMBOLS[axis]} = {number(value, 5, grouped=False)} {dataset[axis].attrs['units'].strip('1')}".strip()


def heatmap(
    dataset: xr.Dataset, value: str, x: str | None = None, y: str | None = None, facets: Sequence[str] | None = None
) -> Figure:
    """By default the first two axes that vary are drawn, and the next two with few values are the facets."""
    named(value, dataset.data_vars, "variable")
    dataset = in_span_units(dataset)
    x, y, facets = _arrange(dataset, value, x, y, facets)
    data = collapse(thinned(dataset, [*facets, y, x], MAX_CELLS), value, [*facets, y, x])
    columns, rows = ([data.sizes[axis] for axis in facets] + [1, 1])[:2]
    width, height = (5.6, 4.0) if columns == 1 else (3.5, 2.9) if columns == 2 else (2.6, 2.4)
    categories = flags(data[value])
    colours, legend = _categorical(data, value) if categories else (_continuous(data[value]), [])
    reasons = [int(flag) for flag in np.unique(data["blocked"]) if flag >= 0]
    hatches = {flag: _HATCHES[index % len(_HATCHES)] for index, flag in enumerate(reasons)}
    for flag, hatch in hatches.items():
        name = flags(data["blocked"])[flag]
        text = "not sized: outside the response surface" if name == "outside_surface" else f"infeasible: {name}"
        legend.append(Patch(facecolor="white", edgecolor=style.MUTED, hatch=hatch, label=text))
    if _doubtful(data).any():
        legend.append(Patch(label=EXTRAPOLATED, **_DOUBTFUL))
    lightest = float(data["weight"].min()) if "weight" in data else np.nan
    if np.isfinite(lightest):
        unit = dataset["weight"].attrs["units"]
        legend.append(Line2D([], [], label=f"lightest: {number(lightest, grouped=unit == 'lb')} {unit}", **_STAR))
        if facets:
            legend.append(Line2D([], [], label="lightest in its facet", **_DOT))
    total_width = 0.8 + columns * (width + 0.2) + (0.1 if categories else 1.1)
    per_row = max(int(total_width / 2.6), 1)
    foot = 0.65 + 0.22 * -(-len(legend) // per_row)
    total_height = foot + rows * (height + 0.35) + 0.55
    subtitle = _subtitle(dataset, value, [x, y, *facets])
    figure = style.new_figure(total_width, total_height, str(dataset.attrs.get("title", "")), subtitle)
    for row, column in product(range(rows), range(columns)):
        left, bottom = 0.8 + column * (width + 0.2), foot + (rows - 1 - row) * (height + 0.35)
        axes = style.place_axes(figure, left, bottom, width, height)
        facet = data.isel(dict(zip(facets, (column, row), strict=False)))
        mesh = _draw(axes, facet, value, colours, hatches, lightest)
        style.style_axes(axes, label(dataset[x]) * (row == rows - 1), label(dataset[y]) * (column == 0), grid=False)
        axes.tick_params(labelbottom=row == rows - 1, labelleft=column == 0)
        title = ", ".join(setting(dataset, axis, float(facet[axis])) for axis in facets)
        axes.set_title(title, fontsize=style.FONT_SIZE, color=style.INK, pad=4)
    if not categories and data[value].notnull().any():
        bar_axes = style.place_axes(figure, total_width - 1.1, foot, 0.16, rows * (height + 0.35) - 0.35)
        extend = "max" if data[value].max() > mesh.norm.vmax else "neither"
        figure.colorbar(mesh, cax=bar_axes, extend=extend).set_label(label(data[value]), fontsize=style.FONT_SIZE)
        bar_axes.tick_params(labelsize=style.FONT_SIZE - 1)
    if legend:
        figure.legend(handles=legend, loc="lower center", ncols=per_row, frameon=False, fontsize=style.FONT_SIZE - 0.5)
    return figure


def for_several_maps(dataset: xr.Dataset, values: Sequence[str]) -> xr.Dataset:
    """What the default maps of a girder's `values` need, read once if that fits easily in memory."""
    x, y, facets = _arrange(dataset, "weight", None, None, None)
    wanted = {*values, "extrapolated"}
    needed = dataset[[name for name in dataset.data_vars if name in wanted or "governing" in str(name)]]
    needed = thinned(needed, [*facets, y, x], MAX_CELLS)
    return needed.compute() if needed["weight"].size <= 2**21 else needed


def _arrange(
    dataset: xr.Dataset, value: str, x: str | None, y: str | None, facets: Sequence[str] | None
) -> tuple[str, str, list[str]]:
    axes = dataset.attrs["axes"].split()
    given = [named(axis, axes, "axis") for axis in (x, y, *(facets or ())) if axis is not None]
    if len(set(given)) < len(given):
        raise InputError("x, y and the facets must be different axes")
    relevant = [axis for axis in axes if axis in dataset[value].dims and dataset.sizes[axis] > 1]
    free = [axis for axis in dict.fromkeys([*relevant, *axes]) if axis not in given]
    free.sort(key=lambda axis: axis == "span" and is_continuous(dataset))
    x, y = x or free.pop(0), y or free.pop(0)
    if facets is None:
        facets = [axis for axis in free if axis in relevant and dataset.sizes[axis] <= 6][:2]
    if len(facets) > 2 or any(dataset.sizes[axis] > MAX_FACETS for axis in facets):
        raise InputError(f"give at most two facet axes, each with at most {MAX_FACETS} values; fix others with --at")
    return x, y, list(facets)


def _subtitle(dataset: xr.Dataset, value: str, shown: list[str]) -> str:
    others = [axis for axis in dataset.attrs["axes"].split() if axis in dataset[value].dims and axis not in shown]
    parts = [setting(dataset, axis, dataset[axis].item()) for axis in others if dataset.sizes[axis] == 1]
    if hidden := ", ".join(_SYMBOLS[axis] for axis in others if dataset.sizes[axis] > 1):
        parts.append(f"{'lightest girder' if is_of_girder(dataset, value) else 'minimum'} over {hidden}")
    if is_of_girder(dataset, value) and _asked_for_worst(dataset):
        parts.append("first-mode imperfection, not the worst shape")
    return "; ".join([dataset[value].attrs["long_name"], *parts])


def _asked_for_worst(dataset: xr.Dataset) -> bool:
    """A sweep cannot honour that shape, and a map is often passed on without the run's warnings."""
    study = dataset.attrs.get("study", {})
    study = json.loads(study) if isinstance(study, str) else study  # as a NetCDF export holds it
    return "grid" in study and study.get("fatigue", {}).get("imperfection_shape") == "worst"


def _continuous(values: xr.DataArray) -> dict[str, Any]:
    """One scale for all facets. A few very large values do not wash out the rest."""
    finite = values.values[np.isfinite(values.values)]
    if not finite.size:
        return {"cmap": style.SEQUENTIAL, "norm": Normalize(0, 1)}
    if is_weight_ratio(values.name):
        return {"cmap": style.DIVERGING, "norm": CenteredNorm(1.0, max(float(np.abs(finite - 1).max()), 0.01))}
    low, usual, high = np.percentile(finite, [0, 98, 100])
    high = usual if high - low > 2 * (usual - low) > 0 else high
    return {"cmap": style.SEQUENTIAL, "norm": Normalize(low, high if high > low else low + (abs(low) or 1) / 100)}


def _categorical(data: xr.Dataset, value: str) -> tuple[dict[str, Any], list[Artist]]:
    names = flags(data[value])
    # The checks that most often govern keep their colours from map to map.
    usual = ["bending", "deflection", "shear", "web_fatigue", "interaction", "detail_fatigue"]
    present = [names[int(flag)] for flag in np.unique(data[value].values[data["blocked"].values < 0])]
    colours = dict(zip(dict.fromkeys(usual + present), style.PALETTE * 2, strict=False))
    mapping = ListedColormap([colours.get(name, "white") for name in names])
    legend: list[Artist] = [Patch(color=colours[name], label=name) for name in present]
    return {"cmap": mapping, "norm": BoundaryNorm(np.arange(len(names) + 1) - 0.5, len(names))}, legend


def _edges(centres: np.ndarray) -> np.ndarray:
    if len(centres) == 1:
        return centres[0] + np.array([-0.05, 0.05]) * (abs(centres[0]) or 1)
    middles = (centres[:-1] + centres[1:]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])


def _doubtful(data: xr.Dataset) -> np.ndarray:
    """The cells whose girder rests on extrapolated distribution factors."""
    return np.asarray((data["blocked"] < 0) & (data.get("extrapolated", 0) > 0))


def _hatch(axes: Axes, cells: np.ndarray, across: np.ndarray, up: np.ndarray, **look: Any) -> None:
    rows, ends = np.nonzero(np.diff(cells, prepend=False, append=False))
    runs = zip(up[rows[::2]], up[rows[::2] + 1], across[ends[::2]], across[ends[1::2]], strict=True)
    boxes = [[(left, low), (right, low), (right, high), (left, high)] for low, high, left, right in runs]
    if boxes:  # as one path, since a hatch is slow to set up
        axes.add_artist(PathPatch(Path.make_compound_path_from_polys(np.array(boxes)), **look))


def _draw(
    axes: Axes, facet: xr.Dataset, value: str, colours: dict[str, Any], hatches: dict[int, str], lightest: float
) -> Any:
    y, x = (facet[axis].values for axis in facet[value].dims)
    across, up = _edges(x), _edges(y)
    blocked, categorical = facet["blocked"].values, bool(flags(facet[value]))
    values = np.ma.masked_invalid(np.where(categorical & (blocked >= 0), np.nan, facet[value].values))
    mesh = axes.pcolormesh(across, up, values, rasterized=True, **colours)
    for flag, hatch in hatches.items():
        _hatch(
            axes, blocked == flag, across, up, facecolor="#ffffffa0", edgecolor=style.MUTED, linewidth=0, hatch=hatch
        )
    _hatch(axes, _doubtful(facet), across, up, **_DOUBTFUL)
    values = np.ma.masked_where(blocked >= 0, values)
    if "weight" in facet and facet["weight"].notnull().any():
        row, column = np.unravel_index(np.nanargmin(facet["weight"].values), values.shape)
        marker = _STAR if facet["weight"].values[row, column] == lightest else _DOT
        axes.plot(x[column], y[row], clip_on=False, zorder=5, **marker)
    if not categorical and min(values.shape) > 3 and values.count() > 3:
        levels = np.array(list(MaxNLocator(9).tick_values(colours["norm"].vmin, colours["norm"].vmax)))
        if len(levels := levels[(levels > values.min()) & (levels < values.max())]):
            colour, halo = (style.INK, "white") if is_weight_ratio(value) else ("white", "#00000070")
            lines = axes.contour(x, y, values, levels=levels, colors=colour, linewidths=0.6)
            _label_contours(axes, lines, (across, up), colour, halo)
    for axis, centres, name in zip((axes.yaxis, axes.xaxis), (y, x), facet[value].dims, strict=True):
        if len(centres) <= 6:
            zero = "braced" if name == "unbraced_length" else "0"
            axis.set_ticks(centres, [number(centre, grouped=False) if centre else zero for centre in centres])
    axes.set(xlim=across[[0, -1]], ylim=up[[0, -1]])
    return mesh


def _label_contours(axes: Axes, lines: Any, edges: tuple[np.ndarray, np.ndarray], colour: str, halo: str) -> None:
    """One label for each level, clear of the frame, the marker and the other labels, or none."""
    origin, size = np.array([[side[0], side[-1] - side[0]] for side in edges]).T
    placed = [(marker.get_xydata()[0] - origin) / size for marker in axes.get_lines()]  # type: ignore[index]
    for level, pieces in zip(lines.levels, lines.allsegs, strict=True):
        points = (max(pieces, key=len, default=np.zeros((0, 2))) - origin) / size
        for point in points[np.argsort(np.abs(np.arange(len(points)) - len(points) / 2))] if len(points) > 2 else ():
            inside = (np.abs(point - 0.5) < (0.42, 0.46)).all()
            if inside and all((np.abs(point - other) > (0.17, 0.07)).any() for other in placed):
                placed.append(point)
                x, y = origin + point * size
                text = axes.text(x, y, number(level, grouped=False), ha="center", va="center")
                text.set(
                    fontsize=style.FONT_SIZE - 2, color=colour, path_effects=[withStroke(linewidth=2, foreground=halo)]
                )
                break
