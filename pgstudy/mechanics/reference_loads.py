"""Yield, plastic and critical loads, after Mueller, Basler and Thürlimann, sections 3 and 4.

Each is the factor on a `moment` (which compresses the top) and a `shear` that act at one section; both are
magnitudes, and one may be zero. Give the moment and shear of a unit load to get the report's P_y, P_p and P_cr.
"""

from dataclasses import dataclass

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics import buckling, material
from pgstudy.mechanics.built_up import BuiltUpSection
from pgstudy.mechanics.material import ELASTIC_MODULUS, POISSON, shear_yield
from pgstudy.mechanics.parts import first_moment

CENTRED = 0.01
"""A neutral axis within this share of the depth from mid-depth counts as centred: the report's ½ in in 50 in."""


def equivalent_stress(sigma: Real, tau: Real) -> Real:
    """√(σ² + 3τ²), by the von Mises condition."""
    return material.equivalent_stress(sigma, 0.0, tau)


def _is_centred(section: BuiltUpSection) -> Real:
    return np.abs(section.centroid) <= CENTRED * section.depth


def web_stresses(section: BuiltUpSection, moment: Real, shear: Real) -> tuple[Real, Real]:
    """The compression MY/I at the web's top edge, or zero where that edge is in tension, and the mean shear V/bt.

    Under combined loading the report takes Y = b/2 for an axis that counts as centred.
    """
    axis = np.where(_is_centred(section) & (shear > 0), 0.0, section.centroid)
    return moment * np.maximum(section.depth / 2 - axis, 0.0) / section.inertia, shear / section.web_area


def yield_load(section: BuiltUpSection, moment: Real, shear: Real) -> Real:
    """P_y: the first yield of the top flange, of the web at its neutral axis, or of the web beside a flange."""
    used = np.maximum(moment / section.yield_moment, shear / section.yield_shear)
    for edge in (section.depth / 2, -section.depth / 2):
        sigma = moment * (edge - section.centroid) / section.inertia
        tau = shear * first_moment(section.parts, edge) / (section.inertia * section.thickness)
        # In pure bending the report looks at the flange alone, even where the web's steel is weaker.
        used = np.maximum(used, (shear > 0) * equivalent_stress(sigma, tau) / section.web_yield)
    return 1 / used


def reduced_plastic_moment(flange_moment: Real, web_moment: Real, shear_ratio: Real) -> Real:
    """M_ps = M_f + M_w·√(1 − (V/V_p)²), and NaN where the shear exceeds V_p."""
    rest = np.sqrt(np.maximum(1 - shear_ratio**2, 0.0))
    return np.where(np.abs(shear_ratio) <= 1 + 1e-12, flange_moment + web_moment * rest, np.nan)


def combined_plastic_load(
    flange_moment: Real, web_moment: Real, plastic_shear: Real, moment: Real, shear: Real
) -> Real:
    """The factor at which the moment reaches M_ps, or the shear reaches V_p before the flanges have yielded."""
    coupling = (web_moment * shear / plastic_shear) ** 2
    root = np.sqrt(np.maximum(web_moment**2 * (moment**2 + coupling) - coupling * flange_moment**2, 0.0))
    with np.errstate(divide="ignore"):
        in_shear = np.divide(plastic_shear, shear)
    flanges_yield = plastic_shear * moment >= flange_moment * shear
    return np.where(flanges_yield, (flange_moment * moment + root) / (moment**2 + coupling), in_shear)


def plastic_load(section: BuiltUpSection, moment: Real, shear: Real) -> Real:
    """P_p: by M_p in pure bending, by V_p in pure shear, and otherwise by M_ps, which is at most M_p."""
    combined = combined_plastic_load(section.flange_moment, section.web_moment, section.plastic_shear, moment, shear)
    with np.errstate(divide="ignore"):
        in_bending = np.divide(section.plastic_moment, moment)
    return np.where(shear > 0, np.minimum(combined, in_bending), in_bending)


@dataclass(frozen=True)
class CriticalWeb:
    """The classical buckling of a hinged panel of a section's web, `alpha` times as long as it is deep."""

    section: BuiltUpSection
    alpha: Real
    elastic_modulus: Real = ELASTIC_MODULUS
    poisson: Real = POISSON

    @property
    def psi(self) -> Real:
        """The stress at the web's bottom edge over that at its top. A web wholly in tension gets −10⁶."""
        shift = self.section.centroid / self.section.depth
        return np.where(_is_centred(self.section), -1.0, 1 - 1 / np.maximum(0.5 - shift, 1e-6))

    @property
    def euler_stress(self) -> Real:
        return buckling.euler_stress(self.section.slenderness, self.elastic_modulus, self.poisson)

    @property
    def bending_coefficient(self) -> Real:
        return buckling.bending_coefficient(self.psi, self.alpha)

    @property
    def shear_coefficient(self) -> Real:
        return buckling.shear_coefficient(self.alpha)

    @property
    def ideal_bending(self) -> Real:
        """σ_cri."""
        return self.bending_coefficient * self.euler_stress

    @property
    def ideal_shear(self) -> Real:
        """τ_cri."""
        return self.shear_coefficient * self.euler_stress

    @property
    def bending(self) -> Real:
        """σ_cr, with the inelastic reduction."""
        return buckling.inelastic_stress(self.ideal_bending, self.section.web_yield)

    @property
    def shear(self) -> Real:
        """τ_cr, with the inelastic reduction."""
        return buckling.inelastic_stress(self.ideal_shear, shear_yield(self.section.web_yield))

    def ideal_combined(self, moment: Real, shear: Real) -> Real:
        """σ_vcri: the equivalent stress at which an elastic panel buckles under this ratio of moment to shear."""
        sigma, tau = web_stresses(self.section, moment, shear)
        factor = buckling.buckling_factor(sigma, tau, self.ideal_bending, self.ideal_shear, self.psi)
        return factor * equivalent_stress(sigma, tau)

    def combined(self, moment: Real, shear: Real) -> Real:
        """σ_vcr, with the inelastic reduction."""
        return buckling.inelastic_stress(self.ideal_combined(moment, shear), self.section.web_yield)

    def load(self, moment: Real, shear: Real) -> Real:
        """P_cr, in bending, in shear or in both."""
        return self.combined(moment, shear) / equivalent_stress(*web_stresses(self.section, moment, shear))
