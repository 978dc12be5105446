"""Sweeps and charts of bridge girders, against the check of the real girder and against every depth in turn."""

from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from examples import AMPLE, study

import pgstudy
from pgstudy.design.check import ORDER, check_girder
from pgstudy.design.member import Member, worst
from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.mechanics.bridge import Brackets, Bridge, Deck, Studs
from pgstudy.mechanics.loads import VEHICLES, Axles, Lane, Loading, Point, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.report.heatmap import EXTRAPOLATED
from pgstudy.rules import RULE_SETS
from pgstudy.rules.fatigue import Fatigue
from pgstudy.search.edges import SIZE_KEYS
from pgstudy.sweep.lattice import first_passing
from pgstudy.sweep.sizing import GOVERNING, Shapes, size_girders, utilizations
from pgstudy.sweep.slices import flags

AASHTO = RULE_SETS["aashto-lrfd"]
DEAD = (Uniform(0.012, case="dead"), Uniform(0.02, case="dead", stage="composite"), Uniform(0.015, case="surfacing"))
ONE = {"alpha": 1.5, "beta": 130, "area_ratio": 2, "flange_ratio": 0.7}
RANGES = {
    "alpha": (0.6, 4.0),
    "beta": (60, 150),
    "area_ratio": (0.5, 2.5),
    "flange_slenderness": (6, 12),
    "flange_ratio": (0.35, 1.2),
}


def seeded_problem(seed):
    """The seed's three lowest bits choose a deck, a bridge and a second span."""
    random = np.random.default_rng(seed)

    def any_of(*choices):
        return choices[random.integers(len(choices))]

    composite, on_bridge, spans = (seed >> bit & 1 for bit in range(3))
    *piers, length = np.cumsum(240.0 * random.integers(2, 11, 1 + spans)).tolist()
    spacing, loads, bridge, deck = any_of(60.0, 96.0, 132.0), DEAD, None, None
    if on_bridge:
        brackets = any_of(None, Brackets(0.01, 0.015, 3.0))
        bridge = Bridge(5, spacing, 36.0, 4 * spacing + 36, any_of(0, 40), adtt=any_of(None, 300.0), brackets=brackets)
    else:
        point = Point(60.0, round(0.3 * length), bearing_length=any_of(None, 12.0))
        loads += any_of((Uniform(0.1), point), (Axles(VEHICLES["HS20"], impact=0.3), Lane(0.05)))
    if composite or on_bridge:
        deck = Deck(
            any_of(6.0, 9.0),
            haunch=any_of(None, 4.0),
            reinforcement=any_of(0.01, 0.01, 0.006),
            width=None if on_bridge else spacing,
            composite=bool(composite),
            studs=Studs(pitch=any_of(None, None, 12.0)),
        )
    else:
        loads += (Uniform(0.07, case="dead"),)
    braces = tuple(np.sort(random.uniform(0, length, int(length / 150))).round().tolist())
    bracing = any_of({"unbraced_length": 240.0}, {"unbraced_length": 215.0}, {"brace_positions": braces})
    pours = any_of((), (((0.0, 0.35 * length),),))
    loading = Loading(length, loads, piers=tuple(piers), pours=pours, **bracing)
    fatigue = None if on_bridge else any_of(None, Fatigue(solver=False))
    material = Material(any_of(36.0, 50.0, 70.0))
    return Problem(material, loading, AASHTO, any_of(None, 800), fatigue, deck=deck, bridge=bridge)


def sized_points(problem, seed, count, **ranges):
    random = np.random.default_rng(seed)
    values = {name: np.exp(random.uniform(*np.log(ends), count)) for name, ends in (RANGES | ranges).items()}
    values |= size_girders(Shapes(problem, *values.values()))
    values["governing"] = np.array(GOVERNING)[values["governing"]]
    return [SimpleNamespace(**{name: value[..., at] for name, value in values.items()}) for at in range(count)]


def section_of(point, scale=1.0):
    depth, thickness, *flanges = (scale * float(getattr(point, name)) for name in ("depth", *SIZE_KEYS[1:]))
    return Section(depth, thickness, Plate(*flanges[:2]), Plate(*flanges[2:]))


def built(problem, point, scale=1.0):
    """With the point's plate at each cross-frame, and αb apart between them, which leaves an odd panel in each bay."""
    loading, section = problem.loading, section_of(point, scale)
    ends = np.array([point.end_panel_length, loading.span - point.end_panel_length])
    fixed = np.unique(np.concatenate([loading.bearings, problem.cross_frames, ends]).round(7))
    places = np.concatenate(
        [np.arange(left, right - 1e-3, point.alpha * section.depth) for left, right in pairwise(fixed)]
    )
    plate = Plate(float(point.stiffener_width), float(point.stiffener_thickness))
    return Girder(section, tuple(Stiffener(x, plate) for x in places.tolist()))


def passing_depths(problem, point, depths):
    shapes = Shapes(problem, *(np.full(len(depths), float(getattr(point, name))) for name in RANGES))
    return depths[utilizations(shapes, shapes.member(depths)).max(axis=0) <= 1 + 1e-9]


def with_girders(points):
    return [point for point in points if np.isfinite(point.weight)]


def swept(without=(), **changes):
    return study("bridge-sweep", without, **changes | {"grid": ONE | changes.get("grid", {})})


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def names(variable):
    return np.array(flags(variable))[variable.values].ravel().tolist()


@pytest.mark.parametrize("seed", [*range(8), 11])
def test_a_point_passes_the_full_check_and_no_shallower_girder_passes(seed):
    problem = seeded_problem(seed)
    points = sized_points(problem, seed, 4)
    assert with_girders(points)
    for point in points:
        if np.isnan(point.weight):
            assert not len(passing_depths(problem, point, max(problem.loading.spans) * np.geomspace(1 / 60, 1, 200)))
            continue
        assert check_girder(problem, built(problem, point)).failing == []
        assert not len(passing_depths(problem, point, point.depth * np.geomspace(0.6, 0.999, 60)))
    point = with_girders(points)[0]
    if point.governing in ("bending", "service", "deflection", "stud_pitch"):  # wherever the stiffeners stand
        assert point.governing in check_girder(problem, built(problem, point, 0.995)).failing


def test_a_girder_is_found_where_only_a_narrow_range_of_depths_is_ductile():
    problem = pgstudy.parse_study(swept()).grid.problem
    ranges = {"beta": (90, 110), "area_ratio": (0.9, 1.3), "flange_ratio": (0.49, 0.51), "flange_slenderness": (9, 9.2)}
    points = sized_points(problem, 1, 12, **ranges)
    depths, widths = np.geomspace(60, 200, 500), []
    for point in points:
        passing = passing_depths(problem, point, depths)
        if len(passing):
            assert passing[0] / 1.0025 < point.depth < passing[0] * 1.0005
            widths.append(passing[-1] / passing[0])
        else:
            assert np.isnan(point.weight) and point.governing == "ductility"
    assert len(widths) < len(points) and min(widths) < 1.05


def test_the_first_passing_number_is_found_past_jumps_and_before_later_failures():
    """One check falls steadily and jumps down at 300; the other fails from a number of its own."""
    last = np.array([2000, 302, 300, 299, 50])

    def evaluate(index, number):
        return np.array([1.6 * np.exp(-2e-4 * number) * np.where(number < 300, 1, 0.5), (number > last[index]) * 1.5])

    found, table, cause = first_passing(evaluate, np.zeros(5, int), 1000, np.array([1e-3, 1e-3]), 200)
    assert found.tolist() == [300, 300, 300, 1001, 1001] and cause.tolist() == [0, 0, 0, 1, 1]
    assert table[0, :3] == pytest.approx(0.8 * np.exp(-0.06))


def test_a_stiffener_passes_in_fatigue_wherever_it_stands():
    """Over a pier, the small top flange's worst place is where dead load ceases to keep it compressed."""
    loads = (Uniform(0.12, case="dead"), Axles(VEHICLES["HS20"], impact=0.3))
    loading = Loading(1500.0, loads, 60.0, piers=(660.0,))
    problem = Problem(Material(70.0), loading, AASHTO, fatigue=Fatigue(solver=False))
    points = sized_points(problem, 0, 6, beta=(60, 90), flange_ratio=(0.35, 0.5))
    governed = [point for point in points if point.governing == "detail_fatigue"]
    assert len(governed) >= 3
    for point in governed:
        checks = Member(problem, section_of(point)).details(np.linspace(0, 1500, 6001), 1, 0, ["stiffener"])
        assert 0.97 < worst(checks, 0) <= 1


def test_a_flange_too_narrow_for_bearing_stiffeners_is_made_wider():
    problem = Problem(Material(50.0), Loading(200.0, (Uniform(0.05),), 100.0), AASHTO)
    ranges = {"beta": (60, 80), "area_ratio": (1.5, 2), "flange_slenderness": (6, 7)}
    for point in sized_points(problem, 0, 3, **ranges):
        assert point.governing == "bearing_stiffener"
        assert check_girder(problem, built(problem, point)).failing == []
        assert "bearing_stiffener" in check_girder(problem, built(problem, point, 0.99)).failing


def test_cross_frames_bound_the_panels_and_are_weighed():
    """Eight bays of 25 ft, so eight pairs. The four girders carry a deck of 40 by 200 ft."""
    data = pgstudy.design_space(swept(grid={"alpha": [1.0, 5.0, 9.0]})).compute().squeeze()
    assert data.weight[1] == data.weight[2]
    flanges = data.flange_width * data.flange_thickness, data.bottom_flange_width * data.bottom_flange_thickness
    web = data.depth * data.web_thickness
    assert (flanges[0] / flanges[1]).values == pytest.approx(0.7) and (web / flanges[0]).values == pytest.approx(2)
    pairs = np.array([2400 / data.depth[0], 8, 8])
    volume = 2400 * (web + sum(flanges)) + pairs * 2 * data.stiffener_width * data.stiffener_thickness * data.depth
    assert data.weight.values == pytest.approx(volume.values * 490 / 1728)
    assert data.weight_per_deck_area.values == pytest.approx(4 * data.weight.values / 40 / 200)
    assert (data.stiffener_width >= np.maximum(2 + data.depth / 30, data.flange_width / 4) - 1e-9).all()


def test_the_live_factor_scales_a_bridges_traffic_and_brackets_are_felt():
    def weight(factor=1, lanes=1.0, **bridge):
        bridge["distribution"] = dict.fromkeys(("moment", "shear", "fatigue", "fatigue_shear", "deflection"), lanes)
        return pgstudy.design_space(swept(grid={"live_factor": factor}, bridge=bridge)).weight.values.item()

    doubled, plain = weight(2, 0.6), weight(1, 0.6)
    assert doubled == pytest.approx(weight(1, 1.2)) and doubled > 1.1 * plain
    brackets = {"dead": "0.5 kip/ft", "construction": "0.4 kip/ft", "machine": "12 kip"}
    assert weight(1, 0.6, brackets=brackets) > 1.02 * plain


def test_the_solvers_fatigue_is_that_of_the_worse_position():
    """The interior girder has the greater stresses, and the exterior one the greater range."""

    def utilization(position):
        problem = pgstudy.parse_study(swept(bridge={"position": position}, fatigue={"solver": True})).grid.problem
        shapes = Shapes(problem, *np.array([[1.2], [130.0], [2.0], [9.0], [0.7]]))
        return utilizations(shapes, shapes.member(np.array([95.0])))[ORDER.index("web_fatigue")].item()

    assert utilization("both") == max(utilization("interior"), utilization("exterior")) > 0


def test_a_sweep_flags_and_marks_extrapolated_factors(tmp_path):
    """At 200 ft the span is within the range, but the deeper girder's K_g is not."""
    grid = {"span": ["100 ft", "200 ft", "250 ft"], "beta": [125, 150], "area_ratio": 3}
    result = pgstudy.run(swept(grid=grid, units="SI"), tmp_path)
    assert result.dataset.extrapolated.squeeze().transpose("span", "beta").values.tolist() == [[0, 0], [0, 1], [1, 1]]
    warnings = "\n".join(result.data["warnings"])
    assert "a span is 250.00 ft" in warnings and "extrapolated at 3 of 6 points" in warnings
    assert "least plates: web_thickness" in warnings and result.data["extrapolated"] == 3
    assert "weight_per_deck_area.png" in result.data["files"] and result.data["units"]["area_weight"] == "kg/m²"
    assert EXTRAPOLATED in legend(pgstudy.plot(result))
    assert EXTRAPOLATED not in legend(pgstudy.plot(result, at={"span": "100 ft"}))
    pgstudy.export(result, tmp_path / "grid.csv")
    assert set(pd.read_csv(tmp_path / "grid.csv").area_weight_unit) == {"kg/m²"}


def test_a_lazy_sweep_warns_of_a_span_out_of_range_unless_the_factors_are_given():
    grid, span = {"span": ["15 ft", "60 ft"]}, {"length": "60 ft", "unbraced_length": "5 ft"}
    with pytest.warns(UserWarning, match="a span is 15.00 ft"):
        pgstudy.design_space(swept(grid=grid, span=span))
    own = {"distribution": {"moment": 0.8, "shear": 1.0, "fatigue": 0.5, "fatigue_shear": 0.7}}
    result = pgstudy.run(swept(grid=grid, span=span, bridge=own))
    assert result.data["warnings"] == [] and names(result.dataset.extrapolated) == ["in_range"] * 2


def test_what_holds_for_one_span_is_refused_or_warned_of_with_a_span_axis():
    grid = {"span": ["100 ft", "200 ft"]}
    with pytest.raises(pgstudy.InputError, match=r"deck\.pours: it holds for one length"):
        pgstudy.parse_study(swept(grid=grid, deck={"pours": [{"from": "0 ft", "to": "30 ft"}]}))
    (warning,) = pgstudy.run(swept(grid=grid) | {"span": {"braces": ["30 ft", "60 ft"]}}).data["warnings"]
    assert warning.startswith("span.braces: the cross-frames stay")


def test_a_continuous_composite_sweep_leaves_the_response_surface_alone():
    span = {"span": {"lengths": ["100 ft", "125 ft"], "unbraced_length": "25 ft"}}
    assert "web_deflection" not in pgstudy.design_space(swept() | span)
    with pytest.raises(pgstudy.InputError, match="cannot apply web_fatigue to a continuous composite girder"):
        pgstudy.parse_study(swept(fatigue={"solver": True}) | span)


def test_compare_gives_each_rule_sets_own_weight_for_unequal_flanges():
    def space(rules, **more):
        return pgstudy.design_space(study("sweep", ["fatigue"], grid=ONE, rules=rules, **more)).compute()

    ours, theirs = space("aashto-lrfd", compare="aisc360-lrfd"), space("aisc360-lrfd", compare="aashto-lrfd")
    assert ours.weight.notnull().all() and (ours.weight != theirs.weight).all()
    assert (ours.compared_weight == theirs.weight).all() and (theirs.compared_weight == ours.weight).all()


@pytest.mark.parametrize("rules", RULE_SETS)
def test_unequal_flanges_pass_the_full_check_over_a_pier_under_any_rules(rules):
    loading = Loading(1800.0, (Uniform(0.1, case="dead"), Uniform(0.12)), 120.0, piers=(840.0,))
    problem = Problem(Material(50.0), loading, RULE_SETS[rules])
    points = with_girders(sized_points(problem, 2, 3, alpha=(0.8, 2), flange_ratio=(0.5, 2), flange_slenderness=(6, 9)))
    assert len(points) >= 2
    for point in points:
        girder = built(problem, point)
        x = np.array([one.position for one in girder.stiffeners])
        odd = np.flatnonzero(np.isclose(x, 840.0))[0] - 1
        x[odd] = (x[odd - 1] + 840.0) / 2  # a sliver of a panel can ask more rigidity than fits on the flange
        unsized = tuple(map(Stiffener, x.tolist()))
        assert check_girder(replace(problem, stock=AMPLE), replace(girder, stiffeners=unsized)).failing == []


def test_a_chart_holds_each_spans_search_and_marks_extrapolated_factors(tmp_path):
    search = {
        "web_depth": ["54 in", "102 in"],
        "web_thickness": ["1/2 in", "3/4 in"],
        "flange_width": ["16 in", "30 in"],
        "flange_thickness": ["1 in", "2 1/2 in"],
        "trials": 3,
    }
    changes = {"search": search, "deck": {"haunch": "2 in"}}
    result = pgstudy.run(study("bridge-chart", chart={"span": ["100 ft", "260 ft"]}, **changes), tmp_path)
    short, long = result.data["girders"]
    alone = pgstudy.run(study("bridge-chart", ["chart"], span={"length": "100 ft"}, **changes))
    assert short["weight"] == pytest.approx(alone.data["weight"]["total"])
    assert short["weight_per_deck_area"] == pytest.approx(4 * short["weight"] / 40 / 100)
    assert (short["extrapolated"], long["extrapolated"]) == ("in_range", "extrapolated")
    warnings = "\n".join(result.data["warnings"])
    assert "a span is 260.00 ft" in warnings and "deck.haunch" in warnings and "not an AASHTO check" not in warnings
    figure = pgstudy.plot(result)
    assert EXTRAPOLATED in legend(figure) and figure.axes[1].get_ylabel() == "Steel per area of deck (lb/ft²)"
