"""The forces in a girder that is built in stages, each load on the stiffness that the girder has when it arrives.

The stages are the bare steel, the long-term section and the short-term one, with the deck uncracked throughout.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.actions import Actions, Combination, Forces, natural_frequency_of
from pgstudy.mechanics.beam import Beam, Place
from pgstudy.mechanics.bridge import Bridge
from pgstudy.mechanics.design_lane import DesignLane, LaneEffects, lane_effects
from pgstudy.mechanics.loads import Load, Loading, Uniform

_EXTREMES = (("moment_min", "moment_max"), ("shear_min", "shear_max"))
_KEPT = 16
"""Sets of places whose forces a girder remembers, since every limit state asks for the same few."""
_MANY = 500


@dataclass(frozen=True, kw_only=True)
class LimitState(Combination):
    """`least` holds the factors on dead load and on surfacing where they relieve. `traffic` is that on a bridge's.

    In construction, `pour` counts the pours that have been cast, and is None once all are.
    """

    kind: Literal["strength", "service", "fatigue", "construction"]
    surfacing: float = 0.0
    traffic: float = 0.0
    construction: float = 0.0
    least: tuple[float, float] | None = None
    pour: int | None = None

    def factor(self, case: str) -> float:
        return getattr(self, case) if case in ("surfacing", "construction") else super().factor(case)


class Factors(NamedTuple):
    """Lanes on one girder. Each has a first axis of the spans and then the piers, and may have one of girders."""

    moment: np.ndarray
    shear: np.ndarray
    fatigue: np.ndarray
    fatigue_shear: np.ndarray


@dataclass(frozen=True)
class Lanes:
    """A bridge's traffic, and one girder's share. `sagging` lists the sets of loads in a lane for deflection.

    `working` gives each factor that was weighed, by a name for people.
    """

    design: DesignLane
    fatigue: DesignLane
    sagging: tuple[tuple[Load, ...], ...]
    factors: Factors
    deflection: float
    working: dict[str, Real] = field(default_factory=dict)


@lru_cache(maxsize=256)
def loads_of(loading: Loading, part: str, more: tuple[Load, ...] = ()) -> Loading:
    """The dead loads of the stage "steel" or "composite", or those of another case, as plain dead or live ones.

    "live" and "total" keep the permanent loads beside them, as the mass that vibrates.
    """
    if part in ("live", "total"):
        kept = [x if x.case == part else replace(x, case="dead") for x in loading.loads if _stays(x) or x.case == part]
    else:
        own = (x for x in loading.loads if (x.stage if x.case == "dead" else x.case) == part)
        kept = [replace(x, case="live" if part == "construction" else "dead") for x in own]
    return replace(loading, loads=(*kept, *more), self_weight=loading.self_weight and part == "steel")


def _stays(load: Load) -> bool:
    return load.case in ("dead", "surfacing")


@dataclass(frozen=True)
class Staging:
    """One girder of a bridge, or an array of prismatic ones. `rigidities` are the stages' EI, and then GA_w.

    Those, and `self_weight`, belong to the `beams`' unit section. `wet_weight` is that of the deck, per length, which
    follows the pours and is no part of the `loading`. With `lists_deck`, the loading's own uniform dead loads on the
    bare steel follow them too.
    """

    loading: Loading
    beams: tuple[Beam, ...]
    rigidities: tuple[Real, ...]
    self_weight: Real
    wet_weight: Real
    position: str = ""
    bridge: Bridge | None = None
    lanes: Lanes | None = None
    lists_deck: bool = False

    @cached_property
    def frequency(self) -> Real:
        """The lowest natural one. The deck's mass is taken to vary along the girder as the steel's does."""
        return natural_frequency_of(loads_of(self.loading, "live"), self.beams[2], self.rigidities[2], self.mass)

    @cached_property
    def mass(self) -> Real:
        beam = self.beams[2]
        lengths = np.diff([0.0, *beam.cuts, self.loading.span])
        return self.self_weight + self.wet_weight / np.average(beam.weight, weights=lengths)

    @property
    def frequency_if_needed(self) -> Real:
        return self.frequency if self.loading.pulsations else np.inf

    def deck(self, pour: int | None = None) -> Loading:
        """A unit load on what has been cast."""
        stretches = [stretch for cast in self.loading.pours[:pour] for stretch in cast]
        loads = (Uniform(1.0, None, *ends, case="dead") for ends in stretches) if pour else [Uniform(1.0, case="dead")]
        return replace(self.loading, loads=tuple(loads), self_weight=False)

    def _as_cast(self, loading: Loading, pour: int) -> Loading:
        """With its uniform loads cut back to what has been cast."""
        cast = [stretch for stretches in self.loading.pours[:pour] for stretch in stretches]
        loads = [x for x in loading.loads if not isinstance(x, Uniform)]
        for load, (start, end) in product((x for x in loading.loads if isinstance(x, Uniform)), cast):
            if (start := max(start, load.start)) < (end := min(end, load.end)):
                loads.append(replace(load, start=start, end=end))
        return replace(loading, loads=tuple(loads))

    @cached_property
    def _parts(self) -> dict[object, Actions | None]:
        return {}

    def part(self, name: str, variant: int | None = None) -> Actions | None:
        """Unfactored, or None if there is no such load. `variant` is the deck's pour, or true for a fatigue cycle."""
        if (name, variant) not in self._parts:
            self._parts[name, variant] = self._part(name, variant)
        return self._parts[name, variant]

    def _part(self, name: str, variant: int | None) -> Actions | None:
        loading = self.deck(variant) if name == "deck" else loads_of(self.loading, name)
        if name == "steel" and variant:
            loading = self._as_cast(loading, variant)
        if name in ("live", "total"):
            alone, beam = Combination(name, dead=0.0), self.beams[2]
            actions = Actions(loading, self.mass, self.frequency_if_needed, alone, bool(variant), beam=beam)
            return actions if name in loading.cases else None
        beam = self.beams[name in ("composite", "surfacing")]
        actions = Actions(loading, self.self_weight if name == "steel" else 0.0, beam=beam)
        return actions if loading.loads or name == "steel" else None

    @cached_property
    def _known(self) -> dict[object, "_Effects"]:
        return {}

    def __getstate__(self) -> dict[str, object]:
        """The remembered forces hold closures, which cannot be pickled."""
        return {name: value for name, value in vars(self).items() if name != "_known"}

    def _recall(self, key: object, make: Callable[[], "_Effects"]) -> "_Effects":
        if key not in self._known:
            if len(self._known) >= _KEPT:
                del self._known[next(iter(self._known))]
            self._known[key] = make()
        return self._known[key]

    def at(self, x: Real, side: Real) -> "_Effects":
        key = np.shape(x), np.asarray(x, float).tobytes(), np.asarray(side, float).tobytes()
        return self._recall(key, lambda: _AtPlaces(self, x, side))

    def reaction(self, support: int) -> "_Effects":
        """As a moment."""
        return self._recall(support, lambda: _AtSupport(self, support))


class _Lazy(Forces):
    """Each extreme from a function of whether it is the greatest, and of the effect."""

    def __init__(self, extreme: Callable[[bool, int], Real]) -> None:
        self._of = extreme

    def _extreme(self, pick: np.ufunc, effect: int) -> Real:
        return self._of(pick is np.maximum, effect)

    def __reduce__(self) -> tuple[type, tuple[Callable[[bool, int], Real]]]:
        """Its function may be a local one, so a pickle holds the four extremes themselves."""
        extremes = {
            (greatest, effect): _read(self, greatest, effect) for greatest in (False, True) for effect in (0, 1)
        }
        return _Lazy, (partial(_look_up, extremes),)


def _look_up(extremes: dict[tuple[bool, int], Real], greatest: bool, effect: int) -> Real:
    return extremes[greatest, effect]


def _read(forces: Forces, greatest: bool, effect: int) -> Real:
    return getattr(forces, _EXTREMES[effect][greatest])


def _sum(parts: Sequence[tuple[Real, Real, Forces | None]]) -> Forces:
    """Of forces, each with whichever of its two factors is worse."""
    return _Lazy(partial(_extreme_of_sum, parts))


def _extreme_of_sum(parts: Sequence[tuple[Real, Real, Forces | None]], greatest: bool, effect: int) -> Real:
    total, pick = 0.0, np.maximum if greatest else np.minimum
    for most, least, forces in parts:
        if forces is not None:
            value = _read(forces, greatest, effect)
            total = total + (most * value if most is least else pick(most * value, least * value))
    return total


def _of_region(factors: np.ndarray, region: Real) -> Real:
    return factors[region] if factors.ndim == 1 else factors[region, np.arange(factors.shape[1])]


class _Effects:
    """The unfactored effect of each part of the load."""

    def __init__(self, staging: Staging) -> None:
        self._staging = staging
        self._found: dict[object, Forces | None] = {}

    def _of_actions(self, actions: Actions) -> Forces:
        raise NotImplementedError

    def _of_lane(self, lane: LaneEffects, factors: tuple[np.ndarray, np.ndarray]) -> Forces:
        raise NotImplementedError

    def of(self, name: str, variant: int | None = None) -> Forces | None:
        """The parts of `Staging.part`, "bare" for all on the bare steel, and "traffic"."""
        if (name, variant) not in self._found:
            self._found[name, variant] = self._made(name, variant)
        return self._found[name, variant]

    def _made(self, name: str, variant: int | None) -> Forces | None:
        staging, lanes = self._staging, self._staging.lanes
        if name == "bare":
            wet, steel = staging.wet_weight, self.of("steel", variant if staging.lists_deck else None)
            return _sum([(1.0, 1.0, steel), (wet, wet, self.of("deck", variant) if np.any(wet) else None)])
        if name != "traffic":
            actions = staging.part(name, variant)
            return self._of_actions(actions) if actions else None
        if lanes is None:
            return None
        lane, factors = (lanes.fatigue, lanes.factors[2:]) if variant else (lanes.design, lanes.factors[:2])
        return self._of_lane(lane_effects(staging.beams[2], lane), factors)


class _AtPlaces(_Effects):
    def __init__(self, staging: Staging, x: Real, side: Real) -> None:
        super().__init__(staging)
        self._x, self._side, self._index = x, side, None
        if np.ndim(x) == 1 and len(x) > _MANY and not np.ndim(side) and not np.ndim(staging.self_weight):
            self._x, self._index = np.unique(x, return_inverse=True)  # among so many panels' edges, most recur

    def _spread(self, forces: Forces) -> Forces:
        index = self._index
        return forces if index is None else _Lazy(lambda *which: _read(forces, *which)[index])

    def _of_actions(self, actions: Actions) -> Forces:
        return self._spread(actions.at(self._x, self._side))

    def _of_lane(self, lane: LaneEffects, factors: tuple[np.ndarray, np.ndarray]) -> Forces:
        beam = self._staging.beams[2]
        place = beam.place(self._x, self._side)

        def extreme(greatest: bool, effect: int) -> Real:
            region = place.span
            if beam.is_continuous and not (greatest or effect):
                region = np.where(lane.beside_pier(place), beam.spans + _nearest_pier(place, beam.spans), region)
            return _of_region(factors[effect], region) * lane.extreme(place, greatest, effect)

        return self._spread(_Lazy(extreme))


def _nearest_pier(place: Place, spans: int) -> Real:
    return np.clip(place.span - (place.x < place.length / 2), 0, spans - 2)


class _AtSupport(_Effects):
    def __init__(self, staging: Staging, support: int) -> None:
        super().__init__(staging)
        self._support = support

    def _of_actions(self, actions: Actions) -> Forces:
        return Forces([[(extreme, 0.0) for extreme in actions.reaction(self._support)]])

    def _of_lane(self, lane: LaneEffects, factors: tuple[np.ndarray, np.ndarray]) -> Forces:
        share = factors[1][support_region(self._support, self._staging.beams[2].spans)]
        return Forces([[(share * extreme, 0.0) for extreme in lane.reaction_parts(self._support).sum(axis=1)]])


def support_region(support: int, spans: int) -> int:
    """The row of `Factors` for a reaction."""
    return spans + support - 1 if 0 < support < spans else min(support, spans - 1)


class StagedForces(Forces):
    """`stages` holds what acts on the bare steel, on the long-term section and on the short-term one."""

    def __init__(self, effects: _Effects, state: LimitState) -> None:
        def alike(factor: float, name: str, variant: int | None = None) -> tuple[float, float, Forces | None]:
            return factor, factor, effects.of(name, variant) if factor else None

        least, cycling = state.least or (state.dead, state.surfacing), state.kind == "fatigue"
        bare = [(state.dead, least[0], effects.of("bare", state.pour))]
        total = alike(state.factor("total"), "total", cycling)
        if state.kind == "construction":
            self.stages = _sum([*bare, alike(state.construction, "construction"), total]), _sum([]), _sum([])
            return
        lasting = [
            (state.dead, least[0], effects.of("composite")),
            (state.surfacing, least[1], effects.of("surfacing")),
        ]
        passing = [alike(state.live, "live", cycling), alike(state.traffic, "traffic", cycling), total]
        self.stages = _sum(bare), _sum(lasting), _sum(passing)

    def by_stage(self, greatest: bool, effect: int = 0) -> list[Real]:
        return [_read(stage, greatest, effect) for stage in self.stages]

    def _extreme(self, pick: np.ufunc, effect: int) -> Real:
        return sum(self.by_stage(pick is np.maximum, effect))


@dataclass(frozen=True)
class StagedActions(Actions):
    """A girder's `staging` under one limit state."""

    staging: Staging = field(kw_only=True)

    @classmethod
    def of(cls, staging: Staging, state: LimitState) -> "StagedActions":
        return cls(staging.loading, staging.self_weight, combination=state, beam=staging.beams[2], staging=staging)

    @property
    def state(self) -> LimitState:
        assert isinstance(self.combination, LimitState)
        return self.combination

    @property
    def case(self) -> str:
        position, pour = self.staging.position, self.state.pour
        return ", ".join([f"{position} girder"] * bool(position) + [f"pour {pour}"] * bool(pour))

    def at(self, x: Real, side: Real = 1) -> StagedForces:
        return StagedForces(self.staging.at(x, side), self.state)

    def reaction(self, support: int) -> tuple[Real, Real]:
        forces = StagedForces(self.staging.reaction(support), self.state)
        return forces.moment_max, forces.moment_min

    def concentrated_force(self, position: Real) -> Real:
        state = self.state
        factors = {"steel": state.dead, "total": state.factor("total"), "construction": state.construction}
        if state.kind != "construction":
            factors |= {"composite": state.dead, "surfacing": state.surfacing, "live": state.live}
        parts = ((factor, self.staging.part(name)) for name, factor in factors.items() if factor)
        return sum(factor * actions.concentrated_force(position) for factor, actions in parts if actions)
