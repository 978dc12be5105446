"""Choosing one girder's rows, under one load case, from a table that may hold many."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pgstudy.errors import InputError
from pgstudy.study.forces.headings import Table, bound
from pgstudy.study.wording import listed, shown

Label = tuple[str, ...]
"""A row's cells in the columns of one role, such as ETABS's story, beam and unique name."""

_DECIMAL = re.compile(r"-?\d+[.,]\d{3,}([eE][-+]?\d+)?|-?\d[.,]?\d*[eE]-\d+")
_BOUND_AT_END = re.compile(r"(.+?)[\s_(]+(max|min)\)?", re.IGNORECASE)


@dataclass(frozen=True)
class Choice:
    """`parts` holds the indices of each member's rows, from left to right. `steps` has a label for every row."""

    table: Table
    parts: list[np.ndarray]
    steps: list[str]
    warnings: list[str]


def labels(table: Table, *roles: str) -> list[Label]:
    """Of every row."""
    columns = [table.texts(index) for role in roles for index in table.labels[role]]
    return list(zip(*columns, strict=True)) if columns else [()] * len(table.sheet.rows)


def _filled(rows: list[Label]) -> list[Label]:
    """A label that is left blank, as under a merged cell, is that of the row above."""
    filled = rows[:1]
    for label in rows[1:]:
        filled.append(label if any(label) else filled[-1])
    return filled


def _names(found: Iterable[Label]) -> list[str]:
    """Each by the cells that tell it from the others."""
    found = list(dict.fromkeys(found))
    differ = [len(set(cells)) > 1 or len(found) == 1 for cells in zip(*found, strict=True)]
    return ["/".join(cell for cell, tells in zip(label, differ, strict=True) if tells and cell) for label in found]


def _matching(rows: np.ndarray, found: list[Label], name: str, key: str) -> np.ndarray:
    """The rows with this name in one of their label's cells, or with each of its parts between slashes.

    Robot's mark of a combination, "(C)", is no part of the name.
    """
    distinct = list(dict.fromkeys(found[row] for row in rows))
    if distinct == [()]:
        raise InputError(f"{key} is given, but no column is known to hold it. Name one with columns.{key}.")
    for parts in ([name], [part.removesuffix("(C)").strip() for part in name.split("/")]):
        wanted = set(map(str.casefold, parts))
        if matches := {label for label in distinct if wanted <= set(map(str.casefold, label))}:
            return rows[[found[row] in matches for row in rows]]
    raise InputError(f"there is no {key} {shown(name)}. Choose from {listed(_names(distinct))}.")


def _groups(rows: np.ndarray, found: Sequence[object]) -> list[np.ndarray]:
    groups: dict[object, list[int]] = {}
    for row in rows.tolist():
        groups.setdefault(found[row], []).append(row)
    return [np.array(group) for group in groups.values()]


def _in_line(groups: list[np.ndarray], x: np.ndarray) -> bool:
    """Whether each group of rows begins where the one before it ends, or further on."""
    return all(x[one].max() <= x[other].min() for one, other in pairwise(groups))


def _shared_stations(groups: list[np.ndarray], x: np.ndarray, steps: list[str]) -> int:
    """The most stations that any two groups both have a row for, in one step."""
    owners: dict[tuple[float, str], list[int]] = {}
    for number, group in enumerate(groups):
        for station in dict.fromkeys((x[row], steps[row]) for row in group):
            owners.setdefault(station, []).append(number)
    stations = {(at, pair) for (at, _), numbers in owners.items() for pair in pairwise(numbers)}
    return max(Counter(pair for _, pair in stations).values(), default=0)


def _cases_and_steps(table: Table) -> tuple[list[Label], list[str]]:
    """Older tables end the case's name in Max or Min, in place of a column of steps."""
    cases, steps = _filled(labels(table, "output_case")), [" ".join(step).strip() for step in labels(table, "step")]
    endings = {cell: found for case in set(cases) for cell in case if (found := _BOUND_AT_END.fullmatch(cell))}
    bounds = {(found[1], found[2].lower()) for found in endings.values()}
    endings = {cell: found for cell, found in endings.items() if {(found[1], "max"), (found[1], "min")} <= bounds}
    for row, case in enumerate(cases if endings else ()):
        steps[row] = " ".join([*(endings[cell][2] for cell in case if cell in endings), steps[row]]).strip()
        cases[row] = tuple(endings[cell][1] if cell in endings else cell for cell in case)
    return cases, steps


def _with_role(table: Table, role: str, name: str) -> Table:
    """Where no heading is known for a role, the one unknown column that holds the chosen name has it."""
    holders = [] if table.labels[role] else [index for index in table.unknown if name in table.texts(index)]
    return table.relabelled(holders[0], role) if len(holders) == 1 else table


def choose(table: Table, members: list[str], case: str | None, positions: Callable[[np.ndarray], np.ndarray]) -> Choice:
    """`positions` gives x for some rows, and NaN for the others, whose cells need not be readable."""
    table = _with_role(table, "member", members[0]) if members and not table.labels["element"] else table
    table = _with_role(table, "output_case", case) if case is not None else table
    owners = _filled(labels(table, "member" if table.labels["member"] else "element"))
    cases, steps = _cases_and_steps(table)
    every = np.arange(len(steps))
    parts = [_matching(every, owners, name, "member") for name in members] or [every]
    if len(np.unique(np.concatenate(parts))) < sum(map(len, parts)):
        raise InputError("member names the same rows twice. List each member once, from left to right.")
    if case is not None:
        parts = [_matching(rows, cases, case, "output_case") for rows in parts]
    rows = np.concatenate(parts)
    x, mistakes, warnings = positions(rows), [], []

    several = [part for part in parts if not _in_line(_groups(part, owners), x) and _overlap(part, owners, x, steps)]
    if several:
        names = listed(_names(owners[row] for row in several[0]))
        mistakes.append(f"it holds several members: {names}. Choose one with member, or list those of the girder.")
    elif not members and len(names_found := _names(owners)) > 1:
        warnings.append(f"its members follow one another along x, and are read as one girder: {listed(names_found)}.")
    if len(found := _names(cases[row] for row in rows)) > 1:
        # A column of the case that governs at each station has no two cases there.
        if several or len(parts) > 1 or _overlap(rows, cases, x, steps):
            mistakes.append(
                f"it holds several cases: {listed(found)}. Choose one with output_case; to add two, give each as a "
                "load of its own."
            )
        else:
            warnings.append(f"each station has one of the cases {listed(found)}, so all are read as one envelope.")
    if mistakes:
        raise InputError("\n".join(mistakes))
    found = [steps[row] for row in rows]
    if len(set(found)) == len(found) and all(step.isdigit() for step in found):
        steps = [""] * len(steps)  # they only count the rows
    _refuse_unknown_labels(table, parts, x, steps)
    return Choice(table, parts, steps, warnings + _about_steps({steps[row] for row in rows}))


def _overlap(rows: np.ndarray, found: Sequence[object], x: np.ndarray, steps: list[str]) -> bool:
    """Whether two labels have rows at one station, or the rows run along the span more than once."""
    back_and_forth = np.any(np.diff(x[rows]) < 0) and np.any(np.diff(x[rows]) > 0)
    return bool(back_and_forth or _shared_stations(_groups(rows, found), x, steps))


def _refuse_unknown_labels(table: Table, parts: list[np.ndarray], x: np.ndarray, steps: list[str]) -> None:
    """A column of long decimals holds some other result, such as PyCBA's deflections, and labels nothing."""
    for index in table.unknown:
        texts = table.texts(index)
        if any(_DECIMAL.fullmatch(text) for text in texts):
            continue
        # Unlike the two sides of a jump, cases and members all have a row at the first station.
        firsts = (_groups(rows[x[rows] == x[rows].min()], texts) for rows in parts)
        if any(
            len(first) > 1 and _shared_stations(_groups(rows, texts), x, steps) > 1
            for rows, first in zip(parts, firsts, strict=True)
        ):
            name, values = shown(table.sheet.header[index]), listed(texts[row] for rows in parts for row in rows)
            raise InputError(
                f"the column {name} tells rows at the same stations apart: {values}. Say what it holds, as in "
                f"columns = {{ output_case = {name} }} (or member, step or side), and choose among them."
            )


def _about_steps(steps: set[str]) -> list[str]:
    """Max and Min rows are an envelope, and so are the steps of a case; but half of one is not."""
    bounds, names = {bound(step) for step in steps}, listed(sorted(steps))
    if any(step.lower().startswith("mode") for step in steps):
        raise InputError(f"these rows are mode shapes, not the forces of a load: {names}. Choose another output_case.")
    if bounds == {""}:
        return [f"its steps are read as one envelope: {names}."] if len(steps) > 1 else []
    if bounds != {"max", "min"}:
        raise InputError(f"an envelope needs both Max and Min rows, and no others; these are {names}. Export both.")
    return []
