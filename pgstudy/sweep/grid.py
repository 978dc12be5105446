"""What a sweep is asked."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from pgstudy.design.problem import Problem
from pgstudy.design.web_limits import web_limits
from pgstudy.errors import InputError
from pgstudy.mechanics.loads import SAME_PLACE, Loading
from pgstudy.mechanics.material import Material
from pgstudy.rules import RuleSet

AXES = {
    "alpha": ("ratio", "Panel aspect ratio α = a/b"),
    "beta": ("ratio", "Web slenderness β = b/t"),
    "area_ratio": ("ratio", "Area ratio A_w/A_f"),
    "yield_stress": ("stress", "Yield stress F_y"),
    "flange_slenderness": ("ratio", "Flange slenderness b_f/2t_f"),
    "flange_ratio": ("ratio", "Top flange's area over the bottom's A_top/A_bot"),
    "span": ("length", "Span L"),
    "unbraced_length": ("length", "Unbraced length L_b"),
    "live_factor": ("ratio", "Factor on the live load"),
}
"""Each axis's dimension and long name. Every sweep has the first four; the others need loads."""

WEB_AXES = {"web_deflection": ("length", "Limit on web deflection"), "imperfection": ("ratio", "Imperfection")}
"""The same for the axes that only a design chart can have."""


@dataclass(frozen=True)
class Grid:
    """The values along each axis, in internal units, rising, and in the order of `AXES`.

    With a `problem`, a girder is sized at each point; an axis replaces the problem's value of the same name.
    With `compare`, it is sized under those rules too, and the ratio of the weights is recorded. So it is under
    any `further` ones.
    """

    axes: Mapping[str, tuple[float, ...]]
    material: Material
    rules: RuleSet
    problem: Problem | None = None
    compare: RuleSet | None = None
    further: tuple[RuleSet, ...] = ()

    @property
    def compared(self) -> dict[str, RuleSet]:
        """By the ending of their variables' names, which the first has none of."""
        first = {"": self.compare} if self.compare else {}
        return first | {f"_{rules.name.replace('-', '_')}": rules for rules in self.further}

    @property
    def rule_sets(self) -> list[RuleSet]:
        return [self.rules, *self.compared.values()]


def check_spans(loading: Loading, spans: Iterable[float]) -> None:
    """Refuse a span axis that would stretch a continuous girder's last span alone."""
    if loading.piers and not all(abs(span - loading.span) <= SAME_PLACE for span in spans):
        raise InputError(
            f"a span axis cannot vary a girder that is continuous over {len(loading.spans)} spans, whose piers stay "
            "where they are. Remove the axis, and run a study for each set of spans."
        )


def is_beyond_surface(problem: Problem) -> bool:
    """Near contraflexure a composite girder's web has its neutral axis where no tabulated panel does."""
    return bool(problem.deck and problem.deck.composite and problem.loading.piers)


def check_web_limits(problem: Problem) -> None:
    """Refuse those that the response surface cannot decide."""
    if is_beyond_surface(problem) and (limits := web_limits(problem)):
        raise InputError(
            f"a sweep cannot apply {' or '.join(limit.name for limit in limits)} to a continuous composite girder, "
            "whose web's stresses near contraflexure are outside the response surface. Remove solver = true and any "
            'web_deflection limit, or use kind = "check" or "optimize".'
        )


def on_span(loading: Loading, span: float) -> Loading:
    """At one value of a span axis that has passed `check_spans`."""
    return loading if loading.piers else replace(loading, span=span)
