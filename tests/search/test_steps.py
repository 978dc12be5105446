"""The search for flange steps against plain brute force, and the rules that every answer keeps."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from examples import problem, study
from search.enumerated import brute_force, objective, profiles, with_loading

import pgstudy
from pgstudy.design.check import check_girder
from pgstudy.design.problem import Grade, Search
from pgstudy.design.stock import US_STOCK
from pgstudy.errors import InputError
from pgstudy.mechanics.loads import Loading, Point, Uniform
from pgstudy.rules import RULE_SETS
from pgstudy.rules.fatigue import Fatigue
from pgstudy.search.optimize import optimize
from pgstudy.search.steps import exhaustive
from pgstudy.search.steps.descent import StepPass
from pgstudy.search.steps.frames import may_join
from pgstudy.search.steps.grid import StepGrid
from pgstudy.search.steps.path import cheapest_plates, every_path

STOCK = replace(
    US_STOCK,
    web_depth=(40.0, 46.0),
    web_thickness=(0.5,),
    flange_width=(12.0, 14.0),
    flange_thickness=(0.625, 1.0, 1.5),
    stiffener_grid=140.0,
    step_grid=60.0,
)
LOADS = (Uniform(0.13, case="dead"), Uniform(0.15))
ONE = problem(600.0, LOADS, 120.0, deflection_limit=650, stock=STOCK)
TWO = replace(
    ONE,
    loading=Loading(1200.0, LOADS, 120.0, piers=(600.0,)),
    stock=replace(STOCK, web_depth=(46.0,), web_thickness=(0.5625,), stiffener_grid=280.0, step_grid=120.0),
)
STEPS = Search(trials=6, flange_steps=2, splice_weight=0.0)

pytestmark = pytest.mark.usefixtures("verdicts_only")

COARSE = replace(STOCK, web_depth=(46.0,), step_grid=120.0, stiffener_grid=210.0)
CASES = {
    "one span": (ONE, STEPS),
    "deflection governs": (replace(ONE, deflection_limit=1200), STEPS),
    "AISC": (replace(with_loading(ONE, unbraced_length=200.0), rules=RULE_SETS["aisc360-lrfd"]), STEPS),
    "four steps, at a price": (
        replace(ONE, stock=replace(STOCK, min_piece=60.0)),
        Search(flange_steps=4, trials=6, splice_weight=0.03),
    ),
    "unequal flanges": (replace(ONE, stock=COARSE), replace(STEPS, unequal_flanges=True)),
    "field splices": (ONE, replace(STEPS, flange_steps=0, field_splices=(130.0, 470.0))),
    "a load off the middle": (replace(with_loading(ONE, loads=(LOADS[0], Point(55.0, 180.0))), stock=COARSE), STEPS),
    "two spans": (TWO, STEPS),
    "two spans by AISC": (replace(TWO, rules=RULE_SETS["aisc360-asd"], deflection_limit=1700), STEPS),
    "two unequal spans": (
        replace(
            TWO, loading=Loading(1080.0, LOADS, 120.0, piers=(600.0,)), stock=replace(TWO.stock, stiffener_grid=400.0)
        ),
        replace(STEPS, flange_steps=1),
    ),
}


@cache
def least(name):
    return brute_force(*CASES[name])


@pytest.mark.parametrize("name", CASES)
@pytest.mark.slow
def test_a_small_catalogue_gives_the_girder_of_brute_force(name):
    asked, search = CASES[name]
    optimum = optimize(asked, search)
    assert objective(optimum, search) == pytest.approx(least(name), rel=1e-10)
    assert optimum.design.check.girder.steps and optimum.proven_optimal
    assert optimum.lower_bound == (None if search.splice_weight else pytest.approx(least(name), rel=1e-10))


@pytest.mark.parametrize("name", CASES)
def test_the_descent_alone_comes_within_three_per_cent_and_claims_no_proof(name, monkeypatch):
    monkeypatch.setattr(exhaustive, "_MOST_FRAMES", 0)
    asked, search = CASES[name]
    optimum = optimize(asked, search)
    best = brute_force(asked, search, symmetric=True) if asked.loading.symmetric else least(name)
    assert best * (1 - 1e-10) <= objective(optimum, search) <= 1.03 * best
    assert not optimum.proven_optimal and optimum.lower_bound is None and "not ruled out" in optimum.proof


def test_a_girder_that_only_the_last_stage_finds_is_the_answer(monkeypatch):
    monkeypatch.setattr(StepPass, "_settle", lambda *_: None)
    optimum = optimize(ONE, STEPS)
    assert objective(optimum, STEPS) == pytest.approx(least("one span"), rel=1e-10) and optimum.proven_optimal


LONG = problem(
    1020.0,
    (Uniform(0.108, case="dead"), Uniform(0.135)),
    120.0,
    stock=replace(
        STOCK,
        web_depth=(60.0,),
        web_thickness=(0.625,),
        flange_width=(22.0,),
        flange_thickness=(1.0, 1.25, 2.0),
        stiffener_grid=340.0,
        min_piece=360.0,
    ),
)


@pytest.mark.parametrize("most_frames", [0, 500])
def test_a_span_with_room_for_one_step_gets_it(most_frames, monkeypatch):
    monkeypatch.setattr(exhaustive, "_MOST_FRAMES", most_frames)
    optimum = optimize(LONG, STEPS)
    assert len(optimum.design.check.girder.steps) == 1
    assert objective(optimum, STEPS) == pytest.approx(brute_force(LONG, STEPS), rel=1e-10)


def test_a_proof_covers_unsymmetric_girders():
    asked = replace(ONE, deflection_limit=1100)
    optimum, best = optimize(asked, STEPS), brute_force(asked, STEPS)
    assert best < 0.97 * brute_force(asked, STEPS, symmetric=True)
    assert (objective(optimum, STEPS), optimum.lower_bound) == pytest.approx((best, best), rel=1e-10)


def test_a_girder_kept_plain_by_the_splice_weight_is_not_called_the_lightest():
    optimum = optimize(ONE, replace(STEPS, splice_weight=5.0))
    assert not optimum.design.check.girder.steps and optimum.design.check.weight.total > least("one span")
    assert optimum.proven_optimal and optimum.lower_bound is None and "splice_weight" in optimum.proof


@pytest.mark.parametrize("seed", range(30))
def test_the_shortest_path_is_the_cheapest_of_all_flanges(seed):
    rng = np.random.default_rng(seed)
    piers = ((), (360.0,), (240.0, 480.0), (300.0,))[seed % 4]
    splices = ((), (), (240.0, 480.0), (360.0,), (170.0,))[seed % 5]
    stock = replace(STOCK, step_grid=120.0 if piers else 60.0, min_piece=float(rng.choice([100, 170])))
    asked = replace(ONE, loading=Loading(720.0, LOADS, piers=piers), stock=stock)
    search = replace(STEPS, flange_steps=int(rng.integers(1, 4)), field_splices=splices)
    grid, sizes = StepGrid.of(asked, search), np.array(stock.flange_thickness)
    expected = {
        tuple(np.searchsorted(sizes, np.array(plates)[np.searchsorted(places, grid.middles)]))
        for places, plates in profiles(asked, search, grid.mirrored)
    }
    assert {tuple(path) for path in every_path(grid, may_join(sizes))} == expected
    costs, cells = rng.uniform(size=(len(grid), 3)), np.arange(len(grid))
    changes = np.where(grid.is_splice[:-1, None, None], 0.0, np.where(may_join(sizes), 0.05, np.inf))

    def cost(path):
        return costs[cells, path].sum() + 0.05 * np.count_nonzero(np.diff(path)[~grid.is_splice[1:-1]])

    found = cheapest_plates(grid, costs, changes)
    assert tuple(found) in expected and cost(found) == pytest.approx(min(cost(np.array(path)) for path in expected))


@pytest.mark.slow
def test_the_100_ft_girder_is_no_heavier_than_the_one_enumerated_apart(tmp_path):
    """A web of 80 × ¼ with flanges 23 × 1¼, and 23 × ¾ for 20 ft at each end, weighs 24,517 lb with its stiffeners."""
    asked = study("optimize", without=["fatigue"], search={"flange_steps": 2, "splice_weight": "0 lb"})
    data = pgstudy.run(asked, tmp_path).data
    assert data["passes"] and data["weight"]["total"] - data["weight"]["bearing_stiffeners"] <= 24_517
    again = pgstudy.run(tmp_path / "girder.toml").data
    assert again["passes"] and (again["girder"], again["weight"]) == (data["girder"], data["weight"])
    resumed = pgstudy.run(asked, tmp_path).data
    assert resumed["search"]["resumed_trials"] == 120 and resumed["girder"] == data["girder"]


WIDE = replace(
    US_STOCK,
    web_depth=tuple(np.arange(36.0, 61, 4).tolist()),
    web_thickness=(0.3125, 0.375, 0.5),
    flange_width=(10.0, 12.0, 14.0, 16.0),
    flange_thickness=tuple(np.arange(0.5, 1.8, 0.125).tolist()),
    stiffener_grid=24.0,
    step_grid=24.0,
)


@pytest.mark.slow
def test_an_answer_keeps_every_rule_of_the_search():
    loading = Loading(1440.0, (*LOADS, Point(15.0, 400.0)), 120.0, piers=(600.0,))
    asked = replace(ONE, loading=loading, stock=WIDE, fatigue=Fatigue(cycles=5e5))
    search = replace(STEPS, unequal_flanges=True, field_splices=(780.0,), max_depth=54.0, max_stiffeners=14)
    optimum = optimize(asked, search)
    girder = optimum.design.check.girder
    assert check_girder(asked, girder).passes and girder.overall_depth <= 54 and len(girder.stiffeners) <= 14
    joints = list(zip(girder.steps, girder.sections, strict=False))
    for flange in ("top", "bottom"):
        plates = [(s.position, getattr(before, flange), getattr(s.section, flange)) for s, before in joints]
        steps = [(x, one, other) for x, one, other in plates if one != other and x not in search.field_splices]
        places = np.array([x for x, _, _ in steps])
        assert len(steps) and not (places % 24).any()
        assert all(one.width == other.width and 0.5 <= one.thickness / other.thickness <= 2 for _, one, other in steps)
        assert np.diff(np.sort([0, *places, *search.field_splices, 1440])).min() >= 120
        assert all(((start <= places) & (places <= end)).sum() <= 2 for start, end in pairwise(loading.supports))
    assert all(s.section.thickness == before.thickness or s.position in search.field_splices for s, before in joints)
    prismatic = optimize(asked, replace(search, flange_steps=0, field_splices=(), max_solutions=0))
    assert optimum.design.check.weight.total < 0.97 * prismatic.design.check.weight.total


@pytest.mark.slow
def test_a_step_must_save_what_its_splices_cost():
    asked = replace(ONE, stock=WIDE)
    plain, free = (optimize(asked, search).design.check for search in (Search(trials=6), STEPS))
    per_weld = (plain.weight.total - free.weight.total) / STEPS.butt_welds(free.girder)
    dear, cheap = (optimize(asked, replace(STEPS, splice_weight=per_weld * k)).design.check for k in (2.1, 0.9))
    assert not dear.girder.steps and dear.weight == plain.weight and cheap.girder.steps
    by_cost = replace(STEPS, objective="cost", grades=(Grade(36.0, 1000.0),), stiffener_price=20.0, splice_price=15.0)
    design = optimize(asked, by_cost).design
    pairs = len(design.check.girder.stiffeners) + 2
    assert design.cost == pytest.approx(1000 * design.check.weight.total + 20 * pairs + 15 * 4)


@pytest.mark.slow
def test_fronts_hold_the_girders_of_brute_force():
    search = replace(STEPS, fronts=("depth", "stiffeners"), front_points=3)
    fronts = optimize(ONE, search).fronts
    assert len(fronts["depth"]) > 1
    for name, front in fronts.items():
        for check in (design.check for design in front):
            limit = {"max_depth": check.girder.overall_depth, "max_stiffeners": len(check.girder.stiffeners)}
            key = "max_depth" if name == "depth" else "max_stiffeners"
            assert check.weight.total == pytest.approx(brute_force(ONE, replace(STEPS, **{key: limit[key]})))


@pytest.mark.slow
def test_a_limit_is_priced_by_the_girder_that_easing_it_allows():
    asked = replace(ONE, deflection_limit=1200)
    prices = optimize(asked, replace(STEPS, sensitivity=True)).limit_prices
    saving = least("deflection governs") - brute_force(replace(asked, deflection_limit=1200 / 1.1), STEPS)
    assert prices["deflection"].weight_saving == pytest.approx(saving) and saving > 0


def test_where_nothing_passes_the_nearest_girder_fails():
    optimum = optimize(replace(TWO, deflection_limit=50_000), STEPS)
    assert optimum.design.check.failing[0] == "deflection" and not optimum.proven_optimal


@pytest.mark.parametrize("steps", [0, 2])
def test_the_nearest_girder_is_found_with_a_bare_load_in_its_end_panel(steps):
    bare = Point(40.0, 100.0, bearing_length=8.0)
    asked = with_loading(TWO, loads=(Uniform(1.0, case="dead"), bare))
    assert not optimize(asked, replace(STEPS, flange_steps=steps, max_stiffeners=3)).design.check.passes


@pytest.mark.slow
def test_progress_is_shown():
    stages = set()
    optimize(TWO, STEPS, lambda stage, done, total: stages.add(stage))
    assert {"Optuna trials", "Choosing flange steps"} <= stages


@pytest.mark.parametrize("splices", [(700.0,), (200.0, 200.0), (0.0,)])
def test_field_splices_off_the_girder_are_refused(splices):
    with pytest.raises(InputError, match="field_splices"):
        optimize(ONE, replace(STEPS, field_splices=splices))
