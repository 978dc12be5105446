"""Make the response surface from the solver, and measure its error: `python -m pgstudy.web.tabulate`."""

import argparse
import itertools
import multiprocessing
import os
import shutil
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from pgstudy.mechanics.buckling import euler_stress
from pgstudy.web import margins, rays, remainder
from pgstudy.web.model import CYCLES, LONGEST_CORRECTED
from pgstudy.web.panel import DEFAULT_IMPERFECTION, Array
from pgstudy.web.pieces import Resuming
from pgstudy.web.samples import Sample as Sample
from pgstudy.web.samples import random_samples as random_samples
from pgstudy.web.samples import solve_samples, solved_cycles
from pgstudy.web.surface import (
    AXES,
    FILE_NAME,
    WITH_DEFLECTION,
    Tables,
    interpolate_deflection,
    interpolate_range,
    read_tables,
)


def _steps(*legs: tuple[float, float, float]) -> tuple[float, ...]:
    """Nodes from (start, stop, step) runs, each without its stop."""
    return tuple(round(float(node), 2) for start, stop, step in legs for node in np.arange(start, stop - 1e-6, step))


# The buckling mode, and with it the imperfection, changes abruptly with α, so α needs the most nodes.
_ALPHA = (
    *(0.1, 0.14, 0.19, 0.25, *_steps((0.3, 0.9, 0.04), (0.9, 1.8, 0.06), (1.8, 3.0, 0.12))),
    *(3.0, 3.3, 3.7, 4.3, 5.0, 6.5, 9.0, 14.0, 30.0),
)
_COARSE_ALPHA = (0.1, 0.2, *_steps((0.3, 0.9, 0.1), (0.9, 1.8, 0.15)), 1.8, 2.1, 2.5, 3.0, LONGEST_CORRECTED)
_COARSE_AMPLITUDE = (0.01, 0.3, 0.7, 1.5, 3.0, 4.9)

NODES: dict[str, rays.Nodes] = {
    "bending": {"alpha": _ALPHA},
    "shear": {"alpha": _ALPHA},
    "gradient": {"alpha": _COARSE_ALPHA, "psi": _steps((-1.9, -0.49, 0.1))},
    "range": {
        "alpha": _ALPHA,
        "shear_share": (0, 0.07, 0.16, 0.26, 0.36, 0.46, 0.56, 0.68, 0.83, 1),
        "amplitude": (0.01, 0.14, 0.35, 0.7, 1.15, 1.7, 2.4, 3.5, 4.9),
        "level": (0, 0.45, 0.8, 1.05, 1.35, 1.85, 2.5, 3.3),
        "drop": (0, 0.25, 0.5, 0.75, 1),
    },
    "overload": {
        "alpha": (0.25, 0.4, 0.55, 0.7, 0.85, 1.0, 1.25, 1.5, 2.0, 3.0, 5.0),
        "shear_share": (0, 0.2, 0.45, 0.7, 1),
        "amplitude": (0.5, 1.2, 2.3, 4.9),
        "level": (3.3, 5.0, 8.5, 14.5),
        "drop": (0, 0.5, 1),
    },
    "unsymmetric": {
        "alpha": _COARSE_ALPHA,
        "psi": (-1.9, -1.4, -1.0, -0.75, -0.5),
        "shear_share": (0, 0.15, 0.33, 0.5, 0.7, 1),
        "amplitude": _COARSE_AMPLITUDE,
        "level": (0, 0.8, 1.6, 2.8, 4.5),
        "drop": (0, 0.5, 1),
    },
    "cycle": {
        "alpha": _COARSE_ALPHA,
        "shear_share": (0, 0.12, 0.27, 0.43, 0.6, 0.8, 1),
        "amplitude": _COARSE_AMPLITUDE,
        "level": (0, 0.6, 1.1, 1.8, 2.8, 4.5),
        "drop": (0, 0.5, 1, 1.33, 1.67, 2),
        "skew": (-1, -0.5, 0, 0.5, 1),
    },
}

SAMPLES = {"errors": 200, "long_errors": 60}
"""The panels of each class on which the error is measured."""
MARGIN_SAMPLES = (600, 200)
"""The short and the long panels on which the margins' factors are measured."""
TRAINING_BATCHES = 480
_SAMPLES_AT_ONCE = 10
_SETTING = (euler_stress(1.0), DEFAULT_IMPERFECTION)


ENTRIES: dict[str, Callable[..., Array]] = {
    "range": rays.range_entries,
    "overload": rays.overload_entries,
    "unsymmetric": rays.unsymmetric_entries,
    "cycle": rays.cycle_entries,
}


def _gather(label: str, pool: Executor, make: Callable[..., Any], calls: Iterable[tuple[Any, ...]]) -> list[Array]:
    """The results of some calls, with a count of them on the terminal."""
    pending = [pool.submit(make, *arguments) for arguments in calls]
    for done, future in enumerate(pending, start=1):
        future.result()
        if sys.stdout.isatty() or done == len(pending):
            print(f"\r{label}: {done} of {len(pending)}", end="\n" * (done == len(pending)), flush=True)
    return [future.result() for future in pending]


def make_table(name: str, pool: Executor) -> dict[str, Array]:
    """A table, any twin for the deflection, and the nodes of its axes, under the keys that they are stored by."""
    nodes = NODES[name]
    stored = {f"{name}.{axis}": np.array(nodes[axis], dtype=float) for axis in AXES[name]}
    if name not in ENTRIES:
        calls = ((name, alpha, nodes.get("psi", ())) for alpha in nodes["alpha"])
        return stored | {name: np.array(_gather(name, pool, rays.coefficient_entries, calls))}
    make = partial(ENTRIES[name], with_deflection=True) if name in WITH_DEFLECTION else ENTRIES[name]
    entries = _gather(name, pool, make, itertools.product([nodes], nodes["alpha"], nodes["shear_share"]))
    values = np.array(entries, dtype=np.float16).reshape(len(nodes["alpha"]), -1, *entries[0].shape)
    values = np.moveaxis(values, 1, AXES[name].index("shear_share"))
    if name == "range":
        rays.complete_very_long(nodes, values)
    if name in WITH_DEFLECTION:
        return stored | {name: values[..., :-1], f"{name}.deflection": values[..., -1]}
    return stored | {name: values}


def _misses(tables: Tables, pool: Executor, cycle: str, symmetric: bool, long: bool, count: int) -> tuple[Array, Array]:
    """Random panels, as rows of `interpolate_range`'s arguments; and the error in each column of `solve_samples`."""
    samples = random_samples(cycle, symmetric, count, seed=1968, long=long)
    calls = ((samples[first : first + _SAMPLES_AT_ONCE],) for first in range(0, count, _SAMPLES_AT_ONCE))
    label = f"{'long, ' * long}{'symmetric' if symmetric else 'unsymmetric'}, {cycle}"
    solved = np.concatenate(_gather(label, pool, solve_samples, calls)).T
    points = np.array([(*sample, *_SETTING) for sample in samples]).T
    deflections = interpolate_deflection(tables, *points[:4], *points[6:])
    return points, np.array([interpolate_range(tables, *points), deflections, deflections]) / solved - 1


def measure_errors(stored: dict[str, Array], pool: Executor, long: bool = False) -> Array:
    """The 95th-percentile errors, indexed [unsymmetric, class]: the range in each cycle, then the deflection."""
    tables, count, percentiles = read_tables(stored), SAMPLES["long_errors" if long else "errors"], []
    for symmetric in (True, False):
        of_deflection = []
        for cycle in CYCLES:
            _, (of_range, at_maximum, at_either) = _misses(tables, pool, cycle, symmetric, long, count)
            percentiles.append(_report("stress range", of_range))
            _report("largest deflection in the cycle", at_either)
            of_deflection.append(at_maximum)
        percentiles.append(
            _report("deflection at the maximum load, in all three cycles", np.concatenate(of_deflection))
        )
    return np.reshape(percentiles, (2, -1))


def measure_margins(stored: dict[str, Array], pool: Executor) -> Array:
    """The 95th percentiles of error over roughness, indexed [long, range or deflection]."""
    tables, factors = margins.with_roughness(read_tables(stored)), []
    for long, count in zip((False, True), MARGIN_SAMPLES, strict=True):
        points, errors = _misses(tables, pool, CYCLES[0], True, long, count)
        rough = margins.range_roughness(tables, *points), margins.deflection_roughness(tables, *points[:4], *points[6:])
        factors.append(np.nanpercentile(np.abs(errors[:2]) / rough, 95, axis=1))
        for label, of_points in zip(("stress range", "deflection"), factors[-1][:, None] * rough, strict=True):
            low, middle, high = np.nanpercentile(of_points, (5, 50, 95))
            print(f"  margin of the {label}: median {middle:.1%}, and for nine in ten from {low:.1%} to {high:.1%}")
    return np.array(factors)


def _report(label: str, errors: Array) -> float:
    inside = errors[np.isfinite(errors)]
    median, percentile = np.percentile(np.abs(inside), (50, 95))
    print(
        f"  {label}: median {median:.1%}, 95th percentile {percentile:.1%}, extremes {inside.min():+.0%} and "
        f"{inside.max():+.0%}; {errors.size - inside.size} outside the surface"
    )
    return float(percentile)


def make_surface(pool: Executor) -> dict[str, Any]:
    """All that is stored, by its key."""
    stored: dict[str, Any] = {}
    for name in AXES:
        stored |= make_table(name, pool)
    cycles = _gather("remainder", pool, solved_cycles, ((seed,) for seed in range(TRAINING_BATCHES)))
    layers = remainder.fit(read_tables(stored), np.concatenate(cycles))
    stored |= {f"remainder.{depth}": layer for depth, layer in enumerate(layers)}
    stored |= {key: measure_errors(stored, pool, long=key == "long_errors") for key in SAMPLES}
    return stored | {"margins": measure_margins(stored, pool)}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m pgstudy.web.tabulate", description=__doc__)
    parser.add_argument("--output", type=Path, default=Path(__file__).with_name(FILE_NAME))
    parser.add_argument("--workers", type=int, default=os.cpu_count() or 1)
    options = parser.parse_args()
    if options.output.is_dir() or not os.access(options.output.parent, os.W_OK):
        parser.error(f"cannot write {options.output}: give --output a file in a folder that can be written")
    if options.workers < 1:
        parser.error("--workers must be 1 or more")
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    pieces = options.output.with_name(options.output.name + ".pieces")
    workers = ProcessPoolExecutor(options.workers, multiprocessing.get_context("spawn"), Resuming.start_worker)
    pool = Resuming(workers, pieces)
    try:
        stored = make_surface(pool)
    except KeyboardInterrupt:
        parser.exit(130, f"\nStopped. The same command goes on from the pieces in {pieces}\n")
    finally:
        workers.shutdown(cancel_futures=True)
    draft = pieces / FILE_NAME
    np.savez_compressed(draft, **stored)
    draft.replace(options.output)
    shutil.rmtree(pieces)
    print(f"Wrote {options.output}. Of its {pool.asked:,} pieces, {pool.found:,} were kept from an earlier run.")


if __name__ == "__main__":
    main()
