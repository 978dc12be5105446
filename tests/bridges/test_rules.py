"""AASHTO's rules that no published value reaches, each worked by hand on a 100 ft span or on two of them."""

from functools import cache
from math import pi, radians, sqrt, tan

import numpy as np
import pytest
from pytest import approx

import pgstudy
from pgstudy.design.check import check_girder
from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.mechanics.bridge import Brackets, Bridge, Deck, Distribution, Studs
from pgstudy.mechanics.composite import Composite, Slab
from pgstudy.mechanics.loads import Loading, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.rules.aashto import LRFD, distribution

E, FOOT, SPAN = 29_000, 12.0, 1200.0
SECTION = Section(48.0, 0.5, Plate(16.0, 1.0), Plate(16.0, 1.0))
AREA, INERTIA = 56, 0.5 * 48**3 / 12 + 32 * (24.5**2 + 1 / 12)
DEAD = 1.0 + AREA * 0.490 / 144  # kip/ft on the bare steel
# The slab is 96 × 8 in, with n = 8 and its middle 30 in above the web's.
AXIS = 96 * 30 / (96 + AREA)
SHORT_TERM = INERTIA + AREA * AXIS**2 + 96 * ((30 - AXIS) ** 2 + 8**2 / 12)
FACTORS = Distribution(moment=0.6, shear=0.8, fatigue=0.4, fatigue_shear=0.5, deflection=0.5)
FATIGUE_MOMENT = 0.4 * 1.15 * FOOT * (32 * 25 + 32 * 10 + 8 * 18)  # at midspan
A_SC = pi * 0.875**2 / 4


def fatigue_shear(feet):
    """The greatest, so far from the support."""
    return 0.5 * 1.15 * (72 * (100 - feet) - 32 * 30 - 8 * 44) / 100


def strength_shear(feet):
    live = 1.33 * (72 * (100 - feet) - 32 * 14 - 8 * 28) / 100 + 0.64 * (100 - feet) ** 2 / 200
    return 1.25 * DEAD * (50 - feet) + 1.75 * 0.8 * live


@cache
def checked(
    spans=1, braces=(25, 50, 75), stiffeners=(), deck=(), loads=(), section=SECTION, steps=(), limit=None, **bridge
):
    """`deck` holds pairs of its settings, or is None for no deck."""
    bridge = Bridge(5, 96.0, 48.0, 408.0, **{"position": "interior", "distribution": FACTORS} | bridge)
    slab = None if deck is None else Deck(8.0, 4.0, 2.0, 8.0, self_weight=False, **dict(deck))
    loads, braces = (Uniform(1 / FOOT, case="dead"), *loads), tuple(FOOT * x for x in braces)
    loading = Loading(spans * SPAN, loads, brace_positions=braces, piers=(SPAN,) * (spans - 1))
    problem = Problem(Material(50.0), loading, LRFD, limit, deck=slab, bridge=bridge)
    return check_girder(
        problem, Girder(section, tuple(Stiffener(FOOT * x, plate) for x, plate in stiffeners), (), steps)
    )


def pair(result):
    return result.demand, result.capacity


def term(result, symbol):
    return result.terms[symbol][0]


class TestFatigueLife:
    """At the connection plate at midspan, on the bottom flange's inner face."""

    RANGE = FATIGUE_MOMENT * (AXIS + 24) / SHORT_TERM

    @pytest.mark.parametrize("adtt", [None, 980, 5000])
    def test_infinite(self, adtt):
        result = checked(adtt=adtt).checks["detail_fatigue"]
        assert pair(result) == approx((1.75 * self.RANGE, 12))
        assert (result.combination, result.position) == ("Fatigue I", 600) and "category C'" in result.clause.source

    @pytest.mark.parametrize("adtt", [100, 970])
    def test_finite(self, adtt):
        result = checked(adtt=adtt).checks["detail_fatigue"]
        assert pair(result) == approx((0.8 * self.RANGE, (44e8 / (365 * 75 * adtt)) ** (1 / 3)))
        assert result.combination == "Fatigue II"

    def test_with_no_plate_in_the_span_the_flange_weld_governs(self):
        result = checked(braces=(0, 100)).checks["detail_fatigue"]
        assert result.capacity == 16 and 1 < result.demand / (1.75 * self.RANGE) < 1.02  # the peak is off midspan

    def test_the_web_may_not_buckle_in_shear(self):
        result = checked(stiffeners=((4, None), (12, None))).checks["web_shear_fatigue"]
        buckling = 1.57 * E * 6.25 / 50 / 96**2 * 0.58 * 50 * 24
        assert pair(result) == approx((DEAD * 46 + 1.75 * fatigue_shear(4), buckling), rel=1e-3)
        assert checked().checks["web_shear_fatigue"].demand == 0  # no panel is stiffened


class TestStuds:
    FLOW = 96 * (30 - AXIS) / SHORT_TERM

    def test_the_pitch_for_infinite_life(self):
        result = checked().checks["stud_pitch"]
        assert pair(result) == approx((3.5, 3 * 7 * A_SC / (1.75 * fatigue_shear(0) * self.FLOW)))

    def test_the_pitch_for_finite_life(self):
        strength = A_SC * (1040e8 / (365 * 75 * 3000)) ** 0.2
        assert checked(adtt=3000).checks["stud_pitch"].capacity == approx(
            3 * strength / (0.8 * fatigue_shear(0) * self.FLOW)
        )

    def test_the_pitch_for_strength(self):
        """The slab crushes at 2,611 kips, before the steel yields at 2,800."""
        result = checked(adtt=1).checks["stud_pitch"]
        assert 47.5 * FOOT <= term(result, "L_s") <= 50 * FOOT
        assert result.capacity == approx(3 * 0.7 * A_SC * 60 * term(result, "L_s") / (0.85 * 4 * 768))

    def test_a_pier_adds_the_tension_in_the_deck(self):
        result = checked(2, (25, 50, 75, 125, 150, 175), adtt=1).checks["stud_pitch"]
        assert term(result, "P") == approx((0.85 + 0.45) * 4 * 768) and 55 <= term(result, "L_s") / FOOT <= 60

    @pytest.mark.parametrize(
        ("studs", "expected"),
        [
            (Studs(pitch=3.0), (3.5, 3)),
            (Studs(pitch=24.0), (24, checked().checks["stud_pitch"].capacity)),
            (Studs(per_row=5), (4 * 3.5 + 0.875 + 2, 16)),
        ],
        ids=["too close", "too far", "too many"],
    )
    def test_given_studs_can_fail(self, studs, expected):
        check = checked(deck=(("studs", studs),))
        assert pair(check.checks["stud_pitch"]) == approx(expected) and "stud_pitch" in check.failing


class TestWeb:
    PLASTIC = 0.58 * 50 * 24

    def test_connection_plates_stand_at_every_brace(self):
        assert [one.position for one in checked().girder.stiffeners] == [300, 600, 900]

    @pytest.mark.parametrize(("feet", "coefficient"), [(6, 5 + 5 / 1.5**2), (6.1, 5)])
    def test_an_end_panel_is_stiffened_up_to_one_and_a_half_depths(self, feet, coefficient):
        places = (feet, 12, 18, 82, 88, 100 - feet)
        result = checked(braces=(*places[:3], 25, 37, 50, 63, 75, *places[3:])).checks["shear"]
        assert pair(result) == approx((strength_shear(0), 1.57 * E * coefficient / 50 / 96**2 * self.PLASTIC))

    def test_a_stiffener_beside_a_panel_that_does_not_buckle(self):
        """I_t1 is of the shorter panel, 36 in long."""
        plate = Plate(4.0, 0.25)
        result = checked(stiffeners=((3, plate),)).checks["stiffener_rigidity"]
        first, ratio = 36 * 0.5**3 * (2.5 / 0.75**2 - 2), 50 / (0.31 * E / 16**2)
        assert (
            term(result, "I_t2") == approx(48**4 * ratio**1.3 / 40 * (50 / E) ** 1.5) and term(result, "I_t2") > first
        )
        assert pair(result) == approx((first, 0.25 * (8.5**3 - 0.5**3) / 12))

    @pytest.mark.parametrize(("plate", "expected"), [(Plate(3.75, 0.5), (16 / 4, 3.75)), (Plate(6.0, 0.3), (20, 16))])
    def test_a_stiffener_too_narrow_or_too_thin(self, plate, expected):
        check = checked(stiffeners=((4, plate),))
        assert pair(check.checks["stiffener_slenderness"]) == approx(expected) and not check.passes

    def test_a_bearing_stiffener_loses_its_clip(self):
        check = checked()
        plate = check.girder.bearing_stiffeners[0].plate
        contact = 2 * (plate.width - 1.5) * plate.thickness
        assert pair(check.checks["bearing_stiffener"]) == approx((strength_shear(0), 1.4 * 50 * contact))


class TestConstruction:
    MODULUS = INERTIA / 25
    RADIUS = 16 / sqrt(12 * (1 + 24 * 0.5 / (3 * 16)))

    @staticmethod
    def gradient(*places):
        moments = [x * (100 - x) for x in places]
        return 12.5 * 2500 / (2.5 * 2500 + 3 * moments[0] + 4 * moments[1] + 3 * moments[2])

    def test_inelastic_buckling_between_cross_frames(self):
        result = checked().checks["construction"]
        plastic, elastic = 1.1 * self.RADIUS * sqrt(E / 50), pi * self.RADIUS * sqrt(E / 25)
        stress = self.gradient(31.25, 37.5, 43.75) * (50 - 25 * (300 - plastic) / (elastic - plastic))
        assert pair(result) == approx((1.4 * DEAD * 1250 * FOOT / self.MODULUS, stress))

    def test_elastic_buckling_with_one_cross_frame(self):
        stress = self.gradient(12.5, 25, 37.5) * pi**2 * E / (600 / self.RADIUS) ** 2
        assert checked(braces=(50,)).checks["construction"].capacity == approx(stress)

    @pytest.mark.parametrize(("load", "factors"), [(0.5, (1.4, 1.4)), (2.0, (1.25, 1.5))])
    def test_the_worse_combination(self, load, factors):
        check = checked(loads=(Uniform(load / FOOT, case="construction"),))
        moment = (factors[0] * DEAD + factors[1] * load) * 1250 * FOOT
        assert check.checks["construction"].demand == approx(moment / self.MODULUS)
        assert check.checks["bending"].demand == checked().checks["bending"].demand

    def test_brackets_bend_the_outer_girder_alone(self):
        brackets = Brackets(dead=0.2 / FOOT, depth=36.0)
        result = checked(position="exterior", brackets=brackets).checks["construction"]
        stress, plain = 1.4 * DEAD * 1250 * FOOT / self.MODULUS, checked().checks["construction"]
        across = 1.4 * 0.2 / FOOT * 48 / 36 * 300**2 / 12 / (16**2 / 6)
        elastic = self.gradient(31.25, 37.5, 43.75) * pi**2 * E / (300 / self.RADIUS) ** 2
        assert pair(result) == approx((stress + 0.85 / (1 - stress / elastic) * across / 3, plain.capacity))
        assert pair(checked(brackets=brackets).checks["construction"]) == approx(pair(plain))

    def test_a_step_between_braces_takes_the_weaker_plate_and_no_gradient(self):
        wide = Section(48.0, 0.5, Plate(18.0, 1.0), Plate(18.0, 1.0))
        result = checked(steps=(Step(480.0, wide), Step(720.0, SECTION))).checks["construction"]
        assert (term(result, "C_b"), term(result, "b_fc")) == (1, 16)
        assert result.capacity == approx(checked().checks["construction"].capacity / self.gradient(31.25, 37.5, 43.75))


class TestFlexure:
    def test_with_no_deck_service_allows_four_fifths_of_yield(self):
        assert checked(deck=None).checks["service"].capacity == 40 and checked().checks["service"].capacity == 47.5

    def test_strength_iv_governs_under_a_heavy_dead_load(self):
        result = checked(loads=(Uniform(20 / FOOT, case="surfacing"), Uniform(20 / FOOT, case="dead"))).checks[
            "bending"
        ]
        assert result.combination == "Strength IV" and result.demand == approx(1.5 * (DEAD + 40) * 1250 * FOOT)

    def test_the_plastic_axis_in_the_bottom_flange(self):
        """The slab has 340 kips, top flange and web 500 each, and the bottom flange 2,000, with 330 in compression."""
        section = Section(20.0, 0.5, Plate(10.0, 1.0), Plate(20.0, 2.0), Steels(50.0, 50.0, 50.0))
        plastic = Composite(section, Slab(25.0, 4.0, None, 8.0, 4.0, 0.0, 2.0)).plastic
        moment = 340 * 23.33 + 500 * 20.83 + 500 * 10.33 + 330 * 0.33 / 2 + 1670 * 1.67 / 2
        assert plastic[:3] == approx((moment, 25.33, 20))

    def test_deflection_is_checked_only_against_a_limit_and_has_shear_strain(self):
        """At midspan, with the truck moved inch by inch."""
        axles = np.arange(500.0, 700.0)[:, None] + [-168, 0, 168]
        reach = np.minimum(axles, SPAN - axles)
        bending = reach * (3 * SPAN**2 - 4 * reach**2) / (48 * E * SHORT_TERM) @ [8, 32, 32]
        shear = reach / 2 / (E / 2.6 * 24) @ [8, 32, 32]
        expected = 0.5 * 1.33 * (bending + shear).max()
        assert pair(checked(limit=800).checks["deflection"]) == approx((expected, 1.5), rel=0.002)
        assert shear.max() > 0.04 * bending.max() and "deflection" not in checked().checks

    def test_surfacing_is_no_relief_in_fatigue(self):
        """Beside the pier, dead load compresses the bottom flange so much that the plates there do not count."""

        def counted(*loads):
            profile = checked(2, (80, 120), loads=loads).profiles["detail_fatigue"]
            return profile.utilization[np.isclose(profile.x, 960)].max()

        relieved = counted(Uniform(5 / FOOT, case="dead", stage="composite"))
        assert counted(Uniform(5 / FOOT, case="surfacing")) == approx(counted()) and relieved < counted() / 2


def factors(
    girders=5, spacing=8.0, d_e=1.0, slab=8.0, position="interior", spans=(100.0,), stiffness=(614_400,), **more
):
    """In feet. By default K_g/(12·L·t_s³) is 1."""
    roadway = FOOT * ((girders - 1) * spacing + 2 * d_e)
    bridge = Bridge(girders, FOOT * spacing, 72.0, roadway, **more)
    given = [FOOT * span for span in spans], np.array(stiffness, float)
    return distribution.factors(bridge, slab, position, *given)[0], list(distribution.warnings(bridge, slab, *given))


def formula(spacing=8.0, span=100.0, ratio=1.0):
    return 0.075 + (spacing / 9.5) ** 0.6 * (spacing / span) ** 0.2 * ratio**0.1


class TestDistribution:
    @pytest.mark.parametrize(
        ("given", "words"),
        [
            ({"spacing": 3.4, "girders": 9}, "spacing is 3.40 ft"),
            ({"slab": 4.4}, "thickness is 4.40 in"),
            ({"slab": 12.1}, "thickness is 12.10 in"),
            ({"spans": (19.0,)}, "a span is 19.00 ft"),
            ({"spans": (100.0, 241.0), "stiffness": (1e6, 1e6)}, "a span is 241.00 ft"),
            ({"d_e": -1.1}, "is -1.10 ft"),
            ({"d_e": 3.1}, "is 3.10 ft"),
            ({"stiffness": (9900,)}, "K_g is 9,900"),
            ({"stiffness": (7.1e6,)}, "K_g is 7,100,000"),
            ({"skew": 61.0}, "skew is 61.00°"),
        ],
    )
    def test_a_factor_out_of_range_is_warned_of_unless_it_is_given(self, given, words):
        (warning,) = factors(**given)[1]
        assert "extrapolated" in warning and words in warning
        assert factors(**given, distribution=FACTORS)[1] == []

    def test_the_ends_of_the_ranges_are_inside(self):
        assert factors(9, 3.5, -1.0, 4.5, spans=(20.0,), stiffness=(1e4,))[1] == []
        assert factors(4, 16.0, 3.0, 12.0, spans=(240.0,), stiffness=(7e6,), skew=60.0)[1] == []

    def test_the_warning_reaches_a_check(self):
        deep = Section(130.0, 1.0, Plate(30.0, 2.0), Plate(30.0, 3.0))
        assert any("extrapolated: K_g" in line for line in checked(section=deep, distribution=Distribution()).warnings)

    def test_a_study_with_too_much_skew_is_refused(self):
        bridge = {"girders": 5, "spacing": "8 ft", "overhang": "3 ft", "roadway": "34 ft", "skew": 65}
        plates = {"web": {"depth": "48 in", "thickness": "0.5 in"}, "flange": {"width": "16 in", "thickness": "1 in"}}
        study = {"kind": "check", "rules": "aashto-lrfd", "material": {"yield_stress": "50 ksi"}, "girder": plates}
        with pytest.raises(pgstudy.InputError, match=r"bridge\.skew.*60"):
            pgstudy.run(study | {"span": {"length": "100 ft"}, "bridge": bridge})

    @pytest.mark.parametrize(
        ("given", "expected", "words"),
        [
            ({"slab": None}, (1 + 2 / 8 + 4 / 8) / 2, "no [deck]"),  # wheels over the girder, and 6 and 4 ft from it
            ({"spacing": 18.0}, 0.85 * (8 + 14 + 18 + 12 + 8 + 2) / 18 / 2, "16 ft"),  # three trucks
            ({"girders": 2, "spacing": 12.0, "d_e": 2.0, "position": "exterior"}, 1.2 * (1 + 6 / 12) / 2, "three"),
        ],
    )
    def test_the_lever_rule_where_the_formulas_do_not_apply(self, given, expected, words):
        found, (warning,) = factors(**given)
        assert (found.moment[0], found.shear[0]) == approx((expected, expected))
        assert words in warning and "lever rule" in warning

    def test_three_girders(self):
        found, (warning,) = factors(3, 12.0)
        assert (found.moment[0], found.shear[0]) == approx((formula(12.0), (1 + 6 / 12 + 8 / 12 + 2 / 12) / 2))
        assert "three girders" in warning

    def test_a_pier_takes_the_mean_span_and_a_weighted_k_g(self):
        found, _ = factors(spans=(80.0, 120.0), stiffness=(4e5, 9e5))
        assert found.moment[2] == approx(formula(ratio=7e5 / 614_400))

    def test_skew_raises_shears_and_lowers_moments_only_if_asked(self):
        square, skewed, reduced = (
            factors(**more)[0] for more in ({}, {"skew": 40}, {"skew": 40, "skew_reduction": True})
        )
        slope = tan(radians(40))
        assert skewed.shear / square.shear == approx(1 + 0.2 * slope) and skewed.moment == approx(formula())
        assert reduced.moment == approx(formula() * (1 - 0.25 * sqrt(0.08) * slope**1.5))

    def test_lanes(self):
        assert [distribution.lanes(FOOT * feet) for feet in (10, 19.9, 20, 35.9, 36, 48)] == [1, 1, 2, 2, 3, 4]


def test_what_is_left_out_is_listed():
    always = {"splices", "cross_frames", "wind", "appendix_a6", "appendix_b6"}
    assert always <= set(checked().not_checked) and always <= set(checked(deck=None).not_checked)
    assert "pour_sequence" in checked(2, (80, 120)).not_checked and "pour_sequence" not in checked().not_checked
    assert "overhang_brackets" in checked(position="exterior").not_checked
    assert "overhang_brackets" not in checked(position="exterior", brackets=Brackets(dead=0.01)).not_checked
    assert any("not read from the specification" in line for line in checked().assumptions)
