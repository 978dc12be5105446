"""The optimiser against plain brute force: every section with every set of stiffeners that might be lighter."""

from dataclasses import replace
from functools import cache, partial
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from examples import girder, problem, study
from search.enumerated import fails_with_any_stiffeners, is_lighter

import pgstudy
from pgstudy.design.breathing import Solutions
from pgstudy.design.check import check_girder
from pgstudy.design.member import Member
from pgstudy.design.problem import Grade, Search
from pgstudy.design.stock import METRIC_STOCK, US_STOCK
from pgstudy.errors import InputError
from pgstudy.mechanics.loads import VEHICLES, Axles, Envelope, Lane, Loading, Point, Pulsation, Uniform
from pgstudy.rules import RULE_SETS
from pgstudy.rules.deflection import Sag
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.web_deflection import WebDeflection
from pgstudy.search import trials
from pgstudy.search.bound import BoundingPass, Explorer
from pgstudy.search.catalogue import Catalogue
from pgstudy.search.optimize import optimize

SMALL = replace(
    US_STOCK,
    web_depth=(44.0, 50.0, 56.0),
    web_thickness=(0.25, 0.3125),
    flange_width=(10.0, 13.0),
    flange_thickness=(0.5, 0.75),
)
DEAD = Uniform(0.1, case="dead")
UNIFORM = problem(400.0, [DEAD, Uniform(0.18)], 100.0, deflection_limit=600, stock=replace(SMALL, stiffener_grid=33.0))
QUICK = Search(trials=8)

pytestmark = pytest.mark.usefixtures("verdicts_only")


def with_loads(*loads, grid=40.0, span=400.0):
    return replace(
        UNIFORM, loading=replace(UNIFORM.loading, loads=loads, span=span), stock=replace(SMALL, stiffener_grid=grid)
    )


def every_layout(asked):
    span, step, bearings = asked.loading.span, asked.stock.stiffener_grid, asked.loading.bearings
    symmetric = asked.loading.symmetric
    places = [
        x for x in np.arange(step, span / 2 + 1e-6 if symmetric else span, step) if np.abs(bearings - x).min() > 1e-6
    ]
    for count in range(len(places) + 1):
        for chosen in combinations(places, count):
            stiffeners = sorted({round(x, 9) for x in (*chosen, *(span - x for x in chosen if symmetric))})
            if all(
                np.sort(np.abs(np.array([*stiffeners, *bearings]) - x))[1] >= asked.stock.min_spacing - 1e-6
                for x in stiffeners
            ):
                yield stiffeners


def every_passing_girder(asked, unequal=False, only_lighter=False):
    """With `only_lighter`, a girder is passed over unless it weighs less than all that have passed."""
    stock, solutions = asked.stock, Solutions(asked)
    flanges = list(product(stock.flange_width, stock.flange_thickness))
    pairs = product(flanges, flanges) if unequal else zip(flanges, flanges, strict=True)
    sections = [(web, *pair) for web, pair in product(product(stock.web_depth, stock.web_thickness), pairs)]
    passing, layouts, best = [], list(every_layout(asked)), np.inf
    for sizes in sorted(sections, key=lambda sizes: girder(*sizes).section.area):
        member = Member(asked, girder(*sizes).section)
        if asked.material.density * member.section.area * asked.loading.span >= best:
            break
        if fails_with_any_stiffeners(member):
            continue
        for given in (girder(*sizes, stiffeners) for stiffeners in layouts):
            if not is_lighter(member, given, best):
                continue
            check = check_girder(replace(asked, fatigue=None, web_deflection_limit=None), given)
            if check.passes and (asked.fatigue or asked.web_deflection_limit):
                check = check_girder(asked, given, solutions=solutions)
            if check.passes:
                passing.append(check)
                best = check.weight.total if only_lighter else best
    assert passing, "the case is no test if nothing passes"
    return passing


lighter_girders = partial(every_passing_girder, only_lighter=True)


@cache
def uniform_girders(yield_stress=36.0):
    return every_passing_girder(replace(UNIFORM, material=replace(UNIFORM.material, yield_stress=yield_stress)))


def assert_lightest(optimum, checks):
    lightest = min(check.weight.total for check in checks)
    assert optimum.design.check.passes and optimum.proven_optimal
    assert optimum.design.check.weight.total == pytest.approx(lightest, rel=1e-10)
    assert optimum.lower_bound == pytest.approx(lightest, rel=1e-10)


def test_uniform_load():
    assert_lightest(optimize(UNIFORM, QUICK), uniform_girders())


X = np.linspace(0, 400, 11)
CASES = {
    "one point load": with_loads(DEAD, Point(45.0, 130.0), grid=61.0),
    "a load at midspan": with_loads(DEAD, Point(45.0, 200.0)),
    "two light point loads": with_loads(Uniform(0.28, case="dead"), Point(3.0, 90.0), Point(3.0, 310.0)),
    "a span off the grid": with_loads(DEAD, Uniform(0.14), span=405.0),
    "traffic": with_loads(DEAD, Axles(VEHICLES["HL-93"], factor=0.5, impact=0.33), Lane(0.02), grid=45.0),
    "pulsating": with_loads(DEAD, Uniform(0.12, Pulsation(0.02, 50.0, 0.02))),
    "envelope": with_loads(
        Envelope(tuple(X), tuple(0.12 * X * (400 - X)), tuple(0.2 * (220 - X)), case="total"), grid=66.0
    ),
    "sidesway": replace(
        UNIFORM,
        loading=Loading(400.0, (Point(22.0, 200.0),), 0.0, flange_rotation="free"),
        stock=replace(SMALL, stiffener_grid=40.0, web_depth=(26.0, 30.0), flange_width=(6.0, 7.0, 10.0)),
        deflection_limit=None,
    ),
    "braces": replace(
        UNIFORM,
        loading=replace(UNIFORM.loading, unbraced_length=None, brace_positions=(90.0, 230.0)),
        total_deflection_limit=Sag(0.5),
    ),
    "spacing": replace(UNIFORM, stock=replace(SMALL, stiffener_grid=22.0, min_spacing=44.0)),
    "metric": replace(
        UNIFORM,
        stock=replace(
            METRIC_STOCK,
            stiffener_grid=1050 / 25.4,
            **{k: v for k, v in vars(SMALL).items() if k[:3] in ("web", "fla")},
        ),
    ),
    **{name: replace(with_loads(DEAD, Uniform(0.25)), rules=RULE_SETS[name]) for name in RULE_SETS if name != "basler"},
}


@pytest.mark.parametrize("name", CASES)
def test_other_loads_stocks_and_rules(name):
    assert_lightest(optimize(CASES[name], QUICK), lighter_girders(CASES[name]))


WEB = replace(
    with_loads(DEAD, Uniform(0.12)),
    stock=replace(
        SMALL, web_depth=(54.0,), flange_width=(10.0,), stiffener_grid=40.0, flange_thickness=(0.5, 0.75, 1.0)
    ),
)
WEB_CASES = {
    "fatigue, met with more stiffeners": {"fatigue": Fatigue(web_stress_range=5.0)},
    "fatigue, met with heavier flanges too": {"fatigue": Fatigue(web_stress_range=4.0)},
    "deflection as a length": {"web_deflection_limit": WebDeflection(0.035)},
    "deflection by depth": {"web_deflection_limit": WebDeflection(2000, "b")},
    "deflection by thickness, in long panels": {
        "web_deflection_limit": WebDeflection(5, "t"),
        "rules": RULE_SETS["aisc360-lrfd"],
    },
    "both": {"fatigue": Fatigue(web_stress_range=6.5, live_fraction=0.8), "web_deflection_limit": WebDeflection(0.04)},
    "at the tolerance": {"fatigue": Fatigue(web_stress_range=6.0, imperfection="tolerance")},
    "in the worst shape": {"fatigue": Fatigue(web_stress_range=5.5, imperfection_shape="worst")},
}


@pytest.mark.parametrize("name", WEB_CASES)
def test_limits_on_the_web_that_bind(name):
    asked = replace(WEB, **WEB_CASES[name])
    optimum, free = optimize(asked, QUICK), optimize(replace(WEB, rules=asked.rules), QUICK)
    assert_lightest(optimum, lighter_girders(asked))
    assert optimum.design.check.weight.total > free.design.check.weight.total
    assert "response surface" in optimum.proof


def test_a_surface_that_is_far_too_low_costs_time_and_not_the_answer(monkeypatch):
    asked, estimate = replace(WEB, fatigue=Fatigue(web_stress_range=5.0)), pgstudy.web.estimate_range
    monkeypatch.setattr(pgstudy.web, "estimate_range", lambda *arguments: estimate(*arguments) / 3)
    explorer = Explorer(Catalogue(asked, QUICK), Solutions(asked))
    best = BoundingPass(explorer).run().best
    assert best.cost == pytest.approx(min(check.weight.total for check in lighter_girders(asked)), rel=1e-10)
    assert check_girder(asked, best.girder).passes


@pytest.mark.slow
def test_the_100_ft_girder_is_proven_under_aisc_with_a_long_panel():
    optimum = pgstudy.run(study("optimize") | {"rules": "aisc360-lrfd"}).details
    assert optimum.proven_optimal and optimum.design.check.breathing.panel.alpha > 5


@pytest.mark.parametrize("millimetres", [675, 1230, 1310])
def test_a_solved_panel_is_remembered_whatever_its_size_in_inches(millimetres):
    """If a failed panel were forgotten, the search would try it for ever."""
    sizes = {"web_depth": (millimetres / 25.4,), "web_thickness": (8 / 25.4,), "flange_width": (13.0,)}
    asked = replace(with_loads(Uniform(0.05)), stock=replace(SMALL, **sizes), fatigue=Fatigue(web_stress_range=1e-3))
    candidate = Explorer(Catalogue(asked, QUICK), Solutions(asked)).candidate(1)
    layout = candidate.layouts.cheapest()
    assert not candidate.confirm(layout)
    (cycles,) = candidate._webs
    known = set(cycles._solutions.on_web(cycles._case(0)).values())
    assert known and known <= set(cycles._demands(1.0))


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.slow
def test_layouts_where_a_short_panel_raises_its_neighbours_need(symmetric):
    """G2.4 couples the two panels of a stiffener. Barring panels, as fatigue does, forces unlike ones together."""
    refined = 0
    for seed in range(6):
        rng = np.random.default_rng(seed)
        loads = [Uniform(rng.uniform(0.9, 1.4), case="dead"), *[Point(40.0, 100.0)] * (not symmetric)]
        sizes = {"web_depth": (72.0,), "web_thickness": (0.375,), "flange_width": (20.0,), "flange_thickness": (1.25,)}
        stock = replace(SMALL, stiffener_grid=24.0 if symmetric else 36.0, **sizes)
        asked = problem(360.0 if symmetric else 300.0, loads, 0.0, 50.0, rules=RULE_SETS["aisc360-lrfd"], stock=stock)
        layouts = Explorer(Catalogue(asked, QUICK), Solutions(asked)).candidate(0).layouts
        network, weights = layouts.network, {}
        for stiffeners in every_layout(asked):
            check = check_girder(asked, girder((72.0, 0.375), (20.0, 1.25), stiffeners=stiffeners))
            x = sorted([*stiffeners, *asked.loading.bearings])
            panels = frozenset(panel for panel in pairwise(x) if not symmetric or panel[0] < x[-1] / 2)
            weights |= {panels: check.weight.stiffeners + check.weight.bearing_stiffeners} if check.passes else {}
        for _ in range(40):
            allowed = rng.random(len(network.first)) < 0.5
            panels = set(zip(network.start[allowed], network.end[allowed], strict=True))
            lightest = min((weight for used, weight in weights.items() if used <= panels), default=np.inf)
            layout = layouts.cheapest(allowed)
            assert (layout.cost if layout else np.inf) == pytest.approx(lightest, rel=1e-10)
        refined += layouts.levels is not None and len(layouts.levels.costs) > 1
    assert refined


def test_an_optimum_on_the_edge_of_the_catalogue_is_warned_of():
    def warned(search=QUICK, **sizes):
        wide = {"web_depth": US_STOCK.web_depth[:60:4], "flange_width": (4.0, 6.0, 8.0, 10.0, 12.0, 16.0, 20.0)}
        asked = replace(UNIFORM, stock=replace(US_STOCK, stiffener_grid=33.0, **wide | sizes))
        warnings = optimize(asked, search).design.check.warnings
        return [(line.partition(":")[0], "greatest" in line) for line in warnings]

    shallow = (28.0, 32.0, 36.0)
    assert warned() == warned(web_depth=(36.0,)) == []
    assert warned(web_depth=shallow) == [("search.web_depth", True)]
    assert warned(replace(QUICK, max_depth=39.0), web_depth=shallow) == []
    assert warned(web_thickness=(0.375, 0.5)) == [("search.web_thickness", False)]


def test_unequal_flanges():
    stock = replace(SMALL, web_depth=(44.0,), stiffener_grid=40.0)
    asked = replace(UNIFORM, loading=replace(UNIFORM.loading, unbraced_length=200.0), stock=stock)
    optimum = optimize(asked, replace(QUICK, unequal_flanges=True))
    assert_lightest(optimum, lighter_girders(asked, unequal=True))
    assert optimum.design.check.girder.section.top != optimum.design.check.girder.section.bottom


def test_limits_on_depth_and_on_the_number_of_stiffeners():
    shallow = [check for check in uniform_girders() if check.girder.section.overall_depth <= 51.5]
    assert_lightest(optimize(UNIFORM, replace(QUICK, max_depth=51.5)), shallow)
    for most in (0, 2, 3):
        plain = [check for check in uniform_girders() if len(check.girder.stiffeners) <= most]
        if plain:
            assert_lightest(optimize(UNIFORM, replace(QUICK, max_stiffeners=most)), plain)
        else:
            assert not optimize(UNIFORM, replace(QUICK, max_stiffeners=most)).design.check.passes


@pytest.mark.parametrize(("premium", "each"), [(1.02, 5.0), (1.6, 5.0), (1.1, 900.0)])
@pytest.mark.slow
def test_grades_and_cost(premium, each):
    grades = (Grade(36.0, 1000.0), Grade(50.0, 1000.0 * premium))
    search = replace(QUICK, grades=grades, stiffener_price=each)
    assert_lightest(optimize(UNIFORM, search), uniform_girders() + uniform_girders(50.0))
    cheapest = min(
        grade.price * check.weight.total + each * (len(check.girder.stiffeners) + 2)
        for grade in grades
        for check in uniform_girders(grade.yield_stress)
    )
    optimum = optimize(UNIFORM, replace(search, objective="cost"))
    assert optimum.proven_optimal
    assert (optimum.design.cost, optimum.lower_bound) == pytest.approx((cheapest, cheapest), rel=1e-10)


def test_fronts():
    optimum = optimize(UNIFORM, replace(QUICK, trials=45, fronts=("depth", "stiffeners"), front_points=50))
    levels = {"depth": lambda c: c.girder.section.overall_depth, "stiffeners": lambda c: len(c.girder.stiffeners)}
    for name, level in levels.items():
        front = []
        for point in sorted((level(check), check.weight.total) for check in uniform_girders()):
            if not front or point[1] < front[-1][1] - 1e-9:
                front.append(point)
        found = [(level(design.check), design.check.weight.total) for design in optimum.fronts[name]]
        assert len(front) > 1
        assert np.array(found) == pytest.approx(np.array(front))
        assert all(design.check.passes for design in optimum.fronts[name])


def test_the_price_of_a_limit_is_the_saving_from_easing_it():
    """Easing deflection by 10% is the same as dividing its span ratio by 1.1."""
    asked = replace(UNIFORM, deflection_limit=1700)
    prices = optimize(asked, replace(QUICK, sensitivity=True)).limit_prices
    tight, eased = (
        min(c.weight.total for c in uniform_girders() if c.checks["deflection"].demand <= 400 / ratio)
        for ratio in (1700, 1700 / 1.1)
    )
    assert tight > eased
    assert prices["deflection"].weight_saving == pytest.approx(tight - eased)
    assert "flange_slenderness" not in prices


@pytest.mark.parametrize(("ratio", "max_depth", "dear"), [(1700, 53.0, "max_depth"), (600, None, "stiffener_area")])
def test_prices_are_those_of_a_whole_new_search_for_each_limit(ratio, max_depth, dear):
    """Those have no shortlist, and ease no two limits together. The stiffeners' area has a price though it is slack."""
    stock = replace(UNIFORM.stock, web_thickness=(0.1875, 0.25, 0.3125), flange_width=(9.0, 10.0, 11.0, 13.0))
    asked, search = replace(UNIFORM, deflection_limit=ratio, stock=stock), Search(trials=2, max_depth=max_depth)
    found = optimize(asked, replace(search, sensitivity=True))
    searches = {name: (replace(asked, eased={name: 1.1}), search) for name in found.design.check.checks}
    searches |= {"max_depth": (asked, replace(search, max_depth=1.1 * max_depth))} if max_depth else {}
    weight = found.design.check.weight.total
    savings = {name: weight - optimize(*one).design.check.weight.total for name, one in searches.items()}
    priced = {name: price.saving for name, price in found.limit_prices.items() if price.saving}
    assert dear in priced
    assert priced == pytest.approx({name: saving for name, saving in savings.items() if saving > 1e-9})


def test_bands_hold_each_section_once_in_rising_cost():
    search = Search(grades=(Grade(36.0, 1.0), Grade(50.0, 1.2)), objective="cost")
    catalogue = Catalogue(problem(stock=replace(US_STOCK, web_depth=US_STOCK.web_depth[::3])), search)
    bands, floor = list(catalogue.bands(100.0)), 0.0
    for band in bands:
        costs = catalogue.plate_cost(band.numbers, catalogue.member(band.numbers).section.area)
        assert np.all(costs >= floor * (1 - 1e-12))
        floor = band.ceiling
    within = np.flatnonzero(catalogue.member(np.arange(len(catalogue))).section.overall_depth <= 100)
    assert len(bands) > 2
    assert np.array_equal(np.sort(np.concatenate([band.numbers for band in bands])), within)


def test_the_100_ft_girder_weighs_27036_lb():
    """From an independent enumeration: a web of 79 × ¼ in and flanges of 28 × 1 in."""
    data = pgstudy.run(study("optimize", without=["fatigue"])).data
    assert data["weight"]["total"] - data["weight"]["bearing_stiffeners"] == pytest.approx(27036, abs=0.5)
    assert (data["girder"]["web"], data["girder"]["top_flange"]) == (
        {"depth": 79, "thickness": 0.25},
        {"width": 28, "thickness": 1},
    )
    assert data["search"]["proven_optimal"]
    assert data["search"]["optuna_weight"] >= data["weight"]["total"]


def test_where_nothing_passes_the_nearest_girder_names_what_stops_it():
    optimum = optimize(replace(UNIFORM, deflection_limit=20000), QUICK)
    check = optimum.design.check
    assert check.failing == ["deflection"]
    assert check.girder.section == girder((56.0, 0.3125), (13.0, 0.75)).section
    assert not optimum.proven_optimal and optimum.optuna_design is None
    with pytest.raises(InputError, match="max_depth"):
        optimize(UNIFORM, replace(QUICK, max_depth=30.0))


def test_where_only_fatigue_stops_every_girder_it_is_named():
    check = optimize(replace(UNIFORM, fatigue=Fatigue(web_stress_range=0.3)), QUICK).design.check
    assert check.failing == ["web_fatigue"]


def test_an_interrupted_search_resumes_without_replaying(tmp_path, monkeypatch):
    search, journal = Search(trials=30, seed=4), trials.Journal(tmp_path / "journal", "key")
    unbroken = optimize(UNIFORM, search)
    assert unbroken.history != optimize(UNIFORM, replace(search, seed=5)).history

    def interrupt(stage, done, total):
        if done == 17:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        optimize(UNIFORM, search, interrupt, journal)
    with journal.path.open("a") as file:
        file.write('{"op_code": 4, "half a li')
    calls, evaluate = [], trials.evaluate
    monkeypatch.setattr(trials, "evaluate", lambda *arguments: calls.append(1) or evaluate(*arguments))
    resumed = optimize(UNIFORM, search, journal=journal)
    assert (resumed.resumed_trials, len(calls)) == (17, 13)
    assert (resumed.history, resumed.design.check.girder) == (unbroken.history, unbroken.design.check.girder)
    assert optimize(UNIFORM, search, journal=replace(journal, key="changed")).resumed_trials == 0


@pytest.mark.parametrize(("rules", "pier", "grid"), [("aisc360-lrfd", 400.0, 85.0), ("basler", 460.0, 145.0)])
@pytest.mark.slow
def test_one_section_over_two_spans(rules, pier, grid):
    stock = replace(
        SMALL,
        web_depth=(50.0,),
        web_thickness=(0.3125, 0.375, 0.5),
        flange_width=(13.0,),
        flange_thickness=(0.5, 0.75, 1.0),
        stiffener_grid=grid,
    )
    loading = Loading(800.0, (DEAD, Uniform(0.08 if rules == "basler" else 0.45)), 100.0, piers=(pier,))
    asked = replace(UNIFORM, loading=loading, stock=replace(stock, min_spacing=4.0), rules=RULE_SETS[rules])
    checks = every_passing_girder(asked)
    optimum = optimize(asked, QUICK)
    assert_lightest(optimum, checks)
    fewer = len(optimum.design.check.girder.stiffeners) - 1
    assert_lightest(
        optimize(asked, replace(QUICK, max_stiffeners=fewer)), [c for c in checks if len(c.girder.stiffeners) <= fewer]
    )
