"""The solver's path, symmetries, options and refusals."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from pgstudy.errors import ComputationError, InputError
from pgstudy.web import Panel, PanelLoad, buckling, equilibrium, solve_panel
from pgstudy.web.equilibrium import LargeDeflection
from pgstudy.web.membrane import Membrane
from pgstudy.web.mesh import Mesh, Plate, Stress
from pgstudy.web.modes import first_mode

SQUARE = Panel(50, 50, 0.2)
HIGH, LOW = PanelLoad(12, 5), PanelLoad(6, 2.5)


@pytest.mark.parametrize(
    ("alpha", "beta", "maximum", "minimum", "mesh"),
    [
        (0.15, 450, PanelLoad(50, 25), PanelLoad(10, 5), (48, 320)),
        (0.4, 400, PanelLoad(5, 20), PanelLoad(1, -12), (64, 160)),
        (1, 450, PanelLoad(20, 9), PanelLoad(10, 4.5), (96, 96)),
        (1, 400, PanelLoad(25, 1, -2.5), PanelLoad(8, 0, -2.5), (96, 96)),
    ],
    ids=["short", "short and reversed", "six times buckling", "shallow compression zone"],
)
@pytest.mark.slow
def test_automatic_meshes_agree_with_finer_ones(alpha, beta, maximum, minimum, mesh):
    panel = Panel(50, 50 * alpha, 50 / beta)
    automatic, fine = (
        solve_panel(panel, maximum, minimum, mesh=cells, toe=0.3, gauge=(0.25, 0.75)) for cells in (None, mesh)
    )
    assert automatic.mesh[1] < 0.8 * fine.mesh[1]
    assert automatic.added_deflection == pytest.approx(fine.added_deflection, rel=0.03)
    assert automatic.stress_range == pytest.approx(fine.stress_range, rel=0.03)
    assert automatic.toe.largest == pytest.approx(fine.toe.largest, rel=0.03)
    assert automatic.gauge.largest == pytest.approx(fine.gauge.largest, rel=0.03)


def dense_state(mesh, initial, added, stress):
    """The residual over the bending forces, and the lowest eigenvalue of the tangent by differences."""
    membrane = Membrane(mesh)

    def gradient(vector):
        rises = mesh.rises(initial + mesh.field(vector))
        tensions = mesh.tensions(stress) + membrane.tensions((rises**2 - mesh.rises(initial) ** 2) / 2)
        return mesh.bending @ vector + mesh.resultant(tensions * rises)

    state = mesh.vector(added)
    tangent = [(gradient(state + nudge) - gradient(state - nudge)) / 2e-5 for nudge in 1e-5 * np.eye(mesh.size)]
    return np.abs(gradient(state)).max() / np.abs(mesh.bending @ state).max(), np.linalg.eigvalsh(tangent)[0]


@pytest.mark.parametrize(
    ("alpha", "amplitude", "peak", "trough"),
    [
        (1, 0.0, Stress(90, -90, 0), Stress(60, -60, 0)),
        (1, 1.0, Stress(0, 0, 60), Stress(0, 0, -60)),
        (1.6, 0.05, Stress(300, -300, 0), Stress(150, -150, 0)),
        (2.5, 1.5, Stress(100, -100, 40), Stress(-100, 100, -30)),
    ],
    ids=["perfect plate", "reversed shear", "mode jumping", "all reversed"],
)
def test_every_state_is_a_minimum_of_the_energy(alpha, amplitude, peak, trough):
    mesh = Mesh(Plate(alpha, 0.3), round(12 * alpha), 12)
    initial = amplitude * first_mode(mesh, peak, 0.1).shape
    for stress, added in zip((peak, trough), LargeDeflection(mesh, initial).follow([peak, trough]), strict=True):
        residual, lowest = dense_state(mesh, initial, added, stress)
        assert residual < 1e-3
        assert lowest > 0


def test_a_perfect_plate_stays_flat_until_it_buckles():
    factor = buckling(SQUARE, HIGH).factor
    below, just_above, above = (
        solve_panel(SQUARE, PanelLoad(12 * factor * level, 5 * factor * level), imperfection=0).added_deflection
        for level in (0.99, 1.01, 1.04)
    )
    assert below == 0
    assert above / just_above == pytest.approx(2, rel=0.03)  # w grows as the root of the excess load


def test_a_long_panel_does_not_feel_its_length():
    ranges = [
        solve_panel(Panel(50, length, 0.25), PanelLoad(15, 5), PanelLoad(5, -2)).stress_range for length in (500, 1000)
    ]
    assert ranges[0] == pytest.approx(ranges[1], rel=0.03)


def test_a_state_that_does_not_converge_is_an_error(monkeypatch):
    monkeypatch.setattr(equilibrium, "_MOST_STEPS", 2)
    with pytest.raises(ComputationError, match="did not converge"):
        solve_panel(SQUARE, HIGH)


def test_a_mirrored_panel_has_the_mirrored_solution():
    one = solve_panel(SQUARE, PanelLoad(12, 7), PanelLoad(6, -5))
    other = solve_panel(SQUARE, PanelLoad(12, -7), PanelLoad(6, 5))
    assert (one.flange_range, one.stiffener_range) == (other.flange_range, other.stiffener_range)
    assert np.array_equal(one.added_min, other.added_min[:, ::-1])
    assert np.array_equal(one.edges["left"].at_max, other.edges["right"].at_max)


def test_the_buckle_lies_along_the_stretched_diagonal_on_the_compressed_side():
    assert buckling(SQUARE, PanelLoad(0, 1)).mode[10, 10] > 0.3 > buckling(SQUARE, PanelLoad(0, -1)).mode[10, 10]
    top, bottom = (solve_panel(SQUARE, PanelLoad(sigma, 0)) for sigma in (15, -15))
    assert np.abs(top.edges["top"].at_max).max() > 5 * np.abs(top.edges["bottom"].at_max).max()
    assert np.abs(bottom.added_max[::-1]) == pytest.approx(np.abs(top.added_max), abs=1e-4)


def test_the_solution_scales_with_size_and_stiffness():
    larger = Panel(150, 150, 0.6, elastic_modulus=58_000)
    one, other = solve_panel(SQUARE, HIGH, LOW), solve_panel(larger, PanelLoad(24, 10), HIGH)
    assert other.added_deflection == pytest.approx(3 * one.added_deflection)
    assert other.stress_range == pytest.approx(2 * one.stress_range)


def test_the_default_imperfection_is_the_mode_at_a_two_hundredth_of_the_shorter_side():
    solution = solve_panel(Panel(50, 30, 0.2), HIGH)
    assert np.abs(solution.mode).max() == pytest.approx(1, abs=0.01)
    assert solution.initial == pytest.approx(30 / 200 * solution.mode)


def test_loads_that_cannot_buckle():
    unloaded = solve_panel(SQUARE, PanelLoad(0, 0))
    assert (unloaded.buckling_factor, unloaded.added_deflection, unloaded.stress_range) == (math.inf, 0, 0)
    stretched = solve_panel(SQUARE, PanelLoad(-10, 0, psi=1))
    assert stretched.buckling_factor == buckling(SQUARE, PanelLoad(-10, 0, psi=1)).factor == math.inf
    assert np.vdot(stretched.added_max, stretched.initial) < 0
    assert solve_panel(SQUARE, HIGH, HIGH).stress_range == 0


@pytest.mark.parametrize("scale", [1e-4, 1e-12])
def test_the_response_to_a_small_load_is_proportional(scale):
    small, smaller = (solve_panel(SQUARE, PanelLoad(12 * s, 5 * s)).stress_range / s for s in (1e-3, scale))
    assert smaller == pytest.approx(small, rel=0.002)


def test_the_theories_agree_where_deflections_are_small():
    linear, large = (
        solve_panel(SQUARE, LOW, PanelLoad(2, -2), theory=theory, imperfection=0.002)
        for theory in ("linear", "large-deflection")
    )
    assert linear.stress_range == pytest.approx(large.stress_range, rel=0.005)
    assert linear.warnings == ()


def test_linear_theory_warns_of_large_deflections_and_refuses_buckling():
    assert "too large for linear theory" in solve_panel(SQUARE, LOW, theory="linear").warnings[0]
    for loads in ((HIGH, LOW), (LOW, PanelLoad(0, -9))):
        with pytest.raises(InputError, match="only below buckling"):
            solve_panel(SQUARE, *loads, theory="linear")
    with pytest.raises(InputError, match="buckling load of the 6 × 6 mesh"):
        solve_panel(SQUARE, PanelLoad(17, 0), theory="linear", mesh=(6, 6))


@pytest.mark.parametrize("theory", ["linear", "large-deflection"])
@pytest.mark.parametrize("mesh", [(8, 6), (6, 6), (4, 5)])
def test_a_coarse_mesh_gives_its_own_deflections_but_converged_stresses(theory, mesh):
    load = PanelLoad(5, 2)
    coarse, automatic = (solve_panel(SQUARE, load, theory=theory, mesh=cells) for cells in (mesh, None))
    assert coarse.added_max.shape == coarse.mode.shape == (mesh[1] + 1, mesh[0] + 1)
    assert coarse.buckling_factor == pytest.approx(buckling(SQUARE, load, mesh).factor)
    assert coarse.stress_range == automatic.stress_range
    assert "mesh is coarse" in coarse.warnings[-1]


def test_a_fine_mesh_with_odd_counts_is_extrapolated_too():
    solution = solve_panel(SQUARE, HIGH, LOW, mesh=(51, 47))
    assert solution.edges["top"].position.size == 52
    assert solution.flange_range == pytest.approx(15.33, rel=0.005)  # the Ritz solution


def test_mean_edges_average_the_fixed_and_simple_solutions():
    fixed, simple, mean = (
        solve_panel(replace(SQUARE, stiffener_edges=edges), HIGH, LOW, toe=0.3) for edges in ("fixed", "simple", "mean")
    )
    assert mean.added_max == pytest.approx((fixed.added_max + simple.added_max) / 2)
    assert mean.flange_range == pytest.approx((fixed.flange_range + simple.flange_range) / 2)
    assert mean.stiffener_range == pytest.approx(fixed.stiffener_range / 2)
    assert mean.toe.flange == pytest.approx((fixed.toe.flange + simple.toe.flange) / 2)
    assert mean.buckling_factor == pytest.approx(buckling(replace(SQUARE, stiffener_edges="mean"), HIGH).factor)


def test_stress_falls_away_from_a_fixed_edge():
    assert solve_panel(SQUARE, HIGH, LOW).toe is None
    near, far = (solve_panel(SQUARE, HIGH, LOW, toe=toe, gauge=(toe, toe + 1e-4)) for toe in (1e-6, 1.0))
    assert near.toe.flange == pytest.approx(near.flange_range, rel=1e-5)
    assert near.toe.stiffener == pytest.approx(near.stiffener_range, rel=1e-5)
    assert far.gauge.largest == pytest.approx(far.toe.largest, rel=1e-4)
    assert far.toe.largest < 0.9 * far.stress_range


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Panel(50, 0, 0.2), "length"),
        (lambda: Panel(50, 50, math.nan), "thickness"),
        (lambda: Panel(50, 50, 0.2, poisson=0.5), "Poisson"),
        (lambda: Panel(50, 50, 0.2, flange_edges="mean"), "flange_edges"),
        (lambda: PanelLoad(math.inf, 0), "sigma"),
        (lambda: buckling(Panel(50, 5000, 0.2), HIGH), "100 times as long"),
        (lambda: solve_panel(SQUARE, HIGH, theory="exact"), "large-deflection, linear"),
        (lambda: solve_panel(SQUARE, HIGH, mesh=(3, 8)), "4 or more"),
        (lambda: solve_panel(SQUARE, HIGH, mesh=(8.5, 8)), "whole numbers"),
        (lambda: solve_panel(SQUARE, HIGH, mesh=(201, 200)), "40,000 cells"),
        (lambda: solve_panel(SQUARE, HIGH, imperfection=6), "imperfection"),
        (lambda: solve_panel(SQUARE, HIGH, imperfection=math.nan), "imperfection"),
        (lambda: solve_panel(SQUARE, HIGH, toe=-1), "weld toe"),
        (lambda: solve_panel(SQUARE, HIGH, gauge=(1, 0.5)), "gauge"),
        (lambda: solve_panel(SQUARE, PanelLoad(12_000, 5_000)), "units"),
    ],
)
def test_bad_input_is_named(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()


def test_a_plain_solution_needs_only_scipys_linear_algebra():
    code = (
        "import sys; from pgstudy.web import *; solve_panel(Panel(50, 50, 0.2), PanelLoad(12, 5));"
        "print(*{name.split('.')[1] for name in sys.modules if name.startswith('scipy.')})"
    )
    loaded = set(subprocess.run([sys.executable, "-c", code], check=True, capture_output=True).stdout.decode().split())
    assert "linalg" in loaded and not loaded & {"optimize", "interpolate", "spatial"}


def test_the_package_imports_without_scipy():
    code = "import sys, pgstudy.web; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
