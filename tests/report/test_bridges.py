"""What a user sees of a bridge.

"NSBA" values are those printed in the AISC/NSBA Standard Plans for Steel Bridges (January 2025), and "Example 2" those
of the NSBA Steel Bridge Design Handbook (2025), both as other projects quote them. The rest are closed forms.
"""

import json
import pickle
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest
from report.samples import checked
from report.test_calculation import Page
from report.test_figures import assert_legible
from report.test_summary import printed, words
from report.test_working import evaluate

from pgstudy.charset import spelt
from pgstudy.design.problem import Girder, Problem, Search, Stiffener
from pgstudy.design.results import Design, Optimum
from pgstudy.mechanics.bridge import Brackets, Bridge, Deck, Distribution, Studs
from pgstudy.mechanics.loads import Envelope, Lane, Loading, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.report.calculation import calculation_report
from pgstudy.report.data import check_data
from pgstudy.report.figures import check_figures, optimum_figures
from pgstudy.report.inputs import problem_facts
from pgstudy.report.summary import check_summary
from pgstudy.report.working import written
from pgstudy.rules import RULE_SETS
from pgstudy.study.model import OptimizeStudy
from pgstudy.units import SI, US

RULES = RULE_SETS["aashto-lrfd"]
NSBA = Bridge(5, 96.0, 30.0, 408.0, skew=20.0, adtt=1000.0)
DECK = Deck(8.0, 4.0, 4.0, 8.0, self_weight=False)
SECTION = Section(42.0, 0.5, Plate(15.0, 1.0), Plate(16.0, 1.25))


def permanent(steel=0.92, composite=0.3, surfacing=0.16):
    """In kip/ft."""
    later = Uniform(composite / 12, case="dead", stage="composite"), Uniform(surfacing / 12, case="surfacing")
    return Uniform(steel / 12, case="dead"), *later


SIMPLE = Problem(Material(50.0), Loading(1200.0, permanent(), 240.0), RULES, 800, deck=DECK, bridge=NSBA)


@cache
def one_span():
    """NSBA's 100 ft girder."""
    study, check = checked(SIMPLE, Girder(SECTION))
    return replace(study, resolved={"loads": [{"name": "Deck"}, {"name": "<b>Barriers"}, {}]}), check


@cache
def two_spans():
    """NSBA's girder of 2 × 100 ft."""
    span, pier = (
        replace(SECTION, top=Plate(16, 1), bottom=Plate(18, 1.25)),
        Section(42, 0.5, Plate(22, 1.25), Plate(22, 1.75)),
    )
    problem = replace(SIMPLE, loading=Loading(2400.0, permanent(0.93), 240.0, piers=(1200.0,)))
    return checked(problem, Girder(span, steps=(Step(840.0, pier), Step(1560.0, span))))


@cache
def example_2():
    """The span's section throughout."""
    loading = Loading(2160.0, permanent(1.2), 270.0, piers=(1080.0,))
    problem = replace(SIMPLE, loading=loading, deck=Deck(8.0, 4.0, 2.0, 8.0), bridge=Bridge(4, 120.0, 42.0, 408.0))
    return checked(problem, Girder(Section(42.0, 0.5, Plate(14.0, 0.75), Plate(16.0, 1.25))))


@cache
def everything():
    """A hybrid with every input given, in SI units."""
    brackets = Brackets(0.011, 0.017, 3.1, 33.0)
    bridge = Bridge(3, 110.0, 40.0, 260.0, 35.0, "both", 750.0, Distribution(shear=0.93), 17.0, True, brackets)
    deck = Deck(9.0, 4.5, 3.0, 7.5, width=85.0, bar_area=6.0, bar_height=5.0, studs=Studs(0.75, 2, 11.0, 65.0))
    loads = (*permanent(0.1), Uniform(0.01, case="construction"), Lane(0.01))
    loading = Loading(2400.0, loads, 240.0, piers=(1200.0,), pours=(((0.0, 900.0),),))
    pier = Section(42.0, 0.5625, Plate(22.0, 1.375), Plate(22.0, 1.75), Steels(70.0, 50.0, 70.0))
    steps = Step(1080.0, replace(pier, top=Plate(21.0, 1.125))), Step(1140.0, pier), Step(1300.0, SECTION)
    girder = Girder(SECTION, (Stiffener(1080.0), Stiffener(1320.0)), steps=steps)
    return checked(replace(SIMPLE, loading=loading, deck=deck, bridge=bridge), girder, SI)


@cache
def no_deck():
    return checked(replace(SIMPLE, deck=None), Girder(SECTION))


@cache
def no_bridge():
    loading = replace(SIMPLE.loading, loads=(*permanent(), Uniform(0.1)))
    return checked(replace(SIMPLE, loading=loading, bridge=None, deck=replace(DECK, width=96.0)), Girder(SECTION))


@cache
def neither():
    """And no cross-frames."""
    table = Envelope((0.0, 600.0, 1200.0), (0.0, 18000.0, 0.0), (60.0, 0.0, -60.0), case="total")
    return checked(Problem(Material(50.0), Loading(1200.0, (table,)), RULES), Girder(SECTION))


ALL = (one_span, two_spans, everything, no_deck, no_bridge, neither)


@cache
def data(sample):
    study, check = sample()
    return json.loads(json.dumps(check_data(check, study.units), allow_nan=False))


@cache
def page(sample):
    return Page(calculation_report(*sample(), {}))


@pytest.mark.parametrize(
    ("sample", "support", "published"),
    [(one_span, 0, (71, 8, 76, 28)), (two_spans, 0, (51, 6, 73, 24)), (two_spans, 1, (190, 20, 122, 64))],
)
def test_the_reactions_by_stage_are_nsbas(sample, support, published):
    one = data(sample)["reactions"][support]
    parts = one["dead_steel"] + one["dead_composite"], one["surfacing"], one["vehicle"], one["lane"]
    assert parts == pytest.approx(published, abs=1)
    assert (parts[0], parts[2] + parts[3]) == pytest.approx((one["dead"], one["live_max"]))


def test_a_simple_spans_moments_by_stage():
    found = data(one_span)
    for position in ("interior", "exterior"):
        forces, share = found["forces"]["positions"][position], found["distribution"][position]
        for part, load in {"dead_steel": 0.92 + 56 * 0.49 / 144, "dead_composite": 0.3, "surfacing": 0.16}.items():
            assert forces[part]["moment"][5] == pytest.approx(12 * load * 100**2 / 8)
        # The middle axle stands at midspan.
        in_a_lane = {"vehicle": 1.33 * (32 * 25 + 40 * 18), "lane": 0.64 * 100**2 / 8}
        for part, moment in in_a_lane.items():
            assert forces[part]["moment_max"][5] == pytest.approx(12 * share["moment"] * moment)
        truck = 1.15 * (32 * 25 + 8 * 18 + 32 * 10)
        assert forces["fatigue"]["moment_max"][5] == pytest.approx(12 * share["fatigue"] * truck)


def test_at_a_pier_the_lane_load_has_the_share_of_the_two_trucks():
    found = data(example_2)
    forces, share = found["forces"]["positions"]["interior"], found["distribution"]["interior"]["piers"][0]["moment"]
    assert forces["lane"]["moment_min"][10] == pytest.approx(-12 * share * 0.9 * 0.64 * 90**2 / 8, rel=1e-3)
    for key, live in forces["live"].items():
        assert np.add(forces["vehicle"][key], forces["lane"][key]) == pytest.approx(live, abs=1e-6)


def test_the_sections_and_factors_are_those_of_example_2():
    found = data(example_2)
    section = next(one for one in found["sections"] if one["position"] == "exterior")
    stages = [section[stage] for stage in ("long_term", "short_term")]
    values = [stage[key] for stage in stages for key in ("inertia", "top_modulus", "bottom_modulus")]
    assert values == pytest.approx([36315, 2700, 1189, 49905, 9672, 1285], rel=5e-3)
    others = section["steel"]["inertia"], section["plastic_moment"], section["plastic_depth"], section["slab_width"]
    assert others == pytest.approx((16401, 80672, 7.43, 102), rel=5e-3)
    shares = found["distribution"]
    factors = shares["interior"]["moment"], shares["exterior"]["moment"], shares["moment"], shares["shear"]
    assert factors == pytest.approx((0.736, 0.860, 0.860, 0.952), abs=2e-3)
    text = page(example_2).text
    assert shares["interior"]["spans"][0]["K_g"] == pytest.approx(528162, rel=5e-3)
    shown = [f" {value:,.0f} " for value in (*values, *others[:2], shares["interior"]["spans"][0]["K_g"])]
    assert [value for value in (*shown, "= 0.84 ", "= 0.732 ", "= 0.86 ", "= 0.76 ") if value not in text] == []


def test_the_camber_of_each_stage_is_that_of_its_own_stiffness():
    found = data(one_span)
    section = next(one for one in found["sections"] if one["position"] == found["camber"]["position"])

    def sag(load, stage):
        return load / 12 * (5 * 1200**4 / (384 * 29000 * section[stage]["inertia"]) + 1200**2 * 2.6 / (8 * 29000 * 21))

    parts = sag(0.92 + 56 * 0.49 / 144, "steel"), sag(0.46, "long_term")
    assert [found["camber"][key][5] for key in ("steel", "composite", "deflection")] == pytest.approx(
        [*parts, sum(parts)]
    )


def test_steel_per_deck_area():
    found = data(one_span)
    assert found["weight"]["web"] + found["weight"]["flanges"] == pytest.approx(19056, abs=1)  # NSBA
    expected = 5 * found["weight"]["total"] / (37 * 100)
    assert (found["weight"]["per_deck_area"], found["units"]["area_weight"]) == (pytest.approx(expected), "lb/ft²")
    assert f"Steel per deck area {expected:.1f} lb/ft²" in words(check_summary(*one_span()))
    assert "per_deck_area" not in data(no_bridge)["weight"]


def test_the_studs_at_midspan_are_set_by_the_slabs_force():
    """Three of 0.7·A·F_u in a row carry the lesser slab's or the steel's force, over half the span."""
    force = min(0.85 * 4 * 96 * 8, 50 * 56)
    for_strength = 3 * 0.7 * np.pi * 0.875**2 / 4 * 60 * 600 / force
    studs = data(no_bridge)["studs"]
    assert studs["greatest_pitch"] == pytest.approx([for_strength] * 11)
    assert studs["count"] == round(3 * 1200 / for_strength)
    assert "studs" not in data(no_deck)


def test_the_articles_hold_what_does_not_govern():
    """Ratios from an independent recomputation of NSBA's girder: 0.59 in sagging, and 0.93 in hogging."""
    articles = [one for one in data(two_spans)["articles"] if one["check"] == "bending"]
    ratios = [max(one["utilization"] for one in articles if way in one["source"]) for way in ("sagging", "hogging")]
    assert ratios == pytest.approx([0.59, 0.93], abs=0.03)


@pytest.mark.parametrize("sample", ALL)
@pytest.mark.slow
def test_every_check_is_shown_with_its_source_and_case(sample):
    study, check = sample()
    report, summary = page(sample), check_summary(study, check)
    for name, result in check.checks.items():
        assert data(sample)["checks"][name].get("case", "") == result.case
        assert result.clause.source in words(summary) and result.case in words(summary)
        others = [one.utilization for one in check.articles if one.clause.name == name]
        assert max(others, default=0) == pytest.approx(result.utilization, abs=1e-9)
    assert all(one.clause.source in report.text and one.case in report.text for one in check.articles)
    assert all(name in words(summary) and text in report.text for name, text in check.not_checked.items())
    assert {link[1:] for link in report.links} <= report.ids
    assert "10th edition" in report.text and "10th edition" in words(summary)
    assert "\\" not in spelt(printed(summary).replace("─", "-"), "cp1252")


def test_the_report_shows_every_input():
    given = (
        *("Nb = 3", "S = 2.794 m", "1.016 m from the outer web", "Roadway 6.604 m", "de = 0.4318 m", "θ = 35°, with a"),
        *("750 in one lane", "given: shear 0.93", "1.926 kN/m", "2.977 kN/m", "13.79 kN", "838.2 mm down"),
        *("ts = 228.6 mm", "31.03 MPa", "Haunch 76.2 mm", "n = 7.5", "bs = 2159 mm", "3870.96 mm²", "127 mm above"),
        *("d = 19.05 mm", "448.2 MPa", "2 in a row", "pitch of 279.4 mm", "2403 kg/m³", "1: 0–22.86 m"),
        *("dead (DC2) Uniform, 4.378 kN/m", "construction (CL) Uniform, 1.751 kN/m", "DC1, pour 1"),
    )
    assert [text for text in given if text not in page(everything).text] == []
    assert "dead (DC2) <b>Barriers Uniform, 0.3 kip/ft" in page(one_span).text
    assert "Fatigue under the bridge's fatigue truck" in page(one_span).text


def test_the_tables_forces_and_load_factors_give_the_checks_demand():
    check = one_span()[1]
    x, parts = check.diagrams.positions["exterior"].table([check.checks["bending"].position], ())
    at = {
        name: forces.moment_max[np.abs(x - check.checks["bending"].position).argmin()] for name, forces in parts.items()
    }
    total = (
        1.25 * (at["dead_steel"] + at["dead_composite"]) + 1.5 * at["surfacing"] + 1.75 * (at["vehicle"] + at["lane"])
    )
    assert (at["strength"], check.checks["bending"].demand) == pytest.approx((total, total))
    assert "Strength I 1.25 or 0.9 1.25 or 0.9 1.5 or 0.65 1.75 0" in page(one_span).text


@pytest.mark.parametrize("units", [US, SI], ids=["US", "SI"])
@pytest.mark.parametrize(
    ("girders", "spacing", "roadway"), [(2, 200, 216), (3, 96, 216), (3, 150, 340), (5, 96, 408), (4, 200, 620)]
)
def test_the_written_distribution_factors_give_those_that_are_used(girders, spacing, roadway, units):
    for skew, slab in product((0.0, 20.0, 45.0), (8.0, None)):
        bridge = Bridge(girders, spacing, 40.0, roadway, skew, skew_reduction=True)
        for position in bridge.positions:
            working = RULES.stages.distribution_working(bridge, slab, position, 1400.0, slab and 9e5)
            steps = written(working.lines, working.values, units, 13)
            assert [step.symbol for step in steps[-5:]] == ["g_M", "g_V", "g_Mf", "g_Vf", "g_Δ"]
            for step in steps:
                assert float(evaluate(step.substituted)) == pytest.approx(evaluate(step.result), rel=1e-9), step


@pytest.mark.parametrize("sample", ALL)
def test_each_curve_peaks_at_its_checks_utilisation(sample):
    check = sample()[1]
    assert {"bending", "service", "construction", "shear"} <= set(check.profiles)
    for name, profile in check.profiles.items():
        result = check.checks[name]
        assert profile.utilization.max() == pytest.approx(result.utilization, rel=1e-6), name
        if name != "weld":  # which is a step for each piece
            there = profile.utilization[np.abs(profile.x - result.position) < 1e-5]
            assert there.max() == pytest.approx(result.utilization, rel=1e-6), name


def test_a_result_can_be_sent_to_another_process():
    assert check_data(pickle.loads(pickle.dumps(two_spans()[1])), US) == data(two_spans)


def test_lateral_buckling_is_reported_where_the_stress_peaks():
    _, check = checked(replace(SIMPLE, loading=replace(SIMPLE.loading, unbraced_length=None)), Girder(SECTION))
    assert "lateral-torsional" in check.checks["construction"].clause.source
    assert check.checks["construction"].position == pytest.approx(600)


@pytest.mark.parametrize(("sample", "shown"), [(one_span, {"Slab 8 in", "Haunch 4 in", "4 @ 8 ft"}), (no_deck, set())])
def test_the_figures_are_legible(sample, shown):
    figures = check_figures(*sample())
    assert list(figures) == ["girder", "envelopes", "utilization", "cross_section"]
    texts = {text for figure in figures.values() for text in assert_legible(figure)}
    assert shown | {"Connection plates", "Cross-frames: every 20 ft", "Roadway 34 ft"} <= texts


def test_the_figures_of_a_search_mark_its_field_splices():
    check = everything()[1]
    optimum = Optimum(Design(check), "weight", ((9.0, True),), 0, None, None, False, "", 1, 0)
    study = OptimizeStudy(
        title="", units=SI, resolved={}, problem=check.problem, search=Search(field_splices=(1300.0,))
    )
    texts = {text for figure in optimum_figures(study, optimum).values() for text in assert_legible(figure)}
    assert "1 field splice, not designed" in texts


def test_the_steel_has_no_residual_stress_under_rules_that_use_none():
    staged, plain = SIMPLE, Problem(Material(50.0), Loading(1200.0, (Uniform(0.1),)))
    assert ["σ_r" in dict(problem_facts(one, US))["Steel"] for one in (staged, plain)] == [False, True]


def test_the_decks_tension_during_pours_is_listed_as_not_checked():
    poured = replace(SIMPLE, loading=replace(SIMPLE.loading, pours=(((0.0, 600.0),),)))
    assert "6.10.1.7" in checked(poured, Girder(SECTION))[1].not_checked["deck_during_pours"]
    assert "deck_during_pours" not in one_span()[1].not_checked
