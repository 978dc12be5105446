"""Equilibrium of an imperfect plate on one mesh, by the linear and the large-deflection theory."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq

from pgstudy.errors import ComputationError, InputError
from pgstudy.mechanics.buckling import shear_coefficient
from pgstudy.web.membrane import Membrane
from pgstudy.web.mesh import UNLOADED, Cholesky, Mesh, Plate, Stress
from pgstudy.web.modes import disturbance, largest_eigenvalue
from pgstudy.web.panel import Array

_TOLERANCE = 1e-3
"""The last Newton step as a share of the added deflection. The error left is some thirty times smaller."""
PATH_TOLERANCE = 3e-2
"""The same, for states that only lead to the next."""
_NEWTON_STEPS = 300
_LOAD_STEP = 0.6
"""The longest step along the path, in buckling loads or, above buckling, in half the present load."""
_HALVINGS = 4
_MOST_CYCLES = 12
_REPEATS = 0.02
"""Two states under one load are the same if they differ by less than this share of the deflection."""
_NEUTRAL = 1e-6
"""A loss of stiffness this small, as a share of the bending stiffness, is neutral equilibrium."""


def rough_overload(plate: Plate, stress: Stress) -> float:
    """The load over the buckling load, within a factor of two. It only sizes meshes and load steps."""
    most, least = max(stress.top, stress.bottom), min(stress.top, stress.bottom)
    shear = abs(stress.shear) / float(shear_coefficient(plate.alpha))
    shear /= 1.6 if plate.flange_edges == "fixed" else 1.2
    if most <= 0:
        return shear
    gradient = min(1 - least / most, 20.0)
    k = max(7 + 3.3 * gradient**2, 9.9 * gradient**2) * (1.0 if plate.flange_edges == "fixed" else 0.6)
    k += (5.0 if plate.stiffener_edges == "fixed" else 1.3) / plate.alpha**2
    return math.hypot(most / k, shear)


def linear_deflection(mesh: Mesh, initial: Array, stress: Stress) -> Array:
    """The added deflection by Weissberg's Eq. 7, whose membrane forces are those of beam theory."""
    tensions = mesh.tensions(stress)
    stiffness = mesh.factorise(tensions)
    if stiffness is None:
        raise InputError(
            f"The load is at or above the buckling load of the {mesh.columns} × {mesh.rows} mesh, where "
            'linear theory has no solution. Use theory = "large-deflection", or a finer mesh.'
        )
    return mesh.field(stiffness.solve(-mesh.resultant(tensions * mesh.rises(initial))))


class LargeDeflection:
    """The von Kármán–Marguerre equations, solved by descending the plate's potential energy.

    The only unknown is the added deflection. Newton's steps come from conjugate gradients, preconditioned
    with the banded part of the tangent stiffness: bending plus geometric, without the membrane's response.
    """

    def __init__(self, mesh: Mesh, initial: Array) -> None:
        self._mesh = mesh
        self._membrane = Membrane(mesh)
        self._initial = mesh.rises(initial)
        self._initial_size = float(np.abs(initial).max())

    def follow(self, stresses: Sequence[Stress], start: tuple[Array, Stress] | None = None) -> list[Array]:
        """The added deflections as the load goes to each of `stresses` in turn, from zero or from `start`."""
        added, here = start or (np.zeros(self._mesh.shape), UNLOADED)
        states = []
        for there in stresses:
            if there != here:
                added, here = self._travel(added, here, there), there
            states.append(added)
        return states

    def cycle(self, maximum: Stress, minimum: Stress) -> tuple[list[Array], int]:
        """The added deflections at the maximum and the minimum load in turn, until they come round again.

        Also returns the index from which they repeat. That is 0 unless the web snaps to a shape that it then keeps.
        """
        states = self.follow([maximum, minimum])
        for _ in range(_MOST_CYCLES):
            [again] = self.follow([maximum], (states[-1], minimum))
            for index in range(0, len(states), 2):
                if np.abs(again - states[index]).max() <= _REPEATS * np.abs(again).max() + 1e-6:
                    return states, index
            states += [again, *self.follow([minimum], (again, maximum))]
        return states, 0

    def _travel(self, added: Array, start: Stress, end: Stress) -> Array:
        """Take load steps, shorter where the shape changes fast, so that a snap starts from its brink."""
        plate = self._mesh.plate
        change = Stress(*(there - here for here, there in zip(start, end, strict=True)))
        length = max(rough_overload(plate, change), rough_overload(plate, change.times(-1)), 1e-9)
        done, halvings = 0.0, 0
        while done < 1:
            level = rough_overload(plate, start.towards(end, done))
            step = _LOAD_STEP * max(1.0, level / 2) / length / 2**halvings
            steps_left = math.ceil((1 - done) / step)
            goal = 1.0 if steps_left == 1 else done + (1 - done) / steps_left
            trial = self.settle(added, start.towards(end, goal), _TOLERANCE if goal == 1 else PATH_TOLERANCE)
            allowed = 0.35 * max(1.5, self._initial_size + np.abs(added).max())
            moved = np.abs(trial - added).max()
            if moved > allowed and halvings < _HALVINGS:
                halvings += 1
                continue
            added, done = trial, goal
            if halvings and not allowed / 2 < moved <= allowed:
                halvings -= 1
        return added

    def settle(self, guess: Array, stress: Stress, tolerance: float = _TOLERANCE) -> Array:
        """The stable equilibrium that lies downhill from the added deflection `guess`."""
        mesh = self._mesh
        added = mesh.vector(guess)
        rises = mesh.rises(guess)
        tensions = mesh.tensions(stress) + self._membrane.tensions(rises * (self._initial + rises / 2))
        rises += self._initial
        # An answer of zero, under no load or one that does no work on this shape, still needs a yardstick.
        scale = 1e-3 * np.abs(added).max() + 1e-9 * self._initial_size * max(map(abs, stress))
        share, converged, stale, metric = 1.0, False, True, None
        for _ in range(_NEWTON_STEPS):
            residual = mesh.bending @ added + mesh.resultant(tensions * rises)
            if stale or converged or metric is None:
                metric, share = self._preconditioner(tensions, 1.0 if converged else share)
            if not converged:
                direction, convex = self._newton_step(rises, tensions, metric, residual)
            elif (escape := self._falling_mode(rises, tensions, metric, share)) is not None:
                direction, convex = escape, False
            else:
                return mesh.field(added)
            reach = np.abs(direction).max()
            if reach == 0:
                converged = True
                continue
            direction /= reach
            distance, rises, tensions = self._descend(rises, tensions, residual, direction)
            added = added + distance * direction
            size = max(scale, np.abs(added).max())
            converged = convex and max(reach, distance) <= tolerance * size
            stale = not convex or distance > 0.1 * size
        raise ComputationError(
            f"The large-deflection solution did not converge on the {mesh.columns} × {mesh.rows} mesh. "
            "Check the stresses and the imperfection, or try another mesh."
        )

    def _preconditioner(self, tensions: Array, share: float) -> tuple[Cholesky, float]:
        """The banded stiffness, with as large a share of the tensions as leaves it positive definite."""
        while (metric := self._mesh.factorise(share * tensions)) is None:
            if share == 0:
                raise ComputationError("The deflections overflowed. Check the stresses and their units.")
            share = 0.7 * share if share > 1e-3 else 0.0
        return metric, share

    def _membrane_stiffness(self, rises: Array, tensions: Array, vector: Array) -> Array:
        """The tangent stiffness, less its bending part, applied to a vector."""
        change = self._mesh.rises(self._mesh.field(vector))
        return self._mesh.resultant(tensions * change + rises * self._membrane.tensions(rises * change))

    def _newton_step(self, rises: Array, tensions: Array, metric: Cholesky, residual: Array) -> tuple[Array, bool]:
        """A direction of descent, and whether it is Newton's: not so if the energy curves downwards."""
        size = np.abs(residual).max()
        step = np.zeros_like(residual)
        if size == 0:
            return step, True
        remainder = -residual / size
        search = metric.solve(remainder)
        measure = first = remainder @ search
        for _ in range(200):
            response = self._mesh.bending @ search + self._membrane_stiffness(rises, tensions, search)
            curvature = search @ response
            if curvature <= 0:
                return search, False
            step += measure / curvature * search
            remainder -= measure / curvature * response
            smoothed = metric.solve(remainder)
            measure, previous = remainder @ smoothed, measure
            if measure <= 1e-3 * first:
                return size * step, True
            search = smoothed + measure / previous * search
        return size * step, False

    def _descend(self, rises: Array, tensions: Array, residual: Array, direction: Array) -> tuple[float, Array, Array]:
        """Go to the first minimum along a direction, on which the energy is exactly a quartic."""
        change = self._mesh.rises(self._mesh.field(direction))
        linear, square = rises * change, change**2 / 2
        from_linear, from_square = self._membrane.tensions(linear), self._membrane.tensions(square)
        slope = float(residual @ direction)
        curvature = (
            direction @ (self._mesh.bending @ direction) + 2 * np.vdot(tensions, square) + np.vdot(linear, from_linear)
        )
        cubic, quartic = 3 * np.vdot(linear, from_square), 2 * np.vdot(square, from_square)
        distance = _first_minimum(slope, float(curvature), float(cubic), float(quartic))
        tensions = tensions + distance * (from_linear + distance * from_square)
        return distance, rises + distance * change, tensions

    def _falling_mode(self, rises: Array, tensions: Array, metric: Cholesky, share: float) -> Array | None:
        """A mode along which an equilibrium is unstable, or None if its tangent is positive definite."""
        if share == 1:
            return None  # The banded part has a Cholesky factor, and the membrane's response only stiffens.
        mesh, left_out = self._mesh, (1 - share) * tensions
        for ritz in largest_eigenvalue(
            lambda v: -self._membrane_stiffness(rises, left_out, v), metric, disturbance(mesh.size), 400
        ):
            if ritz.value > 1 + _NEUTRAL and ritz.error <= 0.1 * (ritz.value - 1):
                # Leave on the side where the energy falls further; of two equal sides, always the same one.
                change = mesh.rises(mesh.field(ritz.vector))
                stretch = self._membrane.tensions(change**2)
                skew = np.vdot(rises * change, stretch)
                even = abs(skew) <= 1e-3 * np.vdot(np.abs(rises * change), np.abs(stretch))
                side = ritz.vector @ disturbance(mesh.size) if even else -skew
                return math.copysign(1, side) * ritz.vector
            if ritz.error <= max(min(0.05 * (1 - ritz.value), 0.005), _NEUTRAL / 10):
                return None
        raise ComputationError("The stability of the deflected web could not be established. Try another mesh.")


def _first_minimum(slope: float, curvature: float, cubic: float, quartic: float) -> float:
    """The least t > 0 at which slope + curvature·t + cubic·t² + quartic·t³ rises through zero."""
    slope = min(slope, 0.0)

    def gradient(t: float) -> float:
        return slope + t * (curvature + t * (cubic + t * quartic))

    # The gradient rises to a crest, falls to a trough and rises again. Bracket the stretch with the root.
    low, spread = 0.0, cubic**2 - 3 * curvature * quartic
    if spread > 0:
        crest, trough = ((-cubic + sign * math.sqrt(spread)) / (3 * quartic) for sign in (-1, 1))
        if crest > 0 and gradient(crest) >= 0:
            high = min(crest, -4 * slope / curvature)
            return brentq(gradient, 0.0, high, xtol=1e-300, rtol=1e-6) if slope else 0.0
        low = max(trough, 0.0)
    if gradient(low) >= 0:
        return low
    high = 2 * low or (-slope / curvature if curvature > 0 else 1.0)
    while gradient(high) < 0:
        low, high = high, 2 * high
    return brentq(gradient, low, high, xtol=1e-300, rtol=1e-6)
