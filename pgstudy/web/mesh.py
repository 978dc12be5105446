"""The finite-difference stencils that both theories share.

Everything here is dimensionless: x and y in web depths, w in web thicknesses, stress in σ_E. The plate
equation then reads ∇⁴w_1 = π² σ:∇∇(w_0 + w_1), with tension positive.

Membrane forces act along *links*: from each node to its neighbours to the right, above, above right and
above left. For beam-theory stresses this gives the 3-point stencil of Weissberg's Eq. 10 and the usual
4-point stencil of the mixed derivative, and it keeps the operator symmetric when the forces vary.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from pgstudy.web.panel import Array
from pgstudy.web.stencil import Shifts

LINKS = ((0, 1), (1, 0), (1, 1), (1, -1))
"""The cells up and along that each direction of link spans."""
_ENDS = np.repeat([1.0, -1.0], len(LINKS))
"""The signs of the links that end at a node, and of those that start there."""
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

    def thin(self) -> Callable[[Array], Array]:
        """`solve` as L·D·Lᵀ. That has no division in its recurrences, which saves a third if there are few bands."""
        unit, weights = np.asfortranarray(self._lower / self._lower[0]), self._lower[0] ** -2
        below = len(unit) - 1

        def solve(right: Array) -> Array:
            half = weights * blas.dtbsv(below, unit, right, lower=1, diag=1)
            return blas.dtbsv(below, unit, half, lower=1, diag=1, trans=1, overwrite_x=1)

        return solve


class Bending:
    """The 13-point operator of Weissberg's Eq. 9, times the area of a cell. `@` applies it to a vector.

    `centre` is the weight of each interior node itself, and `arms` holds those of the nodes so many cells up and
    along from it, or as many the opposite way.
    """

    def __init__(self, mesh: "Mesh") -> None:
        along, across, mixed = mesh.dy / mesh.dx**3, mesh.dx / mesh.dy**3, 2 / (mesh.dx * mesh.dy)
        centre = np.full(mesh.shape, 6 * along + 6 * across + 4 * mixed)
        for inside in (1, -2):
            centre[:, inside] += _GHOST[mesh.plate.stiffener_edges] * along
            centre[inside, :] += _GHOST[mesh.plate.flange_edges] * across
        self.centre = mesh.vector(centre)
        nearest = (-4 * along - 2 * mixed, -4 * across - 2 * mixed, mixed, mixed)
        self.arms = dict(zip(LINKS, nearest, strict=True)) | {(0, 2): along, (2, 0): across}
        self._interior, self._nodes = mesh.interior, mesh.nodes
        self._weights = np.array(2 * list(self.arms.values()))
        reaches = [sign * mesh.reach(*arm) for sign in (1, -1) for arm in self.arms]
        self._neighbours = Shifts(mesh.nodes, reaches, mesh.nodes)

    def __matmul__(self, vector: Array) -> Array:
        return self.with_rises(vector)[0]

    def with_rises(self, vector: Array) -> tuple[Array, Array]:
        """The product, and the vector's `Mesh.rises`, which come from the same neighbours."""
        field = np.zeros(self._nodes)
        field[self._interior] = vector
        around = self._neighbours(field)
        return self._weights.dot(around).take(self._interior) + self.centre * vector, around[: len(LINKS)] - field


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
        self._order: Literal["C", "F"] = "C" if columns <= rows else "F"
        self.interior = np.arange(self.nodes).reshape(self.shape)[1:-1, 1:-1].ravel(self._order)
        self.size = self.interior.size
        bands = 2 * (min(columns, rows) - 1) + 1
        self._bands = _BLOCKED if 0.7 * _BLOCKED < bands < _BLOCKED else bands
        self._reaches = [self.reach(*link) for link in LINKS]
        starting = [direction * self.nodes for direction in range(len(LINKS))]
        ending = [start - reach for start, reach in zip(starting, self._reaches, strict=True)]
        self._links_at_nodes = Shifts(len(LINKS) * self.nodes, ending + starting, self.nodes)
        self.bending = Bending(self)
        self._band_places = [self._band_place(*arm) for arm in self.bending.arms]
        self._unit_tensions = self._of_unit_stresses()

    def _band_place(self, up: int, along: int) -> tuple[tuple[slice, slice], tuple[slice, slice, int]]:
        """The interior nodes with another so many cells away, and where each such pair lies in the band.

        The band is indexed [y, x, gap], by the node that is numbered first and the gap between the two numbers.
        """
        high, wide = self.rows - 1, self.columns - 1
        starts = slice(high - up), slice(max(-along, 0), wide - max(along, 0))
        ends = slice(up, high), slice(max(along, 0), wide - max(-along, 0))
        gap = up * wide + along if self._order == "C" else up + along * high
        rows, columns = starts if gap > 0 else ends
        return starts, (rows, columns, abs(gap))

    def _of_unit_stresses(self) -> Array:
        """The tensions in each direction and row of links, for a 1 in each field of `Stress`."""
        units = np.zeros((len(LINKS), self.rows + 1, 3))
        height = self.dy * np.arange(self.rows + 1)
        units[0, :, 0], units[0, :, 1] = -self.dy / self.dx * height, -self.dy / self.dx * (1 - height)
        units[2, :, 2], units[3, :, 2] = 0.5, -0.5
        return np.pi**2 * units.reshape(-1, 3)

    def reach(self, up: int, along: int) -> int:
        """How much later in a flattened field a node comes that is so many cells away."""
        return up * (self.columns + 1) + along

    def vector(self, field: Array) -> Array:
        return field.take(self.interior)

    def field(self, vector: Array) -> Array:
        values = np.zeros(self.nodes)
        values[self.interior] = vector
        return values.reshape(self.shape)

    def rises(self, field: Array) -> Array:
        """The change of a field along each link."""
        values = field.ravel()
        rises = np.zeros((len(LINKS), self.nodes))
        for direction, reach in enumerate(self._reaches):
            np.subtract(values[reach:], values[:-reach], out=rises[direction, :-reach])
        return rises

    def resultant(self, pulls: Array) -> Array:
        """The transpose of `rises`: the sum at each interior node of what its links carry."""
        return _ENDS.dot(self._links_at_nodes(pulls)).take(self.interior)

    @cached_property
    def working(self) -> Array:
        """1 on the links that do work, as they touch an interior node, and 0 on the others."""
        return np.sign(np.abs(self.rises(self.field(self.interior))))

    def tensions(self, stress: Stress) -> Array:
        """The links' share of the beam-theory stresses, as force over length."""
        return self._unit_tensions.dot(stress).repeat(self.columns + 1).reshape(len(LINKS), self.nodes)

    def geometric(self, tensions: Array, vector: Array) -> Array:
        """The geometric stiffness of the link tensions, applied to a vector."""
        return self.resultant(tensions * self.rises(self.field(vector)))

    def factorise(self, tensions: Array) -> Cholesky | None:
        """Bending plus geometric stiffness, or None if these tensions would buckle a flat plate."""
        band = np.zeros((self.size, self._bands))
        band[:, 0] = self.bending.centre + self.vector(np.abs(_ENDS).dot(self._links_at_nodes(tensions)))
        at_nodes = band.reshape((self.rows - 1, self.columns - 1, self._bands), order=self._order)
        links = tensions.reshape(-1, *self.shape)[:, 1:-1, 1:-1]
        for arm, (weight, (starts, place)) in enumerate(
            zip(self.bending.arms.values(), self._band_places, strict=True)
        ):
            at_nodes[place] = weight - links[arm][starts] if arm < len(LINKS) else weight
        return Cholesky.of(band.T)

    def bending_stresses(self, field: Array) -> Array:
        """Weissberg's Eq. 11 at every node of a field or of several, in σ_E: from ∂²w/∂y² first, then from ∂²w/∂x²."""
        stresses = np.empty((*field.shape[:-2], 2, *self.shape))
        across, along = stresses[..., 0, :, :].swapaxes(-1, -2), stresses[..., 1, :, :]
        across[...] = _second_difference(field.swapaxes(-1, -2), self.plate.flange_edges) * (6 / (np.pi * self.dy) ** 2)
        along[...] = _second_difference(field, self.plate.stiffener_edges) * (6 / (np.pi * self.dx) ** 2)
        return stresses


def _second_difference(fields: Array, edges: str) -> Array:
    """Along the last axis."""
    ghost = _GHOST[edges]
    padded = np.concatenate([ghost * fields[..., 1:2], fields, ghost * fields[..., -2:-1]], axis=-1)
    return padded[..., 2:] + padded[..., :-2] - 2 * fields
