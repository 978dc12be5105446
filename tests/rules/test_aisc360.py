"""AISC 360-22 against published values and closed forms, and the promises that the design code relies on."""

import math
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from pytest import approx
from report.test_working import at_worst_place, mismatches

from pgstudy.design.check import check_girder
from pgstudy.design.member import worst
from pgstudy.design.problem import Girder, Problem, Search, Stiffener
from pgstudy.design.stock import US_STOCK
from pgstudy.mechanics.actions import Actions
from pgstudy.mechanics.loads import Envelope, Loading, Point, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.stretches import Panels, Segments
from pgstudy.rules import RULE_SETS
from pgstudy.search.optimize import optimize
from pgstudy.units import SI

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

LRFD, ASD = RULE_SETS["aisc360-lrfd"], RULE_SETS["aisc360-asd"]
STEEL = Material(50.0)
SPAN = 2000.0


def section(web, top, bottom=None):
    return Section(*web, Plate(*top), Plate(*(bottom or top)))


def segment(length, moments=(1.0, 1.0), lowest=None, sign=1):
    """One unbraced segment, whose moment runs straight between evenly spaced values."""
    x = tuple(np.linspace(0, length, len(moments)))
    table = Envelope(x, moments, (0.0,) * len(x), lowest, case="dead")
    return Segments(Actions(Loading(length, (table,)), 0.0), sign=sign)


def panel(girder, length, shear=1.0, start=100.0):
    table = Envelope((0.0, SPAN), (0.0, 0.0), (shear, shear), case="dead")
    return Panels(Actions(Loading(SPAN, (table,)), 0.0), start, start + length, girder.depth)


def governing(checks, name):
    return max((check for check in checks if check.name == name), key=lambda check: check.utilization.max())


def term(check, symbol):
    return next(np.asarray(group[symbol]).item() for group in check.terms.values() if symbol in group)


def shear(girder, length, start=100.0):
    return governing(LRFD.panel(girder, STEEL, panel(girder, length, start=start)), "shear")


def checked(girder, stiffeners=(), rules=LRFD, steel=STEEL, loads=None):
    loading = Loading(1200.0, loads or (Uniform(0.02, case="dead"), Uniform(0.02)), 120.0, self_weight=False)
    return check_girder(Problem(steel, loading, rules), Girder(girder, tuple(Stiffener(float(x)) for x in stiffeners)))


@pytest.mark.parametrize(
    ("web", "flange", "spacing", "unbraced", "moment", "plain", "field"),
    [
        ((60, 0.3125), (16, 1), 90, 240, 46_944.6, 215.53, 331.99),
        ((72, 0.375), (20, 1.25), 72, 300, 87_314.7, 365.69, 592.03),
    ],
)
def test_strengths_from_steelsnakes(web, flange, spacing, unbraced, moment, plain, field):
    """Nominal strengths from steelsnakes 0.0.1a11, with C_b = 1."""
    girder = section(web, flange)
    for rules, factor in ((LRFD, 0.9), (ASD, 1 / 1.67)):
        bending = governing(rules.bending(girder, STEEL, segment(unbraced)), "bending")
        end, inner = (governing(rules.panel(girder, STEEL, panel(girder, spacing, start=x)), "shear") for x in (0, 99))
        assert [np.asarray(check.capacity).item() / factor for check in (bending, end, inner)] == approx(
            [moment, plain, field], rel=1e-4
        )
        assert ["F5-3" in bending.clause.source, "G2-1" in end.clause.source, "G2-7" in inner.clause.source] == [
            True
        ] * 3


@pytest.mark.parametrize(("length", "start", "strength"), [(SPAN, 0, 196), (42, 0, 241), (90, 42, 206)])
def test_design_examples_g8a_and_g8b(length, start, strength):
    """AISC Design Examples v16, which round as they go."""
    assert term(shear(section((33, 5 / 16), (16, 1.5)), length, start), "V_n") == approx(strength, rel=0.01)


def test_design_example_f14():
    """AISC Design Examples v16. A moment that falls to half along the segment gives its C_b of 1.25."""
    girder = section((62, 0.5), (14, 2))
    checks = LRFD.bending(girder, STEEL, segment(150, (1.0, 0.5)))
    bending = governing(checks, "bending")
    expected = {"C_b": 1.25, "R_pc": 1.03, "r_t": 3.71, "L_p": 98.3, "L_r": 369, "M_n": 8760 * 12}
    assert {symbol: term(bending, symbol) for symbol in expected} == approx(expected, rel=0.01)
    assert "F4-1," in bending.clause.source
    assert term(shear(girder, SPAN, 0), "V_n") == approx(489, rel=0.01)


EQUAL, UNEQUAL = section((60, 0.375), (16, 1)), section((60, 0.375), (16, 1), (18, 1.25))


@pytest.mark.parametrize(
    ("girder", "moments", "lowest", "expected"),
    [
        (EQUAL, (1.0, 1.0), None, 1.0),  # these three are in the user note to F1
        (EQUAL, (1.0, 0.0), None, 1.67),
        (EQUAL, (1.0, -1.0), None, 2.27),
        (EQUAL, (0.0, 0.75, 1.0, 0.75, 0.0), None, 1.14),  # AISC Manual, Table 3-1: uniform and central loads
        (EQUAL, (0.0, 1.0, 0.0), None, 1.32),
        (UNEQUAL, (1.0, 0.0), None, 1.67),
        (UNEQUAL, (1.0, -1.0), None, 1.0),
        (EQUAL, (1.0, 0.0), (-1.0, -1.0), 1.0),  # the envelope's hogging side may act with its sagging peak
        (EQUAL, (1.0, 0.0, 0.0, 0.0, 0.0), None, 3.0),
        (EQUAL, (0.0, 0.0), None, 1.0),
    ],
)
def test_moment_gradient(girder, moments, lowest, expected):
    assert term(LRFD.bending(girder, STEEL, segment(300, moments, lowest))[0], "C_b") == approx(expected, abs=0.005)


def test_continuous_bracing_gives_the_plastic_moment():
    loading = Loading(900.0, (Uniform(0.1),), unbraced_length=0)
    (check,) = LRFD.bending(section((30, 0.5), (12, 1)), STEEL, Segments(Actions(loading, 0.0)))
    assert check.capacity == approx(0.9 * 50 * (12 * 31 + 0.5 * 30**2 / 4))


def test_hogging_compresses_the_bottom_flange():
    hogging = Envelope((0.0, 1200.0), (-9000.0, -9000.0), (0.0, 0.0), case="dead")
    sagging = replace(hogging, moment_max=(9000.0, 9000.0))
    one, other = checked(UNEQUAL, loads=(hogging,)), checked(UNEQUAL.flipped(), loads=(sagging,))
    assert one.checks["bending"].capacity == approx(other.checks["bending"].capacity)
    assert one.checks["bending"].capacity == approx(0.9 * 50 * UNEQUAL.top_modulus)  # Eq. F5-10


@pytest.mark.parametrize(
    ("rules", "dead", "live", "load", "name"),
    [(LRFD, 0.1, 0.1, 0.28, "1.2D + 1.6L"), (LRFD, 0.1, 0.01, 0.14, "1.4D"), (ASD, 0.1, 0.1, 0.2, "D + L")],
)
def test_load_combinations(rules, dead, live, load, name):
    checks = checked(EQUAL, rules=rules, loads=(Uniform(dead, case="dead"), Uniform(live))).checks
    assert checks["shear"].demand == approx(load * 600)
    assert checks["bending"].demand == approx(load * 1200**2 / 8)
    assert checks["bending"].combination == name


@pytest.mark.parametrize(
    ("yield_stress", "spacing", "limit", "source"),
    [
        (50, 90, 12 * math.sqrt(580), "F13-3"),
        (50, 100, 232, "F13-4"),
        (50, 1200, 232, "F13-4"),
        (36, 150, 0.4 * 29000 / 36, "F13-4"),
        (36, 200, 260, "unstiffened"),
    ],
)
def test_web_slenderness(yield_stress, spacing, limit, source):
    steel = Material(float(yield_stress))
    for beta, passes in ((limit, True), (1.001 * limit, False)):
        result = checked(section((60, 60 / beta), (16, 1)), range(spacing, 1200, spacing), steel=steel)
        check = result.checks["web_slenderness"]
        assert (check.capacity, "web_slenderness" not in result.failing) == (approx(limit), passes)
        assert source in check.clause.source
    assert LRFD.design_space(spacing / 60, 100.0, 1.0, steel)["slenderness_limit"] == approx(limit)


@pytest.mark.parametrize(
    ("girder", "source"),
    [
        (section((60, 0.375), (8, 1), (18, 1)), "F13-2"),
        (section((60, 0.375), (18, 1), (8, 1)), "F13-2"),
        (section((60, 0.75), (8, 0.5)), "web over flange area"),
        (section((10, 0.25), (40, 6), (4, 0.25)), "F13-2"),  # both neutral axes lie in a flange
        (section((10, 0.25), (4, 0.25), (40, 6)), "F13-2"),
    ],
)
def test_a_section_outside_the_range_is_refused_by_name(girder, source):
    result = checked(girder)
    assert "flange_proportions" in result.failing
    assert source in result.checks["flange_proportions"].clause.source
    assert all(np.isfinite([check.demand, check.capacity]).all() for check in result.checks.values())


def test_ordinary_flanges_are_far_from_their_limits():
    assert checked(EQUAL).checks["flange_proportions"].utilization == approx(0.2, abs=0.001)


@pytest.mark.parametrize(("share", "expected"), [(-0.5, 0.0), (0.5, 0.5), (1.0, 1.0), (1.5, 1.0)])
def test_stiffener_rigidity_runs_from_buckling_to_the_full_tension_field(share, expected):
    """G2.4 written out for a square panel, k_v = 10."""
    plastic, buckling = 0.9 * 0.6 * 50 * 62 * 0.375, 1.51 * 10 * 580 / 160**2
    force = plastic * (buckling + share * (1 - buckling) / (1.15 * math.sqrt(2)))
    least, most = 0.5 * 60 * 0.375**3, 60**4 / 40 / 580**1.5
    (check,) = LRFD.stiffener(EQUAL, STEEL, panel(EQUAL, 60, force), Plate(4.0, 0.5))
    assert check.demand == approx(least + (most - least) * expected)
    assert check.capacity == approx(0.5 * (8.375**3 - 0.375**3) / 12)


def test_stiffener_rigidity_never_falls_below_that_for_buckling():
    """Here I_st1 is less than I_st2, so Eq. G2-17 as written would ask for less under more shear."""
    girder = section((60, 60 / 64), (16, 2))
    (check,) = LRFD.stiffener(girder, STEEL, panel(girder, 180, 5000.0), Plate(4.0, 0.5))
    assert term(check, "ρ_w") == 1 and term(check, "I_st1") < check.demand
    assert check.demand == approx(0.5 * 60 * (60 / 64) ** 3)


@pytest.mark.parametrize(
    ("plate", "at_support", "equation"),
    [((7.0, 0.75), True, "J4-6"), ((3.5, 0.5), False, "E3-1"), ((0.75, 0.25), True, "E3-1")],
)
def test_bearing_stiffeners(plate, at_support, equation):
    """J10.8, J4.4, E3 and J7 written out."""
    (width, thickness), strip = plate, (12 if at_support else 25) * 0.375
    area = 2 * width * thickness + strip * 0.375
    inertia = (thickness * (2 * width + 0.375) ** 3 + (strip - thickness) * 0.375**3) / 12
    slenderness = 45 / math.sqrt(inertia / area)
    euler = math.pi**2 * 29000 / slenderness**2
    stress = 50 if slenderness <= 25 else 0.658 ** (50 / euler) * 50 if slenderness <= 113.4 else 0.877 * euler
    contact = 1.8 * 50 * 2 * max(width - 1, 0) * thickness
    for rules, factors in ((LRFD, (0.9, 0.75)), (ASD, (1 / 1.67, 1 / 2))):
        column, bearing, _ = rules.bearing(EQUAL, STEEL, Plate(*plate), 100.0, at_support)
        assert [column.capacity, bearing.capacity] == approx([factors[0] * stress * area, factors[1] * contact])
        assert equation in column.clause.source


def test_stiffener_proportions():
    assert LRFD.stiffener_shape(STEEL, Plate(6.0, 0.5)).utilization == approx(12 / 13.487, rel=1e-4)
    thin = governing(LRFD.bearing(EQUAL, Material(33.0), Plate(6.2, 0.375), 1.0, True), "bearing_stiffener")
    assert "J10.8" in thin.clause.source and thin.utilization == approx(6.2 / 0.375 / 16)
    assert worst(LRFD.bearing(EQUAL, STEEL, Plate(8.0, 1.0), 1.0, True), 0) > 1  # wider than the flange


def wild_sections(count, seed):
    """Far beyond the rules' range too."""
    rng = np.random.default_rng(seed)
    depth = rng.uniform(10, 120, count)
    top, other = (depth * np.exp(rng.uniform([[-3], [-6]], [[0.5], [-1.5]], (2, count))) for _ in range(2))
    bottom = np.where(rng.random(count) < 0.5, top, other)
    girders = Section(depth, depth / rng.uniform(20, 400, count), Plate(*top), Plate(*bottom))
    return girders, Material(rng.uniform(30, 100, count))


def every_check(girders, steel):
    actions = Actions(Loading(900.0, (Uniform(0.1), Point(40.0, 300.0)), 225.0), 0.0)
    panels, plate = Panels(actions, 60.0, 150.0, girders.depth), Plate(4.0, 0.5)
    return [
        *LRFD.proportions(girders, steel),
        *LRFD.bending(girders, steel, Segments(actions, 1)),
        *LRFD.panel(girders, steel, panels),
        *LRFD.stiffener(girders, steel, panels, plate),
        *LRFD.bearing(girders, steel, plate, 90.0, True),
    ]


def test_a_girder_has_the_same_result_alone_as_among_others():
    girders, steel = wild_sections(400, seed=2)
    together = every_check(girders, steel)
    assert not any(np.isnan(check.capacity).any() or np.any(check.capacity < 0) for check in together)
    expected = {name: worst((c for c in together if c.name == name), 1) for name in {c.name for c in together}}
    for index in range(400):
        alone = every_check(girders.take([index]), steel.take([index]))
        assert {check.name for check in alone} == set(expected)
        for name, values in expected.items():
            assert worst((check for check in alone if check.name == name), 1) == values[index]


def test_the_written_formulas_hold_for_every_equation_and_beyond_the_range():
    girders, steel = wild_sections(600, seed=4)
    by_clause = {}
    for index in range(600):
        for check in every_check(girders.take([index]), steel.take([index])):
            if np.any(check.demand):
                by_clause.setdefault(check.clause, []).append(check)
    assert sum(clause.name == "bending" for clause in by_clause) == 17
    results = [at_worst_place(check) for checks in by_clause.values() for check in checks[:12]]
    assert [line for result in results for line in mismatches(result, SI, 13, 1e-8)] == []


@pytest.mark.parametrize(("length", "start"), list(product((15.0, 45.0, 90.0, 200.0), (0.0, 100.0))))
def test_larger_flanges_and_smaller_shears_never_hurt_a_panel(length, start):
    """The optimiser's bound rests on this."""
    girders, steel = wild_sections(20_000, seed=3)

    def utilizations(girders, force):
        panels = panel(girders, length, force, start)
        checks = [*LRFD.panel(girders, steel, panels), *LRFD.stiffener(girders, steel, panels, Plate(4.0, 0.5))]
        return np.array([worst((c for c in checks if c.name == n), 1) for n in sorted({c.name for c in checks})])

    before = utilizations(girders, 150.0)
    assert np.all(utilizations(girders, 140.0) <= before)
    for wider, thicker in ((1.3, 1.0), (1.0, 1.3), (1.0, 1e8)):
        top, bottom = (Plate(wider * f.width, thicker * f.thickness) for f in (girders.top, girders.bottom))
        assert np.all(utilizations(replace(girders, top=top, bottom=bottom), 150.0) <= before)


@pytest.mark.parametrize(("beta", "area_ratio", "alpha"), list(product((70, 120, 220), (0.8, 3.0), (0.8, 2.0, 3.5))))
def test_the_design_space_is_the_limit_of_thin_flanges(beta, area_ratio, alpha):
    thickness = 60 / beta
    girder = section((60, thickness), (1e5, 60 * thickness / area_ratio / 1e5))
    space = ASD.design_space(alpha, beta, area_ratio, STEEL)
    yielding = ASD.bending(girder, STEEL, segment(1.0))[0]
    assert space["allowable_bending"] == approx(yielding.capacity / girder.top_modulus, rel=1e-4)
    assert space["ultimate_bending_ratio"] == approx(space["allowable_bending"] * 1.67 / 50)
    strength = term(shear(girder, 60 * alpha), "V_n")
    assert space["allowable_shear"] == approx(strength / 1.67 / girder.web_area, rel=1e-4)
    assert space["ultimate_shear_ratio"] == approx(strength / (30 * girder.web_area), rel=1e-4)


@pytest.mark.parametrize("rules", [LRFD, ASD], ids=["LRFD", "ASD"])
@pytest.mark.slow
def test_the_optimum_is_that_of_brute_force(rules):
    """Thin webs under a heavy shear, with flanges on both sides of the limits for a full tension field."""
    sizes = {
        "web_depth": (54.0, 66.0),
        "web_thickness": (0.25, 0.3125),
        "flange_width": (10.0, 14.0),
        "flange_thickness": (0.625, 1.0),
    }
    loading = Loading(300.0, (Uniform(0.4, case="dead"), Uniform(0.7)), 60.0)
    problem = Problem(STEEL, loading, rules, stock=replace(US_STOCK, stiffener_grid=36.0, **sizes))
    layouts = [chosen for count in range(5) for chosen in combinations((36.0, 72.0, 108.0, 144.0), count)]
    results = [
        check_girder(
            problem, Girder(section(size[:2], size[2:]), tuple(Stiffener(y) for x in half for y in (x, 300 - x)))
        )
        for size, half in product(product(*sizes.values()), layouts)
    ]
    lightest = min((result for result in results if result.passes), key=lambda result: result.weight.total)
    optimum = optimize(problem, Search(trials=4))
    assert lightest.girder.stiffeners and optimum.proven_optimal
    assert optimum.design.check.weight.total == approx(lightest.weight.total, rel=1e-10)
