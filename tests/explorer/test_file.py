"""Making the page: its numbers' digits, thinning, reading a store, and where it is written. No browser is needed."""

import base64
import json
import re
import subprocess
import sys
import tomllib
import zlib
from decimal import ROUND_DOWN, Context, Decimal

import numpy as np
import pytest
import xarray as xr
from commands import assert_one_line, command, contents, stop_at
from examples import study

import pgstudy
from pgstudy.folder import own_files
from pgstudy.report.explorer import chart_studies, explorer_html, thinning
from pgstudy.report.explorer.packing import pack_array
from pgstudy.study.write import as_toml, check_tables
from pgstudy.sweep import blockwise

SWEEP = study("sweep", ["fatigue"], grid={"alpha": [0.6, 1, 1.5, 2, 3], "beta": [160], "area_ratio": [1]})


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """Its blocks do not divide its first axis."""
    folder = tmp_path_factory.mktemp("sweep")
    pgstudy.run(SWEEP, folder, workers=1, figures=False, block_points=3)
    return folder


def inflated(text):
    return zlib.decompress(base64.b64decode(text))


def about(html):
    return json.loads(inflated(re.search(rb'id="about">([^<]*)<', html)[1]))


@pytest.mark.parametrize("digits", [5, 7])
def test_a_packed_number_has_the_leading_digits_that_decimal_arithmetic_gives(digits):
    usual = np.exp(np.random.default_rng(0).uniform(-20, 20, 2000))
    values = np.array([*usual, *-usual[:5], 0.3, 0.4375, 1.0, 1000.0, 0.001, 999.9999999, 1.23449999999, 355.0])
    packed = np.frombuffer(inflated(pack_array(np.append(values, [np.nan, 0, np.inf, -np.inf]), digits)), np.uint8)
    *codes, nan, zero, above, below = packed.reshape(4, -1).T.copy().view("<i4").ravel().tolist()
    assert (nan, zero, above, below) == (0, 1, 2, -2)
    for value, code in zip(values.tolist(), codes, strict=True):
        place, leading = divmod(abs(code), 10**digits)
        expected = Context(digits, ROUND_DOWN).create_decimal(repr(value))
        assert Decimal(leading if code > 0 else -leading).scaleb(place - 30 - digits + 1) == expected


def random_grid(**sizes):
    random = np.random.default_rng(1)
    weight, other = random.uniform(1, 2, (2, *sizes.values()))
    weight[random.random(weight.shape) < 0.3] = np.nan
    coordinates = {axis: np.arange(size) for axis, size in sizes.items()}
    first = next(iter(sizes))
    variables = {"weight": (list(sizes), weight), "other": (list(sizes), other), "few": (first, coordinates[first] * 2)}
    return xr.Dataset(variables, coordinates)


@pytest.mark.parametrize("chunks", [None, {"a": 31, "b": 40, "c": 2}])
def test_thinning_keeps_the_ends_the_short_axes_and_the_lightest_point_of_each_map(chunks):
    grid = random_grid(a=90, c=3, b=120, d=2)
    lengths = thinning.lengths_within(grid.sizes, [(grid.weight.dims, 1.0)], 2500)
    assert lengths == {"a": 20, "b": 20, "c": 3, "d": 2}  # 21 × 20 × 6 is 2520
    kept = thinning.read(grid.chunk(chunks) if chunks else grid, lengths, ["weight", "other"])
    assert kept.sizes == lengths and not kept.chunks
    xr.testing.assert_identical(kept, grid.sel(a=kept.a, b=kept.b))
    xr.testing.assert_identical(kept.weight.min(["a", "b"]), grid.weight.min(["a", "b"]))
    assert kept.other.min() == grid.other.min()
    assert [kept[axis].values[[0, -1]].tolist() for axis in "ab"] == [[0, 89], [0, 119]]
    assert np.diff(kept.b).max() <= 3 * 119 / 19


def test_thinning_every_axis_keeps_the_lightest_point_and_needs_none():
    grid = random_grid(**dict.fromkeys("abcde", 6))
    kept = thinning.read(grid, dict.fromkeys("abcde", 3), ["weight"])
    assert kept.weight.size == 3**5 and kept.weight.min() == grid.weight.min()
    assert thinning.read(grid * np.nan, dict.fromkeys("abcde", 3), ["weight"]).a.values.tolist() == [0, 2, 5]


CHANGES = {
    "as opened": lambda dataset: dataset,
    "a part": lambda dataset: dataset.isel(alpha=[0, 2, 3, 4]),
    "one variable changed": lambda dataset: dataset.assign(weight=2 * dataset.weight),
    "two variables swapped": lambda dataset: dataset.rename(weight="depth", depth="weight"),
    "cut anew": lambda dataset: dataset.chunk(alpha=2),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_store_is_read_as_xarray_reads_it_and_from_its_files_only_if_unchanged(stored, change, monkeypatch):
    dataset, direct, read = (
        CHANGES[change](pgstudy.open_results(stored)[["weight", "depth", "governing"]]),
        [],
        blockwise._read,
    )
    monkeypatch.setattr(blockwise, "_read", lambda *given: direct.append(given) or read(*given))
    kept = thinning.read(dataset, dict(dataset.sizes) | {"alpha": 3}, ["weight"])
    xr.testing.assert_identical(kept, dataset.compute().sel(alpha=kept.alpha))
    assert bool(direct) == (change == "as opened")


def test_explore_writes_one_page_that_a_later_run_knows_for_its_own(stored, tmp_path):
    before = contents(stored)
    done = command("explore", stored)
    assert done.returncode == 0 and str(stored / "explorer.html") in done.stdout
    assert set(contents(stored)) - set(before) == {"explorer.html"} <= own_files(stored)
    html = (stored / "explorer.html").read_bytes()
    assert b"plotly.js v" in html and html.count(b"</script") == 4 and b"<!--" not in html
    assert pgstudy.explore(pgstudy.open_results(stored).compute(), tmp_path / "a.html").read_bytes() == html


def test_a_netcdf_export_keeps_its_studies(stored, tmp_path):
    pgstudy.export(stored, tmp_path / "all.nc")
    with xr.open_dataset(tmp_path / "all.nc") as exported:
        assert about(explorer_html(exported)) == about(explorer_html(pgstudy.open_results(stored)))


def test_bad_requests_are_refused_by_name_and_leave_nothing(stored, tmp_path):
    assert_one_line(command("explore", tmp_path), 2, "holds no results.zarr")
    assert_one_line(command("explore", stored, "--output", tmp_path / "page.png"), 2, ".html")
    assert_one_line(command("explore", stored, "--output", tmp_path / "none/page.html"), 2, "folder that exists")
    dataset = pgstudy.open_results(stored)
    with pytest.raises(pgstudy.InputError, match="output"):
        pgstudy.explore(dataset)
    with pytest.raises(pgstudy.InputError, match=r"whole dataset.* lacks depth$"):
        pgstudy.explore(dataset.drop_vars("depth"), tmp_path / "page.html")
    assert contents(tmp_path) == {}


def test_results_that_have_lost_an_axis_or_their_study_give_a_map_and_no_study(stored):
    dataset = pgstudy.open_results(stored).compute()
    lost = dataset.isel(yield_stress=1, drop=True).assign_attrs(axes="alpha beta area_ratio")
    for source, cause in ((lost, "yield_stress"), (dataset.assign_attrs(study={"kind": "later"}), "later")):
        assert cause in about(explorer_html(source))["studies"]["refusal"]["values"][0]


def test_the_page_repeats_what_the_sweep_could_not_honour():
    data = SWEEP | {
        "fatigue": {"imperfection_shape": "worst"},
        "grid": {"alpha": [1], "beta": [150], "yield_stress": "36 ksi"},
    }
    with pytest.warns(UserWarning, match="worst"):
        dataset = pgstudy.design_space(data)
    (note,) = about(explorer_html(dataset))["notes"]
    assert 'cannot honour "worst"' in note


def test_a_check_study_drops_the_keys_that_were_for_the_compared_rules():
    changes = {"compare": "basler", "eurocode": {"lorries": 500_000}, "fatigue": {"solver": False}}
    swept = pgstudy.parse_study(study("four-codes", **changes))
    data = tomllib.loads(as_toml(check_tables(swept))) | {"girder": study("check")["girder"]}
    problem = pgstudy.parse_study(data).problem
    assert (problem.rules, problem.loading) == (swept.grid.rules, swept.grid.problem.loading)


@pytest.mark.slow
def test_making_a_page_loads_no_slow_library(stored):
    program = (
        "import sys, pathlib; from pgstudy.sweep.store import load_store; "
        "dataset = load_store(pathlib.Path(sys.argv[1])); before = set(sys.modules); "
        "from pgstudy.report.explorer import explorer_html; explorer_html(dataset); print(*set(sys.modules) - before)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program, stored / "results.zarr"], text=True).split()
    assert "pgstudy.report.explorer" in loaded and not {"matplotlib", "distributed", "plotly", "optuna"} & set(loaded)


@pytest.mark.slow
@pytest.mark.parametrize(
    "steps", [{}, {"flange_steps": 2, "splice_weight": "1 lb", "flange_thickness": ["5/8 in", "1 in"]}]
)
def test_a_chart_that_was_resumed_holds_each_whole_girder_and_needs_no_search(tmp_path, monkeypatch, steps):
    sizes = {"web_depth": "50 in", "web_thickness": "5/16 in", "flange_width": "18 in", "flange_thickness": "1 in"}
    chart = {"span": ["40 ft", "64 ft", "200 ft"], "yield_stress": ["36 ksi"]}
    data = study("span-chart", chart=chart, search=sizes | {"trials": 1} | steps)
    with pytest.raises(KeyboardInterrupt):
        pgstudy.run(data, tmp_path, workers=1, figures=False, progress=stop_at(1))
    dataset = pgstudy.run(data, tmp_path, workers=1, figures=False).dataset
    again = about(explorer_html(dataset.assign_attrs(records={})))["studies"]
    monkeypatch.delattr(chart_studies, "rebuilt")
    stored = about(explorer_html(dataset))["studies"]
    assert stored["tables"] == again["tables"] and ("to = " in stored["tables"][-1]["values"][1]) == bool(steps)
    assert ["the search found" in remark for remark in stored["remark"]["values"]] == [True, True, False]
