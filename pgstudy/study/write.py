"""Writing study files: a girder of a search or a grid as a check study, and the starter studies."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from importlib.resources import files
from typing import Any

import tomli_w

from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.errors import InputError
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.pieces import plates
from pgstudy.mechanics.section import Plate
from pgstudy.rules import RuleSet
from pgstudy.rules.extras import extras_of
from pgstudy.rules.welds import Weld
from pgstudy.study.bracing import CONTINUOUS
from pgstudy.study.eurocode import TABLE, THICKNESSES, Codes
from pgstudy.study.grades import Grades
from pgstudy.study.keys import spelling
from pgstudy.study.model import OptimizeStudy, SweepStudy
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
    data = check_tables(study)
    data["material"] = material_table(study, float(problem.material.yield_stress))
    data["span"] = span_table(study, problem.loading.span)
    data["girder"] = girder_table(study, problem, girder)
    note = "# The girder that the search found. Run this file to check it, or edit it to try a change.\n"
    return note + as_toml(data)


def check_tables(study: OptimizeStudy | SweepStudy) -> dict[str, Any]:
    """What a check study shares with this one, under its own rules."""
    data = {key: value for key, value in study.resolved.items() if key not in ("search", "chart", "grid", "compare")}
    if not Codes(_rules(study)).any_eurocode:  # the table was for rules that a sweep compares with
        data.pop(TABLE, None)
    elif "lorries" in data[TABLE] and "fatigue" in data:  # so were the cycles
        data["fatigue"] = {key: value for key, value in data["fatigue"].items() if key != "cycles"}
    return data | {"kind": "check"}


def material_table(study: OptimizeStudy | SweepStudy, steel: float) -> dict[str, Any]:
    """With this yield stress, or the grade of which it is the nominal one."""
    material = study.grid.material if isinstance(study, SweepStudy) else study.problem.material
    others = {key: entry for key, entry in study.resolved["material"].items() if key != "grade"}
    if material.grading and extras_of(_rules(study)).grades:
        return {"grade": grade_name(study, steel)} | others
    return _with(others, "yield_stress", steel, "stress", _stresses(_is_metric(study)))


def plate_steels(study: SweepStudy, nominal: float) -> list[tuple[float, str]]:
    """Where the steel is a grade that only the compared rules know, each plate must give its own yield stress.

    Then this lists thicknesses, in the study's unit, each with the stress of the plates that are thicker than it.
    """
    material = replace(study.grid.material, yield_stress=nominal)
    if not material.grading or extras_of(_rules(study)).grades:
        return []
    symbols = _stresses(_is_metric(study))
    stresses = (_natural(float(material.yield_at(one + SAME_PLACE)), "stress", symbols) for one in THICKNESSES)
    return list(zip(study.units.convert(THICKNESSES, "length").tolist(), stresses, strict=True))


def span_table(study: OptimizeStudy | SweepStudy, span: float, unbraced_length: float | None = None) -> dict[str, Any]:
    """With this length, unless there are several spans, and with any unbraced length in place of the study's."""
    table, symbols = dict(study.resolved["span"]), _along(_is_metric(study))
    if unbraced_length == 0:
        table["unbraced_length"] = CONTINUOUS
    elif unbraced_length:
        table["unbraced_length"] = _natural(unbraced_length, "length", symbols)
    return table if "lengths" in table else _with(table, "length", span, "length", symbols)


def girder_table(study: OptimizeStudy, problem: Problem, girder: Girder) -> dict[str, Any]:
    metric = _is_metric(study)
    top, web, bottom = (_plates(problem, girder, part, metric) for part in range(3))
    return {
        "stock": stock_name(study),
        "web": web,
        **({"flange": top} if top == bottom else {"top_flange": top, "bottom_flange": bottom}),
        **weld_keys(study, problem.weld),
        "stiffeners": [_stiffener(stiffener, metric) for stiffener in girder.stiffeners],
        "bearing_stiffeners": [_stiffener(stiffener, metric) for stiffener in girder.bearing_stiffeners],
    }


def weld_keys(study: OptimizeStudy | SweepStudy, weld: Weld) -> dict[str, str]:
    metric = _is_metric(study)
    keys = (
        {"weld": FULL_PENETRATION} if weld.full_penetration else {"weld": _size(weld.leg, metric)} if weld.leg else {}
    )
    if weld.electrode != Weld().electrode and not extras_of(_rules(study)).why_no_electrode:
        keys["electrode"] = _natural(weld.electrode, "stress", _stresses(metric))
    return keys


def stock_name(study: OptimizeStudy | SweepStudy) -> str:
    """A search's own. A sweep has none, so its units decide."""
    return study.resolved.get("search", {}).get("stock", "US" if study.units.name == "US" else "metric")


def grade_name(study: OptimizeStudy | SweepStudy, nominal: float) -> str:
    """As the study writes it, with any suffix."""
    data, grades = study.resolved, Grades.of(_rules(study))
    chosen = data.get("search", {}).get("grades", ())
    listed = [item.get("grade") if isinstance(item, Mapping) else item for item in chosen]
    on_axis = [name for table in ("chart", "grid") for name in data.get(table, {}).get("grade", ())]
    names = filter(None, [*listed, *on_axis, data["material"].get("grade")])
    return next((name for name in names if math.isclose(grades.stress_of(name), nominal)), grades.name_of(nominal))


def _rules(study: OptimizeStudy | SweepStudy) -> RuleSet:
    return study.grid.rules if isinstance(study, SweepStudy) else study.problem.rules


def _is_metric(study: OptimizeStudy | SweepStudy) -> bool:
    return stock_name(study) == "metric"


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


def _stiffener(stiffener: Stiffener, metric: bool) -> dict[str, str]:
    position = {"position": _position(stiffener.position, metric)}
    return position | (_plate(stiffener.plate, metric) if stiffener.plate else {})


def as_toml(data: Mapping[str, Any]) -> str:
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
