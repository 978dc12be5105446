"""Bracing and the rules that once passed a failing girder, each worked by hand from AISC 360-22."""

from dataclasses import replace
from math import pi, sqrt

import pytest
from examples import girder, problem
from pytest import approx

import pgstudy
from pgstudy.design.check import check_girder
from pgstudy.mechanics.loads import Envelope, Loading
from pgstudy.report.summary import check_summary
from pgstudy.report.terminal import console
from pgstudy.rules import RULE_SETS
from pgstudy.rules.en1993 import Eurocode, Settings

E, STEEL_WEIGHT = 29_000, 0.490 / 144  # ksi, and kip/ft for each in²


def uniform(dead, live):
    return [{"case": case, "type": "uniform", "value": f"{w} kip/ft"} for case, w in (("dead", dead), ("live", live))]


def run(rules, steel, span, loads, web, flange, girder=None, **more):
    plates = {
        "web": {"depth": f"{web[0]} in", "thickness": f"{web[1]} in"},
        "flange": {"width": f"{flange[0]} in", "thickness": f"{flange[1]} in"},
    }
    data = {"kind": "check", "rules": rules, "material": {"yield_stress": f"{steel} ksi"}, "span": span, "loads": loads}
    return pgstudy.run(data | {"girder": plates | (girder or {})} | more)


def inertia(web, flange):
    return web[1] * web[0] ** 3 / 12 + flange[0] * flange[1] * (flange[1] ** 2 / 6 + (web[0] + flange[1]) ** 2 / 2)


def braced(rules="aisc360-lrfd", **span):
    return run(rules, 50, {"length": "60 ft", **span}, uniform(2, 3), (54, 0.375), (16, 1))


def elastic_buckling(length, gradient=1.0):
    """φM_n of that girder by Eq. F5-4, F5-6 and F4-11."""
    area_ratio = 54 * 0.375 / 16
    shedding = 1 - area_ratio / (1200 + 300 * area_ratio) * (144 - 5.7 * sqrt(E / 50))
    stress = gradient * pi**2 * E / (length / (16 / sqrt(12 + 2 * area_ratio))) ** 2
    return 0.9 * shedding * stress * inertia((54, 0.375), (16, 1)) / 28


def shown(result):
    with (terminal := console()).capture() as capture:
        terminal.print(check_summary(result.study, result.details))
    return " ".join(capture.get().split())


def test_an_unbraced_length_that_leaves_a_remainder_is_used_as_stated():
    result = braced(unbraced_length="50 ft")
    bending = result.data["checks"]["bending"]
    assert bending["capacity"] == approx(elastic_buckling(600)) and bending["utilization"] > 2.75
    assert "braces" in result.data["warnings"][0] and "Lateral bracing at most 50 ft apart" in shown(result)


def test_braces_make_unequal_segments():
    """Eq. F1-1 from 10 to 60 ft, where M is proportional to x(60 − x)."""
    quarters = [x * (60 - x) for x in (22.5, 35, 47.5)]
    gradient = 12.5 * 900 / (2.5 * 900 + 3 * quarters[0] + 4 * quarters[1] + 3 * quarters[2])
    result = braced(braces=["10 ft"])
    assert result.data["checks"]["bending"]["capacity"] == approx(elastic_buckling(600, gradient))
    assert not result.data["warnings"] and "Lateral bracing at the supports and at 10 ft" in shown(result)


@pytest.mark.parametrize("rules", RULE_SETS)
def test_a_length_within_one_per_cent_gives_equal_segments(rules):
    def bending(**span):
        result = braced(rules, **span)
        return result.data["checks"]["bending"]["utilization"], bool(result.data["warnings"])

    halves = bending(braces=["60 ft", "30 ft", "0 ft"])
    assert halves == bending(unbraced_length="30 ft") == bending(unbraced_length="29.75 ft")
    assert halves == bending(unbraced_length="30.25 ft") and not halves[1]
    for length in ("29.5 ft", "30.5 ft"):
        assert bending(unbraced_length=length) > (1.05 * halves[0], False) and bending(unbraced_length=length)[1]


@pytest.mark.parametrize(
    ("span", "cause"),
    [
        ({"braces": ["70 ft"]}, r"span.braces\[1\]: 70 ft is beyond the span"),
        ({"braces": ["20 ft"], "unbraced_length": "20 ft"}, "span.braces: it takes the place of unbraced_length"),
        ({"flange_rotation": "fixed"}, "span.flange_rotation"),
    ],
)
def test_bad_bracing_is_refused(span, cause):
    with pytest.raises(pgstudy.InputError, match=cause):
        braced(**span)


@pytest.mark.parametrize("rules", RULE_SETS)
def test_a_deck_does_not_hold_the_bottom_flange(rules):
    """A girder upside down is its own mirror image only if the loads act at the shear centre."""
    rules = Eurocode(Settings(load_height="shear centre")) if rules == "en1993" else RULE_SETS[rules]

    def bending(sign, unbraced_length, braces=()):
        table = Envelope(
            (0, 400, 800, 1200), (0, *[sign * 8000] * 2, 0), (sign * 30, sign * 10, -sign * 10, -sign * 30)
        )
        loading = Loading(1200.0, (table,), unbraced_length, False, braces)
        return check_girder(replace(problem(rules=rules), loading=loading), girder()).checks["bending"]

    assert bending(-1, 0).utilization == approx(bending(1, None).utilization)
    assert bending(-1, 0, (500.0,)).utilization == approx(bending(1, None, (500.0,)).utilization)
    assert bending(1, 0, (500.0,)).utilization == approx(bending(1, 0).utilization)
    assert bending(-1, 0).utilization > 2 * bending(1, 0).utilization


def swayed(rules="aisc360-lrfd", load=70, web=(36, 0.5), **span):
    point = {"case": "live", "type": "point", "value": f"{load} kip", "position": "30 ft"}
    return run(rules, 50, {"length": "60 ft", **span}, [point], web, (10, 1)).data["checks"].get("web_sidesway")


def test_web_sidesway():
    """Eq. J10-7, with (h/t_w)/(L_b/b_f) = 1. Under ASD, 1.5·M reaches M_y = 23,100 kip·in at a load of 81 kips."""
    nominal, free = 960_000 * 0.5**3 / 36**2 * 0.4, {"unbraced_length": "continuous", "flange_rotation": "free"}
    check = swayed(**free)
    assert (check["demand"], check["capacity"], check["position"]) == approx((112, 0.85 * nominal, 360))
    assert check["utilization"] == approx(3.56, abs=0.005) and swayed() == check
    assert swayed(load=80, **free)["capacity"] == approx(0.85 * nominal / 2)
    for rules in ("aisc360-asd", "basler"):
        assert swayed(rules, 80, **free)["capacity"] == approx(nominal / 1.76)
        assert swayed(rules, 82, **free)["capacity"] == approx(nominal / 2 / 1.76)
    assert swayed(braces=["10 ft"])["capacity"] == approx(0.85 * nominal * 1.2**3)
    assert swayed(unbraced_length="45 ft")["capacity"] == approx(0.85 * nominal / 0.75**3)


def test_where_web_sidesway_does_not_apply():
    assert swayed(braces=["24 ft"])["utilization"] > 0 == swayed(braces=["25 ft"])["utilization"]  # 1.67 and 1.71
    for span in ({"unbraced_length": "continuous"}, {"flange_rotation": "restrained"}, {"braces": ["30 ft"]}):
        assert swayed(**span) is None


DECK = {"unbraced_length": "continuous"}


def test_the_peak_cyclic_stress():
    web, flange = (36, 0.5), (10, 0.75)
    data = run(
        "aisc360-asd", 36, {"length": "40 ft", **DECK}, uniform(0.05, 3.75), web, flange, fatigue={"cycles": 1e5}
    ).data
    stress = (3.8 + 33 * STEEL_WEIGHT) * 40**2 / 8 * 12 * 18.75 / inertia(web, flange)
    assert (data["checks"]["peak_stress"]["demand"], data["checks"]["peak_stress"]["capacity"]) == approx(
        (stress, 23.76)
    )
    assert stress == approx(25.1, abs=0.05)
    assert [name for name, check in data["checks"].items() if not check["passes"]] == ["peak_stress"]


def test_a_stiffener_is_category_c():
    web, flange, stiffeners = (48, 0.5), (14, 1), {"stiffener_spacing": "10 ft"}
    span, fatigue = {"length": "60 ft", **DECK}, {"cycles": 2e7}
    checks = run("aisc360-lrfd", 50, span, uniform(0.5, 1.9), web, flange, stiffeners, fatigue=fatigue).data["checks"]
    detail = checks["detail_fatigue"]
    assert (detail["demand"], detail["capacity"]) == approx((1.9 * 450 * 12 * 24 / inertia(web, flange), 10))
    assert detail["utilization"] == approx(1.15, abs=0.005)
    assert all("Appendix 3" in checks[name]["source"] for name in ("detail_fatigue", "web_fatigue", "peak_stress"))
    assert not any("AASHTO" in check["source"] for check in checks.values())


def rigidity(result, position):
    """The need of the pair at a position, and what it has."""
    pairs = result.details.girder.stiffeners + result.details.girder.bearing_stiffeners
    plate, profile = (
        next(s.plate for s in pairs if s.position == position),
        result.details.profiles["stiffener_rigidity"],
    )
    web = result.details.girder.section.thickness
    has = plate.thickness * ((2 * plate.width + web) ** 3 - web**3) / 12
    return profile.utilization[profile.x == position].item() * has, has


def test_a_stiffener_between_unlike_panels_takes_the_worse_of_each():
    """I_st2 is that of the 39 in panel, and ρ_w that of the 144 in one."""
    places = {"stiffeners": ["3.25 ft", "15.25 ft", "44.75 ft", "56.75 ft"]}
    result = run("aisc360-lrfd", 50, {"length": "60 ft", **DECK}, uniform(3, 7), (72, 0.5), (20, 1.25), places)
    shear = (1.2 * (3 + 86 * STEEL_WEIGHT) + 1.6 * 7) * 26.75
    plastic, buckling = 0.9 * 30 * 74.5 * 0.5, 1.51 * 6.25 * E / 144**2 / 50
    share = (shear / plastic - buckling) / ((1 - buckling) / (1.15 * sqrt(5)))
    most, least = 72**4 / 40 * (50 / E) ** 1.5, (2.5 / (39 / 72) ** 2 - 2) * 39 * 0.5**3
    need, has = rigidity(result, 39)
    assert need == approx(least + (most - least) * share) == approx(39.7, abs=0.05) and has >= need and result.passes


def test_a_support_stiffener_serves_its_end_panel():
    def checked(**more):
        places = {"stiffeners": ["20 ft", "100 ft"], **more}
        return run("aisc360-lrfd", 50, {"length": "120 ft", **DECK}, uniform(1, 1.6), (90, 0.4375), (18, 1), places)

    need, has = rigidity(checked(), 0)
    assert need == approx(67.7, abs=0.05) and has >= need and checked().passes
    assert checked(bearing_stiffener={"width": "5.5 in", "thickness": "7/16 in"}).details.failing == [
        "stiffener_rigidity"
    ]


def test_baslers_bearing_stiffener_loses_its_corner_clip():
    def checked(**plate):
        return run("basler", 36, {"length": "30 ft", **DECK}, uniform(2, 3), (40, 0.5), (16, 0.75), plate)

    check = checked(bearing_stiffener={"width": "4 in", "thickness": "5/16 in"}).data["checks"]["bearing_stiffener"]
    assert check["demand"] == approx((5 + 44 * STEEL_WEIGHT) * 15 / (2 * 3 * 5 / 16))
    assert check["utilization"] == approx(1.27, abs=0.005) and checked().passes


@pytest.mark.parametrize("vehicle", ["HS20", "HL-93 tandem"])
def test_a_highway_vehicle_is_not_an_aashto_check(vehicle):
    result = run("basler", 36, {"length": "30 ft"}, [{"type": "axles", "vehicle": vehicle}], (40, 0.5), (16, 0.75))
    assert "not an AASHTO check" in result.data["warnings"][0] and "web_sidesway" in result.data["not_checked"]
