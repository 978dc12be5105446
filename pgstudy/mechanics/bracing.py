"""Where a girder is held sideways, and so how long a length of each flange is free to buckle."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pgstudy.arrays import Real

DIVIDES = 0.01
"""A length that divides the span to within this share of itself gives equal segments."""

NEARBY = 1e-3
"""Places this close, as a share of the span, differ only by the digits that were typed or exported."""


def is_near(x: np.ndarray, places: np.ndarray, reach: float | None = None) -> np.ndarray:
    """Whether each `x` is within `reach` of one of these places; by default `NEARBY`, with the last as the span."""
    return np.abs(x[:, None] - places).min(axis=1) <= (reach or NEARBY * places[-1])


def mirrors(places: np.ndarray, length: float) -> bool:
    """Whether these rising places are symmetric about the girder's middle."""
    return np.allclose(places, length - places[::-1], rtol=0, atol=1e-5)


def equal_segments(span: float, length: float) -> int | None:
    """How many segments an unbraced `length` makes of a span, or None if it leaves a remainder."""
    count = max(round(span / length), 1)
    return count if length >= span or abs(span / count - length) <= (DIVIDES + 1e-12) * length else None


@dataclass(frozen=True)
class Bracing:
    """Both flanges are held at each of `points`, the supports among them.

    With `continuous`, a deck holds the top flange all along, but never the bottom one. A `stated` length is that
    of a segment whose place is not known, so it is taken to stand wherever it does the most harm. It holds between
    the points that `unplaced` marks, which are the ends of a span.
    """

    points: np.ndarray
    continuous: bool = False
    stated: float | None = None
    unplaced: Real = True
    nearby: float | None = None

    @classmethod
    def of(
        cls, span: float, unbraced_length: float | None, positions: tuple[float, ...], piers: tuple[float, ...] = ()
    ) -> "Bracing":
        supports = np.array([0.0, *piers, span])
        nearby = NEARBY * np.diff(supports).min()
        if not unbraced_length:
            given = np.array(positions, float)
            points = np.union1d(supports, given[~is_near(given, supports, nearby)])
            return cls(points, continuous=unbraced_length == 0, nearby=nearby)
        counts = [equal_segments(length, unbraced_length) for length in np.diff(supports)]
        spans = zip(pairwise(supports), counts, strict=True)
        points = np.unique(np.concatenate([np.linspace(*ends, (count or 1) + 1) for ends, count in spans]))
        unplaced = np.repeat([not count for count in counts], [count or 1 for count in counts])
        stated = unbraced_length if unplaced.any() else None
        return cls(points, stated=stated, unplaced=unplaced.all() or unplaced, nearby=nearby)

    @property
    def is_even(self) -> bool:
        """Whether all segments are of one length."""
        return bool(np.ptp(np.diff(self.points)) <= 1e-12 * self.points[-1])

    @property
    def placed(self) -> Real:
        """Whether each segment's place is known; one answer where it is the same for all."""
        return np.logical_not(self.unplaced) if self.stated else True

    def lengths(self, top: bool) -> Real:
        """A flange's unbraced length between each two points; one number where they are all the same."""
        if top and self.continuous:
            return 0.0
        if self.stated:
            return np.where(self.unplaced, self.stated, np.diff(self.points)) if np.ndim(self.unplaced) else self.stated
        return float(self.points[1]) if self.is_even else np.diff(self.points)

    def segment_at(self, x: np.ndarray) -> np.ndarray:
        return np.searchsorted(self.points[1:-1], x)

    def length_between(self, x: np.ndarray) -> np.ndarray:
        """The longer unbraced length of either flange at places between braces."""
        return np.broadcast_to(self.lengths(top=False), len(self.points) - 1)[self.segment_at(x)]

    def length_at(self, x: np.ndarray) -> np.ndarray:
        """The same at any place; zero at a brace."""
        return np.where(is_near(x, self.points, self.nearby), 0.0, self.length_between(x))
