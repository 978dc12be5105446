"""The loads on each unbraced segment, as they work on the waves of its twist: each times its `twist.products`."""

from functools import lru_cache

import numpy as np

from pgstudy.mechanics import statics, twist
from pgstudy.mechanics.actions import Actions, Combination, along
from pgstudy.mechanics.loads import Axles, Envelope, Lane, Loading, Train, Uniform

EVEN = twist.product_integrals(0.0, 1.0)
"""Of a unit load that is spread all along."""
_CENTRAL = twist.products(0.5)[:, 0]
_GAUSS = np.polynomial.legendre.leggauss(6)
_OFFSETS = np.linspace(0.0, 1.0, 33)


def _slid(places: np.ndarray, length: float) -> np.ndarray:
    """sin² at loads in these places (last axis), wherever a segment of this length may stand."""
    starts = (places[:, None] - length * _OFFSETS).ravel()
    return np.sin(np.pi * np.clip((places - starts[:, None]) / length, 0.0, 1.0)) ** 2


@lru_cache(maxsize=256)
def _of_trains(trains: tuple[Train, ...], length: float) -> np.ndarray:
    """As one load at the middle that does as much to the first wave."""
    return _CENTRAL * max((_slid(np.cumsum([0.0, *one.spacings]), length) @ one.weights).max() for one in trains)


@lru_cache(maxsize=1024)
def _spread_in_table(table: Envelope, start: float, end: float) -> np.ndarray:
    """From the table's moments by parts, less the concentrated loads that it shows."""
    cuts, length = np.unique(np.clip([*table.shape.x, *np.linspace(start, end, 17)], start, end)), end - start
    halves = np.diff(cuts)[:, None] / 2
    x, weights = (cuts[:-1, None] + halves * (1 + _GAUSS[0])).ravel(), (halves * _GAUSS[1]).ravel()
    weights = -weights * twist.product_curvatures((x - start) / length) / length**2
    places, sizes = table.shape.loads.T
    whole = max((weights @ moment for moment, _ in statics.table_states(table, x, 1, False)), key=lambda one: one[0])
    spread = whole - twist.products((places - start) / length) @ sizes
    return spread * (spread[0] > 0)


def _segments(loading: Loading) -> list[tuple[float, float, float, bool]]:
    """The start and end of each, its unbraced length, and whether its place is known."""
    bracing, count = loading.bracing, len(loading.braces) - 1
    lengths, placed = (np.broadcast_to(one, count).tolist() for one in (bracing.lengths(top=False), bracing.placed))
    return list(zip(bracing.points, bracing.points[1:], lengths, placed, strict=False))


@lru_cache(maxsize=64)
def _spread_and_rolling(loading: Loading, combination: Combination) -> np.ndarray:
    found = np.zeros((len(loading.braces) - 1, len(EVEN)))
    for total, (start, end, length, placed) in zip(found, _segments(loading), strict=True):
        for load in loading.loads:
            factor = combination.factor(load.case) * load.scale
            if isinstance(load, Axles):
                total += factor * _of_trains(load.trains, length)
            elif isinstance(load, Envelope):
                total += factor * _spread_in_table(load, start, end) * length / (end - start)
            elif isinstance(load, Uniform) and load.is_partial and placed:
                covered = twist.product_integrals((load.start - start) / length, (load.end - start) / length)
                total += factor * max(load.value, 0.0) * length * covered
            elif isinstance(load, Uniform | Lane):
                total += factor * max(load.value, 0.0) * length * EVEN
    return found.T


def applied(actions: Actions, ndim: int) -> np.ndarray:
    """All but the girder's own weight, by pair of waves, by segment, and along the girders' `ndim` axes."""
    loading = actions.loading
    found = _spread_and_rolling(loading, actions.combination)
    found = found.reshape(found.shape + (1,) * ndim)
    if not len(places := loading.concentrated):
        return found
    forces = actions.concentrated_force(along(places, ndim))
    found = found + np.zeros(forces.shape[1:])
    for row, (start, end, length, placed) in enumerate(_segments(loading)):
        if not (inside := (places > start) & (places < end)).any():
            continue
        if placed:
            found[:, row] += np.tensordot(twist.products((places[inside] - start) / length), forces[inside], 1)
        else:
            worst = np.tensordot(_slid(places[inside], length), forces[inside], 1).max(axis=0)
            found[:, row] += along(_CENTRAL, ndim) * worst
    return found


def own_weight(actions: Actions, ndim: int) -> np.ndarray:
    """On the first wave alone."""
    loading = actions.loading
    weight = actions.combination.dead * actions.self_weight * loading.self_weight
    return weight * along(loading.bracing.lengths(top=False) * np.full(len(loading.braces) - 1, EVEN[0]), ndim)
