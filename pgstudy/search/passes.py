"""One search of a catalogue, with steps or without, and the full check of what it finds."""

from typing import TYPE_CHECKING, cast

import numpy as np

from pgstudy.design.breathing import Solutions
from pgstudy.design.check import check_girder
from pgstudy.design.problem import Problem, Search
from pgstudy.design.results import Design
from pgstudy.errors import ComputationError
from pgstudy.progress import Progress, silent
from pgstudy.search.bound import BoundingPass, Explorer, Found, Outcome
from pgstudy.search.catalogue import Catalogue

if TYPE_CHECKING:
    from pgstudy.search.steps.descent import StepPass
    from pgstudy.search.steps.explorer import StepExplorer


def explorer_of(problem: Problem, search: Search, solutions: Solutions) -> Explorer:
    if search.is_stepped:
        from pgstudy.search.steps.explorer import StepExplorer

        return StepExplorer(Catalogue(problem, search), solutions)
    return Explorer(Catalogue(problem, search), solutions)


def pass_of(
    explorer: Explorer, max_depth: float, max_count: float, best: Found | None = None, progress: Progress = silent
) -> "BoundingPass | StepPass":
    if explorer.catalogue.search.is_stepped:
        from pgstudy.search.steps.descent import StepPass

        return StepPass(cast("StepExplorer", explorer), max_depth, max_count, best, progress)
    return BoundingPass(explorer, max_depth, max_count, best, progress)


def checked(explorer: Explorer, found: Found, progress: Progress = silent) -> Design:
    """Run the full check. A search's word is never taken for it, though a panel that it solved is not solved again."""
    catalogue = explorer.catalogue
    problem = catalogue.member(found.number).problem
    check = check_girder(problem, found.girder, progress, explorer.solutions)
    if np.isfinite(found.cost) and not check.passes:
        raise ComputationError(
            f"the search's girder fails {', '.join(check.failing)} when it is checked again, so it is not reported; "
            "this is a fault in pgstudy"
        )
    return Design(check, catalogue.price(found.number, check), catalogue.grades[catalogue.grade_of(found.number)].name)


def bounded(
    explorer: Explorer, progress: Progress, for_report: bool = False
) -> tuple[Outcome, Design | None, Solutions]:
    """The bounding pass over a whole catalogue, the full check of its girder, and the panels that it solved."""
    search = explorer.catalogue.search
    outcome = BoundingPass(explorer, search.depth_limit, search.count_limit, None, progress).run()
    design = checked(explorer, outcome.best, progress) if outcome.best else None
    if design and for_report:
        design.check.find_sensitivities()
    return outcome, design, explorer.solutions
