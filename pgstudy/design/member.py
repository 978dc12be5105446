"""Sections under a problem's loads: the one place where the rules are applied.

A single check, an optuna trial, the screening of a catalogue and a grid of sized girders all come through here.
"""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.problem import Girder, Problem
from pgstudy.design.web_loads import WebLoads
from pgstudy.mechanics.actions import SERVICE, Actions, Combination, along, highest, natural_frequency_of
from pgstudy.mechanics.analysis import analyse
from pgstudy.mechanics.beam import Beam
from pgstudy.mechanics.bent import Spots
from pgstudy.mechanics.bracing import is_near
from pgstudy.mechanics.deflection import Parts, live_deflection, total_deflection
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.pieces import Pieces, Step
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.stepped import SteppedPanels, SteppedSegments, thin_sides
from pgstudy.mechanics.stretches import Panels, Segments
from pgstudy.rules.base import Check
from pgstudy.rules.deflection import deflection_check
from pgstudy.rules.fatigue import Fatigue, WebCycle, moment_range

_MOMENTS = (lambda forces: forces.moment_max, lambda forces: -forces.moment_min)


def worst(checks: Iterable[Check], ndim: int) -> Real:
    """The greatest utilisation over the checks, and over any axes of places ahead of the last `ndim`."""
    utilizations = (check.utilization for check in checks)
    return highest([0.0, *(u.max(axis=tuple(range(max(u.ndim - ndim, 0)))) for u in utilizations)])


@dataclass(frozen=True)
class Member:
    """One girder, or a one-dimensional set of prismatic ones. Places go on a first axis, ahead of that.

    `section` is that of the first piece, and `self_weight` and `rigidities` are its own. Under rules that have
    stages, the member is a `staged.StagedMember`.
    """

    problem: Problem
    section: Section
    steps: tuple[Step, ...] = field(default=(), kw_only=True)

    def __new__(cls, problem: Any = None, section: Any = None, *more: Any, **named: Any) -> "Member":
        if cls is Member and problem is not None and problem.stages:
            from pgstudy.design.staged import StagedMember

            return super().__new__(StagedMember)
        return super().__new__(cls)

    @cached_property
    def pieces(self) -> Pieces:
        return Pieces.of(self.problem.loading.span, self.section, self.steps)

    @cached_property
    def beam(self) -> Beam:
        return self.pieces.beam(self.problem.loading.supports)

    @cached_property
    def web_loads(self) -> WebLoads:
        return WebLoads(self)

    def with_panels(self, panels: list[Panels]) -> "Member":
        """The same girder, with its welds sized for these: all its own `panels`."""
        found = copy(self)
        vars(found)["web_loads"] = WebLoads(found, panels[: len(self.strength)])
        return found

    @property
    def piece_positions(self) -> Real:
        """The middle of each piece, or None where there is only one."""
        cuts = self.pieces.cuts
        return along((cuts[:-1] + cuts[1:]) / 2, self.ndim) if len(self.pieces) > 1 else None

    @cached_property
    def self_weight(self) -> Real:
        return self.problem.material.density * self.section.area

    @property
    def ndim(self) -> int:
        return np.ndim(self.self_weight)

    @cached_property
    def natural_frequency(self) -> Real:
        return natural_frequency_of(self.problem.loading, self.beam, self.rigidities[0], self.self_weight)

    @property
    def frequencies(self) -> np.ndarray:
        """Of the lowest modes, two for each span, along a last axis."""
        return analyse(self.problem.loading, self.beam).modes.frequencies(self.rigidities[0], self.self_weight)

    @property
    def _frequency_if_needed(self) -> Real:
        return self.natural_frequency if self.problem.loading.pulsations else np.inf

    def actions(self, combination: Combination, cycling: bool = False) -> Actions:
        loading = combination.applied_to(self.problem.loading)
        return Actions(loading, self.self_weight, self._frequency_if_needed, combination, cycling, beam=self.beam)

    @cached_property
    def strength(self) -> list[Actions]:
        """One for each load combination."""
        return [self.actions(combination) for combination in self.problem.combinations]

    @cached_property
    def concentrated(self) -> list[Actions]:
        """For a load inside the span. A factored table may not show a point load, so the rules factor that too."""
        usual = self.problem.rules.combinations if "factored" in self.problem.loading.cases else ()
        return [*self.strength, *map(self.actions, usual)]

    @property
    def supported(self) -> list[Actions]:
        """For a reaction."""
        return self.strength

    @cached_property
    def shearing(self) -> list[Actions]:
        """For the web's panels, starting with those of `strength`."""
        return [*self.strength, *map(self.actions, self.problem.extras.in_panels())]

    @cached_property
    def fatigue(self) -> Fatigue | None:
        problem = self.problem
        return problem.fatigue and problem.extras.fatigue(problem.fatigue, problem.loading)

    @cached_property
    def cycling(self) -> Actions:
        """The loads of the fatigue cycle."""
        assert self.fatigue is not None
        share, has_own = self.fatigue.live_fraction, "fatigue" in self.problem.loading.cases
        return self.actions(Combination("fatigue", live=share * (not has_own), fatigue=share), cycling=True)

    @cached_property
    def service(self) -> Actions:
        """Dead plus live load."""
        return self.actions(SERVICE)

    def label(self, checks: Iterable[Check], actions: Actions | None = None, **changes: Real) -> list[Check]:
        """Name the load combination, and apply any easing."""
        if actions is not None:
            changes["combination"] = actions.combination.name
            changes |= {"case": actions.case} if actions.case else {}
        eased = self.problem.eased
        checks = (replace(c, demand=c.demand / eased[c.name]) if c.name in eased else c for c in checks)
        changes = {key: value for key, value in changes.items() if value is not getattr(Check, key)}
        return [replace(check, **changes) if changes else check for check in checks]

    def proportions(self) -> list[Check]:
        piece = self.pieces.within(self.pieces.cuts)
        problem, section = self.problem, self.pieces.section(piece)
        sections = [section, section.flipped()] if problem.extras.by_flange and problem.loading.can_hog else [section]
        checks = [check for one in sections for check in problem.rules.proportions(one, problem.material)]
        return self.label(checks, position=self.piece_positions, piece=piece)

    @property
    def rigidities(self) -> tuple[Real, Real]:
        """EI and GA_w."""
        material = self.problem.material
        return material.elastic_modulus * self.section.inertia, material.shear_modulus * self.section.web_area

    def inertia(self, section: Section) -> Real:
        """With which a section would resist live load."""
        return section.inertia

    def live_deflection(self, span: int = 0) -> Parts:
        """Of one span: bending part, shear part, and place."""
        loading, frequency = self.problem.loading, self._frequency_if_needed
        return live_deflection(
            loading, *self.rigidities, frequency, beam=self.beam, span=span, self_weight=self.self_weight
        )

    def total_deflection(self, span: int = 0) -> Parts:
        """The same under dead plus live load."""
        loading, frequency = self.problem.loading, self._frequency_if_needed
        return total_deflection(loading, self.self_weight, *self.rigidities, frequency, beam=self.beam, span=span)

    def deflection(self) -> list[Check]:
        """For each limit, a check of each span."""
        problem = self.problem
        limits = (
            ("deflection", problem.deflection_limit, self.live_deflection),
            ("total_deflection", problem.total_deflection_limit, self.total_deflection),
        )
        return self.label(
            deflection_check(name, length, limit, *parts(span))
            for name, limit, parts in limits
            if limit is not None
            for span, length in enumerate(problem.loading.spans)
        )

    def _segments(self, actions: Actions) -> Segments:
        if len(self.pieces) == 1:
            return Segments(actions, self.ndim)
        return SteppedSegments(actions, self.ndim, pieces=self.pieces)

    def segments(self) -> list[tuple[Section, Segments]]:
        """For each combination the sagging case and, where a moment can reverse, the hogging one upside down."""
        saggings = [self._segments(actions) for actions in self.strength]
        section = self.pieces.section(saggings[0].piece)
        if not self.problem.loading.can_hog:
            return [(section, sagging) for sagging in saggings]
        flipped = section.flipped()
        return [case for sagging in saggings for case in ((section, sagging), (flipped, sagging.opposite))]

    def bending(self, cases: list[tuple[Section, Segments]] | None = None) -> list[Check]:
        rules, material = self.problem.rules, self.problem.material
        return [
            check
            for section, segments in cases or self.segments()
            for check in self.label(rules.bending(section, material, segments), segments.actions, piece=segments.piece)
        ]

    def peak_detail_fatigue(self, at_stiffener: bool = False) -> list[Check]:
        """Of the web-to-flange weld, or of a stiffener, where the moment range is greatest between braces and steps."""
        if self.fatigue is None:
            return []
        loading, cycling = self.problem.loading, self.cycling
        limits = self.pieces.limits(loading.braces)
        piece, (_, place) = self.pieces.within(limits), cycling.peak(moment_range, limits, self.ndim)
        signs = None
        if loading.can_hog:  # the other edge of the web may be the farther, and in tension a little way off
            sagging, hogging = (cycling.peak(effect, limits, self.ndim)[0] for effect in _MOMENTS)
            signs = sagging > 0, hogging > 0
        section = self.pieces.section(piece)
        checks = (
            self.fatigue.detail(section, cycling.at(place, side), place, at_stiffener, signs) for side in loading.sides
        )
        return self.label(checks, piece=piece)

    def splice_fatigue(self) -> list[Check]:
        """Of the flanges' butt welds, on both sides of each."""
        if self.fatigue is None or not self.steps:
            return []
        x, piece = self.pieces.steps, np.arange(len(self.steps))
        top, bottom = Girder(self.section, steps=self.steps).butt_welds
        return self.label(
            self.fatigue.butt_weld(self.pieces.section(piece + (side > 0)), self.cycling.at(x, side), x, (top, bottom))
            for side in (-1, 1)
        )

    def peak_stress(self) -> list[Check]:
        if self.fatigue is None:
            return []
        cuts, piece = self.pieces.cuts, self.pieces.within(self.pieces.cuts)
        peaks = (self.cycling.peak(effect, cuts, self.ndim) for effect in _MOMENTS[: 1 + self.problem.loading.can_hog])
        section = self.pieces.section(piece)
        checks = (check for peak in peaks for check in self.fatigue.peak(section, self.problem.material, *peak))
        return self.label(checks, piece=piece)

    @cached_property
    def spots(self) -> Spots:
        return Spots.along(self.problem.loading, self.pieces, self.ndim)

    def in_service(self) -> list[Check]:
        """What the rules' extras ask all along the girder, under service loads and in fatigue."""
        extras, checks = self.problem.extras, []
        if not (combinations := extras.in_service(self.fatigue is not None)):
            return []
        spots, material = self.spots, self.problem.material
        section = self.pieces.section(spots.piece)
        for actions in map(self.actions, combinations):
            local = self.web_loads.wheel_stress(actions, section) + self.web_loads.point_stress(actions, section, spots)
            found = extras.service(section, material, actions, actions.at(spots.x, spots.side), spots.x, local)
            checks += self.label(found, actions, piece=spots.piece)
        if self.fatigue:
            forces, local = self.cycling.at(spots.x, spots.side), self.web_loads.wheel_stress(self.cycling, section)
            checks += self.label(self.fatigue.along(section, forces, spots.x, local), piece=spots.piece)
        return checks

    def sidesway(self) -> list[Check]:
        return self.web_loads.sidesway()

    def web_bearing(self) -> list[Check]:
        """With the fatigue under wheels."""
        loading = self.problem.loading
        return [*self.web_loads.bearing(), *self.web_loads.fatigue()] if loading.wheels or loading.bare_points else []

    def welds(self) -> list[Check]:
        return self.web_loads.welds()

    def weld_sections(self, actions: Actions, piece: Real) -> list[tuple[Real, Real, Real]]:
        """Q at the top flange's weld, Q at the bottom one's, and I, of each section that may take the shear."""
        section = self.pieces.section(piece)
        return [(*section.flange_moments(), section.inertia)]

    @property
    def section_stages(self) -> tuple[Callable[..., list[Check]], ...]:
        """The functions of a member that give its `section_checks`."""
        return SECTION_STAGES

    @property
    def sieves(self) -> tuple[Callable[..., list[Check]], ...]:
        """Any that give a few of those checks at little cost."""
        return ()

    def section_checks(self) -> list[Check]:
        """Every check that does not depend on the stiffeners."""
        return [check for stage in self.section_stages for check in stage(self)]

    def panels(self, start: Real, end: Real) -> list[Panels]:
        """The same web panels under each load combination."""
        if len(self.pieces) == 1 and not self.problem.loading.piers:
            return [Panels(actions, start, end, self.section.depth) for actions in self.shearing]
        return [SteppedPanels(actions, start, end, self.section.depth, self.pieces) for actions in self.shearing]

    def panel_checks(self, panels: list[Panels]) -> list[Check]:
        """A panel with a step is checked with each of its sections."""
        rules, material = self.problem.rules, self.problem.material
        checks = []
        for case in panels:
            section = self.pieces.section(case.piece)
            checks += self.label(rules.panel(section, material, case), case.actions)
            if any(case.actions is actions for actions in self.strength):
                checks += self.web_loads.in_panels(section, case)
        return checks

    def stiffener_checks(
        self, panels: list[Panels], plate: Plate, position: Real | None = None, neighbour: Real = np.inf
    ) -> list[Check]:
        """A pair of plates at one edge of each panel, with a panel of the length `neighbour` beyond that edge."""
        rules, material, checks = self.problem.rules, self.problem.material, []
        load = 0.0 if position is None else self.stiffener_load(position)
        for case in panels:
            section = self.pieces.section(case.piece)
            found = rules.stiffener(section, material, case, plate, neighbour)
            found += self.problem.extras.strut(section, material, case, plate, neighbour, load)
            checks += self.label(found, case.actions, position=position)
        return checks

    def stiffener_load(self, position: Real) -> Real:
        """The greatest on each stiffener that stands under a point load, and not over a support."""
        loading = self.problem.loading
        if not len(places := np.setdiff1d(loading.bearings, loading.supports)):
            return 0.0
        loaded = is_near(np.ravel(position), places, SAME_PLACE).reshape(np.shape(position))
        return loaded * highest(actions.concentrated_force(position) for actions in self.concentrated)

    def stiffener_area(self, plate: Plate) -> Real:
        """What a pair has to set against the demand of that name, on whichever piece gives the least."""
        sections = [self.section, *(step.section for step in self.steps)]
        return reduce(
            np.minimum, (self.problem.extras.strut_area(one, self.problem.material, plate) for one in sections)
        )

    def stiffener_shape(self, plate: Plate, position: Real | None = None) -> list[Check]:
        return self.label([self.problem.rules.stiffener_shape(self.problem.material, plate)], position=position)

    def stiffener_width(self, plate: Plate, position: Real | None = None) -> list[Check]:
        """Of a stiffener that bears no load, where the rules ask for a least one."""
        return []

    def stiffener_efficiency(self, plate: Plate) -> Real:
        """The share of a pair's rigidity that counts, where the rules ask more of a slender plate."""
        return 1.0

    def bearing_checks(self, position: float, plate: Plate) -> list[Check]:
        """A pier has web on both sides of its stiffener, as a load inside a span does."""
        rules, material, loading, checks = self.problem.rules, self.problem.material, self.problem.loading, []
        at_end = not SAME_PLACE < position < loading.span - SAME_PLACE
        at_support = min(abs(position - support) for support in loading.supports) <= SAME_PLACE
        for actions in self.supported if at_support else self.concentrated:
            force = actions.bearing_force(position)
            for piece in {self.pieces.at(position, side) for side in (-1, 1)}:
                found = rules.bearing(self.pieces.section(piece), material, plate, force, at_end)
                checks += self.label(found, actions, position=position)
        return checks + self.attachment_fatigue(position, plate)

    def attachment_fatigue(self, position: Real, plate: Plate) -> list[Check]:
        """Where the fatigue at a stiffener depends on its plate."""
        if not (self.fatigue and self.fatigue.checks_attachments):
            return []
        sides = (
            (self.pieces.section(self.pieces.at(position, side)), self.cycling.at(position, side)) for side in (-1, 1)
        )
        return self.label(check for side in sides for check in self.fatigue.attachment(*side, position, plate))

    def fatigue_panels(self, start: Real, end: Real) -> Panels:
        return Panels(self.cycling, start, end, self.section.depth)

    def stiffener_fatigue(self, panels: Panels) -> list[Check]:
        """At both edges of panels from `fatigue_panels`."""
        assert self.fatigue is not None
        return self.label(
            self.fatigue.detail(self.pieces.section(self.pieces.at(x, side)), forces, x, at_stiffener=True)
            for forces, x, side in zip(panels.edges, (panels.start, panels.end), (1, -1), strict=True)
        )

    def cycle_at(self, actions: Actions, x: Real, length: Real, lesser: Real = False) -> WebCycle:
        """`WebCycle.of` at these places, in panels of this length."""
        return WebCycle.of(self.pieces.section(self.pieces.at(x)), length, actions.at(x), lesser)

    def web_cycle(self, panels: Panels) -> WebCycle:
        """The stress cycle at each panel's critical section."""
        return self.cycle_at(panels.actions, panels.critical_position, panels.length)

    def web_cycles(self, panels: Panels) -> tuple[np.ndarray, WebCycle]:
        """For one girder: the panel that each cycle belongs to, and the cycles. Those of `web_cycle` come first.

        A panel has others where its moment or its shear is higher, and on the thin side of a step. And between unequal
        flanges, the lesser of two opposite moments may be the nearer to buckling, so it has a cycle of its own.
        """
        places = [(np.arange(len(panels.length)), panels.critical_position)]
        places += [panels.inner_peaks(), panels.high_shears(), panels.shear_steps(), *thin_sides(self.pieces, panels)]
        owner, x = map(np.concatenate, zip(*places, strict=True))
        lesser, section = np.zeros(len(x), bool), self.pieces.section(self.pieces.at(x))
        unequal = (section.top.width != section.bottom.width) | (section.top.thickness != section.bottom.thickness)
        if self.problem.loading.can_hog and np.any(unequal := unequal | bool(self.problem.deck)):
            forces = panels.actions.at(x)
            reverses = (forces.moment_min < 0) & (forces.moment_max > 0)
            again = np.append(np.arange(len(x)), np.flatnonzero(reverses & unequal))
            owner, x, lesser = owner[again], x[again], np.arange(len(again)) >= len(x)
        return owner, self.cycle_at(panels.actions, x, panels.length[owner], lesser)

    def web_fatigue(self, stress_range: Real, position: Real | None = None) -> Check:
        assert self.fatigue is not None
        return self.label([self.fatigue.web(stress_range, position)])[0]

    def web_deflection(self, deflection: Real, position: Real | None = None, thickness: Real = None) -> Check:
        """`thickness` is the web's at each place, where that steps."""
        assert self.problem.web_deflection_limit is not None
        section = self.section if thickness is None else replace(self.section, thickness=thickness)
        return self.label([self.problem.web_deflection_limit.check(section, deflection, position)])[0]

    def stiffener_weight(self, plate_area: Real) -> Real:
        """Of a pair over the web's depth."""
        return 2 * plate_area * self.section.depth * self.problem.material.density

    def take(self, index: Real) -> "Member":
        """Some of the sections, each with its own steel."""
        return type(self)(replace(self.problem, material=self.problem.material.take(index)), self.section.take(index))


SECTION_STAGES: tuple[Callable[[Member], list[Check]], ...] = (
    Member.proportions,
    Member.deflection,
    Member.bending,
    Member.sidesway,
    Member.peak_detail_fatigue,
    Member.splice_fatigue,
    Member.peak_stress,
    Member.in_service,
    Member.web_bearing,
    Member.welds,
)
"""The checks that do not depend on the stiffeners, cheapest first."""
