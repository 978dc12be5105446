"""The [[loads]] of a study."""

import math
from dataclasses import replace
from typing import Any

from pgstudy.mechanics.bridge import Bridge, Deck
from pgstudy.mechanics.loads import SAME_PLACE, VEHICLES, Axles, Lane, Load, Point, Pulsation, Rail, Train, Uniform
from pgstudy.study import limits, measures
from pgstudy.study.envelope import read_envelope
from pgstudy.study.forces.read import KEYS as TABLE_KEYS
from pgstudy.study.keys import Keys, spelling
from pgstudy.study.measures import Measure
from pgstudy.study.spans import Spans
from pgstudy.study.stages import Staging
from pgstudy.study.wording import shown

_CASES: dict[str, tuple[tuple[str, ...], str | None]] = {
    "uniform": (("dead", "live"), None),
    "lane": (("dead", "live"), "live"),
    "point": (("dead", "live"), None),
    "axles": (("dead", "live"), "live"),
    "envelope": (("dead", "live", "total", "factored"), "total"),
}
"""For each type of load, its cases and the default one."""
_STAGED_CASES = {"surfacing": ("uniform", "point", "envelope"), "construction": ("uniform", "point", "lane", "axles")}
"""The further cases of rules that build a girder in stages, each with its types."""
_VEHICLE_NAMES = {"HS20-44": "HS20", "HS20 truck": "HS20", "HL-93 design truck": "HL-93 truck"}
_LANE_LOADS = {"HL-93": "0.64 kip/ft", "LM1": "27 kN/m"}
"""The vehicles that are meant to go with one."""
_SOLID = 1.05
"""A square rail is a solid bar, and its I may have been rounded up."""
_PULSATING = ("min_value", "frequency", "damping")
_OF_ANY_TYPE = (
    "value",
    "position",
    "from",
    "to",
    "stiffened",
    "bearing_length",
    "rail",
    "weights",
    "spacings",
    "vehicle",
)


def read_loads(
    root: Keys,
    span: Spans | float,
    no_envelopes: str,
    staging: Staging | None = None,
    bridge: Bridge | None = None,
    deck: Deck | None = None,
) -> tuple[Load, ...]:
    """The loads that could be read. `no_envelopes` says why tables are refused."""
    spans, staging = Spans.of(span), staging or Staging()
    tables = [root.nested(key, raw) for key, raw in root.items("loads", limits.LOADS)]
    root.resolved["loads"] = [table.resolved for table in tables]
    read = {}
    for table in tables:
        load = _read_load(table, spans, no_envelopes, staging)
        if staging.staged:
            _refuse_what_has_no_stage(table, staging.staged, bool(bridge or (deck and deck.composite)))
        if table.resolved.get("case") == "fatigue" and "fatigue" not in root.data:
            table.fail("case", "this load acts in fatigue alone, which is not checked. Add [fatigue], or remove it.")
        if load and table.sound:
            read[table] = load
    loads = tuple(read.values())
    _warn_of_stiffeners(read, spans)
    if bridge:
        _warn_of_more_traffic(read)
    else:
        _warn_of_vehicles(tables, loads)
    return loads


def _warn_of_vehicles(tables: list[Keys], loads: tuple[Load, ...]) -> None:
    in_strength = [table for table in tables if table.resolved.get("case") != "fatigue"]
    vehicles = {table.resolved.get("vehicle"): table for table in reversed(in_strength)}
    has_lane = any(isinstance(load, Lane | Uniform) and load.case == "live" for load in loads)
    for name, lane in _LANE_LOADS.items():
        if name in vehicles and not has_lane:
            vehicles[name].warn("vehicle", f'{name} gives the axles alone. Add its lane load: type = "lane", "{lane}".')
    if vehicles.keys() >= {"LM1", "FLM3"}:
        vehicles["FLM3"].warn("case", 'FLM3 is added to LM1 in every check. For fatigue alone, write "fatigue".')


def _refuse_what_has_no_stage(keys: Keys, rules: str, split: bool) -> None:
    """With `split`, dead and live load must be told apart, since they bear on different sections or take shares."""
    kind, case = keys.resolved.get("type"), keys.resolved.get("case")
    tables = 'Give tables of service loads, each with its case: "dead", "surfacing" or "live".'
    if kind in ("lane", "axles") and case == "dead":
        keys.fail("case", f'under {rules} a dead load cannot move. Write "live" or "construction".')
    elif kind == "envelope" and case == "factored":
        keys.fail("case", f"{rules} checks service and construction, which a factored table cannot give. {tables}")
    elif kind == "envelope" and case == "total" and split:
        given = "a total table" if "case" in keys.data else 'a table with no case is a "total" one, and'
        keys.fail("case", f"{given} does not tell dead from live load, as a bridge or a composite deck needs. {tables}")
    elif kind in ("uniform", "point") and case and case != "live":
        for key in ("min_value", "frequency"):
            keys.refuse(key, f'under {rules} only a live load can pulsate. Remove it, or write case = "live".')


def _warn_of_more_traffic(loads: dict[Keys, Load]) -> None:
    for keys, load in loads.items():
        if load.case == "live" and (isinstance(load, Lane) or "vehicle" in keys.resolved):
            message = "it is added on top of the HL-93 that [bridge] brings. Remove it, unless both are meant to act."
            keys.warn("type" if isinstance(load, Lane) else "vehicle", message)


def _warn_of_stiffeners(loads: dict[Keys, Load], spans: Spans) -> None:
    """Of loads that are meant to bear on the bare web, where a bearing stiffener stands anyway."""
    points = {keys: load for keys, load in loads.items() if isinstance(load, Point)}
    stiffened = {load.position: keys.path for keys, load in points.items() if load.bearing_length is None}
    stiffened |= dict.fromkeys((0.0,) if spans.varies else spans.supports, "a support")
    for keys, load in points.items():
        owners = [owner for place, owner in stiffened.items() if abs(place - load.position) <= SAME_PLACE]
        if load.bearing_length is not None and owners:
            keys.warn("stiffened", f"it has no effect: the load stands on the bearing stiffener of {owners[-1]}.")


def _read_case(keys: Keys, kind: str, staging: Staging) -> dict[str, Any]:
    """The `case` of a load of this type, and its `stage` if it has one."""
    cases, default = _CASES.get(kind, _CASES["envelope"])
    raw, has_stage = keys.get("case"), staging.takes(keys, "stage")
    if staging.refusal and isinstance(raw, str) and spelling(raw) in _STAGED_CASES:
        keys.fail("case", f"a {shown(raw)} load cannot be used, since {staging.refusal}")
        return {}
    if staging.staged and not staging.refusal:
        cases = (*cases, *(case for case, kinds in _STAGED_CASES.items() if kind in ("", *kinds)))
    if isinstance(raw, str) and spelling(raw) == "fatigue":
        if staging.staged:
            keys.fail("case", f'under {staging.staged} the fatigue cycle has the live loads. Write "live".')
        elif kind not in ("axles", ""):
            keys.fail("case", 'only axles can act in fatigue alone. Write "live", or change the type.')
        cases = (*cases, "fatigue")
    case = keys.choice("case", cases, default)
    if not has_stage:
        return {"case": case}
    if keys.resolved.get("case") and case != "dead":
        keys.fail("stage", f'only a dead load has a stage, and the case of this one is "{case}". Remove it.')
    return {"case": case, "stage": keys.choice("stage", ("steel", "composite"), "steel")}


def _read_load(keys: Keys, spans: Spans, no_envelopes: str, staging: Staging) -> Load | None:
    kind = keys.choice("type", _CASES, aliases={"udl": "uniform", "concentrated": "point"})
    name = keys.text("name") if keys.has("name") else ""
    shared = _read_case(keys, kind, staging)
    load: Load | None = None
    if kind == "uniform":
        value = keys.number("value", measures.LINE_LOAD)
        load = Uniform(value, _read_pulsation(keys, value, measures.LINE_LOAD), **_read_extent(keys, spans))
    elif kind == "point":
        value = keys.number("value", measures.FORCE)
        position = spans.read_position(keys, "position")
        load = Point(value, position, _read_pulsation(keys, value, measures.FORCE), _read_bare_length(keys))
    elif kind == "lane":
        load = Lane(keys.number("value", measures.LINE_LOAD))
    elif kind == "axles":
        load, wheels = _read_axles(keys, name), _read_wheels(keys)
        load = load and replace(load, **wheels)
    elif kind == "envelope" and not no_envelopes:
        load = read_envelope(keys, spans, name)
    elif kind == "envelope":
        keys.fail("type", no_envelopes)
        keys.give_up()
    else:
        for key in (*_OF_ANY_TYPE, "file", "table", *TABLE_KEYS, *_PULSATING):
            keys.has(key)
    if kind in ("lane", "axles", "envelope"):
        for key in _PULSATING:
            keys.refuse(key, "only uniform and point loads pulsate. Remove it, or allow for dynamics with impact.")
    for key in ("from", "to") if kind not in ("uniform", "") else ():
        keys.refuse(key, 'only a load of type "uniform" covers a part of the girder. Remove it, or change the type.')
    if kind in ("lane", "axles") and shared.get("case") == "dead" and not staging.staged:
        keys.warn("case", 'this load moves, yet is called dead, so it is left out of the deflection. Write "live".')
    shared |= {
        "factor": keys.number("factor", measures.FACTOR, 1.0),
        "impact": keys.number("impact", measures.IMPACT, 0.0),
    }
    return load and replace(load, **shared)


def read_position(keys: Keys, key: str, span: float) -> float:
    return Spans.of(span).read_position(keys, key)


def on_span(keys: Keys, key: str, position: float, span: float) -> float:
    return Spans.of(span).on_girder(keys, key, position)


def _read_extent(keys: Keys, spans: Spans) -> dict[str, Any]:
    """The `start` and `end` of a uniform load, where they are not the girder's own."""
    for key in ("from", "to"):
        spans.refuse_if_varies(keys, key)
    start = spans.read_position(keys, "from") if keys.has("from") else 0.0
    end = spans.read_position(keys, "to") if keys.has("to") else spans.total
    if end <= start + SAME_PLACE:
        mend = "Both from and to are positions, measured from the girder's left end."
        keys.fail("to" if keys.has("to") else "from", f"the load must start before it ends. {mend}")
    return {"start": start, "end": end if end < spans.total - SAME_PLACE else math.inf}


def _read_bare_length(keys: Keys) -> float | None:
    """The bearing length of a point load that has no stiffener."""
    stiffened = not keys.has("stiffened") or keys.flag("stiffened", True)
    length = keys.optional("bearing_length", measures.BEARING_LENGTH)
    if not stiffened:
        keys.require("bearing_length", "With stiffened = false, give the length of flange that the load bears on.")
        return length
    if length is not None:
        keys.warn("bearing_length", "it has no effect over a bearing stiffener. For none, add stiffened = false.")
    return None


def _read_wheels(keys: Keys) -> dict[str, Any]:
    keys.refuse("stiffened", "axles move, so no stiffener stays under them. Give bearing_length or rail alone.")
    wheels: dict[str, Any] = {"bearing_length": keys.optional("bearing_length", measures.BEARING_LENGTH)}
    if keys.has("rail"):
        rail = keys.table("rail")
        height, foot = (rail.number(key, measures.RAIL_SIZE) for key in ("height", "foot"))
        wheels["rail"] = Rail(height, foot, inertia := rail.number("inertia", measures.RAIL_INERTIA))
        if inertia > _SOLID * max(foot, height) * height**3 / 12:
            rail.fail("inertia", "it is more than a solid bar of the rail's size has. Check the units of all three.")
    return wheels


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
