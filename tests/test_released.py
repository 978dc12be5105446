"""Results that release 0.1.0 stored still open, and its studies still run.

Values are compared with what the stored files hold. A new run need not give them, since rules get corrected.
"""

import csv
import json
import tomllib
import zipfile

import numpy as np
import pandas as pd
import pytest
import xarray as xr
import zarr
from commands import assert_one_line, command, contents
from examples import ROOT
from matplotlib.collections import QuadMesh

import pgstudy
from pgstudy.report import files, grids
from pgstudy.search import trials


@pytest.fixture
def released(tmp_path, monkeypatch):
    """Unpacks an archive, and works in its folder. Runs draw no figures, which other tests cover."""
    monkeypatch.setattr(files, "render_files", lambda *arguments: {})
    for name in ("begin_maps", "grid_files"):
        monkeypatch.setattr(grids, name, lambda *arguments: {})

    def unpack(name, to="released"):
        with zipfile.ZipFile(ROOT / f"tests/released/format-1/{name}.zip") as archive:
            archive.extractall(tmp_path / to)
        monkeypatch.chdir(tmp_path / to)
        return tmp_path / to / "out"

    return unpack


def record(out):
    data = json.loads((out / "result.json").read_bytes())
    assert data["version"] == "0.1.0"
    return data


def arrays(out):
    """As Zarr alone reads them."""
    return dict(zarr.open_group(out / "results.zarr", mode="r").arrays())


def journal_trials(out):
    """Those of the search for the lightest girder, which is the journal's first study."""
    lines = map(json.loads, (out / "search.journal").read_bytes().splitlines())
    return [line for line in lines if "params" in line and line["study_id"] == 0]


@pytest.mark.parametrize("name", ["sweep", "chart"])
def test_a_grid_opens_and_exports_to_netcdf_whole(released, name):
    out = released(name)
    before, data, stored = contents(out), record(out), arrays(out)
    assert command("export", out, "all.nc").returncode == 0
    with xr.open_dataset("all.nc") as exported:
        assert json.loads(exported.attrs["study"]) == data["study"]
        for dataset in (pgstudy.open_results(out), exported):
            assert (sorted(dataset.data_vars), dict(dataset.sizes)) == (data["variables"], data["axes"])
            assert set(dataset.variables) == set(stored) and int(dataset.weight.count()) == data["feasible"] > 0
            for key, array in stored.items():
                np.testing.assert_array_equal(dataset[key].values, array[...])
                assert dataset[key].attrs["units"] == array.attrs["units"]
                assert dataset[key].attrs.get("flag_meanings") == array.attrs.get("flag_meanings")
    assert contents(out) == before


@pytest.mark.parametrize("name", ["sweep", "chart"])
def test_a_grid_exports_to_csv_whole_with_the_flags_that_it_stored(released, name):
    out = released(name)
    data = record(out)
    assert command("export", out, "all.csv").returncode == 0
    table = pd.read_csv("all.csv", keep_default_na=False, na_values=[""])
    assert len(table) == data["points"]
    for key, array in arrays(out).items():
        values = xr.Variable(array.metadata.dimension_names, array[...]).set_dims(data["axes"]).values.ravel()
        if names := array.attrs.get("flag_meanings", "").split():
            assert list(table[key]) == [names[flag] for flag in values]
        else:
            np.testing.assert_allclose(table[key], values, rtol=1e-11)  # a CSV export has 12 digits


def test_a_sweep_plots_its_stored_values(released):
    out = released("sweep")
    data = record(out)
    figure = pgstudy.plot(out, "weight", "alpha", "beta", at={"yield_stress": "50 ksi"})
    mesh = next(artist for artist in figure.axes[0].collections if isinstance(artist, QuadMesh))
    np.testing.assert_array_equal(mesh.get_array().filled(np.nan), arrays(out)["weight"][:, :, 0, 1].T)
    shown = {text.get_text() for text in pgstudy.plot(out, "governing").legends[0].get_texts()}
    names = [*data["governing"], *(f"infeasible: {cause}" for cause in data["infeasible"])]
    assert {name.replace("_", " ") for name in names} <= shown
    assert command("plot", out).returncode == 0 and (out / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_a_chart_plots_its_stored_values(released):
    out = released("chart")
    drawn = [list(line.get_ydata()) for line in pgstudy.plot(out, "weight", output="chart.svg").axes[0].get_lines()]
    assert pytest.approx([girder["weight"] for girder in record(out)["girders"]]) in drawn


@pytest.mark.parametrize("name", ["sweep", "chart"])
def test_a_grid_gains_an_explorer_and_is_otherwise_left_as_it_was(released, name):
    out = released(name)
    before = contents(out)
    assert command("explore", out).returncode == 0
    after = contents(out)
    assert after.pop("explorer.html").startswith(b"<!DOCTYPE html>") and after == before


@pytest.mark.parametrize("name", ["check", "search"])
def test_a_girders_checks_export_whole(released, name):
    out = released(name)
    data = record(out)
    assert command("export", out, "checks.csv").returncode == 0
    rows = {
        row["check"]: row for row in csv.DictReader((out.parent / "checks.csv").read_text("utf-8-sig").splitlines())
    }
    assert list(rows) == [*data["checks"], *data["not_checked"]]
    for key, check in data["checks"].items():
        for column in ("demand", "capacity", "unit", "utilization", "passes", "position", "source"):
            assert rows[key][column] == ("" if check[column] is None else str(check[column]))


@pytest.mark.parametrize("name", ["check", "search", "sweep", "chart"])
def test_the_study_file_and_the_stored_study_run_alike(released, name):
    data = record(released(name))
    from_file = pgstudy.run("study.toml", "from-file", workers=1).data
    from_record = pgstudy.run(data["study"], "from-record", workers=1).data
    assert from_file["study"] == data["study"] and set(data) <= set(from_file)
    assert from_file | {"warnings": []} == from_record | {"warnings": []}


def test_the_answer_of_a_search_runs_as_the_same_plates(released):
    data = record(released("search"))
    checked = pgstudy.run("out/girder.toml").data
    assert all(checked["girder"][part] == data["girder"][part] for part in ("web", "top_flange", "bottom_flange"))
    assert checked["girder"]["stiffeners"] == data["girder"]["stiffeners"]
    assert set(data["checks"]) <= set(checked["checks"])


def test_a_check_replaces_its_released_results(released):
    out = released("check")
    earlier = record(out)
    data = pgstudy.run("study.toml", out).data
    assert (data["version"], data["study"]) == (pgstudy.__version__, earlier["study"])
    assert set(contents(out)) == {"result.json", *data["files"]}


def test_a_search_resumes_with_the_journals_sections_evaluated_again(released, monkeypatch):
    out = released("search")
    stored, before = journal_trials(out), (out / "search.journal").read_bytes()
    assert len(stored) == record(out)["search"]["trials"]
    evaluated, evaluate = [], trials.evaluate
    monkeypatch.setattr(trials, "evaluate", lambda *given: evaluated.append(evaluate(*given)) or evaluated[-1])
    longer = tomllib.loads((out.parent / "study.toml").read_text("utf-8"))
    longer["search"]["trials"] += 3
    optimum = pgstudy.run(longer, out).details
    again = [trial for trial, _ in evaluated[: len(stored)]]
    assert (optimum.resumed_trials, len(optimum.history)) == (len(stored), len(stored) + 3)
    assert [trial.number for trial in again] == [line["user_attrs"]["result"]["number"] for line in stored]
    assert optimum.history[: len(stored)] == tuple((trial.cost, trial.feasible) for trial in again)
    assert optimum.design.check.passes and optimum.fronts["depth"]
    assert (out / "search.journal").read_bytes().startswith(before)


def test_the_verdicts_in_a_released_journal_count_for_nothing(released):
    expected = pgstudy.run("study.toml", released("search")).details
    journal = released("search", "spoilt") / "search.journal"
    spoilt = journal.read_bytes().replace(b'"feasible":false', b'"feasible":true').replace(b'"cost":', b'"cost":-')
    assert spoilt != journal.read_bytes()
    journal.write_bytes(spoilt)
    found = pgstudy.run("study.toml", "out").details
    assert (found.resumed_trials, found.history) == (expected.resumed_trials, expected.history)


@pytest.mark.parametrize(
    ("name", "held"), [("unfinished", "an unfinished run"), ("sweep", "the results"), ("chart", "the results")]
)
def test_a_grid_is_neither_continued_nor_lost_and_overwrite_runs_it_afresh(released, name, held):
    out = released(name)
    before = contents(out)
    done = command("run", "study.toml", "--out", out)
    assert_one_line(done, 2, f"{held} of this study", "pgstudy 0.1.0", "--overwrite")
    assert contents(out) == before
    result = pgstudy.run("study.toml", out, workers=1, overwrite=True)
    assert result.data["blocks"]["resumed"] == 0 and not (out / "results.partial").exists()
    stored = pgstudy.open_results(out).compute()
    assert bool(stored.attrs.pop("records", None)) == (name == "chart")
    xr.testing.assert_identical(stored, pgstudy.design_space("study.toml").compute())


def test_an_unfinished_sweep_is_not_read_and_names_the_version_that_can_finish_it(released):
    out = released("unfinished")
    for arguments in (["plot", out], ["explore", out], ["export", out, "all.csv"], ["export", out, "all.nc"]):
        assert_one_line(command(*arguments), 2, "not finished", "pgstudy 0.1.0", "--overwrite")


@pytest.mark.parametrize("chunk", ["weight/c/0/0/0/1", "governing/c/0/0/0/0", "beta/c/0"])
def test_a_chunk_without_a_checksum_is_still_known_to_be_cut_short_or_zeroed(released, chunk):
    out = released("sweep")
    content = (file := out / "results.zarr" / chunk).read_bytes()
    for damaged in (b"", content[:10], content[: len(content) // 2], content[:-1], bytes(len(content))):
        file.write_bytes(damaged)
        with pytest.raises(pgstudy.InputError, match=r"damaged.*corrupt.*--overwrite"):
            pgstudy.open_results(out)
