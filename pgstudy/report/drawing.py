"""The dimensioned drawing of a girder. Coordinates here are inches on the sheet."""

from itertools import pairwise
from math import isclose
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from pgstudy.design.problem import Stiffener
from pgstudy.design.results import GirderCheck
from pgstudy.mechanics.loads import SAME_PLACE, Loading
from pgstudy.mechanics.section import Plate, Section
from pgstudy.report import style, wording
from pgstudy.report.numbers import counted, number, plate_size, quantity, size
from pgstudy.units import UnitSystem

Point = tuple[float, float]

_WIDTH, _HEIGHT = 8.0, 5.9
_LEFT, _RIGHT = 0.45, 7.55
_SOFFIT, _DRAWN_DEPTH = 4.05, 0.85
_SECTION_CENTRE, _SECTION_ROOM = (1.75, 1.4), (1.7, 2.1)
_SMALL = 7.5  # pt
_LETTER, _LINE = 0.067, 0.112  # the room that a digit and a line of small text take
_SIZES_LISTED = 3


class _Sheet:
    """Gathers lines and shapes, to draw each kind as one collection."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure
        self.lines: list[tuple[tuple[Point, Point], str, float]] = []
        self.shapes: list[tuple[list[Point], str, str]] = []

    def line(self, start: Point, end: Point, color: str = style.MUTED, width: float = 0.6) -> None:
        self.lines.append(((start, end), color, width))

    def shape(self, corners: list[Point], fill: str, edge: str = style.INK) -> None:
        self.shapes.append((corners, fill, edge))

    def box(self, x: float, y: float, width: float, height: float, fill: str, edge: str = style.INK) -> None:
        """A rectangle about its centre."""
        self.shape(
            [(x + i * width / 2, y + j * height / 2) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))], fill, edge
        )

    def text(self, x: float, y: float, text: str, **options: Any) -> None:
        options = {"fontsize": style.FONT_SIZE - 0.5, "color": style.INK, "ha": "left", "va": "center", **options}
        self.figure.text(x / _WIDTH, y / _HEIGHT, text, **options)

    def dimension(self, points: list[Point]) -> None:
        """A dimension line with a slash at each point."""
        self.line(points[0], points[-1])
        for x, y in points:
            self.line((x - 0.025, y - 0.025), (x + 0.025, y + 0.025), style.INK, 0.8)

    def brace(self, x: float, y: float) -> None:
        for slope in (-0.035, 0.035):
            self.line((x - 0.035, y - slope), (x + 0.035, y + slope), style.GREEN, 1.3)

    def finish(self) -> Figure:
        inches = self.figure.dpi_scale_trans
        corners, fills, edges = zip(*self.shapes, strict=True)
        segments, colors, widths = zip(*self.lines, strict=True)
        self.figure.add_artist(PolyCollection(corners, facecolors=fills, edgecolors=edges, lw=0.6, transform=inches))
        self.figure.add_artist(LineCollection(segments, colors=colors, linewidths=widths, transform=inches))
        return self.figure


def girder_figure(check: GirderCheck, units: UnitSystem, title: str = "") -> Figure:
    """The elevation with stiffeners, braces and supports, and the section to scale."""
    outcome = "" if check.passes else ", fails"
    heading = f"Girder: elevation and section ({wording.weight(check.weight.total, units)}{outcome})"
    sheet = _Sheet(style.new_figure(_WIDTH, _HEIGHT, heading, title))
    _elevation(sheet, check, units)
    _panel_lengths(sheet, check, units)
    _section(sheet, check, units)
    _key(sheet, check, units)
    return sheet.finish()


def _across(position: float, loading: Loading) -> float:
    return _LEFT + (_RIGHT - _LEFT) * position / loading.span


def _elevation(sheet: _Sheet, check: GirderCheck, units: UnitSystem) -> None:
    girder, loading = check.girder, check.problem.loading
    top, middle, length = _SOFFIT + _DRAWN_DEPTH, (_LEFT + _RIGHT) / 2, _RIGHT - _LEFT
    sheet.box(middle, _SOFFIT + _DRAWN_DEPTH / 2, length + 0.1, _DRAWN_DEPTH, style.STEEL)
    thickest = max(girder.section.top.thickness, girder.section.bottom.thickness)
    for flange, edge, side in ((girder.section.top, top, 1), (girder.section.bottom, _SOFFIT, -1)):
        drawn = 0.045 * flange.thickness / thickest
        sheet.box(middle, edge + side * drawn / 2, length + 0.1, drawn, style.INK)
    for stiffeners, color, width in (
        (girder.stiffeners, style.BLUE, 1.1),
        (girder.bearing_stiffeners, style.ORANGE, 3),
    ):
        for stiffener in stiffeners:
            x = _across(stiffener.position, loading)
            sheet.line((x, _SOFFIT), (x, top), color, width)
    for x, base in ((_LEFT, _SOFFIT - 0.19), (_RIGHT, _SOFFIT - 0.16)):
        sheet.shape([(x, _SOFFIT - 0.045), (x - 0.085, base), (x + 0.085, base)], "white")
        sheet.line((x - 0.13, _SOFFIT - 0.195), (x + 0.13, _SOFFIT - 0.195), style.INK, 1.0)
    for position in loading.bearings[1:-1]:
        x = _across(position, loading)
        sheet.shape([(x, top + 0.17), (x - 0.035, top + 0.27), (x + 0.035, top + 0.27)], style.INK)
        sheet.line((x, top + 0.25), (x, top + 0.4), style.INK, 1.0)
    continuous = loading.segment_length == 0 or len(loading.braces) > 80
    for position in np.linspace(0, loading.span, 80) if continuous else loading.braces:
        sheet.brace(_across(position, loading), top + 0.11)
    for position in loading.braces[1:-1] if loading.bracing.continuous else ():
        sheet.brace(_across(position, loading), _SOFFIT - 0.11)


def _runs(check: GirderCheck) -> list[tuple[float, float, int]]:
    """The start, the end and the number of panels of each run of equal panels."""
    stiffeners = check.girder.stiffeners + check.girder.bearing_stiffeners
    places = sorted({0.0, check.problem.loading.span, *(stiffener.position for stiffener in stiffeners)})
    runs: list[tuple[float, float, int]] = []
    for start, end in pairwise(places):
        if runs and isclose((runs[-1][1] - runs[-1][0]) / runs[-1][2], end - start, abs_tol=SAME_PLACE):
            runs[-1] = (runs[-1][0], end, runs[-1][2] + 1)
        elif end - start > SAME_PLACE:
            runs.append((start, end, 1))
    return runs


def _panel_lengths(sheet: _Sheet, check: GirderCheck, units: UnitSystem) -> None:
    """A label stands upright where its run is narrow, and is left out where it would touch the one before."""
    loading, runs, level = check.problem.loading, _runs(check), _SOFFIT - 0.29
    ticks = [_LEFT, *(_across(end, loading) for _, end, _ in runs)]
    sheet.dimension([(x, level) for x in ticks])
    for x in ticks[1:-1]:
        sheet.line((x, _SOFFIT - 0.08), (x, level), width=0.4)
    taken = 0.0
    for (start, end, count), (left, right) in zip(runs, pairwise(ticks), strict=True):
        label = (f"{count} @ " if count > 1 else "") + size((end - start) / count, units)
        upright = _LETTER * (len(label) + 0.7) > right - left
        middle, half = (left + right) / 2, _LINE / 2 if upright else _LETTER * len(label) / 2
        if middle - half >= taken:
            sheet.text(middle, level - 0.05, label, fontsize=_SMALL, ha="center", va="top", rotation=90 * upright)
            taken = middle + half
    level -= 0.64
    sheet.dimension([(_LEFT, level), (_RIGHT, level)])
    span = f"Span {quantity(loading.span, 'span', units, 5)} (panel lengths: {units.label('length')})"
    sheet.text((_LEFT + _RIGHT) / 2, level - 0.11, span, ha="center")


def _widest(stiffeners: tuple[Stiffener, ...]) -> Plate | None:
    return max(wording.by_size(stiffeners), key=lambda plate: plate.width, default=None)


def _section(sheet: _Sheet, check: GirderCheck, units: UnitSystem) -> None:
    section: Section = check.girder.section
    pairs = [
        (plate, 2 * plate.width + section.thickness, fill, edge)
        for stiffeners, fill, edge in (
            (check.girder.bearing_stiffeners, "#fcf0d6", style.ORANGE),
            (check.girder.stiffeners, "#d4e7f2", style.BLUE),
        )
        if (plate := _widest(stiffeners))
    ]
    widest = max(section.top.width, section.bottom.width, *(width for _, width, _, _ in pairs))
    scale = min(_SECTION_ROOM[0] / widest, _SECTION_ROOM[1] / section.overall_depth)
    x, y = _SECTION_CENTRE
    for _, width, fill, edge in sorted(pairs, key=lambda pair: -pair[1]):
        sheet.box(x, y, width * scale, section.depth * scale, fill, edge)
    for part in section.parts:
        sheet.box(x, y + part.y * scale, part.width * scale, part.height * scale, style.INK)
    top, web, bottom = section.parts
    side, half = widest * scale / 2, section.depth * scale / 2
    for part, label, direction in ((top, section.top, 1), (bottom, section.bottom, -1)):
        level = y + (part.y + direction * part.height / 2) * scale + direction * 0.07
        sheet.dimension([(x - part.width * scale / 2, level), (x + part.width * scale / 2, level)])
        sheet.text(x, level + direction * 0.11, plate_size(label, units), ha="center")
    outer = (y - half - bottom.height * scale, y + half + top.height * scale)
    chains = (
        (x + side + 0.13, (y - half, y + half), 1, f"Web {plate_size(wording.web_plate(section), units)}"),
        (x - side - 0.13, outer, -1, f"{size(section.overall_depth, units)} {units.label('length')} overall"),
    )
    for across, ends, direction, text in chains:
        sheet.dimension([(across, end) for end in ends])
        sheet.text(across + direction * 0.12, y + web.y, text, ha="center", rotation=90)


def _key(sheet: _Sheet, check: GirderCheck, units: UnitSystem) -> None:
    girder, loading = check.girder, check.problem.loading
    x, y, step = 3.75, 2.55, 0.17
    groups = (
        ("Intermediate stiffeners", girder.stiffeners, style.BLUE, 1.1),
        ("Bearing stiffeners", girder.bearing_stiffeners, style.ORANGE, 3),
    )
    for name, stiffeners, color, width in groups:
        sizes = dict(sorted(wording.by_size(stiffeners).items(), key=lambda item: -len(item[1])))
        lines = [f"{counted(len(places), 'pair')} of {plate_size(plate, units)}" for plate, places in sizes.items()]
        if len(lines) > _SIZES_LISTED:
            rest = sum(map(len, list(sizes.values())[_SIZES_LISTED - 1 :]))
            lines[_SIZES_LISTED - 1 :] = [f"{counted(rest, 'pair')} of other sizes"]
        sheet.line((x, y - 0.06), (x, y + 0.06), color, width)
        for row, line in enumerate([name, *(lines or ["none"])]):
            sheet.text(x + 0.15, y, line, color=style.MUTED if row else style.INK)
            y -= step
        y -= 0.06
    sheet.brace(x, y)
    sheet.text(x + 0.15, y, f"Lateral bracing: {wording.bracing(loading, units, brief=True)}")
    stretch = (_DRAWN_DEPTH / girder.section.depth) / ((_RIGHT - _LEFT) / loading.span)
    notes = f"The elevation's depth is drawn at {number(stretch, 2)} times the span's scale.\n"
    notes += "The section is to scale, with the widest stiffeners."
    sheet.text(x - 0.04, y - 0.2, notes, fontsize=_SMALL, color=style.MUTED, va="top", linespacing=1.4)
