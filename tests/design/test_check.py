"""One girder's checks, against a longhand calculation and against properties that must hold."""

from dataclasses import replace
from fractions import Fraction

import longhand
import numpy as np
import pytest
from examples import girder, problem, study, utilizations

import pgstudy
from pgstudy.design.check import check_girder
from pgstudy.design.member import Member, worst
from pgstudy.design.problem import Stiffener
from pgstudy.errors import InputError
from pgstudy.mechanics.loads import VEHICLES, Axles, Envelope, Lane, Point, Pulsation, Uniform
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules import RULE_SETS
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.welds import Weld
from pgstudy.web import Panel, PanelLoad, solve_panel


def random_case(seed):
    rng = np.random.default_rng(seed)
    span = float(rng.integers(400, 1500))
    depth = span / rng.uniform(9, 18)
    places = rng.choice(np.arange(20, span - 20, 10.0), rng.integers(3, 18), replace=False).tolist()
    case = {
        "span": span,
        "unbraced": span / np.round(rng.uniform(0.9, 7), seed % 2 * 3),  # every other one divides the span
        "fy": float(rng.choice([33, 36, 50, 70])),
        "dead": rng.uniform(0.02, 0.1),
        "live": rng.uniform(0.02, 0.15),
        "points": [(rng.uniform(20, 150), x) for x in places[: seed % 3]],
        "web": (depth, depth / rng.uniform(60, 330)),
        "top": (rng.uniform(10, 28), rng.uniform(0.6, 2)),
        "bottom": (rng.uniform(10, 28), rng.uniform(0.6, 2)),
        "limit": 600,
    }
    loads = [Uniform(case["dead"], case="dead"), Uniform(case["live"]), *(Point(*point) for point in case["points"])]
    asked = problem(span, loads, case["unbraced"], case["fy"], deflection_limit=600)
    return case, asked, girder(case["web"], case["top"], case["bottom"], places[seed % 3 :])


def plates(check):
    stiffeners = check.girder.stiffeners + check.girder.bearing_stiffeners
    return sorted((s.position, s.plate.width, s.plate.thickness) for s in stiffeners)


def test_random_girders_match_the_longhand_calculation():
    interacting = 0
    for seed in range(120):
        case, asked, given = random_case(seed)
        check = check_girder(asked, given)
        expected = longhand.utilizations(stiffeners=plates(check), **case)
        found = utilizations(check)
        assert found.pop("deflection") == pytest.approx(expected.pop("deflection"), rel=3e-4), seed
        assert found == pytest.approx(expected, rel=1e-5), seed
        interacting += expected["interaction"] > 0
    assert interacting > 20


@pytest.mark.parametrize("rules", RULE_SETS)
@pytest.mark.parametrize("seed", range(12))
def test_a_mirrored_girder_gives_mirrored_results(seed, rules):
    _, asked, given = random_case(seed)
    span, loads = asked.loading.span, (*asked.loading.loads, Axles(VEHICLES["HS20"]), Lane(0.03))
    turned = tuple(replace(x, position=span - x.position) if isinstance(x, Point) else x for x in loads)
    mirror = replace(given, stiffeners=tuple(Stiffener(span - s.position) for s in given.stiffeners))
    one, other = (
        check_girder(replace(asked, rules=RULE_SETS[rules], loading=replace(asked.loading, loads=x)), g)
        for x, g in ((loads, given), (turned, mirror))
    )
    assert utilizations(other) == pytest.approx(utilizations(one), rel=1e-7)
    for name in ("shear", "bending", "stiffener_rigidity"):
        left, right = one.profiles[name], other.profiles[name]
        x = np.linspace(0.013, 0.987, 40) * span if left.is_line else left.x
        mirrored = np.interp(span - x, right.x, right.utilization)
        assert mirrored == pytest.approx(np.interp(x, left.x, left.utilization), rel=1e-6)
    assert other.weight.total == pytest.approx(one.weight.total)


@pytest.mark.parametrize("rules", RULE_SETS)
@pytest.mark.parametrize("seed", range(0, 36, 3))
def test_more_uniform_load_never_lowers_a_static_utilisation(seed, rules):
    _, asked, given = random_case(seed)
    asked = replace(asked, rules=RULE_SETS[rules])
    before = check_girder(asked, given)
    asked = replace(asked, weld=Weld(before.weld_legs[0]))  # as the stiffeners, it stays as it was sized
    for factor in (1.01, 1.3, 2.0, 5.0):
        after = check_girder(replace(asked, loading=asked.loading.with_live_factor(factor)), before.girder)
        assert all(after.checks[name].utilization >= u * (1 - 1e-12) for name, u in utilizations(before).items())
        assert after.checks["bending"].utilization > before.checks["bending"].utilization
        before = after


def in_si(value):
    """US study data in SI, by the exact definitions of the inch and the pound."""
    if isinstance(value, dict):
        return {key: in_si(item) for key, item in value.items()}
    if isinstance(value, list):
        return [in_si(item) for item in value]
    kip = 4.4482216152605
    factors = {"in": (25.4, "mm"), "ft": (0.3048, "m"), "ksi": (kip / 0.64516, "MPa"), "kip/ft": (kip / 0.3048, "kN/m")}
    number, _, unit = str(value).rpartition(" ")
    if unit not in factors:
        return value
    return f"{float(sum(map(Fraction, number.split()))) * factors[unit][0]!r} {factors[unit][1]}"


@pytest.mark.parametrize("seed", range(5))
def test_us_and_si_give_the_same_check(seed):
    rng = np.random.default_rng(seed)
    web = {"depth": f"{rng.integers(60, 90)} in", "thickness": f"{rng.integers(5, 9)}/16 in"}
    data = study("check", without=["fatigue"] * (seed > 0) + ["units"], girder={"web": web})
    us, si = pgstudy.run(data).data, pgstudy.run(in_si(data)).data
    assert (us["units"]["stress"], si["units"]["stress"], si["passes"]) == ("ksi", "MPa", us["passes"])
    assert si["weight"]["total"] == pytest.approx(us["weight"]["total"] * 0.45359237)
    assert si["checks"]["bending"]["demand"] == pytest.approx(us["checks"]["bending"]["demand"] * 6.894757293)
    for name, check in us["checks"].items():
        assert si["checks"][name]["utilization"] == pytest.approx(check["utilization"], rel=1e-7)
        assert si["checks"][name]["position"] == pytest.approx(check["position"] * 25.4)


@pytest.mark.parametrize("rules", RULE_SETS)
def test_many_sections_at_once_equal_each_alone(rules):
    rng = np.random.default_rng(3)
    depth, thickness, *sizes = rng.uniform([40, 0.3, 12, 0.7, 12, 0.7], [100, 0.7, 28, 2, 28, 2], (30, 6)).T
    loads = (Axles(VEHICLES["HL-93"]), Point(30.0, 500.0, Pulsation(5.0, 9.0, 0.02)), Uniform(0.1, case="dead"))
    asked = problem(loads=loads, rules=RULE_SETS[rules], deflection_limit=800, fatigue=Fatigue())
    member = Member(asked, Section(depth, thickness, Plate(*sizes[:2]), Plate(*sizes[2:])))
    alone = [worst(member.take(index).section_checks(), 0) for index in range(30)]
    assert worst(member.section_checks(), 1) == pytest.approx(alone, rel=1e-12)


def test_sized_stiffeners_are_the_lightest_that_pass():
    asked, check = problem(), check_girder(problem(), girder())
    index, stock = 2, asked.stock
    passing = []
    for plate in (Plate(w, t) for w in stock.stiffener_width[:12] for t in stock.stiffener_thickness[:5]):
        stiffeners = list(check.girder.stiffeners)
        stiffeners[index] = replace(stiffeners[index], plate=plate)
        if check_girder(asked, replace(check.girder, stiffeners=tuple(stiffeners))).passes:
            passing.append(plate.area)
    assert check.girder.stiffeners[index].plate.area == min(passing)


@pytest.mark.parametrize(
    ("plate", "bears", "failing"),
    [
        (Plate(2.0, 0.25), False, "stiffener_area"),
        (Plate(1.5, 1.5), False, "stiffener_rigidity"),
        (Plate(9.0, 0.25), False, "stiffener_slenderness"),
        (Plate(3.0, 0.5), True, "bearing_stiffener"),
        (Plate(12.0, 1.0), True, "bearing_stiffener"),  # wider than the flange
    ],
)
def test_given_plates_that_are_inadequate_fail(plate, bears, failing):
    given = girder()
    if bears:
        given = replace(given, bearing_stiffeners=(Stiffener(0.0, plate),))
    else:
        given = replace(given, stiffeners=tuple(replace(s, plate=plate) for s in given.stiffeners))
    assert failing in check_girder(problem(), given).failing


def test_a_nan_load_fails():
    with np.errstate(all="ignore"):
        check = check_girder(problem(loads=[Uniform(np.nan)], deflection_limit=800, fatigue=Fatigue()), girder())
    assert {"bending", "shear", "interaction", "deflection", "web_fatigue", "detail_fatigue"} <= set(check.failing)


@pytest.mark.parametrize("bad", [girder(web=(76.0, np.nan)), girder(stiffeners=[1300]), girder(stiffeners=[50, 50])])
def test_an_impossible_girder_is_refused(bad):
    with pytest.raises(InputError):
        check_girder(problem(), bad)


def test_what_is_left_out_is_named():
    check = check_girder(problem(), girder())
    assert {"deflection", "web_fatigue", "detail_fatigue", "welds"} <= set(check.not_checked)
    assert not set(check.not_checked) & set(check.checks)


def test_the_static_optimum_fails_web_fatigue_at_midspan():
    """An independent Ritz solution gives 14.1 ksi in the 48 in panel beside midspan."""
    lightest = girder((79.0, 0.25), (28.0, 1.0), stiffeners=range(24, 1200, 48))
    check = check_girder(problem(fatigue=Fatigue()), lightest)
    assert check.failing == ["web_fatigue"]
    assert check.checks["web_fatigue"].demand == pytest.approx(14.1, rel=0.03)
    assert check.checks["web_fatigue"].position == 576
    inertia = 0.25 * 79**3 / 12 + 56 * (40**2 + 1 / 12)
    assert check.checks["detail_fatigue"].demand == pytest.approx(0.125 * 1200**2 / 8 * 39.5 / inertia)


def test_fatigue_under_traffic_uses_the_reversing_shear():
    """One axle P: the section at x sees M from 0 to Px(L − x)/L, and V from −Px/L to P(L − x)/L."""
    asked = problem(240.0, [Axles((replace(VEHICLES["HS20"][0], weights=(200.0,), spacings=()),))], 60.0)
    asked = replace(asked, loading=replace(asked.loading, self_weight=False), fatigue=Fatigue(live_fraction=0.5))
    check = check_girder(asked, girder((50.0, 0.25), (14.0, 1.0), stiffeners=[20, 70, 120, 170, 220]))
    x, inertia = 95.0, 0.25 * 50**3 / 12 + 28 * (25.5**2 + 1 / 12)
    cycle = (
        PanelLoad(100 * x * (240 - x) / 240 * 25 / inertia, 100 * (240 - x) / 240 / 12.5),
        PanelLoad(0, -100 * x / 240 / 12.5),
    )
    profile = check.profiles["web_fatigue"]
    found = profile.utilization[4] * check.checks["web_fatigue"].capacity
    assert profile.x[4:6].tolist() == [70, 120]
    assert found == pytest.approx(solve_panel(Panel(50.0, 50.0, 0.25), *cycle).stress_range, rel=1e-6)
    assert found > 1.1 * solve_panel(Panel(50.0, 50.0, 0.25), cycle[0]).stress_range


def test_a_pulsating_load_is_amplified_and_warned_of_near_resonance():
    """Weissberg's Eq. 3 and 5, worked here for a girder that carries its own weight and 0.1 kip/in."""
    inertia, weight = 0.375 * 76**3 / 12 + 60 * (38.625**2 + 1.25**2 / 12), 88.5 * 0.490 / 1728 + 0.1
    natural = np.pi**2 / 1200**2 * np.sqrt(29000 * inertia * 386.0886 / weight)

    def checked(ratio, damping=0.0):
        loads = [Uniform(0.1, case="dead"), Point(40.0, 600.0, Pulsation(20.0, ratio * natural, damping))]
        return check_girder(problem(loads=loads, fatigue=Fatigue() if ratio == 1 else None), girder())

    slow, near = checked(0.3), checked(0.9, 0.05)
    factor = 1 / np.hypot(1 - 0.81, 2 * 0.05 * 0.9)
    assert near.checks["bending"].demand == pytest.approx(
        (weight * 180000 + 300 * (30 + 10 * factor)) * 39.25 / inertia
    )
    assert "near resonance" in " ".join(near.warnings)
    assert slow.passes and not slow.warnings
    assert checked(3.0).load_factors[0][1] == 1 and "higher modes" in " ".join(checked(3.0).warnings)
    assert {"bending", "web_fatigue"} <= set(checked(1.0).failing)


@pytest.mark.parametrize("rules", RULE_SETS)
def test_a_sliver_beside_the_support_anchors_no_tension_field(rules):
    asked = problem(480.0, [Uniform(0.5, case="dead")], 120.0, rules=RULE_SETS[rules])
    plain, slivered = (
        check_girder(asked, girder((70.0, 0.25), (16.0, 1.0), stiffeners=[*range(60, 480, 60), *more]))
        for more in ((), (0.1, 479.9))
    )
    assert "shear" in plain.failing
    assert slivered.checks["shear"].utilization == pytest.approx(plain.checks["shear"].utilization, rel=0.01)


def test_fatigue_is_checked_beside_a_load_that_almost_touches_the_support():
    asked = problem(360.0, [Point(10.0, 0.5), Uniform(0.05)], 90.0, fatigue=Fatigue())
    check = check_girder(asked, girder((36.0, 0.375), (12.0, 0.75), stiffeners=[90, 180, 270]))
    assert check.passes and check.profiles["web_fatigue"].utilization[0] < check.checks["web_fatigue"].utilization


@pytest.mark.parametrize("rules", RULE_SETS)
def test_a_panel_with_no_shear_at_all_passes(rules):
    """Four-point bending without self-weight, and no load at all."""
    for loads in ([Point(60.0, 120.0), Point(60.0, 360.0)], []):
        asked = problem(480.0, loads, 120.0, rules=RULE_SETS[rules], deflection_limit=360)
        asked = replace(asked, loading=replace(asked.loading, self_weight=False))
        assert check_girder(asked, girder((48.0, 0.5), (14.0, 1.0), stiffeners=[240])).failing == []


def test_a_long_panel_breathes_under_its_peak_moment():
    """Half a depth from its stiffeners, the central panel has only three quarters of the midspan moment."""
    asked = problem(900.0, [Uniform(0.11)], 0.0, fatigue=Fatigue())
    asked = replace(asked, loading=replace(asked.loading, self_weight=False))
    check = check_girder(asked, girder((60.0, 0.25), (16.0, 0.75), stiffeners=[90, 180, 720, 810]))
    sigma = 0.11 * 900**2 / 8 * 30 / (0.25 * 60**3 / 12 + 24 * (30.375**2 + 0.75**2 / 12))
    at_midspan = solve_panel(Panel(60.0, 540.0, 0.25), PanelLoad(sigma, 0.0)).stress_range
    assert check.profiles["web_fatigue"].utilization[4] * 13.006 == pytest.approx(at_midspan, rel=1e-3)


def test_upward_deflection_counts_as_downward_does():
    down, up = (
        check_girder(problem(loads=[Uniform(0.1, case="dead"), live], deflection_limit=800), girder())
        for live in (Uniform(0.2), Uniform(0.0, Pulsation(-0.2)))
    )
    assert up.checks["deflection"].demand == pytest.approx(down.checks["deflection"].demand)


def test_a_dead_table_of_shear_magnitudes_does_not_cycle():
    x = np.linspace(0, 1200, 21)
    moment, shear = tuple(0.1 * x * (1200 - x) / 2), 0.1 * (600 - x)
    signed, magnitudes = (
        check_girder(problem(loads=[table, Uniform(0.01)], fatigue=Fatigue()), girder()).checks["web_fatigue"]
        for table in (
            Envelope(tuple(x), moment, tuple(shear), case="dead"),
            Envelope(tuple(x), moment, tuple(abs(shear)), shear_min=tuple(-abs(shear)), case="dead"),
        )
    )
    assert magnitudes.demand == pytest.approx(signed.demand)


def test_hogging_compresses_the_bottom_flange():
    def checked(sign, **flanges):
        table = Envelope((0, 600, 1200), (0, sign * 20000, 0), (sign * 33, 0, -sign * 33), case="total")
        asked = problem(loads=[table])
        return check_girder(replace(asked, loading=replace(asked.loading, self_weight=False)), girder(**flanges))

    hogging, sagging = checked(-1, top=(24, 1.25), bottom=(12, 1)), checked(1, top=(12, 1), bottom=(24, 1.25))
    assert utilizations(hogging) == pytest.approx(utilizations(sagging))
    assert "reverses" in " ".join(hogging.warnings)


def test_an_envelope_table_equals_the_loads_that_it_came_from():
    x = np.linspace(0, 1200, 201)
    table = Envelope(tuple(x), tuple(0.225 * x * (1200 - x) / 2), tuple(0.225 * (600 - x)), case="total")
    settings = {"deflection_limit": 800, "fatigue": Fatigue()}
    tabled = check_girder(problem(loads=[table], **settings), girder())
    own = check_girder(problem(loads=[Uniform(0.225)], **settings), girder())
    assert utilizations(tabled) == pytest.approx(utilizations(own), rel=1e-6)
    assert {"deflection", "web_fatigue", "detail_fatigue"} <= set(tabled.checks)
    assert "concentrated_loads" in tabled.not_checked
