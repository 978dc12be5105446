"""Cases that a seeded girder seldom meets. Sizes are in mm and forces in kN."""

from dataclasses import replace
from math import inf, nan, sqrt

import numpy as np
import pytest
from eurocode import longhand
from eurocode.longhand_forces import Flat, Piece
from pytest import approx

from pgstudy.design.check import check_girder
from pgstudy.design.member import Member, worst
from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.design.stock import METRIC_STOCK
from pgstudy.errors import InputError
from pgstudy.mechanics.loads import VEHICLES, Axles, Envelope, Lane, Loading, Point, Pulsation, Train, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.rules.en1993 import Eurocode, Settings
from pgstudy.rules.en1993.section import Bending
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.welds import Weld
from pgstudy.units import INCH, KIP, KSI

MM, M, KN, MPA = 1 / INCH, 1000 / INCH, 1 / KIP, 1 / KSI
STEEL = Material(355 * MPA, 210_000 * MPA)
FATIGUE = Fatigue(solver=False)


def section(web=(1500, 10), top=(400, 25), bottom=None, steels=None):
    flanges = (Plate(b * MM, t * MM) for b, t in (top, bottom or top))
    return Section(web[0] * MM, web[1] * MM, *flanges, steels and Steels(*(stress * MPA for stress in steels)))


def problem(loads, spans=(20,), code=None, **more):
    supports = (np.cumsum(spans) * M).tolist()
    loading = Loading(supports[-1], tuple(loads), 0.0, self_weight=False, piers=tuple(supports[:-1]))
    return Problem(STEEL, loading, Eurocode(code or Settings()), stock=METRIC_STOCK, **more)


def checked(problem, plates=None, stiffeners=()):
    return check_girder(problem, Girder(plates or section(), tuple(Stiffener(x * M) for x in stiffeners)))


def item(result, words):
    return max((one for one in result.itemize() if words in one.clause.source), key=lambda one: one.utilization)


def wheel(weight, bearing=100, **more):
    return Axles((Train((weight * KN,)),), bearing_length=bearing and bearing * MM, **more)


def table(loads, **more):
    """Of a simple span of 20 m, with a row every 100 mm."""
    x = np.linspace(0, 20 * M, 201)
    forces = Member(problem(loads), section()).service.at(x, np.where(x < x[-1], 1, -1))
    shear = np.where(forces.shear_max > 0, forces.shear_max, forces.shear_min)
    return Envelope(*(tuple(column.tolist()) for column in (x, forces.moment_max, shear)), **more)


@pytest.mark.parametrize("bottom", [(300, 20), (600, 50), (150, 10)])
@pytest.mark.parametrize("web", [(1000, 10), (2000, 10)])
def test_a_hybrids_moment_is_the_sum_over_its_fibres(web, bottom):
    piece = Piece(Flat(300, 20, 460), Flat(*web, 235), Flat(*bottom, 460))
    found = Bending(section(web, (300, 20), bottom, (460, 235, 460)), STEEL).effective["M_el"]
    assert found / (KN * MM) * 1000 == approx(longhand.bent(piece).elastic, rel=2e-4)


@pytest.mark.parametrize("flanges", [((900, 120), (100, 8)), ((100, 8), (900, 120))])
def test_the_neutral_axis_may_lie_in_a_flange(flanges):
    piece = Piece(Flat(*flanges[0], 355), Flat(300, 4, 355), Flat(*flanges[1], 355))
    plates = section((300, 4), *flanges)
    assert Bending(plates, STEEL).moment / (KN * MM) * 1000 == approx(longhand.bent(piece).resistance, rel=1e-3)
    loads = [Uniform(KN / M), wheel(5)]
    result = checked(problem(loads, (20, 20), Settings("crane"), fatigue=FATIGUE), plates, (1, 10, 19))
    assert all(0 <= one.utilization < inf for one in result.checks.values())


def test_the_flanges_share_of_shear_is_of_the_weaker_effective_flange():
    """The top one has the larger gross area, and under half of it is effective."""
    result = checked(problem([Uniform(10 * KN / M)]), section(top=(700, 10), bottom=(250, 25)), range(2, 20, 2))
    term = (10 + 30 * sqrt(235 / 355) * 10) * 10**2 * 355
    terms = {symbol: value for symbol, (value, _) in result.checks["shear"].terms.items()}
    unbent = term / (2000 * (0.25 + 1.6 * term / (10 * 1500**2 * 355))) / 1000
    assert terms["V_bf,Rd"] / KN == approx(unbent * (1 - (terms["M_Ed"] / terms["M_f,Rd"]) ** 2))


@pytest.mark.parametrize("as_table", [False, True])
def test_shear_meets_bending_at_the_edge_of_a_spread_load(as_table):
    """Bending passes, and so does shear. Where the moment peaks there is no shear."""
    load = Uniform(4000 * KN / M, start=0.9 * M, end=1.3 * M)
    result = checked(problem([table([load]) if as_table else load]), section((1000, 15), (200, 16)))
    reaction = 1.5 * 1600 * 18.9 / 20
    piece = Piece(Flat(200, 16, 355), Flat(1000, 15, 355), Flat(200, 16, 355))
    bent, web = longhand.bent(piece), longhand.web_shear(piece.web, 20_000, False, 1.0).web / 1000
    value = reaction * 0.9e6 / bent.plastic + (1 - bent.flanges / bent.plastic) * (2 * reaction / web - 1) ** 2
    assert result.checks["bending"].passes and result.checks["shear"].passes and value > 1
    assert result.checks["interaction"].utilization == approx(value, rel=1e-3)


def test_a_panel_finds_the_peak_of_a_load_that_reverses():
    loads = [Uniform(20 * KN / M, Pulsation(-150 * KN / M), end=8 * M), Uniform(10 * KN / M, start=12 * M)]
    result = checked(problem(loads))
    assert result.checks["shear"].terms["M_Ed"][0] == approx(item(result, "6.2.5, hogging").demand)


def test_a_hybrids_web_may_not_yield_under_a_load_in_service():
    """Its stress across the web is 100 kN over 30 mm by 10 mm."""
    loads = [Point(100 * KN, 0.01 * M, bearing_length=0.0)]
    result = checked(problem(loads, code=Settings("road")), section(top=(400, 15), steels=(460, 235, 460)))
    across = 100e3 / 300
    assert result.checks["service"].utilization == approx(
        sqrt(across**2 + 3 * (100e3 / 15e3 + 0.2 * across) ** 2) / 235, rel=1e-3
    )


def test_nor_under_a_load_on_its_tension_flange():
    loads = [Point(100 * KN, 19.99 * M, bearing_length=0.0), Uniform(0.1 * KN / M, case="dead")]
    result = checked(problem(loads, (20, 20)), section(top=(400, 15), steels=(460, 235, 460)))
    assert item(result, "6.2.1(5)").utilization == approx(150e3 / 300 / 235, rel=5e-3)


def test_the_fillets_take_a_wheels_local_shear():
    result = checked(problem([wheel(100)], code=Settings("crane"), fatigue=FATIGUE, weld=Weld(6 * MM)))
    inertia = 10 * 1500**3 / 12 + 2 * 400 * 25 * (762.5**2 + 25**2 / 12)
    flow = 100e3 * 400 * 25 * 762.5 / inertia + 0.4 * 100e3 / 150
    assert item(result, "throats in shear").utilization == approx(flow / (6 * sqrt(2)) / (80 / 1.35))


def test_axles_on_a_deck_do_not_take_the_wheels_out_of_the_cycle():
    loads = [wheel(100), wheel(50, None, case="fatigue")]
    result = checked(problem(loads, code=Settings("crane"), fatigue=FATIGUE))
    assert result.checks["wheel_fatigue"].demand / MPA == approx(100e3 / (150 * 10))


def test_nor_a_load_that_pulsates():
    loads = [Uniform(30 * KN / M, Pulsation(10 * KN / M)), Uniform(99 * KN / M), wheel(50, None, case="fatigue")]
    swing, _ = item(checked(problem(loads, fatigue=FATIGUE)), "category 112, the web-to-flange").terms["ΔM"]
    assert swing / (KN * M) == approx(20 * 20**2 / 8 + 50 * 20 / 4)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_load_that_is_no_number_fails():
    result = checked(problem([Uniform(nan)], code=Settings("road")), stiffeners=(3,))
    assert not any(result.checks[name].passes for name in ("bending", "shear", "service", "web_breathing", "weld"))


@pytest.mark.parametrize("spans", [(20,), (20, 25)])
def test_loads_for_fatigue_act_in_nothing_else(spans):
    loads = [Uniform(20 * KN / M, case="dead"), wheel(100, 300), Lane(10 * KN / M)]
    more = {"code": Settings("crane"), "deflection_limit": 600, "total_deflection_limit": 300}
    without, given = (checked(problem(loads + own, spans, **more)) for own in ([], [wheel(900, 20, case="fatigue")]))
    for name, one in without.checks.items():
        assert given.checks[name].utilization == approx(one.utilization), name


def test_wheels_for_fatigue_keep_their_own_bearing_and_count():
    live = Axles((Train((100 * KN,) * 2, (3 * M,)),), bearing_length=0.0)
    result = checked(problem([live, wheel(50, case="fatigue")], code=Settings("crane"), fatigue=FATIGUE))
    assert result.checks["wheel_fatigue"].utilization == approx(50e3 / (150 * 10) / (36 / 1.35))


@pytest.mark.parametrize("spans", [(15, 28), (28, 15)])
def test_the_factor_for_lorries_takes_the_worse_side_of_each_jump(spans):
    code = Settings("road", lorries=5e4)
    fatigue = Member(
        problem([Axles(VEHICLES["FLM3"], case="fatigue")], spans, code, fatigue=FATIGUE), section()
    ).fatigue
    at_pier = fatigue.strength(100, spans[0] * M, in_shear=True)
    assert at_pier["λ_1"] == approx(2 - 0.3 * 5 / 20)
    assert fatigue.strength(100, 0.85 * spans[0] * M)["λ_1"] == approx(2.55 - 0.7 * (spans[0] - 10) / 70)


@pytest.mark.parametrize("use", ["road", "rail", "crane"])
def test_a_factored_table_is_not_enough_for_service(use):
    with pytest.raises(InputError, match="service stresses"):
        problem([table([Uniform(50 * KN / M)], case="factored")], code=Settings(use))


def test_a_total_table_acts_whole_in_service_and_breathing():
    load, code = Uniform(60 * KN / M, case="dead"), Settings("road")
    direct, total = (checked(problem([one], code=code)) for one in (load, table([load], case="total")))
    for name in ("service", "web_breathing", "bending", "shear"):
        assert total.checks[name].utilization == approx(direct.checks[name].utilization, rel=1e-4), name


def test_dead_load_that_relieves_has_no_factor():
    loads = [Uniform(20 * KN / M, case="dead"), Uniform(KN / M, Pulsation(-50 * KN / M))]
    assert item(checked(problem(loads)), "6.2.5, hogging").demand / (KN * M) == approx((1.5 * 50 - 20) * 20**2 / 8)


def test_a_panels_checks_do_not_depend_on_those_beside_it_in_an_array():
    loads = [Axles(VEHICLES["LM1"]), Uniform(300 * KN / M, start=3 * M, end=4 * M), wheel(50)]
    member = Member(problem(loads, code=Settings("road")), section((1500, 8), (300, 20)))
    start, end = np.array([[0, 2, 3.5, 9, 0], [2, 9, 5, 11, 20]]) * M
    together = worst(member.panel_checks(member.panels(start, end)), 1)
    alone = [worst(member.panel_checks(member.panels(start[[k]], end[[k]])), 1)[0] for k in range(len(start))]
    assert together == approx(alone, rel=1e-12)


@pytest.mark.parametrize(
    "given", [{"gamma_m0": 0}, {"gamma_mf": -1}, {"gamma_q": nan}, {"lorries": 0}, {"eta": inf}, {"psi_1": -0.5}]
)
def test_a_factor_that_would_pass_anything_is_refused(given):
    with pytest.raises(InputError, match=next(iter(given))):
        replace(Settings(), **given)
