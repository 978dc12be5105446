"""Using results that are already there: opening, plotting, exploring and exporting them."""

import csv
import re
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from pgstudy import folder as folders
from pgstudy.errors import InputError
from pgstudy.guard import stored_grids
from pgstudy.runs import Result
from pgstudy.study import parse_quantity
from pgstudy.sweep.grid import AXES, WEB_AXES
from pgstudy.units import SYSTEMS
from pgstudy.version import __version__

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

Source: TypeAlias = "str | PathLike[str] | Result | xr.Dataset"
"""A results folder, or the result or dataset of a sweep or a design chart."""

FIGURE_FORMATS = (".png", ".svg", ".pdf")
PAGE_FORMATS = (".html", ".htm")
NETCDF_FORMATS = (".nc", ".nc4", ".netcdf")


def open_results(folder: str | PathLike[str]) -> "xr.Dataset":
    """The stored grid of a finished sweep or design chart, as a lazy dataset."""
    path = _folder(folder)
    if (path / folders.PARTIAL).exists() and not (path / folders.STORE).is_dir():
        version = stored_grids(path)[1].get("version", __version__)
        mend = "run the same study again to complete it"
        if version != __version__:
            mend = f"complete it with pgstudy {version}, which began it, or run the study afresh with --overwrite"
        raise InputError(f"{path}: this run is not finished; {mend}")
    if not (path / folders.STORE).is_dir():
        raise InputError(f"{path}: holds no {folders.STORE}; give the --out folder of a sweep or a design chart")
    from pgstudy.sweep.store import open_store

    return open_store(path / folders.STORE)


def plot(
    source: Source,
    value: str | None = None,
    x: str | None = None,
    y: str | None = None,
    *,
    at: Mapping[str, float | str] | None = None,
    facets: Sequence[str] | None = None,
    output: str | PathLike[str] | None = None,
) -> "Figure":
    """Draw `value` over two axes; by default the weight, or without loads the allowable shear.

    `at` fixes axes, as in {"yield_stress": "50 ksi", "area_ratio": 1}. Up to two more become `facets`, and the
    minimum is taken over the rest; so `facets=[]` gives one map. A design chart is drawn as lines unless `y` is
    given. The ending of `output` picks PNG, SVG or PDF.
    """
    if output is not None and Path(output).suffix.lower() not in FIGURE_FORMATS:
        raise InputError(f"{output}: end the figure's name with {', '.join(FIGURE_FORMATS)}")
    dataset = _dataset(source)
    from pgstudy.report.design_chart import ACROSS, design_chart
    from pgstudy.report.grids import is_chart
    from pgstudy.report.heatmap import heatmap
    from pgstudy.sweep.slices import flags, named, select

    at = {named(axis, dataset.dims, "axis"): given for axis, given in (at or {}).items()}
    dataset = select(dataset, {axis: _axis_value(dataset, axis, given) for axis, given in at.items()})
    categorical = value is not None and flags(dataset[named(value, dataset.data_vars, "variable")])
    facets = [facets] if isinstance(facets, str) else facets
    if is_chart(dataset) and y is None and x in (None, *ACROSS) and not categorical:
        across = x and named(x, dataset.dims, "axis")
        figure = design_chart(dataset, [value] if value else (), across)
    else:
        figure = heatmap(dataset, value or ("weight" if "weight" in dataset else "allowable_shear"), x, y, facets)
    if output is not None:
        with folders.replacing(Path(output)) as scratch:
            figure.savefig(scratch, dpi="figure")
    return figure


def explore(source: Source, output: str | PathLike[str] | None = None) -> Path:
    """Write the page on which a sweep or a design chart can be explored, and return its path.

    By default that is `explorer.html` in the results folder. A result or a dataset needs an `output`.
    """
    if output is not None and Path(output).suffix.lower() not in PAGE_FORMATS:
        raise InputError(f"{output}: end the page's name with .html")
    dataset = _dataset(source)
    from pgstudy.report.explorer import explorer_html

    if output is None:
        if not isinstance(source, str | PathLike):
            raise InputError("give the page's name as output, or give the results folder as the source")
        output = _folder(source) / folders.EXPLORER
    with folders.replacing(path := Path(output)) as scratch:
        scratch.write_bytes(explorer_html(dataset))
    return path


def export(source: Source, file: str | PathLike[str]) -> None:
    """Write a grid as CSV or NetCDF, by the file's ending; or the checks of one girder as CSV."""
    path = Path(file)
    as_csv = path.suffix.lower() == ".csv"
    if not as_csv and path.suffix.lower() not in NETCDF_FORMATS:
        raise InputError(f"{path}: end the file's name with .csv, or with .nc for NetCDF")
    record = folders.read_json(_folder(source) / folders.RESULT) if isinstance(source, str | PathLike) else {}
    with folders.replacing(path) as scratch:
        if as_csv and record and folders.STORE not in record.get("files", ()):
            folders.check_format(record.get("format_version"), Path(str(source)))
            with scratch.open("w", newline="", encoding="utf-8-sig") as stream:
                csv.writer(stream).writerows(_rows(record))
            return
        dataset = _dataset(source)
        from pgstudy.sweep.export import write_csv, write_netcdf

        (write_csv if as_csv else write_netcdf)(dataset, scratch)


def _folder(folder: str | PathLike[str]) -> Path:
    path = Path(folder)
    if not path.is_dir():
        raise InputError(f"{path}: no such folder; give the --out folder of a run")
    return path.parent if path.name == folders.STORE else path


def _dataset(source: Source) -> "xr.Dataset":
    """An axis that `sel` has dropped comes back, with its one value."""
    if isinstance(source, str | PathLike):
        return open_results(source)
    dataset = source.dataset if isinstance(source, Result) else source
    if dataset is None or not hasattr(dataset, "data_vars") or "axes" not in dataset.attrs:
        raise InputError("give a results folder, or the result or dataset of a sweep or a design chart")
    axes = [axis for axis in dataset.attrs["axes"].split() if axis in dataset.coords]
    dropped = [axis for axis in axes if axis not in dataset.dims]
    restored = dataset.expand_dims(dropped).transpose(*axes).assign_attrs(axes=" ".join(axes))
    for axis in dropped:
        restored[axis].attrs = dataset[axis].attrs
    return restored


def _axis_value(dataset: "xr.Dataset", axis: str, given: float | str) -> float:
    dimension = (AXES | WEB_AXES)[axis][0]
    if whole := dataset[axis].attrs.get("share_of"):
        multiple = re.fullmatch(rf"(\d*\.?\d+)?{re.escape(whole)}", str(given))
        if multiple and (times := float(multiple[1] or 1)):
            return 1 / times
        dimension, given = "ratio", str(given).removeprefix(f"{whole}/")
    if axis == "unbraced_length" and given == "continuous":
        return 0.0
    try:
        value = float(given) if dimension == "ratio" else parse_quantity(str(given), dimension)
    except ValueError as error:
        raise InputError(f"{axis}={given}: {'give a plain number' if dimension == 'ratio' else error}") from error
    return SYSTEMS[dataset.attrs["unit_system"]].convert(value, dimension)


def _rows(record: Mapping[str, Any]) -> list[list[Any]]:
    """None of these cells holds text from the user, so a spreadsheet finds no formula in them."""
    units = record["units"]
    if "checks" not in record:
        ranges = [[f"{edge}_stress_range", value, units["stress"]] for edge, value in record["stress_range"].items()]
        return [
            ["quantity", "value", "unit"],
            ["buckling_factor", record["buckling_factor"], ""],
            ["added_deflection", record["added_deflection"], units["length"]],
            *ranges,
        ]
    columns = ["demand", "capacity", "unit", "utilization", "passes", "position", "source"]
    return [
        ["check", *columns, "position_unit"],
        *([name, *(check[key] for key in columns), units["length"]] for name, check in record["checks"].items()),
        *([name, *[""] * 6, "not checked", ""] for name in record["not_checked"]),
    ]
