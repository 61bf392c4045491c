"""Where a log that was written at a steady rate has no rows for a long time."""

from collections.abc import Iterator

import numpy as np

from scenarios import words
from scenarios.tables.logs.sensors import MIN_ROWS, Floats
from scenarios.tables.notes import lines_in_words
from scenarios.tables.series import Series

# A gap lasts so many of the intervals around it, and so many seconds or such a share of the log.
_INTERVALS, _SECONDS = 5, 300.0
_BRIEF_INTERVALS, _BRIEF_SECONDS, _SHARE = 10, 60.0, 0.05
_AROUND = 5  # rows on either side


def gaps_in_words(whole: Series, series: Series, role: str, is_export: bool) -> list[str]:
    """Rows of the `whole` that have no value count as well, at the ends of the log too."""
    times = np.r_[whole["time"][0], series["time"], whole["time"][-1]]
    lines = np.r_[whole.lines[0], series.lines, whole.lines[-1]]
    found = list(_gaps(times))
    if role != "temperature":
        found = [row for row in found if not _is_steady(series[role], row - 1)]
    found = sorted({*found, *_blank_stretches(whole, series, times)})
    if not is_export and len(series) == len(whole):
        found = [row for row in found if not _ends_a_plan(series["time"], series[role], row - 1)]
    if not found:
        return []
    row = max(found, key=lambda row: times[row + 1] - times[row])
    span = words.time_span(times[row + 1] - times[row])
    where = f"from line {lines[row]} to {lines[row + 1]}"
    others = f", the longest of {len(found):,} gaps" if len(found) > 1 else ""
    return [f"The log has no values for {span}, {where}{others}."]


def untimed_in_words(whole: Series) -> list[str]:
    """One such row among the others loses little, but any before or after them may be the worst."""
    lines = np.array(whole.untimed, int)
    outside = (lines < whole.lines[0]) | (lines > whole.lines[-1])
    if not outside.any() and len(lines) <= _SHARE * len(whole):
        return []
    return [f"The log has values but no time at {lines_in_words(list(whole.untimed))}."]


def _gaps(times: Floats) -> Iterator[int]:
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
        sides = [spans[max(at - _AROUND, 0) : at], spans[at + 1 : at + 1 + _AROUND]]
        sides = [side for side in sides if len(side) >= 3]
        usual = max(np.median(side) for side in sides)
        is_steady = any(len(side) == _AROUND and side.max() <= 2 * side.min() for side in sides)
        intervals = _INTERVALS if spans[at] >= _SECONDS else _BRIEF_INTERVALS
        if is_steady and spans[at] > intervals * usual:
            yield int(rows[at])


def _blank_stretches(whole: Series, series: Series, times: Floats) -> Iterator[int]:
    """The row before each. Rows that have a time and no value show a gap however few they are."""
    spans, total = np.diff(times), times[-1] - times[0]
    blanks = np.diff(np.r_[-1, np.searchsorted(whole.lines, series.lines), len(whole)]) - 1
    # A channel that is logged in every few rows only has blanks all along, and no gap.
    usual = np.median(spans[1:-1]) if len(series) >= _AROUND else 0.0
    is_long = (spans >= _SHARE * total) & (spans > 2 * usual)
    yield from map(int, np.flatnonzero((blanks > 0) & is_long))


def _is_steady(load: Floats, row: int) -> bool:
    """Whether the load rests on both sides of a gap, or holds one level well before and after."""
    if not 0 <= row < len(load) - 1:
        return False
    slack = 0.02 * np.abs(load).max()
    around = load[max(row - _AROUND + 1, 0) : row + _AROUND + 1]
    return bool(np.abs(load[row : row + 2]).max() <= slack or np.ptp(around) <= slack)


def _ends_a_plan(times: Floats, values: Floats, row: int) -> bool:
    """Whether rows without noise give way to a few corners. A logger would resume its rate."""
    later = np.diff(times[row:])
    if row < 1 or len(later) >= MIN_ROWS:
        return False
    resumes = ((later > 0) & (later < 2 * np.median(np.diff(times[: row + 1])))).any()
    steps = np.diff(values[: row + 1])
    turns = np.count_nonzero(np.diff(np.sign(steps[steps != 0])))
    return bool(not resumes and turns <= 0.05 * len(steps))
