"""One lane of a code's traffic on a beam: vehicles whose axles count only where they do harm, and a lane load.

Unlike `moving`, it gives each extreme on its own. That lets a spacing take any length, up to two trucks far apart.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import ceil, gcd, inf

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.beam import Beam, Place
from pgstudy.mechanics.loads import SAME_PLACE, Lane, Train
from pgstudy.mechanics.moving import CELLS, Traffic, along_stations
from pgstudy.mechanics.standing import Standing
from pgstudy.mechanics.statics import point_effect

_STEPS = 100
"""An axle moves in steps of at most the shortest span over this, so a rounded peak is missed by under 0.02%."""


@dataclass(frozen=True)
class DesignLane:
    """The worst of `trains` with their `impact`, and a `lane` load per length. Spacings are whole inches.

    For hogging beside a pier, and for its reaction, the share `pier_share` of `at_piers` and the lane is tried too.
    """

    trains: tuple[Train, ...]
    impact: float
    lane: float = 0.0
    at_piers: tuple[Train, ...] = ()
    pier_share: float = 1.0


def _behind(values: np.ndarray, least: int, most: float) -> np.ndarray:
    """At each place, the greatest of the `values` from `least` to `most` steps back; zero before the first."""
    if most == inf:
        values = np.maximum.accumulate(values, axis=-1)
    reach = 0
    while reach < most - least < inf:
        stride = int(min(reach + 1, most - least - reach))
        values, reach = np.maximum(values, _behind(values, stride, stride)), reach + stride
    moved = np.zeros_like(values)
    moved[..., least:] = values[..., : max(values.shape[-1] - least, 0)]
    return moved


def _greatest(lines: np.ndarray, trains: tuple[Train, ...], step: float) -> np.ndarray:
    """Of any train in either direction, for influence lines at equal steps along a last axis."""
    lines, best = np.maximum(lines, 0.0), np.zeros(lines.shape[:-1])
    for train in trains:
        gaps = [np.round(np.divide(ends, step)) for ends in zip(train.spacings, train.longest or train.spacings)]  # noqa: B905
        for way in (1, -1):
            first, *others = train.weights[::way]
            effect = first * lines
            for weight, (least, most) in zip(others, gaps[::way], strict=True):
                best = np.maximum(best, effect.max(axis=-1))  # the axles still to come may be off the beam
                effect = _behind(effect, int(least), most) + weight * lines
            best = np.maximum(best, effect.max(axis=-1))
    return best


class LaneEffects:
    """The extremes at stations along each span, with straight lines between them."""

    def __init__(self, beam: Beam, lane: DesignLane) -> None:
        self._beam, self._lane = beam, lane
        self._lane_load = Traffic(beam, [Lane(lane.lane)], {})
        gaps = (gap for train in (*lane.trains, *lane.at_piers) for gap in (*train.spacings, *train.longest))
        common = gcd(*(round(gap) for gap in gaps if gap < inf))
        self._step = common / ceil(common * _STEPS / beam.lengths.min())
        self._uniform = Standing(beam, 1.0)

    def _positions(self, x: Real) -> tuple[np.ndarray, np.ndarray]:
        """Steps along the whole beam that pass through each `x`, and which are on it."""
        length = self._beam.supports[-1]
        positions = np.mod(x, self._step) + self._step * np.arange(-1, length / self._step + 1)
        return positions, (positions >= -SAME_PLACE) & (positions <= length + SAME_PLACE)

    def _of_span(self, span: int) -> list[np.ndarray]:
        beam, lane, (x, moments, _) = self._beam, self._lane, self._beam.influence
        place = beam.on_span(span, beam.lengths[span] * np.linspace(0, 1, CELLS + 1)[:, None])
        positions, on_beam = self._positions(place.start + place.x)
        ends = place.of_end_moments(*(on_beam * np.interp(positions, x, moments[end]) for end in (span, span + 1)))
        (moment, right), (_, left) = (
            point_effect(place.length, place.x, positions - place.start, side) for side in (-1, 1)
        )
        moment = moment + ends[0]
        lines = np.array([moment, -moment, right + ends[1], -left - ends[1]])
        pairs = _greatest(-moment, lane.at_piers if beam.is_continuous else (), self._step)
        return [*_greatest(lines, lane.trains, self._step), pairs]

    @cached_property
    def _vehicles(self) -> np.ndarray:
        """The sizes of the greatest and least moment, of the same shears, and of the least moment `at_piers`."""
        return (1 + self._lane.impact) * np.hstack([self._of_span(span) for span in range(self._beam.spans)])

    def beside_pier(self, place: Place) -> Real:
        """Whether a load on all spans makes these places hog."""
        return self._beam.is_continuous and self._uniform.effect(place)[0] < 0

    def extreme(self, place: Place, greatest: bool, effect: int) -> Real:
        """Of the moment (0) or the shear (1)."""
        read, sign = along_stations(place), 1 if greatest else -1
        lane = sign * self._lane_load.at(place, 1.0).extreme(greatest, effect) if self._lane.lane else 0.0
        size = read(self._vehicles[2 * effect + (not greatest)]) + lane
        if self._lane.at_piers and not (greatest or effect):
            size = np.maximum(size, self.beside_pier(place) * self._lane.pier_share * (read(self._vehicles[4]) + lane))
        return sign * size

    def reaction_parts(self, support: int) -> np.ndarray:
        """The vehicles' and the lane load's (columns) of the greatest reaction and of the least (rows)."""
        beam, lane, (x, _, reactions) = self._beam, self._lane, self._beam.influence
        positions, on_beam = self._positions(beam.supports[support])
        lines = np.outer([1, -1], on_beam * np.interp(positions, x, reactions[support]))
        of_lane = np.abs(self._lane_load.reaction(support))

        def sizes(trains: tuple[Train, ...]) -> np.ndarray:
            return np.column_stack([(1 + lane.impact) * _greatest(lines, trains, self._step), of_lane])

        parts, pair = sizes(lane.trains), lane.pier_share * sizes(lane.at_piers)
        if 0 < support < beam.spans:
            parts = np.where((pair.sum(axis=1) > parts.sum(axis=1))[:, None], pair, parts)
        return parts * [[1], [-1]]


@lru_cache(maxsize=32)
def lane_effects(beam: Beam, lane: DesignLane) -> LaneEffects:
    return LaneEffects(beam, lane)
