"""The keys that say how to read a force table, and the moments and shears that they pick from it."""

from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from pgstudy.errors import InputError
from pgstudy.study import limits
from pgstudy.study.forces.choice import choose
from pgstudy.study.forces.headings import COMPONENTS, LAYOUT, MEND, MOMENTS, NAMEABLE, OTHERS, SHEARS, Table, naming
from pgstudy.study.forces.piers import by_restarts
from pgstudy.study.forces.robot import is_joint_heading, split_joint_column
from pgstudy.study.forces.stations import Stations, gather
from pgstudy.study.keys import Keys
from pgstudy.study.sheets import cell_text
from pgstudy.study.spans import Spans
from pgstudy.study.spellings import Unit, find_unit
from pgstudy.study.tables import Source, column_unit, read_numbers, table_decimal
from pgstudy.study.wording import shown
from pgstudy.units import SYSTEMS

KEYS = ("member", "output_case", "sheet", "columns", "units", "sagging")

_OUT_OF_PLANE = {"moment": (0.001, 0.05), "shear": (0.01, 0.25), "axial": (0.01, 2.0)}
"""Above these shares of the girder's largest moment or shear, a force that no check takes is warned of, and refused.

A plate girder is some fifteen times weaker sideways, and an axial force of twice its shear adds a fifth to its stress.
"""


@dataclass(frozen=True)
class Settings:
    members: list[str]
    case: str | None
    sheet: str | None
    columns: dict[str, str]
    units: dict[str, Unit]

    @classmethod
    def of(cls, keys: Keys) -> "Settings":
        """None of these is resolved: the resolved table holds only the rows and columns that they pick."""
        members = [_name(keys, label, raw) for label, raw in keys.items("member", limits.MEMBERS)]
        if keys.get("member") == []:
            keys.fail("member", "the list is empty. Name the girder's members, or remove it.")
        case, sheet = (_name(keys, key, keys.get(key)) if keys.has(key) else None for key in ("output_case", "sheet"))
        columns, units = (keys.nested(key, keys.get(key) if keys.has(key) else {}) for key in ("columns", "units"))
        named = {column: _name(columns, column, columns.get(column)) for column in NAMEABLE if columns.has(column)}
        given = {}
        for dimension in (dimension for dimension in ("length", "force", "moment") if units.has(dimension)):
            with units.at(dimension):
                given[dimension] = find_unit(_name(units, dimension, units.get(dimension)) or "?", dimension)
        return cls(members, case, sheet, named, given)

    @property
    def description(self) -> str:
        chosen = {"sheet": self.sheet, "member": ", ".join(self.members), "case": self.case}
        return "; ".join(f"{key} {name}" for key, name in chosen.items() if name)[: limits.TEXT_LENGTH]


def _name(keys: Keys, key: str, raw: object) -> str:
    if isinstance(raw, str | int | float) and not isinstance(raw, bool) and cell_text(raw):
        return cell_text(raw)
    more = " To add two cases, give each as a load of its own." if key == "output_case" else ""
    keys.fail(key, f"{shown(raw)} is not a name. Give one, in quotes, as the table has it.{more}")
    return ""


@dataclass(frozen=True)
class Forces:
    """`components` are the program's own names of the moment and shear, where it has such names.

    With `assumes_span`, the table does not give the member's length.
    """

    stations: Stations
    components: tuple[str, ...]
    assumes_span: bool


def read_forces(source: Source, settings: Settings, span: Spans | float) -> Forces:
    @cache
    def names(cell: str) -> str | None:
        return "x" if is_joint_heading(cell) else naming(settings.columns, cell)

    spans = Spans.of(span)
    usual = find_unit(SYSTEMS[source.keys.reading.system].label("span"), "length")
    one_each = len(settings.members) == spans.number
    bars = dict(zip(map(str.casefold, settings.members), spans.lengths, strict=True)) if one_each else {}
    sheet, assumes_span = split_joint_column(
        source.sheet(names, MEND, settings.sheet), spans.total, usual, settings.units.get("length"), bars
    )
    if assumes_span and len(settings.members) > 1 and not one_each:
        raise InputError("the points do not give the members' lengths. Export them as distances, or as one member.")
    table = Table.of(sheet, settings.columns)
    table, units = _with_units(table, settings.units)
    places = {known.column: index for index, known in table.numbers.items()}
    places = {column: places[column] for column in COMPONENTS.dimensions if column in places}
    read = partial(read_numbers, units=units, decimal=table_decimal(table.sheet, table.numbers), layout=COMPONENTS)

    def positions(rows: np.ndarray) -> np.ndarray:
        x = np.full(len(table.sheet.rows), np.nan)
        unit, cells = read({"x": places["x"]}, rows=[table.sheet.rows[row] for row in rows])["x"]
        x[rows] = np.array(cells) * float(unit.size)
        return x

    choice = choose(table, settings.members, settings.case, positions)
    if spans.piers and len(choice.parts) == 1:
        choice = by_restarts(choice, positions(choice.parts[0]), spans)
    chosen = [table.sheet.rows[row] for row in np.concatenate(choice.parts)]
    numbers = read(places, rows=chosen)
    rows = Stations(
        {column: np.array(cells) for column, (_, cells) in numbers.items()},
        {column: unit for column, (unit, _) in numbers.items()},
        [place for place, _ in chosen],
        np.zeros(len(chosen)),
    )
    headings = {column: table.sheet.header[index] for column, index in places.items()}
    rows, components = _in_plane(source, rows, headings, table.chosen)
    _check_pairs(rows)
    stations = gather(choice, rows, spans)
    for warning in choice.warnings:
        source.warn(warning)
    source.warn_unused([table.sheet.header[i] for i in choice.table.unknown if any(table.texts(i))])
    return Forces(stations, components, assumes_span)


def _with_units(table: Table, given: dict[str, Unit]) -> tuple[Table, dict[str, Unit | None]]:
    """Each column's unit, from the file or else as `given`. A lone "N" or "T" without one may be anything."""
    stated = {
        known.column: column_unit(known, table.below[index], COMPONENTS) for index, known in table.numbers.items()
    }
    lacking = {COMPONENTS.dimensions[column] for column, unit in stated.items() if unit is None}
    if "moment" in lacking and "moment" not in given and {"force", "length"} <= set(given):
        given = given | {"moment": find_unit(f"{given['force'].symbol}·{given['length'].symbol}", "moment")}
        lacking |= {"force", "length"}
    for column, unit in stated.items():
        dimension = COMPONENTS.dimensions[column]
        if unit and dimension in given and dimension not in lacking and unit.size != given[dimension].size:
            raise InputError(
                f"column {column} is in {unit.symbol}, but units gives {given[dimension].symbol}. Keep one."
            )
    units = {column: unit or given.get(COMPONENTS.dimensions[column]) for column, unit in stated.items()}
    vague = [index for index, known in table.numbers.items() if known.column in OTHERS and not units[known.column]]
    numbers = {index: known for index, known in table.numbers.items() if index not in vague}
    return replace(table, numbers=numbers, unknown=[*table.unknown, *vague]), units


def _in_plane(
    source: Source, rows: Stations, headings: dict[str, str], chosen: bool
) -> tuple[Stations, tuple[str, ...]]:
    """The girder's own moment and shear are the largest components. The others are forces that nothing checks."""
    peaks = {column: float(np.abs(rows[column]).max()) for column in rows.numbers}
    taken = {column: column for column in LAYOUT.dimensions if column in peaks}
    for name, components in (("moment", MOMENTS), ("shear", SHEARS)):
        if not any(column.startswith(name) for column in taken):
            present = [column for column in components if column in peaks]
            major = [column for column in present if column in ("M3", "V2")]
            taken[name] = max(major or present, key=lambda column: peaks[column])
    for column in (column for column in peaks if column not in taken.values()):
        name = "moment" if COMPONENTS.dimensions[column] == "moment" else "shear"
        peak = max(peaks[other] for own, other in taken.items() if own.startswith(name))
        warned, refused = _OUT_OF_PLANE.get(column, _OUT_OF_PLANE[name])
        if peaks[column] > warned * peak:
            size = f"{np.abs(rows.numbers[column]).max():.4g} {rows.units[column].symbol}"
            fault = (
                f"{shown(headings[column])} reaches {size}, and only bending and shear in the web's plane are checked"
            )
            if peaks[column] > refused * peak and not chosen:
                raise InputError(f"{fault}. To check those alone, name them with columns = {{ moment, shear }}.")
            source.warn(f"{fault}. Allow for it yourself.")
    sources = {column: taken[column] for column in LAYOUT.dimensions if column in taken}
    return rows.renamed(sources), tuple(other for own, other in sources.items() if own != other)


def _check_pairs(rows: Stations) -> None:
    for name in ("moment", "shear"):
        if name in rows.numbers and len(rows.bounds(name)) > 1:
            raise InputError(f"the {name} is given twice. Keep {name} alone, or {name}_max and {name}_min.")
        if not {name, f"{name}_max"} & set(rows.numbers):
            raise InputError(f"{name}_min needs {name}_max beside it. Add that column.")
        most, least = rows.bounds(name)[[0, -1]]
        if (crossed := least - most > 1e-9 * np.abs(most).max()).any():
            place = rows.places[crossed.argmax()]
            raise InputError(f"{place}: {name}_min is above {name}_max. Give signed values, or swap the columns.")
