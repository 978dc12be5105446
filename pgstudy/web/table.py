"""Multilinear interpolation in a table with uneven nodes, built for long arrays of points.

Only elementwise arithmetic is used, so a point gets the same bits in an array of any shape.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pgstudy.web.panel import Array

_BINS_PER_UNIT = 100
"""Nodes are multiples of 0.01, so that a point's cell is looked up rather than searched for."""
_ROUNDING = 1e-9
_CORNERS_AT_ONCE = 2**16
"""Few enough to stay in the processor's cache."""


class Place(NamedTuple):
    """The node below each point, and the share of the way to the next one: NaN for a point outside."""

    node: Array
    share: Array


class Axis:
    def __init__(self, nodes: Sequence[float]) -> None:
        self.nodes = np.array(nodes, dtype=float)
        bins = np.round((self.nodes - self.nodes[0]) * _BINS_PER_UNIT).astype(np.intp)
        self._node_of_bin = np.repeat(np.arange(bins.size - 1), np.diff(bins))
        self._widths = np.diff(self.nodes)

    def locate(self, values: Array) -> Place:
        low, high = self.nodes[0], self.nodes[-1]
        node = self._node_of_bin.take(((values - low) * _BINS_PER_UNIT).astype(np.intp), mode="clip")
        share = (values - self.nodes.take(node, mode="clip")) / self._widths.take(node, mode="clip")
        share[(values < low - _ROUNDING) | (values > high + _ROUNDING)] = np.nan
        return Place(node, share)


class Table:
    """Values at the nodes of some axes. A cell with a NaN corner gives NaN."""

    def __init__(self, axes: Sequence[Axis], values: Array) -> None:
        if values.shape != tuple(axis.nodes.size for axis in axes):
            raise ValueError("The table does not match its axes.")
        self.axes = tuple(axes)
        self._values = np.ascontiguousarray(values, dtype=float)
        self._strides = [stride // self._values.itemsize for stride in self._values.strides]
        self._corners = np.ravel_multi_index(tuple(np.indices((2,) * len(axes))), values.shape).reshape(-1, 1)

    def roughness(self) -> "Table":
        """At each node, the share by which it is off the line between its neighbours, summed over the axes.

        An end node has the share of the node beside it. Lines through a NaN do not count.
        """
        total = np.zeros(self._values.shape)
        for index, axis in enumerate(self.axes):
            if axis.nodes.size < 3:
                continue
            values, widths = np.moveaxis(self._values, index, -1), np.diff(axis.nodes)
            line = (values[..., :-2] * widths[1:] + values[..., 2:] * widths[:-1]) / (widths[1:] + widths[:-1])
            off = np.nan_to_num(np.abs(np.log(line / values[..., 1:-1])))
            total += np.moveaxis(np.concatenate([off[..., :1], off, off[..., -1:]], axis=-1), -1, index)
        return Table(self.axes, total)

    def __call__(self, *coordinates: Array | Place) -> Array:
        """Interpolate at points given along each axis as a 1-D array, or as already located on it."""
        places = [
            given if isinstance(given, Place) else axis.locate(given)
            for axis, given in zip(self.axes, coordinates, strict=True)
        ]
        first = places[-1].node
        for place, stride in zip(places[:-1], self._strides, strict=False):
            first = first + stride * place.node
        result = np.empty(first.size)
        step = _CORNERS_AT_ONCE // self._corners.size
        for start in range(0, first.size, step):
            part = slice(start, start + step)
            values = self._values.take(first[part] + self._corners, mode="clip")
            for place in places:
                low, high = values[: len(values) // 2], values[len(values) // 2 :]
                high -= low
                high *= place.share[part]
                low += high
                values = low
            result[part] = values[0]
        return result
