"""The look that all figures share. Nothing here touches pyplot, or leaves matplotlib's settings changed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font

from pgstudy.report import png
from pgstudy.report.notation import typeset
from pgstudy.report.numbers import plain_text
from pgstudy.report.quick import QuickAxes, QuickCanvas
from pgstudy.units import UnitSystem

DPI = 130
FONT_SIZE = 9.0
TITLE_SIZE = 11.0

INK = "#1f2933"
MUTED = "#66727f"
GRID = "#e2e6ea"
STEEL = "#dde4ea"
CONCRETE = "#e6e0d4"
UNCHECKED = "#a3adb8"
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#00875f", "#c62828"
PURPLE = "#b5399b"
PALETTE = (BLUE, ORANGE, GREEN, "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#999933", "#882255", "#44aa99", MUTED, INK)
"""Colours for categories, from the colour-blind-safe sets of Okabe and Ito and of Tol."""
SEQUENTIAL = "viridis"
DIVERGING = "RdBu_r"
LEGEND: dict[str, Any] = {"frameon": False, "fontsize": 8}

_IS_QUICK = ContextVar("is_quick", default=False)


@cache
def _glyphs() -> frozenset[int]:
    return frozenset(get_font(findfont(FontProperties())).get_charmap())


def drawable(text: str, limit: int | None = None) -> str:
    """A user's text, with a box for each character that the font lacks. Draw it with `parse_math=False`."""
    return "".join(letter if ord(letter) in _glyphs() else "□" for letter in plain_text(text, limit))


def new_figure(width: float, height: float, title: str = "", subtitle: str = "", symbols: bool = False) -> Figure:
    """A blank figure, in inches. The title and subtitle take the top 0.55 in, and are cut to fit the width.

    Both are drawn as they are typed, unless the subtitle is pgstudy's own and has `symbols`.
    """
    figure = Figure(figsize=(width, height), dpi=DPI, facecolor="white")
    renderer = (QuickCanvas if _IS_QUICK.get() else FigureCanvasAgg)(figure).get_renderer()
    lines = [(title, TITLE_SIZE, "bold", INK, False), (subtitle, FONT_SIZE, "normal", MUTED, symbols)]
    for row, (text, size, weight, color, is_set) in enumerate(line for line in lines if line[0]):
        font = FontProperties(size=size, weight=weight)
        shown, room = drawable(text, 200), (width - 0.3) * DPI
        while (needed := renderer.get_text_width_height_descent(shown, font, ismath=False)[0]) > room:
            shown = plain_text(shown, min(int(len(shown) * room / needed), len(shown) - 1))
        top = 1 - (0.25 + 0.2 * row) / height
        shown = typeset(shown) if is_set else shown
        figure.text(0.15 / width, top, shown, fontproperties=font, color=color, parse_math=is_set, usetex=False)
    return figure


def place_axes(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """Axes at a fixed place, in inches from the bottom left corner. Automatic layout would draw everything twice."""
    across, up = figure.get_size_inches()
    box = left / across, bottom / up, width / across, height / up
    return figure.add_axes(box, axes_class=QuickAxes if _IS_QUICK.get() else Axes)


def style_axes(axes: Axes, xlabel: str = "", ylabel: str = "", grid: bool = True) -> None:
    """Labels, small ticks, an open frame and a light grid."""
    axes.set_xlabel(typeset(xlabel), fontsize=FONT_SIZE, color=INK)
    axes.set_ylabel(typeset(ylabel), fontsize=FONT_SIZE, color=INK)
    axes.tick_params(labelsize=FONT_SIZE - 1, color=MUTED, labelcolor=INK, length=3)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(MUTED)
    if grid:
        axes.grid(color=GRID, linewidth=0.6)
        axes.set_axisbelow(True)


def pin_labels(axes: Axes, left: float, below: float = 0.24) -> None:
    """Put the axes' labels so many inches from them, which saves measuring every tick's label once more."""
    width, height = axes.bbox.width / DPI, axes.bbox.height / DPI
    axes.xaxis.set_label_coords(0.5, -below / height)
    axes.yaxis.set_label_coords(-left / width, 0.5)


def axis_label(name: str, dimension: str, units: UnitSystem) -> str:
    """As "Web depth b (mm)"."""
    unit = units.label(dimension)
    return f"{name} ({unit})" if unit else name


@contextmanager
def unhinted() -> Iterator[None]:
    """For figures that are only saved. They are made of `quick` parts, and their letters are not fitted to the pixels.

    At `DPI` that barely shows, and drawing is a fifth faster for it.
    """
    before = _IS_QUICK.set(True)
    try:
        with rc_context({"text.hinting": "none"}):
            yield
    finally:
        _IS_QUICK.reset(before)


def png_bytes(figure: Figure) -> bytes:
    canvas = figure.canvas if isinstance(figure.canvas, FigureCanvasAgg) else FigureCanvasAgg(figure)
    canvas.draw()
    return png.encode(np.asarray(canvas.buffer_rgba()), figure.dpi)


def rendered(draw: Callable[[], Figure]) -> bytes:
    """The PNG of the figure that `draw` makes."""
    with unhinted():
        return png_bytes(draw())


def warm_up() -> None:
    """Load what a first figure would: the fonts, and the parser of subscripts."""

    def draw() -> Figure:
        figure = new_figure(2, 1, "Title", "F_y", symbols=True)
        place_axes(figure, 0, 0, 1, 1).contour([[0, 1], [1, 2]])
        return figure

    rendered(draw)
