"""The finite-difference stencils that both theories share.

Everything here is dimensionless: x and y in web depths, w in web thicknesses, stress in σ_E. The plate
equation then reads ∇⁴w_1 = π² σ:∇∇(w_0 + w_1), with tension positive.

Membrane forces act along *links*: from each node to its neighbours to the right, above, above right and
above left. For beam-theory stresses this gives the 3-point stencil of Weissberg's Eq. 10 and the usual
4-point stencil of the mixed derivative, and it keeps the operator symmetric when the forces vary.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack
from scipy.sparse import dia_array

from pgstudy.web.panel import Array

_GHOST = {"fixed": 1.0, "simple": -1.0}
"""The deflection one cell outside an edge over that one cell inside (Weissberg's Fig. 4)."""
_BLOCKED = 66
"""From so many bands LAPACK factorises in blocks. That is quicker, so a band that is nearly as wide is padded."""


class Stress(NamedTuple):
    """Compression at the top and bottom edges, and shear, in units of σ_E."""

    top: float
    bottom: float
    shear: float

    def times(self, factor: float) -> "Stress":
        return Stress(*(factor * value for value in self))

    def towards(self, other: "Stress", share: float) -> "Stress":
        return Stress(*((1 - share) * here + share * there for here, there in zip(self, other, strict=True)))


UNLOADED = Stress(0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Plate:
    """What is left of a panel once its size and stiffness are scaled out."""

    alpha: float
    poisson: float
    flange_edges: str = "fixed"
    stiffener_edges: str = "fixed"


class Cholesky:
    """The factor of a positive definite band matrix."""

    def __init__(self, lower: Array) -> None:
        self._lower = lower

    @classmethod
    def of(cls, band: Array) -> "Cholesky | None":
        """Factorise LAPACK's lower band form in place. None if the matrix is not positive definite."""
        lower, info = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        return None if info else cls(lower)

    def solve(self, right: Array) -> Array:
        return lapack.dpbtrs(self._lower, right, lower=1)[0]


class Mesh:
    """A plate divided into `columns` cells along its length and `rows` over its depth.

    A *field* holds every node, indexed [y, x]. A *vector* holds the interior nodes, numbered along the
    short side first so that the matrices have the narrowest band. Link values are indexed [direction, node].
    Links that run off one side and come in at the other join two edge nodes, so they do no work.
    """

    def __init__(self, plate: Plate, columns: int, rows: int) -> None:
        self.plate, self.columns, self.rows = plate, columns, rows
        self.dx, self.dy = plate.alpha / columns, 1 / rows
        self.shape = (rows + 1, columns + 1)
        self.nodes = (rows + 1) * (columns + 1)
        self._reach = (1, columns + 1, columns + 2, columns)
        inner = np.arange(self.nodes).reshape(self.shape)[1:-1, 1:-1]
        self._interior = inner.ravel("C" if columns <= rows else "F")
        self.size = self._interior.size
        number = np.full(self.nodes, -1)
        number[self._interior] = np.arange(self.size)
        bands = 2 * (min(columns, rows) - 1) + 1
        self._bands = min(_BLOCKED if 0.7 * _BLOCKED < bands < _BLOCKED else bands, self.size)
        self._place_links(number)
        self._place_bending(number.reshape(self.shape)[1:-1, 1:-1])

    def _slots(self, first: Array, second: Array) -> Array:
        """Where the entries that join two lists of unknowns lie in the flattened band."""
        return np.minimum(first, second) * self._bands + np.abs(first - second)

    def _place_links(self, number: Array) -> None:
        links, slots = [], []
        for direction, reach in enumerate(self._reach):
            start = np.flatnonzero((number[:-reach] >= 0) & (number[reach:] >= 0))
            links.append(direction * self.nodes + start)
            slots.append(self._slots(number[start], number[start + reach]))
        self._inner_links, self._link_slots = np.concatenate(links), np.concatenate(slots)

    def _place_bending(self, number: Array) -> None:
        """The 13-point operator of Weissberg's Eq. 9, times the area of a cell."""
        along, across, mixed = self.dy / self.dx**3, self.dx / self.dy**3, 2 / (self.dx * self.dy)
        centre = np.full(number.shape, 6 * along + 6 * across + 4 * mixed)
        for edge in (0, -1):
            centre[:, edge] += _GHOST[self.plate.stiffener_edges] * along
            centre[edge, :] += _GHOST[self.plate.flange_edges] * across
        arms: tuple[tuple[Array, Array, Array | float], ...] = (
            (number, number, centre),
            (number[:, :-1], number[:, 1:], -4 * along - 2 * mixed),
            (number[:-1], number[1:], -4 * across - 2 * mixed),
            (number[:, :-2], number[:, 2:], along),
            (number[:-2], number[2:], across),
            (number[:-1, :-1], number[1:, 1:], mixed),
            (number[:-1, 1:], number[1:, :-1], mixed),
        )
        first = np.concatenate([arm[0].ravel() for arm in arms])
        second = np.concatenate([arm[1].ravel() for arm in arms])
        values = np.concatenate([np.broadcast_to(arm[2], arm[0].shape).ravel() for arm in arms])
        self._bending_slots, self._bending_values = self._slots(first, second), values

        gaps = np.flatnonzero(np.bincount(np.abs(first - second)))
        offsets = np.concatenate([-gaps[:0:-1], gaps])
        diagonals = np.zeros((offsets.size, self.size))
        diagonals[np.searchsorted(offsets, second - first), second] = values
        diagonals[np.searchsorted(offsets, first - second), first] = values
        self.bending = dia_array((diagonals, offsets), shape=(self.size, self.size))

    def vector(self, field: Array) -> Array:
        return field.take(self._interior)

    def field(self, vector: Array) -> Array:
        values = np.zeros(self.nodes)
        values[self._interior] = vector
        return values.reshape(self.shape)

    def rises(self, field: Array) -> Array:
        """The change of a field along each link."""
        values = field.ravel()
        rises = np.zeros((4, self.nodes))
        for direction, reach in enumerate(self._reach):
            np.subtract(values[reach:], values[:-reach], out=rises[direction, :-reach])
        return rises

    def resultant(self, pulls: Array) -> Array:
        """The transpose of `rises`: the sum at each interior node of what its links carry."""
        total = -pulls.sum(axis=0)
        for direction, reach in enumerate(self._reach):
            total[reach:] += pulls[direction, :-reach]
        return total.take(self._interior)

    def tensions(self, stress: Stress) -> Array:
        """The links' share of the beam-theory stresses, as force over length."""
        tensions = np.zeros((4, *self.shape))
        compression = stress.bottom + (stress.top - stress.bottom) * self.dy * np.arange(self.rows + 1)
        tensions[0] = -(np.pi**2) * self.dy / self.dx * compression[:, None]
        tensions[2] = np.pi**2 * stress.shear / 2
        tensions[3] = -tensions[2]
        return tensions.reshape(4, self.nodes)

    def geometric(self, tensions: Array, vector: Array) -> Array:
        """The geometric stiffness of the link tensions, applied to a vector."""
        return self.resultant(tensions * self.rises(self.field(vector)))

    def factorise(self, tensions: Array) -> Cholesky | None:
        """Bending plus geometric stiffness, or None if these tensions would buckle a flat plate."""
        band = np.zeros(self.size * self._bands)
        band[self._bending_slots] = self._bending_values
        band[self._link_slots] -= tensions.take(self._inner_links)
        band[:: self._bands] += self.resultant(tensions) + 2 * tensions.sum(axis=0).take(self._interior)
        return Cholesky.of(band.reshape(self.size, self._bands).T)

    def bending_stresses(self, field: Array) -> Array:
        """Weissberg's Eq. 11 at every node, in σ_E: from ∂²w/∂y² first, then from ∂²w/∂x²."""
        across = _second_difference(field, self.plate.flange_edges) / self.dy**2
        along = _second_difference(field.T, self.plate.stiffener_edges).T / self.dx**2
        return 6 / np.pi**2 * np.stack([across, along])


def _second_difference(field: Array, edges: str) -> Array:
    ghost = _GHOST[edges]
    return np.diff(np.concatenate([ghost * field[1:2], field, ghost * field[-2:-1]]), 2, axis=0)
