"""The search for a stepped girder.

From optuna's best frame, a descent goes from frame to neighbouring frame by quick estimates. The best few are settled
under their own forces, get their stiffeners, and have their panels solved. The bounding pass then tries to beat that
with a prismatic girder, and in a small catalogue every cheaper girder is checked.
"""

import heapq
from collections.abc import Iterable
from itertools import count, islice

import numpy as np

from pgstudy.design.member import Member, worst
from pgstudy.design.problem import Girder
from pgstudy.progress import Progress, silent
from pgstudy.rules.base import within_limit
from pgstudy.search.bound import TIE, BoundingPass, Found, Outcome
from pgstudy.search.candidate import Candidate
from pgstudy.search.steps.exhaustive import cheaper_girders
from pgstudy.search.steps.explorer import ROOMS, StepExplorer
from pgstudy.search.steps.flanges import Flanges
from pgstudy.search.steps.frames import Frame
from pgstudy.search.steps.frozen import Frozen
from pgstudy.search.steps.grid import StepGrid, mirrors
from pgstudy.search.steps.settle import Settled, Settler
from pgstudy.search.steps.staged import freeze

_PATIENCE = 50
"""A descent ends after so many turns in a row with no better frame."""
_HOPE = 1.04
"""A frame whose estimate is more than so many times the best is left alone."""
_FINALISTS = 4
_NUDGES = (0.98, 0.95)
_RELAYS = 40
"""Layouts that the solver may reject before a girder is given up."""
_MOST_PANELS = 1_500_000
"""Checked in all, for the layouts of a proof."""


def _has_symmetric_plates(member: Member) -> bool:
    sections = Girder(member.section, steps=member.steps).sections
    places = np.array([step.position for step in member.steps])
    return sections == sections[::-1] and mirrors(places, member.problem.loading.span)


class StepPass:
    """One search under limits on overall depth and on the number of stiffeners, as `BoundingPass` is."""

    def __init__(
        self,
        explorer: StepExplorer,
        max_depth: float = np.inf,
        max_count: float = np.inf,
        best: Found | None = None,
        progress: Progress = silent,
    ) -> None:
        self._explorer, self._limits, self._progress = explorer, (max_depth, max_count), progress
        self.best = best
        self._settler = Settler(explorer, max_depth)
        self._waiting: list[tuple[float, int, Settled, Candidate]] = []  # laid out, but not yet confirmed
        self._laid_out: set[tuple[object, ...]] = set()
        self._settled: list[tuple[float, Settled, float | None]] = []  # with about its whole cost, and its room
        loading = explorer.catalogue.problem.loading
        self._effort = 1 if loading.piers and len(explorer.frames.lines) > 1 else 3  # more, where frames are quick
        self._order, self._estimates = count(), count(1)

    @property
    def _target(self) -> float:
        return self.best.cost * TIE if self.best else np.inf

    @property
    def _leading(self) -> float:
        return min(self._target, self._waiting[0][0] if self._waiting else np.inf)

    def among(self, numbers: Iterable[int]) -> Found | None:
        """In place of `run`: the girder of the first of these frames that gives one."""
        explorer = self._explorer
        for frame in islice(dict.fromkeys(map(explorer.frames.of_number, numbers)), _FINALISTS):
            self._settle(frame, explorer.first_forces)
            if self._confirm():
                break
        return self.best

    def improve(self) -> Found | None:
        """The descent alone."""
        explorer, best = self._explorer, self.best
        frames, frozen = explorer.frames, self._forces(explorer.rough_grid)
        start = frames.of_girder(best.number, best.girder) if best else frames.of_number(explorer.pilot)
        ranked = self._descend(frozen, start)
        finalists = _FINALISTS * self._effort
        for frame in ranked[:finalists]:
            self._settle(frame, frozen)
        for _, settled, room in sorted(self._settled, key=lambda one: one[0])[: finalists // 2]:
            self._nudge(settled, room)
        if not self._confirm() and self.best is None:
            for frame in ranked[finalists:]:
                self._settle(frame, frozen)
                if self._confirm():
                    break
        return self.best

    def run(self) -> Outcome:
        """The `lower_bound` is minus infinity unless every cheaper girder has been checked."""
        self.improve()
        self.best = BoundingPass(self._explorer, *self._limits, self.best, self._progress).run().best
        complete = self._exhaust()
        if complete and self._explorer.grid.mirrored:  # a symmetric problem's best girder need not be symmetric
            wider = StepPass(self._explorer.unmirrored, *self._limits, self.best, self._progress)
            complete = wider._exhaust(skip_symmetric=True)
            self.best = wider.best
        if not complete:
            return Outcome(self.best, -np.inf)
        return Outcome(self.best, self.best.cost if self.best else np.inf)

    def _forces(self, grid: StepGrid) -> Frozen:
        """Those of the best girder so far."""
        explorer, best = self._explorer, self.best
        member = explorer.catalogue.member(best.number if best else explorer.pilot)
        pilot = Member(member.problem, best.girder.section, steps=best.girder.steps) if best else member
        return freeze(pilot, explorer.frames, grid)

    def _descend(self, frozen: Frozen, start: Frame) -> list[Frame]:
        """Best first, and returns the frames that it estimated in that order.

        A frame waits under a guess for its flanges plus the stiffeners last found on its web, and then under its
        estimate. One that fails waits behind all that pass, so a descent also finds its way out of failure.
        """
        explorer, max_depth = self._explorer, self._limits[0]
        queue: list[tuple[float, float, Frame]] = [(0.0, 0.0, start)]
        seen, best, idle = {start}, (np.inf, np.inf), 0
        stiffeners: dict[tuple[int, ...], float] = {}
        ranks: dict[Frame, tuple[float, float]] = {}
        while queue and idle < _PATIENCE * self._effort and (best[0] or queue[0][:2] < (0.0, _HOPE * best[1])):
            frame = heapq.heappop(queue)[2]
            estimate = explorer.estimate(frozen, frame, *self._limits)
            plan, layout = estimate.plan, estimate.layout
            if frame not in ranks:
                self._progress("Choosing flange steps", next(self._estimates), 0)
                stiffeners |= {frame.web: layout.cost} if layout else {}
                ranks[frame] = rank = estimate.rank
                idle, best = 0 if rank < best else idle + 1, min(best, rank)
                heapq.heappush(queue, (*rank, frame))
                continue
            idle += 1
            for other in explorer.frames.neighbours(frame):
                if other not in seen:
                    seen.add(other)
                    excess, cost = Flanges(frozen, other, max_depth).guess(plan.prices)
                    cost += stiffeners.get(other.web, 0.5 * layout.cost if layout else 0.0)
                    heapq.heappush(queue, (excess, cost, other))
        return sorted(ranks, key=ranks.__getitem__)

    def _settle(self, frame: Frame, frozen: Frozen) -> None:
        """With the room that the estimate favours and, if no stiffeners then pass, with more."""
        explorer = self._explorer
        estimate = explorer.estimate(frozen, frame, *self._limits, True)
        if estimate.layout and estimate.cost > _HOPE * self._leading:
            return
        start = explorer.frames.member(frame, frozen.grid, estimate.plan.pairs)
        for room in ROOMS[ROOMS.index(estimate.room) :][:2]:
            self._progress("Choosing flange steps", next(self._estimates), 0)
            settled = sorted(self._settler.settle(frame, start, room), key=lambda one: one.cost)
            if not settled:
                return
            stiffeners = estimate.layout.cost if estimate.layout else 0.0
            if settled[0].cost + 0.8 * stiffeners >= self._leading or self._lay_out(settled[0]):
                self._settled.append((settled[0].cost + stiffeners, settled[0], room))
                return

    def _nudge(self, first: Settled, room: float | None) -> None:
        """Settle a girder again, from thinner plates."""
        found = [one for nudge in _NUDGES for one in self._settler.settle(first.frame, first.member, room, nudge)]
        self._progress("Choosing flange steps", next(self._estimates), 0)
        if found and (lightest := min(found, key=lambda one: one.cost)).cost < first.cost * TIE:
            self._lay_out(lightest)

    def _lay_out(self, settled: Settled) -> bool:
        """Whether it has a layout, as far as the surface says."""
        explorer, member = self._explorer, settled.member
        if (key := (settled.frame, member.section, member.steps)) in self._laid_out:
            return True
        self._laid_out.add(key)
        return self._queue(settled, explorer.stiffened(member, settled.frame, explorer.fine_panels, explorer.solutions))

    def _queue(self, settled: Settled, candidate: Candidate) -> bool:
        if layout := candidate.cheapest(max_count=self._limits[1]):
            heapq.heappush(self._waiting, (settled.cost + layout.cost, next(self._order), settled, candidate))
        return layout is not None

    def _confirm(self) -> bool:
        """Solve the panels of the cheapest girder that waits, until one passes. Returns whether one did."""
        for _ in range(_RELAYS):
            if not self._waiting or self._waiting[0][0] >= self._target:
                break
            *_, settled, candidate = heapq.heappop(self._waiting)
            if self._passes(settled, candidate, 0.0, self._leading * (1 + 1e-3)):
                return True
            self._queue(settled, candidate)
        return False

    def _passes(self, settled: Settled, candidate: Candidate, optimism: float, below: float) -> bool | None:
        """Whether its cheapest layout passes, and so becomes the best; None where none costs less than `below`."""
        explorer = self._explorer
        layout = candidate.cheapest(optimism, self._limits[1], min(below, self._target) - settled.cost)
        if layout is None:
            return None
        passes = candidate.confirm(layout, in_full=False) and candidate.confirm(layout)
        if explorer.web_limits:
            self._progress("Solving web panels", explorer.solutions.count, 0)
        if passes:
            girder = candidate.layouts.network.girder(settled.member, layout.nodes)
            self.best = Found(settled.cost + layout.cost, explorer.frames.number(settled.frame), girder)
        return passes

    def _exhaust(self, skip_symmetric: bool = False) -> bool:
        """Check every girder that might be cheaper, if there are few enough, and say whether that was done.

        `skip_symmetric` leaves symmetric plates to the mirrored search, which gives them symmetric stiffeners.
        """
        explorer, solutions = self._explorer, self._explorer.solutions
        listed, complete = cheaper_girders(explorer, self._forces(explorer.grid), self._target, *self._limits)
        panels_left = _MOST_PANELS
        last_solution = solutions.effort + explorer.catalogue.search.max_solutions
        for done, (bound, cost, frame, pairs) in enumerate(listed):
            if bound >= self._target:
                break
            self._progress("Checking every cheaper girder", done, len(listed))
            member = explorer.frames.member(frame, explorer.grid, pairs)
            if skip_symmetric and _has_symmetric_plates(member):
                continue
            if all(within_limit(worst(stage(member), 0)) for stage in (type(member).bending, *member.section_stages)):
                if (panels_left := panels_left - len(explorer.every_panel.first)) < 0:
                    return False
                candidate = explorer.stiffened(member, frame, explorer.every_panel, solutions)
                while self._passes(Settled(cost, frame, member), candidate, 1.0, np.inf) is False:
                    if solutions.effort >= last_solution:
                        return False
        return complete
