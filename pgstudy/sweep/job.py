"""A computation over a grid, described so that it can be cut into blocks, stored, or left lazy."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from pgstudy.sweep.grid import AXES, WEB_AXES
from pgstudy.sweep.records import RECORDS
from pgstudy.units import UnitSystem, tidy

Block = dict[str, slice]
"""A box of grid points: a slice along each axis."""


@dataclass(frozen=True)
class Variable:
    """One result, over `dims` only. `flags` names the values of a categorical one."""

    dims: tuple[str, ...]
    long_name: str
    dimension: str = "ratio"
    dtype: str = "float64"
    flags: tuple[str, ...] = ()


def of_bridge(dims: tuple[str, ...]) -> dict[str, Variable]:
    """The further results of a bridge's girders."""
    return {
        "weight_per_deck_area": Variable(dims, "Steel per area of deck", "area_weight"),
        "extrapolated": Variable(dims, "Distribution factors", dtype="int8", flags=("in_range", "extrapolated")),
    }


class Job(ABC):
    """`axes` are in internal units; results and coordinates are in `units`."""

    axes: Mapping[str, tuple[float, ...]]
    units: UnitSystem
    variables: dict[str, Variable]
    spans: tuple[float, ...] = ()
    """Those of the girder, where there is one."""
    releases_threads = False
    """Whether the work is in large array operations, which threads can share."""

    @property
    @abstractmethod
    def block_points(self) -> int:
        """How many points make a block of a second or so."""

    @property
    @abstractmethod
    def needs_processes(self) -> bool:
        """Whether the work is long enough to repay starting worker processes."""

    @abstractmethod
    def compute(self, values: Mapping[str, np.ndarray], names: Sequence[str]) -> dict[str, Any]:
        """At least the named variables, in internal units, for these values along each axis; and any `RECORDS`."""

    @property
    def shortfalls(self) -> list[str]:
        """What the study asks for and this job cannot honour or vouch for. That is known before any work is done."""
        return []

    def warnings(self, girders: Sequence[Mapping[str, Any]]) -> list[str]:
        """About the best girders that the job found, each with its coordinates and variables in `units`."""
        return []

    def evaluate(self, block: Block, names: Sequence[str] | None = None) -> dict[str, Any]:
        """The named variables over a block, ready to store. By default, those that this block is to write."""
        if names is None:
            names = [name for name in self.variables if self.owns(block, name)]
        values = {axis: np.array(self.axes[axis][block[axis]]) for axis in self.axes}
        results, stored = self.compute(values, names), {}
        for name in names:
            variable = self.variables[name]
            result = np.reshape(results[name], [len(values[axis]) for axis in variable.dims])
            stored[name] = self.units.convert(result, variable.dimension).astype(variable.dtype)
        return stored | {key: results[key] for key in results.keys() & {RECORDS}}

    def owns(self, block: Block, name: str) -> bool:
        """A variable that lacks an axis is the same in every block along it, so the first one writes it."""
        return all(block[axis].start == 0 for axis in self.axes if axis not in self.variables[name].dims)

    @property
    def points(self) -> int:
        return math.prod(len(values) for values in self.axes.values())

    @property
    def size(self) -> int:
        """Bytes of results, before compression."""
        return sum(math.prod(self.shape(v.dims)) * np.dtype(v.dtype).itemsize for v in self.variables.values())

    def shape(self, dims: Sequence[str]) -> tuple[int, ...]:
        return tuple(len(self.axes[axis]) for axis in dims)

    def chunks(self, block_points: int | None = None) -> dict[str, int]:
        """A block's length along each axis: the first axes whole, and the rest cut evenly."""
        room, chunks = block_points or self.block_points, {}
        for axis, values in self.axes.items():
            chunks[axis] = math.ceil(len(values) / math.ceil(len(values) / max(room, 1)))
            room //= chunks[axis]
        return chunks

    def blocks(self, chunks: Mapping[str, int]) -> list[Block]:
        cuts = [
            [slice(first, min(first + chunks[axis], len(values))) for first in range(0, len(values), chunks[axis])]
            for axis, values in self.axes.items()
        ]
        return [dict(zip(self.axes, box, strict=True)) for box in product(*cuts)]

    def coordinate(self, axis: str) -> tuple[np.ndarray, dict[str, Any]]:
        """Values and attributes. Rounding clears the noise of unit conversion, so that `sel` finds 355 MPa.

        The length of a continuous girder lists its "spans".
        """
        dimension, long_name = (AXES | WEB_AXES)[axis]
        values = [tidy(self.units.convert(value, dimension)) for value in self.axes[axis]]
        attributes = self.attributes(Variable((axis,), long_name, dimension))
        if axis == "span" and len(self.spans) > 1:
            spans = [tidy(self.units.convert(span, dimension)) for span in self.spans]
            attributes |= {"long_name": "Length over all spans", "spans": spans}
        return np.array(values), attributes

    def attributes(self, variable: Variable) -> dict[str, Any]:
        attributes: dict[str, Any] = {"units": self.units.label(variable.dimension) or "1"}
        if variable.flags:
            attributes |= {"flag_values": list(range(len(variable.flags))), "flag_meanings": " ".join(variable.flags)}
        return attributes | {"long_name": variable.long_name}
