"""Reading as much of a grid as a page can hold: every value of its short axes, and some of each long one."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from pgstudy.sweep.blockwise import over_blocks
from pgstudy.sweep.job import Block

Costs = Sequence[tuple[Sequence[Any], float]]
"""The axes of each array, and what one of its values takes."""

_FEWEST = 3
"""Values of an axis: its two ends, and the lightest girder's."""


def cost(lengths: Mapping[str, int], costs: Costs) -> float:
    return sum(each * math.prod(lengths[axis] for axis in axes) for axes, each in costs)


def lengths_within(sizes: Mapping[str, int], costs: Costs, room: float) -> dict[str, int]:
    """How many values of each axis fit. The longest axes give way first."""

    def fits(lengths: Mapping[str, int]) -> bool:
        return cost(lengths, costs) <= room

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
    kept = {axis: np.arange(length) for axis, length in lengths.items()}
    if long := {axis: dataset.sizes[axis] for axis, length in lengths.items() if length < dataset.sizes[axis]}:
        lightest = [_lightest(dataset, name, list(long)) for name in weights]
        # The very lightest under each of the weights come first.
        points = [point for part in (slice(1), slice(1, None)) for found in lightest for point in found[part]]
        kept |= _kept(long, lengths, points)
    elif not any(one.chunks for one in dataset.data_vars.values()):
        return dataset
    return _taken(dataset, kept)


def _taken(dataset: xr.Dataset, kept: Mapping[str, np.ndarray]) -> xr.Dataset:
    arrays = {
        str(name): xr.Variable(one.dims, np.empty([len(kept[str(axis)]) for axis in one.dims], one.dtype), one.attrs)
        for name, one in dataset.data_vars.items()
    }

    def take(name: str, block: Block, values: np.ndarray) -> None:
        place = {axis: slice(*kept[axis].searchsorted([side.start, side.stop])) for axis, side in block.items()}
        within = (kept[axis][place[axis]] - side.start for axis, side in block.items())
        arrays[name].data[tuple(place.values())] = values[np.ix_(*within)]

    over_blocks(dataset, list(arrays), take)
    return xr.Dataset(arrays, dataset.coords.to_dataset().isel(kept).coords, dataset.attrs)


def _lightest(dataset: xr.Dataset, weight: str, long: Sequence[str]) -> list[dict[str, int]]:
    """For each setting of the other axes, its lightest girder's place on the `long` ones; the lightest first."""
    axes = list(map(str, dataset[weight].dims))
    short = [axis for axis in axes if axis not in long]

    def least_in(name: str, block: Block, values: np.ndarray) -> tuple[Block, np.ndarray, np.ndarray]:
        values = np.fmin(values, np.inf).transpose([axes.index(axis) for axis in (*short, *long)])
        rows = values.reshape(*values.shape[: len(short)], -1)
        indices = np.stack(np.unravel_index(rows.argmin(axis=-1), values.shape[len(short) :]), axis=-1)
        return block, rows.min(axis=-1), indices + [block[axis].start for axis in long]

    least = np.full([dataset.sizes[axis] for axis in short], np.inf)
    places = np.zeros((*least.shape, len(long)), int)
    for block, values, indices in over_blocks(dataset, [weight], least_in):
        here: tuple[Any, ...] = (*(block[axis] for axis in short), ...)
        np.copyto(places[here], indices, where=(values < least[here])[..., None])
        np.minimum(least[here], values, out=least[here])
    order = np.argsort(least, axis=None, kind="stable")[: np.isfinite(least).sum()]
    return [dict(zip(long, place, strict=True)) for place in places.reshape(-1, len(long))[order].tolist()]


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
