"""The checks of concentrated loads on a member's web: bearing, sidesway, and the fatigue under wheels."""

from collections.abc import Sequence
from functools import partial, reduce
from operator import attrgetter
from typing import TYPE_CHECKING

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.bare_loads import BareLoads
from pgstudy.design.welds import Welds
from pgstudy.mechanics.actions import Actions, along, highest
from pgstudy.mechanics.bent import Spots
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules import wheels
from pgstudy.rules.base import Check
from pgstudy.rules.details import details_of

if TYPE_CHECKING:
    from pgstudy.design.member import Member


class WebLoads:
    """The loads reach the web through the member's `Welds`, which are sized for any `panels`."""

    def __init__(self, member: "Member", panels: Sequence[Panels] = ()) -> None:
        self._member, self._loading, self._pieces = member, member.problem.loading, member.pieces
        self._material, self._details = member.problem.material, details_of(member.problem.rules)
        self._bare = BareLoads(member)
        self._welds = Welds(member, self._bare, panels)

    def _along(self, values: Real) -> np.ndarray:
        return along(values, self._member.ndim)

    def _sides(self, x: np.ndarray) -> list[Real]:
        """The pieces at these places; on both sides, where there are steps."""
        return [self._pieces.at(x, side) for side in (1, -1)[: len(self._pieces)]]

    def bearing(self) -> list[Check]:
        """Under each load with no stiffener, and under wheels as near as they come to an end on each piece."""
        if self._details.bears_by_panel:
            return []
        checks: list[Check] = []

        def add(actions: Actions, x: np.ndarray, piece: Real, force: Real, length: Real, from_end: Real) -> None:
            found = self._details.web_bearing(
                self._pieces.section(piece), self._material, force, length, self.leg(piece), from_end
            )
            checks.extend(self._member.label(found, actions, position=self._along(x), piece=piece))

        for actions in self._member.concentrated if self._loading.bare_points else ():
            x, force, length, extent, from_end = self._bare.point_groups(actions)
            for piece in self._sides(x):
                section = self._pieces.section(piece)
                least = np.minimum(length, extent + self._bare.wheel_length(section))
                for wheel, reach in self._bare.wheel_groups(actions, section.overall_depth):
                    together = (force + wheel) * (extent <= section.overall_depth)
                    add(actions, x, piece, together, least + reach, from_end)
        cuts, piece = self._pieces.cuts, self._pieces.within(self._pieces.cuts)
        x = np.where(cuts[:-1] <= cuts[-1] - cuts[1:], cuts[:-1], cuts[1:])
        for actions in self._member.concentrated if self._loading.wheels else ():
            section, from_end = self._pieces.section(piece), self._along(np.minimum(x, cuts[-1] - x))
            for force, reach in self._bare.wheel_groups(actions, section.overall_depth):
                add(actions, x, piece, force, reach + self._bare.wheel_length(section), from_end)
        return checks

    def in_panels(self, section: Section, panels: Panels) -> list[Check]:
        """What the rules ask of these loads and of the welds in panels, whose critical sections these are."""
        actions, checks = panels.actions, []
        if self._loading.wheels or self._loading.bare_points:
            found = self._details.in_panels(
                section, self._material, panels, partial(self._bare.patches, self._bare.loaded(actions))
            )
            checks += self._member.label(found, actions)
        return checks + self._welds.in_panels(section, panels)

    def wheel_stress(self, actions: Actions, section: Section) -> Real:
        return self._bare.wheel_stress(actions, section)

    def point_stress(self, actions: Actions, section: Section, spots: Spots) -> Real:
        """At the web's top edge, under each load with no stiffener."""
        return self._bare.of_points([actions], spots.places, 2 * section.top.thickness) / section.thickness

    def sidesway(self, cases: list[Actions] | None = None, rotates: bool = False) -> list[Check]:
        """Under each load that is not at a brace. A bearing stiffener helps only where the flange cannot rotate.

        That is as the loading says, unless it `rotates` in some `cases`.
        """
        member, loading, checks = self._member, self._loading, []
        cases, rotates = cases or member.concentrated, rotates or loading.flange_rotates
        rule = member.problem.rules.sidesway if rotates else self._details.held_sidesway
        places = loading.concentrated if rotates else np.array([x.position for x in loading.bare_points])
        lengths = loading.bracing.length_at(places) if len(places) else places
        places, lengths = places[lengths > 0], self._along(lengths[lengths > 0])
        for actions in cases if len(places) else ():
            x = self._along(places)
            force, moment = actions.concentrated_force(x), highest(actions.at(x, side).moment for side in loading.sides)
            for piece in self._sides(places):
                section = self._pieces.section(piece)
                total = highest([force, *self._bare.runs(actions, places, section)]) + self._bare.most_wheels(
                    actions, section
                )
                found = rule(section, self._material, total, moment, lengths)
                checks += member.label(found, actions, position=x, piece=piece)
        for actions in cases if loading.wheels else ():
            limits = self._pieces.limits(loading.braces)
            piece, lengths = self._pieces.within(limits), loading.bracing.length_between((limits[:-1] + limits[1:]) / 2)
            section, (moment, x) = self._pieces.section(piece), actions.peak(attrgetter("moment"), limits, member.ndim)
            found = rule(
                section, self._material, self._bare.most_wheels(actions, section), moment, self._along(lengths)
            )
            checks += member.label(found, actions, position=x, piece=piece)
        return checks

    def fatigue(self) -> list[Check]:
        member, loads = self._member, self._bare.wheels(cycling=True)
        if not (loads and member.fatigue):
            return []
        piece = self._pieces.within(self._pieces.cuts)
        section = self._pieces.section(piece)
        length = reduce(np.minimum, (wheels.effective_length(section, load) for load in loads))
        count = max(map(wheels.cycles_per_crossing, loads))
        force = self._bare.wheel(member.cycling)
        check = member.fatigue.wheel(section, member.problem.weld, self.leg(piece), force, length, count)
        return member.label([check], position=member.piece_positions, piece=piece)

    def leg(self, piece: Real) -> Real:
        return self._welds.leg(piece)

    def welds(self) -> list[Check]:
        return self._welds.checks()

    def size_welds_for(self, panels: list[Panels]) -> None:
        """As if these `panels` had been given from the start."""
        self._welds = Welds(self._member, self._bare, panels)
