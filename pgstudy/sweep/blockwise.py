"""Going through a grid of any size block by block, keeping only what is made of each."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import accumulate, pairwise, product
from pathlib import Path
from typing import TypeVar

import dask
import numpy as np
import xarray as xr
import zarr
from numcodecs import blosc  # type: ignore[import-untyped]
from zarr.codecs import Crc32cCodec

from pgstudy.crew import cores
from pgstudy.errors import InputError
from pgstudy.sweep.chunks import fault
from pgstudy.sweep.job import Block

Made = TypeVar("Made")

_CHECKSUM_BYTES = 4
_MOST_THREADS = 4


def over_blocks(
    dataset: xr.Dataset, names: Sequence[str], function: Callable[[str, Block, np.ndarray], Made]
) -> list[Made]:
    """What the function makes of each block of these variables, given the name, the place and the values.

    The work is done in this process, whatever cluster the caller has.
    """
    blocks = [(name, block) for name in names for block in _blocks(dataset[name])]
    if stored := _stored_arrays(dataset):

        def work(task: tuple[str, Block]) -> Made:
            name, block = task
            return function(name, block, _read(Path(dataset.encoding["source"], name), stored[name], block))

        with ThreadPoolExecutor(min(dask.config.get("num_workers", None) or cores(), _MOST_THREADS)) as pool:
            return list(pool.map(work, blocks))
    from dask import array as dask_array
    from dask import threaded

    arrays = (
        dataset[name].data if dataset[name].chunks else dask_array.from_array(dataset[name].data, -1) for name in names
    )
    lazy = (values for array in arrays for values in array.to_delayed(optimize_graph=False).ravel())
    tasks = (dask.delayed(partial(function, *block))(values) for block, values in zip(blocks, lazy, strict=True))
    return list(dask.compute(*tasks, scheduler=threaded.get))


def _blocks(variable: xr.DataArray) -> list[Block]:
    chunks = variable.chunks or [(length,) for length in variable.shape]
    cuts = ([slice(*ends) for ends in pairwise(accumulate(lengths, initial=0))] for lengths in chunks)
    return [dict(zip(map(str, variable.dims), box, strict=True)) for box in product(*cuts)]


def _stored_arrays(dataset: xr.Dataset) -> dict[str, zarr.Array]:
    """Those of a dataset that is just as `open_store` gave it, and otherwise none.

    Dask gives a new name to whatever is selected, combined or changed.
    """
    lazy = {str(name): one.data for name, one in dataset.data_vars.items() if one.chunks}
    origins = {array.name.replace(f"open_dataset-{name}-", "opened-") for name, array in lazy.items()}
    is_as_opened = len(lazy) == len(dataset.data_vars) and len(origins) == 1 and origins.pop().startswith("opened-")
    if not (is_as_opened and "source" in dataset.encoding):
        return {}
    stored = dict(zarr.open_group(dataset.encoding["source"], mode="r").arrays())
    is_alike = all(
        name in stored and (stored[name].shape, stored[name].chunks) == (array.shape, array.chunksize)
        for name, array in lazy.items()
    )
    return stored if is_alike else {}


def _read(folder: Path, array: zarr.Array, block: Block) -> np.ndarray:
    """Straight from its file, in a fifth of the time that dask, xarray and Zarr take together."""
    index = tuple(side.start // length for side, length in zip(block.values(), array.chunks, strict=True))
    if found := fault(array, folder, index):
        raise InputError(f"{folder.parent}: is damaged, as part of {folder.name} is {found}")
    content = memoryview(folder.joinpath("c", *map(str, index)).read_bytes())
    if isinstance(array.compressors[-1], Crc32cCodec):
        content = content[:-_CHECKSUM_BYTES]
    chunk = np.frombuffer(blosc.decompress(content), array.dtype.newbyteorder("<")).reshape(array.chunks)
    return chunk[tuple(slice(side.stop - side.start) for side in block.values())]
