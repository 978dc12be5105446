"""1,000 seeded sections and bridges against civilpy 0.6.1, which follows AASHTO LRFD's 10th edition.

civilpy's functions take one step each, so every step here is fed with civilpy's own earlier results, and never with
pgstudy's. Each test also counts the branches that were taken, and the cases that civilpy cannot judge.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache
from math import inf
from types import SimpleNamespace

import numpy as np
import pytest
from civilpy.structural.aashto.lrfd import appendix_d6, steel
from civilpy.structural.aashto.lrfd import distribution as shares
from civilpy.structural.aashto.lrfd.bolted_field_splice import Flange, GirderSide
from civilpy.structural.aashto.lrfd.composite import CompositeGirder

from pgstudy.mechanics.bridge import Bridge, Deck
from pgstudy.mechanics.composite import Composite, Slab
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.rules.aashto import distribution, loads, strength, web
from pgstudy.validation.bridges import STEEL, flanges, member

COUNT, SAME, FEW = 1000, 1e-9, 10
STRENGTH, WET = loads.STRENGTH[0], loads.CONSTRUCTION[0]
STEELS = [(50, 50, 50), (36, 36, 36), (70, 70, 70), (70, 50, 70), (50, 50, 70), (70, 36, 70), (100, 50, 100)]


def draw(rng):
    """From stocky to slender, and well beyond usual proportions. Lengths are in inches."""
    case = SimpleNamespace(D=rng.uniform(24, 110))
    case.t_w = case.D / rng.uniform(40, 170)
    case.b_top, case.b_bot = rng.uniform(0.17, 0.5, 2) * case.D
    case.t_top, case.t_bot = case.b_top / rng.uniform(7, 26), case.b_bot / rng.uniform(7, 26)
    case.F_top, case.F_w, case.F_bot = map(float, STEELS[rng.integers(len(STEELS))])
    case.b_s, case.t_s, case.gap = rng.uniform(48, 168), rng.uniform(6, 11), rng.uniform(0, 3)
    case.f_c, case.n = rng.uniform(3, 6), rng.uniform(6, 10)
    case.bars, case.bar_height = rng.uniform(0.003, 0.02) * case.b_s * case.t_s, rng.uniform(0.3, 0.7) * case.t_s
    unit = min(case.b_top * case.t_top, case.b_bot * case.t_bot) * case.D * case.F_w
    case.M_D1, case.M_D2 = rng.uniform(0.05, 1.0) * unit, rng.uniform(0, 0.3) * unit
    case.L_b, case.quarters = rng.uniform(3, 40) * case.b_top, rng.uniform(0.3, 1, 3)
    case.d_o, case.is_end = rng.uniform(0.4, 3.4) * case.D, rng.random() < 0.25
    case.V_u, case.b_st = rng.uniform(0.1, 0.58) * case.F_w * case.D * case.t_w, rng.uniform(4, 10)
    case.t_st = case.b_st / rng.uniform(8, 16)
    return case


@cache
def cases():
    rng = np.random.default_rng(2024)
    return [draw(rng) for _ in range(COUNT)]


@cache
def every():
    """The cases as arrays."""
    return SimpleNamespace(**{key: np.array([vars(case)[key] for case in cases()]) for key in vars(cases()[0])})


@cache
def ours():
    """Our haunch is from the top of the web, and civilpy's from the top of the flange."""
    c = every()
    top, bottom = Plate(c.b_top, c.t_top), Plate(c.b_bot, c.t_bot)
    section = Section(c.D, c.t_w, top, bottom, Steels(c.F_top, c.F_w, c.F_bot))
    return Composite(section, Slab(c.b_s, c.t_s, c.gap + c.t_top, c.n, c.f_c, c.bars, c.bar_height))


def host(*feet):
    """It gives the flanges no more than their limit state, and whether the girder is continuous."""
    return member(feet, Section(48.0, 0.5, Plate(16.0, 1.0), Plate(16.0, 1.0)), Bridge(4, 96.0, 36.0, 336.0), Deck(8.0))


def elastic(c, state):
    side = GirderSide(Flange("", c.t_top, c.b_top), Flange("", c.t_bot, c.b_bot), "", c.t_w, c.D, haunch=c.gap)
    cover = c.t_s - c.bar_height
    girder = CompositeGirder(side, deck_t=c.t_s, deck_weff=c.b_s, n=c.n, rebar_area=c.bars, rebar_cover=cover)
    found = girder.props(state)
    found.top, found.bottom = found.inertia / (girder.d - found.y_na), found.inertia / found.y_na
    found.web_below, found.web_above = found.y_na - c.t_bot, girder.d - c.t_top - found.y_na
    return found


def hybrid_factor(c, state):
    """With whether the top flange is the farther from the axis."""
    axis = elastic(c, state)
    depth, area, stress = max(
        (axis.web_above, c.b_top * c.t_top, c.F_top), (axis.web_below, c.b_bot * c.t_bot, c.F_bot)
    )
    return steel.hybrid_factor(depth, c.t_w, area, c.F_w, stress).capacity, depth == axis.web_above


class Tally:
    def __init__(self):
        self.values, self.branches = defaultdict(dict), Counter()

    def add(self, index, *branches, **values):
        self.branches.update(branches)
        for symbol, value in values.items():
            self.values[symbol][index] = value

    def agrees(self, **computed):
        assert set(computed) == set(self.values)
        for symbol, theirs in self.values.items():
            mine = np.broadcast_to(computed[symbol], COUNT)[list(theirs)]
            np.testing.assert_allclose(mine, list(theirs.values()), rtol=SAME, atol=0, err_msg=symbol)

    def reached(self, *branches):
        assert {branch: self.branches[branch] for branch in branches if self.branches[branch] < FEW} == {}


def terms(check):
    return {symbol: value for group in check.terms.values() for symbol, value in group.items()}


@pytest.mark.parametrize(
    ("state", "stage"), [("steel", "steel"), ("3n", "long_term"), ("n", "short_term"), ("negative", "cracked")]
)
def test_section_properties(state, stage):
    tally, mine = Tally(), getattr(ours(), stage)
    for i, c in enumerate(cases()):
        found = elastic(c, state)
        tally.add(i, I=found.inertia, top=found.top, bottom=found.bottom, D_c=found.web_below)
    tally.agrees(I=mine.inertia, top=mine.top_modulus, bottom=mine.bottom_modulus, D_c=mine.to_flange(False))


def test_k_g():
    tally = Tally()
    for i, c in enumerate(cases()):
        bare = elastic(c, "steel")
        offset = bare.web_above + c.t_top + c.gap + c.t_s / 2
        tally.add(i, K_g=shares.longitudinal_stiffness_kg(c.n, bare.inertia, bare.area, offset))
    tally.agrees(K_g=ours().stiffness)


def plastic(c):
    """None where the axis is in the bottom flange, which civilpy refuses."""
    plates = {"b_c": c.b_top, "t_c": c.t_top, "b_t": c.b_bot, "t_t": c.t_bot, "d_web": c.D, "t_w": c.t_w}
    slab = {"f_c": c.f_c, "b_s": c.b_s, "t_s": c.t_s, "t_haunch": c.gap}
    try:
        return appendix_d6.plastic_moment(f_yc=c.F_top, f_yw=c.F_w, f_yt=c.F_bot, **plates, **slab)
    except ValueError as error:
        assert "tension flange" in str(error)
        return None


def yielding(c):
    """M_y and its flange. With the short-term axis above the steel, only civilpy's bottom flange is right."""
    moduli = {}
    for name, state in (("nc", "steel"), ("lt", "3n"), ("st", "n")):
        moduli |= {f"s_{name}_top": elastic(c, state).top, f"s_{name}_bot": elastic(c, state).bottom}
    found = appendix_d6.yield_moment_composite(m_d1=c.M_D1, m_d2=c.M_D2, f_y_top=c.F_top, f_y_bot=c.F_bot, **moduli)
    return (found.my, f"{found.governing_flange} yields") if moduli["s_st_top"] > 0 else (found.my_bot, "axis above")


def test_plastic_yield_and_nominal_moments_in_sagging():
    tally = Tally()
    for i, c in enumerate(cases()):
        full, (m_y, flange), (r_h, _) = plastic(c), yielding(c), hybrid_factor(c, "n")
        tally.add(i, flange, *["no M_p"] * (full is None), R_h=r_h, M_y=m_y)
        if not full:
            continue
        tally.add(i, full.pna.split(",")[0], M_p=full.mp, D_p=full.dp, D_t=full.dt, D_cp=full.dcp)
        if max(c.F_top, c.F_bot) > 70 or c.D / c.t_w > 150 or 2 * full.dcp / c.t_w > 3.76 * (29_000 / c.F_top) ** 0.5:
            tally.add(i, "noncompact", simple=inf, continuous=inf)
            continue
        simple = steel.compact_composite_positive_flexure(full.mp, full.dp, full.dt).capacity
        tally.add(i, "M_p" if simple == full.mp else "below M_p", simple=simple)
        found = steel.compact_composite_positive_flexure(full.mp, full.dp, full.dt, None, m_y, r_h, True)
        tally.add(i, "capped" if found.details["capped_13RhMy"] else "not capped", continuous=found.capacity)
    moments = [every().M_D1, every().M_D2, 0.0]
    simple, continuous = (
        next(one for one in strength.checks(flanges(girder, ours(), STRENGTH, 1, moments)) if "M_p" in terms(one))
        for girder in (host(100), host(100, 100))
    )
    found = {symbol: terms(continuous)[symbol] for symbol in ("M_p", "D_p", "D_t", "M_y", "R_h")}
    tally.agrees(**found, D_cp=ours().plastic.web_depth, simple=simple.capacity, continuous=continuous.capacity)
    tally.reached("deck", "top flange", "web", "top yields", "bottom yields")
    tally.reached("noncompact", "M_p", "below M_p", "capped", "not capped")
    assert (tally.branches["no M_p"], tally.branches["axis above"]) == (43, 150)


def limit_of(ratio, low, high):
    return "low" if ratio < low + SAME else "high" if ratio > high - SAME else "between"


@pytest.mark.parametrize("hogs", [True, False], ids=["hogging", "while wet"])
def test_the_compression_flange_and_the_web(hogs):
    tally, state = Tally(), "negative" if hogs else "steel"
    for i, c in enumerate(cases()):
        axis, (r_h, top_is_farther) = elastic(c, state), hybrid_factor(c, state)
        d_c, b, t, f_y = (
            (axis.web_below, c.b_bot, c.t_bot, c.F_bot) if hogs else (axis.web_above, c.b_top, c.t_top, c.F_top)
        )
        d_c = min(d_c, c.D)  # the axis may lie in the other flange
        shed, c_b = steel.web_load_shedding_factor(d_c, c.t_w, b, t, f_y), steel.moment_gradient_factor(1, *c.quarters)
        r_b, limit = shed.capacity if hogs else 1.0, shed.details["lambda_rw"]
        tally.add(i, "R_h = 1" if r_h == 1 else f"R_h from the {'top' if top_is_farther else 'bottom'}", R_h=r_h)
        tally.add(i, "R_b = 1" if r_b == 1 else "R_b < 1", R_b=r_b, C_b=c_b)
        tally.add(i, f"λ_rw {limit_of(limit / (29_000 / f_y) ** 0.5, 4.6, 5.7)}", λ_rw=limit)
        local = steel.flange_local_buckling_resistance(b, t, f_y, c.F_w, r_b=r_b, r_h=r_h)
        onset = f"F_yr {limit_of(local.details['Fyr'] / f_y, 0.5, 0.7)}"
        tally.add(i, "compact" if local.details["compact"] else onset, local=local.capacity)
        lateral = steel.lateral_torsional_buckling_resistance(c.L_b, b, t, d_c, c.t_w, f_y, c.F_w, c_b, None, r_b, r_h)
        capped = ", capped" if lateral.capacity == r_b * r_h * f_y else ""
        tally.add(i, lateral.details["regime"] + capped, lateral=lateral.capacity, r_t=lateral.details["rt"])
        stress = steel.web_bend_buckling(c.D, c.t_w, d_c, f_y, c.F_w, r_h).capacity
        tally.add(
            i, {r_h * f_y: "F_crw, flange", c.F_w / 0.7: "F_crw, web"}.get(stress, "F_crw, elastic"), F_crw=stress
        )
    composite, state, sign = (ours(), STRENGTH, -1) if hogs else (ours().bare, WET, 1)
    mine = flanges(host(100, 100), composite, state, sign, [1.0, 0.0, 0.0], every().L_b, list(every().quarters.T))
    tally.agrees(
        **{symbol: mine.lateral_buckling[symbol] for symbol in ("R_h", "R_b", "C_b", "r_t")},
        λ_rw=mine.web_limit["λ_rw"],
        local=mine.local_buckling["F_nc"],
        lateral=mine.lateral_buckling["F_nc"],
        F_crw=mine.bend_buckling(mine.web)["F_crw"],
    )
    tally.reached("R_h = 1", "R_h from the top", "R_h from the bottom", "R_b = 1", *["R_b < 1"] * hogs)
    tally.reached("λ_rw low", "λ_rw between", "λ_rw high", "compact", "F_yr low", "F_yr between", "F_yr high")
    tally.reached("inelastic-plateau, capped", "inelastic, capped", "inelastic", "elastic")
    tally.reached("F_crw, flange", "F_crw, web", "F_crw, elastic")


def test_shear_and_stiffeners():
    """civilpy counts any panel as stiffened, so one that is too long is handed to it as having no stiffeners.

    It never asks less than I_t1 of a stiffener, where the rule is the lesser of I_t1 and I_t2. Beside a panel that
    fails in shear with no tension field, pgstudy asks for I_t2, and nothing is compared.
    """
    tally = Tally()
    for i, c in enumerate(cases()):
        d_o = c.d_o if c.d_o <= (1.5 if c.is_end else 3) * c.D else None
        plates = c.b_top, c.t_top, c.b_bot, c.t_bot
        found = steel.web_shear_resistance(c.D, c.t_w, c.F_w, None, d_o, not c.is_end, *plates)
        ratio, buckling = found.details["C"], found.details["C"] * found.details["Vp"]
        regime = "yield" if ratio == 1 else "inelastic" if ratio >= 0.8 else "elastic"
        tally.add(i, regime, found.details["equation"], V_n=found.capacity, V_cr=buckling)
        sizes, field = (c.b_st, c.t_st, c.D, c.t_w, c.d_o, c.F_w, 50.0), found.capacity > buckling * (1 + SAME)
        need = steel.transverse_stiffener_inertia(1.0, *sizes, field, c.V_u, buckling, found.capacity)
        tally.add(i, I_t1=need.details["I_t1"], I_t2=need.details["I_t2"])
        if need.details["I_t2"] < need.details["I_t1"]:
            tally.add(i, "I_t2 is less", I_req=need.details["I_t2"])
        elif c.V_u > found.capacity and not field:
            tally.add(i, "no I_req")
        else:
            tally.add(i, need.details["governing"], I_req=need.demand)
    c, section = every(), ours().section
    known = web.with_tension_field(web.shear_working(section, STEEL, c.d_o, c.is_end), section)
    pair = terms(web.rigidity(known.given(force={"V_u": c.V_u}), section, STEEL, Plate(c.b_st, c.t_st), inf))
    tally.agrees(**{symbol: pair[symbol] for symbol in ("V_n", "V_cr", "I_t1", "I_t2", "I_req")})
    tally.reached("yield", "inelastic", "elastic", "6.10.9.2-1", "6.10.9.3.2-1", "6.10.9.3.2-2", "6.10.9.3.2-8")
    tally.reached("I_t1", "interpolated")
    assert (tally.branches["I_t2 is less"], tally.branches["no I_req"]) == (266, 174)


def test_distribution_factors():
    """Four girders or more, and roadways of 24 ft or more: civilpy has no rule for fewer girders, nor counts lanes."""
    rng, tally, mine = np.random.default_rng(4622), Tally(), defaultdict(list)
    for i, (c, k_g) in enumerate(zip(cases(), ours().stiffness, strict=True)):
        spacing, length, d_e, skew = rng.uniform((3.5, 20, -1, 0), (16, 240, 5.5, 60))
        girders = max(int(rng.integers(4, 10)), int(26 / spacing) + 2)
        roadway = (girders - 1) * spacing + 2 * d_e
        moment, shear = shares.moment_df_interior(spacing, length, c.t_s, k_g), shares.shear_df_interior(spacing)
        lever = shares.lever_rule_exterior(spacing, d_e)
        trucks = [roadway / 2 - 5 - 12 * lane for lane in range(int(roadway / 12))]
        rigid = [row["mR"] for row in shares.rigid_rotation_exterior(girders, spacing, trucks)]
        on_moment = shares.skew_correction_moment(skew, spacing, length, c.t_s, k_g)
        on_shear = shares.skew_correction_shear(skew, length, c.t_s, k_g)
        tally.add(i, "moment skewed" if on_moment < 1 else "moment square")
        bridge = Bridge(girders, 12 * spacing, 72.0, 12 * roadway, skew, skew_reduction=True)
        outer = shares.moment_df_exterior(moment, d_e, lever), shares.shear_df_exterior(shear, d_e, lever)
        for position, pair, floor in (("interior", (moment, shear), [0.0]), ("exterior", outer, rigid)):
            found, _ = distribution.factors(bridge, c.t_s, position, [12 * length], np.array([k_g]))
            for kind, theirs, skewed, own, in_fatigue in zip(
                ("moment", "shear"), pair, (on_moment, on_shear), found[:2], found[2:], strict=True
            ):
                name, worst = f"{position} {kind}", max(theirs.governing, *floor)
                branch = {theirs.one_lane: "one lane", theirs.multi_lane: "more"}.get(worst, "rigid")
                values = {name: skewed * worst, f"{name}, fatigue": skewed * max(theirs.one_lane, floor[0]) / 1.2}
                tally.add(i, f"{name}, {branch}", **values)
                mine[name].append(own.item())
                mine[f"{name}, fatigue"].append(in_fatigue.item())
        plain = distribution.factors(
            replace(bridge, skew_reduction=False), c.t_s, "interior", [12 * length], np.array([k_g])
        )
        tally.add(i, unreduced=moment.governing)
        mine["unreduced"].append(plain[0].moment.item())
    tally.agrees(**mine)
    tally.reached("moment skewed", "moment square", "interior moment, more", "interior shear, more")
    tally.reached("interior shear, one lane")
    tally.reached(*(f"exterior {kind}, {by}" for kind in ("moment", "shear") for by in ("one lane", "more", "rigid")))
