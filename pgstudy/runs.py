"""Running a study: from its typed values to its result, and to the files in its folder."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias
from warnings import warn

from pgstudy import folder as folders
from pgstudy.crew import MOST_BY_DEFAULT, Crew, cores
from pgstudy.design.results import GirderCheck, Optimum
from pgstudy.design.web_limits import web_limits
from pgstudy.errors import InputError
from pgstudy.grid_runs import attributes, run_grid
from pgstudy.grid_runs import require_room as require_room
from pgstudy.guard import claim, record
from pgstudy.progress import Progress, silent
from pgstudy.report import files as drawn
from pgstudy.report.data import check_data, optimum_data, panel_data
from pgstudy.study import girder_toml, load_study, parse_study
from pgstudy.study.model import CheckStudy, OptimizeStudy, PanelStudy, Study, SweepStudy
from pgstudy.web import PanelSolution

if TYPE_CHECKING:
    import xarray as xr
    from distributed import Client

    from pgstudy.sweep.job import Job

StudyLike: TypeAlias = Study | Mapping[str, Any] | str | PathLike[str]
"""A study, the data of a study file, or that file's path."""

Details: TypeAlias = GirderCheck | Optimum | PanelSolution

_ANSWER = "girder.toml"


@dataclass(frozen=True)
class Result:
    """`data` is what `--json` prints, in the study's output units.

    `details` is the computed object, in kips and inches. A sweep or a design chart has a lazy `dataset` instead.
    """

    study: Study = field(repr=False)
    data: dict[str, Any]
    details: Details | None = field(default=None, repr=False)
    dataset: "xr.Dataset | None" = field(default=None, repr=False)

    @property
    def passes(self) -> bool | None:
        """Whether the girder passes; None for a study that gives no verdict on one girder."""
        return self.data.get("passes")


def as_study(study: StudyLike) -> Study:
    if isinstance(study, Study):
        return study
    return parse_study(study) if isinstance(study, Mapping) else load_study(Path(study))


def grid_job(study: Study) -> "Job | None":
    """The blocks of work of a sweep or a design chart; None for any other study."""
    if isinstance(study, SweepStudy):
        from pgstudy.sweep.space import DesignSpace

        return DesignSpace(study.grid, study.units)
    if isinstance(study, OptimizeStudy) and study.chart:
        from pgstudy.sweep.chart import DesignChart

        return DesignChart(study.problem, study.search, study.chart, study.units)
    return None


def design_space(study: StudyLike, block_points: int | None = None) -> "xr.Dataset":
    """A sweep or a design chart as a lazy dataset, with nothing stored. Dask computes the blocks that are read."""
    study = as_study(study)
    if (job := grid_job(study)) is None:
        raise InputError(f'a study of kind "{study.kind}" has no grid: give a sweep, or an optimisation with a [chart]')
    for shortfall in job.shortfalls:
        warn(shortfall, stacklevel=2)
    return _lazy(study, job, block_points)


def _lazy(study: Study, job: "Job", block_points: int | None) -> "xr.Dataset":
    from pgstudy.sweep.lazy import lazy_dataset

    return lazy_dataset(job, attributes(study, job), block_points)


def run(
    study: StudyLike,
    out: str | PathLike[str] | None = None,
    *,
    workers: int | None = None,
    scheduler: "str | Client | None" = None,
    overwrite: bool = False,
    block_points: int | None = None,
    progress: Progress = silent,
    figures: bool = True,
    crew: Crew | None = None,
) -> Result:
    """Run a study of any kind. With `out`, write its results and figures there, and resume what was interrupted.

    The blocks of a stored grid run on `workers` local processes, by default one for each core, or on the dask cluster
    of `scheduler`. A check or a search stays in this process unless it is given `workers`. Their number never changes
    a result. A folder that holds another grid, or another kind of study, is refused without `overwrite`. Without
    `figures`, no figure, report or explorer is written. A `crew` that has been started already is used, and then ended.
    """
    study = as_study(study)
    for name, count in (("workers", workers), ("block_points", block_points)):
        if count is not None and count < 1:
            raise InputError(f"{name} must be 1 or more, not {count}")
    if workers and scheduler is not None:
        raise InputError("give workers or a scheduler, not both: a cluster has workers of its own")
    job = grid_job(study)
    if out is None:
        if job and (workers or scheduler is not None):
            raise InputError("workers and scheduler need a folder to stream to: give out, or compute the lazy dataset")
        if job:
            data = record(study, {"points": job.points, "warnings": job.shortfalls})
            return Result(study, data, dataset=_lazy(study, job, block_points))
        with crew or Crew(workers or 1) as crew:
            _prepare(study, crew, figures=False)
            details = _compute(study, None, progress, crew)
        return Result(study, _data(study, details), details)
    folder = Path(out)
    folders.spare_study(folder, folders.RESERVED, study.path)
    if job:
        with crew or Crew(min(workers or cores(), MOST_BY_DEFAULT)) as crew:
            data, dataset = run_grid(
                study, job, folder, workers, scheduler, overwrite, block_points, progress, crew, figures
            )
        return Result(study, data, dataset=dataset)
    with folders.locked(folder), crew or Crew(workers or 1) as crew:
        claim(folder, study, is_grid=False, overwrite=overwrite)
        if isinstance(study, OptimizeStudy):  # now, and not only after a long search
            folders.protect(folder, [_ANSWER], study.path, overwrite)
        _prepare(study, crew, figures)
        drawing = drawn.Drawing(study, crew)
        details = _compute(study, folder, progress, crew, drawing if figures else None)
        files, extras = drawn.render_files(study, details, drawing) if figures else {}, []
        if isinstance(study, OptimizeStudy) and isinstance(details, Optimum):
            check, extras = details.design.check, [folders.JOURNAL]
            files[_ANSWER] = girder_toml(study, check.problem, check.girder).encode()
        data = _data(study, details) | {"files": sorted([*files, *extras])}
        return Result(study, folders.publish(folder, data, files, study.path, overwrite), details)


def _data(study: Study, details: Details) -> dict[str, Any]:
    if isinstance(details, PanelSolution):
        assert isinstance(study, PanelStudy)
        return record(study, panel_data(study, details))
    units = study.units
    return record(study, optimum_data(details, units) if isinstance(details, Optimum) else check_data(details, units))


def _compute(
    study: Study, folder: Path | None, progress: Progress, crew: Crew, drawing: drawn.Drawing | None = None
) -> Details:
    if isinstance(study, CheckStudy):
        from pgstudy.design.check import check_girder

        return check_girder(study.problem, study.girder, progress, crew=crew)
    if isinstance(study, OptimizeStudy):
        from pgstudy.search.optimize import optimize
        from pgstudy.search.trials import Journal

        journal = Journal(folder / folders.JOURNAL, _search_key(study)) if folder else None
        with _blaming(study, "search"):
            return optimize(study.problem, study.search, progress, journal, crew, drawing.begin if drawing else None)
    assert isinstance(study, PanelStudy)
    from pgstudy.web import solve_panel

    names = ("theory", "imperfection", "imperfection_shape", "mesh", "toe", "gauge")
    settings = {name: getattr(study, name) for name in names}
    with _blaming(study, "panel"):
        return solve_panel(study.panel, study.maximum, study.minimum, **settings)


def _prepare(study: Study, crew: Crew, figures: bool) -> None:
    """Start the helpers on what their tasks will need."""
    if not isinstance(study, CheckStudy | OptimizeStudy):
        return
    modules = ["pgstudy.search.easing"] * isinstance(study, OptimizeStudy)
    for module in modules + ["pgstudy.web.solve"] * bool(web_limits(study.problem)):
        crew.prepare(partial(import_module, module))
    if figures:
        crew.prepare(drawn.get_ready, urgent=not modules)


@contextmanager
def _blaming(study: Study, table: str) -> Iterator[None]:
    """Some mistakes show only in the computation; name their file and table, as the reader would."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{study.source}: {table}: {error}") from error


def _search_key(study: Study) -> str:
    """The same for studies whose trials are the same, so more trials or a new title carry a search on."""
    search = dict(study.resolved.get("search", {}))
    for key in ("trials", "fronts", "front_points", "sensitivity", "max_solutions"):
        search.pop(key, None)
    identity = {**study.resolved, "title": "", "units": "", "search": search}
    return hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()[:16]
