"""A member under rules that build it in stages. On a bridge, it must pass in each position that it can stand in."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design import staged_web
from pgstudy.design.member import Member
from pgstudy.design.problem import Girder
from pgstudy.design.staging import Position, positions_of
from pgstudy.mechanics.actions import Actions, Combination, along, highest
from pgstudy.mechanics.analysis import analyse
from pgstudy.mechanics.bent import Bent, Cycle, Spots, Unbraced, crests
from pgstudy.mechanics.bracing import is_near
from pgstudy.mechanics.composite import Composite
from pgstudy.mechanics.deflection import Parts
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.piers import are_piers, near_pier
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.staged import LimitState, StagedActions, loads_of
from pgstudy.mechanics.staged_deflection import live_parts, total_parts
from pgstudy.mechanics.standing import Standing
from pgstudy.mechanics.stepped import SteppedSegments
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules.base import Check, only_where
from pgstudy.rules.fatigue import Fatigue, WebCycle
from pgstudy.rules.staged import Stages


@dataclass(frozen=True)
class StagedMember(Member):
    """`Member` gives one of these wherever the rules have stages. Its flanges are checked at `spots`."""

    @cached_property
    def stages(self) -> Stages:
        assert self.problem.stages is not None
        return self.problem.stages

    @cached_property
    def positions(self) -> dict[str, Position]:
        return positions_of(self.problem, self.pieces, self.self_weight)

    @cached_property
    def softest(self) -> Position:
        """The one with the least slab, which deflects the most."""
        return min(self.positions.values(), key=lambda position: position.slab.width if position.slab else 0.0)

    def composite(self, position: str, piece: Real) -> Composite:
        return self.positions[position].composite(self.pieces.section(piece), self.problem.material)

    def under(self, *states: LimitState) -> list[StagedActions]:
        return [StagedActions.of(position.staging, state) for state in states for position in self.positions.values()]

    def actions(self, combination: Combination, cycling: bool = False) -> Actions:
        """In the first position. A plain combination takes traffic as live load, and surfacing as dead."""
        if not isinstance(combination, LimitState):
            name, dead, live = combination.name, combination.dead, combination.live
            kind = "fatigue" if cycling else "service"
            combination = LimitState(name, dead, live, kind=kind, surfacing=dead, traffic=live)  # type: ignore[arg-type]
        return self.under(combination)[0]

    @cached_property
    def strength(self) -> list[Actions]:
        return [*self.under(*self.problem.combinations)]  # type: ignore[arg-type]

    @cached_property
    def construction(self) -> list[StagedActions]:
        """After each pour. With no construction load, only the greatest factor on dead load matters."""
        states, pours = self.stages.construction, (*range(1, len(self.problem.loading.pours) + 1), None)
        if not any("construction" in position.staging.loading.cases for position in self.positions.values()):
            states = (max(states, key=lambda state: state.dead),)
        return self.under(*(replace(state, pour=pour) for state in states for pour in pours))

    @cached_property
    def concentrated(self) -> list[Actions]:
        return [*self.strength, *(self.construction if "construction" in self.problem.loading.cases else ())]

    @property
    def supported(self) -> list[Actions]:
        return [*self.strength, *self.construction]

    @cached_property
    def shearing(self) -> list[Actions]:
        return [*self.strength, *self.construction, *(self.under(self._fatigue_states[0]) if self.fatigue else ())]

    @cached_property
    def fatigue(self) -> Fatigue | None:
        """A bridge always has its truck, and the study's own live loads join that only if it asks for fatigue."""
        if self.problem.bridge is None:
            return self.problem.fatigue
        return replace(self.problem.fatigue or Fatigue(live_fraction=0.0, solver=False), cycles=np.inf)

    @cached_property
    def _fatigue_states(self) -> list[LimitState]:
        assert self.fatigue is not None
        return [replace(state, live=state.live * self.fatigue.live_fraction) for state in self.stages.fatigue]

    @cached_property
    def cycling(self) -> Actions:
        """For the plate solver and under wheels: the study's own cycle, and a bridge's truck for infinite life."""
        assert self.fatigue is not None
        return self.actions(replace(self._fatigue_states[0], name="fatigue", live=self.fatigue.live_fraction))

    @cached_property
    def natural_frequency(self) -> Real:
        return self.softest.staging.frequency

    @property
    def frequencies(self) -> np.ndarray:
        staging = self.softest.staging
        modes = analyse(loads_of(staging.loading, "live"), staging.beams[2]).modes
        return modes.frequencies(staging.rigidities[2], staging.mass)

    def inertia(self, section: Section) -> Real:
        return self.softest.composite(section, self.problem.material).short_term.inertia

    def live_deflection(self, span: int = 0) -> Parts:
        return live_parts(self.softest.staging, span)

    def total_deflection(self, span: int = 0) -> Parts:
        return total_parts([position.staging for position in self.positions.values()], span)

    def deflection(self) -> list[Check]:
        checks, source = super().deflection(), self.stages.deflection_source
        named = self.problem.bridge is not None
        return [
            replace(check, clause=replace(check.clause, source=source))
            if named and check.name == "deflection"
            else check
            for check in checks
        ]

    @cached_property
    def _composites(self) -> dict[tuple[str, bytes], Composite]:
        return {}

    def _at(self, position: str, piece: Real) -> Composite:
        """Kept, with the properties that it has worked out."""
        key = position, np.asarray(piece).tobytes() if self.steps else b""
        if key not in self._composites:
            self._composites[key] = self.composite(position, piece)
        return self._composites[key]

    def unbraced(self, actions: StagedActions, sign: int, spots: Spots) -> Unbraced:
        if not self.steps:
            return Unbraced(True, spots.by_segment(self.problem.loading.bracing.placed))
        segments = SteppedSegments(actions, 0, sign, pieces=self.pieces)
        stretch = spots.among(segments.limits)
        return Unbraced(segments.counts[stretch], segments.has_gradient[stretch])

    def bents(self, cases: Iterable[Actions], spots: Spots | None = None) -> Iterator[Bent]:
        """Sagging and, where a moment can reverse, hogging."""
        spots, loading = spots or self.spots, self.problem.loading
        for actions in cases:
            assert isinstance(actions, StagedActions)
            composite, kind = self._at(actions.staging.position, spots.piece), actions.state.kind
            is_held = kind != "construction" and bool(composite.slab or loading.bracing.continuous)
            for sign in (1, -1)[: 1 + loading.can_hog]:
                is_free = kind != "service" and not (is_held and sign > 0)
                unbraced = self.unbraced(actions, sign, spots) if is_free else None
                yield Bent(composite.bare if kind == "construction" else composite, actions, spots, sign, unbraced)

    def local_checks(self, bent: Bent) -> list[Check]:
        found = self.problem.rules.bending(bent.composite.section, self.problem.material, bent)  # type: ignore[arg-type]
        return self.label(found, bent.actions, piece=bent.spots.piece)

    def lateral_checks(self, bent: Bent) -> list[Check]:
        if bent.unbraced is None:
            return []
        found = (
            one
            for check in self.stages.lateral(self.problem.material, bent)
            for one in only_where(bent.unbraced.counts, check)
        )
        return self.label(found, bent.actions, piece=bent.spots.piece, demand_at=None if self.ndim else bent.largest_at)

    def _flexure(self, cases: Iterable[Actions], spots: Spots | None = None) -> list[Check]:
        return [
            check for bent in self.bents(cases, spots) for check in self.local_checks(bent) + self.lateral_checks(bent)
        ]

    def bending(self, cases: object = None) -> list[Check]:
        """With the ductility of a composite section."""
        return self._flexure(self.strength)

    def while_wet(self, spots: Spots | None = None) -> list[Check]:
        return self._flexure(self.construction, spots)

    def serviceability(self, spots: Spots | None = None) -> list[Check]:
        """At these `spots`, or else at all of them and wherever a check jumps between two."""
        checks = []
        for bent in self.bents(self.under(self.stages.service), spots):
            checks += self._in_service(bent)
            for margin in (
                self.stages.service_jumps(bent) if not spots and hasattr(self.stages, "service_jumps") else ()
            ):
                if beside := bent.at_zeros(margin, partial(self._at, bent.actions.staging.position)):
                    checks += (check for check in self._in_service(beside) if check.name == "service")
        return checks

    def _in_service(self, bent: Bent) -> list[Check]:
        return self.label(self.stages.serviceability(self.problem.material, bent), bent.actions, piece=bent.spots.piece)

    def cycles(self, x: Real, side: Real, piece: Real) -> Iterator[tuple[str, Cycle]]:
        """For each position, with its case."""
        bridge, fatigue = self.problem.bridge, self.fatigue
        assert fatigue is not None
        passes = 365 * self.stages.years * bridge.adtt if bridge and bridge.adtt else fatigue.cycles
        for name, position in self.positions.items():
            infinite, finite = (StagedActions.of(position.staging, state) for state in self._fatigue_states)
            forces = infinite.at(x, side), finite.at(x, side)
            yield infinite.case, Cycle(self._at(name, piece), x, *forces, passes, near_pier(self.problem.loading, x))

    def details(
        self,
        x: Real,
        side: Real,
        piece: Real,
        kinds: Iterable[str],
        welded: tuple[Real, Real] = (True, True),
        checked_where: Callable[[Real], Real] = np.asarray,
    ) -> list[Check]:
        """Fatigue at these places, of the top flange and of the bottom one where each is `welded`."""
        if self.fatigue is None:
            return []
        if "total" in self.problem.loading.cases:  # it hides the permanent compression that would spare a detail
            checked_where = np.ones_like
        flanges = [(True, welded[0] & self.problem.loading.can_hog), (False, welded[1])]
        checks = []
        for case, cycle in self.cycles(x, side, piece):
            cycle = replace(cycle, checked_where=checked_where)
            for kind, (top, where) in product(kinds, flanges):
                if np.any(where) and (kind != "studs" or (top and cycle.composite.slab)):
                    found = (one for check in self.stages.detail(cycle, kind, top) for one in only_where(where, check))
                    checks += self.label(found, piece=piece, case=case)
        return checks

    def _details_at(self, spots: Spots, *kinds: str, anywhere: bool = False) -> list[Check]:
        """A detail that can be `anywhere` is often worst just where its tension ends, which is between two spots."""
        reach = spots.or_beside if anywhere else np.asarray
        return self.details(spots.x, spots.side, spots.piece, kinds, checked_where=reach)

    def peak_detail_fatigue(self, at_stiffener: bool = False) -> list[Check]:
        return self._details_at(
            self.spots, *(["stiffener"] if at_stiffener else ["weld", "studs"]), anywhere=not at_stiffener
        )

    def connection_fatigue(self) -> list[Check]:
        """At the cross-frames, or wherever they may stand if their places are not known."""
        spots, bracing = self.spots, self.problem.loading.bracing
        unplaced = ~np.broadcast_to(bracing.placed, len(bracing.points) - 1)[spots.segment]
        spots = spots.only(unplaced | is_near(spots.places, bracing.points, SAME_PLACE))
        return self._details_at(spots, "stiffener", anywhere=bool(bracing.stated))

    def splice_fatigue(self) -> list[Check]:
        if not self.steps:
            return []
        x, welded = self.pieces.steps, Girder(self.section, steps=self.steps).butt_welds
        return [one for side in (-1, 1) for one in self.details(x, side, self.pieces.at(x, side), ["splice"], welded)]

    def sidesway(self) -> list[Check]:
        """A deck does not hold the flange against rotation while it is wet."""
        loading = self.problem.loading
        is_freed = loading.bracing.continuous and loading.flange_rotation is None
        return super().sidesway() + (self.web_loads.sidesway([*self.construction], True) if is_freed else [])

    def peak_stress(self) -> list[Check]:
        return []

    def stiffener_fatigue(self, panels: Panels) -> list[Check]:
        edges = (panels.start, 1), (panels.end, -1)
        return [one for x, side in edges for one in self.details(x, side, self.pieces.at(x, side), ["stiffener"])]

    def _anchorage(self, actions: Actions) -> tuple[Real, Real]:
        """For each spot, the length from its span's greatest sagging live moment to the support on its side of that,
        and whether that is a pier.
        """
        spots, loading = self.spots, self.problem.loading
        supports, piers = np.array(loading.supports), are_piers(loading)
        assert isinstance(actions, StagedActions)
        span = spots.among(supports)
        start, end = (along(supports[span + i], self.ndim) for i in (0, 1))
        crest = crests(loading, lambda x: actions.at(x).stages[2].moment_max, self.ndim)[span]
        to_left, at_piers = spots.x <= crest, (along(piers[span + i], self.ndim) for i in (0, 1))
        return np.where(to_left, crest - start, end - crest), np.where(to_left, *at_piers)

    def studs(self) -> list[Check]:
        deck, spots, checks = self.problem.deck, self.spots, []
        if not (deck and deck.composite):
            return []
        count = len(self.positions)
        cycles = (
            [cycle for _, cycle in self.cycles(spots.x, spots.side, spots.piece)] if self.fatigue else [None] * count
        )
        for name, actions, cycle in zip(self.positions, self.strength, cycles, strict=False):
            composite = self._at(name, spots.piece)
            force = sum(composite.yield_forces)
            anchorage = *self._anchorage(actions), np.max(force) if self.steps else force
            found = self.stages.studs(composite, deck, cycle, anchorage)
            checks += self.label(found, position=spots.x, piece=spots.piece, case=actions.case)
        return checks

    @cached_property
    def _likely(self) -> Spots:
        """Those with the greatest and the least moment under a uniform load."""
        spots = self.spots
        moment = Standing(self.beam, 1.0).effect(self.beam.place(spots.places, spots.sides))[0]
        extremes = [moment.argmax(), *[moment.argmin()] * bool(self.problem.loading.piers)]
        return spots.only(np.array(sorted(extremes)))

    def likely_in_service(self) -> list[Check]:
        """A few of the checks of `serviceability`, which reject most sections at little cost."""
        return self.serviceability(self._likely)

    @cached_property
    def _likely_segments(self) -> Spots:
        return self.spots.only(np.isin(self.spots.segment, self._likely.segment))

    def likely_while_wet(self) -> list[Check]:
        """The same for `while_wet`, which needs whole segments."""
        return self.while_wet(self._likely_segments)

    def likely_in_strength(self) -> list[Check]:
        return self._flexure(self.strength, self._likely_segments)

    @property
    def section_stages(self) -> tuple[Callable[..., list[Check]], ...]:
        own = type(self)
        return (
            own.proportions,
            own.deflection,
            own.connection_fatigue,
            own.serviceability,
            own.while_wet,
            own.bending,
            own.sidesway,
            own.peak_detail_fatigue,
            own.splice_fatigue,
            own.studs,
            own.web_bearing,
            own.welds,
        )

    @property
    def sieves(self) -> tuple[Callable[..., list[Check]], ...]:
        return StagedMember.likely_in_service, StagedMember.likely_while_wet, StagedMember.likely_in_strength

    def stiffener_width(self, plate: Plate, position: Real | None = None) -> list[Check]:
        sections = self.pieces.sections
        width = highest([sections.top.width, *[sections.bottom.width] * self.problem.loading.can_hog])
        check = self.stages.stiffener_width(self.section, np.max(width) if self.steps else width, plate)
        return self.label([check], position=position)

    def stiffener_efficiency(self, plate: Plate) -> Real:
        return self.stages.stiffener_efficiency(self.problem.material, plate)

    def weld_sections(self, actions: Actions, piece: Real) -> list[tuple[Real, Real, Real]]:
        """The whole shear is taken on the bare steel, and on the short-term section."""
        assert isinstance(actions, StagedActions)
        composite, found = self._at(actions.staging.position, piece), super().weld_sections(actions, piece)
        if composite.slab:
            (top, _, bottom), axis = composite.section.parts, composite.short_term.centroid
            above = composite.slab_first_moment + top.area * (top.y - axis)
            found.append((np.abs(above), bottom.area * (axis - bottom.y), composite.short_term.inertia))
        return found

    def cycle_at(self, actions: Actions, x: Real, length: Real, lesser: Real = False) -> WebCycle:
        assert isinstance(actions, StagedActions)
        return staged_web.cycle(
            self.composite(actions.staging.position, self.pieces.at(x)), actions.at(x), length, lesser
        )

    def _in_each_position(self, panels: Panels) -> list[Panels]:
        assert isinstance(panels.actions, StagedActions)
        return [replace(panels, actions=actions) for actions in self.under(panels.actions.state)]

    def web_cycle(self, panels: Panels) -> WebCycle:
        return staged_web.most_strained([Member.web_cycle(self, one) for one in self._in_each_position(panels)])

    def web_cycles(self, panels: Panels) -> tuple[np.ndarray, WebCycle]:
        owners, cycles = zip(*(Member.web_cycles(self, one) for one in self._in_each_position(panels)), strict=True)
        return np.concatenate(owners), staged_web.joined(cycles)
