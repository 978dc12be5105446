"""The critical moment from C_1, C_2 and C_3, against an eigenvalue solution."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from eurocode import ritz

from pgstudy.design.member import Member
from pgstudy.design.problem import Problem
from pgstudy.mechanics.loads import Axles, Loading, Point, Train, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules.en1993 import EN1993, Settings, steel

STEEL = Material(50.0, steel.ELASTIC_MODULUS)
UNFACTORED = {"gamma_g": 1.0, "gamma_q": 1.0}
EQUAL = Section(50.0, 0.4, Plate(16.0, 1.0), Plate(16.0, 1.0))


def member(section, loading, on_top=True):
    settings = Settings(load_height="top flange" if on_top else "shear centre", **UNFACTORED)
    return Member(Problem(STEEL, loading, replace(EN1993, settings=settings)), section)


def factors(girder):
    """M_cr over M_Ed in each segment, for the flange that is nearer to buckling."""
    checks = [check for check in girder.bending() if "M_cr" in check.terms["moment"]]
    with np.errstate(divide="ignore"):
        return np.min([check.terms["moment"]["M_cr"] / check.demand for check in checks], axis=0)


def exact(girder, start, end, on_top=True):
    loading, length = girder.problem.loading, end - start
    moments = girder.strength[0].at(start + length * ritz.X).moment_max
    uniform = sum(load.value for load in loading.loads if isinstance(load, Uniform))
    points = [((one.position - start) / length, one.value) for one in loading.points if start < one.position < end]
    return ritz.load_factor(girder.section, STEEL, length, moments, uniform, points, on_top)


def random_girder(rng):
    depth, spans = rng.uniform(25, 80), rng.integers(1, 4)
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


def ratios(seed):
    girder, on_top = random_girder(np.random.default_rng(seed))
    braces = girder.problem.loading.braces
    return factors(girder) / [exact(girder, *ends, on_top) for ends in pairwise(braces)]


def test_the_series_gives_the_textbook_factors():
    """Timoshenko and Gere: C_1 is 1.13 under a uniform load, and 1.35 to 1.36 under one at the middle."""
    length = 600.0
    even = ritz.load_factor(EQUAL, STEEL, length, 1 + 0 * ritz.X, 0.0, [])
    spread = ritz.load_factor(EQUAL, STEEL, length, 4 * ritz.X * (1 - ritz.X), 0.0, [])
    central = ritz.load_factor(EQUAL, STEEL, length, 1 - np.abs(2 * ritz.X - 1), 0.0, [])
    assert (spread / even, central / even) == pytest.approx((1.13, 1.36), abs=0.005)


@pytest.mark.parametrize("on_top", [True, False])
@pytest.mark.parametrize("bottom", [Plate(16.0, 1.0), Plate(12.0, 1.0), Plate(20.0, 1.0)])
def test_a_uniform_load_is_within_two_per_cent(bottom, on_top):
    girder = member(replace(EQUAL, bottom=bottom), Loading(600.0, (Uniform(0.1, case="dead"),), None, False), on_top)
    assert factors(girder) == pytest.approx(exact(girder, 0.0, 600.0, on_top), rel=0.02)


def test_random_segments_keep_the_errors_that_the_manual_states():
    found = np.concatenate([ratios(seed) for seed in range(600)])
    assert np.median(found) > 0.95 and np.quantile(found, 0.99) < 1.03 and found.max() < 1.09


@pytest.mark.parametrize("braces", [(), (200.0, 400.0)])
def test_a_wheel_is_no_better_than_where_it_does_the_most_harm(braces):
    rolling = member(EQUAL, Loading(600.0, (Axles((Train((40.0,)),)),), None, False, braces))
    ends = braces or (0.0, 600.0)
    standing = member(EQUAL, Loading(600.0, (Point(40.0, 300.0, case="dead"),), None, False, braces))
    assert 0.75 < factors(rolling).min() / exact(standing, *ends) <= 1.0
