"""How far the response surface may be out at one point: the allowance that a search's bound makes for it.

Where the main table alone gives an estimate, its error follows that table's *roughness*: it is small where the
entries lie on straight lines, and large beside a change of buckling mode. The factor between the two is measured, so
that 95% of errors fall within the margin. Everywhere else the margin is the 95th percentile of the panel's class.
"""

from collections.abc import Mapping
from functools import cache, partial

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.material import ELASTIC_MODULUS, POISSON
from pgstudy.web import surface
from pgstudy.web.panel import DEFAULT_IMPERFECTION, Array
from pgstudy.web.table import Table

_FLOOR = 0.004
"""Added to the roughness, since even a smooth table is made on other meshes than a solution is."""


def range_margin(
    alpha: Real,
    beta: Real,
    sigma_max: Real,
    tau_max: Real,
    sigma_min: Real,
    tau_min: Real,
    psi: Real = -1.0,
    elastic_modulus: Real = ELASTIC_MODULUS,
    poisson: Real = POISSON,
    imperfection: Real = DEFAULT_IMPERFECTION,
) -> Array:
    """The share of `estimate_range` by which nineteen such estimates in twenty are out, at most."""
    stresses, unit = (sigma_max, tau_max, sigma_min, tau_min), surface.unit_stress(elastic_modulus, poisson)
    rough = range_roughness(_shipped(), alpha, beta, *stresses, psi, unit, imperfection)
    proportional = np.where(surface.cycle_class(*stresses) == 0, rough, np.nan)
    return _margin(0, proportional, surface.estimate_error(*stresses, psi, alpha), psi, alpha)


def deflection_margin(
    alpha: Real,
    beta: Real,
    sigma: Real,
    tau: Real,
    psi: Real = -1.0,
    elastic_modulus: Real = ELASTIC_MODULUS,
    poisson: Real = POISSON,
    imperfection: Real = DEFAULT_IMPERFECTION,
) -> Array:
    """The same for `estimate_deflection`."""
    unit = surface.unit_stress(elastic_modulus, poisson)
    rough = deflection_roughness(_shipped(), alpha, beta, sigma, tau, psi, unit, imperfection)
    return _margin(1, rough, surface.estimate_deflection_error(psi, alpha), psi, alpha)


def _margin(column: int, rough: Array, of_class: Array, psi: Real, alpha: Real) -> Array:
    """From the roughness, by a `column` of the factors, where that is known and the flanges are equal."""
    long, uneven = surface.panel_class(psi, alpha)
    return np.where((uneven == 0) & np.isfinite(rough), surface.shipped().margins[long, column] * rough, of_class)


def with_roughness(tables: surface.Tables) -> Mapping[str, Table]:
    """The tables, with the roughness of the main one and of its twin."""
    return {**tables, **{f"{name}.roughness": tables[name].roughness() for name in ("range", "range.deflection")}}


@cache
def _shipped() -> surface.Tables:
    return with_roughness(surface.shipped().tables)


def _at_peak(table: Table, peak: surface.Peak, *drop: Array) -> Array:
    level = np.minimum(peak.level, table.axes[3].nodes[-1])
    return _FLOOR + table(peak.on_alpha, peak.shear_share, peak.amplitude, level, *drop)


def _of_range(tables: surface.Tables, *arguments: Array) -> Array:
    alpha, beta, sigma_max, tau_max, sigma_min, tau_min, *others = arguments
    peak = surface.peak_of(tables, alpha, beta, sigma_max, tau_max, *others)
    drop, _ = surface.drop_and_skew(sigma_max, tau_max, sigma_min, tau_min, peak.shear_share)
    return _at_peak(tables["range.roughness"], peak, drop)


def _of_deflection(tables: surface.Tables, *arguments: Array) -> Array:
    return _at_peak(tables["range.deflection.roughness"], surface.peak_of(tables, *arguments))


range_roughness = partial(surface.in_blocks, _of_range)
"""From tables `with_roughness`, and the arguments of `interpolate_range`."""
deflection_roughness = partial(surface.in_blocks, _of_deflection)
