"""Finds the edge between the safe and the unsafe values of one number."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

PRECISION = 2e-5  # relative: 0.01 K on an oven temperature


@dataclass(frozen=True)
class Edge:
    """The outcome of a search, in SI. `value` is None where the whole range is on one side."""

    value: float | None
    unsafe_above: bool
    solved: bool
    never_safe: bool = False


# For an array of values, where the case is unsafe, and where that is only because a solve failed.
Trial = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]


def bisect(
    trial: Trial,
    safe: np.ndarray,
    lost: np.ndarray,
    failed: np.ndarray,
    precision: float = PRECISION,
) -> tuple[np.ndarray, np.ndarray]:
    """The edge between each pair of values, and where it is only that of a failed solve."""
    for _ in range(60):
        middle = (safe + lost) / 2
        if np.all(np.abs(lost - safe) <= precision * np.abs(middle)):
            break
        bad, unsolved = trial(middle)
        safe, lost = np.where(bad, safe, middle), np.where(bad, middle, lost)
        failed = np.where(bad, unsolved, failed)
    return middle, failed


def narrow(
    holds: Callable[[float], bool],
    good: float,
    bad: float,
    close: Callable[[float, float], bool],
    rounded: Callable[[float], float],
) -> tuple[float, float]:
    """Halve one bracket at rounded values. Each end stays a value at which it was found so."""
    for _ in range(60):
        middle = rounded((good + bad) / 2)
        if close(good, bad) or not min(good, bad) < middle < max(good, bad):
            break
        good, bad = (middle, bad) if holds(middle) else (good, middle)
    return good, bad


def edge_near(
    trial: Trial, guess: float, ends: tuple[float, float], precision: float
) -> Edge | None:
    """Step away from a guess until the answer changes. None if it never does, or a solve fails."""
    here, step = np.array([guess]), 0.005 * guess
    bad, failed = trial(here)
    while not failed[0] and ends[0] < here[0] < ends[1]:
        there = np.clip(here + (-step if bad[0] else step), *ends)
        worse, failed = trial(there)
        if worse[0] != bad[0] and not failed[0]:
            safe, lost = (there, here) if bad[0] else (here, there)
            value, hidden = bisect(trial, safe, lost, failed, precision)
            return None if hidden[0] else Edge(float(value[0]), True, True)
        here, step = there, 3 * step
    return None


def find_edge(
    trial: Trial,
    grid: np.ndarray,
    from_above: bool = False,
    precision: float = PRECISION,
    loaded: bool = False,
) -> Edge:
    """Scan the grid from a safe end, the lower if both are, to the first value that is not."""
    bad, failed = (np.broadcast_to(answer, grid.shape) for answer in trial(grid))
    if loaded and bad[(first := int(failed.argmin())) :].any():
        # In the deep cold no load can be carried, which says nothing of the edge above.
        grid, bad, failed = grid[first:], bad[first:], failed[first:]
    if bad.all() or not bad.any():
        return Edge(None, True, not failed.any(), never_safe=bool(bad.all()))
    changes = np.flatnonzero(bad[1:] != bad[:-1])
    index = changes[-1] if not bad[-1] and (from_above or bad[0]) else changes[0]
    safe, lost = (index + 1, index) if bad[index] else (index, index + 1)
    value, hidden = bisect(trial, grid[[safe]], grid[[lost]], failed[[lost]], precision)
    if hidden[0]:
        return Edge(None, True, False)
    return Edge(float(value[0]), bool(lost > safe), True)
