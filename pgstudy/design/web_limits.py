"""The limits that the plate solver decides: the web's fatigue, and its sideways deflection.

Checks, searches and sweeps treat them alike, through `WebLimit`.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design import breathing
from pgstudy.design.member import Member
from pgstudy.design.problem import Problem
from pgstudy.mechanics.actions import Actions
from pgstudy.mechanics.material import POISSON
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules.base import Check
from pgstudy.rules.fatigue import WebCycle


@dataclass(frozen=True)
class WebLimit:
    """`actions` load the panels, and `check` takes their demands, places and thicknesses.

    `estimate` is the response surface's demand, or NaN, and `margin` its 95th-percentile error there.
    `reversing` is the demand to take where a moment that changes its sign puts a cycle outside the surface.
    """

    name: str
    actions: Callable[[Member], Actions]
    check: Callable[..., Check]
    estimate: Callable[[Problem, WebCycle], Real]
    margin: Callable[[Problem, WebCycle], Real]
    reversing: Callable[[Problem, WebCycle], Real] | None = None

    def __reduce__(self) -> str:
        """There is one of each, so a pickle holds only its name in this module."""
        return self.name.upper()

    def panels(self, member: Member, start: Real, end: Real) -> Panels:
        return Panels(self.actions(member), start, end, member.section.depth)

    def utilization(self, member: Member, demand: Real, thickness: Real = None) -> Real:
        return self.check(member, demand, None, thickness).utilization

    def demands(self, problem: Problem, cycle: WebCycle) -> Real:
        """The `estimate`, carried through the points of contraflexure of a continuous girder."""
        return (self.reversing if self.reversing and problem.loading.piers else self.estimate)(problem, cycle)

    def guess(self, member: Member, cycle: WebCycle) -> tuple[np.ndarray, np.ndarray]:
        """Demands to steer by, and whether each is the surface's own.

        A panel outside the surface borrows the demand of a like panel inside it, or else zero. That only decides
        which layout is solved next: no bound and no answer rests on it.
        """
        demands = np.array(self.estimate(member.problem, cycle), float)
        on_surface = np.isfinite(demands)
        if not on_surface.all():
            outside = cycle.take(~on_surface)
            inside = replace(
                outside,
                length=np.maximum(outside.length, 0.11 * outside.depth),
                thickness=np.minimum(outside.thickness, outside.depth / 50),
                sigma_min=outside.sigma_min if member.problem.loading.piers else np.maximum(outside.sigma_min, 0.0),
                psi=np.clip(outside.psi, -1.8, -0.55),
            )
            problem = replace(member.problem, material=replace(member.problem.material, poisson=POISSON))
            demands[~on_surface] = np.nan_to_num(self.demands(problem, inside))
        return demands, on_surface


WEB_FATIGUE = WebLimit(
    "web_fatigue",
    lambda member: member.cycling,
    lambda member, demand, position=None, thickness=None: member.web_fatigue(demand, position),
    breathing.estimate,
    breathing.margin,
    breathing.estimate_reversing,
)
WEB_DEFLECTION = WebLimit(
    "web_deflection",
    lambda member: member.service,
    Member.web_deflection,
    breathing.estimate_deflection,
    breathing.deflection_margin,
)


def web_limits(problem: Problem) -> list[WebLimit]:
    """Those that the problem sets."""
    solved = problem.fatigue if problem.fatigue and problem.fatigue.solver else None
    settings = ((WEB_FATIGUE, solved), (WEB_DEFLECTION, problem.web_deflection_limit))
    return [limit for limit, setting in settings if setting is not None]
