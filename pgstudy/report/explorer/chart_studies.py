"""A check study of each girder in a design chart, and its utilisations."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from pgstudy.design.check import ORDER
from pgstudy.design.results import GirderCheck
from pgstudy.report.explorer.parts import Axes, points, table_part
from pgstudy.report.numbers import quantity
from pgstudy.study.model import OptimizeStudy
from pgstudy.study.points import Point, tables_by_axes
from pgstudy.study.write import as_toml, girder_table, material_table
from pgstudy.sweep.chart import DesignChart
from pgstudy.sweep.rebuild import rebuilt
from pgstudy.sweep.records import RECORDS, girder_of, record_key, record_of

_WHOLE = "This is the girder that the search found, with its stiffeners and any steps."
_FOUND_AGAIN = (
    "These results do not hold the places of the stiffeners and any steps, so those were found again. The girder "
    "has the stored plates and weight."
)
_ANOTHER = (
    "This is NOT quite the girder on the map. These results do not hold the places of its stiffeners and any steps, "
    "and today's search gives a girder of {}. To bring the map up to date, run the chart afresh."
)
_NOT_FOUND = "These results do not hold this girder's stiffeners, and today's rules pass none with its plates."
_SIZES = (
    "depth",
    "web_thickness",
    "flange_width",
    "flange_thickness",
    "bottom_flange_width",
    "bottom_flange_thickness",
)


class _Entry(NamedTuple):
    """A point's own tables, and what is said of them. Only the stored girder's utilisations are given."""

    material: str = ""
    girder: str = ""
    remark: str = ""
    refusal: str = ""
    utilization: Mapping[str, float] = {}


def chart_studies(
    study: OptimizeStudy, job: DesignChart, axes: Axes, dataset: xr.Dataset
) -> tuple[dict[str, Any], xr.Dataset]:
    """The studies, and the dataset with a variable for each check."""
    names = list(axes)
    columns = {str(name): one.transpose(*names).values.ravel().tolist() for name, one in dataset.data_vars.items()}
    records = dataset.attrs.get(RECORDS, {})
    entries = [
        _entry(study, job, point, {name: values[index] for name, values in columns.items()}, records)
        for index, point in enumerate(points(axes, names))
    ]
    parts = {field: {"axes": names, "values": [getattr(one, field) for one in entries]} for field in _Entry._fields}
    tables = [parts.get(key) or table_part(axes, key, table) for key, table in tables_by_axes(study).items()]
    shape = [len(values) for values in axes.values()]
    checks = {
        f"utilization_{name}": (
            names,
            np.reshape([one.utilization.get(name, np.nan) for one in entries], shape),
            {"units": "1"},
        )
        for name in ORDER
        if any(name in one.utilization for one in entries)
    }
    studies = {"tables": [*tables, parts["girder"]], "refusal": parts["refusal"], "remark": parts["remark"]}
    return studies, dataset.assign(checks)


def _entry(
    study: OptimizeStudy, job: DesignChart, point: Point, stored: Mapping[str, float], records: Mapping[str, Any]
) -> _Entry:
    if math.isnan(stored["weight"]):
        return _Entry()
    problem, search = job.at(**point)
    sizes = {name: stored[name] / study.units.convert(1.0, "length") for name in _SIZES}
    steel = point["yield_stress"]
    if len(search.grades) > 1:
        chosen = stored["steel"] / study.units.convert(1.0, "stress")
        steel = min((grade.yield_stress for grade in search.grades), key=lambda stress: abs(stress - chosen))
    record, remark = records.get(record_key(job.axes[axis].index(value) for axis, value in point.items())), _WHOLE
    if record is None:
        if (check := rebuilt(problem, search, sizes, steel)) is None:
            return _Entry(refusal=_NOT_FOUND)
        record, remark, steel = record_of(check), _FOUND_AGAIN, float(check.problem.material.yield_stress)
        weight = stored["weight"] / study.units.convert(1.0, "weight")
        if not _is_stored(check, [weight, stored["stiffeners"], *sizes.values()]):
            record["utilization"], remark = {}, _ANOTHER.format(quantity(check.weight.total, "weight", study.units))
    problem = replace(problem, material=replace(problem.material, yield_stress=steel))
    material = as_toml({"material": material_table(study, steel)})
    girder = as_toml({"girder": girder_table(study, problem, girder_of(record))})
    return _Entry(material, girder, remark, "", record["utilization"])


def _is_stored(check: GirderCheck, stored: list[float]) -> bool:
    """By its weight, its number of stiffeners and its `_SIZES`."""
    section = check.girder.heaviest
    sizes = section.depth, section.thickness, *vars(section.top).values(), *vars(section.bottom).values()
    return np.allclose([check.weight.total, len(check.girder.stiffeners), *sizes], stored, rtol=1e-9, atol=0)
