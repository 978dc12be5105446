"""The lightest girder: optuna searches, the bounding pass proves or improves, and the winner is checked in full.

For one section throughout, the two do not depend on each other, and so can run side by side. With steps, the descent
starts from optuna's best.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from pgstudy.crew import ALONE, Crew
from pgstudy.design.breathing import Solutions
from pgstudy.design.problem import Problem, Search
from pgstudy.design.results import Design, GirderCheck, Optimum
from pgstudy.errors import InputError
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.progress import HereOnly, Progress, silent
from pgstudy.search.bound import TIE, Explorer, Found, Outcome
from pgstudy.search.easing import EASING as EASING
from pgstudy.search.easing import limit_prices
from pgstudy.search.edges import catalogue_edges, edge_warning, section_sizes
from pgstudy.search.nearest import nearest
from pgstudy.search.passes import bounded, checked, explorer_of, pass_of
from pgstudy.search.trials import Journal, Trial, run_trials


def optimize(
    problem: Problem,
    search: Search,
    progress: Progress = silent,
    journal: Journal | None = None,
    crew: Crew = ALONE,
    foresee: Callable[[GirderCheck], object] | None = None,
) -> Optimum:
    """The girder of least weight or cost in the problem's stock. With a `journal`, optuna's trials resume.

    The `crew` shares the work, and has no bearing on the answer. `foresee` may be given a likely answer, and
    more than once, before the search is over, so that its figures can be begun.
    """
    explorer = explorer_of(problem, search, Solutions(problem))
    limits = search.depth_limit, search.count_limit
    if next(explorer.catalogue.bands(search.depth_limit), None) is None:
        raise InputError("no section in the catalogue is within max_depth: raise it, or list shallower webs")
    task = None
    if not search.is_stepped:
        task = crew.submit(partial(bounded, explorer.branch(), HereOnly(progress), for_report=foresee is not None))

    def after_trial(stage: str, done: int, total: int) -> None:
        progress(stage, done, total)
        if foresee and task and task.wait(0) and (likely := task.result()[1]):
            foresee(likely.check)

    trials, resumed = run_trials(explorer, None, journal, after_trial)
    own = pass_of(explorer, *limits, None, progress).among(_cheapest_first(trials))
    if task:
        progress("Searching the whole catalogue", 0, 0)
        outcome, design, solutions = task.result()
        explorer.solutions.merge(solutions)
        outcome, design = _with_optunas(outcome, design, own)
    else:
        outcome, design = pass_of(explorer, *limits, own, progress).run(), None
    direct_solutions, failures, fronts = explorer.solutions.count, explorer.solutions.failures, {}
    if outcome.best and search.is_stepped:  # with no proof, a front may hold a better girder
        fronts = {name: _front(explorer, name, outcome.best, journal, progress) for name in search.fronts}
        others = [point for front in fronts.values() for point in front if search.objective == "weight"]
        outcome = replace(outcome, best=min([outcome.best, *others], key=lambda found: found.cost))
    best = outcome.best or nearest(explorer)
    design = design or checked(explorer, best, progress)
    if design.check.passes:
        edges = (
            edge for one in best.girder.sections for edge in catalogue_edges(explorer.catalogue, section_sizes(one))
        )
        warnings = (*design.check.warnings, *(edge_warning(*edge) for edge in dict.fromkeys(edges)))
        design = replace(design, check=replace(design.check, warnings=warnings))
    # An allowance for splices is no weight, so a bound that holds one would mislead.
    is_bound = np.isfinite(outcome.lower_bound) and not search.charges_weight and not failures
    optimum = Optimum(
        design=design,
        objective=search.objective,
        history=tuple((trial.cost, trial.feasible) for trial in trials),
        resumed_trials=resumed,
        optuna_design=None if own is None else design if own is best else checked(explorer, own),
        lower_bound=outcome.lower_bound if is_bound else None,
        proven_optimal=outcome.best is not None and outcome.proven and not failures,
        proof=_proof(explorer, outcome, design),
        sections=len(explorer.catalogue),
        direct_solutions=direct_solutions if search.is_stepped else explorer.solutions.count,
    )
    if outcome.best is None:
        return optimum
    fronts = fronts or {name: _front(explorer, name, best, journal, progress) for name in search.fronts}
    return replace(
        optimum,
        fronts={name: _checked_front(explorer, points) for name, points in fronts.items()},
        limit_prices=limit_prices(explorer, best, design, outcome.proven, progress, crew) if search.sensitivity else {},
    )


def _with_optunas(outcome: Outcome, design: Design | None, own: Found | None) -> tuple[Outcome, Design | None]:
    """Optuna's girder stands unless the bounding pass has a better one. `design` is kept if it is still the answer."""
    best = outcome.best
    if own is None or (best and best.cost < own.cost * TIE):
        return outcome, design
    is_same = best and (best.number, best.girder) == (own.number, own.girder)
    return Outcome(own, min(outcome.lower_bound, own.cost)), design if is_same else None


def _cheapest_first(trials: Iterable[Trial]) -> list[int]:
    return [trial.number for trial in sorted(trials, key=lambda trial: trial.cost) if trial.feasible]


def _proof(explorer: Explorer, outcome: Outcome, design: Design) -> str:
    better = "cheaper" if explorer.catalogue.search.objective == "cost" else "lighter"
    if explorer.solutions.failures:
        return f"The web solver gave no answer for {explorer.solutions.failures} panels, so there is no proof."
    if outcome.best is None and design.check.passes:
        return "The response surface rejected every girder, but direct solutions pass this one; it is not proven best."
    if outcome.lower_bound == -np.inf:
        found = f"A {better} girder is not ruled out" if outcome.best else "No girder was found, but none is ruled out"
        return f"{found}: with steps, only a catalogue that is small enough to check girder by girder gives a proof."
    if outcome.proven:
        text = f"Every {better + ' ' if outcome.best else ''}girder in the catalogue is ruled out."
        if outcome.best and explorer.catalogue.search.charges_weight:
            text = "With splice_weight added for each butt weld, no girder in the catalogue is lighter."
    else:
        text = (
            f"A {better} girder is not ruled out" if outcome.best else "No girder was found, but none is ruled out"
        ) + ": the budget of direct panel solutions (max_solutions) is spent."
    if explorer.web_limits:
        text += (
            " The bound leans on the response surface for panels that were not solved, and allows for its measured"
            " 95th-percentile error."
        )
        if explorer.catalogue.problem.web_settings.imperfection_shape == "worst":
            text += " That surface is for the first mode, which the worst shape can only exceed."
    return text


def _front(explorer: Explorer, name: str, best: Found, journal: Journal | None, progress: Progress) -> list[Found]:
    """Weight against "depth" or "stiffeners".

    Optuna's multi-objective search finds how far the front reaches, and a girder to beat at each limit. The
    bounding pass then walks the front from its lightest end, tightening the limit past each girder that it finds.
    """
    search = explorer.catalogue.search
    # A front has many points, so the solutions spent on proof are shared among them.
    by_weight = replace(search, objective="weight", max_solutions=search.max_solutions // search.front_points)
    explorer = explorer_of(explorer.catalogue.problem, by_weight, explorer.solutions)
    trials = [trial for trial in run_trials(explorer, name, journal, progress)[0] if trial.feasible]
    by_depth = name == "depth"
    reach = min((trial.depth if by_depth else trial.count for trial in trials), default=0.0)
    max_depth, max_count = search.depth_limit, search.count_limit
    found: Found | None = best if search.objective == "weight" else None
    points: list[Found] = []
    while len(points) < search.front_points and max_count >= 0:
        progress(f"Front against {name}", len(points), search.front_points)
        if found is None:
            within = _cheapest_first(t for t in trials if t.depth <= max_depth and t.count <= max_count)
            start = pass_of(explorer, max_depth, max_count).among(within)
            if (found := pass_of(explorer, max_depth, max_count, start).run().best) is None:
                break
        points = [point for point in points if point.cost < found.cost * (1 - 1e-9)] + [found]
        level = found.girder.overall_depth if by_depth else len(found.girder.stiffeners)
        stride = (level - reach) / max(search.front_points - len(points), 1)
        if by_depth:
            max_depth = level - max(stride, 10 * SAME_PLACE)
        else:
            max_count = level - max(int(stride), 1)
        found = None
    progress(f"Front against {name}", search.front_points, search.front_points)
    return points


def _checked_front(explorer: Explorer, points: list[Found]) -> tuple[Design, ...]:
    """From the tightest limit on. Without its allowance for splices, a later girder may be no lighter."""
    designs: list[Design] = []
    for design in (checked(explorer, point) for point in reversed(points)):
        if not designs or design.check.weight.total < designs[-1].check.weight.total:
            designs.append(design)
    return tuple(designs)
