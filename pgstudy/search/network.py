"""The places where a stiffener may stand, and the panels between them."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from pgstudy.design.member import Member
from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.mechanics.loads import SAME_PLACE


@dataclass(frozen=True)
class Network:
    """The panels that a layout may use; each runs from node `first` to node `second`.

    Under symmetric load the nodes cover the left half, and each stands for itself and its mirror image. The
    last node then stands for the whole right half: a panel that reaches it is the central one. Every layout has the
    nodes that `is_bearing` marks: the bearing stiffeners, and any connection plates of cross-frames.
    """

    x: np.ndarray
    is_bearing: np.ndarray
    copies: np.ndarray
    first: np.ndarray
    second: np.ndarray
    span: float
    symmetric: bool
    over_piers: bool = False

    @classmethod
    def of(cls, problem: Problem, mirrored: bool = True) -> "Network":
        """`mirrored` is whether the girder's plates are symmetric."""
        loading, stock = problem.loading, problem.stock
        span, symmetric = loading.span, problem.symmetric and mirrored
        fixed = np.union1d(loading.bearings, problem.cross_frames)
        grid = stock.stiffener_grid * np.arange(1, int(span / stock.stiffener_grid) + 1)
        gap = np.abs(grid[:, None] - fixed).min(axis=1)
        x = np.sort(np.concatenate([grid[gap >= max(stock.min_spacing, 2 * SAME_PLACE) - SAME_PLACE], fixed]))
        if symmetric:
            x = np.append(x[x <= span / 2 + SAME_PLACE], span)
        is_bearing = np.isin(x, fixed)
        copies = np.where(symmetric & (x < span / 2 - SAME_PLACE), 2, 1)
        copies[[0, -1]] = 0  # every layout has the supports' stiffeners
        bays = pairwise(np.flatnonzero(is_bearing).tolist())
        first, second = np.hstack([start + np.array(np.triu_indices(end - start + 1, 1)) for start, end in bays])
        network = cls(x, is_bearing, copies, first, second, span, symmetric, bool(loading.piers))
        length = network.length
        roomy = (length >= stock.min_spacing - SAME_PLACE) | (is_bearing[first] & is_bearing[second])
        return network.only(roomy & (length > 3 * SAME_PLACE))

    def thinned(self, grid: float, resolution: int) -> "Network":
        """With fewer long panels: one of n times `resolution` steps of the `grid` ends only on about every nth."""
        stride = 2 ** np.log2(np.maximum(self.length / grid / resolution, 1.0)).astype(int)
        steps = np.where(self.is_bearing, 0, np.round(self.x / grid).astype(int))
        return self.only((steps[self.first] % stride == 0) & (steps[self.second] % stride == 0))

    def only(self, panels: np.ndarray) -> "Network":
        return replace(self, first=self.first[panels], second=self.second[panels])

    @cached_property
    def ends(self) -> np.ndarray:
        return np.stack([self.first, self.second])

    @cached_property
    def start(self) -> np.ndarray:
        return self.x[self.first]

    @cached_property
    def end(self) -> np.ndarray:
        central = self.symmetric & (self.second == len(self.x) - 1)
        return np.where(central, self.span - self.start, self.x[self.second])

    @cached_property
    def length(self) -> np.ndarray:
        """Rounded, so that equal panels have equal lengths."""
        return (self.end - self.start).round(9)

    @cached_property
    def over_midspan(self) -> list[np.ndarray]:
        """The panels of which every layout has one, in batches. The shortest pass most easily, and so come first."""
        over = np.flatnonzero((self.start <= self.span / 2) & (self.end >= self.span / 2 - SAME_PLACE))
        over = over[np.argsort((self.end - self.start)[over], kind="stable")]
        return np.split(over, [2, *range(16, len(over), 64)])

    @cached_property
    def pairs(self) -> np.ndarray:
        """The pairs of stiffeners that each node stands for, those at the supports included."""
        return np.concatenate([[1 + self.symmetric], self.copies[1:-1], [1 - self.symmetric]])

    @cached_property
    def finishes(self) -> list[int]:
        """The nodes at which a path is complete: the last, and a stiffener at midspan."""
        last = len(self.x) - 1
        return [last, *([last - 1] if self.symmetric and self.copies[last - 1] == 1 else [])]

    def count(self, panels: int, finish: int) -> int:
        """The intermediate stiffeners of the whole girder, for a path of so many panels."""
        places = (2 if self.symmetric else 1) * (panels - 1) + int(self.copies[finish])
        return places - int(self.copies[self.is_bearing].sum())

    def girder(self, member: Member, path: tuple[int, ...]) -> Girder:
        """The girder with stiffeners at a path's nodes, still to be sized."""
        nodes = [node for node in path if not self.is_bearing[node]]
        places = [self.x[node] for node in nodes] + [self.span - self.x[n] for n in nodes if self.copies[n] == 2]
        return Girder(member.section, tuple(Stiffener(float(place)) for place in sorted(places)), (), member.steps)
