"""One girder's web under a `WebLimit`: a direct solution of each panel, and what the verdict on the worst rests on."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from pgstudy import web
from pgstudy.crew import ALONE, Crew
from pgstudy.design import breathing
from pgstudy.design.breathing import PanelCase, Solutions
from pgstudy.design.member import Member
from pgstudy.design.results import Breathing
from pgstudy.design.web_limits import WEB_FATIGUE, WebLimit
from pgstudy.errors import PgstudyError
from pgstudy.progress import Progress
from pgstudy.rules.base import Check
from pgstudy.web.model import LONG_PANEL

_HOPELESS = 1.5
"""A web stress of so many times the yield stress fails without a solution."""


class WebChecker:
    """For the panels between the stiffeners at `x`. `solutions` may supply those that a search has solved."""

    def __init__(
        self, member: Member, x: np.ndarray, progress: Progress, solutions: Solutions | None, crew: Crew = ALONE
    ) -> None:
        self._member, self._x, self._progress, self._solutions = member, x, progress, solutions
        self._crew = crew
        self._solved: dict[PanelCase, web.PanelSolution] = {}

    def _solution(self, case: PanelCase) -> web.PanelSolution:
        if case not in self._solved:
            self._solved[case] = breathing.solve(self._member.problem, case)
        return self._solved[case]

    def _demands(self, limit: WebLimit, cases: list[PanelCase]) -> Iterator[float]:
        if self._solutions:
            yield from (self._solutions.demand(case, limit.name) for case in cases)
            return
        new = [case for case in cases if case not in self._solved]
        solutions = self._crew.each(partial(breathing.solve, self._member.problem, case) for case in new)
        for case in cases:
            if case not in self._solved:
                self._solved[case] = next(solutions)
            yield breathing.demands(self._solved[case])[limit.name]

    def check(self, limit: WebLimit) -> tuple[Check, Breathing | None]:
        """Of every panel; and the panel that governs."""
        member, x = self._member, self._x
        panels = limit.panels(member, x[:-1], x[1:])
        owner, cycle = member.web_cycles(panels)
        cases = breathing.cases(cycle)
        # Near resonance, or on a hopeless section, the web has yielded long before: no elastic solution applies.
        steel = np.max(member.pieces.sections.steels_of(member.problem.material).web)
        if not all(max(c.sigma_max, c.tau_max) <= _HOPELESS * steel for c in cases):
            return limit.check(member, np.full(len(x) - 1, np.inf), panels.middle), None
        distinct = dict.fromkeys(cases, 0.0)
        for done, (case, demand) in enumerate(zip(distinct, self._demands(limit, list(distinct)), strict=True), 1):
            distinct[case] = demand
            self._progress("Solving web panels", done, len(distinct))
        demands = np.array([distinct[case] for case in cases])
        utilizations = limit.utilization(member, demands, cycle.thickness)
        index, case = owner[utilizations.argmax()], cases[utilizations.argmax()]
        order = np.lexsort((-utilizations, owner))
        worst = order[np.unique(owner[order], return_index=True)[1]]
        solution = self._solution(case)
        if limit is not WEB_FATIGUE:
            solution = solution.most_deflected or solution
        governing = Breathing(
            float(x[index]),
            float(x[index + 1]),
            *breathing.panel_and_loads(member.problem, case),
            solution,
            partial(_sensitivity, member, limit, case, solution),
            _shortened(member, case),
        )
        return limit.check(member, demands[worst], panels.middle, cycle.thickness[worst]), governing


def _shortened(member: Member, case: PanelCase) -> bool:
    """Whether the worst shape's gain is taken from a shorter stretch. A whole long panel can take minutes."""
    return case.length > LONG_PANEL * case.depth and member.problem.web_settings.imperfection_shape != "worst"


def _sensitivity(member: Member, limit: WebLimit, case: PanelCase, solution: web.PanelSolution) -> dict[str, float]:
    """The panel's utilisation with one assumption changed at a time; NaN where the solver gives no answer."""
    from pgstudy.web.toe import range_with_membrane

    problem, own = member.problem, member.problem.web_settings
    as_checked = breathing.demands(solution)[limit.name]

    def demand(of: PanelCase, **change: str) -> float:
        if (settings := replace(own, **change)) == own and of == case:  # type: ignore[arg-type]
            return as_checked
        try:
            return breathing.demands(breathing.solve(problem, of, settings))[limit.name]
        except PgstudyError:
            return np.nan

    demands = {"tolerance": demand(case, imperfection=web.TOLERANCE)}
    if _shortened(member, case):
        stretch = case._replace(length=LONG_PANEL * case.depth)
        worst, first = demand(stretch, imperfection_shape="worst"), demand(stretch)
        demands["worst_shape"] = as_checked * worst / first if first else as_checked
    else:
        demands["worst_shape"] = demand(case, imperfection_shape="worst")
    if limit is WEB_FATIGUE:
        demands["with_membrane"] = range_with_membrane(*breathing.panel_and_loads(problem, case), solution)
    utilization = partial(limit.utilization, member, thickness=case.thickness)
    return {way: value if np.isnan(value) else float(utilization(value)) for way, value in demands.items()}
