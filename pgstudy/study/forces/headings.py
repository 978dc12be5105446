"""What each column of a force table holds."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from pgstudy.errors import InputError
from pgstudy.study.quantity import tidy
from pgstudy.study.sheets import Sheet, cell_at, cell_text
from pgstudy.study.tables import Heading, Layout, heading, is_unit, refuse_doubtful, without_units_row
from pgstudy.study.wording import listed, shown

_NAMES = {"moment": ("moment", "m", "bendingmoment", "bm"), "shear": ("shear", "v", "shearforce", "sf", "q")}
_ENDS = {"_max": ("max", "maximum", "pos", "positive"), "_min": ("min", "minimum", "neg", "negative")}
_POSITIONS = ("girderdistance", "girderdist", "distance", "layoutlinedistance", "station", "sectionat", "x")
"""In the order in which they are preferred, where an export has several."""

LAYOUT = Layout(
    {"x": "length"}
    | {f"moment{end}": "moment" for end in ("", *_ENDS)}
    | {f"shear{end}": "force" for end in ("", *_ENDS)},
    dict.fromkeys((*_POSITIONS, "position", "location", "loc"), "x")
    | {name: column for column, names in _NAMES.items() for name in names}
    | {
        alias: column + end
        for column, names in _NAMES.items()
        for end, words in _ENDS.items()
        for name in names
        for word in words
        for alias in (name + word, word + name)
    },
    "x (ft), moment (kip·ft), shear (kip)",
    ", or give units = { length, force }",
)

MOMENTS = {"M3": "m3", "My": "my momenty", "Mz": "mz momentz", "M2": "m2"}
SHEARS = {"V2": "v2", "Vz": "vz fz shearz", "Vy": "vy sheary", "Fy": "fy", "V3": "v3"}
OTHERS = {"axial": "p n fx axial", "torsion": "t mx mt torsion torque"}
COMPONENTS = Layout(
    dict(LAYOUT.dimensions)
    | dict.fromkeys((*MOMENTS, "torsion"), "moment")
    | dict.fromkeys((*SHEARS, "axial"), "force"),
    {alias: column for column, names in (MOMENTS | SHEARS | OTHERS).items() for alias in names.split()},
    LAYOUT.example,
    LAYOUT.units_key,
)
"""The six forces of a frame member, as programs name them. Which are the girder's own shows in their sizes."""

_LABELS = {
    "member": "member frame bar beam girder label uniquename story storey bridgeobj bridgeobject memberrib span",
    "element": "element elem frameelem",
    "output_case": "outputcase case loadcase loadcombination loadcasecombo loadcombo combo combination load lc",
    "step": "steptype stepnum stepnumber steplabel step",
    "side": "side loctype locationtype",
    "index": "index",
    "key": "combinationkey",
    "idle": "casetype elemstation sectcutnum resulton resultfor globalx globaly globalz",
}
"""Columns that say whose forces a row holds. The "idle" ones add nothing to the others."""

_LABEL_OF = {name: role for role, names in _LABELS.items() for name in names.split()}
NAMEABLE = (*LAYOUT.dimensions, "member", "output_case", "step", "side")
"""The keys of `columns`."""

MEND = (
    f"Name the columns with columns = {{ x, moment, shear }}, or use headings such as: {LAYOUT.example}; "
    "or Station, V2 and M3; or Section at, Vz and My"
)
_BOUND = re.compile(r"(max|min)(imum)?\b", re.IGNORECASE)


def bound(step: str) -> str:
    """The "max" or "min" that a step's label starts with, or ""."""
    return found[1].lower() if (found := _BOUND.match(step)) else ""


def _parts(cell: str) -> tuple[str, str]:
    """A heading's name, and what it has in brackets."""
    found = re.fullmatch(r"(.*?)\s*[(\[{]([^()\[\]]*)[)\]}]", tidy(cell))
    return (found[1], found[2].strip()) if found else (tidy(cell), "")


def _word(cell: str) -> str:
    return re.sub(r"[\W_]", "", _parts(cell)[0].lower())


def _is_coincident(cell: str) -> bool:
    """Whether a heading is that of the force which occurs with another's extreme, such as PyCBA's Vco_Mmax."""
    return bool(re.fullmatch(r"[mv]co[mv](max|min)", _word(cell)))


def _is_named(cell: str, name: str) -> bool:
    return tidy(name).casefold() in (tidy(cell).casefold(), _parts(cell)[0].casefold())


def naming(named: Mapping[str, str], cell: str) -> str | None:
    """The column of numbers that a heading names, or "label"."""
    column = next((column for column, name in named.items() if _is_named(cell, name)), None)
    if column is None and (known := heading(cell, LAYOUT) or heading(cell, COMPONENTS)):
        column = known.column
    if column in COMPONENTS.dimensions:
        return column
    return "label" if column or _word(cell) in _LABEL_OF else None


@dataclass(frozen=True)
class Table:
    """The rows of a force table, and the indices of its columns by what they hold.

    `below` is the row of units. With `chosen`, the user has named the moments and the shears.
    """

    sheet: Sheet
    below: list[str]
    numbers: dict[int, Heading]
    labels: dict[str, list[int]]
    unknown: list[int]
    chosen: bool

    @classmethod
    def of(cls, sheet: Sheet, named: Mapping[str, str]) -> "Table":
        """`named` holds the user's `columns`, which come before what the headings suggest."""
        header, own = sheet.header, _named_places(sheet.header, named)
        taken = {column.partition("_")[0] for column in named}
        numbers = {index: _named_heading(header[index], own[index]) for index in own if own[index] in LAYOUT.dimensions}
        labels: dict[str, list[int]] = {role: [index for index in own if own[index] == role] for role in _LABELS}
        unknown = []
        for index, cell in ((index, cell) for index, cell in enumerate(header) if index not in own):
            known, role = heading(cell, LAYOUT) or _component(cell), _LABEL_OF.get(_word(cell))
            if known and known.column.partition("_")[0] not in taken:
                numbers[index] = known
            elif role and not is_unit(_parts(cell)[1], "force"):
                labels[role].append(index)
            else:
                unknown.append(index)
        for index in _spare_positions(header, numbers):
            del numbers[index]
            labels["side" if _word(header[index]) == "location" else "idle"].append(index)
        columns = {known.column for known in numbers.values()}
        if "x" not in columns:
            raise InputError(
                f"there is no column of positions. Headings found: {listed(header)}. Add a column such as "
                '"x (ft)" with each row\'s distance from the left support, or name it with columns = { x = "..." }.'
            )
        main = [index for index, known in numbers.items() if known.column not in OTHERS]
        sheet, below = without_units_row(sheet, main)
        chosen = {"moment", "shear"} <= taken
        doubtful = {header[i]: below[i] for i in unknown if not (chosen or _is_coincident(header[i]))}
        refuse_doubtful(header, numbers, doubtful, LAYOUT, "Remove it, or name those to use with columns.")
        for name, components in (("moment", MOMENTS), ("shear", SHEARS)):
            if not columns & {name, f"{name}_max", *components}:
                raise InputError(
                    f"there is no column {name} or {name}_max, and moments and shears are both needed. "
                    f"Headings found: {listed(header)}. {MEND}"
                )
        return cls(sheet, below, numbers, labels, unknown, chosen)._with_bounds()

    def texts(self, index: int) -> list[str]:
        return [cell_text(cell_at(cells, index)) for _, cells in self.sheet.rows]

    def relabelled(self, index: int, role: str) -> "Table":
        """With an unknown column taken as a label."""
        labels = self.labels | {role: [*self.labels[role], index]}
        return replace(self, labels=labels, unknown=[other for other in self.unknown if other != index])

    def _with_bounds(self) -> "Table":
        """A column that says Max and Min is known by that, whatever its heading."""
        for index in self.unknown:
            if {bound(text) for text in self.texts(index) if text} == {"max", "min"}:
                self = self.relabelled(index, "step")
        return self


def _named_places(header: list[str], named: Mapping[str, str]) -> dict[int, str]:
    places: dict[int, str] = {}
    for column, name in named.items():
        found = [index for index, cell in enumerate(header) if cell == name]
        found = found or [index for index, cell in enumerate(header) if _is_named(cell, name)]
        if len(found) != 1 or found[0] in places:
            fault = "is no heading" if not found else "is not the heading of that one column alone"
            raise InputError(f"columns.{column}: {shown(name)} {fault}. Headings found: {listed(header)}.")
        places[found[0]] = column
    return places


def _named_heading(cell: str, column: str) -> Heading:
    """The unit is in the brackets, or ends the heading."""
    tails = (cell[gap.end() :] for gap in re.finditer(r"[\s_,/:]+", cell))
    unit = _parts(cell)[1] or next((tail for tail in tails if is_unit(tail, LAYOUT.dimensions[column])), "")
    return Heading(column, unit)


def _component(cell: str) -> Heading | None:
    """Their names are short, so "t (mm)" is not taken for a torsion."""
    known = heading(cell, COMPONENTS)
    if known and known.column in OTHERS and known.unit and not is_unit(known.unit, COMPONENTS.dimensions[known.column]):
        return None
    return known


def _spare_positions(header: list[str], numbers: Mapping[int, Heading]) -> list[int]:
    """CSI's tables give the place in several ways, and call the side of a station its location."""
    is_csi = any(known.column == "M3" for known in numbers.values())

    def rank(index: int) -> int:
        word = _word(header[index])
        return (*_POSITIONS, word).index(word) + (word == "loc")

    first, *others = sorted((index for index in numbers if numbers[index].column == "x"), key=rank) or [0]
    return [index for index in others if rank(index) > rank(first) and (is_csi or _word(header[index]) == "loc")]
