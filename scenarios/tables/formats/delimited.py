"""Text with cells between tabs, semicolons, commas, bars or spaces."""

import csv
import io
import re
from collections import Counter

from scenarios.inputs.errors import InputError
from scenarios.inputs.text import decode, encoding_of
from scenarios.tables.cells import CLOCK, is_datum, is_missing, is_value
from scenarios.tables.grid import SPACES, Grid
from scenarios.tables.limits import MAX_COLUMNS, check_shape
from scenarios.tables.notes import listed

# In order of preference where two fit equally well.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}
_SAMPLE_LINES = 60
_SAMPLE_LENGTH = 2_000
_DECLARED = re.compile(r'"?sep=([\t;,|])"?[\t;,| ]*\n', re.IGNORECASE)
# Between spaces, a quoted text and a date with its time are each still one cell.
_SPACED_CELL = re.compile(
    rf'"([^"]*)"|((?:\d{{1,4}}[-/.]\w{{1,3}}[-/.]\d{{1,4}} )?{CLOCK}(?!\S)|\S+)'
)


def read_delimited(raw: bytes) -> Grid:
    text = decode(raw)
    check_shape(rows=text.count("\n"))
    declared = _DECLARED.match(text)
    if declared:
        text = text[declared.end() - 1 :]
    lines = text.split("\n")
    separator = declared[1] if declared else _find_separator(lines)
    notes = [
        f"Read as {encoding_of(raw).removesuffix('-sig').upper()} text "
        f"with {_SEPARATORS[separator]} between cells."
    ]
    numbers = list(range(1, len(lines) + 1))
    if separator == SPACES:
        return Grid(_split_at_spaces(lines), numbers, notes, separator)
    check_shape(cells=text.count(separator))
    if '"' not in text:
        return Grid([line.split(separator) for line in lines], numbers, notes, separator)
    try:
        rows, numbers, long = _split_quoted(text, separator)
    except csv.Error:
        # An unclosed quote would swallow every row below it.
        notes.append("The quotation marks do not pair up, so each line was read by itself.")
        rows = [_split_line(line, separator) for line in lines]
    else:
        if long:
            notes.append(f"A quoted cell runs over several lines from line {listed(long)}.")
    return Grid(rows, numbers, notes, separator)


def _split_quoted(text: str, separator: str) -> tuple[list[list[str]], list[int], list[str]]:
    """The rows, the line on which each starts, and the starts of those that span lines."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    rows, numbers, long, start = [], [], [], 1
    for row in reader:
        rows.append(row)
        numbers.append(start)
        if reader.line_num > start:
            long.append(str(start))
        start = reader.line_num + 1
    return rows, numbers, long


def _split_at_spaces(lines: list[str]) -> list[list[str]]:
    rows, cells = [], 0
    for line in lines:
        rows.append(_split_line(line, SPACES))
        cells += len(rows[-1])
        if not len(rows) % 1000:
            check_shape(cells=cells)
    return rows


def _split_line(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        cells = line.split(maxsplit=MAX_COLUMNS)
        if len(cells) <= MAX_COLUMNS and ('"' in line or ":" in line):
            return [inside or bare for inside, bare in _SPACED_CELL.findall(line)]
        return cells
    if '"' not in line:
        return line.split(separator)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise InputError(
            f"a cell is longer than the limit of {csv.field_size_limit():,} characters"
        ) from None


def _find_separator(lines: list[str]) -> str:
    filled = list(filter(str.strip, lines))
    step = max(1, len(filled) // _SAMPLE_LINES)
    sample = [line[:_SAMPLE_LENGTH] for line in filled[::step]]
    fits = {separator: _fit(sample, separator) for separator in _SEPARATORS}
    return max(fits, key=fits.__getitem__) if any(fits.values()) else ","


def _fit(sample: list[str], separator: str) -> float:
    """How well a separator splits the lines: into rows of one width, with whole values in them."""
    rows = [row for line in sample if len(row := _split_line(line, separator)) > 1]
    if separator == SPACES:
        # Every sentence splits at spaces, so only rows of values count.
        rows = [row for row in rows if 2 * sum(map(is_value, row)) > len(row)]
    if not rows:
        return 0.0
    of_one_width = Counter(map(len, rows)).most_common(1)[0][1]
    values = sum(sum(is_datum(cell) or is_missing(cell) for cell in row) / len(row) for row in rows)
    return of_one_width + 2 * values
