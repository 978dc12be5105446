"""A girder's sections along its length."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pgstudy.arrays import Real
from pgstudy.errors import InputError
from pgstudy.mechanics.beam import Beam
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.section import Plate, Section, Steels


@dataclass(frozen=True)
class Step:
    """From this `position` on, the girder has another section. The web's depth stays the same."""

    position: float
    section: Section


def plates(section: Section) -> list[tuple[Plate, float | None]]:
    """The top flange, the web and the bottom flange, each with any steel of its own."""
    sizes = section.top, Plate(section.depth, section.thickness), section.bottom
    return list(zip(sizes, section.steels or (None,) * 3, strict=True))


def changes(one: Section, other: Section) -> list[bool]:
    """Which of those differ between two sections."""
    return [mine != theirs for mine, theirs in zip(plates(one), plates(other), strict=True)]


@dataclass(frozen=True)
class Pieces:
    """A piece between each two `cuts`, which run from end to end of the girder.

    Each size of `sections` is one number, or has a first axis of pieces. Where there is only one piece it has no such
    axis, and may have one of girders. Many girders that share their cuts have both axes.
    """

    cuts: np.ndarray
    sections: Section

    @classmethod
    def of(cls, length: float, first: Section, steps: Sequence[Step] = ()) -> "Pieces":
        cuts = np.array([0.0, *(step.position for step in steps), length])
        if not steps:
            return cls(cuts, first)
        sections = [first, *(step.section for step in steps)]
        if len({section.steels is None for section in sections}) > 1:
            raise InputError("give `steels` to every section of a girder, or to none")

        def stacked(*sizes: float) -> Real:
            return sizes[0] if len(set(sizes)) == 1 else np.array(sizes, float)

        rows = [(s.thickness, s.top.width, s.top.thickness, s.bottom.width, s.bottom.thickness) for s in sections]
        thickness, *flanges = map(stacked, *rows)
        steels = first.steels and Steels(*map(stacked, *(section.steels or () for section in sections)))
        return cls(cuts, Section(first.depth, thickness, Plate(*flanges[:2]), Plate(*flanges[2:]), steels))

    def __len__(self) -> int:
        return len(self.cuts) - 1

    @cached_property
    def steps(self) -> np.ndarray:
        return self.cuts[1:-1]

    def at(self, x: Real, side: Real = 1) -> Real:
        """The index of the piece on one side of each place."""
        return np.searchsorted(self.steps, x + side * SAME_PLACE) if len(self) > 1 else 0

    def section(self, piece: Real) -> Section:
        """`piece` has the shape of the places, without any axis of girders."""
        return self.sections.take(piece) if len(self) > 1 else self.sections

    def limits(self, places: np.ndarray) -> np.ndarray:
        """Rising `places` from end to end, and among them each step that is at none of them."""
        after = np.searchsorted(places, self.steps)
        apart = np.minimum(places[after] - self.steps, self.steps - places[after - 1]) > SAME_PLACE
        return np.insert(places, after[apart], self.steps[apart])

    def within(self, limits: np.ndarray) -> Real:
        """The piece between each two `limits`."""
        return self.at((limits[:-1] + limits[1:]) / 2, 0)

    def beam(self, supports: tuple[float, ...], inertia: Real = None) -> Beam:
        """Of one girder, or of prismatic ones, relative to the first piece. `inertia` replaces the steel's own."""
        if len(self) == 1:
            return Beam.prismatic(supports)
        sections = self.sections
        inertia = sections.inertia if inertia is None else inertia
        values = (np.broadcast_to(value, len(self)) for value in (inertia, sections.web_area, sections.area))
        return Beam(supports, tuple(self.steps.tolist()), *(tuple((value / value[0]).tolist()) for value in values))
