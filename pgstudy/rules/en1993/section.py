"""A cross section in bending, with its top flange compressed: its class, its effective parts and its resistance."""

from functools import cached_property

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics import parts, plastic
from pgstudy.mechanics.loads import Loading
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.parts import Rectangle
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules.en1993 import formulas, lag
from pgstudy.rules.working import Working

_TINY = 1e-9
_ROUNDS = 6
"""So many bring a hybrid's moment within 0.01% of a sum over its fibres."""


def stress_ratio(section: Section) -> Real:
    """ψ in the web. With hardly any of it compressed, that is a large negative number."""
    return -section.web_below / np.maximum(section.web_above, _TINY * section.depth)


def buckling_working(psi: Real) -> Working:
    """k_σ."""
    line = (
        "k_σ = (8.2/(1.05 + {ψ}) if {ψ} > 0, else 7.81 − 6.29·{ψ} + 9.78·{ψ}² if {ψ} > −1, else 23.9 if {ψ} ≥ −1, "
        "else 5.98·(1 − max({ψ}, −3))²) | ψ is the stress at the web's far edge over that at its compressed one"
    )
    return Working.of(ratio={"ψ": psi}).then(line, formulas.bending_coefficient(psi))


def _yielded(strip: Rectangle, axis: Real, slope: Real, stress: Real) -> tuple[Real, Real]:
    """What a strip of web cannot take, where the stress is `slope` times the height above the `axis`.

    Returns the compression, and the moment about that axis.
    """
    force = moment = 0.0
    for way in (1, -1):
        far, near = (np.maximum(way * (strip.y - axis) + side * strip.height / 2, stress / slope) for side in (1, -1))
        force = force + way * strip.width * (slope * (far**2 - near**2) / 2 - stress * (far - near))
        moment = moment + strip.width * (slope * (far**3 - near**3) / 3 - stress * (far**2 - near**2) / 2)
    return force, moment


class Bending:
    """Each `Working` ends in the symbol that its docstring names. Widths ignore the welds, which is safe.

    The `loading` gives the length for shear lag. A section that is `hogging` has been turned upside down. Flanges
    that stand for an area alone are `stocky_flanges`.
    """

    def __init__(
        self,
        section: Section,
        material: Material,
        loading: Loading | None = None,
        hogging: bool = False,
        stocky_flanges: bool = False,
    ) -> None:
        self._stocky_flanges = stocky_flanges
        self.section, self.material, self.steels = section, material, section.steels_of(material)
        self._lag = [lag.at_strength(section, flange, loading, hogging) for flange in (section.top, section.bottom)]
        top, bottom = section.top, section.bottom
        self.sizes = Working.of(
            length={
                **{"h_w": section.depth, "t_w": section.thickness, "b_fc": top.width, "t_fc": top.thickness},
                **{"b_ft": bottom.width, "t_ft": bottom.thickness},
            },
            stress={**dict(zip(("f_yc", "f_yw", "f_yt"), self.steels, strict=True)), "f_235": formulas.REFERENCE_STEEL},
        )

    def _with(self, top_width: Real) -> Section:
        section = self.section
        bottom = Plate(section.bottom.width * self._lag[1], section.bottom.thickness)
        return Section(section.depth, section.thickness, Plate(top_width, section.top.thickness), bottom)

    @cached_property
    def classified(self) -> Working:
        """The section's class."""
        section, steels = self.section, self.steels
        eps = formulas.epsilon(steels.top), formulas.epsilon(np.maximum(steels.web, steels.top))
        outstand = (section.top.width - section.thickness) / (2 * section.top.thickness * eps[0])
        outstand = np.minimum(outstand, 1.0) if self._stocky_flanges else outstand
        excess = (steels.bottom * section.bottom.area - steels.top * section.top.area) / (steels.web * section.web_area)
        alpha, psi, web = np.clip((1 + excess) / 2, _TINY, 1.0), stress_ratio(section), section.slenderness / eps[1]
        limits = formulas.web_limits(alpha, psi)
        classes = formulas.part_class(outstand, formulas.OUTSTAND_LIMITS), formulas.part_class(web, limits)
        return (
            self.sizes.given(ratio={"α": alpha, "ψ_0": psi})
            .then("ε_f = √({f_235}/{f_yc})", eps[0])
            .then("ε_w = √({f_235}/max({f_yw}, {f_yc}))", eps[1])
            .then("s_f = ({b_fc} − {t_w})/(2·{t_fc}·{ε_f}) | the outstand's c/(t·ε)", outstand)
            .then("class_f = (1 if {s_f} ≤ 9, else 2 if {s_f} ≤ 10, else 3 if {s_f} ≤ 14, else 4)", classes[0])
            .then("s_w = {h_w}/({t_w}·{ε_w})", web)
            .then(
                "s_1 = (36/{α} if {α} ≤ 0.5, else 396/(13·{α} − 1)) | the share α is compressed when plastic", limits[0]
            )
            .then("s_2 = (41.5/{α} if {α} ≤ 0.5, else 456/(13·{α} − 1))", limits[1])
            .then(
                "s_3 = (62·(1 − {ψ_0})·√(−{ψ_0}) if {ψ_0} ≤ −1, else 42/(0.67 + 0.33·{ψ_0})) | ψ_0 is the gross "
                "web's stress ratio",
                limits[2],
            )
            .then(
                "class_w = (1 if {s_w} ≤ {s_1}, else 2 if {s_w} ≤ {s_2}, else 3 if {s_w} ≤ {s_3}, else 4)", classes[1]
            )
            .then("class = max({class_f}, {class_w}) | EN 1993-1-1 Table 5.2", np.maximum(*classes))
        )

    @property
    def section_class(self) -> Real:
        return self.classified["class"]

    @cached_property
    def flange(self) -> Working:
        """b_eff of the compressed flange."""
        known, section = self.classified, self.section
        slenderness = formulas.plate_slenderness(known["s_f"], 1.0, formulas.OUTSTAND_COEFFICIENT)
        rho = np.where(known["class"] == 4, formulas.outstand_reduction(slenderness), 1.0)
        width = self._lag[0] * (section.thickness + rho * (section.top.width - section.thickness))
        return (
            known.given(ratio={"β_κ": self._lag[0]})
            .then("λ_f = {s_f}/(28.4·√0.43)", slenderness)
            .then("ρ_f = (min(({λ_f} − 0.188)/{λ_f}², 1) if {λ_f} > 0.748, else 1)", rho)
            .then("b_eff = {β_κ}·({t_w} + {ρ_f}·({b_fc} − {t_w})) | β_κ is for shear lag", width, "length")
        )

    @cached_property
    def with_whole_web(self) -> Section:
        """And with the effective flanges."""
        return self._with(self.flange["b_eff"])

    @cached_property
    def web(self) -> Working:
        """ρ_w, by the one-step rule of 4.4(3): ψ is that of the effective flanges with the whole web."""
        known = self.flange + buckling_working(stress_ratio(self.with_whole_web))
        slenderness = formulas.plate_slenderness(known["s_w"], 1.0, known["k_σ"])
        rho = np.where(known["class"] == 4, formulas.internal_reduction(slenderness, known["ψ"]), 1.0)
        return known.then("λ_p = {s_w}/(28.4·√{k_σ})", slenderness).then(
            "ρ_w = (min(({λ_p} − 0.055·(3 + max({ψ}, −3)))/{λ_p}², 1) if {λ_p} > 0.5 + √(0.085 − 0.055·max({ψ}, −3)), "
            "else 1)",
            rho,
        )

    def elastic(self, known: Working, symbol: str = "ρ_w") -> Working:
        """M_el, where that `symbol` reduces the web. Without it, the web is whole."""
        section, steels, depth = self.with_whole_web, self.steels, self.section.depth
        top, whole, bottom = section.parts
        strips = [whole]
        if symbol:
            first, hole = formulas.effective_strips(depth, known["ψ"], known[symbol])
            rest = depth - first - hole
            strips = [
                Rectangle(section.thickness, first, (depth - first) / 2),
                Rectangle(section.thickness, rest, (rest - depth) / 2),
            ]
            known = known.then(
                f"b_e1 = 2/(5 − max({{ψ}}, 0))·{{{symbol}}}·{{h_w}}/(1 − min({{ψ}}, 0)) | the web beside the flange",
                first,
                "length",
            ).then(f"b_0 = (1 − {{{symbol}}})·{{h_w}}/(1 − min({{ψ}}, 0)) | the hole that follows it", hole, "length")
        effective = [top, *strips, bottom]
        axis = parts.centroid(effective)
        inertia, area = parts.inertia(effective, axis), sum(part.area for part in effective)
        reaches = depth / 2 + top.height - axis, depth / 2 + bottom.height + axis
        moduli = [inertia / reach for reach in reaches]
        known = (
            known.given(inertia={"I_eff": inertia}, length=dict(zip(("z_c", "z_t"), reaches, strict=True)))
            .then("W_c = {I_eff}/{z_c} | to the compressed face", moduli[0], "modulus")
            .then("W_t = {I_eff}/{z_t} | to the other", moduli[1], "modulus")
        )
        moment = np.minimum(moduli[0] * steels.top, moduli[1] * steels.bottom)
        if np.all(steels.web >= np.maximum(steels.top, steels.bottom)):
            return known.then("M_el = min({W_c}·{f_yc}, {W_t}·{f_yt})", moment, "moment")
        force = lost = 0.0
        for _ in range(_ROUNDS):  # what the web sheds moves the neutral axis, and that changes what it sheds
            slope = moment / inertia
            shift = force / (area * slope)
            force, lost = map(sum, zip(*(_yielded(x, axis - shift, slope, steels.web) for x in strips), strict=True))
            lost = lost - force * shift
            moment = np.minimum(moduli[0] * (steels.top - force / area), moduli[1] * (steels.bottom + force / area))
        moment = moment - lost
        return known.given(force={"ΔN": force}, moment={"ΔM": lost}, area={"A_eff": area}).then(
            "M_el = min({W_c}·({f_yc} − {ΔN}/{A_eff}), {W_t}·({f_yt} + {ΔN}/{A_eff})) − {ΔM} | 4.3(6): the web's "
            "stress beyond f_yw is worth ΔN and ΔM, which the rest takes over",
            moment,
            "moment",
        )

    @cached_property
    def effective(self) -> Working:
        """M_el in class 4, and of the whole section in any other."""
        return self.elastic(self.web)

    @cached_property
    def plastic_moment(self) -> Real:
        """Of the effective flanges with the whole web, in any class."""
        return plastic.plastic_moment(self.with_whole_web.parts, self.steels)

    @cached_property
    def flange_moment(self) -> Real:
        """Of the effective flanges alone."""
        section, steels = self.with_whole_web, self.steels
        force = np.minimum(steels.top * section.top.area, steels.bottom * section.bottom.area)
        return force * section.flange_spacing

    @cached_property
    def moment(self) -> Real:
        """M_Rk, for the section's class."""
        if not np.any(is_plastic := self.section_class <= 2):
            return self.effective["M_el"]
        return np.where(is_plastic, self.plastic_moment, self.effective["M_el"])

    def by_class(self) -> list[tuple[Real, str, Working]]:
        """For each kind of section that there is: where, its name, and M_Rk."""
        section_class, found = self.section_class, []
        if np.any(where := section_class <= 2):
            given = self.classified.given(moment={"M_pl": self.plastic_moment})
            line = "M_Rk = {M_pl} | with each plate at its own f_y"
            found.append((where, "class 1 or 2", given.then(line, given["M_pl"], "moment")))
        if np.any(where := section_class == 3):
            given = self.elastic(self.classified, "")
            found.append((where, "class 3", given.then("M_Rk = {M_el}", given["M_el"], "moment")))
        if np.any(where := section_class == 4):
            name = "class 4, with EN 1993-1-5 4.3 and 4.4"
            found.append((where, name, self.effective.then("M_Rk = {M_el}", self.effective["M_el"], "moment")))
        return found
