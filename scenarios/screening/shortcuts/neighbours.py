"""Spares a dense sweep the costly verdict of a row that lies between two close rows that agree."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from scenarios.screening.batch import Batch, Columns

CLOSE = 2.0  # K, between the nominal peaks of all the rows from one to the other
NEARLY_EQUAL = 0.03
_HEAT = ("scenario.temperature", "scenario.ambient", "scenario.power")
STRIDE = 64  # rows


def fill_in(batch: Batch, found: Columns, rows: np.ndarray, settle: Callable[[int], None]) -> None:
    """Give each of `rows` its outcome in `found`, by `settle` or from the rows on either side."""
    for end in np.unique(rows[:1].tolist() + rows[-1:].tolist()).tolist():
        settle(end)
    stretches = [rows]
    while stretches:
        if len(stretch := stretches.pop()) < 3:
            continue
        first, last = stretch[0], stretch[-1]
        if found["outcome"][first] == found["outcome"][last] and _is_close(batch, found, stretch):
            for name in found.keys() & {"outcome", "doubt", "remedy"}:
                found[name][stretch[1:-1]] = found[name][first]
        else:
            middle = len(stretch) // 2
            settle(int(stretch[middle]))
            stretches += [stretch[: middle + 1], stretch[middle:]]


def cleared_rows(
    batch: Batch, found: Columns, rows: np.ndarray, clears: Callable[[np.ndarray], np.ndarray]
) -> np.ndarray:
    """Which of `rows` it `clears`. It is not asked of close rows between two that it does."""
    anchors = np.union1d(np.arange(0, len(rows), STRIDE), [len(rows) - 1])
    cleared, asked = np.zeros((2, len(rows)), bool)
    cleared[anchors], asked[anchors] = clears(rows[anchors]), True
    for first, last in pairwise(anchors):
        if cleared[first] and cleared[last] and _is_close(batch, found, rows[first : last + 1]):
            cleared[first:last] = asked[first:last] = True
    if not asked.all():
        cleared[~asked] = clears(rows[~asked])
    return cleared


def _is_close(batch: Batch, found: Columns, stretch: np.ndarray) -> bool:
    """Whether these rows step along one value in one direction, and all peak about alike.

    Only more heat is always harsher. Along any other value the worst may lie between two rows, so
    those must themselves be nearly equal.
    """
    columns = {path: column[stretch] for path, column in batch.values.items()}
    moving = [path for path, column in columns.items() if np.ptp(column)]
    if batch.normals is not None or len(moving) != 1:
        return False
    values, peaks = columns[moving[0]], found["peak_temperature_c"][stretch]
    steps = np.diff(values)
    return bool(
        ((steps > 0).all() or (steps < 0).all())
        and np.ptp(peaks) <= CLOSE
        and (moving[0] in _HEAT or np.ptp(values) <= NEARLY_EQUAL * np.abs(values).min())
    )
