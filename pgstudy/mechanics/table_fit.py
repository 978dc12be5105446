"""Whether a table's moments and shears fit one another, as they do not after a slip of a unit.

Here `moments` and `shears` each have one row, or a row of the greatest values and one of the least.
"""

import numpy as np

from pgstudy.mechanics.table_shape import is_one_state

AGREEMENT = 0.02


def shears_suffice(x: np.ndarray, moments: np.ndarray, shears: np.ndarray) -> bool:
    """Whether the shears on each side of the largest moment are large enough to build it up."""
    size = np.abs(shears).max(axis=0)
    moment = moments[0] if moments.max() >= -moments.min() else -moments[-1]
    areas, peak = np.diff(x) * np.maximum(size[1:], size[:-1]), int(moment.argmax())
    rises = moment[peak] - moment[[0, -1]]
    return bool(areas[:peak].sum() >= 0.8 * rises[0] and areas[peak:].sum() >= 0.8 * rises[1])


def slope_over_shear(x: np.ndarray, moments: np.ndarray, shears: np.ndarray) -> float:
    """The ratio of the moments' slope to the shears, where most of the table agrees on one; otherwise 1."""
    both = shears[0] + shears[-1]
    area = np.diff(x) * (both[1:] + both[:-1]) / 2
    telling = np.abs(area) > 0.1 * np.abs(area).max(initial=0.0)
    ratios = np.diff(moments[0] + moments[-1])[telling] / area[telling]
    usual = float(np.median(ratios)) if len(ratios) > 1 else 1.0
    return usual if usual > 0 and 3 * (np.abs(ratios / usual - 1) <= AGREEMENT / 2).sum() > 2 * len(ratios) else 1.0


def misfit(x: np.ndarray, moments: np.ndarray, shears: np.ndarray) -> tuple[str, float]:
    """The "moments" or the "shears", if they are too small for the others, and a factor that makes them fit.

    The factor is 1 where the table shows none.
    """
    ratio = slope_over_shear(x, moments, shears)
    evident = abs(ratio - 1) > 5 * AGREEMENT and len(np.unique(x)) > 4 and len(moments) == len(shears)
    evident = evident and not is_one_state(x, moments[0] + moments[-1], shears[0] + shears[-1])
    if not shears_suffice(x, moments, shears) or (evident and ratio > 1):
        return "shears", max(ratio, 1.0)
    # On a simple span the area under |V| is two to four times the largest moment.
    if evident or np.trapezoid(np.abs(shears).max(axis=0), x) > 10 * np.abs(moments).max():
        return "moments", max(1 / ratio, 1.0)
    return "", 1.0


def fitted(x: np.ndarray, moments: np.ndarray, shears: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """With whichever are too small raised to fit the others, which is the safe one of the two readings."""
    small, factor = misfit(x, moments, shears)
    return (moments * factor, shears) if small == "moments" else (moments, shears * factor)
