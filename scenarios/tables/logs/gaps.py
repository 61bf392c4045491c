"""Where a log that was written at a steady rate has no rows for a long time."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from scenarios.tables.logs.sensors import MIN_ROWS

# A gap lasts so many of the intervals around it, and so many seconds or such a share of the log.
_INTERVALS, _SECONDS = 5, 300.0
_BRIEF_INTERVALS, _BRIEF_SECONDS, _SHARE = 10, 60.0, 0.05
AROUND = 5  # rows on either side


def gaps(times: NDArray[np.float64]) -> Iterator[int]:
    """The row before each gap."""
    rows = np.flatnonzero(np.diff(times) > 0)
    spans = np.diff(times)[rows]
    if len(spans) < MIN_ROWS - 1:
        return
    brief = max(_BRIEF_SECONDS, _SHARE * spans.sum())
    # Only an interval that is longer than a neighbour can be one, and a steady log has few such.
    padded = np.r_[np.inf, spans, np.inf]
    longer = spans > 2 * np.minimum(padded[:-2], padded[2:])
    for at in np.flatnonzero(longer & (spans >= min(_SECONDS, brief))):
        sides = [spans[max(at - AROUND, 0) : at], spans[at + 1 : at + 1 + AROUND]]
        sides = [side for side in sides if len(side) >= 3]
        usual = max(np.median(side) for side in sides)
        is_steady = any(len(side) == AROUND and side.max() <= 2 * side.min() for side in sides)
        intervals = _INTERVALS if spans[at] >= _SECONDS else _BRIEF_INTERVALS
        if is_steady and spans[at] > intervals * usual:
            yield int(rows[at])
