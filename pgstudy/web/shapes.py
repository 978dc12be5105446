"""The shapes in which a web is taken to start out of flat, where none was measured."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from pgstudy.web.extrapolation import automatic_pair, imperfection_load, mode_of
from pgstudy.web.fields import resample
from pgstudy.web.mesh import Plate, Stress
from pgstudy.web.modes import lowest_modes
from pgstudy.web.panel import Array

FIRST_MODE = "the first buckling mode"
_HIGHER_MODES = ("the second buckling mode", "the third buckling mode")
_WAVES_PER_DEPTH = (0.25, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0)
"""Half-waves along a long panel, for each depth of its length. Shear buckles it in about 1.2, and bending in 2.1."""


class Shape(NamedTuple):
    """`on_nodes` gives the field, with a peak of 1, on a mesh with so many nodes."""

    name: str
    on_nodes: Callable[[tuple[int, int]], Array]

    def scaled(self, amplitude: float, nodes: tuple[int, int]) -> Array:
        return amplitude * self.on_nodes(nodes)


def half_waves(alpha: float) -> list[tuple[int, int]]:
    """Each (m, n) of sin(mπx/a)·sin(nπy/b) that is tried. Along a long panel, the shortest half-wave is b/3."""
    along = {1, 2, 3, *(math.ceil(count * alpha - 0.5) for count in _WAVES_PER_DEPTH)}
    return [*((m, 1) for m in sorted(along - {0})), (1, 2)]


def other_shapes(plate: Plate, stresses: Sequence[Stress]) -> list[Shape]:
    """What `worst` tries besides the first buckling mode."""
    pair = automatic_pair(plate, stresses)
    stress = imperfection_load(stresses, pair.factor)
    first = mode_of(pair.fine, stress, 0.95 * pair.factor(stress))
    modes = lowest_modes(pair.fine, stress, first.factor, 1 + len(_HIGHER_MODES))[1:]
    return [*map(_mode, _HIGHER_MODES, modes), *(_sines(*waves) for waves in half_waves(plate.alpha))]


def _mode(name: str, field: Array) -> Shape:
    return Shape(name, lambda nodes: resample(field, nodes))


def _sines(along: int, over: int) -> Shape:
    def wave(count: int, nodes: int) -> Array:
        return np.pad(np.sin(count * np.pi * np.linspace(0, 1, nodes)[1:-1]), 1)

    return Shape(f"{along} × {over} half-waves", lambda nodes: np.outer(wave(over, nodes[0]), wave(along, nodes[1])))
