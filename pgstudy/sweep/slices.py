"""Reading a grid of results: picking values of axes, and taking the minimum over those that are not shown."""

import re
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches

import numpy as np
import xarray as xr

from pgstudy.errors import InputError
from pgstudy.sweep.space import PERMITTED

_ON_GRID = 1e-3
"""A value this close to one on the grid means that one: 344.7 MPa finds 50 ksi."""


def named(name: str, known: Iterable[object], what: str) -> str:
    """`name`, if it is one of the known ones."""
    names = [str(one) for one in known]
    if name not in names:
        guess = "".join(f" Did you mean {close}?" for close in get_close_matches(name, names, 1))
        raise InputError(f"there is no {what} {name!r}.{guess} Choose from: {', '.join(names)}")
    return name


def select(dataset: xr.Dataset, at: Mapping[str, float]) -> xr.Dataset:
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


def flags(variable: xr.DataArray) -> list[str]:
    """The names of a categorical variable's values, or none for a numeric one."""
    return str(variable.attrs.get("flag_meanings", "")).split()


def dimensions(dataset: xr.Dataset) -> list[str]:
    """Those whose units go with a dataset's plain numbers."""
    return ["length", "stress", "weight", *["area_weight"] * ("weight_per_deck_area" in dataset)]


def is_of_girder(dataset: xr.Dataset, value: str) -> bool:
    """Whether a variable belongs to the girder at each point, and not to what the rules permit there."""
    return "weight" in dataset and value not in PERMITTED


def is_weight_ratio(value: object) -> bool:
    return str(value).startswith("weight_ratio")


def collapse(dataset: xr.Dataset, value: str, shown: Sequence[str]) -> xr.Dataset:
    """`value`, with "blocked" and any "weight" and "extrapolated", loaded over the `shown` axes.

    Along the other axes, a sized girder's variables are those of the lightest girder, and the others take their
    minimum. "blocked" holds the flag value of what forbids a point, or −1; of several causes along the other axes, the
    last, which stops the girder that gets furthest.
    """
    if "governing" not in dataset and "excluded_by" not in dataset:
        raise InputError("a map needs the whole dataset, to hatch what is infeasible: choose the variable with value")
    if is_of_girder(dataset, value):
        theirs = re.fullmatch("compared_(?:weight|governing)(.*)", value)
        weight, reason = (
            dataset[f"compared_{name}{theirs[1]}" if theirs else name] for name in ("weight", "governing")
        )
        if is_weight_ratio(value):
            other = dataset[value.replace("weight_ratio", "compared_governing")]
            reason = reason.where(weight.isnull(), other).assign_attrs(reason.attrs)
            weight = weight.where(dataset[value].notnull())
        hidden = [axis for axis in weight.dims if axis not in shown]
        lightest = weight.fillna(np.inf).min(hidden)
        chosen = (weight == lightest) | np.isinf(lightest)
        result = xr.Dataset(
            {
                value: dataset[value].where(chosen).fillna(np.inf).min(hidden),
                "blocked": reason.max(hidden).where(np.isinf(lightest), -1),
                "weight": lightest,
            }
        )
        if "extrapolated" in dataset:
            result["extrapolated"] = dataset["extrapolated"].where(chosen).max(hidden)
    else:
        reason = dataset["excluded_by"]
        own, hidden = ([axis for axis in one.dims if axis not in shown] for one in (dataset[value], reason))
        blocked = reason.max(hidden).where(reason.min(hidden) > 0, -1)
        result = xr.Dataset({value: dataset[value].min(own), "blocked": blocked})
    missing = {axis: dataset[axis].values for axis in shown if axis not in result.dims}
    (result,) = xr.broadcast(result.compute().expand_dims(missing))
    if is_weight_ratio(value):  # two girders stand at each point, so neither is marked as the lightest
        result = result.drop_vars("weight")
    result = result.where(np.isfinite(result)).transpose(*shown)
    result[value].attrs, result["blocked"].attrs = dataset[value].attrs, reason.attrs
    return result


def thinned(dataset: xr.Dataset, shown: Sequence[str], most: int) -> xr.Dataset:
    """About `most` evenly chosen values of the last two `shown` axes, and those of each map's lightest girder."""
    long = [axis for axis in shown[-2:] if dataset.sizes[axis] > most]
    keep = {axis: np.linspace(0, dataset.sizes[axis] - 1, most).round().astype(int) for axis in long}
    if long and "weight" in dataset:
        weight = dataset["weight"].fillna(np.inf)
        profiles = {f"along {axis}": weight.min(set(weight.dims) - {*shown[:-2], axis}) for axis in long}
        lightest = xr.Dataset(profiles).compute()
        keep = {axis: np.union1d(keep[axis], lightest[f"along {axis}"].argmin(axis)) for axis in long}
    return dataset.isel(keep)
