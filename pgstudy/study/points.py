"""The study at one point of a sweep or a design chart: the tables that its axes set."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from pgstudy.design.problem import Problem
from pgstudy.study.model import OptimizeStudy, SweepStudy
from pgstudy.study.write import check_tables, material_table, span_table
from pgstudy.sweep.grid import on_span
from pgstudy.units import tidy

Point = Mapping[str, float]
"""A value of each axis, in internal units."""


class Table(NamedTuple):
    """One of a check study. `at` gives it for a point that has those of these `axes` that the grid has."""

    axes: tuple[str, ...]
    at: Callable[[Point], Any]


def tables_by_axes(study: OptimizeStudy | SweepStudy) -> dict[str, Table]:
    """Every key of a check study but its girder."""
    data = check_tables(study)
    problem = study.grid.problem if isinstance(study, SweepStudy) else study.problem
    assert problem is not None

    def material(point: Point) -> dict[str, Any]:
        return material_table(study, point["yield_stress"])

    def span(point: Point) -> dict[str, Any]:
        return span_table(study, point.get("span", problem.loading.span), point.get("unbraced_length"))

    def loads(point: Point) -> list[dict[str, Any]]:
        factor = point.get("live_factor", 1.0)
        return [x | {"factor": tidy(x["factor"] * factor)} if x["case"] == "live" else x for x in data["loads"]]

    def bridge(point: Point) -> dict[str, Any]:
        factor = data["bridge"].get("live_factor", 1.0) * point.get("live_factor", 1.0)
        return data["bridge"] | ({"live_factor": tidy(factor)} if "live_factor" in point else {})

    def limits(point: Point) -> dict[str, Any]:
        if "web_deflection" not in point:
            return data["limits"]
        assert isinstance(study, OptimizeStudy) and study.chart
        index = study.chart["web_deflection"].index(point["web_deflection"])
        return data["limits"] | {"web_deflection": study.resolved["chart"]["web_deflection"][index]}

    def fatigue(point: Point) -> dict[str, Any]:
        return data["fatigue"] | {key: point[key] for key in point.keys() & {"imperfection"}}

    varying = {
        "material": Table(("yield_stress",), material),
        "span": Table(("span", "unbraced_length"), span),
        "loads": Table(("live_factor",), loads),
        "bridge": Table(("live_factor",), bridge),
        "limits": Table(("web_deflection",), limits),
        "fatigue": Table(("imperfection",), fatigue),
    }
    return {key: varying.get(key) or _constant(value) for key, value in data.items()}


def loaded_at(problem: Problem, point: Point) -> Problem:
    """On the point's span, and with its bracing."""
    loading = on_span(problem.loading, point.get("span", problem.loading.span))
    loading = replace(loading, unbraced_length=point.get("unbraced_length", loading.unbraced_length))
    return replace(problem, loading=loading)


def _constant(value: Any) -> Table:
    return Table((), lambda point: value)
