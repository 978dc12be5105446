"""A grid in memory as NumPy arrays, with the few members of `xarray.Dataset` that a map needs.

Loading xarray, and dask with it, takes as long as drawing all of a sweep's maps. This lets the two go side by side.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeAlias, TypeVar

import numpy as np

from pgstudy.sweep.job import Job

if TYPE_CHECKING:
    import xarray as xr


class PlainArray(NamedTuple):
    dims: tuple[str, ...]
    data: np.ndarray
    attrs: dict[str, Any]

    @property
    def values(self) -> np.ndarray:
        return self.data


@dataclass(frozen=True)
class PlainGrid:
    coords: dict[str, PlainArray]
    data_vars: dict[str, PlainArray]
    attrs: dict[str, Any]

    @classmethod
    def of(cls, job: Job, results: Mapping[str, np.ndarray], attributes: Mapping[str, Any]) -> Self:
        """From the results of a block that is the whole grid."""
        coords = {axis: PlainArray((axis,), *job.coordinate(axis)) for axis in job.axes}
        arrays = {name: PlainArray(one.dims, results[name], job.attributes(one)) for name, one in job.variables.items()}
        return cls(coords, arrays, dict(attributes))

    def __getitem__(self, name: str) -> PlainArray:
        return (self.coords | self.data_vars)[name]

    def __contains__(self, name: object) -> bool:
        return name in self.coords or name in self.data_vars

    @property
    def sizes(self) -> dict[str, int]:
        return {axis: len(one.data) for axis, one in self.coords.items()}

    def assign_coords(self, coords: Mapping[str, tuple[str, np.ndarray, dict[str, Any]]]) -> Self:
        changed = {name: PlainArray((axis,), values, attrs) for name, (axis, values, attrs) in coords.items()}
        return replace(self, coords=self.coords | changed)

    def isel(self, indices: Mapping[str, np.ndarray]) -> Self:
        def taken(one: PlainArray) -> PlainArray:
            for axis in indices.keys() & one.dims:
                one = one._replace(data=one.data.take(indices[axis], one.dims.index(axis)))
            return one

        coords, data_vars = ({name: taken(one) for name, one in of.items()} for of in (self.coords, self.data_vars))
        return replace(self, coords=coords, data_vars=data_vars)


AnyArray: TypeAlias = "xr.DataArray | PlainArray"
AnyGrid: TypeAlias = "xr.Dataset | PlainGrid"
GridT = TypeVar("GridT", "xr.Dataset", PlainGrid)
