"""Nominal flexural strength by AISC 360-22 F2 to F5, one limit state at a time.

The four sections share one form: a plateau, a straight line down to the onset of yielding, then elastic buckling.
So each curve is computed once, with every girder's own plateau, radius and limits.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.plastic import plastic_moment, plastic_neutral_axis
from pgstudy.mechanics.section import Section
from pgstudy.rules.aisc360 import formulas
from pgstudy.rules.base import ROUNDING
from pgstudy.rules.hybrid import hybrid_factor

_ONE_STEEL = [1.0, 1.0, 1.0]
LATERAL = ("F2-2", "F4-2", "F5-3", "F2-3", "F4-3", "F5-4")
"""The equations of lateral-torsional buckling, inelastic and then elastic."""


class LimitState(NamedTuple):
    """An equation, the girders that it applies to, and its M_n, which means nothing for the others."""

    equation: str
    applies: Real
    moment: Real


def lateral_inertia(section: Section) -> Real:
    """I_y."""
    return section.lateral_inertia


@dataclass(frozen=True)
class Flexure:
    """Sections with the top flange in compression, and `material` as that flange's steel.

    A hybrid's strengths are still to be multiplied by R_h. Its Z_x is such that this gives its true M_p.
    """

    section: Section
    material: Material

    @cached_property
    def modulus_ratio(self) -> Real:
        return self.material.elastic_modulus / self.material.yield_stress

    @cached_property
    def equal_flanges(self) -> Real:
        top, bottom = self.section.top, self.section.bottom
        difference = np.abs(top.width - bottom.width) + np.abs(top.thickness - bottom.thickness)
        return (difference <= ROUNDING * top.thickness) & np.equal(self.tension_share, 1.0)

    @cached_property
    def tension_share(self) -> Real:
        """The tension flange's yield stress over the compression flange's."""
        steels = self.section.steels
        return steels.bottom / steels.top if steels else 1.0

    @cached_property
    def tension_modulus(self) -> Real:
        """That, times S_xt."""
        return self.tension_share * self.section.bottom_modulus

    @cached_property
    def elastic_depth(self) -> Real:
        """h_c."""
        return formulas.compressed_depth(self.section.web_above)

    @cached_property
    def web_slenderness(self) -> Real:
        return self.elastic_depth / self.section.thickness

    @cached_property
    def flange_slenderness(self) -> Real:
        return self.section.top.width / (2 * self.section.top.thickness)

    @cached_property
    def area_ratio(self) -> Real:
        """a_w."""
        return formulas.area_ratio(self.elastic_depth, self.section.thickness, self.section.top.area)

    @cached_property
    def by_f5(self) -> Real:
        return ~formulas.at_most(self.web_slenderness, formulas.noncompact_web_limit(self.modulus_ratio))

    @cached_property
    def by_f2(self) -> Real:
        """Or by F3, where the flange is not compact."""
        compact = formulas.at_most(self.web_slenderness, formulas.compact_web_limit(self.modulus_ratio))
        return self.equal_flanges & compact

    @cached_property
    def by_f4(self) -> Real:
        return ~(self.by_f2 | self.by_f5)

    def limit_states(self, length: Real, gradient: Real) -> tuple[list[LimitState], dict[str, dict[str, Real]]]:
        """Those of an unbraced `length` with C_b = `gradient`, yielding first, and the terms of their working."""
        section, steel = self.section, self.material
        curves = self._slender_curves() if self.by_f5.all() else self._any_curves()
        coefficient = formulas.flange_coefficient(section.slenderness)
        compact = formulas.compact_flange_limit(self.modulus_ratio)
        noncompact = formulas.noncompact_flange_limit(coefficient, steel.elastic_modulus, curves["F_L"])
        states = [*self._by_section(("F2-1", "F4-1", "F5-1"), True, curves["M_0"])]
        weaker = ~self.equal_flanges & (self.tension_modulus < section.top_modulus)
        if weaker.any():
            tension = curves["R_pt"] * steel.yield_stress * self.tension_modulus
            states += [
                LimitState("F4-15", self.by_f4 & weaker, tension),
                LimitState("F5-10", self.by_f5 & weaker, tension),
            ]
        modulus = curves["R_pg"] * section.top_modulus
        states += self._lateral(curves, modulus, length, gradient)
        states += self._local(curves, modulus, coefficient, compact, noncompact)
        values = curves | {"k_c": coefficient, "λ_pf": compact, "λ_rf": noncompact, "L_b": length, "C_b": gradient}
        return states, self._terms(values)

    def _by_section(self, equations: tuple[str, ...], applies: Real, moment: Real) -> Iterator[LimitState]:
        for equation, chosen in zip(equations, (self.by_f2, self.by_f4, self.by_f5), strict=True):
            yield LimitState(equation, chosen & applies, moment)

    def _lateral(self, curves: dict[str, Real], modulus: Real, length: Real, gradient: Real) -> Iterator[LimitState]:
        plateau, start, end = curves["M_0"], curves["L_p"], curves["L_r"]
        elastic = np.greater(length, end)
        if (inelastic := (length > start) & ~elastic).any():
            moment = formulas.transition(plateau, curves["F_L"] * modulus, length, start, end)
            yield from self._by_section(LATERAL[:3], inelastic, np.minimum(gradient * moment, plateau))
        if elastic.any():
            with np.errstate(divide="ignore"):
                stress = formulas.lateral_buckling_stress(
                    length / curves["r"], curves["j"], self.material.elastic_modulus
                )
            moment = np.minimum(gradient * (stress * modulus), plateau)
            yield from self._by_section(LATERAL[3:], elastic, moment)

    def _local(
        self, curves: dict[str, Real], modulus: Real, coefficient: Real, compact: Real, noncompact: Real
    ) -> Iterator[LimitState]:
        slenderness = self.flange_slenderness
        slender = slenderness > noncompact
        if (between := ~(formulas.at_most(slenderness, compact) | slender)).any():
            moment = formulas.transition(curves["M_0"], curves["F_L"] * modulus, slenderness, compact, noncompact)
            yield from self._by_section(("F3-1", "F4-13", "F5-8"), between, moment)
        if slender.any():
            stress = formulas.flange_buckling_stress(coefficient, slenderness, self.material.elastic_modulus)
            yield from self._by_section(("F3-2", "F4-14", "F5-9"), slender, stress * modulus)

    def _slender_curves(self) -> dict[str, Real]:
        """By F5. M_0 is the plateau, r the radius for lateral buckling, and j is J/(S_xc·h_o) where that counts."""
        shedding = formulas.shedding_factor(self.area_ratio, self.web_slenderness, self.modulus_ratio)
        radius = formulas.flange_radius(self.section.top.width, self.area_ratio)
        return {
            "R_pg": shedding,
            "R_pt": 1.0,
            "M_0": shedding * (self.material.yield_stress * self.section.top_modulus),
            "F_L": formulas.onset_stress(self.material.yield_stress),
            "r": radius,
            "r_t": radius,
            "j": 0.0,
            "L_p": formulas.plastic_length(radius, self.modulus_ratio),
            "L_r": formulas.slender_elastic_length(radius, self.modulus_ratio),
        }

    def _any_curves(self) -> dict[str, Real]:
        """The same by F2, F4 or F5, as each section requires."""
        section, slender, inertia = self.section, self._slender_curves(), self.section.lateral_inertia
        share = section.top.lateral_inertia / inertia
        counts = ~self.by_f5 & (self.by_f2 | (share > formulas.SMALL_FLANGE_SHARE))
        curves = self._plastification(counts)
        torsion_constant, distance = section.torsion_constant, section.flange_spacing
        torsion = counts * torsion_constant / (section.top_modulus * distance)
        moduli = np.where(self.by_f5, 1.0, self.tension_modulus / section.top_modulus)
        onset = formulas.onset_stress(self.material.yield_stress, moduli)
        plateau, radius, start = curves["R_pc"] * slender["M_0"], slender["r"], slender["L_p"]
        if self.by_f2.any():
            curves["r_ts"] = formulas.section_radius(inertia, distance, section.top_modulus)
            curves["r_y"] = np.sqrt(inertia / section.area)
            plateau = np.where(self.by_f2, curves["F_y·Z_x"], plateau)
            radius = np.where(self.by_f2, curves["r_ts"], radius)
            start = np.where(self.by_f2, formulas.compact_plastic_length(curves["r_y"], self.modulus_ratio), start)
        end = formulas.elastic_length(radius, torsion, onset / self.material.elastic_modulus)
        return (
            slender
            | curves
            | {
                "M_0": plateau,
                "F_L": onset,
                "r": radius,
                "j": torsion,
                "L_p": start,
                "L_r": np.where(self.by_f5, slender["L_r"], end),
                "I_y": inertia,
                "η": share,
                "J": torsion_constant,
                "h_o": distance,
            }
        )

    def _plastification(self, counts: Real) -> dict[str, Real]:
        """R_pc and R_pt, which are 1 except where yielding of the web `counts`."""
        section, yield_stress = self.section, self.material.yield_stress
        steels = [stress / yield_stress for stress in section.steels] if section.steels else _ONE_STEEL
        axis = plastic_neutral_axis(section.parts, steels)
        modulus = plastic_moment(section.parts, steels, axis) / hybrid_factor(section, self.material)
        depth = formulas.compressed_depth(section.depth / 2 - axis)
        first_yield = yield_stress * np.minimum(section.top_modulus, self.tension_modulus)
        full = yield_stress * modulus
        moment = formulas.capped_plastic_moment(full, first_yield)
        compact = np.where(
            self.equal_flanges,
            formulas.compact_web_limit(self.modulus_ratio),
            formulas.unequal_compact_web_limit(self.elastic_depth, depth, full / first_yield, self.modulus_ratio),
        )
        limits = self.web_slenderness, compact, formulas.noncompact_web_limit(self.modulus_ratio)
        factors = {
            symbol: np.where(counts, formulas.plastification_factor(moment / (yield_stress * elastic), *limits), 1.0)
            for symbol, elastic in (("R_pc", section.top_modulus), ("R_pt", self.tension_modulus))
        }
        return factors | {
            "Z_x": modulus,
            "F_y·Z_x": full,
            "M_p": moment,
            "M_y": first_yield,
            "h_p": depth,
            "λ_pw": compact,
        }

    def _terms(self, values: dict[str, Real]) -> dict[str, dict[str, Real]]:
        section, steel = self.section, self.material

        def known(*symbols: str) -> dict[str, Real]:
            return {symbol: values[symbol] for symbol in symbols if symbol in values}

        return {
            "stress": {
                "F_y": steel.yield_stress,
                "F_yt": self.tension_share * steel.yield_stress,
                "E": steel.elastic_modulus,
                **known("F_L"),
            },
            "moment": known("M_p", "M_y"),
            "area": {"A": section.area},
            "modulus": {"S_xc": section.top_modulus, "S_xt": section.bottom_modulus, **known("Z_x")},
            "inertia": known("I_y", "J"),
            "length": {
                "h": section.depth,
                "t_w": section.thickness,
                "b_fc": section.top.width,
                "t_fc": section.top.thickness,
                "h_c": self.elastic_depth,
                **known("h_p", "h_o", "r_t", "r_ts", "r_y", "L_b", "L_p", "L_r"),
            },
            "ratio": {
                "λ_w": self.web_slenderness,
                "λ_rw": formulas.noncompact_web_limit(self.modulus_ratio),
                "λ_f": self.flange_slenderness,
                "a_w": self.area_ratio,
                "D": self.equal_flanges,
                **known("λ_pw", "λ_pf", "λ_rf", "k_c", "R_pc", "R_pt", "R_pg", "η", "j", "C_b"),
            },
        }
