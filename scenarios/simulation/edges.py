"""Finds the edge between the safe and the unsafe values of one number."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

PRECISION = 2e-5  # relative: 0.01 K on an oven temperature
_PARTS_AT_ONCE = 8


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
    trial: Trial, safe: float, lost: float, failed: bool, precision: float, parts: int = 2
) -> tuple[float, bool]:
    """The edge between two values, and whether it is only that of a failed solve."""
    for _ in range(60):
        if abs(lost - safe) <= precision * abs(safe + lost) / 2:
            break
        values = np.linspace(safe, lost, parts + 1)
        bad, unsolved = (np.broadcast_to(each, parts - 1) for each in trial(values[1:-1]))
        first = int(np.append(bad, True).argmax())
        safe, lost, failed = values[first], values[first + 1], np.append(unsolved, failed)[first]
    return float(safe + lost) / 2, bool(failed)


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
            value, hidden = bisect(trial, safe[0], lost[0], False, precision)
            return None if hidden else Edge(value, True, True)
        here, step = there, 3 * step
    return None


def find_edge(
    trial: Trial,
    grid: np.ndarray,
    from_above: bool = False,
    precision: float = PRECISION,
    loaded: bool = False,
    at_once: bool = False,
) -> Edge:
    """Scan the grid from a safe end, the lower if both are, to the first value that is not.

    A trial that takes its values `at_once` costs about the same for several as for one.
    """
    bad, failed = (np.broadcast_to(answer, grid.shape) for answer in trial(grid))
    if loaded and bad[(first := int(failed.argmin())) :].any():
        # In the deep cold no load can be carried, which says nothing of the edge above.
        grid, bad, failed = grid[first:], bad[first:], failed[first:]
    if bad.all() or not bad.any():
        return Edge(None, True, not failed.any(), never_safe=bool(bad.all()))
    changes = np.flatnonzero(bad[1:] != bad[:-1])
    index = changes[-1] if not bad[-1] and (from_above or bad[0]) else changes[0]
    safe, lost = (index + 1, index) if bad[index] else (index, index + 1)
    parts = _PARTS_AT_ONCE if at_once else 2
    value, hidden = bisect(trial, grid[safe], grid[lost], failed[lost], precision, parts)
    return Edge(None, True, False) if hidden else Edge(value, bool(lost > safe), True)
