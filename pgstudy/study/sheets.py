"""The cells of a table: from a CSV file, a workbook's sheet, or lists written in the study."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any

from pgstudy.errors import InputError
from pgstudy.study import limits
from pgstudy.study.files import OLD_WORKBOOK, ZIP, decode_text, read_bytes
from pgstudy.study.keys import plain
from pgstudy.study.wording import listed, shown

_DELIMITERS = ";\t,| "
_TITLE_ROWS = 100

Row = tuple[str, Sequence[Any]]
"""Where a row stood, for messages, and its cells."""

Naming = Callable[[str], str | None]
"""The column that a heading names, if it is a known one. Positions are the column "x"."""


@dataclass(frozen=True)
class Sheet:
    """A header and the rows below it. `delimiter` is that of a file, and "" for lists in the study."""

    header: list[str]
    rows: list[Row]
    delimiter: str = ""
    warnings: tuple[str, ...] = ()


def cell_at(cells: Sequence[Any], index: int) -> Any:
    return cells[index] if index < len(cells) else ""


def cell_text(cell: Any) -> str:
    """A cell as a label: a workbook's 7.0 is the member 7."""
    text = str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
    return unicodedata.normalize("NFC", text).strip()


def inline_sheet(table: object) -> Sheet:
    columns = [plain(column) for column in table.values()] if isinstance(table, Mapping) else []
    if not isinstance(table, Mapping) or not columns or not all(isinstance(column, list) for column in columns):
        raise InputError('give each column as a list under its heading, such as "x (ft)" = [0, 50, 100].')
    if len({len(column) for column in columns}) > 1:
        raise InputError("the columns differ in length. Give each a value for every row.")
    limits.enforce(len(columns), limits.TABLE_COLUMNS, "columns", "Remove those that are not needed.")
    limits.enforce(len(columns[0]), limits.TABLE_ROWS, "rows", "Thin them out.")
    header = [name if isinstance(name, str) else shown(name) for name in table]
    rows = enumerate(zip(*columns, strict=True), 1)
    return Sheet(header, [(f"row {number}", [plain(cell) for cell in row]) for number, row in rows])


def file_sheet(path: Path, naming: Naming, mend: str, name: str | None = None) -> Sheet:
    """The header is the row that names the most columns. `mend` says what to do where none does."""
    content = read_bytes(path, limits.TABLE_BYTES)
    if content.startswith(OLD_WORKBOOK):
        raise InputError("this workbook is in the old .xls format, or has a password. Save it as plain .xlsx or CSV.")
    if content.startswith(ZIP):
        return _workbook_sheet(content, naming, mend, name)
    if name is not None:
        raise InputError("this is a text file, which has no sheets. Remove sheet, or name the workbook.")
    text = decode_text(content)
    tops = {delimiter: list(islice(_split(text[:100_000], delimiter), _TITLE_ROWS)) for delimiter in _DELIMITERS}
    headers = {delimiter: _best_header(rows, naming) for delimiter, rows in tops.items()}
    delimiter = max(_DELIMITERS[:-1], key=lambda delimiter: headers[delimiter][0])
    delimiter = delimiter if headers[delimiter][0][0] or headers[delimiter][0] >= headers[" "][0] else " "
    if not headers[delimiter][0][1]:
        raise _no_header((row for mark in _DELIMITERS[:-1] for row in tops[mark]), mend)
    return _below_header(_split(text, delimiter), headers[delimiter][1], delimiter, naming)


def _trimmed(cells: Iterable[Any]) -> list[Any]:
    """Without spaces around text, or empty cells at the end."""
    kept = [cell.strip() if isinstance(cell, str) else "" if cell is None else cell for cell in cells]
    while kept and kept[-1] == "":
        kept.pop()
    return kept


def _split(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that hold something."""
    if delimiter == " ":
        text = re.sub(r"(?<=\S) (?=[(\[])", "\u00a0", text.replace("\t", " "))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        yield from ((f"line {reader.line_num}", cells) for cells in map(_trimmed, reader) if cells)
    except csv.Error:
        raise InputError(f"line {reader.line_num}: a cell never ends. Look for a stray quotation mark.") from None


def _best_header(rows: list[Row], naming: Naming) -> tuple[tuple[bool, int], int]:
    """Whether the likeliest header names x and how many columns it names, and its index. One name is no header."""
    best = (False, 0), 0
    for index, (_, cells) in enumerate(rows):
        named = {naming(cell) for cell in cells[: limits.TABLE_COLUMNS] if isinstance(cell, str)} - {None}
        if len(named) > 1 and ("x" in named, len(named)) > best[0]:
            best = ("x" in named, len(named)), index
    return best


def _names_x(cells: Sequence[Any], naming: Naming) -> bool:
    return any(isinstance(cell, str) and naming(cell) == "x" for cell in cells[: limits.TABLE_COLUMNS])


def _is_number(cell: Any) -> bool:
    return not isinstance(cell, str) or bool(re.fullmatch(r"[-+−(]?[\d.,]+([eE][-+]?\d+)?\)?", cell))


def _no_header(rows: Iterable[Row], mend: str) -> InputError:
    words = ([cell for cell in cells if isinstance(cell, str) and re.search(r"^[^\W\d]", cell)] for _, cells in rows)
    found = max(words, key=len, default=[])
    return InputError(f"no row names the columns. {f'Headings found: {listed(found)}. ' if found else ''}{mend}")


def _below_header(rows: Iterable[Row], start: int, delimiter: str, naming: Naming) -> Sheet:
    rows = iter(rows)
    above = list(islice(rows, start))
    (place, cells), *below = islice(rows, limits.TABLE_ROWS + 3)
    numeric = [index for index, (_, row) in enumerate(above) if sum(map(_is_number, row)) >= 3]
    if numeric and any(_names_x(row, naming) for _, row in above[: numeric[-1]]):
        raise InputError(f"{place}: a second table starts here. Give each in a file or a sheet of its own.")
    skipped = (f"the rows of numbers above the header in {place} are not used.",) if numeric else ()
    if len(below) > limits.TABLE_ROWS + 1:
        raise InputError(f"the table has more than the limit of {limits.TABLE_ROWS:,} rows. Thin them out.")
    header = [re.sub(r"^#\s*", "", cell_text(cell)) for cell in cells]
    limits.enforce(len(header), limits.TABLE_COLUMNS, "columns", "Remove those that are not needed.")
    # In a column of names, "#12" is a name; among numbers, "#REF!" is an error that must be seen.
    comment = re.compile("#(?![A-Z])" if naming(header[0]) not in (None, "label") else r"#(?!\w)")
    below = [(place, cells) for place, cells in below if not comment.match(str(cells[0]))]
    for place, cells in below:
        if len(cells) > len(header):
            raise InputError(
                f"{place}: {len(cells)} cells under {len(header)} headings. Give each column a heading; "
                "if the numbers hold commas, separate the cells with semicolons."
            )
    return Sheet(header, below, delimiter, skipped)


def _workbook_sheet(content: bytes, naming: Naming, mend: str, name: str | None) -> Sheet:
    """Cells hold the values that the spreadsheet last computed. Numbers typed as text may have either decimal mark."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"), zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(entry.file_size for entry in archive.infolist())
            limits.enforce(unpacked, limits.WORKBOOK_BYTES, "bytes in the unpacked workbook", "Export less.")
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            sheets = {sheet.title: sheet for sheet in book.worksheets}
            titles = [title for title in sheets if name is None or title.strip().casefold() == name.strip().casefold()]
            if not titles:
                raise InputError(f"there is no sheet {shown(name)}. Choose from {listed(sheets)}.")
            tops = {title: list(islice(_cells(sheets[title]), _TITLE_ROWS)) for title in titles}
            headers = {title: _best_header(rows, naming) for title, rows in tops.items()}
            title = _only_sheet({title: score for title, (score, _) in headers.items()})
            if not headers[title][0][1]:
                raise _no_header((row for rows in tops.values() for row in rows), mend)
            sheet = _below_header(_cells(sheets[title]), headers[title][1], ";", naming)
            others = [name for name in tops if name != title and any(_names_x(row, naming) for _, row in tops[name])]
            unread = [f"the sheet {shown(title)} is read, and not {listed(others)}. Give sheet to confirm."] * bool(
                others
            )
            return replace(sheet, warnings=(*sheet.warnings, *unread))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged archive can fail anywhere in the XML reader
        raise InputError(f"this is not an .xlsx workbook that can be read ({error}). Save it again as one.") from None


def _only_sheet(scores: Mapping[str, tuple[bool, int]]) -> str:
    usable = [title for title, (has_x, count) in scores.items() if has_x and count > 2]
    if len(usable) > 1:
        raise InputError(f"several sheets hold such a table: {listed(usable)}. Choose one with sheet.")
    return max(scores, key=lambda title: scores[title])


def _cells(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs record too small a range, which would cut rows off
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if cells := _trimmed(cell if cell is None or type(cell) in (int, float) else str(cell) for cell in values):
            yield f"row {number}", cells
