"""Steps and piers, one rule at a time."""

from dataclasses import replace

import numpy as np
import pytest
from design.lines import line, section, stepped
from pytest import approx

from pgstudy.design.check import check_girder
from pgstudy.design.member import Member, worst
from pgstudy.errors import InputError
from pgstudy.mechanics.loads import VEHICLES, Axles, Envelope, Point, Pulsation, Train, Uniform
from pgstudy.rules.fatigue import Fatigue
from pgstudy.web import Panel, PanelLoad, solve_panel

BASIC = 50 * 18 / 33
THIN, THICK = section((18, 1.0)), section((18, 1.75))
DEAD = Uniform(0.2, case="dead")


def inertia(thickness, width=18):
    """Of equal flanges on the 60 × ½ web."""
    return (width * (60 + 2 * thickness) ** 3 - (width - 0.5) * 60**3) / 12


def modulus(thickness):
    return inertia(thickness) / (30 + thickness)


def lateral(thickness, length, gradient=1.0):
    """Yen and Basler's Eq. 2 for those sections, whose web sheds nothing."""
    s = 50 * length**2 * (18 * thickness + 5) / (thickness * 18**3 / 12) / (np.pi**2 * 29000 * gradient)
    return BASIC * (1 - s / 4 if s <= 2 else 1 / s)


def member(problem, girder):
    return Member(problem, girder.section, steps=girder.steps)


def bending(problem, girder):
    return check_girder(problem, girder).checks["bending"]


@pytest.mark.parametrize(("step", "sections"), [(400.0, (THIN, THICK)), (800.0, (THICK, THIN))])
def test_the_thin_side_of_a_step_governs_on_either_hand(step, sections):
    result = bending(line([1200], [DEAD], deck=True), stepped(sections[0], (step, sections[1])))
    assert (result.position, result.utilization) == approx((step, 0.2 * 400 * 800 / 2 / modulus(1.0) / BASIC))


class TestAStepInAnUnbracedSegment:
    """The moment rises straight from the support to 15,000 kip·in, under a load at the brace 300 in away."""

    PROBLEM = line([600], [Point(100.0, 300.0)], braces=[300])

    def utilization(self, step, thin=THIN):
        checks = member(self.PROBLEM, stepped(thin, (step, THICK))).bending()
        return max(check.utilization[:-1].max() for check in checks)

    def test_the_least_resistance_meets_the_largest_stress_with_no_gradient(self):
        assert self.utilization(61.0) == approx(15_000 / modulus(1.75) / lateral(1.0, 300))
        assert self.utilization(250.0) == approx(12_500 / modulus(1.0) / lateral(1.0, 300))

    def test_within_a_fifth_of_the_brace_with_the_smaller_moment_it_is_ignored(self):
        assert self.utilization(60.0) == approx(15_000 / modulus(1.75) / lateral(1.75, 300, 1.75))

    def test_but_only_if_half_the_lateral_inertia_is_kept(self):
        assert self.utilization(60.0, section((18, 0.875))) == approx(self.utilization(60.0))
        assert self.utilization(60.0, section((18, 0.8))) == approx(15_000 / modulus(1.75) / lateral(0.8, 300))

    def test_and_not_beside_the_other_brace(self):
        assert self.utilization(280.0) == approx(14_000 / modulus(1.0) / lateral(1.0, 300))

    def test_at_a_brace_it_is_in_neither_segment(self):
        assert self.utilization(300.0) == approx(15_000 / modulus(1.0) / lateral(1.0, 300, 1.75))

    def test_a_stated_length_has_no_place_so_every_step_counts(self):
        problem = replace(self.PROBLEM, loading=replace(self.PROBLEM.loading, unbraced_length=250, brace_positions=()))
        assert bending(problem, stepped(THIN, (10.0, THICK))).utilization == approx(
            15_000 / modulus(1.75) / lateral(1.0, 250)
        )


def test_a_deck_does_not_hold_the_bottom_flange():
    """The pier has −wL²/8. The moment there and at 3L/4, which is zero, give C_1 = 1.75."""
    free, braced = (check_girder(line([800, 800], [DEAD], x, deck=True), stepped(THIN)) for x in ([], [600, 1000]))
    assert braced.checks["bending"].utilization == approx(16_000 / modulus(1.0) / lateral(1.0, 200, 1.75))
    assert free.checks["bending"].utilization == approx(16_000 / modulus(1.0) / lateral(1.0, 800, 1.75))
    assert [any("bottom flange" in text for text in check.warnings) for check in (free, braced)] == [True, False]


def test_reverse_curvature_beside_a_pier_counts_as_far_as_the_middle_moment_bears_it_out():
    """From the brace at 0.4L to the pier, the end moments would give κ = −1.8; the middle has a quarter of the peak."""
    problem = line([1000, 1000], [DEAD], braces=[400, 1600])
    sagging = member(problem, stepped(THIN)).bending()[0]
    assert sagging.terms["ratio"]["κ"][1] == approx(2 * 0.25 - 1)


@pytest.mark.parametrize("rules", ["basler", "aisc360-lrfd"])
def test_a_panel_at_a_pier_has_its_tension_field_and_the_pier_its_bearing_stiffener(rules):
    girder = stepped(section(web=0.3), stiffeners=range(60, 1800, 60))
    check, factor = check_girder(line([900, 900], [DEAD], rules=rules), girder), 1.4 if "lrfd" in rules else 1
    one = member(check.problem, girder)
    shears = [
        c for c in one.panel_checks(one.panels(np.array([0.0, 840]), np.array([60.0, 900]))[:1]) if c.name == "shear"
    ]
    capacity = np.min([np.broadcast_to(c.capacity, (2, 2))[0] for c in shears], axis=0)
    assert capacity[1] > 1.3 * capacity[0]
    assert [stiffener.position for stiffener in check.girder.bearing_stiffeners] == [0, 900, 1800]
    column = one.bearing_checks(900.0, check.girder.bearing_stiffeners[1].plate)[0]
    assert column.terms["ratio"]["n"] == 25
    assert column.terms.get("force", {}).get("R", column.demand) == approx(factor * 1.25 * 0.2 * 900)


@pytest.mark.parametrize("plates", [(THIN,), (THICK, (50.0, THIN))])
def test_interaction_is_taken_under_a_load_with_no_stiffener(plates):
    """The panel's own critical section, 30 in from a stiffener, has only 0.7 of that moment."""
    problem = line([400], [Point(360.0, 200.0, bearing_length=40.0)], deck=True)
    checks = check_girder(problem, stepped(*plates, stiffeners=[50, 110, 290, 350])).checks
    c = (5.34 + 4 / 9) * np.pi**2 * 29000 / (12 * 0.91 * 120**2) / (50 / np.sqrt(3))
    allowable = 50 / 3.18 * (c + (1 - c) / (1.15 * np.sqrt(10)))
    expected = (18 * 36_000 / modulus(1.0) / BASIC + 11 * 180 / 30 / allowable) / 24.5
    assert checks["interaction"].utilization == approx(expected) and expected > 1
    assert checks["bending"].passes and checks["shear"].passes


class TestWebCycles:
    SECTION = section((14, 1.0), (20, 1.5))
    AXIS = (14 * 30.5 - 30 * 30.75) / 74
    INERTIA = 9000 + 30 * AXIS**2 + 14 / 12 + 14 * (30.5 - AXIS) ** 2 + 30 * 1.5**2 / 12 + 30 * (30.75 + AXIS) ** 2

    def cycles(self, problem, girder, *edges):
        one, x = member(replace(problem, fatigue=Fatigue()), girder), np.array(edges, float)
        return one.web_cycles(one.fatigue_panels(x[:-1], x[1:]))[1]

    def test_in_hogging_the_bottom_edge_is_the_compressed_one(self):
        """At 0.97L of two spans, w gives the moment 3wLx/8 − wx²/2."""
        cycle = self.cycles(line([1000, 1000], [DEAD, Uniform(0.1)]), stepped(self.SECTION), 940, 1000)
        moment, below = 970**2 / 2 - 375 * 970, 30 + self.AXIS
        assert (cycle.sigma_max[0], cycle.sigma_min[0]) == approx(np.array([0.3, 0.2]) * moment * below / self.INERTIA)
        assert (cycle.tau_max[0], cycle.tau_min[0]) == approx(np.array([0.3, 0.2]) * 595 / 30)
        assert cycle.psi[0] == approx(-(60 - below) / below)

    def test_where_the_moment_reverses_each_edge_has_its_cycle(self):
        """At 0.7L, with one span loaded or the other."""
        cycle = self.cycles(line([1000, 1000], [Uniform(0.1)]), stepped(self.SECTION), 670, 730)
        sagging, hogging, above, below = 0.1 * (437.5 - 350) * 700, -0.1 * 62.5 * 700, 30 - self.AXIS, 30 + self.AXIS
        assert cycle.sigma_max * self.INERTIA == approx([sagging * above, -hogging * below])
        assert cycle.sigma_min * self.INERTIA == approx([hogging * above, -sagging * below])
        assert cycle.psi == approx([-below / above, -above / below])

    @pytest.mark.parametrize("sections", [(THIN, THICK), (THICK, THIN)])
    def test_the_thin_side_of_a_step(self, sections):
        cycle = self.cycles(line([1200], [Uniform(0.2)]), stepped(sections[0], (310.0, sections[1])), 300, 400)
        assert cycle.sigma_max[1:] == approx([0.2 * 310 * 890 / 2 * 30 / inertia(1.0)])

    def test_a_long_panel_s_sagging_peak_in_a_light_piece_though_the_pier_has_more_moment(self):
        girder = stepped(section((18, 0.75)), (700.0, section((24, 2.5))), (1300.0, section((18, 0.75))))
        problem = line([1000, 1000], [DEAD])
        end_reaction = member(problem, girder).service.reaction(0)[0]
        cycle = self.cycles(problem, girder, 0, 1000)
        assert cycle.sigma_max.max() == approx(end_reaction**2 / 0.4 * 30 / inertia(0.75))
        assert cycle.sigma_max[0] < cycle.sigma_max.max()

    def test_and_its_far_end_in_a_lighter_piece_over_the_other_pier(self):
        girder = stepped(section((24, 2.5)), (1600.0, THIN))
        problem = line([1300, 900, 900], [DEAD])
        moment = member(problem, girder).service.at(2170.0).moment
        assert self.cycles(problem, girder, 1300, 2200).sigma_max.max() == approx(moment * 30 / inertia(1.0))

    def test_the_check_solves_the_thin_web_of_a_panel(self):
        """Between two loads the moment is 20,000 kip·in, with no shear."""
        problem = line([460], [Point(100.0, 200.0), Point(100.0, 260.0)], fatigue=Fatigue())
        girder = stepped(section(web=0.75), (240.0, section(web=0.3)), (255.0, section(web=0.75)))
        stress = 20_000 * 30 / ((18 * 62**3 - 17.7 * 60**3) / 12)
        expected = solve_panel(Panel(60.0, 60.0, 0.3), PanelLoad(stress, 0.0), PanelLoad(0.0, 0.0), imperfection=0.3)
        assert check_girder(problem, girder).checks["web_fatigue"].demand == approx(expected.stress_range, rel=1e-6)


@pytest.mark.parametrize(("top", "bottom", "counts"), [(1.0, 1.75, True), (1.75, 1.0, False)])
def test_a_butt_weld_is_of_category_b_where_its_flange_is_in_tension(top, bottom, counts):
    problem = line([1200], [Uniform(0.1)], fatigue=Fatigue())
    checks = member(problem, stepped(THIN, (300.0, section((18, top), (18, bottom))))).splice_fatigue()
    assert worst(checks, 0) == approx(counts * 0.1 * 300 * 900 / 2 / modulus(1.0) / (120e8 / 2e6) ** (1 / 3))


def test_on_a_simple_span_the_bottom_weld_counts_though_the_range_peaks_where_it_hogs():
    """The dead moment runs from 9,000 to −9,000 kip·in, and hogs at 600 in even under the load there."""
    table = Envelope((0.0, 800.0), (9000.0, -9000.0), (-22.5, -22.5), case="dead")
    plates, problem = TestWebCycles.SECTION.flipped(), line([800], [table, Point(20.0, 600.0)], fatigue=Fatigue())
    (check,) = member(problem, stepped(plates)).peak_detail_fatigue()[:1]
    assert check.demand == approx(20 * 150 * (30 - TestWebCycles.AXIS) / TestWebCycles.INERTIA)


def test_a_step_in_a_flange_alone_leaves_one_web_for_its_slenderness():
    """That check then has one demand for all of a panel's sections, and terms for each."""
    girder = stepped(section(web=0.25), (300.0, section((18, 1.5), web=0.25)), stiffeners=range(100, 1200, 100))
    result = check_girder(line([1200], [DEAD], rules="aisc360-lrfd"), girder).checks["web_slenderness"]
    assert result.utilization == approx(240 / (0.4 * 29000 / 50))


@pytest.mark.usefixtures("unsolved_webs")
class TestNotes:
    def warned(self, problem, girder, words):
        return [text for text in check_girder(problem, girder).warnings if words in text]

    def test_uplift(self):
        """Spans of L and L/3 under w give the short one's end wL/6 − 7wL/24."""
        check = check_girder(line([900, 300], [DEAD]), stepped(THIN))
        assert check.diagrams.reactions[2].dead == approx(-0.2 * 900 / 8)
        assert any(text.startswith("Uplift at support 3,") for text in check.warnings)
        assert not self.warned(line([900, 900], [DEAD, Uniform(0.2)]), stepped(THIN), "Uplift")

    def test_uplift_under_factored_loads_alone(self):
        """An end has 3D/8 − L/16."""
        loads = [Uniform(0.02, case="dead"), Uniform(0.1)]
        assert not self.warned(line([900, 900], loads), stepped(THIN), "Uplift")
        assert self.warned(line([900, 900], loads, rules="aisc360-lrfd"), stepped(THIN), "Uplift at supports 1, 3")

    def test_a_higher_mode(self):
        """The second mode of two equal spans is at 1.562 times the first."""
        first = check_girder(line([900, 900], [DEAD]), stepped(THIN)).natural_frequency
        for ratio, near in ((0.5, False), (1.562, True)):
            problem = line([900, 900], [DEAD, Point(5.0, 400.0, Pulsation(0.0, ratio * first, 0.02))])
            assert bool(self.warned(problem, stepped(THIN), "near resonance with a higher mode")) == near

    def test_rounding_at_a_support_is_no_reversal(self):
        swinging = Point(10.0, 300.0, Pulsation(5.0, 3.0, 0.02))
        for span in np.linspace(700, 1400, 12):
            assert not self.warned(line([span], [DEAD, swinging], [span / 3]), stepped(THIN), "reverses")

    def test_a_very_weak_web(self):
        for web, weak in ((49, False), (36, True)):
            assert bool(self.warned(line([900], [DEAD]), stepped(section(steels=(70, web, 70))), "under 70%")) == weak
        for steels, weak in (((45, 33, 45), True), ((45, 36, 45), False), ((30, 33, 33), False)):
            assert bool(self.warned(line([900], [DEAD]), stepped(section(steels=steels)), "under 36 ksi")) == weak

    def test_butt_welds_in_a_very_strong_steel(self):
        for steel, strong in ((70, False), (100, True)):
            girder = stepped(THIN, (300.0, section(steels=(steel,) * 3)))
            assert bool(self.warned(line([900], [DEAD], fatigue=Fatigue()), girder, "category B'")) == strong

    def test_the_pair_of_trucks_that_is_left_out(self):
        for spans in ([900], [900, 900]):
            found = self.warned(line(spans, [DEAD, Axles(VEHICLES["HL-93"])]), stepped(THIN), "pair of trucks")
            assert len(found) == len(spans) - 1

    def test_wheels_of_two_loads(self):
        wheels = Axles((Train((20.0,)),), bearing_length=4.0)
        assert [len(self.warned(line([900], [wheels] * n), stepped(THIN), "one spot")) for n in (1, 2)] == [0, 1]

    def test_assumptions_name_the_step_rule_and_r_h_only_where_they_apply(self):
        hybrid = stepped(THIN, (300.0, section(steels=(70, 50, 70))))
        for girder, applies in ((stepped(THIN), False), (hybrid, True)):
            text = " ".join(check_girder(line([900, 900], [DEAD]), girder).assumptions)
            assert ("R_h" in text, "step in an unbraced segment" in text) == (applies, applies)

    @pytest.mark.parametrize(
        ("load", "fatigue", "checked", "left_out"),
        [
            (Uniform(0.1), None, set(), {"web_crippling"}),
            (Axles(VEHICLES["HS20"]), Fatigue(), set(), {"web_crippling", "web_sidesway"}),
            (Axles(VEHICLES["HS20"], bearing_length=10.0), None, {"web_bearing", "web_sidesway"}, {"wheel_fatigue"}),
            (
                Axles(VEHICLES["HS20"], bearing_length=10.0),
                Fatigue(),
                {"web_bearing", "web_sidesway", "wheel_fatigue"},
                set(),
            ),
            (Point(9.0, 400.0, bearing_length=5.0), Fatigue(), {"web_bearing", "web_sidesway"}, {"local_fatigue"}),
            (Envelope((0.0, 900.0), (0.0, 900.0), (1.0, 1.0)), None, set(), {"web_crippling", "web_sidesway"}),
        ],
    )
    def test_a_load_on_the_web_is_checked_or_listed(self, load, fatigue, checked, left_out):
        check = check_girder(line([900], [load], fatigue=fatigue), stepped(THIN))
        names = {"web_bearing", "web_crippling", "web_sidesway", "wheel_fatigue", "local_fatigue"}
        assert (names & set(check.checks), names & set(check.not_checked)) == (checked, left_out)
        assert "weld" in check.checks and "stiffeners" in check.not_checked["welds"]


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        *(([(x, THICK)], "between 0 and 900") for x in (0.0, -5.0, 900.0, 2000.0, np.nan, np.inf)),
        ([(500.0, THICK), (300.0, THIN)], "rising order"),
        ([(300.0, THICK), (300.0, THIN)], "stand apart"),
        ([(300.0, section(depth=66.0))], "depth must be the same"),
        ([(300.0, section((18, 0.0)))], "top flange thickness"),
        ([(300.0, section(steels=(50, np.nan, 50)))], "yield stress"),
        ([(1.0 + x, THICK) for x in range(500)], "limit is 500"),
    ],
)
def test_bad_steps_are_refused(steps, words):
    with pytest.raises(InputError, match=words):
        check_girder(line([900], [DEAD]), stepped(THIN, *steps))


def test_a_later_piece_s_own_steel_is_never_dropped():
    problem, girder = line([1200], [DEAD], deck=True), stepped(THIN, (300.0, section(steels=(36, 36, 36))))
    assert bending(problem, girder).utilization == approx(36_000 / modulus(1.0) / (36 * 18 / 33))
    with pytest.raises(InputError, match="every section"):
        member(problem, girder).bending()
