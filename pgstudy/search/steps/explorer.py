"""A catalogue of frames, with quick estimates of what each one's girder costs."""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from pgstudy.design.breathing import Solutions
from pgstudy.design.member import Member, worst
from pgstudy.rules.base import ROUNDING
from pgstudy.search.bound import Explorer, Tried
from pgstudy.search.candidate import Candidate
from pgstudy.search.catalogue import Catalogue
from pgstudy.search.layout import Layout
from pgstudy.search.network import Network
from pgstudy.search.steps.flanges import Flanges
from pgstudy.search.steps.frames import Frame, Frames
from pgstudy.search.steps.frozen import Frozen
from pgstudy.search.steps.grid import StepGrid
from pgstudy.search.steps.prices import Plan
from pgstudy.search.steps.staged import freeze

ROOMS = (None, 0.0, 0.5, 1.0)
"""Flanges that leave ever more to the stiffeners' choice; see `Frozen.table`."""

_ROUGH_PLACES = 50
_ROUGH_PANELS, _FINE_PANELS = 3, 12
_PILOTS = 4000


class Estimate(NamedTuple):
    """A frame's flanges, the `room` that they leave, and its stiffeners if it has any that pass."""

    plan: Plan
    room: float | None
    layout: Layout | None
    depth: float

    @property
    def cost(self) -> float:
        return self.plan.cost + self.layout.cost if self.layout else np.inf

    @property
    def rank(self) -> tuple[float, float]:
        """As `Plan.rank`. Of frames that lack only stiffeners, the heavier is the more likely to get some."""
        if self.layout or self.plan.excess:
            return self.plan.excess, self.plan.cost + (self.layout.cost if self.layout else 0.0)
        return ROUNDING, -self.plan.cost


class StepExplorer(Explorer):
    """Its `network` is still that of the prismatic sections."""

    def __init__(self, catalogue: Catalogue, solutions: Solutions, may_mirror: bool = True) -> None:
        super().__init__(catalogue, solutions)
        problem, search = catalogue.problem, catalogue.search
        self.grid, self.rough_grid = (StepGrid.of(problem, search, n, may_mirror) for n in (np.inf, _ROUGH_PLACES))
        self.frames = Frames(catalogue, self.grid)
        self.every_panel = self.network if self.grid.mirrored else Network.of(problem, mirrored=False)
        self._rough_panels, self.fine_panels = (
            self.every_panel.thinned(problem.stock.stiffener_grid, resolution)
            for resolution in (_ROUGH_PANELS, _FINE_PANELS)
        )
        self._plan = lru_cache(maxsize=1024)(self._planned)
        self.estimate = lru_cache(maxsize=1024)(self._estimate)

    @cached_property
    def unmirrored(self) -> "StepExplorer":
        """The same catalogue, with its unsymmetric girders too."""
        return StepExplorer(self.catalogue, self.solutions, may_mirror=False)

    @cached_property
    def pilot(self) -> int:
        """The best prismatic section in a sample, whose forces serve until there is a stepped girder."""
        catalogue = self.catalogue
        sample = catalogue.sample(_PILOTS)
        numbers, costs = self.screen(sample, np.inf)
        if len(numbers):
            return int(numbers[costs.argmin()])
        return int(sample[worst(catalogue.member(sample).section_checks(), 1).argmin()])

    @cached_property
    def first_forces(self) -> Frozen:
        """They depend on the study alone, so a trial in a journal stays what it was."""
        return freeze(self.catalogue.member(self.pilot), self.frames, self.rough_grid)

    def _planned(self, frozen: Frozen, frame: Frame, max_depth: float, room: float | None) -> Plan:
        return Flanges(frozen, frame, max_depth, room).cheapest()

    def stiffened(self, member: Member, frame: Frame, network: Network, solutions: Solutions) -> Candidate:
        return Candidate(member, self._layouts(member, network, self.frames.number(frame)), solutions)

    def _estimate(
        self, frozen: Frozen, frame: Frame, max_depth: float, max_count: float, thorough: bool = False
    ) -> Estimate:
        """The first of the `ROOMS` that gives a layout or, if `thorough`, the best. It trusts the surface."""
        found: list[Estimate] = []
        for room in ROOMS if thorough else ROOMS[:2]:
            plan = self._plan(frozen, frame, max_depth, room)
            if any(np.array_equal(plan.pairs, one.plan.pairs) or plan.cost >= one.cost for one in found):
                continue
            member, layout = self.frames.member(frame, frozen.grid, plan.pairs), None
            if not plan.excess:
                unsolved = Solutions(member.problem)
                candidate = self.stiffened(frozen.lent_to(member), frame, self._rough_panels, unsolved)
                layout = candidate.cheapest(max_count=max_count)
            found.append(Estimate(plan, room, layout, float(np.max(member.pieces.sections.overall_depth))))
            if plan.excess or (layout and not thorough):
                break
        return min(found, key=lambda one: one.cost)

    def tried(self, number: int, max_depth: float, max_count: float) -> Tried:
        plan, _, layout, depth = self.estimate(self.first_forces, self.frames.of_number(number), max_depth, max_count)
        return Tried(plan.cost, 1 + plan.excess, depth, layout)
