"""Nominal strengths and limits of AISC 360-22 for welded I-sections, as broadcasting functions in ksi and inches.

`modulus_ratio` is E/F_y throughout, and `beta` is h/t_w.
"""

import numpy as np

from pgstudy.arrays import Real
from pgstudy.rules.american import buckling_inertia as buckling_inertia
from pgstudy.rules.american import column_stress as column_stress
from pgstudy.rules.american import compact_flange_limit as compact_flange_limit
from pgstudy.rules.american import compact_web_limit as compact_web_limit
from pgstudy.rules.american import euler_stress as euler_stress
from pgstudy.rules.american import flange_radius as flange_radius
from pgstudy.rules.american import moment_gradient_factor as moment_gradient_factor
from pgstudy.rules.american import plastic_length as plastic_length
from pgstudy.rules.american import postbuckling_inertia as postbuckling_inertia
from pgstudy.rules.american import postbuckling_share as postbuckling_share
from pgstudy.rules.american import shedding
from pgstudy.rules.american import stiffener_inertia as stiffener_inertia
from pgstudy.rules.american import transition as transition
from pgstudy.rules.base import at_most

LEAST_FLANGE_SHARE = 0.1
"""Eq. F13-2: the least I_yc/I_y. Where both flanges have this much, neither exceeds the greatest, 0.9."""

SMALL_FLANGE_SHARE = 0.23
"""F4.2 and F4.4: up to this I_yc/I_y, neither torsional stiffness nor yielding of the web counts."""

AREA_RATIO_LIMIT = 10.0
"""F13.2: the greatest a_w."""

UNSTIFFENED_LIMIT = 260.0
"""F13.2: the greatest h/t_w of an unstiffened web."""

BEARING_OUTSTAND_LIMIT = 16.0
"""J10.8: the greatest width over thickness of a stiffener under a concentrated force."""


def compressed_depth(to_neutral_axis: Real) -> Real:
    """B4.1b: h_c or h_p, from the distance between the compression flange and that neutral axis."""
    return np.maximum(2 * to_neutral_axis, 0.0)


def area_ratio(elastic_depth: Real, thickness: Real, flange_area: Real) -> Real:
    """Eq. F4-12: a_w, for h_c, t_w and the compression flange."""
    return elastic_depth * thickness / flange_area


def flange_coefficient(beta: Real) -> Real:
    """Table B4.1b, note a: k_c, the web's restraint of a buckling flange."""
    return np.clip(4 / np.sqrt(beta), 0.35, 0.76)


def noncompact_flange_limit(coefficient: Real, elastic_modulus: Real, onset_stress: Real) -> Real:
    """Table B4.1b, case 11: λ_rf, for k_c and F_L."""
    return 0.95 * np.sqrt(coefficient * elastic_modulus / onset_stress)


def noncompact_web_limit(modulus_ratio: Real) -> Real:
    """Table B4.1b, cases 15 and 16: λ_rw."""
    return 5.70 * np.sqrt(modulus_ratio)


def unequal_compact_web_limit(elastic_depth: Real, plastic_depth: Real, shape: Real, modulus_ratio: Real) -> Real:
    """Table B4.1b, case 16: λ_pw with unequal flanges, for h_c, h_p and M_p/M_y. Where h_p is zero, it is λ_rw."""
    with np.errstate(divide="ignore", invalid="ignore"):
        limit = np.divide(elastic_depth, plastic_depth) * np.sqrt(modulus_ratio) / np.square(0.54 * shape - 0.09)
    return np.fmin(limit, noncompact_web_limit(modulus_ratio))


def onset_stress(yield_stress: Real, tension_over_compression: Real = 1.0) -> Real:
    """Eq. F4-6a and F4-6b: F_L, the flange stress at which buckling turns inelastic, for S_xt/S_xc."""
    return yield_stress * np.clip(tension_over_compression, 0.5, 0.7)


def capped_plastic_moment(plastic_moment: Real, yield_moment: Real) -> Real:
    """F4.2: M_p as R_pc and R_pt use it."""
    return np.minimum(plastic_moment, 1.6 * yield_moment)


def plastification_factor(shape: Real, slenderness: Real, compact: Real, noncompact: Real) -> Real:
    """Eq. F4-9a and F4-9b (R_pc), or F4-16a and F4-16b (R_pt), for M_p over that flange's yield moment."""
    with np.errstate(divide="ignore", invalid="ignore"):
        between = transition(shape, 1.0, np.clip(slenderness, compact, noncompact), compact, noncompact)
    return np.fmin(between, shape)


def shedding_factor(area_ratio: Real, slenderness: Real, modulus_ratio: Real) -> Real:
    """Eq. F5-6: R_pg, for a_w and h_c/t_w. It is 1 unless the web is slender, and never below zero."""
    return shedding(np.minimum(area_ratio, AREA_RATIO_LIMIT), slenderness - noncompact_web_limit(modulus_ratio))


def section_radius(lateral_inertia: Real, flange_distance: Real, modulus: Real) -> Real:
    """Eq. F2-7: r_ts, with the warping constant I_y·h_o²/4 of equal flanges."""
    return np.sqrt(lateral_inertia * flange_distance / (2 * modulus))


def compact_plastic_length(lateral_radius: Real, modulus_ratio: Real) -> Real:
    """Eq. F2-5: L_p, for r_y."""
    return 1.76 * lateral_radius * np.sqrt(modulus_ratio)


def elastic_length(radius: Real, torsion: Real, onset_strain: Real) -> Real:
    """Eq. F2-6 and F4-8: L_r, for r_ts or r_t, J/(S_xc·h_o) and F_L/E."""
    return (
        1.95 * radius / onset_strain * np.sqrt(torsion + np.sqrt(np.square(torsion) + 6.76 * np.square(onset_strain)))
    )


def slender_elastic_length(radius: Real, modulus_ratio: Real) -> Real:
    """Eq. F5-5: L_r, for r_t."""
    return radius * (np.pi * np.sqrt(modulus_ratio / 0.7))


def lateral_buckling_stress(slenderness: Real, torsion: Real, elastic_modulus: Real) -> Real:
    """Eq. F2-4, F4-5 and, with no torsion, F5-4: F_cr over C_b, for L_b/r and J/(S_xc·h_o)."""
    squared = np.square(slenderness)
    return np.pi**2 * elastic_modulus / squared * np.sqrt(1 + 0.078 * torsion * squared)


def flange_buckling_stress(coefficient: Real, slenderness: Real, elastic_modulus: Real) -> Real:
    """Eq. F5-9, and the stress in Eq. F3-2 and F4-14, for k_c and b_fc/(2·t_fc)."""
    return 0.9 * elastic_modulus * coefficient / np.square(slenderness)


def is_close(alpha: Real) -> Real:
    """F13.2: whether stiffeners are close enough to lift Eq. F13-4."""
    return at_most(alpha, 1.5)


def is_stiffened(alpha: Real) -> Real:
    """G2.1 and G2.2: stiffeners more than three depths apart do nothing for a web."""
    return at_most(alpha, 3.0)


def close_web_limit(modulus_ratio: Real) -> Real:
    """Eq. F13-3: the greatest h/t_w with a/h up to 1.5."""
    return 12.0 * np.sqrt(modulus_ratio)


def open_web_limit(modulus_ratio: Real) -> Real:
    """Eq. F13-4: the greatest h/t_w with a/h above 1.5."""
    return 0.40 * modulus_ratio


def web_limit(alpha: Real, modulus_ratio: Real) -> Real:
    """F13.2: the greatest h/t_w. A longer panel keeps the limits of the shorter ones."""
    longer = np.minimum(open_web_limit(modulus_ratio), np.where(is_stiffened(alpha), np.inf, UNSTIFFENED_LIMIT))
    return np.minimum(close_web_limit(modulus_ratio), np.where(is_close(alpha), np.inf, longer))


def shear_yield_force(yield_stress: Real, web_area: Real) -> Real:
    """Eq. G2-6, and the factor common to Eq. G2-1, G2-7 and G2-8. A_w takes in the overall depth."""
    return 0.6 * yield_stress * web_area


def shear_coefficient(alpha: Real) -> Real:
    """Eq. G2-5: k_v."""
    return np.where(is_stiffened(alpha), 5 + 5 / np.square(alpha), 5.34)


def shear_stockiness(coefficient: Real, beta: Real, modulus_ratio: Real) -> Real:
    """√(k_v·E/F_y) over h/t_w, on which Eq. G2-3, G2-4 and G2-9 to G2-11 all turn."""
    return np.sqrt(coefficient * modulus_ratio) / beta


def web_shear_ratio(stockiness: Real) -> Real:
    """Eq. G2-3 and G2-4: C_v1, the strength with no tension field."""
    return np.minimum(1.10 * stockiness, 1.0)


def shear_buckling_ratio(stockiness: Real) -> Real:
    """Eq. G2-9 to G2-11: C_v2."""
    return np.where(stockiness >= 1 / 1.37, web_shear_ratio(stockiness), 1.51 * np.square(stockiness))


def anchors_full_field(web_over_flange: Real, depth_over_width: Real) -> Real:
    """G2.2(b): whether Eq. G2-7 holds, for 2·A_w/(A_fc + A_ft) and h over the narrower flange's width."""
    return at_most(web_over_flange, 2.5) & at_most(depth_over_width, 6.0)


def tension_field_ratio(buckling_ratio: Real, alpha: Real, full_field: Real) -> Real:
    """The bracket of Eq. G2-7 or, with small flanges, of Eq. G2-8."""
    spread = np.sqrt(1 + np.square(alpha)) + np.logical_not(full_field) * alpha
    return buckling_ratio + (1 - buckling_ratio) / (1.15 * spread)


def stiffener_outstand_limit(modulus_ratio: Real) -> Real:
    """Eq. G2-16: the greatest width over thickness of a stiffener plate."""
    return 0.56 * np.sqrt(modulus_ratio)


def is_stub(slenderness: Real) -> Real:
    """J4.4: whether a column of this L_c/r reaches its yield load, Eq. J4-6."""
    return at_most(slenderness, 25.0)


def bearing_strength(yield_stress: Real, area: Real) -> Real:
    """Eq. J7-1: R_n of fitted stiffeners with the area A_pb in contact."""
    return 1.8 * yield_stress * area
