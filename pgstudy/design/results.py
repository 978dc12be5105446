"""What the design code answers. Weights are in kips, like every force."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from pgstudy.design.problem import Girder, Problem
from pgstudy.rules.base import Clause, within_limit

if TYPE_CHECKING:
    from pgstudy.design.diagrams import Diagrams
    from pgstudy.web import Panel, PanelLoad, PanelSolution


@dataclass(frozen=True)
class CheckResult:
    """A check at its worst place.

    `terms` gives (value, dimension) for each symbol of the clause's working and criterion. `position` is None
    where the check holds for the whole span. `combination` names the load combination, and `case` any girder
    of a bridge and any pour.
    """

    clause: Clause
    demand: float
    capacity: float
    utilization: float
    position: float | None
    terms: Mapping[str, tuple[float, str]]
    combination: str = ""
    case: str = ""

    @property
    def passes(self) -> bool:
        return bool(within_limit(self.utilization))


@dataclass(frozen=True)
class Profile:
    """A check's utilisation along the span: a line through the points, or separate marks.

    Among marks, `throughout` is the line of any details that run all along the girder.
    """

    x: np.ndarray
    utilization: np.ndarray
    is_line: bool = True
    throughout: "Profile | None" = None


@dataclass(frozen=True)
class Weights:
    web: float
    flanges: float
    stiffeners: float
    bearing_stiffeners: float

    @property
    def total(self) -> float:
        return self.web + self.flanges + self.stiffeners + self.bearing_stiffeners


@dataclass(frozen=True)
class Breathing:
    """The direct solution of the panel that governs web fatigue, or the web's deflection.

    With `worst_shape_estimated`, that entry of `sensitivity` is scaled from a shorter stretch of a long panel.
    """

    start: float
    end: float
    panel: "Panel"
    maximum: "PanelLoad"
    minimum: "PanelLoad"
    solution: "PanelSolution"
    vary: Callable[[], Mapping[str, float]] = field(default=dict, repr=False, compare=False)
    worst_shape_estimated: bool = False

    @cached_property
    def sensitivity(self) -> Mapping[str, float]:
        """The panel's utilisation for "tolerance", "worst_shape" and, in fatigue, "with_membrane".

        They inform, and are no part of the verdict. They take several more solutions, made when first asked for.
        """
        return self.vary()


@dataclass(frozen=True)
class GirderCheck:
    """A checked girder, with every stiffener sized and listed.

    `not_checked` gives, by name, what each limit state that was left out is. `natural_frequency` is in rad/s,
    and `load_factors` pairs each pulsating frequency (rad/s) with its dynamic load factor. `reference` holds the
    section's yield, plastic and buckling values, each as (value, dimension, description). `breathing` is the panel
    that governs web fatigue, and `deflected` the one that governs the web's deflection. `weld_legs` gives each piece's
    web-to-flange fillets, or zero for a weld of full penetration.
    """

    problem: Problem
    girder: Girder
    weight: Weights
    checks: Mapping[str, CheckResult]
    profiles: Mapping[str, Profile]
    not_checked: Mapping[str, str]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    natural_frequency: float
    load_factors: tuple[tuple[float, float], ...]
    breathing: Breathing | None
    reference: Mapping[str, tuple[float, str, str]] = field(default_factory=dict)
    deflected: Breathing | None = None
    weld_legs: tuple[float, ...] = ()
    diagrams: "Diagrams | None" = field(default=None, repr=False, compare=False)
    itemize: Callable[[], tuple[CheckResult, ...]] = field(default=tuple, repr=False, compare=False)

    @cached_property
    def articles(self) -> tuple[CheckResult, ...]:
        """Under rules with stages, where one name covers many: each source that applies, at its own worst place."""
        return self.itemize()

    @property
    def governing_panels(self) -> dict[str, Breathing]:
        """By the name of the check that each governs."""
        panels = {"web_fatigue": self.breathing, "web_deflection": self.deflected}
        return {name: panel for name, panel in panels.items() if panel and name in self.checks}

    def find_sensitivities(self) -> None:
        """Make now the solutions that a report would ask for later."""
        for panel in self.governing_panels.values():
            _ = panel.sensitivity

    @property
    def weight_per_deck_area(self) -> float | None:
        """The steel of all a bridge's girders, over the deck's width and length."""
        return self.problem.per_deck_area(self.weight.total)

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks.values())

    @property
    def failing(self) -> list[str]:
        """The names of the checks that fail, worst first."""
        names = [name for name, check in self.checks.items() if not check.passes]
        return sorted(names, key=lambda name: -self.checks[name].utilization)


@dataclass(frozen=True)
class Design:
    """A checked girder from a search. `cost` is None where the study has no prices."""

    check: GirderCheck
    cost: float | None = None
    grade: str = ""


@dataclass(frozen=True)
class LimitPrice:
    """What easing one limit by 10% saves. `saving` is in the objective: weight, or cost."""

    utilization: float
    saving: float
    weight_saving: float


@dataclass(frozen=True)
class Optimum:
    """The answer of a search. Where nothing is feasible, `design` is the nearest girder, and fails.

    `history` holds each optuna trial's (objective, whether it was feasible). `optuna_design` is optuna's own
    best after direct confirmation. `lower_bound` is in the objective, and `proof` says in a sentence what it
    rests on. `fronts` holds checked girders in rising order of depth or of the number of stiffeners.
    """

    design: Design
    objective: str
    history: tuple[tuple[float, bool], ...]
    resumed_trials: int
    optuna_design: Design | None
    lower_bound: float | None
    proven_optimal: bool
    proof: str
    sections: int
    direct_solutions: int
    fronts: Mapping[str, tuple[Design, ...]] = field(default_factory=dict)
    limit_prices: Mapping[str, LimitPrice] = field(default_factory=dict)
