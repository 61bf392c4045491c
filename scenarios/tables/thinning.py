"""Fewer points that follow a long trace."""

import numpy as np


def thin(times: np.ndarray, values: np.ndarray, limit: int) -> tuple[np.ndarray, float]:
    """The indices of at most `limit` points, and how far the lines between them miss the rest.

    Douglas and Peucker's method, splitting the worst segments first, so spikes are the last to go.
    """
    if len(times) <= limit:
        return np.arange(len(times)), 0.0
    # A few even pieces to start from keep a periodic trace from being split one period at a time.
    kept = np.unique(np.linspace(0, len(times) - 1, max(limit // 20, 2)).astype(int))
    rows = np.arange(len(times))
    for _ in range(200):
        segment = np.minimum(np.searchsorted(kept, rows, side="right") - 1, len(kept) - 2)
        first, last = kept[segment], kept[segment + 1]
        share = (times - times[first]) / np.maximum(times[last] - times[first], 1e-300)
        miss = np.abs(values - values[first] - share * (values[last] - values[first]))
        miss[kept] = 0.0
        worst = np.maximum.reduceat(miss, kept[:-1])
        if len(kept) == limit or worst.max() <= 1e-6 * np.ptp(values):
            break
        peaks = np.flatnonzero((miss == worst[segment]) & (miss > worst.max() / 2))
        peaks = peaks[np.unique(segment[peaks], return_index=True)[1]]
        kept = np.union1d(kept, peaks[np.argsort(-miss[peaks])][: limit - len(kept)])
    return kept, float(worst.max())
