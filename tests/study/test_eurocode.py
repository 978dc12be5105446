"""Study files under Eurocode 3. Yield stresses are those of EN 10025-2 and -3."""

import json
import math
import re
import tomllib
from dataclasses import fields, replace

import pytest
from examples import ROOT, cli

from pgstudy import run
from pgstudy.design.problem import Girder
from pgstudy.design.stock import METRIC_STOCK
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules.en1993 import EN1993, Settings
from pgstudy.study import girder_toml, parse_study, template
from pgstudy.units import INCH, KIP, KSI

PLATES = {"web": {"depth": "1500 mm", "thickness": "10 mm"}, "flange": {"width": "400 mm", "thickness": "45 mm"}}
CHECK = {"kind": "check", "search": None, "girder": PLATES}
SWEEP = {"kind": "sweep", "search": None, "grid": {"alpha": 1.5, "beta": 150}}
LANE = {"type": "lane", "value": "27 kN/m"}
LM1, FLM3 = {"type": "axles", "vehicle": "LM1"}, {"type": "axles", "vehicle": "FLM3", "case": "fatigue"}
ROAD = {"eurocode__use": "road", "loads": [LM1, LANE, FLM3], "fatigue": {}}
OTHER = {"rules": "aisc360-lrfd", "eurocode": None}
PLAIN = {"material": {"yield_stress": "355 MPa"}}
EVERY_KEY = {
    "use": "road",
    "end_post": "rigid",
    "end_post_spacing": "200 mm",
    "load_height": "shear centre",
    "combination": "6.10ab",
    "gamma_g": 1.25,
    "gamma_g_inf": 0.95,
    "gamma_q": 1.4,
    "xi": 0.925,
    "psi_0": 0.7,
    "psi_1": 0.5,
    "gamma_m0": 1.05,
    "gamma_m1": 1.15,
    "gamma_m2": 1.3,
    "gamma_mf": 1.15,
    "eta": 1.0,
    "weld_category": 100,
    "variable_amplitude": True,
    "lorries": 2e6,
    "lorry_weight": "300 kN",
    "design_life": 120,
    "lambda_4": 1.1,
}


@pytest.fixture
def study(read):
    """The starter with changes. It must read back the same from its resolved data."""

    def reread(**changes):
        found = read("eurocode", **json.loads(json.dumps(changes)))
        assert parse_study(json.loads(json.dumps(found.resolved, allow_nan=False))) == found
        return found

    return reread


def megapascals(*stresses):
    return [round(float(stress) * KSI, 6) for stress in stresses]


def test_the_defaults(study):
    problem = (found := study(**CHECK, eurocode=None, units=None, fatigue={})).problem
    assert (problem.rules, problem.stock, problem.fatigue.solver) == (EN1993, METRIC_STOCK, False)
    assert (found.units.name, found.warnings) == ("SI", ())
    assert megapascals(problem.material.elastic_modulus) == [210_000]
    assert megapascals(*found.girder.section.steels_of(problem.material)) == [335, 355, 335]
    assert not found.resolved["eurocode"].keys() & {"gamma_q", "gamma_m1"}  # they must follow a change of use


def test_every_setting_has_a_key(study):
    assert EVERY_KEY.keys() == {field.name for field in fields(Settings)}
    given = EVERY_KEY | {"end_post_spacing": 200 / INCH, "lorry_weight": 300 / KIP}
    assert vars(study(**ROAD, eurocode=EVERY_KEY).problem.rules.settings) == pytest.approx(given)


@pytest.mark.parametrize("name", ["S355", "s 355 jr", "S355J2+N", "S355K2", "S355NL", "S355J2+Z25"])
def test_a_grade_may_have_its_quality(study, name):
    assert megapascals(study(material__grade=name).problem.material.yield_at(40 / INCH)) == [345]


def test_a_plain_yield_stress_holds_at_every_thickness(study):
    assert megapascals(study(**PLAIN).problem.material.yield_at(80 / INCH)) == [355]


@pytest.mark.parametrize(
    ("changes", "steels"),
    [
        ({"girder__web__grade": "S235"}, [335, 235, 335]),
        ({"girder__flange__grade": "S460N"}, [430, 355, 430]),
        ({"girder__web__yield_stress": "300 MPa"}, [335, 300, 335]),
        (PLAIN | {"girder__flange__grade": "S420"}, [390, 355, 390]),
        ({"girder__flange__grade": "S460", "girder__web__thickness": "20 mm"}, [430, 345, 430]),
    ],
)
def test_a_plate_takes_its_own_steel_by_its_thickness(study, changes, steels):
    assert megapascals(*study(**CHECK, **changes).girder.section.steels) == steels


def test_grades_in_a_search_a_chart_and_a_grid(study):
    grades = [{"grade": "S460N", "price": "1.3 /kg"}, "S275"]
    search = study(material=None, search__grades=grades, search__steel_price="1 /kg")
    assert [grade.name for grade in search.search.grades] == ["S275", "S460N"]
    chart, grid = study(chart__grade=["S460", "S275"]), study(**SWEEP, grid__grade=["S460", "S275"]).grid
    for stresses in (
        [g.yield_stress for g in search.search.grades],
        *(a["yield_stress"] for a in (chart.chart, grid.axes)),
    ):
        assert megapascals(*stresses) == [275, 460]
    assert all(material.grading for material in (search.problem.material, chart.problem.material, grid.material))


def test_a_sweep_gives_the_settings_to_whichever_rules_take_them(study):
    own = study(**SWEEP, compare="aisc360-lrfd", eurocode__gamma_m0=1.1).grid
    assert own.rules.settings.gamma_m0 == 1.1 and own.problem.rules == own.rules
    other = study(**SWEEP, **ROAD, rules="basler", compare="en1993", eurocode__lorries=1e5, fatigue__cycles=1e6).grid
    assert (other.compare.settings.lorries, other.problem.fatigue.cycles) == (1e5, 1e6) and other.material.grading
    bare = study(**SWEEP, span=None, loads=None, limits=None, units=None, eurocode={"eta": 1})
    assert (bare.grid.rules.settings.eta, bare.units.name, bare.warnings) == (1, "SI", ())


@pytest.mark.parametrize(
    ("changes", "lorries", "warned"),
    [
        ({}, math.inf, True),
        ({"eurocode__lorries": "unlimited"}, math.inf, False),
        ({"eurocode__lorries": math.inf}, math.inf, False),
        ({"eurocode__lorries": 500_000}, 5e5, False),
        ({"fatigue__cycles": 2e6}, None, False),
        ({"fatigue__live_fraction": 1}, None, False),
        ({"loads": [LM1, LANE]}, None, False),
        ({"loads": [FLM3 | {"case": "live"}]}, math.inf, True),
    ],
)
def test_flm3_takes_the_greatest_damage_factor_unless_told_otherwise(study, changes, lorries, warned):
    found = study(**ROAD | changes)
    assert (found.problem.rules.settings.lorries, bool(found.warnings)) == (lorries, warned)
    girder = Girder(Section(60.0, 0.5, Plate(16.0, 1.0), Plate(16.0, 1.0)))
    written = parse_study(tomllib.loads(girder_toml(found, found.problem, girder)))
    assert written.problem == replace(found.problem, stock=METRIC_STOCK)


def test_axles_act_in_fatigue_alone_under_other_rules_too(study):
    found = study(**OTHER, **PLAIN, loads=[LANE, FLM3], fatigue={})
    assert [load.case for load in found.problem.loading.loads] == ["live", "fatigue"]
    assert (
        found.problem.fatigue.solver and "eurocode" not in found.resolved and "solver" not in found.resolved["fatigue"]
    )


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        (PLAIN | {"rules": "basler"}, "eurocode", 'rules = "en1993"'),
        (OTHER, "material.grade", "yield_stress"),
        (OTHER | PLAIN | CHECK | {"girder__web__grade": "S355"}, "girder.web.grade", '"en1993"'),
        (OTHER | PLAIN | {"search__grades": ["S355"]}, "search.grades[1]", '"en1993"'),
        ({"rules": "en1933"}, "rules", '"en1993"'),
        ({"material": None}, "material.grade", "S235, S275"),
        ({"material__yield_stress": "355 MPa"}, "material.yield_stress", "Keep one"),
        ({"material__grade": "S690"}, "material.grade", "S460"),
        ({"material__grade": 355}, "material.grade", "S355"),
        *(
            ({"material__grade": name}, "material.grade", "may differ")
            for name in ("S460M", "S460Q", "S355J2W", "S355J2H", "S275N", "S460JR")
        ),
        ({"search__grades": ["275 MPa", "355 MPa"]}, "material.grade", "same way"),
        ({"chart__yield_stress": ["275 MPa"]}, "material.grade", "same way"),
        (SWEEP | {"grid__yield_stress": ["275 MPa"]}, "material.grade", "same way"),
        (PLAIN | {"search__grades": ["S275"]}, "material.yield_stress", "same way"),
        ({"search__grades": ["S275", "355 MPa"]}, "search.grades", "same way"),
        ({"chart": {"grade": "S275", "yield_stress": "355 MPa"}}, "chart.yield_stress", "Keep one"),
        ({"chart__grade": []}, "chart.grade", "empty"),
        ({"chart__grade": "S275", "search__grades": ["S355"]}, "chart.grade", "cannot choose"),
        ({"deck": {"thickness": "200 mm"}}, "deck", "EN 1994"),
        ({"bridge": {"girders": 2}}, "bridge", "unbraced_length"),
        ({"search__electrode": "480 MPa"}, "search.electrode", "EN 1993-1-8"),
        ({"eurocode__use": "bridge"}, "eurocode.use", "road"),
        ({"eurocode__gamma_m1": 0.9}, "eurocode.gamma_m1", "divides"),
        ({"eurocode__gamma_q": 0.9}, "eurocode.gamma_q", "multiplies"),
        ({"eurocode__eta": 1.3}, "eurocode.eta", "1.2"),
        ({"eurocode__gamma_M1": 1.1}, "eurocode.gamma_M1", "gamma_m1?"),
        ({"eurocode__lorries": 1e5, "fatigue": {}}, "eurocode.lorries", 'use = "road"'),
        ({"eurocode__lorries": 1e5, "eurocode__use": "road"}, "eurocode.lorries", "Add [fatigue]"),
        (ROAD | {"eurocode__lorries": 1e5, "fatigue__cycles": 1e6}, "fatigue.cycles", "Keep one"),
        ({"loads": [LANE, FLM3]}, "loads[2].case", "Add [fatigue]"),
        ({"loads": [LANE | {"case": "fatigue"}], "fatigue": {}}, "loads[1].case", "only axles"),
        (OTHER | PLAIN | {"rules": "aashto-lrfd", "loads": [FLM3], "fatigue": {}}, "loads[1].case", '"live"'),
    ],
)
def test_a_mistake_is_one_line_with_its_key(mistakes, changes, key, words):
    (line,) = mistakes("eurocode", **json.loads(json.dumps(changes)))
    assert line.startswith(f"study: {key}: ") and words in line


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"eurocode__end_post_spacing": "200 mm"}, "eurocode.end_post_spacing", "no effect"),
        ({"eurocode__xi": 0.9}, "eurocode.xi", "6.10ab"),
        ({"eurocode__psi_1": 0.5}, "eurocode.psi_1", "no effect"),
        ({"eurocode__gamma_mf": 1.15}, "eurocode.gamma_mf", "[fatigue]"),
        (
            {"eurocode__load_height": "shear center", "span__unbraced_length": "continuous"},
            "eurocode.load_height",
            "no",
        ),
        (ROAD | {"eurocode__lorries": "unlimited", "eurocode__design_life": 50}, "eurocode.design_life", "lorries"),
        ({"eurocode__gamma_m0": 1.5}, "eurocode.gamma_m0", "unusually large"),
        ({"loads": [LM1]}, "loads[1].vehicle", "27 kN/m"),
        ({"loads": [LM1, LANE, FLM3 | {"case": "live"}]}, "loads[3].case", '"fatigue"'),
        ({"fatigue__web_category": "B"}, "fatigue.web_category", "solver"),
    ],
)
def test_a_doubtful_key_is_warned_of(study, changes, key, words):
    (line,) = study(**changes).warnings
    assert line.startswith(f"{key}: ") and words in line


def test_the_girder_of_a_search_keeps_its_grade_and_checks_the_same(study):
    sizes = {"web_depth": "1200 mm", "web_thickness": "8 mm", "flange_width": ["300 mm", "400 mm"], "trials": 2}
    search = sizes | {"flange_thickness": ["20 mm", "45 mm"], "grades": ["S235JR", "S460N"]}
    found = study(material=None, search=search, eurocode__gamma_m1=1.1)
    result = run(found)
    check = result.details.design.check
    data = tomllib.loads(girder_toml(found, check.problem, check.girder))
    assert data["material"]["grade"] == result.data["grade"] and "yield_stress" not in json.dumps(data)
    again = run(data).data
    assert again["passes"] and (again["checks"], again["girder"]) == (result.data["checks"], result.data["girder"])


@pytest.mark.parametrize("units", ["US", "SI"])
def test_the_starter_study_is_silent_with_and_without_its_options(units):
    text, count = re.subn(r"(?m)^# (?=\[|\w+ = )", "", template("eurocode", units))
    plain, full = (parse_study(tomllib.loads(each)) for each in (template("eurocode", units), text))
    assert count and (plain.units.name, plain.warnings, full.warnings) == (units, (), ())


def test_init_writes_a_search_in_si_units_that_runs_without_warnings(tmp_path):
    assert cli("init", "eurocode", cwd=tmp_path).returncode == 0
    data = run(tmp_path / "eurocode.toml").data
    assert (data["passes"], data["warnings"], data["study"]["units"]) == (True, [], "SI")


def test_the_reference_page_gives_a_girder_that_passes_and_every_key():
    page = (ROOT / "docs" / "eurocode.md").read_text(encoding="utf-8")
    (block,) = re.findall(r"```toml\n(.*?)```", page, re.DOTALL)
    data = run(tomllib.loads(block)).data
    assert (data["passes"], data["warnings"]) == (True, [])
    assert [field.name for field in fields(Settings) if f"`{field.name}`" not in page] == []
