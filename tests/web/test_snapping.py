"""A web that snaps to another shape as it is unloaded, and does not come back."""

import numpy as np
import pytest

from pgstudy.web import MeasuredShape, Panel, PanelLoad, solve_panel
from pgstudy.web.equilibrium import LargeDeflection
from pgstudy.web.extrapolation import Response, automatic_pair, largest_on_edges
from pgstudy.web.mesh import Plate, Stress


def two_half_waves(panel, amplitude, nodes):
    x, y = np.meshgrid(np.linspace(0, panel.length, nodes[1]), np.linspace(0, panel.depth, nodes[0]))
    return x, y, amplitude * np.sin(2 * np.pi * x / panel.length) * np.sin(np.pi * y / panel.depth)


def ranges_of_four_cycles(panel, loads, amplitude):
    """By brute force, for a web 1 in thick: the loads are simply applied four times over."""
    stresses = [Stress(load.sigma, -load.sigma, load.tau).times(1 / panel.euler_stress) for load in loads]
    pair = automatic_pair(Plate(panel.alpha, panel.poisson), stresses)
    states = pair.respond(stresses * 4, lambda nodes: two_half_waves(panel, amplitude, nodes)[2]).stresses
    return panel.euler_stress * largest_on_edges(states[0::2] - states[1::2])


@pytest.mark.parametrize(
    ("panel", "loads", "amplitude", "grows"),
    [
        (Panel(250, 625, 1), (PanelLoad(25, 5), PanelLoad(-15, 2)), 0.5, True),
        (Panel(300, 420, 1), (PanelLoad(13, 10), PanelLoad(-10, 6)), 0.6, False),
    ],
)
@pytest.mark.slow
def test_the_larger_range_counts_of_the_first_cycle_and_the_one_that_repeats(panel, loads, amplitude, grows):
    first, *later = ranges_of_four_cycles(panel, loads, amplitude)
    assert later == pytest.approx([later[0]] * 3, rel=0.005)
    assert (later[0] > 1.03 * first) if grows else (later[0] < 0.97 * first)
    shape = MeasuredShape(*(values.ravel() for values in two_half_waves(panel, amplitude, (21, 21))))
    solution = solve_panel(panel, *loads, imperfection=shape)
    assert solution.stress_range == pytest.approx(max(first, *later), rel=0.01)
    assert any("the cycle that repeats" in warning for warning in solution.warnings) == grows


def test_a_web_that_comes_back_is_solved_for_one_cycle():
    high, low = Stress(20, -20, 10), Stress(10, -10, 5)
    mesh = automatic_pair(Plate(1.0, 0.3), [high]).coarse
    states, repeats = LargeDeflection(mesh, two_half_waves(Panel(1, 1, 0.01), 1.0, mesh.shape)[2]).cycle(high, low)
    assert (len(states), repeats) == (2, 0)


@pytest.mark.parametrize(
    ("stresses", "repeats", "expected"),
    [
        ([9, 1, 7, 2], 2, [0, 1]),
        ([5, 1, 7, 2], 2, [2, 3]),
        ([5, 1, 20, 0, 7, 2], 4, [4, 5]),  # the second cycle happens once, so it does no damage
        ([5, 1, 4, -3, 6, 2], 2, [4, 3]),  # it takes two cycles to come round
    ],
)
def test_which_two_states_give_the_range(stresses, repeats, expected):
    fields = np.multiply.outer(stresses, np.ones((2, 5, 5)))
    assert Response(fields[0, 0], fields[:, 0], fields, 0.0, repeats).widest_swing() == expected
