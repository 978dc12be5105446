"""The [deck] of a study: its slab, bars, studs and pours."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from pgstudy.mechanics.bridge import CONCRETE_WEIGHT, Bridge, Deck, Studs
from pgstudy.mechanics.loads import Envelope, Load, Uniform
from pgstudy.study import limits, measures
from pgstudy.study.keys import Keys, to_quantity
from pgstudy.study.measures import length_text
from pgstudy.study.spans import ROUNDING, Spans
from pgstudy.study.wording import shown

Pours = tuple[tuple[tuple[float, float], ...], ...]

_LIKE_THE_SLAB = 0.8
"""A dead load of this share of the slab's weight is more than forms and cross-frames, and probably the slab."""


def read_deck(keys: Keys, bridge: Bridge | None) -> Deck:
    if bridge is None:
        keys.require("width", "Give the width of slab that belongs to this girder, or add a [bridge], which gives it.")
    deck = Deck(
        thickness=keys.number("thickness", measures.SLAB),
        width=keys.optional("width", measures.SLAB_WIDTH) or (None if bridge else math.nan),
        haunch=keys.optional("haunch", measures.HAUNCH),
        strength=keys.number("strength", measures.CONCRETE_STRENGTH),
        modular_ratio=keys.optional("modular_ratio", measures.MODULAR_RATIO),
        **_read_bars(keys),
        bar_height=keys.optional("bar_height", measures.BAR_HEIGHT),
        density=keys.number("density", measures.CONCRETE_DENSITY, CONCRETE_WEIGHT),
        self_weight=keys.flag("self_weight", True),
        composite=keys.flag("composite", True),
        studs=_read_studs(keys.table("studs")) if keys.has("studs") else Studs(),
    )
    _check_sizes(keys, deck, bridge)
    for key in () if deck.composite else ("reinforcement", "bar_height", "studs"):
        keys.idle(key, "it has no effect while composite is false.")
    return deck


def _read_bars(keys: Keys) -> dict[str, Any]:
    """As a share of the slab's area, or as an area."""
    key = "reinforcement"
    raw = keys.get(key)
    if isinstance(raw, str) and measures.has_unit(raw):
        return {"bar_area": keys.number(key, measures.BAR_AREA)}
    if raw is not None and not (isinstance(raw, str) and re.search("[%％]", raw)):
        number = math.nan
        with keys.at(key):
            number = float(to_quantity(raw, "ratio").exact)
        if number >= measures.BARS.possible[1]:
            area = f"{number:g} {'in2' if keys.reading.system == 'US' else 'mm2'}"
            keys.fail(key, f'{shown(raw)} may be a percentage or an area. Write "{number:g}%" or "{area}".')
            return {}
    return {key: keys.number(key, measures.BARS, Deck.reinforcement)}


def _read_studs(keys: Keys) -> Studs:
    usual = Studs()
    return Studs(
        keys.number("diameter", measures.STUD_DIAMETER, usual.diameter),
        keys.whole("per_row", 1, limits.STUDS_IN_A_ROW) if keys.has("per_row") else None,
        keys.optional("pitch", measures.STUD_PITCH),
        keys.number("tensile_strength", measures.STUD_STRENGTH, usual.tensile_strength),
    )


def _carried_widths(deck: Deck, bridge: Bridge | None) -> list[float]:
    """Of the slab on the girder, in each of its positions."""
    return [bridge.tributary_width(place) for place in bridge.positions] if bridge else [deck.width or math.nan]


def _check_sizes(keys: Keys, deck: Deck, bridge: Bridge | None) -> None:
    widths = _carried_widths(deck, bridge)
    if deck.width and deck.width > max(widths) + ROUNDING:
        own = length_text(max(widths), keys.reading.system, digits=5)
        keys.warn("width", f"it is more than the {own} of slab over one girder. Remove it, and [bridge] gives it.")
    elif deck.width and deck.width > min(widths) + ROUNDING:
        own = length_text(min(widths), keys.reading.system, digits=5)
        mend = "Remove it, and [bridge] gives each its own."
        keys.warn(
            "width", f"it holds for inner and outer girders alike, and one of them has only {own} of slab. {mend}"
        )
    if deck.bar_height is not None and deck.bar_height >= deck.thickness:
        keys.fail("bar_height", "it puts the bars above the slab. Measure it from the slab's underside.")
    share = (deck.bar_area or math.nan) / (deck.thickness * (deck.width or min(widths)))
    said = f"it is {share * 100:.3g}% of the slab's area. Give the area of all the bars along one girder, or a share."
    if share > measures.BARS.possible[1]:
        keys.fail("reinforcement", said)
    elif share < measures.BARS.usual[0] or share > measures.BARS.usual[1]:
        keys.warn("reinforcement", said)


def read_pours(keys: Keys, spans: Spans) -> Pours:
    """The stretches that are cast together, in the order of casting. After a mistake there are none."""
    spans.refuse_if_varies(keys, "pours")
    if spans.varies or not keys.has("pours"):
        return ()
    tables = [keys.nested(key, raw) for key, raw in keys.items("pours", limits.POURS)]
    keys.resolved["pours"] = [table.resolved for table in tables]
    found = {table: _read_pour(table, place, spans) for place, table in enumerate(tables, 1)}
    if math.isnan(spans.total) or not all(table.sound for table in tables):
        return ()
    pours: dict[int, list[tuple[float, float]]] = {}
    reached, before = 0.0, ""
    for table, (start, end, order) in sorted(found.items(), key=lambda item: item[1]):
        if start < reached - ROUNDING:
            place = length_text(reached, keys.reading.system)
            table.fail("", f"it overlaps {before}, which ends at {place}. Start it there, or later.")
            return ()
        start = reached if start <= reached + ROUNDING else start
        reached, before = spans.total if end >= spans.total - ROUNDING else end, table.path
        pours.setdefault(order, []).append((start, reached))
    return tuple(tuple(pours[order]) for order in sorted(pours))


def _read_pour(keys: Keys, place: int, spans: Spans) -> tuple[float, float, int]:
    start, end = (spans.read_position(keys, key) for key in ("from", "to"))
    if end <= start + 2 * ROUNDING:
        mend = "Both from and to are positions, measured from the girder's left end."
        keys.fail("to", f"the pour must start before it ends. {mend}")
    return start, end, keys.whole("order", 1, limits.POURS, place)


def warn_of_weight(root: Keys, deck: Deck | None, bridge: Bridge | None, loads: Sequence[Load]) -> None:
    """Of a deck that is counted twice, or not at all. `loads` are all those of the study."""
    on_steel = {n: x for n, x in enumerate(loads, 1) if x.case in ("dead", "total") and x.stage == "steel" and x.scale}
    if deck and deck.self_weight:
        slab = deck.thickness * deck.density * min(_carried_widths(deck, bridge))
        for number, load in on_steel.items():
            if load.case == "dead" and (share := _intensity(load) / slab) >= _LIKE_THE_SLAB:
                root.warn(
                    f"loads[{number}]",
                    f"it is {share:.0%} of the slab's weight, which is added too, so the deck may be counted twice. "
                    "If it holds the slab, set self_weight = false in [deck]. If it comes after the slab, add "
                    'stage = "composite".',
                )
    elif (deck or bridge) and not on_steel:
        cause = "self_weight is false" if deck else "there is no [deck]"
        mend = "remove self_weight" if deck else "add a [deck], with composite = false if it has no studs"
        root.warn(
            "deck" if deck else "bridge",
            f"{cause} and no dead load bears on the bare steel, so the deck weighs nothing. Add its weight to "
            f"[[loads]], or {mend}.",
        )


def _intensity(load: Load) -> float:
    """Per length. A table's load is what its shear falls by."""
    if isinstance(load, Envelope):
        return load.scale * float(np.maximum(-np.diff(load.shear_max), 0).sum()) / (load.x[-1] - load.x[0])
    return load.scale * load.value if isinstance(load, Uniform) else 0.0
