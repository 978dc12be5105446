"""Web sidesway buckling under a concentrated load, by AISC 360-22 J10.4. Every rule set takes it from there."""

from functools import cache

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Section
from pgstudy.rules.base import Check, Clause, Factors, at_most
from pgstudy.rules.hybrid import yield_moment

_FACTORS = Factors(0.85, 1.76)
_ASD_MOMENT_FACTOR = 1.5
_YIELDED_CONSTANT = 480_000.0  # ksi; twice this while the section is elastic


def nominal_strength(section: Section, flange_thickness: Real, ratio: Real, constant: Real, held: bool = False) -> Real:
    """R_n for (h/t_w)/(L_b/b_f) and C_r: Eq. J10-6 where the loaded flange is `held` against rotation, else J10-7.

    Above a ratio of 2.3, or of 1.7, there is no limit.
    """
    strength = constant * section.thickness**3 * flange_thickness / section.depth**2 * (held + 0.4 * ratio**3)
    return np.where(at_most(ratio, 2.3 if held else 1.7), strength, np.inf)


@cache
def _clause(lrfd: bool, held: bool) -> Clause:
    case = "J10-6, flange held against rotation" if held else "J10-7, flange free to rotate"
    term, limit = ("(1 + 0.4·{q}³)", 2.3) if held else ("0.4·{q}³", 1.7)
    return Clause(
        "web_sidesway",
        f"AISC 360-22 Eq. {case}, by {'LRFD' if lrfd else 'ASD'}",
        "force",
        ("R_r", "R_c"),
        (
            "q = ({h}/{t_w})/({L_b}/{b_f}) | with the flange that gives less strength",
            "C_r = (2·{C_0} if {α_s}·{M_r} < {M_y}, else {C_0}) | M_y is the moment at first yield",
            f"R_n = ({term}·{{C_r}}·{{t_w}}³·{{t_f}}/{{h}}² if {{q}} ≤ {limit}, else ∞)",
            _FACTORS.working("R_c", "{R_n}", lrfd),
        ),
    )


def sidesway(
    section: Section,
    material: Material,
    force: Real,
    moment: Real,
    unbraced_length: Real,
    lrfd: bool,
    held: bool = False,
) -> list[Check]:
    """A `force` where the girder has this `moment`. J10.4 does not say which flange counts, so each is tried."""
    first_yield, moment_factor = yield_moment(section.graded(material), material), 1.0 if lrfd else _ASD_MOMENT_FACTOR
    constant = np.where(moment_factor * moment < first_yield, 2, 1) * _YIELDED_CONSTANT
    checks = []
    for flange in (section.bottom, section.top):
        ratio = section.slenderness * flange.width / unbraced_length
        nominal = nominal_strength(section, flange.thickness, ratio, constant, held)
        lengths = {"h": section.depth, "t_w": section.thickness, "b_f": flange.width, "t_f": flange.thickness}
        terms = {
            "length": lengths | {"L_b": unbraced_length},
            "stress": {"C_r": constant, "C_0": _YIELDED_CONSTANT},
            "moment": {"M_r": moment, "M_y": first_yield},
            "force": {"R_n": nominal},
            "ratio": {"q": ratio, "α_s": moment_factor},
        }
        checks.append(Check(_clause(lrfd, held), force, _FACTORS.available(nominal, lrfd), terms=terms))
    return checks
