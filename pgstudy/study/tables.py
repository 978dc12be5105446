"""Columns of numbers with units, from the cells of a table."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pgstudy.errors import InputError
from pgstudy.study import limits
from pgstudy.study.keys import Keys, to_quantity
from pgstudy.study.quantity import decimal_marks, read_quantity, tidy
from pgstudy.study.sheets import Naming, Row, Sheet, cell_at, file_sheet, inline_sheet
from pgstudy.study.spellings import Unit, find_unit, usual_units
from pgstudy.study.wording import listed, nearest, one_line, shown

_MOST_MISTAKES = 10
_WITH_POINT, _WITH_COMMA = (
    re.compile(rf"-?[0-9]{{1,20}}([{mark}][0-9]{{1,30}})?([eE]-[0-9]{{1,3}}|[eE]\+?0?[0-9])?") for mark in ".,"
)
_SIMPLE = {"": _WITH_POINT, ".": _WITH_POINT, ",": _WITH_COMMA, ",?": _WITH_COMMA}
"""By a table's decimal mark, the cells that `float` reads rightly, and much faster than `read_quantity`."""


@dataclass(frozen=True)
class Layout:
    """The columns that a table may have, each with its dimension and the names that stand for it."""

    dimensions: Mapping[str, str]
    aliases: Mapping[str, str]
    example: str
    units_key: str = ""  # a further way to give a unit, for the message where there is none


class Columns(NamedTuple):
    """Each column's values in internal units, and where each row stood, for messages."""

    values: dict[str, np.ndarray]
    places: list[str]


class Heading(NamedTuple):
    column: str
    unit: str


@dataclass(frozen=True)
class Source:
    """A table in the file that `key` names, or written under that key."""

    keys: Keys
    key: str
    file: str

    @classmethod
    def of(cls, keys: Keys, file_key: str, table_key: str, example: str) -> "Source | None":
        if keys.has(table_key):
            keys.refuse(file_key, f"{file_key} and {table_key} are both given. Keep one of them.")
            return cls(keys, table_key, "")
        if not keys.require(file_key, f"Name a CSV or .xlsx file with the columns {example}."):
            return None
        if isinstance(name := keys.get(file_key), str) and name.strip():
            return cls(keys, file_key, name)
        keys.fail(file_key, f"{shown(name)} is not a file name. Give one in quotes, relative to the study file.")
        return None

    @property
    def prefix(self) -> str:
        return f"{one_line(self.file, 200)}: " if self.file else ""

    def sheet(self, naming: Naming, mend: str, name: str | None = None) -> Sheet:
        if self.file:
            sheet = file_sheet(self.keys.reading.folder / self.file.strip().replace("\\", "/"), naming, mend, name)
            for warning in sheet.warnings:
                self.warn(warning)
            return sheet
        if name is not None:
            raise InputError("a table in the study has no sheets. Remove sheet.")
        return inline_sheet(self.keys.get(self.key))

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Note an `InputError` as a mistake in this table, and go on after the block."""
        try:
            yield
        except InputError as error:
            self.keys.fail(self.key, "\n".join(self.prefix + line for line in str(error).split("\n")))

    def warn(self, message: str) -> None:
        self.keys.warn(self.key, self.prefix + message)

    def warn_unused(self, headings: list[str]) -> None:
        if headings:
            self.warn(f"these columns are not used: {listed(headings)}.")


def read_columns(keys: Keys, file_key: str, table_key: str, layout: Layout) -> Columns | None:
    """The table in the file that `file_key` names, or under `table_key`. It is resolved as the latter."""
    if (source := Source.of(keys, file_key, table_key, layout.example)) is None:
        return None

    def naming(cell: str) -> str | None:
        return named.column if (named := heading(cell, layout)) else None

    with source.reading():
        sheet = source.sheet(naming, f"Start the table with a header such as: {layout.example}")
        headings = {index: named for index, cell in enumerate(sheet.header) if (named := heading(cell, layout))}
        ignored = [cell for index, cell in enumerate(sheet.header) if cell and index not in headings]
        refuse_doubtful(sheet.header, headings, dict.fromkeys(ignored, ""), layout)
        if not headings:
            raise InputError(f"no heading names a column. Use headings such as: {layout.example}")
        sheet, below = without_units_row(sheet, headings)
        places = {named.column: index for index, named in headings.items()}
        places = {column: places[column] for column in layout.dimensions if column in places}
        units = {name: column_unit(headings[index], below[index], layout) for name, index in places.items()}
        numbers = read_numbers(places, units, sheet.rows, table_decimal(sheet, headings), layout)
        source.warn_unused(ignored)
        keys.resolved[table_key] = {f"{column} ({unit.symbol})": cells for column, (unit, cells) in numbers.items()}
        values = {column: np.array(cells) * float(unit.size) for column, (unit, cells) in numbers.items()}
        return Columns(values, [source.prefix + place for place, _ in sheet.rows])
    return None


def table_decimal(sheet: Sheet, columns: Iterable[int]) -> str:
    """What the cells that can be read only one way show the decimal mark to be."""
    if not (delimiter := sheet.delimiter):
        return ""
    cells = {cell for index in columns for _, row in sheet.rows if isinstance(cell := cell_at(row, index), str)}
    marked = {digits for cell in cells for digits in re.findall("[0-9.,]+", cell[:100]) if digits.strip(".,")}
    certain = {(marks, "." in digits) for digits in marked if len(marks := decimal_marks(digits)) == 1}
    shown_marks = {marks for marks, _ in certain}
    if shown_marks == {","}:
        return "," if (",", True) in certain else ",?"
    if shown_marks == {"."}:
        return "."
    return "?" if shown_marks or delimiter == ";" or (delimiter != "," and "," in "".join(marked)) else ""


def _alias(text: str, layout: Layout) -> str | None:
    text = re.sub(r"-\W*$", "min", text.lower().replace("+", "max").replace("₀", "0"))
    return layout.aliases.get(re.sub(r"[\W_]", "", text))


def is_unit(text: str, dimension: str) -> bool:
    try:
        find_unit(text, dimension)
    except InputError:
        return False
    return True


def heading(cell: str, layout: Layout) -> Heading | None:
    """The column that "x (ft)", "x [ft]", "x_ft", "x, ft" or "x" names, with the unit as it is written."""
    cell = tidy(cell)
    if len(cell) > limits.QUANTITY_LENGTH or re.fullmatch(r"(-?\d[\d\s.,;eE+-]*)?", cell):  # no alias is a number
        return None
    if column := _alias(cell, layout):
        return Heading(column, "")
    bracketed = re.fullmatch(r"(.*)[(\[{]([^()\[\]]*)[)\]}]", cell)
    if bracketed and (column := _alias(bracketed[1], layout)):
        return Heading(column, bracketed[2].strip())
    for gap in reversed(list(re.finditer(r"[\s_,/:]+", cell))):
        if column := _alias(cell[: gap.start()], layout):
            rest = cell[gap.end() :]
            for unit in (rest, rest.removeprefix("in ")):
                if is_unit(unit, layout.dimensions[column]):
                    return Heading(column, unit)
    return None


def refuse_doubtful(
    header: list[str], headings: Mapping[int, Heading], unknown: Mapping[str, str], layout: Layout, mend: str = ""
) -> None:
    """Two headings for one column, and an `unknown` heading, given with any unit below it, that may be a known one."""
    first: dict[str, int] = {}
    mistakes = [
        f"{shown(header[first[named.column]])} and {shown(header[index])} are one column. Keep one."
        for index, named in headings.items()
        if first.setdefault(named.column, index) != index
    ]
    for cell, below in unknown.items():
        name, unit, *_ = [*re.split(r"[(\[\])]", cell[:100]), below]
        guess = nearest(name.strip(), layout.dimensions, 0.75)
        if guess or any(is_unit(unit, kind) for kind in set(layout.dimensions.values()) - {"length"}):
            advice = f"Did you mean {guess}?" if guess else mend or f"Remove it, or use {', '.join(layout.dimensions)}."
            mistakes.append(f"the column {shown(cell)} is not known. {advice}")
    if mistakes:
        raise InputError("\n".join(mistakes[:_MOST_MISTAKES]))


def without_units_row(sheet: Sheet, numeric: Iterable[int]) -> tuple[Sheet, list[str]]:
    """The rows that have something in the `numeric` columns, and each column's cell in a row of units, if any."""
    numeric, below = list(numeric), [""] * len(sheet.header)
    rows = [row for row in sheet.rows if not sheet.delimiter or any(cell_at(row[1], index) != "" for index in numeric)]
    first = rows[0][1] if rows else ()
    if all(isinstance(cell := cell_at(first, index), str) and not re.search("[0-9]", cell) for index in numeric):
        below, rows = [tidy(str(cell_at(first, index))).strip("()[]- ") for index in range(len(below))], rows[1:]
    if not rows:
        raise InputError("there are no rows of numbers below the header. Add them.")
    return replace(sheet, rows=rows), below


def column_unit(named: Heading, below: str, layout: Layout) -> Unit | None:
    """From the heading, or from the row of units."""
    try:
        given = [find_unit(text, layout.dimensions[named.column]) for text in (named.unit, below) if text]
        if len({unit.size for unit in given}) > 1:
            raise InputError("the heading and the row of units disagree. Keep one of them.")
    except InputError as error:
        raise InputError(f"column {named.column}: {error}") from None
    return given[0] if given else None


def read_numbers(
    places: dict[str, int], units: dict[str, Unit | None], rows: list[Row], decimal: str, layout: Layout
) -> dict[str, tuple[Unit, list[float]]]:
    """Each column's unit and its numbers in that unit. Without a unit of its own it takes its first cell's.

    A number in brackets is negative, as spreadsheets write it.
    """
    columns, mistakes = {}, []
    for column, index in places.items():
        dimension, implied, unit, numbers = layout.dimensions[column], units[column], units[column], []
        for place, cells in rows:
            cell = cell_at(cells, index)
            try:
                if implied and isinstance(cell, str) and decimal in _SIMPLE and _SIMPLE[decimal].fullmatch(cell):
                    numbers.append(float(cell.replace(",", ".")) + 0.0)
                elif implied and not isinstance(cell, str):
                    numbers.append(float(to_quantity(cell, "ratio").number))
                elif isinstance(cell, str) and not cell:
                    raise InputError("the cell is empty. Give its number, or remove the row.")
                elif not unit and (not isinstance(cell, str) or re.fullmatch(r"[-+0-9.,eE ]+", cell)):
                    usual = usual_units(dimension)
                    headings = " or ".join(f'"{column} ({symbol})"' for symbol in (usual[0], usual[-1]))
                    mistakes.append(
                        f"column {column} has no unit. Put it in the heading, such as {headings}{layout.units_key}."
                    )
                    break
                else:
                    signed = re.sub(r"^\(([0-9.,]+)\)$", r"-\1", cell) if isinstance(cell, str) else cell
                    quantity = read_quantity(signed, dimension, implied, decimal)
                    unit = unit or quantity.unit
                    numbers.append(float(quantity.exact / unit.size))
            except InputError as error:
                mistakes.append(f"{place}, column {column}: {error}")
                if len(mistakes) >= _MOST_MISTAKES:
                    raise InputError("\n".join([*mistakes, "further cells were not read. Mend these first."])) from None
        if unit:
            columns[column] = (unit, numbers)
    if mistakes:
        raise InputError("\n".join(mistakes))
    return columns
