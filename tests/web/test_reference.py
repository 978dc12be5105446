"""The solver against values from outside it."""

import numpy as np
import pytest
from references import RITZ_PANELS

from pgstudy.web import MeasuredShape, Panel, PanelLoad, buckling, solve_panel

BENDING, SHEAR, COMPRESSION = PanelLoad(1, 0), PanelLoad(0, 1), PanelLoad(1, 0, psi=1)

# From the same Ritz solver, but for the last three: k = (m/α + α/m)² for hinged edges, and Levy's 10.07.
COEFFICIENTS = [
    (BENDING, 1, "simple", "simple", 25.53),
    (BENDING, 1, "fixed", "simple", 39.67),
    (BENDING, 1, "fixed", "fixed", 47.75),
    (BENDING, 2 / 3, "simple", "simple", 23.88),
    (SHEAR, 1, "simple", "simple", 9.325),
    (SHEAR, 1, "fixed", "simple", 12.57),
    (SHEAR, 1, "fixed", "fixed", 14.64),
    (SHEAR, 2, "simple", "simple", 6.546),
    (COMPRESSION, 0.2, "simple", "simple", 27.04),
    (COMPRESSION, 20, "simple", "simple", 4.0),
    (COMPRESSION, 1, "fixed", "fixed", 10.07),
]

# Weissberg, Effects of Dynamic Loads on Plate Girder Panels, Table 2 (girder F10), in thousandths of an
# inch, from the compression flange down: W_o, and W_f for fixed edges.
F10_INITIAL = [
    [17, 31, 40, 35, 34, 25, 10],
    [7, 20, 25, 24, 24, 13, -5],
    [2, -6, -12, -19, -16, -18, -19],
    [-7, -15, -28, -46, -40, -35, -36],
    [-4, -17, -24, -33, -27, -29, -42],
]
F10_FIXED = [
    [20, 43, 59, 50, 49, 32, 8],
    [11, 37, 51, 50, 48, 26, -5],
    [6, 7, 10, 7, 6, -4, -14],
    [-5, -7, -14, -27, -24, -23, -26],
    [-3, -13, -18, -24, -21, -22, -32],
]


@pytest.mark.parametrize("row", RITZ_PANELS, ids=lambda row: "-".join(map(str, row[:6])))
def test_large_deflection_agrees_with_ritz(row):
    alpha, beta, sigma, tau, ratio, edges, factor, deflection, flange, stiffener = row
    panel = Panel(50, 50 * alpha, 50 / beta, stiffener_edges=edges)
    solution = solve_panel(panel, PanelLoad(sigma, tau), PanelLoad(ratio * sigma, ratio * tau))
    assert solution.buckling_factor == pytest.approx(factor, rel=0.01)
    assert solution.added_deflection == pytest.approx(deflection, rel=0.01)
    assert (solution.flange_range, solution.stiffener_range) == pytest.approx(
        (flange, stiffener), abs=0.03 * max(flange, stiffener)
    )
    assert solution.warnings == ()


@pytest.mark.parametrize(("load", "alpha", "flanges", "stiffeners", "k"), COEFFICIENTS)
def test_buckling_coefficients(load, alpha, flanges, stiffeners, k):
    panel = Panel(50, 50 * alpha, 0.2, flange_edges=flanges, stiffener_edges=stiffeners)
    assert buckling(panel, load).factor / panel.euler_stress == pytest.approx(k, rel=0.01)


def test_convergence_is_of_second_order():
    """Halving the cells must quarter the change, in the buckling factor and in the post-buckled shape."""
    solutions = [solve_panel(Panel(50, 50, 0.2), PanelLoad(12, 5), mesh=(cells, cells)) for cells in (24, 48, 96)]
    factors = [solution.buckling_factor for solution in solutions]
    shapes = [solution.added_max[::step, ::step] for solution, step in zip(solutions, (1, 2, 4), strict=True)]
    for coarse, middle, fine in (factors, shapes):
        order = np.log2(np.linalg.norm(coarse - middle) / np.linalg.norm(middle - fine))
        assert order == pytest.approx(2, abs=0.15)


def test_linear_theory_reproduces_weissberg_table_2():
    """α = 1.2 and σ = 19.5σ_E are fitted, since the scan lacks the girder's drawing."""
    panel = Panel(50, 60, 0.25)
    x, y = np.meshgrid(np.arange(1, 8) * 60 / 8, np.arange(5, 0, -1) * 50 / 6)
    measured = MeasuredShape(x.ravel(), y.ravel(), np.ravel(F10_INITIAL) / 1000)
    load = PanelLoad(19.5 * panel.euler_stress, 0)
    solution = solve_panel(panel, load, theory="linear", imperfection=measured, mesh=(8, 6))
    total = (solution.initial + solution.added_max)[-2:0:-1, 1:-1]
    assert 1000 * total == pytest.approx(np.array(F10_FIXED), abs=1)


@pytest.mark.parametrize("level", [0.3, 0.98])
def test_linear_theory_amplifies_a_mode_as_in_closed_form(level):
    """A hinged square under uniform compression: w_1 = w_0·n/(1 − n)·sin(πx/a)·sin(πy/b), n = σ/4σ_E."""
    panel = Panel(50, 50, 0.25, flange_edges="simple", stiffener_edges="simple")
    load = PanelLoad(4 * level * panel.euler_stress, 0, psi=1)
    solution = solve_panel(panel, load, theory="linear", imperfection=0.01, toe=2.2, gauge=(1.0, 6.0))
    amplitude, wave = 0.01 * level / (1 - level), np.pi / 50
    at_centre = 29_000 * 0.25 / (2 * (1 - 0.3**2)) * amplitude * wave**2
    over_gauge = (np.cos(wave) - np.cos(6 * wave)) / (5 * wave)
    assert solution.added_deflection == pytest.approx(amplitude, rel=0.002)
    assert solution.stress_range == 0
    for ranges, share in ((solution.toe, np.sin(2.2 * wave)), (solution.gauge, over_gauge)):
        assert (ranges.flange, ranges.stiffener) == pytest.approx([share * at_centre] * 2, rel=0.002)
