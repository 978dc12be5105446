"""Studies that are read: their values, defaults and resolved form."""

import json
import math
import re
import subprocess
import sys
import tomllib
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest
import tomli_w

from pgstudy.design.problem import Grade, Search, Stiffener
from pgstudy.design.stock import METRIC_STOCK, US_STOCK
from pgstudy.mechanics.loads import VEHICLES, Axles, Lane, Loading, Point, Pulsation, Train, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules.fatigue import Fatigue
from pgstudy.study import parse_study, template
from pgstudy.web import Panel, PanelLoad

LISTED = {"girder__stiffener_spacing": None, "girder__end_panel": None}
POINT = {"case": "live", "type": "point", "value": "20 kip", "position": "25 ft"}


def plate(width, thickness):
    return {"width": f"{width} in", "thickness": f"{thickness} in"}


def test_check_study(read):
    study = read("check")
    loads = (Uniform(0.1, case="dead"), Uniform(0.125, case="live"))
    assert study.problem.loading == Loading(720.0, loads, 180.0)
    assert study.problem.material == Material(36.0)
    assert (study.problem.deflection_limit, study.problem.fatigue) == (800, Fatigue())
    assert study.girder.section == Section(54, 0.375, Plate(16, 1.125), Plate(16, 1.125))
    assert [s.position for s in study.girder.stiffeners] == [36 + 81 * n for n in range(9)]


def test_the_same_study_in_si_is_the_same_problem(read):
    metric = read(
        "check",
        units=None,
        girder__stock=None,
        span={"length": "18.288 m", "unbraced_length": "4572 mm"},
        girder__web={"depth": "1371.6 mm", "thickness": "9.525 mm"},
    )
    assert (metric.problem, metric.girder) == (read("check").problem, read("check").girder)
    assert metric.units.name == "SI"


def test_units_and_stock_follow_the_input(read):
    study = read("optimize", units=None, search={}, span__length="18 m")
    assert (study.units.name, study.problem.stock, study.search) == ("SI", METRIC_STOCK, Search())
    assert read("optimize", units="si", search=None).problem.stock == US_STOCK
    assert read("panel", units=None, panel__depth="1270 mm").units.name == "SI"
    grid = {"alpha": 1, "beta": 200, "yield_stress": {"from": "275 MPa", "to": "355 MPa", "count": 2}}
    assert parse_study({"kind": "sweep", "grid": grid}).units.name == "SI"


def test_what_is_left_out_is_not_checked(read):
    problem = read("check", limits=None, fatigue=None, span__unbraced_length=None).problem
    assert (problem.deflection_limit, problem.fatigue, problem.loading.unbraced_length) == (None, None, None)
    assert read("check", span__unbraced_length="Continuous").problem.loading.unbraced_length == 0
    assert read("check", limits__deflection="L/360").problem.deflection_limit == 360
    assert read("check", fatigue={}).problem.fatigue == Fatigue()
    assert read("check", fatigue={"web_category": "c′"}).problem.fatigue.web_category == "C'"


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ({"type": "lane", "value": "0.6 klf", "factor": 0.5, "impact": "30%"}, Lane(0.05, factor=0.5, impact=0.3)),
        (POINT | {"min_value": "-5 kip"}, Point(20, 300, Pulsation(-5))),
        (POINT | {"frequency": "60 cpm", "damping": 0.02}, Point(20, 300, Pulsation(0, math.tau, 0.02))),
        ({"type": "axles", "weights": ["8 k", "9 k"], "spacings": ["14 ft"]}, Axles((Train((8, 9), (168,)),))),
        ({"type": "axles", "weights": "8 kip", "name": "Hoist"}, Axles((Train((8,)),), "Hoist")),
        ({"type": "axles", "vehicle": "hs-20"}, Axles(VEHICLES["HS20"], "HS20")),
        ({"type": "axles", "vehicle": "HS20-44"}, Axles(VEHICLES["HS20"], "HS20")),
        ({"type": "axles", "vehicle": "hl93-truck"}, Axles(VEHICLES["HL-93 truck"], "HL-93 truck")),
        ({"type": "Axles", "vehicle": "HL-93 Tandem"}, Axles(VEHICLES["HL-93 tandem"], "HL-93 tandem")),
    ],
)
def test_loads(read, load, expected):
    study = read("check", loads=[load])
    assert study.problem.loading.loads == (expected,)
    assert parse_study(study.resolved) == study


def test_stiffeners_are_sorted_and_those_at_supports_are_bearing_stiffeners(read):
    listed = ["40 ft", {"position": "10 ft"} | plate(5, 0.5), "60 ft", {"position": "0 ft"} | plate(7, 1)]
    girder = read("check", **LISTED, girder__stiffeners=listed, girder__stiffener=plate(4, 0.25)).girder
    assert girder.stiffeners == (Stiffener(120, Plate(5, 0.5)), Stiffener(480, Plate(4, 0.25)))
    assert girder.bearing_stiffeners == (Stiffener(0, Plate(7, 1)),)


def test_bearing_stiffeners_for_all_and_by_position(read):
    own = [{"position": "7620 mm"} | plate(6, 0.5)]
    girder = read("check", loads=[POINT], girder__bearing_stiffener=plate(7, 1), girder__bearing_stiffeners=own).girder
    plates = {s.position: s.plate for s in girder.bearing_stiffeners}
    assert plates == {0: Plate(7, 1), 300: Plate(6, 0.5), 720: Plate(7, 1)}


@pytest.mark.parametrize(("spacing", "feet"), [("20 ft", [20, 40]), ("19 ft", [15, 30, 45]), ("70 ft", [])])
def test_spacing_gives_equal_panels(read, spacing, feet):
    girder = read("check", girder__stiffener_spacing=spacing, girder__end_panel=None).girder
    assert [s.position / 12 for s in girder.stiffeners] == feet


@pytest.mark.parametrize(
    ("given", "values"),
    [
        ({"from": 0.5, "to": 3.0, "step": 0.05}, [float(f"{n * 5}e-2") for n in range(10, 61)]),
        ({"from": 0.5, "to": 1.1, "count": 7}, [0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1]),
        ({"from": 1, "to": 2, "step": 1 / 3}, [1, 4 / 3, 5 / 3, 2]),
        ({"from": 1, "to": 1, "step": 0.5}, [1]),
        ([2, 0.5, 2.0], [0.5, 2]),
        (np.arange(0.5, 1.05, 0.1), [0.5, 0.6, 0.7, 0.8, 0.9, 1.0]),
        (np.float64(1.5), [1.5]),
    ],
)
def test_sets_are_exact_sorted_and_without_repeats(read, given, values):
    assert read("sweep", grid__alpha=given).grid.axes["alpha"] == tuple(values)


def test_grid_axes_and_their_defaults(read):
    plain = parse_study({"kind": "sweep", "material": {"yield_stress": "50 ksi"}, "grid": {"beta": 200, "alpha": 1}})
    assert plain.grid.axes == {"alpha": (1,), "beta": (200,), "area_ratio": (1,), "yield_stress": (50,)}
    assert plain.grid.problem is None
    braces = ["10 ft", "continuous"]
    grid = read("sweep", span=None, grid__unbraced_length=braces, grid__span=["80 ft", "40 ft"]).grid
    assert list(grid.axes.items())[4:] == [("span", (480, 960)), ("unbraced_length", (0, 120))]
    assert (grid.problem.loading.span, grid.material.yield_stress) == (480, 36)


def test_grades_and_prices(read):
    grades = [{"yield_stress": "50 ksi", "price": "$1/lb", "name": "Gr 50"}, "36 ksi"]
    search = {"grades": grades, "steel_price": "0.9 /lb", "objective": "cost", "stiffener_price": "$120"}
    study = read("optimize", material=None, search=search)
    assert study.search.grades == (Grade(36, 900), Grade(50, 1000, "Gr 50"))
    assert (study.search.stiffener_price, study.problem.material.yield_stress) == (120, 36)
    assert parse_study(study.resolved) == study
    assert read("optimize", search__steel_price="0.9 /lb").search.grades == (Grade(36, 900),)
    assert read("optimize", search__yield_stress=["50 ksi", "36 ksi"]).search.grades == (Grade(36), Grade(50))


def test_a_chart_has_both_axes(read):
    study = read("optimize", span__length=None, chart={"span": {"from": "40 ft", "to": "80 ft", "count": 3}})
    assert study.chart == {"span": (480, 720, 960), "yield_stress": (36,)}
    assert read("optimize", material=None, chart={"yield_stress": "50 ksi"}).chart == {
        "span": (720,),
        "yield_stress": (50,),
    }


def test_a_chart_with_prices_or_a_grade(read):
    priced = read("optimize", search__steel_price="0.9 /lb", chart__yield_stress=["36 ksi", "50 ksi"])
    assert (priced.search.grades, priced.chart["yield_stress"]) == ((Grade(36, 900),), (36, 50))
    assert read("optimize", search__grades=["50 ksi"], chart__span="40 ft").chart["yield_stress"] == (50,)


def test_panel_study(read):
    study = read(
        "panel",
        material={"elastic_modulus": "30000 ksi"},
        panel__max={"sigma": "12 ksi", "psi": 0.5},
        panel__min={"tau": "-2 ksi"},
        panel__mesh=[8, 6],
        panel__weld_toe="1/4 in",
        panel__gauge=["1/2 in", "1 in"],
    )
    assert study.panel == Panel(50, 50, 0.2, 30000)
    assert (study.maximum, study.minimum) == (PanelLoad(12, 0, 0.5), PanelLoad(0, -2, 0.5))
    assert (study.mesh, study.toe, study.gauge, study.imperfection) == ((8, 6), 0.25, (0.5, 1), 0.25)
    assert parse_study(study.resolved) == study
    assert read("panel", panel__min=None).minimum is None


def backwards(data):
    if isinstance(data, dict):
        return {key: backwards(data[key]) for key in reversed(data)}
    return [backwards(item) for item in data] if isinstance(data, list) else data


@pytest.mark.parametrize("units", ["US", "SI"])
@pytest.mark.parametrize("kind", ["check", "optimize", "sweep", "panel"])
def test_starter_studies_resolve_to_plain_data_that_reads_the_same(kind, units):
    data = tomllib.loads(template(kind, units))
    study = parse_study(data)
    assert (study.kind, study.units.name, study.warnings) == (kind, units, ())
    stored = json.dumps(study.resolved, allow_nan=False)
    assert parse_study(json.loads(stored)) == study
    assert parse_study(tomllib.loads(tomli_w.dumps(study.resolved))) == study
    assert json.dumps(parse_study(backwards(data)).resolved) == stored


@pytest.mark.parametrize("units", ["US", "SI"])
@pytest.mark.parametrize("kind", ["check", "optimize", "panel"])
def test_the_options_in_a_starter_study_work_when_uncommented(kind, units):
    text, count = re.subn(r"(?m)^# (?=\[\[|\w+ = )", "", template(kind, units))
    assert count
    assert parse_study(tomllib.loads(text)).warnings == ()


def test_the_reference_page_gives_valid_studies_and_every_key(read):
    names = ("study-files", "continuous", "searches", "sweeps", "panels")
    page = "".join((Path(__file__).parents[2] / "docs" / f"{name}.md").read_text(encoding="utf-8") for name in names)
    blocks = [tomllib.loads(block) for block in re.findall(r"```toml\n(.*?)```", page, re.DOTALL)]
    studies = [parse_study(block) for block in blocks if "kind" in block]
    assert {study.kind for study in studies} == {"check", "optimize", "sweep", "panel"}
    assert [study.warnings for study in studies if study.warnings] == []
    for owner in (Search, type(US_STOCK), Fatigue, Material):
        keys = {field.name for field in fields(owner)} - {"weld_step", "grading"}  # they follow stock and grade
        assert [name for name in keys if f"`{name}`" not in page] == []


def test_reading_needs_no_slow_library():
    script = (
        "import sys, tomllib; from pgstudy.study import parse_study, template\n"
        "for kind in ('check', 'optimize', 'sweep', 'panel'): parse_study(tomllib.loads(template(kind)))\n"
        "print(*{'scipy', 'xarray', 'dask', 'optuna', 'matplotlib', 'pint'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""
