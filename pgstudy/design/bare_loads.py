"""The forces of the loads that bear on a member's bare web: wheels, and point loads with no stiffener."""

from collections.abc import Iterator
from functools import cached_property, reduce
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.actions import Actions, along, highest
from pgstudy.mechanics.loads import SAME_PLACE, Axles
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules import wheels
from pgstudy.rules.details import Patch, details_of

if TYPE_CHECKING:
    from pgstudy.design.member import Member


def _heaviest(load: Axles) -> float:
    return max(max(train.weights) for train in load.trains)


class BareLoads:
    """The wheels of several loads are taken to stand together, and on any point load."""

    def __init__(self, member: "Member") -> None:
        self._member, self._loading, self._details = member, member.problem.loading, details_of(member.problem.rules)

    def _along(self, values: Real) -> np.ndarray:
        return along(values, self._member.ndim)

    def wheels(self, cycling: bool = False) -> list[Axles]:
        """Those of the fatigue cycle, or the others. Only wheels can take the place of live wheels in the cycle."""
        loads = self._loading.wheels
        absent = "live" if cycling and any(load.case == "fatigue" for load in loads) else "fatigue"
        return [load for load in loads if load.case != absent] or loads

    def wheel(self, actions: Actions) -> float:
        combination = actions.combination
        factors = {"live": max(combination.factor("live"), combination.fatigue)}
        loads = self.wheels(actions.cycling)
        return sum(factors.get(x.case, combination.factor(x.case)) * x.scale * _heaviest(x) for x in loads)

    def wheel_groups(self, actions: Actions, depth: Real) -> Iterator[tuple[Real, float]]:
        """The force and extent of one wheel, and of each run of wheels that is no longer than the girder is deep."""
        groups = {0.0: self.wheel(actions)}
        for load in self.wheels():
            factor = actions.combination.factor(load.case) * load.scale
            for train in load.trains:
                for first, last in combinations(range(len(train.weights)), 2):
                    extent, more = (
                        sum(train.spacings[first:last]),
                        sum(train.weights[first : last + 1]) - _heaviest(load),
                    )
                    groups[extent] = max(groups.get(extent, 0.0), groups[0.0] + factor * more)
        return ((force * (extent <= depth), extent) for extent, force in groups.items() if extent <= np.max(depth))

    def most_wheels(self, actions: Actions, section: Section) -> Real:
        return highest(force for force, _ in self.wheel_groups(actions, section.overall_depth))

    def wheel_length(self, section: Section) -> Real:
        return reduce(np.minimum, (self._details.wheel_length(section, load) for load in self.wheels()), np.inf)

    @cached_property
    def _points(self) -> tuple[np.ndarray, np.ndarray]:
        """The places of loads with no stiffener, and the least bearing length at each."""
        x, lengths = np.array([(load.position, load.bearing_length) for load in self._loading.bare_points]).T
        firsts = np.flatnonzero(np.diff(x, prepend=-np.inf) > SAME_PLACE)
        return x[firsts], np.minimum.reduceat(lengths, firsts)

    def point_groups(self, actions: Actions) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """Each such load, and each run of them at both its ends: place, force, length, extent, way to an end."""
        x, lengths = self._points
        first, last = np.nonzero(np.triu(x - x[:, None] <= np.max(self._member.pieces.sections.overall_depth)))
        place = x[np.append(first, last[first < last])]
        first, last = np.append(first, first[first < last]), np.append(last, last[first < last])
        forces = actions.concentrated_force(self._along(x))
        sums, extent = np.cumsum(forces, axis=0), x[last] - x[first]
        from_end = np.minimum(x[first], self._loading.span - x[last])
        length = extent + (lengths[first] + lengths[last]) / 2
        return place, sums[last] - sums[first] + forces[first], *map(self._along, (length, extent, from_end))  # type: ignore[return-value]

    def runs(self, actions: Actions, places: np.ndarray, section: Section) -> Iterator[Real]:
        """At these places, the force of each run of loads with no stiffener that ends there."""
        if len(self._loading.bare_points) > 1:
            for x, force, _, extent, _ in zip(*self.point_groups(actions), strict=True):
                yield force * self._along(np.abs(places - x) <= SAME_PLACE) * (extent <= section.overall_depth)

    def loaded(self, actions: Actions) -> list[Actions]:
        """A factored table does not show the wheels or point loads, so the rules factor those."""
        return self._member.concentrated if "factored" in self._loading.cases else [actions]

    def patches(self, cases: list[Actions], section: Section) -> Iterator[Patch]:
        """Each wheel, each point load and each run of either, one at a time."""
        depth, wheel_length = section.overall_depth, self.wheel_length(section)
        for actions in cases:
            for wheel, reach in self.wheel_groups(actions, depth):
                if self._loading.wheels:
                    yield Patch(wheel, reach + wheel_length, None)
                for x, force, length, extent, _ in (
                    zip(*self.point_groups(actions), strict=True) if self._loading.bare_points else ()
                ):
                    yield Patch(
                        (force + wheel) * (extent <= depth), np.minimum(length, extent + wheel_length) + reach, x
                    )

    def wheel_stress(self, actions: Actions, section: Section) -> Real:
        """At the web's top edge, while it is elastic."""
        lengths = (wheels.effective_length(section, load) for load in self.wheels(actions.cycling))
        return self.wheel(actions) / (reduce(np.minimum, lengths, np.inf) * section.thickness)

    def of_points(self, cases: list[Actions], x: np.ndarray, spread: Real) -> Real:
        """The force per length at each place that has such a load."""
        if not self._loading.bare_points:
            return 0.0
        places, lengths = self._points
        at = np.abs(x[:, None] - places).argmin(axis=1)
        force = highest(one.concentrated_force(self._along(places[at])) for one in cases)
        return self._along(np.abs(x - places[at]) <= SAME_PLACE) * force / (self._along(lengths[at]) + spread)

    def of_points_in(self, panels: Panels, spread: Real) -> Real:
        """The greatest of those in each panel."""
        found = 0.0
        for place, length in zip(*self._points, strict=True) if self._loading.bare_points else ():
            force = highest(one.concentrated_force(place) for one in self.loaded(panels.actions))
            here = (place >= panels.start - SAME_PLACE) & (place <= panels.end + SAME_PLACE)
            found = np.maximum(found, here * force / (length + spread))
        return found

    def across(self, actions: Actions, section: Section) -> Real:
        """The force per length that the wheels put on the top flange's weld."""
        spreads = (
            wheels.effective_length(section, load)
            if load.rail
            else load.bearing_length + self._details.spread * section.top.thickness
            for load in self.wheels()
        )
        return max(map(self.wheel, self.loaded(actions))) / reduce(np.minimum, spreads, np.inf)
