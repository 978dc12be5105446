"""A results folder is wholly old or wholly new, whatever stops a run, and the study in it is never replaced."""

import os
import shutil
import subprocess
import sys
from contextlib import nullcontext
from itertools import count
from pathlib import Path

import pytest
from commands import assert_one_line, command, contents, stop_at
from examples import study, write
from windows import held_open, text_mode, with_crlf

import pgstudy
from pgstudy import folder as folders
from pgstudy.report import files, grids

CHECK = study("check", ["fatigue"])
SEARCH = study("optimize", ["fatigue"], search={"trials": 2, "web_depth": "79 in"})
SWEEP = study("sweep", ["span", "loads", "limits", "fatigue"], grid={"alpha": [1, 2], "beta": [100, 150]})
OLD, NEW = {"title": "old"}, {"title": "new"}
KILLED_WHILE_PUBLISHING = """
import itertools, os, pathlib, sys
from pgstudy import folder

out, replace, calls = pathlib.Path(sys.argv[1]), os.replace, itertools.count()
os.replace = lambda *paths: os._exit(9) if next(calls) == int(sys.argv[2]) else replace(*paths)
with folder.locked(out):
    data = {"format_version": 1, "files": ["map.png", "results.zarr"]}
    folder.publish(out, data, {"map.png": b"new"}, None, False, store=out / "results.partial/blocks")
"""


@pytest.fixture(autouse=True)
def figures_that_name_their_study(monkeypatch):
    def stand_ins(title):
        return dict.fromkeys(["map.png", f"only_{title}.png", "report.html"], title.encode())

    monkeypatch.setattr(files, "render_files", lambda study, *more: stand_ins(study.title))
    monkeypatch.setattr(grids, "grid_files", lambda dataset, *more: stand_ins(dataset.attrs["title"]))


def results(folder):
    return {name: content for name, content in contents(folder).items() if not name.startswith("results.partial")}


@pytest.mark.parametrize(
    ("old", "new", "held"),
    [
        *((CHECK, CHECK, name) for name in ("map.png", "report.html", "result.json", "only_old.png")),
        *((SWEEP, SWEEP, name) for name in ("report.html", "only_old.png", "results.zarr/beta/c/0")),
        (SWEEP, CHECK, "results.zarr/beta/c/0"),
        (SEARCH, CHECK, "search.journal"),
    ],
)
def test_a_file_that_is_held_open_leaves_the_folder_wholly_old(tmp_path, old, new, held):
    out = tmp_path / "out"
    pgstudy.run(old | OLD, out)
    before, arguments = results(out), ["run", write(tmp_path, new | NEW), "--out", out, "--overwrite"]
    with held_open(out / held):
        assert_one_line(command(*arguments), 2, f"{out / Path(held).parts[0]}: ", "open in another program")
    assert results(out) == before

    data = pgstudy.run(new | NEW, out, overwrite=True).data
    assert {Path(name).parts[0] for name in contents(out)} == {"result.json", *data["files"]}
    assert (out / "map.png").read_bytes() == (out / "report.html").read_bytes() == b"new"
    if new is SWEEP:
        assert data["blocks"]["computed"] == 0 and pgstudy.open_results(out).title == "new"


def test_a_file_that_is_held_for_a_moment_is_waited_for(tmp_path):
    pgstudy.run(CHECK | OLD, tmp_path)
    with held_open(tmp_path / "report.html", times=2) as refusals:
        pgstudy.run(CHECK | NEW, tmp_path)
    assert len(refusals) == 2 and (tmp_path / "report.html").read_bytes() == b"new"


def test_an_unfinished_grid_that_is_held_open_is_not_mixed_into_another(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        pgstudy.run(SWEEP | OLD, tmp_path, workers=1, block_points=8, progress=stop_at(1))
    before = contents(tmp_path)
    with held_open(tmp_path / "results.partial/manifest.json"), pytest.raises(PermissionError, match=r"\.partial: "):
        pgstudy.run(SWEEP | NEW, tmp_path, overwrite=True)
    assert contents(tmp_path) == before


def test_the_next_run_puts_back_what_a_killed_one_had_moved(tmp_path):
    pgstudy.run(SWEEP | OLD, tmp_path)
    (tmp_path / "results.partial/blocks").mkdir(parents=True)
    (tmp_path / "results.partial/blocks/zarr.json").write_bytes(b"new")
    before, whole = contents(tmp_path), []
    for moves in count():
        status = subprocess.call([sys.executable, "-c", KILLED_WHILE_PUBLISHING, tmp_path, str(moves)])
        if status == 0:
            break
        assert status == 9
        if (tmp_path / "result.json").exists():
            whole.append({(tmp_path / name).read_bytes() == b"new" for name in ("map.png", "results.zarr/zarr.json")})
        with folders.locked(tmp_path):
            assert {name: content for name, content in contents(tmp_path).items() if name[0] != "."} == before
    assert moves > 5 and whole == [{False}, {True}]
    assert set(contents(tmp_path)) == {"map.png", "result.json", "results.zarr/zarr.json"}


@pytest.mark.parametrize("name", ["map.png", "map.pdf", "all.csv", "all.nc"])
def test_a_target_that_is_held_open_is_named_and_kept(tmp_path, name):
    pgstudy.run(SWEEP, tmp_path / "out")
    (target := tmp_path / name).write_bytes(b"earlier")
    arguments = ["plot", tmp_path / "out", "--minimum", "--output"] if "map" in name else ["export", tmp_path / "out"]
    with held_open(target):
        assert_one_line(command(*arguments, target), 2, f"{target}: ", "open in another program")
    assert target.read_bytes() == b"earlier" and {path.name for path in tmp_path.iterdir()} == {"out", name}


def test_a_folder_with_the_name_of_a_result_is_never_removed(tmp_path):
    (tmp_path / "report.html").mkdir()
    (tmp_path / "report.html/notes.txt").write_bytes(b"mine")
    with pytest.raises(pgstudy.InputError, match="is a folder"):
        pgstudy.run(CHECK, tmp_path, overwrite=True)
    assert contents(tmp_path) == {"report.html/notes.txt": b"mine"}


def test_text_files_have_the_same_bytes_on_every_system(tmp_path):
    for name, system in (("here", nullcontext), ("windows", text_mode)):
        (tmp_path / name).mkdir()
        with system():
            command("init", "check", tmp_path / name / "check.toml")
            for kind, data in (("search", SEARCH), ("sweep", SWEEP)):
                pgstudy.run(data | {"title": "β"}, tmp_path / name / kind)
                pgstudy.export(tmp_path / name / kind, tmp_path / name / f"{kind}.csv")
    here, there = contents(tmp_path / "here"), contents(tmp_path / "windows")
    for name in ("search/search.journal", "sweep/results.zarr/zarr.json"):  # these hold the time, and an unordered list
        assert b"\r" not in here.pop(name) + there.pop(name)
    assert here == there
    assert all(here[name].count(b"\n") == here[name].count(b"\r\n") > 1 for name in ("search.csv", "sweep.csv"))


def test_a_search_resumes_in_a_folder_whose_line_ends_were_converted(tmp_path):
    pgstudy.run(SEARCH, tmp_path)
    for name in ("search.journal", "girder.toml", "result.json"):
        with_crlf(tmp_path / name)
    more = SEARCH | {"search": SEARCH["search"] | {"trials": 3}}
    assert [pgstudy.run(more, tmp_path).details.resumed_trials for _ in range(2)] == [2, 3]


def assert_spared(running, file, out):
    before = file.read_bytes()
    with pytest.raises(pgstudy.InputError, match="would replace this study"):
        pgstudy.run(running, out, overwrite=True)
    assert file.read_bytes() == before


@pytest.mark.skipif(os.name == "nt", reason="Windows allows neither name by default")
@pytest.mark.parametrize("place", ["tab\tand\x1bescape", "/".join(["long" * 50] * 3)], ids=["control", "long"])
def test_the_study_is_spared_whatever_its_path(tmp_path, place):
    (out := tmp_path / place).mkdir(parents=True)
    file = write(out, SEARCH, "girder.toml")
    assert_spared(file, file, out)


def test_the_study_is_spared_after_a_change_of_folder(tmp_path, monkeypatch):
    file = write(tmp_path, SEARCH, "girder.toml")
    monkeypatch.chdir(tmp_path)
    loaded = pgstudy.load_study("girder.toml")
    monkeypatch.chdir(tmp_path.parent)
    assert_spared(loaded, file, tmp_path)


@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.parametrize("name", ["girder.toml", "search.journal", "result.json", "results.partial/study.toml"])
def test_the_study_is_spared_under_another_name(tmp_path, link, name):
    (inside := tmp_path / "out" / name).parent.mkdir(parents=True)
    shutil.move(write(tmp_path, SEARCH), inside)
    link(inside, tmp_path / "linked.toml")
    # A hard link into a folder that is removed loses nothing, so there the study is run by its own name.
    assert_spared(inside if "/" in name and link is os.link else tmp_path / "linked.toml", inside, tmp_path / "out")


@pytest.mark.parametrize("has_file_numbers", [True, False])
def test_the_study_is_spared_where_case_is_ignored(tmp_path, monkeypatch, has_file_numbers):
    file, stat = write(tmp_path, SEARCH, "Girder.TOML"), os.stat

    def ignoring_case(path, **options):
        found = stat(file if str(path).lower() == str(file).lower() else path, **options)
        return found if has_file_numbers else os.stat_result((found[0], 0, *found[2:]))

    monkeypatch.setattr(os, "stat", ignoring_case)
    assert_spared(file, file, tmp_path)
    assert all(pgstudy.run(file, tmp_path / "elsewhere").passes for _ in range(2))


@pytest.mark.parametrize("figures", [True, False])
def test_a_page_made_afterwards_is_replaced_or_removed_like_any_figure(tmp_path, monkeypatch, figures):
    monkeypatch.setattr(grids, "grid_files", lambda *arguments: {"explorer.html": b"new"})
    pgstudy.run(SWEEP, tmp_path, figures=False)
    pgstudy.explore(tmp_path)
    pgstudy.run(SWEEP, tmp_path, figures=figures)
    assert contents(tmp_path).get("explorer.html") == (b"new" if figures else None)


def test_a_page_of_the_users_own_is_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(grids, "grid_files", lambda *arguments: {"explorer.html": b"new"})
    pgstudy.run(SWEEP, tmp_path, figures=False)
    (tmp_path / "explorer.html").write_text("mine")
    with pytest.raises(pgstudy.InputError, match="not pgstudy's own"):
        pgstudy.run(SWEEP, tmp_path)
    assert (tmp_path / "explorer.html").read_text() == "mine"
