"""How many measurements fall inside the bands that the model gives for them."""

import numpy as np

from scenarios.validation_record.rows import Comparison, Row

_LEAST_INSIDE, _EXPECTED_BELOW = 80, 5  # %, for a band from the 5th to the 95th percentile


def shares(found: np.ndarray, weights: np.ndarray | None = None) -> tuple[float, float]:
    """The percentages inside and below. Each row of `found` is a measurement and its band."""
    measured, low, high = np.asarray(found, float).T
    inside, below = (low <= measured) & (measured <= high), measured < low
    return 100 * np.average(inside, weights=weights), 100 * np.average(below, weights=weights)


def coverage(
    rows: Comparison, label: str, found: np.ndarray, reason: str, weights: np.ndarray | None = None
) -> Row:
    """For onset temperatures and times, of which one below its band is on the unsafe side."""
    inside, below = shares(found, weights)
    return rows.between(
        f"{label}: inside the 90 % band",
        _LEAST_INSIDE,
        None,
        inside,
        "%",
        reason=f"{reason} Of these tests, {below:.0f} % lie below the band, on the unsafe side.",
        unsafe="below" if below > _EXPECTED_BELOW else "neither",
    )
