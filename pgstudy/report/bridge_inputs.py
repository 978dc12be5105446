"""A bridge, its deck and its traffic in words, and the load factors of rules with stages."""

import math
from collections.abc import Mapping

from pgstudy.design.problem import Problem
from pgstudy.design.staged_diagrams import StagedDiagrams
from pgstudy.mechanics.bridge import Brackets, Bridge, Deck
from pgstudy.mechanics.design_lane import DesignLane
from pgstudy.mechanics.loads import Loading, Train
from pgstudy.mechanics.staged import LimitState
from pgstudy.report.numbers import magnitude, number, quantity, size
from pgstudy.report.plates import extents
from pgstudy.report.wording import Facts, Listing
from pgstudy.rules.staged import Stages
from pgstudy.units import UnitSystem


def by_position(texts: Mapping[str, str]) -> str:
    """As "96 in interior, 78 in exterior", or the one text that they share."""
    alike = len(set(texts.values())) == 1
    return next(iter(texts.values())) if alike else ", ".join(f"{text} {name}" for name, text in texts.items())


def _percent(share: float) -> str:
    return f"{number(100 * share, 3)}%"


def bridge_facts(bridge: Bridge, units: UnitSystem) -> Facts:
    def length(value: float) -> str:
        return quantity(value, "span", units, 5)

    centred = ", with the roadway centred" * (bridge.edge_distance is None)
    skew = f"θ = {number(bridge.skew)}°, with {'a' if bridge.skew_reduction else 'no'} reduction of the moments"
    trucks = f"{number(bridge.adtt or 0, grouped=units.name == 'US')} in one lane"
    given = [f"{name} {number(value)}" for name, value in vars(bridge.distribution).items() if value is not None]
    return [
        ("Girders", f"N_b = {bridge.girders}, at S = {length(bridge.spacing)}"),
        ("Checked as", f"an {' and an '.join(bridge.positions)} girder"),
        ("Overhang", f"{length(bridge.overhang)} from the outer web, so the deck is {length(bridge.width)} wide"),
        ("Roadway", length(bridge.roadway)),
        ("Outer web to barrier", f"d_e = {length(bridge.edge)}{centred}"),
        ("Skew", skew if bridge.skew else "none"),
        ("Trucks a day", trucks if bridge.adtt else "not given: fatigue life is infinite"),
        ("Distribution factors", f"given: {', '.join(given).replace('_', ' ')}" if given else "computed"),
        ("Overhang brackets", _brackets(bridge.brackets, units) if bridge.brackets else "none given"),
        *[("Factor on all traffic", number(bridge.live_factor))] * (bridge.live_factor != 1),
    ]


def _brackets(brackets: Brackets, units: UnitSystem) -> str:
    dead, more = (quantity(load, "line_load", units) for load in (brackets.dead, brackets.construction))
    foot = f"{quantity(brackets.depth, 'length', units)} down" if brackets.depth else "at the foot of the web"
    machine = quantity(brackets.machine, "force", units)
    return f"carry {dead} of the deck, {more} of construction load and a machine of {machine}; they bear {foot}"


def deck_facts(deck: Deck, loading: Loading, diagrams: StagedDiagrams, units: UnitSystem) -> Facts:
    def length(value: float) -> str:
        return quantity(value, "length", units)

    slabs = diagrams.slabs
    first = next(iter(slabs.values()))
    haunch = f"{length(deck.haunch or 0)}, from the top of the web to the slab's underside"
    widths = by_position({name: length(slab.width) for name, slab in slabs.items()})
    areas = by_position({name: quantity(slab.bar_area, "area", units) for name, slab in slabs.items()})
    share = f"{_percent(deck.reinforcement)} of the slab: " * (deck.bar_area is None)
    ratio = f"n = {number(first.modular_ratio)}" + ", from the strength" * (deck.modular_ratio is None)
    weighed = f"slab and haunch at {quantity(deck.density, 'density', units)}"
    pours = [f"{order}: {extents(list(cast), units)}" for order, cast in enumerate(loading.pours, start=1)]
    acting = [
        ("Effective width", f"b_s = {widths}"),
        ("Longitudinal bars", f"{share}{areas}, {length(first.bar_height)} above the underside"),
        ("Studs", _studs(deck, units)),
    ]
    return [
        ("Slab", f"t_s = {length(deck.thickness)}, f′c = {quantity(deck.strength, 'stress', units)}"),
        ("Action", "composite throughout" if deck.composite else "not composite"),
        ("Haunch", "none: the slab lies on the flange" if deck.haunch is None else haunch),
        ("Modular ratio", ratio),
        *(acting if deck.composite else [("Width", widths)] * bool(deck.width)),
        ("Weight", weighed if deck.self_weight else "not added: the given loads must include it"),
        ("Pours", f"{'; '.join(pours)}; then any rest" if pours else "all at once"),
    ]


def _studs(deck: Deck, units: UnitSystem) -> str:
    studs = deck.studs
    pitch = f"at a pitch of {quantity(studs.pitch, 'length', units)}" if studs.pitch else "at a pitch to be found"
    return (
        f"d = {size(studs.diameter, units)} {units.label('length')}, F_u = "
        f"{quantity(studs.tensile_strength, 'stress', units)}, {studs.per_row or 'up to 3'} in a row, {pitch}"
    )


def traffic_facts(design: DesignLane, fatigue: DesignLane, loading: Loading, units: UnitSystem) -> Facts:
    """In one lane."""

    def gap(least: float, most: float) -> str:
        reach = " or more" if most == math.inf else f" to {magnitude(most, 'span', units)}" * (most > least)
        return magnitude(least, "span", units) + reach

    def train(one: Train) -> str:
        weights = " + ".join(magnitude(weight, "force", units) for weight in one.weights)
        gaps = ", ".join(map(gap, one.spacings, one.longest or one.spacings))
        return f"{weights} {units.label('force')}, spaced at {gaps} {units.label('span')}"

    def vehicles(trains: tuple[Train, ...], impact: float) -> str:
        return f"{'; or '.join(map(train, trains))}; with {_percent(impact)} impact"

    pier = f"also {_percent(design.pier_share)} of the lane load and of {vehicles(design.at_piers, design.impact)}"
    return [
        ("Vehicle", vehicles(design.trains, design.impact)),
        ("Lane load", f"{quantity(design.lane, 'line_load', units)}, wherever it does the most harm"),
        *[("At a pier", pier)] * bool(loading.piers and design.at_piers),
        ("Fatigue truck", vehicles(fatigue.trains, fatigue.impact)),
    ]


def combination_listing(problem: Problem, stages: Stages) -> Listing:
    """The factor on each part of the load, in each limit state."""
    words, cycles = stages.words, bool(problem.bridge or problem.fatigue)
    states = [*problem.combinations, stages.service, *stages.fatigue * cycles, *stages.construction]

    def row(state: LimitState) -> dict[str, str]:
        most, is_wet = (state.dead, state.surfacing), state.kind == "construction"
        dead, surfacing = (
            " or ".join(dict.fromkeys(map(number, pair))) for pair in zip(most, state.least or most, strict=True)
        )
        cells = {words["dead_steel"]: dead, words["dead_composite"]: "0" if is_wet else dead}
        cells[words["surfacing"]] = surfacing
        if problem.bridge:
            cells["Traffic"] = number(state.traffic)
        if "live" in problem.loading.cases:
            cells["Live loads"] = number(state.live)
        return {"Limit state": state.name, **cells, words["construction"]: number(state.construction)}

    rows = [row(state) for state in states if isinstance(state, LimitState)]
    note = "Of two factors, the worse is taken." + " In fatigue, the traffic is the fatigue truck." * bool(
        problem.bridge
    )
    return Listing("Load factors", list(rows[0]), [list(one.values()) for one in rows], tuple(range(1, 7)), note)
