"""Girders per second of vectorised checks, beside a loop over another library."""

import time
from collections.abc import Callable

import numpy as np

Checker = Callable[[np.ndarray], np.ndarray]


def _rate(check: Checker, girders: np.ndarray) -> float:
    start = time.process_time()
    check(girders)
    return len(girders) / (time.process_time() - start)


def side_by_side(
    subject: str, library: str, vectorised: Checker, looped: Checker, girders: np.ndarray, in_loop: int
) -> list[tuple[str, str, str]]:
    """Rows of what, measured and target. Each rate is the best of five turns, in CPU time."""
    turns = [(_rate(vectorised, girders), _rate(looped, girders[:in_loop])) for _ in range(5)]
    ours, theirs = np.max(turns, axis=0)
    return [
        (f"{subject}, vectorised", f"{ours:,.0f} girders/s", ""),
        (f"The same in a {library} loop", f"{theirs:,.0f} girders/s", ""),
        (f"Vectorised over {library}", f"{ours / theirs:.0f} times", "at least 100 times"),
    ]
