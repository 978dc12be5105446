"""Where flanges may step, and the short cells of girder between those places."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from pgstudy.design.problem import Problem, Search
from pgstudy.errors import InputError
from pgstudy.mechanics.bracing import is_near
from pgstudy.mechanics.bracing import mirrors as mirrors
from pgstudy.mechanics.loads import SAME_PLACE

_MOST_GROUPS = 6


def is_mirrored(problem: Problem, search: Search) -> bool:
    """Whether symmetric girders are searched. A single span that may have an odd count of steps asks for others."""
    loading = problem.loading
    places = (loading.braces, np.sort(search.field_splices))
    alike = all(mirrors(x, loading.span) for x in places)
    return loading.symmetric and alike and bool(loading.piers or _most_steps(problem, search) % 2 == 0)


def _most_steps(problem: Problem, search: Search) -> int:
    """On a single span: those asked for, or one where the stock leaves room for that and not for a symmetric pair."""
    stock, span = problem.stock, problem.loading.span
    first = stock.step_grid * np.ceil((stock.min_piece - SAME_PLACE) / stock.step_grid)
    only_one = first <= span - stock.min_piece + SAME_PLACE < 2 * first and not search.field_splices
    return min(search.flange_steps, 1) if only_one else search.flange_steps


@dataclass(frozen=True)
class StepGrid:
    """Nodes at `x`, with a cell between each two. Supports, braces and field splices are nodes too.

    A `mirrored` grid ends at the girder's middle. `allowed` is the number of steps in each span that it reaches.
    """

    x: np.ndarray
    may_step: np.ndarray
    is_splice: np.ndarray
    is_pier: np.ndarray
    allowed: tuple[int, ...]
    length: float
    min_piece: float
    mirrored: bool

    @classmethod
    def of(cls, problem: Problem, search: Search, most_in_span: float = np.inf, may_mirror: bool = True) -> "StepGrid":
        """With `most_in_span`, only about so many places are kept in each span, and those beside a brace."""
        loading, stock = problem.loading, problem.stock
        splices, piers = np.sort(search.field_splices), np.array(loading.piers)
        if search.flange_steps < 0 or not (stock.step_grid > 0 and stock.min_piece > 0):
            raise InputError("flange_steps must be 0 or more, and step_grid and min_piece above zero")
        if np.diff([0.0, *splices, loading.span]).min() <= 2 * SAME_PLACE:
            raise InputError(f"field_splices must stand apart, between 0 and {loading.span:g} in")
        mirrored = may_mirror and is_mirrored(problem, search)
        end = loading.span / (1 + mirrored)
        count = np.arange(1, int(end / stock.step_grid + 1e-9) + 1)
        steps = stock.step_grid * count
        stride = max(int(np.ceil(max(loading.spans) / stock.step_grid / most_in_span)), 1)
        steps = steps[(count % stride == 0) | is_near(steps, loading.braces, stock.step_grid / 2 + SAME_PLACE)]
        steps = steps[: len(steps) * bool(search.flange_steps)]
        x = np.array([0.0, end])
        for places in (splices, piers, steps, loading.braces, loading.stations(8)):
            places = places[places < end]
            x = np.union1d(x, places[~is_near(places, x, SAME_PLACE)])

        def among(places: np.ndarray) -> np.ndarray:
            return is_near(x, np.append(places, np.inf), SAME_PLACE)

        allowed = [search.flange_steps] * (1 + int(among(piers)[:-1].sum()))
        if mirrored and len(loading.spans) % 2:
            allowed[-1] //= 2
        may_step = among(steps) & ~among(splices) & (x < end)
        return cls(x, may_step, among(splices), among(piers), tuple(allowed), loading.span, stock.min_piece, mirrored)

    def __len__(self) -> int:
        """The number of cells."""
        return len(self.x) - 1

    @cached_property
    def middles(self) -> np.ndarray:
        return (self.x[:-1] + self.x[1:]) / 2

    @property
    def copies(self) -> int:
        return 1 + self.mirrored

    @cached_property
    def cuts(self) -> np.ndarray:
        """The nodes, and the girder's far end."""
        return np.append(self.x, [self.length] * self.mirrored)

    @cached_property
    def zones(self) -> list[tuple[int, int]]:
        """The first and last node of each stretch between piers and field splices."""
        nodes = np.union1d(np.flatnonzero(self.is_pier | self.is_splice), [0, len(self)]).tolist()
        return list(pairwise(nodes))

    @cached_property
    def span(self) -> np.ndarray:
        """Of each cell."""
        return np.cumsum(self.is_pier[:-1])

    @cached_property
    def field_piece(self) -> np.ndarray:
        """Of each cell: how many field splices lie to its left."""
        return np.cumsum(self.is_splice[:-1])

    @cached_property
    def piece_start(self) -> np.ndarray:
        """For each node, the one at which the field piece on its left starts."""
        return np.append(0, np.maximum.accumulate(self.is_splice * np.arange(len(self.x)))[:-1])

    @cached_property
    def latest_start(self) -> np.ndarray:
        """For each node, the last at which a plate that ends there may start, or −1.

        A plate over the middle is twice as long as it seems, and one may always fill a field piece.
        """
        reach = self.x - self.min_piece
        if self.mirrored and not self.is_splice[-1]:
            reach[-1] += self.min_piece / 2
        latest = np.minimum(np.searchsorted(self.x, reach + SAME_PLACE) - 1, np.arange(len(self.x)) - 1)
        ends = np.append(self.is_splice[:-1], True)
        return np.where(ends, np.maximum(latest, self.piece_start), latest)

    @cached_property
    def groups(self) -> np.ndarray:
        """Of each field piece. Those of a group share their web and widths; only many pieces are grouped at all."""
        count = self.field_piece[-1] + 1
        if count <= _MOST_GROUPS:
            return np.arange(count)
        over_pier = np.isin(np.arange(count), self.field_piece[np.flatnonzero(self.is_pier[:-1])])
        from_end = np.minimum(np.arange(count), count - 1 - np.arange(count) + count * self.mirrored)
        return np.unique(2 * np.minimum(from_end // 2, 1) + over_pier, return_inverse=True)[1]
