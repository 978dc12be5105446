"""Stencils as matrix products. On meshes this small, time goes on the count of NumPy calls and not on their size."""

from collections.abc import Sequence

import numpy as np

from pgstudy.web.panel import Array


class Shifts:
    """Gives `count` of an array's `size` values from each of `starts`, a row for each, with zeros beyond its ends.

    A stencil's weights times these rows is that stencil applied at `count` nodes. It keeps a buffer, so an instance
    serves one thread.
    """

    def __init__(self, size: int, starts: Sequence[int], count: int) -> None:
        before, after = max(-min(starts), 0), max(max(starts) + count - size, 0)
        padded = np.zeros(before + size + after)
        self._inside = padded[before : before + size]
        self._windows = np.ndarray((padded.size - count + 1, count), float, padded, strides=2 * padded.strides)
        self._starts = before + np.array(starts)

    def __call__(self, values: Array) -> Array:
        self._inside[:] = values.ravel()
        return self._windows[self._starts]
