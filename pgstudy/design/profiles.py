"""Utilisation along the span of a checked girder, for drawing."""

import numpy as np

from pgstudy.design.diagrams import Stations, bending_at_peaks, shear_at_peaks
from pgstudy.design.member import Member, worst
from pgstudy.design.results import Profile
from pgstudy.mechanics.actions import highest
from pgstudy.rules.base import Check

_BY_PANEL = ("end_panel", "panel_aspect", "interaction", "web_fatigue", "web_deflection")
_BY_STIFFENER = ("stiffener_area", "stiffener_rigidity", "bearing_stiffener", "web_sidesway", "web_bearing")
_BY_PIECE = ("wheel_fatigue", "weld")


def profiles(member: Member, stiffeners: np.ndarray, checks: list[Check]) -> dict[str, Profile]:
    """Bending and shear as curves, other checks of panels or pieces as steps, and those of single places as marks."""
    stations = Stations.of(member, stiffeners)
    (x, side, _), panel = stations, stations.between(stiffeners)

    def scaled(at_peak: np.ndarray, force: np.ndarray, peak: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):
            return np.where((peak > 0) & (force > 0), at_peak * force / peak, 0.0)

    bending = []
    for case in () if member.problem.stages else member.segments():
        segments, own = case[1], stations.between(case[1].limits)
        at_peak = bending_at_peaks(member, case)
        bending.append(scaled(at_peak[own], segments.moment_on(x, side), segments.local[0][own]))
    shear = []
    for panels in member.panels(stiffeners[:-1], stiffeners[1:])[: len(member.strength)]:
        at_peak = shear_at_peaks(member, [panels])
        shear.append(scaled(at_peak[panel], panels.actions.at(x, side).shear, panels.shear[panel]))
    result = {"bending": Profile(x, highest(bending))} if bending else {}
    result["shear"] = Profile(x, highest(shear))
    for name in _BY_PANEL:
        if named := [check for check in checks if check.name == name]:
            steps = np.broadcast_to(worst(named, 1), len(stiffeners) - 1)
            result[name] = Profile(np.repeat(stiffeners, 2)[1:-1], np.repeat(steps, 2))
    cuts = member.pieces.cuts
    for name in _BY_PIECE:
        if named := [check for check in checks if check.name == name]:
            steps = np.zeros(len(member.pieces))
            for check in named:
                np.maximum.at(steps, *map(np.ravel, np.broadcast_arrays(check.piece, check.utilization)))
            result[name] = Profile(np.repeat(cuts, 2)[1:-1], np.repeat(steps, 2))
    for name in (*_BY_STIFFENER, "detail_fatigue"):
        marks: dict[float, float] = {}
        for check in (check for check in checks if check.name == name):
            for position, value in np.broadcast(check.position, check.utilization):
                marks[position] = max(value, marks.get(position, 0.0))
        if marks:
            result[name] = Profile(np.array(sorted(marks)), np.array([marks[x] for x in sorted(marks)]), is_line=False)
    return result
