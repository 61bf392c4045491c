"""Where a series of measurements starts and ends among the rows of a table."""

import re

from scenarios.inputs.errors import InputError
from scenarios.tables.cells import is_clock, is_datum, is_missing, is_spoilt, is_value
from scenarios.tables.notes import skipped
from scenarios.tables.table import TextTable

_SUMMARY = re.compile(r"(total|sum|summe|mean|average|avg|max|maximum|min|minimum)\W*", re.I)
_TALLY = re.compile(r"total|count|points|rows|lines|records|samples|export|[:=]$", re.I)
_MAX_FOOTER_ROWS = 1_000


def span_of_data(table: TextTable, notes: list[str]) -> slice:
    """The rows that are left without further headings above and remarks or totals below."""
    count = len(table)
    start = 0
    while start < min(count, _MAX_FOOTER_ROWS) and not any(map(is_datum, table.row(start).cells)):
        start += 1
    if start == min(count, _MAX_FOOTER_ROWS):
        raise InputError("the table holds no numbers")
    end = _start_of_appendix(table, start)
    while end > max(start + 1, count - _MAX_FOOTER_ROWS):
        if not _is_footer(table.row(end - 1).cells, table.row(start).cells):
            break
        end -= 1
    if end < count and table.lines[end] == table.lines[end - 1] + 1:
        end += _may_be_data(table.row(end).cells, table.row(start).cells)
    notes += skipped(table.lines[:start], "without numbers, above the data")
    notes += skipped(table.lines[end:], "of text below the data")
    return slice(start, end)


def _start_of_appendix(table: TextTable, start: int) -> int:
    """The title of a block of another shape below the data, such as a calibration; or the end."""
    first, end = table.row(start).cells, len(table)
    leading = next(at for at, cell in enumerate(first) if is_datum(cell))
    for index in range(len(table) - 1, max(start, len(table) - _MAX_FOOTER_ROWS), -1):
        row = table.row(index).cells
        alike = [is_datum(cell) == is_datum(above) for cell, above in zip(row, first, strict=True)]
        has_text = any(re.search(r"[^\W\d]{4}", cell) and not is_spoilt(cell) for cell in row)
        if all(alike) or (is_datum(row[leading]) and not any(row[:leading])):
            break
        if has_text and not any(map(is_datum, row)):
            end = index
    return end


def _is_footer(row: tuple[str, ...], first: tuple[str, ...]) -> bool:
    """Whether a row starts with words where data has a number. A mistyped number is no footer."""
    filled = [index for index, cell in enumerate(row) if not is_missing(cell)]
    if not filled:
        return False
    label, above = row[filled[0]], first[filled[0]]
    if _SUMMARY.fullmatch(label):
        return True
    if is_value(label):
        return len(filled) == 1 and is_clock(label) and not is_clock(above)
    if not any(is_datum(row[index]) for index in filled[1:]):
        return not label[0].isdigit() or re.search(r"[^\W\d]{4}", label) is not None
    return is_datum(above) and not is_spoilt(label)


def _may_be_data(row: tuple[str, ...], first: tuple[str, ...]) -> bool:
    """Whether a row right under the data is, but for one word, more of it, as `end,200` is."""
    odd = [
        cell
        for cell, above in zip(row, first, strict=True)
        if is_value(above) and (not is_value(cell) or is_clock(cell) != is_clock(above))
    ]
    if len(odd) != 1 or not any(map(is_value, row)):
        return False
    return not (_SUMMARY.fullmatch(odd[0]) or _TALLY.search(odd[0]))
