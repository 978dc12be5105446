"""The potential energy of an imperfect plate on one mesh: its slope, its curvature, and its minimum along a line."""

import math
from typing import NamedTuple

import numpy as np

from pgstudy.web.fields import largest
from pgstudy.web.membrane import Membrane
from pgstudy.web.mesh import Mesh, Stress
from pgstudy.web.panel import Array


class State(NamedTuple):
    """An added deflection and its bending forces, as vectors; and the whole rises and tensions along the links."""

    added: Array
    bending: Array
    rises: Array
    tensions: Array


class Energy:
    """That of the von Kármán–Marguerre equations. It is a quartic in the added deflection, its only unknown."""

    def __init__(self, mesh: Mesh, initial: Array) -> None:
        self.mesh = mesh
        self._membrane = Membrane(mesh)
        self._initial = mesh.rises(initial)

    def state(self, field: Array, stress: Stress) -> State:
        """Of an added deflection under a load."""
        added = self.mesh.vector(field)
        bending, rises = self.mesh.bending.with_rises(added)
        tensions = self.mesh.tensions(stress)
        if largest(added):
            tensions += self._membrane.tensions(rises * (self._initial + rises / 2))
        return State(added, bending, rises + self._initial, tensions)

    def gradient(self, state: State) -> Array:
        """The forces that are out of balance."""
        return state.bending + self.mesh.resultant(state.tensions * state.rises)

    def membrane_stiffness(self, rises: Array, tensions: Array, vector: Array) -> Array:
        """The tangent stiffness, less its bending part, applied to a vector."""
        change = self.mesh.rises(self.mesh.field(vector))
        return self.mesh.resultant(tensions * change + rises * self._membrane.tensions(rises * change))

    def skew(self, state: State, direction: Array) -> float:
        """The cubic term along a direction, from −1 to 1. The energy falls further on the side where it is negative."""
        change = self.mesh.rises(self.mesh.field(direction))
        terms = state.rises * change * self._membrane.tensions(change**2)
        return float(terms.sum() / (np.abs(terms).sum() or 1.0))

    def slide(self, state: State, line: Array) -> tuple[State, float]:
        """`descend` along a line whichever way is downhill. The distance is negative if that is backwards."""
        slope = float(self.gradient(state).dot(line))
        if slope == 0:
            return state, 0.0
        sign = -math.copysign(1, slope)
        state, distance = self.descend(state, sign * line, -abs(slope))
        return state, sign * distance

    def descend(self, state: State, direction: Array, slope: float, short: bool = False) -> tuple[State, float]:
        """Go to the first minimum along a direction, and say how far that was. `slope` is the energy's, along it.

        On a `short` step, the stretch that goes with the square of the step is left out.
        """
        bending, change = self.mesh.bending.with_rises(direction)
        linear, square = state.rises * change, change * change
        pull = self._membrane.tensions(linear)
        curvature = float(direction.dot(bending) + np.vdot(state.tensions, square) + np.vdot(linear, pull))
        if short and curvature > 0:
            distance = -slope / curvature
        else:
            from_square = self._membrane.tensions(square)
            cubic, quartic = 1.5 * float(np.vdot(linear, from_square)), 0.5 * float(np.vdot(square, from_square))
            distance = first_minimum(slope, curvature, cubic, quartic)
            pull += distance / 2 * from_square
        for rate, here in (bending, state.bending), (change, state.rises), (pull, state.tensions):
            rate *= distance
            rate += here
        return State(state.added + distance * direction, bending, change, pull), distance


def first_minimum(slope: float, curvature: float, cubic: float, quartic: float) -> float:
    """The least t > 0 at which slope + curvature·t + cubic·t² + quartic·t³ rises through zero."""
    slope = min(slope, 0.0)

    def gradient(t: float) -> float:
        return slope + t * (curvature + t * (cubic + t * quartic))

    def root(t: float) -> float:
        """By Newton's method, from the side on which it never overshoots."""
        while (rate := curvature + t * (2 * cubic + 3 * t * quartic)) > 0:
            step = gradient(t) / rate
            t -= step
            if not abs(step) > 1e-6 * abs(t):
                break
        return t

    # The gradient is concave up to its inflection and convex beyond. It may have a crest before and a trough after.
    spread = math.sqrt(max(cubic * cubic - 3 * curvature * quartic, 0.0))
    crest, trough = ((-cubic + sign * spread) / (3 * quartic) for sign in (-1, 1)) if quartic > 0 else (0.0, 0.0)
    if crest > 0 and gradient(crest) >= 0:
        return root(0.0)
    low = max(trough, 0.0)
    if gradient(low) >= 0:
        return low
    high = 2 * low or (-slope / curvature if curvature > 0 else 1.0)
    while gradient(high) < 0:
        high *= 2
    return root(high)
