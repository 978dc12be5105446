"""6.13.3.4: the least fillet between web and flange. The welds' strength is AISC 360's, which is a little lower."""

from dataclasses import dataclass

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Section
from pgstudy.rules.aashto.formulas import article
from pgstudy.rules.base import Check, Clause, at_most
from pgstudy.rules.details import Details
from pgstudy.rules.welds import Flow, Weld, whole_steps
from pgstudy.units import INCH

_LEAST = Clause("weld", article("6.13.3.4", "least fillet"), "length", ("w_min", "w"))


def least_leg(section: Section) -> Real:
    """By the thicker part, and never more than the web's thickness. 6 mm stands for 1/4 in."""
    thicker = np.maximum(np.maximum(section.top.thickness, section.bottom.thickness), section.thickness)
    return np.minimum(np.where(at_most(thicker, 20 / INCH), 6 / INCH, 5 / 16), section.thickness)


@dataclass(frozen=True)
class BridgeDetails(Details):
    lrfd: bool = True

    def needed_leg(self, section: Section, weld: Weld, flow: Flow, step: float) -> Real:
        return np.maximum(super().needed_leg(section, weld, flow, step), whole_steps(least_leg(section), step))

    def weld(self, section: Section, material: Material, weld: Weld, leg: Real, flow: Flow) -> list[Check]:
        given = [] if weld.leg is None else [Check(_LEAST, least_leg(section), leg).when_failing()]
        return super().weld(section, material, weld, leg, flow) + given
