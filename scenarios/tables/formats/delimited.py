"""Text with cells between tabs, semicolons, commas, bars or spaces."""

import csv
import io
import re
from collections import Counter
from itertools import pairwise

from scenarios.inputs.errors import InputError
from scenarios.inputs.text import decode
from scenarios.tables.cells import CLOCK, SPACES, holds_a_row, is_datum, is_missing, is_value
from scenarios.tables.formats.grid import Grid
from scenarios.tables.headers import known_unit
from scenarios.tables.limits import MAX_COLUMNS, check_rows, check_shape
from scenarios.tables.notes import listed

# In order of preference where two fit equally well.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}
_SAMPLE_LINES = 60
_SAMPLE_LENGTH = 2_000
_DECLARED = re.compile(r'"?sep=([\t;,|])"?[\t;,| ]*\n', re.IGNORECASE)
_WRAPPED = re.compile(r'"((?:[^"]|"")*+)"[\t;, ]*')
# A row goes on past a line's end only within a cell that begins with a quotation mark.
_ROW = re.compile(r'(?:(?<![^\n\t ,;|])"(?:[^"]++|"")*+"|[^\n"]++|")++')
_MAX_TITLE_LINES = 1_000
# Between spaces, a quoted text and a date with its time are each still one cell.
_SPACED_CELL = re.compile(
    rf'"([^"]*)"|((?:\d{{1,4}}[-/.]\w{{1,3}}[-/.]\d{{1,4}} |\d{{1,4}}d )?{CLOCK}(?!\S)|\S+)'
)


def read_lines(raw: bytes, most_rows: int | None = None) -> tuple[list[str], str, list[str]]:
    """The file's lines, the separator if its first line declares one, and notes."""
    text = decode(raw)
    if most_rows:
        filled = (row for row in _ROW.finditer(text) if row[0].strip('\t ,;|"'))
        for count, _ in enumerate(filled):
            check_rows(count, most_rows)
    check_shape(rows=text.count("\n"))
    if declared := _DECLARED.match(text):
        text = text[declared.end() - 1 :]
    lines, notes = text.split("\n"), []
    if _is_wrapped(lines):
        lines = [
            found[1].replace('""', '"') if (found := _WRAPPED.fullmatch(line)) else line
            for line in lines
        ]
        notes.append("Each whole line was in quotation marks, which were removed.")
    return lines, declared[1] if declared else "", notes


def split(lines: list[str], separator: str, first: int = 1) -> Grid:
    """The cells of lines, of which the first has the number `first` in the file."""
    numbers, notes = list(range(first, first + len(lines))), []
    if separator == SPACES:
        return Grid(_split_at_spaces(lines), numbers, [], separator)
    text = "\n".join(lines)
    check_shape(cells=text.count(separator))
    if '"' not in text:
        return Grid([line.split(separator) for line in lines], numbers, [], separator)
    try:
        rows, numbers, long = _split_quoted(text, separator, first)
    except csv.Error:
        # An unclosed quote would swallow every row below it.
        notes.append("The quotation marks do not pair up, so each line was read by itself.")
        rows = [split_line(line, separator) for line in lines]
    else:
        if long:
            notes.append(f"A quoted cell runs over several lines from line {listed(long)}.")
    return Grid(rows, numbers, notes, separator)


def in_words(encoding: str, separator: str) -> str:
    name = encoding.removesuffix("-sig").upper()
    return f"Read as {name} text with {_SEPARATORS[separator]} between cells."


def _is_wrapped(lines: list[str]) -> bool:
    """Whether a spreadsheet took each row for one cell, and saved it again in quotation marks."""
    sample = _sample(lines)
    inside = [found[1] for line in sample if (found := _WRAPPED.fullmatch(line))]
    # A single column of numbers with decimal commas has a header without one.
    parted = [text for text in inside if re.search("[,;\t|]", text)]
    return (
        len(parted) == len(inside) > len(sample) / 2
        and any(holds_a_row(text, 2) for text in inside)
        and not all(map(is_value, inside))
    )


def _split_quoted(
    text: str, separator: str, first: int
) -> tuple[list[list[str]], list[int], list[str]]:
    """The rows, the line on which each starts, and the starts of those that span lines."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    rows, numbers, long, start = [], [], [], first
    for row in reader:
        rows.append(row)
        numbers.append(start)
        if reader.line_num + first - 1 > start:
            long.append(str(start))
        start = reader.line_num + first
    return rows, numbers, long


def _split_at_spaces(lines: list[str]) -> list[list[str]]:
    rows, cells = [], 0
    for line in lines:
        rows.append(split_line(line, SPACES))
        cells += len(rows[-1])
        if not len(rows) % 1000:
            check_shape(cells=cells)
    filled = [index for index, row in enumerate(rows[:_MAX_TITLE_LINES]) if row]
    for at, below in pairwise(filled):
        if (
            len(rows[at]) < len(rows[below])
            and all(map(_is_unit, rows[at][:20]))
            and any(map(is_value, rows[below]))
        ):
            headers = lines[at - 1] if at and len(rows[at - 1]) == len(rows[below]) else ""
            rows[at] = _aligned(lines[at], lines[below], headers, len(rows[below]))
    return rows


def _is_unit(cell: str) -> bool:
    return bool(known_unit(cell)) or re.fullmatch(r"[(\[].*[)\]]", cell) is not None


def _aligned(units: str, data: str, headers: str, width: int) -> list[str]:
    """A row of units that lacks some, with each in the column that it stands in.

    Where the columns are not lined up, nothing shows which unit is whose, so each is asked.
    """
    unclear = [f"[{' or '.join(unit.strip('()[]') for unit in units.split())} or none]"] * width
    columns = [cell.span() for cell in _SPACED_CELL.finditer(data)]
    names = [cell.span() for cell in _SPACED_CELL.finditer(headers)] or columns
    if len(columns) != width or len(names) != width or "  " not in units:
        return unclear
    spans = [(min(a[0], b[0]), max(a[1], b[1])) for a, b in zip(columns, names, strict=True)]
    row = [""] * width
    for unit in re.finditer(r"\S+", units):
        under = [at for at, (a, b) in enumerate(spans) if a < unit.end() and unit.start() < b]
        if len(under) != 1 or row[under[0]]:
            return unclear
        row[under[0]] = unit[0]
    return row


def split_line(line: str, separator: str) -> list[str]:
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


def _sample(lines: list[str]) -> list[str]:
    filled = list(filter(str.strip, lines))
    step = max(1, len(filled) // _SAMPLE_LINES)
    return [line[:_SAMPLE_LENGTH] for line in filled[::step]]


def find_separator(lines: list[str]) -> str:
    sample = _sample(lines)
    fits = {separator: _fit(sample, separator) for separator in _SEPARATORS}
    # Spaces within the cells of a file with tabs, or in its titles, are no separators.
    tabbed = [line for line in sample if "\t" in line.strip()]
    if 2 * len(tabbed) > len(sample) or sum(holds_a_row(line, 2) for line in tabbed) > 2:
        fits[SPACES] = 0.0
    return max(fits, key=fits.__getitem__) if any(fits.values()) else ","


def _fit(sample: list[str], separator: str) -> float:
    """How well a separator splits the lines: into rows of one width, with whole values in them."""
    rows = [row for line in sample if len(row := split_line(line, separator)) > 1]
    if separator == SPACES:
        # Every sentence splits at spaces, so only rows of values count.
        rows = [row for row in rows if 2 * sum(map(is_value, row)) > len(row)]
    if not rows:
        return 0.0
    of_one_width = Counter(map(len, rows)).most_common(1)[0][1]
    values = sum(sum(is_datum(cell) or is_missing(cell) for cell in row) / len(row) for row in rows)
    return of_one_width + 2 * values
