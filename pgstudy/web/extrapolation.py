"""Solutions on a pair of meshes, extrapolated to zero mesh size (Richardson; Weissberg's section 2.3)."""

import math
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np

from pgstudy.errors import InputError
from pgstudy.web.equilibrium import LargeDeflection, linear_deflection, rough_overload, tolerance_for
from pgstudy.web.fields import likeness, line_peak, resample, signed_peak
from pgstudy.web.mesh import Mesh, Plate, Stress
from pgstudy.web.modes import Mode, first_mode, refined_mode
from pgstudy.web.panel import Array

Cells: TypeAlias = tuple[int, int]
Imperfection: TypeAlias = float | Callable[[tuple[int, int]], Array]
"""The amplitude of the buckling mode, or a function from a field's shape to the field; in thicknesses."""

TRUSTED_CORRECTION = 0.08
"""If extrapolation changes the edge stress by more than this share, the meshes are refined."""

_BASE_CELLS = 16
_REFINEMENTS = (1.0, 1.5, 2.0)
_MOST_CELLS = 100_000
_UNEXTRAPOLATED = 1.05
"""Edge stresses converge from below, so those of a single mesh are raised by this factor."""
_SAME_MODE = 0.98
_ALIKE = 0.9
_SAME_BRANCH = 0.25
"""Two meshes are on one branch if their deflections differ by less than this share of the largest."""


class Response(NamedTuple):
    """Fields at each load. `stresses` is indexed [load, normal to flanges or to stiffeners, y, x].

    `correction` is the share of the largest edge stress that the extrapolation added. It is infinite if
    the meshes found different shapes at some load, whose fields are then the finer mesh's own.
    For a cycle, the loads are its maximum and its minimum in turn, and the states come round again from `repeats`.
    """

    initial: Array
    added: Array
    stresses: Array
    correction: float
    repeats: int = 0

    def widest_swing(self) -> list[int]:
        """The two states with the largest range: those of the first cycle, or two of those that repeat."""
        if len(self.stresses) == 2:
            return [0, 1]
        pairs = [(0, 1), *combinations(range(self.repeats, len(self.stresses)), 2)]
        widest = max(pairs, key=lambda pair: float(largest_on_edges(self.stresses[pair[0]] - self.stresses[pair[1]])))
        return sorted(widest, key=lambda index: index % 2)

    def sign_for(self, initial: Array) -> float:
        """−1 if another mesh's imperfection points the opposite way, as a mode's sign is arbitrary."""
        return math.copysign(1, likeness(resample(self.initial, initial.shape), initial))


def _automatic_cells(plate: Plate, stresses: Sequence[Stress], refinement: float) -> Cells:
    """The finer mesh of a pair: square cells, smaller where the buckles are short or steep."""
    short = min(plate.alpha, 1.0)
    for stress in stresses:
        most, least = max(stress.top, stress.bottom), min(stress.top, stress.bottom)
        if most > abs(stress.shear):
            short = min(short, max(2 * most / (most - least + 1e-9 * most), 0.4 * min(plate.alpha, 1.0)))
    overload = max(rough_overload(plate, stress) for stress in stresses)
    per_depth = refinement * _BASE_CELLS * min(max(1.0, overload / 2) ** 0.4, 2.0) / short
    per_depth = min(per_depth, math.sqrt(_MOST_CELLS / 4 / plate.alpha))
    return 2 * round(per_depth * plate.alpha), 2 * round(per_depth)


def mode_of(mesh: Mesh, stress: Stress, near: float = math.inf) -> Mode:
    """The first buckling mode, with a guess at its factor if there is none from another mesh."""
    if math.isinf(near):
        near = 0.8 / max(rough_overload(mesh.plate, stress), 1e-100)
    return first_mode(mesh, stress, near)


def imperfection_load(stresses: Sequence[Stress], factor: Callable[[Stress], float]) -> Stress:
    """The load whose mode shapes the imperfection: the first that can buckle, or else pure bending."""
    return next((stress for stress in stresses if math.isfinite(factor(stress))), Stress(1.0, -1.0, 0.0))


def edge_stresses(stresses: Array) -> tuple[Array, Array]:
    """From `Response.stresses`, those along the two flanges and along the two stiffeners."""
    return stresses[..., 0, [0, -1], :], stresses[..., 1, :, :][..., [0, -1]].swapaxes(-1, -2)


def largest_on_edges(stresses: Array) -> Array:
    """The largest magnitude on any edge."""
    flanges, stiffeners = edge_stresses(stresses)
    return np.maximum(line_peak(flanges), line_peak(stiffeners)).max(axis=-1)


class MeshPair:
    """A coarse mesh, and a fine one with twice its cells each way, or as near to that as odd counts allow."""

    def __init__(self, plate: Plate, fine: Cells) -> None:
        self.coarse = Mesh(plate, *((count + 1) // 2 for count in fine))
        self.fine = Mesh(plate, *fine)
        self._weight = 1 / (fine[0] / self.coarse.columns * fine[1] / self.coarse.rows - 1)
        self._modes: dict[Stress, tuple[Mode, Mode]] = {}
        self._shapes: dict[Stress, tuple[Array, Array, Array]] = {}

    def _extrapolate(self, coarse: Array, fine: Array) -> Array:
        return fine + self._weight * resample(resample(fine, self.coarse.shape) - coarse, self.fine.shape)

    def _mode_pair(self, stress: Stress) -> tuple[Mode, Mode]:
        if stress not in self._modes:
            coarse = mode_of(self.coarse, stress)
            self._modes[stress] = coarse, refined_mode(self.fine, stress, coarse)
        return self._modes[stress]

    def factor(self, stress: Stress) -> float:
        """The buckling factor."""
        coarse, fine = (mode.factor for mode in self._mode_pair(stress))
        if not 0.5 < coarse / fine < 2:
            return fine
        return fine + self._weight * (fine - coarse)

    def shapes(self, stress: Stress) -> tuple[Array, Array, Array]:
        """The buckling mode on the coarse mesh, on the fine one, and extrapolated.

        Where two modes have nearly the same factor, the meshes may rank them differently. Both then take
        the fine mesh's mode, since they must solve one problem.
        """
        if stress not in self._shapes:
            self._shapes[stress] = self._shapes_of(stress)
        return self._shapes[stress]

    def _shapes_of(self, stress: Stress) -> tuple[Array, Array, Array]:
        coarse, fine = (mode.shape for mode in self._mode_pair(stress))
        thinned = resample(fine, self.coarse.shape)
        agreement = likeness(coarse, thinned)
        if abs(agreement) < _SAME_MODE or not (coarse.any() and fine.any()):
            return thinned, fine, fine
        coarse = math.copysign(1, agreement) * coarse
        limit = self._extrapolate(coarse, fine)
        return coarse, fine, limit / abs(signed_peak(limit))

    def _matched(self, stress: Stress, like: Stress) -> tuple[Stress, Stress]:
        """A stress for each mesh, scaled as that mesh's buckling load under `like` is to the true one.

        The scales tend to 1 as the square of the cell size, so the limit is unchanged. Without them, one
        mesh could be past buckling while the other is short of it.
        """
        coarse, fine = (mode.factor for mode in self._mode_pair(like))
        if not 0.5 < coarse / fine < 2:
            return stress, stress
        return stress.times(coarse / self.factor(like)), stress.times(fine / self.factor(like))

    def respond(
        self, stresses: Sequence[Stress], imperfection: Imperfection, linear: bool = False, cycling: bool = False
    ) -> Response:
        """Load the plate with each of `stresses` in turn; if `cycling`, with the two of them until it repeats."""
        shaping = imperfection_load(stresses, self.factor)
        if callable(imperfection):
            initial_coarse, initial_fine = imperfection(self.coarse.shape), imperfection(self.fine.shape)
            initial = initial_fine
        else:
            initial_coarse, initial_fine, initial = (imperfection * shape for shape in self.shapes(shaping))
        loads = [self._matched(stress, stress if linear else shaping) for stress in stresses]
        if linear:
            self._refuse_buckled(stresses)
            coarse = [linear_deflection(self.coarse, initial_coarse, load[0]) for load in loads]
            fine = [linear_deflection(self.fine, initial_fine, load[1]) for load in loads]
            agreed, repeats = np.ones(len(loads), dtype=bool), 0
        else:
            plates = LargeDeflection(self.coarse, initial_coarse), LargeDeflection(self.fine, initial_fine)
            path = [load[0] for load in loads]
            coarse, repeats = plates[0].cycle(*path) if cycling else (plates[0].follow(path), 0)
            loads *= len(coarse) // len(loads)
            fine, agreed = self._settle(*plates, coarse, loads, (initial_coarse, initial_fine))

        on_coarse, on_fine = self.coarse.bending_stresses(np.array(coarse)), self.fine.bending_stresses(np.array(fine))
        added, limit = self._extrapolate(np.array(coarse), np.array(fine)), self._extrapolate(on_coarse, on_fine)
        if not agreed.all():
            added[~agreed], limit[~agreed] = np.array(fine)[~agreed], _UNEXTRAPOLATED * on_fine[~agreed]
            return Response(initial, added, limit, math.inf, repeats)
        change, whole = largest_on_edges(np.array([limit - on_fine, limit])).max(axis=1)
        return Response(initial, added, limit, float(change / (whole + 1e-6)), repeats)

    def _refuse_buckled(self, stresses: Sequence[Stress]) -> None:
        factor = min(map(self.factor, stresses))
        if factor <= 1:
            raise InputError(
                f"The load is {1 / factor:.3g} times the panel's buckling load, and linear theory holds only "
                'below buckling. Use theory = "large-deflection".'
            )

    def _settle(
        self,
        on_coarse: LargeDeflection,
        on_fine: LargeDeflection,
        coarse: list[Array],
        loads: list[tuple[Stress, Stress]],
        known: tuple[Array, Array],
    ) -> tuple[list[Array], Array]:
        """Settle the fine mesh from each state of the coarse one, and move those to its branch where they differ.

        `known` is some field on both meshes, for the first guess.
        """
        fine: list[Array] = []
        tolerance = tolerance_for([fine_load for _, fine_load in loads])
        agreed = np.ones(len(loads), dtype=bool)
        for index, (coarse_load, fine_load) in enumerate(loads):
            if index and loads[index] == loads[index - 1]:
                coarse[index] = coarse[index - 1]
                fine.append(fine[-1])
                continue
            fine.append(on_fine.settle(self._guess(coarse[index], *known), fine_load, tolerance))
            thinned = resample(fine[index], self.coarse.shape)
            if not _same_branch(coarse[index], thinned):
                coarse[index] = on_coarse.settle(thinned, coarse_load, tolerance)
                agreed[index] = _same_branch(coarse[index], thinned)
            known = coarse[index], fine[index]
        return fine, agreed

    def _guess(self, coarse: Array, other: Array, other_on_fine: Array) -> Array:
        """A coarse field on the fine mesh. As far as it is like an `other`, it differs there as that one does."""
        alike = abs(likeness(coarse, other)) > _ALIKE
        share = np.vdot(coarse, other) / (np.vdot(other, other) or 1.0) if alike else 0.0
        return resample(coarse - share * other, self.fine.shape) + share * other_on_fine


def _same_branch(first: Array, second: Array) -> bool:
    return bool(np.abs(first - second).max() <= _SAME_BRANCH * np.abs(second).max() + 1e-6)


def automatic_pair(plate: Plate, stresses: Sequence[Stress], refinement: float = 1.0) -> MeshPair:
    return MeshPair(plate, _automatic_cells(plate, stresses, refinement))


def converged_response(
    plate: Plate,
    stresses: Sequence[Stress],
    imperfection: Imperfection,
    linear: bool,
    at_least: Cells | None = None,
    cycling: bool = False,
    pair_of: Callable[[Plate, Cells], MeshPair] = MeshPair,
) -> tuple[MeshPair, Response]:
    """The response on the first pair of meshes that agree well enough, or else on the finest pair.

    `pair_of` may remember its pairs, and with them their buckling modes.
    """
    cells = [_automatic_cells(plate, stresses, refinement) for refinement in _REFINEMENTS]
    if at_least is not None and at_least[0] >= cells[0][0] and at_least[1] >= cells[0][1]:
        cells = [at_least, *(more for more in cells if more[0] > at_least[0] and more[1] > at_least[1])]
    for fine in dict.fromkeys(cells):
        pair = pair_of(plate, fine)
        response = pair.respond(stresses, imperfection, linear, cycling)
        if response.correction <= TRUSTED_CORRECTION:
            break
    return pair, response
