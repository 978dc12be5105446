"""Elastic lateral-torsional buckling of a prismatic segment between fork ends, from a sine series for its twist φ.

With the sideways curvature eliminated, the segment is stable under λ times its loads while, for every φ,

    ∫(E·I_w·φ″² + G·I_t·φ′²) + λ·∫(2·z_j·M·φ′² − z_g·q·φ²) − λ²·∫M²·φ²/(E·I_z) > 0.

The first waves are solved together. Each higher one takes the worst moment all along, which parts it from the others
and errs on the safe side. So λ is a lower bound, but for the quadrature and the waves beyond the last.
"""

from typing import NamedTuple

import numpy as np

from pgstudy.arrays import Real

WAVES, _COUPLED = 8, 3
PLACES = np.linspace(0.0, 1.0, 25)
"""Where a segment's moments are taken, as shares of its length."""
_CLOSE = 1e-3
"""The width of the last bracket on λ, as a share of it. The error is mostly far less."""

_N = np.arange(1, WAVES + 1)
_BLOCK = _COUPLED * WAVES
_FIRST, _SECOND = (
    np.append(block, _N[_COUPLED:]) for block in (np.repeat(_N[:_COUPLED], WAVES), np.tile(_N, _COUPLED))
)
"""The pairs of waves that a load works on: each coupled wave with every wave, and then each higher one with itself."""
_BEATS = np.pi * np.array([_FIRST - _SECOND, _FIRST + _SECOND])[..., None]


def products(x: Real) -> np.ndarray:
    """sin(mπx)·sin(nπx) for each pair of waves (rows), at these shares of a segment. The first row is sin²."""
    return np.subtract(*np.cos(_BEATS * np.clip(x, 0.0, 1.0))) / 2


def product_curvatures(x: Real) -> np.ndarray:
    return -np.subtract(*(_BEATS**2 * np.cos(_BEATS * x))) / 2


def product_integrals(start: float, end: float) -> np.ndarray:
    ends = np.clip([start, end], 0.0, 1.0)
    return np.subtract(*(ends * np.sinc(_BEATS * ends / np.pi))) @ [-0.5, 0.5]


def _rule() -> np.ndarray:
    """Twice the weights of Gregory's rule: the trapezoids', which suit a kink anywhere, with corrected ends."""
    weights = np.ones(len(PLACES))
    weights[:3] = weights[:-4:-1] = 3 / 8, 7 / 6, 23 / 24
    return 2 * weights * PLACES[1]


_ON_TWISTS = (products(PLACES) * _rule())[:_BLOCK]
_ON_SLOPES = ((_FIRST * _SECOND)[:, None] * np.add(*np.cos(_BEATS * PLACES)) / 2 * _rule())[:_BLOCK]


class _Energy(NamedTuple):
    """K − λ·A − λ²·B over the waves, with segments along a last axis.

    K is diagonal. A and B have the rows of the coupled waves, and bounds on the diagonal for the higher ones.
    """

    stiffness: np.ndarray
    linear: np.ndarray
    square: np.ndarray
    higher_linear: np.ndarray
    higher_square: np.ndarray

    def take(self, which: np.ndarray) -> "_Energy":
        return _Energy(*(one[..., which] for one in self))

    def first_wave(self, more: Real = 0.0) -> np.ndarray:
        """The λ of one half sine wave, with `more` added to its A."""
        half = (self.linear[0, 0] + more) / 2
        return self.stiffness[0] / (half + np.sqrt(half**2 + self.stiffness[0] * self.square[0, 0]))

    def beside(self, trial: np.ndarray) -> np.ndarray:
        """The λ of the first wave, if the others weaken it as they do at `trial`; 0 where those buckle alone.

        They weaken it more as the load grows, so the true λ lies between the two.
        """
        rows = self.square * trial
        rows += self.linear
        rows *= -trial
        higher = self.stiffness[_COUPLED:] - trial * (self.higher_linear + trial * self.higher_square)
        stable, coupling = higher.min(axis=0) > 0, rows[:, _COUPLED:]
        block = rows[:, :_COUPLED] - np.einsum("ikn,jkn->ijn", coupling / higher, coupling)
        for wave in range(_COUPLED - 1, 0, -1):
            pivot = block[wave, wave] + self.stiffness[wave]
            stable &= pivot > 0
            block = block[:wave, :wave] - block[:wave, wave, None] * (block[wave, :wave] / pivot)
        return np.where(stable, self.first_wave((rows[0, 0] - block[0, 0]) / trial), 0.0)


def _least_root(energy: _Energy) -> np.ndarray:
    """Up to 1. Each trial is the last answer, or the bracket's middle where that has not narrowed it enough."""
    high = np.minimum(energy.first_wave(), 1.0)
    found, left, low, trial = np.zeros(len(high)), np.arange(len(high)), np.zeros(len(high)), high
    while True:
        width, other = high - low, energy.beside(trial)
        low, high = np.maximum(low, np.minimum(trial, other)), np.minimum(high, np.maximum(trial, other))
        found[left] = other = np.clip(other, low, high)
        if not len(again := np.flatnonzero(high - low > _CLOSE * high)):
            return found
        trial = np.where(high - low < width / 4, other, (low + high) / 2)
        energy, left, low, high, trial = energy.take(again), left[again], low[again], high[again], trial[again]


def stable_share(warping: Real, torsion: Real, squares: Real, wagner: Real, loads: Real) -> np.ndarray:
    """The share of their loads, up to 1, under which segments stay straight. With P = π²·E·I_z/L², the arguments are:

    - `warping`, I_w/I_z, and `torsion`, G·I_t/P;
    - `squares`, (M/P)², and `wagner`, z_j·M/P, each at the `PLACES` along a first axis;
    - `loads`, z_g·L/(π²·P) times the sum of each load times its `products`, along a first axis.
    """
    shape = np.broadcast_shapes(np.shape(warping), np.shape(torsion), *(x.shape[1:] for x in (squares, wagner, loads)))
    warping, torsion = (np.broadcast_to(x, shape).ravel() for x in (warping, torsion))
    squares, wagner, loads = (
        np.broadcast_to(x, (len(x), *shape)).reshape(len(x), -1) for x in (squares, wagner, loads)
    )
    waves = _N[:, None] ** 2.0
    stiffness = waves * (waves * warping + torsion)
    higher = stiffness[_COUPLED:]
    with np.errstate(all="ignore"):
        trace = np.maximum((loads[_BLOCK:] / higher).sum(axis=0), 0.0)  # no share of the stiffness exceeds their sum
        energy = _Energy(
            stiffness,
            2 * (loads[:_BLOCK] - _ON_SLOPES @ wagner).reshape(_COUPLED, WAVES, -1),
            (_ON_TWISTS @ squares).reshape(_COUPLED, WAVES, -1),
            2 * (trace * higher - waves[_COUPLED:] * wagner.min(axis=0)),
            squares.max(axis=0),
        )
        return _least_root(energy).reshape(shape)
