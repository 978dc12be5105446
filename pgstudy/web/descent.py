"""From a state out of balance, down the energy to a stable equilibrium, in two ways.

Both are preconditioned with the *banded part* of the tangent stiffness: bending plus geometric, without the membrane's
response. The membrane only stiffens, so an equilibrium at which that part has a Cholesky factor is stable. It is then
also the lowest of all under its load, since the quadratic of that part lies nowhere above the energy.
"""

import math
from typing import NamedTuple

import numpy as np

from pgstudy.errors import ComputationError
from pgstudy.web.energy import Energy, State
from pgstudy.web.fields import largest
from pgstudy.web.mesh import Cholesky, Mesh
from pgstudy.web.modes import disturbance, largest_eigenvalue
from pgstudy.web.panel import Array

_GLIDE_STEPS = 20
_SHORT = 0.1
"""A step is short if its square, as a share of the deflection's, is under this share of the tolerance."""
_NEUTRAL = 1e-6
"""A loss of stiffness this small, as a share of the bending stiffness, is neutral equilibrium."""


class Accuracy(NamedTuple):
    """The last step may be `tolerance` of the added deflection, or of `least` if that is more.

    No descent takes more than `steps` to get there.
    """

    tolerance: float
    least: float
    steps: int

    def size(self, state: State) -> float:
        return max(self.least, largest(state.added))


class Rest(NamedTuple):
    """A stable equilibrium, as a vector. It has a `factor` if its banded part is positive definite."""

    added: Array
    factor: Cholesky | None


def glide(
    energy: Energy, state: State, accuracy: Accuracy, metric: Cholesky, floor: Array | None = None
) -> Rest | None:
    """By nonlinear conjugate gradients, which are quick. None unless they end at a state that has a factor.

    `metric` is the factor of some state nearby. If `floor` gives its tensions, it also serves as the factor of any
    state with no less tension in every link.
    """
    mesh, distance = energy.mesh, 1.0
    search = earlier = np.zeros(mesh.size)
    previous = math.inf
    for _ in range(min(_GLIDE_STEPS, accuracy.steps)):
        residual, size = energy.gradient(state), accuracy.size(state)
        smoothed = metric.solve(residual)
        measure, reach = float(residual.dot(smoothed)), largest(smoothed)
        search = max(measure - float(residual.dot(earlier)), 0.0) / previous * search - smoothed  # Polak and Ribière
        if reach <= accuracy.tolerance * size:
            # The step that is left is so short that the last one's length will do for it.
            answer = state.added + min(distance, 1.0) * search
            if floor is not None and ((state.tensions - floor) * mesh.working).min() >= 0:
                return Rest(answer, metric)
            if (own := mesh.factorise(state.tensions)) is None:
                return None
            # The state's own factor may show a soft mode that the other one hid.
            metric, floor, smoothed = own, state.tensions, own.solve(residual)
            measure, reach, search = float(residual.dot(smoothed)), largest(smoothed), -smoothed
            if reach <= 2 * accuracy.tolerance * size:
                return Rest(answer, metric)
        if not measure > 0:
            return None
        earlier, previous = smoothed, measure
        short = reach * reach <= _SHORT * accuracy.tolerance * size * size
        state, distance = energy.descend(state, search, float(residual.dot(search)), short)
    return None


def newton(energy: Energy, state: State, accuracy: Accuracy) -> Rest:
    """By Newton's method, which finds its way through snaps and off saddles."""
    mesh = energy.mesh
    share, converged, stale, metric = 1.0, False, True, None
    for _ in range(accuracy.steps):
        residual = energy.gradient(state)
        if stale or converged or metric is None:
            metric, share = _preconditioner(mesh, state.tensions, 1.0 if converged else share)
        if not converged:
            direction, convex = _newton_step(energy, state, metric, residual)
        elif share == 1:
            return Rest(state.added, metric)
        elif (escape := _falling_mode(energy, state, metric, share)) is not None:
            direction, convex = escape, False
        else:
            return Rest(state.added, None)
        reach = largest(direction)
        if reach == 0:
            converged = True
            continue
        direction /= reach
        state, distance = energy.descend(state, direction, float(residual.dot(direction)))
        size = accuracy.size(state)
        converged = convex and max(reach, distance) <= accuracy.tolerance * size
        stale = not convex or distance > 0.1 * size
    raise ComputationError(
        f"The large-deflection solution did not converge on the {mesh.columns} × {mesh.rows} mesh. "
        "Check the stresses and the imperfection, or try another mesh."
    )


def _preconditioner(mesh: Mesh, tensions: Array, share: float) -> tuple[Cholesky, float]:
    """The banded stiffness, with as large a share of the tensions as leaves it positive definite."""
    while (metric := mesh.factorise(share * tensions)) is None:
        if share == 0:
            raise ComputationError("The deflections overflowed. Check the stresses and their units.")
        share = 0.7 * share if share > 1e-3 else 0.0
    return metric, share


def _newton_step(energy: Energy, state: State, metric: Cholesky, residual: Array) -> tuple[Array, bool]:
    """A direction of descent, and whether it is Newton's: not so if the energy curves downwards."""
    size = largest(residual)
    step = np.zeros_like(residual)
    if size == 0:
        return step, True
    remainder = -residual / size
    search = metric.solve(remainder)
    measure = first = remainder.dot(search)
    for _ in range(200):
        response = energy.mesh.bending @ search + energy.membrane_stiffness(state.rises, state.tensions, search)
        curvature = search.dot(response)
        if curvature <= 0:
            return search, False
        step += measure / curvature * search
        remainder -= measure / curvature * response
        smoothed = metric.solve(remainder)
        measure, previous = remainder.dot(smoothed), measure
        if measure <= 1e-3 * first:
            return size * step, True
        search = smoothed + measure / previous * search
    return size * step, False


def _falling_mode(energy: Energy, state: State, metric: Cholesky, share: float) -> Array | None:
    """A mode along which an equilibrium is unstable, or None if its tangent is positive definite."""
    left_out, noise = (1 - share) * state.tensions, disturbance(energy.mesh.size)
    for ritz in largest_eigenvalue(lambda v: -energy.membrane_stiffness(state.rises, left_out, v), metric, noise, 400):
        if ritz.value > 1 + _NEUTRAL and ritz.error <= 0.1 * (ritz.value - 1):
            # Leave on the side where the energy falls further; of two equal sides, always the same one.
            skew = energy.skew(state, ritz.vector)
            return math.copysign(1, ritz.vector @ noise if abs(skew) <= 1e-3 else -skew) * ritz.vector
        if ritz.error <= max(min(0.05 * (1 - ritz.value), 0.005), _NEUTRAL / 10):
            return None
    raise ComputationError("The stability of the deflected web could not be established. Try another mesh.")
