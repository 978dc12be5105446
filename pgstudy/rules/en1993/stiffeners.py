"""Section 9: transverse stiffeners, as pairs of flats."""

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section, pair_inertia, stiffener_column
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules.base import Check
from pgstudy.rules.en1993 import formulas
from pgstudy.rules.en1993.section import stress_ratio
from pgstudy.rules.en1993.settings import Settings
from pgstudy.rules.en1993.web import web_shear
from pgstudy.rules.stiffener_fit import CORNER_CLIP, contact_area, fits_flange
from pgstudy.rules.working import Working

_BEARING = "bearing_stiffener"
_REACH = 0.25
"""Of the web's depth: e_max in 9.2.1. A pair that reaches farther is far more rigid than that clause asks."""


def outstand(material: Material, plate: Plate) -> Check:
    steel = material.yield_at(plate.thickness)
    given = Working.of(
        length={"b_s": plate.width, "t_s": plate.thickness}, stress={"E": material.elastic_modulus, "f_y": steel}
    )
    limit = formulas.stiffener_outstand_limit(material.elastic_modulus / steel)
    working = given.then("s = {b_s}/{t_s}", plate.width / plate.thickness).then(
        "s_max = √({E}/(5.3·{f_y}) − 0.25)", limit
    )
    return working.check("stiffener_slenderness", "EN 1993-1-5 9.2.1(8), twisting of a flat", "s", "s_max")


def _strip(section: Section, material: Material) -> Real:
    return 15 * formulas.epsilon(section.steels_of(material).web) * section.thickness


def column(section: Section, material: Material, plate: Plate, sides: int = 2) -> Working:
    """N_b,Rk of the pair, with the web on so many `sides` of it."""
    steel = np.minimum(section.steels_of(material).web, material.yield_at(plate.thickness))
    strip = _strip(section, material)
    area, radius = stiffener_column(plate, section.thickness, sides * strip + plate.thickness)
    slenderness = 0.75 * section.depth / (np.pi * radius) * np.sqrt(steel / material.elastic_modulus)
    chi = formulas.buckling_reduction(slenderness, formulas.CURVE_C)
    given = Working.of(
        length={
            "b_s": plate.width,
            "t_s": plate.thickness,
            "t_w": section.thickness,
            "h_w": section.depth,
            "i": radius,
            "b_w": strip,
        },
        stress={"f_y": steel, "E": material.elastic_modulus},
        ratio={"n": sides},
    )
    return (
        given.then(
            "A = 2·{b_s}·{t_s} + ({n}·{b_w} + {t_s})·{t_w} | with b_w = 15·ε·t_w of web on n sides", area, "area"
        )
        .then("λ = 0.75·{h_w}/(π·{i})·√({f_y}/{E}) | i is the radius of gyration", slenderness)
        .then("Φ = (1 + 0.49·({λ} − 0.2) + {λ}²)/2", formulas.buckling_term(slenderness, formulas.CURVE_C))
        .then("χ = min(1/({Φ} + √({Φ}² − {λ}²)), 1)", chi)
        .then("N_b,Rk = {χ}·{A}·{f_y}", chi * area * steel, "force")
    )


def bearing_working(
    section: Section, material: Material, plate: Plate, sides: int, code: Settings, clip: float = CORNER_CLIP
) -> tuple[Working, Working]:
    """N_b,Rd as a column, and N_c,Rd of its end, where each plate loses the `clip`."""
    known = column(section, material, plate, sides).given(ratio={"γ_M0": code.gamma_m0, "γ_M1": code.buckling_factor})
    net = known["A"] - 2 * plate.area + contact_area(plate, clip)
    end = Working(known.lines[:1], known.values).given(length={"c": clip})
    line = "N_c,Rd = ({A} − 2·min({c}, {b_s})·{t_s})·{f_y}/{γ_M0} | c is the corner clip"
    return (
        known.then("N_b,Rd = {N_b,Rk}/{γ_M1}", known["N_b,Rk"] / code.buckling_factor, "force"),
        end.then(line, net * known["f_y"] / code.gamma_m0, "force"),
    )


def bearing(
    section: Section, material: Material, plate: Plate, force: Real, at_end: bool, code: Settings
) -> list[Check]:
    """No web is counted on beyond the girder's end."""
    strut, end = (
        one.given(force={"N_Ed": force}) for one in bearing_working(section, material, plate, 2 - at_end, code)
    )
    found = [
        strut.check(_BEARING, "EN 1993-1-5 9.4, as a column", "N_Ed", "N_b,Rd"),
        end.check(_BEARING, "EN 1993-1-5 9.4, in bearing", "N_Ed", "N_c,Rd"),
        fits_flange(section, plate),
    ]
    if at_end and code.end_post == "rigid":
        spacing = code.end_post_spacing or section.depth / 10
        post = (
            Working((), strut.values)
            .given(length={"e": spacing})
            .then("e_min = 0.1·{h_w}", section.depth / 10, "length")
            .then(
                "A_min = 4·{h_w}·{t_w}²/{e} | e is between the two pairs",
                4 * section.web_area * section.thickness / spacing,
                "area",
            )
            .then("A_s = 2·{b_s}·{t_s}", 2 * plate.area, "area")
        )
        source = "EN 1993-1-5 9.3.1, a rigid end post"
        found += [
            post.check(_BEARING, source, "A_min", "A_s"),
            post.check(_BEARING, f"{source}'s spacing", "e_min", "e").when_failing(),
        ]
    return found


def deviation(section: Section, material: Material, panels: Panels, neighbour: Real) -> Working:
    """σ_m of 9.2.1(5), with the shorter panel on both sides, and the web's edge at its greatest compression."""
    length, stress = np.minimum(panels.length, neighbour), 0.0
    for turned, way in ((section, 1), (section.flipped(), -1))[: 1 + panels.actions.loading.can_hog]:
        moment = np.maximum(*(one.moment_max if way > 0 else -one.moment_min for one in panels.edges))
        squares = np.maximum(turned.web_above, 0.0) ** 2 - np.minimum(turned.web_below, 0.0) ** 2
        force = np.maximum(moment, 0.0) * squares * section.thickness / (2 * section.inertia)
        share = np.minimum((section.depth / length) ** 2 / formulas.bending_coefficient(stress_ratio(turned)), 1.0)
        stress = np.maximum(stress, share * force)
    given = Working.of(force={"N_w": stress}, length={"a_min": length, "h_w": section.depth})
    line = "σ_m = 2·{N_w}/({h_w}·{a_min}) | N_w is the web's compression, times σ_cr,c/σ_cr,p"
    return given.then(line, 2 * stress / (section.depth * length), "stress")


def rigidity(
    section: Section, material: Material, panels: Panels, plate: Plate, neighbour: Real, code: Settings
) -> list[Check]:
    """The pair's own inertia counts, and not that of the web beside it."""
    depth, modulus, steel = section.depth, material.elastic_modulus, material.yield_stress
    own = Working.of(inertia={"I_st": pair_inertia(plate, section.thickness)})
    rigid = own.given(length={"h_w": depth, "t_w": section.thickness, "a": panels.length}).then(
        "I_min = max(1.5·({h_w}/{a})², 0.75)·{h_w}·{t_w}³",
        formulas.rigid_stiffener_inertia(panels.length / depth, depth, section.thickness),
        "inertia",
    )
    known = (own + deviation(section, material, panels, neighbour)).given(
        stress={"E": modulus, "f_y": steel}, ratio={"γ_M1": code.buckling_factor}
    )
    share = np.maximum(np.pi**2 * modulus * _REACH * code.buckling_factor / (300 * steel), 1.0)
    need = known["σ_m"] / modulus * (depth / np.pi) ** 4 * (1 + np.minimum(known["a_min"] / depth, 1.0) * share)
    straight = known.then(f"u = max(π²·{{E}}·{_REACH}·{{γ_M1}}/(300·{{f_y}}), 1) | with e_max as h_w/4", share).then(
        "I_min = {σ_m}/{E}·({h_w}/π)⁴·(1 + min({a_min}/{h_w}, 1)·{u})", need, "inertia"
    )
    return [
        rigid.check("stiffener_rigidity", "EN 1993-1-5 9.3.3(3), a rigid support for the web", "I_min", "I_st"),
        straight.check("stiffener_rigidity", "EN 1993-1-5 9.2.1(5), holding the web straight", "I_min", "I_st"),
    ]


def strut(
    section: Section, material: Material, panels: Panels, plate: Plate, neighbour: Real, load: Real, code: Settings
) -> Check:
    """The pair under its tension field and any `load` on it, as areas at the study's yield stress.

    Web that a close neighbour may need is added to the need, which so does not depend on the `plate`.
    """
    web, steel, factor = (
        web_shear(section, material, panels.length, panels.is_end, code),
        material.yield_stress,
        code.buckling_factor,
    )
    known = (deviation(section, material, panels, neighbour) + column(section, material, plate)).given(
        force={"V_Ed": panels.shear, "V_y": web["V_y"], "F_Ed": load},
        stress={"f_0": steel, "f_yw": web["f_yw"]},
        ratio={"λ_w": web["λ_w"], "γ_M1": factor},
    )
    force = np.maximum(panels.shear - web["V_y"] / (web["λ_w"] ** 2 * factor), 0.0) + load
    force = force + known["σ_m"] * (section.depth / np.pi) ** 2
    shared = 2 * section.thickness * np.clip(2 * known["b_w"] - known["a_min"], 0.0, known["b_w"])
    working = (
        known.then(
            "N_Ed = max({V_Ed} − {V_y}/({λ_w}²·{γ_M1}), 0) + {F_Ed} + {σ_m}·({h_w}/π)² | V_y is f_yw·h_w·t_w/√3",
            force,
            "force",
        )
        .then("A_0 = 2·{t_w}·(2·{b_w} − min(max({a_min}, {b_w}), 2·{b_w})) | web left to a neighbour", shared, "area")
        .then("A_Ed = ({N_Ed}·{γ_M1} + {A_0}·{f_yw})/{f_0}", (force * factor + shared * web["f_yw"]) / steel, "area")
        .then("A_Rd = {N_b,Rk}/{f_0}", known["N_b,Rk"] / steel, "area")
    )
    return working.check("stiffener_area", "EN 1993-1-5 9.3.3(3) and 9.4, as a column", "A_Ed", "A_Rd")
