"""What a stored grid's own study adds to its page: a check study of each girder, and the run's caveats."""

import json
from typing import Any, NamedTuple

import xarray as xr

from pgstudy.errors import InputError
from pgstudy.report.explorer.parts import axes_of, everywhere
from pgstudy.report.explorer.sweep_studies import sweep_studies
from pgstudy.report.numbers import plain_text
from pgstudy.study import parse_study
from pgstudy.study.model import OptimizeStudy, SweepStudy
from pgstudy.sweep.job import Job
from pgstudy.sweep.records import RECORDS
from pgstudy.sweep.space import DesignSpace

_REASON_LENGTH = 400


class FromStudy(NamedTuple):
    """In `studies`, "refusal" says why a point has none, and "remark" what its reader should know."""

    dataset: xr.Dataset
    rules: str
    studies: dict[str, Any]
    notes: list[str]


def from_study(dataset: xr.Dataset) -> FromStudy:
    """A chart's dataset comes back with its utilisations. A study that cannot be read still leaves a map."""
    nested = {key: dataset.attrs.get(key, {}) for key in ("study", RECORDS)}
    # A NetCDF export holds them as text.
    dataset = dataset.assign_attrs({key: json.loads(one) for key, one in nested.items() if isinstance(one, str)})
    try:
        return _from_study(dataset)
    except InputError as error:
        reason = plain_text(f"No check study can be made from these results. {error}", _REASON_LENGTH)
        return FromStudy(dataset, "", {"refusal": everywhere(reason)}, [])


def _from_study(dataset: xr.Dataset) -> FromStudy:
    study = parse_study(dataset.attrs.get("study", {}), name="Their study")
    job: Job
    if isinstance(study, SweepStudy):
        if "weight" not in dataset:
            return FromStudy(dataset, study.grid.rules.title, {"refusal": everywhere("There are no girders.")}, [])
        job = DesignSpace(study.grid, study.units)
        studies = sweep_studies(study, axes_of(dataset, job), dataset.attrs["version"])
        return FromStudy(dataset, study.grid.rules.title, studies, job.shortfalls)
    from pgstudy.report.explorer.chart_studies import chart_studies  # it loads the search
    from pgstudy.sweep.chart import DesignChart

    assert isinstance(study, OptimizeStudy) and study.chart is not None
    job = DesignChart(study.problem, study.search, study.chart, study.units)
    studies, dataset = chart_studies(study, job, axes_of(dataset, job), dataset)
    return FromStudy(dataset, study.problem.rules.title, studies, job.shortfalls)
