"""Plotting and exporting stored grids, and the design chart."""

import json
from functools import partial

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from commands import command
from examples import study, write
from matplotlib.collections import QuadMesh

import pgstudy
from pgstudy.report.style import rendered
from pgstudy.rules import RULE_SETS
from pgstudy.runs import grid_job
from pgstudy.sweep import export as exporting
from pgstudy.sweep.plain import PlainGrid
from pgstudy.sweep.slices import collapse, flags, thinned

TITLE = "=Cost $5 or $x^ [bold]"
GRID = {"alpha": {"from": 0.5, "to": 3.0, "step": 0.25}, "beta": {"from": 100, "to": 340, "step": 30}}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("sweep")
    pgstudy.run(study("sweep", ["fatigue"], grid=GRID, title=TITLE), out)
    return out


def meshes(figure):
    maps = [axes for axes in figure.axes if not hasattr(axes, "_colorbar")]
    return [artist for axes in maps for artist in axes.collections if isinstance(artist, QuadMesh)]


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_a_run_writes_its_maps_and_names_the_lightest_point(folder):
    data, dataset = json.loads((folder / "result.json").read_text()), pgstudy.open_results(folder)
    assert {"weight.png", "governing.png", "web_deflection.png", "weight_minimum.png"} <= set(data["files"])
    assert all((folder / name).exists() for name in data["files"])
    lightest = dataset.sel({axis: data["lightest"][axis] for axis in dataset.dims})
    assert data["lightest"]["weight"] == pytest.approx(float(dataset.weight.min())) == float(lightest.weight)
    assert data["feasible"] == int(dataset.weight.count()) == data["points"] - sum(data["infeasible"].values())


def test_facets_share_one_scale_and_infeasible_regions_are_hatched_and_named(folder):
    figure, weight = pgstudy.plot(folder), pgstudy.open_results(folder).weight
    drawn = meshes(figure)
    assert len(drawn) == 8 and len({id(mesh.norm) for mesh in drawn}) == 1
    assert drawn[5].get_array().filled(np.nan) == pytest.approx(
        weight.sel(area_ratio=1, yield_stress=50).values.T, nan_ok=True
    )
    assert {"infeasible: web slenderness", "infeasible: panel aspect"} < set(legend(figure))
    assert all(any(patch.get_hatch() for patch in mesh.axes.patches) for mesh in drawn)
    assert figure.texts[0].get_text() == TITLE


def test_hidden_axes_give_the_lightest_girder_and_its_own_values(folder):
    dataset = pgstudy.open_results(folder).compute().sel(yield_stress=50)
    lightest = dataset.isel(dataset.weight.fillna(np.inf).argmin(["alpha"])).transpose("area_ratio", "beta")
    for value in ("weight", "depth"):
        (mesh,) = meshes(pgstudy.plot(folder, value, "beta", "area_ratio", at={"yield_stress": "344.7 MPa"}))
        assert mesh.get_array().filled(np.nan) == pytest.approx(lightest[value].values, nan_ok=True)
    assert {"bending", "deflection"} <= set(legend(pgstudy.plot(folder, "governing")))


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_the_plot_command_writes_each_format(folder, tmp_path, ending, start):
    file = tmp_path / f"map.{ending}"
    done = command(
        "plot",
        folder,
        "--value",
        "weight",
        "--x",
        "alpha",
        "--y",
        "beta",
        "--at",
        "yield_stress=50 ksi",
        "--output",
        file,
    )
    assert done.returncode == 0, done.stderr
    assert file.read_bytes().startswith(start)


def test_every_variable_draws_even_at_a_single_point(folder):
    dataset = pgstudy.open_results(folder).compute()
    at = {"alpha": 3.0, "beta": 340, "area_ratio": 1, "yield_stress": "50 ksi"}
    for value in dataset.data_vars:
        assert len(meshes(pgstudy.plot(dataset, value, at=at))) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"value": "wieght"}, "Did you mean weight"),
        ({"x": "alpha", "y": "alpha"}, "different axes"),
        ({"at": {"yield_stress": "40 ksi"}}, "36 ksi and 50 ksi"),
        ({"at": {"yield_stress": 50}}, "unit"),
        ({"at": {"span": "3 ft"}}, "no axis"),
        ({"x": "area_ratio", "facets": ["alpha"]}, "at most"),
        ({"output": "map.bmp"}, ".png"),
    ],
)
def test_a_bad_plot_request_names_the_mend(folder, arguments, message):
    with pytest.raises(pgstudy.InputError, match=message):
        pgstudy.plot(folder, **arguments)


def test_exports_hold_every_value(folder, tmp_path, monkeypatch):
    dataset = pgstudy.open_results(folder).compute()
    monkeypatch.setattr(exporting, "_ROWS", 150)
    pgstudy.export(folder, tmp_path / "all.csv")
    table = pd.read_csv(tmp_path / "all.csv").set_index(["alpha", "beta", "area_ratio", "yield_stress"]).to_xarray()
    assert table.weight.values == pytest.approx(dataset.weight.values, nan_ok=True)
    assert (table.governing.values == np.array(flags(dataset.governing))[dataset.governing]).all()
    assert (table.weight_unit == "lb").all() and TITLE not in (tmp_path / "all.csv").read_text()
    assert command("export", folder, tmp_path / "all.nc").returncode == 0
    with xr.open_dataset(tmp_path / "all.nc") as again:
        xr.testing.assert_equal(again, dataset)
        assert (again.weight.units, json.loads(again.attrs["study"])) == ("lb", dataset.attrs["study"])


@pytest.mark.slow
def test_the_chart_holds_the_optimum_of_each_span_and_steel(tmp_path):
    search = {"web_depth": {"from": "40 in", "to": "80 in", "step": "5 in"}, "trials": 10}
    chart = {"span": ["60 ft", "80 ft", "400 ft"], "yield_stress": ["36 ksi", "50 ksi"]}
    result = pgstudy.run(study("optimize", ["fatigue"], search=search, chart=chart), tmp_path, workers=2)
    alone = pgstudy.run(
        study("optimize", ["fatigue"], search=search, span={"length": "80 ft"}, material={"yield_stress": "50 ksi"})
    ).data
    point = result.dataset.sel(span=960, yield_stress=50).compute()
    assert (float(point.weight), float(point.depth)) == pytest.approx(
        (alone["weight"]["total"], alone["girder"]["web"]["depth"])
    )
    assert result.dataset.weight.sel(span=4800).isnull().all()
    assert (tmp_path / "chart.png").exists()
    assert "no girder passes" in legend(pgstudy.plot(tmp_path))
    assert len(meshes(pgstudy.plot(result, "governing"))) == 1


@pytest.mark.parametrize("rules", RULE_SETS)
def test_a_sweep_without_loads_gives_its_table_and_maps_under_any_rules(tmp_path, rules):
    grid = {"alpha": [1, 2], "beta": [100, 150], "area_ratio": [1, 3], "yield_stress": "50 ksi"}
    done = command("run", write(tmp_path, {"kind": "sweep", "rules": rules, "grid": grid}), "--out", tmp_path / "out")
    assert done.returncode == 0 and "β \\ α" in done.stdout, done.stderr
    assert (tmp_path / "out/shear_table.csv").exists() and (tmp_path / "out/allowable_shear.png").exists()


def test_a_part_of_a_dataset_plots_and_exports(folder, tmp_path):
    dataset = pgstudy.open_results(folder)
    assert len(meshes(pgstudy.plot(dataset.sel(yield_stress=50), facets="area_ratio"))) == 4
    for part in (dataset.sel(yield_stress=50), dataset[["allowable_shear"]]):
        pgstudy.export(part, tmp_path / "part.csv")
        assert len(pd.read_csv(tmp_path / "part.csv")) == np.prod(list(part.sizes.values()))


def test_a_thinned_map_still_marks_the_lightest_point(folder, monkeypatch):
    monkeypatch.setattr("pgstudy.report.heatmap.MAX_CELLS", 3)
    weight = pgstudy.open_results(folder).weight.compute()
    figure = pgstudy.plot(folder, facets=[])
    (mesh,), best = meshes(figure), weight.isel(weight.argmin(...))
    assert max(mesh.get_array().shape) <= 4 and mesh.get_array().min() == best
    assert mesh.axes.get_lines()[0].get_xydata().tolist() == [[best.alpha, best.beta]]


def test_a_chart_says_which_sizes_to_widen(tmp_path):
    search = {"trials": 5, "web_depth": ["40 in", "46 in", "52 in", "58 in", "64 in"], "web_thickness": "5/16 in"}
    chart = {"span": ["50 ft", "130 ft"], "yield_stress": "50 ksi"}
    data = pgstudy.run(study("span-chart", chart=chart, search=search, units="SI"), tmp_path).data
    assert [point["depth"] == pytest.approx(64 * 25.4) for point in data["girders"]] == [False, True]
    assert "search.web_depth: the best girder at 1 of 2 points lies on the edge" in data["warnings"][0]


def test_a_sweep_says_that_it_cannot_honour_the_worst_shape(tmp_path):
    data = study("sweep", grid={"alpha": [0.6, 1], "beta": [180, 220]}, fatigue={"imperfection_shape": "worst"})
    result = pgstudy.run(data, tmp_path)
    for said in (result.data["warnings"], pgstudy.run(data).data["warnings"]):
        assert sum('cannot honour "worst"' in warning for warning in said) == 1
    assert any("not the worst shape" in text.get_text() for text in pgstudy.plot(tmp_path).texts)
    with pytest.warns(UserWarning, match='cannot honour "worst"'):
        pgstudy.design_space(data)


SMALL = {"web_depth": ["76 in", "84 in"], "web_thickness": ["1/4 in", "3/8 in", "1/2 in"], "trials": 3}


@pytest.mark.slow
def test_a_chart_against_the_webs_limit_and_its_imperfection(tmp_path):
    chart = {"web_deflection": ["b/2000", "b/500"], "imperfection": [400, 100]}
    search = SMALL | {"max_solutions": 0, "flange_width": "26 in"}
    result = pgstudy.run(study("web-limits", chart=chart, search=search, units="SI"), tmp_path, workers=1)
    weights = result.dataset.weight.squeeze().compute()
    settings = {"limits": {"web_deflection": "b/2000"}, "fatigue": {"imperfection": 400}}
    alone = pgstudy.run(study("web-limits", ["chart"], search=search, units="SI", **settings)).data
    assert float(weights.sel(web_deflection=2000, imperfection=400)) == pytest.approx(alone["weight"]["total"])
    assert (weights.diff("web_deflection") > 0).all() and weights.diff("imperfection").any()
    figure = pgstudy.plot(tmp_path)
    assert {axes.get_xlabel() for axes in figure.axes} == {
        "Limit on web deflection: n in b/n",
        "Imperfection: n in min(a, b)/n",
    }
    (line, *_) = pgstudy.plot(tmp_path, "weight", at={"web_deflection": "b/500"}).axes[0].get_lines()
    assert list(line.get_ydata()) == list(weights.sel(web_deflection=500).values)
    assert len(meshes(pgstudy.plot(result, "weight", "imperfection", "web_deflection"))) == 1


def test_a_multiple_of_the_thickness_picks_its_line():
    data = study("web-limits", search=SMALL | {"flange_width": "26 in"}) | {
        "chart": {"web_deflection": ["1.5t", "t/4"]}
    }
    dataset = pgstudy.design_space(data).compute(scheduler="synchronous")
    (line, *_) = pgstudy.plot(dataset, "weight", at={"web_deflection": "1.5t"}).axes[0].get_lines()
    assert list(line.get_ydata()) == [float(dataset.weight.min())] != [float(dataset.weight.max())]


def test_a_chart_of_limits_that_are_lengths_is_in_the_output_units():
    data = study("web-limits", search=SMALL, units="SI") | {"chart": {"web_deflection": ["0.1 in", "2 mm"]}}
    axis = pgstudy.design_space(data).web_deflection
    assert (axis.values.tolist(), axis.units) == ([2, 2.54], "mm")


@pytest.mark.parametrize(
    ("without", "chart", "message"),
    [
        ((), {"web_deflection": ["b/500", "t/2"]}, "one form"),
        ((), {"web_deflection": []}, "empty"),
        ((), {"web_deflection": ["b/500", 700]}, r"web_deflection\[2\]"),
        ((), {"imperfection": ["tolerance"]}, r"imperfection\[1\]"),
        (["fatigue"], {}, r"Add that table"),
    ],
)
def test_a_charts_web_axes_name_their_mistakes(without, chart, message):
    with pytest.raises(pgstudy.InputError, match=message):
        pgstudy.parse_study(study("web-limits", without, chart=chart))


@pytest.mark.parametrize(("load", "is_warned"), [("uniform", False), ("lane", True)])
def test_a_limit_on_the_webs_deflection_is_doubted_where_the_shear_can_reverse(load, is_warned):
    loads = [{"type": load, "case": "live", "value": "1.5 kip/ft"}]
    for limits in ({"web_deflection": "b/500"}, {"deflection": 800}):
        said = pgstudy.run(study("sweep", loads=loads, limits=limits)).data["warnings"]
        assert any("reverse the shear" in line for line in said) == (is_warned and "web_deflection" in limits)


def test_a_runs_maps_are_those_that_plot_draws_from_its_store(folder):
    """The run makes them from its one block, without xarray, and `plot` reads the store lazily."""
    for name, options in {"depth": {}, "governing": {}, "allowable_shear": {}, "weight": {"facets": []}}.items():
        file = folder / f"{name}{'_minimum' * bool(options)}.png"
        assert rendered(partial(pgstudy.plot, folder, name, **options)) == file.read_bytes()


def test_a_plain_grid_is_thinned_as_a_dataset_is(folder):
    shown = ["yield_stress", "beta", "alpha"]
    job = grid_job(pgstudy.parse_study(study("sweep", ["fatigue"], grid=GRID)))
    (block,) = job.blocks(job.chunks())
    plain = thinned(PlainGrid.of(job, job.evaluate(block), {}), shown, 4)
    lazy = thinned(pgstudy.open_results(folder), shown, 4)
    assert plain.sizes == dict(lazy.sizes) and plain.sizes["alpha"] < 11
    np.testing.assert_array_equal(plain["depth"].values, lazy["depth"].values)


def test_collapsing_takes_the_lightest_girder_and_the_last_cause(folder):
    dataset = pgstudy.open_results(folder)
    found, whole = collapse(dataset, "depth", ["beta", "alpha"]), dataset.compute().transpose("beta", "alpha", ...)
    hidden = ["area_ratio", "yield_stress"]
    np.testing.assert_array_equal(found.weight, whole.weight.min(hidden))
    np.testing.assert_array_equal(found.depth, whole.depth.isel(whole.weight.fillna(np.inf).argmin(hidden)))
    np.testing.assert_array_equal(found.blocked, whole.governing.max(hidden).where(found.weight.isnull(), -1))
    assert (found.depth.units, flags(found.blocked), found.beta.long_name) == (
        "in",
        flags(whole.governing),
        whole.beta.long_name,
    )


@pytest.mark.slow
def test_a_large_grid_gives_the_files_of_a_small_one(folder, tmp_path, monkeypatch):
    """It is read lazily, block by block."""
    monkeypatch.setattr("pgstudy.grid_runs._SMALL", 0)
    data = pgstudy.run(study("sweep", ["fatigue"], grid=GRID, title=TITLE), tmp_path, workers=1, block_points=400).data
    assert data | {"blocks": 0} == json.loads((folder / "result.json").read_text()) | {"blocks": 0}
    maps = [name for name in data["files"] if name.endswith(".png")]
    assert len(maps) == 7 and [n for n in maps if (tmp_path / n).read_bytes() != (folder / n).read_bytes()] == []
