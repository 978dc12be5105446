"""A grid of results as CSV or NetCDF, written block by block."""

import csv
import json
from collections.abc import Iterator
from pathlib import Path

import dask
import numpy as np
import xarray as xr

from pgstudy.sweep.slices import dimensions, flags
from pgstudy.units import SYSTEMS

_ROWS = 100_000


def write_netcdf(dataset: xr.Dataset, path: Path) -> None:
    """The study, which is nested data, goes in as JSON text."""
    plain = dataset.drop_encoding()
    plain.attrs = {key: json.dumps(value) if isinstance(value, dict) else value for key, value in plain.attrs.items()}
    for variable in plain.data_vars.values():
        if flags(variable):
            variable.attrs = variable.attrs | {"flag_values": np.array(variable.attrs["flag_values"], variable.dtype)}
    with dask.config.set(scheduler="synchronous"):
        plain.to_netcdf(path, engine="h5netcdf")


def write_csv(dataset: xr.Dataset, path: Path) -> None:
    """A row for each point. Categories are written by name, and an infeasible girder's cells are empty."""
    system = SYSTEMS[dataset.attrs["unit_system"]]
    units = {f"{dimension}_unit": system.label(dimension) for dimension in dimensions(dataset)}
    axes = dataset.attrs["axes"].split()
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerow([*axes, *dataset.data_vars, *units])
        for piece in _pieces(dataset, axes):
            table = piece.compute().to_dataframe(dim_order=axes).reset_index()
            for name, variable in dataset.data_vars.items():
                if names := flags(variable):
                    table[name] = np.array(names)[table[name]]
            table.assign(**units).to_csv(file, header=False, index=False, float_format="%.12g", lineterminator="\r\n")


def _pieces(dataset: xr.Dataset, axes: list[str]) -> Iterator[xr.Dataset]:
    """Parts that fit in memory, cut along the axes on which the store is cut first, so each block is read once."""
    points = int(np.prod([dataset.sizes[axis] for axis in axes]))
    if points <= _ROWS:
        yield dataset
        return
    axis = next(axis for axis in reversed(axes) if dataset.sizes[axis] > 1)
    step = max(_ROWS * dataset.sizes[axis] // points, 1)
    for first in range(0, dataset.sizes[axis], step):
        yield from _pieces(dataset.isel({axis: slice(first, first + step)}), axes)
