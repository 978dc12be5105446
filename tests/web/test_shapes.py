"""Imperfections of other sizes and shapes, and the stress at the weld toe."""

from dataclasses import replace

import numpy as np
import pytest

from pgstudy.errors import InputError
from pgstudy.web import MeasuredShape, Panel, PanelLoad, buckling, solve_panel
from pgstudy.web.extrapolation import mode_of
from pgstudy.web.fields import likeness
from pgstudy.web.mesh import Mesh, Plate, Stress
from pgstudy.web.modes import lowest_modes
from pgstudy.web.shapes import half_waves
from pgstudy.web.toe import range_with_membrane

SQUARE = Panel(66, 66, 0.3), PanelLoad(4, 9), PanelLoad(2, 4.5)


def measured_sines(panel, along, over):
    """The same shape by another road: as a table of readings, which the solver joins with a spline."""
    x, y = np.meshgrid(np.linspace(0, panel.length, 12 * along + 1), np.linspace(0, panel.depth, 12 * over + 1))
    w = np.sin(along * np.pi * x / panel.length) * np.sin(over * np.pi * y / panel.depth)
    return MeasuredShape(x.ravel(), y.ravel(), min(panel.length, panel.depth) / 200 * w.ravel())


def test_three_half_waves_are_the_worst_shape_of_a_square_panel_in_shear():
    """17.4 and 24.1 ksi were computed apart from this solver."""
    first, worst = solve_panel(*SQUARE), solve_panel(*SQUARE, imperfection_shape="worst")
    assert (first.stress_range, worst.stress_range) == pytest.approx((17.4, 24.1), rel=0.01)
    assert (first.shape, worst.shape) == ("the first buckling mode", "3 × 1 half-waves")
    assert np.abs(worst.initial).max() == pytest.approx(66 / 200)


@pytest.mark.parametrize("seed", range(50))
def test_worst_is_never_below_the_first_mode_or_a_listed_sine(seed):
    random = np.random.default_rng(seed)
    panel = Panel(50, 50 * np.exp(random.uniform(np.log(0.4), np.log(2.5))), 50 / random.uniform(100, 320))
    sigma, tau, psi = random.uniform(0, 20), random.uniform(-8, 8), random.choice([-1, random.uniform(-1.5, -0.6)])
    loads = PanelLoad(sigma, tau, psi), PanelLoad(random.uniform() * sigma, random.uniform(-0.5, 1) * tau, psi)
    first, worst = solve_panel(panel, *loads), solve_panel(panel, *loads, imperfection_shape="worst")
    sine = solve_panel(panel, *loads, imperfection=measured_sines(panel, *[(1, 1), (2, 1), (3, 1), (1, 2)][seed % 4]))
    for figure in ("flange_range", "stiffener_range", "added_deflection", "largest_deflection"):
        assert getattr(worst, figure) >= getattr(first, figure) > 0
        assert getattr(worst, figure) >= 0.995 * getattr(sine, figure)


def test_a_long_panel_gets_more_half_waves():
    panel, loads = Panel(50, 200, 0.2), (PanelLoad(16, 0), PanelLoad(7, 0))
    assert {(1, 1), (2, 1), (3, 1), (1, 2), (8, 1), (12, 1)} <= set(half_waves(4.0))
    short_waves = solve_panel(panel, *loads, imperfection=measured_sines(panel, 11, 1)).stress_range
    assert short_waves > 1.05 * solve_panel(panel, *loads).stress_range
    assert solve_panel(panel, *loads, imperfection_shape="worst").stress_range >= 0.995 * short_waves


def test_the_higher_modes_of_a_hinged_plate_are_sines():
    """In uniform compression k = (m/α + α/m)²: for α = 2.5 that is 4.13, 4.20 and 4.95 at m = 3, 2 and 4."""
    mesh, stress = Mesh(Plate(2.5, 0.3, "simple", "simple"), 80, 32), Stress(1.0, 1.0, 0.0)
    x, y = np.meshgrid(np.linspace(0, np.pi, 81), np.linspace(0, np.pi, 33))
    modes = lowest_modes(mesh, stress, mode_of(mesh, stress).factor, 3)
    for mode, m in zip(modes, (3, 2, 4), strict=True):
        assert abs(likeness(mode, np.sin(m * x) * np.sin(y))) == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize(
    "options",
    [
        {"toe": 0.4, "gauge": (0.5, 1.0)},
        {"mesh": (12, 12)},
        {"theory": "linear"},
        {"edges": "mean"},
        {"edges": "simple"},
    ],
    ids=str,
)
def test_worst_goes_with_every_other_option(options):
    options = dict(options)
    panel, loads = Panel(50, 50, 0.3, stiffener_edges=options.pop("edges", "fixed")), (PanelLoad(3, 6), PanelLoad(1, 2))
    first, worst = (
        solve_panel(panel, *loads, imperfection_shape=shape, **options) for shape in ("first-mode", "worst")
    )
    assert worst.stress_range > first.stress_range and worst.added_deflection >= first.added_deflection
    if "toe" in options:
        assert first.toe.largest < worst.toe.largest < worst.stress_range and worst.gauge.largest > first.gauge.largest


def test_worst_needs_no_load_that_can_buckle_the_panel():
    for load in (PanelLoad(0, 0), PanelLoad(-10, 0, psi=1)):
        assert np.isfinite(solve_panel(Panel(50, 50, 0.2), load, imperfection_shape="worst").stress_range)


@pytest.mark.parametrize(("length", "beta", "amplitude"), [(40, 149, 40 / 115), (40, 150, 40 / 92), (90, 300, 60 / 92)])
def test_the_tolerance_is_that_of_aws(length, beta, amplitude):
    solution = solve_panel(Panel(60, length, 60 / beta), PanelLoad(10, 2), imperfection="tolerance")
    assert np.abs(solution.initial).max() == pytest.approx(amplitude, rel=0.01)


def test_mistakes_are_named():
    with pytest.raises(InputError, match="first-mode, worst"):
        solve_panel(*SQUARE, imperfection_shape="bad")
    with pytest.raises(InputError, match='"tolerance"'):
        solve_panel(*SQUARE, imperfection="large")
    with pytest.raises(InputError, match="own shape"):
        solve_panel(*SQUARE, imperfection=measured_sines(SQUARE[0], 1, 1), imperfection_shape="worst")


def test_a_flat_web_has_only_the_principal_range_of_beam_theory():
    """Mohr's circle at the bottom edge: Δσ = 1.5·6 and Δτ = 6, so 4.5 + √(4.5² + 6²) = 12."""
    panel, loads = Panel(50, 50, 0.5), (PanelLoad(10, 4, -1.5), PanelLoad(4, -2, -1.5))
    assert buckling(panel, loads[0]).factor > 2
    assert range_with_membrane(panel, *loads, solve_panel(panel, *loads, imperfection=0.0)) == pytest.approx(12)


@pytest.mark.parametrize("loads", [SQUARE[1:], (PanelLoad(18, 1), PanelLoad(6, 0.5))], ids=["shear", "bending"])
def test_the_range_with_membrane_is_the_largest_eigenvalue_on_either_face(loads):
    panel, (high, low) = replace(SQUARE[0], length=50), loads
    solution, largest = solve_panel(panel, *loads), 0.0
    for name, edge in solution.edges.items():
        for place, bending in zip(edge.position, edge.at_max - edge.at_min, strict=True):
            y = {"top": panel.depth, "bottom": 0}.get(name, place)
            shear, sigma = high.tau - low.tau, (high.sigma - low.sigma) * (1 - 2 * y / panel.depth)
            plate = bending * np.diag([0.3, 1] if name in ("top", "bottom") else [1, 0.3])
            for face in (1, -1):
                largest = max(largest, *np.abs(np.linalg.eigvalsh([[sigma, shear], [shear, 0]] + face * plate)))
    assert largest > solution.stress_range
    assert range_with_membrane(panel, *loads, solution) == pytest.approx(largest, rel=0.005)
