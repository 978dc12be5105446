"""Resistances and limits of AASHTO LRFD section 6, as broadcasting functions in ksi and inches.

`modulus_ratio` is E over the yield stress of the plate in question, and `beta` is D/t_w.
"""

import numpy as np

from pgstudy.arrays import Real
from pgstudy.rules import american
from pgstudy.rules.american import web_share as web_share
from pgstudy.rules.base import at_most

WEB_LIMIT = 150.0
FLANGE_LIMIT = 12.0
STIFFENER_LIMIT = 16.0
COMPACT_STEEL_LIMIT = 70.3
"""6.10.6.2.2: 70 ksi, which is 485 MPa in metric grades."""
YEARS = 75
_TINY = 1e-12


def article(number: str, subject: str) -> str:
    return f"AASHTO LRFD {number}, {subject}"


def concrete_modulus(strength: Real) -> Real:
    """C5.4.2.4: E_c of concrete that weighs 0.145 kip/ft³."""
    return 33_000 * 0.145**1.5 * np.sqrt(strength)


def rupture_modulus(strength: Real) -> Real:
    """5.4.2.6: f_r."""
    return 0.24 * np.sqrt(strength)


def noncompact_web_limit(share: Real, modulus_ratio: Real) -> Real:
    """6.10.1.10.2: λ_rw, for a_wc."""
    return np.clip(3.1 + 5 / np.maximum(share, _TINY), 4.6, 5.7) * np.sqrt(modulus_ratio)


def compressed_depth(compression: Real, tension: Real, overall_depth: Real, flange_thickness: Real) -> Real:
    """D6.3.1: D_c, from the stresses at the two flanges' outer faces."""
    return np.maximum(overall_depth * compression / np.maximum(compression + tension, _TINY) - flange_thickness, 0.0)


def bend_buckling_coefficient(depth_share: Real) -> Real:
    """6.10.1.9.1: k, for D_c/D."""
    return np.where(depth_share > 1, 7.2, 9 / np.square(np.maximum(depth_share, _TINY)))


def bend_buckling_stress(coefficient: Real, beta: Real, modulus: Real, flange_yield: Real, web_yield: Real) -> Real:
    """6.10.1.9.1: F_crw. `flange_yield` is R_h·F_yc."""
    return np.minimum(coefficient * (0.9 * modulus / np.square(beta)), np.minimum(flange_yield, web_yield / 0.7))


def onset_stress(flange_yield: Real, web_yield: Real) -> Real:
    """6.10.8.2.2: F_yr for local buckling."""
    return np.clip(web_yield, 0.5 * flange_yield, 0.7 * flange_yield)


def noncompact_flange_limit(modulus: Real, onset: Real) -> Real:
    """6.10.8.2.2: λ_rf, for F_yr."""
    return 0.56 * np.sqrt(modulus / onset)


def inelastic_stress(top: Real, onset: Real, slenderness: Real, start: Real, end: Real) -> Real:
    """6.10.8.2.2 and 6.10.8.2.3: from R_h·F_yc at `start` down to F_yr at `end`, before R_b and C_b."""
    return american.transition(top, onset, np.maximum(slenderness, start), start, end)


def elastic_length(radius: Real, flange_yield: Real, modulus: Real) -> Real:
    """6.10.8.2.3: L_r, with the F_yr = 0.5·F_yc of a welded section."""
    return np.pi * radius * np.sqrt(modulus / (0.5 * flange_yield))


def amplifier(stress: Real, elastic_stress: Real, length: Real, limit: Real) -> Real:
    """6.10.1.6: on a compression flange's lateral bending, where its unbraced length is over the `limit`."""
    with np.errstate(divide="ignore"):
        factor = np.maximum(0.85 / np.maximum(1 - stress / elastic_stress, 0.0), 1.0)
    return np.where(length > limit, factor, 1.0)


def compact_moment(plastic_moment: Real, depth_share: Real) -> Real:
    """6.10.7.1.2: M_n, for D_p/D_t."""
    return plastic_moment * np.minimum(1.07 - 0.7 * depth_share, 1.0)


def added_moment(yield_stress: Real, lasting: list[Real], moduli: list[Real]) -> Real:
    """D6.2.2: M_AD, which yields a flange after the `lasting` moments. It is infinite if it relieves that flange."""
    added = (yield_stress - lasting[0] / moduli[0] - lasting[1] / moduli[1]) * moduli[2]
    return np.where(moduli[2] > 0, added, np.inf)


def is_stiffened(alpha: Real, is_end: Real) -> Real:
    """6.10.9.1 and 6.10.9.3.3."""
    return at_most(alpha, np.where(is_end, 1.5, 3.0))


def shear_coefficient(alpha: Real, stiffened: Real) -> Real:
    """6.10.9.3.2: k."""
    return 5 + 5 * stiffened / np.square(alpha)


def shear_slenderness(coefficient: Real, beta: Real, modulus_ratio: Real) -> Real:
    return beta / np.sqrt(coefficient * modulus_ratio)


def shear_buckling_ratio(slenderness: Real) -> Real:
    """6.10.9.3.2: C."""
    return np.where(slenderness > 1.4, 1.57 / np.square(slenderness), np.minimum(1.12 / slenderness, 1.0))


def plastic_shear(yield_stress: Real, web_area: Real) -> Real:
    """6.10.9.2: V_p."""
    return 0.58 * yield_stress * web_area


def tension_field_ratio(buckling: Real, alpha: Real, web_over_flanges: Real) -> Real:
    """6.10.9.3.2: V_n/V_p of an interior panel, for C and 2·D·t_w over both flanges' area."""
    return buckling + 0.87 * (1 - buckling) / (np.hypot(1, alpha) + alpha * ~at_most(web_over_flanges, 2.5))


def least_stiffener_width(depth: Real, flange_width: Real) -> Real:
    """6.10.11.1.2."""
    return np.maximum(2 + depth / 30, flange_width / 4)


def stiffener_buckling_stress(outstand: Real, modulus: Real, yield_stress: Real) -> Real:
    """6.10.11.1.3: F_crs, for b_t/t_p."""
    return np.minimum(0.31 * modulus / np.square(outstand), yield_stress)


def stocky_outstand(modulus_ratio: Real) -> Real:
    """The b_t/t_p up to which F_crs is the yield stress."""
    return np.minimum(np.sqrt(0.31 * modulus_ratio), STIFFENER_LIMIT)


def stud_area(diameter: Real) -> Real:
    return np.pi * diameter**2 / 4


def stud_strength(area: Real, tensile_strength: Real) -> Real:
    """6.10.10.4.3: Q_n."""
    return 0.7 * area * tensile_strength


def stud_fatigue_strength(area: Real, cycles: Real = None) -> Real:
    """6.10.10.2: Z_r, for infinite life or for so many cycles."""
    return area * (7.0 if cycles is None else np.divide(1040e8, cycles) ** 0.2)
