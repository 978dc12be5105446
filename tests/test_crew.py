"""Helper processes change how long a run takes, and nothing else."""

import os
import pickle
import subprocess
import sys
import threading
import time
from functools import partial

import psutil
import pytest
from commands import command, contents
from examples import study, write

import pgstudy
from pgstudy import crew as crews
from pgstudy.crew import ALONE, Crew, Task
from pgstudy.report import files

SMALL = {
    "web_depth": ["70 in", "76 in", "82 in"],
    "web_thickness": ["1/4 in", "5/16 in"],
    "flange_width": ["22 in", "24 in"],
    "flange_thickness": ["1.25 in", "1.375 in", "1.5 in"],
    "trials": 6,
    "sensitivity": True,
}
DEEP = {"web_depth": "90 in", "web_thickness": "3/8 in", "sensitivity": False}


@pytest.fixture
def delegated(monkeypatch):
    """Every task that can go to a helper waits for one. Gives the answers that helpers made."""
    run, hand_back, answers = Task.run_if_waiting, Task.hand_back, []
    monkeypatch.setattr(Task, "run_if_waiting", lambda task: task.message or run(task))
    monkeypatch.setattr(Task, "hand_back", lambda task, answer=None: (answers.append(answer), hand_back(task, answer)))
    return answers


def test_alone_does_each_task_here_when_it_is_asked_for():
    done = []
    results = ALONE.each(partial(done.append, number) for number in range(3))
    next(results)
    assert done == [0]


def test_results_keep_their_order():
    with Crew(3) as crew:
        assert crew.map(partial(pow, 2, number) for number in range(50)) == [2**number for number in range(50)]


def test_helpers_are_prepared_may_print_and_end_with_the_crew(delegated):
    with Crew(2) as crew:
        crew.prepare(lambda: os.environ.update(PGSTUDY_TEST="ready"))
        pid, state, _ = crew.map([os.getpid, lambda: os.getenv("PGSTUDY_TEST"), partial(print, "noise", flush=True)])
        helper = psutil.Process(pid)
    assert pid != os.getpid() and state == "ready" and all(delegated)
    psutil.wait_procs([helper], timeout=60)
    assert not helper.is_running()


def test_an_error_is_raised_here(delegated):
    with Crew(2) as crew, pytest.raises(ValueError, match="many"):
        crew.map([partial(int, "many")])


def test_a_task_that_kills_its_helper_is_done_here(delegated):
    def fatal(here=os.getpid()):  # noqa: B008
        return "done" if os.getpid() == here else os._exit(1)

    with Crew(2) as crew:
        assert crew.map([fatal]) == ["done"]


def test_a_task_that_cannot_travel_is_done_here():
    with Crew(2) as crew:
        assert crew.map([threading.Lock().locked]) == [False]


def test_a_helper_that_cannot_start_is_not_missed(monkeypatch):
    monkeypatch.setattr(sys, "executable", "no-such-python")
    with Crew(2) as crew:
        assert crew.map([os.getpid]) == [os.getpid()]


def test_a_busy_helper_ends_with_a_killed_run():
    script = """
import os, time
from functools import partial
from pgstudy.crew import Crew
crew = Crew(2)
first, second = crew.submit(os.getpid), crew.submit(partial(time.sleep, 600))
while not second.is_taken:
    time.sleep(0.01)
print(first.result(), flush=True)
time.sleep(600)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as run:
        helper = psutil.Process(int(run.stdout.readline()))
        run.kill()
    for _ in range(1200):
        try:
            if helper.status() == psutil.STATUS_ZOMBIE:
                return
        except psutil.NoSuchProcess:
            return
        time.sleep(0.05)
    helper.kill()
    pytest.fail("the helper outlived its run")


@pytest.mark.parametrize(
    "data",
    [
        study("optimize", search=SMALL),
        pytest.param(
            study("stepped", ["fatigue"], search=SMALL | {"web_depth": "76 in", "flange_width": "22 in"}),
            marks=pytest.mark.slow,
        ),
        pytest.param(study("check", rules="aisc360-lrfd"), marks=pytest.mark.slow),
        pytest.param(study("check", ["fatigue"], rules="en1993"), marks=pytest.mark.slow),
        pytest.param(study("nsba/80"), marks=pytest.mark.slow),
    ],
    ids=["search", "steps", "aisc", "eurocode", "bridge"],
)
def test_every_file_is_the_same_whatever_the_number_of_workers(tmp_path, delegated, data):
    pgstudy.run(data, tmp_path / "one", workers=1)
    delegated.clear()
    pgstudy.run(data, tmp_path / "two", workers=2)
    assert delegated and all(delegated)
    one, two = (contents(tmp_path / name) | {"search.journal": "holds times"} for name in ("one", "two"))
    assert one.keys() == two.keys() and [name for name in one if one[name] != two[name]] == []


def test_figures_that_were_begun_for_another_girder_are_not_used():
    found, other = (pgstudy.run(study("optimize", ["fatigue"], search=SMALL | more)) for more in ({}, DEEP))
    drawing = files.Drawing(found.study)
    drawing.begin(other.details.design.check)
    assert found.details.design.check.girder != other.details.design.check.girder
    assert files.render_files(found.study, found.details, drawing) == files.render_files(found.study, found.details)


def test_one_worker_starts_no_process(tmp_path, monkeypatch):
    monkeypatch.setattr(crews, "start_program", lambda *arguments, **options: pytest.fail("a helper was started"))
    path = write(tmp_path, study("optimize", ["fatigue"], search=SMALL))
    assert command("run", path, "--out", tmp_path / "out", "--workers", 1, "--no-figures").returncode == 0


def test_a_check_with_solved_panels_survives_a_pickle():
    check = pgstudy.run(study("check")).details
    vars(check.breathing).pop("sensitivity")
    assert pickle.loads(pickle.dumps(check)).breathing.sensitivity == check.breathing.sensitivity
