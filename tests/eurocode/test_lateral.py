"""The critical moment, against an eigenvalue solution of each state that the loads can be in."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from eurocode import ritz

from pgstudy.design.member import Member
from pgstudy.design.problem import Problem
from pgstudy.mechanics.loads import Axles, Envelope, Loading, Point, Train, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.stretches import Segments
from pgstudy.rules.en1993 import EN1993, Settings, lateral, steel

STEEL = Material(50.0, steel.ELASTIC_MODULUS)
UNFACTORED = {"gamma_g": 1.0, "gamma_q": 1.0}
EQUAL = Section(50.0, 0.4, Plate(16.0, 1.0), Plate(16.0, 1.0))
AT_MOST = 1.003
"""Of M_cr over the eigenvalue, as the manual states."""


def member(section, loading, on_top=True):
    settings = Settings(load_height="top flange" if on_top else "shear centre", **UNFACTORED)
    return Member(Problem(STEEL, loading, replace(EN1993, settings=settings)), section)


def factors(girder, symbol="M_cr"):
    """M_cr over M_Ed in each segment, for the flange that is nearer to buckling."""
    checks = [check for check in girder.bending() if symbol in check.terms["moment"]]
    with np.errstate(divide="ignore"):
        return np.min([check.terms["moment"][symbol] / check.demand for check in checks], axis=0)


def exact(girder, start, end, on_top=True):
    """Under dead loads."""
    loading, length = girder.problem.loading, end - start
    x = start + length * ritz.X
    spread = [load for load in loading.loads if isinstance(load, Uniform)]
    uniform = sum(load.value * ((load.start < x) & (x < load.end)) for load in spread)
    points = [((one.position - start) / length, one.value) for one in loading.points if start < one.position < end]
    moments, held = girder.strength[0].at(x).moment_max, loading.bracing.continuous
    return ritz.load_factor(girder.section, STEEL, length, moments, uniform, points, on_top, held)


def in_each_segment(girder, on_top):
    return np.array([exact(girder, *ends, on_top) for ends in pairwise(girder.problem.loading.braces)])


def random_girder(rng, most_spans=3):
    depth, spans = rng.uniform(25, 80), rng.integers(1, most_spans + 1)
    top = Plate(rng.uniform(0.2, 0.5) * depth, rng.uniform(0.015, 0.04) * depth)
    other = Plate(top.width * rng.uniform(0.55, 1.8), top.thickness * rng.uniform(0.7, 1.4))
    section = Section(depth, depth / rng.uniform(60, 180), top, top if rng.random() < 0.3 else other)
    supports = np.cumsum(rng.uniform(8, 25, spans)) * depth
    loads = [Uniform(rng.choice([0.003, 0.1]), case="dead")]
    loads += [Point(rng.uniform(5, 60), x, case="dead") for x in rng.uniform(0, supports[-1], rng.integers(0, 4))]
    braces = tuple(rng.uniform(0, supports[-1], rng.integers(0, 2 * spans + 1)))
    loading = Loading(supports[-1], tuple(loads), None, False, braces, piers=tuple(supports[:-1]))
    on_top = rng.random() < 0.6
    return member(section, loading, on_top), on_top


def changed(girder, on_top, *more, **changes):
    loading = girder.problem.loading
    return member(girder.section, replace(loading, loads=(*loading.loads, *more), **changes), on_top)


def standing(rng):
    girder, on_top = random_girder(rng)
    return factors(girder) / in_each_segment(girder, on_top)


def partly_loaded(rng):
    girder, on_top = random_girder(rng)
    start, end = np.sort(rng.uniform(0, girder.problem.loading.span, 2))
    girder = changed(girder, on_top, Uniform(0.4, start=start, end=end, case="dead"))
    return factors(girder) / in_each_segment(girder, on_top)


def under_a_deck(rng):
    girder, on_top = random_girder(rng)
    if not girder.problem.loading.piers:
        return np.zeros(0)
    girder = changed(girder, on_top, unbraced_length=0.0)
    found = factors(girder)
    return (found / in_each_segment(girder, on_top))[np.isfinite(found)]


def patterned(rng):
    girder, on_top = random_girder(rng)
    value, spans = rng.uniform(0.03, 0.2), list(pairwise(girder.problem.loading.supports))
    options = [[(), (Uniform(value, start=start, end=end, case="dead"),)] for start, end in spans]
    states = [in_each_segment(changed(girder, on_top, *sum(some, ())), on_top) for some in product(*options)]
    return factors(changed(girder, on_top, Uniform(value))) / np.min(states, axis=0)


def rolling(rng):
    """One axle or two, in either direction, at five places in each segment."""
    girder, on_top = random_girder(rng, most_spans=2)
    loading, count = girder.problem.loading, rng.integers(1, 3)
    train = Train(tuple(rng.uniform(20, 150, count)), tuple(rng.uniform(40, 200, count - 1)))
    states = []
    for first in np.unique([np.linspace(*ends, 7)[1:-1] for ends in pairwise(loading.braces)]):
        for way in (1, -1)[:count]:
            axles = zip(train.weights, first + way * np.cumsum([0.0, *train.spacings]), strict=True)
            points = [Point(weight, x, case="dead") for weight, x in axles if 0 < x < loading.span]
            states.append(in_each_segment(changed(girder, on_top, *points), on_top))
    return factors(changed(girder, on_top, Axles((train,)))) / np.min(states, axis=0)


def unplaced(rng):
    """A segment of a stated length, wherever it may stand in the first span."""
    girder, on_top = random_girder(rng)
    span = girder.problem.loading.spans[0]
    length = span / rng.choice([1.1, 1.4, 2.5, 3.5])
    worst = min(exact(girder, start, start + length, on_top) for start in np.linspace(0, span - length, 9))
    return factors(changed(girder, on_top, unbraced_length=length, brace_positions=()))[:1] / worst


def ratios(kind, count):
    return np.concatenate([kind(np.random.default_rng(seed)) for seed in range(count)])


def test_the_oracle_gives_the_textbook_factors():
    """Timoshenko and Gere: C_1 is 1.13 under a uniform load, and 1.35 to 1.36 under one at the middle."""
    length = 600.0
    even = ritz.load_factor(EQUAL, STEEL, length, 1 + 0 * ritz.X, 0.0, [])
    spread = ritz.load_factor(EQUAL, STEEL, length, 4 * ritz.X * (1 - ritz.X), 0.0, [])
    central = ritz.load_factor(EQUAL, STEEL, length, 1 - np.abs(2 * ritz.X - 1), 0.0, [])
    assert (spread / even, central / even) == pytest.approx((1.13, 1.36), abs=0.005)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_oracle_gives_the_closed_form_of_unequal_flanges(sign):
    """Under uniform moment, M_cr = P·(√(I_w/I_z + G·I_t/P + z_j²) ± z_j)."""
    section, length = replace(EQUAL, bottom=Plate(10.0, 1.0)), 400.0
    inertia, torsion, warping, wagner, _ = ritz.constants(section)
    force = np.pi**2 * STEEL.elastic_modulus * inertia / length**2
    root = np.sqrt(warping / inertia + STEEL.shear_modulus * torsion / force + wagner**2)
    found = ritz.load_factor(section, STEEL, length, sign + 0 * ritz.X, 0.0, [])
    assert wagner > 0 and found == pytest.approx(force * (root + sign * wagner))


def test_the_oracle_gives_a_strut_under_a_deck():
    """Thin plates have next to no torsional stiffness, so the bottom flange buckles at Euler's load."""
    thin, length = Section(50.0, 1e-4, Plate(16.0, 0.01), Plate(16.0, 0.01)), 300.0
    euler = np.pi**2 * STEEL.elastic_modulus * (0.01 * 16**3 / 12) / length**2
    found = ritz.load_factor(thin, STEEL, length, -1 + 0 * ritz.X, 0.0, [], held=True)
    assert found == pytest.approx(euler * 50.0, rel=1e-3)


@pytest.mark.parametrize("on_top", [True, False])
@pytest.mark.parametrize("case", ["dead", "live"])
@pytest.mark.parametrize("bottom", [Plate(16.0, 1.0), Plate(12.0, 1.0), Plate(20.0, 1.0)])
def test_a_uniform_load_is_within_two_per_cent(bottom, case, on_top):
    section = replace(EQUAL, bottom=bottom)
    girder, dead = (
        member(section, Loading(600.0, (Uniform(0.1, case=one),), None, False), on_top) for one in (case, "dead")
    )
    assert 0.98 < factors(girder) / exact(dead, 0.0, 600.0, on_top) < 1.0005


@pytest.mark.parametrize(
    ("kind", "count", "median"),
    [
        (standing, 40, 0.95),
        (partly_loaded, 20, 0.95),
        (under_a_deck, 30, 0.4),
        (patterned, 8, 0.8),
        (rolling, 3, 0.7),
        (unplaced, 10, 0.5),
        pytest.param(standing, 600, 0.95, marks=pytest.mark.slow),
        pytest.param(under_a_deck, 200, 0.6, marks=pytest.mark.slow),
        pytest.param(patterned, 100, 0.95, marks=pytest.mark.slow),
    ],
)
def test_random_segments_are_never_above_the_eigenvalue_and_mostly_near_it(kind, count, median):
    found = ratios(kind, count)
    assert found.max() < AT_MOST and np.median(found) > median


def test_the_formula_alone_would_be_too_high():
    """A short span between long ones, whose small bottom flange is compressed at both ends."""
    loading = Loading(1500.0, (Uniform(0.1, case="dead"),), 0.0, False, piers=(500.0, 1000.0))
    girder = member(Section(60.0, 0.3, Plate(20.0, 0.7), Plate(20.0, 0.7)), loading)
    eigenvalue = exact(girder, 500.0, 1000.0)
    assert factors(girder)[1] < AT_MOST * eigenvalue < factors(girder, "M_cr,C")[1]


@pytest.mark.parametrize("braces", [(), (200.0, 400.0)])
def test_a_wheel_is_no_better_than_where_it_does_the_most_harm(braces):
    moving = member(EQUAL, Loading(600.0, (Axles((Train((40.0,)),)),), None, False, braces))
    ends = braces or (0.0, 600.0)
    still = member(EQUAL, Loading(600.0, (Point(40.0, 300.0, case="dead"),), None, False, braces))
    assert 0.75 < factors(moving).min() / exact(still, *ends) <= 1.0


def test_a_table_gives_what_its_loads_give():
    loads = (Uniform(0.1, case="dead"), Point(30.0, 120.0, case="dead"))
    direct = member(replace(EQUAL, bottom=Plate(11.0, 1.0)), Loading(600.0, loads, None, False))
    x = np.sort(np.append(np.linspace(0, 600, 11), 120.0))
    forces = direct.strength[0].at(x, np.where(np.diff(x, append=600.0) > 0, 1, -1))
    table = Envelope(tuple(x), tuple(forces.moment_max), tuple(forces.shear_max), case="dead")
    tabled = member(direct.section, Loading(600.0, (table,), None, False))
    assert factors(tabled) == pytest.approx(factors(direct), rel=1e-6) and factors(direct) < factors(direct, "M_cr,C")


def test_the_load_on_one_wave_is_each_load_times_the_square_of_its_sine():
    loads = (Uniform(0.1, case="dead"), Point(30.0, 100.0, case="dead"))
    girder = member(EQUAL, Loading(600.0, loads))
    spread = (0.1 + girder.self_weight) * 600 / 2
    assert lateral.twisting_load(girder.strength[0], 0) == pytest.approx([spread + 30 / 4])


def test_a_sieve_takes_the_formula_alone():
    class Sieve(Segments):
        only_rejects = True

    girder = member(replace(EQUAL, bottom=Plate(11.0, 1.0)), Loading(600.0, (Uniform(0.1), Point(30.0, 120.0))))
    full, rough = (girder.bending([(girder.section, kind(girder.strength[0]))])[-1] for kind in (Segments, Sieve))
    assert rough.terms["moment"]["M_cr"] == full.terms["moment"]["M_cr,C"] and rough.utilization < full.utilization


def test_an_array_of_girders_gives_what_each_gives_alone():
    widths = np.linspace(8.0, 30.0, 5001)  # more than one solution takes at a time
    loads = (Uniform(0.05, case="dead"), Uniform(0.1), Point(40.0, 250.0))
    loading = Loading(1300.0, loads, brace_positions=(400.0, 900.0), piers=(600.0,))
    many = member(replace(EQUAL, bottom=Plate(widths, 1.0)), loading)
    found = factors(many)
    assert (found < 0.95 * factors(many, "M_cr,C")).any()
    for index in range(0, len(widths), 500):
        alone = member(replace(EQUAL, bottom=Plate(float(widths[index]), 1.0)), loading)
        assert found[:, index] == pytest.approx(factors(alone), rel=1e-9)
