"""The forces on a stretch of girder, as the design rules need them: unbraced segments and web panels."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.actions import Actions, Forces, along, shear_knots
from pgstudy.mechanics.loads import SAME_PLACE

ANCHOR = 1 / 20
"""The shortest stretch of girder, as a share of the web's depth, that counts as an end panel of its own."""
ROOMY = 2.0
"""A panel of more than this α has room for a buckle of its own at each end."""
_MORE_SHEAR = 0.05
"""Within a panel, a difference in shear counts from this share of the larger reaction."""


@dataclass(frozen=True)
class Segments:
    """The unbraced segments of a girder, along a first axis that stands ahead of the girders' `ndim` axes.

    Moments are envelope values, positive where they compress the flange in question: the top one for
    `sign` = 1, the bottom one for −1.
    """

    actions: Actions
    ndim: int = 0
    sign: int = 1
    only_rejects: ClassVar[bool] = False
    """Whether all that passes here is checked again, so that rules may leave out a costly loss of strength."""

    @property
    def length(self) -> Real:
        """Zero where this flange is braced continuously."""
        lengths = self.actions.loading.bracing.lengths(top=self.sign > 0)
        return along(lengths, self.ndim) if np.ndim(lengths) else lengths

    @property
    def has_gradient(self) -> Real:
        """Whether the segments' places are known. If not, the moment is taken to be uniform along them."""
        placed = self.actions.loading.bracing.placed
        return along(placed, self.ndim) if np.ndim(placed) else placed

    @property
    def limits(self) -> np.ndarray:
        return self.actions.loading.braces

    @property
    def piece(self) -> Real:
        """The index of the girder's piece that each lies in."""
        return 0

    @cached_property
    def opposite(self) -> "Segments":
        """The same for the other flange."""
        return replace(self, sign=-self.sign)

    def _moment(self, forces: Forces) -> Real:
        return forces.moment_max if self.sign > 0 else -forces.moment_min

    @cached_property
    def _peak(self) -> tuple[Real, Real]:
        return self.actions.peak(self._moment, self.limits, self.ndim)

    @cached_property
    def moment(self) -> Real:
        """The greatest moment in each segment, or zero where this flange is never compressed."""
        return np.maximum(self._peak[0], 0.0)

    @property
    def position(self) -> Real:
        """Where that moment acts."""
        return self._peak[1]

    @property
    def local(self) -> tuple[Real, Real]:
        """The moment that the cross section must bear, and its place. Only a step makes it differ from `moment`."""
        return self.moment, self.position

    @property
    def lateral(self) -> tuple[Real, Real]:
        """The same for lateral buckling."""
        return self.moment, self.position

    @property
    def may_peak_inside(self) -> Real:
        """Whether a segment comes so near its span's peak that a table leaves open which side of a brace that is."""
        loading = self.actions.loading
        if not any(table.shape.estimated for table in loading.envelopes) or (loading.piers and self.sign < 0):
            return np.False_
        span = np.searchsorted(loading.piers, self.limits[:-1] + SAME_PLACE)
        return self.moment >= 0.98 * np.maximum.reduceat(self.moment, np.unique(span, return_index=True)[1])[span]

    def moment_at(self, share: float) -> Real:
        """The moment at a share of each segment's length: 0 and 1 are its ends."""
        return self.moment_between(self.actions.loading.braces, share)

    def moment_between(self, braces: np.ndarray, share: float) -> Real:
        x = braces[:-1] + share * np.diff(braces)
        return self.moment_on(along(x, self.ndim), side=1 if share < 1 else -1)

    def moment_on(self, x: Real, side: Real) -> Real:
        """The moment on one side of any section."""
        return self._moment(self.actions.at(x, side))


def critical_section(start: Real, end: Real, depth: Real, high_at_start: Real) -> Real:
    """Where a panel's bending and shear are combined: min(a, b)/2 from its high-moment end."""
    offset = np.minimum(end - start, depth) / 2
    return np.where(high_at_start, start + offset, end - offset)


def sides_within(places: np.ndarray, start: Real, end: Real) -> list[tuple[np.ndarray, int, np.ndarray]]:
    """For each side of the panels' first of these rising `places`, their second, and so on: the place, the side, and
    which panels have one. A place under a stiffener has one side in each panel.
    """
    if not len(places):
        return []
    first, last = np.searchsorted(places, start - SAME_PLACE), np.searchsorted(places, end + SAME_PLACE)
    found = []
    for index in (first + count for count in range(np.max(last - first, initial=0))):
        x = places[np.minimum(index, len(places) - 1)]
        found += [(x, -1, (index < last) & (x > start + SAME_PLACE)), (x, 1, (index < last) & (x < end - SAME_PLACE))]
    return found


@dataclass(frozen=True)
class Panels:
    """Web panels from `start` to `end`, of clear `depth`. The three broadcast against the girders."""

    actions: Actions
    start: Real
    end: Real
    depth: Real

    @cached_property
    def length(self) -> Real:
        return self.end - self.start

    @cached_property
    def aspect(self) -> Real:
        """α = a/b."""
        return self.length / self.depth

    @cached_property
    def middle(self) -> Real:
        return (self.start + self.end) / 2

    @cached_property
    def is_end(self) -> Real:
        """Whether the panel is at a support, or so near one that nothing anchors a tension field."""
        return np.minimum(self.start, self.actions.loading.span - self.end) < ANCHOR * self.depth - SAME_PLACE

    @cached_property
    def edges(self) -> tuple[Forces, Forces]:
        """The forces just inside the panel's two stiffeners."""
        return self.actions.at(self.start, 1), self.actions.at(self.end, -1)

    def _among(self, places: np.ndarray) -> np.ndarray:
        """Those within the reach of the panels as a whole."""
        return (
            places[(places > np.min(self.start)) & (places < np.max(self.end))] if np.size(self.start) else places[:0]
        )

    @cached_property
    def _largest_shear(self) -> tuple[Real, Real]:
        first, last = (forces.shear for forces in self.edges)
        shear = np.maximum(first, last)
        place: Real = np.where(first >= last, self.start, self.end)
        knots = self._among(shear_knots(self.actions.loading))
        if len(knots):
            x = along(knots, np.ndim(self.actions.self_weight))
            peaks = np.maximum(self.actions.at(x, -1).shear, self.actions.at(x, 1).shear)
            for knot, peak in zip(knots, peaks, strict=True):
                larger = (self.start + SAME_PLACE < knot) & (knot < self.end - SAME_PLACE) & (peak > shear)
                shear, place = np.where(larger, peak, shear), np.where(larger, knot, place)
        return shear, place

    @property
    def shear(self) -> Real:
        """The largest shear in the panel, as a magnitude."""
        return self._largest_shear[0]

    @property
    def shear_position(self) -> Real:
        return self._largest_shear[1]

    @cached_property
    def _high_end(self) -> Real:
        first, last = (forces.moment for forces in self.edges)
        return critical_section(self.start, self.end, self.depth, first > last)

    @cached_property
    def critical_position(self) -> Real:
        """The section for interaction and for web fatigue."""
        return self._high_end

    @property
    def opposite_position(self) -> Real:
        """As far from the panel's low-moment end."""
        return self.start + self.end - self._high_end

    @property
    def piece(self) -> Real:
        """The index of the girder's piece at the critical section."""
        return 0

    @cached_property
    def critical_forces(self) -> Forces:
        return self.actions.at(self.critical_position)

    def _beside(self, places: np.ndarray) -> list[tuple[Real, Real]]:
        """Each side of the `places` in the panels, as (place, side); in a panel with no more, its usual section."""
        return [
            (np.where(present, x, self._high_end), np.where(present, side, 1))
            for x, side, present in sides_within(places, self.start, self.end)
        ]

    @property
    def _beside_bare_loads(self) -> list[tuple[Real, Real]]:
        return self._beside(np.unique([load.position for load in self.actions.loading.bare_points]))

    @cached_property
    def interaction_sections(self) -> list[tuple[Real, Forces]]:
        """The critical section, and both sides of each load with no stiffener, where M and V are high together."""
        beside = [(x, self.actions.at(x, side)) for x, side in self._beside_bare_loads]
        return [(self.critical_position, self.critical_forces), *beside]

    def _is_unlike(self, x: Real, panel: np.ndarray | slice) -> Real:
        """Whether these places of a continuous girder are in another piece than their panels' critical sections, or
        bend the other way. A smaller moment may then do more harm.
        """
        if not self.actions.loading.piers:
            return np.False_
        cuts = self.actions.analysis.beam.cuts
        here, there = (one.moment_max >= -one.moment_min for one in (self.actions.at(x), self.critical_forces))
        return (here != there[panel]) | (np.searchsorted(cuts, x) != np.searchsorted(cuts, self._high_end[panel]))

    def inner_peaks(self) -> tuple[np.ndarray, np.ndarray]:
        """Of one girder's panels, those whose moment peaks over 1% above that at the critical section, and where.

        The place is kept b/2 inside the panel, as the critical section is. A panel is listed once for each peak. On a
        continuous girder, a lower peak counts too if it is unlike the critical section.
        """
        limits = self.actions.loading.stations(16)
        moments, places = self.actions.peak(lambda forces: forces.moment, limits, 0)
        padded = np.pad(moments, 1)
        peaks = self._among(places[(moments > padded[:-2]) & (moments >= padded[2:])])
        peak, panel = np.nonzero(
            (self.length > self.depth) & (self.start < along(peaks, 1)) & (along(peaks, 1) < self.end)
        )
        x = np.clip(peaks[peak], self.start[panel] + self.depth / 2, self.end[panel] - self.depth / 2)
        higher = self.actions.at(x).moment > 1.01 * self.critical_forces.moment[panel]
        higher |= self._is_unlike(x, panel)
        return panel[higher], x[higher]

    @cached_property
    def _notable_shear(self) -> float:
        return _MORE_SHEAR * float(
            max(self.actions.at(0.0).shear, self.actions.at(self.actions.loading.span, -1).shear)
        )

    def high_shears(self) -> tuple[np.ndarray, np.ndarray]:
        """Of one girder's panels, those with more shear away from the critical section, and that place.

        It is b/2 from a roomy panel's low-moment end, and the middle of any other. On a continuous girder, a roomy
        panel is listed too where that end is unlike the critical section.
        """
        roomy, critical = self.length > ROOMY * self.depth + SAME_PLACE, self.critical_forces.shear
        x = np.where(roomy, self.opposite_position, self.middle)
        higher = self.actions.at(x).shear > critical + np.where(roomy, 0.01 * critical, self._notable_shear)
        higher |= roomy & self._is_unlike(x, slice(None))
        return np.flatnonzero(higher), x[higher]

    def shear_steps(self) -> tuple[np.ndarray, np.ndarray]:
        """Of one girder's panels, those in which the shear steps with no stiffener, and a place on its high side."""
        loading = self.actions.loading
        if not (loading.envelopes or loading.bare_points):
            return np.zeros(0, int), np.zeros(0)
        knots, reach = shear_knots(loading), ANCHOR * self.depth
        left, right = (self.actions.at(np.clip(knots + by, 0, loading.span)).shear for by in (-reach, reach))
        steps = (knots + 2 * SAME_PLACE * np.sign(right - left))[np.abs(right - left) > self._notable_shear]
        step, panel = np.nonzero((self.start + reach < along(steps, 1)) & (along(steps, 1) < self.end - reach))
        return panel, steps[step]
