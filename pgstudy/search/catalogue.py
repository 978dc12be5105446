"""The sections that a search may choose from, and what they cost."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.member import Member
from pgstudy.design.problem import Grade, Problem, Search
from pgstudy.design.results import GirderCheck
from pgstudy.errors import InputError
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.section import Plate, Section

MAX_FLANGE_PAIRS = 20_000_000
_BAND = 60_000
"""About so many sections are screened at a time."""


@dataclass(frozen=True)
class Band:
    """Sections by their numbers; no later band has one whose plates cost less than `ceiling`."""

    numbers: np.ndarray
    ceiling: float


class Catalogue:
    """Every combination of a web, a steel and a pair of flanges, each known by a number.

    "Cost" is the search's objective throughout: for the lightest girder, it is the weight.
    """

    def __init__(self, problem: Problem, search: Search) -> None:
        stock = problem.stock
        self.problem, self.search = problem, search
        self.grades = search.grades or (Grade(problem.material.yield_stress),)
        self.choices = {
            "grade": tuple(grade.yield_stress for grade in self.grades),
            "web_depth": stock.web_depth,
            "web_thickness": stock.web_thickness,
            "flange_width": stock.flange_width,
            "flange_thickness": stock.flange_thickness,
        }
        if search.unequal_flanges:
            self.choices["bottom_flange_width"] = search.bottom_flange_width or stock.flange_width
            self.choices["bottom_flange_thickness"] = search.bottom_flange_thickness or stock.flange_thickness
        for name, sizes in self.choices.items():
            if not (len(sizes) and all(0 < size < np.inf for size in sizes)):
                raise InputError(f"the search's {name} needs at least one value, and all above zero")
        by_cost = search.objective == "cost"
        if by_cost and not all(grade.price > 0 for grade in self.grades):
            raise InputError('objective = "cost" needs a price above zero for each steel')
        self.shape = tuple(len(sizes) for sizes in self.choices.values())
        self.webs, self.flange_pairs = int(np.prod(self.shape[:3])), int(np.prod(self.shape[3:]))
        if self.flange_pairs > MAX_FLANGE_PAIRS:
            raise InputError(f"{self.flange_pairs:,} pairs of flanges exceed {MAX_FLANGE_PAIRS:,}: list fewer sizes")
        self.steel_prices = np.array([grade.price if by_cost else 1.0 for grade in self.grades])
        self.stiffener_price = search.stiffener_price if by_cost else 0.0
        self.splice_price = search.splice_price if by_cost else search.splice_weight
        self._sizes = [np.array(sizes, float) for sizes in self.choices.values()]
        self._shortlist: list[Band] | None = None

    def __len__(self) -> int:
        return self.webs * self.flange_pairs

    def number(self, indices: list[int]) -> int:
        """Of the section with these indices into `choices`."""
        return int(np.ravel_multi_index(indices, self.shape))

    def web_of(self, numbers: Real) -> Real:
        """The same for all sections of one web and steel."""
        return numbers // self.flange_pairs

    def grade_of(self, numbers: Real) -> Real:
        return numbers // (len(self) // len(self.grades))

    def member(self, numbers: Real) -> Member:
        indices = np.unravel_index(numbers, self.shape)
        values = [sizes[index] for sizes, index in zip(self._sizes, indices, strict=True)]
        yield_stress, depth, thickness, *flanges = values if np.ndim(numbers) else map(float, values)
        if len(self.grades) == 1:
            yield_stress = self.grades[0].yield_stress
        problem = replace(self.problem, material=replace(self.problem.material, yield_stress=yield_stress))
        return Member(problem, Section(depth, thickness, Plate(*flanges[:2]), Plate(*flanges[-2:])))

    def plate_cost(self, numbers: Real, area: Real) -> Real:
        """Of web and flanges with this area."""
        per_area = self.problem.material.density * self.problem.loading.span
        return self.steel_prices[self.grade_of(numbers)] * per_area * area

    def price(self, number: int, check: GirderCheck) -> float | None:
        """What a girder costs in money, where the search has prices."""
        steel = self.grades[self.grade_of(number)].price
        pairs = len(check.girder.stiffeners) + len(check.girder.bearing_stiffeners)
        splices = self.search.splice_price * self.search.butt_welds(check.girder)
        return steel * check.weight.total + self.search.stiffener_price * pairs + splices if steel else None

    def sample(self, size: int) -> np.ndarray:
        """Those within the search's depth among so many sections, always the same, and the shallowest."""
        numbers = np.arange(len(self)) if len(self) <= size else np.random.default_rng(0).integers(len(self), size=size)
        numbers = np.union1d(numbers, [self.number([int(np.argmin(sizes)) for sizes in self.choices.values()])])
        return numbers[self.fits(numbers, self.search.depth_limit)]

    def keep_only(self, shortlist: list[Band]) -> None:
        """Leave out of `bands` every section that is not in these."""
        self._shortlist = shortlist

    def bands(self, max_depth: float) -> Iterator[Band]:
        """All sections within an overall depth, in bands of rising plate cost."""
        if self._shortlist is None:
            yield from self._all_bands(max_depth)
        for band in self._shortlist or ():
            yield Band(band.numbers[self.fits(band.numbers, max_depth)], band.ceiling)

    def fits(self, numbers: np.ndarray, max_depth: float) -> np.ndarray:
        return self.member(numbers).section.overall_depth <= max_depth + SAME_PLACE

    def _all_bands(self, max_depth: float) -> Iterator[Band]:
        flanges = self.member(np.arange(self.flange_pairs)).section
        order = np.argsort(flanges.flange_area, kind="stable")
        areas, thicknesses = flanges.flange_area[order], (flanges.overall_depth - flanges.depth)[order]
        firsts = np.arange(self.webs) * self.flange_pairs
        webs = self.member(firsts).section
        room = max_depth + SAME_PLACE - webs.depth
        fitting = room >= thicknesses.min()
        firsts, room, web_areas = firsts[fitting], room[fitting], webs.web_area[fitting]
        if not len(firsts):
            return
        per_area = self.plate_cost(firsts, 1.0)
        taken, floor, top = np.zeros(len(firsts), int), 0.0, (per_area * (web_areas + areas[-1])).max() * 1.001
        while floor < top:
            low, ceiling = floor, top
            reach = np.full(len(firsts), len(areas))
            while (reach - taken).sum() > 2 * _BAND and ceiling - low > 1e-9 * top:
                middle = (low + ceiling) / 2
                trial = np.searchsorted(areas, middle / per_area - web_areas)
                if (trial - taken).sum() < _BAND:
                    low = middle
                else:
                    ceiling, reach = middle, trial
            counts = reach - taken
            web = np.repeat(np.arange(len(firsts)), counts)
            rank = np.arange(len(web)) - np.repeat(np.cumsum(counts) - reach, counts)
            yield Band((firsts[web] + order[rank])[thicknesses[rank] <= room[web]], ceiling)
            taken, floor = reach, ceiling
