"""The recomputation of the published values, as JSON and for the terminal."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, get_args

from rich import box
from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from pgstudy.report.numbers import counted, number
from pgstudy.validation.rows import Row, Status

_STATUSES = get_args(Status)


def validation_data(rows: Sequence[Row]) -> dict[str, Any]:
    """Strict JSON, in the sources' own units. A computed value that is not finite becomes null."""
    return {
        "passes": not _having("fails", rows),
        "counts": {status: len(_having(status, rows)) for status in _STATUSES},
        "rows": [asdict(row) | {"computed": row.computed if math.isfinite(row.computed) else None} for row in rows],
    }


def validation_summary(rows: Sequence[Row], every_row: bool = False) -> RenderableType:
    """The errata, the counts by table and any failures, after all the rows if asked. The verdict comes last."""
    sections: list[RenderableType] = [Text("Published values, recomputed", style="bold")]
    if every_row:
        sections += _by_source(rows)
    if errata := _having("erratum", rows):
        sections += [_title("Errata, each held to its own expected value"), *map(_explained, errata)]
    sections += [_title("Rows by source"), _indented(_counts(rows))]
    if readings := [(row.measured, row) for row in rows if row.measured is not None]:
        sections += [_title("Against measurements"), _indented(_against_readings(readings))]
    if failures := _having("fails", rows):
        sections += [_title("Failures"), *map(_explained, failures)]
    return Group(*sections, _verdict(rows))


def _having(status: str, rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if row.status == status]


def _sources(rows: Sequence[Row]) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.source, []).append(row)
    return groups


def _title(text: str) -> RenderableType:
    return Text("\n" + text, style="bold")


def _indented(body: RenderableType, by: int = 2) -> RenderableType:
    return Padding(body, (0, 0, 0, by), expand=False)


def _table(*header: str, numeric: range) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0), header_style="cyan")
    for index, name in enumerate(header):
        table.add_column(name, justify="right" if index in numeric else "left", overflow="fold")
    return table


def _counts(rows: Sequence[Row]) -> Table:
    table = _table("Source", "Rows", "Agree", "Errata", "Fail", numeric=range(1, 5))
    for source, group in _sources(rows).items():
        counts = [len(group), *(len(_having(status, group)) for status in _STATUSES)]
        table.add_row(Text(source), *map(str, counts), style="bold red" if counts[-1] else None)
    return table


def _by_source(rows: Sequence[Row]) -> list[RenderableType]:
    sections = []
    for source, group in _sources(rows).items():
        read = any(row.measured is not None for row in group)
        table = _table(
            "Item", "Published", "Computed", *["Measured"] * read, "Unit", "Status", numeric=range(1, 3 + read)
        )
        for row in group:
            values = [value for value in (row.published, row.computed, row.measured) if value is not None]
            cells = (row.item, *map(number, values), row.unit, row.status)
            table.add_row(*map(Text, cells), style={"fails": "bold red", "erratum": "yellow"}.get(row.status))
        sections += [_title(source), _indented(table)]
    return sections


def _against_readings(readings: Sequence[tuple[float, Row]]) -> RenderableType:
    def typical(values: list[float]) -> str:
        return number(math.hypot(*values) / math.sqrt(len(values)), 3)

    first = readings[0][1]
    return Text(
        f"The {len(readings)} rows of {first.source} are held to the author's computation, not to his readings. Those "
        f"have a root mean square of {typical([reading for reading, _ in readings])}, and differ from the computed "
        f"values by {typical([reading - row.computed for reading, row in readings])} (in {first.unit}). No stress in "
        "a breathing web is checked against a physical test."
    )


def _explained(row: Row) -> RenderableType:
    figures = [f"printed {number(row.published)}"]
    figures += [] if row.expected is None else [f"expected {number(row.expected)}"]
    figures += [f"computed {number(row.computed)}"]
    figures += [f"tolerance {number(row.tolerance, 2)}"] * (row.status == "fails")
    lines = [", ".join(figures) + (f" ({row.unit})" if row.unit else ""), *filter(None, [row.reason])]
    heading = Text(f"{row.source}: {row.item}", style="bold red" if row.status == "fails" else "cyan")
    return Group(_indented(heading), _indented(Text("\n".join(lines)), 4))


def _verdict(rows: Sequence[Row]) -> RenderableType:
    agreeing, errata, failures = (len(_having(status, rows)) for status in _STATUSES)
    headline, colour = ("FAILS", "red") if failures else ("PASSES", "green")
    sentence = f"{counted(len(rows), 'row')}. Agree: {agreeing}. Errata: {errata}. Fail: {failures}."
    return Text.assemble("\n", (f" {headline} ", f"bold reverse {colour}"), " ", sentence)
