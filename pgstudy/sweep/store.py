"""A job's results on disk, as Zarr.

Blocks are written under `results.partial`, with a record of those that are finished: Zarr itself cannot tell an
unwritten chunk from one of zeros. Only when the last block is in does the store become `results.zarr`.
"""

import json
import threading
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import zarr

from pgstudy.errors import InputError
from pgstudy.folder import PARTIAL, STORE, check_format, read_json, whole_lines, write_atomically
from pgstudy.moves import FileInUseError, discard, in_use, move_all, staging
from pgstudy.sweep.chunks import COMPRESSORS, fault
from pgstudy.sweep.job import Block, Job
from pgstudy.sweep.records import RECORDS

if TYPE_CHECKING:
    import xarray as xr

_MEND = "run the study again with --overwrite"


class PartialStore:
    """An unfinished store in a folder that the caller has locked. One that is there already is taken up again."""

    def __init__(self, folder: Path, job: Job, attributes: Mapping[str, Any], block_points: int | None = None) -> None:
        self._job, self._attributes, self._lock = job, attributes, threading.Lock()
        self.path, self._record = folder / PARTIAL / "blocks", folder / PARTIAL / "finished"
        self._manifest = folder / PARTIAL / "manifest.json"
        try:
            self._open()
        except FileInUseError:
            raise
        except (FileNotFoundError, ValueError, KeyError):  # none is there, or it is beyond use
            discard(folder / PARTIAL)
            self._create(chunks := job.chunks(block_points))
            self._record.touch()
            write_atomically(self._manifest, json.dumps({**attributes, "chunks": chunks}).encode())
            self._open()

    def _open(self) -> None:
        """A block counts as finished if it is on record and all its chunks are sound."""
        job, chunks = self._job, json.loads(self._manifest.read_bytes())["chunks"]
        self.blocks = job.blocks(chunks)
        # Chunks of nothing but NaN are written too, so that a missing file always means damage.
        with zarr.config.set({"array.write_empty_chunks": True}):
            self._arrays = {name: zarr.open_array(self.path / name, mode="r+") for name in job.variables}

        def is_whole(block: Block) -> bool:
            return not any(
                fault(self._arrays[name], self.path / name, tuple(block[a].start // chunks[a] for a in variable.dims))
                for name, variable in job.variables.items()
                if job.owns(block, name)
            )

        recorded = set(whole_lines(self._record))
        self.finished = {i for i, block in enumerate(self.blocks) if b"%d" % i in recorded and is_whole(block)}

    def _create(self, chunks: Mapping[str, int]) -> None:
        job, group = self._job, zarr.open_group(self.path, mode="w")
        for name, variable in job.variables.items():
            group.create_array(
                name,
                shape=job.shape(variable.dims),
                chunks=tuple(chunks[axis] for axis in variable.dims),
                dtype=variable.dtype,
                compressors=COMPRESSORS,
                fill_value=-1 if variable.flags else np.nan,
                dimension_names=variable.dims,
                attributes=job.attributes(variable),
            )

    def write(self, index: int, results: Mapping[str, Any]) -> None:
        """Store a block, and only then record it."""
        try:
            for name, values in results.items():
                if name == RECORDS:
                    self._records_of(index).write_bytes(json.dumps(values).encode())
                else:
                    self._arrays[name][tuple(self.blocks[index][a] for a in self._job.variables[name].dims)] = values
            with self._lock, self._record.open("ab") as record:
                record.write(b"%d\n" % index)
                self.finished.add(index)
        except PermissionError as error:
            raise in_use(Path(error.filename2 or error.filename or self.path), error) from error

    def _records_of(self, index: int) -> Path:
        return self.path.with_name(f"{RECORDS}-{index}.json")

    def seal(self) -> "xr.Dataset":
        """The finished results, still in their provisional place."""
        self.finish()
        return open_store(self.path)

    def finish(self) -> None:
        """All but the blocks is written now, so it is sound."""
        assert len(self.finished) == len(self.blocks)
        (self.path / "zarr.json").unlink(missing_ok=True)
        records = {key: one for at in sorted(self.finished) for key, one in read_json(self._records_of(at)).items()}
        attributes = dict(self._attributes) | ({RECORDS: records} if records else {})
        group = zarr.open_group(self.path, mode="a", attributes=attributes)
        for axis in self._job.axes:
            values, attributes = self._job.coordinate(axis)
            group.create_array(
                axis,
                data=values,
                compressors=COMPRESSORS,
                fill_value=np.nan,
                dimension_names=[axis],
                attributes=attributes,
                overwrite=True,
            )
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Consolidated metadata")
            zarr.consolidate_metadata(self.path)

    def move_into_place(self) -> None:
        """Replace the folder's store alone. `folder.publish` can replace it together with a run's other files."""
        folder = self.path.parents[1]
        with staging(folder) as old:
            earlier = [(folder / STORE, old / STORE)] if (folder / STORE).exists() else []
            move_all(folder, [*earlier, (self.path, folder / STORE), (folder / PARTIAL, old / PARTIAL)])


def open_store(path: Path, verify: bool = True) -> "xr.Dataset":
    """A finished store, lazily. To `verify` it, each chunk is read once now, so that no damage passes for a result."""
    import xarray as xr

    if verify:
        verify_store(path)
    with _reading(path):
        return xr.open_zarr(path.absolute())


def load_store(path: Path) -> "xr.Dataset":
    """A small store in memory, read without dask."""
    import xarray as xr

    with _reading(path):
        return xr.open_zarr(path.absolute(), chunks=None).load()


def verify_store(path: Path) -> None:
    with _reading(path) as group:
        for name, array in sorted(group.arrays()):
            for index in np.ndindex(array.cdata_shape):
                if found := fault(array, path / name, index):
                    raise InputError(f"{path}: is damaged, as part of {name} is {found}; {_MEND}")


@contextmanager
def _reading(path: Path) -> Iterator[zarr.Group]:
    """Whatever stops the reading of a finished store is named."""
    try:
        group = zarr.open_group(path, mode="r")
        check_format(group.attrs.get("format_version"), path)
        yield group
    except InputError:
        raise
    except PermissionError as error:
        raise InputError(f"{error.filename or path}: cannot be read ({error.strerror}); is it in use?") from error
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path}: is damaged, and cannot be read ({error}); {_MEND}") from error
