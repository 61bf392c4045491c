"""Weighted statistics that one wrong row cannot move far."""

from collections.abc import Sequence

import numpy as np

_HUBER = 1.345  # deviations, beyond which a residual pulls no harder
_CLIP = 3.0  # deviations, beyond which a residual widens a spread no further
_MAD_TO_SD = 1.4826

Numbers = Sequence[float] | np.ndarray


def median(values: Numbers, weights: Numbers) -> float:
    order = np.argsort(values)
    shares = np.asarray(weights, float)[order]
    middles = np.cumsum(shares) - shares / 2
    return float(np.interp(shares.sum() / 2, middles, np.asarray(values)[order]))


def spread(residuals: Numbers, weights: Numbers) -> float:
    """The root mean square, with outliers counted as if they lay at three times that."""
    sizes = np.abs(residuals)
    found = _MAD_TO_SD * median(sizes, weights) or float(sizes.mean())
    for _ in range(30):
        found = float(np.sqrt(np.average(np.minimum(sizes, _CLIP * found) ** 2, weights=weights)))
    return found


def regress(
    design: np.ndarray, values: np.ndarray, weights: np.ndarray, ridge: Numbers
) -> np.ndarray:
    """Huber's regression. `ridge` draws each coefficient to zero as so many rows would."""
    pulls = weights
    for _ in range(30):
        normal = design.T * pulls @ design + np.diag(ridge)
        found = np.linalg.solve(normal, design.T * pulls @ values)
        sizes = np.abs(values - design @ found)
        reach = _HUBER * _MAD_TO_SD * median(sizes, weights)
        pulls = weights * np.minimum(1, reach / np.maximum(sizes, 1e-12))
    return found
