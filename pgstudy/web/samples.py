"""Seeded random panels, to which the response surface's remainder is fitted, and on which its error is measured."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pgstudy.mechanics.buckling import euler_stress
from pgstudy.mechanics.material import POISSON
from pgstudy.web import rays
from pgstudy.web.extrapolation import automatic_pair, largest_on_edges
from pgstudy.web.mesh import Plate, Stress
from pgstudy.web.model import CYCLES, LONG_PANEL, LONGEST_CORRECTED
from pgstudy.web.panel import ASPECT_LIMIT, DEFAULT_IMPERFECTION, Array, Panel, PanelLoad, PanelSolution
from pgstudy.web.solve import solve_panel

_PANELS, _TROUGHS = 25, 5
"""In a batch; and the minimum loads that each panel is taken to, which cost less than as many panels would."""
_MESH = 0.8


class Sample(NamedTuple):
    """A panel and its cycle, in the order of `estimate_range`'s arguments."""

    alpha: float
    beta: float
    sigma_max: float
    tau_max: float
    sigma_min: float
    tau_min: float
    psi: float = -1.0

    def solution(self) -> PanelSolution:
        """For a web 1 in thick."""
        return solve_panel(
            Panel(self.beta, self.alpha * self.beta, 1.0),
            PanelLoad(self.sigma_max, self.tau_max, self.psi),
            PanelLoad(self.sigma_min, self.tau_min, self.psi),
        )

    def solved_range(self) -> float:
        return self.solution().stress_range


def solve_samples(samples: Sequence[Sample]) -> Array:
    """A row for each: its stress range, and in web thicknesses its deflection at the maximum load and at either."""
    solutions = map(Sample.solution, samples)
    return np.array([(one.stress_range, one.added_deflection, one.largest_deflection) for one in solutions])


def random_samples(cycle: str, symmetric: bool, count: int, seed: int, long: bool = False) -> list[Sample]:
    """Panels of one class that work hard enough for fatigue to matter.

    α is log-uniform from 0.2 to 4, or if `long` from there to 50, and β is uniform from 70 to 350. The load has any
    mix of σ and τ, at 0.3 to 3 times the buckling load (if `long`, to 2), within the allowables of a 100 ksi steel.
    """
    random = np.random.default_rng([seed, CYCLES.index(cycle), symmetric])
    shortest, longest, highest = (LONG_PANEL, ASPECT_LIMIT, 2) if long else (0.2, LONG_PANEL, 3)
    samples: list[Sample] = []
    while len(samples) < count:
        alpha, beta = shortest * (longest / shortest) ** random.uniform(), random.uniform(70, 350)
        psi = -1.0 if symmetric else random.uniform(-1.7, -0.55)
        size, angle = random.uniform(0.3, highest) * euler_stress(beta), random.uniform(0, math.pi / 2)
        # A long panel buckles as one of 5 depths does, which is quicker to solve.
        sigma = size * math.cos(angle) * rays.coefficient(min(alpha, LONGEST_CORRECTED), 1.0, psi, 0.0)
        tau = size * math.sin(angle) * rays.coefficient(min(alpha, LONGEST_CORRECTED), 0.0, 0.0, 1.0)
        of_sigma, other = random.uniform(size=2)
        of_tau = (of_sigma, other, -other)[CYCLES.index(cycle)]
        if sigma <= rays.MAX_SIGMA and tau <= rays.MAX_TAU:
            samples.append(Sample(alpha, beta, sigma, tau, of_sigma * sigma, of_tau * tau, psi))
    return samples


def solved_cycles(seed: int) -> Array:
    """A batch of random cycles. A row holds the arguments of `interpolate_range` for σ_E = 1, then the range."""
    random, rows = np.random.default_rng([1960, seed]), []

    def mostly(usual: tuple[float, float], whole: tuple[float, float]) -> float:
        return math.exp(random.uniform(*np.log(usual if random.uniform() < 0.8 else whole)))

    for _ in range(_PANELS):
        alpha = round(mostly((0.2, 3), (0.1, LONGEST_CORRECTED)), 2)
        psi = -1.0 if random.uniform() < 0.2 else random.uniform(-1.9, -0.5)
        imperfection = random.uniform(60, 400) * mostly((DEFAULT_IMPERFECTION,) * 2, (1 / 600, 1 / 85))
        level, angle = random.uniform(0.05, 3.2 if random.uniform() < 0.85 else 4.5), random.uniform(0, math.pi / 2)
        peak = rays.unit_load(alpha, psi, math.sin(angle) / (math.sin(angle) + math.cos(angle))).times(level)
        shares = sorted(zip(random.uniform(-1, 1, _TROUGHS), random.uniform(0, 1, _TROUGHS), strict=True), reverse=True)
        troughs = [Stress(sigma * peak.top, sigma * peak.bottom, tau * peak.shear) for tau, sigma in shares]
        pair = automatic_pair(Plate(alpha, POISSON), [peak], _MESH)
        stresses = pair.respond([peak, *troughs], imperfection * min(alpha, 1)).stresses
        for trough, swing in zip(troughs, largest_on_edges(stresses[0] - stresses[1:]), strict=True):
            rows.append((alpha, 1, peak.top, peak.shear, trough.top, trough.shear, psi, 1, imperfection, swing))
    return np.array(rows)
