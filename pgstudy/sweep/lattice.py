"""The least whole number at which a test passes, for many independent problems at once."""

from collections.abc import Callable

import numpy as np

from pgstudy.rules.base import within_limit

Evaluate = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""From the indices of some problems, and a number for each, to their utilisations: a row for each check."""

_SECANT_ROUNDS = 6
_CAREFUL_ROUNDS, _STRIDE = 14, 100


def least_passing(
    evaluate: Evaluate, start: np.ndarray, floor: np.ndarray, ceiling: int, slope: float, longest_step: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Step from `start` until the tests change their verdict, then close in on the change.

    The logarithm of the worst utilisation is taken to fall by about `slope` a step; that only steers. Each
    problem's answer depends on nothing but itself. Returns the numbers (above `ceiling` where none passes), the
    utilisations there, and those one step lower (NaN below `floor`).
    """
    failing, passing = floor - 1, np.full(len(start), ceiling + 1)
    active, trial = np.arange(len(start)), start
    last_trial, last_excess = np.full((2, len(start)), np.nan)
    at_passing = at_failing = np.zeros((0, len(start)))
    rounds = 0
    while len(active):
        utilizations = evaluate(active, trial)
        if rounds == 0:
            at_passing, at_failing = np.full((2, len(utilizations), len(start)), np.nan)
        worst = utilizations.max(axis=0)
        passes = within_limit(worst)
        for chosen, numbers, record in ((passes, passing, at_passing), (~passes, failing, at_failing)):
            numbers[active[chosen]] = trial[chosen]
            record[:, active[chosen]] = utilizations[:, chosen]
        low, high = failing[active], passing[active]
        bracketed = (low >= floor[active]) & (high <= ceiling)
        with np.errstate(all="ignore"):
            excess = np.log(worst.clip(1e-9, 1e9))
            secant = (last_excess - excess) / (trial - last_trial)
        step = excess / np.where(secant > slope / 8, secant, slope)
        rounds += 1
        # Far from a verdict the steps must grow, or a flat utilisation would be followed one step at a time.
        least_step = np.where(bracketed, 0, min(2 ** max(rounds - 3, 0), longest_step))
        step = np.where(passes, -1, 1) * np.abs(step).clip(least_step, longest_step)
        guess = np.ceil(trial + step)
        astray = (guess < low) | (guess > high) | (rounds > _SECANT_ROUNDS and rounds % 2 == 1)
        guess = np.where(bracketed & astray, (low + high) // 2, guess)
        unsettled = high - low > 1
        last_trial, last_excess = trial[unsettled], excess[unsettled]
        active, trial = active[unsettled], guess.clip(low + 1, high - 1).astype(int)[unsettled]
    return passing, at_passing, at_failing


def first_passing(
    evaluate: Evaluate, start: np.ndarray, ceiling: int, steepest: np.ndarray, longest_step: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The same from `start` upwards, for tests that may pass and then fail again.

    The logarithm of each check's utilisation falls by `steepest` a step at most, so a failure rules out the next few
    numbers. Returns the numbers, the utilisations there, and the row of the check that fails one step lower (−1 below
    `start`). Where none passes, that is the check which has failed the longest.
    """
    failing, passing = start - 1, np.full(len(start), ceiling + 1)
    active, trial, cause = np.arange(len(start)), start, np.full(len(start), -1)
    at_passing, failures = np.full((len(steepest), len(start)), np.nan), np.zeros((len(steepest), len(start)))
    rounds = 0
    while len(active):
        utilizations = evaluate(active, trial)
        fails = ~within_limit(utilizations)
        passes = ~fails.any(axis=0)
        passing[active[passes]], at_passing[:, active[passes]] = trial[passes], utilizations[:, passes]
        failed = active[~passes]
        failing[failed], cause[failed] = trial[~passes], utilizations[:, ~passes].argmax(axis=0)
        failures[:, active] = (failures[:, active] + 1) * fails
        reach = np.log(np.where(np.isfinite(utilizations), utilizations, 1.0).clip(min=1.0)) / steepest[:, None]
        rounds += 1
        # A utilisation that stays just over 1 would otherwise be followed one step at a time.
        least_step = min(2 ** max(rounds - _CAREFUL_ROUNDS, 0), _STRIDE)
        step = np.ceil(reach.max(axis=0)).clip(least_step, longest_step).astype(int)
        low, high = failing[active], passing[active]
        guess = np.where(high <= ceiling, (low + high) // 2, np.minimum(trial + step, ceiling))
        active, trial = active[high - low > 1], guess[high - low > 1]
    return passing, at_passing, np.where(passing > ceiling, failures.argmax(axis=0), cause)
