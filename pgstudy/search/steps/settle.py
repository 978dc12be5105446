"""From a frame to flanges that pass under the girder's own forces."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pgstudy.design.member import Member
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Section
from pgstudy.rules.base import Check, within_limit
from pgstudy.search.steps.explorer import StepExplorer
from pgstudy.search.steps.flanges import Flanges
from pgstudy.search.steps.frames import Frame
from pgstudy.search.steps.frozen import Frozen
from pgstudy.search.steps.prices import Plan
from pgstudy.search.steps.staged import freeze

_ROUNDS = 8
_FREE_ROUNDS = 3
"""After so many, a check that fails raises the margins, so that two girders cannot take turns for ever."""


class Settled(NamedTuple):
    """A girder that passes every check that needs no stiffeners, and the cost of its plates and splices."""

    cost: float
    frame: Frame
    member: Member


class _Analysed(NamedTuple):
    frozen: Frozen
    failing: list[Check]


class Settler:
    def __init__(self, explorer: StepExplorer, max_depth: float) -> None:
        self._explorer, self._max_depth = explorer, max_depth
        self._analysed = lru_cache(maxsize=8)(self._analyse)

    def _analyse(self, frame: Frame, section: Section, steps: tuple[Step, ...]) -> _Analysed:
        explorer = self._explorer
        member = Member(explorer.frames.problem(frame), section, steps=steps)
        failing = [check for check in member.section_checks() if not np.all(within_limit(check.utilization))]
        return _Analysed(freeze(member, explorer.frames, explorer.grid), failing)

    def settle(self, frame: Frame, start: Member, room: float | None, nudge: float = 1.0) -> Iterator[Settled]:
        """Choose the flanges under the forces of `start`, analyse them, and so on until nothing changes.

        The first choice takes the forces as `nudge` times as large. A lighter plate draws less force to itself, so it
        may pass where frozen forces say that it cannot.
        """
        explorer, seen = self._explorer, set()
        frozen, failing = self._analysed(frame, start.section, start.steps)
        margin, sag_margin = np.ones(len(explorer.grid)), 1.0

        def choose(scale: float = 1.0) -> Plan:
            return Flanges(frozen, frame, self._max_depth, room, scale * margin, scale * sag_margin, True).cheapest()

        for turn in range(_ROUNDS):
            plan = choose(1.0 if turn else nudge)
            for power in (1, 2, 4, 8, 16) if turn and failing else ():
                if turn >= _FREE_ROUNDS * power or plan.pairs.tobytes() in seen:
                    more, more_sag = self._shortfalls(failing)
                    margin, sag_margin = margin * more**power, sag_margin * more_sag**power
                    plan = choose()
            if plan.pairs.tobytes() in seen or (turn > 1 and plan.excess):
                return
            seen.add(plan.pairs.tobytes())
            member = explorer.frames.member(frame, explorer.grid, plan.pairs)
            frozen, failing = self._analysed(frame, member.section, member.steps)
            if not failing and np.max(member.pieces.sections.overall_depth) <= self._max_depth + SAME_PLACE:
                yield Settled(plan.cost, frame, frozen.pilot)
                if turn >= _FREE_ROUNDS - 1:
                    return

    def _shortfalls(self, failing: list[Check]) -> tuple[np.ndarray, float]:
        """The failing utilisations in each cell's unbraced segment, and that of deflection."""
        grid, bracing = self._explorer.grid, self._explorer.catalogue.problem.loading.bracing
        by_segment, sag = np.ones(len(bracing.points) - 1), 1.0
        for check in failing:
            utilization = np.clip(check.utilization, 1.0, 1.5) + 1e-3 * ~within_limit(check.utilization)
            if check.name.endswith("deflection"):
                sag = max(sag, float(utilization))
            elif check.position is not None:
                x, utilization = np.broadcast_arrays(check.position, utilization)
                x = np.minimum(x, grid.length - x) if grid.mirrored else x
                for side in (-1, 1):
                    np.maximum.at(by_segment, bracing.segment_at(x + side * SAME_PLACE), utilization)
        return by_segment[bracing.segment_at(grid.middles)], sag
