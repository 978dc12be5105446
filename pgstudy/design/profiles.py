"""Utilisation along the span of a checked girder, for drawing."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from pgstudy.design.diagrams import Stations, bending_at_peaks
from pgstudy.design.member import Member, worst
from pgstudy.design.results import Profile
from pgstudy.design.staged import StagedMember
from pgstudy.design.staged_curves import flange_curves, through
from pgstudy.mechanics.actions import highest
from pgstudy.rules.base import Check

_BY_PANEL = ("end_panel", "panel_aspect", "interaction", "web_fatigue", "web_deflection", "web_breathing")
_BY_STIFFENER = ("stiffener_area", "stiffener_rigidity", "bearing_stiffener", "web_sidesway", "web_bearing")
_BY_PIECE = ("wheel_fatigue", "weld")
_AS_CHECKED = (*_BY_PANEL, *_BY_STIFFENER, *_BY_PIECE, "detail_fatigue")
_IN_SHEAR = ("shear", "construction", "web_shear_fatigue")


def profiles(member: Member, stiffeners: np.ndarray, checks: list[Check]) -> Mapping[str, Profile]:
    """Bending and shear as curves, other checks of panels or pieces as steps, and those of single places as marks."""
    if isinstance(member, StagedMember):
        return _Staged(member, stiffeners, checks)
    stations = Stations.of(member, stiffeners)
    bending = []
    for case in member.segments():
        segments, own = case[1], stations.between(case[1].limits)
        at_peak = bending_at_peaks(member, case)
        bending.append(_scaled(at_peak[own], segments.moment_on(stations.x, stations.side), segments.local[0][own]))
    curves = {"bending": highest(bending), "shear": _in_shear(member, stiffeners, stations, "shear")}
    if "bending" in member.problem.extras.sliding:
        curves["bending"] = np.maximum(curves["bending"], _of_short_panels(member, stiffeners, stations))
    lines = {name: Profile(stations.x, values) for name, values in curves.items()}
    along, checks = _at_spots(member, checks)
    found = lines | _steps_and_marks(member, stiffeners, checks)
    for name, line in along.items():
        found[name] = replace(found[name], throughout=line) if name in found else line
    return found


def _of_short_panels(member: Member, stiffeners: np.ndarray, stations: Stations) -> np.ndarray:
    """Where stiffeners stand so close that they lower the resistance to bending."""
    checks = member.panel_checks(member.panels(stiffeners[:-1], stiffeners[1:]))
    steps = worst((check for check in checks if check.name == "bending"), 1)
    return np.broadcast_to(steps, len(stiffeners) - 1)[stations.between(stiffeners)]


def _at_spots(member: Member, checks: list[Check]) -> tuple[dict[str, Profile], list[Check]]:
    """A line for the checks of each name that are made all along the girder, and the other checks."""
    if not member.problem.extras.in_service(member.fatigue is not None):
        return {}, checks
    spots, others = member.spots, []
    values: dict[str, np.ndarray] = {}
    for check in checks:
        if check.position is spots.x:
            values[check.name] = np.maximum(values.get(check.name, 0 * spots.places), worst([check], 1))
        else:
            others.append(check)
    return {name: Profile(spots.places, line) for name, line in values.items()}, others


class _Staged(Mapping[str, Profile]):
    """They repeat much of the check, and a search reads none, so they are worked out when first asked for."""

    def __init__(self, member: StagedMember, stiffeners: np.ndarray, checks: list[Check]) -> None:
        self._member, self._stiffeners = member, stiffeners
        self._names = {check.name for check in checks}
        self._checks = [replace(check, terms={}) for check in checks if check.name in _AS_CHECKED]

    @cached_property
    def _all(self) -> dict[str, Profile]:
        member, stiffeners = self._member, self._stiffeners
        stations = Stations.of(member, stiffeners, member.spots.places)
        curves = {name: through(member.spots, values, stations) for name, values in flange_curves(member).items()}
        for name in (name for name in _IN_SHEAR if name in self._names):
            curves[name] = np.maximum(curves.get(name, 0.0), _in_shear(member, stiffeners, stations, name))
        found = {name: Profile(stations.x, values) for name, values in curves.items() if name in self._names}
        others = _steps_and_marks(member, stiffeners, self._checks)
        return found | {name: replace(one, throughout=found.get(name)) for name, one in others.items()}

    def __getitem__(self, name: str) -> Profile:
        return self._all[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._all)

    def __len__(self) -> int:
        return len(self._all)


def _scaled(at_peak: np.ndarray, force: np.ndarray, peak: np.ndarray) -> np.ndarray:
    with np.errstate(all="ignore"):
        return np.where((peak > 0) & (force > 0), at_peak * force / peak, 0.0)


def _in_shear(member: Member, stiffeners: np.ndarray, stations: Stations, name: str) -> np.ndarray:
    """The utilisation of each panel, in proportion to the shear."""
    panel, found = stations.between(stiffeners), []
    for panels in member.panels(stiffeners[:-1], stiffeners[1:]):
        if named := [check for check in member.panel_checks([panels]) if check.name == name]:
            shear = panels.actions.at(stations.x, stations.side).shear
            found.append(_scaled(worst(named, 1)[panel], shear, panels.shear[panel]))
    return highest(found)


def _steps_and_marks(member: Member, stiffeners: np.ndarray, checks: list[Check]) -> dict[str, Profile]:
    result = {}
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
                if value or name != "web_bearing":
                    marks[position] = max(value, marks.get(position, 0.0))
        if marks:
            result[name] = Profile(np.array(sorted(marks)), np.array([marks[x] for x in sorted(marks)]), is_line=False)
    return result
