"""Drawing a `Map`: its facets on one colour scale, with hatching, contours and the lightest girders."""

from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PathCollection, QuadMesh
from matplotlib.colors import BoundaryNorm, CenteredNorm, ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.textpath import TextPath
from matplotlib.ticker import FixedFormatter, FixedLocator, MaxNLocator
from matplotlib.transforms import IdentityTransform

from pgstudy.report import style
from pgstudy.report.maps import EXTRAPOLATED, Map
from pgstudy.report.notation import in_words, typeset
from pgstudy.report.numbers import number

_DIGIT = 0.071  # in
_HATCHES = ("////", "\\\\\\\\", "xxxx", "....", "||||", "----")
_DOUBTFUL: dict[str, Any] = {"facecolor": "none", "edgecolor": style.RED, "linewidth": 0, "hatch": "oo"}
_STAR: dict[str, Any] = {
    "marker": "*",
    "markersize": 14,
    "color": style.RED,
    "markeredgecolor": "white",
    "linestyle": "",
}
_DOT: dict[str, Any] = {"marker": "o", "markersize": 5, "color": "white", "markeredgecolor": style.INK, "linestyle": ""}


def map_figure(shown: Map) -> Figure:
    columns, rows = shown.values.shape[:2]
    width, height = (5.6, 4.0) if columns == 1 else (3.5, 2.9) if columns == 2 else (2.6, 2.4)
    colours, legend = _categorical(shown) if shown.categories else (_continuous(shown), [])
    reasons = np.unique(shown.blocked[shown.blocked >= 0]).tolist()
    hatches = {flag: _HATCHES[index % len(_HATCHES)] for index, flag in enumerate(reasons)}
    lightest = float(np.fmin.reduce(shown.weights, axis=None))
    legend += _key(shown, hatches, lightest)
    total_width = 0.8 + columns * (width + 0.2) + (0.1 if shown.categories else 1.1)
    per_row = max(int(total_width / 2.6), 1)
    foot = 0.65 + 0.22 * -(-len(legend) // per_row)
    total_height = foot + rows * (height + 0.35) + 0.55
    figure = style.new_figure(total_width, total_height, shown.title, shown.subtitle, symbols=True)
    for row, column in product(range(rows), range(columns)):
        left, bottom = 0.8 + column * (width + 0.2), foot + (rows - 1 - row) * (height + 0.35)
        axes = style.place_axes(figure, left, bottom, width, height)
        style.style_axes(axes, shown.x.label * (row == rows - 1), shown.y.label * (column == 0), grid=False)
        mesh = _draw(axes, shown, (column, row), colours, hatches, lightest)
        axes.tick_params(labelbottom=row == rows - 1, labelleft=column == 0)
        for axis, scale in ((axes.xaxis, shown.x), (axes.yaxis, shown.y)):
            if scale.names:
                axis.set_major_locator(FixedLocator(scale.centres.tolist()))
                axis.set_major_formatter(FixedFormatter(scale.names))
        style.pin_labels(axes, _beyond_numbers(axes.yaxis) if column == 0 else 0, 0.26)
        axes.set_title(typeset(shown.headings[column][row]), fontsize=style.FONT_SIZE, color=style.INK, y=1.0, pad=5)
    if not shown.categories and np.isfinite(shown.values).any():
        bar_axes = style.place_axes(figure, total_width - 1.1, foot, 0.16, rows * (height + 0.35) - 0.35)
        bar_axes.tick_params(labelsize=style.FONT_SIZE - 1)
        extend = "max" if np.nanmax(shown.values) > mesh.norm.vmax else "neither"
        figure.colorbar(mesh, cax=bar_axes, extend=extend).set_label(typeset(shown.label), fontsize=style.FONT_SIZE)
        bar_axes.yaxis.set_label_coords(1 + _beyond_numbers(bar_axes.yaxis) / 0.16, 0.5)
    if legend:
        figure.legend(handles=legend, loc="lower center", ncols=per_row, frameon=False, fontsize=style.FONT_SIZE - 0.5)
    return figure


def _key(shown: Map, hatches: dict[int, str], lightest: float) -> list[Artist]:
    key: list[Artist] = []
    for flag, hatch in hatches.items():
        name = shown.causes[flag]
        text = "not sized: outside the response surface" if name == "outside_surface" else f"infeasible: {name}"
        key.append(Patch(facecolor="white", edgecolor=style.MUTED, hatch=hatch, label=in_words(text)))
    if shown.doubtful.any():
        key.append(Patch(label=EXTRAPOLATED, **_DOUBTFUL))
    if np.isfinite(lightest):
        unit = shown.weight_unit
        key.append(Line2D([], [], label=f"lightest: {number(lightest, grouped=unit == 'lb')} {unit}", **_STAR))
        if shown.headings[0][0]:
            key.append(Line2D([], [], label="lightest in its facet", **_DOT))
    return key


def _continuous(shown: Map) -> dict[str, Any]:
    """One scale for all facets. A few very large values do not wash out the rest."""
    finite = shown.values[np.isfinite(shown.values)]
    if not finite.size:
        return {"cmap": style.SEQUENTIAL, "norm": Normalize(0, 1)}
    if shown.is_ratio:
        return {"cmap": style.DIVERGING, "norm": CenteredNorm(1.0, max(float(np.abs(finite - 1).max()), 0.01))}
    low, usual, high = np.percentile(finite, [0, 98, 100])
    high = usual if high - low > 2 * (usual - low) > 0 else high
    return {"cmap": style.SEQUENTIAL, "norm": Normalize(low, high if high > low else low + (abs(low) or 1) / 100)}


def _categorical(shown: Map) -> tuple[dict[str, Any], list[Artist]]:
    names = shown.categories
    # The checks that most often govern keep their colours from map to map.
    usual = ["bending", "deflection", "shear", "web_fatigue", "interaction", "detail_fatigue"]
    present = [names[int(flag)] for flag in np.unique(shown.values[shown.blocked < 0])]
    colours = dict(zip(dict.fromkeys(usual + present), style.PALETTE * 2, strict=False))
    mapping = ListedColormap([colours.get(name, "white") for name in names])
    legend: list[Artist] = [Patch(color=colours[name], label=in_words(name)) for name in present]
    return {"cmap": mapping, "norm": BoundaryNorm(np.arange(len(names) + 1) - 0.5, len(names))}, legend


def _edges(centres: np.ndarray) -> np.ndarray:
    if len(centres) == 1:
        return centres[0] + np.array([-0.05, 0.05]) * (abs(centres[0]) or 1)
    middles = (centres[:-1] + centres[1:]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])


def _beyond_numbers(axis: Axis) -> float:
    """How far from an upright axis its label stands, in inches."""
    numbers = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
    return 0.15 + _DIGIT * max(map(len, numbers))


def _hatch(axes: Axes, cells: np.ndarray, across: np.ndarray, up: np.ndarray, **look: Any) -> None:
    rows, ends = np.nonzero(np.diff(cells, prepend=False, append=False))
    low, high, left, right = up[rows[::2]], up[rows[::2] + 1], across[ends[::2]], across[ends[1::2]]
    if len(rows):  # as one path, since a hatch is slow to set up
        boxes = np.array([(left, low), (right, low), (right, high), (left, high)]).transpose(2, 0, 1)
        axes.add_artist(PathPatch(Path.make_compound_path_from_polys(boxes), **look))


def _draw(
    axes: Axes, shown: Map, facet: tuple[int, int], colours: dict[str, Any], hatches: dict[int, str], lightest: float
) -> QuadMesh:
    x, y, blocked, weights = shown.x.centres, shown.y.centres, shown.blocked[facet], shown.weights[facet]
    across, up, categorical = _edges(x), _edges(y), bool(shown.categories)
    axes.set(xlim=across[[0, -1]], ylim=up[[0, -1]])
    values = np.ma.masked_invalid(np.where(categorical & (blocked >= 0), np.nan, shown.values[facet]))
    mesh = axes.pcolormesh(across, up, values, rasterized=True, **colours)
    for flag, hatch in hatches.items():
        _hatch(
            axes, blocked == flag, across, up, facecolor="#ffffffa0", edgecolor=style.MUTED, linewidth=0, hatch=hatch
        )
    _hatch(axes, shown.doubtful[facet], across, up, **_DOUBTFUL)
    values = np.ma.masked_where(blocked >= 0, values)
    if np.isfinite(weights).any():
        row, column = np.unravel_index(np.nanargmin(weights), values.shape)
        axes.plot(x[column], y[row], clip_on=False, zorder=5, **(_STAR if weights[row, column] == lightest else _DOT))
    if not categorical and min(values.shape) > 3 and values.count() > 3:
        levels = np.array(list(MaxNLocator(9).tick_values(colours["norm"].vmin, colours["norm"].vmax)))
        if len(levels := levels[(levels > values.min()) & (levels < values.max())]):
            colour, halo = (style.INK, "white") if shown.is_ratio else ("white", "#00000070")
            lines = axes.contour(x, y, values, levels=levels, colors=colour, linewidths=0.6)
            _label_contours(axes, lines, (across, up), colour, halo)
    return mesh


def _label_contours(axes: Axes, lines: Any, edges: tuple[np.ndarray, np.ndarray], colour: str, halo: str) -> None:
    """One label for each level, clear of the frame, the marker and the other labels, or none."""
    origin, size = np.array([[side[0], side[-1] - side[0]] for side in edges]).T
    placed = [(marker.get_xydata()[0] - origin) / size for marker in axes.get_lines()]  # type: ignore[index]
    labels = []
    for level, pieces in zip(lines.levels, lines.allsegs, strict=True):
        points = (max(pieces, key=len, default=np.zeros((0, 2))) - origin) / size
        for point in points[np.argsort(np.abs(np.arange(len(points)) - len(points) / 2))] if len(points) > 2 else ():
            inside = (np.abs(point - 0.5) < (0.42, 0.46)).all()
            if inside and all((np.abs(point - other) > (0.17, 0.07)).any() for other in placed):
                placed.append(point)
                labels.append((_outline(number(level, grouped=False)), origin + point * size))
                break
    if labels:
        paths, places = zip(*labels, strict=True)
        look: dict[str, Any] = {"facecolors": colour, "edgecolors": "none", "zorder": 3}
        look |= {"path_effects": [withStroke(linewidth=2, foreground=halo)], "transform": IdentityTransform()}
        axes.add_artist(PathCollection(paths, [1], offsets=places, offset_transform=axes.transData, **look))


@lru_cache(256)
def _outline(text: str) -> Path:
    """In points, about its centre. The same few numbers stand in every facet, and a `Text` shapes each afresh."""
    path = TextPath((0, 0), text, size=style.FONT_SIZE - 2)
    corners = path.vertices[path.codes != Path.CLOSEPOLY]
    return Path(path.vertices - (corners.min(axis=0) + corners.max(axis=0)) / 2, path.codes)
