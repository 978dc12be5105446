"""The welds between web and flanges, by AISC 360-22 J2: a fillet on each side, or a groove weld through it."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Section
from pgstudy.rules.base import Check, Clause, Factors, at_most
from pgstudy.units import INCH

_FACTORS = Factors(0.75, 2.00)
THROATS = np.sqrt(2.0)
"""The two fillets' throats together, over their leg."""

_THINNER_PART = np.array([1 / 4, 1 / 2, 3 / 4])
_LEAST_INCHES, _LEAST_METRIC = np.array([2, 3, 4, 5]) / 16, np.array([3, 5, 6, 8]) / INCH
_TENSILE = np.array([[0, 34, 36, 42, 50, 60, 67, 70, 100, 200], [0, 52, 58, 60, 65, 75, 78, 85, 110, 220]])


@dataclass(frozen=True)
class Weld:
    """Fillets with this `leg`, which are sized where it is None, or a weld of `full_penetration`. F_EXX is in ksi."""

    leg: float | None = None
    full_penetration: bool = False
    electrode: float = 70.0


class Flow(NamedTuple):
    """What one flange's weld carries: a `shear` on the section, and forces per length from loads on that flange."""

    shear: Real
    first_moment: Real
    inertia: Real
    wheel: Real = 0.0
    point: Real = 0.0

    @property
    def along(self) -> Real:
        return self.shear * self.first_moment / self.inertia

    @property
    def resultant(self) -> Real:
        return np.hypot(self.along, self.wheel + self.point)


def tensile_strength(yield_stress: Real) -> Real:
    """The least F_u among the usual ASTM and EN 10025 plates of this yield stress, from memory."""
    return np.interp(yield_stress, *_TENSILE)


def _web_tensile_strength(section: Section, material: Material) -> Real:
    """A given F_u is that of the problem's steel, so a web of a weaker one cannot count on it."""
    stress, given = section.yield_stresses(material.yield_stress).web, material.tensile_strength
    usual = tensile_strength(stress)
    return np.where(at_most(material.yield_stress, stress), given, np.minimum(given, usual)) if given else usual


def least_leg(thinner_part: Real, leg: Real = 0.0) -> Real:
    """Table J2.4. Its millimetres are a little under its inches in places, and hold for a `leg` that meets them."""
    row = np.searchsorted(_THINNER_PART * (1 + 1e-9), thinner_part)
    inches, metric = _LEAST_INCHES[row], _LEAST_METRIC[row]
    return np.where(at_most(metric, leg), np.minimum(inches, metric), inches)


def _thinner_part(section: Section) -> Real:
    """Of whichever of the two joints needs the larger fillet."""
    return np.minimum(section.thickness, np.maximum(section.top.thickness, section.bottom.thickness))


def fillet_strength(weld: Weld, leg: Real) -> Real:
    """Eq. J2-4 for the pair, per length."""
    return 0.6 * weld.electrode * THROATS * leg


def whole_steps(leg: Real, step: float) -> Real:
    """The least that are no smaller than a `leg`, but for rounding."""
    return np.ceil(leg / step - 1e-9) * step


def needed_leg(section: Section, weld: Weld, flow: Flow, step: float, lrfd: bool) -> Real:
    """The least whole number of `step`s that is strong enough, and meets Table J2.4 on both flanges."""
    least = least_leg(_thinner_part(section), np.inf)
    leg = np.maximum(flow.resultant / _FACTORS.available(fillet_strength(weld, 1.0), lrfd), least)
    return whole_steps(leg, step)


@cache
def _clauses(lrfd: bool) -> tuple[Clause, Clause, Clause]:
    def clause(source: str, *working: str) -> Clause:
        flow = "v = {V}·{Q}/{I} | Q is the flange's first moment of area"
        lines = (flow, *working, _FACTORS.working("q_c", "{q_n}", lrfd))
        return Clause("weld", f"AISC 360-22 {source}, by {'LRFD' if lrfd else 'ASD'}", "flow", ("q_r", "q_c"), lines)

    resultant = "q_r = √({v}² + {p}²) | p is the force per length under a "
    return (
        clause("Eq. J2-4, two fillets", f"{resultant}load on the flange", "q_n = 0.6·{F_EXX}·√2·{w} | w is their leg"),
        clause("Eq. J4-4, shear rupture of the web at its welds", f"{resultant}wheel", "q_n = 0.6·{F_u}·{t_w}"),
        Clause("weld", "AISC 360-22 Table J2.4, least fillet", "length", ("w_min", "w")),
    )


def weld_checks(section: Section, material: Material, weld: Weld, leg: Real, flow: Flow, lrfd: bool) -> list[Check]:
    """The web's own strength under a point load is `web_bearing`, so only the fillets take that."""
    fillets, rupture, size = _clauses(lrfd)
    strength = _web_tensile_strength(section, material)
    terms = {
        "force": {"V": flow.shear},
        "modulus": {"Q": flow.first_moment},
        "inertia": {"I": flow.inertia},
        "stress": {"F_EXX": weld.electrode, "F_u": strength},
        "length": {"w": leg, "t_w": section.thickness},
    }

    def check(clause: Clause, across: Real, nominal: Real) -> Check:
        flows = {"flow": {"v": flow.along, "p": across, "q_n": nominal}}
        return Check(clause, np.hypot(flow.along, across), _FACTORS.available(nominal, lrfd), terms=terms | flows)

    checks = [check(rupture, flow.wheel, 0.6 * strength * section.thickness)]
    if not weld.full_penetration:
        checks.append(check(fillets, flow.wheel + flow.point, fillet_strength(weld, leg)))
    if weld.leg is not None:  # a pass or a fail: the least fillet is not a strained one
        checks.append(Check(size, least_leg(_thinner_part(section), leg), leg).when_failing())
    return checks
