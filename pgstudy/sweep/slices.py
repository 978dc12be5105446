"""Reading a grid of results: picking values of axes, and taking the minimum over those that are not shown."""

import re
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any

import numpy as np

from pgstudy.errors import InputError
from pgstudy.sweep.plain import AnyArray, AnyGrid, GridT
from pgstudy.sweep.space import PERMITTED

if TYPE_CHECKING:
    import xarray as xr

_ON_GRID = 1e-3
"""A value this close to one on the grid means that one: 344.7 MPa finds 50 ksi."""


def named(name: str, known: Iterable[object], what: str) -> str:
    """`name`, if it is one of the known ones."""
    names = [str(one) for one in known]
    if name not in names:
        guess = "".join(f" Did you mean {close}?" for close in get_close_matches(name, names, 1))
        raise InputError(f"there is no {what} {name!r}.{guess} Choose from: {', '.join(names)}")
    return name


def select(dataset: "xr.Dataset", at: Mapping[str, float]) -> "xr.Dataset":
    """The results at these values of some axes, in the dataset's units. The axes stay, with one value each."""
    for axis, value in at.items():
        values = dataset[named(axis, dataset.dims, "axis")].values
        order = np.argsort(np.abs(values - value))
        if not abs(values[order[0]] - value) <= _ON_GRID * abs(value):
            unit = dataset[axis].attrs["units"].strip("1")
            near = " and ".join(f"{one:g} {unit}".strip() for one in np.sort(values[order[:2]]))
            raise InputError(f"{axis} = {value:g} {unit}".strip() + f" is not on the grid; the nearest is {near}")
        dataset = dataset.isel({axis: [order[0]]})
    return dataset


def flags(variable: AnyArray) -> list[str]:
    """The names of a categorical variable's values, or none for a numeric one."""
    return str(variable.attrs.get("flag_meanings", "")).split()


def dimensions(dataset: AnyGrid) -> list[str]:
    """Those whose units go with a dataset's plain numbers."""
    return ["length", "stress", "weight", *["area_weight"] * ("weight_per_deck_area" in dataset)]


def is_chart(dataset: AnyGrid) -> bool:
    return "proven_optimal" in dataset


def is_of_girder(dataset: AnyGrid, value: str) -> bool:
    """Whether a variable belongs to the girder at each point, and not to what the rules permit there."""
    return "weight" in dataset and value not in PERMITTED


def is_weight_ratio(value: object) -> bool:
    return str(value).startswith("weight_ratio")


def collapse(dataset: "xr.Dataset", value: str, shown: Sequence[str]) -> "xr.Dataset":
    """What `collapsed` gives, as a dataset."""
    import xarray as xr

    arrays = {name: (shown, array) for name, array in collapsed(dataset, value, shown).items()}
    result = xr.Dataset(arrays, {axis: dataset[axis] for axis in shown})
    result[value].attrs, result["blocked"].attrs = dataset[value].attrs, causes(dataset, value).attrs
    return result


def causes(dataset: AnyGrid, value: str) -> AnyArray:
    """The variable that says why a point has no `value`."""
    name = _of_sizing("governing", value) if is_of_girder(dataset, value) else "excluded_by"
    if name not in dataset:
        raise InputError("a map needs the whole dataset, to hatch what is infeasible: choose the variable with value")
    return dataset[name]


def _of_sizing(name: str, value: str) -> str:
    """The "weight" or "governing" of the girder that `value` belongs to, which may be under compared rules."""
    theirs = re.fullmatch("compared_(?:weight|governing)(.*)", value)
    return f"compared_{name}{theirs[1]}" if theirs else name


def collapsed(dataset: AnyGrid, value: str, shown: Sequence[str]) -> dict[str, np.ndarray]:
    """`value`, with "blocked" and any "weight" and "extrapolated", loaded over the `shown` axes.

    Along the other axes, a sized girder's variables are those of the lightest girder, and the others take their
    minimum. "blocked" holds the flag value of what forbids a point, or −1; of several causes along the other axes, the
    last, which stops the girder that gets furthest.
    """
    axes = list(dict.fromkeys([*shown, *map(str, dataset.sizes)]))
    hidden = tuple(range(len(shown), len(axes)))
    reason, values = _over(causes(dataset, value), axes), _over(dataset[value], axes)
    if is_of_girder(dataset, value):
        weight = _over(dataset[_of_sizing("weight", value)], axes)
        if is_weight_ratio(value):
            other = _over(dataset[value.replace("weight_ratio", "compared_governing")], axes)
            reason, weight = np.where(np.isnan(weight), reason, other), np.where(np.isnan(values), np.nan, weight)
        lightest = np.fmin(weight, np.inf).min(hidden, keepdims=True)
        chosen, least = (weight == lightest) | np.isinf(lightest), lightest.min(hidden)
        result = {
            value: np.where(chosen, np.fmin(values, np.inf), np.inf).min(hidden),
            "blocked": np.where(np.isinf(least), reason.max(hidden), -1),
        }
        if not is_weight_ratio(value):  # there two girders stand at each point, so neither is marked as the lightest
            result["weight"] = least
        if "extrapolated" in dataset:
            result["extrapolated"] = np.where(chosen, _over(dataset["extrapolated"], axes), 0).max(hidden)
    else:
        blocked = np.where(reason.min(hidden) > 0, reason.max(hidden), -1)
        result = {value: np.fmin(values, np.inf).min(hidden), "blocked": blocked}
    shape = [dataset.sizes[axis] for axis in shown]
    return {
        name: np.where(np.isfinite(array), np.broadcast_to(array, shape), np.nan)
        for name, array in loaded(result).items()
    }


def thinned(dataset: GridT, shown: Sequence[str], most: int) -> GridT:
    """About `most` evenly chosen values of the last two `shown` axes, and those of each map's lightest girder."""
    long = [axis for axis in shown[-2:] if dataset.sizes[axis] > most]
    keep = {axis: np.linspace(0, dataset.sizes[axis] - 1, most).round().astype(int) for axis in long}
    if long and "weight" in dataset:
        dims, weight = dataset["weight"].dims, np.fmin(dataset["weight"].data, np.inf)
        others = {axis: tuple(i for i, one in enumerate(dims) if one not in (*shown[:-2], axis)) for axis in long}
        profiles = loaded({axis: weight.min(others[axis], keepdims=True) for axis in long})
        keep = {axis: np.union1d(keep[axis], profiles[axis].argmin(dims.index(axis))) for axis in long}
    return dataset.isel(keep)


def loaded(arrays: dict[str, Any]) -> dict[str, np.ndarray]:
    """Those that are lazy are computed together, so that each block is read once."""
    if all(isinstance(array, np.ndarray | np.generic) for array in arrays.values()):
        return arrays
    import dask

    return dask.compute(arrays)[0]


def _over(variable: AnyArray, axes: Sequence[str]) -> Any:
    """Its NumPy or dask array over these axes, with a length of 1 along those that it lacks."""
    array = variable.data.transpose([variable.dims.index(axis) for axis in axes if axis in variable.dims])
    return array[tuple(slice(None) if axis in variable.dims else None for axis in axes)]
