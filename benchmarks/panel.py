"""The time of one large-deflection panel solution, at the solver's own accuracy, beside the first release's."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from release import COMMIT, ROOT, released
from threadpoolctl import threadpool_limits

from pgstudy import web
from pgstudy.web import Panel, PanelLoad

TWICE = "twice as fast"
CASES = (
    ("α = 1, at buckling", 1.0, 250, PanelLoad(12, 5), PanelLoad(6, 2.5), TWICE),
    ("α = 1, shear at 1.9 × buckling", 1.0, 320, PanelLoad(0, 7), PanelLoad(0, 0.7), TWICE),
    ("α = 1, reversed shear", 1.0, 250, PanelLoad(12, 7), PanelLoad(5, -5), TWICE),
    ("α = 0.3", 0.3, 320, PanelLoad(18, 10), PanelLoad(9, 5), TWICE),
    ("α = 3", 3.0, 250, PanelLoad(12, 4), PanelLoad(6, 2), TWICE),
    ("α = 20", 20.0, 150, PanelLoad(18, 4), PanelLoad(9, 2), TWICE),
)
TURNS = 15


def _timed(panel: Panel, maximum: PanelLoad, minimum: PanelLoad) -> list[float]:
    """The processor time, and then the results."""
    start = time.process_time()
    solution = web.solve_panel(panel, maximum, minimum)
    seconds = time.process_time() - start
    return [seconds, solution.stress_range, solution.added_deflection, solution.buckling_factor]


def solution_time(panel: Panel, maximum: PanelLoad, minimum: PanelLoad, repeats: int = 5) -> float:
    """The median processor time on one thread. The solver keeps no results between calls."""
    with threadpool_limits(1):
        return statistics.median(_timed(panel, maximum, minimum)[0] for _ in range(repeats))


def _serve() -> None:
    """Answer the first line of input with the time to import the solver, and each later one with a case's solution."""
    if Path.cwd().resolve() not in Path(web.__file__).resolve().parents:
        sys.exit(f"pgstudy came from {web.__file__}, and not from {Path.cwd()}.")
    input()
    start = time.process_time()
    _ = web.solve_panel
    print(json.dumps([time.process_time() - start]), flush=True)
    for line in sys.stdin:
        _, alpha, beta, *loads, _ = CASES[int(line)]
        print(json.dumps(_timed(Panel(50, 50 * alpha, 50 / beta), *loads)), flush=True)


@contextmanager
def _solver(folder: Path) -> Iterator[Callable[[int], list[float]]]:
    """The pgstudy in a folder, in a process of its own."""
    settings = os.environ | {"PYTHONPATH": str(folder), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, str(Path(__file__).resolve()), "--serve"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=folder, env=settings, text=True, **pipes) as process:

        def ask(case: int) -> list[float]:
            print(case, file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield ask


def measure() -> list[tuple[str, str, str]]:
    """The two solvers take turns, so that they share whatever else the machine is doing."""
    with released() as folder, _solver(folder) as then, _solver(ROOT) as now:
        [before], [after] = then(0), now(0)
        rows = [("Importing the solver", f"{after:.2f} s, {before / after:.1f} times as fast as {COMMIT}", "")]
        difference = 0.0
        for case, (name, *_, target) in enumerate(CASES):
            turns = [(then(case), now(case)) for _ in range(TURNS)]
            seconds, ratios = statistics.median(new[0] for _, new in turns), [old[0] / new[0] for old, new in turns]
            speed = f"{statistics.median(ratios):.2f} times as fast, and {ratios[0]:.1f} on the first call"
            rows.append((f"Panel solution, {name}", f"{seconds:.3f} s, {speed}", target))
            old, new = turns[0]
            difference = max(difference, *(abs(b / a - 1) for a, b in zip(old[1:], new[1:], strict=True)))
    return [*rows, ("Greatest difference in range, deflection or buckling", f"{difference:.3%}", "0.1% or less")]


if __name__ == "__main__":
    if sys.argv[1:] == ["--serve"]:
        _serve()
    else:
        for row in measure():
            print("{:<54}{:<58}{}".format(*row))
