"""Cases that a usual bridge hides: peaks between stations, loads while the deck is wet, and spans given by tables."""

import tomllib
from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from pgstudy.design.check import check_girder
from pgstudy.design.member import Member, worst
from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.mechanics.bridge import Brackets, Bridge, Deck
from pgstudy.mechanics.loads import Axles, Envelope, Loading, Point, Train, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules.aashto import LRFD, distribution
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.welds import Weld
from pgstudy.study import parse_study, template

E, SPAN = 29_000, 1200.0
SECTION = Section(48.0, 0.5, Plate(16.0, 1.0), Plate(16.0, 1.0))
AREA, INERTIA = 56, 0.5 * 48**3 / 12 + 32 * (24.5**2 + 1 / 12)
DECK = Deck(8.0, 4.0, 2.0, 8.0, self_weight=False, width=96.0)
BRIDGE = Bridge(5, 96.0, 30.0, 408.0)
FRAMES = {"brace_positions": (300.0, 600.0, 900.0)}
TWO_SPANS = {"span": 2 * SPAN, "piers": (SPAN,), "unbraced_length": 240.0}


def problem(*loads, line=FRAMES, **more):
    """The steel weighs nothing."""
    return Problem(Material(50.0), Loading(**{"span": SPAN} | line, loads=loads, self_weight=False), LRFD, **more)


def table(case, load, ends=0.0, **more):
    """Of a uniform load, with hogging moments of this size at the supports."""
    x = np.linspace(0, SPAN, 11)
    return Envelope(tuple(x), tuple(load * x * (SPAN - x) / 2 - ends), tuple(load * (SPAN / 2 - x)), case=case, **more)


def with_slab(area, own_inertia):
    """The axis and the inertia of `SECTION` with this area 30 in above its middle."""
    axis = area * 30 / (area + AREA)
    return axis, INERTIA + AREA * axis**2 + area * (30 - axis) ** 2 + own_inertia


def among(checks, words):
    return [check for check in checks if words in check.clause.source]


class TestBetweenStations:
    def test_a_short_load_peaks_under_its_middle(self):
        """It covers the 30 in between two stations."""
        found = check_girder(problem(Uniform(4.0, None, 600.0, 630.0, case="dead")), Girder(SECTION)).checks["service"]
        reaction = 120 * (SPAN - 615) / SPAN
        assert found.demand == approx((reaction * 600 + reaction**2 / 8) * 25 / INERTIA, rel=1e-4)

    def test_a_weld_is_checked_up_to_where_its_tension_ends(self):
        """The top flange's. Its range grows from the pier all the way to that place."""
        loads = Uniform(0.1, case="dead"), Axles((Train((40.0,)),))
        member = Member(problem(*loads, line=TWO_SPANS, fatigue=Fatigue(solver=False)), SECTION)
        x = np.linspace(0, 2 * SPAN, 4801)
        closely = worst(among(member.details(x, 1, 0, ["weld"]), "top flange"), 0)
        at_stations = worst(among(member.details(member.spots.x, 1, 0, ["weld"]), "top flange"), 0)
        assert at_stations < closely <= worst(among(member.peak_detail_fatigue(), "top flange"), 0) <= 1.1 * closely

    def test_studs_are_counted_from_the_very_crest(self):
        """With one span loaded, that is 7/16 of the way to the pier."""
        member = Member(problem(Uniform(0.1), line=TWO_SPANS, deck=DECK), SECTION)
        assert member.studs()[0].terms["length"]["L_s"][0] == approx(7 / 16 * SPAN, rel=1e-4)

    def test_the_crest_may_be_under_a_point_load(self):
        member = Member(problem(Point(50.0, 412.0), deck=DECK), SECTION)
        assert member.studs()[0].terms["length"]["L_s"][0] == 412


class TestAxisAboveTheSteel:
    WIDE = replace(DECK, width=320.0, haunch=2.0)

    def test_the_top_flange_takes_no_relief_from_live_load(self):
        member = Member(problem(Uniform(0.1, case="dead"), Uniform(0.2), deck=self.WIDE), SECTION)
        assert with_slab(320, 0)[0] > 25
        stress = max(check.demand.max() for check in among(member.serviceability(), "top flange"))
        assert stress == approx(0.1 * SPAN**2 / 8 * 25 / INERTIA)

    def test_a_cycle_that_stretches_it_both_ways_still_passes_through_zero(self):
        deck = replace(self.WIDE, reinforcement=0.005)
        member = Member(problem(Uniform(0.1), line=TWO_SPANS, deck=deck, fatigue=Fatigue(solver=False)), SECTION)
        check = among(member.details(600.0, 1, 0, ["studs"]), "top flange")[0]
        axis, inertia = with_slab(0.005 * 320 * 8, 0)
        assert check.terms["stress"]["f_0"] == 0
        assert check.demand == approx(check.terms["moment"]["M_min"] * (axis - 25) / inertia)


class TestWhileWet:
    def test_lateral_bending_is_amplified_by_the_weakest_section_between_the_braces(self):
        bridge = replace(BRIDGE, position="exterior", brackets=Brackets(dead=0.01))
        steps = (Step(450.0, replace(SECTION, top=Plate(20.0, 0.9))), Step(750.0, SECTION))
        member = Member(problem(Uniform(0.05, case="dead"), deck=DECK, bridge=bridge), SECTION, steps=steps)
        (check,) = among(member.while_wet(), "lateral bending of the top flange")
        radius = 16 / sqrt(12 * (1 + 24 * 0.5 / (3 * 16)))
        at = np.flatnonzero(member.spots.places == 600)[0]
        factor = 0.85 / (1 - check.terms["stress"]["f_max"][at] / (pi**2 * E / (300 / radius) ** 2))
        assert check.demand[at] == approx(factor * 6 * (30 / 48 * 1.4 * 0.01 * 300**2 / 12) / (0.9 * 20**2))

    def test_lateral_buckling_meets_the_largest_lateral_stress_between_the_braces(self):
        """The thin end is too short to count against buckling, but the brackets bend it all the same."""
        bridge = replace(BRIDGE, position="exterior", brackets=Brackets(dead=0.01))
        thin = replace(SECTION, top=Plate(16.0, 0.75))
        asked = problem(Uniform(0.01, case="dead"), deck=DECK, bridge=bridge)
        (check,) = among(Member(asked, thin, steps=(Step(50.0, SECTION),)).while_wet(), "lateral-torsional")
        assert check.terms["stress"]["f_ℓ"][5] == approx(6 * (30 / 48 * 1.4 * 0.01 * 300**2 / 12) / (0.75 * 16**2))

    def test_a_deck_that_is_listed_span_by_span_follows_the_pours(self):
        line = TWO_SPANS | {"pours": (((0.0, SPAN),),)}
        loads = (Uniform(0.1, None, start, start + SPAN, case="dead") for start in (0.0, SPAN))
        member = Member(problem(*loads, line=line, deck=DECK), SECTION)
        first, last = (actions.at(7 / 16 * SPAN).moment_max for actions in member.construction)
        assert (first, last) == approx((1.4 * 0.1 * SPAN**2 * 49 / 512, 1.4 * 0.1 * SPAN**2 * 35 / 512))

    def test_a_table_cannot_and_says_so(self):
        line = FRAMES | {"pours": (((0.0, 600.0),),)}
        found = check_girder(problem(table("dead", 0.1), line=line, deck=DECK), Girder(SECTION))
        assert any("cannot follow the pours" in line for line in found.warnings)

    @pytest.mark.parametrize("kind", ["point", "wheel"])
    def test_a_construction_load_on_the_bare_web_strains_the_welds(self, kind):
        def weld(case, force):
            load = (
                Point(force, 450.0, bearing_length=2.0, case=case)
                if kind == "point"
                else Axles((Train((force,)),), bearing_length=2.0, case=case)
            )
            return check_girder(problem(load, weld=Weld(0.3125)), Girder(SECTION)).checks["weld"].utilization

        assert weld("construction", 35.0) == approx(weld("live", 35.0 * 1.5 / 1.75))

    def test_the_deck_does_not_yet_hold_the_flange_against_rotation(self):
        def sidesway(**line):
            load = Point(40.0, 450.0, case="construction")
            return check_girder(problem(load, line=line, deck=DECK), Girder(SECTION)).checks["web_sidesway"].utilization

        assert sidesway(unbraced_length=0.0) == approx(sidesway(flange_rotation="free"))
        assert sidesway(unbraced_length=0.0) > 0

    def test_a_load_on_a_support_reaches_its_stiffener(self):
        girder = Girder(SECTION, (), tuple(Stiffener(x, Plate(7.0, 0.75)) for x in (0.0, SPAN)))
        found = check_girder(problem(Point(100.0, SPAN, case="construction")), girder)
        assert found.checks["bearing_stiffener"].demand == approx(150)


class TestOneSpanOfSeveral:
    """Its tables hog at the ends."""

    LOADS = (table("dead", 0.05, 3000.0), table("live", 0.2, 6000.0))

    def test_its_strength_is_that_of_a_continuous_span(self):
        member = Member(problem(*self.LOADS, deck=DECK), SECTION)
        check = among(member.bending(), "compact composite")[0]
        axis, inertia = with_slab(96, 96 * 8**2 / 12)
        dead = 1.25 * (0.05 * SPAN**2 / 8 - 3000)
        first_yield = dead + (50 - dead * 25 / INERTIA) * inertia / (axis + 25)
        assert check.capacity[np.flatnonzero(member.spots.places == 600)[0]] == approx(1.3 * first_yield)

    def test_its_studs_anchor_the_hogging_too(self):
        (check, *_) = Member(problem(*self.LOADS, deck=DECK), SECTION).studs()
        assert check.terms["force"]["P"] == approx((0.85 + 0.45) * 4 * 96 * 8)

    def test_its_ends_see_more_cycles(self):
        member = Member(problem(*self.LOADS, deck=DECK, fatigue=Fatigue(solver=False)), SECTION)
        ((_, cycle),) = member.cycles(np.array([60.0, 600.0, 1140.0]), 1, 0)
        assert cycle.near_pier.tolist() == [True, False, True]


def test_a_table_of_total_load_spares_no_detail():
    """The moment never hogs, but were 4,000 of it dead load, Fatigue I would stretch the top flange."""
    x = (0.0, 600.0, SPAN)
    rows = Envelope(x, (0, 9000, 0), (30, 0, -30), (-100, 1000, -100), (3.7, 0, -3.7), case="total")
    member = Member(problem(rows, fatigue=Fatigue(cycles=np.inf, solver=False)), SECTION)
    check = among(member.details(600.0, 1, 0, ["stiffener"]), "top flange")[0]
    assert check.demand == approx(1.75 * 8000 * 24 / INERTIA)


def test_under_a_cracked_deck_the_web_is_compressed_up_to_the_axis_of_steel_and_bars():
    loads = Uniform(0.1, case="dead"), Uniform(0.15)
    member = Member(problem(*loads, line=TWO_SPANS, deck=DECK), SECTION)
    (check,) = among(member.serviceability(member.spots), "bend-buckling")
    assert check.terms["length"]["D_c"][member.spots.places == SPAN] == approx(24 + 7.68 * 30 / (7.68 + AREA))


class TestTheBridge:
    def test_on_short_spans_no_axle_relieves_the_deflection(self):
        """In the middle one of three, one heavy axle does the most, and the other two would stand beside it."""
        line = {"span": 600.0, "piers": (200.0, 400.0)}
        truck = Member(problem(line=line, deck=DECK, bridge=replace(BRIDGE, position="interior")), SECTION)
        axle = Member(problem(Point(32 * 1.33 * 2 / 5, 300.0), line=line, deck=DECK), SECTION)
        assert sum(truck.live_deflection(1)[:2]) == approx(sum(axle.live_deflection(1)[:2]), rel=2e-3)

    @pytest.mark.parametrize(
        ("girders", "spacing", "slab"), [(2, 180.0, 8.0), (3, 96.0, 8.0), (4, 200.0, 8.0), (4, 96.0, None)]
    )
    def test_skew_lowers_no_moment_outside_the_formulas(self, girders, spacing, slab):
        plain = Bridge(girders, spacing, 48.0, (girders - 1) * spacing + 60, 50.0)
        asked, stiffness = replace(plain, skew_reduction=True), np.array([5e5])
        moments = (distribution.factors(one, slab, "exterior", [SPAN], stiffness)[0].moment for one in (plain, asked))
        assert next(moments) == next(moments)
        assert any("no effect" in line for line in distribution.warnings(asked, slab, [SPAN], stiffness))

    @pytest.mark.parametrize(("metres", "words"), [(6.0, "2 lanes"), (10.8, "3 lanes"), (10.7, ""), (11.0, "")])
    def test_a_roadway_that_has_one_more_metric_lane_is_warned_of(self, metres, words):
        lines = distribution.warnings(replace(BRIDGE, roadway=metres / 0.0254), 8.0, [SPAN], None)
        assert [words in line for line in lines if "just short" in line] == [True] * bool(words)

    def test_a_slab_that_is_too_wide_for_the_outer_girder_alone_is_warned_of(self):
        study = tomllib.loads(template("bridge"))
        study["bridge"] |= {"girders": 5, "spacing": "8 ft", "overhang": "2.5 ft", "roadway": "34 ft"}
        study["deck"]["width"] = "8 ft"
        assert any("only 6.5 ft of slab" in str(line) for line in parse_study(study).warnings)
