"""Sweeps and charts under the Eurocode, against the full check of each girder."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import xarray as xr
from examples import girder, study

import pgstudy
from pgstudy.design.check import check_girder
from pgstudy.design.problem import Stiffener
from pgstudy.mechanics.section import Plate
from pgstudy.sweep.slices import flags
from pgstudy.units import INCH

GRID = {"alpha": [0.25, 0.7, 1.5, 3.0], "beta": [55, 90, 140, 200, 330], "area_ratio": [0.3, 1.0, 3.0]}
DEAD = {"case": "dead", "type": "uniform", "value": "25 kN/m"}
TRAFFIC = [DEAD, {"type": "axles", "vehicle": "LM1"}, {"type": "lane", "value": "27 kN/m"}]
PATCH = {"case": "live", "type": "point", "value": "700 kN", "position": "5 m", "stiffened": False}
SHORT = {"length": "16 m", "unbraced_length": "2 m"}
CASES = {
    "a building": {"eurocode": {"use": "building"}, "span": SHORT},
    "a road": {"loads": TRAFFIC, "span": SHORT},
    "a patch load": {
        "eurocode": {"use": "building"},
        "span": SHORT,
        "loads": [DEAD, PATCH | {"bearing_length": "200 mm"}],
    },
    "two spans": {"span": {"lengths": ["20 m", "20 m"], "unbraced_length": "2.5 m"}},
}


def sweep(**changes):
    data = study("four-codes", without=["compare", "fatigue", "span"], grid=GRID)
    return data | changes


@cache
def sized(case):
    parsed = pgstudy.parse_study(sweep(**CASES[case]))
    dataset = pgstudy.design_space(parsed).compute()
    return parsed.grid.problem, dataset.stack(point=list(dataset.dims)).dropna("point", subset=["weight"])


def built(asked, point, rng, scale=1.0):
    """With panels of αb or less, which start anywhere on a simple span, and ample bearing stiffeners."""
    depth, web, width, flange, end = (
        scale * float(point[name]) / INCH
        for name in ("depth", "web_thickness", "flange_width", "flange_thickness", "end_panel_length")
    )
    length, span = float(point.alpha) * depth, asked.loading.span
    places = np.array([end, *np.arange(end + rng.uniform(0.5, 1) * length, span - end - 1, length), span - end])
    if asked.loading.piers:  # a shorter panel there would be checked nearer the pier
        left = np.append(np.arange(span / 2 - length, end + 1, -length), end)
        places = np.sort(np.append(left, span - left))
    found = girder((depth, web), (width, flange), stiffeners=places)
    bearing = Plate(0.45 * width, 0.2 * width)
    return replace(found, bearing_stiffeners=tuple(Stiffener(x, bearing) for x in asked.loading.bearings.tolist()))


@pytest.mark.parametrize("case", CASES)
@pytest.mark.slow
def test_sized_girders_pass_the_full_check_wherever_their_panels_stand(case):
    (asked, points), rng = sized(case), np.random.default_rng(3)
    assert points.sizes["point"] > 35
    for index in rng.choice(points.sizes["point"], 12, replace=False):
        point = points.isel(point=index)
        failing = check_girder(asked, built(asked, point, rng)).failing
        assert [name for name in failing if not name.startswith("stiffener")] == []  # those come from stock there


def test_a_thick_stiffener_counts_with_its_own_fatigue_category():
    """Short panels of a stocky web need plates of over 34 mm, which EN 1993-1-9 Table 8.4 puts in category 71."""
    grid = {"alpha": [0.3, 0.4, 1.0], "beta": [50, 60], "area_ratio": [2.2]}
    parsed = pgstudy.parse_study(study("four-codes", ["compare"], grid=grid, fatigue={"solver": False}))
    asked, dataset = parsed.grid.problem, pgstudy.design_space(parsed).compute()
    points = dataset.stack(point=list(dataset.dims))
    assert 0 < (points.stiffener_thickness > 34).sum() < points.sizes["point"]
    for point in (points.isel(point=index) for index in range(points.sizes["point"])):
        plate = Plate(*(float(point[f"stiffener_{size}"]) / INCH for size in ("width", "thickness")))
        found = built(asked, point, np.random.default_rng(3))
        at_midspan = replace(found, stiffeners=(Stiffener(asked.loading.span / 2, plate),))
        checked = check_girder(asked, at_midspan).checks["detail_fatigue"].utilization
        assert checked == pytest.approx(float(point.utilization_detail_fatigue), abs=1e-5) and 0.99 < checked <= 1


def test_one_that_bending_governs_fails_when_it_is_shallower():
    (asked, points), rng = sized("a building"), np.random.default_rng(3)
    governed = points.where(points.governing == flags(points.governing).index("bending"), drop=True)
    assert governed.sizes["point"] > 20
    for index in range(0, governed.sizes["point"], 4):
        assert "bending" in check_girder(asked, built(asked, governed.isel(point=index), rng, 0.99)).failing


def test_what_the_rules_permit_without_loads():
    """By hand for S355, α = 1, β = 200 and A_w/A_f = 1, with k_τ = 9.34 and λ_w = 2.151: χ_w = 1.37/2.851.

    With ρ = 0.5297, the web loses 0.2351 of its depth. Between thin flanges W_eff is then 0.9214 of W_el.
    """
    grid = {"alpha": 1.0, "beta": [50, 200], "area_ratio": 1.0, "yield_stress": "355 MPa"}
    dataset = pgstudy.design_space({"kind": "sweep", "rules": "en1993", "grid": grid}).compute().squeeze()
    assert dataset.ultimate_shear_ratio.values == pytest.approx([1.2, 0.4806], abs=2e-4)
    assert dataset.ultimate_bending_ratio.values == pytest.approx([(1 + 1 / 4) / (1 + 1 / 6), 0.9214], abs=2e-4)


@pytest.mark.slow
def test_each_of_several_compared_codes_is_as_if_it_were_the_only_one(tmp_path):
    small = sweep(span=SHORT, grid={"alpha": [1.0, 2.0], "beta": [120, 200]})
    result = pgstudy.run(small | {"compare": ["basler", "aashto-lrfd"]}, tmp_path)
    assert {"codes.png", "weight_ratio.png", "weight_ratio_aashto_lrfd.png"} <= set(result.data["files"])
    for name, ending in (("basler", ""), ("aashto-lrfd", "_aashto_lrfd")):
        alone = pgstudy.design_space(small | {"compare": name})
        for variable in ("compared_weight", "compared_governing", "weight_ratio"):
            xr.testing.assert_equal(result.dataset[variable + ending].compute(), alone[variable].compute())
    assert result.dataset.compared_weight_aashto_lrfd.sel(beta=200).isnull().all()


@pytest.mark.parametrize("compare", [[], ["basler", "en1993"], ["basler", "eurocode 4"]])
def test_a_bad_list_of_codes_is_refused(compare):
    with pytest.raises(pgstudy.InputError, match="compare"):
        pgstudy.parse_study(sweep(span=SHORT, compare=compare))


def test_the_study_of_four_codes_has_both_kinds_of_disagreement():
    coarse = {"alpha": [0.8, 1.4, 2.0, 3.0], "beta": [150, 230, 250, 280]}
    governing = pgstudy.design_space(study("four-codes", without=["compare"], grid=coarse)).governing.compute()
    names = np.array(flags(governing))[governing.squeeze()]
    assert "web_fatigue" in names[:, :3] and "web_breathing" not in names[:, :3] and "web_breathing" in names[:, 3]


def test_a_chart_has_the_girder_of_each_search():
    sizes = {
        "web_depth": ["1000 mm", "1400 mm"],
        "web_thickness": ["8 mm", "12 mm"],
        "flange_width": ["300 mm", "450 mm"],
    }
    search = study("four-codes", without=["compare", "fatigue", "grid", "span"], kind="optimize")
    search |= {"search": sizes | {"trials": 3, "stiffener_grid": "1 m"}, "span": SHORT}
    chart = pgstudy.design_space(search | {"chart": {"span": ["12 m", "16 m"], "grade": ["S275", "S355"]}}).compute()
    assert chart.weight.notnull().all()
    assert chart.weight.values[1, 1] == pytest.approx(pgstudy.run(search).data["weight"]["total"])
