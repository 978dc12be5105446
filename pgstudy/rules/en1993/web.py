"""A web panel at the ultimate state: shear by section 5, its interaction with bending, and very short panels."""

from collections.abc import Sequence
from functools import cached_property, reduce

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.samples import Samples
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules.base import Check, at_most, only_where
from pgstudy.rules.en1993 import formulas
from pgstudy.rules.en1993.section import Bending
from pgstudy.rules.en1993.settings import Settings
from pgstudy.rules.working import Working

SIGNS = {1: "sagging", -1: "hogging"}


def shear_coefficient(length: Real, depth: Real) -> Working:
    """k_τ."""
    line = "k_τ = (5.34 + 4·({h_w}/{a})² if {a} ≥ {h_w}, else 4 + 5.34·({h_w}/{a})²)"
    return Working.of(length={"a": length, "h_w": depth}).then(line, formulas.shear_coefficient(length / depth))


def web_shear(section: Section, material: Material, length: Real, is_end: Real, code: Settings) -> Working:
    """V_bw,Rd, with V_pl,Rd and the limit β_0 on a web that does not buckle."""
    steel, factor = section.steels_of(material).web, code.buckling_factor
    eps, eta = formulas.epsilon(steel), formulas.usual_eta(steel) if code.eta is None else code.eta
    rigid = np.logical_not(is_end) | (code.end_post == "rigid")
    known = shear_coefficient(length, section.depth).given(
        length={"t_w": section.thickness},
        stress={"f_yw": steel, "f_235": formulas.REFERENCE_STEEL},
        ratio={"η": eta, "R": rigid, "γ_M0": code.gamma_m0, "γ_M1": factor},
    )
    slenderness = formulas.shear_slenderness(section.slenderness, eps, known["k_τ"])
    chi, plastic = formulas.shear_reduction(slenderness, eta, rigid), formulas.plastic_shear(steel, section.web_area)
    return (
        known.then("ε = √({f_235}/{f_yw})", eps)
        .then(
            "β_0 = 31·{ε}·√{k_τ}/{η} | the web buckles beyond this h_w/t_w",
            formulas.stocky_web_limit(eps, known["k_τ"], eta),
        )
        .then("V_y = {f_yw}·{h_w}·{t_w}/√3", plastic, "force")
        .then("V_pl,Rd = {η}·{V_y}/{γ_M0}", eta * plastic / code.gamma_m0, "force")
        .then("λ_w = {h_w}/(37.4·{t_w}·{ε}·√{k_τ})", slenderness)
        .then(
            "χ_w = (1.37/(0.7 + {λ_w}) if {R}·{λ_w} ≥ 1.08, else min(0.83/{λ_w}, {η})) | R is 1 for an inner panel or "
            "a rigid end post",
            chi,
        )
        .then("V_bw,Rd = {χ_w}·{V_y}/{γ_M1}", chi * plastic / factor, "force")
    )


def flange_shear(section: Section, material: Material, known: Working, effective: Sequence[Section] = ()) -> Working:
    """V_bf,Rd, from `web_shear`, M_Ed and M_f,Rd.

    It is of the flange that is the weaker in an `effective` section, of which there is one for each sign of moment.
    Where both flanges can be, it is of the one that gives less.
    """
    steels, options = section.steels_of(material), []
    for flange, steel in ((section.top, steels.top), (section.bottom, steels.bottom)):
        width = np.minimum(flange.width, section.thickness + 30 * formulas.epsilon(steel) * flange.thickness)
        options.append((width * flange.thickness**2 * steel, width, flange.thickness, steel))
    ratios = [steels.top * one.top.area / (steels.bottom * one.bottom.area) for one in effective or [section]]
    top_may, bottom_may = at_most(reduce(np.minimum, ratios), 1.0), at_most(1.0, reduce(np.maximum, ratios))
    is_top = top_may & (~bottom_may | (options[0][0] <= options[1][0]))
    term, width, thickness, steel = (np.where(is_top, *pair) for pair in zip(*options, strict=True))
    spacing = formulas.hinge_spacing(known["a"], term, section.web_area * section.depth * steels.web)
    shear = formulas.flange_shear(term, spacing, known["M_Ed"] / known["M_f,Rd"]) / known["γ_M1"]
    return (
        known.given(length={"b_f": width, "t_f": thickness}, stress={"f_yf": steel})
        .then(
            "c = {a}·(0.25 + 1.6·{b_f}·{t_f}²·{f_yf}/({t_w}·{h_w}²·{f_yw})) | of the weaker flange, out to 15·ε·t_f",
            spacing,
            "length",
        )
        .then(
            "V_bf,Rd = {b_f}·{t_f}²·{f_yf}/({c}·{γ_M1})·max(1 − ({M_Ed}/{M_f,Rd})², 0) | M_Ed is the panel's largest",
            shear,
            "force",
        )
    )


def buckling_resistance(known: Working) -> Working:
    """V_b,Rd, from `flange_shear`."""
    most = known["η"] * known["V_y"] / np.maximum(known["γ_M0"], known["γ_M1"])
    line = "V_b,Rd = min({V_bw,Rd} + {V_bf,Rd}, {η}·{V_y}/max({γ_M0}, {γ_M1}))"
    return known.then(line, np.minimum(known["V_bw,Rd"] + known["V_bf,Rd"], most), "force")


class Web:
    """Panels under one combination for strength. Each piece of a panel is checked with its own moments."""

    def __init__(self, section: Section, material: Material, panels: Panels, code: Settings) -> None:
        self.samples = Samples(panels, section, from_piers=panels.depth / 2)
        self.section, self.material, self.panels, self.code = self.samples.section, material, panels, code
        self.known = web_shear(self.section, material, panels.length, panels.is_end, code)
        self.buckles = ~at_most(self.section.slenderness, self.known["β_0"])

    @cached_property
    def bent(self) -> dict[int, Bending]:
        """By the moment's sign."""
        loading = self.panels.actions.loading
        sections = {1: self.section} | ({-1: self.section.flipped()} if loading.can_hog else {})
        return {sign: Bending(section, self.material, loading, sign < 0) for sign, section in sections.items()}

    def shear(self) -> list[Check]:
        known, position = self.known.given(force={"V_Ed": self.panels.shear}), self.panels.shear_position
        stocky = Working(known.lines[:5], known.values)
        found = only_where(~self.buckles, stocky.check("shear", "EN 1993-1-1 6.2.6", "V_Ed", "V_pl,Rd", position))
        if np.any(self.buckles):
            pairs = [(self.samples.moments(sign).max(axis=0), one.flange_moment) for sign, one in self.bent.items()]
            sags = pairs[0][0] / pairs[0][1] >= pairs[-1][0] / pairs[-1][1]
            moment, flanges = (np.where(sags, one, other) for one, other in zip(pairs[0], pairs[-1], strict=True))
            known = known.given(moment={"M_Ed": moment, "M_f,Rd": flanges / self.code.gamma_m0})
            upright = [x.with_whole_web if sign > 0 else x.with_whole_web.flipped() for sign, x in self.bent.items()]
            working = buckling_resistance(flange_shear(self.section, self.material, known, upright))
            check = working.check("shear", "EN 1993-1-5 5.2, shear buckling", "V_Ed", "V_b,Rd", position)
            found += only_where(self.buckles, check)
        return found

    def interaction(self) -> list[Check]:
        """A web that does not buckle takes the same formula, which is then that of EN 1993-1-1 6.2.8 or below it."""
        samples, factor, found = self.samples, self.code.gamma_m0, []
        plastic = self.known["V_pl,Rd"]
        strength: Real = np.where(self.buckles, np.minimum(self.known["V_bw,Rd"], plastic), plastic)
        counts = samples.forces.shear > strength / 2
        if piers := self.panels.actions.loading.piers:
            (left, right), reach = samples.supports, self.panels.depth / 2 - SAME_PLACE
            near = ((samples.x - left < reach) & (left > 0)) | ((right - samples.x < reach) & (right <= piers[-1]))
            counts = counts & ~(near & self.buckles)
        for sign, bending in self.bent.items():
            moment, flanges, whole = (
                samples.moments(sign),
                bending.flange_moment / factor,
                bending.plastic_moment / factor,
            )
            ratios = moment / whole, samples.forces.shear / strength
            value = formulas.moment_shear_interaction(ratios[0], flanges / whole, ratios[1])
            applies = counts & (moment >= flanges)
            working = (
                Working.of(
                    moment={"M_Ed": moment, "M_f,Rd": flanges, "M_pl,Rd": whole},
                    force={"V_Ed": samples.forces.shear, "V_w,Rd": strength},
                    ratio={"limit": 1.0, "A": applies},
                )
                .then("η_1 = {M_Ed}/{M_pl,Rd} | with the effective flanges and the whole web", ratios[0])
                .then("η_3 = {V_Ed}/{V_w,Rd} | V_w,Rd is V_bw,Rd, or V_pl,Rd in a web that does not buckle", ratios[1])
                .then(
                    "η_MV = {A}·({η_1} + (1 − {M_f,Rd}/{M_pl,Rd})·(2·{η_3} − 1)²) | A is 1 where the rule applies: "
                    "with η_3 over 0.5 and M_Ed from M_f,Rd, and not beside a pier",
                    np.where(applies, value, 0.0),
                )
            )
            source = f"EN 1993-1-5 7.1, shear with {SIGNS[sign]}"
            found.append(working.check("interaction", source, "η_MV", "limit", samples.x))
        return found

    def short_panels(self) -> list[Check]:
        """4.4(6) and 4.5.4: one that is short enough buckles like a column, and more of its web is lost."""
        found, alpha = [], self.panels.length / self.panels.depth
        for sign, bending in self.bent.items():
            known = bending.web
            weight = np.clip(known["k_σ"] * alpha**2 - 1, 0.0, 1.0)
            if not np.any(short := (weight < 1) & (known["class"] == 4)):
                continue
            slenderness = known["λ_p"] * np.sqrt(known["k_σ"]) * alpha
            chi = formulas.buckling_reduction(slenderness, formulas.CURVE_A)
            known = (
                known.given(length={"a": self.panels.length}, ratio={"χ_c": chi})
                .then("ξ = min(max({k_σ}·({a}/{h_w})² − 1, 0), 1)", weight)
                .then("λ_c = {λ_p}·√{k_σ}·{a}/{h_w} | which gives χ_c on curve a", slenderness)
                .then(
                    "ρ_c = ({ρ_w} − {χ_c})·{ξ}·(2 − {ξ}) + {χ_c}",
                    formulas.column_like_reduction(known["ρ_w"], chi, weight),
                )
            )
            moment, position = self.samples.peak(sign)
            known = bending.elastic(known, "ρ_c").given(moment={"M_Ed": moment}, ratio={"γ_M0": self.code.gamma_m0})
            known = known.then("M_c,Rd = {M_el}/{γ_M0}", known["M_el"] / self.code.gamma_m0, "moment")
            source = f"EN 1993-1-5 4.5.4, a short panel in {SIGNS[sign]}"
            found += only_where(short, known.check("bending", source, "M_Ed", "M_c,Rd", position))
        return found
