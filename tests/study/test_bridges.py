"""Studies under rules that build a girder in stages: [bridge], [deck], their loads and their fatigue."""

import json
import math
import re
import tomllib
from dataclasses import fields

import pytest
from examples import ROOT, cli, girder

from pgstudy.design.problem import Girder
from pgstudy.design.stock import METRIC_STOCK, US_STOCK, stock_for
from pgstudy.mechanics.bridge import Brackets, Bridge, Deck, Distribution, Studs
from pgstudy.rules import RULE_SETS
from pgstudy.rules.fatigue import Fatigue
from pgstudy.study import girder_toml, parse_study, template

STAGED = "aashto-lrfd"
DEAD = {"case": "dead", "type": "uniform", "value": "0.92 kip/ft"}
LIVE = {"case": "live", "type": "uniform", "value": "0.3 kip/ft"}
TABLE = {"type": "envelope", "table": {"x (ft)": [0, 60, 120], "M (kip-ft)": [0, 1800, 0], "V (kip)": [60, 0, -60]}}
FACTORS = {"moment": 0.7, "shear": 0.8, "fatigue": 0.45}
ALONE = {"bridge": None, "deck__width": "8 ft"}
BARE = {"bridge": None, "deck": None}
SWEEP = {"kind": "sweep", "search": None, "grid": {"alpha": 1.5, "beta": 120}}
PLATES = {"web": {"depth": "54 in", "thickness": "1/2 in"}, "flange": {"width": "16 in", "thickness": "1 in"}}
CHECK = {"kind": "check", "search": None, "girder": PLATES}
EVERY_KEY = {
    "span": {"lengths": ["100 ft", "100 ft"], "unbraced_length": "20 ft"},
    "bridge__skew": "-20°",
    "bridge__position": "Exterior",
    "bridge__adtt": 1000,
    "bridge__live_factor": 1.25,
    "bridge__edge_distance": "1.5 ft",
    "bridge__skew_reduction": True,
    "bridge__distribution": FACTORS | {"fatigue_shear": 0.6, "deflection": 0.4},
    "bridge__brackets": {"dead": "0.12 klf", "construction": "0.24 klf", "machine": "3 kip", "depth": "3 ft"},
    "deck__modular_ratio": 8,
    "deck__reinforcement": "10.56 in2",
    "deck__bar_height": "4.63 in",
    "deck__width": "78 in",
    "deck__density": "115 pcf",
    "deck__studs": {"diameter": "3/4 in", "per_row": 2, "pitch": "9 in", "tensile_strength": "65 ksi"},
    "deck__pours": [
        {"from": "130 ft", "to": "200 ft"},
        {"from": "70 ft", "to": "100 ft", "order": 7},
        {"from": "0 ft", "to": "70 ft", "order": 1},
    ],
    "fatigue": {},
}


def pours(*stretches):
    return [{"from": f"{start} ft", "to": f"{end} ft"} for start, end in stretches]


def test_a_plain_bridge(read):
    study = read("bridge")
    problem = study.problem
    assert (problem.bridge, problem.deck) == (Bridge(5, 96, 30, 408), Deck(8, 4, 4))
    stages = [(load.case, load.stage) for load in problem.loading.loads]
    assert stages == [("dead", "steel"), ("dead", "composite"), ("surfacing", "steel")]
    assert list(study.resolved)[4:9] == ["material", "span", "bridge", "deck", "loads"]


def test_every_key(read):
    study = read("bridge", **EVERY_KEY)
    factors, brackets = Distribution(0.7, 0.8, 0.45, 0.6, 0.4), Brackets(0.01, 0.02, 3, 36)
    assert study.problem.bridge == Bridge(5, 96, 30, 408, 20, "exterior", 1000, factors, 18, True, brackets, 1.25)
    studs = Studs(0.75, 2, 9, 65)
    density = pytest.approx(0.115 / 12**3)
    assert study.problem.deck == Deck(
        8, 4, 4, 8, width=78, bar_area=10.56, bar_height=4.63, density=density, studs=studs
    )
    assert study.problem.loading.pours == (((0, 840), (1560, 2400)), ((840, 1200),))
    assert study.warnings == ()


@pytest.mark.parametrize("skew", [20, -20, "20", "20 deg", "20°", " -20 Degrees ", "20.0deg."])
def test_skew_is_a_size_in_degrees(read, skew):
    assert read("bridge", bridge__skew=skew).problem.bridge.skew == 20


def test_a_sharp_skew_is_taken_with_the_users_own_factors(read):
    assert read("bridge", bridge__skew=60).warnings == ()
    assert read("bridge", bridge__skew=70, bridge__distribution=FACTORS).problem.bridge.skew == 70


@pytest.mark.parametrize(("given", "share"), [("1%", 0.01), (0.012, 0.012), ("0.012", 0.012), ("1.5 %", 0.015), (0, 0)])
def test_bars_as_a_share(read, given, share):
    deck = read("bridge", deck__reinforcement=given).problem.deck
    assert (deck.reinforcement, deck.bar_area) == (share, None)


def test_pours_that_meet_but_for_rounding_are_joined(read):
    given = [{"from": "33.333 ft", "to": "119.999 ft"}, {"from": "0 ft", "to": "33'-4\""}]
    assert read("bridge", deck__pours=given).problem.loading.pours == (((400, 1440),), ((0, 400),))


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"bridge__girders": 1}, "bridge.girders", "from 2"),
        ({"bridge__girders": None}, "bridge.girders", "missing"),
        (
            {"bridge__girders": 2, "bridge__spacing": "32 ft", "bridge__position": "interior"},
            "bridge.position",
            "outer",
        ),
        ({"bridge__spacing": "8 in"}, "bridge.spacing", "not plausible"),
        ({"bridge__overhang": "-1 ft"}, "bridge.overhang", "zero or more"),
        ({"bridge__roadway": "38 ft"}, "bridge.roadway", "which is 37 ft wide"),
        ({"bridge__roadway": "9 ft"}, "bridge.roadway", "10 ft"),
        ({"bridge__edge_distance": "3 ft"}, "bridge.edge_distance", "beyond the overhang"),
        ({"bridge__edge_distance": "-1 ft"}, "bridge.edge_distance", "ends 3 ft outside the other"),
        ({"bridge__skew": -61}, "bridge.skew", "moment, shear, fatigue"),
        ({"bridge__skew": 65, "bridge__distribution": {"moment": 0.7}}, "bridge.skew", ": shear, fatigue"),
        ({"bridge__skew": 90, "bridge__distribution": FACTORS}, "bridge.skew", "square bridge"),
        ({"bridge__skew": "0.35 rad"}, "bridge.skew", "degrees"),
        ({"bridge__skew": "20%"}, "bridge.skew", "degrees"),
        ({"bridge__adtt": 0}, "bridge.adtt", "infinite life"),
        ({"bridge__distribution": 0.7}, "bridge.distribution", "not a table"),
        ({"bridge__distribution": {"momnet": 0.7}}, "bridge.distribution.momnet", "Did you mean moment?"),
        ({"bridge__distribution": {"shear": 0}}, "bridge.distribution.shear", "above zero"),
        ({"bridge__brackets": {"machine": "3 klf"}}, "bridge.brackets.machine", "a force"),
        ({"bridge": None}, "deck.width", "add a [bridge]"),
        ({"deck__strength": None}, "deck.strength", "missing"),
        ({"deck__strength": None, "deck__fc": "4 ksi"}, "deck.fc", "Did you mean strength?"),
        ({"deck__strength": "4000 ksi"}, "deck.strength", "not plausible"),
        ({"deck__thickness": "8 mm"}, "deck.thickness", "not plausible"),
        ({"deck__reinforcement": 1}, "deck.reinforcement", 'Write "1%" or "1 in2"'),
        ({"deck__reinforcement": "0.8"}, "deck.reinforcement", 'Write "0.8%"'),
        ({"deck__reinforcement": "20%"}, "deck.reinforcement", "not plausible"),
        ({"deck__reinforcement": "1 ft2"}, "deck.reinforcement", "of the slab's area"),
        ({"deck__reinforcement": "1 in"}, "deck.reinforcement", "an area"),
        ({"deck__reinforcement": True}, "deck.reinforcement", "number"),
        ({"deck__bar_height": "9 in"}, "deck.bar_height", "underside"),
        ({"deck__studs": {"per_row": 0}}, "deck.studs.per_row", "whole number"),
        ({"deck__pours": pours((0, 70), (60, 120))}, "deck.pours[2]", "overlaps deck.pours[1], which ends at 70 ft"),
        ({"deck__pours": pours((70, 30))}, "deck.pours[1].to", "start before it ends"),
        ({"deck__pours": pours((70, 130))}, "deck.pours[1].to", "beyond the span"),
        ({"deck__pours": [{"to": "9 ft"}]}, "deck.pours[1].from", "missing"),
        ({"deck__pours": pours((0, 70)), "chart__span": ["100 ft"]}, "deck.pours", "the span is an axis"),
        ({"loads": [LIVE | {"stage": "steel"}]}, "loads[1].stage", "only a dead load"),
        ({"loads": [DEAD | {"stage": "wet"}]}, "loads[1].stage", '"steel", "composite"'),
        ({"loads": [DEAD | {"type": "lane"}]}, "loads[1].case", "cannot move"),
        ({"loads": [{"case": "dead", "type": "axles", "vehicle": "HS20"}]}, "loads[1].case", "cannot move"),
        ({"loads": [DEAD | {"type": "lane", "case": "surfacing"}]}, "loads[1].case", '"construction"'),
        ({"loads": [TABLE | {"case": "construction"}]}, "loads[1].case", '"surfacing"'),
        ({"loads": [DEAD | {"min_value": "0.5 klf"}]}, "loads[1].min_value", "only a live load"),
        ({"loads": [DEAD | {"case": "construction", "frequency": "2 Hz"}]}, "loads[1].frequency", "only a live load"),
        (BARE | {"loads": [TABLE | {"case": "factored"}]}, "loads[1].case", "service and construction"),
        (ALONE | {"loads": [TABLE]}, "loads[1].case", "a table with no case"),
        ({"deck__composite": False, "loads": [TABLE | {"case": "total"}]}, "loads[1].case", "dead from live"),
        ({"fatigue__cycles": 2e6}, "fatigue.cycles", "adtt"),
        ({"fatigue": {}, "chart__imperfection": [100, 200]}, "chart.imperfection", "solver = true"),
        ({"rules": "aashto"}, "rules", f'"{STAGED}"'),
        (SWEEP | ALONE | {"loads": None}, "loads", "deck"),
    ],
)
def test_a_mistake_is_one_line_with_its_key(mistakes, changes, key, words):
    (line,) = mistakes("bridge", **changes)
    assert line.startswith(f"study: {key}: ") and words in line


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"bridge__overhang": "2.5 in", "bridge__roadway": "30 ft"}, "bridge.overhang", "unusually small"),
        ({"bridge__overhang": "2.5 m"}, "bridge.overhang", "more than the girders' spacing"),
        ({"bridge__live_factor": 0.5}, "bridge.live_factor", "less than the code's traffic"),
        ({"bridge__roadway": "10.4 ft"}, "bridge.roadway", "under half"),
        ({"bridge__edge_distance": "0.5 ft"}, "bridge.edge_distance", 'write "1.5 ft"'),
        ({"bridge__skew": 0.35}, "bridge.skew", "degrees"),
        ({"bridge__adtt": 40_000}, "bridge.adtt", "one lane"),
        ({"bridge__distribution": {"moment": 7}}, "bridge.distribution.moment", "lanes"),
        ({"bridge__brackets": {}}, "bridge.brackets", "carry nothing"),
        ({"bridge__brackets": {"machine": "3 kip"}, "bridge__position": "interior"}, "bridge.brackets", "no effect"),
        ({"deck__modular_ratio": 24}, "deck.modular_ratio", "short-term"),
        ({"deck__reinforcement": "0.31 in2"}, "deck.reinforcement", "all the bars"),
        ({"deck__width": "10 ft"}, "deck.width", "the 8 ft of slab"),
        ({"deck__composite": False, "deck__studs": {}}, "deck.studs", "no effect"),
        ({"deck__self_weight": False, "loads__0__stage": "composite"}, "deck", "weighs nothing"),
        ({"deck": None, "loads": None}, "bridge", "weighs nothing"),
        ({"loads": [LIVE, DEAD]}, "loads[2]", "counted twice"),
        (ALONE | {"loads": [TABLE | {"case": "dead"}]}, "loads[1]", "125% of the slab's weight"),
        (ALONE | {"loads": None}, "loads", "only its own weight and the deck"),
        (ALONE | {"loads": None, "span__self_weight": False}, "loads", "only the deck"),
        ({"loads": [{"type": "axles", "vehicle": "HL-93"}]}, "loads[1].vehicle", "on top of"),
        ({"loads": [{"type": "axles", "vehicle": "HS20"}]}, "loads[1].vehicle", "on top of"),
        ({"loads": [LIVE | {"type": "lane"}]}, "loads[1].type", "on top of"),
        (ALONE | {"loads": [{"type": "axles", "vehicle": "HL-93"}]}, "loads[1].vehicle", "the axles alone"),
        ({"fatigue__web_category": "B"}, "fatigue.web_category", "solver = true"),
        ({"fatigue__web_stress_range": "12 ksi"}, "fatigue.web_stress_range", "solver = true"),
        ({"fatigue__imperfection": 100}, "fatigue.imperfection", "web_deflection"),
        ({"fatigue__imperfection_shape": "worst"}, "fatigue.imperfection_shape", "web_deflection"),
        ({"fatigue__live_fraction": 0.5}, "fatigue.live_fraction", "fatigue truck"),
    ],
)
def test_a_doubt_is_one_warning_with_its_key(read, changes, key, words):
    (line,) = read("bridge", **changes).warnings
    assert line.startswith(f"{key}: ") and words in line


@pytest.mark.parametrize(
    "changes",
    [
        {"loads": None},
        {"loads": [], "span__self_weight": False},
        {"deck__self_weight": False, "loads": [DEAD]},
        {"deck__composite": False},
        {"deck": None},
        {"loads": [DEAD | {"stage": "composite"}, DEAD | {"factor": 0.2}]},
        {"loads": [TABLE | {"case": "surfacing"}, LIVE | {"frequency": "1 Hz"}], "fatigue__live_fraction": 0.5},
        {"loads": [{"case": "construction", "type": "axles", "vehicle": "HS20"}]},
        {"loads": [LIVE | {"case": "Construction", "type": "lane"}]},
        {"fatigue": {"solver": True, "web_category": "B"}, "chart__imperfection": [100, 200]},
        {"fatigue__imperfection": 100, "limits__web_deflection": "b/500", "chart__imperfection": [100, 200]},
        {"fatigue__imperfection": 100, "chart__web_deflection": ["b/500"]},
        ALONE | {"deck__composite": False, "loads": [TABLE]},
        ALONE | {"fatigue__cycles": 5e6},
        BARE | {"loads": [TABLE]},
        SWEEP | {"loads": None},
        SWEEP | BARE | {"loads": [DEAD], "compare": "basler", "fatigue": {}},
        CHECK,
        EVERY_KEY,
    ],
)
def test_a_sound_study_is_silent_and_so_is_its_resolved_form(read, changes):
    study = read("bridge", **changes)
    assert study.warnings == ()
    assert parse_study(json.loads(json.dumps(study.resolved, allow_nan=False))) == study


@pytest.mark.parametrize(
    ("changes", "key"), [({"rules": "basler"}, "rules"), (SWEEP | {"compare": "basler"}, "compare")]
)
def test_rules_without_stages_refuse_what_needs_them(mistakes, changes, key):
    lines = mistakes("bridge", loads__0__case="construction", **changes)
    keys = ["bridge", "deck", "loads[1].case", "loads[2].stage", "loads[3].case"]
    assert [line.split(": ")[1] for line in lines] == keys
    assert all(f'{key} = "basler" does not build a girder in stages' in line and STAGED in line for line in lines)


def test_a_sweep_must_suit_staged_rules_that_it_is_compared_with(mistakes):
    (line,) = mistakes("sweep", compare=STAGED, loads=[DEAD | {"type": "lane"}])
    assert "cannot move" in line and STAGED in line


def test_a_bridge_alone_is_enough_for_a_sweep_to_size_girders(read):
    assert read("bridge", **SWEEP, loads=None).grid.problem.bridge == read("bridge").problem.bridge


def test_the_solver_is_on_by_default_only_without_stages(read):
    usual, off = read("check"), read("check", fatigue__solver=False)
    assert usual.problem.fatigue.solver and "solver" not in usual.resolved["fatigue"]
    assert (off.problem.fatigue, off.resolved["fatigue"]["solver"]) == (Fatigue(solver=False), False)
    bridge = read("bridge", fatigue={})
    assert (bridge.problem.fatigue, bridge.resolved["fatigue"]) == (Fatigue(solver=False), {"solver": False})
    assert read("bridge", fatigue__solver=True).problem.fatigue == Fatigue()


@pytest.mark.parametrize(("name", "stock"), [("US", US_STOCK), ("metric", METRIC_STOCK)])
def test_the_default_stock_has_the_rules_least_plates_and_fits_the_catalogue(read, name, stock):
    least = stock_for(stock, RULE_SETS[STAGED])
    assert least.web_thickness[0] > stock.web_thickness[0]
    study = read("bridge", search={"stock": name, "grades": ["50 ksi", "70 ksi"]})
    assert study.problem.stock == least and study.search.unequal_flanges
    assert read("bridge", **CHECK | {"girder": PLATES | {"stock": name}}).problem.stock == least


def test_listed_sizes_stay_as_given(read):
    assert read("bridge", search__web_thickness=["3/8 in", "1/2 in"]).problem.stock.web_thickness == (0.375, 0.5)


@pytest.mark.parametrize("changes", [{"deck": None}, {"deck__composite": False}, {"search__unequal_flanges": False}])
def test_flanges_are_equal_without_a_composite_deck_or_if_asked(read, changes):
    assert not read("bridge", **changes).search.unequal_flanges


@pytest.mark.parametrize("changes", [{}, EVERY_KEY, {"loads": None, "bridge__distribution": {}}, ALONE])
def test_a_searchs_answer_reads_back_to_the_same_problem(read, changes):
    study = read("bridge", **changes | {"search": {}})
    check = parse_study(tomllib.loads(girder_toml(study, study.problem, Girder(girder(web=(54, 0.5)).section))))
    assert (check.problem, check.warnings) == (study.problem, ())


@pytest.mark.parametrize("units", ["US", "SI"])
def test_the_starter_study_is_silent_with_and_without_its_options(units):
    text, count = re.subn(r"(?m)^# (?=\[\[|\w+ = )", "", template("bridge", units))
    plain, full = (parse_study(tomllib.loads(each)) for each in (template("bridge", units), text))
    assert count and (plain.units.name, plain.warnings, full.warnings) == (units, (), ())
    assert math.isclose(plain.problem.loading.span, 1440, rel_tol=0.02) and full.problem.bridge.brackets


def test_init_writes_the_starter_study(tmp_path):
    assert cli("init", "bridge", "--units", "si", cwd=tmp_path).returncode == 0
    assert (tmp_path / "bridge.toml").read_text(encoding="utf-8") == template("bridge", "SI")


def test_the_reference_page_gives_a_valid_study_and_every_key():
    page = (ROOT / "docs" / "bridges.md").read_text(encoding="utf-8")
    whole, *parts = (tomllib.loads(block) for block in re.findall(r"```toml\n(.*?)```", page, re.DOTALL))
    for part in ({}, *parts):
        changed = {key: whole.get(key, {}) | table for key, table in part.items()}
        if "grid" in part:
            changed |= {"kind": "sweep", "girder": None}
        assert parse_study({key: value for key, value in (whole | changed).items() if value}).warnings == ()
    keys = {field.name for owner in (Bridge, Brackets, Distribution, Deck, Studs) for field in fields(owner)}
    assert [key for key in keys - {"live_factor", "bar_area"} if f"`{key}`" not in page] == []
