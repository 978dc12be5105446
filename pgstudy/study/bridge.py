"""The [bridge] of a study: its girders, its roadway and its traffic."""

import math
import re
from dataclasses import fields
from typing import Any

from pgstudy.mechanics.bridge import POSITIONS, Brackets, Bridge, Distribution
from pgstudy.study import limits, measures
from pgstudy.study.keys import Keys
from pgstudy.study.measures import length_text
from pgstudy.study.spans import ROUNDING
from pgstudy.study.wording import shown

_GREATEST_SKEW = 60
"""In degrees: the formulas for distribution factors reach no further."""

_NARROW_ROADWAY = 0.5
"""A roadway that takes less than this share of the deck's width has probably lost its unit."""

_DEGREES = re.compile(r"\s*([^A-Za-z%]+?)\s*(?:°|º|deg\.?|degrees?)?\s*", re.IGNORECASE)
_POSITION_NAMES = {"inner": "interior", "outer": "exterior"}
_BRACKET_LOADS = {"dead": measures.BRACKET_LOAD, "construction": measures.BRACKET_LOAD, "machine": measures.MACHINE}


def read_bridge(keys: Keys) -> Bridge:
    girders = keys.whole("girders", 2, limits.GIRDERS)
    counted = "girders" in keys.resolved
    given: dict[str, Any] = {
        "spacing": keys.number("spacing", measures.GIRDER_SPACING),
        "overhang": keys.number("overhang", measures.OVERHANG),
        "roadway": keys.number("roadway", measures.ROADWAY),
        "edge_distance": keys.optional("edge_distance", measures.EDGE_DISTANCE),
        "skew": _read_skew(keys),
        "skew_reduction": keys.flag("skew_reduction", False),
        "position": keys.choice("position", ("both", *POSITIONS), "both", _POSITION_NAMES),
        "adtt": keys.optional("adtt", measures.TRUCKS_A_DAY),
        "distribution": _read_distribution(keys.table("distribution")) if keys.has("distribution") else Distribution(),
        "brackets": _read_brackets(keys.table("brackets")) if keys.has("brackets") else None,
    }
    if keys.has("live_factor"):
        given["live_factor"] = keys.number("live_factor", measures.LIVE_FACTOR)
    if girders == 2 and given["position"] == "interior":
        if counted:
            keys.fail("position", 'two girders are both outer ones. Write "exterior", or give three girders or more.')
        given["position"] = "both"
    bridge = Bridge(girders, **given)
    if counted:
        _check_roadway(keys, bridge)
    _check_skew(keys, bridge)
    if bridge.live_factor < 1:
        keys.warn("live_factor", "it is under 1, so the girder is checked for less than the code's traffic.")
    if bridge.overhang > bridge.spacing:
        keys.warn("overhang", "it is more than the girders' spacing. Check both, and their units.")
    if bridge.brackets and bridge.position == "interior":
        keys.warn("brackets", 'they have no effect, since they hang on an outer girder and position is "interior".')
    return bridge


def _read_skew(keys: Keys) -> float:
    """Its size, whichever way the supports are turned."""
    raw = keys.get("skew")
    if not isinstance(raw, str):
        return abs(keys.number("skew", measures.SKEW, 0.0))
    if not (match := _DEGREES.fullmatch(raw[: limits.QUANTITY_LENGTH + 1])):
        keys.fail("skew", f'{shown(raw)} is not an angle in degrees. Write it like 20 or "20 deg".')
        return math.nan
    keys.resolved["skew"] = skew = keys.value("skew", match[1], measures.SKEW)
    return abs(skew)


def _read_distribution(keys: Keys) -> Distribution:
    return Distribution(*(keys.optional(factor.name, measures.LANES) for factor in fields(Distribution)))


def _read_brackets(keys: Keys) -> Brackets:
    loads = {key: keys.optional(key, measure) or 0.0 for key, measure in _BRACKET_LOADS.items()}
    if not any(loads.values()):
        keys.warn("", f"they carry nothing, and have no effect. Give one or more of: {', '.join(loads)}.")
    return Brackets(**loads, depth=keys.optional("depth", measures.BRACKET_DEPTH))


def _check_skew(keys: Keys, bridge: Bridge) -> None:
    lacking = [key for key in ("moment", "shear", "fatigue") if getattr(bridge.distribution, key) is None]
    if bridge.skew > _GREATEST_SKEW and lacking:
        keys.fail(
            "skew",
            f"{bridge.skew:g}° is beyond the {_GREATEST_SKEW}° for which distribution factors can be worked out. A "
            f"square bridge has a skew of 0. If it is right, add your own to distribution: {', '.join(lacking)}.",
        )


def _check_roadway(keys: Keys, bridge: Bridge) -> None:
    far_edge = bridge.roadway - (bridge.girders - 1) * bridge.spacing - bridge.edge
    roadway, width, overhang, near, far = (
        length_text(value, keys.reading.system, digits=5)
        for value in (bridge.roadway, bridge.width, bridge.overhang, bridge.edge, far_edge)
    )
    deck = f"the deck, which is {width} wide: (girders − 1) × spacing + 2 × overhang. Check all four, and their units."
    if bridge.roadway > bridge.width + ROUNDING:
        keys.fail("roadway", f"{roadway} is wider than {deck}")
    elif bridge.edge > bridge.overhang + ROUNDING:
        mend = "Measure both from the outer web."
        keys.fail("edge_distance", f"{near} puts the barrier's face beyond the overhang of {overhang}. {mend}")
    elif far_edge > bridge.overhang + ROUNDING:
        keys.fail(
            "edge_distance",
            f"with {near} on one side, the roadway ends {far} outside the other outer web, beyond the overhang of "
            f"{overhang}. Raise it, or remove it to centre the roadway.",
        )
    elif bridge.roadway < _NARROW_ROADWAY * bridge.width:
        keys.warn("roadway", f"{roadway} is under half of {deck}")
    elif far_edge > bridge.edge + ROUNDING and "exterior" in bridge.positions:
        mend = f'To check that one, write "{far}".'
        keys.warn("edge_distance", f"the roadway lies nearer the other outer girder, which takes more traffic. {mend}")
