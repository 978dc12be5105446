"""Which supports a girder runs on over, and which places are near them."""

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.loads import SAME_PLACE, Loading


def is_continuous(loading: Loading) -> bool:
    """Over piers, or by a table that shows hogging, as that of one span among several does."""
    return bool(loading.piers) or any(table.shape.hogs for table in loading.envelopes)


def are_piers(loading: Loading) -> np.ndarray:
    """For each support, whether the girder runs on over it. At an end, a table's hogging shows that."""
    first, last = (
        any(min(table.shape.at(x, side * SAME_PLACE)[0]) < 0 for table in loading.envelopes)
        for x, side in ((0.0, 1), (loading.span, -1))
    )
    return np.array([first, *[True] * len(loading.piers), last])


def near_pier(loading: Loading, x: Real, share: float = 0.1, at_ends: bool = True) -> Real:
    """Whether each place is within this share of its span from a pier. Only `at_ends` can an end count as one."""
    piers = are_piers(loading) if at_ends else np.array([False, *[True] * len(loading.piers), False])
    if not piers.any():
        return np.False_
    supports = np.array(loading.supports)
    span = np.searchsorted(supports[1:-1], x)
    reach = share * np.diff(supports)[span] + SAME_PLACE
    return ((x - supports[span] <= reach) & piers[span]) | ((supports[span + 1] - x <= reach) & piers[span + 1])
