"""What runs along a girder that is built in stages: the worst over its positions, or that of one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pgstudy.design import staged_tables
from pgstudy.design.diagrams import Diagrams, Extremes, Peaks, Reaction, clean
from pgstudy.design.member import worst
from pgstudy.design.staged import StagedMember
from pgstudy.mechanics.actions import Actions, highest
from pgstudy.mechanics.bent import Bent
from pgstudy.mechanics.design_lane import lane_effects
from pgstudy.mechanics.staged import LimitState, StagedActions, Staging, support_region
from pgstudy.mechanics.staged_deflection import camber_by_stage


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

    @cached_property
    def further_forces(self) -> dict[str, Extremes]:
        """As `forces`: the two stages of dead load, and any fatigue truck and construction loads."""
        found = {
            name: Extremes.among(
                [dead.at(self.x, side).stages[stage] for dead in self._cases["dead"] for side in self._sides],  # type: ignore[attr-defined]
                self.x,
            )
            for stage, name in enumerate(("dead_steel", "dead_composite"))
        }
        states = [_FATIGUE_TRUCK] if self._member.problem.bridge else []
        states += [_CONSTRUCTION] * any("construction" in staging.loading.cases for staging in self._stagings)
        return found | {state.name: Extremes.of(self._under(state), self.x, *self._sides) for state in states}

    @cached_property
    def reactions(self) -> list[Reaction]:
        found = super().reactions
        if self._member.problem.bridge is None:
            return found
        return [
            one._replace(traffic=max((_traffic(staging, support) for staging in self._stagings), key=sum))
            for support, one in enumerate(found)
        ]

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
            along = highest([bent.moment for bent in own]), highest([self._utilization(bent) for bent in own])
            found.append(Peaks(limits, *(np.maximum.reduceat(values, firsts) for values in along), spots.places))  # type: ignore[call-arg]
        return found

    def _utilization(self, bent: Bent) -> np.ndarray:
        """At each spot. That in lateral buckling is the segment's, in proportion to the spot's own stress."""
        member = self._member
        found = worst((check for check in member.local_checks(bent) if check.name == "bending"), 1) + 0 * bent.spots.x
        if lateral := member.lateral_checks(bent):
            with np.errstate(all="ignore"):
                share = bent.compression.value / bent.largest_compression
                found = np.fmax(found, share * bent.spots.over_segment(worst(lateral, 1)))
        return found


def _traffic(staging: Staging, support: int) -> tuple[float, float]:
    lanes, beam = staging.lanes, staging.beams[2]
    assert lanes is not None
    share = lanes.factors.shear[support_region(support, beam.spans)]
    vehicle, lane = share * lane_effects(beam, lanes.design).reaction_parts(support)[0]
    return float(vehicle), float(lane)
