"""The JSON data of a finished sweep or design chart."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from pgstudy.rules import RULE_SETS
from pgstudy.sweep.slices import dimensions, flags, is_chart, loaded
from pgstudy.units import SYSTEMS, tidy

if TYPE_CHECKING:
    import xarray as xr

_EXTRAPOLATED = (
    "The distribution factors are extrapolated at {:,} of {:,} points, where the girder's K_g or the bridge is outside "
    'their range. The figures mark those girders, and so does the variable "extrapolated".'
)


def _point(dataset: "xr.Dataset", index: Mapping[Any, Any]) -> dict[str, Any]:
    """A point's coordinates and girder, as plain data."""
    names = [name for name, one in dataset.data_vars.items() if one.dims == dataset["weight"].dims]
    point = dataset[[name for name in names if not str(name).startswith("utilization")]].isel(index).compute()
    return {
        str(name): flags(one)[int(one)] if flags(one) else tidy(float(one)) if np.isfinite(one) else None
        for name, one in [*point.coords.items(), *point.data_vars.items()]
    }


def grid_data(dataset: "xr.Dataset") -> dict[str, Any]:
    """The size of the grid and, where it has girders, how many pass, what governs them, and the lightest."""
    units = SYSTEMS[dataset.attrs["unit_system"]]
    data: dict[str, Any] = {
        "units": {"system": units.name} | {name: units.label(name) for name in dimensions(dataset)},
        "axes": {axis: dataset.sizes[axis] for axis in dataset.attrs["axes"].split()},
        "points": int(np.prod(list(dataset.sizes.values()))),
        "variables": sorted(map(str, dataset.data_vars)),
    }
    study = dataset.attrs.get("study", {})
    for key, name in (("edition", "rules"), ("compared_edition", "compare")):
        titles = [RULE_SETS[one].title for one in np.atleast_1d(study.get(name, "")) if one in RULE_SETS]
        data |= {key: "; ".join(titles)} if titles else {}
    if "weight" not in dataset:
        return data
    weight, names = dataset["weight"], flags(dataset["governing"])
    codes = dataset["governing"].data + len(names) * weight.isnull().data
    found = {"counts": np.histogram(codes, np.arange(2 * len(names) + 1))[0]}
    counts, lightest = loaded(found | {"lightest": np.fmin(weight.data, np.inf).argmin()}).values()
    for key, row in zip(("governing", "infeasible"), counts.reshape(2, -1), strict=True):
        data[key] = {names[flag]: int(row[flag]) for flag in np.argsort(-row, kind="stable") if row[flag]}
    data["feasible"] = sum(data["governing"].values())
    if "extrapolated" in dataset:
        data["extrapolated"] = count = int(dataset["extrapolated"].sum())
        data["warnings"] = [_EXTRAPOLATED.format(count, data["points"])] * bool(count)
    if is_chart(dataset):
        chart = dataset.compute()
        data["girders"] = [_point(chart, dict(zip(weight.dims, at, strict=True))) for at in np.ndindex(weight.shape)]
    else:
        index = dict(zip(weight.dims, np.unravel_index(lightest, weight.shape), strict=True))
        data["lightest"] = _point(dataset, index) if data["feasible"] else None
    return data
