"""The response surface against the solver, and the solver on random panels."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from pgstudy.rules.basler import formulas as basler
from pgstudy.web import (
    Panel,
    PanelLoad,
    deflection_margin,
    estimate_deflection,
    estimate_deflection_error,
    estimate_error,
    estimate_range,
    flatness_tolerance,
    range_margin,
    solve_panel,
    surface,
    tabulate,
)
from pgstudy.web.samples import solve_samples
from pgstudy.web.table import Axis, Table


def allowables(alpha, beta, steel):
    strength = basler.ultimate_shear_ratio(basler.shear_buckling_ratio(alpha, beta, steel), alpha)
    return basler.basic_stress(steel), basler.allowable_shear(steel, strength)


def mixed_cycles(count):
    """Points of every class, and some outside the surface."""
    random = np.random.default_rng(3)
    sigma, tau = random.uniform(0, 25, count), random.uniform(-10, 10, count)
    ratio = random.uniform(size=count)
    of_tau = np.where(random.uniform(size=count) < 0.5, ratio, random.uniform(-1, 1, count))
    psi = np.where(random.uniform(size=count) < 0.5, -1, random.uniform(-1.7, -0.55, count))
    alpha, beta = random.uniform(0.05, 12, count), random.uniform(40, 450, count)
    return alpha, beta, sigma, tau, ratio * sigma, of_tau * tau, psi


@pytest.fixture(scope="module")
def random_panels():
    """200 panels up to Basler's allowables: the arguments of `estimate_range`, and their solutions."""
    random = np.random.default_rng(1)
    alpha, beta = random.uniform(0.3, 3, 200), random.uniform(70, 350, 200)
    sigma, tau = random.uniform(size=(2, 200)) * allowables(alpha, beta, random.choice([33, 36, 50, 100], 200))
    ratio = random.uniform(size=200)
    panels = (alpha, beta, sigma, tau, ratio * sigma, ratio * tau)
    return panels, [
        solve_panel(Panel(50, 50 * a, 50 / b), PanelLoad(*stresses[:2]), PanelLoad(*stresses[2:]))
        for a, b, *stresses in zip(*panels, strict=True)
    ]


@pytest.mark.slow
def test_the_solver_converges_on_random_panels(random_panels):
    for solution in random_panels[1]:
        assert 0 < solution.stress_range < np.inf
        assert solution.warnings == ()


def test_the_surface_follows_the_solver_on_random_panels(random_panels):
    panels, solutions = random_panels
    errors = np.abs(estimate_range(*panels) / [solution.stress_range for solution in solutions] - 1)
    assert np.median(errors) < 0.03
    assert np.percentile(errors, 95) < 0.10


def test_the_surface_follows_the_solvers_deflection_on_random_panels(random_panels):
    (alpha, beta, sigma, tau, *_), solutions = random_panels
    estimates = 50 / beta * estimate_deflection(alpha, beta, sigma, tau)
    errors = np.abs(estimates / [solution.added_deflection for solution in solutions] - 1)
    assert np.median(errors) < 0.03
    assert np.percentile(errors, 95) < 0.10


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("cycle", surface.CYCLES)
@pytest.mark.parametrize(("long", "count", "most"), [(False, 15, 3), (True, 5, 2)])
@pytest.mark.slow
def test_the_stated_errors_hold_on_fresh_panels(cycle, symmetric, long, count, most):
    """By the binomial law, more than `most` fall beyond a true 95th percentile less than once in 180 seeds."""
    samples = tabulate.random_samples(cycle, symmetric, count, seed=7, long=long)
    points, (ranges, deflections, _) = np.array(samples).T, solve_samples(samples).T
    alpha, psi = points[0], points[6]
    for errors, stated in (
        (estimate_range(*points) / ranges - 1, estimate_error(*points[2:], alpha)),
        (estimate_deflection(*points[:4], psi) / deflections - 1, estimate_deflection_error(psi, alpha)),
    ):
        assert np.ptp(stated) == 0
        assert np.sum(~(np.abs(errors) <= stated)) <= most


@pytest.mark.slow
def test_the_margins_hold_where_they_are_narrow_and_where_they_are_wide():
    """By the binomial law, more than 14 of 150 fall beyond a true 95th percentile about once in 130 seeds."""
    samples = tabulate.random_samples("proportional", True, 300, seed=13)
    points, (ranges, deflections, _) = np.array(samples).T, solve_samples(samples).T
    for errors, margins in (
        (estimate_range(*points) / ranges - 1, range_margin(*points)),
        (estimate_deflection(*points[:4]) / deflections - 1, deflection_margin(*points[:4])),
    ):
        narrow, wide = np.split(np.argsort(margins), 2)
        assert np.abs(errors[wide]).mean() > np.abs(errors[narrow]).mean()
        assert all(np.sum(~(np.abs(errors[half]) <= margins[half])) <= 14 for half in (narrow, wide))


def test_with_corrections_the_margin_is_that_of_the_class():
    for minimum, psi in (((6, 2.5), -0.8), ((6, 1), -1), ((6, -2), -1)):
        assert range_margin(1, 250, 12, 5, *minimum, psi) == estimate_error(12, 5, *minimum, psi)
    assert deflection_margin(1, 250, 12, 5, -0.8) == estimate_deflection_error(-0.8)
    assert range_margin(1, 250, 12, 0.003, 4, 0.001 + 5e-10) == pytest.approx(range_margin(1, 250, 12, 0.003, 4, 0.001))


def test_roughness_is_the_distance_from_a_straight_line():
    axes = [Axis((0, 1, 3)), Axis((0, 1, 2, 4))]
    values = np.outer(1 + axes[0].nodes, 2 + axes[1].nodes)
    points = np.array([1.0, 0.0]), np.array([1.0, 4.0])
    assert Table(axes, values).roughness()(*points) == pytest.approx([0, 0], abs=1e-12)
    values[1, 1] *= 1.1
    assert Table(axes, values).roughness()(*points) == pytest.approx([2 * np.log(1.1), 0], abs=1e-12)


@pytest.mark.slow
def test_unequal_flanges_under_traffic_are_within_a_tenth():
    samples = tabulate.random_samples("reversed shear", False, 150, seed=11)
    points = np.array(samples).T
    assert np.percentile(np.abs(estimate_range(*points) / solve_samples(samples)[:, 0] - 1), 95) <= 0.10
    assert estimate_error(*points[2:]).max() <= 0.10


@pytest.mark.parametrize("stresses", [(12, 0, 6, 0), (0, 4, 0, 1.6), (10, 3, 4, -1.5)], ids=str)
def test_a_long_panel_tends_to_a_limit_which_the_surface_holds(stresses):
    solved = [tabulate.Sample(alpha, 250, *stresses).solution() for alpha in (20, 45)]
    for figure, estimate in (
        ("stress_range", lambda alpha: estimate_range(alpha, 250, *stresses)),
        ("added_deflection", lambda alpha: estimate_deflection(alpha, 250, *stresses[:2])),
    ):
        shorter, longer = (getattr(solution, figure) for solution in solved)
        assert shorter == pytest.approx(longer, rel=0.02)
        assert estimate(45) == estimate(1000) == pytest.approx(longer, rel=0.05)


@pytest.mark.parametrize("name", ["range", "overload", "unsymmetric", "cycle"])
def test_the_stored_tables_are_those_that_the_command_makes(name):
    nodes = tabulate.NODES[name]
    column, row = nodes["alpha"].index(0.7), 2
    with np.load(surface.files("pgstudy.web") / surface.FILE_NAME) as stored:
        assert all(stored[f"{name}.{axis}"].tolist() == list(nodes[axis]) for axis in nodes)
        shipped = stored[name][column].take(row, surface.AXES[name].index("shear_share") - 1).astype(float)
        if name in surface.WITH_DEFLECTION:
            twin = stored[f"{name}.deflection"][column].take(row, surface.AXES[name].index("shear_share") - 1)
            shipped = np.concatenate([shipped, twin[..., None]], axis=-1)
    made = tabulate.ENTRIES[name](nodes, 0.7, nodes["shear_share"][row], *[True] * (name in surface.WITH_DEFLECTION))
    assert np.array_equal(np.isnan(made), np.isnan(shipped))
    # A web on the brink of a snap may fall either way on another processor.
    assert np.nanpercentile(np.abs(made / shipped - 1), 90) < 0.005


def test_the_surface_covers_the_design_space():
    alpha, beta, steel, of_sigma, of_tau, ratio = np.ix_(
        np.geomspace(0.1, 5, 60), np.linspace(40, 450, 42), [33, 50, 100], *[[0, 0.1, 0.6, 1]] * 3
    )
    sigma, tau = allowables(alpha, beta, steel)
    sigma, tau = of_sigma * sigma, of_tau * tau
    assert (estimate_range(alpha, beta, sigma, tau, ratio * sigma, ratio * tau) >= 0).all()
    assert (estimate_deflection(alpha, beta, sigma, tau) >= 0).all()
    allowed = np.minimum(beta, basler.web_slenderness_limit(steel))
    for psi in (-1.7, -1, -0.55):
        assert (estimate_range(alpha, allowed, sigma, tau, ratio * sigma, -0.5 * tau, psi) >= 0).all()
    at_tolerance = estimate_range(alpha, allowed, sigma, tau, 0, 0, imperfection=1 / flatness_tolerance(allowed))
    assert (at_tolerance >= 0).all()


@pytest.mark.parametrize(
    "change",
    [
        {"alpha": 0.09},
        {"alpha": np.nan},
        {"beta": 1000},
        {"beta": -250},
        {"sigma_max": 400},
        {"sigma_max": -12, "sigma_min": -6},
        {"sigma_max": 0},
        {"sigma_min": -1},
        {"sigma_min": 13},
        {"tau_max": 0},
        {"tau_min": -5.1},
        {"tau_min": 5.1},
        {"tau_max": np.inf},
        {"psi": -0.4},
        {"psi": np.nan},
        {"poisson": 0.25},
        {"imperfection": 0},
    ],
    ids=str,
)
def test_the_surface_is_never_extrapolated(change):
    inside = {"alpha": 1, "beta": 250, "sigma_max": 12, "tau_max": 5, "sigma_min": 6, "tau_min": 2.5}
    assert estimate_range(**inside) == pytest.approx(15.33, rel=0.03)  # the Ritz solution
    assert np.isnan(estimate_range(**inside | change))


def test_modulus_and_imperfection_are_honoured():
    panel = Panel(50, 70, 0.25, elastic_modulus=20_000)
    solved = solve_panel(panel, PanelLoad(12, 4), PanelLoad(3, 1), imperfection=0.125).stress_range
    estimate = estimate_range(1.4, 200, 12, 4, 3, 1, elastic_modulus=20_000, imperfection=1 / 400)
    assert estimate == pytest.approx(solved, rel=0.03)


def test_a_load_that_does_not_cycle_has_no_range():
    assert estimate_range(1, 250, [0, 12, 0], [0, 5, 5], [0, 12, 0], [0, 5, 5]).tolist() == [0, 0, 0]


def test_a_point_gets_the_same_bits_in_any_array():
    points = mixed_cycles(12_000)
    together = estimate_range(*points)
    assert 0.5 < np.isfinite(together).mean() < 1
    alone = [estimate_range(*point) for point in np.transpose(points)[::40]]
    np.testing.assert_array_equal(alone, together[::40])
    np.testing.assert_array_equal(estimate_range(*(p.reshape(120, 100).T for p in points)).T.ravel(), together)
    np.testing.assert_array_equal(estimate_range(points[0][:9, None], *points[1:])[4, 4], together[4])
    mirrored = [-p if index in (3, 5) else p for index, p in enumerate(points)]
    np.testing.assert_array_equal(estimate_range(*mirrored), together)
    assert estimate_range(np.empty((0, 3)), 250, 12, 5, 6, 2.5).shape == (0, 3)


@pytest.mark.parametrize(
    "path",
    [
        lambda s: (0.3 + 3 * s, 250, 12, 5, 6, 2.5),
        lambda s: (3 + 60 * s, 250, 12, 3, 6, -1, -0.8),
        lambda s: (1, 150 + 300 * s, 30, 9, 15, 4.5),
        lambda s: (1, 250, 12, 5, 6, 10 * s - 5),
        lambda s: (1, 250, 12, 5, 6, 2.5, -1.5 + s),
        lambda s: (1, 250, 12, s, 6, -s),
        lambda s: (1, 250, s, 5, 0.9 * s, 1),
    ],
    ids=["α", "long", "β", "τ_min", "ψ", "τ from zero", "σ from zero"],
)
def test_the_surface_is_continuous(path):
    ranges = estimate_range(*path(np.linspace(0, 1, 20_001)))
    assert np.abs(np.diff(ranges)).max() < 0.001 * ranges.max()


def test_a_table_interpolates_as_scipy_does():
    random = np.random.default_rng(4)
    nodes = [(0.01, 0.07, 0.29, 1.0), (-1.9, -1.0, -0.57), (0, 3.3)]
    values = random.normal(size=(4, 3, 2))
    points = [np.append(random.uniform(axis[0] - 0.1, axis[-1] + 0.1, 500), axis[-1]) for axis in nodes]
    expected = RegularGridInterpolator(nodes, values, bounds_error=False)(np.transpose(points))
    np.testing.assert_allclose(Table([Axis(axis) for axis in nodes], values)(*points), expected, atol=1e-12)


def test_buckling_coefficients_are_tabulated_over_the_slender_scale(monkeypatch):
    monkeypatch.setitem(tabulate.NODES, "shear", {"alpha": (1.0,)})
    with ThreadPoolExecutor(1) as pool:
        assert tabulate.make_table("shear", pool)["shear"] == pytest.approx([14.64 / 2], rel=0.01)  # Ritz
