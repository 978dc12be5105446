"""Eigenproblems on one mesh: the buckling modes, and the search behind the stability check."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from pgstudy.errors import ComputationError
from pgstudy.web.fields import largest, resample, signed_peak
from pgstudy.web.mesh import Cholesky, Mesh, Stress
from pgstudy.web.panel import Array

_MODE_TOLERANCE = 1e-6
_NEVER = 1e7
"""A load that must rise above this many σ_E to buckle a mesh is taken not to buckle it."""


class Ritz(NamedTuple):
    """An estimate, from below, of a largest eigenvalue. Some eigenvalue lies within `error` of it."""

    value: float
    error: float
    vector: Array


class Mode(NamedTuple):
    """A buckling factor, and its field with a peak of +1."""

    factor: float
    shape: Array


@lru_cache(maxsize=32)
def disturbance(size: int) -> Array:
    """A fixed vector that holds some of every mode."""
    noise = np.random.default_rng(0).standard_normal(size)
    noise.flags.writeable = False
    return noise


def largest_eigenvalue(apply: Callable[[Array], Array], metric: Cholesky, start: Array, steps: int) -> Iterator[Ritz]:
    """Ever better estimates of the largest θ in B·v = θ·M·v, by the Lanczos method.

    `apply` multiplies by B, `metric` is the factor of M, and `start` is M times the first vector. Unlike
    ARPACK, this lets the caller stop or shift as soon as an estimate settles its question.
    """
    steps = min(steps, start.size)
    basis, duals = np.empty((2, steps, start.size))
    diagonal, beside = np.empty((2, steps))
    dual, vector = start, metric.solve(start)
    norm, greatest = math.sqrt(vector.dot(dual)), 0.0
    for step in range(steps):
        count = step + 1
        basis[step], duals[step] = vector / norm, dual / norm
        found, found_duals = basis[:count], duals[:count]
        dual = apply(basis[step])
        overlaps = found.dot(dual)
        diagonal[step] = overlaps[step]
        dual -= overlaps.dot(found_duals)
        dual -= found.dot(dual).dot(found_duals)
        vector = metric.solve(dual)
        beside[step] = norm = math.sqrt(max(vector.dot(dual), 0.0))
        greatest = max(greatest, abs(overlaps[step]))
        exhausted = count == start.size or norm <= 1e-12 * greatest
        if exhausted or count == steps or (count >= 4 and count % 2 == 0):
            values, vectors, _ = lapack.dstev(diagonal[:count], beside[: max(step, 1)])
            error = 0.0 if exhausted else norm * abs(vectors[-1, -1])
            yield Ritz(float(values[-1]), error, vectors[:, -1] @ basis[:count])
        if exhausted:
            return


def first_mode(mesh: Mesh, stress: Stress, near: float, like: Array | None = None) -> Mode:
    """The lowest positive buckling factor. `near` is a guess at it, best a little low, and `like` one at the mode.

    The problem is shifted to just below the factor, where a Cholesky factorisation both proves that no
    lower one exists and separates the crowded modes of a long panel.
    """
    size = max(map(abs, stress))
    flat = Mode(math.inf, np.zeros(mesh.shape))
    if stress.shear == 0 and max(stress.top, stress.bottom) <= 0:
        return flat
    tensions = mesh.tensions(Stress(*(value / size for value in stress)))
    softening = -tensions
    noise = disturbance(mesh.size)
    start, stable, shift = noise, 0.0, min(near * size, _NEVER)
    if like is not None:
        start = mesh.geometric(softening, like)
        start += 0.01 * largest(start) * noise  # lest it lack a lower mode of another symmetry
    for _ in range(100):
        metric = mesh.factorise(shift * tensions)
        if metric is None:
            shift = stable + 0.7 * (shift - stable)
            continue
        if shift >= _NEVER:
            return flat
        stable = shift
        for ritz in largest_eigenvalue(lambda v: mesh.geometric(softening, v), metric, start, 20):
            if ritz.value > 0 and ritz.error <= _MODE_TOLERANCE * ritz.value:
                shape = mesh.field(ritz.vector)
                return Mode((shift + 1 / ritz.value) / size, shape / signed_peak(shape))
        if ritz.value > 0:
            shift += min(0.95 / (ritz.value + ritz.error), 10 * shift)
            start = mesh.bending @ ritz.vector + stable * mesh.geometric(tensions, ritz.vector)
        else:
            shift, start = 10 * shift, noise
        shift = min(shift, _NEVER)
    raise ComputationError("The buckling mode did not converge. Try another mesh.")


def refined_mode(mesh: Mesh, stress: Stress, coarse: Mode) -> Mode:
    """`first_mode`, from that of a coarser mesh, whose Rayleigh quotient on this one is up to 1.3% too high."""
    like = mesh.vector(resample(coarse.shape, mesh.shape))
    bending, rises = mesh.bending.with_rises(like)
    work = -float(np.vdot(mesh.tensions(stress), rises * rises))
    if not work > 0:
        return first_mode(mesh, stress, coarse.factor)
    return first_mode(mesh, stress, 0.987 * float(like.dot(bending)) / work, like)


def lowest_modes(mesh: Mesh, stress: Stress, factor: float, count: int) -> list[Array]:
    """The shapes of the first `count` buckling modes, each with a peak of +1. `factor` is the first one's."""
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

    tensions = mesh.tensions(stress.times(factor))
    shifted = 0.99 * tensions
    metric = mesh.factorise(shifted)
    assert metric is not None

    def operator(apply: Callable[[Array], Array]) -> LinearOperator:
        return LinearOperator((mesh.size, mesh.size), apply, dtype=float)

    try:
        values, vectors = eigsh(
            operator(lambda v: -mesh.geometric(tensions, v)),
            count,
            M=operator(lambda v: mesh.bending @ v + mesh.geometric(shifted, v)),
            Minv=operator(metric.solve),
            which="LA",
            v0=disturbance(mesh.size),
            tol=_MODE_TOLERANCE,
        )
    except ArpackError as error:
        raise ComputationError("The higher buckling modes did not converge. Try another mesh.") from error
    shapes = (mesh.field(vectors[:, index]) for index in np.argsort(-values))
    return [shape / signed_peak(shape) for shape in shapes]
