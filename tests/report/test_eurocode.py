"""What a user sees of a girder to Eurocode 3. Yield stresses are those of EN 10025-2 and -3."""

import json
from functools import cache

import numpy as np
import pytest
from report.test_calculation import Page
from report.test_figures import assert_legible
from report.test_summary import printed, words

from pgstudy import run
from pgstudy.report.calculation import calculation_report
from pgstudy.report.charts import utilization_figure
from pgstudy.report.drawing import girder_figure
from pgstudy.report.grids import grid_data, grid_summary
from pgstudy.report.summary import check_summary
from pgstudy.rules import RULE_SETS

TITLE = RULE_SETS["en1993"].title
DEAD = {"type": "uniform", "case": "dead", "value": "40 kN/m"}
BUILDING = {
    "kind": "check",
    "rules": "en1993",
    "material": {"grade": "S355"},
    "span": {"length": "18 m", "unbraced_length": "6 m"},
    "loads": [DEAD],
    "girder": {
        "web": {"depth": "1500 mm", "thickness": "8 mm"},
        "flange": {"width": "400 mm", "thickness": "25 mm"},
        "bearing_stiffener": {"width": "180 mm", "thickness": "20 mm"},
        "stiffener_spacing": "3 m",
    },
}


@cache
def building():
    point = {"type": "point", "case": "live", "value": "200 kN", "position": "8 m"}
    return run(BUILDING | {"loads": [DEAD, point | {"stiffened": False, "bearing_length": "200 mm"}]})


@cache
def road():
    """Two spans, with flanges of S460 over the pier."""
    vehicles = [{"type": "axles", "vehicle": "LM1"}, {"type": "axles", "vehicle": "FLM3", "case": "fatigue"}]
    flanges = [
        {"width": "550 mm", "thickness": "35 mm", "to": "24 m"},
        {"width": "650 mm", "thickness": "50 mm", "grade": "S460N"},
    ]
    web = {"depth": "1800 mm", "thickness": "14 mm"}
    return run(
        BUILDING
        | {
            "eurocode": {"use": "road", "end_post": "rigid", "lorries": 500_000, "gamma_mf": 1.15},
            "span": {"lengths": ["30 m", "30 m"], "unbraced_length": "5 m"},
            "loads": [DEAD, {"type": "lane", "value": "25 kN/m"}, *vehicles],
            "fatigue": {},
            "girder": {"symmetric": True, "web": web, "flange": flanges, "stiffener_spacing": "5 m"},
        }
    )


@cache
def crane():
    wheels = {"type": "axles", "weights": ["200 kN"] * 2, "spacings": ["3 m"], "bearing_length": "150 mm"}
    return run(BUILDING | {"eurocode": {"use": "crane"}, "loads": [wheels], "fatigue": {"cycles": 500_000}})


def page(result):
    return Page(calculation_report(result.study, result.details, {}))


def steel(plate):
    return plate.get("grade"), round(plate["yield_stress"], 6)


def test_each_plate_is_exported_with_its_own_steel():
    data = json.loads(json.dumps(building().data, allow_nan=False))
    girder, (piece,) = data["girder"], data["girder"]["pieces"]
    plates = girder, piece["web"], piece["top_flange"], girder["bearing_stiffeners"][0]
    assert list(map(steel, plates)) == [("S355", 355), ("S355", 355), ("S355", 345), ("S355", 345)]
    assert [steel(cut)[1] for cut in data["cutting_list"]] == [355, 345, 345, 355, 345]
    flanges = [steel(piece["bottom_flange"]) for piece in road().data["girder"]["pieces"]]
    assert flanges == [("S355", 345), ("S460", 430), ("S355", 345)]


def test_a_plain_yield_stress_is_not_called_a_grade():
    result = run(BUILDING | {"material": {"yield_stress": "355 MPa"}})
    assert {steel(cut) for cut in result.data["cutting_list"]} == {(None, 355)}
    assert "S355" not in page(result).text + words(check_summary(result.study, result.details))


@pytest.mark.parametrize("sample", [building, road, crane])
def test_every_output_names_the_edition_and_the_grade(sample):
    result = sample()
    summary, report = check_summary(result.study, result.details), page(result)
    assert result.data["edition"] == TITLE
    for text in (words(summary), report.text):
        assert TITLE in text and "S355, 345 MPa" in text
    assert max(map(len, printed(summary).splitlines())) <= 80
    assert not any(word in report.text for word in ("FEXX", "category C", "residual stress"))
    assert {link[1:] for link in report.links if link.startswith("#")} <= report.ids


def test_a_sweep_names_both_editions():
    sweep = {"kind": "sweep", "grid": {"alpha": 1.5, "beta": 150}, "compare": "aisc360-lrfd"}
    dataset = run({key: value for key, value in BUILDING.items() if key != "girder"} | sweep).dataset.compute().chunk()
    text = words(grid_summary(dataset, grid_data(dataset)))
    assert f"{TITLE} Against {RULE_SETS['aisc360-lrfd'].title}" in text


def test_the_inputs_have_the_settings():
    text = page(road()).text
    for part in ("a road bridge", "γM1 = 1.1", "γMf = 1.15", "500 000 lorries a year", "fatigue FLM3", "category 112"):
        assert part in text
    assert "cycles of" not in text and "500000 cycles of 100% of the live load" in page(crane()).text


def test_the_class_is_written_out_when_lateral_buckling_governs():
    assert "lateral-torsional" in building().data["checks"]["bending"]["source"]
    (section,) = (one for one in building().data["articles"] if "6.2.5" in one["source"])
    assert "class 4" in section["source"]
    assert section["source"] in page(building()).text.partition("The clauses that do not govern A check")[2]


@pytest.mark.parametrize("sample", [road, crane])
def test_what_is_checked_all_along_is_drawn_as_a_line(sample):
    check = sample().details
    for name in ("service", "web_breathing"):
        assert check.profiles[name].is_line
        assert check.profiles[name].utilization.max() == pytest.approx(check.checks[name].utilization)
    marks = check.profiles["detail_fatigue"]
    assert max(marks.utilization.max(), marks.throughout.utilization.max()) == pytest.approx(
        check.checks["detail_fatigue"].utilization
    )
    assert len(marks.x) < len(marks.throughout.x) / 2


def test_a_patch_load_has_one_mark():
    marks = building().details.profiles["web_bearing"]
    assert marks.x * 0.0254 == pytest.approx([8]) and np.all(marks.utilization > 0)


@pytest.mark.parametrize("draw", [utilization_figure, girder_figure])
@pytest.mark.parametrize("sample", [building, road, crane])
def test_the_figures_are_legible(sample, draw):
    assert_legible(draw(sample().details, sample().study.units))
