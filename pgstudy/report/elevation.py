"""A girder's elevation, a few spans to a row, and the symbols that it uses."""

from collections.abc import Iterator
from itertools import pairwise
from math import isclose
from string import ascii_uppercase

import numpy as np

from pgstudy.design.results import GirderCheck
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.report import style
from pgstudy.report.cutting import FLANGES, Strip, connection_plates, strips
from pgstudy.report.numbers import magnitude, number, quantity, size
from pgstudy.report.plates import named_strips, strip_size
from pgstudy.report.sheet import LETTER, LINE, SMALL, Sheet
from pgstudy.report.spans import Spans
from pgstudy.units import UnitSystem

_SPANS_IN_ROW = 3
_RIGHT = 7.55
_ABOVE, _DEPTH, _PANELS, _CHAIN, _BELOW = 0.45, 0.85, 0.95, 0.52, 0.45
"""Heights in a row: of braces and loads, the web, supports and panel lengths, a part's plates, and the spans."""
_DECK_MARKS = 80
_SLAB = 0.09


def brace(sheet: Sheet, x: float, y: float) -> None:
    for slope in (-0.035, 0.035):
        sheet.line((x - 0.035, y - slope), (x + 0.035, y + slope), style.GREEN, 1.3)


def stiffener(sheet: Sheet, x: float, y: float, height: float = 0.12, bears: bool = False) -> None:
    sheet.line((x, y - height / 2), (x, y + height / 2), *((style.ORANGE, 3) if bears else (style.BLUE, 1.1)))


def connection_plate(sheet: Sheet, x: float, y: float, height: float = 0.12) -> None:
    sheet.line((x, y - height / 2), (x, y + height / 2), style.GREEN, 1.1)


def field_splice(sheet: Sheet, x: float, y: float, height: float = 0.14) -> None:
    sheet.box(x, y, 0.08, height, "none", style.PURPLE)


def slab(sheet: Sheet, x: float, y: float, width: float = 0.14) -> None:
    sheet.box(x, y, width, _SLAB, style.CONCRETE, style.MUTED)


def butt_weld(sheet: Sheet, x: float, y: float) -> None:
    sheet.line((x, y - 0.06), (x, y + 0.06), style.PURPLE, 2.2)


def web_splice(sheet: Sheet, x: float, y: float, height: float = 0.14) -> None:
    ends = np.linspace(y - height / 2, y + height / 2, 2 * round(height / 0.09)).tolist()
    for low, high in zip(ends[::2], ends[1::2], strict=True):
        sheet.line((x, low), (x, high), style.PURPLE, 1.4)


def load(sheet: Sheet, x: float, y: float, height: float = 0.16, bare: bool = True) -> None:
    """An arrow, which is open where the load has no stiffener."""
    tip = y - height / 2
    sheet.shape([(x, tip), (x - 0.035, tip + 0.1), (x + 0.035, tip + 0.1)], "white" if bare else style.INK)
    sheet.line((x, tip + 0.1), (x, tip + height), style.INK, 1.0)


class Elevation:
    """A plate whose size does not fit beside it is lettered, and `letters` gives the letter of each such size."""

    def __init__(
        self, check: GirderCheck, units: UnitSystem, spans: Spans, field_splices: tuple[float, ...] = ()
    ) -> None:
        self.field_splices = field_splices
        self._check, self._units, self._loading = check, units, check.problem.loading
        self._rows, self._strips = spans.split(_SPANS_IN_ROW), strips(check)
        self._chains = {
            name: row
            for name, row in named_strips(check).items()
            if check.girder.steps and (name != "Web" or len(row) > 1)
        }
        self._left = 0.85 if self._chains else 0.45
        self.scale = (_RIGHT - self._left) / max(row.end - row.start for row in self._rows)
        self.stretch = _DEPTH / check.girder.section.depth / self.scale
        self._row_height = _ABOVE + _DEPTH + _PANELS + _CHAIN * len(self._chains) + _BELOW
        self.height = self._row_height * len(self._rows)
        crowded = dict.fromkeys(
            self._size(strip)
            for chain in self._chains.values()
            for row in self._rows
            for strip, left, right in self._within(chain, row)
            if not _fits(self._size(strip), right - left)
        )
        self.letters = {text: _mark(index) for index, text in enumerate(crowded)}

    def _size(self, strip: Strip) -> str:
        return strip_size(strip, self._check, self._units)

    def _across(self, position: float, row: Spans) -> float:
        return self._left + self.scale * (position - row.start)

    def _within(self, chain: list[Strip], row: Spans) -> Iterator[tuple[Strip, float, float]]:
        """Those that the row shows, each with the ends of what it shows."""
        for strip in chain:
            start, end = max(strip.start, row.start), min(strip.end, row.end)
            if end - start > SAME_PLACE:
                yield strip, self._across(start, row), self._across(end, row)

    def draw(self, sheet: Sheet, top: float) -> None:
        for index, row in enumerate(self._rows):
            level, chains = top - index * self._row_height, dict(self._chains)
            if name := next((name for name in chains if name in ("Top flange", "Flanges")), None):
                self._plates(sheet, row, level - 0.22, name, chains.pop(name))
                level -= _CHAIN
            soffit = level - _ABOVE - _DEPTH
            self._steel(sheet, row, soffit)
            self._attachments(sheet, row, soffit)
            self._panel_lengths(sheet, row, soffit)
            level = soffit - _PANELS
            for name, chain in chains.items():
                self._plates(sheet, row, level - 0.17, name, chain)
                level -= _CHAIN
            self._span_lengths(sheet, row, level - 0.05)

    def _steel(self, sheet: Sheet, row: Spans, soffit: float) -> None:
        """The web and the flanges, which run a little past the girder's end bearings."""
        ends = self._across(0.0, row), self._across(self._loading.span, row)

        def plate(left: float, right: float, y: float, height: float, fill: str) -> None:
            left, right = left - 0.05 * (left == ends[0]), right + 0.05 * (right == ends[1])
            sheet.box((left + right) / 2, y, right - left, height, fill)

        end = self._across(row.end, row)
        plate(self._left, end, soffit + _DEPTH / 2, _DEPTH, style.STEEL)
        if self._check.problem.deck:
            slab(sheet, (self._left + end) / 2, soffit + _DEPTH + 0.125, end - self._left + 0.1)
        thickest = max(strip.plate.thickness for part in FLANGES for strip in self._strips[part])
        for part, edge, side in zip(FLANGES, (soffit + _DEPTH, soffit), (1, -1), strict=True):
            for strip, left, right in self._within(self._strips[part], row):
                drawn = (0.065 if self._chains else 0.045) * strip.plate.thickness / thickest
                plate(left, right, edge + side * drawn / 2, drawn, style.INK)
            for x in self._places([strip.start for strip in self._strips[part][1:]], row):
                butt_weld(sheet, x, edge + side * 0.02)

    def _places(self, positions: list[float] | np.ndarray, row: Spans) -> list[float]:
        return [self._across(position, row) for position in positions if row.holds(position)]

    def _attachments(self, sheet: Sheet, row: Spans, soffit: float) -> None:
        girder, loading, top, middle = self._check.girder, self._loading, soffit + _DEPTH, soffit + _DEPTH / 2
        frames = connection_plates(self._check)
        for stiffeners, bears in ((girder.stiffeners, False), (girder.bearing_stiffeners, True)):
            for x in self._places([one.position for one in stiffeners if one not in frames], row):
                stiffener(sheet, x, middle, _DEPTH, bears)
        for x in self._places([one.position for one in frames], row):
            connection_plate(sheet, x, middle, _DEPTH)
        for x in self._places(list(self.field_splices), row):
            field_splice(sheet, x, middle, 0.8 * _DEPTH)
        for x in self._places([strip.start for strip in self._strips["web"][1:]], row):
            web_splice(sheet, x, middle, _DEPTH)
        for position in row.supports:  # the first is pinned, and the others slide
            x, base = self._across(position, row), soffit - (0.16 if position else 0.19)
            sheet.shape([(x, soffit - 0.045), (x - 0.085, base), (x + 0.085, base)], "white")
            sheet.line((x - 0.13, soffit - 0.195), (x + 0.13, soffit - 0.195), style.INK, 1.0)
        stiffened = np.setdiff1d(loading.bearings, loading.supports)
        for positions, bare in ((stiffened, False), ([point.position for point in loading.bare_points], True)):
            for x in self._places(positions, row):
                load(sheet, x, top + 0.29, 0.23, bare)
        deck = np.arange(row.start, row.end + SAME_PLACE, (_RIGHT - self._left) / self.scale / (_DECK_MARKS - 1))
        problem = self._check.problem
        for x in self._places(deck if loading.bracing.continuous and not problem.deck else loading.braces, row):
            brace(sheet, x, top + 0.125)
        if loading.bracing.continuous or loading.piers or problem.stages:
            for x in self._places(np.setdiff1d(loading.braces, loading.supports), row):
                brace(sheet, x, soffit - 0.125)

    def _runs(self, row: Spans) -> Iterator[tuple[float, float, int]]:
        """The start, the end and the number of panels of each run of equal panels in a span."""
        girder = self._check.girder
        places = sorted(one.position for one in girder.stiffeners + girder.bearing_stiffeners)
        for first, last in pairwise(row.supports):
            runs: list[tuple[float, float, int]] = []
            for start, end in pairwise([first, *(x for x in places if first < x < last), last]):
                if runs and isclose((runs[-1][1] - runs[-1][0]) / runs[-1][2], end - start, abs_tol=SAME_PLACE):
                    runs[-1] = (runs[-1][0], end, runs[-1][2] + 1)
                elif end - start > SAME_PLACE:
                    runs.append((start, end, 1))
            yield from runs

    def _panel_lengths(self, sheet: Sheet, row: Spans, soffit: float) -> None:
        """A label stands upright where its run is narrow, and is left out where it would touch the one before."""
        runs, level = list(self._runs(row)), soffit - 0.29
        ticks = [self._left, *(self._across(end, row) for _, end, _ in runs)]
        sheet.dimension([(x, level) for x in ticks])
        self._name(sheet, level, "Panels")
        for x in set(ticks) - set(self._places(list(row.supports), row)):
            sheet.line((x, soffit - 0.08), (x, level), width=0.4)
        taken = 0.0
        for (start, end, count), (left, right) in zip(runs, pairwise(ticks), strict=True):
            label = f"{count} @ " * (count > 1) + self._panel_length((end - start) / count)
            upright = not _fits(label, right - left)
            middle, half = (left + right) / 2, LINE / 2 if upright else LETTER * len(label) / 2
            if middle - half >= taken:
                sheet.text(middle, level - 0.05, label, fontsize=SMALL, ha="center", va="top", rotation=90 * upright)
                taken = middle + half

    def _panel_length(self, length: float) -> str:
        """Short enough to stand upright."""
        text = size(length, self._units)
        return text if len(text) <= 6 else number(self._units.convert(length, "length"), grouped=False)

    def _name(self, sheet: Sheet, level: float, name: str) -> None:
        if self._chains:
            sheet.text(0.15, level, name.replace(" ", "\n"), fontsize=SMALL, color=style.MUTED)

    def _plates(self, sheet: Sheet, row: Spans, level: float, name: str, chain: list[Strip]) -> None:
        """Each plate's size above a dimension line, and its whole length below."""
        shown = list(self._within(chain, row))
        sheet.line((shown[0][1], level), (shown[-1][2], level))
        for x in self._places([0.0, *(strip.end for strip in chain)], row):
            sheet.slash(x, level)
        self._name(sheet, level, name)
        sizes, lengths = _Labels(sheet, level + 0.09), _Labels(sheet, level - 0.1, level - 0.22)
        for strip, left, right in shown:
            text = self._size(strip)
            sizes.put((left + right) / 2, text if _fits(text, right - left) else self.letters[text])
            lengths.put((left + right) / 2, magnitude(strip.end - strip.start, "span", self._units), style.MUTED)

    def _span_lengths(self, sheet: Sheet, row: Spans, level: float) -> None:
        loading, units, ticks = self._loading, self._units, self._places(list(row.supports), row)
        sheet.dimension([(x, level) for x in ticks])
        labels = _Labels(sheet, level - 0.11, level - 0.23)
        for index, (left, right) in enumerate(pairwise(ticks), start=row.first):
            length = quantity(loading.spans[index], "span", units, 5)
            labels.put((left + right) / 2, f"Span {index + 1}: {length}" if loading.piers else f"Span {length}")


class _Labels:
    """Small texts from left to right, each on the first of these levels that has room for it."""

    def __init__(self, sheet: Sheet, *levels: float) -> None:
        self._sheet, self._taken = sheet, dict.fromkeys(levels, 0.0)

    def put(self, x: float, text: str, color: str = style.INK) -> None:
        half = LETTER * (len(text) + 0.6) / 2
        x = min(x, _RIGHT + 0.4 - half)
        for level, taken in self._taken.items():
            if x - half >= taken:
                self._sheet.text(x, level, text, fontsize=SMALL, ha="center", color=color)
                self._taken[level] = x + half
                return


def _fits(text: str, room: float) -> bool:
    return LETTER * (len(text) + 0.7) <= room


def _mark(index: int) -> str:
    """A to Z, and then AA."""
    more, letter = divmod(index, len(ascii_uppercase))
    return (_mark(more - 1) if more else "") + ascii_uppercase[letter]
