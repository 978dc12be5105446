"""Every study in studies/ runs, the slow ones at a reduced size."""

import csv

import pytest
from examples import ROOT, study

import pgstudy

REDUCED = {
    "highway": {
        "search": {
            "web_depth": ["72 in", "80 in"],
            "flange_width": ["18 in", "22 in"],
            "trials": 15,
            "max_solutions": 0,
        }
    },
    "crane": {"search": {"front_points": 2, "trials": 25, "max_solutions": 0}},
    "span-chart": {"chart": {"span": ["50 ft", "90 ft"], "yield_stress": "50 ksi"}, "search": {"trials": 10}},
    "web-limits": {
        "chart": {"web_deflection": ["b/500", "b/1000"], "imperfection": 200},
        "search": {"trials": 5, "max_solutions": 0},
    },
    "bridge-sweep": {"grid": {"beta": [120, 135, 150], "area_ratio": [1.6, 2.0, 2.4], "flange_ratio": 0.7}},
    "bridge-chart": {"chart": {"span": ["80 ft", "120 ft"]}, "search": {"web_depth": "54 in", "trials": 3}},
    "stepped": {"search": {"trials": 10}},
    "continuous": {
        "search": {
            "web_depth": "92 in",
            "web_thickness": "3/8 in",
            "flange_width": "22 in",
            "trials": 3,
            "flange_steps": 2,
        }
    },
    "bridge": {
        "search": {
            "web_depth": "54 in",
            "web_thickness": "9/16 in",
            "flange_width": "20 in",
            "bottom_flange_width": "22 in",
            "flange_thickness": ["1 in", "1.625 in"],
            "trials": 2,
        }
    },
    "four-codes": {"grid": {"alpha": [0.8, 1.6, 3.0], "beta": [140, 230, 280]}},
    "optimize": {"search": {"trials": 10, "max_solutions": 0}},
}
WARNINGS = {
    "bridge": ["search.flange_thickness", "search.bottom_flange_thickness"] * 2,
    "crane": ["search.web_depth"],
    "continuous": ["This is not an AASHTO check", "search.flange_thickness", "search.bottom_flange_thickness"],
    "sweep": ["grid.alpha", "grid.area_ratio"],
    "highway": ["This is not an AASHTO check", "search.flange_width", "search.bottom_flange_width"],
}
"""Their answers lie on the edge of these choices; the highway's and the bridge's do so at their reduced sizes."""


@pytest.mark.parametrize("name", sorted(path.stem for path in (ROOT / "studies").glob("*.toml")))
@pytest.mark.slow
def test_a_study_runs_and_writes_its_figures(name, tmp_path):
    pgstudy.load_study(ROOT / "studies" / f"{name}.toml")
    result = pgstudy.run(study(name, **REDUCED.get(name, {})), tmp_path)
    assert result.passes is not False and result.data.get("feasible") != 0
    warned = [warning.partition(":")[0].partition(". ")[0] for warning in result.data["warnings"]]
    assert warned == WARNINGS.get(name, [])
    assert any(file.endswith(".png") for file in result.data["files"])
    assert all((tmp_path / file).exists() for file in result.data["files"])
    assert all(point["passes"] for front in result.data.get("fronts", {}).values() for point in front)
    if "girder.toml" in result.data["files"]:
        assert pgstudy.run(tmp_path / "girder.toml").data["weight"] == result.data["weight"]


def test_the_shear_table_holds_eq_5_and_6(tmp_path):
    """By hand for 33 ksi, α = 1 and β = 200: C = 9.34·0.6553/19.05 = 0.321, so 7.66 ksi and 9.9% of the web."""
    pgstudy.run(ROOT / "studies/shear-table.toml", tmp_path)
    rows = list(csv.DictReader((tmp_path / "shear_table.csv").read_text().splitlines()))
    shear, area = (row for row in rows if (row["yield_stress (ksi)"], row["beta"]) == ("33", "200"))
    assert (shear["alpha=1"], area["alpha=1"]) == ("7.7", "9.9")
    assert shear["alpha=2"] == ""  # beyond (260/β)²
