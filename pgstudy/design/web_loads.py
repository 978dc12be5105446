"""Concentrated loads on a member's web: bearing, sidesway, the fatigue under wheels, and the web-to-flange welds."""

from collections.abc import Iterator
from functools import cached_property, partial, reduce
from itertools import combinations
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pgstudy.arrays import Real, take
from pgstudy.mechanics.actions import Actions, along, highest, shear_knots
from pgstudy.mechanics.bent import Spots
from pgstudy.mechanics.loads import SAME_PLACE, Axles
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules import wheels
from pgstudy.rules.base import Check
from pgstudy.rules.details import Details, Patch
from pgstudy.rules.welds import THROATS, Flow

if TYPE_CHECKING:
    from pgstudy.design.member import Member


class _WeldCase(NamedTuple):
    actions: Actions
    position: Real
    piece: Real
    flow: Flow


def _heaviest(load: Axles) -> float:
    return max(max(train.weights) for train in load.trains)


class WebLoads:
    """The wheels of several loads are taken to stand together, and on any point load."""

    def __init__(self, member: "Member") -> None:
        self._member, self._loading, self._pieces = member, member.problem.loading, member.pieces
        self._material, self._weld = member.problem.material, member.problem.weld
        self._details: Details = getattr(member.problem.rules, "details", Details())
        self._panels: list[Panels] | None = None

    def _along(self, values: Real) -> np.ndarray:
        return along(values, self._member.ndim)

    def _sides(self, x: np.ndarray) -> list[Real]:
        """The pieces at these places; on both sides, where there are steps."""
        return [self._pieces.at(x, side) for side in (1, -1)[: len(self._pieces)]]

    def _wheels(self, cycling: bool = False) -> list[Axles]:
        """Those of the fatigue cycle, or the others. Only wheels can take the place of live wheels in the cycle."""
        loads = self._loading.wheels
        absent = "live" if cycling and any(load.case == "fatigue" for load in loads) else "fatigue"
        return [load for load in loads if load.case != absent] or loads

    def _wheel(self, actions: Actions) -> float:
        combination = actions.combination
        factors = {"live": max(combination.factor("live"), combination.fatigue)}
        loads = self._wheels(actions.cycling)
        return sum(factors.get(x.case, combination.factor(x.case)) * x.scale * _heaviest(x) for x in loads)

    def _wheel_groups(self, actions: Actions, depth: Real) -> Iterator[tuple[Real, float]]:
        """The force and extent of one wheel, and of each run of wheels that is no longer than the girder is deep."""
        groups = {0.0: self._wheel(actions)}
        for load in self._wheels():
            factor = actions.combination.factor(load.case) * load.scale
            for train in load.trains:
                for first, last in combinations(range(len(train.weights)), 2):
                    extent, more = (
                        sum(train.spacings[first:last]),
                        sum(train.weights[first : last + 1]) - _heaviest(load),
                    )
                    groups[extent] = max(groups.get(extent, 0.0), groups[0.0] + factor * more)
        return ((force * (extent <= depth), extent) for extent, force in groups.items() if extent <= np.max(depth))

    def _most_wheels(self, actions: Actions, section: Section) -> Real:
        return highest(force for force, _ in self._wheel_groups(actions, section.overall_depth))

    def _wheel_length(self, section: Section) -> Real:
        return reduce(np.minimum, (self._details.wheel_length(section, load) for load in self._wheels()), np.inf)

    @cached_property
    def _bare(self) -> tuple[np.ndarray, np.ndarray]:
        """The places of loads with no stiffener, and the least bearing length at each."""
        x, lengths = np.array([(load.position, load.bearing_length) for load in self._loading.bare_points]).T
        firsts = np.flatnonzero(np.diff(x, prepend=-np.inf) > SAME_PLACE)
        return x[firsts], np.minimum.reduceat(lengths, firsts)

    def _point_groups(self, actions: Actions) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """Each such load, and each run of them at both its ends: place, force, length, extent, way to an end."""
        x, lengths = self._bare
        first, last = np.nonzero(np.triu(x - x[:, None] <= np.max(self._member.pieces.sections.overall_depth)))
        place = x[np.append(first, last[first < last])]
        first, last = np.append(first, first[first < last]), np.append(last, last[first < last])
        forces = actions.concentrated_force(self._along(x))
        sums, extent = np.cumsum(forces, axis=0), x[last] - x[first]
        from_end = np.minimum(x[first], self._loading.span - x[last])
        length = extent + (lengths[first] + lengths[last]) / 2
        return place, sums[last] - sums[first] + forces[first], *map(self._along, (length, extent, from_end))  # type: ignore[return-value]

    def bearing(self) -> list[Check]:
        """Under each load with no stiffener, and under wheels as near as they come to an end on each piece."""
        checks: list[Check] = []

        def add(actions: Actions, x: np.ndarray, piece: Real, force: Real, length: Real, from_end: Real) -> None:
            found = self._details.web_bearing(
                self._pieces.section(piece), self._material, force, length, self.leg(piece), from_end
            )
            checks.extend(self._member.label(found, actions, position=self._along(x), piece=piece))

        for actions in self._member.concentrated if self._loading.bare_points else ():
            x, force, length, extent, from_end = self._point_groups(actions)
            for piece in self._sides(x):
                section = self._pieces.section(piece)
                least = np.minimum(length, extent + self._wheel_length(section))
                for wheel, reach in self._wheel_groups(actions, section.overall_depth):
                    together = (force + wheel) * (extent <= section.overall_depth)
                    add(actions, x, piece, together, least + reach, from_end)
        cuts, piece = self._pieces.cuts, self._pieces.within(self._pieces.cuts)
        x = np.where(cuts[:-1] <= cuts[-1] - cuts[1:], cuts[:-1], cuts[1:])
        for actions in self._member.concentrated if self._loading.wheels else ():
            section, from_end = self._pieces.section(piece), self._along(np.minimum(x, cuts[-1] - x))
            for force, reach in self._wheel_groups(actions, section.overall_depth):
                add(actions, x, piece, force, reach + self._wheel_length(section), from_end)
        return checks

    def _loaded(self, actions: Actions) -> list[Actions]:
        """A factored table does not show the wheels or point loads, so the rules factor those."""
        return self._member.concentrated if "factored" in self._loading.cases else [actions]

    def _patches(self, cases: list[Actions], section: Section) -> Iterator[Patch]:
        """The same loads as `bearing` has, one at a time."""
        depth, wheel_length = section.overall_depth, self._wheel_length(section)
        for actions in cases:
            for wheel, reach in self._wheel_groups(actions, depth):
                if self._loading.wheels:
                    yield Patch(wheel, reach + wheel_length, None)
                for x, force, length, extent, _ in (
                    zip(*self._point_groups(actions), strict=True) if self._loading.bare_points else ()
                ):
                    yield Patch(
                        (force + wheel) * (extent <= depth), np.minimum(length, extent + wheel_length) + reach, x
                    )

    def in_panels(self, section: Section, panels: Panels) -> list[Check]:
        """What the rules ask of these loads and of the welds in panels, whose critical sections these are."""
        actions, checks = panels.actions, []
        if self._loading.wheels or self._loading.bare_points:
            found = self._details.in_panels(
                section, self._material, panels, partial(self._patches, self._loaded(actions))
            )
            checks += self._member.label(found, actions)
        if self._weld.leg is not None or self._panels is not None:  # otherwise they will be sized to pass
            for flow in self._panel_flows(section, panels):
                found = self._details.weld(section, self._material, self._weld, self.leg(panels.piece), flow)
                checks += self._member.label(found[:1], actions, position=panels.shear_position, piece=panels.piece)
        return checks

    def _panel_flows(self, section: Section, panels: Panels) -> list[Flow]:
        if (shear := self._details.panel_flow(section, self._material, panels)) is None:
            return []
        wheel, point = self._across(panels.actions, section), 0.0
        for place, length in zip(*self._bare, strict=True) if self._loading.bare_points else ():
            force = highest(one.concentrated_force(place) for one in self._loaded(panels.actions))
            here = (place >= panels.start - SAME_PLACE) & (place <= panels.end + SAME_PLACE)
            point = np.maximum(point, here * force / (length + self._details.spread * section.top.thickness))
        return [Flow(shear, section.flange_moments()[0], section.inertia, wheel * (shear > 0), point * (shear > 0))]

    def size_welds_for(self, panels: list[Panels]) -> None:
        """Before anything else is asked: the girder's own panels, under each combination for strength."""
        if self._panel_flows(self._pieces.section(panels[0].piece), panels[0]):
            self._panels = panels

    def wheel_stress(self, actions: Actions, section: Section) -> Real:
        """At the web's top edge, while it is elastic."""
        lengths = (wheels.effective_length(section, load) for load in self._wheels(actions.cycling))
        return self._wheel(actions) / (reduce(np.minimum, lengths, np.inf) * section.thickness)

    def point_stress(self, actions: Actions, section: Section, spots: Spots) -> Real:
        """The same under each load with no stiffener."""
        return self._of_points([actions], spots.places, 2 * section.top.thickness) / section.thickness

    def _of_points(self, cases: list[Actions], x: np.ndarray, spread: Real) -> Real:
        """The force per length at each place that has such a load."""
        if not self._loading.bare_points:
            return 0.0
        places, lengths = self._bare
        at = np.abs(x[:, None] - places).argmin(axis=1)
        force = highest(one.concentrated_force(self._along(places[at])) for one in cases)
        return self._along(np.abs(x - places[at]) <= SAME_PLACE) * force / (self._along(lengths[at]) + spread)

    def _across(self, actions: Actions, section: Section) -> Real:
        """The force per length that the wheels put on the top flange's weld."""
        spreads = (
            wheels.effective_length(section, load)
            if load.rail
            else load.bearing_length + self._details.spread * section.top.thickness
            for load in self._wheels()
        )
        return max(map(self._wheel, self._loaded(actions))) / reduce(np.minimum, spreads, np.inf)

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
                total = highest([force, *self._runs(actions, places, section)]) + self._most_wheels(actions, section)
                found = rule(section, self._material, total, moment, lengths)
                checks += member.label(found, actions, position=x, piece=piece)
        for actions in cases if loading.wheels else ():
            limits = self._pieces.limits(loading.braces)
            piece, lengths = self._pieces.within(limits), loading.bracing.length_between((limits[:-1] + limits[1:]) / 2)
            section, (moment, x) = self._pieces.section(piece), actions.peak(attrgetter("moment"), limits, member.ndim)
            found = rule(section, self._material, self._most_wheels(actions, section), moment, self._along(lengths))
            checks += member.label(found, actions, position=x, piece=piece)
        return checks

    def _runs(self, actions: Actions, places: np.ndarray, section: Section) -> Iterator[Real]:
        """At these places, the force of each run of loads with no stiffener that ends there."""
        if len(self._loading.bare_points) > 1:
            for x, force, _, extent, _ in zip(*self._point_groups(actions), strict=True):
                yield force * self._along(np.abs(places - x) <= SAME_PLACE) * (extent <= section.overall_depth)

    def fatigue(self) -> list[Check]:
        member, loads = self._member, self._wheels(cycling=True)
        if not (loads and member.fatigue):
            return []
        piece = self._pieces.within(self._pieces.cuts)
        section = self._pieces.section(piece)
        length = reduce(np.minimum, (wheels.effective_length(section, load) for load in loads))
        count = max(map(wheels.cycles_per_crossing, loads))
        force = self._wheel(member.cycling)
        check = member.fatigue.wheel(section, self._weld, self.leg(piece), force, length, count)
        return member.label([check], position=member.piece_positions, piece=piece)

    @cached_property
    def _weld_places(self) -> tuple[np.ndarray, np.ndarray, Real]:
        """Both sides of wherever the shear can peak: each place, its side and its piece."""
        limits = self._pieces.limits(np.union1d(self._loading.supports, shear_knots(self._loading)))
        x, side = np.append(limits[:-1], limits[1:]), np.repeat([1, -1], len(limits) - 1)
        return x, side, self._pieces.at(x, side)

    @cached_property
    def _weld_cases(self) -> list[_WeldCase]:
        """Each flange's weld at those places."""
        member, loading, cases = self._member, self._loading, []
        x, side, piece = self._weld_places
        section = self._pieces.section(piece)
        for actions in member.concentrated if "construction" in loading.cases else member.strength:
            wheel = self._across(actions, section)
            point = self._of_points(self._loaded(actions), x, self._details.spread * section.top.thickness)
            shear = actions.at(self._along(x), self._along(side)).shear
            for top, bottom, inertia in member.weld_sections(actions, piece):
                if loading.wheels or loading.bare_points:
                    flows = [Flow(shear, top, inertia, wheel, point), Flow(shear, bottom, inertia)]
                else:
                    flows = [Flow(shear, np.maximum(top, bottom), inertia)]
                cases += [_WeldCase(actions, self._along(x), piece, flow) for flow in flows]
        return cases

    @cached_property
    def _weld_range(self) -> Flow | None:
        """The range of shear there, if the rules check the fillets for it."""
        member, (x, side, piece) = self._member, self._weld_places
        if not (member.fatigue and member.fatigue.checks_throats) or self._weld.full_penetration:
            return None
        forces, section = member.cycling.at(self._along(x), self._along(side)), self._pieces.section(piece)
        wheel = self.wheel_stress(member.cycling, section) * section.thickness
        return Flow(forces.shear_max - forces.shear_min, np.maximum(*section.flange_moments()), section.inertia, wheel)

    @cached_property
    def _legs(self) -> Real:
        """By piece, where there are several."""
        if self._weld.full_penetration or self._weld.leg is not None:
            return self._weld.leg or 0.0
        (x, _, piece), step, fatigue = self._weld_places, self._member.problem.stock.weld_step, self._member.fatigue
        section = self._pieces.section(piece)

        def needed(section: Section, flow: Flow) -> Real:
            return self._details.leg(section, self._material, self._weld, flow, step)

        legs = highest(needed(section, case.flow) for case in self._weld_cases)
        if self._loading.wheels and fatigue:  # the throats are then no thinner than the web
            legs = np.maximum(legs, np.ceil(section.thickness / THROATS / step - 1e-9) * step)
        if fatigue and self._weld_range:
            legs = np.maximum(legs, np.ceil(fatigue.least_leg(self._weld_range, self._along(x)) / step - 1e-9) * step)
        by_piece = np.zeros((len(self._pieces), *legs.shape[1:]))
        if len(self._pieces) == 1:
            by_piece[0] = legs.max(axis=0)
        else:
            np.maximum.at(by_piece, piece, legs)
        for panels in self._panels or ():
            section = self._pieces.section(panels.piece)
            for flow in self._panel_flows(section, panels):
                np.maximum.at(by_piece, *map(np.ravel, np.broadcast_arrays(panels.piece, needed(section, flow))))
        return by_piece if len(self._pieces) > 1 else by_piece[0]

    def leg(self, piece: Real) -> Real:
        """Of a piece's fillets, as given or as sized; zero where the weld is of full penetration."""
        return take(self._legs, piece) if len(self._pieces) > 1 else self._legs

    def welds(self) -> list[Check]:
        checks = []
        for actions, x, piece, flow in self._weld_cases:
            found = self._details.weld(self._pieces.section(piece), self._material, self._weld, self.leg(piece), flow)
            checks += self._member.label(found, actions, position=x, piece=piece)
        if self._member.fatigue and self._weld_range:
            x, piece = self._along(self._weld_places[0]), self._weld_places[2]
            found = self._member.fatigue.throats(self._weld_range, x, self.leg(piece))
            checks += self._member.label(found, position=x, piece=piece)
        return checks
