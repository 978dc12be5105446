"""Figures of a solved web panel: its deflected shape, and the stress along its edges."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from pgstudy.report import style
from pgstudy.report.numbers import number, quantity
from pgstudy.units import UnitSystem
from pgstudy.web import PanelSolution
from pgstudy.web.fields import line_peak

_BANDS = 21
_FLATTEST, _TALLEST = 0.2, 3.0
"""A panel's depth over its length is drawn within these limits, so that its labels keep their room."""
_EDGES = {"top": "Top flange", "bottom": "Bottom flange", "left": "Left stiffener", "right": "Right stiffener"}


def deflection_figure(solution: PanelSolution, units: UnitSystem, title: str = "", mode: bool = True) -> Figure:
    """Maps of the initial and the added deflection, after that of the buckling mode if `mode` is set."""
    unit = units.label("length")
    x, y = units.convert(solution.x, "length"), units.convert(solution.y, "length")
    fields = [
        ("Initial deflection", f"w₀ ({unit})", units.convert(solution.initial, "length")),
        ("Added at the maximum load", f"w₁ ({unit})", units.convert(solution.added_max, "length")),
    ]
    if mode:
        factor = f"factor {number(solution.buckling_factor, 3)}" if np.isfinite(solution.buckling_factor) else "none"
        fields.insert(0, (f"Buckling mode: {factor}", "Relative deflection", solution.mode))
    column = 7.5 / len(fields)
    shape = float(np.clip(y[-1] / x[-1], _FLATTEST, _TALLEST))
    width = min(column - 0.45, 2.3 / shape)
    height = width * shape
    figure = style.new_figure(8.0, height + 1.95, "The deflected web", title)
    for index, (heading, label, field) in enumerate(fields):
        centre = 0.45 + column * (index + 0.5)
        axes = style.place_axes(figure, centre - width / 2, 1.1, width, height)
        style.style_axes(axes, f"x ({unit})", "" if index else f"y ({unit})", grid=False)
        axes.spines[:].set(visible=True, color=style.INK)
        axes.set_xticks([0, x[-1]], ["0", number(x[-1], grouped=False)])
        axes.set_yticks([0, y[-1]], ["0", number(y[-1], grouped=False)])
        axes.xaxis.labelpad = -8 if width > 1.1 else 1
        axes.yaxis.labelpad = -8 if height > 0.9 else 1
        axes.set_title(heading, fontsize=style.FONT_SIZE, color=style.INK, y=1.0)
        peak = float(np.abs(field).max())
        reach = peak if peak > 1e-12 and field is not solution.mode else 1.0
        bands = axes.contourf(x, y, field, np.linspace(-reach, reach, _BANDS + 1) * (1 + 1e-9), cmap=style.DIVERGING)
        scale = style.place_axes(figure, centre - 0.85, 0.5, 1.7, 0.1)
        bar = figure.colorbar(bands, cax=scale, orientation="horizontal")
        bar.set_ticks([-reach, 0, reach], labels=[number(value, 3) for value in (-reach, 0, reach)])
        bar.set_label(label, fontsize=style.FONT_SIZE, color=style.INK, labelpad=2)
        scale.tick_params(labelsize=style.FONT_SIZE - 1, labelcolor=style.INK, length=2)
    return figure


def edge_stress_figure(solution: PanelSolution, units: UnitSystem, title: str = "") -> Figure:
    """Plate bending stress along the four edges at both ends of the cycle, on one scale."""
    figure = style.new_figure(8.0, 3.45, "Plate bending stress along the web's edges", title)
    stresses = [stress for edge in solution.edges.values() for stress in (edge.at_max, edge.at_min)]
    reach = 1.08 * units.convert(max(float(np.abs(stress).max()) for stress in stresses), "stress")
    reach = reach if reach > 1e-9 else 1.0
    for index, (name, heading) in enumerate(_EDGES.items()):
        edge = solution.edges[name]
        position = units.convert(edge.position, "length")
        at_max, at_min = units.convert(edge.at_max, "stress"), units.convert(edge.at_min, "stress")
        axes = style.place_axes(figure, 0.75 + 1.8 * index, 0.72, 1.6, 1.75)
        along = style.axis_label("x" if name in ("top", "bottom") else "y", "length", units)
        style.style_axes(axes, along, "" if index else style.axis_label("Bending stress σ", "stress", units))
        axes.fill_between(position, at_min, at_max, color=style.BLUE, alpha=0.15, linewidth=0, label="range")
        axes.plot(position, at_max, color=style.BLUE, linewidth=1.4, label="at the maximum load")
        axes.plot(position, at_min, color=style.ORANGE, linewidth=1.4, linestyle="--", label="at the minimum load")
        axes.set(xlim=(0, position[-1]), ylim=(-reach, reach))
        axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 2.5, 5, 10]))
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], symmetric=True))
        axes.tick_params(labelleft=not index)
        axes.yaxis.offsetText.set_visible(not index)
        largest = quantity(float(line_peak(edge.at_max - edge.at_min)), "stress", units, 3)
        axes.set_title(f"{heading}\nrange {largest}", fontsize=style.FONT_SIZE - 0.5, color=style.INK, y=1.0)
    figure.legend(*axes.get_legend_handles_labels(), loc="lower center", ncols=3, frameon=False, fontsize=8)
    return figure
