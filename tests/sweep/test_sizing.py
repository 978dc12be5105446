"""Sized grid points, built as real girders and put through the full check."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import xarray as xr
from examples import AMPLE, girder, study

import pgstudy
from pgstudy.design.check import ORDER, check_girder
from pgstudy.design.problem import Stiffener
from pgstudy.mechanics.section import Plate
from pgstudy.rules import RULE_SETS
from pgstudy.rules.web_deflection import WebDeflection
from pgstudy.sweep.sizing import Shapes, utilizations
from pgstudy.sweep.slices import flags

GRID = {"alpha": [0.5, 0.8, 1.2, 2.0, 3.0], "beta": [100, 140, 190, 240, 300, 340], "area_ratio": [0.4, 1.0, 2.5]}
DEAD = {"case": "dead", "type": "uniform", "value": "1.2 kip/ft"}
TRAFFIC = [DEAD, {"type": "axles", "vehicle": "HS20", "impact": 0.3}, {"type": "lane", "value": "0.64 klf"}]
POINT = {"case": "live", "type": "point", "value": "300 kip", "position": "30 ft"}
CASES = {
    "uniform": {"without": ["fatigue"]},
    "fatigue": {},
    "traffic": {"loads": TRAFFIC, "fatigue": {"live_fraction": 0.75}},
    "web deflection": {"without": ["fatigue"], "limits": {"web_deflection": "b/1200"}},
    "tolerance": {"fatigue": {"imperfection": "tolerance"}},
    "point": {"without": ["fatigue", "limits"], "loads": [DEAD, POINT]},
    "sidesway": {
        "grid": GRID | {"beta": [40, 50, 60, 80, 100, 140]},
        "without": ["fatigue"],
        "span": {"unbraced_length": "continuous", "braces": ["95 ft"], "flange_rotation": "free"},
        "loads": [DEAD, POINT | {"value": "100 kip"}],
        "limits": {"deflection": 100, "total_deflection": "5 in"},
    },
    "pulsating": {
        "without": ["fatigue"],
        "loads": [DEAD, POINT | {"value": "60 kip", "frequency": "3 Hz", "damping": 0.02}],
    },
    **{name: {"without": ["fatigue", "limits"], "rules": name} for name in RULE_SETS if name != "basler"},
}


@cache
def sized(case):
    parsed = pgstudy.parse_study(study("sweep", **{"grid": GRID} | CASES[case]))
    return parsed.grid.problem, pgstudy.design_space(parsed).compute()


def samples(case, count):
    asked, dataset = sized(case)
    points = dataset.stack(point=list(dataset.dims)).dropna("point", subset=["weight"])
    for index in np.random.default_rng(1).choice(points.sizes["point"], count, replace=False):
        point = points.isel(point=index)
        yield replace(asked, material=replace(asked.material, yield_stress=float(point.yield_stress))), point


def built(asked, point, scale=1.0, end_panel=None):
    """Panels αb long, from a point load outwards or else inwards, with ample bearing stiffeners."""
    depth, span = scale * float(point.depth), asked.loading.span
    end = scale * float(point.end_panel_length) if end_panel is None else end_panel
    length, load = float(point.alpha) * depth, asked.loading.bearings[1]
    if load < span and end_panel is None:
        places = [end, span - end, *np.arange(load, end, -length), *np.arange(load + length, span - end, length)]
    else:
        places = [*np.arange(end, span / 2, length), span / 2, *np.arange(span - end, span / 2, -length)]
    flange = (scale * float(point.flange_width), scale * float(point.flange_thickness))
    result = girder((depth, scale * float(point.web_thickness)), flange, stiffeners=places)
    plate = Plate(float(point.stiffener_width), float(point.stiffener_thickness))
    bearing = Plate(0.45 * flange[0], 0.2 * flange[0])
    return result, plate, tuple(Stiffener(x, bearing) for x in asked.loading.bearings.tolist())


def with_plates(given, plate, asked, length):
    """The sized plate at every stiffener but those beside an odd, left-over panel, which need their own."""
    x = np.array([0, *sorted(one.position for one in given.stiffeners), asked.loading.span])
    regular = np.isclose(np.diff(x), length)
    regular[[0, -1]] = True
    plates = [plate if both else None for both in regular[:-1] & regular[1:]]
    return replace(given, stiffeners=tuple(map(Stiffener, x[1:-1].tolist(), plates)))


@pytest.mark.parametrize("case", CASES)
def test_sampled_points_pass_every_check_and_fail_one_when_shallower(case, verdicts_only):
    for asked, point in samples(case, 25):
        values = [point.alpha, point.beta, point.area_ratio, point.flange_width / point.flange_thickness / 2]
        shapes = Shapes(asked, *(np.array([float(value)]) for value in values))
        at_depth, shallower = (utilizations(shapes, shapes.member(np.array([k * point.depth]))) for k in (1, 0.99))
        assert at_depth.max() <= 1 + 1e-9 < shallower.max()
        governing = flags(point.governing)[int(point.governing)]
        assert governing == "outside_surface" or shallower[ORDER.index(governing)] > 1
        static = replace(asked, fatigue=None, web_deflection_limit=None)  # those rest on the surface
        static = replace(static, stock=AMPLE)
        given, plate, bearing = built(asked, point)
        given = with_plates(given, plate, asked, float(point.alpha * point.depth))
        assert check_girder(static, replace(given, bearing_stiffeners=bearing)).failing == []
        if governing in ("bending", "deflection", "shear", "total_deflection", "web_sidesway"):
            given, _, bearing = built(asked, point, 0.99, end_panel=float(point.depth) / 20)
            assert governing in check_girder(static, replace(given, bearing_stiffeners=bearing)).failing


def test_sidesway_and_total_deflection_govern_some_points():
    governing = sized("sidesway")[1].governing
    assert {"web_sidesway", "total_deflection"} <= {flags(governing)[flag] for flag in np.unique(governing)}


@pytest.mark.parametrize(
    ("case", "name"), [("fatigue", "web_fatigue"), ("tolerance", "web_fatigue"), ("web deflection", "web_deflection")]
)
def test_points_that_the_web_governs_agree_with_direct_solutions(case, name):
    """Within the 10% that the response surface aims for. A sweep takes a whole panel to stand at the support too."""
    governed = [pair for pair in samples(case, 60) if pair[1][f"utilization_{name}"] > 0.99][:4]
    assert len(governed) == 4
    for asked, point in governed:
        length, worst = float(point.alpha * point.depth), []
        for end_panel in (None, length):
            profile = check_girder(asked, built(asked, point, end_panel=end_panel)[0]).profiles[name]
            worst.append(profile.utilization[::2][np.isclose(np.diff(profile.x)[::2], length)].max())
        assert max(worst) == pytest.approx(1, abs=0.1)


def test_the_webs_deflection_is_mapped_with_or_without_a_limit():
    limited = sized("web deflection")[1]
    xr.testing.assert_allclose(limited.web_deflection / limited.depth * 1200, limited.utilization_web_deflection)
    for asked, point in samples("uniform", 4):
        check = check_girder(replace(asked, web_deflection_limit=WebDeflection(1.0)), built(asked, point)[0])
        assert float(point.web_deflection) == pytest.approx(check.checks["web_deflection"].demand, rel=0.1)


def test_a_panel_as_long_as_the_span_is_held_to_its_midspan_stress():
    grid = {"alpha": [40], "beta": [200], "area_ratio": [1], "yield_stress": "36 ksi"}
    parsed = pgstudy.parse_study(study("sweep", grid=grid, rules="aisc360-lrfd", fatigue={"web_stress_range": "9 ksi"}))
    point = pgstudy.design_space(parsed).compute().squeeze()
    flange = float(point.flange_width), float(point.flange_thickness)
    given = girder((float(point.depth), float(point.web_thickness)), flange, stiffeners=())
    assert check_girder(parsed.grid.problem, given).checks["web_fatigue"].utilization == pytest.approx(1, abs=0.05)


def test_weight_counts_span_over_a_pairs_of_adequate_stiffeners():
    for asked, point in samples("uniform", 10):
        given, plate, _ = built(asked, point)
        pairs = 1200 / float(point.alpha * point.depth)
        volume = 1200 * given.section.area + pairs * 2 * plate.area * float(point.depth)
        assert float(point.weight) == pytest.approx(volume * 490 / 1728)
        assert given.section.area_ratio == pytest.approx(float(point.area_ratio))
        assert given.section.top.width / 2 / given.section.top.thickness == pytest.approx(
            3000 / np.sqrt(1000 * point.yield_stress)
        )
        assert 0.98 < max(point.utilization_stiffener_area, point.utilization_stiffener_rigidity) <= 1 + 1e-6


def test_no_shallower_depth_passes_even_past_resonance():
    for asked, point in samples("pulsating", 8):
        depths = float(point.depth) * np.geomspace(0.05, 0.995, 300)
        values = [point.alpha, point.beta, point.area_ratio, point.flange_width / point.flange_thickness / 2]
        shapes = Shapes(asked, *(np.full(300, float(value)) for value in values))
        assert utilizations(shapes, shapes.member(depths)).max(axis=0).min() > 1


def test_forbidden_points_name_their_check():
    """By Eq. 1, β may reach 320 at 36 ksi and 241 at 50 ksi; and α may reach (260/β)²."""
    _, dataset = sized("uniform")
    names = xr.DataArray(flags(dataset.governing))[dataset.governing]
    slender = dataset.beta > xr.where(dataset.yield_stress == 36, 320, 241)
    long = dataset.alpha > (260 / dataset.beta) ** 2
    assert (dataset.weight.isnull() == (slender | long)).all()
    assert ((names == "web_slenderness") == slender).all()
    assert ((names == "panel_aspect") == (long & ~slender)).all()


@pytest.mark.parametrize("asked", [{}, {"without": ["fatigue"], "limits": {"web_deflection": "b/500"}}], ids=str)
def test_points_outside_the_response_surface_are_flagged(asked):
    dataset = pgstudy.design_space(study("sweep", grid={"alpha": [0.05, 1.0], "beta": [70]}, **asked)).compute()
    outside = dataset.sel(alpha=0.05)
    assert outside.weight.isnull().all() and dataset.weight.sel(alpha=1.0).notnull().all()
    assert (outside.governing == flags(dataset.governing).index("outside_surface")).all()


def test_each_further_axis_equals_a_study_with_that_value():
    grid = {"alpha": [0.8, 1.5], "beta": [150, 200], "area_ratio": [1.0], "flange_slenderness": [6, 11]}
    further = {"span": ["60 ft", "100 ft"], "unbraced_length": ["continuous", "30 ft"], "live_factor": [1, 2]}
    whole = pgstudy.design_space(study("sweep", ["fatigue"], grid=grid | further))
    loads = [DEAD, {"case": "live", "type": "uniform", "value": "3 kip/ft"}]
    span = {"length": "60 ft", "unbraced_length": "30 ft"}
    single = pgstudy.design_space(study("sweep", ["fatigue"], grid=grid, span=span, loads=loads))
    assert whole.weight.sel(span=720, unbraced_length=360, live_factor=2).values == pytest.approx(single.weight.values)
    assert (single.flange_width / single.flange_thickness / 2 - single.flange_slenderness).values == pytest.approx(0)


def test_without_loads_each_variable_spans_only_its_own_axes():
    """Eq. 4 to 6 by hand at α = 1, β = 200, ρ = 2 and 36 ksi: C = 9.34·0.6553/20.78 = 0.2945."""
    dataset = pgstudy.design_space(study("sweep", ["span", "loads", "limits", "fatigue"]))
    assert dataset.allowable_bending.dims == ("beta", "area_ratio", "yield_stress")
    assert dataset.allowable_shear.dims == ("alpha", "beta", "yield_stress")
    assert "weight" not in dataset and dataset.allowable_shear.chunks
    assert all({"units", "long_name"} <= set(variable.attrs) for variable in dataset.variables.values())
    point = dataset.sel(alpha=1.0, beta=200, area_ratio=2.0, yield_stress=36).compute()
    found = [point.allowable_bending, point.ultimate_shear_ratio, point.allowable_shear, point.stiffener_area_ratio]
    assert list(map(float, found)) == pytest.approx([18.905, 0.7283, 8.245, 0.1033], rel=5e-4)


def test_si_results_are_the_us_ones_converted():
    us, si = (pgstudy.design_space(study("sweep", ["fatigue"], grid=GRID, units=units)) for units in ("US", "SI"))
    assert si.weight.values == pytest.approx(us.weight.values * 0.45359237, nan_ok=True)
    assert (si.weight.units, si.depth.units, float(si.yield_stress[0])) == ("kg", "mm", pytest.approx(248.2113))
