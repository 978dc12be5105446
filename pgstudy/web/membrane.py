"""The membrane forces that deflection adds to the beam-theory ones.

They derive from a stress function F: σ_x = F_yy, σ_y = F_xx, τ = −F_xy. The flanges carry no σ_y and the
added shear sums to zero over the depth, so F = 0 on both. Making the complementary energy stationary
gives the remaining conditions: u = 0 on all four edges, and v constant along each stiffener.

Sines over the depth diagonalise the difference equations exactly, which leaves one five-diagonal system
along the length for each sine.
"""

from functools import lru_cache

import numpy as np

from pgstudy.errors import ComputationError
from pgstudy.web.mesh import Cholesky, Mesh
from pgstudy.web.panel import Array
from pgstudy.web.stencil import Shifts

_AROUND = ((-1, 0), (-1, 1), (0, -1), (0, 0), (0, 1), (1, -1), (1, 0), (1, 1))
"""Nodes by the cells up and along from the start of a link."""
_DIFFERENCES = np.array(
    [
        [1.0, 1, 0, -2, -2, 0, 1, 1],  # along: F_yy at its two ends
        [0, 0, 1, -2, 1, 1, -2, 1],  # up: F_xx at its two ends
        [0, 0, 0, -1, 1, 0, 1, -1],  # up and right: −F_xy in its cell
        [0, 0, 1, -1, 0, -1, 1, 0],  # up and left: F_xy in its cell
    ]
)
"""The weights of F at those nodes in the tension of each direction of link."""
_TERMS = np.argwhere(_DIFFERENCES).tolist()
_WEIGHTS = _DIFFERENCES[_DIFFERENCES != 0]


class Membrane:
    """The linear map from the stretch of a mesh's links, ½(rise² − initial rise²), to their tensions."""

    def __init__(self, mesh: Mesh) -> None:
        self._sines, waves = _sines(mesh.rows)
        compliance = Cholesky.of(_compliance(mesh, waves))
        if compliance is None:
            raise ComputationError("The mesh's cells are too elongated to solve. Make them nearer to square.")
        self._compliance = compliance.thin()
        # F is unknown on the rows between the flanges.
        self._shape = mesh.rows - 1, mesh.columns + 1
        first, count = mesh.reach(1, 0), mesh.reach(mesh.rows - 1, 0)
        reaches = [mesh.reach(*node) for node in _AROUND]
        self._around_links = Shifts(count, [reach - first for reach in reaches], mesh.nodes)
        starts = [direction * mesh.nodes + first - reaches[node] for direction, node in _TERMS]
        self._around_nodes = Shifts(len(_DIFFERENCES) * mesh.nodes, starts, count)

    def tensions(self, stretch: Array) -> Array:
        incompatibility = _WEIGHTS.dot(self._around_nodes(stretch))  # by the transpose of the differences
        amplitudes = self._compliance(self._sines.dot(incompatibility.reshape(self._shape)).ravel())
        return _DIFFERENCES.dot(self._around_links(self._sines.dot(amplitudes.reshape(self._shape))))


@lru_cache(maxsize=8)
def _sines(rows: int) -> tuple[Array, Array]:
    """The sine transform over the depth, which is its own inverse, and −δ_yy of each sine over that sine."""
    order = np.arange(1, rows)
    transform = np.sqrt(2 / rows) * np.sin(np.pi / rows * np.outer(order, order))
    return transform, (2 * np.sin(np.pi / 2 * order / rows)) ** 2


def _compliance(mesh: Mesh, waves: Array) -> Array:
    """The band of ∫(F_xx² + F_yy² − 2νF_xx F_yy + 2(1+ν)F_xy²), for sines with δ_yy = −`waves`."""
    nu = mesh.plate.poisson
    wave = waves[:, None] * (mesh.dx / mesh.dy) ** 2
    middle = nu * wave - 2
    band = np.zeros((waves.size, mesh.columns + 1, 3))
    centre, first, second = band[..., 0], band[..., 1], band[..., 2]

    # The integrand is (F_xx − νF_yy)² + (1 − ν²)F_yy² + 2(1+ν)F_xy². The first square is E·ε_y, which is
    # zero on the stiffeners, so only the interior columns count.
    centre[:, :-2] += 1
    centre[:, 1:-1] += middle**2
    centre[:, 2:] += 1
    first[:, :-2] += middle
    first[:, 1:-1] += middle
    second[:, :-2] += 1
    for ends in (slice(None, -1), slice(1, None)):
        centre[:, ends] += (1 - nu**2) * wave**2 / 2 + 2 * (1 + nu) * wave
    first[:, :-1] -= 2 * (1 + nu) * wave

    # `Membrane.tensions` leaves out a factor 1/(2·dx·dy) on the way in and again on the way out.
    scale = (2 * mesh.dx * mesh.dy) ** 2 * mesh.dy / mesh.dx**3 / (12 * (1 - nu**2))
    return scale * band.reshape(-1, 3).T
