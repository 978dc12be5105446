"""6.10.2, 6.10.9 and 6.10.11: proportions, shear and stiffeners. φ is 1, but for the 0.95 of a column."""

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section, pair_inertia, stiffener_column
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules import american
from pgstudy.rules.aashto import formulas
from pgstudy.rules.aashto.formulas import article
from pgstudy.rules.base import Check
from pgstudy.rules.steels import of_web, weakest
from pgstudy.rules.stiffener_fit import CONTACT_WORKING, contact_area, fits_flange
from pgstudy.rules.working import Working

CORNER_CLIP = 1.5


def _web(section: Section) -> Working:
    return Working.of(length={"D": section.depth, "t_w": section.thickness})


def _plate(plate: Plate) -> Working:
    return Working.of(length={"b_s": plate.width, "t_s": plate.thickness})


def proportions(section: Section) -> list[Check]:
    web = _web(section).given(ratio={"λ_max": formulas.WEB_LIMIT}).then("λ_w = {D}/{t_w}", section.slenderness)
    found = [web.check("web_slenderness", article("6.10.2.1.1", "web without longitudinal stiffeners"), "λ_w", "λ_max")]
    for side, plate in (("top", section.top), ("bottom", section.bottom)):
        known = _web(section).given(
            length={"b_f": plate.width, "t_f": plate.thickness}, ratio={"λ_max": formulas.FLANGE_LIMIT}
        )
        for name, subject, line, value, kind, capacity in (
            (
                "flange_slenderness",
                "slenderness",
                "λ_f = {b_f}/(2·{t_f})",
                plate.width / (2 * plate.thickness),
                "ratio",
                "λ_max",
            ),
            ("flange_proportions", "width", "b_min = {D}/6", section.depth / 6, "length", "b_f"),
            ("flange_proportions", "thickness", "t_min = 1.1·{t_w}", 1.1 * section.thickness, "length", "t_f"),
        ):
            source = article("6.10.2.2", f"{subject} of the {side} flange")
            found.append(known.then(line, value, kind).check(name, source, line.partition(" = ")[0], capacity))
    top, bottom = section.top.lateral_inertia, section.bottom.lateral_inertia
    known = Working.of(inertia={"I_yc": top, "I_yt": bottom}, ratio={"η_max": 10.0})
    known = known.then("η = max({I_yc}/{I_yt}, {I_yt}/{I_yc})", np.maximum(top / bottom, bottom / top))
    return [
        *found,
        known.check("flange_proportions", article("6.10.2.2", "the flanges' lateral inertias"), "η", "η_max"),
    ]


def shear_working(section: Section, material: Material, length: Real, is_end: Real) -> Working:
    """V_cr, and then V_n, of panels of this length. T is 1 where they may use the tension field."""
    steel, alpha = of_web(section, material), length / section.depth
    stiffened = formulas.is_stiffened(alpha, is_end)
    coefficient = formulas.shear_coefficient(alpha, stiffened)
    slenderness = formulas.shear_slenderness(
        coefficient, section.slenderness, steel.elastic_modulus / steel.yield_stress
    )
    ratio, plastic = (
        formulas.shear_buckling_ratio(slenderness),
        formulas.plastic_shear(steel.yield_stress, section.web_area),
    )
    given = _web(section).given(
        length={"d_o": length},
        stress={"E": steel.elastic_modulus, "F_yw": steel.yield_stress},
        ratio={"α_max": np.where(is_end, 1.5, 3.0), "T": stiffened & np.logical_not(is_end)},
    )
    return (
        given.then("α = {d_o}/{D}", alpha)
        .then(
            "k = (5 + 5/{α}² if {α} ≤ {α_max}, else 5) | a stiffened panel is within 3·D, or at an end 1.5·D",
            coefficient,
        )
        .then("x = {D}/{t_w}/√({E}·{k}/{F_yw})", slenderness)
        .then("C = (min(1.12/{x}, 1) if {x} ≤ 1.4, else 1.57/{x}²)", ratio)
        .then("V_p = 0.58·{F_yw}·{D}·{t_w}", plastic, "force")
        .then("V_cr = {C}·{V_p}", ratio * plastic, "force")
    )


def with_tension_field(known: Working, section: Section) -> Working:
    """V_n."""
    share = 2 * section.web_area / section.flange_area
    ratio = np.where(known["T"], formulas.tension_field_ratio(known["C"], known["α"], share), known["C"])
    return (
        known.given(area={"A_f": section.flange_area})
        .then("ω = 2·{D}·{t_w}/{A_f} | A_f is both flanges' area", share)
        .then(
            "V_n = {V_p}·({C} + {T}·0.87·(1 − {C})/(√(1 + {α}²) + (0 if {ω} ≤ 2.5, else {α}))) | T is 1 in a stiffened "
            "interior panel, which has a tension field, and otherwise 0",
            ratio * known["V_p"],
            "force",
        )
    )


def panel(section: Section, material: Material, panels: Panels, kind: str) -> Check:
    """Under a limit state of this kind."""
    known, place = shear_working(section, material, panels.length, panels.is_end), panels.shear_position
    if kind == "fatigue":
        known = known.given(force={"V_u": panels.shear * known["T"]})
        return known.check("web_shear_fatigue", article("6.10.5.3", "stiffened interior panels"), "V_u", "V_cr", place)
    known = known.given(force={"V_u": panels.shear})
    if kind == "construction":
        return known.check("construction", article("6.10.3.3", "shear buckling of the web"), "V_u", "V_cr", place)
    return with_tension_field(known, section).check("shear", article("6.10.9", "shear"), "V_u", "V_n", place)


def rigidity(known: Working, section: Section, material: Material, plate: Plate, neighbour: Real) -> Check:
    """Of a pair beside a panel whose V_u, V_cr and V_n are `known`, with the I_t1 of the shorter of its two panels."""
    modulus, shorter = material.elastic_modulus, np.minimum(known["d_o"], neighbour)
    stress = formulas.stiffener_buckling_stress(plate.width / plate.thickness, modulus, material.yield_stress)
    ratio, share = (
        np.maximum(known["F_yw"] / stress, 1.0),
        american.postbuckling_share(known["V_u"], known["V_cr"], known["V_n"]),
    )
    first = american.buckling_inertia(shorter / section.depth, section.depth, section.thickness)
    second = american.postbuckling_inertia(section.depth, modulus / known["F_yw"], ratio)
    working = (
        (known + _plate(plate))
        .given(length={"d_min": shorter}, stress={"F_ys": material.yield_stress})
        .then(
            "I_t1 = min({d_min}, {D})·{t_w}³·max(2.5/({d_min}/{D})² − 2, 0.5) | d_min is the shorter panel",
            first,
            "inertia",
        )
        .then("F_crs = min(0.31·{E}/({b_s}/{t_s})², {F_ys})", stress, "stress")
        .then("I_t2 = {D}⁴·max({F_yw}/{F_crs}, 1)^1.3/40·({F_yw}/{E})^1.5", second, "inertia")
        .then("ρ_w = (0 if {V_u} ≤ {V_cr}, else 1 if {V_u} ≥ {V_n}, else ({V_u} − {V_cr})/({V_n} − {V_cr}))", share)
        .then(
            "I_req = min({I_t1}, {I_t2}) + max({I_t2} − {I_t1}, 0)·{ρ_w}",
            american.stiffener_inertia(second, np.minimum(first, second), share),
            "inertia",
        )
        .then(
            "I_t = {t_s}·((2·{b_s} + {t_w})³ − {t_w}³)/12 | a pair", pair_inertia(plate, section.thickness), "inertia"
        )
    )
    return working.check("stiffener_rigidity", article("6.10.11.1.3", "transverse stiffener"), "I_req", "I_t")


def outstand(plate: Plate) -> Check:
    working = _plate(plate).given(ratio={"λ_max": formulas.STIFFENER_LIMIT})
    working = working.then("λ_s = {b_s}/{t_s}", plate.width / plate.thickness)
    return working.check("stiffener_slenderness", article("6.10.11.1.2", "a stiffener's outstand"), "λ_s", "λ_max")


def width(section: Section, flange_width: Real, plate: Plate) -> Check:
    least = formulas.least_stiffener_width(section.depth, flange_width)
    working = (_web(section) + _plate(plate)).given(length={"b_f": flange_width, "1 in": 1.0})
    working = working.then(
        "b_min = max(2·{1 in} + {D}/30, {b_f}/4) | b_f is the widest compression flange", least, "length"
    )
    return working.check("stiffener_slenderness", article("6.10.11.1.2", "a stiffener's least width"), "b_min", "b_s")


def bearing(section: Section, material: Material, plate: Plate, force: Real) -> list[Check]:
    """A pair, with 9·t_w of web on each side. The steel is the weakest of those that bear on one another."""
    name, modulus, stress = "bearing_stiffener", material.elastic_modulus, weakest(section, material).yield_stress
    known = (_web(section) + _plate(plate)).given(force={"R_u": force}, stress={"E": modulus, "F_y": stress})
    area, radius = stiffener_column(plate, section.thickness, 18 * section.thickness)
    euler = american.euler_stress(0.75 * section.depth / radius, modulus)
    column = (
        known.then("A = 2·{b_s}·{t_s} + 18·{t_w}²", area, "area")
        .then("r = √(({t_s}·((2·{b_s} + {t_w})³ − {t_w}³) + 18·{t_w}⁴)/(12·{A}))", radius, "length")
        .then("F_e = π²·{E}/(0.75·{D}/{r})²", euler, "stress")
        .then(
            "P_r = 0.95·{A}·(0.658^({F_y}/{F_e})·{F_y} if {F_y} ≤ 2.25·{F_e}, else 0.877·{F_e}) | 6.9.4.1.1",
            0.95 * area * american.column_stress(stress, euler),
            "force",
        )
    )
    contact = known.given(length={"c": CORNER_CLIP}).then(CONTACT_WORKING, contact_area(plate, CORNER_CLIP), "area")
    contact = contact.then("R_r = 1.4·{A_pb}·{F_y}", 1.4 * contact["A_pb"] * stress, "force")
    limit = 0.48 * plate.thickness * np.sqrt(modulus / material.yield_stress)
    slender = known.given(stress={"F_ys": material.yield_stress}).then(
        "b_max = 0.48·{t_s}·√({E}/{F_ys})", limit, "length"
    )
    return [
        column.check(name, article("6.10.11.2.4", "bearing stiffener as a column"), "R_u", "P_r"),
        contact.check(name, article("6.10.11.2.3", "bearing of the fitted ends"), "R_u", "R_r"),
        slender.check(name, article("6.10.11.2.2", "a bearing stiffener's outstand"), "b_s", "b_max").when_failing(),
        fits_flange(section, plate),
    ]
