"""The stress range and the deflection of a breathing web: from the solver, or from its response surface."""

from collections import defaultdict
from collections.abc import Callable
from copy import copy, deepcopy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pgstudy import web
from pgstudy.arrays import Real
from pgstudy.design.problem import Problem
from pgstudy.design.shape_factor import ShapeFactors
from pgstudy.errors import PgstudyError
from pgstudy.rules.fatigue import Fatigue, WebCycle
from pgstudy.web.panel import ASPECT_LIMIT

_SHAPES = 3
"""The effort that is counted for a panel in all the shapes of "worst"."""


class PanelCase(NamedTuple):
    """One panel of a `WebCycle`, rounded so that mirror images and unit conversions give the same case."""

    depth: float
    length: float
    thickness: float
    sigma_max: float
    tau_max: float
    sigma_min: float
    tau_min: float
    psi: float


def columns(cycle: WebCycle) -> np.ndarray:
    """A row for each panel, holding the fields of a `PanelCase`.

    Lengths are brought within the solver's range. That is safe for a sliver, which breathes less the shorter it
    is, and makes no difference to a very long panel.
    """
    reach = 0.999 * ASPECT_LIMIT
    cycle = replace(cycle, length=np.clip(cycle.length, cycle.depth / reach, cycle.depth * reach))
    return np.stack([np.ravel(getattr(cycle, name)) for name in PanelCase._fields], axis=1).round(9) + 0.0


def worst_by_panel(owner: np.ndarray, ranges: np.ndarray) -> np.ndarray:
    """Each panel's largest demand, over the cycles that `Member.web_cycles` gives it."""
    worst = np.zeros(owner.max(initial=-1) + 1)
    np.maximum.at(worst, owner, ranges)
    return worst


def cases(cycle: WebCycle) -> list[PanelCase]:
    return [PanelCase(*row) for row in columns(cycle).tolist()]


def panel_and_loads(problem: Problem, case: PanelCase) -> tuple[web.Panel, web.PanelLoad, web.PanelLoad]:
    """The panel with fixed edges, and its maximum and minimum loads."""
    material = problem.material
    return (
        web.Panel(case.depth, case.length, case.thickness, material.elastic_modulus, material.poisson),
        web.PanelLoad(case.sigma_max, case.tau_max, case.psi),
        web.PanelLoad(case.sigma_min, case.tau_min, case.psi),
    )


def solve(problem: Problem, case: PanelCase, settings: Fatigue | None = None) -> web.PanelSolution:
    """With the problem's imperfection, or that of other `settings`."""
    settings = settings or problem.web_settings
    amplitude = min(case.length, case.depth) / float(settings.out_of_flat(case.depth / case.thickness))
    return web.solve_panel(
        *panel_and_loads(problem, case), imperfection=amplitude, imperfection_shape=settings.imperfection_shape
    )


def demands(solution: web.PanelSolution) -> dict[str, float]:
    """By the name of the check that limits each."""
    return {"web_fatigue": solution.stress_range, "web_deflection": solution.largest_deflection}


def _on_surface(estimator: Callable[..., Real], problem: Problem, cycle: WebCycle, *stresses: Real) -> Real:
    beta, material = cycle.depth / cycle.thickness, problem.material
    imperfection = 1 / problem.web_settings.out_of_flat(beta)
    return estimator(
        cycle.length / cycle.depth, beta, *stresses, cycle.psi, material.elastic_modulus, material.poisson, imperfection
    )


def _of_cycle(estimator: Callable[..., Real], problem: Problem, cycle: WebCycle) -> Real:
    return _on_surface(estimator, problem, cycle, cycle.sigma_max, cycle.tau_max, cycle.sigma_min, cycle.tau_min)


def estimate(problem: Problem, cycle: WebCycle) -> Real:
    """The response surface's stress range, which is for the first mode; NaN where a panel lies outside it."""
    return _of_cycle(web.estimate_range, problem, cycle)


def estimate_reversing(problem: Problem, cycle: WebCycle) -> Real:
    """The same, also where the moment changes its sign. The surface has no such cycle, so it is cut at σ = 0.

    The ranges of the two halves are added. The second is that of a web out of flat in its own buckling mode, with or
    without the shear, whichever is more. The sum is mostly too high, and so no lower bound may rest on it.
    """
    ranges = np.array(estimate(problem, replace(cycle, sigma_min=np.maximum(cycle.sigma_min, 0.0))), float)
    reverses = np.less(cycle.sigma_min, 0)
    if reverses.any():
        some = cycle.take(reverses)
        turned = replace(some, sigma_max=some.sigma_min * some.psi, sigma_min=0.0, psi=1 / some.psi)
        halves = (replace(turned, tau_max=tau, tau_min=tau) for tau in (np.abs(some.tau_min), 0.0))
        ranges[reverses] += np.maximum(*(estimate(problem, half) for half in halves))
    return ranges


def estimate_deflection(problem: Problem, cycle: WebCycle) -> Real:
    """The response surface's added deflection."""
    return cycle.thickness * _on_surface(web.estimate_deflection, problem, cycle, cycle.sigma_max, cycle.tau_max)


def estimate_error(cycle: WebCycle) -> Real:
    """The surface's measured 95th-percentile error for each panel's kind of cycle."""
    stresses = cycle.sigma_max, cycle.tau_max, cycle.sigma_min, cycle.tau_min
    return web.estimate_error(*stresses, cycle.psi, cycle.length / cycle.depth)


def margin(problem: Problem, cycle: WebCycle) -> Real:
    """The same, as far as it is known for each panel itself."""
    return _of_cycle(web.range_margin, problem, cycle)


def deflection_margin(problem: Problem, cycle: WebCycle) -> Real:
    return _on_surface(web.deflection_margin, problem, cycle, cycle.sigma_max, cycle.tau_max)


class Solutions:
    """The direct solutions made so far, for problems that differ at most in their loads, grades and limits."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._by_web: dict[tuple[str, float, float], dict[PanelCase, float]] = {}
        self._worst = problem.web_settings.imperfection_shape == "worst"
        self._shape_factors: dict[str, ShapeFactors] = defaultdict(ShapeFactors)
        self.count = 0
        self.effort = 0.0  # as the count, but a long panel, or one in many shapes, weighs as several
        self.failures = 0
        self._solved: dict[PanelCase, dict[str, float]] = {}  # here or in any branch

    def branch(self) -> "Solutions":
        """A copy that learns apart. It is spared a solution that another branch has made, but is not steered by it."""
        other = copy(self)
        other._by_web = {key: dict(known) for key, known in self._by_web.items()}
        other._shape_factors = deepcopy(self._shape_factors)
        return other

    def merge(self, other: "Solutions") -> None:
        """Add what a branch has learnt. A panel that both have solved counts once."""
        for key, known in other._by_web.items():
            self._by_web.setdefault(key, {}).update(known)
        self._shape_factors |= other._shape_factors
        self._solved |= other._solved
        self.count = len({case for known in self._by_web.values() for case in known})
        self.failures = len({case for known in self._by_web.values() for case in known if known[case] == np.inf})

    def on_web(self, case: PanelCase, name: str = "web_fatigue") -> dict[PanelCase, float]:
        """One check's demands, as far as they are known for panels of the same web as this one."""
        return self._by_web.setdefault((name, case.depth, case.thickness), {})

    def demand(self, case: PanelCase, name: str) -> float:
        """Infinite where the solver gives no answer: such a panel is never used in a design."""
        if case not in self.on_web(case, name):
            self.count += 1
            self.effort += max(1.0, case.length / case.depth / 3) * (_SHAPES if self._worst else 1)
            try:
                if case not in self._solved:
                    self._solved[case] = demands(solve(self._problem, case))
                for check, demand in self._solved[case].items():
                    self.on_web(case, check)[case] = demand
            except PgstudyError:
                self.failures += 1
                self.on_web(case, name)[case] = np.inf
        return self.on_web(case, name)[case]

    def shape_factors(self, name: str) -> ShapeFactors | None:
        """For one check, where the imperfection is not of the surface's own shape."""
        return self._shape_factors[name] if self._worst else None

    def stress_range(self, case: PanelCase) -> float:
        return self.demand(case, "web_fatigue")
