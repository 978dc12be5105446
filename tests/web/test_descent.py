"""The solver's short cuts, each against the long way round."""

import numpy as np
import pytest
from scipy.interpolate import make_interp_spline

from pgstudy.web import Panel, PanelLoad, equilibrium, solve_panel
from pgstudy.web.energy import first_minimum
from pgstudy.web.equilibrium import LargeDeflection
from pgstudy.web.fields import likeness, resample
from pgstudy.web.mesh import Mesh, Plate, Stress
from pgstudy.web.modes import Mode, refined_mode


@pytest.mark.parametrize(("old", "new"), [(2, 5), (3, 6), (4, 7), (5, 9), (17, 33), (26, 20), (150, 299)])
def test_resampling_is_by_scipys_spline(old, new):
    values = np.random.default_rng(old).standard_normal((3, old))
    expected = make_interp_spline(np.linspace(0, 1, old), values, min(3, old - 1), axis=1)(np.linspace(0, 1, new))
    assert resample(values, (3, new)) == pytest.approx(expected, abs=1e-11)
    assert np.array_equal(resample(values, (3, new))[:, [0, -1]], values[:, [0, -1]])


def test_the_first_minimum_is_the_least_positive_root():
    random = np.random.default_rng(0)
    for terms in random.uniform([-1, -1, -1, 0], [0, 1, 1, 1], (500, 4)) * 10 ** random.uniform(-2, 2, (500, 4)):
        roots = np.roots(terms[::-1])
        assert first_minimum(*terms) == pytest.approx(roots[(roots.imag == 0) & (roots.real > 0)].real.min(), rel=1e-6)


@pytest.mark.parametrize("cells", [(4, 4), (4, 7), (9, 5), (26, 27)], ids=str)
def test_the_factor_inverts_the_stencils(cells):
    mesh, random = Mesh(Plate(1.3, 0.3, "fixed", "simple"), *cells), np.random.default_rng(0)
    tensions, vector = random.uniform(-1, 20, (4, mesh.nodes)), random.standard_normal(mesh.size)
    forces = mesh.bending @ vector + mesh.geometric(tensions, vector)
    assert mesh.factorise(tensions).solve(forces) == pytest.approx(vector, abs=1e-9)


@pytest.mark.parametrize("alpha", [1.42, 2.5])
def test_a_guess_of_the_wrong_symmetry_does_not_hide_the_first_mode(alpha):
    """A hinged plate in compression has k = (m/α + α/m)², least at m = 2 beyond α = √2 and at 3 beyond √6."""
    mesh, waves = Mesh(Plate(alpha, 0.3, "simple", "simple"), round(24 * alpha), 24), round(alpha + 0.4)
    x, y = np.meshgrid(np.linspace(0, np.pi, mesh.columns + 1), np.linspace(0, np.pi, 25))
    mode = refined_mode(mesh, Stress(1.0, 1.0, 0.0), Mode(4.0, np.sin((waves - 1) * x) * np.sin(y)))
    assert abs(likeness(mode.shape, np.sin(waves * x) * np.sin(y))) == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize(
    ("alpha", "beta", "maximum", "minimum"),
    [
        (1, 250, PanelLoad(12, 5), PanelLoad(0, 0)),
        (1, 250, PanelLoad(12, 5), PanelLoad(11.8, 5)),
        (1.5, 300, PanelLoad(12, 7), PanelLoad(5, -5)),
        (0.5, 120, PanelLoad(15, 2), PanelLoad(14, 2)),
    ],
    ids=["to zero", "small range", "reversed shear", "stocky"],
)
def test_gliding_ends_where_newtons_method_does(monkeypatch, alpha, beta, maximum, minimum):
    quick = solve_panel(Panel(50, 50 * alpha, 50 / beta), maximum, minimum)
    monkeypatch.setattr(equilibrium, "glide", lambda *_: None)
    monkeypatch.setattr(equilibrium, "_TOLERANCE", 1e-5)
    exact = solve_panel(Panel(50, 50 * alpha, 50 / beta), maximum, minimum)
    assert quick.stress_range == pytest.approx(exact.stress_range, rel=1e-3)
    assert quick.largest_deflection == pytest.approx(exact.largest_deflection, rel=1e-3)


@pytest.mark.parametrize("kept", [0.0, 0.3, 0.5, 0.7])
def test_a_perfect_plate_that_goes_flat_buckles_to_the_same_side_again(kept):
    solution = solve_panel(Panel(50, 50, 0.2), PanelLoad(12, 5), PanelLoad(12 * kept, 5 * kept), imperfection=0)
    assert not solution.added_min.any() and solution.warnings == ()
    peak = max(np.abs(edge.at_max).max() for edge in solution.edges.values())
    assert solution.stress_range == pytest.approx(peak, rel=0.01)


@pytest.mark.parametrize(
    ("alpha", "amplitude", "high", "low", "comes_back"),
    [
        (1.2, 1.0, Stress(50, -50, 12), Stress(20, -20, -8), True),
        (2.3, 0.2, Stress(36, -36, 20), Stress(0, 0, 0), True),
        (2.28, 0.19, Stress(36.4, -36.4, 19.6), Stress(-23.3, 23.3, 9.6), False),
        (2.19, 0.83, Stress(57.7, -57.7, 11.6), Stress(11, -11, 6.8), False),
        (2.79, 0.44, Stress(47.1, -47.1, 9.45), Stress(16.5, -16.5, -8.7), False),
    ],
)
def test_a_cycle_ends_only_if_reloading_brings_the_web_back(monkeypatch, alpha, amplitude, high, low, comes_back):
    mesh = Mesh(Plate(alpha, 0.3), round(10 * alpha), 10)
    x, y = np.meshgrid(np.linspace(0, np.pi, mesh.columns + 1), np.linspace(0, np.pi, 11))
    plate = LargeDeflection(mesh, amplitude * np.sin(x) * np.sin(y))
    states, _ = plate.cycle(high, low)
    monkeypatch.setattr(equilibrium, "glide", lambda *_: None)
    first, _, again = plate.follow([high, low, high])
    assert (np.abs(again - first).max() < 0.02 * np.abs(again).max()) == comes_back
    assert states[0 if comes_back else 2] == pytest.approx(again, abs=0.005)
    assert (len(states) == 2) == comes_back
