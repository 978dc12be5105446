"""Running a sweep or a design chart into its folder: the blocks that are missing, then the figures."""

import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rich.filesize import decimal

from pgstudy import folder as folders
from pgstudy.crew import ALONE, Crew
from pgstudy.errors import InputError
from pgstudy.guard import claim, provenance, record, same_run, stored_grids
from pgstudy.progress import Progress
from pgstudy.report.maps import get_ready
from pgstudy.study.model import Study, SweepStudy

if TYPE_CHECKING:
    import xarray as xr
    from distributed import Client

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
    helpers = crew if figures and isinstance(study, SweepStudy) else ALONE  # only maps are drawn elsewhere
    if not job.needs_processes:  # otherwise the workers have the cores, and the memory
        helpers.prepare(get_ready)
    from pgstudy.sweep.execute import connect, run_blocks
    from pgstudy.sweep.store import PartialStore, open_store

    with connect(scheduler) as client, folders.locked(folder):
        claim(folder, study, is_grid=True, overwrite=overwrite)
        finished, unfinished = stored_grids(folder)
        blocks, store = {"computed": 0, "resumed": 0}, None
        if overwrite or unfinished or not same_run(finished, study):
            require_room(job, folder)
            store = PartialStore(folder, job, attributes(study, job), block_points)
            blocks = {"computed": len(store.blocks) - len(store.finished), "resumed": len(store.finished)}
            run_blocks(job, store, workers, client, progress)
            store.finish()
        progress("Drawing", 0, 1)
        if job.needs_processes:
            helpers.prepare(get_ready)
        data, files = _report(job, store.path if store else folder / folders.STORE, crew, figures)
        progress("Drawing", 1, 1)
        best = data.get("girders") or list(filter(None, [data.get("lightest")]))
        data["warnings"] = job.shortfalls + data.get("warnings", []) + job.warnings(best)
        data = record(study, data) | {"blocks": blocks, "files": sorted([*files, folders.STORE])}
        data = folders.publish(folder, data, files, study.path, overwrite, store=store.path if store else None)
        return data, open_store(folder / folders.STORE, verify=False)


def _report(job: "Job", path: Path, crew: Crew, figures: bool) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The data and the files of a finished store."""
    from pgstudy.report import grids
    from pgstudy.sweep.execute import on_threads
    from pgstudy.sweep.store import load_plain, load_store, open_store, verify_store

    is_small = job.size <= _SMALL
    verify_store(path)
    maps = grids.begin_maps(load_plain(path), crew) if figures and is_small else {}
    with on_threads(crew.count):
        dataset = load_store(path) if is_small else open_store(path, verify=False)
        if figures and not is_small:
            maps = grids.begin_maps(dataset, crew)
        return grids.grid_data(dataset), grids.grid_files(dataset, maps) if figures else grids.grid_tables(dataset)
