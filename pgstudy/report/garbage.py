"""Resting Python's garbage collector."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def uncollected() -> Iterator[None]:
    """Loading libraries and drawing make many lasting objects, which the garbage collector would search in vain.

    It rests by a threshold of zero. If dask finds it disabled on being imported, dask later disables it for good.
    """
    thresholds = gc.get_threshold()
    if thresholds[0]:  # only who will wake it may rest it: threads overlap
        gc.set_threshold(0, *thresholds[1:])
    try:
        yield
    finally:
        if thresholds[0]:
            gc.set_threshold(*thresholds)
