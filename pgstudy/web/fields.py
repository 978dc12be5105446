"""Values on a mesh's nodes: moving them to another mesh, and reading between the nodes."""

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from scipy.linalg import blas, solve_banded

from pgstudy.web.panel import Array

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

_DENSE_CELLS = 128
"""Up to this many cells, interpolation is quickest as a stored matrix."""


def largest(values: Array) -> float:
    """The largest magnitude. The solver asks so often that BLAS is worth its while."""
    return abs(float(values.item(blas.idamax(values.ravel()))))


def spline(values: Array, axis: int) -> "BSpline":
    """The cubic through evenly spaced values, over a coordinate that runs from 0 to 1."""
    from scipy.interpolate import make_interp_spline

    count = values.shape[axis]
    return make_interp_spline(np.linspace(0, 1, count), values, k=min(3, count - 1), axis=axis)


def _spline_at(rows: Array, count: int) -> Array:
    """Each row's `spline` at `count` evenly spaced points. Importing SciPy's takes as long as many solutions."""
    old = rows.shape[1]
    bends = np.zeros(rows.shape)  # a sixth of the second derivative
    if old > 2:
        # The two cells at each end share one cubic, so the node between them bends as its own differences do.
        band = np.repeat([[1.0], [4.0], [1.0]], old - 2, axis=1)
        band[1, [0, -1]], band[0, :2], band[2, -2:] = 6.0, 0.0, 0.0
        bends[:, 1:-1] = solve_banded((1, 1), band, np.diff(rows, 2).T, check_finite=False).T
        inner = min(2, old - 2)
        bends[:, [0, -1]] = 2 * bends[:, [1, -2]] - bends[:, [inner, -1 - inner]]
    places = np.linspace(0, old - 1, count)
    cell = np.minimum(places.astype(int), old - 2)
    ahead = places - cell
    return sum(
        (
            share * rows[:, node] + (share**3 - share) * bends[:, node]
            for node, share in ((cell, 1 - ahead), (cell + 1, ahead))
        ),
        np.zeros(count),
    )


@lru_cache(maxsize=256)
def _weights(old: int, new: int) -> Array:
    return _spline_at(np.eye(old), new)


def _resample_last(values: Array, count: int) -> Array:
    old = values.shape[-1]
    if (old - 1) % (count - 1) == 0:
        return values[..., :: (old - 1) // (count - 1)]
    if max(old, count) <= _DENSE_CELLS:
        return values @ _weights(old, count)
    return _spline_at(values.reshape(-1, old), count).reshape(*values.shape[:-1], count)


def resample(fields: Array, shape: tuple[int, ...]) -> Array:
    """Fields, indexed [..., y, x], on a mesh with `shape` nodes."""
    along = _resample_last(fields, shape[1])
    return np.ascontiguousarray(_resample_last(along.swapaxes(-1, -2), shape[0]).swapaxes(-1, -2))


def line_peak(values: Array) -> Array:
    """The largest magnitude along the last axis, with a parabola through each crest."""
    size = np.abs(values)
    sign = np.sign(values[..., 1:-1])
    before, here, after = sign * values[..., :-2], size[..., 1:-1], sign * values[..., 2:]
    bend = 2 * here - (before + after)
    crest = (here >= before) & (here >= after) & (bend > 0)
    lift = np.divide(after - before, bend, out=np.zeros(bend.shape), where=crest) * (after - before) / 8
    return np.maximum((here + lift).max(axis=-1), size.max(axis=-1))


def signed_peak(field: Array) -> float:
    """The extreme of a field that is zero on its edges, with a paraboloid through the highest node."""
    size = largest(field)
    if not size:
        return 0.0
    # Of two crests that only rounding tells apart, as in an antisymmetric mode, always take the first.
    row, column = divmod(int((np.abs(field) >= (1 - 1e-5) * size).argmax()), field.shape[1])
    extreme = float(field[row, column])
    below, (left, _, right), above = (field[row - 1 : row + 2, column - 1 : column + 2] / extreme).tolist()
    w_x, w_y = (right - left) / 2, (above[1] - below[1]) / 2
    w_xx, w_yy = right + left - 2, above[1] + below[1] - 2
    w_xy = (above[2] - above[0] - below[2] + below[0]) / 4
    determinant = w_xx * w_yy - w_xy**2
    if determinant > 0:
        x, y = (w_xy * w_y - w_yy * w_x) / determinant, (w_xy * w_x - w_xx * w_y) / determinant
        if max(abs(x), abs(y)) <= 1.5:
            return extreme * float(1 + (w_x * x + w_y * y) / 2)
    return extreme


def likeness(first: Array, second: Array) -> float:
    """The cosine of the angle between two fields: ±1 for the same shape, and 1 if either is flat."""
    sizes = blas.dnrm2(first.ravel()), blas.dnrm2(second.ravel())
    return float(np.vdot(first / sizes[0], second / sizes[1])) if all(sizes) else 1.0
