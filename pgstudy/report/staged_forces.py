"""A staged girder's forces, reactions and camber, as tables with each part of the load apart."""

from collections.abc import Mapping
from itertools import groupby

import numpy as np

from pgstudy.design.diagrams import Extremes, Reaction
from pgstudy.design.results import GirderCheck
from pgstudy.design.staged_diagrams import DEAD_STAGES, StagedDiagrams
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.report.forces import camber_cells, tenth_listing
from pgstudy.report.numbers import magnitude
from pgstudy.report.wording import Listing
from pgstudy.units import UnitSystem

_FOLLOWED = ("bending", "service", "construction", "detail_fatigue", "shear", "web_shear_fatigue", "deck_reinforcement")
"""The checks whose places get a row."""
_STANDING = (*DEAD_STAGES, "surfacing")
_MOVING = ("vehicle", "lane", "live", "total", "fatigue", "construction", "strength")


def _girder(position: str) -> str:
    return f", {position} girder" * bool(position)


def _rounded(values: np.ndarray, decimals: int, units: UnitSystem) -> list[str]:
    form = f"{',' * (units.name == 'US')}.{decimals}f"
    return [f"{value:{form}}".replace("-", "−") for value in values.round(decimals) + 0.0]


def force_listings(
    check: GirderCheck, diagrams: StagedDiagrams, words: Mapping[str, str], units: UnitSystem
) -> list[Listing]:
    """Moments, and then shears, for each position: at the tenth points, and where a check is reported."""
    results = [one for one in check.articles if one.clause.name in _FOLLOWED]
    places, names = [one.position for one in results if one.position is not None], dict(words)
    if check.problem.bridge:
        names["live"] = f"All {words['live']}"
    listings = []
    for position, own in diagrams.positions.items():
        x, parts = own.table(places, {one.case for one in results})
        if check.problem.bridge and "live" not in check.problem.loading.cases:
            del parts["live"]
        is_tenth = np.abs(x[:, None] - own.tenths).min(axis=1) <= SAME_PLACE
        labels = [magnitude(at, "span", units, 5) + "*" * (not tenth) for at, tenth in zip(x, is_tenth, strict=True)]
        for effect, dimension in (("moment", "moment"), ("shear", "force")):
            columns = {f"x ({units.label('span')})": labels} | _columns(parts, names, effect, dimension, units)
            rows = [list(row) for row, _ in groupby(zip(*columns.values(), strict=True))]  # a pier once, if it can be
            title = f"{effect.capitalize()}s{_girder(position)} ({units.label(dimension)})"
            listings.append(Listing(title, list(columns), rows, tuple(range(len(columns)))))
    return listings


def _columns(
    parts: Mapping[str, Extremes], names: Mapping[str, str], effect: str, dimension: str, units: UnitSystem
) -> dict[str, list[str]]:
    """Without those that are zero throughout."""
    pours = {part: f"{names['dead_steel']}, {part}" for part in parts if part.startswith("pour")}
    columns = {name: getattr(parts[part], effect) for part, name in (pours | {p: names[p] for p in _STANDING}).items()}
    for part in (part for part in _MOVING if part in parts):
        name = names.get(part, part.capitalize())
        columns |= {f"{name} {way}": getattr(parts[part], f"{effect}_{way}") for way in ("max", "min")}
    columns = {name: units.convert(values, dimension) for name, values in columns.items() if np.any(values)}
    largest = max((np.abs(values).max() for values in columns.values()), default=0.0)
    return {name: _rounded(values, int(largest < 1000), units) for name, values in columns.items()}


def reaction_listing(
    diagrams: StagedDiagrams, words: Mapping[str, str], units: UnitSystem, brief: bool = False
) -> Listing:
    """For each position or, if `brief`, the greatest of each part in any."""

    def forces(one: Reaction) -> dict[str, float]:
        found = {words[part]: force for part, force in zip(DEAD_STAGES, one.stages or (), strict=True)}
        found[words["surfacing"]] = one.surfacing
        found |= dict(zip(("Vehicle", "Lane"), one.traffic or (), strict=False))
        extremes = {words["live"]: (one.live_max, one.live_min)} | {k.capitalize(): v for k, v in one.tables.items()}
        for name, (most, least) in extremes.items():
            found |= {f"{name} max": most, f"{name} min": least}
        return found

    groups = {"": diagrams} if brief else diagrams.positions
    supports = [(name, index, one) for name, own in groups.items() for index, one in enumerate(own.reactions, start=1)]
    columns = {"Girder": [name for name, _, _ in supports]} if any(groups) else {}
    columns["Support"] = [str(index) for _, index, _ in supports]
    if not brief:
        columns[f"At ({units.label('span')})"] = [magnitude(one.position, "span", units, 5) for *_, one in supports]
    table = [forces(one) for *_, one in supports]
    for name in table[0]:
        if np.any(values := np.array([row[name] for row in table])):
            columns[name] = _rounded(units.convert(values, "force"), int(units.name == "US"), units)
    note = "Upwards, on one girder." + " The vehicle has its impact." * ("Vehicle" in columns)
    title = f"Unfactored reactions ({units.label('force')})" + ", the greatest on any girder" * (
        brief and len(diagrams.positions) > 1
    )
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return Listing(title, list(columns), rows, tuple(range(any(groups), len(columns))), note)


def camber_listings(diagrams: StagedDiagrams, words: Mapping[str, str], units: UnitSystem) -> list[Listing]:
    listings = []
    for position, own in diagrams.positions.items():
        steel, later = own.camber_by_stage(own.x)
        rows = {words["dead_steel"]: steel, f"{words['dead_composite']} + {words['surfacing']}": later}
        rows = (rows if np.any(later) else {}) | {"Total": steel + later}
        cells = {name: camber_cells(values, units) for name, values in rows.items()}
        note = "The deflection under permanent load, shear included: the girder is to be built this much higher."
        listings.append(
            tenth_listing(f"Camber at tenth points{_girder(position)} ({units.label('length')})", cells, note)
        )
    return listings
