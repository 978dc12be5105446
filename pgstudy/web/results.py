"""From a panel's fields to the figures that an engineer reads: peaks, edge stresses and their ranges."""

import math
from collections.abc import Callable, Sequence
from dataclasses import astuple, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pgstudy.web.extrapolation import edge_stresses
from pgstudy.web.fields import likeness, line_peak, resample, signed_peak, spline
from pgstudy.web.panel import Array, EdgeStress, Panel, PanelSolution, StressRanges

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

_LIKE_MODES = 0.8
_NEAR_WORST = 0.9
_PEAKS = ("added_deflection", "largest_deflection", "flange_range", "stiffener_range")


class Fields(NamedTuple):
    """One solution, in inches and ksi. `added` and `stresses` hold the maximum load, then the minimum.

    `peaks` are the largest added deflections at each load in any cycle, where those can exceed the fields' own.
    """

    factor: float
    mode: Array
    initial: Array
    added: Array
    stresses: Array
    warnings: tuple[str, ...]
    shape: str = ""
    peaks: tuple[float, float] = (0.0, 0.0)


def coordinates(panel: Panel, shape: tuple[int, ...]) -> tuple[Array, Array]:
    """x and y of the nodes of a field."""
    return np.linspace(0, panel.length, shape[-1]), np.linspace(0, panel.depth, shape[-2])


def summarise(panel: Panel, fields: Fields, toe: float, gauge: tuple[float, float] | None) -> PanelSolution:
    flanges, stiffeners = edge_stresses(fields.stresses)
    along, up = coordinates(panel, fields.stresses.shape)
    x, y = coordinates(panel, fields.initial.shape)
    swing = fields.stresses[0] - fields.stresses[1]
    peaks = np.maximum(fields.peaks, [abs(signed_peak(added)) for added in fields.added])
    return PanelSolution(
        buckling_factor=fields.factor,
        added_deflection=float(peaks[0]),
        flange_range=float(line_peak(flanges[0] - flanges[1]).max()),
        stiffener_range=float(line_peak(stiffeners[0] - stiffeners[1]).max()),
        x=x,
        y=y,
        mode=fields.mode,
        initial=fields.initial,
        added_max=fields.added[0],
        added_min=fields.added[1],
        edges={
            "top": EdgeStress(along, *flanges[:, 1]),
            "bottom": EdgeStress(along, *flanges[:, 0]),
            "left": EdgeStress(up, *stiffeners[:, 0]),
            "right": EdgeStress(up, *stiffeners[:, 1]),
        },
        toe=_inside(panel, swing, lambda profile, side: profile(toe / side)) if toe else None,
        gauge=_inside(panel, swing, lambda profile, side: _average(profile, *gauge, side)) if gauge else None,
        warnings=fields.warnings,
        shape=fields.shape,
        largest_deflection=float(peaks.max()),
    )


def _average(profile: "BSpline", start: float, end: float, side: float) -> Array:
    """Weissberg's Eq. 12."""
    return profile.integrate(start / side, end / side) * side / (end - start)


def _inside(panel: Panel, swing: Array, read: Callable[["BSpline", float], Array]) -> StressRanges:
    """The largest ranges that `read` finds on the stress profiles that run inwards from each edge."""

    def largest(normal_first: Array, side: float) -> float:
        both_edges = np.stack([normal_first, normal_first[::-1]], axis=1)
        return float(line_peak(read(spline(both_edges, 0), side)).max())

    return StressRanges(largest(swing[0], panel.depth), largest(swing[1].T, panel.length))


def _mean(fixed: Array, simple: Array, sign: float) -> Array:
    return (fixed + sign * resample(simple, fixed.shape[-2:])) / 2


def _alignment(fixed: Array, simple: Array) -> float:
    return likeness(fixed, resample(simple, fixed.shape))


def mean_mode(fixed: Array, simple: Array) -> Array:
    mode = _mean(fixed, simple, math.copysign(1, _alignment(fixed, simple)))
    return mode / (abs(signed_peak(mode)) or 1.0)


def summarise_mean(
    panel: Panel, fixed: Fields, simple: Fields, toe: float, gauge: tuple[float, float] | None
) -> PanelSolution:
    """The average of the solutions for fixed and for simple stiffener edges.

    Each peak is the average of the two peaks. That is never less than the peak of the averaged field,
    in which unlike shapes would cancel.
    """
    alignment = _alignment(fixed.initial, simple.initial)
    sign = math.copysign(1, alignment)
    warnings = _one_of_each_kind(fixed.warnings + simple.warnings)
    if abs(alignment) < _LIKE_MODES:
        warnings.append(
            "Fixed and simple stiffener edges buckle in different modes, so their averaged shapes blur. "
            "The deflection and stress ranges are the averages of the two solutions' own."
        )
    averaged = Fields(
        (fixed.factor + simple.factor) / 2,
        mean_mode(fixed.mode, simple.mode),
        _mean(fixed.initial, simple.initial, sign),
        _mean(fixed.added, simple.added, sign),
        _mean(fixed.stresses, simple.stresses, sign),
        tuple(warnings),
        fixed.shape,
    )
    halves = [summarise(panel, half, toe, gauge) for half in (fixed, simple)]
    return _with_peaks(summarise(panel, averaged, 0.0, None), halves, np.mean)


def worst_of(solutions: Sequence[PanelSolution]) -> PanelSolution:
    """The solution with the largest stress range, each of whose peaks is raised to the largest in any of them."""
    if len(solutions) == 1:
        return solutions[0]
    worst = max(solutions, key=lambda solution: solution.stress_range)
    farthest = max(solution.added_deflection for solution in solutions)
    # A doubt about a shape matters only if that shape comes near the worst.
    near = [
        one
        for one in solutions
        if one.stress_range >= _NEAR_WORST * worst.stress_range or one.added_deflection >= _NEAR_WORST * farthest
    ]
    warnings = _one_of_each_kind([text for one in (*near, worst) for text in one.warnings])
    deflected = max(solutions, key=lambda solution: solution.largest_deflection)
    joined, other = (
        replace(_with_peaks(one, solutions, np.max), warnings=tuple(warnings)) for one in (worst, deflected)
    )
    return replace(joined, most_deflected=None if deflected is worst else other)


def _one_of_each_kind(warnings: Sequence[str]) -> list[str]:
    """Solutions word a shared warning with their own figures, and the last of each kind is enough."""
    return list({text[:30]: text for text in warnings}.values())


def _with_peaks(solution: PanelSolution, others: Sequence[PanelSolution], join: Callable[..., Array]) -> PanelSolution:
    """`solution`, with each of its peaks made by `join` from those of the `others`."""
    peaks: dict[str, Any] = {name: float(join([getattr(one, name) for one in others])) for name in _PEAKS}
    for name in ("toe", "gauge"):
        if getattr(others[0], name):
            peaks[name] = StressRanges(*join([astuple(getattr(one, name)) for one in others], axis=0).tolist())
    return replace(solution, **peaks)
