"""A staged girder's distribution factors, sections and studs, in words and tables."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pgstudy.design.problem import Problem
from pgstudy.design.results import GirderCheck
from pgstudy.design.staged_diagrams import StagedDiagrams
from pgstudy.design.staged_tables import Region, Shares, StagedSection
from pgstudy.mechanics.composite import CREEP, Elastic
from pgstudy.report import wording
from pgstudy.report.forces import tenth_listing
from pgstudy.report.numbers import magnitude, number, plate_size, quantity, size
from pgstudy.report.plates import extents
from pgstudy.report.wording import Facts, Listing
from pgstudy.report.working import Step, written
from pgstudy.units import UnitSystem

_FACTORS = {"moment": "Moment", "shear": "Shear", "fatigue": "Fatigue", "fatigue_shear": "Fatigue shear"}


class Derivation(NamedTuple):
    title: str
    given: str
    steps: list[Step]


def per_deck_area(check: GirderCheck, units: UnitSystem) -> Facts:
    bridge, weight = check.problem.bridge, check.weight_per_deck_area
    if bridge is None or weight is None:
        return []
    deck = " × ".join(magnitude(side, "span", units, 5) for side in (bridge.width, check.problem.loading.span))
    girders = f"{bridge.girders} girders under {deck} {units.label('span')}"
    return [("Steel per deck area", f"{quantity(weight, 'area_weight', units, 3)}: {girders}, without cross-frames")]


def brief_facts(problem: Problem, diagrams: StagedDiagrams, units: UnitSystem) -> Facts:
    """The bridge, the deck and the studs, for a summary."""
    facts = []
    if bridge := problem.bridge:
        spacing, roadway = (quantity(length, "span", units) for length in (bridge.spacing, bridge.roadway))
        skew = f", skew {number(bridge.skew)} deg" * bool(bridge.skew)
        facts.append(("Bridge", f"{bridge.girders} girders at {spacing}, roadway {roadway}{skew}"))
    if deck := problem.deck:
        slab = f"{quantity(deck.thickness, 'length', units)} of {quantity(deck.strength, 'stress', units)}"
        facts.append(("Deck", f"{slab}, {'not ' * (not deck.composite)}composite"))
    return facts + (stud_facts(problem, diagrams, units) if deck else [("Deck", "none: not composite")])


def stud_facts(problem: Problem, diagrams: StagedDiagrams, units: UnitSystem) -> Facts:
    if not (problem.deck and (rows := diagrams.studs)):
        return []
    studs, unit = problem.deck.studs, units.label("length")
    across = " to ".join(dict.fromkeys(number(count) for count in (rows.per_row.min(), rows.per_row.max())))
    reach = " to ".join(dict.fromkeys(_pitch(pitch, units) for pitch in rows.reach))
    pitch = f"every {quantity(studs.pitch, 'length', units)}" if studs.pitch else f"at most {reach} {unit} apart"
    count = number(round(rows.total, 0), grouped=units.name == "US")
    return [("Studs", f"rows of {across} × {size(studs.diameter, units)} {unit}, {pitch}; about {count} in all")]


def _pitch(pitch: float, units: UnitSystem) -> str:
    """Rounded down, so that it passes."""
    scale = 10 if units.name == "US" else 1
    return number(np.floor(scale * units.convert(pitch, "length") + 1e-9) / scale, grouped=False)


def stud_listing(diagrams: StagedDiagrams, units: UnitSystem) -> Listing | None:
    if (rows := diagrams.studs) is None:
        return None
    cells = {
        f"Greatest pitch ({units.label('length')})": [_pitch(pitch, units) for pitch in rows.pitch],
        "Studs in a row": [number(count) for count in rows.per_row],
    }
    note = "The pitch that passes at that point, in every position of the girder. The check stud_pitch has the working."
    return tenth_listing("Studs at tenth points", cells, note)


def _regions(shares: Shares) -> dict[str, Region]:
    named = (("Span", shares.spans), ("Pier", shares.piers))
    return {f"{name} {index}": one for name, own in named for index, one in enumerate(own, start=1)}


def greatest_factors(diagrams: StagedDiagrams) -> Listing:
    """For a summary."""
    rows = [[name, *(f"{value:.3f}" for value in one.greatest.values())] for name, one in diagrams.distribution.items()]
    header = ["Girder", *_FACTORS.values(), "Deflection"]
    return Listing("Distribution factors, in lanes on a girder", header, rows, tuple(range(1, 6)))


def distribution_listing(diagrams: StagedDiagrams, units: UnitSystem) -> Listing:
    rows = [
        [
            position,
            name,
            magnitude(region.length, "span", units, 5),
            "" if region.stiffness is None else magnitude(region.stiffness, "inertia", units),
            *(f"{value:.3f}" for value in (*map(region.factors.__getitem__, _FACTORS), shares.deflection)),
        ]
        for position, shares in diagrams.distribution.items()
        for name, region in _regions(shares).items()
    ]
    sizes = f"L ({units.label('span')})", f"K_g ({units.label('inertia')})"
    header = ["Girder", "Where", *sizes, *_FACTORS.values(), "Deflection"]
    note = "K_g is the mean of the sections' values, by their lengths. " * bool(rows[0][3])
    if any(shares.piers for shares in diagrams.distribution.values()):
        note += "A pier's factors serve for hogging beside it and for its reaction, with the mean L of its two spans."
    return wording.without_blanks(Listing("Lanes on one girder", header, rows, tuple(range(2, 9)), note))


def derivations(problem: Problem, diagrams: StagedDiagrams, units: UnitSystem) -> list[Derivation]:
    """For each position, in the span or at the pier where the factor on moment is the greatest."""
    bridge, stages, found = problem.bridge, problem.stages, []
    assert bridge is not None and stages is not None
    for position, shares in diagrams.distribution.items():
        name, region = max(_regions(shares).items(), key=lambda item: round(item[1].factors["moment"], 9))
        slab = problem.deck.thickness if problem.deck else None
        working = stages.distribution_working(bridge, slab, position, region.length, region.stiffness)
        given = [
            f"{symbol} = {quantity(*value, units)}"
            for symbol, value in working.values.items()
            if not symbol[0].isdigit()
            and any(f"{{{symbol}}}" in line for line in working.lines)
            and not any(line.startswith(f"{symbol} = ") for line in working.lines)
        ]
        if working.lines:
            steps = written(working.lines, working.values, units)
            found.append(Derivation(f"{position.capitalize()} girder, {name.lower()}", ", ".join(given), steps))
    return found


def section_listings(diagrams: StagedDiagrams, units: UnitSystem) -> list[Listing]:
    """Each different section with a number, its elastic properties at each stage, and those of a composite one."""
    groups: dict[object, list[StagedSection]] = {}
    for one in diagrams.sections:
        groups.setdefault(one.section, []).append(one)
    numbered = {str(index): own for index, own in enumerate(groups.values(), start=1)}
    listings = [_plates(numbered, diagrams, units), _elastic(numbered, units)]
    return listings + ([_plastic(numbered, units)] if diagrams.sections[0].composite.slab else [])


def _heads(units: UnitSystem, **dimensions: str) -> list[str]:
    return [f"{symbol} ({units.label(dimension)})" for symbol, dimension in dimensions.items()]


def _plates(numbered: dict[str, list[StagedSection]], diagrams: StagedDiagrams, units: UnitSystem) -> Listing:
    slab, rows = next(iter(diagrams.slabs.values()), None) if diagrams.distribution else None, []
    for name, (one, *_) in numbered.items():
        section, steels = one.section, one.composite.steels
        plates = zip((section.top, wording.web_plate(section), section.bottom), steels, strict=True)
        sizes = [
            plate_size(plate, units) + f"\n{quantity(steel, 'stress', units)}" * (len(set(steels)) > 1)
            for plate, steel in plates
        ]
        rows.append([name, *sizes, magnitude(section.area, "area", units)])
        if slab:
            decked = replace(one.composite, slab=slab)
            rows[-1] += [magnitude(decked.eccentricity, "length", units), magnitude(decked.stiffness, "inertia", units)]
        rows[-1].append(extents(one.extents, units))
    values = _heads(units, A="area") + _heads(units, e_g="length", K_g="inertia") * bool(slab)
    note = "K_g = n·(I + A·e_g²), where e_g reaches from the steel's centroid to the slab's." * bool(slab)
    header = ["Section", "Top flange", "Web", "Bottom flange", *values, "Where"]
    return Listing("Plates", header, rows, tuple(range(4, 4 + len(values))), note)


def _elastic(numbered: dict[str, list[StagedSection]], units: UnitSystem) -> Listing:
    def cells(stage: Elastic) -> list[str]:
        moduli = (magnitude(modulus, "modulus", units) for modulus in (stage.top_modulus, stage.bottom_modulus))
        return [magnitude(stage.axis_height, "length", units), magnitude(stage.inertia, "inertia", units), *moduli]

    rows, note = [], "y is the neutral axis's height above the steel's underside. The moduli are to the steel's faces"
    for name, own in numbered.items():
        rows.append([name, "Steel", "", *cells(own[0].composite.steel)])
        for one in (one for one in own if one.composite.slab):
            stages = {
                f"Long-term, {CREEP:g}n": one.composite.long_term,
                "Short-term, n": one.composite.short_term,
                "Cracked: steel and bars": one.composite.cracked,
            }
            rows += [["", stage, one.position, *cells(elastic)] for stage, elastic in stages.items()]
    note += ", and the haunch's concrete is left out." if len(rows) > len(numbered) else "."
    values = _heads(units, y="length", I="inertia", S_top="modulus", S_bottom="modulus")
    return wording.without_blanks(
        Listing("Elastic properties", ["Section", "Stage", "Girder", *values], rows, (3, 4, 5, 6), note)
    )


def _plastic(numbered: dict[str, list[StagedSection]], units: UnitSystem) -> Listing:
    def row(name: str, one: StagedSection) -> list[str]:
        plastic, yielding = one.composite.plastic, one.yielding
        cells = [name, one.position, magnitude(plastic.moment, "moment", units)]
        cells += [magnitude(depth, "length", units) for depth in (plastic.depth, one.composite.total_depth)]
        if yielding is None:
            return [*cells, "", "", "", "never sags"]
        moments = (magnitude(moment, "moment", units) for moment in (*yielding.lasting, yielding.moment))
        return [*cells, magnitude(yielding.x, "span", units), *moments]

    values = _heads(
        units, M_p="moment", D_p="length", D_t="length", x="span", M_D1="moment", M_D2="moment", M_y="moment"
    )
    rows = [row(name, one) for name, own in numbered.items() for one in own]
    names = {one.yielding.combination for own in numbered.values() for one in own if one.yielding}
    note = (
        "M_p leaves out the bars. D_p and D_t reach from the slab's top to the plastic axis and the steel's underside."
    )
    for name in names:
        note += (
            f" M_y is taken at x, where the section sags the most under {name}, after the factored moments M_D1 on the "
            "steel and M_D2 on the long-term section."
        )
    title, header = "Plastic and yield moments in sagging", ["Section", "Girder", *values]
    return wording.without_blanks(Listing(title, header, rows, tuple(range(2, 9)), note))
