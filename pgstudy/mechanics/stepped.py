"""Unbraced segments and web panels along a girder that has steps or piers."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pgstudy.arrays import Real, take
from pgstudy.mechanics.actions import Forces
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.pieces import Pieces
from pgstudy.mechanics.stretches import Panels, Segments, sides_within

NEAR_BRACE = 0.2
"""A step within this share of a segment from its brace with the smaller moment may be ignored."""
_KEPT_INERTIA = 0.5


@dataclass(frozen=True)
class SteppedSegments(Segments):
    """The segments cut at the steps: the first axis runs over those stretches, each with its segment's values.

    Where a step counts, every stretch resists lateral buckling under the segment's largest flange stress, with no
    credit for a gradient. So the least resistance decides.
    """

    pieces: Pieces = field(kw_only=True)

    @cached_property
    def limits(self) -> np.ndarray:
        return self.pieces.limits(self.actions.loading.braces)

    @cached_property
    def piece(self) -> Real:
        return self.pieces.within(self.limits)

    @cached_property
    def segment(self) -> np.ndarray:
        return self.actions.loading.bracing.segment_at((self.limits[:-1] + self.limits[1:]) / 2)

    def over_segment(self, combine: np.ufunc, values: np.ndarray) -> np.ndarray:
        """For each stretch, the values of all in its segment, combined."""
        return combine.reduceat(values, np.flatnonzero(np.diff(self.segment, prepend=-1)))[self.segment]

    @cached_property
    def local(self) -> tuple[Real, Real]:
        return np.maximum(self._peak[0], 0.0), self._peak[1]

    @cached_property
    def moment(self) -> Real:
        return self.over_segment(np.maximum, self.local[0])

    def moment_at(self, share: float) -> Real:
        return super().moment_at(share)[self.segment]

    @cached_property
    def core(self) -> tuple[np.ndarray, np.ndarray]:
        """The part of each stretch's segment in which a step always counts.

        A brace has the smaller moment only if it is smaller both in size and as it compresses this flange.
        """
        bracing = self.actions.loading.bracing
        start, end = bracing.points[:-1], bracing.points[1:]
        first, last = (
            np.array([self._moment(forces), forces.moment])
            for forces in (self.actions.at(start, 1), self.actions.at(end, -1))
        )
        reach, clearly = NEAR_BRACE * (end - start) * bracing.placed, 1e-9 * max(first[1].max(), last[1].max())
        at_start, at_end = ((one < other - clearly).all(axis=0) for one, other in ((first, last), (last, first)))
        return (start + at_start * reach)[self.segment], (end - at_end * reach)[self.segment]

    @cached_property
    def counts(self) -> np.ndarray:
        """Whether each stretch's section counts against lateral buckling."""
        (first, last), start, end = self.core, self.limits[:-1], self.limits[1:]
        before = end <= first + SAME_PLACE
        ignored = before | (start >= last - SAME_PLACE)
        main = self.pieces.section(np.where(before, self.pieces.at(first, 1), self.pieces.at(last, -1)))
        own = self.pieces.section(self.piece)
        for one, other in ((own.top, main.top), (own.bottom, main.bottom)):
            ratio = one.lateral_inertia / other.lateral_inertia
            ignored = ignored & (np.minimum(ratio, 1 / ratio) >= _KEPT_INERTIA * (1 - 1e-9))
        points, reach = self.actions.loading.braces, self.actions.loading.nearby
        slivers = np.minimum(end - points[self.segment], points[self.segment + 1] - start) <= reach
        return ~(ignored | slivers)

    @cached_property
    def segment_length(self) -> Real:
        return take(self.actions.loading.bracing.lengths(top=self.sign > 0), self.segment)

    @property
    def length(self) -> Real:
        return self.segment_length * self.counts

    @cached_property
    def has_gradient(self) -> Real:
        is_whole = self.over_segment(np.add, self.counts.astype(int)) <= 1
        return take(self.actions.loading.bracing.placed, self.segment) & is_whole

    @cached_property
    def modulus(self) -> Real:
        """To the compressed flange."""
        section = self.pieces.section(self.piece)
        return section.top_modulus if self.sign > 0 else section.bottom_modulus

    @cached_property
    def lateral(self) -> tuple[Real, Real]:
        moment, position = self.local
        stress = moment / self.modulus
        largest = self.over_segment(np.maximum, stress)
        place = self.over_segment(np.minimum, np.where(stress >= largest, position, np.inf))
        raised = (self.length > 0) & (stress < largest)
        return np.where(raised, largest * self.modulus, moment), np.where(raised, place, position)


@dataclass(frozen=True)
class SteppedPanels(Panels):
    """Panels with several critical sections each, along a new first axis.

    They are the usual one; on a continuous girder its like at the panel's other end, whose moment may be of the other
    sign; and both sides of each step, and of each load with no stiffener. A panel with fewer of those than others
    repeats its first section.
    """

    pieces: Pieces

    @cached_property
    def _sections(self) -> tuple[np.ndarray, np.ndarray]:
        """Each one's place and side."""
        ends = [self._high_end, *[self.opposite_position] * bool(self.actions.loading.piers)]
        found = [(x, np.ones_like(x)) for x in ends] + self._beside(self.pieces.steps) + self._beside_bare_loads
        places, sides = zip(*found, strict=True)
        return np.array(np.broadcast_arrays(*places)), np.array(np.broadcast_arrays(*sides))

    @cached_property
    def critical_position(self) -> Real:
        return self._sections[0]

    @cached_property
    def critical_forces(self) -> Forces:
        return self.actions.at(*self._sections)

    @property
    def interaction_sections(self) -> list[tuple[Real, Forces]]:
        return [(self.critical_position, self.critical_forces)]

    @property
    def piece(self) -> Real:
        return self.pieces.at(*self._sections)


def thin_sides(pieces: Pieces, panels: Panels) -> list[tuple[np.ndarray, np.ndarray]]:
    """Panels with a step, and a place just beside it, on each side where the web is in some way the more stressed."""
    found = []
    for x, side, present in sides_within(pieces.steps, panels.start, panels.end):
        own, other = (
            (section.web_above / section.inertia, section.web_below / section.inertia, 1 / section.thickness)
            for section in (pieces.section(pieces.at(x, way)) for way in (side, -side))
        )
        present = present & np.any(np.broadcast_arrays(*map(np.greater, own, other)), axis=0)
        found.append((np.flatnonzero(present), x[present] + 2 * side * SAME_PLACE))
    return found
