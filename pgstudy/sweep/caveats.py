"""What a sweep or a chart says of its girders under rules with stages."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from pgstudy.design.notes import loading_warnings
from pgstudy.design.problem import Problem
from pgstudy.design.stock import stock_for
from pgstudy.mechanics.section import Section
from pgstudy.rules.base import least_plates_of
from pgstudy.search.edges import section_sizes
from pgstudy.sweep.grid import on_span
from pgstudy.units import UnitSystem

_FIXED_BRACES = (
    "span.braces: the cross-frames stay at these places whatever the span, so a longer span has none beyond the last. "
    "To space them evenly along every span, give unbraced_length."
)


def without_repeats(lines: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(lines))


def along_axes(problem: Problem, axes: Mapping[str, Sequence[float]]) -> list[str]:
    """The warnings that hold for any girder, at the shortest and the longest span and at each unbraced length."""
    if not problem.stages:
        return []
    loading = problem.loading
    spans = axes.get("span", [loading.span])
    loadings = (
        replace(on_span(loading, span), unbraced_length=length)
        for span in (min(spans), max(spans))
        for length in axes.get("unbraced_length", [loading.unbraced_length])
    )
    lines = without_repeats(line for one in loadings for line in loading_warnings(replace(problem, loading=one)))
    return lines + [_FIXED_BRACES] * bool(loading.brace_positions and len(spans) > 1)


def under_least_plates(problem: Problem, section: Section, units: UnitSystem) -> list[str]:
    """A sweep's sizes are continuous, so it can go below the plates that the rules' stock starts at."""
    stock, short = stock_for(problem.stock, problem.rules), []
    for name, size in section_sizes(section).items():
        key = name.removeprefix("bottom_")
        if key in least_plates_of(problem.rules) and size < (least := getattr(stock, key)[0]):
            sizes = (f"{units.convert(one, 'length'):.3g} {units.label('length')}" for one in (size, least))
            short.append(f"{name} {' against '.join(sizes)}")
    if not short:
        return []
    return [
        f"The lightest girder is under a bridge's least plates: {'; '.join(short)}. No check forbids that, but a "
        "search keeps to them, and will be heavier."
    ]
