"""Lanes and axles on a beam, by influence lines.

Each span has equally spaced stations. A lane is on or off between each two, and each axle in turn stands at each.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise, product
from math import ceil
from typing import NamedTuple

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics import statics
from pgstudy.mechanics.beam import Beam, Place
from pgstudy.mechanics.loads import SAME_PLACE, Axles, Lane, Train
from pgstudy.mechanics.standing import Standing
from pgstudy.mechanics.statics import State

CELLS = 80
"""Between the stations of a span. A peak between two of them is missed by less than 0.05%."""

_SPACING_STEPS = 24
"""A spacing that may vary is tried in steps of at most the shortest span over this, or else in twice so many."""
_LEVER = 1 / 6
"""Times the span, the length that makes a shear comparable with a moment."""
_SHARES = np.linspace(0, 1, CELLS + 1)


class Placings(NamedTuple):
    """A row for each placing of a train, and a column for each axle."""

    positions: np.ndarray
    weights: np.ndarray

    def only(self, rows: np.ndarray) -> "Placings":
        return Placings(self.positions[rows], self.weights[rows])

    def effect(self, x: np.ndarray, influence: np.ndarray) -> np.ndarray:
        """Of each placing, from an influence line over the whole beam."""
        on_beam = (self.positions >= -SAME_PLACE) & (self.positions <= x[-1] + SAME_PLACE)
        return (self.weights * on_beam * np.interp(self.positions, x, influence)).sum(axis=1)


def _joined(*placings: Placings) -> Placings:
    return Placings(*map(np.concatenate, zip(*placings, strict=True)))


@lru_cache(maxsize=64)
def _leads(trains: tuple[Train, ...], step: float) -> Placings:
    """Each train at each of its spacings, in both directions, with each axle in turn at zero."""
    most, rows = max(len(train.weights) for train in trains), set()
    for train in trains:
        gaps = zip(train.spacings, train.longest or train.spacings, strict=True)
        tried = (np.linspace(*ends, min(ceil(np.ptp(ends) / step), 2 * _SPACING_STEPS) + 1) for ends in gaps)
        for spacings in product(*tried):
            for offsets in statics.axle_offsets(Train(train.weights, spacings)).round(9).tolist():
                rows.add((*sorted(zip(offsets, train.weights, strict=True)), *[(0.0, 0.0)] * (most - len(offsets))))
    return Placings(*np.moveaxis(np.array(sorted(rows)), -1, 0))


@lru_cache(maxsize=6)
def _on_simple_span(trains: tuple[Train, ...], step: float, length: float) -> np.ndarray:
    """M and V by lead, station of the leading axle, and station of the section. That axle counts as to its right."""
    x, leads = length * _SHARES, _leads(trains, step)
    effects = np.zeros((2, len(leads.weights), len(x), len(x)))
    for offsets, weights in zip(leads.positions.T, leads.weights.T, strict=True):
        effects += weights[:, None, None] * statics.point_effect(length, x, offsets[:, None, None] + x[:, None], -1)
    return effects


class Crossing:
    """The placings of one load's trains that can matter to each span of a beam."""

    def __init__(self, beam: Beam, trains: tuple[Train, ...]) -> None:
        self._beam, self._trains = beam, trains
        self._step = float(beam.lengths.min()) / _SPACING_STEPS if beam.is_continuous else np.inf
        self._leads = _leads(trains, self._step)

    def _inside(self, span: int) -> Placings:
        """With an axle at a station of the span."""
        x = self._beam.supports[span] + self._beam.lengths[span] * _SHARES
        positions = self._leads.positions[:, None] + x[:, None]
        return Placings(positions.reshape(-1, positions.shape[-1]), np.repeat(self._leads.weights, len(x), axis=0))

    @cached_property
    def _outside(self) -> list[Placings]:
        """With no axle on the span: those that reach over it, and the two extremes from each side."""
        beam, (x, moments, _) = self._beam, self._beam.influence
        nothing = Placings(0 * self._leads.positions[:1], 0 * self._leads.weights[:1])
        found = [[nothing] for _ in range(beam.spans)]
        for way in (1, -1):
            spans, kept = range(beam.spans)[::way], nothing
            for behind, span in pairwise(spans):
                near, far = (span, span + 1)[::way]
                kept = _joined(kept, self._inside(behind))
                passed, beyond = (way * (kept.positions - beam.supports[end]) > -SAME_PLACE for end in (near, far))
                short = np.flatnonzero(~passed.any(axis=1))
                effect = kept.only(short).effect(x, moments[near])
                over = np.flatnonzero(beyond.any(axis=1) & ~(passed & ~beyond).any(axis=1))
                kept = kept.only(np.append(over, short[[effect.argmax(), effect.argmin()]]))
                found[span].append(kept)
        return [_joined(*placings) for placings in found]

    def _placings(self, span: int) -> Placings:
        return _joined(self._inside(span), self._outside[span])

    def _end_moments(self, span: int, placings: Placings) -> np.ndarray:
        x, moments, _ = self._beam.influence
        return np.array([placings.effect(x, moments[end]) for end in (span, span + 1)])

    def forces(self, span: int) -> np.ndarray:
        """M and V by placing and station."""
        length = float(self._beam.lengths[span])
        simple, ends = _on_simple_span(self._trains, self._step, length), self._end_moments(span, self._placings(span))
        leads, count = len(self._leads.weights), simple[0].size // len(_SHARES)
        forces = np.empty((2, leads + ends.shape[1], len(_SHARES)))
        forces[0, leads:], forces[1, leads:] = self._beam.on_span(span, length * _SHARES).of_end_moments(
            *ends[..., None]
        )
        inside = forces[:, leads : leads + count].reshape(simple.shape)
        inside += simple
        # The first rows have the leading axle just left of the section.
        forces[:, :leads] = inside.diagonal(axis1=2, axis2=3)
        forces[1, :leads] -= (self._leads.weights * (self._leads.positions == 0)).sum(axis=1, keepdims=True)
        return forces

    def reaction(self, support: int) -> np.ndarray:
        """By placing."""
        x, _, reactions = self._beam.influence
        spans = {max(support - 1, 0), min(support, self._beam.spans - 1)}
        return _joined(*map(self._placings, spans)).effect(x, reactions[support])

    def work(self, span: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The stations, and two factors whose product is `virtual_work` by part, placing and station.

        The first gives each placing as a load at each station and a moment at each end, and the second their work.
        """
        beam, placings = self._beam, self._placings(span)
        length = float(beam.lengths[span])
        x = length * _SHARES
        # Each axle is shared between the two stations beside it; one off the span stands on a support.
        cells = np.clip((placings.positions - beam.supports[span]) / length, 0, 1) * CELLS
        before, rows = np.minimum(cells.astype(int), CELLS - 1), np.arange(len(cells))
        loads = np.zeros((len(cells), len(x) + 2))
        for station, share, weight in zip(before.T, (cells - before).T, placings.weights.T, strict=True):
            loads[rows, station] += weight * (1 - share)
            loads[rows, station + 1] += weight * share
        loads[:, -2:] = self._end_moments(span, placings).T
        return x, loads, np.concatenate([beam.work_of_loads(span, x), beam.work_of_end_moments(span, x)], axis=1)


def _lane_forces(unit: Standing, span: int) -> np.ndarray:
    """M and V by station, of a unit load on each cell of a span, and then on each other span."""
    beam = unit.beam
    length, (x, moments, _) = float(beam.lengths[span]), beam.influence
    middles, place = length * (_SHARES[:-1] + _SHARES[1:]) / 2, beam.on_span(span, length * _SHARES)
    ends = np.array([np.interp(place.start + middles, x, moments[end]) for end in (span, span + 1)]) * length / CELLS
    ends = np.hstack([ends, np.delete(unit.moments[span : span + 2], span, axis=1)])
    forces = np.array(np.broadcast_arrays(*place.of_end_moments(*ends[..., None])))
    forces[:, :CELLS] += np.array(statics.point_effect(length, place.x, middles[:, None])) * length / CELLS
    return forces


class Traffic:
    """Lanes and axles of one case on a continuous beam.

    At each station it holds how far M and V can reach together, in eight directions of their plane.
    """

    def __init__(self, beam: Beam, loads: Sequence[Lane | Axles], crossings: dict[Axles, Crossing]) -> None:
        self._beam, self._unit = beam, Standing(beam, 1.0)
        self._lane = sum(load.scale * load.value for load in loads if isinstance(load, Lane))
        self._trains = [(load.scale, crossings[load]) for load in loads if isinstance(load, Axles)]

    @cached_property
    def _reach(self) -> np.ndarray:
        """By direction, anticlockwise from the greatest M, and by station along the beam."""
        reach = np.zeros((8, self._beam.spans, CELLS + 1))
        for span, length in enumerate(self._beam.lengths):
            parts = [(scale, crossing.forces(span), False) for scale, crossing in self._trains]
            parts += [(self._lane, _lane_forces(self._unit, span), True)] if self._lane else []
            for scale, (moment, shear), adds_up in parts:
                shear = shear * (_LEVER * length)
                for way, effect in enumerate((moment, moment + shear, shear, shear - moment)):
                    if adds_up:
                        most, least = effect.clip(min=0).sum(axis=0), effect.clip(max=0).sum(axis=0)
                    else:
                        most, least = effect.max(axis=0), effect.min(axis=0)
                    reach[[way, way + 4], span] += scale * most, -scale * least
        return reach.reshape(8, -1)

    def at(self, place: Place, scale: float) -> "Octagon":
        return Octagon(scale * self._reach, place)

    def reaction(self, support: int) -> tuple[float, float]:
        """The greatest and the least."""
        x, _, reactions = self._beam.influence
        most, least = (self._lane * np.trapezoid(pick(reactions[support], 0.0), x) for pick in (np.maximum, np.minimum))
        for scale, crossing in self._trains:
            reaction = scale * crossing.reaction(support)
            most, least = most + reaction.max(), least + reaction.min()
        return most, least


def along_stations(place: Place) -> Callable[[np.ndarray], Real]:
    """From values at the stations of all spans, to those at these places."""
    cells = np.clip(place.x / place.length, 0, 1) * CELLS
    before = np.minimum(np.asarray(cells).astype(int), CELLS - 1)
    station, share = place.span * (CELLS + 1) + before, cells - before
    return lambda row: row[station] * (1 - share) + row[station + 1] * share


class Octagon(Sequence[State]):
    """The corners of a figure that holds every M and V that traffic can give together, and touches their extremes."""

    def __init__(self, reach: np.ndarray, place: Place) -> None:
        self._reach, self._lever, self._read = reach, _LEVER * place.length, along_stations(place)

    def _towards(self, way: int) -> Real:
        return self._read(self._reach[way])

    def extreme(self, greatest: bool, effect: int) -> Real:
        """Of the moment (0) or the shear (1), without the other corners."""
        value = self._towards(2 * effect) if greatest else -self._towards(2 * effect + 4)
        return value / self._lever if effect else value

    @cached_property
    def _corners(self) -> list[State]:
        a, b, c, d, e, f, g, h = map(self._towards, range(8))
        corners = (a, b - a), (b - c, c), (c - d, c), (-e, d - e), (-e, e - f), (g - f, -g), (h - g, -g), (a, a - h)
        return [(moment, shear / self._lever) for moment, shear in corners]

    def __len__(self) -> int:
        return 8

    def __getitem__(self, index: Real) -> Real:
        return self._corners[index]
