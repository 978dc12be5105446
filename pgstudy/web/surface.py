"""The response surface: the solver's stress range and deflection for fixed edges, from stored tables.

A load is measured against the panel's own buckling stresses: s = σ/σ_cr and t = |τ|/τ_cr give its *level*
√(s² + t²) and its *shear share* t/(s + t). The main table holds the response over that of a one-mode model of
the panel, which leaves it smooth and of order one. Three coarser tables correct it for very high
levels, unequal flanges and cycles that are not proportional. In such cycles the corrections act on each other, over
too many axes for a table, so a fitted network gives the *remainder*. `pgstudy.web.tabulate` makes them all.
"""

from collections.abc import Callable, Mapping
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.buckling import euler_stress
from pgstudy.mechanics.material import ELASTIC_MODULUS, POISSON
from pgstudy.web.model import CYCLES as CYCLES
from pgstudy.web.model import LONG_PANEL, LONGEST_CORRECTED, model_range, slender_scale
from pgstudy.web.panel import DEFAULT_IMPERFECTION, Array
from pgstudy.web.perceptron import Perceptron
from pgstudy.web.table import Axis, Place, Table

FILE_NAME = "surface.npz"

AXES = {
    "bending": ("alpha",),
    "shear": ("alpha",),
    "gradient": ("alpha", "psi"),
    "range": ("alpha", "shear_share", "amplitude", "level", "drop"),
    "overload": ("alpha", "shear_share", "amplitude", "level", "drop"),
    "unsymmetric": ("alpha", "psi", "shear_share", "amplitude", "level", "drop"),
    "cycle": ("alpha", "shear_share", "amplitude", "level", "drop", "skew"),
}
"""The stored tables. The nodes of each axis are stored under the key `table.axis`."""
WITH_DEFLECTION = ("range", "overload", "unsymmetric")
"""These have a twin for the deflection under the key `table.deflection`, which lacks their last axis."""

REMAINDER_UNIT = 0.2
"""The network's output is the logarithm of the remainder over this."""

Tables: TypeAlias = Mapping[str, Any]

_BLOCK = 8192
_EQUAL = 1e-9
_NEGLIGIBLE = 0.01
"""Below this share of the load, σ or τ is eased towards cycling in step with the other."""
_NEARLY_PROPORTIONAL = 0.1
"""Within this skew of a proportional cycle, the remainder fades out."""


class Shipped(NamedTuple):
    """The errors are indexed [long, unsymmetric], and those of the range also by the cycle.

    `margins` are the factors of `pgstudy.web.margins`, indexed [long, range or deflection].
    """

    tables: Tables
    range_errors: Array
    deflection_errors: Array
    margins: Array


@cache
def shipped() -> Shipped:
    with files("pgstudy.web").joinpath(FILE_NAME).open("rb") as file, np.load(file) as stored:
        errors = np.stack([stored["errors"], stored["long_errors"]])
        return Shipped(read_tables(dict(stored)), errors[..., :-1], errors[..., -1], stored["margins"])


def read_tables(stored: dict[str, Array]) -> dict[str, Any]:
    """Each `Table` by its key and, once it has been fitted, the network as "remainder"."""
    tables: dict[str, Any] = {}
    for name, axes in AXES.items():
        tables[name] = Table([Axis(stored[f"{name}.{axis}"].tolist()) for axis in axes], stored[name])
    for name in WITH_DEFLECTION:
        tables[f"{name}.deflection"] = Table(tables[name].axes[:-1], stored[f"{name}.deflection"])
    if layers := [stored[key] for key in sorted(stored) if key.startswith("remainder.")]:
        tables["remainder"] = Perceptron(layers)
    return tables


def estimate_range(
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
    """An estimate of `solve_panel(...).stress_range` for fixed edges, in ksi. All arguments broadcast.

    `imperfection` is w_0 over the shorter side. The cycle needs 0 ≤ sigma_min ≤ sigma_max and
    |tau_min| ≤ |tau_max|. Points outside the tables give NaN, as does any ν but 0.3.
    """
    unit = unit_stress(elastic_modulus, poisson)
    return interpolate_range(
        shipped().tables, alpha, beta, sigma_max, tau_max, sigma_min, tau_min, psi, unit, imperfection
    )


def estimate_deflection(
    alpha: Real,
    beta: Real,
    sigma: Real,
    tau: Real,
    psi: Real = -1.0,
    elastic_modulus: Real = ELASTIC_MODULUS,
    poisson: Real = POISSON,
    imperfection: Real = DEFAULT_IMPERFECTION,
) -> Array:
    """An estimate of `solve_panel(...).added_deflection` in web thicknesses. Otherwise as `estimate_range`."""
    unit = unit_stress(elastic_modulus, poisson)
    return interpolate_deflection(shipped().tables, alpha, beta, sigma, tau, psi, unit, imperfection)


def unit_stress(elastic_modulus: Real, poisson: Real) -> Array:
    """σ_E at β = 1."""
    return np.where(np.abs(np.subtract(poisson, POISSON)) < _EQUAL, euler_stress(1.0, elastic_modulus), np.nan)


def estimate_error(
    sigma_max: Real, tau_max: Real, sigma_min: Real, tau_min: Real, psi: Real = -1.0, alpha: Real = 1.0
) -> Array:
    """The measured 95th percentile of |estimate/solution − 1| for the stress range of each cycle's class.

    A cycle is proportional, non-proportional or has reversed shear, on a symmetric section or not, in a long panel
    or not.
    """
    cycle = cycle_class(sigma_max, tau_max, sigma_min, tau_min)
    return np.asarray(shipped().range_errors[*panel_class(psi, alpha), cycle])


def estimate_deflection_error(psi: Real = -1.0, alpha: Real = 1.0) -> Array:
    """The same for `estimate_deflection`."""
    return np.asarray(shipped().deflection_errors[panel_class(psi, alpha)])


def cycle_class(sigma_max: Real, tau_max: Real, sigma_min: Real, tau_min: Real) -> Array:
    """An index into `CYCLES`."""
    ahead, behind = np.multiply(sigma_min, tau_max), np.multiply(tau_min, sigma_max)
    skewed = np.abs(ahead - behind) > _EQUAL * (np.square(sigma_max) + np.square(tau_max))
    return np.where(np.multiply(tau_min, tau_max) < 0, 2, skewed)


def panel_class(psi: Real, alpha: Real) -> tuple[Array, Array]:
    """Whether it is long, and whether its flanges are unequal, each as an index."""
    return np.greater(alpha, LONG_PANEL).astype(int), (np.abs(np.add(psi, 1)) > _EQUAL).astype(int)


def interpolate_range(tables: Tables, *arguments: Real) -> Array:
    """`estimate_range` from these tables, with σ_E at β = 1 in place of E and ν."""
    return in_blocks(_range, tables, *arguments)


def interpolate_deflection(tables: Tables, *arguments: Real) -> Array:
    """The same for `estimate_deflection`."""
    return in_blocks(_deflection, tables, *arguments)


def in_blocks(estimate: Callable[..., Array], tables: Tables, *arguments: Real) -> Array:
    """`estimate` over broadcast arguments, without ever holding them broadcast."""
    blocks = np.nditer(
        [*(np.asarray(argument, dtype=float) for argument in arguments), None],
        flags=["external_loop", "buffered", "zerosize_ok"],
        buffersize=_BLOCK,
        order="C",
    )
    with blocks, np.errstate(all="ignore"):
        for *block, result in blocks:
            result[...] = estimate(tables, *block)
        return blocks.operands[-1]


class Peak(NamedTuple):
    """Panels at their maximum load, as the tables know them. `uneven` indexes those with unequal flanges."""

    on_alpha: Place
    alpha: Array
    psi: Array
    shear_share: Array
    amplitude: Array
    level: Array
    scale: Array
    uneven: Array


def _at_most_last(table: Table, alpha: Array) -> Array:
    """A very long panel's response tends to a limit, for which the table's last node stands."""
    return np.minimum(alpha, table.axes[0].nodes[-1])


def peak_of(tables: Tables, *arguments: Array) -> Peak:
    alpha, beta, sigma, tau, psi, unit, imperfection = arguments
    alpha = _at_most_last(tables["range"], alpha)
    on_alpha = tables["range"].axes[0].locate(alpha)
    scale = unit / (beta * beta) * slender_scale(alpha)
    bending = sigma / (scale * tables["bending"](on_alpha))
    shear = np.abs(tau) / (scale * tables["shear"](on_alpha))
    alpha = np.minimum(alpha, LONGEST_CORRECTED)
    uneven = np.flatnonzero(~(np.abs(psi + 1) <= _EQUAL) & (sigma != 0))
    if uneven.size:
        bending[uneven] *= tables["gradient"](alpha[uneven], psi[uneven])
    level = np.sqrt(bending * bending + shear * shear)
    level[(sigma < 0) | (beta <= 0) | (unit <= 0)] = np.nan
    shear_share = shear / np.maximum(bending + shear, 1e-300)
    return Peak(on_alpha, alpha, psi, shear_share, imperfection * beta * np.minimum(alpha, 1), level, scale, uneven)


def _over_model(tables: Tables, twin: str, peak: Peak, *drop: Array) -> Array:
    """The main table, corrected for high levels and unequal flanges. The deflection's `twin` tables have no drop."""
    on_alpha, alpha, psi, shear_share, amplitude, level, _, uneven = peak
    top_level = tables["overload"].axes[3].nodes[0]
    result = tables["range" + twin](on_alpha, shear_share, amplitude, np.minimum(level, top_level), *drop)
    beyond = np.flatnonzero(level > top_level)
    if beyond.size:
        entry = (_at_most_last(tables["overload"], alpha), shear_share, amplitude, level, *drop)
        result[beyond] *= tables["overload" + twin](*(values[beyond] for values in entry))
    if uneven.size:
        point = (alpha, psi, shear_share, amplitude, level, *drop)
        result[uneven] *= tables["unsymmetric" + twin](*(values[uneven] for values in point))
    return result


def _deflection(tables: Tables, *arguments: Array) -> Array:
    peak = peak_of(tables, *arguments)
    return _over_model(tables, ".deflection", peak) * model_range(peak.amplitude, peak.level, 1.0)


class Tabulated(NamedTuple):
    """Stress ranges without their remainder. `skewed` indexes the cycles that have one, and the rest are of those."""

    ranges: Array
    skewed: Array
    inputs: tuple[Array, ...]
    weight: Array


def tabulated_range(tables: Tables, *arguments: Array) -> Tabulated:
    """With the arguments of `interpolate_range` as 1-D arrays."""
    alpha, beta, sigma_max, tau_max, sigma_min, tau_min, *others = arguments
    peak = peak_of(tables, alpha, beta, sigma_max, tau_max, *others)
    drop, skew = drop_and_skew(sigma_max, tau_max, sigma_min, tau_min, peak.shear_share)
    to_zero = np.minimum(drop, 1)
    factor = _over_model(tables, "", peak, to_zero)
    model = peak.scale * model_range(peak.amplitude, peak.level, to_zero)
    skewed = np.flatnonzero(((skew != 0) | (drop > 1)) & np.isfinite(factor))
    if not skewed.size:
        return Tabulated(factor * model, skewed, (), np.zeros(0))
    alpha, psi, share, amplitude, level, drop, skew = (values[skewed] for values in (*peak[1:6], drop, skew))
    factor[skewed] *= tables["cycle"](alpha, share, amplitude, level, drop, skew)
    # Each input is centred, and spread over about ±2.
    inputs = (
        *(1.5 * np.log(alpha), 2 / np.sqrt(alpha) - 2, 2 * np.clip(psi, -1.9, -0.5) + 2.4, 4 * share - 2),
        *(2 * np.sqrt(amplitude) - 2, 2.5 * np.sqrt(level) - 3, 2 * drop - 2, 3 * np.minimum(drop, 1) - 2, 2 * skew),
        *(1.5 - 3 * np.minimum(drop, 1) * (1 - np.maximum(skew, 0)), 2 * np.log(factor[skewed])),
    )
    weight = np.minimum((np.abs(skew) + np.maximum(drop - 1, 0)) / _NEARLY_PROPORTIONAL, 1)
    return Tabulated(factor * model, skewed, inputs, weight)


def _range(tables: Tables, *arguments: Array) -> Array:
    ranges, skewed, inputs, weight = tabulated_range(tables, *arguments)
    if skewed.size:
        ranges[skewed] *= np.exp(REMAINDER_UNIT * weight * tables["remainder"](*inputs))
    return ranges


def drop_and_skew(
    sigma_max: Array, tau_max: Array, sigma_min: Array, tau_min: Array, shear_share: Array
) -> tuple[Array, Array]:
    """A cycle's *drop* and *skew*, from the shares of σ and τ that it sheds. NaN if it is not tabulated.

    The drop is the larger share, and exceeds 1 when the shear reverses. The skew runs from −1, where only σ
    cycles, through 0, where both fall in proportion, to +1, where only τ cycles.
    """
    of_sigma, of_tau = 1 - sigma_min / sigma_max, 1 - tau_min / tau_max
    no_sigma, no_tau = (sigma_max == 0) & (sigma_min == 0), (tau_max == 0) & (tau_min == 0)
    of_tau[no_tau] = 0.0
    of_sigma[no_sigma] = np.minimum(of_tau[no_sigma], 1)
    of_tau[no_tau] = of_sigma[no_tau]
    drop, skew = np.clip(of_sigma, 0, 1), np.zeros(of_sigma.shape)
    valid = np.abs(of_sigma - 0.5) <= 0.5 + _EQUAL
    apart = np.flatnonzero(~(np.abs(of_tau - of_sigma) <= _EQUAL))
    if apart.size:
        sigma, tau, share = drop[apart], of_tau[apart], shear_share[apart]
        valid[apart] &= np.abs(tau - 1) <= 1 + _EQUAL
        tau = np.clip(tau, 0, 2)
        tau += (sigma - tau) * np.maximum(1 - share / _NEGLIGIBLE, 0)
        sigma += (np.minimum(tau, 1) - sigma) * np.maximum(1 - (1 - share) / _NEGLIGIBLE, 0)
        drop[apart] = larger = np.maximum(sigma, tau)
        skew[apart] = (np.minimum(tau, 1) - sigma) / np.clip(larger, 1e-300, 1)
    drop[~valid] = np.nan
    return drop, skew
