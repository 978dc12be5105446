"""Section 6 and 7.2: a load on the top flange between stiffeners. Every support has a pair, so it is of type a."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Section
from pgstudy.rules.base import Check
from pgstudy.rules.details import Patch
from pgstudy.rules.en1993 import formulas
from pgstudy.rules.en1993.web import Web
from pgstudy.rules.working import Working

_REACH = 4 * SAME_PLACE


def resistance(section: Section, material: Material, bearing: Real, length: Real, factor: float) -> Working:
    """F_Rd, for a stiff `bearing` in a panel of this `length`. Where both values of m_2 would do, it is 0."""
    steels, depth, web, flange = section.steels_of(material), section.depth, section.thickness, section.top
    coefficient = formulas.patch_coefficient(depth, length)
    critical = formulas.patch_critical_force(coefficient, material.elastic_modulus, web, depth)
    bearing, first = np.minimum(bearing, depth), steels.top * flange.width / (steels.web * web)
    plain = formulas.loaded_length(bearing, flange.thickness, first, 0.0, length)
    stocky = formulas.patch_slenderness(plain * web * steels.web, critical)
    second = np.where(stocky > 0.5, formulas.slender_patch_term(depth, flange.thickness), 0.0)
    loaded = formulas.loaded_length(bearing, flange.thickness, first, second, length)
    slenderness = formulas.patch_slenderness(loaded * web * steels.web, critical)
    chi = formulas.patch_reduction(slenderness)
    given = Working.of(
        length={"h_w": depth, "t_w": web, "b_f": flange.width, "t_f": flange.thickness, "a": length, "s_s": bearing},
        stress={"f_yf": steels.top, "f_yw": steels.web, "E": material.elastic_modulus},
        ratio={"γ_M1": factor, "λ_0": stocky},
    )
    return (
        given.then("k_F = 6 + 2·({h_w}/{a})²", coefficient)
        .then("F_cr = 0.9·{k_F}·{E}·{t_w}³/{h_w}", critical, "force")
        .then("m_1 = {f_yf}·{b_f}/({f_yw}·{t_w})", first)
        .then("m_2 = (0.02·({h_w}/{t_f})² if {λ_0} > 0.5, else 0) | λ_0 is λ_F with no m_2", second)
        .then("l_y = min({s_s} + 2·{t_f}·(1 + √({m_1} + {m_2})), {a})", loaded, "length")
        .then("λ_F = √({l_y}·{t_w}·{f_yw}/{F_cr})", slenderness)
        .then("χ_F = min(0.5/{λ_F}, 1)", chi)
        .then("F_Rd = {f_yw}·{χ_F}·{l_y}·{t_w}/{γ_M1}", steels.web * chi * loaded * web / factor, "force")
    )


def _on_compressed_flange(web: Web, known: Working, moment: Real) -> Working:
    """η_1 is by the effective elastic section, in any class."""
    elastic, factor = web.bent[1].effective["M_el"], web.code.gamma_m0
    known = known.given(moment={"M_Ed": moment, "M_el": elastic}, ratio={"γ_M0": factor, "limit": 1.4})
    known = known.then("η_1 = {M_Ed}·{γ_M0}/{M_el} | M_el is W_eff·f_y", moment * factor / elastic)
    return known.then("η_FM = {F_Ed}/{F_Rd} + 0.8·{η_1}", known["F_Ed"] / known["F_Rd"] + 0.8 * known["η_1"])


def _on_tension_flange(web: Web, known: Working, moment: Real, shear: Real) -> Working:
    """At the web's top edge. Along the girder, and only there, a hybrid's web may follow its flange beyond f_yw."""
    section, factor = web.section, web.code.gamma_m0
    share = np.minimum(known["f_yw"] / known["f_yf"], 1.0)
    along = share * moment * section.web_above / section.inertia
    tau = shear * section.flange_moments()[0] / section.inertia
    across = known["F_Ed"] / ((known["s_s"] + 2 * section.top.thickness) * section.thickness)
    given = Working((), known.values).given(
        moment={"M_Ed": moment},
        length={"z": section.web_above},
        inertia={"I": section.inertia},
        stress={"τ": tau / section.thickness},
        ratio={"γ_M0": factor},
    )
    return (
        given.then("r = min({f_yw}/{f_yf}, 1) | a hybrid's web may yield in bending", share)
        .then("σ_x = {r}·{M_Ed}·{z}/{I} | tension at the web's top edge, where the shear stress is τ", along, "stress")
        .then("σ_z = {F_Ed}/(({s_s} + 2·{t_f})·{t_w})", across, "stress")
        .then(
            "σ_eq = √({σ_x}² + {σ_z}² + {σ_x}·{σ_z} + 3·{τ}²)",
            formulas.equivalent_stress(along, -across, given["τ"]),
            "stress",
        )
        .then("σ_Rd = {f_yw}/{γ_M0}", known["f_yw"] / factor, "stress")
    )


def _unless(check: Check, idle: Real) -> Check:
    """With no demand where the rule is `idle`, so that its name is always among a girder's checks."""
    return replace(check, demand=np.where(idle, 0.0, check.demand))


def checks(web: Web, patches: Iterable[Patch]) -> list[Check]:
    """A load that moves meets the forces at each of a panel's samples."""
    samples, panels, found = web.samples, web.panels, []
    for force, bearing, place in patches:
        if place is None:
            forces, x, at, absent = samples.forces, samples.x, panels.middle, np.False_
        else:
            absent = (place < samples.extent[0] - _REACH) | (place > samples.extent[1] + _REACH)
            x = at = np.asarray(place)
            sides = np.reshape([-1, 1], (2,) + (1,) * (samples.x.ndim - 1))
            forces = panels.actions.at(place + 0 * sides, sides)
        known = resistance(web.section, web.material, bearing, panels.length, web.code.buckling_factor)
        known, absent = known.given(force={"F_Ed": force}), absent | (force <= 0)
        found.append(_unless(known.check("web_bearing", "EN 1993-1-5 6.2, a patch load", "F_Ed", "F_Rd", at), absent))
        both = _on_compressed_flange(web, known, np.maximum(forces.moment_max, 0.0))
        found.append(
            _unless(both.check("interaction", "EN 1993-1-5 7.2, a patch load with sagging", "η_FM", "limit", x), absent)
        )
        if -1 in web.bent:
            both = _on_tension_flange(web, known, np.maximum(-forces.moment_min, 0.0), forces.shear)
            check = both.check("interaction", "EN 1993-1-1 6.2.1(5), a patch load with hogging", "σ_eq", "σ_Rd", x)
            found.append(_unless(check, absent | (forces.moment_min >= 0)))
    return found
