"""Sections under a problem's loads: the one place where the rules are applied.

A single check, an optuna trial, the screening of a catalogue and a grid of sized girders all come through here.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.problem import Problem
from pgstudy.mechanics.actions import SERVICE, Actions, Combination, along, highest, vibrating_weight
from pgstudy.mechanics.deflection import live_deflection, total_deflection
from pgstudy.mechanics.dynamics import natural_frequency
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.stretches import Panels, Segments
from pgstudy.rules.base import Check
from pgstudy.rules.deflection import deflection_check
from pgstudy.rules.fatigue import Fatigue, WebCycle, moment_range, peak_stress


def worst(checks: Iterable[Check], ndim: int) -> Real:
    """The greatest utilisation over the checks, and over any axes of places ahead of the last `ndim`."""
    utilizations = (check.utilization for check in checks)
    return highest([0.0, *(u.max(axis=tuple(range(max(u.ndim - ndim, 0)))) for u in utilizations)])


@dataclass(frozen=True)
class Member:
    """One section, or a one-dimensional set of them. Places along the span go on a first axis, ahead of that."""

    problem: Problem
    section: Section

    @cached_property
    def self_weight(self) -> Real:
        return self.problem.material.density * self.section.area

    @property
    def ndim(self) -> int:
        return np.ndim(self.self_weight)

    @cached_property
    def natural_frequency(self) -> Real:
        loading = self.problem.loading
        return natural_frequency(loading.span, self.rigidities[0], vibrating_weight(loading, self.self_weight))

    @property
    def _frequency_if_needed(self) -> Real:
        return self.natural_frequency if self.problem.loading.pulsations else np.inf

    def actions(self, combination: Combination, cycling: bool = False) -> Actions:
        return Actions(self.problem.loading, self.self_weight, self._frequency_if_needed, combination, cycling)

    @cached_property
    def strength(self) -> list[Actions]:
        """One for each load combination."""
        return [self.actions(combination) for combination in self.problem.combinations]

    @cached_property
    def concentrated(self) -> list[Actions]:
        """For a load inside the span. A factored table may not show a point load, so the rules factor that too."""
        usual = self.problem.rules.combinations if "factored" in self.problem.loading.cases else ()
        return [*self.strength, *map(self.actions, usual)]

    @cached_property
    def fatigue(self) -> Fatigue | None:
        return self.problem.fatigue

    @cached_property
    def cycling(self) -> Actions:
        """The loads of the fatigue cycle."""
        assert self.fatigue is not None
        return self.actions(Combination("fatigue", live=self.fatigue.live_fraction), cycling=True)

    @cached_property
    def service(self) -> Actions:
        """Dead plus live load."""
        return self.actions(SERVICE)

    def _label(self, checks: Iterable[Check], actions: Actions | None = None, **changes: Real) -> list[Check]:
        """Name the load combination, and apply any easing."""
        if actions is not None:
            changes["combination"] = actions.combination.name
        eased = self.problem.eased
        checks = (replace(c, demand=c.demand / eased[c.name]) if c.name in eased else c for c in checks)
        return [replace(check, **changes) if changes else check for check in checks]

    def proportions(self) -> list[Check]:
        return self._label(self.problem.rules.proportions(self.section, self.problem.material))

    @property
    def rigidities(self) -> tuple[Real, Real]:
        """EI and GA_w."""
        material = self.problem.material
        return material.elastic_modulus * self.section.inertia, material.shear_modulus * self.section.web_area

    def total_deflection(self) -> tuple[Real, Real, Real]:
        """Under dead plus live load: bending part, shear part, and place."""
        return total_deflection(self.problem.loading, self.self_weight, *self.rigidities, self._frequency_if_needed)

    def deflection(self) -> list[Check]:
        problem, checks = self.problem, []
        if (limit := problem.deflection_limit) is not None:
            parts = live_deflection(problem.loading, *self.rigidities, self._frequency_if_needed)
            checks.append(deflection_check("deflection", problem.loading.span, limit, *parts))
        if (limit := problem.total_deflection_limit) is not None:
            checks.append(deflection_check("total_deflection", problem.loading.span, limit, *self.total_deflection()))
        return self._label(checks)

    def segments(self) -> list[tuple[Section, Segments]]:
        """For each combination the sagging case and, where a moment can reverse, the hogging one upside down."""
        sides = [(self.section, 1), *([(self.section.flipped(), -1)] if self.problem.loading.can_hog else [])]
        return [(section, Segments(actions, self.ndim, sign)) for actions in self.strength for section, sign in sides]

    def bending(self, cases: list[tuple[Section, Segments]] | None = None) -> list[Check]:
        rules, material = self.problem.rules, self.problem.material
        return [
            check
            for section, segments in cases or self.segments()
            for check in self._label(rules.bending(section, material, segments), segments.actions)
        ]

    def peak_detail_fatigue(self, at_stiffener: bool = False) -> list[Check]:
        """Of the web-to-flange weld, or of a stiffener, where the moment range is greatest."""
        if self.fatigue is None:
            return []
        _, place = self.cycling.peak(moment_range, self.problem.loading.braces, self.ndim)
        return self._label(
            self.fatigue.detail(self.section, self.cycling.at(place, side), place, at_stiffener)
            for side in self.problem.loading.sides
        )

    def peak_stress(self) -> list[Check]:
        if self.fatigue is None:
            return []
        loading = self.problem.loading
        effects = [lambda forces: forces.moment_max, lambda forces: -forces.moment_min][: 1 + loading.can_hog]
        peaks = (self.cycling.peak(effect, np.array([0.0, loading.span]), self.ndim) for effect in effects)
        return self._label(peak_stress(self.section, self.problem.material, *peak) for peak in peaks)

    def sidesway(self) -> list[Check]:
        """Under each concentrated load that is not at a brace, if the loaded flange can rotate."""
        loading, rules, material = self.problem.loading, self.problem.rules, self.problem.material
        places = loading.concentrated
        if not (len(places) and loading.flange_rotates):
            return []
        lengths = loading.bracing.length_at(places)
        places, lengths, checks = places[lengths > 0], along(lengths[lengths > 0], self.ndim), []
        x = along(places, self.ndim)
        for actions in self.concentrated if len(places) else ():
            force, moment = actions.concentrated_force(x), highest(actions.at(x, side).moment for side in loading.sides)
            checks += self._label(rules.sidesway(self.section, material, force, moment, lengths), actions, position=x)
        return checks

    def section_checks(self) -> list[Check]:
        """Every check that does not depend on the stiffeners."""
        return [check for stage in SECTION_STAGES for check in stage(self)]

    def panels(self, start: Real, end: Real) -> list[Panels]:
        """The same web panels under each load combination."""
        return [Panels(actions, start, end, self.section.depth) for actions in self.strength]

    def panel_checks(self, panels: list[Panels]) -> list[Check]:
        rules, material = self.problem.rules, self.problem.material
        return [c for case in panels for c in self._label(rules.panel(self.section, material, case), case.actions)]

    def stiffener_checks(
        self, panels: list[Panels], plate: Plate, position: Real | None = None, neighbour: Real = np.inf
    ) -> list[Check]:
        """A pair of plates at one edge of each panel, with a panel of the length `neighbour` beyond that edge."""
        rules, material = self.problem.rules, self.problem.material
        return [
            check
            for case in panels
            for check in self._label(
                rules.stiffener(self.section, material, case, plate, neighbour), case.actions, position=position
            )
        ]

    def stiffener_shape(self, plate: Plate, position: Real | None = None) -> list[Check]:
        return self._label([self.problem.rules.stiffener_shape(self.problem.material, plate)], position=position)

    def bearing_checks(self, position: float, plate: Plate) -> list[Check]:
        rules, material = self.problem.rules, self.problem.material
        at_support = not SAME_PLACE < position < self.problem.loading.span - SAME_PLACE
        return [
            check
            for actions in (self.strength if at_support else self.concentrated)
            for check in self._label(
                rules.bearing(self.section, material, plate, actions.bearing_force(position), at_support),
                actions,
                position=position,
            )
        ]

    def fatigue_panels(self, start: Real, end: Real) -> Panels:
        return Panels(self.cycling, start, end, self.section.depth)

    def stiffener_fatigue(self, panels: Panels) -> list[Check]:
        """At both edges of panels from `fatigue_panels`."""
        assert self.fatigue is not None
        return self._label(
            self.fatigue.detail(self.section, forces, position, at_stiffener=True)
            for forces, position in zip(panels.edges, (panels.start, panels.end), strict=True)
        )

    def web_cycle(self, panels: Panels) -> WebCycle:
        """The stress cycle at each panel's critical section."""
        return WebCycle.of(self.section, panels.length, panels.critical_forces)

    def web_cycles(self, panels: Panels) -> tuple[np.ndarray, WebCycle]:
        """For one girder: the panel that each cycle belongs to, and the cycles. Those of `web_cycle` come first.

        A panel has others where its moment or its shear is higher. And between unequal flanges, the lesser of two
        opposite moments may be the nearer to buckling, so it has a cycle of its own.
        """
        places = [(np.arange(len(panels.length)), panels.critical_position)]
        places += [panels.inner_peaks(), panels.high_shears(), panels.shear_steps()]
        owner, x = map(np.concatenate, zip(*places, strict=True))
        forces, lesser = panels.actions.at(x), np.zeros(len(x), bool)
        if self.problem.loading.can_hog and self.section.top != self.section.bottom:
            again = np.append(np.arange(len(x)), np.flatnonzero((forces.moment_min < 0) & (forces.moment_max > 0)))
            owner, forces, lesser = owner[again], panels.actions.at(x[again]), np.arange(len(again)) >= len(x)
        return owner, WebCycle.of(self.section, panels.length[owner], forces, lesser)

    def web_fatigue(self, stress_range: Real, position: Real | None = None) -> Check:
        assert self.fatigue is not None
        return self._label([self.fatigue.web(stress_range, position)])[0]

    def web_deflection(self, deflection: Real, position: Real | None = None) -> Check:
        assert self.problem.web_deflection_limit is not None
        return self._label([self.problem.web_deflection_limit.check(self.section, deflection, position)])[0]

    def stiffener_weight(self, plate_area: Real) -> Real:
        """Of a pair over the web's depth."""
        return 2 * plate_area * self.section.depth * self.problem.material.density

    def take(self, index: Real) -> "Member":
        """Some of the sections, each with its own steel."""
        return Member(replace(self.problem, material=self.problem.material.take(index)), self.section.take(index))


SECTION_STAGES: tuple[Callable[[Member], list[Check]], ...] = (
    Member.proportions,
    Member.deflection,
    Member.bending,
    Member.sidesway,
    Member.peak_detail_fatigue,
    Member.peak_stress,
)
"""The checks that do not depend on the stiffeners, cheapest first."""
