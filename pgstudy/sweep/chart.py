"""The optimum as a study variable: one whole search at each span, yield stress and setting of the web."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from pgstudy.design.check import ORDER
from pgstudy.design.member import Member
from pgstudy.design.notes import loading_warnings
from pgstudy.design.problem import Problem, Search
from pgstudy.design.results import GirderCheck, Optimum
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.search.catalogue import Catalogue
from pgstudy.search.edges import SIZE_KEYS, catalogue_edges, edge_warning
from pgstudy.search.optimize import optimize
from pgstudy.sweep.caveats import along_axes
from pgstudy.sweep.grid import WEB_AXES, check_spans, on_span
from pgstudy.sweep.job import Job, Variable, of_bridge
from pgstudy.sweep.records import RECORDS, record_key, record_of
from pgstudy.sweep.staged import is_extrapolated
from pgstudy.units import UnitSystem, tidy


def _butt_welds(optimum: Optimum) -> int:
    """With those at field splices, for which the search does not charge."""
    return Search(field_splices=()).butt_welds(optimum.design.check.girder)


def _governing(check: GirderCheck) -> str:
    """Stiffener plates and fillets are sized to be fully used, so they tell nothing of what shapes the girder."""
    weld = check.problem.weld
    sized = {"weld"} if weld.leg is None and not weld.full_penetration else set()
    shaping = check.failing or [name for name in check.checks if "stiffener" not in name and name not in sized]
    return max(shaping, key=lambda name: check.checks[name].utilization)


_DIMS = ("span", "yield_stress")
_OF_GIRDER: dict[str, tuple[str, str, Callable[[Optimum], float | None]]] = {
    "weight": ("Weight", "weight", lambda o: o.design.check.weight.total),
    "cost": ("Cost", "ratio", lambda o: o.design.cost),
    "optuna_weight": (
        "Weight of optuna's best",
        "weight",
        lambda o: o.optuna_design.check.weight.total if o.optuna_design else None,
    ),
    "depth": ("Web depth b", "length", lambda o: o.design.check.girder.heaviest.depth),
    "web_thickness": ("Web thickness t", "length", lambda o: o.design.check.girder.heaviest.thickness),
    "flange_width": ("Top flange width", "length", lambda o: o.design.check.girder.heaviest.top.width),
    "flange_thickness": ("Top flange thickness", "length", lambda o: o.design.check.girder.heaviest.top.thickness),
    "bottom_flange_width": ("Bottom flange width", "length", lambda o: o.design.check.girder.heaviest.bottom.width),
    "bottom_flange_thickness": (
        "Bottom flange thickness",
        "length",
        lambda o: o.design.check.girder.heaviest.bottom.thickness,
    ),
    "stiffeners": ("Pairs of intermediate stiffeners", "ratio", lambda o: len(o.design.check.girder.stiffeners)),
    "flange_butt_welds": ("Butt welds in the flanges", "ratio", _butt_welds),
    "steel": ("Yield stress of the chosen steel", "stress", lambda o: o.design.check.problem.material.yield_stress),
}


class DesignChart(Job):
    """Where no girder passes, the girder's variables are NaN and `governing` names what stops the nearest.

    The plates of a girder with steps are those of its heaviest piece.
    """

    block_points = 1

    def __init__(
        self, problem: Problem, search: Search, axes: Mapping[str, tuple[float, ...]], units: UnitSystem
    ) -> None:
        self.problem, self.search, self.units = problem, search, units
        self.spans, axes = problem.loading.spans, {"span": (problem.loading.span,), **axes}
        check_spans(problem.loading, axes["span"])
        self.axes = {axis: axes[axis] for axis in (*_DIMS, *WEB_AXES) if axis in axes}
        dims = tuple(self.axes)
        left_out = ["cost", "steel"] * (not search.grades) + ["flange_butt_welds"] * (not search.is_stepped)
        of_piece = dict.fromkeys(SIZE_KEYS[1:], ", heaviest piece" * search.is_stepped)
        self.variables = {
            name: Variable(dims, long_name + of_piece.get(name, ""), dimension)
            for name, (long_name, dimension, _) in _OF_GIRDER.items()
            if name not in left_out
        } | {
            "governing": Variable(dims, "Most utilised check of the section", dtype="int8", flags=ORDER),
            "proven_optimal": Variable(dims, "Proven optimal", dtype="int8", flags=("unproven", "proven")),
        }
        self.variables |= of_bridge(dims) if problem.bridge else {}

    @property
    def needs_processes(self) -> bool:
        return self.points > (1 if self.search.is_stepped or len(self.spans) > 1 else 3)

    def compute(self, values: Mapping[str, np.ndarray], names: Sequence[str]) -> dict[str, Any]:
        points = list(product(*(values[axis].tolist() for axis in self.axes)))
        rows = [self._row(**dict(zip(self.axes, point, strict=True))) for point in points]
        keys = (record_key(map(tuple.index, self.axes.values(), point)) for point in points)
        records = {key: row[RECORDS] for key, row in zip(keys, rows, strict=True) if row[RECORDS]}
        return {name: np.array([row[name] for row in rows], float) for name in names} | {RECORDS: records}

    def coordinate(self, axis: str) -> tuple[np.ndarray, dict[str, Any]]:
        """An axis of shares holds each n, and names in "share_of" the length that n divides."""
        limit = self.problem.web_deflection_limit
        whole = {"imperfection": "min(a, b)", "web_deflection": limit and limit.of}.get(axis)
        if not whole:
            return super().coordinate(axis)
        attributes = self.attributes(Variable((axis,), f"{WEB_AXES[axis][1]}: n in {whole}/n"))
        return np.array([tidy(value) for value in self.axes[axis]]), attributes | {"share_of": whole}

    @property
    def shortfalls(self) -> list[str]:
        return along_axes(self.problem, self.axes)

    def warnings(self, girders: Sequence[Mapping[str, Any]]) -> list[str]:
        catalogue, inch = Catalogue(self.problem, self.search), self.units.convert(1.0, "length")
        sizes = (
            {key: girder[key.replace("web_depth", "depth")] / inch for key in SIZE_KEYS}
            for girder in girders
            if girder["weight"] is not None
        )
        edges = Counter(edge for one in sizes for edge in catalogue_edges(catalogue, one))
        lines = [edge_warning(*edge, f"the best girder at {n} of {self.points} points") for edge, n in edges.items()]
        if not self.problem.stages:
            return loading_warnings(self.problem) + lines
        haunch = self.problem.deck.haunch if self.problem.deck else None
        tops = [girder["flange_thickness"] / inch for girder in girders if girder["weight"] is not None]
        if haunch is not None and (count := sum(top > haunch + SAME_PLACE for top in tops)):
            lines.append(
                f"deck.haunch: it is measured from the top of the web, and at {count} of {self.points} points it is "
                "less than the top flange's thickness."
            )
        return lines

    def at(
        self, span: float, yield_stress: float, web_deflection: float | None = None, imperfection: float | None = None
    ) -> tuple[Problem, Search]:
        """What is asked at one point."""
        problem, search = self.problem, self.search
        if web_deflection and (limit := problem.web_deflection_limit):
            problem = replace(problem, web_deflection_limit=replace(limit, value=web_deflection))
        if imperfection:
            problem = replace(problem, fatigue=replace(problem.web_settings, imperfection=imperfection))
        if len(search.grades) == 1:  # one price for whichever steel the chart sets
            search = replace(search, grades=(replace(search.grades[0], yield_stress=yield_stress),))
        material = replace(problem.material, yield_stress=yield_stress)
        return replace(problem, material=material, loading=on_span(problem.loading, span)), search

    def _row(self, **point: float) -> dict[str, Any]:
        optimum = optimize(*self.at(**point))
        check, girder = optimum.design.check, optimum.design.check.girder
        return {name: read(optimum) if check.passes else None for name, (_, _, read) in _OF_GIRDER.items()} | {
            RECORDS: record_of(check) if check.passes else None,
            "governing": ORDER.index(_governing(check)),
            "proven_optimal": optimum.proven_optimal,
            "weight_per_deck_area": check.weight_per_deck_area if check.passes else None,
            "extrapolated": bool(is_extrapolated(Member(check.problem, girder.section, steps=girder.steps))),
        }
