"""Writing study files: a search's answer as a check study, and the starter studies."""

import math
import re
from collections.abc import Mapping
from importlib.resources import files
from typing import Any

import tomli_w

from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.errors import InputError
from pgstudy.mechanics.pieces import plates
from pgstudy.mechanics.section import Plate
from pgstudy.rules.welds import Weld
from pgstudy.study.grades import Grades
from pgstudy.study.keys import spelling
from pgstudy.study.model import OptimizeStudy
from pgstudy.study.quantity import parse_quantity, write_quantity
from pgstudy.study.read import KINDS, SYSTEM_NAMES
from pgstudy.study.welds import FULL_PENETRATION
from pgstudy.study.wording import choose_from, shown
from pgstudy.units import SYSTEMS

_STARTERS = (*KINDS, "bridge", "eurocode")
_LINE = 100
_ROUND = 9
"""A number of up to this many characters is a round one."""


def template(kind: str, units: str | None = None) -> str:
    """The text of a commented study to start from: one of a kind, a "bridge", or a search to the "eurocode".

    Its `units` are "US" or "SI". By default the last is in SI units, and the others in US ones.
    """
    name = {known: known for known in _STARTERS}.get(spelling(kind).replace("optimise", "optimize"))
    units = ("SI" if name == "eurocode" else "US") if units is None else units
    system = ({known.lower(): known for known in SYSTEMS} | SYSTEM_NAMES).get(spelling(units))
    if name is None:
        raise InputError(f"{shown(kind)} is not a kind of study. {choose_from(kind, _STARTERS)}")
    if system is None:
        raise InputError(f"{shown(units)} is not a system of units. {choose_from(units, SYSTEMS)}")
    return (files("pgstudy.study") / "templates" / f"{name}-{system.lower()}.toml").read_text(encoding="utf-8")


def girder_toml(study: OptimizeStudy, problem: Problem, girder: Girder) -> str:
    """A check study of `girder` that needs no other file. `problem` gives the yield stress and the span."""
    stock = study.resolved["search"]["stock"]
    metric = stock == "metric"
    data = {key: value for key, value in study.resolved.items() if key not in ("search", "chart")}
    data["kind"] = "check"
    steel = float(problem.material.yield_stress)
    if problem.material.grading:
        others = {key: entry for key, entry in data["material"].items() if key != "grade"}
        data["material"] = {"grade": grade_name(study, steel)} | others
    else:
        data["material"] = _with(data["material"], "yield_stress", steel, "stress", _stresses(metric))
    if "lengths" not in data["span"]:
        data["span"] = _with(data["span"], "length", problem.loading.span, "length", _along(metric))
    top, web, bottom = (_plates(problem, girder, part, metric) for part in range(3))
    data["girder"] = {
        "stock": stock,
        "web": web,
        **({"flange": top} if top == bottom else {"top_flange": top, "bottom_flange": bottom}),
        **_weld(problem.weld, metric),
        "stiffeners": [_stiffener(stiffener, metric) for stiffener in girder.stiffeners],
        "bearing_stiffeners": [_stiffener(stiffener, metric) for stiffener in girder.bearing_stiffeners],
    }
    return "# The girder that the search found. Run this file to check it, or edit it to try a change.\n" + _toml(data)


def grade_name(study: OptimizeStudy, nominal: float) -> str:
    """As the study writes it, with any suffix."""
    data, grades = study.resolved, Grades.of(study.problem.rules)
    listed = [item.get("grade") if isinstance(item, Mapping) else item for item in data["search"].get("grades", ())]
    names = filter(None, [*listed, *data.get("chart", {}).get("grade", ()), data["material"].get("grade")])
    return next((name for name in names if math.isclose(grades.stress_of(name), nominal)), grades.name_of(nominal))


def _natural(value: float, dimension: str, symbols: tuple[str, ...]) -> str:
    """In the first of these units in which the value is round, or else in the first with all its digits."""
    texts = [write_quantity(value, symbol, dimension, fractions=symbol == "in") for symbol in symbols]
    return next((text for text in texts if len(text.rpartition(" ")[0]) <= _ROUND), texts[0])


def _with(table: Mapping[str, Any], key: str, value: float, dimension: str, symbols: tuple[str, ...]) -> dict[str, Any]:
    """The table with this value first. The user's own text stays if it says the same."""
    same = key in table and math.isclose(parse_quantity(table[key], dimension), value, rel_tol=1e-14)
    text = table[key] if same else _natural(value, dimension, symbols)
    return {key: text} | {other: entry for other, entry in table.items() if other != key}


def _along(metric: bool) -> tuple[str, ...]:
    return ("m", "ft", "in") if metric else ("ft", "in", "m")


def _stresses(metric: bool) -> tuple[str, ...]:
    return ("MPa", "ksi") if metric else ("ksi", "MPa")


def _position(value: float, metric: bool) -> str:
    return _natural(float(value), "length", _along(metric))


def _size(value: Any, metric: bool) -> str:
    return _natural(float(value), "length", ("mm", "in") if metric else ("in", "mm"))


def _plate(plate: Plate, metric: bool) -> dict[str, str]:
    return {"width": _size(plate.width, metric), "thickness": _size(plate.thickness, metric)}


def _plates(problem: Problem, girder: Girder, part: int, metric: bool) -> dict[str, str] | list[dict[str, str]]:
    """The top flange, the web or the bottom flange, by its place in `plates`: one plate, or a list if it changes."""
    found: list[tuple[dict[str, str], float]] = []
    for _, end, section in girder.pieces(problem.loading.span):
        plate, steel = plates(section)[part]
        entry = _plate(plate, metric)
        if part == 1:
            entry = {"depth": entry["width"], "thickness": entry["thickness"]}
        if steel and steel != problem.material.yield_at(plate.thickness):
            entry["yield_stress"] = _natural(float(steel), "stress", _stresses(metric))
        if found and found[-1][0] == entry:
            found.pop()
        found.append((entry, end))
    *others, (last, _) = found
    return [*(entry | {"to": _position(end, metric)} for entry, end in others), last] if others else last


def _weld(weld: Weld, metric: bool) -> dict[str, str]:
    keys = (
        {"weld": FULL_PENETRATION} if weld.full_penetration else {"weld": _size(weld.leg, metric)} if weld.leg else {}
    )
    if weld.electrode != Weld().electrode:
        keys["electrode"] = _natural(weld.electrode, "stress", _stresses(metric))
    return keys


def _stiffener(stiffener: Stiffener, metric: bool) -> dict[str, str]:
    position = {"position": _position(stiffener.position, metric)}
    return position | (_plate(stiffener.plate, metric) if stiffener.plate else {})


def _toml(data: Mapping[str, Any]) -> str:
    """Laid out as people write studies: plates on one line each, and every load under its own header."""
    lines = [_entry(key, value) for key, value in data.items() if not isinstance(value, Mapping | list)]
    for key, value in data.items():
        if isinstance(value, Mapping) and value:
            lines += ["", f"[{key}]", *(_entry(*entry) for entry in value.items())]
        for load in value if isinstance(value, list) else ():
            lines += ["", f"[[{key}]]", *(_entry(*entry) for entry in load.items() if entry[0] != "table")]
            if "table" in load:
                lines += ["", f"[{key}.table]", *(_entry(*column) for column in load["table"].items())]
    return "\n".join(lines) + "\n"


def _entry(key: str, value: Any) -> str:
    name = key if re.fullmatch(r"[a-z_][a-z_0-9]*", key) else _inline(key)
    line = f"{name} = {_inline(value)}"
    if not isinstance(value, list) or len(line) <= _LINE:
        return line
    each = 1 if isinstance(value[0], Mapping) else 8
    rows = (", ".join(map(_inline, value[start : start + each])) for start in range(0, len(value), each))
    return f"{name} = [\n" + "".join(f"    {row},\n" for row in rows) + "]"


def _inline(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {_inline(entry)}" for key, entry in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return tomli_w.dumps({"v": int(value) if whole else value}).removeprefix("v = ").removesuffix("\n")
