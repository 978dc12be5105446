"""Blocks, schedulers, and runs that are cut short. Every cluster here listens on loopback.

No test races a run: it acts from the run's own `progress`, which holds the run still meanwhile.
"""

import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress

import psutil
import pytest
import xarray as xr
from commands import assert_one_line, command, stop_at
from distributed import Client, LocalCluster
from examples import cli, strict_json, study, write

import pgstudy
from pgstudy import folder as folders
from pgstudy.report import grids
from pgstudy.sweep import execute
from pgstudy.sweep.space import DesignSpace
from pgstudy.sweep.store import PartialStore

GRID = {
    "alpha": {"from": 0.5, "to": 2.0, "count": 7},
    "beta": {"from": 120, "to": 330, "count": 8},
    "live_factor": [1, 1.5],
}
SMALL = study("sweep", grid=GRID)
UNLOADED = ["span", "loads", "limits", "fatigue"]
HANG_SECONDS = 600
"""Only ends a test that would otherwise wait for ever."""
HELD_RUN = """
import sys, threading, pgstudy

def hold(stage, done, total):
    if done == 2:
        print("held", flush=True)
        threading.Event().wait()

pgstudy.run(sys.argv[1], sys.argv[2], workers=2, block_points=300, progress=hold, figures=False)
"""
PIPED_STDIN_STALLS_SCIPY = """
import os, pathlib, stat, sys

def imported(event, arguments):
    if event == "import" and arguments[0] == "numpy":
        is_pipe = stat.S_ISFIFO(os.fstat(0).st_mode)
        pathlib.Path(__file__).with_name("stalled" if is_pipe else "loaded").touch()
        if is_pipe:
            os._exit(1)

sys.addaudithook(imported)
"""


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    monkeypatch.setattr(grids, "grid_files", lambda *arguments: {})
    monkeypatch.setattr(grids, "begin_maps", lambda *arguments: {})
    monkeypatch.setattr("pgstudy.runs.MOST_BY_DEFAULT", 1)


@pytest.fixture(scope="module")
def expected():
    return pgstudy.design_space(SMALL).compute(scheduler="synchronous")


def loopback_cluster(workers):
    settings = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs=settings,
        worker_dashboard_address="127.0.0.1:0",
    )


def wait_for_end(process):
    deadline = time.monotonic() + HANG_SECONDS
    with suppress(psutil.NoSuchProcess):
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            assert time.monotonic() < deadline, "a worker lives on"
            time.sleep(0.05)


@pytest.mark.parametrize("without", [[], UNLOADED], ids=["in turn", "on threads"])
@pytest.mark.parametrize("block_points", [None, 23])
def test_results_are_identical_for_any_chunking(tmp_path, monkeypatch, block_points, without):
    monkeypatch.setattr(execute, "CPU_COUNT", 2)
    asked = study("sweep", without, grid={"alpha": GRID["alpha"], "beta": GRID["beta"], "area_ratio": [1.0]})
    pgstudy.run(asked, tmp_path, block_points=block_points)
    xr.testing.assert_identical(
        xr.open_zarr(tmp_path / "results.zarr").compute(), pgstudy.design_space(asked).compute()
    )


def test_local_workers_give_identical_results_and_need_no_pipe_on_stdin(tmp_path, expected, monkeypatch):
    """On Windows, a read from such a pipe stalls NumPy and SciPy as they load. Here the worker ends instead."""
    (tmp_path / "sitecustomize.py").write_text(PIPED_STDIN_STALLS_SCIPY)
    monkeypatch.syspath_prepend(tmp_path)
    pgstudy.run(SMALL, tmp_path / "out", block_points=300, workers=2)
    assert (tmp_path / "loaded").exists() and not (tmp_path / "stalled").exists()
    xr.testing.assert_identical(xr.open_zarr(tmp_path / "out/results.zarr").compute(), expected)


def test_a_worker_whose_run_has_ended_already_leaves(tmp_path):
    with subprocess.Popen([sys.executable, "-c", ""]) as ended:
        ended.wait()
        arguments = [tmp_path, str(ended.pid)]
        assert subprocess.call([sys.executable, "-m", "pgstudy.sweep.worker", *arguments], timeout=HANG_SECONDS) == 0


def test_no_thread_writes_after_its_run_has_stopped(tmp_path, monkeypatch):
    """One thread fails while the other is inside its block. That one goes on only once it is waited for."""
    both, waited_for, written = threading.Barrier(2, timeout=HANG_SECONDS), threading.Event(), []
    join = threading.Thread.join

    def write_block(store, index, results):
        if both.wait() == 0:
            raise OSError("this block fails")
        waited_for.wait(HANG_SECONDS)
        written.append(index)

    monkeypatch.setattr(PartialStore, "write", write_block)
    monkeypatch.setattr(threading.Thread, "join", lambda *arguments: waited_for.set() or join(*arguments))
    monkeypatch.setattr(execute, "CPU_COUNT", 2)
    monkeypatch.setattr("dask.threaded.CPU_COUNT", 2)
    unloaded = study("sweep", UNLOADED, grid={"alpha": [1], "beta": [100]})
    try:
        with pytest.raises(OSError, match="this block fails"):
            pgstudy.run(unloaded, tmp_path, block_points=4)
        assert len(written) == 1
    finally:
        waited_for.set()


def test_the_lazy_dataset_is_identical_on_threads(expected):
    xr.testing.assert_identical(pgstudy.design_space(SMALL, block_points=300).compute(scheduler="threads"), expected)


@pytest.mark.slow
def test_a_cluster_finishes_with_a_worker_killed_midway(tmp_path, expected, monkeypatch):
    monkeypatch.setattr(execute, "CONNECT_SECONDS", HANG_SECONDS)
    left = []
    with loopback_cluster(2) as cluster, Client(cluster, set_as_default=False, timeout=HANG_SECONDS) as client:
        client.wait_for_workers(2)
        victim = psutil.Process(min(client.run(os.getpid).values()))

        def kill(stage, done, total):
            if stage == "Blocks" and done == 2:
                left.append(total - done)
                victim.kill()
                wait_for_end(victim)

        result = pgstudy.run(SMALL, tmp_path, scheduler=cluster.scheduler_address, block_points=56, progress=kill)
    assert left == [14]
    xr.testing.assert_identical(result.dataset.compute(), expected)


@pytest.mark.slow
def test_a_killed_run_takes_its_workers_along_and_resumes_without_redoing_blocks(tmp_path, expected, monkeypatch):
    path, out = write(tmp_path, SMALL), tmp_path / "out"
    with subprocess.Popen([sys.executable, "-c", HELD_RUN, path, out], stdout=subprocess.PIPE) as first:
        try:
            assert first.stdout.readline().strip() == b"held"
            workers = psutil.Process(first.pid).children()
        finally:
            first.kill()
        assert len(workers) == 2
        for worker in workers:  # before the run is reaped, as a careless caller may never do that
            wait_for_end(worker)
    assert not (out / "results.zarr").exists()
    with pytest.raises(pgstudy.InputError, match="not finished"):
        pgstudy.open_results(out)
    computed, evaluate = [], DesignSpace.evaluate
    monkeypatch.setattr(DesignSpace, "evaluate", lambda job, block: computed.append(block) or evaluate(job, block))
    result = pgstudy.run(path, out, workers=1)
    assert (result.data["blocks"], len(computed)) == ({"resumed": 2, "computed": 2}, 2)
    xr.testing.assert_identical(result.dataset.compute(), expected)


def test_a_changed_study_neither_mixes_with_nor_replaces_old_results(tmp_path, expected):
    changed = SMALL | {"limits": {"deflection": 1000}}
    with pytest.raises(KeyboardInterrupt):
        pgstudy.run(SMALL, tmp_path, workers=1, block_points=300, progress=stop_at(2))
    with pytest.raises(pgstudy.InputError, match="unfinished run of a different study"):
        pgstudy.run(changed, tmp_path)
    assert pgstudy.run(SMALL, tmp_path).data["blocks"]["resumed"] == 2
    for other in (changed, study("panel")):
        with pytest.raises(pgstudy.InputError, match="--overwrite"):
            pgstudy.run(other, tmp_path)
    assert pgstudy.run(SMALL, tmp_path).data["blocks"]["computed"] == 0
    # Even when asked to, a run replaces them only once it is whole.
    with pytest.raises(KeyboardInterrupt):
        pgstudy.run(changed, tmp_path, overwrite=True, workers=1, block_points=300, progress=stop_at(1))
    xr.testing.assert_identical(pgstudy.open_results(tmp_path).compute(), expected)
    replaced = pgstudy.run(changed, tmp_path).dataset.compute()
    xr.testing.assert_identical(replaced, pgstudy.design_space(changed).compute())
    assert not replaced.weight.equals(expected.weight)


def test_two_runs_cannot_write_one_folder(tmp_path):
    with folders.locked(tmp_path / "out"):
        second = cli("run", write(tmp_path, study("panel")), "--out", tmp_path / "out")
    assert_one_line(second, 2, "another run is writing")


def test_a_dry_run_gives_the_size_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = command("run", write(tmp_path, SMALL), "--dry-run", "--json")
    plan = strict_json(done.stdout)
    assert (done.returncode, plan["points"]) == (0, 7 * 8 * 4 * 2 * 2)
    assert plan["disk_bytes"] == sum(variable.nbytes for variable in pgstudy.design_space(SMALL).data_vars.values())
    assert [path.name for path in tmp_path.iterdir()] == ["study.toml"]


def test_a_grid_that_the_disk_cannot_hold_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("shutil.disk_usage", lambda path: psutil.disk_usage(str(path))._replace(free=1000))
    with pytest.raises(pgstudy.InputError, match="of disk"):
        pgstudy.run(SMALL, tmp_path)
    assert not (tmp_path / folders.PARTIAL).exists()


def test_an_unreachable_scheduler_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(execute, "CONNECT_SECONDS", 1)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(pgstudy.ComputationError, match=address):
            pgstudy.run(SMALL, tmp_path / "out", scheduler=address)
    assert not (tmp_path / "out").exists()


def test_a_failure_while_drawing_leaves_the_earlier_store(tmp_path, expected, monkeypatch):
    pgstudy.run(SMALL, tmp_path)
    monkeypatch.setattr(grids, "grid_files", lambda *arguments: {"no/such/folder.png": b""})
    with pytest.raises(FileNotFoundError):
        pgstudy.run(SMALL | {"limits": {"deflection": 1000}}, tmp_path, overwrite=True)
    xr.testing.assert_identical(pgstudy.open_results(tmp_path).compute(), expected)


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:abc", "foo://127.0.0.1:1", "127.0.0.1", "tcp://127.0.0.1:99999"])
def test_a_malformed_address_is_refused_before_any_connection(tmp_path, address):
    with pytest.raises(pgstudy.InputError, match="HOST:PORT"):
        pgstudy.run(SMALL, tmp_path, scheduler=address)
