"""Charts of a girder's utilisation, of a search's history and of its trade-off fronts."""

from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from pgstudy.design.problem import Search
from pgstudy.design.results import GirderCheck, Optimum
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.report import style, wording
from pgstudy.report.notation import in_words
from pgstudy.report.numbers import utilization
from pgstudy.report.spans import Spans
from pgstudy.units import UnitSystem

_OF_FLANGES = ("bending", "service", "construction", "deck_reinforcement")
_MARKERS = "osD^vPX"
_HIGHEST_UTILIZATION = 3.0
_HISTORY_RANGE = 2.5
"""The history's axis stops at this many times the answer: a few wild trials would flatten the rest."""


def _legend(axes: Axes) -> None:
    axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1.0), borderaxespad=0, **style.LEGEND)


def utilization_figure(check: GirderCheck, units: UnitSystem, title: str = "", spans: Spans | None = None) -> Figure:
    """Each check along the span: lines above, and the checks of single places below.

    A girder in stages has its flanges' lines apart from the others. The legend gives each check's greatest value on
    the whole girder, which may lie above the axis.
    """
    spans = spans or Spans.of(check.problem.loading)
    heading = f"Utilisation along the {'girder' if check.problem.loading.piers else 'span'}"
    lines = [name for name, profile in check.profiles.items() if profile.is_line]
    marks = [name for name in check.profiles if name not in lines]
    if check.problem.extras.itemized:  # a clause may apply nowhere
        lines = [name for name in lines if check.profiles[name].utilization.any()]
    plots = [(lines, 2.1, 2.15), (marks, 0.5, 1.4)]
    if check.problem.stages:
        lines.sort(key=lambda name: name != "shear")
        of_flanges = [name for name in _OF_FLANGES if name in lines]
        plots = [
            (of_flanges, 3.9, 1.8),
            ([name for name in lines if name not in of_flanges], 2.2, 1.5),
            (marks, 0.5, 1.5),
        ]
    figure = style.new_figure(8.0, sum(plots[0][1:]) + 0.65, spans.titled(heading), title)
    for names, bottom, height in plots:
        axes, is_line = style.place_axes(figure, 0.65, bottom, 5.15, height), names is not marks
        style.style_axes(axes, "" if is_line else style.axis_label("Position x", "span", units), "Utilisation")
        axes.tick_params(labelbottom=not is_line)
        peaks = {name: check.checks[name].utilization for name in names}
        ceiling = 1.1 * min(max([1.0, *peaks.values()]), _HIGHEST_UTILIZATION)
        axes.axhspan(1.0, ceiling, color=style.RED, alpha=0.07, linewidth=0)
        axes.axhline(1.0, color=style.RED, linewidth=0.9, linestyle="--")
        for name, color, marker in zip(names, cycle(style.PALETTE), cycle(_MARKERS)):
            profile = check.profiles[name]
            shown, values = spans.holds(profile.x), np.fmin(profile.utilization, ceiling)
            if is_line:  # a piece may reach beyond these spans
                crosses = (profile.x[:-1] < spans.end - SAME_PLACE) & (profile.x[1:] > spans.start + SAME_PLACE)
                shown = shown | np.append(crosses, False) | np.append(False, crosses)
            if along := profile.throughout:
                within, below = spans.holds(along.x), np.fmin(along.utilization, ceiling)
                x, label = units.convert(along.x, "span")[within], f"{in_words(name)}, along welds"
                axes.plot(x, below[within], color=color, linewidth=1.1, label=label)
                shown &= profile.utilization > np.interp(profile.x, along.x, along.utilization) + 1e-3
            (line,) = axes.plot(
                units.convert(profile.x.clip(spans.start, spans.end), "span")[shown],
                _where_it_applies(values)[shown],
                color=color,
                linewidth=1.8 if name in ("bending", "shear") else 1.1,
                label=f"{in_words(name)}  {utilization(peaks[name])}",
                clip_on=False,
            )
            if not is_line:
                line.set(linestyle="none", marker=marker, markersize=4, markerfacecolor="none")
        axes.set_ylim(0, ceiling)
        spans.frame(axes, units)
        style.pin_labels(axes, 0.36)
        if names:
            _legend(axes)
    return figure


def _where_it_applies(utilizations: np.ndarray) -> np.ndarray:
    """With gaps for the stretches of zero, as where a panel is not an end panel."""
    idle = np.pad(utilizations == 0, 1)
    return np.where(idle[1:-1] & (idle[:-2] | idle[2:]), np.nan, utilizations)


def history_figure(optimum: Optimum, units: UnitSystem, title: str = "", search: Search | None = None) -> Figure:
    """Optuna's trials and their best so far, against the final girder and the lower bound."""
    by_cost = optimum.objective == "cost"
    dimension, shown = ("ratio", wording.money) if by_cost else ("weight", wording.weight)
    figure = style.new_figure(8.0, 3.6, "Search history", title)
    axes = style.place_axes(figure, 0.85, 0.5, 4.8, 2.45)
    objective = optimum.objective.capitalize() + " with the steps' charge" * bool(wording.splice_charge(search, units))
    style.style_axes(axes, "Trial", style.axis_label(objective, dimension, units))
    values = units.convert(np.array([value for value, _ in optimum.history], dtype=float), dimension)
    feasible = np.array([ok for _, ok in optimum.history], dtype=bool)
    trials, final = np.arange(1, values.size + 1), wording.objective_value(optimum.design, optimum, search)
    best = np.fmin.accumulate(np.where(feasible, values, np.nan))
    ceiling = _HISTORY_RANGE * max(
        units.convert(final, dimension), np.nanmin(values, initial=np.inf) if values.size else 0
    )
    within = values <= ceiling
    for chosen, marker, color, label in (
        (within & ~feasible, "x", "#a3adb8", "infeasible trial"),
        (within & feasible, "o", style.BLUE, "feasible trial"),
        (values > ceiling, "^", style.MUTED, "trial above the axis"),
    ):
        if chosen.any():
            axes.plot(trials[chosen], np.minimum(values[chosen], ceiling), marker, color=color, ms=3, label=label)
    if feasible.any():
        axes.step(trials, np.where(best <= ceiling, best, np.nan), where="post", color=style.BLUE, label="best so far")
    name, color = ("final", style.GREEN) if optimum.design.check.passes else ("nearest (fails)", style.RED)
    axes.axhline(units.convert(final, dimension), color=color, linewidth=1.6, label=f"{name}: {shown(final, units)}")
    if (bound := optimum.lower_bound) is not None and np.isfinite(bound):
        label = f"lower bound: {shown(bound, units)}"
        axes.axhline(units.convert(bound, dimension), color=style.INK, linewidth=0.9, linestyle=":", label=label)
    axes.set_xlim(0, values.size + 1)
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    axes.ticklabel_format(axis="y", useOffset=False)
    _legend(axes)
    return figure


def front_figure(optimum: Optimum, name: str, units: UnitSystem, title: str = "") -> Figure:
    """The front "depth" or "stiffeners", with the final girder marked."""

    def point(check: GirderCheck) -> tuple[float, float]:
        girder = check.girder
        x = units.convert(girder.overall_depth, "length") if name == "depth" else len(girder.stiffeners)
        return x, units.convert(check.weight.total, "weight")

    figure = style.new_figure(8.0, 3.4, wording.FRONT_TITLES[name], title)
    axes = style.place_axes(figure, 0.85, 0.5, 4.8, 2.25)
    across = (
        style.axis_label("Overall depth", "length", units) if name == "depth" else "Pairs of intermediate stiffeners"
    )
    style.style_axes(axes, across, style.axis_label("Weight", "weight", units))
    x, y = np.array([point(design.check) for design in optimum.fronts[name]]).reshape(-1, 2).T
    axes.plot(x, y, "o-", drawstyle="steps-post", color=style.BLUE, linewidth=1.1, ms=4.5, label="checked girders")
    if optimum.design.check.passes:
        axes.plot(
            *point(optimum.design.check), "o", color=style.GREEN, mfc="none", ms=11, mew=1.6, label="final girder"
        )
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axes.ticklabel_format(useOffset=False)
    axes.margins(0.05, 0.09)
    _legend(axes)
    return figure
