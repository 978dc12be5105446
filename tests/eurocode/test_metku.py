"""Seeded sections against metku 0.1.35, which works in newtons and millimetres with every γ as 1.

metku is fed only with its own earlier results. Each test counts the branches that were taken. Its faults are kept out:
its sections iterate W_eff and keep the tips of a class 4 flange in it, V_b,Rd has no cap, V_bf turns negative beyond
M_f,Rd, I_w takes in some of the web, and z_j is measured from the bottom face.
"""

import math
import runpy
from collections import Counter
from functools import cache
from importlib.util import find_spec
from types import SimpleNamespace

import numpy as np
import pytest
from examples import ROOT
from pytest import approx

from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.rules.en1993 import Settings, formulas, lateral, patch, steel, web
from pgstudy.rules.en1993.section import Bending
from pgstudy.units import INCH, KIP, KSI

if find_spec("metku") is None:
    pytest.skip("metku is not in the dev extra; bootstrap.py installs it", allow_module_level=True)

from metku.eurocodes.en1993 import en1993_1_1 as members
from metku.eurocodes.en1993 import en1993_1_5 as plates
from metku.sections.steel.wi import WISection
from metku.structures.steel.steel_member import SteelMember

COUNT, SAME, FEW = 400, 1e-9, 10
ROUNDED = 4e-4
"""Eq. 5.6 has 1/37.4 where metku takes Eq. 5.3, which gives 1/37.414."""
NEWTON, NEWTON_MM = 1000 * KIP, 1000 * KIP * INCH
GRADES = {235: "S235", 275: "S275", 355: "S355", 420: "S420", 460: "S460M", 500: "S500"}


@cache
def girders():
    """Stocky to slender, a third with equal flanges. Sizes are in mm, and both programs ignore the welds."""
    rng, found = np.random.default_rng(5), []
    for _ in range(COUNT):
        fy, h = int(rng.choice(list(GRADES))), rng.uniform(400, 2500)
        t, width = h / math.exp(rng.uniform(math.log(25), math.log(260))), h * rng.uniform(0.2, 0.7)
        top = np.array([width, width / rng.uniform(8, 36)])
        bottom = top if rng.random() < 1 / 3 else top * rng.uniform(0.55, 1.6, 2)
        (b, b_2), (f, f_2) = widths, thicknesses = np.transpose([top, bottom]).tolist()
        theirs = WISection(h + f + f_2, t, widths, thicknesses, GRADES[fy], weld_throat=0)
        theirs.Med = [1.0, 0.0]  # or it is not classed in bending
        section = Section(h / INCH, t / INCH, Plate(b / INCH, f / INCH), Plate(b_2 / INCH, f_2 / INCH))
        material, a = Material(fy / KSI, steel.ELASTIC_MODULUS), h * math.exp(rng.uniform(-1.2, 1.6))
        ours = Bending(section, material)
        found.append(SimpleNamespace(fy=fy, a=a, section=section, material=material, theirs=theirs, ours=ours))
    return found


def reached(seen, *branches):
    assert {branch: seen[branch] for branch in branches if seen[branch] < FEW} == {}


def test_an_internal_plate():
    rng, seen = np.random.default_rng(1), Counter()
    for psi in [*rng.uniform(-3, 1, COUNT).tolist(), *[1.0, 0.0, -1.0] * FEW]:
        ratio, fy = rng.uniform(20, 300), rng.uniform(235, 460)
        k = plates.buckling_factor_internal(psi)
        rho = plates.reduction_factor_internal(plates.lambda_p(ratio, 1, members.epsilon(fy), k), psi)
        width, (first, _) = plates.effective_width_internal(ratio, psi, rho)
        coefficient = formulas.bending_coefficient(psi)
        slenderness = formulas.plate_slenderness(ratio, formulas.epsilon(fy / KSI), coefficient)
        reduction = formulas.internal_reduction(slenderness, psi)
        assert (coefficient, reduction) == approx((k, rho), rel=SAME)
        assert formulas.effective_strips(ratio, psi, reduction) == approx((first, width / rho - width), rel=SAME)
        seen.update([psi if psi in (1, 0, -1) else f"ψ > {max(math.floor(psi), -2)}", "whole" if rho == 1 else "holed"])
    reached(seen, 1, 0, -1, "ψ > 0", "ψ > -1", "ψ > -2", "whole", "holed")


def test_an_outstand():
    """metku's k_σ is right for the default side, and wrong when asked of the supported edge."""
    slenderness = np.random.default_rng(2).uniform(0.3, 2, COUNT)
    theirs = [plates.reduction_factor_outstand(one) for one in slenderness]
    assert formulas.outstand_reduction(slenderness) == approx(theirs, rel=SAME) and FEW < theirs.count(1) < COUNT - FEW
    assert plates.buckling_factor_outstand() == formulas.OUTSTAND_COEFFICIENT


@pytest.mark.parametrize(("curve", "name"), [(formulas.CURVE_A, "a"), (formulas.CURVE_C, "c"), (formulas.CURVE_D, "d")])
def test_the_buckling_curves(curve, name):
    slenderness = np.random.default_rng(3).uniform(0, 3, COUNT)
    theirs = [members.buckling_reduction_factor(one, members.buckling_curve[name]) for one in slenderness]
    assert formulas.buckling_reduction(slenderness, curve) == approx(theirs, rel=SAME) and theirs.count(1) >= FEW


def test_classes():
    """A metku section's own α takes off 2√2 mm for the welds, whatever their size, so α is found here from its axis."""
    seen = Counter()
    for girder in girders():
        known, theirs = girder.ours.classified, girder.theirs
        axis, top = theirs.elastic_neutral_axis(), theirs.h - theirs.tt
        alpha, psi = np.clip((top - theirs.plastic_neutral_axis()) / theirs.hw, 0, 1), (theirs.tb - axis) / (top - axis)
        alpha, psi = round(alpha, 12), round(psi, 12)
        web_class = members.internal_part_comp_bend(theirs.hw / theirs.tw, theirs.eps, alpha, psi)
        assert (known["class_f"], known["class_w"]) == (theirs.flange_class(), web_class)
        seen.update([f"flange {known['class_f']}", f"web {web_class}", ("α", alpha > 0.5), ("ψ", psi > -1)])
    reached(seen, *(f"{part} {number}" for part in ("flange", "web") for number in (1, 2, 3, 4)))
    reached(seen, ("α", True), ("α", False), ("ψ", True), ("ψ", False))


def test_the_plastic_and_elastic_moments_of_whole_flanges():
    seen = Counter()
    for girder in girders():
        ours, theirs = girder.ours, girder.theirs
        if ours.flange["ρ_f"] < 1:
            continue
        assert ours.flange_moment * NEWTON_MM == approx(theirs.MfRd, rel=SAME)
        assert ours.plastic_moment * NEWTON_MM == approx(theirs.plastic_bending_resistance(), rel=SAME)
        if (number := int(ours.section_class)) < 4:
            assert ours.moment * NEWTON_MM == approx(theirs.bending_resistance(number)[0], rel=SAME)
        axis = theirs.plastic_neutral_axis()
        seen.update([number, "top" if axis > theirs.h - theirs.tt else "bottom" if axis < theirs.tb else "web"])
    reached(seen, 1, 2, 3, 4, "top", "web", "bottom")


def test_the_first_step_to_an_effective_section():
    seen = Counter()
    for girder in girders():
        known, theirs = girder.ours.effective, girder.theirs
        if known["class"] < 4 or known["ψ"] <= -3:  # metku has no k_σ beyond
            continue
        theirs.eff_web["bneg"] = 0.0
        assert known["ρ_f"] == approx(theirs.effective_flange("top"), rel=SAME)
        axis = theirs.effective_neutral_axis()
        theirs.effective_web(round((theirs.tb - axis) / (theirs.h - axis - theirs.tt), 12))
        assert (known["ρ_w"], known["b_e1"] * INCH) == approx((theirs.eff_web["rho"], theirs.eff_web["be"][0]), SAME)
        seen[known["ρ_f"] < 1, known["ρ_w"] < 1] += 1
    reached(seen, (True, True), (True, False), (False, True))


def test_the_critical_moment_of_equal_flanges():
    """metku's I_w takes in some of the web, and its G is 81,000 MPa, so those two are given to it."""
    rng, seen = np.random.default_rng(4), Counter()
    for girder in girders():
        theirs, length, height = girder.theirs, rng.uniform(2000, 20_000), rng.uniform(-0.5, 0.5) * girder.theirs.h
        if theirs.At == theirs.Ab:
            warping = theirs.Izt * (theirs.h - theirs.tt) ** 2 / 2
            profile = SimpleNamespace(I=theirs.I, Iw=warping, It=theirs.It * theirs.G / 81_000)
            given = {"ratio": {"C_1": 1.12, "C_2": 0.45, "C_3": 0.525}, "length": {"z_g": height / INCH}}
            known = lateral.critical(lateral.constants(girder.section).given(**given), girder.material, length / INCH)
            assert known["M_cr"] * NEWTON_MM == approx(SteelMember(profile, length).mcrit(za=height), rel=SAME)
            seen[height > 0] += 1
    reached(seen, True, False)


def test_the_webs_share_of_the_shear():
    seen = Counter()
    for girder in girders():
        theirs, eta = girder.theirs, plates.shear_eta(girder.fy)
        critical = plates.tau_crit(theirs.hw, girder.a, theirs.tw, theirs.hw, False)
        slenderness = plates.shear_buckling_slenderness(girder.fy, critical)
        for post in ("rigid", "non-rigid"):
            chi = plates.shear_buckling_reduction_factor(slenderness, eta, post)
            force = plates.shear_buckling_web(chi, girder.fy, theirs.hw, theirs.tw)
            known = web.web_shear(girder.section, girder.material, girder.a / INCH, True, Settings(end_post=post))
            assert (known["χ_w"], known["V_bw,Rd"] * NEWTON) == approx((chi, force), rel=ROUNDED)
        assert known["V_pl,Rd"] * NEWTON == approx(theirs.VRd, rel=SAME)
        seen.update(
            [eta, "η" if chi == eta else "slender" if slenderness >= 1.08 else "between", str(girder.a > theirs.hw)]
        )
    reached(seen, 1.0, 1.2, "η", "between", "slender", "True", "False")


def test_the_flanges_share_of_the_shear():
    """metku's section gives only the sum, so its web's share is taken off. It takes the flange of lesser area."""
    rng, seen = np.random.default_rng(6), Counter()
    for girder in girders():
        theirs, share = girder.theirs, rng.uniform(0, 1)
        if theirs.hw / theirs.tw < 72 * theirs.eps / plates.shear_eta(girder.fy):
            continue
        totals = []
        for ratio in (share, 1 - 1e-14):
            theirs.Med = [ratio * theirs.MfRd, 0.0]
            totals.append(theirs.shear_buckling_resistance(girder.a))
        known = web.web_shear(girder.section, girder.material, girder.a / INCH, True, Settings())
        known = web.flange_shear(girder.section, girder.material, known.given(moment={"M_Ed": share, "M_f,Rd": 1.0}))
        flange = "top" if theirs.At <= theirs.Ab else "bottom"
        if known["t_f"] != getattr(girder.section, flange).thickness:  # pgstudy takes the one that gives less
            assert known["V_bf,Rd"] * NEWTON < totals[0] - totals[1]
            continue
        assert known["V_bf,Rd"] * NEWTON == approx(totals[0] - totals[1], rel=SAME)
        if is_below_cap := totals[0] < theirs.VRd:
            assert web.buckling_resistance(known)["V_b,Rd"] * NEWTON == approx(totals[0], rel=ROUNDED)
        is_narrowed = known["b_f"] < getattr(girder.section, flange).width
        seen.update([flange, "narrowed" if is_narrowed else "whole", "below the cap" * bool(is_below_cap)])
    reached(seen, "top", "bottom", "narrowed", "whole", "below the cap")


def patch_loads():
    """With flanges that may be stronger than the web: each girder, its f_yf and s_s, and metku's arguments."""
    rng = np.random.default_rng(7)
    for girder in girders():
        theirs, flange = girder.theirs, girder.fy * rng.choice([1.0, 1.3])
        bearing = theirs.hw * math.exp(rng.uniform(-4, 0.5))
        yield (
            girder,
            flange,
            bearing,
            (girder.fy, theirs.hw, theirs.tw, flange, theirs.bt, theirs.tt, bearing, girder.a),
        )


def test_a_patch_load_of_type_a():
    seen = Counter()
    for girder, flange, bearing, arguments in patch_loads():
        plain = girder.section
        section = Section(
            plain.depth, plain.thickness, plain.top, plain.bottom, Steels(flange / KSI, girder.fy / KSI, 1)
        )
        known = patch.resistance(section, girder.material, bearing / INCH, girder.a / INCH, 1.0)
        assert known["F_Rd"] * NEWTON == approx(plates.transverse_force_resistance(*arguments, "a"), rel=SAME)
        seen.update(
            [("m_2", known["m_2"] > 0), ("a", known["l_y"] == known["a"]), ("s_s", known["s_s"] == plain.depth)]
        )
    reached(seen, *((name, taken) for name in ("m_2", "a", "s_s") for taken in (True, False)))


def test_a_patch_load_of_type_b():
    """No check meets one, so its formulas are put together here, in metku's units."""
    seen = Counter()
    for *_, arguments in patch_loads():
        fy, h, t, flange, b, f, bearing, a = arguments
        critical = formulas.patch_critical_force(formulas.patch_coefficient(h, a, True), 210_000, t, h)
        for second in (0.0, formulas.slender_patch_term(h, f)):
            force = formulas.loaded_length(min(bearing, h), f, flange * b / (fy * t), second, a) * t * fy
            if (chi := formulas.patch_reduction(formulas.patch_slenderness(force, critical))) == 1:
                break
        assert chi * force == approx(plates.transverse_force_resistance(*arguments, "b"), rel=SAME)
        seen[chi == 1] += 1
    reached(seen, True, False)


def test_the_benchmarks_two_sides_do_the_same_work():
    """With equal flanges. Bending is compared short of class 4, where metku's larger I_w is worth up to 2%."""
    eurocode = SimpleNamespace(**runpy.run_path(str(ROOT / "benchmarks" / "eurocode.py")))
    rows = eurocode.random_girders(200, seed=2)
    ours, theirs, bending = eurocode.vectorised(rows), eurocode.looped(rows), Bending(*eurocode.section_of(rows))
    equal = rows[:, 3] == rows[:, 5]
    whole, plain = equal & (bending.flange["ρ_f"] == 1), equal & (bending.section_class < 4)
    assert whole.sum() > 50 and plain.sum() >= FEW
    assert ours[whole, 1] == approx(theirs[whole, 1], rel=ROUNDED)
    assert ours[plain, 0] == approx(theirs[plain, 0], rel=0.025)
