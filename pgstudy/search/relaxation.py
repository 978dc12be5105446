"""A stand-in for every section with one web, which no such section can beat.

Its cheapest layout bounds all their stiffener costs from below, and a panel that fails on it fails on them all.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.member import Member
from pgstudy.design.staged import StagedMember
from pgstudy.mechanics.actions import Actions, Combination, Forces
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.mechanics.staged import LimitState, StagedActions, Staging
from pgstudy.rules.base import Check
from pgstudy.search.catalogue import Catalogue

_MANY = 500
"""Among so many panels' edges, most places recur."""


@dataclass(frozen=True)
class _LeastActions(Actions):
    """No moment, and a shear no larger than that for any self-weight from `self_weight` to `heaviest`."""

    heaviest: float = 0.0

    def at(self, x: Real, side: Real = 1) -> Forces:
        if np.size(x) > _MANY and self.loading.has_traffic and not np.ndim(side):
            places, index = np.unique(x, return_inverse=True)
            shear = self._least_shear(places, side)[index.reshape(np.shape(x))]
        else:
            shear = self._least_shear(x, side)
        return Forces([[(0 * shear, shear)]])

    def _least_shear(self, x: Real, side: Real) -> Real:
        light, analysis = super().at(x, side), self.analysis
        more = self.combination.dead * self.loading.self_weight * (self.heaviest - self.self_weight)
        more = more * analysis.own_weight.effect(analysis.beam.place(x, side))[1]
        return _least_size((light.shear_max, light.shear_min), (light.shear_max + more, light.shear_min + more))

    def reaction(self, support: int) -> tuple[Real, Real]:
        heavy = Actions.reaction(replace(self, self_weight=self.heaviest), support)
        return _least_size(super().reaction(support), heavy), 0.0


def _least_size(light: tuple[Real, Real], heavy: tuple[Real, Real]) -> Real:
    """Of a force that has these greatest and least values under the two weights."""
    return np.maximum(np.maximum(np.minimum(light[0], heavy[0]), -np.maximum(light[1], heavy[1])), 0.0)


@dataclass(frozen=True)
class _Relaxed(Member):
    lightest: float
    heaviest: float

    @cached_property
    def fatigue(self) -> None:
        return None

    def actions(self, combination: Combination, cycling: bool = False) -> Actions:
        """With an infinite natural frequency, pulsating loads have their least factor, which is 1."""
        return _LeastActions(
            combination.applied_to(self.problem.loading), self.lightest, np.inf, combination, cycling, self.heaviest
        )


@dataclass(frozen=True)
class _LeastStaged(StagedActions):
    """The same for a girder whose weights lie between those of its `staging` and of a `heavy` one."""

    heavy: Staging = field(kw_only=True)

    @cached_property
    def _both(self) -> list[StagedActions]:
        return [StagedActions.of(staging, self.state) for staging in (self.staging, self.heavy)]

    def at(self, x: Real, side: Real = 1) -> Any:
        light, heavy = ((forces.shear_max, forces.shear_min) for forces in (one.at(x, side) for one in self._both))
        shear = _least_size(light, heavy)
        return Forces([[(0 * shear, shear)]])

    def reaction(self, support: int) -> tuple[Real, Real]:
        return _least_size(*(one.reaction(support) for one in self._both)), 0.0


@dataclass(frozen=True)
class _RelaxedStaged(StagedMember):
    """The largest flanges have the greatest K_g, and so the least correction for skew."""

    lightest: Section

    @cached_property
    def fatigue(self) -> None:
        return None

    @cached_property
    def _stagings(self) -> list[list[Staging]]:
        """For each position, with the least weights and with the greatest. A wide, thin flange has the most haunch."""
        sections, found = (self.lightest, self.section), []
        for own, other in (sections, sections[::-1]):
            haunched = Member(self.problem, replace(own, top=Plate(own.top.width, other.top.thickness)))
            assert isinstance(haunched, StagedMember)
            weight, pairs = (
                self.problem.material.density * own.area,
                zip(self.positions.values(), haunched.positions.values(), strict=True),
            )
            found.append(
                [replace(mine.staging, self_weight=weight, wet_weight=its.staging.wet_weight) for mine, its in pairs]
            )
        return found

    def under(self, *states: LimitState) -> list[StagedActions]:
        pairs = list(zip(*self._stagings, strict=True))
        return [
            _LeastStaged(**vars(StagedActions.of(light, state)), heavy=heavy)
            for state in states
            for light, heavy in pairs
        ]

    def stiffener_width(self, plate: Plate, position: Real | None = None) -> list[Check]:
        return Member(self.problem, self.lightest).stiffener_width(plate, position)


def relaxed_member(catalogue: Catalogue, web: int) -> Member:
    """The web between the largest flanges, under the least forces."""
    member = catalogue.member(web * catalogue.flange_pairs)
    flanges = [sizes for name, sizes in catalogue.choices.items() if "flange" in name]
    lightest, heaviest = (
        replace(member.section, top=Plate(*map(pick, flanges[:2])), bottom=Plate(*map(pick, flanges[-2:])))
        for pick in (min, max)
    )
    if member.problem.stages:
        return _RelaxedStaged(member.problem, heaviest, lightest)
    material, density = member.problem.material, member.problem.material.density
    if material.grading:  # a thinner flange is of a stronger steel
        strongest = material.yield_stress
        heaviest = replace(heaviest, steels=Steels(strongest, material.yield_at(heaviest.thickness), strongest))
    return _Relaxed(member.problem, heaviest, density * lightest.area, density * heaviest.area)
