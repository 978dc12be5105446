"""Utilisation along the span of a checked girder, for drawing."""

import numpy as np

from pgstudy.design.member import Member, worst
from pgstudy.design.results import Profile
from pgstudy.mechanics.actions import highest, moment_knots
from pgstudy.rules.base import Check

_BY_PANEL = ("end_panel", "panel_aspect", "interaction", "web_fatigue", "web_deflection")
_BY_STIFFENER = ("stiffener_area", "stiffener_rigidity", "bearing_stiffener", "web_sidesway")


def profiles(member: Member, stiffeners: np.ndarray, checks: list[Check]) -> dict[str, Profile]:
    """Bending and shear as curves, other panel checks as steps, and stiffener checks as marks."""
    loading = member.problem.loading
    cuts = np.concatenate([np.linspace(0, loading.span, 201), stiffeners, loading.braces, moment_knots(loading)])
    cuts = np.unique(cuts.round(9))
    # Each stretch gives both its ends, so that jumps are drawn upright.
    x, middle = np.repeat(cuts, 2)[1:-1], np.repeat((cuts[:-1] + cuts[1:]) / 2, 2)
    side = np.sign(middle - x)
    segment, panel = (np.searchsorted(ends[1:-1], middle) for ends in (loading.braces, stiffeners))

    def scaled(at_peak: np.ndarray, force: np.ndarray, peak: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):
            return np.where((peak > 0) & (force > 0), at_peak * force / peak, 0.0)

    bending = [
        scaled(worst(member.bending([case]), 1)[segment], case[1].moment_on(x, side), case[1].moment[segment])
        for case in member.segments()
    ]
    shear = []
    for panels in member.panels(stiffeners[:-1], stiffeners[1:]):
        at_peak = worst((check for check in member.panel_checks([panels]) if check.name == "shear"), 1)
        shear.append(scaled(at_peak[panel], panels.actions.at(x, side).shear, panels.shear[panel]))
    result = {"bending": Profile(x, highest(bending)), "shear": Profile(x, highest(shear))}
    for name in _BY_PANEL:
        if named := [check for check in checks if check.name == name]:
            steps = np.broadcast_to(worst(named, 1), len(stiffeners) - 1)
            result[name] = Profile(np.repeat(stiffeners, 2)[1:-1], np.repeat(steps, 2))
    for name in (*_BY_STIFFENER, "detail_fatigue"):
        marks: dict[float, float] = {}
        for check in (check for check in checks if check.name == name):
            for position, value in np.broadcast(check.position, check.utilization):
                marks[position] = max(value, marks.get(position, 0.0))
        if marks:
            result[name] = Profile(np.array(sorted(marks)), np.array([marks[x] for x in sorted(marks)]), is_line=False)
    return result
