"""Quicker axes and a quicker canvas, for a figure that is only saved. They draw what matplotlib's own would.

Most of a figure's time goes in ticks and text. Matplotlib builds three lines and two texts for every tick, and shapes
each letter afresh wherever it stands.
"""

from functools import lru_cache
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis, YAxis
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.font_manager import FontProperties

_CLOSE = 1e-10
"""A tick that is outside its axis by no more than this share of it is drawn, as matplotlib does."""


class _OneTick(Axis):
    """It moves one tick from place to place as it draws, and has no minor ones."""

    minorTicks = property(lambda self: [])
    _is_pinned = False
    _sides: tuple[Any, Any]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        self.reset_ticks()
        super().__init__(*arguments, **options)

    def reset_ticks(self) -> None:
        """None is made until all its settings are known."""
        self.majorTicks = []

    def get_minorticklocs(self) -> np.ndarray:
        return np.zeros(0)

    def get_ticks_position(self) -> Any:
        """Matplotlib's own asks a minor tick too."""
        return self._sides[self.get_major_ticks(1)[0].tick2line.get_visible()]

    def set_label_coords(self, *place: Any, **options: Any) -> None:
        super().set_label_coords(*place, **options)
        self._is_pinned = True

    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        (tick,) = self.get_major_ticks(1)
        if tick.gridline.get_visible():
            tick.gridline.set_clip_path(self.axes.patch)
        places, formatter = np.asarray(self.get_majorticklocs()), self.get_major_formatter()
        numbers = formatter.format_ticks(list(places))
        if formatter.get_offset() or (self.label.get_text() and not self._is_pinned):
            super().draw(renderer)  # those texts are placed by measuring all the ticks
            return
        low, high = sorted(self.get_view_interval())
        is_shown = np.abs(places - (low + high) / 2) <= (0.5 + _CLOSE) * (high - low)
        parts = [part for part in (tick.gridline, tick.label1, tick.label2) if part.get_visible()]
        for place, number in compress(zip(places, numbers, strict=True), is_shown) if parts else ():
            tick.update_position(place)
            tick.label1.set_text(number)
            tick.label2.set_text(number)
            for part in parts:
                part.draw(renderer)
        for side, marks in enumerate((tick.tick1line, tick.tick2line)):
            data = places[is_shown], np.full(is_shown.sum(), side)
            before = marks.get_data()
            marks.set_data(data if isinstance(self, XAxis) else data[::-1])
            marks.draw(renderer)
            marks.set_data(*before)
        self.label.draw(renderer)


class _X(_OneTick, XAxis):
    _sides = "bottom", "top"


class _Y(_OneTick, YAxis):
    _sides = "left", "right"


class QuickAxes(Axes):
    def _init_axis(self) -> None:
        """As a projection of matplotlib's own sets its axes."""
        self.xaxis, self.yaxis = _X(self, clear=False), _Y(self, clear=False)
        for side, spine in self.spines.items():
            spine.register_axis(self.xaxis if side in ("bottom", "top") else self.yaxis)


@lru_cache(1)
def _gauge(dpi: float) -> RendererAgg:
    return RendererAgg(1, 1, dpi)


class _Lettering(NamedTuple):
    """All that decides a text's shape."""

    text: str
    font: FontProperties
    is_math: bool
    dpi: float
    hinting: str


@lru_cache(1024)
def _extent(lettering: _Lettering) -> tuple[float, float, float]:
    return _gauge(lettering.dpi).get_text_width_height_descent(lettering.text, lettering.font, lettering.is_math)


@lru_cache(256)
def _stamp(lettering: _Lettering, colour: Any) -> tuple[np.ndarray, int, int]:
    """The pixels of a level text, from the bottom up, and how far they reach left of its start and below its base."""
    text, font, is_math, dpi, _ = lettering
    width, height, descent = _extent(lettering)
    margin = round(font.get_size_in_points() * dpi / 144)
    below = round(descent) + margin
    scratch = RendererAgg(round(width) + 2 * margin, rows := round(height) + 2 * margin, dpi)
    scratch.mathtext_parser = _gauge(dpi).mathtext_parser  # which remembers this text from measuring it
    (pen := scratch.new_gc()).set_foreground(colour)
    scratch.draw_text(pen, margin, rows - below, text, font, 0, is_math)
    return np.array(scratch.buffer_rgba())[::-1].copy(), margin, below


class _Stamping(RendererAgg):
    """It shapes each level text once for all figures, and stamps it at the nearest pixel."""

    def _lettering(self, text: str, font: FontProperties, is_math: bool) -> _Lettering:
        return _Lettering(text, font.copy(), is_math, self.dpi, rcParams["text.hinting"])

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        return _extent(self._lettering(s, prop, ismath))

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if angle:
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        pixels, left, below = _stamp(self._lettering(s, prop, ismath), tuple(gc.get_rgb()))
        self.draw_image(gc, round(x) - left, round(self.height - y) - below, pixels)


class QuickCanvas(FigureCanvasAgg):
    _size: tuple[int, int, float] | None = None

    def get_renderer(self) -> RendererAgg:
        size = *self.get_width_height(physical=True), self.figure.dpi
        if size != self._size:
            self.renderer, self._size = _Stamping(*size), size
        return self.renderer
