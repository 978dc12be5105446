"""The command line as a user meets it: exit statuses, JSON, files, and what happens when things go wrong."""

import csv
import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from commands import assert_one_line, command, contents
from examples import COMMAND, ROOT, cli, strict_json, study, write
from typer.testing import CliRunner

import pgstudy
from pgstudy import cli as command_line

STATIC = study("check", ["fatigue"])
INTERRUPTED_RUN = """
import os, signal, time
from pgstudy import cli
from pgstudy.report import terminal
from pgstudy.sweep.space import DesignSpace

def interrupt(notices, stage, done, total):
    if done == 2:
        os.killpg(0, signal.SIGINT)  # as a terminal does: to the run and its workers
        while True:
            time.sleep(0.01)

terminal._Notices.__call__, DesignSpace.block_points = interrupt, 500
cli.main()
"""


def test_a_check_prints_and_stores_the_documented_json(tmp_path):
    done = cli("run", ROOT / "studies/check.toml", "--json", "--out", tmp_path)
    data = strict_json(done.stdout)
    assert done.returncode == (0 if data["passes"] else 1)
    assert data == json.loads((tmp_path / "result.json").read_text())
    assert (data["format_version"], data["version"]) == (1, pgstudy.__version__)
    assert set(data["weight"]) == {"web", "flanges", "stiffeners", "bearing_stiffeners", "total"}
    assert all({"demand", "capacity", "utilization", "position", "source"} <= set(c) for c in data["checks"].values())
    assert {"web_fatigue", "detail_fatigue", "deflection"} <= set(data["checks"]) and "welds" in data["not_checked"]
    assert pgstudy.run(data["study"]).data["checks"] == data["checks"]
    assert cli("export", tmp_path, tmp_path / "checks.csv").returncode == 0
    rows = {row["check"]: row for row in csv.DictReader((tmp_path / "checks.csv").read_text("utf-8-sig").splitlines())}
    assert float(rows["bending"]["demand"]) == data["checks"]["bending"]["demand"]


def test_the_answer_of_a_search_with_fatigue_passes_when_its_file_is_run(tmp_path):
    found = strict_json(cli("run", ROOT / "studies/optimize.toml", "--json", "--out", tmp_path / "search").stdout)
    again = cli("run", tmp_path / "search/girder.toml", "--json", "--out", tmp_path / "check")
    checked = strict_json(again.stdout)
    assert (found["passes"], checked["passes"], again.returncode) == (True, True, 0)
    assert (checked["girder"], checked["weight"]) == (found["girder"], found["weight"])
    assert checked["checks"]["web_fatigue"] == pytest.approx(found["checks"]["web_fatigue"])
    static = 27036 + found["weight"]["bearing_stiffeners"]
    assert static < found["weight"]["total"] <= found["search"]["optuna_weight"]
    assert found["search"]["lower_bound"] <= found["weight"]["total"]
    assert pgstudy.run(ROOT / "studies/optimize.toml").data["girder"] == found["girder"]  # one seed, one answer


def test_a_failing_girder_and_an_infeasible_search_exit_with_1(tmp_path):
    failing = cli("run", write(tmp_path, STATIC | {"limits": {"deflection": 2000}}), cwd=tmp_path)
    assert failing.returncode == 1 and "FAILS" in failing.stdout and "deflection" in failing.stdout
    hopeless = study("optimize", ["fatigue"], search={"max_depth": "45 in", "trials": 5})
    done = cli("run", write(tmp_path, hopeless, "hopeless.toml"), cwd=tmp_path)
    assert done.returncode == 1 and "Nearest girder" in done.stdout and "deflection" in done.stdout.splitlines()[-1]


def test_bad_input_names_file_and_key_and_loses_nothing(tmp_path):
    pgstudy.run(STATIC, tmp_path / "out")
    before = contents(tmp_path / "out")
    bad = write(tmp_path, STATIC | {"material": {"yield_stress": 36}, "limit": {}}, "bad.toml")
    done = cli("run", bad, "--out", tmp_path / "out", "--json")
    assert done.returncode == strict_json(done.stdout)["exit_status"] == 2
    assert all(word in done.stderr for word in ("bad.toml", "material.yield_stress", "limits"))
    assert "Traceback" not in done.stderr and contents(tmp_path / "out") == before


def test_a_panel_past_buckling_is_refused_by_linear_theory_with_the_files_name(tmp_path):
    done = cli("run", write(tmp_path, study("panel", panel={"theory": "linear"})), cwd=tmp_path)
    assert_one_line(done, 2, "study.toml", "large-deflection")


def test_an_edited_check_replaces_its_results_and_leaves_no_stale_figure(tmp_path):
    pgstudy.run(study("check"), tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    data = pgstudy.run(STATIC, tmp_path).data
    assert set(contents(tmp_path)) == {*data["files"], "result.json", "notes.txt"}
    assert "web_deflection.png" not in data["files"]


@pytest.mark.parametrize(
    "arguments", [["--help"], ["run", "--help"], ["run", "bad.toml"], ["plot", "nowhere"], ["init", "sweep"]]
)
def test_help_and_input_errors_import_nothing_slow(tmp_path, arguments):
    write(tmp_path, study("sweep", grid={"alpha": "wide"}), "bad.toml")
    done = cli(*arguments, cwd=tmp_path, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported and not imported & {"xarray", "dask", "matplotlib", "scipy", "optuna", "zarr"}


@pytest.mark.parametrize("units", ["US", "SI"])
@pytest.mark.parametrize("kind", ["check", "optimize", "sweep", "panel"])
@pytest.mark.slow
def test_each_starting_study_runs_and_passes(tmp_path, kind, units):
    assert cli("init", kind, "--units", units, cwd=tmp_path).returncode == 0
    done = cli("run", f"{kind}.toml", cwd=tmp_path)
    assert done.returncode == 0 and "Warning" not in done.stderr, done.stderr
    assert strict_json((tmp_path / "results" / kind / "result.json").read_text())["units"]["system"] == units


@pytest.mark.parametrize(
    ("data", "files"),
    [
        (STATIC, []),
        (study("panel"), []),
        (study("optimize", ["fatigue"], search={"trials": 2}), ["girder.toml", "search.journal"]),
        (study("sweep", grid={"alpha": [1, 1.5], "beta": [150, 200]}), ["results.zarr"]),
        (study("shear-table"), ["results.zarr", "shear_table.csv"]),
    ],
    ids=["check", "panel", "optimize", "sweep", "table"],
)
def test_no_figures_writes_the_same_data_and_leaves_no_stale_figure(tmp_path, data, files):
    run, out = ("run", write(tmp_path, data), "--out", tmp_path / "out", "--json"), tmp_path / "out"
    drawn, bare = (strict_json(command(*run, *more).stdout) for more in ([], ["--no-figures"]))
    assert any(name.endswith(".png") for name in drawn["files"]) and bare["files"] == files
    assert {path.name for path in out.iterdir()} - {".lock"} == {"result.json", *files}
    unlike = {key for key in drawn if drawn[key] != bare[key]}
    assert unlike <= {"files", "blocks", "search"}


def test_validate_fails_when_a_row_does(monkeypatch):
    rows = pgstudy.validate()
    assert CliRunner().invoke(command_line.app, ["validate"]).exit_code == 0
    monkeypatch.setattr("pgstudy.rules.basler.formulas.REFERENCE_STRESS", 20.0)
    done = CliRunner().invoke(command_line.app, ["validate", "--json"])
    assert done.exit_code == 1 and len(strict_json(done.stdout)["rows"]) == len(rows)


def test_init_never_overwrites(tmp_path):
    (tmp_path / "check.toml").write_text("mine")
    assert_one_line(cli("init", "check", cwd=tmp_path), 2, "exists")
    assert (tmp_path / "check.toml").read_text() == "mine"
    assert_one_line(cli("init", "chek", cwd=tmp_path), 2, "check")


def test_text_stays_text_on_a_narrow_terminal_encoding(tmp_path):
    path = write(tmp_path, STATIC | {"title": "[bold]$x_1$ ../β[/red]"}, "[a] $b.toml")
    done = cli("run", path, cwd=tmp_path, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0 and "[bold]$x_1$ ../" in done.stdout
    assert [folder.name for folder in (tmp_path / "results").iterdir()] == ["[a] $b"]


def test_a_folder_that_cannot_be_written_ends_in_one_line(tmp_path):
    (tmp_path / "file").write_text("")
    assert_one_line(cli("run", write(tmp_path, STATIC), "--out", tmp_path / "file" / "out"), 2, "cannot write", "--out")


def test_a_full_disk_ends_in_one_line_and_leaves_earlier_results_whole(tmp_path, monkeypatch):
    pgstudy.run(STATIC, tmp_path / "out")
    before, write_bytes = contents(tmp_path / "out"), Path.write_bytes

    def fill(path, data):
        if path.name == "report.html":
            write_bytes(path, data[:100])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write_bytes(path, data)

    monkeypatch.setattr(Path, "write_bytes", fill)
    edited = write(tmp_path, STATIC | {"title": "Edited"})
    assert_one_line(command("run", edited, "--out", tmp_path / "out"), 3, "disk is full")
    assert contents(tmp_path / "out") == before and not (tmp_path / "out/.staging").exists()


@pytest.mark.skipif(os.name == "nt", reason="needs process groups")
@pytest.mark.parametrize(("kind", "options"), [("optimize", []), ("sweep", ["--workers", "2"])])
def test_ctrl_c_ends_in_one_line(tmp_path, kind, options):
    """The run sends it after its second step, and so cannot finish first."""
    arguments = ["run", ROOT / f"studies/{kind}.toml", "--out", tmp_path, *options]
    settings = {"capture_output": True, "encoding": "utf-8", "start_new_session": True, "timeout": 600}
    done = subprocess.run([sys.executable, "-c", INTERRUPTED_RUN, *arguments], check=False, **settings)
    assert_one_line(done, 3, "interrupted", "resume")
    lines = [line for line in done.stderr.splitlines() if " points, " not in line]
    assert len(lines) == 1, done.stderr
    assert not (tmp_path / "result.json").exists()


def test_a_reader_that_leaves_changes_neither_the_results_nor_the_exit_status(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    arguments = ["run", write(tmp_path, study("check")), "--out", tmp_path / "out"]
    status = subprocess.call([*COMMAND, *arguments], stdout=writing, stderr=writing)
    os.close(writing)
    assert status == 0 and (tmp_path / "out/report.html").exists()


def test_the_users_own_files_are_not_replaced(tmp_path):
    search = study("optimize", ["fatigue"], search={"trials": 2, "web_depth": "79 in"})
    running = write(tmp_path, search, "girder.toml")
    with pytest.raises(pgstudy.InputError, match="would replace this study"):
        pgstudy.run(running, tmp_path, overwrite=True)
    (tmp_path / "report.html").write_text("mine")
    with pytest.raises(pgstudy.InputError, match=r"report\.html"):
        pgstudy.run(STATIC, tmp_path)
    assert (tmp_path / "report.html").read_text() == "mine" and pgstudy.load_study(running).kind == "optimize"

    answer = tmp_path / "out/girder.toml"
    for _ in range(2):
        pgstudy.run(search, answer.parent)
    assert pgstudy.run(answer, answer.parent, overwrite=True).passes and answer.exists()
    pgstudy.run(search, answer.parent, overwrite=True)
    answer.write_text(answer.read_text("utf-8") + "# my note", "utf-8")
    with pytest.raises(pgstudy.InputError, match=r"girder\.toml"):
        pgstudy.run(search, answer.parent)
    assert answer.read_text("utf-8").endswith("# my note")
