"""Running a sweep or a design chart into its folder: the blocks that are missing, then the figures."""

import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rich.filesize import decimal

from pgstudy import folder as folders
from pgstudy.crew import Crew
from pgstudy.errors import InputError
from pgstudy.guard import claim, provenance, record, same_run, stored_grids
from pgstudy.progress import Progress
from pgstudy.study.model import Study

if TYPE_CHECKING:
    import xarray as xr
    from distributed import Client

    from pgstudy.sweep.job import Job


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
        from pgstudy.report.grids import grid_data, grid_files

        dataset = store.seal() if store else open_store(folder / folders.STORE)
        progress("Drawing", 0, 1)
        data, files = grid_data(dataset), grid_files(dataset)
        progress("Drawing", 1, 1)
        best = data.get("girders") or list(filter(None, [data.get("lightest")]))
        data["warnings"] = job.shortfalls + data.get("warnings", []) + job.warnings(best)
        data = record(study, data) | {"blocks": blocks, "files": sorted([*files, folders.STORE])}
        data = folders.publish(folder, data, files, study.path, overwrite, store=store.path if store else None)
        return data, open_store(folder / folders.STORE, verify=False)
