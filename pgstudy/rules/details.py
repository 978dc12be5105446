"""The rules for loads on a bare web and for welds, as AISC 360-22 has them. Basler's rules take those of ASD."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from pgstudy.arrays import Real
from pgstudy.mechanics.loads import Axles
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules import wheels
from pgstudy.rules.base import Check
from pgstudy.rules.sidesway import sidesway
from pgstudy.rules.web_bearing import web_bearing
from pgstudy.rules.welds import Flow, Weld, needed_leg, weld_checks


class Patch(NamedTuple):
    """A `force` over a `length` of the top flange, at a `position` or, where that is None, anywhere."""

    force: Real
    length: Real
    position: float | None


@dataclass(frozen=True)
class Details:
    """A rule set's `details`. A code with rules of its own gives a subclass. No check has a position."""

    lrfd: bool = False
    spread: ClassVar[float] = 5.0
    """At its strength a flange spreads a load on its weld over so many of its thicknesses, as in J10.2."""
    bears_by_panel: ClassVar[bool] = False
    """Whether the checks named "web_bearing" depend on the stiffeners, and so all come from `in_panels`."""

    def wheel_length(self, section: Section, load: Axles) -> Real:
        """Over which a wheel bears on the flange."""
        return wheels.bearing_length(section, load)

    def in_panels(
        self, section: Section, material: Material, panels: Panels, patches: Callable[[Section], Iterable[Patch]]
    ) -> list[Check]:
        """Checks of the `patches` on a section that depend on the panel they stand in. These have positions."""
        return []

    def panel_flow(self, section: Section, material: Material, panels: Panels) -> Real:
        """The shear for which each panel's welds must be made, where the code raises that; or else None."""
        return None

    def leg(self, section: Section, material: Material, weld: Weld, flow: Flow, step: float) -> Real:
        """`needed_leg`, for a code in which it depends on the steel."""
        return self.needed_leg(section, weld, flow, step)

    def web_bearing(
        self, section: Section, material: Material, force: Real, length: Real, leg: Real, from_end: Real
    ) -> list[Check]:
        """Checks of that name, for a `force` over a `length` of the top flange, whose fillets have this `leg`."""
        return web_bearing(section, material, force, length, leg, from_end, self.lrfd)

    def held_sidesway(
        self, section: Section, material: Material, force: Real, moment: Real, unbraced_length: Real
    ) -> list[Check]:
        """Checks named "web_sidesway", for a load with no stiffener on a flange that is held against rotation."""
        return sidesway(section, material, force, moment, unbraced_length, self.lrfd, held=True)

    def needed_leg(self, section: Section, weld: Weld, flow: Flow, step: float) -> Real:
        """Of the least fillets that pass, in whole `step`s."""
        return needed_leg(section, weld, flow, step, self.lrfd)

    def weld(self, section: Section, material: Material, weld: Weld, leg: Real, flow: Flow) -> list[Check]:
        """Checks of that name."""
        return weld_checks(section, material, weld, leg, flow, self.lrfd)


def details_of(rules: object) -> Details:
    return getattr(rules, "details", Details())
