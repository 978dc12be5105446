"""A design chart's girder, found again from the sizes that its store holds."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pgstudy.design.breathing import Solutions
from pgstudy.design.check import check_girder
from pgstudy.design.problem import Problem, Search
from pgstudy.design.results import GirderCheck
from pgstudy.errors import ComputationError
from pgstudy.search.optimize import optimize
from pgstudy.search.passes import explorer_of, pass_of

_OF_STOCK = {
    "web_depth": "depth",
    "web_thickness": "web_thickness",
    "flange_width": "flange_width",
    "flange_thickness": "flange_thickness",
}
_OF_BOTTOM = ("bottom_flange_width", "bottom_flange_thickness")


def rebuilt(problem: Problem, search: Search, stored: Mapping[str, float], steel: float) -> GirderCheck | None:
    """The search at one point, held to the `stored` sizes and to a steel; None if no stiffeners make them pass.

    The stored plates of a girder with steps are those of one piece, so that takes the whole search.
    """
    try:
        check = (
            optimize(problem, search).design.check if search.is_stepped else _stiffened(problem, search, stored, steel)
        )
    except ComputationError:
        return None
    return check if check and check.passes else None


def _stiffened(problem: Problem, search: Search, stored: Mapping[str, float], steel: float) -> GirderCheck | None:
    def only(sizes: tuple[float, ...], name: str) -> tuple[float]:
        return (min(sizes, key=lambda size: abs(size - stored[name])),)

    stock = problem.stock
    if search.unequal_flanges:
        lists = (getattr(search, name) or getattr(stock, name.removeprefix("bottom_")) for name in _OF_BOTTOM)
        width, thickness = map(only, lists, _OF_BOTTOM)
        search = replace(search, bottom_flange_width=width, bottom_flange_thickness=thickness)
    search = replace(search, grades=tuple(grade for grade in search.grades if grade.yield_stress == steel))
    sizes: dict[str, Any] = {key: only(getattr(stock, key), name) for key, name in _OF_STOCK.items()}
    problem = replace(problem, stock=replace(stock, **sizes))
    explorer = explorer_of(problem, search, Solutions(problem))
    found = pass_of(explorer, search.depth_limit, search.count_limit).run().best
    if found is None:
        return None
    return check_girder(explorer.catalogue.member(found.number).problem, found.girder, solutions=explorer.solutions)
