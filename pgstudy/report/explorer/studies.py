"""The check study of each point, in parts that `assets/study.js` joins.

A part has a value for each setting of the few axes on which it depends, so that a large grid needs little text.
"""

from collections.abc import Callable, Iterable, Mapping
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from pgstudy.design.web_limits import web_limits
from pgstudy.errors import InputError
from pgstudy.report.notation import in_words
from pgstudy.report.numbers import plain_text
from pgstudy.study import parse_study
from pgstudy.study.model import OptimizeStudy, SweepStudy
from pgstudy.study.points import Point, loaded_at, tables_by_axes
from pgstudy.study.write import as_toml, plate_steels, stock_name, weld_keys
from pgstudy.sweep.bays import fixed_stiffeners
from pgstudy.sweep.chart import DesignChart
from pgstudy.sweep.job import Job
from pgstudy.sweep.space import DesignSpace
from pgstudy.units import tidy

Axes = Mapping[str, list[float]]
"""The values that the page has of each axis, in internal units."""

_NO_LOADS = "This sweep has no loads, so it has no girders to check."
_NO_TRAFFIC_FACTOR = (
    "A check study has no key for a factor on a bridge's traffic, so it can be made only at a factor of 1."
)
_NOT_FOUND = "These results lack the girder's stiffeners, and it could not be found again. Run the chart afresh."
_OF_SWEEP = (
    "A full check differs a little from the map. Each panel stands in its real place, with one or two shorter ones "
    "where αb leaves a remainder. Bearing stiffeners, and stiffeners with no plate given, are sized from stock and "
    "weighed."
)
_OF_SURFACE = " The map took {} from the response surface. The check solves each panel, so it can fail."


def for_page(dataset: xr.Dataset, stored: Mapping[str, Any]) -> tuple[xr.Dataset, dict[str, Any]]:
    """The dataset, with any utilisations that had to be worked out, and the parts of its studies.

    "refusal" says why a point has no study, and "remark" what its reader should know.
    """
    if "weight" not in dataset:
        return dataset, {"refusal": _everywhere(_NO_LOADS)}
    try:
        study = parse_study(stored)
    except InputError as error:
        return dataset, {"refusal": _everywhere(plain_text(f"The stored study cannot be read: {error}", 400))}
    if isinstance(study, SweepStudy):
        return dataset, _of_sweep(dataset, study)
    assert isinstance(study, OptimizeStudy)
    return _of_chart(dataset, study)


def _everywhere(value: Any) -> dict[str, Any]:
    return {"axes": [], "values": [value]}


def _part(axes: Axes, names: Iterable[str], value_at: Callable[[Point], Any]) -> dict[str, Any]:
    names = [name for name in names if name in axes]
    points = (dict(zip(names, values, strict=True)) for values in product(*(axes[name] for name in names)))
    return {"axes": names, "values": [value_at(point) for point in points]}


def _axes(dataset: xr.Dataset, job: Job) -> Axes:
    """The dataset may have fewer values than the job, and fewer axes."""

    def kept(axis: str) -> list[float]:
        values = job.coordinate(axis)[0]
        return [job.axes[axis][np.abs(values - value).argmin()] for value in dataset[axis].values]

    return {axis: kept(axis) for axis in job.axes if axis in dataset.dims}


def _tables(study: OptimizeStudy | SweepStudy, axes: Axes) -> dict[str, dict[str, Any]]:
    return {
        key: _part(axes, table.axes, lambda point, key=key, table=table: as_toml({key: table.at(point)}))  # type: ignore[misc]
        for key, table in tables_by_axes(study).items()
    }


def _of_sweep(dataset: xr.Dataset, study: SweepStudy) -> dict[str, Any]:
    job, units, problem = DesignSpace(study.grid, study.units), study.units, study.grid.problem
    assert problem is not None
    axes = _axes(dataset, job)

    def fixed(point: Point) -> dict[str, list[float]]:
        asked = loaded_at(problem, point)
        places = {"all": fixed_stiffeners(asked), "bearing": asked.loading.bearings}
        return {name: [tidy(x) for x in units.convert(values, "length")] for name, values in places.items()}

    def refusal(point: Point) -> str:
        return _NO_TRAFFIC_FACTOR * bool(problem.bridge and point.get("live_factor", 1) != 1)

    limits = " and ".join(in_words(limit.name) for limit in web_limits(problem))
    return {
        "tables": list(_tables(study, axes).values()),
        "refusal": _part(axes, ["live_factor"], refusal),
        "remark": _everywhere(_OF_SWEEP + _OF_SURFACE.format(limits) * bool(limits)),
        "sized": {
            "start": as_toml({"girder": {"stock": stock_name(study), **weld_keys(study, problem.weld)}}),
            "fixed": _part(axes, ["span", *["unbraced_length"] * bool(problem.stages)], fixed),
            "steels": _part(axes, ["yield_stress"], lambda point: plate_steels(study, point["yield_stress"])),
            "plateServesAll": bool(problem.stages),
        },
    }


def _of_chart(dataset: xr.Dataset, study: OptimizeStudy) -> tuple[xr.Dataset, dict[str, Any]]:
    assert study.chart is not None
    job = DesignChart(study.problem, study.search, study.chart, study.units)
    axes = _axes(dataset, job)
    return dataset, {"refusal": _everywhere(_NOT_FOUND)}
