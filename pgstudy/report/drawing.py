"""The dimensioned drawing of a girder: its elevation, and below that its section and a key."""

from collections.abc import Callable
from functools import partial

from matplotlib.figure import Figure

from pgstudy.design.problem import Stiffener
from pgstudy.design.results import GirderCheck
from pgstudy.mechanics.bridge import Deck
from pgstudy.mechanics.section import Plate, Section
from pgstudy.report import elevation, style, wording
from pgstudy.report.cross_section import haunch, underside
from pgstudy.report.cutting import FLANGES, by_size, connection_plates, grade_of, splices
from pgstudy.report.numbers import counted, magnitude, number, plate_size, size
from pgstudy.report.plates import extents
from pgstudy.report.sheet import LETTER, SMALL, Point, Sheet
from pgstudy.report.spans import Spans
from pgstudy.units import UnitSystem

_Entry = tuple[Callable[[Sheet, float, float], None], list[str]]
"""In the key: a symbol, its name, and any further lines."""

_WIDTH, _TITLE = 8.0, 0.55
_SECTION_CENTRE, _SECTION_HEIGHT, _SECTION_ROOM = 1.75, 2.85, (1.7, 2.1)
_KEY_LEFT, _KEY_LINE, _KEY_GAP = 3.6, 0.17, 0.05
_DECK_LABELS = 0.5
_SIZES_LISTED = 3
_WORDS = {"in": "inches", "ft": "feet", "mm": "millimetres", "m": "metres"}


def girder_figure(
    check: GirderCheck,
    units: UnitSystem,
    title: str = "",
    spans: Spans | None = None,
    field_splices: tuple[float, ...] = (),
) -> Figure:
    """The elevation with plates, splices, stiffeners, braces and supports, and the heaviest section to scale."""
    spans = spans or Spans.of(check.problem.loading)
    view = elevation.Elevation(check, units, spans, field_splices)
    entries, notes = _entries(check, units), _notes(check, view, units)
    if field_splices:
        entries.append((elevation.field_splice, [counted(len(field_splices), "field splice") + ", not designed"]))
    letters = [f"{mark}  {text}" for text, mark in view.letters.items()]
    key = sum(_KEY_LINE * len(lines) + _KEY_GAP for _, lines in entries) + _KEY_LINE * (len(notes) + len(letters[::2]))
    below = max(_SECTION_HEIGHT, key + 0.4)
    outcome = "" if check.passes else ", fails"
    heading = f"{spans.titled('Girder: elevation and section')} ({wording.weight(check.weight.total, units)}{outcome})"
    sheet = Sheet(style.new_figure(_WIDTH, _TITLE + view.height + below, heading, title))
    view.draw(sheet, below + view.height)
    _section(sheet, check, units, below)
    _key(sheet, _KEY_LEFT + _DECK_LABELS * bool(check.problem.deck), below - 0.25, letters, entries, notes)
    return sheet.finish()


def _widest(stiffeners: tuple[Stiffener, ...]) -> Plate | None:
    return max(by_size(stiffeners), key=lambda plate: plate.width, default=None)


def _section(sheet: Sheet, check: GirderCheck, units: UnitSystem, top_edge: float) -> None:
    section = check.girder.heaviest
    pairs = [
        (plate, 2 * plate.width + section.thickness, fill, edge)
        for stiffeners, fill, edge in (
            (check.girder.bearing_stiffeners, "#fcf0d6", style.ORANGE),
            (check.girder.stiffeners, "#d4e7f2", style.BLUE),
        )
        if (plate := _widest(stiffeners))
    ]
    widest = max(section.top.width, section.bottom.width, *(width for _, width, _, _ in pairs))
    deck = check.problem.deck
    concrete = max(underside(section, deck) + deck.thickness - section.top.thickness, 0.0) if deck else 0.0
    scale = min(
        (_SECTION_ROOM[0] - _DECK_LABELS * bool(deck)) / widest, _SECTION_ROOM[1] / (section.overall_depth + concrete)
    )
    x, y = _SECTION_CENTRE, top_edge - _SECTION_HEIGHT / 2 - concrete * scale / 2
    if deck:
        _deck(sheet, (x, y + section.depth * scale / 2), scale, widest * scale / 2, section, deck, units)
    for _, width, fill, edge in sorted(pairs, key=lambda pair: -pair[1]):
        sheet.box(x, y, width * scale, section.depth * scale, fill, edge)
    for part in section.parts:
        sheet.box(x, y + part.y * scale, part.width * scale, part.height * scale, style.INK)
    top, web, bottom = section.parts
    side, half = widest * scale / 2, section.depth * scale / 2
    for part, label, direction, cover in ((top, section.top, 1, concrete), (bottom, section.bottom, -1, 0.0)):
        level = y + (part.y + direction * part.height / 2 + cover) * scale + direction * 0.07
        sheet.dimension([(x - part.width * scale / 2, level), (x + part.width * scale / 2, level)])
        sheet.text(x, level + direction * 0.11, plate_size(label, units), ha="center")
    outer = (y - half - bottom.height * scale, y + half + top.height * scale)
    chains = (
        (x + side + 0.13, (y - half, y + half), 1, f"Web {plate_size(wording.web_plate(section), units)}"),
        (x - side - 0.13, outer, -1, f"{size(section.overall_depth, units)} {units.label('length')} overall"),
    )
    for across, ends, direction, text in chains:
        sheet.dimension([(across, end) for end in ends])
        drop = max(LETTER * len(text) / 2 - half, 0.0) if deck else 0.0  # to stay clear of the slab
        sheet.text(across + direction * 0.12, y + web.y - drop, text, ha="center", rotation=90)


def _deck(
    sheet: Sheet, web_top: Point, scale: float, side: float, section: Section, deck: Deck, units: UnitSystem
) -> None:
    """A strip of the slab on its haunch, with their depths to the right of the section's `side`."""
    (x, y), reach, unit = web_top, side + 0.3, units.label("length")
    low = y + underside(section, deck) * scale
    high = low + deck.thickness * scale
    haunch(sheet, x, y, scale, section, deck)
    sheet.box(x, (low + high) / 2, 2 * reach, high - low, style.CONCRETE, style.MUTED)
    sheet.dimension([(x + reach + 0.08, level) for level in (y, low, high)])
    labels = {f"Slab {size(deck.thickness, units)} {unit}": (low + high) / 2}
    if deck.haunch is not None:
        labels[f"Haunch {size(deck.haunch, units)} {unit}"] = min((y + low) / 2, (low + high) / 2 - 0.14)
    for text, level in labels.items():
        sheet.text(x + reach + 0.15, level, text, fontsize=SMALL)


def _entries(check: GirderCheck, units: UnitSystem) -> list[_Entry]:
    girder, loading = check.girder, check.problem.loading
    entries: list[_Entry] = []
    frames = connection_plates(check)
    groups: list[tuple[Callable[[Sheet, float, float], None], str, tuple[Stiffener, ...]]] = [
        *[(elevation.connection_plate, "Connection plates", frames)] * bool(frames),
        (elevation.stiffener, "Intermediate stiffeners", tuple(one for one in girder.stiffeners if one not in frames)),
        (partial(elevation.stiffener, bears=True), "Bearing stiffeners", girder.bearing_stiffeners),
    ]
    for symbol, name, stiffeners in groups:
        sizes = dict(sorted(by_size(stiffeners).items(), key=lambda item: -len(item[1])))
        lines = [f"{counted(len(places), 'pair')} of {plate_size(plate, units)}" for plate, places in sizes.items()]
        if len(lines) > _SIZES_LISTED:
            rest = sum(map(len, list(sizes.values())[_SIZES_LISTED - 1 :]))
            lines[_SIZES_LISTED - 1 :] = [f"{counted(rest, 'pair')} of other sizes"]
        entries.append((symbol, [name, *(lines or ["none"])]))
    entries.append(
        (elevation.brace, [f"{wording.braces(check.problem)}: {wording.bracing(loading, units, brief=True)}"])
    )
    if deck := check.problem.deck:
        entries.append((elevation.slab, [f"Deck, {'not ' * (not deck.composite)}composite"]))
    if welds := splices(check, *FLANGES):
        entries.append((elevation.butt_weld, [counted(len(welds), "flange butt weld")]))
    if joints := splices(check, "web"):
        entries.append((elevation.web_splice, [counted(len(joints), "web splice")]))
    if loading.bare_points:
        entries.append((elevation.load, ["Load with no stiffener"]))
    return entries


def _notes(check: GirderCheck, view: elevation.Elevation, units: UnitSystem) -> list[str]:
    girder, lengths = check.girder, f"Panel lengths are in {_WORDS[units.label('length')]}"
    notes = [
        lengths + (f", and those of plates in {_WORDS[units.label('span')]}." if girder.steps else "."),
        f"The elevation's depth is drawn at {number(view.stretch, 2)} times the span's scale.",
        "The section is to scale, with the widest stiffeners.",
    ]
    if girder.steps:
        start, end, _ = girder.pieces(check.problem.loading.span)[girder.sections.index(girder.heaviest)]
        notes.append(f"It is that of the heaviest piece, at {extents([(start, end)], units)}.")
    material = check.problem.material
    if grade := grade_of(check.problem, float(material.yield_stress)):
        notes.append(
            f"The steel is {grade}{', except as the cutting list says' * any(s.steels for s in girder.sections)}."
        )
    if (girder.heaviest.steels or material.grading) and not girder.steps:
        steels = ", ".join(magnitude(stress, "stress", units) for stress in girder.heaviest.steels_of(material))
        notes.append(f"{'Yield stresses' if grade else 'Its steels'}, from the top: {steels} {units.label('stress')}.")
    return notes


def _key(sheet: Sheet, left: float, y: float, letters: list[str], entries: list[_Entry], notes: list[str]) -> None:
    """The lettered plates in two columns, the symbols, and the notes."""
    rows, column = len(letters[::2]), (_WIDTH - 0.2 - left) / 2
    for index, text in enumerate(letters):
        sheet.text(left - 0.04 + column * (index // rows), y - _KEY_LINE * (index % rows), text, fontsize=SMALL)
    y -= _KEY_LINE * rows + _KEY_GAP * bool(rows)
    for symbol, lines in entries:
        symbol(sheet, left, y)
        for row, line in enumerate(lines):
            sheet.text(left + 0.15, y, line, color=style.MUTED if row else style.INK)
            y -= _KEY_LINE
        y -= _KEY_GAP
    sheet.text(left - 0.04, y + 0.03, "\n".join(notes), fontsize=SMALL, color=style.MUTED, va="top", linespacing=1.4)
