"""Telling a sound chunk of a store from one that is lost, cut short or garbled."""

import math
import struct
from pathlib import Path

import google_crc32c
import zarr
from zarr.codecs import BloscCodec, Crc32cCodec

COMPRESSORS = (BloscCodec(cname="lz4", shuffle="shuffle"), Crc32cCodec())
"""Zarr itself verifies the checksum, for any reader. Stores of release 0.1.0 have none."""

_BLOSC_HEADER = struct.Struct("<4xI4xI")
"""The bytes before and after compression."""


def fault(array: zarr.Array, folder: Path, index: tuple[int, ...]) -> str | None:
    """What is wrong with a chunk of the array in `folder`: "missing", "corrupt", or None."""
    file = folder.joinpath("c", *map(str, index))
    if not file.is_file():  # Zarr would read it as NaN
        return "missing"
    content, last = file.read_bytes(), array.compressors[-1]
    if isinstance(last, Crc32cCodec):  # then decoding, which takes ten times as long, would tell no more
        content, checksum = content[:-4], int.from_bytes(content[-4:], "little")
        return None if google_crc32c.value(content) == checksum and _has_stated_length(array, content) else "corrupt"
    if isinstance(last, BloscCodec) and not _has_stated_length(array, content):
        return "corrupt"
    try:
        array.get_block_selection(index)
    except (ValueError, RuntimeError):
        return "corrupt"
    return None


def _has_stated_length(array: zarr.Array, content: bytes) -> bool:
    """Blosc trusts its header, and would read past the end of a short chunk without a word."""
    raw = math.prod(array.chunks) * array.dtype.itemsize
    return len(content) >= _BLOSC_HEADER.size and _BLOSC_HEADER.unpack_from(content) == (raw, len(content))
