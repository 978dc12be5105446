"""Running a sweep or a design chart into its folder: the blocks that are missing, then the figures."""

import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from rich.filesize import decimal

from pgstudy import folder as folders
from pgstudy.crew import Crew
from pgstudy.errors import InputError
from pgstudy.guard import claim, provenance, record, same_run, stored_grids
from pgstudy.progress import Progress
from pgstudy.report.garbage import uncollected
from pgstudy.report.maps import get_ready
from pgstudy.study.model import Study, SweepStudy
from pgstudy.sweep.execute import BLOCKS, connect, on_threads, run_blocks

if TYPE_CHECKING:
    import xarray as xr
    from distributed import Client

    from pgstudy.report.grids import Maps
    from pgstudy.sweep.job import Job

_SMALL = 2**24
"""A grid of no more bytes is read into memory whole."""


def require_room(job: "Job", folder: Path) -> int:
    """The free bytes at a folder, which need not exist yet; refuses a job that they cannot hold."""
    existing = next(path for path in (folder.absolute(), *folder.absolute().parents) if path.exists())
    free = shutil.disk_usage(existing).free
    begun = sum(path.stat().st_size for path in (folder / folders.PARTIAL).rglob("*") if path.is_file())
    if job.size > free + begun:
        raise InputError(
            f"{folder}: {job.points:,} points need up to {decimal(job.size)} of disk, and {decimal(free)} is free; "
            "use a coarser [grid] or another --out"
        )
    return free


def attributes(study: Study, job: "Job") -> dict[str, Any]:
    return {"title": study.title, "unit_system": study.units.name, "axes": " ".join(job.axes), **provenance(study)}


def run_grid(
    study: Study,
    job: "Job",
    folder: Path,
    workers: int | None,
    scheduler: "str | Client | None",
    overwrite: bool,
    block_points: int | None,
    progress: Progress,
    crew: Crew,
    figures: bool,
) -> tuple[dict[str, Any], "xr.Dataset"]:
    """The data as it is stored, and the lazy dataset."""
    has_maps = figures and isinstance(study, SweepStudy)
    if has_maps and not job.needs_processes:  # otherwise the workers have the cores, and the memory
        crew.prepare(get_ready)
    with connect(scheduler) as client, folders.locked(folder):
        claim(folder, study, is_grid=True, overwrite=overwrite)
        finished, unfinished = stored_grids(folder)
        blocks, store, maps = {"computed": 0, "resumed": 0}, None, None
        if overwrite or unfinished or not same_run(finished, study):
            require_room(job, folder)
            whole = None
            if has_maps and not (client or unfinished) and job.points <= (block_points or job.block_points):
                whole, maps = _at_once(study, job, crew, progress)
            with uncollected():
                from pgstudy.sweep.store import PartialStore
            store = PartialStore(folder, job, attributes(study, job), block_points)
            blocks = {"computed": len(store.blocks) - len(store.finished), "resumed": len(store.finished)}
            if whole:
                store.write(0, whole)
            run_blocks(job, store, workers, client, progress)
            store.finish()
        progress("Drawing", 0, 1)
        if has_maps and job.needs_processes:
            crew.prepare(get_ready)
        data, files = _report(job, store.path if store else folder / folders.STORE, crew, figures, maps)
        progress("Drawing", 1, 1)
        best = data.get("girders") or list(filter(None, [data.get("lightest")]))
        data["warnings"] = job.shortfalls + data.get("warnings", []) + job.warnings(best)
        data = record(study, data) | {"blocks": blocks, "files": sorted([*files, folders.STORE])}
        data = folders.publish(folder, data, files, study.path, overwrite, store=store.path if store else None)
        from pgstudy.sweep.store import open_store

        return data, open_store(folder / folders.STORE, verify=False)


@uncollected()
def _at_once(study: Study, job: "Job", crew: Crew, progress: Progress) -> tuple[dict[str, np.ndarray], "Maps"]:
    """The results of a grid of one block, and its maps. Helpers draw those while this process loads Zarr and xarray."""
    from pgstudy.report import grids
    from pgstudy.sweep.plain import PlainGrid

    progress(BLOCKS, 0, 1)
    results = job.evaluate({axis: slice(0, len(values)) for axis, values in job.axes.items()})
    return results, grids.begin_maps(PlainGrid.of(job, results, attributes(study, job)), crew)


def _report(
    job: "Job", path: Path, crew: Crew, figures: bool, maps: "Maps | None"
) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The data and the files of a finished store, whose `maps` may have been begun."""
    from pgstudy.report import grids
    from pgstudy.sweep.store import load_store, open_store, verify_store

    verify_store(path)
    with on_threads(crew.count):
        with uncollected():
            dataset = load_store(path) if job.size <= _SMALL else open_store(path, verify=False)
            import dask.array  # noqa: F401  # xarray is about to, and here it is quicker
        if figures and maps is None:
            maps = grids.begin_maps(dataset, crew)
        return grids.grid_data(dataset), grids.grid_files(dataset, maps) if figures else grids.grid_tables(dataset)
