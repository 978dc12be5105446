"""Deflection of a simple span by virtual work, ∫Mm/EI + ∫Vv/GA_w."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.actions import FixedGroup, fixed_groups
from pgstudy.mechanics.loads import SAME_PLACE, Axles, Envelope, Lane, Loading, Train
from pgstudy.mechanics.statics import State, axle_offsets, point_effect, uniform_effect

_GAUSS_POINTS = (0.5 - 0.5 / np.sqrt(3), 0.5 + 0.5 / np.sqrt(3))
_STATIONS = 201
_SHEAR_SHARES = np.concatenate([[0.0], np.geomspace(1e-4, 1, 41)])


def virtual_work(
    span: float,
    at: Real,
    forces: Callable[[Real], State],
    breaks: Sequence[Real] = (),
    rigidities: Callable[[Real], tuple[Real, Real]] = lambda x: (1.0, 1.0),
) -> tuple[Real, Real]:
    """The bending part and the shear part of the deflection `at` a place.

    `forces(x)` gives M and V, and `rigidities(x)` gives EI and GA_w, which may step. The result is exact when
    `breaks` lists every point load and step, and the moment between them is a parabola or straight.
    """
    cuts = np.sort(np.stack(np.broadcast_arrays(0.0, span, at, *breaks)).clip(0, span), axis=0)
    bending = shear = 0.0
    for start, length in zip(cuts, np.diff(cuts, axis=0), strict=False):
        for share in _GAUSS_POINTS:
            x = start + share * length
            (moment, force), (unit_moment, unit_force) = forces(x), point_effect(span, x, at)
            flexural_rigidity, shear_rigidity = rigidities(x)
            bending = bending + length / 2 * moment * unit_moment / flexural_rigidity
            shear = shear + length / 2 * force * unit_force / shear_rigidity
    return bending, shear


def live_deflection(
    loading: Loading, flexural_rigidity: Real, shear_rigidity: Real, natural_frequency: Real = np.inf
) -> tuple[Real, Real, Real]:
    """The greatest deflection under live load, down or up: bending part, shear part, and place.

    Each pulsating load adds its own greatest amplitude, which is safe where the peaks stand apart. A table of
    total load cannot be split, so all of it counts.
    """
    return _greatest(loading, flexural_rigidity, shear_rigidity, natural_frequency, None)


def total_deflection(
    loading: Loading, self_weight: Real, flexural_rigidity: Real, shear_rigidity: Real, natural_frequency: Real = np.inf
) -> tuple[Real, Real, Real]:
    """The same under dead plus live load, with no camber. The girder's weight is no relief to an upward one."""
    return _greatest(loading, flexural_rigidity, shear_rigidity, natural_frequency, self_weight * loading.self_weight)


def _greatest(
    loading: Loading, flexural_rigidity: Real, shear_rigidity: Real, natural_frequency: Real, self_weight: Real | None
) -> tuple[Real, Real, Real]:
    """Under live load alone where `self_weight` is None."""
    cases = ("live", "total") if self_weight is None else ("dead", "live", "total")
    bending_compliance = loading.span**2 / flexural_rigidity
    shear_share = 1 / (1 + shear_rigidity * bending_compliance)

    def read(group: FixedGroup | None, sign: int = 1, shift: float = 0.0) -> list[Real]:
        return [np.interp(shear_share, _SHEAR_SHARES, row) for row in _peaks(loading, cases, group, sign, shift)]

    if self_weight is None:
        candidates = [read(None)]
    else:  # the girder's weight draws the peak towards midspan, by an amount that differs from girder to girder
        candidates = [read(None, 1, shift) for shift in (0.0, 0.125, 0.25, 0.5, 0.75, 1.0)]
        for one in candidates:
            own = virtual_work(loading.span, one[2], partial(uniform_effect, loading.span))
            one[:2] = (part + self_weight * more for part, more in zip(one, own, strict=False))
    (bending, shear, place), *others = candidates + ([read(None, -1)] if loading.can_hog else [])
    for other in others:
        more = (other[0] - bending) / flexural_rigidity + (other[1] - shear) / shear_rigidity > 0
        bending, shear, place = (np.where(more, *pair) for pair in zip(other, (bending, shear, place), strict=True))
    for group in fixed_groups(loading):
        if group.case in cases and group.frequency is not None:
            factor = group.amplification(natural_frequency)
            swing_bending, swing_shear, _ = read(group)
            bending, shear = bending + factor * swing_bending, shear + factor * swing_shear
    return bending / flexural_rigidity, shear / shear_rigidity, place


@lru_cache(maxsize=256)
def _peaks(
    loading: Loading, cases: tuple[str, ...], swinging: FixedGroup | None, sign: int, shift: float
) -> np.ndarray:
    """∫Mm and ∫Vv where their sum peaks, and that place, for each of the shear shares.

    Only the ratio of EI to GA_w moves the peak, so this small table serves every section. With a `shift`, it is
    for the place that share of the way from the peak to midspan.
    """
    x, work = _work(loading, cases, swinging, sign)
    worst = _blend(work, _SHEAR_SHARES[:, None], loading.span).argmax(axis=1)
    worst = np.abs(x - (x[worst] + shift * (loading.span / 2 - x[worst]))[:, None]).argmin(axis=1)
    return np.array([*work[:, np.arange(len(worst)), worst], x[worst]])


@lru_cache(maxsize=8)
def _work(
    loading: Loading, cases: tuple[str, ...], swinging: FixedGroup | None, sign: int
) -> tuple[np.ndarray, np.ndarray]:
    """Stations, and ∫Mm and ∫Vv at each for each shear share.

    They are for the steady loads of these `cases`, or for the amplitude of one `swinging` group; downwards, or for
    `sign` = −1 upwards.
    """
    span = loading.span
    x = np.union1d(np.linspace(0, span, _STATIONS), loading.concentrated)
    work = np.zeros((2, len(_SHEAR_SHARES), len(x)))
    for group in [swinging] if swinging else fixed_groups(loading):
        relieves = sign < 0 and group.case == "live" and group.frequency is None
        if group.case in cases and not relieves:
            effect = partial(group.effect, span, side=1, alternating=swinging is not None)
            work += sign * np.array(virtual_work(span, x, effect, list(loading.bearings)))[:, None]
    for load in (load for load in loading.loads if load.case in cases and not swinging):
        if isinstance(load, Envelope):
            work += load.scale * _table_work(load, x, sign, live_part=load.case == "total" and "dead" not in cases)
        elif isinstance(load, Lane) and sign > 0:
            work += load.scale * load.value * np.array(virtual_work(span, x, partial(uniform_effect, span)))[:, None]
        elif isinstance(load, Axles) and sign > 0:
            placings = np.concatenate([_train_work(train, span, x) for train in load.trains], axis=1)
            for row, share in enumerate(_SHEAR_SHARES):
                worst = _blend(placings, share, span).argmax(axis=0)
                work[:, row] += load.scale * placings[:, worst, np.arange(len(x))]
    return x, work


def _table_work(table: Envelope, x: np.ndarray, sign: int, live_part: bool) -> np.ndarray:
    """∫Mm and ∫Vv for each shear share, as though a table's worst moments all acted at once.

    On a simple span ∫Vv is the moment, less the line between the end moments. The `live_part` of a total is not
    known: it is taken as the larger of the whole and of the range, with no relief where the moment reverses.
    """
    span, cuts = x[-1], np.union1d(x, table.shape.x)

    def bounds(at: Real, nudge: float = 0.0) -> tuple[Real, Real]:
        moments = [sign * moment for moment in table.shape.at(at, nudge)[0]][::sign]
        if live_part:
            return np.maximum(moments[0] - np.minimum(moments[-1], 0.0) * (len(moments) > 1), 0.0), moments[-1]
        return moments[0], moments[-1]

    points = cuts[:-1] + np.array(_GAUSS_POINTS)[:, None] * np.diff(cuts)
    weighted = bounds(points)[0] * np.diff(cuts) / 2
    left, right = (np.append(0.0, np.cumsum((weighted * arm).sum(axis=0))) for arm in (points, span - points))
    at = np.searchsorted(cuts, x)
    bending = ((span - x) * left[at] + x * (right[-1] - right[at])) / span
    first, last = bounds(0.0, SAME_PLACE)[1], bounds(span, -SAME_PLACE)[1]
    shear = np.maximum(bounds(x, SAME_PLACE)[0], bounds(x, -SAME_PLACE)[0]) - (first + (last - first) * x / span)
    work = np.stack([bending, shear])[:, None]
    return work * ((_blend(work, _SHEAR_SHARES[:, None], span) > 0) | (table.case != "live"))


def _blend(work: np.ndarray, shear_share: Real, span: float) -> np.ndarray:
    return (1 - shear_share) * work[0] / span**2 + shear_share * work[1]


def _train_work(train: Train, span: float, x: np.ndarray) -> np.ndarray:
    """∫Mm and ∫Vv at each `x` (last axis) for placings of a train with an axle at or near it."""
    reach = min(max(train.spacings, default=0.0), span) / 2
    shifts = np.linspace(-reach, reach, max(3, min(41, 500 // len(train.weights) ** 2) | 1))
    offsets = (axle_offsets(train)[:, None] + shifts[:, None]).reshape(-1, len(train.weights))
    work = np.zeros((2, len(offsets), len(x)))
    for weight, offset in zip(train.weights, offsets.T, strict=True):
        position = x + offset[:, None]
        work += weight * np.array(virtual_work(span, x, partial(point_effect, span, position=position), [position]))
    return work
