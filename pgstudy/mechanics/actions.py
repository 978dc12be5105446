"""The combined effect of all loads: envelopes, forces that occur together, and exact peaks."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property, lru_cache, reduce

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics import dynamics, statics
from pgstudy.mechanics.analysis import Analysis, analyse
from pgstudy.mechanics.beam import Beam
from pgstudy.mechanics.bracing import is_near
from pgstudy.mechanics.loads import SAME_PLACE, Axles, Envelope, Lane, Loading, Point, Uniform
from pgstudy.mechanics.moving import Octagon
from pgstudy.mechanics.placings import Placings
from pgstudy.mechanics.standing import FixedGroup as FixedGroup
from pgstudy.mechanics.standing import Options, Pattern, Standing
from pgstudy.mechanics.standing import fixed_groups as fixed_groups
from pgstudy.mechanics.statics import State

_NOTHING: State = (0.0, 0.0)
_PARABOLAS = 20
"""So many parabolas along each span of a continuous girder follow its moment envelope to within 0.05%."""


@dataclass(frozen=True)
class Combination:
    """Load factors. With `factored`, tables of that case act as they are, with no other load but self weight.

    Live lane loads take only the share `lane` of their factor. `fatigue` is that on the loads of that case.
    """

    name: str
    dead: float = 1.0
    live: float = 1.0
    factored: bool = False
    lane: float = field(default=1.0, kw_only=True)
    fatigue: float = field(default=0.0, kw_only=True)

    def applied_to(self, loading: Loading) -> Loading:
        """The loading that `Actions` of this combination must be given."""
        return loading if self.lane == 1 else _with_lanes(loading, self.lane)

    def factor(self, case: str) -> float:
        """A total of dead and live load cannot be split, so it takes the larger factor."""
        if self.factored or case == "factored":
            return float(self.factored and case == "factored")
        return {"dead": self.dead, "live": self.live, "fatigue": self.fatigue}.get(case, max(self.dead, self.live))


@lru_cache(maxsize=16)
def _with_lanes(loading: Loading, share: float) -> Loading:
    loads = (
        replace(x, factor=x.factor * share) if isinstance(x, Lane) and x.case == "live" else x for x in loading.loads
    )
    return replace(loading, loads=tuple(loads))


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

    def __init__(self, groups: Sequence[Sequence[State]], on_continuous_girder: bool = False) -> None:
        self._groups, self.on_continuous_girder = groups, on_continuous_girder

    def _extreme(self, pick: np.ufunc, effect: int) -> Real:
        return reduce(
            np.add,
            (
                group.extreme(pick is np.maximum, effect)
                if isinstance(group, Octagon | Placings)
                else reduce(pick, (state[effect] for state in group))
                for group in self._groups
            ),
        )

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


def _best(states: Sequence[State], moment_weight: Real, shear_weight: Real) -> State:
    moment, shear = states[0]
    for other_moment, other_shear in states[1:]:
        worse = moment_weight * (other_moment - moment) > shear_weight * (shear - other_shear)
        moment, shear = np.where(worse, other_moment, moment), np.where(worse, other_shear, shear)
    return moment, shear


def _shares(load: Uniform, span: float) -> tuple[float, float]:
    return load.start / span, min(load.end / span, 1.0)


def vibrating_weight(loading: Loading, self_weight: Real) -> Real:
    """The girder and its dead load as one weight per length on a simple span, by Rayleigh's method."""
    weight = self_weight
    for load in loading.loads:
        if load.case == "dead" and isinstance(load, Uniform):
            first, last = (x - np.sin(2 * np.pi * x) / (2 * np.pi) for x in _shares(load, loading.span))
            weight = weight + load.factor * load.value * (last - first if load.is_partial else 1.0)
        elif load.case == "dead" and isinstance(load, Point):
            mode = np.sin(np.pi * load.position / loading.span)
            weight = weight + 2 * load.factor * load.value * mode**2 / loading.span
    return weight


def natural_frequency_of(loading: Loading, beam: Beam, rigidity: Real, self_weight: Real) -> Real:
    """The lowest, for the EI and the weight of the beam's unit section."""
    if beam.is_plain:
        return dynamics.natural_frequency(loading.span, rigidity, vibrating_weight(loading, self_weight))
    return analyse(loading, beam).modes.frequencies(rigidity, self_weight).min(axis=-1)


@dataclass(frozen=True)
class Actions:
    """A loading, under one combination, on girders of a given weight per length and natural frequency.

    With `cycling`, the states are those of the fatigue cycle: a pulsating load is then never absent, nor is a
    table that `stays`. Girders with steps have a `beam`, and `self_weight` is that of its unit section.
    """

    loading: Loading
    self_weight: Real
    natural_frequency: Real = np.inf
    combination: Combination = SERVICE
    cycling: bool = False
    beam: Beam | None = field(default=None, kw_only=True)

    @classmethod
    def like(cls, other: "Actions") -> "Actions":
        """The same actions, as this class."""
        return cls(**{one.name: getattr(other, one.name) for one in fields(other)})

    @property
    def case(self) -> str:
        """What tells these from other actions under a combination of the same name."""
        return ""

    @cached_property
    def analysis(self) -> Analysis:
        return analyse(self.loading, self.beam)

    @cached_property
    def _weight(self) -> Real:
        return self.combination.dead * self.self_weight * self.loading.self_weight

    @cached_property
    def _patterns(self) -> list[tuple[Pattern, Options, float]]:
        """Those that this combination has, each with its states and its factor."""
        found = []
        for pattern in self.analysis.patterns:
            leaves = pattern.group.case == "live" and not (self.cycling and pattern.swing)
            stays = self.combination.fatigue if pattern.swing else 0.0  # no vehicle stands for a load that pulsates
            if factor := max(self.combination.factor(pattern.group.case), stays):
                found.append((pattern, pattern.options(leaves, self.natural_frequency), factor))
        return found

    @cached_property
    def _shaking(self) -> list[tuple[Standing, Real]]:
        """What vibration adds on a continuous girder: each mode's load, and how much of it acts either way."""
        if not (self.loading.piers and np.isfinite(self.natural_frequency).all()):
            return []
        modes = self.analysis.modes
        gains = [
            factor * modes.gains(pattern, self.natural_frequency, self.self_weight)
            for pattern, _, factor in self._patterns
            if pattern.group.frequency
        ]
        return list(zip(modes.loads, np.sum(gains, axis=0), strict=True)) if gains else []

    def at(self, x: Real, side: Real = 1) -> Forces:
        """The forces just right (`side` = 1) or just left (−1) of `x`."""
        analysis, span = self.analysis, self.loading.span
        place = analysis.beam.place(x, side)
        groups: list[Sequence[State]] = []

        def add(states: list[State], scale: Real, case: str, leaves: bool = False) -> None:
            if scale := scale * self.combination.factor(case):
                groups.append([(scale * m, scale * v) for m, v in states] + [_NOTHING] * leaves)

        for pattern, options, factor in self._patterns:
            groups += pattern.groups(place, options, factor)
        for case, traffic in analysis.traffic.items() if self.loading.piers else ():
            if factor := self.combination.factor(case):
                groups.append(traffic.at(place, factor))
        for load in self.loading.loads:  # on one span, the influence lines are straight and need no table
            if not self.combination.factor(load.case):
                continue
            if isinstance(load, Lane) and not self.loading.piers:
                add(statics.lane_states(span, x), load.scale * load.value, load.case, leaves=True)
            elif isinstance(load, Axles) and not self.loading.piers:
                groups.append(Placings(load, load.scale * self.combination.factor(load.case), span, x))
            elif isinstance(load, Envelope):
                steady = self.cycling and load.case == "dead" and not load.has_range
                add(statics.table_states(load, x, side, steady), load.scale, load.case, self._leaves(load))
        for mode, gain in self._shaking:
            moment, shear = mode.effect(place)
            groups.append([(way * moment, way * shear) for way in (gain, -gain)])
        moment, shear = analysis.own_weight.effect(place)
        # The weight comes last, since until then the sums need no axis of girders.
        return Forces([*groups, [(self._weight * moment, self._weight * shear)]], analysis.beam.is_continuous)

    def reaction(self, support: int) -> tuple[Real, Real]:
        """The greatest and the least, upwards, at the support of this index."""
        analysis, x = self.analysis, self.loading.supports[support]
        parts = [(factor, pattern.reaction(support, options)) for pattern, options, factor in self._patterns]
        parts += [(self.combination.factor(case), one.reaction(support)) for case, one in analysis.traffic.items()]
        for table in self.loading.envelopes:
            most, least = statics.table_reaction(table, x)
            extremes = (max(most, 0.0), min(least, 0.0)) if self._leaves(table) else (most, least)
            parts.append((table.scale * self.combination.factor(table.case), extremes))
        for mode, gain in self._shaking:
            parts.append((gain * abs(mode.reactions[support].sum()), (1.0, -1.0)))
        own = self._weight * analysis.own_weight.reactions[support].sum()
        return own + sum(k * most for k, (most, _) in parts), own + sum(k * least for k, (_, least) in parts)

    def _leaves(self, table: Envelope) -> bool:
        """Several factored tables may be parts of one combination, or alternatives; this allows for both."""
        if table.case == "factored":
            return self.loading.has_several_factored
        return not table.stays if self.cycling else table.case == "live"

    def bearing_force(self, position: float) -> Real:
        """The largest reaction at a support, or the largest sum of the point loads at `position`."""
        if position <= SAME_PLACE:
            return np.maximum(self.at(0.0, -1).shear, self.at(0.0, 1).shear)
        if position >= self.loading.span - SAME_PLACE:
            return np.maximum(self.at(position, 1).shear, self.at(position, -1).shear)
        for support, pier in enumerate(self.loading.piers, start=1):
            if abs(position - pier) <= SAME_PLACE:
                return highest(map(np.abs, self.reaction(support)))
        return self.concentrated_force(position)

    def concentrated_force(self, position: Real) -> Real:
        """The largest sum of the concentrated loads at a place inside a span."""
        force = 0.0 * position
        for pattern, _, factor in self._patterns:
            force = force + factor * pattern.force_at(position, self.natural_frequency)
        for table in self.loading.envelopes:
            places, sizes = table.shape.loads.T
            here = np.abs(np.expand_dims(position, -1) - places) <= self.loading.nearby
            force = force + self.combination.factor(table.case) * table.scale * (here * sizes).sum(axis=-1)
        return force

    def peak(self, effect: Callable[[Forces], Real], limits: np.ndarray, ndim: int) -> tuple[Real, Real]:
        """The greatest value of a moment `effect` between each two `limits`, and its place.

        The stretches run along a first axis, ahead of the girders' `ndim` axes. Between knots a moment
        envelope is one parabola, so three values give its top exactly.
        """
        cuts = np.unique(np.concatenate([limits, moment_knots(self.loading), self.analysis.beam.cuts]))
        cuts = cuts[(cuts >= limits[0]) & (cuts <= limits[-1])]
        start, end = along(cuts[:-1], ndim), along(cuts[1:], ndim)
        first, last = effect(self.at(start, 1)), effect(self.at(end, -1))
        middle = effect(self.at((start + end) / 2))
        curvature, slope, _ = statics.parabola_through(first, middle, last)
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
    """Places inside the spans where the shear envelope can peak: the edges of loads, and the rows of tables."""
    rows = [table.shape.x for table in loading.envelopes]
    rows += [np.array([x.start, x.end]) for x in loading.loads if isinstance(x, Uniform) and x.is_partial]
    knots = np.unique(np.concatenate([loading.load_places, *rows]))
    return knots[(knots < loading.span) & ~is_near(knots, np.array(loading.supports), SAME_PLACE)]


@lru_cache(maxsize=64)
def moment_knots(loading: Loading) -> np.ndarray:
    """Places between which the moment envelope is a single parabola, or on a continuous girder very nearly."""
    if loading.piers:
        return np.union1d(shear_knots(loading), loading.stations(_PARABOLAS))
    trains = [statics.axle_knots(x.trains, loading.span) for x in loading.loads if isinstance(x, Axles)]
    return np.unique(np.concatenate([shear_knots(loading), *trains]))
