"""Stock plate sizes, and the stiffener grid, in inches and in round metric sizes."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pgstudy.rules.base import least_plates_of
from pgstudy.units import INCH

MILLIMETRE = 1 / INCH  # in

Sizes = tuple[float, ...]


@dataclass(frozen=True)
class Stock:
    """The sizes that a girder may be built from, each in rising order and in inches.

    Intermediate stiffeners stand on multiples of `stiffener_grid`, at least `min_spacing` apart. Bearing
    stiffeners have the same widths as the others, and thicknesses of their own. Flanges step on multiples of
    `step_grid`, between plates at least `min_piece` long. Fillets' legs are multiples of `weld_step`.
    """

    web_depth: Sizes
    web_thickness: Sizes
    flange_width: Sizes
    flange_thickness: Sizes
    stiffener_width: Sizes
    stiffener_thickness: Sizes
    bearing_thickness: Sizes
    stiffener_grid: float
    min_spacing: float
    step_grid: float = 12.0
    min_piece: float = 120.0
    weld_step: float = 1 / 16


def _steps(first: float, last: float, step: float, unit: float = 1.0) -> Sizes:
    return tuple(float(size) * unit for size in np.arange(first, last + step / 2, step))


def _millimetres(*sizes: float) -> Sizes:
    return tuple(size * MILLIMETRE for size in sizes)


US_STOCK = Stock(
    web_depth=_steps(20, 144, 1),
    web_thickness=_steps(1 / 4, 3 / 4, 1 / 16) + _steps(7 / 8, 1, 1 / 8),
    flange_width=_steps(8, 36, 1),
    flange_thickness=_steps(3 / 8, 2, 1 / 8) + _steps(9 / 4, 3, 1 / 4),
    stiffener_width=_steps(2, 12, 1 / 2),
    stiffener_thickness=_steps(1 / 4, 3 / 4, 1 / 16),
    bearing_thickness=_steps(1 / 4, 3 / 4, 1 / 16) + _steps(7 / 8, 2, 1 / 8),
    stiffener_grid=6.0,
    min_spacing=12.0,
)
METRIC_STOCK = Stock(
    web_depth=_steps(500, 3600, 25, MILLIMETRE),
    web_thickness=_millimetres(6, 8, 10, 12, 14, 16, 18, 20, 22, 25),
    flange_width=_steps(200, 900, 25, MILLIMETRE),
    flange_thickness=_millimetres(10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60, 70, 80),
    stiffener_width=_steps(50, 300, 10, MILLIMETRE),
    stiffener_thickness=_millimetres(6, 8, 10, 12, 14, 16, 18, 20),
    bearing_thickness=_millimetres(6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 30, 35, 40, 50),
    stiffener_grid=150 * MILLIMETRE,
    min_spacing=300 * MILLIMETRE,
    step_grid=250 * MILLIMETRE,
    min_piece=3000 * MILLIMETRE,
    weld_step=MILLIMETRE,
)
STOCKS = {"US": US_STOCK, "metric": METRIC_STOCK}


def stock_for(stock: Stock, rules: object) -> Stock:
    """Without the sizes under a rule set's `least_plates`."""
    least = least_plates_of(rules)
    kept: dict[str, Any] = {
        name: tuple(size for size in getattr(stock, name) if size >= limit - 1e-9) for name, limit in least.items()
    }
    return replace(stock, **kept)
