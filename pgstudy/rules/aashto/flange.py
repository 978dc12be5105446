"""What the flexural checks share: the flanges' stresses, the web's factors, and the compression flange's buckling."""

from functools import cached_property

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.bent import Bent, Stress
from pgstudy.mechanics.material import Material
from pgstudy.rules import american, hybrid
from pgstudy.rules.aashto import formulas
from pgstudy.rules.base import Check
from pgstudy.rules.working import Working


def stress_working(symbol: str, stress: Stress, flange: str) -> Working:
    """`flange` is "c" for the compressed one, or "t"."""
    moments, moduli, remark = ["M_u"], [f"S_x{flange}"], ""
    if len(stress.moments) > 1:
        moments, moduli = ["M_D1", "M_D2", "M_L"], [f"S_{flange}{stage}" for stage in (1, 2, 3)]
        remark = " | on the bare steel, the long-term section and the short-term one, or else the steel and bars"
    parts = " + ".join(f"{{{moment}}}/{{{modulus}}}" for moment, modulus in zip(moments, moduli, strict=True))
    given = Working.of(
        moment=dict(zip(moments, stress.moments, strict=True)), modulus=dict(zip(moduli, stress.moduli, strict=True))
    )
    return given.then(f"{symbol} = {parts}{remark}", stress.value, "stress")


class Flanges:
    """Of a girder that is `bent` one way. Each property is a `Working` that ends in the symbol which it names."""

    def __init__(self, material: Material, bent: Bent) -> None:
        self.bent, self.section, self.modulus = bent, bent.composite.section, material.elastic_modulus
        section, steels, way = self.section, bent.composite.steels, bent.sign
        self.compressed, self.tensioned = (section.top, section.bottom)[::way]
        self.f_yc, self.f_yw, self.f_yt = steels[::way]
        self.is_wet = bent.actions.state.kind == "construction"
        self.sizes = Working.of(
            length={
                "D": section.depth,
                "t_w": section.thickness,
                "b_fc": self.compressed.width,
                "t_fc": self.compressed.thickness,
            },
            stress={"E": self.modulus, "F_yc": self.f_yc, "F_yw": self.f_yw, "F_yt": self.f_yt},
        )

    def check(self, working: Working, name: str, number: str, subject: str, demand: str, capacity: str) -> Check:
        source = formulas.article(number, f"{subject} in {'sagging' if self.bent.sags else 'hogging'}")
        return working.check(name, source, demand, capacity, self.bent.spots.x)

    def side(self, compressed: bool) -> str:
        return "top flange" if compressed == self.bent.sags else "bottom flange"

    @cached_property
    def compression(self) -> Working:
        """f_bu."""
        return stress_working("f_bu", self.bent.compression, "c")

    @cached_property
    def tension(self) -> Working:
        """f_bu."""
        return stress_working("f_bu", self.bent.tension, "t")

    @cached_property
    def hybrid(self) -> Working:
        """R_h, with f_n as the yield stress of the flange that is farther from the axis."""
        if np.all(self.f_yw >= np.maximum(self.f_yc, self.f_yt)):
            return self.sizes.given(ratio={"R_h": 1.0})
        near, far = (self.bent.elastic.to_flange(top) for top in (self.bent.sags, not self.bent.sags))
        depth, is_compressed = np.maximum(near, far), np.where(near == far, self.f_yc >= self.f_yt, near > far)
        area = np.where(is_compressed, self.compressed.area, self.tensioned.area)
        stress = np.where(is_compressed, self.f_yc, self.f_yt)
        share, ratio = formulas.web_share(depth, self.section.thickness, area), np.minimum(self.f_yw / stress, 1.0)
        return (
            self.sizes.given(length={"D_n": depth}, area={"A_fn": area}, stress={"f_n": stress})
            .then("β = 2·{D_n}·{t_w}/{A_fn} | D_n reaches from the neutral axis to the farther flange", share)
            .then("ρ = min({F_yw}/{f_n}, 1) | f_n is that flange's yield stress", ratio)
            .then("R_h = (12 + {β}·(3·{ρ} − {ρ}³))/(12 + 2·{β}) | 6.10.1.10.1", hybrid.factor(share, ratio))
        )

    def yielding(self, symbol: str, compressed: bool, share: float = 1.0) -> Working:
        """That symbol: R_h times a flange's yield stress."""
        steel = "F_yc" if compressed else "F_yt"
        line = f"{symbol} = {f'{share:g}·' * (share != 1)}{{R_h}}·{{{steel}}}"
        return self.hybrid.then(line, share * self.hybrid["R_h"] * self.hybrid[steel], "stress")

    @cached_property
    def web(self) -> Working:
        """a_wc, for the D_c of the steel with any bars."""
        depth = np.clip(self.bent.elastic.to_flange(self.bent.sags), 0.0, self.section.depth)
        share = formulas.web_share(depth, self.section.thickness, self.compressed.area)
        line = "a_wc = 2·{D_c}·{t_w}/({b_fc}·{t_fc}) | D_c is the web's depth in compression"
        return self.sizes.given(length={"D_c": depth}).then(line, share)

    @cached_property
    def web_limit(self) -> Working:
        """λ_rw."""
        limit = formulas.noncompact_web_limit(self.web["a_wc"], self.modulus / self.f_yc)
        return self.web.then("λ_rw = min(max(3.1 + 5/{a_wc}, 4.6), 5.7)·√({E}/{F_yc})", limit)

    @property
    def excess_slenderness(self) -> Real:
        return 2 * self.web["D_c"] / self.section.thickness - self.web_limit["λ_rw"]

    @cached_property
    def shedding(self) -> Working:
        """R_b."""
        if self.is_wet:
            return Working.of(ratio={"R_b": 1.0})
        line = "R_b = min(max(1 − {a_wc}/(1200 + 300·{a_wc})·(2·{D_c}/{t_w} − {λ_rw}), 0), 1) | 6.10.1.10.2"
        return self.web_limit.then(line, american.shedding(self.web["a_wc"], self.excess_slenderness))

    @cached_property
    def plateau(self) -> Working:
        """F_0."""
        known = self.shedding + self.hybrid
        return known.then("F_0 = {R_b}·{R_h}·{F_yc}", known["R_b"] * known["R_h"] * self.f_yc, "stress")

    @cached_property
    def local_buckling(self) -> Working:
        """F_nc."""
        known, onset = self.plateau, formulas.onset_stress(self.f_yc, self.f_yw)
        slenderness = self.compressed.width / (2 * self.compressed.thickness)
        limits = (
            american.compact_flange_limit(self.modulus / self.f_yc),
            formulas.noncompact_flange_limit(self.modulus, onset),
        )
        stress = known["R_b"] * formulas.inelastic_stress(known["R_h"] * self.f_yc, onset, slenderness, *limits)
        return (
            known.then("F_yr = max(min(0.7·{F_yc}, {F_yw}), 0.5·{F_yc})", onset, "stress")
            .then("λ_f = {b_fc}/(2·{t_fc})", slenderness)
            .then("λ_pf = 0.38·√({E}/{F_yc})", limits[0])
            .then("λ_rf = 0.56·√({E}/{F_yr})", limits[1])
            .then(
                "F_nc = {F_0}·(1 − (1 − {F_yr}/({R_h}·{F_yc}))·max({λ_f} − {λ_pf}, 0)/({λ_rf} − {λ_pf}))",
                stress,
                "stress",
            )
        )

    @cached_property
    def _gradient(self) -> Working:
        """C_b. Where the moment reverses between unequal flanges that are both free, it is 1."""
        bent = self.bent
        assert bent.unbraced is not None
        counts = bent.unbraced.has_gradient
        if not np.any(counts):
            return Working.of(ratio={"C_b": 1.0})
        if bent.spots.loading.can_hog and (
            self.is_wet or not (bent.composite.slab or bent.spots.loading.bracing.continuous)
        ):
            unequal = (self.compressed.width != self.tensioned.width) | (self.compressed.area != self.tensioned.area)
            counts = counts & ~(unequal & bent.reverses)
        moments = bent.gradient_moments
        line = (
            "C_b = (min(max(12.5·{M_max}/(2.5·{M_max} + 3·{M_A} + 4·{M_B} + 3·{M_C}), 1), 3) if {G} ≥ 1, else 1) | at "
            "the quarter points; G is 0 with a step, or a reversal between unequal free flanges"
        )
        given = Working.of(moment=dict(zip(("M_max", "M_A", "M_B", "M_C"), moments, strict=True)), ratio={"G": counts})
        return given.then(line, np.where(counts, american.moment_gradient_factor(*moments), 1.0))

    @cached_property
    def elastic_buckling(self) -> Working:
        """F_e, with L_p."""
        known = (self.web + self.shedding + self._gradient).given(length={"L_b": self.bent.length})
        radius = american.flange_radius(self.compressed.width, known["a_wc"])
        stress = known["C_b"] * known["R_b"] * american.euler_stress(known["L_b"] / radius, self.modulus)
        return (
            known.then("r_t = {b_fc}/√(12 + 2·{a_wc})", radius, "length")
            .then("L_p = 1.1·{r_t}·√({E}/{F_yc})", american.plastic_length(radius, self.modulus / self.f_yc), "length")
            .then("F_e = {C_b}·{R_b}·π²·{E}/({L_b}/{r_t})²", stress, "stress")
        )

    @cached_property
    def lateral_buckling(self) -> Working:
        """F_nc."""
        known = self.plateau + self.elastic_buckling
        length, end = known["L_b"], formulas.elastic_length(known["r_t"], self.f_yc, self.modulus)
        between = formulas.inelastic_stress(known["R_h"] * self.f_yc, 0.5 * self.f_yc, length, known["L_p"], end)
        stress = np.minimum(np.where(length > end, known["F_e"], known["C_b"] * (known["R_b"] * between)), known["F_0"])
        return known.then("L_r = π·{r_t}·√({E}/(0.5·{F_yc}))", end, "length").then(
            "F_nc = min(({F_e} if {L_b} ≥ {L_r}, else {C_b}·{F_0}·(1 − (1 − 0.5/{R_h})·max(({L_b} − {L_p})/({L_r} − "
            "{L_p}), 0))), {F_0})",
            stress,
            "stress",
        )

    def bend_buckling(self, known: Working) -> Working:
        """F_crw, for the D_c that is `known`."""
        known = known + self.hybrid
        coefficient = formulas.bend_buckling_coefficient(known["D_c"] / self.section.depth)
        stress = formulas.bend_buckling_stress(
            coefficient, self.section.slenderness, self.modulus, known["R_h"] * self.f_yc, self.f_yw
        )
        return known.then("k = (9/({D_c}/{D})² if {D_c} ≤ {D}, else 7.2)", coefficient).then(
            "F_crw = min(0.9·{E}·{k}/({D}/{t_w})², {R_h}·{F_yc}, {F_yw}/0.7)", stress, "stress"
        )
