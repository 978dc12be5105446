"""Checking one girder: every limit state, at its worst place."""

from dataclasses import fields, replace
from functools import partial

import numpy as np

from pgstudy.crew import ALONE, Crew
from pgstudy.design import breathing, notes
from pgstudy.design.diagrams import Diagrams
from pgstudy.design.member import Member
from pgstudy.design.plates import PlateChooser, needs_in_place, panel_edges
from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.design.profiles import profiles
from pgstudy.design.reference import reference_values
from pgstudy.design.results import CheckResult, GirderCheck, Weights
from pgstudy.design.staged import StagedMember
from pgstudy.design.staged_diagrams import StagedDiagrams
from pgstudy.design.validity import plainest, validate
from pgstudy.design.web_check import WebChecker
from pgstudy.design.web_limits import web_limits
from pgstudy.mechanics.bracing import is_near
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.section import Plate
from pgstudy.progress import Progress, silent
from pgstudy.rules.base import Check

ORDER = (
    "web_slenderness",
    "flange_slenderness",
    "flange_proportions",
    "bending",
    "shear",
    "end_panel",
    "panel_aspect",
    "interaction",
    "stiffener_area",
    "stiffener_rigidity",
    "stiffener_slenderness",
    "bearing_stiffener",
    "deflection",
    "web_fatigue",
    "detail_fatigue",
    "peak_stress",
    "total_deflection",
    "web_sidesway",
    "web_deflection",
    "web_bearing",
    "wheel_fatigue",
    "weld",
    "service",
    "construction",
    "ductility",
    "web_shear_fatigue",
    "stud_pitch",
    "deck_reinforcement",
    "web_breathing",
)
"""The name of every check under any rule set, in the order in which they are reported."""

OF_SHAPE = ("web_slenderness", "flange_slenderness", "flange_proportions", "panel_aspect")
"""The checks that depend on neither load nor scale."""


def check_girder(
    problem: Problem,
    girder: Girder,
    progress: Progress = silent,
    solutions: breathing.Solutions | None = None,
    crew: Crew = ALONE,
) -> GirderCheck:
    """Size the stiffeners that have no plates, and run every check.

    Web fatigue and deflection come from a direct solution of each panel; `solutions` may supply those already made.
    """
    validate(problem, girder)
    girder = plainest(problem, girder)
    member = Member(problem, girder.section, steps=girder.steps)
    girder = size_stiffeners(member, girder)
    stiffeners = sorted(girder.stiffeners + girder.bearing_stiffeners, key=lambda stiffener: stiffener.position)
    x = np.array([stiffener.position for stiffener in stiffeners])
    plates = _plates(stiffeners)
    panels = member.panels(x[:-1], x[1:])
    member = member.with_panels(panels)
    checks = [*member.section_checks(), *member.panel_checks(panels)]
    checks += member.stiffener_shape(plates, x)
    if girder.stiffeners:
        places = np.array([stiffener.position for stiffener in girder.stiffeners])
        checks += [check.when_failing() for check in member.stiffener_width(_plates(girder.stiffeners), places)]
        checks += member.attachment_fatigue(places, _plates(girder.stiffeners))
    for which, panels, neighbour in panel_edges(member, x):
        checks += member.stiffener_checks(panels, plates.take(which), x[which], neighbour)
    for stiffener in girder.bearing_stiffeners:
        checks += member.bearing_checks(stiffener.position, _plates([stiffener]))
    if member.fatigue:
        checks += member.stiffener_fatigue(member.fatigue_panels(x[:-1], x[1:]))
    checker, governing = WebChecker(member, x, progress, solutions, crew), {}
    for limit in web_limits(problem):
        of_panels, governing[limit.name] = checker.check(limit)
        checks.append(of_panels)
    names = sorted({check.name for check in checks}, key=ORDER.index)
    return GirderCheck(
        problem=problem,
        girder=girder,
        weight=weigh(member, girder),
        checks={name: _at_worst_place([check for check in checks if check.name == name]) for name in names},
        profiles=profiles(member, x, checks),
        not_checked=notes.not_checked(member),
        assumptions=notes.assumptions(member),
        warnings=notes.warnings(member, *governing.values()),
        natural_frequency=float(member.natural_frequency),
        load_factors=notes.load_factors(member),
        breathing=governing.get("web_fatigue"),
        deflected=governing.get("web_deflection"),
        reference={} if problem.stages else reference_values(member, x),
        weld_legs=tuple(float(member.web_loads.leg(piece)) for piece in range(len(member.pieces))),
        diagrams=StagedDiagrams(member, x) if isinstance(member, StagedMember) else Diagrams(member, x),
        itemize=partial(_by_source, checks) if problem.stages or problem.extras.itemized else tuple,
    )


def size_stiffeners(member: Member, girder: Girder) -> Girder:
    """The girder with every bearing stiffener and connection plate listed, and stock plates where none are given."""
    bearings = member.problem.loading.bearings
    given: dict[float, Plate | None] = dict.fromkeys(bearings.tolist())
    for stiffener in (*girder.stiffeners, *girder.bearing_stiffeners):
        nearest = float(bearings[np.abs(bearings - stiffener.position).argmin()])
        if abs(nearest - stiffener.position) > SAME_PLACE:
            given[stiffener.position] = stiffener.plate
        elif stiffener in girder.bearing_stiffeners:
            given[nearest] = stiffener.plate
    frames = member.problem.cross_frames
    given |= dict.fromkeys(frames[~is_near(frames, np.array(list(given)), member.problem.loading.nearby)].tolist())
    x = np.array(sorted(given))
    chooser = PlateChooser(member)
    area, inertia = needs_in_place(member, x)
    sized: tuple[list[Stiffener], list[Stiffener]] = ([], [])
    for index, position in enumerate(x.tolist()):
        bears = position in bearings
        plate = given[position] or chooser.best(area[index], inertia[index], position if bears else None)
        sized[bears].append(Stiffener(position, plate))
    return replace(girder, stiffeners=tuple(sized[0]), bearing_stiffeners=tuple(sized[1]))


def weigh(member: Member, girder: Girder) -> Weights:
    """Of a girder whose stiffeners are sized."""
    density, pieces = member.problem.material.density, girder.pieces(member.problem.loading.span)
    return Weights(
        float(sum(density * (end - start) * section.web_area for start, end, section in pieces)),
        float(sum(density * (end - start) * section.flange_area for start, end, section in pieces)),
        float(member.stiffener_weight(_plates(girder.stiffeners).area.sum())),
        float(member.stiffener_weight(_plates(girder.bearing_stiffeners).area.sum())),
    )


def _plates(stiffeners: list[Stiffener] | tuple[Stiffener, ...]) -> Plate:
    return Plate(*(np.array([getattr(s.plate, size.name) for s in stiffeners], float) for size in fields(Plate)))


def _by_source(checks: list[Check]) -> tuple[CheckResult, ...]:
    groups: dict[tuple[str, str], list[Check]] = {}
    for check in sorted(checks, key=lambda check: ORDER.index(check.name)):
        groups.setdefault((check.name, check.clause.source), []).append(check)
    return tuple(result for result in map(_at_worst_place, groups.values()) if result.utilization > 1e-9)


def _at_worst_place(checks: list[Check]) -> CheckResult:
    """Of places that are equally bad, the first; so rounding does not choose between mirror images."""
    check = max(checks, key=lambda check: np.round(check.utilization, 10).max())
    values = [check.utilization, check.position, *(value for group in check.terms.values() for value in group.values())]
    shape = np.broadcast_shapes(*map(np.shape, values))
    index = np.broadcast_to(np.round(check.utilization, 10), shape).argmax()

    def pick(value: object) -> float:
        return float(np.broadcast_to(np.asarray(value), shape).flat[index])

    terms = {symbol: (pick(value), kind) for kind, group in check.terms.items() for symbol, value in group.items()}
    demand, capacity = pick(check.demand), pick(check.capacity)
    for symbol, value in zip(check.clause.criterion, (demand, capacity), strict=True):
        terms[symbol] = (value, check.clause.dimension)
    place = check.position if check.demand_at is None else check.demand_at
    position = None if place is None else pick(place)
    utilization = max(float(other.utilization.max()) for other in checks)
    combination, case = ("", "") if check.name in OF_SHAPE else (check.combination, check.case)
    return CheckResult(check.clause, demand, capacity, utilization, position, terms, combination, case)
