"""The whole stress range at a panel's weld toes: plate bending together with the stresses in the web's plane."""

import numpy as np

from pgstudy.web.fields import line_peak
from pgstudy.web.panel import Array, Panel, PanelLoad, PanelSolution


def range_with_membrane(panel: Panel, maximum: PanelLoad, minimum: PanelLoad, solution: PanelSolution) -> float:
    """The largest principal stress range at any point of an edge, on either face of the web.

    At each point, the range of σ_b across the edge and of νσ_b along it is added to the ranges of the beam-theory
    σ_x and τ there.
    """
    shear, largest = maximum.tau - minimum.tau, solution.stress_range

    def in_plane(height: Array) -> Array:
        at_max, at_min = (load.sigma * (load.psi + (1 - load.psi) * height) for load in (maximum, minimum))
        return at_max - at_min

    for name, edge in solution.edges.items():
        on_flange = name in ("top", "bottom")
        membrane = in_plane(np.array(name == "top", float) if on_flange else edge.position / panel.depth)
        for across in (edge.at_max - edge.at_min, edge.at_min - edge.at_max):
            along = panel.poisson * across
            sigma_x, sigma_y = (membrane + along, across) if on_flange else (membrane + across, along)
            principal = np.abs(sigma_x + sigma_y) / 2 + np.hypot((sigma_x - sigma_y) / 2, shear)
            largest = max(largest, float(line_peak(principal)))
    return largest
