"""Resting Python's garbage collector."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def uncollected() -> Iterator[None]:
    """Loading libraries and drawing make many lasting objects, which the garbage collector would search in vain."""
    if was_on := gc.isenabled():  # only who will switch it on again may switch it off: threads overlap
        gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
