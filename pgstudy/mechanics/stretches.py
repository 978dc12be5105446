"""The forces on a stretch of girder, as the design rules need them: unbraced segments and web panels."""

from dataclasses import dataclass
from functools import cached_property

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
    """The unbraced segments of a span, along a first axis that stands ahead of the girders' `ndim` axes.

    Moments are envelope values, positive where they compress the flange in question: the top one for
    `sign` = 1, the bottom one for −1.
    """

    actions: Actions
    ndim: int = 0
    sign: int = 1

    @property
    def length(self) -> Real:
        """Zero where this flange is braced continuously."""
        lengths = self.actions.loading.bracing.lengths(top=self.sign > 0)
        return along(lengths, self.ndim) if np.ndim(lengths) else lengths

    @property
    def has_gradient(self) -> bool:
        """Whether the segments' places are known. If not, the moment is taken to be uniform along them."""
        return not self.actions.loading.bracing.stated

    def _moment(self, forces: Forces) -> Real:
        return forces.moment_max if self.sign > 0 else -forces.moment_min

    @cached_property
    def _peak(self) -> tuple[Real, Real]:
        return self.actions.peak(self._moment, self.actions.loading.braces, self.ndim)

    @cached_property
    def moment(self) -> Real:
        """The greatest moment in each segment, or zero where this flange is never compressed."""
        return np.maximum(self._peak[0], 0.0)

    @property
    def position(self) -> Real:
        """Where that moment acts."""
        return self._peak[1]

    @property
    def may_peak_inside(self) -> Real:
        """Whether a segment comes so near the span's peak that a table leaves open which side of a brace that is."""
        if not any(table.shape.estimated for table in self.actions.loading.envelopes):
            return np.False_
        return self.moment >= 0.98 * self.moment.max(axis=0)

    def moment_at(self, share: float) -> Real:
        """The moment at a share of each segment's length: 0 and 1 are its ends."""
        braces = self.actions.loading.braces
        x = braces[:-1] + share * np.diff(braces)
        return self.moment_on(along(x, self.ndim), side=1 if share < 1 else -1)

    def moment_on(self, x: Real, side: Real) -> Real:
        """The moment on one side of any section."""
        return self._moment(self.actions.at(x, side))


def critical_section(start: Real, end: Real, depth: Real, high_at_start: Real) -> Real:
    """Where a panel's bending and shear are combined: min(a, b)/2 from its high-moment end."""
    offset = np.minimum(end - start, depth) / 2
    return np.where(high_at_start, start + offset, end - offset)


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

    @cached_property
    def _largest_shear(self) -> tuple[Real, Real]:
        first, last = (forces.shear for forces in self.edges)
        shear = np.maximum(first, last)
        place: Real = np.where(first >= last, self.start, self.end)
        knots = shear_knots(self.actions.loading)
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
    def critical_position(self) -> Real:
        """The section for interaction and for web fatigue."""
        first, last = (forces.moment for forces in self.edges)
        return critical_section(self.start, self.end, self.depth, first > last)

    @cached_property
    def critical_forces(self) -> Forces:
        return self.actions.at(self.critical_position)

    def inner_peaks(self) -> tuple[np.ndarray, np.ndarray]:
        """Of one girder's panels, those whose moment peaks over 1% above that at the critical section, and where.

        The place is kept b/2 inside the panel, as the critical section is. A panel is listed once for each peak.
        """
        limits = np.linspace(0, self.actions.loading.span, 17)
        moments, places = self.actions.peak(lambda forces: forces.moment, limits, 0)
        padded = np.pad(moments, 1)
        peaks = places[(moments > padded[:-2]) & (moments >= padded[2:])]
        peak, panel = np.nonzero(
            (self.length > self.depth) & (self.start < along(peaks, 1)) & (along(peaks, 1) < self.end)
        )
        x = np.clip(peaks[peak], self.start[panel] + self.depth / 2, self.end[panel] - self.depth / 2)
        higher = self.actions.at(x).moment > 1.01 * self.critical_forces.moment[panel]
        return panel[higher], x[higher]

    @cached_property
    def _notable_shear(self) -> float:
        return _MORE_SHEAR * float(
            max(self.actions.at(0.0).shear, self.actions.at(self.actions.loading.span, -1).shear)
        )

    def high_shears(self) -> tuple[np.ndarray, np.ndarray]:
        """Of one girder's panels, those with more shear away from the critical section, and that place.

        It is b/2 from a roomy panel's low-moment end, and the middle of any other.
        """
        roomy, critical = self.length > ROOMY * self.depth + SAME_PLACE, self.critical_forces.shear
        x = np.where(roomy, self.start + self.end - self.critical_position, self.middle)
        higher = self.actions.at(x).shear > critical + np.where(roomy, 0.01 * critical, self._notable_shear)
        return np.flatnonzero(higher), x[higher]

    def shear_steps(self) -> tuple[np.ndarray, np.ndarray]:
        """Of one girder's panels, those in which a table's shear steps, and the place just on the step's high side."""
        loading = self.actions.loading
        if not loading.envelopes:
            return np.zeros(0, int), np.zeros(0)
        knots, reach = shear_knots(loading), ANCHOR * self.depth
        left, right = (self.actions.at(np.clip(knots + by, 0, loading.span)).shear for by in (-reach, reach))
        steps = (knots + 2 * SAME_PLACE * np.sign(right - left))[np.abs(right - left) > self._notable_shear]
        step, panel = np.nonzero((self.start + reach < along(steps, 1)) & (along(steps, 1) < self.end - reach))
        return panel, steps[step]
