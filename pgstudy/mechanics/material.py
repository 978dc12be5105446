"""The steel."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from pgstudy.arrays import Real, take

ELASTIC_MODULUS = 29_000.0  # ksi
POISSON = 0.3
UNIT_WEIGHT = 0.490 / 12**3  # kip/in³, from 490 lb/ft³
RESIDUAL_STRESS = 16.5  # ksi, Yen and Basler's value for welded girders


def shear_yield(yield_stress: Real) -> Real:
    """τ_y by the von Mises condition."""
    return yield_stress / np.sqrt(3.0)


def equivalent_stress(along: Real, across: Real, shear: Real) -> Real:
    """Von Mises, with the two direct stresses of one sign convention."""
    return np.sqrt(along**2 + across**2 - along * across + 3 * shear**2)


@dataclass(frozen=True)
class Material:
    """Stresses in ksi; `density` is a weight per volume, in kip/in³.

    It is the steel of the stiffeners, and of each plate that has none of its own. `tensile_strength` is the web's,
    unless that has a lower yield stress of its own. With a `grading`, the yield stress is a grade's nominal one, and
    that function of it and of a plate's thickness gives the plate's.
    """

    yield_stress: Real
    elastic_modulus: float = ELASTIC_MODULUS
    poisson: float = POISSON
    density: float = UNIT_WEIGHT
    residual_stress: float = RESIDUAL_STRESS
    tensile_strength: float | None = None
    grading: Callable[[Real, Real], Real] | None = None

    def yield_at(self, thickness: Real) -> Real:
        """Of a plate that has no steel of its own."""
        return self.grading(self.yield_stress, thickness) if self.grading else self.yield_stress

    @property
    def shear_modulus(self) -> float:
        return self.elastic_modulus / (2 * (1 + self.poisson))

    def yielding_at(self, yield_stress: Real) -> "Material":
        return self if yield_stress is self.yield_stress else replace(self, yield_stress=yield_stress)

    def take(self, index: Real) -> "Material":
        """The steels of some of the girders in a one-dimensional set."""
        return replace(self, yield_stress=take(self.yield_stress, index))
