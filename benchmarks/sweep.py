"""The sized sweep, with deflection and web fatigue: against a loop, on two workers, and at ten times the size."""

import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import xyzpy
from commands import study, timed_run

import pgstudy
from pgstudy.sweep.space import DesignSpace


def grid(alphas: int, betas: int) -> dict[str, Any]:
    """studies/sweep.toml, with 8 × alphas × betas points over the same ranges."""
    axes = {"alpha": {"from": 0.5, "to": 3.0, "count": alphas}, "beta": {"from": 100, "to": 340, "count": betas}}
    return study("sweep", grid=study("sweep")["grid"] | axes)


def against_a_loop() -> tuple[float, float]:
    """Points a second on one core. The loop sizes each point alone, through the same functions."""
    coarse = pgstudy.parse_study(grid(7, 9))
    job = DesignSpace(coarse.grid, coarse.units)

    def weight(**point: float) -> float:
        return job.compute({axis: np.array([value]) for axis, value in point.items()}, ["weight"])["weight"].item()

    together = pgstudy.design_space(coarse).weight.values
    start = time.perf_counter()
    alone = xyzpy.Runner(weight, "weight").run_combos(dict(job.axes), verbosity=0).weight.values
    loop = job.points / (time.perf_counter() - start)
    np.testing.assert_allclose(1000 * alone, together)
    fine = pgstudy.design_space(grid(125, 200)).weight
    start = time.perf_counter()
    fine.compute(scheduler="synchronous")
    return fine.size / (time.perf_counter() - start), loop


def measure() -> Iterator[tuple[str, str, str]]:
    vectorised, loop = against_a_loop()
    yield (
        "Vectorised, over xyzpy's loop",
        f"{vectorised / loop:,.0f}× ({vectorised:,.0f} and {loop:,.0f} points/s)",
        "100× or more",
    )
    pairs = [[timed_run(grid(1000, 1250), "--workers", count) for count in "12"] for _ in range(3)]
    pairs.sort(key=lambda pair: pair[0].seconds / pair[1].seconds)
    low, _, high = (one.seconds / two.seconds for one, two in pairs)
    (alone, large), small = pairs[1], timed_run(grid(250, 500), "--workers", "2")

    def ratio(one: float, other: float, unit: str) -> str:
        return f"{one / other:.2f}× ({one:.0f} {unit} and {other:.0f} {unit})"

    yield (
        "Two workers over one, 10 million points as a whole command",
        f"{ratio(alone.seconds, large.seconds, 's')}, the median of three pairs from {low:.2f} to {high:.2f}",
        "1.7× or more",
    )
    yield (
        "Time on two workers, 10 million points over 1 million",
        ratio(large.seconds, small.seconds, "s"),
        "11× or less",
    )
    yield "Peak memory, the same", ratio(large.megabytes, small.megabytes, "MB"), "1.3× or less, under 1 GB"
