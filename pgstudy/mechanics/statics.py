"""Moment and shear at a section `x` of a simple span, for one load.

Sagging moments are positive, and shear is the slope of the moment diagram. `side` is +1 just right of
`x` and −1 just left of it, which matters where a point load stands at `x`.
"""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.loads import SAME_PLACE, Envelope, Train

State = tuple[Real, Real]
"""A moment and the shear that occurs together with it."""


def parabola_through(first: Real, middle: Real, last: Real) -> tuple[Real, Real, Real]:
    """The coefficients of u², u and 1, from the values at u = 0, 1/2 and 1."""
    return 2 * (first - 2 * middle + last), 4 * middle - 3 * first - last, first


def uniform_effect(span: Real, x: Real) -> State:
    """Of a unit load per length over the whole span."""
    return x * (span - x) / 2, span / 2 - x


def point_effect(span: Real, x: Real, position: Real, side: Real = 1) -> State:
    """Of a unit load at `position`; nothing where that is off the span."""
    left = position < x + side * SAME_PLACE
    on_span = (position >= -SAME_PLACE) & (position <= span + SAME_PLACE)
    shear = np.where(left, -position, span - position) * (on_span / span)
    return shear * np.where(left, x - span, x), shear


def lane_states(span: float, x: Real) -> list[State]:
    """Of a unit lane load everywhere, only right of `x`, and only left of it.

    Any weighted sum of the two influence lines keeps its sign on each side of `x`, so one of these is worst.
    """
    left, right = x * x / (2 * span), (span - x) ** 2 / (2 * span)
    return [uniform_effect(span, x), (right * x, right), (left * (span - x), -left)]


def axle_offsets(train: Train) -> np.ndarray:
    """Each axle's distance from the section (columns), with each in turn at it, in both directions (rows)."""
    along = np.concatenate([[0.0], np.cumsum(train.spacings)])
    offsets = along - along[:, None]
    return np.concatenate([offsets, -offsets])


def axle_table(train: Train, span: float, x: Real) -> np.ndarray:
    """Moments and shears, by state and place: with each axle just left and just right of `x`, in both directions.

    The influence lines are straight on each side of `x`, so the extremes of moment, of shear and of any
    weighted sum of the two are among these.
    """
    ahead = (-1,) + (1,) * np.ndim(x)
    moment = shear = 0.0
    for weight, offsets in zip(train.weights, axle_offsets(train).T, strict=True):
        unit_moment, unit_shear = point_effect(span, x, x + offsets.reshape(ahead), side=-1)
        moment, shear = moment + weight * unit_moment, shear + weight * unit_shear
    table = np.repeat([moment, shear], 2, axis=1)
    table[1, 1::2] -= np.reshape(train.weights * 2, ahead)
    return table


def axle_states(train: Train, span: float, x: Real) -> list[State]:
    """The same, state by state."""
    return list(zip(*axle_table(train, span, x), strict=True))


@lru_cache(maxsize=64)
def axle_knots(trains: tuple[Train, ...], span: float) -> np.ndarray:
    """The places between which the trains' moment envelope is a single parabola."""
    offsets = np.concatenate([axle_offsets(train).ravel() for train in trains])
    leaving = np.unique(np.clip(np.concatenate([-offsets, span - offsets]), 0, span).round(9))
    samples = np.stack([leaving[:-1], (leaving[:-1] + leaving[1:]) / 2, leaving[1:]])
    moments = np.array([moment for train in trains for moment, _ in axle_states(train, span, samples)[::2]])
    knots: list[float] = []
    governing = np.full(3, np.nan)
    for index, (start, end) in enumerate(pairwise(leaving)):
        if end - start <= SAME_PLACE:
            continue
        # Each axle's parabola over this stretch, in u = 0 to 1, and where any two of them cross.
        parabolas = np.stack(parabola_through(*moments[:, :, index].T), axis=1)
        a, b, c = np.moveaxis(parabolas[:, None] - parabolas, -1, 0)
        with np.errstate(all="ignore"):
            q = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
            roots = np.concatenate([(q / a).ravel(), (c / q).ravel()])
        cuts = np.unique(np.concatenate([[0.0, 1.0], roots[(roots > 0) & (roots < 1)].round(9)]))
        highest = (np.vander((cuts[:-1] + cuts[1:]) / 2, 3) @ parabolas.T).argmax(axis=1)
        for cut, parabola in zip(cuts, parabolas[highest], strict=False):
            # The same parabola, in one form for all stretches: its values at the supports and at midspan.
            shape = np.polyval(parabola, (np.array([0, span / 2, span]) - start) / (end - start))
            if not np.abs(shape - governing).max() <= 1e-9 * moments.max():
                knots.append(start + cut * (end - start))
                governing = shape
    return np.array(knots)


def table_states(table: Envelope, x: Real, side: Real, steady: bool = False) -> list[State]:
    """The corners of an envelope: a table does not say which moment occurs with which shear.

    A `steady` table has one state. Of its two shears, that is the one on the side of the moment's slope.
    """
    moments, shears, rises = table.shape.at(x, side * SAME_PLACE)
    if steady:
        return [(moments[0], np.where(rises, shears[0], shears[-1]))]
    return [(moment, shear) for moment in moments for shear in shears]


def table_reaction(table: Envelope, x: float) -> tuple[float, float]:
    """The greatest and the least at a support. The extremes of the shears beside it are taken to occur together."""
    left, right = (np.array(table.shape.at(x, side * SAME_PLACE)[1]) for side in (-1, 1))
    if x <= SAME_PLACE:  # a first row may hold a load that stands on the support
        left, right = np.zeros(1), max(left, right, key=lambda shears: np.abs(shears).max())
    elif x >= table.x[-1] - SAME_PLACE:
        left, right = max(left, right, key=lambda shears: np.abs(shears).max()), np.zeros(1)
    return float(right.max() - left.min()), float(right.min() - left.max())
