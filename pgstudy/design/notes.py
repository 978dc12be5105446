"""What a girder check says in words: its assumptions, its warnings and what it left out."""

from collections.abc import Iterator

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design import table_notes
from pgstudy.design.member import Member
from pgstudy.design.problem import Problem
from pgstudy.design.results import Breathing
from pgstudy.design.staged import StagedMember
from pgstudy.design.web_limits import web_limits
from pgstudy.mechanics.actions import fixed_groups
from pgstudy.mechanics.loads import AASHTO_VEHICLES, Axles, Loading
from pgstudy.mechanics.stretches import Segments
from pgstudy.rules.base import ROUNDING
from pgstudy.rules.deflection import Sag, allowed
from pgstudy.rules.fatigue import SPLICE_STEEL_LIMIT, Fatigue
from pgstudy.rules.hybrid import LEAST_WEB_SHARE, LEAST_WEB_STEEL, hybrid_factor
from pgstudy.units import KSI
from pgstudy.web import TOLERANCE

NEAR_RESONANCE = 0.7
"""A load faster than this share of the natural frequency is warned of; undamped, it is about doubled there."""


def not_checked(member: Member) -> dict[str, str]:
    problem, loading = member.problem, member.problem.loading
    left_out = problem.stages.not_checked(loading, problem.bridge, problem.deck) if problem.stages else {}
    left_out |= problem.extras.not_checked(loading)
    if problem.deflection_limit is None:
        left_out["deflection"] = "The study sets no limit on deflection under live load."
    if problem.total_deflection_limit is None:
        left_out["total_deflection"] = "The study sets no limit on deflection under dead plus live load."
    if problem.web_deflection_limit is None:
        left_out["web_deflection"] = "The study sets no limit on the web's own sideways deflection."
    if member.fatigue is None:
        names = ("web_fatigue", "detail_fatigue", "web_shear_fatigue" if problem.stages else "peak_stress")
        left_out |= dict.fromkeys(names[: 2 if problem.extras.has_web_rule else 3], "The study has no [fatigue] table.")
    elif not member.fatigue.solver:
        left_out["web_fatigue"] = "The plate solver's check of a breathing web: set solver = true in [fatigue]."
    if problem.bridge and problem.fatigue is None and "live" in loading.cases:
        left_out["live_load_fatigue"] = "Fatigue under the study's own live loads: it has no [fatigue] table."
    if loading.envelopes:
        left_out["concentrated_loads"] = "Bearing stiffeners under any point loads or inner supports in the envelopes."
    on_deck = any(isinstance(load, Axles) and not load.are_wheels for load in loading.loads)
    if (on_deck or loading.envelopes) and not member.sidesway():
        left_out["web_sidesway"] = "Sidesway of the web under wheels, or under loads that a table does not show."
    if loading.wheels and member.fatigue is None:
        left_out["wheel_fatigue"] = "The study has no [fatigue] table."
    if member.fatigue and any(load.case != "dead" or load.pulsation for load in loading.bare_points):
        left_out["local_fatigue"] = "Fatigue of the web's edge under a point load with no stiffener."
    left_out["welds"] = "The welds of stiffeners and other attachments. Those between web and flanges are checked."
    if on_deck or loading.envelopes or not (loading.wheels or loading.bare_points):
        left_out["web_crippling"] = "Yielding, crippling and sidesway of the web under loads with no bearing length."
    if problem.stages:
        return left_out
    return left_out | {
        "splices_and_bearings": "Splices, connections and the bearings themselves.",
        "bracing": "The strength and stiffness of the lateral braces.",
        "erection": "Stability during lifting and construction.",
        "lateral_loads": "Wind, crane surge, torsion and axial force.",
    }


def assumptions(member: Member) -> tuple[str, ...]:
    loading, fatigue = member.problem.loading, member.fatigue
    lines = [
        *_line(member),
        "The weight of web and flanges is added to the dead load."
        if loading.self_weight
        else "The girder's own weight is not added: the given loads must include it.",
        *_bracing(loading),
        f"Uniform and point live loads are present or absent together{', span by span' * bool(loading.piers)}.",
        *member.problem.rules.assumptions,
        *member.problem.extras.assumptions(fatigue),
    ]
    if "fatigue" in loading.cases:
        lines.append('The fatigue cycle has the loads of the case "fatigue" in place of the live ones.')
        lines += ["Loads that pulsate stay in it."] * any(getattr(load, "pulsation", None) for load in loading.loads)
    if stages := member.problem.stages:
        lines += stages.assumptions(loading, member.problem.bridge, member.problem.deck)
    if loading.has_traffic:
        lines.append("Lane loads and axles stand where they do the most harm; moment gradients are the envelope's.")
    lines += table_notes.assumptions(member)
    if loading.pulsations:
        modes = "lowest modes, two for each span and all in phase" if loading.piers else "first mode"
        lines.append(f"The girder vibrates in its {modes}, in a steady state, with the mass of its dead load.")
    if loading.wheels:
        lines.append("Wheels bear centrally over the web, anywhere up to the girder's ends.")
    if web_limits(member.problem):
        lines.append(f"Each web panel has fixed edges, and starts {out_of_flat(member.problem.web_settings)}.")
    if fatigue and fatigue.solver and fatigue.web_stress_range is None:
        lines.append(
            f"The papers give no fatigue strength for a breathing web: category {fatigue.web_category} is an "
            "assumption."
        )
    return tuple(lines)


def _line(member: Member) -> Iterator[str]:
    spans, pieces = len(member.problem.loading.spans), len(member.pieces)
    system = f"A girder over {spans} continuous spans" if spans > 1 else "A simple span"
    made_of = f"{pieces} pieces" if pieces > 1 else "one section"
    action = "a composite deck" if member.problem.deck and member.problem.deck.composite else "no composite action"
    yield f"{system}{',' * (spans > 1)} of {made_of}, loaded in the plane of its web, with {action}."
    if spans > 1:
        yield "The supports are pins at one level. Forces are elastic, by bending stiffness, and not redistributed."
    if pieces > 1:
        yield (
            "With a step in an unbraced segment, its least resistance to lateral buckling meets its largest flange "
            "stress, with no credit for a gradient. A step in the fifth beside the brace with the smaller moment is "
            "ignored, if the smaller flange keeps half the lateral inertia."
        )
    is_reduced = np.any(hybrid_factor(member.pieces.sections, member.problem.material) < 1 - 1e-12)
    if is_reduced and not member.problem.extras.has_hybrids:
        yield "A web that is weaker than the flanges reduces the flexural strength by AASHTO's R_h."


def out_of_flat(settings: Fatigue) -> str:
    """How a web starts."""
    size = (
        "out of flat by the tolerance of AWS D1.1, min(a, b)/115 or from β = 150 min(a, b)/92,"
        if settings.imperfection == TOLERANCE
        else f"min(a, b)/{settings.imperfection:g} out of flat"
    )
    worst = settings.imperfection_shape == "worst"
    return f"{size} in the {'worst of several shapes' if worst else 'shape of its first buckling mode'}"


def _bracing(loading: Loading) -> Iterator[str]:
    bracing, segments = loading.bracing, len(loading.braces) - 1
    if bracing.stated:
        yield "The braces' places are not known, so the unbraced length stands under the largest moment, all along it."
    elif segments > 1:
        yield f"Braces hold both flanges, and make {segments} {'equal ' * bracing.is_even}unbraced segments."
    else:
        yield f"The {'bottom flange is' if bracing.continuous else 'flanges are'} braced at the supports only."
    if bracing.continuous:
        yield "The top flange is braced continuously."
    if len(loading.concentrated):
        yield (
            "The loaded flange is free to rotate, so the web can sway under a concentrated load away from a brace."
            if loading.flange_rotates
            else "The loaded flange is held against rotation, so a bearing stiffener stops the web from swaying."
        )


def load_factors(member: Member) -> tuple[tuple[float, float], ...]:
    """Each pulsating frequency with its dynamic load factor."""
    groups = fixed_groups(member.problem.loading)
    factors = ((x.frequency, float(x.amplification(member.natural_frequency))) for x in groups if x.frequency)
    return tuple(dict.fromkeys(factors))


def _has_vehicles(loading: Loading) -> bool:
    return any(isinstance(load, Axles) and load.trains in AASHTO_VEHICLES.values() for load in loading.loads)


def vehicle_warnings(loading: Loading) -> list[str]:
    if not _has_vehicles(loading):
        return []
    two_trucks = " AASHTO's pair of trucks for hogging and at piers is not applied." * bool(loading.piers)
    return [
        "This is not an AASHTO check. HS20 and HL-93 give the axles alone: load factors, resistances and fatigue are "
        f"those of the study's rules.{two_trucks}"
    ]


def loading_warnings(problem: Problem, stiffness: Real = None) -> list[str]:
    """Those that hold for any girder, and for a bridge's girder with this K_g in each span."""
    loading, bridge, stages = problem.loading, problem.bridge, problem.stages
    if stages is None:
        return [*vehicle_warnings(loading), *problem.extras.warnings(loading, problem.fatigue)]
    lines = stages.warnings(bridge, problem.deck, loading.spans, stiffness) if bridge else []
    if bridge is None and _has_vehicles(loading):
        lines.append(
            "HS20 and HL-93 give the axles alone. For two trucks at piers and the fatigue truck, add a [bridge]."
        )
    on_steel = any(table.case in ("dead", "total") and table.stage == "steel" for table in loading.envelopes)
    if loading.pours and on_steel and not (problem.deck and problem.deck.self_weight):
        lines.append(
            "A table cannot follow the pours, so any deck in it is cast all at once. To check the pours, take the deck "
            "out of the table, and remove self_weight from [deck]."
        )
    if (
        len(loading.braces) == len(loading.supports)
        and (loading.bracing.continuous or problem.deck)
        and not loading.bracing.stated
    ):
        lines.append(
            "There are no cross-frames between the supports, so the top flange is free there while the deck is wet."
        )
    return lines


def _higher_modes(member: Member) -> Iterator[str]:
    """The modes of a continuous girder lie close together."""
    for swing in member.problem.loading.pulsations if member.problem.loading.piers else ():
        higher = np.sort(member.frequencies)[1:]
        nearest = higher[np.abs(np.log(higher / swing.frequency)).argmin()]
        if NEAR_RESONANCE <= swing.frequency / nearest <= 1 / NEAR_RESONANCE:
            yield (
                f"A load at {swing.frequency / (2 * np.pi):.3g} Hz is near resonance with a higher mode, of "
                f"{nearest / (2 * np.pi):.3g} Hz: its effect is uncertain."
            )


def _uplift(member: Member) -> Iterator[str]:
    loading = member.problem.loading
    cases = [member.service, *member.supported] if loading.can_hog else []
    extremes = np.array([[one.reaction(support) for support in range(len(loading.supports))] for one in cases])
    if cases and len(lifting := np.flatnonzero((extremes[..., 1] < -1e-3 * np.abs(extremes).max()).any(axis=0))):
        yield (
            f"Uplift at support{'s' * (len(lifting) > 1)} {', '.join(map(str, lifting + 1))}, counted from the left: "
            "the girder is taken as held down there, and that is not checked."
        )


def _about_american_steels(member: Member) -> Iterator[str]:
    steels = member.pieces.sections.steels
    if steels and np.any(steels.web < LEAST_WEB_SHARE * np.maximum(steels.top, steels.bottom) * (1 - 1e-9)):
        yield f"A web has under {LEAST_WEB_SHARE:.0%} of a flange's yield stress, which AASHTO advises against."
    elif steels and np.any(steels.web < np.minimum(0.99 * LEAST_WEB_STEEL, np.maximum(steels.top, steels.bottom))):
        yield f"A hybrid's web yields at under {LEAST_WEB_STEEL:g} ksi (250 MPa), which AASHTO advises against."
    top, _, bottom = member.pieces.sections.yield_stresses(member.problem.material.yield_stress)
    if member.fatigue and member.steps and np.max(np.maximum(top, bottom)) >= SPLICE_STEEL_LIMIT:
        yield (
            f"Flange butt welds are checked as category B. From a yield stress of {SPLICE_STEEL_LIMIT:g} ksi "
            f"({SPLICE_STEEL_LIMIT * KSI:.0f} MPa), a tapered one is of category B', which bears up to 25% less."
        )


def _about_plates_and_wheels(member: Member) -> Iterator[str]:
    extras = member.problem.extras
    yield from () if extras.has_hybrids else _about_american_steels(member)
    yield from extras.plate_warnings(member.pieces.sections, member.problem.material)
    deck = member.problem.deck
    if deck and deck.haunch is not None and np.max(member.pieces.sections.top.thickness) > deck.haunch + 1e-9:
        yield "The haunch, which is measured from the top of the web, is less than the top flange's thickness."
    in_fatigue = [load.case == "fatigue" for load in member.problem.loading.wheels]
    if max(in_fatigue.count(True), in_fatigue.count(False)) > 1:
        yield "The wheels of several loads are taken to stand on one spot. List those of one track in one load."


def _hogs(sagging: Segments) -> bool:
    """By more than the rounding of a support's moment."""
    return bool(sagging.opposite.moment.max() > ROUNDING * sagging.moment.max())


def warnings(member: Member, panel: Breathing | None = None, *others: Breathing | None) -> tuple[str, ...]:
    loading = member.problem.loading
    lines = loading_warnings(member.problem, member.softest.stiffness if isinstance(member, StagedMember) else None)
    natural = float(member.natural_frequency) / (2 * np.pi)
    for frequency, factor in load_factors(member):
        hertz = frequency / (2 * np.pi)
        where = f"A load at {hertz:.3g} Hz is {{}} the girder's natural frequency of {natural:.3g} Hz"
        if NEAR_RESONANCE <= hertz / natural <= 1 / NEAR_RESONANCE:
            lines.append(f"{where.format('near resonance with')}: its load factor of {factor:.3g} is uncertain.")
        elif hertz > natural:
            lines.append(f"{where.format('above')}: resonance at start-up and in higher modes is not checked.")
    lines += [*_higher_modes(member), *_uplift(member), *_about_plates_and_wheels(member)]
    if loading.piers:
        if loading.bracing.continuous and len(loading.braces) == len(loading.supports):
            lines.append("Continuous bracing does not hold the bottom flange: at a pier it is free for a whole span.")
    elif loading.can_hog and any(_hogs(Segments(actions)) for actions in member.strength):
        lines.append(
            "The moment reverses: continuous bracing does not hold the bottom flange, which is free between braces."
            if loading.bracing.continuous
            else "The moment reverses: the bottom flange is taken as braced wherever the top flange is."
        )
    limit = member.problem.deflection_limit
    # A length, unlike a share of the span, is as often meant for the whole load.
    if isinstance(limit, Sag) and member.problem.total_deflection_limit is None and "dead" in loading.cases:
        spans = enumerate(loading.spans)
        share = max(float(sum(member.total_deflection(span)[:2])) / allowed(limit, length)[0] for span, length in spans)
        if share > 1:
            lines.append(
                f"The deflection limit holds for live load alone. Dead plus live load gives {share:.3g} times that "
                "limit: to check it, give total_deflection."
            )
    lines += table_notes.warnings(member)
    return tuple(dict.fromkeys([*lines, *(text for one in (panel, *others) if one for text in one.solution.warnings)]))
