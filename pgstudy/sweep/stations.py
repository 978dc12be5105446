"""Where a sweep stands its panels: slid along every stretch between bearing stiffeners, and at the girder's ends."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.member import Member
from pgstudy.design.web_limits import WebLimit
from pgstudy.mechanics.actions import along, highest
from pgstudy.mechanics.loads import SAME_PLACE, Loading
from pgstudy.mechanics.stepped import SteppedPanels
from pgstudy.mechanics.stretches import ROOMY, Panels
from pgstudy.sweep.bays import longest_aspect
from pgstudy.sweep.staged import web_cycles

STATIONS, FINE_STATIONS = 9, 129
"""On each half of a stretch."""

_BESIDE = np.array([-3, 3]) * SAME_PLACE


@dataclass(frozen=True)
class _InnerPanels(Panels):
    """Panels that count as inner ones of the `nominal` length, even where a bearing stiffener cuts them short."""

    nominal: Real = field(kw_only=True)

    @cached_property
    def length(self) -> Real:
        return self.nominal

    @cached_property
    def is_end(self) -> Real:
        return False


@dataclass(frozen=True)
class _ContinuousPanels(_InnerPanels, SteppedPanels):
    """The same with a critical section at each end."""


def _slid(loading: Loading, length: np.ndarray, stations: int) -> tuple[np.ndarray, np.ndarray]:
    """Starts and ends. Moment and shear peak together beside a load with no stiffener, so those places are added."""
    stretches = [ends for ends in pairwise(loading.bearings) if not loading.symmetric or ends[0] < loading.span / 2]
    starts, ends = [], []
    for left, right in stretches:
        mirrored = loading.symmetric and right > loading.span / 2 + SAME_PLACE
        shares = np.linspace(0, 0.5, max(stations, 1)) if mirrored else np.linspace(0, 1, max(2 * stations - 1, 2))
        starts.append(left + along(shares, 1) * np.maximum(right - left - length, 0))
        ends.append(np.minimum(starts[-1] + length, right))
    beside = [along(load.position + _BESIDE, 1) + 0 * length for load in loading.bare_points if stations]
    return np.concatenate(starts + beside), np.concatenate(ends + beside)


def inner_panels(member: Member, alpha: np.ndarray, stations: int = 0) -> list[Panels]:
    """Under each combination; with no `stations`, just those at the supports and the other bearing stiffeners."""
    loading, depth = member.problem.loading, member.section.depth
    length = longest_aspect(member, alpha) * depth
    places = *_slid(loading, length, stations), depth
    if loading.piers:
        return [_ContinuousPanels(actions, *places, member.pieces, nominal=length) for actions in member.shearing]
    return [_InnerPanels(actions, *places, nominal=length) for actions in member.shearing]


def end_panels(loading: Loading, length: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where they start and end. Those at piers are inner panels."""
    start = np.stack([0 * length] if loading.symmetric else [0 * length, loading.span - length])
    return start, start + length


def _web_demands(limit: WebLimit, member: Member, panels: Panels) -> np.ndarray:
    return highest(limit.demands(member.problem, cycle).max(axis=0) for cycle in web_cycles(member, panels))


def inner_web_demands(limit: WebLimit, member: Member, alpha: np.ndarray) -> np.ndarray:
    """Each girder's largest, by the response surface; NaN if one of its panels lies outside that.

    The forces are those of a shorter stretch, whose section reaches the places of `Panels.high_shears`.
    """
    alpha = longest_aspect(member, alpha)
    depth, extent = member.section.depth, np.where(alpha > ROOMY, 1.0, np.minimum(alpha, (1 + alpha) / 2))
    places = _slid(member.problem.loading, extent * depth, STATIONS)
    return _web_demands(limit, member, _InnerPanels(limit.actions(member), *places, depth, nominal=alpha * depth))


def end_web_demands(limit: WebLimit, member: Member, length: np.ndarray) -> np.ndarray:
    """The same in end panels of this length."""
    return _web_demands(limit, member, limit.panels(member, *end_panels(member.problem.loading, length)))
