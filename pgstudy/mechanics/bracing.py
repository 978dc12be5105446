"""Where a span is held sideways, and so how long a length of each flange is free to buckle."""

from dataclasses import dataclass

import numpy as np

from pgstudy.arrays import Real

DIVIDES = 0.01
"""A length that divides the span to within this share of itself gives equal segments."""

NEARBY = 1e-3
"""Places this close, as a share of the span, differ only by the digits that were typed or exported."""


def is_near(x: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Whether each `x` is `NEARBY` one of these places, the last of which is the right support."""
    return np.abs(x[:, None] - places).min(axis=1) <= NEARBY * places[-1]


def equal_segments(span: float, length: float) -> int | None:
    """How many segments an unbraced `length` makes of a span, or None if it leaves a remainder."""
    count = max(round(span / length), 1)
    return count if length >= span or abs(span / count - length) <= (DIVIDES + 1e-12) * length else None


@dataclass(frozen=True)
class Bracing:
    """Both flanges are held at each of `points`, the supports among them.

    With `continuous`, a deck holds the top flange all along, but never the bottom one. A `stated` length is that
    of a segment whose place is not known, so it is taken to stand wherever it does the most harm.
    """

    points: np.ndarray
    continuous: bool = False
    stated: float | None = None

    @classmethod
    def of(cls, span: float, unbraced_length: float | None, positions: tuple[float, ...]) -> "Bracing":
        if unbraced_length:
            count = equal_segments(span, unbraced_length)
            return cls(np.linspace(0.0, span, (count or 1) + 1), stated=None if count else unbraced_length)
        inner = np.unique([x for x in positions if NEARBY * span < x < (1 - NEARBY) * span])
        return cls(np.array([0.0, *inner, span]), continuous=unbraced_length == 0)

    @property
    def is_even(self) -> bool:
        """Whether all segments are of one length."""
        return bool(np.ptp(np.diff(self.points)) <= 1e-12 * self.points[-1])

    def lengths(self, top: bool) -> Real:
        """A flange's unbraced length between each two points; one number where they are all the same."""
        if top and self.continuous:
            return 0.0
        if self.stated:
            return self.stated
        return float(self.points[1]) if self.is_even else np.diff(self.points)

    def length_at(self, x: np.ndarray) -> np.ndarray:
        """The longer unbraced length of either flange at each place; zero at a brace."""
        lengths = np.broadcast_to(self.lengths(top=False), len(self.points) - 1)
        return np.where(is_near(x, self.points), 0.0, lengths[np.searchsorted(self.points[1:-1], x)])
