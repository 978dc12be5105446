"""The combined effect of all loads: envelopes, forces that occur together, and exact peaks."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics import statics
from pgstudy.mechanics.bracing import NEARBY
from pgstudy.mechanics.dynamics import dynamic_load_factor
from pgstudy.mechanics.loads import SAME_PLACE, Axles, Envelope, Lane, Loading, Point, Uniform
from pgstudy.mechanics.statics import State

_NOTHING: State = (0.0, 0.0)


@dataclass(frozen=True)
class Combination:
    """Load factors. With `factored`, tables of that case act as they are, with no other load but self weight."""

    name: str
    dead: float = 1.0
    live: float = 1.0
    factored: bool = False

    def factor(self, case: str) -> float:
        """A total of dead and live load cannot be split, so it takes the larger factor."""
        if self.factored or case == "factored":
            return float(self.factored and case == "factored")
        return {"dead": self.dead, "live": self.live}.get(case, max(self.dead, self.live))


SERVICE = Combination("D + L")


def strength_combinations(loading: Loading, usual: tuple[Combination, ...]) -> tuple[Combination, ...]:
    """The `usual` ones, or the factored tables with each factor that those put on self weight."""
    if "factored" not in loading.cases:
        return usual
    if not loading.self_weight:
        return (Combination("factored table", factored=True),)
    factors = dict.fromkeys(combination.dead for combination in usual)
    return tuple(Combination(f"factored table + {dead:g} × self weight", dead, factored=True) for dead in factors)


def highest(values: Iterable[Real]) -> Real:
    """The elementwise maximum; a NaN stays a NaN."""
    return reduce(np.maximum, values)


class Forces:
    """What can act at a section: the sum of independent groups of load, each in one of its states."""

    def __init__(self, groups: list[list[State]]) -> None:
        self._groups = groups

    def _extreme(self, pick: np.ufunc, effect: int) -> Real:
        return sum(reduce(pick, (state[effect] for state in group)) for group in self._groups)

    @cached_property
    def moment_max(self) -> Real:
        return self._extreme(np.maximum, 0)

    @cached_property
    def moment_min(self) -> Real:
        return self._extreme(np.minimum, 0)

    @cached_property
    def shear_max(self) -> Real:
        return self._extreme(np.maximum, 1)

    @cached_property
    def shear_min(self) -> Real:
        return self._extreme(np.minimum, 1)

    @property
    def moment(self) -> Real:
        """The largest moment of either sign, as a magnitude."""
        return np.abs(np.maximum(self.moment_max, -self.moment_min))

    @property
    def shear(self) -> Real:
        """The largest shear of either sign, as a magnitude; never −0, whose root would be −0 too."""
        return np.abs(np.maximum(self.shear_max, -self.shear_min))

    def together(self, moment_weight: Real, shear_weight: Real) -> State:
        """The M and V, from one placing of the loads, that maximise moment_weight·|M| + shear_weight·|V|."""
        signs = (1, -1) if np.any(self.moment_min < 0) else (1,)
        totals = []
        for weights in ((i * moment_weight, j * shear_weight) for i in signs for j in (1, -1)):
            picks = [_best(group, *weights) for group in self._groups]
            totals.append((np.abs(sum(m for m, _ in picks)), np.abs(sum(v for _, v in picks))))
        return _best(totals, moment_weight, shear_weight)


def _best(states: list[State], moment_weight: Real, shear_weight: Real) -> State:
    moment, shear = states[0]
    for other_moment, other_shear in states[1:]:
        worse = moment_weight * (other_moment - moment) > shear_weight * (shear - other_shear)
        moment, shear = np.where(worse, other_moment, moment), np.where(worse, other_shear, shear)
    return moment, shear


@dataclass(frozen=True)
class FixedGroup:
    """Uniform and point loads that come, go and pulsate together."""

    case: str
    frequency: float | None
    damping: float
    loads: tuple[Uniform | Point, ...]

    def effect(self, span: float, x: Real, side: Real, alternating: bool) -> State:
        """Of the loads' mean values, or of their amplitudes."""
        moment = shear = 0.0
        for load in self.loads:
            amplitude = (load.value - load.pulsation.min_value) / 2 if load.pulsation else 0.0
            value = load.scale * (amplitude if alternating else load.value - amplitude)
            if isinstance(load, Point):
                unit_moment, unit_shear = statics.point_effect(span, x, load.position, side)
            else:
                unit_moment, unit_shear = statics.uniform_effect(span, x)
            moment, shear = moment + value * unit_moment, shear + value * unit_shear
        return moment, shear

    def amplification(self, natural_frequency: Real) -> Real:
        """Never below 1: well above resonance the first mode alone would promise a relief that higher ones deny."""
        if not self.frequency:
            return 1.0
        return np.maximum(dynamic_load_factor(self.frequency / natural_frequency, self.damping), 1.0)


@lru_cache(maxsize=64)
def fixed_groups(loading: Loading) -> tuple[FixedGroup, ...]:
    """Loads of one case act together, unless they pulsate at different frequencies."""
    groups: dict[tuple[str, float | None, float], list[Uniform | Point]] = {}
    for load in loading.loads:
        if isinstance(load, Uniform | Point):
            swing = load.pulsation
            key = (load.case, swing.frequency, swing.damping) if swing else (load.case, None, 0.0)
            groups.setdefault(key, []).append(load)
    return tuple(FixedGroup(*key, tuple(loads)) for key, loads in groups.items())


def vibrating_weight(loading: Loading, self_weight: Real) -> Real:
    """The girder and its dead load as one weight per length; point loads count by Rayleigh's method."""
    weight = self_weight
    for load in loading.loads:
        if load.case == "dead" and isinstance(load, Uniform):
            weight = weight + load.factor * load.value
        elif load.case == "dead" and isinstance(load, Point):
            mode = np.sin(np.pi * load.position / loading.span)
            weight = weight + 2 * load.factor * load.value * mode**2 / loading.span
    return weight


@dataclass(frozen=True)
class Actions:
    """A loading, under one combination, on girders of a given weight per length and natural frequency.

    With `cycling`, the states are those of the fatigue cycle: a pulsating load is then never absent, nor is a
    table that `stays`.
    """

    loading: Loading
    self_weight: Real
    natural_frequency: Real = np.inf
    combination: Combination = SERVICE
    cycling: bool = False

    def at(self, x: Real, side: Real = 1) -> Forces:
        """The forces just right (`side` = 1) or just left (−1) of `x`."""
        span = self.loading.span
        weight = self.combination.dead * self.self_weight * self.loading.self_weight
        moment, shear = statics.uniform_effect(span, x)
        groups = [[(weight * moment, weight * shear)]]

        def add(states: list[State], scale: float, case: str, leaves: bool = False) -> None:
            if scale := scale * self.combination.factor(case):
                groups.append([(scale * m, scale * v) for m, v in states] + [_NOTHING] * leaves)

        for group in fixed_groups(self.loading):
            leaves = group.case == "live" and not (self.cycling and group.frequency is not None)
            add(self._fixed_states(group, x, side), 1.0, group.case, leaves)
        for load in self.loading.loads:
            if isinstance(load, Lane):
                add(statics.lane_states(span, x), load.scale * load.value, load.case, leaves=True)
            elif isinstance(load, Axles):
                states = [state for train in load.trains for state in statics.axle_states(train, span, x)]
                add(states, load.scale, load.case, leaves=True)
            elif isinstance(load, Envelope):
                steady = self.cycling and load.case == "dead" and not load.has_range
                add(statics.table_states(load, x, side, steady), load.scale, load.case, self._leaves(load))
        return Forces(groups)

    def _leaves(self, table: Envelope) -> bool:
        """Several factored tables may be parts of one combination, or alternatives; this allows for both."""
        if table.case == "factored":
            return self.loading.has_several_factored
        return not table.stays if self.cycling else table.case == "live"

    def _fixed_states(self, group: FixedGroup, x: Real, side: Real) -> list[State]:
        moment, shear = group.effect(self.loading.span, x, side, alternating=False)
        if group.frequency is None:
            return [(moment, shear)]
        swing_moment, swing_shear = group.effect(self.loading.span, x, side, alternating=True)
        factor = group.amplification(self.natural_frequency)
        return [(moment + k * swing_moment, shear + k * swing_shear) for k in (factor, -factor)]

    def bearing_force(self, position: float) -> Real:
        """The largest reaction at a support, or the largest sum of the point loads at `position`."""
        if position <= SAME_PLACE:
            return np.maximum(self.at(0.0, -1).shear, self.at(0.0, 1).shear)
        if position >= self.loading.span - SAME_PLACE:
            return np.maximum(self.at(position, 1).shear, self.at(position, -1).shear)
        return self.concentrated_force(position)

    def concentrated_force(self, position: Real) -> Real:
        """The largest sum of the concentrated loads at a place inside the span."""
        force = 0.0
        for group in fixed_groups(self.loading):
            left, right = (self._fixed_states(group, position, side) for side in (-1, 1))
            jump = highest(np.abs(before[1] - after[1]) for before, after in zip(left, right, strict=True))
            force = force + self.combination.factor(group.case) * jump
        for table in self.loading.envelopes:
            places, sizes = table.shape.loads.T
            here = np.abs(np.expand_dims(position, -1) - places) <= NEARBY * self.loading.span
            force = force + self.combination.factor(table.case) * table.scale * (here * sizes).sum(axis=-1)
        return force

    def peak(self, effect: Callable[[Forces], Real], limits: np.ndarray, ndim: int) -> tuple[Real, Real]:
        """The greatest value of a moment `effect` between each two `limits`, and its place.

        The stretches run along a first axis, ahead of the girders' `ndim` axes. Between knots a moment
        envelope is one parabola, so three values give its top exactly.
        """
        cuts = np.unique(np.concatenate([limits, moment_knots(self.loading)]))
        cuts = cuts[(cuts >= limits[0]) & (cuts <= limits[-1])]
        start, end = along(cuts[:-1], ndim), along(cuts[1:], ndim)
        first, last = effect(self.at(start, 1)), effect(self.at(end, -1))
        middle = effect(self.at((start + end) / 2))
        curvature, slope = 2 * (first - 2 * middle + last), 4 * middle - 3 * first - last
        with np.errstate(all="ignore"):
            share = np.where(curvature < 0, np.clip(-slope / (2 * curvature), 0, 1), last > first)
        value, place = first + share * (slope + share * curvature), start + share * (end - start)
        if len(cuts) == len(limits):
            return value, place
        firsts = np.searchsorted(cuts, limits[:-1])
        top = np.maximum.reduceat(value, firsts)
        reaches = value >= top[np.searchsorted(limits, cuts[:-1], side="right") - 1]
        return top, np.minimum.reduceat(np.where(reaches, place, limits[-1]), firsts)


def along(x: Real, ndim: int) -> np.ndarray:
    """Positions as a first axis, ahead of `ndim` axes of girders."""
    return np.reshape(x, (-1,) + (1,) * ndim)


@lru_cache(maxsize=64)
def shear_knots(loading: Loading) -> np.ndarray:
    """Places inside the span where the shear envelope can peak: point loads and the rows of tables."""
    rows = [table.shape.x for table in loading.envelopes]
    knots = np.unique(np.concatenate([loading.bearings, *rows]))
    return knots[(knots > SAME_PLACE) & (knots < loading.span - SAME_PLACE)]


@lru_cache(maxsize=64)
def moment_knots(loading: Loading) -> np.ndarray:
    """Places between which the moment envelope is a single parabola."""
    trains = [statics.axle_knots(x.trains, loading.span) for x in loading.loads if isinstance(x, Axles)]
    return np.unique(np.concatenate([shear_knots(loading), *trains]))
