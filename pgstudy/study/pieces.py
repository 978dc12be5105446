"""The web and flanges of a [girder]: each a plate or a list of them, which together make its pieces."""

import math
from itertools import pairwise
from typing import NamedTuple

from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.study import limits, measures
from pgstudy.study.grades import Grades
from pgstudy.study.keys import Keys
from pgstudy.study.measures import length_text
from pgstudy.study.problem import warn_if_deep
from pgstudy.study.spans import ROUNDING, Spans

_PLATE = 'Give { width = "...", thickness = "..." }.'
_USUAL_SLENDERNESS = (10, 600)
_LONGEST_SPAN = 80  # web depths


class _Length(NamedTuple):
    """One plate of a list, which runs up to `end`. A web's width is its depth."""

    keys: Keys
    plate: Plate
    steel: float | None
    end: float


def read_plate(keys: Keys) -> Plate:
    width, thickness = keys.number("width", measures.WIDTH), keys.number("thickness", measures.THICKNESS)
    if thickness > width:
        keys.warn("", "the plate is thicker than it is wide. Check that the two are not swapped.")
    return Plate(width, thickness)


def check_web(keys: Keys, depth: float, thickness: float) -> None:
    low, high = _USUAL_SLENDERNESS
    if thickness >= depth:
        keys.fail("thickness", "the web is at least as thick as it is deep. Swap the two, or check their units.")
    elif depth < low * thickness or depth > high * thickness:
        keys.warn("thickness", f"the web is {depth / thickness:.4g} times as deep as it is thick. Check the units.")


def read_pieces(
    keys: Keys, spans: Spans, steel: Material | float, symmetric: bool, grades: Grades | None = None
) -> tuple[Section, tuple[Step, ...]]:
    """The first section and the steps after it. `steel`, or its yield stress, is that of plates that give none."""
    material, grades = steel if isinstance(steel, Material) else Material(steel), grades or Grades()
    tables = _tables(keys, "web", 'Give { depth = "...", thickness = "..." }.')
    lists = [_in_line(tables, _read_webs(tables, spans), spans, symmetric, grades)]
    if keys.has("top_flange") | keys.has("bottom_flange"):
        keys.refuse("flange", "give flange for equal flanges, or top_flange and bottom_flange, not both.")
        flanges = [_tables(keys, key, _PLATE) for key in ("top_flange", "bottom_flange")]
    else:
        flanges = [_tables(keys, "flange", f"{_PLATE} For unequal ones, give top_flange and bottom_flange.")]
    lists += [_in_line(tables, [read_plate(table) for table in tables], spans, symmetric, grades) for tables in flanges]

    starts = [0.0]
    for end in sorted(length.end for plates in lists for length in plates[:-1] if not math.isnan(length.end)):
        starts += [end] if end > starts[-1] + ROUNDING else []
    hybrid = any(length.steel for plates in lists for length in plates)
    sections = [_section(lists, start, material if hybrid else None) for start in starts]
    if symmetric:
        starts, sections = starts + [spans.total - x for x in starts[:0:-1]], sections + sections[-2::-1]
    with keys.at(""):
        limits.enforce(len(sections), limits.PIECES, "pieces", "Give fewer plates.")
    return sections[0], tuple(map(Step, starts[1:], sections[1:]))


def _tables(keys: Keys, key: str, needs: str) -> list[Keys]:
    """One for each plate, and never none."""
    if not isinstance(keys.get(key), list):
        return [keys.table(key, needs)]
    tables = [keys.nested(label, raw) for label, raw in keys.items(key, limits.PIECES)]
    keys.resolved[key] = [table.resolved for table in tables]
    if not keys.get(key):
        keys.fail(key, f"the list is empty. {needs}")
    if not tables:
        tables.append(keys.nested(key, {}))
        tables[0].give_up()
    return tables


def _read_webs(tables: list[Keys], spans: Spans) -> list[Plate]:
    first = tables[0]
    depth = first.number("depth", measures.DEPTH)
    plates = [Plate(depth, table.number("thickness", measures.THICKNESS)) for table in tables]
    for table, plate in zip(tables, plates, strict=True):
        check_web(table, depth, float(plate.thickness))
        if table is not first and abs((table.optional("depth", measures.DEPTH) or depth) - depth) > SAME_PLACE:
            table.fail("depth", "the web's depth must be the same all along. Give it for the first plate alone.")
    warn_if_deep(first, "depth", spans.shortest, depth)
    if spans.longest > _LONGEST_SPAN * depth:
        first.warn("depth", f"the span is {spans.longest / depth:.0f} times this depth. Check the units of both.")
    return plates


def _in_line(tables: list[Keys], plates: list[Plate], spans: Spans, symmetric: bool, grades: Grades) -> list[_Length]:
    """The plates end to end, from the girder's left end to its right one, or to its middle."""
    reach, goal = (spans.total / 2, "middle") if symmetric else (spans.total, "end")
    mirrored = " With symmetric = true, a list runs to the middle and is mirrored." * symmetric

    def text(position: float) -> str:
        return length_text(position, tables[0].reading.system)

    ends = [0.0]
    for table in tables[:-1]:
        table.require("to", "Each plate but the last needs the position where it ends, from the girder's left end.")
        end = table.number("to", measures.POSITION) if table.has("to") else math.nan
        if end >= reach - ROUNDING:
            where = f"{text(end)} is {'beyond' if end > reach + ROUNDING else 'at'} the girder's {goal}"
            table.fail("to", f"{where}, and leaves no room for the next plate. End it before {text(reach)}.{mirrored}")
            end = math.nan
        ends.append(end)
    for table, (start, end) in zip(tables, pairwise(ends), strict=False):
        if end <= start + ROUNDING:
            mend = "List the plates from left to right, and give in to where each one ends, not its length."
            table.fail("to", f"the plate starts at {text(start)}, so it cannot end at {text(end)}. {mend}")
    last = tables[-1].optional("to", measures.POSITION)
    if last is not None and abs(last - reach) > ROUNDING:
        fault, mend = ("falls short of", ", or add the next plate") if last < reach else ("is beyond", "")
        where = f"{text(last)} {fault} the girder's {goal}, at {text(reach)}"
        tables[-1].fail("to", f"{where}. Leave it out for the last plate{mend}.{mirrored}")
    for table in tables:
        table.refuse("from", "a plate starts where the one before it ends. Remove it, and give to alone.")
    steels = [_read_steel(table, plate, grades) for table, plate in zip(tables, plates, strict=True)]
    return list(map(_Length, tables, plates, steels, [*ends[1:], math.inf]))


def _read_steel(keys: Keys, plate: Plate, grades: Grades) -> float | None:
    if grades.given(keys):
        return grades.yield_at(grades.read(keys), float(plate.thickness))
    return keys.optional("yield_stress", measures.YIELD_STRESS)


def _section(lists: list[list[_Length]], start: float, steel: Material | None) -> Section:
    """The one that follows `start`. Without a `steel` it has none of its own."""
    web, *flanges = (next(length for length in plates if length.end > start + ROUNDING) for plates in lists)
    for flange in flanges:
        if flange.plate.width <= web.plate.thickness < web.plate.width:
            flange.keys.fail("width", "the flange is no wider than the web is thick. Check both, and their units.")
    top, bottom = flanges[0], flanges[-1]
    lengths = top, web, bottom
    steels = Steels(*(one.steel or float(steel.yield_at(one.plate.thickness)) for one in lengths)) if steel else None
    return Section(web.plate.width, web.plate.thickness, top.plate, bottom.plate, steels)
