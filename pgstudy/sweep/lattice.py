"""The least whole number at which a test passes, for many independent problems at once."""

from collections.abc import Callable

import numpy as np

from pgstudy.rules.base import within_limit

Evaluate = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""From the indices of some problems, and a number for each, to their utilisations: a row for each check."""

_SECANT_ROUNDS = 6
_CAREFUL_ROUNDS = 14
_HOPELESS = 1e9
_LEAST_JUMP = 0.02
"""Without this allowance, a check that falls a little too steeply would be followed one step at a time."""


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

    But for jumps, the logarithm of each check's utilisation falls by at most `steepest` a step, so a failure rules out
    the next few numbers. A stride over them stands only if one check fails at both its ends with no jump between;
    otherwise it is halved. Returns the numbers, the utilisations there, and the row of the check that fails one step
    lower (−1 below `start`). Where none passes, that is the check which has failed the longest.
    """
    count, slopes = len(start), steepest[:, None]
    failing, passing, cause = start - 1, np.full(count, ceiling + 1), np.full(count, -1)
    at_passing, (excess, failures) = np.full((len(slopes), count), np.nan), np.zeros((2, len(slopes), count))
    active, trial, longest, rounds = np.arange(count), start, np.full(count, longest_step), 0
    while len(active):
        utilizations = evaluate(active, trial)
        fails, stride = ~within_limit(utilizations), trial - failing[active]
        passes, now = ~fails.any(axis=0), np.log(np.where(fails, np.fmin(utilizations, _HOPELESS), 1.0))
        passing[active[passes]], at_passing[:, active[passes]] = trial[passes], utilizations[:, passes]
        throughout = fails & (excess[:, active] > 0) & (excess[:, active] - now <= slopes * stride + _LEAST_JUMP)
        stands = ~passes & ((stride == 1) | throughout.any(axis=0))
        moved = active[stands]
        failing[moved], excess[:, moved] = trial[stands], now[:, stands]
        cause[moved] = utilizations[:, stands].argmax(axis=0)
        failures[:, moved] = (failures[:, moved] + 1) * fails[:, stands]
        longest[active] = np.where(stands, np.minimum(2 * longest[active], longest_step), np.maximum(stride // 2, 1))
        active, rounds = active[passing[active] - failing[active] > 1], rounds + 1
        # A utilisation that stays just over 1 would otherwise be followed one step at a time.
        least = 2 ** min(max(rounds - _CAREFUL_ROUNDS, 0), 20)
        step = np.minimum(np.ceil((excess[:, active] / slopes).max(axis=0)).clip(min=least), longest[active])
        trial = np.minimum(failing[active] + step.astype(int), passing[active] - 1)
    return passing, at_passing, np.where(passing > ceiling, failures.argmax(axis=0), cause)
