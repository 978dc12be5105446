"""Maps of a design space: one variable over two axes, in facets over up to two more."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from pgstudy.errors import InputError
from pgstudy.report.labels import SYMBOLS, for_figures, stored_study
from pgstudy.report.labels import in_span_units as in_span_units
from pgstudy.report.labels import is_continuous as is_continuous
from pgstudy.report.labels import label as label
from pgstudy.report.labels import setting as setting
from pgstudy.report.maps import EXTRAPOLATED as EXTRAPOLATED
from pgstudy.report.maps import Map, Scale
from pgstudy.report.numbers import number
from pgstudy.sweep.plain import AnyGrid, GridT
from pgstudy.sweep.slices import causes, collapsed, flags, is_of_girder, is_weight_ratio, named, thinned

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

MAX_FACETS = 8
"""Along one axis. An axis with more than six values becomes facets only when that is asked for."""

MAX_CELLS = 200
"""Along one axis of a map. A finer grid is drawn from a sample that includes its lightest points."""

_FEW = 6
"""An axis with no more values than this can be the facets by default, and has each of them written on it."""


def heatmap(
    dataset: "xr.Dataset", value: str, x: str | None = None, y: str | None = None, facets: Sequence[str] | None = None
) -> "Figure":
    """By default the first two axes that vary are drawn, and the next two with few values are the facets."""
    return map_of(dataset, value, x, y, facets).figure()


def map_of(
    dataset: GridT, value: str, x: str | None = None, y: str | None = None, facets: Sequence[str] | None = None
) -> Map:
    """What `heatmap` draws."""
    named(value, dataset.data_vars, "variable")
    return _map(for_figures(dataset), value, *_arrange(dataset, value, x, y, facets))


def _map(dataset: GridT, value: str, x: str, y: str, facets: list[str]) -> Map:
    shown = [*facets, y, x]
    subtitle = _subtitle(dataset, value, shown)
    dataset = thinned(dataset, shown, MAX_CELLS)
    columns, rows = ([[setting(dataset, a, one) for one in dataset[a].values] for a in facets] + [[""]] * 2)[:2]
    shape = len(columns), len(rows), dataset.sizes[y], dataset.sizes[x]
    arrays = {name: array.reshape(shape) for name, array in collapsed(dataset, value, shown).items()}
    return Map(
        title=str(dataset.attrs.get("title", "")),
        subtitle=subtitle,
        label=label(dataset[value]),
        x=_scale(dataset, x),
        y=_scale(dataset, y),
        headings=[[", ".join(filter(None, (column, row))) for row in rows] for column in columns],
        values=arrays[value],
        categories=flags(dataset[value]),
        is_ratio=is_weight_ratio(value),
        blocked=arrays["blocked"].astype(int),
        causes=flags(causes(dataset, value)),
        weights=arrays.get("weight", np.full(shape, np.nan)),
        weight_unit=dataset["weight"].attrs["units"] if "weight" in arrays else "",
        doubtful=(arrays["blocked"] < 0) & (arrays.get("extrapolated", 0) > 0),
    )


def _scale(dataset: AnyGrid, axis: str) -> Scale:
    centres, zero = dataset[axis].values, "braced" if axis == "unbraced_length" else "0"
    names = [number(centre, grouped=False) if centre else zero for centre in centres] if len(centres) <= _FEW else []
    return Scale(label(dataset[axis]), centres, names)


def for_several_maps(dataset: "xr.Dataset", values: Sequence[str]) -> "xr.Dataset":
    """What the default maps of a girder's `values` need, read once if that fits easily in memory."""
    x, y, facets = _arrange(dataset, "weight", None, None, None)
    wanted = {*values, "extrapolated"}
    needed = dataset[[name for name in dataset.data_vars if name in wanted or "governing" in str(name)]]
    needed = thinned(needed, [*facets, y, x], MAX_CELLS)
    return needed.compute() if needed["weight"].size <= 2**21 else needed


def _arrange(
    dataset: AnyGrid, value: str, x: str | None, y: str | None, facets: Sequence[str] | None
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
        facets = [axis for axis in free if axis in relevant and dataset.sizes[axis] <= _FEW][:2]
    if len(facets) > 2 or any(dataset.sizes[axis] > MAX_FACETS for axis in facets):
        raise InputError(f"give at most two facet axes, each with at most {MAX_FACETS} values; fix others with --at")
    return x, y, list(facets)


def _subtitle(dataset: AnyGrid, value: str, shown: list[str]) -> str:
    others = [axis for axis in dataset.attrs["axes"].split() if axis in dataset[value].dims and axis not in shown]
    parts = [setting(dataset, axis, dataset[axis].values.item()) for axis in others if dataset.sizes[axis] == 1]
    if hidden := ", ".join(SYMBOLS[axis] for axis in others if dataset.sizes[axis] > 1):
        parts.append(f"{'lightest girder' if is_of_girder(dataset, value) else 'minimum'} over {hidden}")
    if is_of_girder(dataset, value) and _asked_for_worst(dataset):
        parts.append("first-mode imperfection, not the worst shape")
    return "; ".join([dataset[value].attrs["long_name"], *parts])


def _asked_for_worst(dataset: AnyGrid) -> bool:
    """A sweep cannot honour that shape, and a map is often passed on without the run's warnings."""
    study = stored_study(dataset)
    return "grid" in study and study.get("fatigue", {}).get("imperfection_shape") == "worst"
