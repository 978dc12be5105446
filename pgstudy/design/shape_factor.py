"""How far the worst shape of imperfection exceeds the response surface, as learnt from a search's own solutions."""

import numpy as np

_LOG_ALPHA = np.linspace(np.log(0.02), np.log(50), 160)
_SHEAR_SHARE = np.linspace(0, 1, 21)
_REACH = (0.08, 0.1)
"""A solution speaks for panels within about so much of it along those two axes."""
_AFAR = 1e-4
"""Its weight everywhere else, so that a panel unlike any solved one takes the mean."""


class ShapeFactors:
    """A weighted mean of solved over estimated demand, against α and the share of shear in the load.

    It only steers the search: no bound and no answer rests on it.
    """

    def __init__(self) -> None:
        self._sums, self._weights = np.full((2, _LOG_ALPHA.size, _SHEAR_SHARE.size), _AFAR**2)

    @staticmethod
    def _place(alpha: np.ndarray, sigma: np.ndarray, tau: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Shear counts double, as it buckles a web at a far lower stress."""
        return np.log(alpha), 2 * tau / (sigma + 2 * tau + 1e-12)

    def learn(self, alpha: np.ndarray, sigma: np.ndarray, tau: np.ndarray, ratio: float) -> None:
        log_alpha, share = self._place(alpha, sigma, tau)
        distance = np.add.outer(((_LOG_ALPHA - log_alpha) / _REACH[0]) ** 2, ((_SHEAR_SHARE - share) / _REACH[1]) ** 2)
        weight = np.exp(-distance) + _AFAR
        self._sums += weight * ratio
        self._weights += weight

    def __call__(self, alpha: np.ndarray, sigma: np.ndarray, tau: np.ndarray) -> np.ndarray:
        index = tuple(
            np.searchsorted((nodes[1:] + nodes[:-1]) / 2, values)
            for nodes, values in zip((_LOG_ALPHA, _SHEAR_SHARE), self._place(alpha, sigma, tau), strict=True)
        )
        return self._sums[index] / self._weights[index]
