"""Fitting the network that gives what the response surface's tables leave over, in cycles that are not proportional."""

from itertools import pairwise

import numpy as np

from pgstudy.web.panel import Array
from pgstudy.web.surface import REMAINDER_UNIT, Tables, tabulated_range

_LAYERS = (48, 48, 48)
_RATES = np.geomspace(3e-3, 2e-5, 300)
"""One for each pass over the cycles."""
_BATCH = 200
_DECAY = 1e-5
_MEMORY = (0.9, 0.999)
_OUTLIER = 0.04
"""Misses above this share count in proportion, not as their square: near a snap, no smooth fit can follow."""


def fit(tables: Tables, cycles: Array) -> list[Array]:
    """The layers of a `Perceptron`, from rows of `samples.solved_cycles`."""
    with np.errstate(all="ignore"):
        ranges, skewed, inputs, _ = tabulated_range(tables, *cycles.T[:-1])
    wanted = np.log(cycles[:, -1] / ranges)[skewed] / REMAINDER_UNIT
    inside = np.isfinite(wanted)
    return train(np.stack(inputs, axis=1)[inside], wanted[inside])


def train(points: Array, wanted: Array) -> list[Array]:
    """By Kingma and Ba's Adam method, from a seeded start."""
    random = np.random.default_rng(0)
    sizes = pairwise((points.shape[1], *_LAYERS, 1))
    layers = [random.normal(0, np.sqrt(2 / (into + out)), (into + 1, out)) for into, out in sizes]
    moments, step = [np.zeros((2, *layer.shape)) for layer in layers], 0
    for rate in _RATES:
        for batch in np.array_split(random.permutation(len(wanted)), len(wanted) // _BATCH + 1):
            step += 1
            stride = rate * np.sqrt(1 - _MEMORY[1] ** step) / (1 - _MEMORY[0] ** step)
            slopes = _slopes(layers, points[batch], wanted[batch])
            for layer, (mean, square), slope in zip(layers, moments, slopes, strict=True):
                mean += (1 - _MEMORY[0]) * (slope - mean)
                square += (1 - _MEMORY[1]) * (slope * slope - square)
                layer -= stride * mean / (np.sqrt(square) + 1e-8)
    return [layer.astype(np.float32) for layer in layers]


def _slopes(layers: list[Array], points: Array, wanted: Array) -> list[Array]:
    """Of the mean loss, with respect to each layer."""
    signals = [points]
    for layer in layers[:-1]:
        signals.append(np.maximum(signals[-1] @ layer[:-1] + layer[-1], 0.0))
    misses, largest = signals[-1] @ layers[-1][:-1] + layers[-1][-1] - wanted[:, None], _OUTLIER / REMAINDER_UNIT
    back, slopes = np.clip(misses, -largest, largest) / len(wanted), []
    for layer, signal in zip(layers[::-1], signals[::-1], strict=True):
        slopes.append(np.vstack([signal.T @ back, back.sum(axis=0)]) + _DECAY * layer)
        back = (back @ layer[:-1].T) * (signal > 0)
    return slopes[::-1]
