"""Eurocode 3's formulas, as functions that broadcast, in kips and inches. Bare clause numbers are EN 1993-1-5's.

ψ is the stress at a plate's far edge over that at its more compressed edge. Resistances are characteristic.
"""

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.buckling import shear_coefficient as shear_coefficient
from pgstudy.mechanics.material import equivalent_stress as equivalent_stress
from pgstudy.mechanics.material import shear_yield
from pgstudy.rules.base import at_most
from pgstudy.rules.wheels import KNEE, REFERENCE_CYCLES
from pgstudy.rules.wheels import resistance as constant_amplitude_strength
from pgstudy.units import KSI

REFERENCE_STEEL = 235 / KSI
OUTSTAND_LIMITS = (9.0, 10.0, 14.0)
"""EN 1993-1-1 Table 5.2: c/(t·ε) of a compressed outstand, in classes 1 to 3."""
OUTSTAND_COEFFICIENT = 0.43
HALF_EFFECTIVE_OUTSTAND = 28.4 * np.sqrt(OUTSTAND_COEFFICIENT) * (1 + np.sqrt(1 - 2 * 0.188))
"""The c/(t·ε) at which `outstand_reduction` is one half."""
EULER_SHARE = 190_000 / 210_000
"""σ_E·(b/t)² over E."""
CURVE_A, CURVE_C, CURVE_D = 0.21, 0.49, 0.76
CUT_OFF = 1e8
STRONGEST_STEEL = 460.5 / KSI
"""S460, with room for a yield stress that was rounded in other units."""


def epsilon(yield_stress: Real) -> Real:
    return np.sqrt(REFERENCE_STEEL / yield_stress)


def web_limits(alpha: Real, psi: Real) -> tuple[Real, Real, Real]:
    """EN 1993-1-1 Table 5.2: c/(t·ε) in classes 1 to 3, where the share α is compressed in the plastic state."""
    with np.errstate(divide="ignore", invalid="ignore"):
        plastic = np.where(at_most(alpha, 0.5), np.divide(1.0, alpha), 0.0), 1 / (13 * np.maximum(alpha, 0.5) - 1)
        first, second = (np.where(plastic[0], a * plastic[0], b * plastic[1]) for a, b in ((36, 396), (41.5, 456)))
        third = np.where(at_most(1.0, -psi), 62 * (1 - psi) * np.sqrt(np.abs(psi)), 42 / (0.67 + 0.33 * psi))
    return first, second, third


def part_class(slenderness: Real, limits: tuple[Real, Real, Real]) -> Real:
    """The first class whose limit c/(t·ε) meets, or 4."""
    first, second, third = (at_most(slenderness, limit) for limit in limits)
    return np.where(first, 1, np.where(second, 2, np.where(third, 3, 4)))


def bending_coefficient(psi: Real) -> Real:
    """Table 4.1: k_σ of an internal plate. Beyond ψ = −3 it stays as there."""
    psi = np.maximum(psi, -3.0)
    mixed = np.where(at_most(1.0, -psi), 5.98 * (1 - psi) ** 2, 7.81 - 6.29 * psi + 9.78 * psi**2)
    return np.where(psi > 0, 8.2 / (1.05 + np.abs(psi)), np.where(np.abs(psi + 1) <= 1e-9, 23.9, mixed))


def plate_slenderness(width_ratio: Real, eps: Real, coefficient: Real) -> Real:
    """4.4(2): λ_p, for c/t and k_σ."""
    return width_ratio / (28.4 * eps * np.sqrt(coefficient))


def outstand_reduction(slenderness: Real) -> Real:
    """Eq. 4.3: ρ."""
    return np.where(slenderness <= 0.748, 1.0, np.minimum((slenderness - 0.188) / slenderness**2, 1.0))


def internal_reduction(slenderness: Real, psi: Real) -> Real:
    """Eq. 4.2: ρ."""
    psi = np.maximum(psi, -3.0)
    reduced = np.minimum((slenderness - 0.055 * (3 + psi)) / slenderness**2, 1.0)
    return np.where(slenderness <= 0.5 + np.sqrt(0.085 - 0.055 * psi), 1.0, reduced)


def effective_strips(depth: Real, psi: Real, reduction: Real) -> tuple[Real, Real]:
    """Table 4.1: the strip that counts beside the compressed edge, and the hole that follows it."""
    compressed = depth / (1 - np.minimum(psi, 0.0))
    return 2 / (5 - np.maximum(psi, 0.0)) * reduction * compressed, (1 - reduction) * compressed


def buckling_reduction(slenderness: Real, imperfection: Real) -> Real:
    """EN 1993-1-1 Eq. 6.49 and 6.56: χ."""
    phi = buckling_term(slenderness, imperfection)
    return np.minimum(1 / (phi + np.sqrt(phi**2 - slenderness**2)), 1.0)


def buckling_term(slenderness: Real, imperfection: Real) -> Real:
    """Its Φ."""
    return 0.5 * (1 + imperfection * (slenderness - 0.2) + slenderness**2)


def column_like_reduction(plate: Real, column: Real, weight: Real) -> Real:
    """Eq. 4.13: ρ_c, for ρ, χ_c and ξ."""
    return (plate - column) * weight * (2 - weight) + column


def shear_lag(kappa: Real, hogging: Real = False) -> Real:
    """Table 3.1: β, for κ = b_0/L_e."""
    kappa = np.maximum(kappa, 0.02)
    inverse = np.where(hogging, 1 + 6 * (kappa - 1 / (2500 * kappa)) + 1.6 * kappa**2, 1 + 6.4 * kappa**2)
    return np.where(kappa <= 0.02, 1.0, 1 / np.where(kappa > 0.7, np.where(hogging, 8.6, 5.9) * kappa, inverse))


def critical_moment(euler_force: Real, warping: Real, torsion: Real, gradient: Real, offset: Real) -> Real:
    """M_cr between fork ends, for P = π²EI_z/L², I_w/I_z, G·I_t, C_1 and x = C_2·z_g − C_3·z_j."""
    square = warping + torsion / euler_force
    root = np.sqrt(square + offset**2)
    return gradient * euler_force * np.where(offset > 0, square / (root + np.abs(offset)), root - offset)


def gradient_factor(peak: Real, quarter: Real, middle: Real, three_quarter: Real) -> Real:
    """C_1 from magnitudes of moment, by Wong and Driver's quarter-point formula; from 1 to their 2.5."""
    with np.errstate(invalid="ignore"):
        factor = np.divide(4 * peak, np.sqrt(peak**2 + 4 * quarter**2 + 7 * middle**2 + 4 * three_quarter**2))
    return np.minimum(np.fmax(factor, 1.0), 2.5)


def usual_eta(yield_stress: Real) -> Real:
    """5.1(2): η."""
    return np.where(at_most(yield_stress, STRONGEST_STEEL), 1.2, 1.0)


def stocky_web_limit(eps: Real, coefficient: Real, eta: Real) -> Real:
    """5.1(2): the h_w/t up to which a web does not buckle in shear."""
    return 31 * eps * np.sqrt(coefficient) / eta


def shear_slenderness(beta: Real, eps: Real, coefficient: Real) -> Real:
    """Eq. 5.6: λ_w, for h_w/t and k_τ."""
    return beta / (37.4 * eps * np.sqrt(coefficient))


def shear_reduction(slenderness: Real, eta: Real, rigid: Real) -> Real:
    """Table 5.1: χ_w."""
    return np.where(rigid & (slenderness >= 1.08), 1.37 / (0.7 + slenderness), np.minimum(0.83 / slenderness, eta))


def plastic_shear(yield_stress: Real, area: Real) -> Real:
    """f_yw·h_w·t/√3."""
    return shear_yield(yield_stress) * area


def hinge_spacing(length: Real, flange_term: Real, web_term: Real) -> Real:
    """5.4(1): c, for a, b_f·t_f²·f_yf and t·h_w²·f_yw."""
    return length * (0.25 + 1.6 * flange_term / web_term)


def flange_shear(flange_term: Real, spacing: Real, moment_ratio: Real) -> Real:
    """Eq. 5.8: V_bf, for b_f·t_f²·f_yf, c and M_Ed/M_f,Rd."""
    return flange_term / spacing * np.maximum(1 - moment_ratio**2, 0.0)


def moment_shear_interaction(moment_ratio: Real, flange_share: Real, shear_ratio: Real) -> Real:
    """Eq. 7.1, for η_1, M_f,Rd/M_pl,Rd and η_3."""
    return moment_ratio + (1 - flange_share) * (2 * shear_ratio - 1) ** 2


def patch_coefficient(depth: Real, length: Real, through_both_flanges: bool = False) -> Real:
    """Figure 6.1: k_F of types a and b, in a panel of this `length`."""
    return (3.5 if through_both_flanges else 6.0) + 2 * (depth / length) ** 2


def end_patch_coefficient(depth: Real, reach: Real) -> Real:
    """The same of type c, for s_s + c."""
    return np.minimum(2 + 6 * reach / depth, 6.0)


def patch_critical_force(coefficient: Real, elastic_modulus: Real, thickness: Real, depth: Real) -> Real:
    """Eq. 6.5: F_cr."""
    return 0.9 * coefficient * elastic_modulus * thickness**3 / depth


def slender_patch_term(depth: Real, flange_thickness: Real) -> Real:
    """Eq. 6.9: m_2, where λ_F is over 0.5."""
    return 0.02 * (depth / flange_thickness) ** 2


def loaded_length(bearing: Real, flange_thickness: Real, m_1: Real, m_2: Real, panel: Real = np.inf) -> Real:
    """Eq. 6.10: l_y, for s_s, in a `panel` of this length."""
    return np.minimum(bearing + 2 * flange_thickness * (1 + np.sqrt(m_1 + m_2)), panel)


def end_bearing_length(coefficient: Real, modulus_ratio: Real, thickness: Real, depth: Real, reach: Real) -> Real:
    """Eq. 6.13: l_e, for k_F, E/f_yw and s_s + c."""
    return np.minimum(coefficient * modulus_ratio * thickness**2 / (2 * depth), reach)


def end_loaded_length(bearing: Real, effective: Real, flange_thickness: Real, m_1: Real, m_2: Real) -> Real:
    """Eq. 6.10 to 6.12: l_y of type c, for s_s and l_e."""
    roots = np.minimum(m_1 / 2 + (effective / flange_thickness) ** 2, m_1) + m_2
    return np.minimum(effective + flange_thickness * np.sqrt(roots), loaded_length(bearing, flange_thickness, m_1, m_2))


def patch_slenderness(yield_force: Real, critical_force: Real) -> Real:
    """Eq. 6.4: λ_F, for l_y·t·f_yw."""
    return np.sqrt(yield_force / critical_force)


def patch_reduction(slenderness: Real) -> Real:
    """Eq. 6.3: χ_F."""
    return np.minimum(0.5 / slenderness, 1.0)


def flange_induced_factor(section_class: Real) -> Real:
    """8(1): k, for a plastic or an elastic resistance."""
    return np.where(section_class <= 2, 0.4, 0.55)


def flange_induced_limit(factor: Real, modulus_ratio: Real, area_ratio: Real) -> Real:
    """Eq. 8.1: the greatest h_w/t, for k, E/f_yf and A_w/A_fc."""
    return factor * modulus_ratio * np.sqrt(area_ratio)


def stiffener_outstand_limit(modulus_ratio: Real) -> Real:
    """Eq. 9.3, for a flat: its greatest b/t."""
    return np.sqrt(modulus_ratio / 5.3 - 0.25)


def rigid_stiffener_inertia(alpha: Real, depth: Real, thickness: Real) -> Real:
    """Eq. 9.6."""
    return np.maximum(1.5 / np.square(alpha), 0.75) * (depth * thickness * thickness * thickness)


def euler_stress(beta: Real, elastic_modulus: Real) -> Real:
    """A.1(2): σ_E."""
    return EULER_SHARE * elastic_modulus / np.square(beta)


def breathing(bending_ratio: Real, shear_ratio: Real) -> Real:
    """EN 1993-2 Eq. 7.7, for each stress over its critical value. It may reach 1.1."""
    return np.hypot(bending_ratio, 1.1 * shear_ratio)


def fatigue_strength(category: Real, cycles: Real, variable_amplitude: bool = False) -> Real:
    """EN 1993-1-9 7.1: Δσ_R. Only in a spectrum does it fall on beyond five million cycles."""
    beyond = (KNEE / np.clip(cycles, KNEE, CUT_OFF)) ** 0.2 if variable_amplitude else 1.0
    return constant_amplitude_strength(category, cycles) * beyond


def shear_fatigue_strength(category: Real, cycles: Real) -> Real:
    """EN 1993-1-9 7.1: Δτ_R."""
    return category * (REFERENCE_CYCLES / np.minimum(cycles, CUT_OFF)) ** 0.2


def damage_factors(metres: Real, at_pier: Real) -> tuple[Real, Real]:
    """EN 1993-2 Figures 9.5 and 9.6: λ_1 and λ_max. Outside 10 to 80 m, a line goes on only where it rises."""
    beyond, capped = np.maximum(metres - 30, 0.0), np.minimum(metres, 30.0)
    first = np.where(at_pier, 2 - 0.015 * (capped - 10) + 0.01 * beyond, 2.55 - 0.01 * (np.minimum(metres, 80.0) - 10))
    return first, np.where(at_pier, 1.8 + 0.018 * beyond, 2.5 - (np.minimum(metres, 25.0) - 10) / 30)
