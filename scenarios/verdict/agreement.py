"""Whether a test agrees with what its cell's population would show. One that does not is not used.

If it shows a cell that is more dangerous than the population, no case on that cell can pass.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from scenarios.cells.tests import Finding
from scenarios.inputs.units import celsius
from scenarios.verdict.subject import Setup

# A measurement contradicts the population if a smaller share of it lies further out, and an
# outcome if a smaller share would have had it.
LEAST_TAIL, LEAST_SHARE = 0.002, 0.01
# A certificate is not used if a tested cell has a smaller chance of meeting it.
LEAST_FOR_A_CERTIFICATE = 0.05
# Measurements contradict it together if they move it by more deviations, or are missed by more.
MOST_SHIFT, MOST_MISS = 4.0, 3.0

# The deviation between a measurement and the model of that very cell. All are assumed.
_IN_A_CALORIMETER, _ELSEWHERE = 3.0, 8.0  # K; a thermocouple's place matters outside one
_ONSET = 5.0  # K, one step of heat-wait-seek
_OF_A_PEAK, _OF_A_TIME = 0.15, 0.04  # shares


def error(key: str, value: float, setup: Setup) -> float:
    """In K, or in the logarithm of a time."""
    if key.endswith("_time"):
        return _OF_A_TIME
    if key == "peak_temperature":
        return _OF_A_PEAK * max(celsius(value) - 100, 20.0)
    own = _IN_A_CALORIMETER if setup.kind == "arc" else _ELSEWHERE
    return max(own, _ONSET) if key == "onset_temperature" else own


def of_measurement(said: str, key: str, seen: float, error: float, found: np.ndarray) -> Finding:
    """`found` is NaN for the cells whose event never came."""
    from scipy.special import ndtr

    below = np.nan_to_num(ndtr((seen - found) / error))
    above = np.nan_to_num(ndtr((found - seen) / error))
    low, high = float(below.mean()), float(above.mean())
    if min(low, high) >= LEAST_TAIL:
        return Finding(said, 2 * min(low, high, 0.5), used=True)
    never = float(np.isnan(found).mean()) > 1 - 2 * LEAST_TAIL
    harsher = never or (high < low) == (key == "peak_temperature")
    return Finding(said, 2 * min(low, high), used=False, harsher=harsher)


def of_outcome(said: str, share: float, harsh: bool) -> Finding:
    used = share >= LEAST_SHARE
    return Finding(said, share, used=used, harsher=harsh and not used)


def of_certificate(said: str, share: float) -> Finding:
    """`share` is the chance that a cell of another of the make's tests would have passed."""
    return Finding(said, share, used=share >= LEAST_FOR_A_CERTIFICATE, disproved=True)


def of_all_together(
    before: np.ndarray, after: np.ndarray, misses: Mapping[str, np.ndarray]
) -> Callable[[Finding], Finding] | None:
    """Rejects a test's findings, if each is possible alone but no cell would show them all."""
    shift = np.linalg.norm(after.mean(axis=0)) - np.linalg.norm(before.mean(axis=0))
    missed = (not np.median(np.abs(miss)) <= MOST_MISS for miss in misses.values())
    if shift <= MOST_SHIFT and not any(missed):
        return None
    # Which of them is at fault cannot be told, so neither can the side.
    return lambda finding: replace(finding, share=0.0, used=False, harsher=True, together=True)
