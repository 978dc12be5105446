"""The states of an axle load at sections of a simple span. They depend on no girder, so a search meets the same
sections again and again, and they are kept.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.loads import Axles
from pgstudy.mechanics.statics import State, axle_table

_MANY = 500
"""Among so many places along one girder, most recur."""
_MOST_KEPT = 1000


class _Table:
    """Moments and shears, by state and place. The last state is that of an empty span."""

    def __init__(self, load: Axles, scale: float, span: float, x: Real) -> None:
        tables = [axle_table(train, span, x) for train in load.trains]
        self.values = np.concatenate([*tables, np.zeros_like(tables[0][:, :1])], axis=1)
        self.values *= scale
        self.values.flags.writeable = False

    @cached_property
    def extremes(self) -> np.ndarray:
        """The least and the greatest of each."""
        extremes = np.stack([self.values.min(axis=1), self.values.max(axis=1)])
        extremes.flags.writeable = False
        return extremes


@lru_cache(maxsize=128)
def _kept(load: Axles, scale: float, span: float, shape: tuple[int, ...], x: bytes) -> _Table:
    return _Table(load, scale, span, np.frombuffer(x).reshape(shape))


class Placings(Sequence[State]):
    """One of the groups of `actions.Forces`."""

    def __init__(self, load: Axles, scale: float, span: float, x: Real) -> None:
        x, self._index = np.asarray(x, float), None
        if x.ndim == 1 and x.size > _MANY:
            x, self._index = np.unique(x, return_inverse=True)
        keep = x.size <= _MOST_KEPT
        self._table = _kept(load, scale, span, x.shape, x.tobytes()) if keep else _Table(load, scale, span, x)

    def _spread(self, values: np.ndarray) -> Real:
        return values if self._index is None else values.take(self._index, axis=-1)

    @cached_property
    def _states(self) -> list[State]:
        return list(zip(*self._spread(self._table.values), strict=True))

    def __len__(self) -> int:
        return self._table.values.shape[1]

    def __getitem__(self, index: Any) -> Any:
        return self._states[index]

    def extreme(self, greatest: bool, effect: int) -> Real:
        """Of the moment (0) or the shear (1)."""
        return self._spread(self._table.extremes[int(greatest), effect])
