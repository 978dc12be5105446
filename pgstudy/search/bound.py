"""The bounding pass: the cheapest girder in a catalogue, with a proof.

Sections are screened with the closed-form checks in bands of rising plate cost. The survivors wait in a queue
under a lower bound on their total cost, which is tightened step by step: plates plus the least that stiffeners
on their web can cost, then plates plus their own cheapest layout. The pass ends when no bound is below the best
confirmed girder.
"""

import heapq
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from pgstudy.design.breathing import Solutions
from pgstudy.design.member import Member, worst
from pgstudy.design.problem import Girder
from pgstudy.design.web_limits import web_limits
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.progress import Progress, silent
from pgstudy.rules.base import within_limit
from pgstudy.search.candidate import Candidate
from pgstudy.search.catalogue import Band, Catalogue
from pgstudy.search.layout import Layout, Layouts
from pgstudy.search.network import Network
from pgstudy.search.relaxation import relaxed_member
from pgstudy.search.screen import Screen

_KEPT_PANELS = 1_000_000
"""About so many panels' worth of layouts stay in memory."""

_FIRST_ROUND = 600
"""Direct solutions, for each span, after which a search gives up on the layouts that the surface favours."""

_BATCH = 8192
_FIRST_FEW = 16
_NO_MORE = Band(np.zeros(0, int), np.inf)
TIE = 1 - 1e-11


@dataclass(frozen=True)
class Found:
    """A girder whose panels have all been confirmed, once its pass has ended."""

    cost: float
    number: int
    girder: Girder


@dataclass(frozen=True)
class Outcome:
    """No girder costs less than `lower_bound`, which is infinite where none can pass."""

    best: Found | None
    lower_bound: float

    @property
    def proven(self) -> bool:
        return self.lower_bound >= (self.best.cost * TIE if self.best else np.inf)


class Tried(NamedTuple):
    """The cost of a girder's plates, their worst utilisation, its overall depth, and any stiffeners that pass."""

    cost: float
    utilization: float
    depth: float
    layout: Layout | None


class Explorer:
    """A catalogue, with what has been learnt of its webs and panels."""

    def __init__(self, catalogue: Catalogue, solutions: Solutions) -> None:
        self.catalogue, self.solutions = catalogue, solutions
        self.network = Network.of(catalogue.problem)
        self.web_limits = web_limits(catalogue.problem)
        self.has_fatigue = catalogue.problem.fatigue is not None
        kept = int(np.clip(_KEPT_PANELS // len(self.network.first), 2, 256))
        self.candidate = lru_cache(maxsize=kept)(self._candidate)
        self._relaxed = lru_cache(maxsize=2 * kept)(self._relax)
        self._screen = Screen(catalogue)
        self._web_bounds: dict[tuple[int, float], float] = {}

    def branch(self) -> "Explorer":
        """One whose panel solutions go their own way. What depends on none of them is still shared."""
        other = Explorer(self.catalogue, self.solutions.branch())
        other._relaxed, other._screen, other._web_bounds = self._relaxed, self._screen, self._web_bounds
        return other

    def __reduce__(self) -> tuple[type, tuple[Catalogue, Solutions]]:
        """Layouts are quicker to find again than to send."""
        return type(self), (self.catalogue, self.solutions)

    def _layouts(self, member: Member, network: Network, number: int) -> Layouts:
        catalogue = self.catalogue
        return Layouts.of(
            member, network, catalogue.steel_prices[catalogue.grade_of(number)], catalogue.stiffener_price
        )

    def _relax(self, web: int) -> Layouts:
        return self._layouts(relaxed_member(self.catalogue, web), self.network, web * self.catalogue.flange_pairs)

    def _candidate(self, number: int) -> Candidate:
        member = self.catalogue.member(number)
        network = self._relaxed(self.catalogue.web_of(number)).network
        return Candidate(member, self._layouts(member, network, number), self.solutions)

    def plate_cost(self, number: int) -> float:
        return float(self.catalogue.plate_cost(number, self.catalogue.member(number).section.area))

    def tried(self, number: int, max_depth: float, max_count: float) -> Tried:
        """A section with its cheapest layout, trusting the surface."""
        member = self.catalogue.member(number)
        depth, utilization = member.section.overall_depth, float(worst(member.section_checks(), 0))
        hopeful = within_limit(utilization) and depth <= max_depth + SAME_PLACE
        layout = self.candidate(number).cheapest(max_count=max_count) if hopeful else None
        return Tried(self.plate_cost(number), utilization, depth, layout)

    def web_bound(self, web: int, max_count: float) -> float:
        """The least that the stiffeners of any section with this web can cost."""
        if (web, max_count) not in self._web_bounds:
            self._web_bounds[web, max_count] = self._relaxed(web).lower_bound(max_count)
        return self._web_bounds[web, max_count]

    def over_midspan(self, web: int, numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A quick test of the limits on a web, for some of its sections, on the panels of which every layout has one.

        Returns whether one of them might pass, given the surface's error, and whether one is outside the surface.
        """
        network = self._relaxed(web).network
        passes, unknown = np.zeros((2, len(numbers)), bool)
        for panels in network.over_midspan:
            if len(left := np.flatnonzero(~passes)) and len(panels):
                member = self.catalogue.member(numbers[left])
                ends, hopeful = (network.start[panels, None], network.end[panels, None]), True
                for limit in self.web_limits:
                    cycle = member.web_cycle(limit.panels(member, *ends))
                    demands, on_surface = limit.guess(member, cycle)
                    least = demands * (1 - limit.margin(member.problem, cycle))
                    hopeful &= within_limit(limit.utilization(member, least))
                    unknown[left] |= ~on_surface.all(axis=0)
                passes[left] = np.any(hopeful, axis=0)
        return passes, unknown

    def may_serve(self, numbers: np.ndarray) -> np.ndarray:
        """Whether each section has a panel over midspan that passes in service. A web's bound knows no moment."""
        network = self.network
        passes = np.full(len(numbers), not self.catalogue.problem.extras.in_panels())
        for panels in network.over_midspan:
            left = np.flatnonzero(~passes)
            for some in np.array_split(left, len(left) * len(panels) // _BATCH + 1) if len(left) * len(panels) else ():
                member = self.catalogue.member(numbers[some])
                cases = member.panels(network.start[panels, None], network.end[panels, None])[len(member.strength) :]
                passes[some] = within_limit(worst(member.panel_checks(cases), 2)).any(axis=0)
        return passes

    def screen(self, numbers: np.ndarray, below: float) -> tuple[np.ndarray, np.ndarray]:
        """The sections that pass every check that needs no stiffeners, with their plate costs."""
        return self._screen.passing(numbers, below)


class BoundingPass:
    """One search of a catalogue under limits on overall depth and on the number of stiffeners."""

    def __init__(
        self,
        explorer: Explorer,
        max_depth: float = np.inf,
        max_count: float = np.inf,
        best: Found | None = None,
        progress: Progress = silent,
    ) -> None:
        self._explorer, self._max_depth, self._max_count = explorer, max_depth, max_count
        self._progress = progress
        self.best = best
        self._bounds: dict[int, float] = {}  # of the sections that are screened
        self._doubtful: dict[int, float] = {}  # of those that only a panel outside the surface could save
        self._laid_out: set[int] = set()  # those whose bound is from their own layout
        self._unscreened = 0.0  # the least plate cost of the others
        self._held = np.zeros(0, int), np.zeros(0)  # those of the last band that are not yet queued, and their costs
        self._ceiling = 0.0  # that band's
        self._screened = self._admitted = 0
        self._in_full = True  # whether a girder has all its panels solved before it counts as the best
        self._confirm_best: Callable[[], bool] = lambda: True

    @property
    def _target(self) -> float:
        """What a girder must cost less than, to be an improvement."""
        return self.best.cost * TIE if self.best else np.inf

    def among(self, numbers: Iterable[int]) -> Found | None:
        """In place of `run`: the best girder that these few sections give, trusting the surface."""
        sections = np.array(sorted(set(numbers)), int)
        self._descend(
            iter([Band(sections, np.inf)]), 0.0, _FIRST_ROUND * len(self._explorer.catalogue.problem.loading.spans)
        )
        return self.best

    def run(self) -> Outcome:
        """Search the whole catalogue.

        Most girders that lead for a while are beaten, so only the last has the panels that seem safe solved too.
        Should one of those fail, the search starts again and takes no panel on trust.
        """
        again = BoundingPass(self._explorer, self._max_depth, self._max_count, self.best, self._progress)
        self._in_full = False
        outcome = self._rounds()
        if not self._confirm_best():
            outcome = again._rounds()
            self.best = outcome.best
        return outcome

    def _rounds(self) -> Outcome:
        """Under limits on the web, a first round trusts the surface and finds a good girder with few direct solutions.

        Two more give panels the benefit of part and then all of the surface's error, within a budget of solutions.
        """
        explorer = self._explorer
        catalogue, solutions = explorer.catalogue, explorer.solutions
        budget, spans = catalogue.search.max_solutions, len(catalogue.problem.loading.spans)
        bands = catalogue.bands(self._max_depth)
        if not explorer.web_limits:
            lower_bound = self._descend(bands, 1.0, np.inf)
        else:
            self._descend(bands, 0.0, max(budget, _FIRST_ROUND * spans))
            start = solutions.effort
            self._descend(bands, 0.3, budget * 2 / 3)
            while self._unscreened < self._target:
                self._admit(bands, [])
            self._bounds |= self._doubtful
            lower_bound = self._descend(bands, 1.0, budget - (solutions.effort - start))
        return Outcome(self.best, min(lower_bound, self.best.cost if self.best else np.inf))

    def _descend(self, bands: Iterator[Band], optimism: float, budget: float) -> float:
        """Work off the queue, cheapest first, and return the least cost that is left in it."""
        explorer, solutions = self._explorer, self._explorer.solutions
        last_solution = solutions.effort + budget
        queue = [(bound, number) for number, bound in self._bounds.items() if bound < self._target]
        heapq.heapify(queue)

        def cheapest_left() -> float:
            return min(queue[0][0] if queue else np.inf, self._unscreened)

        while cheapest_left() < self._target:
            if not queue or self._unscreened < queue[0][0]:
                self._admit(bands, queue)
                continue
            _, number = heapq.heappop(queue)
            candidate, plates = explorer.candidate(number), explorer.plate_cost(number)
            room = self._target - plates
            if optimism < 1 and number not in self._laid_out:
                self._laid_out.add(number)
                self._progress("Laying out stiffeners", len(self._laid_out), 0)
                layout = candidate.cheapest(1.0, self._max_count, room)
                self._bounds[number] = plates + layout.cost if layout else np.inf
                heapq.heappush(queue, (self._bounds[number], number))
                continue
            if (layout := candidate.cheapest(optimism, self._max_count, room)) is None:
                continue
            cost = plates + layout.cost
            if not explorer.web_limits or cost <= cheapest_left():
                if solutions.effort >= last_solution:
                    return cost
                if candidate.confirm(layout, self._in_full):
                    self._confirm_best = partial(candidate.confirm, layout)
                    self.best = Found(cost, number, explorer.network.girder(candidate.member, layout.nodes))
                    continue
                self._progress("Solving web panels", solutions.count, 0)
            heapq.heappush(queue, (cost, number))
        return cheapest_left()

    def _next_survivors(self, bands: Iterator[Band], wanted: float) -> tuple[np.ndarray, np.ndarray]:
        """Sections that pass the screen, with their plate costs.

        Until there is a girder to beat they come a few at a time, cheapest first, and hardly beyond the cost that is
        `wanted`: a bound on each web is dear.
        """
        if not len(self._held[0]):
            band = next(bands, _NO_MORE)
            numbers, costs = self._explorer.screen(band.numbers, self._target)
            order = np.argsort(costs, kind="stable")
            self._held, self._ceiling = (numbers[order], costs[order]), band.ceiling
            self._screened += len(band.numbers)
            self._progress("Screening sections", self._screened, len(self._explorer.catalogue))
        numbers, costs = (values[self._held[1] < self._target] for values in self._held)
        count = len(numbers)
        if not self.best:
            count = _FIRST_FEW + min(int(np.searchsorted(costs, wanted)), 8 * self._admitted)
        self._held = numbers[count:], costs[count:]
        self._unscreened = float(costs[count]) if count < len(costs) else self._ceiling
        self._admitted += len(numbers[:count])
        return numbers[:count], costs[:count]

    def _admit(self, bands: Iterator[Band], queue: list[tuple[float, int]]) -> None:
        """Queue the next survivors of the screen."""
        explorer = self._explorer
        numbers, costs = self._next_survivors(bands, queue[0][0] if queue else np.inf)
        serves = explorer.may_serve(numbers)
        numbers, costs = numbers[serves], costs[serves]
        webs, which = np.unique(explorer.catalogue.web_of(numbers), return_inverse=True)
        bounds = costs + np.array([explorer.web_bound(web, self._max_count) for web in webs.tolist()])[which]
        hopeful = bounds < self._target
        if explorer.web_limits:
            for index in np.unique(which[hopeful]):
                group = np.flatnonzero(hopeful & (which == index))
                hopeful[group], unknown = explorer.over_midspan(int(webs[index]), numbers[group])
                doubtful = group[unknown & ~hopeful[group]]
                self._doubtful |= dict(zip(numbers[doubtful].tolist(), bounds[doubtful].tolist(), strict=True))
        for bound, number in zip(bounds[hopeful].tolist(), numbers[hopeful].tolist(), strict=True):
            self._bounds[number] = bound
            heapq.heappush(queue, (bound, number))
