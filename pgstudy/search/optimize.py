"""The lightest girder: optuna searches, the bounding pass proves or improves, and the winner is checked afresh."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from pgstudy.design.breathing import Solutions
from pgstudy.design.check import check_girder
from pgstudy.design.problem import Problem, Search
from pgstudy.design.results import Design, GirderCheck, LimitPrice, Optimum
from pgstudy.errors import ComputationError, InputError
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.progress import Progress, silent
from pgstudy.rules.base import within_limit
from pgstudy.search.bound import BoundingPass, Explorer, Found, Outcome
from pgstudy.search.catalogue import Catalogue
from pgstudy.search.edges import catalogue_edges, edge_warning, section_sizes
from pgstudy.search.nearest import nearest
from pgstudy.search.steps.descent import StepPass
from pgstudy.search.steps.explorer import StepExplorer
from pgstudy.search.trials import Journal, Trial, run_trials

EASING = 1.1
_NEARLY_BINDING = 0.95


def optimize(problem: Problem, search: Search, progress: Progress = silent, journal: Journal | None = None) -> Optimum:
    """The girder of least weight or cost in the problem's stock. With a `journal`, optuna's trials resume."""
    explorer = _explorer(problem, search, Solutions(problem))
    limits = search.depth_limit, search.count_limit
    if next(explorer.catalogue.bands(search.depth_limit), None) is None:
        raise InputError("no section in the catalogue is within max_depth: raise it, or list shallower webs")
    trials, resumed = run_trials(explorer, None, journal, progress)
    own = _pass(explorer, *limits, None, progress).among(_cheapest_first(trials))
    outcome = _pass(explorer, *limits, own, progress).run()
    direct_solutions, failures, fronts = explorer.solutions.count, explorer.solutions.failures, {}
    if outcome.best and search.is_stepped:  # with no proof, a front may hold a better girder
        fronts = {name: _front(explorer, name, outcome.best, journal, progress) for name in search.fronts}
        others = [point for front in fronts.values() for point in front if search.objective == "weight"]
        outcome = replace(outcome, best=min([outcome.best, *others], key=lambda found: found.cost))
    best = outcome.best or nearest(explorer)
    design = _checked(explorer, best, progress, afresh=not search.is_stepped)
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
        optuna_design=None if own is None else design if own is best else _checked(explorer, own),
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
        limit_prices=_limit_prices(explorer, best, design, outcome.proven, progress) if search.sensitivity else {},
    )


def _explorer(problem: Problem, search: Search, solutions: Solutions) -> Explorer:
    return (StepExplorer if search.is_stepped else Explorer)(Catalogue(problem, search), solutions)


def _pass(
    explorer: Explorer, max_depth: float, max_count: float, best: Found | None = None, progress: Progress = silent
) -> BoundingPass | StepPass:
    if isinstance(explorer, StepExplorer):
        return StepPass(explorer, max_depth, max_count, best, progress)
    return BoundingPass(explorer, max_depth, max_count, best, progress)


def _cheapest_first(trials: Iterable[Trial]) -> list[int]:
    return [trial.number for trial in sorted(trials, key=lambda trial: trial.cost) if trial.feasible]


def _checked(explorer: Explorer, found: Found, progress: Progress = silent, afresh: bool = False) -> Design:
    """Run the full check, with new panel solutions if `afresh`. A search's word is never taken for it."""
    catalogue = explorer.catalogue
    problem = catalogue.member(found.number).problem
    check = check_girder(problem, found.girder, progress, None if afresh else explorer.solutions)
    if np.isfinite(found.cost) and not check.passes:
        raise ComputationError(
            f"the search's girder fails {', '.join(check.failing)} when it is checked again, so it is not reported; "
            "this is a fault in pgstudy"
        )
    return Design(check, catalogue.price(found.number, check), catalogue.grades[catalogue.grade_of(found.number)].name)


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
    explorer = _explorer(explorer.catalogue.problem, by_weight, explorer.solutions)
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
            start = _pass(explorer, max_depth, max_count).among(within)
            if (found := _pass(explorer, max_depth, max_count, start).run().best) is None:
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
    for design in (_checked(explorer, point) for point in reversed(points)):
        if not designs or design.check.weight.total < designs[-1].check.weight.total:
            designs.append(design)
    return tuple(designs)


def _limit_prices(
    explorer: Explorer, best: Found, design: Design, proven: bool, progress: Progress
) -> dict[str, LimitPrice]:
    """Search again with each limit eased in turn: among stock sizes, one can bind without being reached.

    With steps that is the descent alone, unless the catalogue was small enough for the answer to be `proven`.
    """
    problem, search = explorer.catalogue.problem, explorer.catalogue.search
    quick = replace(search, max_solutions=0)
    utilizations = {name: check.utilization for name, check in design.check.checks.items()}
    if not problem.welds_can_govern:
        utilizations.pop("weld", None)
    if search.max_depth is not None:
        utilizations["max_depth"] = best.girder.overall_depth / search.max_depth
    prices = {}
    for done, (name, utilization) in enumerate(utilizations.items(), start=1):
        eased = _explorer(replace(problem, eased={name: EASING}), quick, explorer.solutions)
        max_depth = search.depth_limit * (EASING if name == "max_depth" else 1)
        again = _pass(eased, max_depth, search.count_limit, best)
        found = again.improve() if isinstance(again, StepPass) and not proven else again.run().best
        assert found is not None
        check = None if found is best else _checked(eased, found).check
        if check and (not search.is_stepped or _needs_easing(check, name, search)):
            prices[name] = LimitPrice(
                utilization, best.cost - found.cost, design.check.weight.total - check.weight.total
            )
        elif utilization >= _NEARLY_BINDING:
            prices[name] = LimitPrice(utilization, 0.0, 0.0)
        progress("Pricing the limits", done, len(utilizations))
    return dict(sorted(prices.items(), key=lambda item: -item[1].saving))


def _needs_easing(check: GirderCheck, name: str, search: Search) -> bool:
    """A second search for steps may do better by luck, which is no price of the limit."""
    if name == "max_depth":
        return check.girder.overall_depth > search.depth_limit + SAME_PLACE
    return name in check.checks and not within_limit(check.checks[name].utilization * EASING)
