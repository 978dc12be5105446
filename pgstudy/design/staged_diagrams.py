"""What runs along a girder that is built in stages: the worst over its positions, or that of one."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design import staged_tables
from pgstudy.design.diagrams import Diagrams, Extremes, Peaks, Reaction, Stations, clean
from pgstudy.design.staged import StagedMember
from pgstudy.design.staged_curves import in_flexure, through
from pgstudy.mechanics.actions import Actions, highest
from pgstudy.mechanics.bracing import is_near
from pgstudy.mechanics.composite import Slab
from pgstudy.mechanics.design_lane import lane_effects
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.staged import Lanes, LimitState, StagedActions, StagedForces, Staging, support_region
from pgstudy.mechanics.staged_deflection import camber_by_stage

DEAD_STAGES = ("dead_steel", "dead_composite")


@dataclass(frozen=True, kw_only=True)
class _Alone(LimitState):
    """A table of total load counts only in its own case."""

    def factor(self, case: str) -> float:
        return float(self.name == case) if case == "total" else super().factor(case)


_CASES = {
    "dead": _Alone("dead", 1.0, 0.0, kind="service"),
    "surfacing": _Alone("surfacing", 0.0, 0.0, kind="service", surfacing=1.0),
    "live": _Alone("live", 0.0, 1.0, kind="service", traffic=1.0),
    "total": _Alone("total", 0.0, 0.0, kind="service"),
}
_FATIGUE_TRUCK = _Alone("fatigue", 0.0, 0.0, kind="fatigue", traffic=1.0)
_CONSTRUCTION = _Alone("construction", 0.0, 0.0, kind="construction", construction=1.0)


class StagedDiagrams(Diagrams):
    """Over every position of the girder, or in the one that is named."""

    _member: StagedMember

    def __init__(self, member: StagedMember, stiffeners: np.ndarray, position: str | None = None) -> None:
        super().__init__(member, stiffeners)
        self._stagings = [one.staging for name, one in member.positions.items() if position in (None, name)]

    @cached_property
    def positions(self) -> dict[str, "StagedDiagrams"]:
        """Each one's own, by name. With no bridge there is one, and it has no name."""
        return {name: StagedDiagrams(self._member, self._stiffeners, name) for name in self._member.positions}

    def _under(self, state: LimitState) -> list[Actions]:
        return [StagedActions.of(staging, state) for staging in self._stagings]

    @cached_property
    def _cases(self) -> dict[str, list[Actions]]:
        names = (name for name in _CASES if name != "total" or name in self._loading.cases)
        return {name: self._under(_CASES[name]) for name in names}

    def _parts(self, x: np.ndarray, *sides: Real) -> dict[str, Extremes]:
        dead = [StagedForces(one.at(x, side), _CASES["dead"]) for one in self._stagings for side in sides]
        found = {name: Extremes.among([one.stages[stage] for one in dead], x) for stage, name in enumerate(DEAD_STAGES)}
        states = [_CONSTRUCTION] * any("construction" in staging.loading.cases for staging in self._stagings)
        if self._member.problem.bridge:
            found |= _vehicle_and_lane(self._stagings, x, sides)
            states.insert(0, _FATIGUE_TRUCK)
        return found | {state.name: Extremes.of(self._under(state), x, *sides) for state in states}

    @cached_property
    def further_forces(self) -> dict[str, Extremes]:
        """As `forces`: the two stages of dead load, a bridge's vehicle, lane and fatigue truck, and construction."""
        return self._parts(self.x, *self._sides)

    def table(self, places: Iterable[float], poured: Collection[str]) -> tuple[np.ndarray, dict[str, Extremes]]:
        """At `x` and any other `places`: all those forces, the envelope for "strength", and the dead load after each
        pour that is among the checks' cases `poured`, as "pour 1".
        """
        more = np.unique(np.round([*places], 6))
        more = more[~is_near(more, self.tenths, SAME_PLACE)]
        order = np.argsort(np.append(self.x, more), kind="stable")
        x = np.append(self.x, more)[order]
        sides = [np.append(own, way + 0 * more)[order] for own, way in zip(self._sides, (1, -1), strict=True)]
        cases = self._cases | {"strength": [*chain(*map(self._under, self._member.problem.combinations))]}  # type: ignore[arg-type]
        for actions in self._member.construction:
            pour, is_own = actions.state.pour, any(actions.staging is one for one in self._stagings)
            if pour and is_own and actions.case in poured:
                cases[f"pour {pour}"] = self._under(replace(_CONSTRUCTION, dead=1.0, construction=0.0, pour=pour))
        return x, {name: Extremes.of(own, x, *sides) for name, own in cases.items()} | self._parts(x, *sides)

    @cached_property
    def reactions(self) -> list[Reaction]:
        found = []
        for support, one in enumerate(super().reactions):
            dead = (
                StagedForces(staging.reaction(support), _CASES["dead"]).by_stage(True) for staging in self._stagings
            )
            steel, later, _ = max(dead, key=lambda stages: abs(sum(stages)))
            traffic = max((_traffic(each, support) for each in self._stagings if each.lanes), key=sum, default=None)
            found.append(one._replace(stages=(float(steel), float(later)), traffic=traffic))
        return found

    @property
    def traffic(self) -> Lanes | None:
        return self._stagings[0].lanes

    @property
    def wet_weight(self) -> float:
        """Of a deck that is weighed, per length."""
        return max(float(staging.wet_weight) for staging in self._stagings)

    @cached_property
    def _deflecting(self) -> Staging:
        return max(self._stagings, key=lambda staging: np.abs(camber_by_stage(staging, self.tenths).sum(axis=0)).max())

    @property
    def camber_position(self) -> str:
        """The one that deflects the most, whose camber this is."""
        return self._deflecting.position

    def camber_by_stage(self, x: np.ndarray) -> np.ndarray:
        """From the loads on the bare steel, and from the permanent ones that come later."""
        return clean(camber_by_stage(self._deflecting, x))

    def camber(self, x: np.ndarray) -> np.ndarray:
        return self.camber_by_stage(x).sum(axis=0)

    @cached_property
    def sections(self) -> list[staged_tables.StagedSection]:
        return staged_tables.sections(self._member)

    @property
    def slabs(self) -> dict[str, Slab]:
        """By position, whether or not they act with the steel. It is empty with no deck."""
        return staged_tables.slabs(self._member)

    @cached_property
    def distribution(self) -> dict[str, staged_tables.Shares]:
        """By position, and empty with no bridge."""
        return staged_tables.distribution(self._member)

    @cached_property
    def studs(self) -> staged_tables.StudRows | None:
        return staged_tables.studs(self._member, self.x)

    def _bending(self) -> list[Peaks]:
        member, spots = self._member, self._member.spots
        limits, bents, found = member.pieces.limits(self._loading.braces), list(member.bents(member.strength)), []
        firsts = np.unique(spots.among(limits), return_index=True)[1]
        for own in filter(None, ([bent for bent in bents if bent.sign == sign] for sign in (1, -1))):
            along = highest([bent.moment for bent in own]), highest([in_flexure(member, b, "bending") for b in own])
            found.append(Peaks(limits, *(np.maximum.reduceat(values, firsts) for values in along), spots.places))  # type: ignore[call-arg]
        return found

    def _for_strength(self, stations: Stations) -> Extremes:
        """The moments are those that were checked, with straight lines between."""
        spots = self._member.spots
        checked = Extremes.of(self._member.strength, spots.x, spots.side)
        most, least = (through(spots, moments, stations) for moments in checked[:2])
        return super()._for_strength(stations)._replace(moment_max=most, moment_min=least)


def _vehicle_and_lane(stagings: list[Staging], x: np.ndarray, sides: tuple[Real, ...]) -> dict[str, Extremes]:
    """The parts of the traffic's extremes. Where the vehicles for a pier govern, only a share of the lane load acts."""

    def under(**changes: Any) -> np.ndarray:
        altered = [
            replace(one, lanes=replace(one.lanes, design=replace(one.lanes.design, **changes)))
            for one in stagings
            if one.lanes
        ]
        return np.array(Extremes.among([one.at(x, side).of("traffic") for one in altered for side in sides], x))  # type: ignore[misc]

    assert stagings[0].lanes is not None
    whole, plain, vehicle = under(), under(at_piers=()), under(at_piers=(), lane=0.0)
    at_pier = np.abs(whole) > np.abs(plain) * (1 + 1e-9)
    lane = np.where(at_pier, stagings[0].lanes.design.pier_share, 1.0) * (plain - vehicle)
    return {"vehicle": Extremes(*(whole - lane)), "lane": Extremes(*lane)}


def _traffic(staging: Staging, support: int) -> tuple[float, float]:
    lanes, beam = staging.lanes, staging.beams[2]
    assert lanes is not None
    share = lanes.factors.shear[support_region(support, beam.spans)]
    vehicle, lane = share * lane_effects(beam, lanes.design).reaction_parts(support)[0]
    return float(vehicle), float(lane)
