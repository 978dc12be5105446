"""The web's own deflection as a check, other imperfections, and what a breathing verdict rests on."""

import re
from dataclasses import replace

import numpy as np
import pytest
from examples import girder, problem, study
from references import RITZ_PANELS
from rich.console import Console

import pgstudy
from pgstudy.design.check import check_girder
from pgstudy.errors import InputError
from pgstudy.mechanics.loads import Envelope, Loading, Uniform
from pgstudy.report.calculation import calculation_report
from pgstudy.report.summary import check_summary
from pgstudy.rules import RULE_SETS
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.web_deflection import WebDeflection
from pgstudy.web import Panel, PanelLoad, solve_panel

LIMIT = WebDeflection(500, "b")


def lone_panel(alpha, beta, sigma, tau, **settings):
    """A girder of one panel, 50 in deep, with a table of forces that gives these stresses at its critical section."""
    given = girder((50.0, 50 / beta), (12.0, 1.0), stiffeners=())
    section, span = given.section, 50.0 * alpha
    moment, shear = sigma * section.inertia / 25, tau * section.web_area
    table = Envelope((0.0, span), (moment, moment), (shear, shear), (0.0, 0.0), (0.0, 0.0), case="total")
    asked = replace(problem(**settings), loading=Loading(span, (table,), 0.0, self_weight=False))
    return check_girder(asked, given)


@pytest.mark.parametrize("rules", RULE_SETS)
@pytest.mark.parametrize("row", [row for row in RITZ_PANELS if row[5] == "fixed"], ids=lambda row: str(row[:4]))
def test_the_check_gives_the_ritz_deflections(row, rules):
    result = lone_panel(*row[:4], web_deflection_limit=LIMIT, rules=RULE_SETS[rules]).checks["web_deflection"]
    assert result.demand == pytest.approx(row[7], rel=0.02)
    assert (result.capacity, result.passes) == (0.1, row[7] < 0.1)


def checked(limit, without=(), **changes):
    return pgstudy.run(study("check", without, limits={"web_deflection": limit}, **changes))


@pytest.mark.parametrize(
    ("limit", "inches"),
    [
        ("b/500", 76 / 500),
        (" b / 1000", 0.076),
        ("t/2", 0.1875),
        ("t_w/2", 0.1875),
        ("t", 0.375),
        ("1.5t", 0.5625),
        ("2*t/3", 0.25),
        ("1/8 in", 0.125),
        ('0.2"', 0.2),
        ("2.54 mm", 0.1),
    ],
)
def test_each_form_of_the_limit(limit, inches):
    result = checked(limit, ["fatigue"])
    assert result.data["checks"]["web_deflection"]["capacity"] == pytest.approx(inches)
    assert pgstudy.run(result.data["study"]).data["checks"] == result.data["checks"]
    assert "web_deflection" not in result.data["not_checked"] and not result.data["warnings"]


@pytest.mark.parametrize(
    "limit", [500, 0.2, "500", "L/500", "d/500", "b/0", "b/-5", "b/1", "t/", "", "0 in", "2 ksi", True]
)
def test_a_limit_that_is_unclear_is_refused(limit):
    with pytest.raises(InputError, match=r"limits\.web_deflection: "):
        checked(limit)


@pytest.mark.parametrize(
    ("fatigue", "key"),
    [
        ({"imperfection": "tolerant"}, "imperfection"),
        ({"imperfection": "worst"}, "imperfection"),
        ({"imperfection_shape": "worse"}, "imperfection_shape"),
    ],
)
def test_a_misspelt_imperfection_is_refused(fatigue, key):
    with pytest.raises(InputError, match=rf"fatigue\.{key}: .*(tolerance|worst)"):
        checked("b/500", fatigue=fatigue)


@pytest.mark.slow
def test_deflection_takes_the_whole_service_load_whatever_fatigue_and_the_rules_take():
    def deflection(*without, **changes):
        return checked("b/500", without, **changes).data["checks"]["web_deflection"]["demand"]

    alone = deflection("fatigue")
    assert deflection(fatigue={"live_fraction": 0.3}) == deflection("fatigue", rules="aisc360-lrfd") == alone
    assert deflection(fatigue={"imperfection": "tolerance"}) != pytest.approx(alone, rel=0.02)
    assert deflection(fatigue={"imperfection_shape": "worst"}) > alone


def test_a_girder_over_the_limit_fails_and_one_without_a_limit_says_so():
    assert checked("b/5000").details.failing == ["web_deflection"]
    assert "web_deflection" in pgstudy.run(study("check")).data["not_checked"]


@pytest.mark.parametrize("case", ["dead", "live"])
def test_beside_a_factored_table_half_the_service_load_gives_no_web_deflection(case):
    table = Envelope((0.0, 600.0, 1200.0), (0.0, 9000.0, 0.0), (30.0, 0.0, -30.0), case="factored")
    with pytest.raises(InputError, match="web_deflection cannot be worked out"):
        problem(loads=[table, Uniform(0.1, case=case)], web_deflection_limit=LIMIT)


def test_a_long_panel_is_solved_at_its_support_too():
    """By hand, b/2 from the support: V = w(L/2 − x) and M = wx(L − x)/2. A stiffener at midspan cannot hide that."""
    asked = replace(problem(600.0, [Uniform(0.3)], 0.0, fatigue=Fatigue()), web_deflection_limit=LIMIT)
    asked = replace(asked, loading=replace(asked.loading, self_weight=False))
    given = girder((60.0, 0.3125), (30.0, 2.0), stiffeners=[300])
    load = PanelLoad(0.3 * 30 * 570 / 2 * 30 / given.section.inertia, 0.3 * 270 / 18.75)
    solution, checks = solve_panel(Panel(60, 300, 0.3125), load), check_girder(asked, given).checks
    assert checks["web_fatigue"].demand == pytest.approx(solution.stress_range, rel=1e-6)
    assert checks["web_deflection"].demand == pytest.approx(solution.added_deflection, rel=1e-6)


def test_a_short_panel_is_solved_at_its_middle_where_the_shear_there_is_much_higher():
    """By hand, 60 in from the support of a 480 in span. At the critical section the shear is a sixth less."""
    asked = replace(problem(480.0, [Uniform(0.4)], 0.0), web_deflection_limit=LIMIT)
    asked = replace(asked, loading=replace(asked.loading, self_weight=False))
    given = girder((60.0, 0.375), (30.0, 2.0), stiffeners=[120, 240, 360])
    load = PanelLoad(0.4 * 60 * 420 / 2 * 30 / given.section.inertia, 0.4 * 180 / 22.5)
    expected = solve_panel(Panel(60, 120, 0.375), load).added_deflection
    assert check_girder(asked, given).checks["web_deflection"].demand == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("spacing", [48, 120, 240])
@pytest.mark.parametrize("at", [84.0, 396.0])
def test_a_tables_point_load_inside_a_panel_counts_with_the_shear_on_its_high_side(at, spacing):
    """150 kip at 7 ft from either end of a 40 ft span: by statics, 123.75 kip and 10,395 kip·in."""
    left, moments = 150 * (1 - at / 480), (0.0, 10395.0, 10395.0, 0.0)
    table = Envelope((0.0, at, at, 480.0), moments, (left, left, left - 150, left - 150), case="total")
    asked = replace(problem(), loading=Loading(480.0, (table,), 0.0, self_weight=False), web_deflection_limit=LIMIT)
    given = girder((60.0, 0.375), (16.0, 1.0), stiffeners=range(spacing, 480, spacing))
    expected = solve_panel(Panel(60, spacing, 0.375), PanelLoad(10395 * 30 / given.section.inertia, 123.75 / 22.5))
    demand = check_girder(asked, given).checks["web_deflection"].demand
    assert 0.999 < demand / expected.added_deflection < 1.01  # a long panel's far end has the same shear


def test_the_deflected_panel_is_drawn_in_the_shape_that_deflects_most():
    result = checked("b/500", fatigue={"imperfection_shape": "worst"}).details
    drawn = np.abs(result.deflected.solution.added_max).max()
    assert drawn == pytest.approx(result.checks["web_deflection"].demand, rel=0.01)


def test_rounding_does_not_make_a_panel_of_two_depths_a_long_one():
    depth = 83.9
    given = girder((depth, 0.6), (20.0, 1.25), stiffeners=(2 * depth, 600.0, 1200 - 2 * depth * (1 + 1e-13)))
    asked = problem(1200.0, [Uniform(0.2)], web_deflection_limit=LIMIT)
    first, *_, last = check_girder(asked, given).profiles["web_deflection"].utilization
    assert first == pytest.approx(last, rel=1e-6)


def test_the_lesser_of_two_opposite_moments_counts_where_it_compresses_more_of_the_web():
    given = girder((60.0, 0.25), (24.0, 1.5), (10.0, 0.75), stiffeners=())
    section, zero = given.section, (0.0, 0.0)
    table = Envelope((0.0, 60.0), (9000.0, 9000.0), zero, (-8000.0, -8000.0), zero, case="total")
    asked = replace(problem(web_deflection_limit=LIMIT), loading=Loading(60.0, (table,), 0.0, self_weight=False))
    hogging = PanelLoad(8000 * section.web_below / section.inertia, 0, -section.web_above / section.web_below)
    expected = solve_panel(Panel(60, 60, 0.25), hogging).added_deflection
    assert check_girder(asked, given).checks["web_deflection"].demand == pytest.approx(expected, rel=0.002)


@pytest.fixture(scope="module")
def both():
    return checked("b/500")


@pytest.mark.parametrize(
    ("way", "setting"), [("tolerance", {"imperfection": "tolerance"}), ("worst_shape", {"imperfection_shape": "worst"})]
)
def test_the_sensitivity_is_the_governing_panel_solved_another_way(both, way, setting):
    for key, name, figure in (
        ("breathing", "web_fatigue", "stress_range"),
        ("deflected_panel", "web_deflection", "added_deflection"),
    ):
        data, limit = both.data[key], both.data["checks"][name]
        panel = Panel(76, data["to"] - data["from"], 0.375)
        demand = getattr(solve_panel(panel, PanelLoad(**data["max"]), PanelLoad(**data["min"]), **setting), figure)
        assert data["sensitivity"][way] == pytest.approx(demand / limit["capacity"], rel=1e-6)
        assert data["utilization"] == limit["utilization"] != data["sensitivity"][way]
    changed = checked("b/500", fatigue=setting).data["breathing"]
    assert changed["sensitivity"][way] == changed["utilization"] >= both.data["breathing"]["sensitivity"][way] - 1e-9


def test_in_a_long_panel_the_worst_shape_is_estimated_and_marked_unless_it_is_asked_for(both):
    long = study("check") | {"rules": "aisc360-lrfd"}
    long["girder"] = long["girder"] | {"web": {"depth": "76 in", "thickness": "1/2 in"}, "stiffeners": ["50 ft"]}
    result, asked = pgstudy.run(long), pgstudy.run(long | {"fatigue": {"imperfection_shape": "worst"}})
    estimated, solved = result.data["breathing"], asked.data["breathing"]
    assert [one["worst_shape_estimated"] for one in (estimated, solved, both.data["breathing"])] == [True, False, False]
    assert estimated["sensitivity"]["worst_shape"] == pytest.approx(solved["utilization"], rel=0.03)
    assert solved["utilization"] > 1.05 * estimated["utilization"]
    assert "scaled from a shorter panel" in calculation_report(result.study, result.details, {})


def test_the_sensitivity_is_shown_everywhere_and_leaves_the_verdict_alone(both):
    at_limit = both.data["checks"]["web_fatigue"]["demand"] * 1.001
    result = pgstudy.run(study("check", fatigue={"web_stress_range": f"{at_limit} ksi"}))
    ways = result.data["breathing"]["sensitivity"]
    assert list(ways) == ["tolerance", "worst_shape", "with_membrane"]
    assert result.passes and max(ways.values()) > 1 and not result.data["warnings"]
    console = Console(width=80)
    with console.capture() as terminal:
        console.print(check_summary(result.study, result.details))
    for text in (terminal.get(), calculation_report(result.study, result.details, {})):
        shown = [float(number) for number in re.findall(r"\d\.\d{3}", text.partition("rests on")[2])[:4]]
        np.testing.assert_allclose(shown, [0.999, *ways.values()], atol=0.001)
        assert "over the limit" in text


def test_a_panel_study_takes_both_settings():
    square = {"depth": "66 in", "length": "66 in", "thickness": "0.3 in", "imperfection_shape": "worst"}
    square |= {"max": {"sigma": "4 ksi", "tau": "9 ksi"}, "min": {"sigma": "2 ksi", "tau": "4.5 ksi"}}
    data = pgstudy.run({"kind": "panel", "panel": square}).data
    assert max(data["stress_range"].values()) >= 23.4 and data["initial_shape"] == "3 × 1 half-waves"
    data = pgstudy.run({"kind": "panel", "panel": square | {"imperfection": "tolerance"}}).data
    assert data["initial_deflection"] == pytest.approx(66 / 92, rel=0.01)
