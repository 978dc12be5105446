"""A small neural network, evaluated so that a point gets the same bits in an array of any shape.

A matrix product may add its terms in any order. Here weights and signals are rounded to binary fractions so short
that every product and sum is exact, and so the order cannot matter.
"""

from collections.abc import Sequence

import numpy as np
from threadpoolctl import ThreadpoolController

from pgstudy.web.panel import Array

_WEIGHT_BITS, _SIGNAL_BITS = 14, 24
"""Bits after the binary point. Of a double's 53, that leaves 15 before it."""
_POINTS_AT_ONCE = 512
"""Few enough to stay in the processor's cache."""


def _round(values: Array, bits: int) -> Array:
    """In place: adding a large number pushes the lower bits out."""
    large = 1.5 * 2.0 ** (52 - bits)
    values += large
    values -= large
    return values


class Perceptron:
    """Layers of rectified linear units, and one output. The last row of each layer's matrix is its bias."""

    def __init__(self, layers: Sequence[Array]) -> None:
        self._layers = [_round(np.array(layer, dtype=float), _WEIGHT_BITS) for layer in layers]
        self._threads = ThreadpoolController()

    def __call__(self, *inputs: Array) -> Array:
        """The output at points given as a 1-D array for each input."""
        points, result = np.stack(inputs, axis=1), np.empty(len(inputs[0]))
        with self._threads.limit(limits=1, user_api="blas"):
            for start in range(0, len(points), _POINTS_AT_ONCE):
                signal = points[start : start + _POINTS_AT_ONCE]
                for depth, layer in enumerate(self._layers):
                    if depth:
                        np.maximum(signal, 0.0, out=signal)
                    signal = _round(signal, _SIGNAL_BITS) @ layer[:-1]
                    signal += layer[-1]
                result[start : start + _POINTS_AT_ONCE] = signal[:, 0]
        return result
