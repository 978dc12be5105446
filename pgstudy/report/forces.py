"""Reactions and camber in words and tables."""

from collections.abc import Mapping

import numpy as np

from pgstudy.design.diagrams import Diagrams
from pgstudy.report.numbers import magnitude, quantity
from pgstudy.report.wording import Facts, Listing
from pgstudy.units import UnitSystem

_TABLES = {"total": "Total tables", "factored": "Factored tables"}
NO_CAMBER = "not known: the tables do not give the dead load apart"


def _columns(diagrams: Diagrams) -> dict[str, list[tuple[float, float]]]:
    """The greatest and the least reaction at each support, for each case that has any."""
    reactions, lacking = diagrams.reactions, diagrams.incomplete
    cases = {
        "dead": [(one.dead, one.dead) for one in reactions],
        "surfacing": [(one.surfacing, one.surfacing) for one in reactions],
        "live": [(one.live_max, one.live_min) for one in reactions],
    }
    tables = {_TABLES[case]: [one.tables[case] for one in reactions] for case in reactions[0].tables}
    others = {(f"Other {case}" if case in lacking else case.capitalize()): rows for case, rows in cases.items()}
    return {name: rows for name, rows in (tables | others).items() if np.any(rows)}


def reaction_listing(diagrams: Diagrams, units: UnitSystem) -> Listing:
    columns = {"Support": [str(index + 1) for index in range(len(diagrams.reactions))]}
    columns[f"At ({units.label('span')})"] = [magnitude(one.position, "span", units, 5) for one in diagrams.reactions]
    for name, rows in _columns(diagrams).items():
        most, least = ([magnitude(force, "force", units) for force in forces] for forces in zip(*rows, strict=True))
        columns |= {name: most} if most == least else {f"{name}, most": most, f"{name}, least": least}
    note = "Upwards, with each load's own factor and impact."
    if diagrams.incomplete:
        note += ' The tables cannot be split into dead and live load: "other" is only what the study gives beside them.'
    title = "Reactions" if "factored" in diagrams.reactions[0].tables else "Unfactored reactions"
    cells = [list(row) for row in zip(*columns.values(), strict=True)]
    return Listing(f"{title} ({units.label('force')})", list(columns), cells, tuple(range(len(columns))), note)


def reaction_facts(diagrams: Diagrams, units: UnitSystem) -> Facts:
    """Of a simple span, in a line or two."""

    def extremes(most: float, least: float) -> str:
        lower = f"{magnitude(least, 'force', units)} to " if least < min(most, 0) else ""
        return lower + quantity(most, "force", units)

    columns = _columns(diagrams)
    left, right = (
        ", ".join(f"{name.lower()} {extremes(*rows[end])}" for name, rows in columns.items()) or "none"
        for end in (0, -1)
    )
    return [("Reactions", f"{left}, at each end" if left == right else f"left: {left}\nright: {right}")]


def camber_facts(diagrams: Diagrams, units: UnitSystem) -> Facts:
    """The greatest, wherever it is."""
    if not diagrams.has_camber:
        return [("Greatest camber", NO_CAMBER)]
    x, camber = diagrams.camber_line
    peak = np.abs(camber).round(9).argmax()
    where = f" at {quantity(x[peak], 'span', units)}" if camber[peak] else ""
    return [("Greatest camber", quantity(camber[peak], "length", units, 3) + where)]


def camber_cells(camber: np.ndarray, units: UnitSystem) -> list[str]:
    decimals = 2 if units.name == "US" else 1
    return [
        f"{value:.{decimals}f}".replace("-", "−") for value in units.convert(camber, "length").round(decimals) + 0.0
    ]


def tenth_listing(title: str, cells: Mapping[str, list[str]], note: str) -> Listing:
    """A column for each tenth point, and in each span a row for each of the `cells`, which need no name if alone."""
    named, count = any(cells), len(next(iter(cells.values())))
    rows = [
        [str(start // 11 + 1) * (not row), *[name] * named, *values[start : start + 11]]
        for start in range(0, count, 11)
        for row, (name, values) in enumerate(cells.items())
    ]
    header = ["Span", *[""] * named, *(f"{tenth / 10:.1f}" for tenth in range(11))]
    return Listing(title, header, rows, tuple(range(2 * named, 12 + named)), note)


def camber_listing(diagrams: Diagrams, units: UnitSystem) -> Listing:
    """A row for each span, and a column for each tenth point."""
    cells = {"": camber_cells(diagrams.camber(diagrams.x), units)}
    note = "The deflection under dead load, shear included: the girder is to be built this much higher."
    return tenth_listing(f"Camber at tenth points ({units.label('length')})", cells, note)
