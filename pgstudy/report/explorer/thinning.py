"""Reading as much of a grid as a page can hold: every value of its short axes, and some of each long one."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import dask.array
import dask.threaded
import numpy as np
import xarray as xr

Costs = Sequence[tuple[Sequence[Any], float]]
"""The axes of each array, and what one of its values takes."""

_FEWEST = 3
"""Values of an axis: its two ends, and the lightest girder's."""


def lengths_within(sizes: Mapping[str, int], costs: Costs, room: float) -> dict[str, int]:
    """How many values of each axis fit. The longest axes give way first."""

    def fits(lengths: Mapping[str, int]) -> bool:
        return sum(each * math.prod(lengths[axis] for axis in axes) for axes, each in costs) <= room

    def capped(most: int) -> dict[str, int]:
        return {axis: min(size, most) for axis, size in sizes.items()}

    low, high = _FEWEST, max(*sizes.values(), _FEWEST)
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if fits(capped(middle)) else (low, middle - 1)
    lengths = capped(low)
    for axis in sorted(sizes, key=sizes.__getitem__):
        if fits(more := lengths | {axis: min(sizes[axis], low + 1)}):
            lengths = more
    return lengths


def read(dataset: xr.Dataset, lengths: Mapping[str, int], weights: Sequence[str]) -> xr.Dataset:
    """The dataset in memory, at so many values of each axis. They include the lightest points of the `weights`."""
    long = [axis for axis, length in lengths.items() if length < dataset.sizes[axis]]
    if long:
        lightest = [_lightest(dataset[name], long) for name in weights]
        # The very lightest under each of the weights come first.
        points = [point for part in (slice(1), slice(1, None)) for found in lightest for point in found[part]]
        dataset = dataset.isel(_kept({axis: dataset.sizes[axis] for axis in long}, lengths, points))
    return dataset.compute(scheduler=dask.threaded.get)


def _lightest(weight: xr.DataArray, long: Sequence[str]) -> list[dict[str, int]]:
    """For each setting of the other axes, its lightest girder's place on the `long` ones; the lightest first."""
    short = [axis for axis in weight.dims if axis not in long]
    array = dask.array.asarray(weight.transpose(*short, *long).data)
    starts = [np.cumsum([0, *chunks]) for chunks in array.chunks]
    indices = list(np.ndindex(array.numblocks))
    tasks = [dask.delayed(_least)(block, len(short)) for block in array.to_delayed().ravel()]
    least = np.full(array.shape[: len(short)], np.inf)
    places = np.zeros((*least.shape, len(long)), int)
    for index, (values, at) in zip(indices, dask.compute(*tasks, scheduler=dask.threaded.get), strict=True):
        box = tuple(slice(*start[block : block + 2]) for start, block in zip(starts, index, strict=True))
        here, origin = (*box[: len(short)], ...), [side.start for side in box[len(short) :]]
        np.copyto(places[here], at + origin, where=(values < least[here])[..., None])
        np.minimum(least[here], values, out=least[here])
    order = np.argsort(least, axis=None, kind="stable")[: np.isfinite(least).sum()]
    return [dict(zip(long, place, strict=True)) for place in places.reshape(-1, len(long))[order].tolist()]


def _least(block: np.ndarray, leading: int) -> tuple[np.ndarray, np.ndarray]:
    """The least values over all but the `leading` axes, and their indices along a last axis."""
    rows = np.fmin(block, np.inf).reshape(*block.shape[:leading], -1)
    return rows.min(axis=-1), np.stack(np.unravel_index(rows.argmin(axis=-1), block.shape[leading:]), axis=-1)


def _kept(
    sizes: Mapping[str, int], lengths: Mapping[str, int], points: Sequence[Mapping[str, int]]
) -> dict[str, np.ndarray]:
    """Evenly spread indices. Each of the `points` takes the place of the nearest, until half of them are taken."""
    needed: dict[str, set[int]] = {axis: {0, size - 1} for axis, size in sizes.items()}
    for point in points:
        if all(point[axis] in needed[axis] or len(needed[axis]) < 2 + lengths[axis] // 2 for axis in sizes):
            for axis in sizes:
                needed[axis].add(point[axis])
    kept = {}
    for axis, size in sizes.items():
        even = np.linspace(0, size - 1, lengths[axis]).round().astype(int)
        free = np.setdiff1d(even, list(needed[axis]))
        for index in sorted(needed[axis].difference(even.tolist())):
            free = np.delete(free, np.abs(free - index).argmin())
        kept[axis] = np.union1d(free, list(needed[axis])).astype(int)
    return kept
