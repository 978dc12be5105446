"""What sizing must allow for under rules with stages."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pgstudy.design.member import Member
from pgstudy.design.problem import Problem
from pgstudy.design.staged import StagedMember
from pgstudy.mechanics.actions import along, highest
from pgstudy.mechanics.section import Plate
from pgstudy.mechanics.staged import StagedActions
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules.base import Check
from pgstudy.rules.fatigue import WebCycle

UNSTEADY_STAGES: tuple[Callable[..., list[Check]], ...] = (StagedMember.bending, StagedMember.studs)
"""The functions of a composite member that give nothing but `unsteady_checks`."""

_CELLS = 160
"""In each span, between the places at which a stiffener's weld is tried."""
_NEARLY = 0.7
_STOUT = 6
"""The width over the thickness of a bearing stiffener that is larger than any in stock."""


def unsteady_checks(problem: Problem) -> tuple[str, ...]:
    """Those that can fail a girder though a smaller one of its shape passes.

    The slab does not grow with the steel. So the plastic axis sinks, until the section is not compact or not ductile,
    and the studs have more force to pass on. In hogging, the slab comes to count, and details come into tension.
    """
    if not (problem.deck and problem.deck.composite):
        return ()
    in_hogging = ("service", "detail_fatigue", "deck_reinforcement") if problem.loading.can_hog else ()
    return ("bending", "ductility", "stud_pitch", *in_hogging)


def bearing_checks(member: Member) -> list[Check]:
    """Of the stoutest pair that fits between the flanges, since a narrow top flange can leave room for none."""
    if not member.problem.stages:
        return []
    section, stock = member.section, member.problem.stock
    room, widths = (np.minimum(section.top.width, section.bottom.width) - section.thickness) / 2, stock.stiffener_width
    width = np.where(room > widths[-1], room, np.take(widths, np.searchsorted(widths[1:], room, side="right")))
    plate = Plate(width, np.maximum(stock.bearing_thickness[-1], width / _STOUT))
    return [check for x in member.problem.loading.bearings.tolist() for check in member.bearing_checks(x, plate)]


def _with_gaps(values: np.ndarray) -> np.ndarray:
    """The greatest along a first axis, with each steady rise carried one step on. A lone jump is not."""
    rises = np.diff(values, axis=0)
    onward, back = np.minimum(rises[:-1], rises[1:]), np.minimum(-rises[:-1], -rises[1:])
    return highest([values.max(axis=0), (values[2:] + onward).max(axis=0), (values[:-2] + back).max(axis=0)])


def stiffener_fatigue_anywhere(member: Member, at_spots: np.ndarray) -> np.ndarray:
    """From the utilisation at the member's spots, to that of a stiffener which may stand between them.

    It peaks smoothly in a span, and abruptly where dead load ceases to keep the detail compressed.
    """
    if not (member.problem.stages and len(nearly := np.flatnonzero(at_spots > _NEARLY))):
        return at_spots
    some, found = member.take(nearly), at_spots.copy()
    assert isinstance(some, StagedMember)
    checks = some.details(along(member.problem.loading.stations(_CELLS), 1), 1, 0, ["stiffener"])
    found[nearly] = highest([found[nearly], *(_with_gaps(check.utilization) for check in checks)])
    return found


def web_cycles(member: Member, panels: Panels) -> list[WebCycle]:
    """One for each position in a bridge. That with the greater stresses need not have the greater range."""
    if not (isinstance(member, StagedMember) and isinstance(panels.actions, StagedActions)):
        return [member.web_cycle(panels)]
    return [Member.web_cycle(member, replace(panels, actions=one)) for one in member.under(panels.actions.state)]


def is_extrapolated(member: Member) -> np.ndarray:
    """Whether each girder's distribution factors are outside the range of their formulas."""
    problem, found = member.problem, np.False_
    if isinstance(member, StagedMember) and problem.bridge:
        found = member.stages.is_extrapolated(
            problem.bridge, problem.deck, problem.loading.spans, member.softest.stiffness
        )
    return np.broadcast_to(found, np.shape(member.self_weight))
