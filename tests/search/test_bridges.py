"""The search for bridge girders against plain brute force."""

from dataclasses import replace
from functools import cache

import pytest
from examples import study
from search.enumerated import brute_force, objective, with_loading

import pgstudy
from pgstudy.design.check import check_girder
from pgstudy.design.problem import Grade, Problem, Search
from pgstudy.design.stock import US_STOCK, stock_for
from pgstudy.mechanics.bridge import Brackets, Bridge, Deck, Studs
from pgstudy.mechanics.loads import Lane, Loading, Point, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.rules import RULE_SETS
from pgstudy.rules.fatigue import Fatigue
from pgstudy.search.optimize import optimize
from pgstudy.search.steps import exhaustive

RULES = RULE_SETS["aashto-lrfd"]
STOCK = replace(
    stock_for(US_STOCK, RULES),
    web_depth=(34.0, 42.0),
    web_thickness=(0.375, 0.5),
    flange_width=(12.0, 15.0),
    flange_thickness=(0.75, 1.125, 1.5),
    stiffener_grid=60.0,
    step_grid=180.0,
)
LOADS = (Uniform(0.01, case="dead"), Uniform(0.02, case="dead", stage="composite"), Uniform(0.015, case="surfacing"))
BRIDGE, DECK = Bridge(5, 96.0, 30.0, 408.0, 20.0, adtt=1000, live_factor=1.6), Deck(8.0, 4.0, 3.0)
ONE = Problem(Material(50.0), Loading(720.0, LOADS, 180.0), RULES, 800, stock=STOCK, deck=DECK, bridge=BRIDGE)
FEW = replace(STOCK, stiffener_grid=130.0)
TWO = replace(ONE, loading=Loading(1440.0, LOADS, 240.0, piers=(720.0,)), stock=replace(FEW, stiffener_grid=310.0))
TWO = replace(TWO, bridge=replace(BRIDGE, live_factor=1.0))
PLAIN = Search(trials=4, unequal_flanges=True, splice_weight=0.0)
STEPS = replace(PLAIN, flange_steps=2)
ONE_FRAME = {"web_depth": (34.0,), "web_thickness": (0.5,), "flange_width": (12.0,), "step_grid": 240.0}

FINER = {"flange_width": (12.0, 15.0), "flange_thickness": (0.75, 0.875, 1.0)}
TALL = {"web_depth": (42.0,), "stiffener_grid": 720.0}

pytestmark = pytest.mark.usefixtures("verdicts_only")

PRISMATIC = {
    "composite": ONE,
    "two spans": TWO,
    "brackets and pours": replace(
        with_loading(ONE, pours=(((180.0, 540.0),),), unbraced_length=240.0),
        bridge=replace(BRIDGE, brackets=Brackets(0.02, 0.02, 3.0)),
        stock=FEW,
    ),
    "not composite": replace(ONE, deck=replace(DECK, composite=False), stock=FEW),
    "its own traffic": replace(
        with_loading(ONE, loads=(*LOADS, Lane(0.15), Point(30.0, 240.0))),
        bridge=None,
        deck=replace(DECK, width=96.0),
        stock=replace(STOCK, stiffener_grid=320.0),
    ),
    "cross-frames that are not placed": replace(with_loading(ONE, unbraced_length=200.0), stock=FEW),
    "given studs": replace(ONE, deck=replace(DECK, studs=Studs(pitch=9.0, per_row=3)), stock=FEW),
    "the plate solver": replace(ONE, fatigue=Fatigue(web_stress_range=7.0), stock=replace(FEW, **ONE_FRAME | TALL)),
}
STEPPED = {
    "steps": (replace(ONE, stock=replace(FEW, **ONE_FRAME)), STEPS),
    "two spans and field splices": (
        replace(TWO, stock=replace(TWO.stock, **ONE_FRAME | FINER)),
        replace(PLAIN, unequal_flanges=False, field_splices=(480.0, 960.0)),
    ),
}
CASES = {name: (asked, PLAIN) for name, asked in PRISMATIC.items()} | STEPPED


@cache
def least(name):
    return brute_force(*CASES[name])


@pytest.mark.parametrize("name", CASES)
@pytest.mark.slow
def test_a_small_catalogue_gives_the_girder_of_brute_force(name):
    asked, search = CASES[name]
    optimum = optimize(asked, search)
    assert objective(optimum, search) == pytest.approx(least(name), rel=1e-10) and optimum.proven_optimal
    assert bool(optimum.design.check.girder.steps) == (name in STEPPED)


@pytest.mark.parametrize("name", STEPPED)
def test_the_descent_alone_comes_within_three_per_cent(name, monkeypatch):
    monkeypatch.setattr(exhaustive, "_MOST_FRAMES", 0)
    asked, search = CASES[name]
    assert least(name) * (1 - 1e-10) <= objective(optimize(asked, search), search) <= 1.03 * least(name)


def test_weight_against_depth_and_the_price_of_a_limit():
    asked = replace(ONE, stock=replace(FEW, web_depth=(38.0, 42.0), web_thickness=(0.5,)), deflection_limit=1650)
    optimum = optimize(asked, replace(PLAIN, fronts=("depth",), front_points=2, sensitivity=True))
    assert len(optimum.fronts["depth"]) == 2
    for check in (design.check for design in optimum.fronts["depth"]):
        assert check.weight.total == pytest.approx(
            brute_force(asked, replace(PLAIN, max_depth=check.girder.overall_depth))
        )
    saving = optimum.design.check.weight.total - brute_force(replace(asked, deflection_limit=1500), PLAIN)
    assert optimum.limit_prices["deflection"].weight_saving == pytest.approx(saving) and saving > 0


def test_dear_stiffeners_give_way_to_a_thicker_web():
    by_cost = replace(PLAIN, objective="cost", grades=(Grade(50.0, 1000.0),), stiffener_price=1000.0)
    design = optimize(TWO, by_cost).design
    assert design.check.weight.total == pytest.approx(brute_force(TWO, replace(PLAIN, max_stiffeners=0)))
    assert design.check.weight.total > least("two spans")
    assert design.cost == pytest.approx(1000 * design.check.weight.total + 1000 * 7)  # 3 bearings and 4 cross-frames


@pytest.mark.parametrize("search", [PLAIN, STEPS])
@pytest.mark.slow
def test_where_nothing_passes_the_nearest_girder_fails(search):
    asked = replace(ONE, deflection_limit=50_000, stock=replace(FEW, **ONE_FRAME))
    check = optimize(asked, search).design.check
    assert check.failing[0] == "deflection" and not check_girder(asked, check.girder).passes


@pytest.mark.slow
def test_a_search_beats_a_published_girder_within_its_limits(tmp_path):
    """NSBA's standard girder for 80 ft has a web of 32 × ½ and flanges of 14 × 1¼: 13,883 lb."""
    limits = {
        "web_depth": ["30 in", "32 in"],
        "flange_width": {"from": "14 in", "to": "18 in", "step": "1 in"},
        "flange_thickness": {"from": "1 in", "to": "2 in", "step": "0.125 in"},
        "max_depth": "34.5 in",
        "flange_steps": 2,
        "trials": 10,
    }
    data = pgstudy.run(study("nsba/80", without=["girder"], kind="optimize", search=limits), tmp_path).data
    assert data["passes"] and data["weight"]["web"] + data["weight"]["flanges"] < 0.95 * 13_883
    again = pgstudy.run(tmp_path / "girder.toml").data
    assert again["passes"] and (again["girder"], again["weight"]) == (data["girder"], data["weight"])
