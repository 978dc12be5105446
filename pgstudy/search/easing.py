"""The price of each limit: what a second search saves with that limit eased. Among stock sizes, one can bind without
being reached.

Each such search starts from what the first one knew, so they can run in any order, or side by side.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial

from pgstudy.crew import Crew
from pgstudy.design.breathing import Solutions
from pgstudy.design.problem import Problem, Search
from pgstudy.design.results import Design, GirderCheck, LimitPrice
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.progress import Progress
from pgstudy.rules.base import within_limit
from pgstudy.search.bound import BoundingPass, Explorer, Found
from pgstudy.search.catalogue import Band
from pgstudy.search.passes import checked, explorer_of, pass_of

EASING = 1.1
_NEARLY_BINDING = 0.95
_STAGE = "Pricing the limits"

Savings = dict[str, tuple[float, float]]
"""The cost and the weight of the better girder, for each limit that gives one."""


def limit_prices(
    explorer: Explorer, best: Found, design: Design, proven: bool, progress: Progress, crew: Crew
) -> dict[str, LimitPrice]:
    """For the limits that save something, or that are nearly reached; the dearest first."""
    problem, search = explorer.catalogue.problem, explorer.catalogue.search
    utilizations = {name: check.utilization for name, check in design.check.checks.items()}
    if not problem.welds_can_govern:
        utilizations.pop("weld", None)
    if search.max_depth is not None:
        utilizations["max_depth"] = best.girder.overall_depth / search.max_depth
    progress(_STAGE, 0, len(utilizations))
    again = _Again(problem, replace(search, max_solutions=0), explorer.solutions, best, proven)
    groups = [[name] for name in utilizations]
    if not search.is_stepped:
        shares = crew.map(partial(again.hopeful, utilizations, share, crew.count) for share in range(crew.count))
        again = replace(again, shortlist=sorted((band for share in shares for band in share), key=_ceiling))
        slack = [name for name, utilization in utilizations.items() if utilization * EASING < 1]
        groups = [slack] * bool(slack) + [[name] for name in utilizations if name not in slack]
    found: Savings = {}
    done = 0
    for names, savings in zip(groups, crew.each(partial(again.savings, names) for names in groups), strict=True):
        found |= savings
        progress(_STAGE, done := done + len(names), len(utilizations))
    prices = {}
    for name, utilization in utilizations.items():
        cost, weight = found.get(name, (best.cost, design.check.weight.total))
        if name in found or utilization >= _NEARLY_BINDING:
            prices[name] = LimitPrice(utilization, best.cost - cost, design.check.weight.total - weight)
    return dict(sorted(prices.items(), key=lambda item: -item[1].saving))


def _ceiling(band: Band) -> float:
    return band.ceiling


@dataclass(frozen=True)
class _Again:
    """Searches for a girder that beats the `best`. No section off the `shortlist` can, whatever limit is eased."""

    problem: Problem
    search: Search
    solutions: Solutions
    best: Found
    proven: bool
    shortlist: list[Band] | None = None

    def _eased(self, names: Iterable[str]) -> tuple[Explorer, float]:
        """With its limit on depth."""
        eased = dict.fromkeys(names, EASING)
        explorer = explorer_of(replace(self.problem, eased=eased), self.search, self.solutions.branch())
        return explorer, self.search.depth_limit * eased.get("max_depth", 1)

    def hopeful(self, names: Mapping[str, float], share: int, shares: int) -> list[Band]:
        """Of one share of the bands, the sections that cost less than the best and pass with all these limits eased."""
        explorer, max_depth = self._eased(names)
        bands = []
        for index, band in enumerate(explorer.catalogue.bands(max_depth)):
            if index % shares == share:
                bands.append(Band(explorer.screen(band.numbers, self.best.cost)[0], band.ceiling))
            if band.ceiling >= self.best.cost:
                break
        return bands

    def savings(self, names: list[str]) -> Savings:
        """Of each limit alone. If easing them all at once saves nothing, none of them does; if it does, they split."""
        explorer, found = self._best_with(names)
        if found is self.best:
            return {}
        if len(names) > 1:
            return self.savings(names[::2]) | self.savings(names[1::2])
        check = checked(explorer, found).check
        if self.search.is_stepped and not _needs_easing(check, names[0], self.search):
            return {}
        return {names[0]: (found.cost, check.weight.total)}

    def _best_with(self, names: list[str]) -> tuple[Explorer, Found]:
        """With steps that is the descent alone, unless the catalogue was small enough for the answer to be proven."""
        explorer, max_depth = self._eased(names)
        if self.shortlist is not None:
            explorer.catalogue.keep_only(self.shortlist)
        again = pass_of(explorer, max_depth, self.search.count_limit, self.best)
        found = again.run().best if self.proven or isinstance(again, BoundingPass) else again.improve()
        assert found is not None
        return explorer, found


def _needs_easing(check: GirderCheck, name: str, search: Search) -> bool:
    """A second search for steps may do better by luck, which is no price of the limit."""
    if name == "max_depth":
        return check.girder.overall_depth > search.depth_limit + SAME_PLACE
    return name in check.checks and not within_limit(check.checks[name].utilization * EASING)
