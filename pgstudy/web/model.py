"""The simple model of a panel that the response surface's tables are stored over."""

import numpy as np

from pgstudy.arrays import Real

CYCLES = ("proportional", "non-proportional", "reversed shear")
"""The classes of cycle, for each of which the surface's error is measured."""
LONG_PANEL = 4.0
"""Above this α the error is measured apart."""
LONGEST_CORRECTED = 5.0
"""Longer panels take the corrections for unequal flanges and for the cycle that hold at this α."""

_STIFFENING = 0.2


def model_range(amplitude: Real, level: Real, drop: Real) -> Real:
    """The range of w_1/t in a one-mode model, as the load level falls by the share `drop`.

    The model is level = w_1/w + c·(w² − w_0²), with its cubic term eased to a square. It only has to take
    the knee at buckling out of the table, so its constants do not bias the estimate.
    """
    stiffness = 1 + 2 * _STIFFENING * amplitude * amplitude
    hardening = 4 * _STIFFENING * (1 + 3 * amplitude) * amplitude

    def added(load: Real) -> Real:
        slack = stiffness - load
        return load / (slack + np.sqrt(slack * slack + hardening * load))

    return 2 * amplitude * (added(level) - added(level * (1 - drop)))


def slender_scale(alpha: Real) -> Real:
    """1 + 1/α². Buckling coefficients and curvatures are stored over this, which levels them in α."""
    return 1 + 1 / (alpha * alpha)
