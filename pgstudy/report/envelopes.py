"""The figure of the moment and shear envelopes under their resistances, and of the camber."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pgstudy.arrays import Real
from pgstudy.design.results import GirderCheck
from pgstudy.design.staged_diagrams import StagedDiagrams
from pgstudy.report import style
from pgstudy.report.forces import NO_CAMBER
from pgstudy.report.numbers import quantity, utilization
from pgstudy.report.spans import Spans
from pgstudy.report.wording import place
from pgstudy.rules.base import within_limit
from pgstudy.units import UnitSystem

_LEFT, _WIDTH = 0.95, 6.8
_MARKS = 40
_HEADROOM = 2.0
"""The axis reaches to a resistance of up to this many times the largest force."""


class _Side(NamedTuple):
    """Forces of one sign, and the resistance to them. Both are magnitudes, and `resistance` is NaN with no force."""

    sign: int
    force: np.ndarray
    resistance: np.ndarray


def envelope_figure(check: GirderCheck, units: UnitSystem, title: str = "", spans: Spans | None = None) -> Figure:
    """An envelope crosses its resistance exactly where `bending` or `shear` fails, and is marked there."""
    assert check.diagrams is not None
    spans, diagrams = spans or Spans.of(check.problem.loading), check.diagrams
    x, forces, sagging, hogging, shear = diagrams.envelopes
    figure = style.new_figure(8.0, 6.5, spans.titled("Envelopes and resistances"), title)
    plots = (
        ("bending", "Moment M", "moment", 3.85, 1.85, (forces.moment_max, sagging), (-forces.moment_min, hogging)),
        ("shear", "Shear V", "force", 2.0, 1.5, (forces.shear_max, shear), (-forces.shear_min, shear)),
    )
    for name, label, dimension, bottom, height, *both in plots:
        axes = style.place_axes(figure, _LEFT, bottom, _WIDTH, height)
        style.style_axes(axes, "", style.axis_label(label, dimension, units))
        axes.tick_params(labelbottom=False)
        shown = spans.holds(x)
        sides = [
            _Side(sign, force[shown], np.where(force > 0, resistance, np.nan)[shown])
            for sign, (force, resistance) in zip((1, -1), both, strict=True)
        ]
        beyond = _envelope(axes, units.convert(x[shown], "span"), sides, dimension, units)
        if (result := check.checks.get(name)) is None:  # a composite section that nothing bends
            continue
        heading = f"{name}{'' if result.passes else ' fails'}: utilisation {utilization(result.utilization)}"
        heading += f" at {place(result, units)}"
        _heading(axes, heading + beyond, style.INK if result.passes else style.RED)
    lines = {str(line.get_label()): line for axes in figure.axes for line in axes.lines}
    named = [line for label, line in lines.items() if not label.startswith("_")]
    figure.legend(handles=named, loc="lower center", ncols=4, **style.LEGEND)
    axes = style.place_axes(figure, _LEFT, 0.8, _WIDTH, 0.85)
    style.style_axes(axes, style.axis_label("Position x", "span", units), style.axis_label("Camber", "length", units))
    if diagrams.has_camber:
        x, camber = diagrams.camber_line
        x, camber = x[spans.holds(x)], camber[spans.holds(x)]
        axes.plot(units.convert(x, "span"), units.convert(camber, "length"), color=style.GREEN, linewidth=1.4)
        axes.locator_params("y", nbins=3)
        heading = f"camber for dead load: at most {quantity(np.abs(camber).max(), 'length', units, 3)}"
        if isinstance(diagrams, StagedDiagrams):
            bare = units.convert(diagrams.camber_by_stage(x)[0], "length")
            axes.plot(units.convert(x, "span"), bare, "--", color=style.GREEN, linewidth=1.0)
            heading += f", in the {diagrams.camber_position} girder" * bool(diagrams.camber_position)
            heading += "; dashed, for that on the bare steel"
        _heading(axes, heading)
    else:
        axes.set_yticks([])
        _heading(axes, f"camber is {NO_CAMBER}")
    for axes in figure.axes:
        spans.frame(axes, units)
        style.pin_labels(axes, 0.68)
    return figure


def _heading(axes: Axes, text: str, color: str = style.INK) -> None:
    axes.set_title(text, loc="left", fontsize=style.FONT_SIZE - 0.5, color=color, y=1.0, pad=4)


def _envelope(axes: Axes, x: np.ndarray, sides: list[_Side], dimension: str, units: UnitSystem) -> str:
    """Draws both sides, and gives the least resistance in words if none is low enough to show."""

    def drawn(side: _Side, values: Real) -> Real:
        return side.sign * units.convert(values, dimension)

    upper, lower = (drawn(side, side.force) for side in sides)
    axes.fill_between(x, upper, lower, color=style.BLUE, alpha=0.15, linewidth=0)
    largest = max(side.force.max() for side in sides)
    reach = [
        max(one.force.max(), one.resistance[one.resistance <= _HEADROOM * largest].max(initial=0)) for one in sides
    ]
    margin = 0.08 * sum(reach) or 1.0
    edges = [far + margin * bool(far) for far in reach] if any(reach) else [margin, margin]
    axes.set_ylim(drawn(sides[1], edges[1]), drawn(sides[0], edges[0]))
    spaced = np.searchsorted(x, np.linspace(x[0], x[-1], _MARKS + 2)[1:-1])
    for side, edge in zip(sides, edges, strict=True):
        axes.plot(x, drawn(side, side.force), color=style.BLUE, linewidth=1.3, label="envelope for strength")
        axes.plot(x, drawn(side, side.resistance), color=style.INK, linewidth=1.1, label="resistance")
        if len(off := np.intersect1d(spaced, np.flatnonzero(side.resistance > edge))):
            y, marker = np.full(len(off), drawn(side, edge - margin / 3)), "^" if side.sign > 0 else "v"
            axes.plot(x[off], y, marker, color=style.MUTED, ms=3.5, label="resistance off the scale")
        with np.errstate(all="ignore"):
            over = (side.force > 0) & ~np.isnan(side.resistance) & ~within_limit(side.force / side.resistance)
        if over.any():
            marked = np.where(over, drawn(side, side.force), np.nan)
            axes.fill_between(x, marked, drawn(side, side.resistance), color=style.RED, alpha=0.3, linewidth=0)
            axes.plot(x, marked, ".-", color=style.RED, linewidth=2, ms=3.5, label="over the limit", clip_on=False)
    axes.plot(x[[0, -1]], [0, 0], color=style.MUTED, linewidth=0.6)
    axes.locator_params("y", nbins=7, steps=[1, 2, 5, 10])
    axes.ticklabel_format(axis="y", style="plain", useOffset=False)
    least = np.fmin.reduce(np.concatenate([side.resistance for side in sides]))
    return f"; the least resistance is {quantity(least, dimension, units)}" if least > max(edges) else ""
