"""Equilibrium of an imperfect plate on one mesh, by the linear and the large-deflection theory."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from pgstudy.errors import InputError
from pgstudy.mechanics.buckling import shear_coefficient
from pgstudy.web.descent import Accuracy, glide, newton
from pgstudy.web.energy import Energy, State
from pgstudy.web.fields import largest
from pgstudy.web.mesh import UNLOADED, Cholesky, Mesh, Plate, Stress
from pgstudy.web.panel import Array

_TOLERANCE = 1e-3
"""The last step of a descent as a share of the added deflection. The error left is five or more times smaller."""
PATH_TOLERANCE = 3e-2
"""The same, for states that only lead to the next."""
_MOST_STEPS = 300
_MARGIN = 0.04
"""The tensions of a good guess are right to within this share of the largest that the deflection adds."""
_LOAD_STEP = 0.6
"""The longest step along the path, in buckling loads or, above buckling, in half the present load."""
_HALVINGS = 4
_MOST_CYCLES = 12
_REPEATS = 0.02
"""Two states under one load are the same if they differ by less than this share of the deflection."""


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


def tolerance_for(stresses: Sequence[Stress]) -> float:
    """For states under these loads in turn. Their differences count, so close loads need a tighter one."""
    swings = (
        math.dist(one, other) / max(math.hypot(*one), math.hypot(*other))
        for one, other in pairwise(stresses)
        if one != other
    )
    return _TOLERANCE * min(max(2 * min(swings, default=1.0), 0.01), 1.0) ** 1.5


class _Point(NamedTuple):
    """A state on a path, as a field. It has a `factor` if its `Rest` has, and `heading` is the move that led to it."""

    added: Array
    stress: Stress
    factor: Cholesky | None = None
    heading: Array | None = None


class LargeDeflection:
    """The von Kármán–Marguerre equations, solved along a path of loads by descending the plate's potential energy."""

    def __init__(self, mesh: Mesh, initial: Array) -> None:
        self._mesh = mesh
        self._energy = Energy(mesh, initial)
        self._initial_size = largest(initial)

    def follow(self, stresses: Sequence[Stress], start: tuple[Array, Stress] | None = None) -> list[Array]:
        """The added deflections as the load goes to each of `stresses` in turn, from zero or from `start`."""
        point = _Point(*start) if start else self._unloaded()
        tolerance = tolerance_for([point.stress, *stresses])
        return [(point := self._travel(point, stress, tolerance)).added for stress in stresses]

    def cycle(self, maximum: Stress, minimum: Stress) -> tuple[list[Array], int]:
        """The added deflections at the maximum and the minimum load in turn, until they come round again.

        Also returns the index from which they repeat. That is 0 unless the web snaps to a shape that it then keeps.
        """
        tolerance = tolerance_for([maximum, minimum])
        low = high = self._travel(self._unloaded(), maximum, tolerance)
        reversible = True
        for point in self._path(high, minimum, tolerance):
            low, reversible = point, reversible and self._leads_back(point, low)
        states = [high.added, low.added]
        for _ in range(0 if reversible else _MOST_CYCLES):
            high = self._travel(low, maximum, tolerance)
            for index in range(0, len(states), 2):
                if largest(high.added - states[index]) <= _REPEATS * largest(high.added) + 1e-6:
                    return states, index
            low = self._travel(high, minimum, tolerance)
            states += [high.added, low.added]
        return states, 0

    def settle(self, guess: Array, stress: Stress, tolerance: float = _TOLERANCE) -> Array:
        """The stable equilibrium that lies downhill from the added deflection `guess`."""
        mesh, rest = self._mesh, None
        state, accuracy = self._start(guess, stress, tolerance)
        # With a margin off its tensions, one factor both leads to the answer and proves it stable.
        margin = _MARGIN * largest((state.tensions - mesh.tensions(stress)) * mesh.working)
        for floor in (state.tensions - margin, state.tensions):
            if factor := mesh.factorise(floor):
                rest = glide(self._energy, state, accuracy, factor, floor)
                break
        return mesh.field((rest or newton(self._energy, state, accuracy)).added)

    def _unloaded(self) -> _Point:
        return _Point(np.zeros(self._mesh.shape), UNLOADED, self._mesh.factorise(self._mesh.tensions(UNLOADED)))

    def _start(self, added: Array, stress: Stress, tolerance: float) -> tuple[State, Accuracy]:
        # An answer of zero, under no load or one that does no work on this shape, still needs a yardstick.
        least = 1e-3 * largest(added) + 1e-9 * self._initial_size * max(map(abs, stress))
        return self._energy.state(added, stress), Accuracy(tolerance, least, _MOST_STEPS)

    def _travel(self, point: _Point, end: Stress, tolerance: float) -> _Point:
        return deque(chain([point], self._path(point, end, tolerance)), maxlen=1).pop()

    def _path(self, point: _Point, end: Stress, tolerance: float) -> Iterator[_Point]:
        """Take load steps, shorter where the shape changes fast, so that a snap starts from its brink."""
        plate, start = self._mesh.plate, point.stress
        if end == start:
            return
        change = Stress(*(there - here for here, there in zip(start, end, strict=True)))
        length = max(rough_overload(plate, change), rough_overload(plate, change.times(-1)), 1e-9)
        done, halvings = 0.0, 0
        while done < 1:
            level = rough_overload(plate, point.stress)
            step = _LOAD_STEP * max(1.0, level / 2) / length / 2**halvings
            steps_left = math.ceil((1 - done) / step)
            goal = 1.0 if steps_left == 1 else done + (1 - done) / steps_left
            trial = self._step(point, start.towards(end, goal), tolerance if goal == 1 else PATH_TOLERANCE)
            allowed = 0.35 * max(1.5, self._initial_size + largest(point.added))
            moved = largest(trial.added - point.added)
            if moved > allowed and halvings < _HALVINGS:
                halvings += 1
                continue
            point, done = trial, goal
            yield point
            if halvings and not allowed / 2 < moved <= allowed:
                halvings -= 1

    def _step(self, point: _Point, stress: Stress, tolerance: float) -> _Point:
        """Glide on from a state that has a factor, first along its heading. Failing that, take Newton's way from it."""
        start, accuracy = self._start(point.added, stress, tolerance)
        rest = None
        if point.factor:
            heading = start.added if stress == UNLOADED else point.heading
            ahead = start if heading is None else self._energy.slide(start, heading)[0]
            rest = glide(self._energy, ahead, accuracy, point.factor)
        added, factor = rest or newton(self._energy, start, accuracy)
        if (stress == UNLOADED or not self._initial_size) and largest(added) <= accuracy.least:
            added = np.zeros(added.size)  # Exactly: what is left must not choose the side of the next buckle.
        return _Point(self._mesh.field(added), stress, factor, added - start.added)

    def _leads_back(self, point: _Point, before: _Point) -> bool:
        """Whether a step is undone when its load is: the energy must fall all the way back, and both have factors."""
        if not (point.factor and before.factor):
            return False
        back = self._mesh.vector(before.added - point.added)
        _, distance = self._energy.slide(self._energy.state(point.added, before.stress), back)
        return abs(distance - 1) * largest(back) <= _REPEATS * largest(before.added)
