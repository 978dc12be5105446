"""Examples 1, 2 and 2A of the Steel Bridge Design Handbook, as other projects quote them. Moments are in kip·ft."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design import staged_tables
from pgstudy.design.staged import StagedMember
from pgstudy.mechanics.beam import Beam
from pgstudy.mechanics.bridge import Brackets, Bridge, Deck
from pgstudy.mechanics.composite import Composite, Elastic
from pgstudy.mechanics.design_lane import lane_effects
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.rules.aashto import construction, loads, strength, web
from pgstudy.rules.base import Check
from pgstudy.validation.bridges import FOOT, OF_FORCE, STEEL, compared, flanges, member
from pgstudy.validation.rows import Row

_ONE, _TWO = (partial(compared, f"NSBA Handbook 2025, Example {number}") for number in (1, 2))
_TWO_A = partial(compared, "FHWA Handbook 2015, Example 2A")
_STRENGTH = loads.STRENGTH[0]

_SPAN_1 = Section(69.0, 0.5, Plate(16.0, 1.0), Plate(18.0, 1.75))
_PIER_1 = Section(69.0, 9 / 16, Plate(18.0, 2.0), Plate(20.0, 2.0), Steels(70.0, 50.0, 70.0))
_BESIDE_PIER_1 = replace(_PIER_1, top=Plate(18.0, 1.0), bottom=Plate(20.0, 1.0))  # the top plate follows from D_c
_BRACKETS = Brackets(dead=0.255 / FOOT, construction=0.275 / FOOT, machine=3.0)  # from memory of the example
_BRIDGE_1 = Bridge(4, 12 * FOOT, 3.5 * FOOT, 40 * FOOT, adtt=1600, brackets=_BRACKETS)
_DECK_1 = Deck(9.0, 4.0, haunch=3.5, modular_ratio=8.0, bar_area=10.56, bar_height=4.63)
_WET = (352 + 2537, 352 + 2517, 338 + 2505, 317 + 2458)
"""Of the steel and the first pour, in the 24 ft segment: the greatest moment, and those at the quarter points."""
_AT_PIER = (14_978, 9737, 11_486, 13_231)
"""The same under Strength I, in the 17 ft beside the pier."""

_SPAN_2 = Section(42.0, 0.5, Plate(14.0, 0.75), Plate(16.0, 1.25))
_PIER_2 = replace(_SPAN_2, top=Plate(14.0, 1.125))
_BRIDGE_2 = Bridge(4, 10 * FOOT, 3.5 * FOOT, 34 * FOOT)
_BARS = 7.45 + 3.98
_BAR_HEIGHT = 8.0 - (7.45 * 3.0 + 3.98 * 6.06) / _BARS
_DECK_2 = Deck(8.0, 4.0, haunch=2.0, modular_ratio=8.0, bar_area=_BARS, bar_height=_BAR_HEIGHT)
_STEPS_2 = (63 * FOOT, 117 * FOOT)
_TABLE_6 = {
    "vehicle, sagging": (485, 816, 1002, 1083, 1059, 951, 743, 463, 192, None),
    "vehicle, hogging": (-60, -120, -180, -240, -300, -359, -419, -479, -539, -599),
    "with lane, sagging": (846, 1434, 1779, 1932, 1894, 1691, 1304, 770, 285, None),
    "with lane, hogging": (-112, -225, -337, -449, -562, -674, -786, -899, -1102, -1450),
    "two trucks, hogging": (*[None] * 8, -1250, -2020),
}
"""At the tenth points of a span."""

Values = dict[str, tuple[float, Real]]


def _term(check: Check, symbol: str) -> Real:
    return next(group[symbol] for group in check.terms.values() if symbol in group)


def _of(checks: Sequence[Check], subject: str) -> Check:
    return next(check for check in checks if subject in check.clause.source)


def _outer(girder: StagedMember, section: Section) -> Composite:
    return girder.positions["exterior"].composite(section, STEEL)


def _lasting(bare: float, composite: float, surfacing: float) -> list[Real]:
    """Under Strength I, from DC1, DC2 and DW."""
    return [FOOT * _STRENGTH.dead * bare, FOOT * (_STRENGTH.dead * composite + _STRENGTH.surfacing * surfacing)]


def _moduli(elastic: Elastic, top: float, bottom: float) -> Values:
    return {"S_top": (top, elastic.top_modulus), "S_bot": (bottom, elastic.bottom_modulus)}


def _weighed(region: staged_tables.Region, printed: dict[str, float]) -> Values:
    return {name: (value, (region.factors | region.candidates)[name]) for name, value in printed.items()}


def _girder_1(section: Section = _SPAN_1) -> StagedMember:
    """Of one section throughout, since the examples take the K_g of the section in question."""
    return member((140, 175, 140), section, _BRIDGE_1, _DECK_1)


def _factors_1(girder: StagedMember) -> Iterator[Row]:
    shares, pier = (
        staged_tables.distribution(girder),
        staged_tables.distribution(_girder_1(_PIER_1))["interior"].piers[0],
    )
    inner, outer = (shares[position].spans[0] for position in ("interior", "exterior"))
    yield from _ONE("K_g,", "in⁴", {"span": (2.14e6, inner.stiffness), "pier": (2.65e6, pier.stiffness)})
    printed = {"moment, 1 lane": 0.536, "moment, 2 or more": 0.819, "shear, 1 lane": 0.840, "shear, 2 or more": 1.082}
    yield from _ONE("interior", "lanes", _weighed(inner, printed | {"fatigue": 0.447, "fatigue_shear": 0.700}))
    yield from _ONE("pier, interior", "lanes", _weighed(pier, {"moment, 1 lane": 0.524, "moment, 2 or more": 0.809}))
    printed = {"moment, 1 lane": 0.900, "moment, 2 or more": 0.811, "shear, 2 or more": 0.866}
    printed |= {"rigid section, 1 lane": 0.750, "rigid section, 2 lanes": 0.950, "rigid section, 3 lanes": 0.829}
    yield from _ONE("exterior", "lanes", _weighed(outer, printed))
    yield from _ONE("", "lanes", {"deflection": (0.638, shares["exterior"].deflection)})


def _span_1(girder: StagedMember) -> Iterator[Row]:
    composite = _outer(girder, _SPAN_1)
    printed = (68_971, 1632, 2339), (137_441, 5415, 2964), (191_183, 15_658, 3211)
    for name, stage, (inertia, *moduli) in zip(("steel", "3n", "n"), composite.stages, printed, strict=True):
        yield from _ONE(f"span, {name}", "in⁴", {"I": (inertia, stage.inertia)})
        yield from _ONE(f"span, {name}", "in³", _moduli(stage, *moduli))
    moments = [*_lasting(2202, 335, 322), 0.0]
    capped, simple = (
        _of(strength.checks(flanges(one, composite, _STRENGTH, 1, moments)), "compact")
        for one in (girder, member((140,), _SPAN_1, _BRIDGE_1, _DECK_1))
    )
    yield from _ONE("span", "kip·in", {"M_p": (197_572, _term(capped, "M_p"))})
    yield from _ONE("span", "in", {"D_p": (11.88, _term(capped, "D_p")), "D_t": (83.25, _term(capped, "D_t"))})
    values = {
        "M_y": (12_278, _term(capped, "M_y") / FOOT),
        "M_n": (15_972, simple.capacity / FOOT),
        "M_n, capped": (15_961, capped.capacity / FOOT),
    }
    yield from _ONE("span", "kip·ft", values)


def _construction_1(girder: StagedMember) -> Iterator[Row]:
    printed = (29.74, 12.25, 1.97, 16.27, 0.920, 0.987, 0.861), (26.55, 12.96, 1.73, 14.41, 0.819, 0.880, 0.769)
    for state, (stress, limit, amplifier, across, *ratios) in zip(loads.CONSTRUCTION, printed, strict=True):
        peak, *quarters = (FOOT * state.dead * moment for moment in _WET)
        wet = flanges(girder, _outer(girder, _SPAN_1).bare, state, 1, [peak, 0.0, 0.0], 24 * FOOT, quarters)
        checks, lateral = construction.checks(wet), construction.lateral(wet)
        yielding, buckling, term = _of(checks, "yielding of the top"), _of(checks, "bend-"), partial(_term, lateral)
        name = f"{state.name}:"
        yield from _ONE(name, "ksi", {"f_bu": (stress, term("f_bu")), "f_ℓ": (across, term("f_ℓ"))})
        yield from _ONE(name, "ft", {"L_b with no amplifier": (limit, term("L_1") / FOOT)})
        yield from _ONE(name, "", {"amplifier": (amplifier, term("AF"))})
        of_checks = zip(("yielding", "lateral", "web"), ratios, (yielding, lateral, buckling), strict=True)
        yield from _ONE(name, "", {f"{kind} ratio": (ratio, one.utilization) for kind, ratio, one in of_checks})
    yield from _ONE("construction", "in", {"D_c": (41.26, term("D_c")), "r_t": (3.86, term("r_t"))})
    yield from _ONE("construction", "ft", {"L_p": (8.52, term("L_p") / FOOT), "L_r": (34.42, term("L_r") / FOOT)})
    yield from _ONE("construction", "", {"λ_rw": (121.4, wet.web_limit["λ_rw"]), "C_b": (1.016, term("C_b"))})
    values = {"F_crw": (34.54, buckling.capacity), "F_e": (52.24, term("F_e")), "F_nc": (35.62, lateral.capacity)}
    yield from _ONE("construction", "ksi", values)


def _pier_1(girder: StagedMember) -> Iterator[Row]:
    composite, (peak, *quarters) = _outer(girder, _PIER_1), FOOT * np.array(_AT_PIER)
    pier = flanges(girder, composite, _STRENGTH, -1, [0.0, 0.0, peak], 17 * FOOT, quarters).lateral_buckling
    beside = flanges(girder, _outer(girder, _BESIDE_PIER_1), _STRENGTH, -1).local_buckling
    yield from _ONE("pier, steel", "in⁴", {"I": (111_027, composite.steel.inertia)})
    yield from _ONE("pier", "", {"C_b": (1.229, pier["C_b"])})
    for name, known, (depth, *factors, stress) in (
        ("pier", pier, (36.96, 116.0, 0.989, 0.984, 68.12)),
        ("beside the pier", beside, (38.85, 109.7, 0.967, 0.970, 58.62)),
    ):
        yield from _ONE(name, "in", {"D_c": (depth, known["D_c"])})
        pairs = zip(("λ_rw", "R_b", "R_h"), factors, strict=True)
        yield from _ONE(name, "", {symbol: (printed, known[symbol]) for symbol, printed in pairs})
        yield from _ONE(name, "ksi", {"F_nc": (stress, known["F_nc"])})


def _details_1(girder: StagedMember) -> Iterator[Row]:
    """The example sizes its stiffener with the V_cr of the unstiffened web, and not with its panel's."""
    section = replace(_SPAN_1, bottom=Plate(18.0, 0.875))
    plain, end, inner = (
        web.with_tension_field(web.shear_working(section, STEEL, length, is_end), section)
        for length, is_end in ((24 * FOOT, False), (87.0, True), (201.0, False))
    )
    values = {"unstiffened V_n": (239, plain["V_n"]), "end panel V_n": (390, end["V_n"])}
    yield from _ONE(
        "", "kip", values | {"inner panel V_n": (475, inner["V_n"]), "inner panel V_cr": (267, inner["V_cr"])}
    )
    known = inner.given(force={"V_u": 345.0, "V_cr": plain["V_cr"]})
    pair = web.rigidity(known, section, STEEL, Plate(6.0, 0.5), 87.0)
    printed = {"I_t1": 4.31, "I_t2": 40.57, "I_req": 20.60}
    yield from _ONE("stiffener", "in⁴", {symbol: (value, _term(pair, symbol)) for symbol, value in printed.items()})
    bearing = web.bearing(section, STEEL, Plate(7.0, 0.625), 388.0)
    values = {
        "in bearing": (482, _of(bearing, "fitted").capacity),
        "as a column": (618, _of(bearing, "column").capacity),
    }
    yield from _ONE("bearing stiffener", "kip", values)
    studs = girder.studs()[0]
    yield from _ONE("studs at the pier", "", {"N": (65.7e6, np.max(_term(studs, "N")))})
    yield from _ONE("stud", "kip", {"Q_n": (25.2, _term(studs, "Q_n")), "Z_r": (2.62, np.min(_term(studs, "Z_II")))})


def example_1() -> Iterator[Row]:
    girder = _girder_1()
    for part in (_factors_1, _span_1, _construction_1, _pier_1, _details_1):
        yield from part(girder)


def _sections_2(girder: StagedMember) -> Iterator[Row]:
    span, pier = (_outer(girder, section) for section in (_SPAN_2, _PIER_2))
    yield from _TWO("span, steel", "in⁴", {"I": (16_401, span.steel.inertia)})
    for name, stage, inertia, *moduli in (
        ("span, 3n", span.long_term, 36_315, 2700, 1189),
        ("span, n", span.short_term, 49_905, 9672, 1285),
        ("pier, cracked", pier.cracked, 27_408, 1444, 1079),
    ):
        yield from _TWO(name, "in⁴", {"I": (inertia, stage.inertia)})
        yield from _TWO(name, "in³", _moduli(stage, *moduli))
    plastic = strength.plastic_working(span)
    yield from _TWO("span", "kip·in", {"M_p": (80_672, plastic["M_p"])})
    yield from _TWO("span", "in", {"D_p": (7.43, plastic["D_p"])})
    yield from _TWO("span", "kip·ft", {"M_y": (4931, girder.stages.yield_moment(span, _lasting(738, 147, 120)) / FOOT)})


def example_2() -> Iterator[Row]:
    """In Strength I the permanent moments are the printed ones, and the traffic's are analysed."""
    prismatic = member((90, 90), _SPAN_2, _BRIDGE_2, _DECK_2)
    yield from _sections_2(prismatic)
    inner, outer = (shares.spans[0] for shares in staged_tables.distribution(prismatic).values())
    yield from _TWO("", "in⁴", {"K_g": (528_162, inner.stiffness)})
    printed = {"moment, 1 lane": 0.510, "moment, 2 or more": 0.736, "shear, 1 lane": 0.760, "shear, 2 or more": 0.952}
    yield from _TWO("interior", "lanes", _weighed(inner, printed))
    printed = {"moment, 1 lane": 0.840, "moment, 2 or more": 0.729, "shear, 2 or more": 0.762}
    printed |= {"rigid section, 1 lane": 0.732, "rigid section, 2 lanes": 0.860}
    yield from _TWO("exterior", "lanes", _weighed(outer, printed))
    steps = tuple(map(Step, _STEPS_2, (_PIER_2, _SPAN_2)))
    actions = member((90, 90), _SPAN_2, _BRIDGE_2, _DECK_2, steps=steps).under(_STRENGTH)[-1]
    sagging = sum(_lasting(738, 147, 120)) + actions.at(36 * FOOT).stages[2].moment_max
    hogging = sum(_lasting(-1334, -265, -217)) + actions.at(90 * FOOT).stages[2].moment_min
    values = {"at 0.4 L": (4192, sagging / FOOT), "at the pier": (-5365, hogging / FOOT)}
    yield from _TWO("Strength I", "kip·ft", values, OF_FORCE)


def example_2a() -> Iterator[Row]:
    girder = member((90, 90), _SPAN_2, _BRIDGE_2, _DECK_2)
    span, pier = (_outer(girder, one).short_term.inertia for one in (replace(_SPAN_2, thickness=7 / 16), _PIER_2))
    yield from _TWO_A("I at n,", "in⁴", {"span": (48_806, span), "pier": (50_027, pier)})
    beam = Beam(girder.problem.loading.supports, _STEPS_2, (1.0, float(pier / span), 1.0), (1.0,) * 3, (1.0,) * 3)
    alone, place = replace(loads.HL_93, at_piers=()), beam.place(9 * FOOT * np.arange(1, 11), -1)
    lanes = {"vehicle": replace(alone, impact=0.0, lane=0.0), "with lane": alone, "two trucks": loads.HL_93}
    for name, printed in _TABLE_6.items():
        kind, sense = name.split(", ")
        computed = lane_effects(beam, lanes[kind]).extreme(place, sense == "sagging", 0) / FOOT
        values = {f"at {(i + 1) / 10} L": (value, computed[i]) for i, value in enumerate(printed) if value}
        yield from _TWO_A(name, "kip·ft", values, OF_FORCE)


def rows() -> Iterator[Row]:
    for example in (example_1, example_2, example_2a):
        yield from example()
