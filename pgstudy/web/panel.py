"""A web panel, its loads, and what the solvers return. Lengths are in inches and stresses in ksi.

x runs along the girder from the left stiffener, and y up from the bottom flange.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pgstudy.arrays import Real
from pgstudy.errors import InputError
from pgstudy.mechanics.buckling import euler_stress
from pgstudy.mechanics.material import ELASTIC_MODULUS, POISSON

Array: TypeAlias = NDArray[Any]

THEORIES = ("large-deflection", "linear")
FLANGE_EDGES = ("fixed", "simple")
STIFFENER_EDGES = ("fixed", "simple", "mean")
IMPERFECTION_SHAPES = ("first-mode", "worst")

DEFAULT_IMPERFECTION = 1 / 200
"""The initial deflection as a share of the panel's shorter side."""
MAX_IMPERFECTION = 0.1
"""The same share at most: the equations assume small slopes."""

TOLERANCE = "tolerance"
"""In place of an amplitude: as far out of flat as a fabricator may leave the web."""

MIN_MESH_SIDE = 4
MAX_MESH_CELLS = 40_000
"""A mesh that the user gives has at least 4 cells each way, and at most this many in all (200 × 200)."""

ASPECT_LIMIT = 50.0
"""The most that a panel's longer side may be over its shorter one."""


def flatness_tolerance(beta: Real) -> Real:
    """n in min(a, b)/n, by AWS D1.1:2015, 5.22.6, for cyclic loads and paired stiffeners."""
    return np.where(beta >= 150 * (1 - 1e-9), 92.0, 115.0)


@dataclass(frozen=True)
class Panel:
    """The web between two flanges and two stiffeners.

    An edge is `fixed` or `simple` against rotation. Stiffener edges may also be `mean`: the average of
    the two solutions, as in Weissberg's section 4.3.
    """

    depth: float
    length: float
    thickness: float
    elastic_modulus: float = ELASTIC_MODULUS
    poisson: float = POISSON
    flange_edges: str = "fixed"
    stiffener_edges: str = "fixed"

    def __post_init__(self) -> None:
        for name in ("depth", "length", "thickness", "elastic_modulus"):
            if not 0 < getattr(self, name) < math.inf:
                raise InputError(f"The panel's {name.replace('_', ' ')} must be a finite number above zero.")
        if not 0 <= self.poisson < 0.5:
            raise InputError(f"Poisson's ratio is {self.poisson}. Give a value from 0 to below 0.5.")
        for name, choices in (("flange_edges", FLANGE_EDGES), ("stiffener_edges", STIFFENER_EDGES)):
            if getattr(self, name) not in choices:
                raise InputError(f"{name} is {getattr(self, name)!r}. Choose one of: {', '.join(choices)}.")

    @property
    def alpha(self) -> float:
        """Length over depth."""
        return self.length / self.depth

    @property
    def beta(self) -> float:
        """Depth over thickness."""
        return self.depth / self.thickness

    @property
    def euler_stress(self) -> float:
        """σ_E, the unit of the buckling coefficients."""
        return float(euler_stress(self.beta, self.elastic_modulus, self.poisson))


@dataclass(frozen=True)
class PanelLoad:
    """Beam-theory stresses on a panel.

    `sigma` is the compression at the top edge and `psi` the stress at the bottom edge over that at the top.
    `tau` is the uniform shear: a positive one stretches the diagonal from bottom left to top right.
    """

    sigma: float
    tau: float
    psi: float = -1.0

    def __post_init__(self) -> None:
        for name in ("sigma", "tau", "psi"):
            if not math.isfinite(getattr(self, name)):
                raise InputError(f"The panel load's {name} must be a finite number.")


@dataclass(frozen=True, eq=False)
class MeasuredShape:
    """Initial deflections `w` measured at the points (`x`, `y`), gridded or scattered.

    An edge that has no measured point is taken as straight, at w = 0.
    """

    x: Array
    y: Array
    w: Array

    def __post_init__(self) -> None:
        for name in ("x", "y", "w"):
            values = np.array(getattr(self, name), dtype=float)
            if values.ndim != 1 or not np.isfinite(values).all():
                raise InputError(f"The measured shape's {name} must be one column of finite numbers.")
            values.flags.writeable = False
            object.__setattr__(self, name, values)
        if not self.x.size == self.y.size == self.w.size:
            raise InputError("The measured shape needs one x, one y and one w for each point.")


@dataclass(frozen=True, eq=False)
class Buckling:
    """`factor` times the load buckles the flat panel; it is infinite if no multiple of the load does.

    `mode` is indexed [y, x] and peaks at +1. It is zero if the panel cannot buckle.
    """

    factor: float
    x: Array
    y: Array
    mode: Array


class EdgeStress(NamedTuple):
    """Plate bending stress along one edge. `position` is x on a flange and y on a stiffener."""

    position: Array
    at_max: Array
    at_min: Array


@dataclass(frozen=True)
class StressRanges:
    """The largest ranges of plate bending stress beside the flanges and beside the stiffeners."""

    flange: float
    stiffener: float

    @property
    def largest(self) -> float:
        return max(self.flange, self.stiffener)


@dataclass(frozen=True, eq=False)
class PanelSolution:
    """A panel's response to a load cycle. Fields over the panel are indexed [y, x].

    `added_deflection` is the largest |w_1| at the maximum load. `flange_range`, `stiffener_range` and
    `edges` (top, bottom, left, right) hold stresses at the edge itself. `toe` holds the ranges at the weld
    toe and `gauge` those averaged over a gauge; each is None unless it was asked for.

    Where several shapes or cycles were tried, each of those figures is the largest of any. The fields are those of
    the `shape` and the cycle with the largest stress range. `largest_deflection` covers the minimum load too. If
    another shape gives that, `most_deflected` has the same figures with that shape's fields.
    """

    buckling_factor: float
    added_deflection: float
    flange_range: float
    stiffener_range: float
    x: Array
    y: Array
    mode: Array
    initial: Array
    added_max: Array
    added_min: Array
    edges: dict[str, EdgeStress]
    toe: StressRanges | None = None
    gauge: StressRanges | None = None
    warnings: tuple[str, ...] = ()
    shape: str = ""
    largest_deflection: float = math.nan
    most_deflected: "PanelSolution | None" = None

    @property
    def stress_range(self) -> float:
        """The largest range of plate bending stress on any edge."""
        return max(self.flange_range, self.stiffener_range)

    @property
    def mesh(self) -> tuple[int, int]:
        """The cells along the length and over the depth on which the fields are given."""
        return self.x.size - 1, self.y.size - 1
