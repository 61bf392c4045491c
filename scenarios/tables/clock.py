"""Clock times and timestamps, as seconds from the first."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from scenarios.tables.cells import DAYS, is_missing
from scenarios.tables.numerals import BadCell

_DAY = 86_400.0
_CLOCK = re.compile(
    r"(\d{1,6}):([0-5]?\d)(?::([0-5]?\d))?(?:[.,](\d+))?(?:\s*([ap])\.?m\.?)?", re.I | re.A
)
_DAYS = re.compile(DAYS)
_MILLISECONDS = re.compile(r"(?<=:\d\d:\d\d):(?=\d{3}(?!\d))")
_DATED = re.compile(r"(\d{1,4})([-/. ])(\d\d?|[A-Za-z]{3,9})\2(\d{1,4})(?:[T,_ ]\s*(.+))?", re.A)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


class TwoReadings(Exception):
    """The times differ by which of `formats` they are in."""

    def __init__(self, *formats: str) -> None:
        self.formats = formats


def read_times(cells: Sequence[str], form: str) -> tuple[NDArray[np.float64], str]:
    """Seconds from the first time, and the format taken. `form` is what file or user said of it."""
    filled = {index: cell.strip() for index, cell in enumerate(cells) if not is_missing(cell)}
    dated = _DATED.fullmatch(next(iter(filled.values())))
    seconds, form = _timestamps(filled, form.lower()) if dated else _clocks(filled, form.lower())
    times = np.full(len(cells), np.nan)
    times[list(filled)] = np.round(seconds - seconds[0], 6)
    return times, form


def clock_seconds(text: str, short: str = "h:mm") -> float:
    """A clock's reading. `short` is the form of one with two fields."""
    match = _CLOCK.fullmatch(text)
    if not match:
        return _with_further_fields(text)
    hours, minutes, seconds, fraction, half = match.groups()
    if seconds is None and short == "mm:ss":
        hours, minutes, seconds = "0", hours, minutes
    elif (seconds is None and fraction) or (half and int(hours) > 12):
        raise ValueError(text)
    hour = int(hours) % 12 + 12 * (half in "pP") if half else int(hours)
    return hour * 3600 + int(minutes) * 60 + float(f"{seconds or 0}.{fraction or 0}")


def _with_further_fields(text: str) -> float:
    """With days in front, as `1d 02:00:00` and `1:02:00:00`, or milliseconds after a colon."""
    text, days = _MILLISECONDS.sub(".", text), "0"
    if found := _DAYS.match(text):
        text, days = text[found.end() :], found[1] or "0"
    if text.count(":") == 3:
        days, _, text = text.partition(":")
    if not _CLOCK.fullmatch(text):
        raise ValueError(text)
    return int(days) * _DAY + clock_seconds(text)


def _clocks(cells: dict[int, str], form: str) -> tuple[NDArray[np.float64], str]:
    short = [cell for cell in cells.values() if cell.count(":") == 1]
    if not short:
        form = "h:mm:ss"
    elif re.fullmatch(r"min|m+:s+\S*", form) or any(re.search(r"[.,]\d", cell) for cell in short):
        form = "mm:ss"
    elif re.fullmatch(r"h|h+:m+", form) or short[0][-1] in "mM.":
        form = "h:mm"
    else:
        raise TwoReadings("h:mm", "mm:ss")
    seconds = np.empty(len(cells))
    for position, (index, cell) in enumerate(cells.items()):
        try:
            seconds[position] = clock_seconds(cell, form)
        except ValueError:
            raise BadCell(index, f"is not a time in the form {form}") from None
    # A clock that falls by over half its face has come round; a smaller fall is left to be seen.
    face = 3600.0 if form == "mm:ss" else _DAY
    if seconds.max() < face and not _DAYS.match(next(iter(cells.values()))):
        seconds[1:] += face * np.cumsum(np.diff(seconds) < -face / 2)
    return seconds, form


def _timestamps(cells: dict[int, str], form: str) -> tuple[NDArray[np.float64], str]:
    first = _DATED.fullmatch(next(iter(cells.values())))
    assert first
    if len(first[1]) == 4 or form.startswith("y"):
        orders = ["ymd"]
    elif re.match(r"dmy|d+\W", form) or first[2] == "." or first[3].isalpha():
        orders = ["dmy"]
    else:
        orders = ["mdy"] if re.match(r"mdy|m+\W+d", form) else ["dmy", "mdy"]
    readings, faults = {}, []
    for order in orders:
        try:
            readings[order] = _in_order(cells, order)
        except BadCell as fault:
            faults.append(fault)
    if not readings:
        raise max(faults, key=lambda fault: fault.index)
    seconds, *others = sorted(readings.values(), key=_longest_step)
    # In the wrong order, a log that is written by the minute or the hour leaps a month at midnight.
    if len(cells) >= 10 and _longest_step(seconds) <= _DAY / 4:
        return seconds, "timestamp"
    if others and not np.allclose(seconds - seconds[0], others[0] - others[0][0], rtol=0):
        raise TwoReadings(*orders)
    return seconds, "timestamp"


def _longest_step(seconds: NDArray[np.float64]) -> float:
    return float(np.abs(np.diff(seconds)).max(initial=0.0))


def _in_order(cells: dict[int, str], order: str) -> NDArray[np.float64]:
    seconds = np.empty(len(cells))
    for position, (index, cell) in enumerate(cells.items()):
        try:
            seconds[position] = _timestamp(cell, order)
        except (ValueError, OverflowError):
            raise BadCell(index, "is not a date and time like the first") from None
    return seconds


def _timestamp(cell: str, order: str) -> float:
    if order == "ymd" and cell[4:5] == "-" and not _MILLISECONDS.search(cell):
        try:
            moment = datetime.fromisoformat(cell.removesuffix("UTC").rstrip())
        except ValueError:
            pass  # such as an hour with AM or PM
        else:
            return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    match = _DATED.fullmatch(cell)
    if not match:
        raise ValueError(cell)
    return _midnight(match.group(1, 3, 4), order) + clock_seconds(match[5] or "0:00")


@lru_cache(maxsize=64)
def _midnight(parts: tuple[str, ...], order: str) -> float:
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    number = int(month) if month.isdigit() else _MONTHS.index(month[:3].lower()) + 1
    when = date(int(year) + 2000 * (len(year) <= 2), number, int(day))
    return (when - date(1970, 1, 1)).days * _DAY
