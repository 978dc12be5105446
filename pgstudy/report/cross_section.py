"""The figure of a bridge's cross-section: its girders under the deck and the roadway."""

from itertools import pairwise

import numpy as np
from matplotlib.figure import Figure

from pgstudy.design.results import GirderCheck
from pgstudy.mechanics.bridge import Deck
from pgstudy.mechanics.section import Section
from pgstudy.report import style
from pgstudy.report.numbers import quantity
from pgstudy.report.sheet import SMALL, Sheet
from pgstudy.units import UnitSystem

_WIDTH, _ROOM, _DEEPEST = 8.0, 6.4, 2.2
_ABOVE, _BELOW, _BARRIER = 1.15, 1.15, 0.2


def underside(section: Section, deck: Deck) -> float:
    """The slab's, above the top of the web."""
    return section.top.thickness if deck.haunch is None else deck.haunch


def haunch(sheet: Sheet, x: float, web_top: float, scale: float, section: Section, deck: Deck) -> None:
    """The concrete between the top flange and the slab."""
    low, high = section.top.thickness, underside(section, deck)
    if high > low:
        width, height = section.top.width * scale, (high - low) * scale
        sheet.box(x, web_top + (low + high) / 2 * scale, width, height, style.CONCRETE, style.MUTED)


def cross_section_figure(check: GirderCheck, units: UnitSystem, title: str = "") -> Figure:
    """To scale, with the heaviest piece. The barrier that d_e reaches to is on the left."""
    bridge, deck, section = check.problem.bridge, check.problem.deck, check.girder.heaviest
    assert bridge is not None
    over_web = underside(section, deck) + deck.thickness if deck else section.top.thickness
    depth = section.bottom.thickness + section.depth + over_web
    scale = min(_ROOM / bridge.width, _DEEPEST / depth)
    sheet = Sheet(style.new_figure(_WIDTH, _BELOW + depth * scale + _ABOVE, "Cross-section of the bridge", title))
    edges = _WIDTH / 2 + np.array([-0.5, 0.5]) * bridge.width * scale
    webs = (edges[0] + scale * (bridge.overhang + bridge.spacing * np.arange(bridge.girders))).tolist()
    surface, web_top = _BELOW + depth * scale, _BELOW + (depth - over_web) * scale
    middle = web_top - section.depth * scale / 2
    for index, x in enumerate(webs):
        is_checked = ("interior" if 0 < index < len(webs) - 1 else "exterior") in bridge.positions
        colour = style.INK if is_checked else style.UNCHECKED
        for part in section.parts:
            sheet.box(x, middle + part.y * scale, part.width * scale, part.height * scale, colour, colour)
        if deck:
            haunch(sheet, x, web_top, scale, section, deck)
    for pair in pairwise(webs):
        for way in (-0.4, 0.4):
            rise = way * section.depth * scale
            sheet.line((pair[0], middle - rise), (pair[1], middle + rise), style.GREEN, 0.7)
    slab = deck.thickness * scale if deck else 0.0
    sheet.box(_WIDTH / 2, surface - slab / 2, bridge.width * scale, slab, style.CONCRETE, style.MUTED)
    left = webs[0] - bridge.edge * scale
    faces = left, left + bridge.roadway * scale
    for face, edge in zip(faces, edges, strict=True):
        sheet.box((face + edge) / 2, surface + _BARRIER / 2, abs(face - edge), _BARRIER, "white", style.MUTED)

    def length(value: float) -> str:
        return quantity(value, "span", units, 5)

    level = surface + _BARRIER + 0.1
    sheet.dimension([(x, level) for x in faces])
    sheet.text(sum(faces) / 2, level + 0.11, f"Roadway {length(bridge.roadway)}", ha="center")
    level = _BELOW - 0.15
    sheet.dimension([(x, level) for x in (edges[0], *webs, edges[1])])
    sheet.text(_WIDTH / 2, level - 0.13, f"{bridge.girders - 1} @ {length(bridge.spacing)}", ha="center")
    for edge, way, side in zip(edges, (-1, 1), ("right", "left"), strict=True):
        sheet.text(edge + way * 0.06, level, length(bridge.overhang), ha=side, fontsize=SMALL)
    sheet.dimension([(x, level - 0.3) for x in edges])
    sheet.text(_WIDTH / 2, level - 0.43, f"Deck {length(bridge.width)}", ha="center")
    notes = [f"Checked as an {' and an '.join(bridge.positions)} girder."]
    notes.append(
        f"The left barrier's face is {length(abs(bridge.edge))} {'in' if bridge.edge < 0 else 'out'}side the outer web."
    )
    notes.append("\nThe girders and any slab are to scale. Barriers and cross-frames are only sketched.")
    sheet.text(0.15, 0.22, " ".join(notes).replace(" \n", "\n"), fontsize=SMALL, color=style.MUTED, linespacing=1.4)
    return sheet.finish()
