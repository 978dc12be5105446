"""Formulas that AISC 360-22 and AASHTO LRFD have in common, under AISC's numbers and symbols.

`modulus_ratio` is E/F_y throughout.
"""

import numpy as np

from pgstudy.arrays import Real


def web_share(compressed_depth: Real, thickness: Real, flange_area: Real) -> Real:
    """AASHTO's a_wc, or with D_n and A_fn the β of R_h."""
    return 2 * compressed_depth * thickness / flange_area


def shedding(area_ratio: Real, excess: Real) -> Real:
    """Eq. F5-6: R_pg, for a_w and the web's slenderness beyond λ_rw. It is never above 1, nor below zero."""
    return np.clip(1 - area_ratio / (1200 + 300 * area_ratio) * excess, 0.0, 1.0)


def compact_flange_limit(modulus_ratio: Real) -> Real:
    """Table B4.1b, case 11: λ_pf."""
    return 0.38 * np.sqrt(modulus_ratio)


def compact_web_limit(modulus_ratio: Real) -> Real:
    """Table B4.1b, case 15: λ_pw with equal flanges."""
    return 3.76 * np.sqrt(modulus_ratio)


def moment_gradient_factor(peak: Real, quarter: Real, middle: Real, three_quarter: Real) -> Real:
    """Eq. F1-1: C_b from magnitudes of moment, kept from 1 to the Commentary's 3. With no moment it is 1."""
    with np.errstate(invalid="ignore"):
        factor = np.divide(12.5 * peak, 2.5 * peak + 3 * (quarter + three_quarter) + 4 * middle)
    return np.minimum(np.fmax(factor, 1.0), 3.0)


def transition(upper: Real, lower: Real, slenderness: Real, start: Real, end: Real) -> Real:
    """The straight line of Eq. F2-2, F3-1, F4-2, F4-9b, F4-13, F4-16b, F5-3 and F5-8."""
    return upper - (upper - lower) * (slenderness - start) / (end - start)


def flange_radius(width: Real, area_ratio: Real) -> Real:
    """Eq. F4-11: r_t, for b_fc and a_w."""
    return width / np.sqrt(12 + 2 * area_ratio)


def plastic_length(radius: Real, modulus_ratio: Real) -> Real:
    """Eq. F4-7: L_p, for r_t."""
    return 1.1 * radius * np.sqrt(modulus_ratio)


def postbuckling_inertia(depth: Real, modulus_ratio: Real, steel_ratio: Real = 1.0) -> Real:
    """Eq. G2-18: I_st1, for the web's E/F_y and ρ_st."""
    return steel_ratio**1.3 * np.square(np.square(depth)) / (40 * modulus_ratio * np.sqrt(modulus_ratio))


def buckling_inertia(alpha: Real, depth: Real, thickness: Real) -> Real:
    """Eq. G2-19: I_st2."""
    return (
        np.maximum(2.5 / np.square(alpha) - 2, 0.5)
        * np.minimum(alpha, 1.0)
        * (depth * thickness * thickness * thickness)
    )


def postbuckling_share(shear: Real, buckling_strength: Real, strength: Real) -> Real:
    """G2.4: ρ_w from V_r, V_c2 and V_c1. It stops at 1, where the panel itself fails."""
    excess = np.maximum(shear - buckling_strength, 0.0)
    return excess / np.maximum(np.maximum(strength - buckling_strength, excess), np.finfo(float).tiny)


def stiffener_inertia(postbuckling: Real, buckling: Real, share: Real) -> Real:
    """Eq. G2-17, from I_st1, I_st2 and ρ_w; but never below I_st2, so that more shear never asks for less."""
    return buckling + np.maximum(postbuckling - buckling, 0.0) * share


def euler_stress(slenderness: Real, elastic_modulus: Real) -> Real:
    """Eq. E3-4: F_e."""
    return np.pi**2 * elastic_modulus / np.square(slenderness)


def column_stress(yield_stress: Real, euler: Real) -> Real:
    """Eq. E3-2 and E3-3: F_n."""
    return np.where(yield_stress <= 2.25 * euler, np.power(0.658, yield_stress / euler) * yield_stress, 0.877 * euler)
