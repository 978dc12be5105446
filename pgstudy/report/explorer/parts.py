"""The pieces from which `assets/study.js` joins the check study of a point.

A part has a value for each setting of the few axes on which it depends, so that a large grid needs little text.
"""

from collections.abc import Callable, Iterable, Mapping
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from pgstudy.errors import InputError
from pgstudy.study.points import Point, Table
from pgstudy.study.write import as_toml
from pgstudy.sweep.job import Job

Axes = Mapping[str, list[float]]
"""The values that the page has of each axis, in internal units."""
Part = dict[str, Any]


def axes_of(dataset: xr.Dataset, job: Job) -> Axes:
    """The dataset may have fewer values than the job."""

    def kept(axis: str) -> list[float]:
        stored = job.coordinate(axis)[0]
        indices = np.searchsorted((stored[:-1] + stored[1:]) / 2, dataset[axis].values)
        return [job.axes[axis][index] for index in indices]

    if lacking := [axis for axis in job.axes if axis not in dataset.dims]:
        raise InputError(f"They have lost the value of {' and '.join(lacking)}.")
    return {axis: kept(axis) for axis in job.axes}


def points(axes: Axes, names: Iterable[str]) -> list[Point]:
    """Every setting of these axes, with the last one changing fastest."""
    names = list(names)
    return [dict(zip(names, values, strict=True)) for values in product(*(axes[name] for name in names))]


def part(axes: Axes, names: Iterable[str], value_at: Callable[[Point], Any]) -> Part:
    """Over those of these axes that the grid has."""
    names = [name for name in names if name in axes]
    return {"axes": names, "values": [value_at(point) for point in points(axes, names)]}


def everywhere(value: Any) -> Part:
    return {"axes": [], "values": [value]}


def table_part(axes: Axes, key: str, table: Table) -> Part:
    return part(axes, table.axes, lambda point: as_toml({key: table.at(point)}))
