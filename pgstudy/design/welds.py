"""A member's web-to-flange welds: the flows that they carry, the size of their fillets, and their checks."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pgstudy.arrays import Real, take
from pgstudy.design.bare_loads import BareLoads
from pgstudy.mechanics.actions import Actions, along, highest, shear_knots
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules.base import Check
from pgstudy.rules.details import details_of
from pgstudy.rules.welds import THROATS, Flow, whole_steps

if TYPE_CHECKING:
    from pgstudy.design.member import Member


class _Case(NamedTuple):
    actions: Actions
    position: Real
    piece: Real
    flow: Flow


class Welds:
    """Fillets with no given leg are sized, for any `panels` too: the girder's own, under each strength combination."""

    def __init__(self, member: "Member", bare: BareLoads, panels: Sequence[Panels] = ()) -> None:
        self._member, self._bare, self._loading, self._pieces = member, bare, member.problem.loading, member.pieces
        self._material, self._weld = member.problem.material, member.problem.weld
        self._details, self._panels = details_of(member.problem.rules), panels

    def _along(self, values: Real) -> np.ndarray:
        return along(values, self._member.ndim)

    def in_panels(self, section: Section, panels: Panels) -> list[Check]:
        """Where the rules ask more of the welds in some panels, whose critical sections these are."""
        if self._weld.leg is None and not self._panels:  # they will be sized to pass
            return []
        if (flow := self._panel_flow(section, panels)) is None:
            return []
        found = self._details.weld(section, self._material, self._weld, self.leg(panels.piece), flow)
        return self._member.label(found[:1], panels.actions, position=panels.shear_position, piece=panels.piece)

    def _panel_flow(self, section: Section, panels: Panels) -> Flow | None:
        if (shear := self._details.panel_flow(section, self._material, panels)) is None:
            return None
        wheel = self._bare.across(panels.actions, section)
        point = self._bare.of_points_in(panels, self._details.spread * section.top.thickness)
        return Flow(shear, section.flange_moments()[0], section.inertia, wheel * (shear > 0), point * (shear > 0))

    @cached_property
    def _places(self) -> tuple[np.ndarray, np.ndarray, Real]:
        """Both sides of wherever the shear can peak: each place, its side and its piece."""
        limits = self._pieces.limits(np.union1d(self._loading.supports, shear_knots(self._loading)))
        x, side = np.append(limits[:-1], limits[1:]), np.repeat([1, -1], len(limits) - 1)
        return x, side, self._pieces.at(x, side)

    @cached_property
    def _cases(self) -> list[_Case]:
        """Each flange's weld at those places."""
        member, loading, cases = self._member, self._loading, []
        x, side, piece = self._places
        section = self._pieces.section(piece)
        for actions in member.concentrated if "construction" in loading.cases else member.strength:
            wheel = self._bare.across(actions, section)
            point = self._bare.of_points(self._bare.loaded(actions), x, self._details.spread * section.top.thickness)
            shear = actions.at(self._along(x), self._along(side)).shear
            for top, bottom, inertia in member.weld_sections(actions, piece):
                if loading.wheels or loading.bare_points:
                    flows = [Flow(shear, top, inertia, wheel, point), Flow(shear, bottom, inertia)]
                else:
                    flows = [Flow(shear, np.maximum(top, bottom), inertia)]
                cases += [_Case(actions, self._along(x), piece, flow) for flow in flows]
        return cases

    @cached_property
    def _range(self) -> Flow | None:
        """The range of shear there, if the rules check the fillets for it."""
        member, (x, side, piece) = self._member, self._places
        if not (member.fatigue and member.fatigue.checks_throats) or self._weld.full_penetration:
            return None
        forces, section = member.cycling.at(self._along(x), self._along(side)), self._pieces.section(piece)
        wheel = self._bare.wheel_stress(member.cycling, section) * section.thickness
        return Flow(forces.shear_max - forces.shear_min, np.maximum(*section.flange_moments()), section.inertia, wheel)

    @cached_property
    def _legs(self) -> Real:
        """By piece, where there are several."""
        if self._weld.full_penetration or self._weld.leg is not None:
            return self._weld.leg or 0.0
        (x, _, piece), step, fatigue = self._places, self._member.problem.stock.weld_step, self._member.fatigue
        section = self._pieces.section(piece)

        def needed(section: Section, flow: Flow) -> Real:
            return self._details.leg(section, self._material, self._weld, flow, step)

        legs = highest(needed(section, case.flow) for case in self._cases)
        if self._loading.wheels and fatigue:  # the throats are then no thinner than the web
            legs = np.maximum(legs, whole_steps(section.thickness / THROATS, step))
        if fatigue and self._range:
            legs = np.maximum(legs, whole_steps(fatigue.least_leg(self._range, self._along(x)), step))
        by_piece = np.zeros((len(self._pieces), *legs.shape[1:]))
        if len(self._pieces) == 1:
            by_piece[0] = legs.max(axis=0)
        else:
            np.maximum.at(by_piece, piece, legs)
        for panels in self._panels:
            section = self._pieces.section(panels.piece)
            if flow := self._panel_flow(section, panels):
                np.maximum.at(by_piece, *map(np.ravel, np.broadcast_arrays(panels.piece, needed(section, flow))))
        return by_piece if len(self._pieces) > 1 else by_piece[0]

    def leg(self, piece: Real) -> Real:
        """Of a piece's fillets, as given or as sized; zero where the weld is of full penetration."""
        return take(self._legs, piece) if len(self._pieces) > 1 else self._legs

    def checks(self) -> list[Check]:
        checks = []
        for actions, x, piece, flow in self._cases:
            found = self._details.weld(self._pieces.section(piece), self._material, self._weld, self.leg(piece), flow)
            checks += self._member.label(found, actions, position=x, piece=piece)
        if self._member.fatigue and self._range:
            x, piece = self._along(self._places[0]), self._places[2]
            found = self._member.fatigue.throats(self._range, x, self.leg(piece))
            checks += self._member.label(found, position=x, piece=piece)
        return checks
