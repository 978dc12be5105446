"""The [[loads]] of a study."""

import math
from dataclasses import replace
from typing import Any

from pgstudy.mechanics.loads import SAME_PLACE, VEHICLES, Axles, Lane, Load, Point, Pulsation, Train, Uniform
from pgstudy.study import limits, measures
from pgstudy.study.envelope import read_envelope
from pgstudy.study.forces.read import KEYS as TABLE_KEYS
from pgstudy.study.keys import Keys
from pgstudy.study.measures import Measure, length_text

_CASES = {
    "uniform": (("dead", "live"), None),
    "lane": (("dead", "live"), "live"),
    "point": (("dead", "live"), None),
    "axles": (("dead", "live"), "live"),
    "envelope": (("dead", "live", "total", "factored"), "total"),
}
"""For each type of load, its cases and the default one."""
_VEHICLE_NAMES = {"HS20-44": "HS20", "HS20 truck": "HS20", "HL-93 design truck": "HL-93 truck"}
_PULSATING = ("min_value", "frequency", "damping")


def read_loads(root: Keys, span: float, no_envelopes: str) -> tuple[Load, ...]:
    """The loads that could be read. `span` is the shortest one; `no_envelopes` says why tables are refused."""
    tables = [root.nested(key, raw) for key, raw in root.items("loads", limits.LOADS)]
    root.resolved["loads"] = [table.resolved for table in tables]
    loads = tuple(load for table in tables if (load := _read_load(table, span, no_envelopes)) and table.sound)
    vehicles = [table for table in tables if table.resolved.get("vehicle") == "HL-93"]
    if vehicles and not any(isinstance(load, Lane | Uniform) and load.case == "live" for load in loads):
        vehicles[0].warn("vehicle", 'HL-93 gives the axles alone. Add its lane load: type = "lane", "0.64 kip/ft".')
    return loads


def _read_load(keys: Keys, span: float, no_envelopes: str) -> Load | None:
    kind = keys.choice("type", _CASES, aliases={"udl": "uniform", "concentrated": "point"})
    cases, default = _CASES.get(kind, _CASES["envelope"])
    name = keys.text("name") if keys.has("name") else ""
    shared: dict[str, Any] = {"case": keys.choice("case", cases, default)}
    load: Load | None = None
    if kind == "uniform":
        value = keys.number("value", measures.LINE_LOAD)
        load = Uniform(value, _read_pulsation(keys, value, measures.LINE_LOAD))
    elif kind == "point":
        value = keys.number("value", measures.FORCE)
        load = Point(value, read_position(keys, "position", span), _read_pulsation(keys, value, measures.FORCE))
    elif kind == "lane":
        load = Lane(keys.number("value", measures.LINE_LOAD))
    elif kind == "axles":
        load = _read_axles(keys, name)
    elif kind == "envelope" and not no_envelopes:
        load = read_envelope(keys, span, name)
    elif kind == "envelope":
        keys.fail("type", no_envelopes)
        keys.give_up()
    else:
        for key in ("value", "position", "weights", "spacings", "vehicle", "file", "table", *TABLE_KEYS, *_PULSATING):
            keys.has(key)
    if kind in ("lane", "axles", "envelope"):
        for key in _PULSATING:
            keys.refuse(key, "only uniform and point loads pulsate. Remove it, or allow for dynamics with impact.")
    if kind in ("lane", "axles") and shared["case"] == "dead":
        keys.warn("case", 'this load moves, yet is called dead, so it is left out of the deflection. Write "live".')
    shared |= {
        "factor": keys.number("factor", measures.FACTOR, 1.0),
        "impact": keys.number("impact", measures.IMPACT, 0.0),
    }
    return load and replace(load, **shared)


def read_position(keys: Keys, key: str, span: float) -> float:
    return on_span(keys, key, keys.number(key, measures.POSITION), span)


def on_span(keys: Keys, key: str, position: float, span: float) -> float:
    """The position, or NaN and a mistake if it is beyond the right support."""
    if position > span + SAME_PLACE:
        place, length = (length_text(value, keys.reading.system) for value in (position, span))
        keys.fail(key, f"{place} is beyond the span of {length}. Measure it from the left support, and check its unit.")
        return math.nan
    return position


def _read_pulsation(keys: Keys, value: float, measure: Measure) -> Pulsation | None:
    slow, fast, damped = (keys.has(key) for key in _PULSATING)
    if damped and not fast:
        keys.fail("damping", "damping acts only on a load with a frequency. Add the frequency, or remove it.")
    if not (slow or fast):
        return None
    least = keys.number("min_value", measure.signed, 0.0)
    if least > value:
        keys.fail("min_value", "it is greater than value. The load swings from min_value up to value: swap them.")
    if not fast:
        return Pulsation(least)
    return Pulsation(least, keys.number("frequency", measures.FREQUENCY), keys.number("damping", measures.DAMPING, 0.0))


def _read_axles(keys: Keys, name: str) -> Axles | None:
    if keys.has("vehicle"):
        for key in ("weights", "spacings"):
            keys.refuse(key, "a vehicle has its own axles. Give vehicle, or weights and spacings.")
        vehicle = keys.choice("vehicle", VEHICLES, aliases=_VEHICLE_NAMES)
        return Axles(VEHICLES[vehicle], name or vehicle) if vehicle else None
    given = keys.require("weights", f"Give weights and spacings as lists, or a vehicle: {', '.join(VEHICLES)}.")
    weights = keys.numbers("weights", measures.FORCE, limits.AXLES)
    spacings = keys.numbers("spacings", measures.AXLE_SPACING, limits.AXLES)
    if given and keys.get("weights") == []:
        keys.fail("weights", "the list is empty. Give each axle's weight.")
    elif weights and len(spacings) != len(weights) - 1:
        counts = f"{len(spacings)} given for {len(weights)} axles"
        keys.fail("spacings", f"{counts}. Give {len(weights) - 1}: the distance from each axle to the next.")
    return Axles((Train(weights, spacings),), name)
