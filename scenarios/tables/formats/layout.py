"""Which rows of a grid are titles, the header, the units and the data."""

import re
from collections import Counter
from itertools import compress, zip_longest

from scenarios.inputs.errors import InputError
from scenarios.tables.cells import (
    SPACES,
    holds_a_row,
    is_clock,
    is_datum,
    is_missing,
    is_spoilt,
    is_value,
)
from scenarios.tables.columns import COMMON_WORDS
from scenarios.tables.formats.grid import Grid
from scenarios.tables.headers import known_unit, split_headers, words
from scenarios.tables.limits import check_shape
from scenarios.tables.notes import skipped
from scenarios.tables.series import Table
from scenarios.tables.table import UNDECLARED, Declared

Rows = list[list[str]]

_MAX_TITLE_ROWS = 1_000
_SAMPLE_ROWS = 50
_TELLING_CELLS = 20  # of a row, which are enough to say what kind of row it is
_RULE = re.compile(r"[-=_*+|: ]*[-=_*]{4}[-=_*+|: ]*")


def lay_out(grid: Grid, decimal: str, name: str) -> Table:
    texts = [text.strip() for text in map("".join, grid.rows)]
    rows, lines = list(compress(grid.rows, texts)), list(compress(grid.lines, texts))
    if not rows:
        raise InputError(f"{name} is empty")
    check_shape(rows=len(rows), columns=max(map(len, rows)))
    usual, numeric, width = _shape(rows)
    start = _first_data_row(rows, usual, numeric)
    if grid.separator == SPACES:
        rows[:start] = [_regroup(row, width) for row in rows[:start]]
    top = _header_row(rows[:start], numeric, width)
    header = [] if top is None else rows[top]
    units_at = _unit_row(rows, top, start)
    units = [] if units_at is None else rows[units_at]
    heads = [at for at in (top, units_at) if at is not None]
    while not heads and start and _is_spoilt_data(rows[start - 1], numeric, width):
        start -= 1
    first = max(heads) + 1 if heads else start
    # Names that could not be matched to the columns are still no licence to assume others.
    above = words(" ".join(rows[start - 1])) if start else ()
    headerless = top is None and not {"time", "temp", "temperature"} & {*above}

    notes = [*grid.notes, *skipped(lines[: min(heads, default=start)], "above the table")]
    notes.append("There is no header." if top is None else f"The header is on line {lines[top]}.")
    if units_at is not None:
        notes.append(f"The units are on line {lines[units_at]}.")
    rows, lines = _data(rows[first:], lines[first:], [header, units], grid.separator, width, notes)
    data = Grid(rows, lines, notes, grid.separator)
    return tabulate(data, header, units, decimal, name, headerless=headerless)


def tabulate(
    data: Grid,
    header: list[str],
    units: list[str],
    decimal: str,
    name: str,
    *,
    headerless: bool = False,
    declared: Declared = UNDECLARED,
) -> Table:
    """The table of rows that are all data."""
    rows, lines = data.rows, data.lines
    if not rows:
        raise InputError(f"{name} has no rows of data below its header")
    check_shape(rows=len(rows), columns=max(len(header), len(units), *map(len, rows)))
    columns = list(zip_longest(header, units, *rows, fillvalue=""))
    while not "".join(columns[-1]).strip():
        columns.pop()
    return Table(
        [" ".join(column[0].split()) for column in columns],
        [column[2:] for column in columns],
        lines,
        data.notes,
        unit_row=[column[1] for column in columns],
        separator=data.separator,
        decimal=decimal,
        overlong_lines=_overlong(rows, lines, header, data.separator),
        headerless=headerless,
        declared=declared,
    )


def _extent(row: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(row) if cell.strip()), default=0)


def _shape(rows: Rows) -> tuple[list[str], tuple[int, ...], int]:
    """A usual row of data, the columns in which it holds numbers, and its width."""
    sample = rows[:: -max(1, len(rows) // _SAMPLE_ROWS)]
    kinds = [tuple(at for at, cell in enumerate(row) if is_datum(cell)) for row in sample]
    counts = Counter(kinds)
    # Weighted by breadth, so that a long preamble of `key, number` rows is outvoted.
    numeric = max(counts, key=lambda kind: counts[kind] * len(kind) ** 2)
    alike = [row for row, kind in zip(sample, kinds, strict=True) if kind == numeric]
    widths = Counter(map(_extent, alike))
    return alike[len(alike) // 2], numeric, widths.most_common(1)[0][0] if numeric else max(widths)


def _first_data_row(rows: Rows, usual: list[str], numeric: tuple[int, ...]) -> int:
    """The first row that is surely data; in a table without numbers, the end of the search."""
    wanted = {at: _form(usual[at]) for at in numeric[:_TELLING_CELLS]}
    for index, row in enumerate(rows[:_MAX_TITLE_ROWS]):
        filled = [at for at in wanted if at < len(row) and not is_missing(row[at])]
        if 2 * len(filled) > len(wanted) and all(_form(row[at]) == wanted[at] for at in filled):
            return index
    return min(len(rows), _MAX_TITLE_ROWS)


def _form(cell: str) -> tuple[bool, bool, bool]:
    return is_datum(cell), is_value(cell), is_clock(cell)


def _is_spoilt_data(row: list[str], numeric: tuple[int, ...], width: int) -> bool:
    """Whether a row on top of a table without a header is data with a fault, not a title."""
    cells = [row[at] for at in numeric if at < len(row)]
    if len(row) < width or not any(is_value(cell) and not is_clock(cell) for cell in cells):
        return False
    return is_missing(cells[0]) or is_spoilt(cells[0])


def _header_row(above: Rows, numeric: tuple[int, ...], width: int) -> int | None:
    """Of the rows above the data, the one that names the most of its columns."""
    ranks = {}
    for index, row in enumerate(above):
        filled = [cell for cell in row[:width] if cell.strip()]
        some = filled[:_TELLING_CELLS]
        if len(filled) < min(2, width) or any(map(is_value, some)) or _is_rule(row):
            continue
        if _is_unit_row(row) and (index or all(map(known_unit, some))):
            continue
        headings = split_headers(some, []) if numeric else []
        named = sum(bool(COMMON_WORDS & {*words(heading.name)}) for heading in headings)
        telling = 2 * named + sum(bool(known_unit(heading.unit)) for heading in headings)
        # Among equals, settings stand above a header of numbers and cases below one of text.
        place = index if 0 in numeric else -index
        ranks[index] = (len(filled), not any(map(is_datum, some)), telling, place)
    return max(ranks, key=ranks.__getitem__, default=None)


def _unit_row(rows: Rows, top: int | None, start: int) -> int | None:
    nearby = range(start)[-1:] if top is None else range(top + 1, min(start, top + 3))
    for index in nearby:
        if _is_unit_row(rows[index]) or (top is not None and "".join(rows[index]).strip() == "-"):
            return index
        if not _is_rule(rows[index]):
            break
    return None


def _is_unit_row(row: list[str]) -> bool:
    cells = [cell.strip("# ") for cell in row if not is_missing(cell)][:_TELLING_CELLS]
    units = [cell for cell in cells if known_unit(cell) or re.fullmatch(r"[(\[].*[)\]]", cell)]
    others = [cell for cell in cells if cell not in units]
    if any(is_datum(cell) or COMMON_WORDS & {*words(cell)} for cell in others):
        return False
    return bool(units) and len(units) >= len(others)


def _is_rule(row: list[str]) -> bool:
    text = "".join(row)
    return len(text) < 2_000 and not text.strip("-=_*+|: ") and _RULE.match(text) is not None


def _is_comment(row: list[str], separator: str) -> bool:
    """`# remark` is one; a case named `#3` or `# 3` and a spreadsheet's `#DIV/0!` are not."""
    first = row[0].strip()
    if re.match(r"#(\d|[A-Z/0]+[!?]|N/A)", first) or not first.startswith(("#", "//", "```")):
        return False
    if re.fullmatch(r"# \d+", first) and any(map(is_datum, row[1:])):
        return all(is_value(cell) or is_missing(cell) for cell in row[1:])
    return separator == SPACES or first.startswith("# ") or not any(map(is_datum, row[1:]))


def _regroup(row: list[str], width: int) -> list[str]:
    """Join the words of a header that was split at spaces, if that gives one a column."""
    cells = row[1:] if row[0] in ("#", "%") else row
    if len(cells) <= width:
        return cells
    text = re.sub(r" ?/ ?", "/", " ".join(cells))
    text = re.sub(r"(?i)\b(date) (time)\b", r"\1/\2", text)  # as their cells were joined
    if len(text) > 2_000:
        return [text]
    attached: list[str] = []
    for cell in re.findall(r"(?:[^\s(\[]|[(\[][^)\]]*[)\]])+", text):
        if attached and (cell[0] in "([" or known_unit(cell)):
            attached[-1] += " " + cell
        else:
            attached.append(cell)
    up_to_units = [""]
    for cell in attached:
        up_to_units[-1] = f"{up_to_units[-1]} {cell}".strip()
        if split_headers([cell], [])[0].unit:
            up_to_units.append("")
    for grouped in (attached, list(filter(None, up_to_units))):
        if len(grouped) == width:
            return grouped
    return [text]


def _data(
    rows: Rows, lines: list[int], heads: Rows, separator: str, width: int, notes: list[str]
) -> tuple[Rows, list[int]]:
    """The rows under the header that are neither remarks nor the header again."""
    starts = {head[0] for head in heads if head}
    left_out: dict[int, str] = {}
    for index, row in enumerate(rows):
        if row[0] in starts and row in heads:
            left_out[index] = "repeating the header"
        elif row[0].startswith(("#", "//", "--", "==", "__", "**", "```")) and (
            _is_comment(row, separator) or _is_rule(row)
        ):
            left_out[index] = "of remarks"
        elif separator == SPACES and len(row) != width and all(map(is_value, row)):
            left_out[index] = (
                f"without {width} cells, since spaces do not show which cell is missing"
            )
    # Lone cells that a blank line sets off below the table are no part of it.
    end = len(rows)
    for index in range(len(rows) - 1, 0, -1):
        if width < 2 or _extent(rows[index]) > 1 or is_datum(rows[index][0]):
            break
        if holds_a_row(rows[index][0], width):
            break
        if lines[index] > lines[index - 1] + 1:
            end = index
    left_out |= dict.fromkeys(range(end, len(rows)), "below the table")
    for why in dict.fromkeys(left_out.values()):
        notes += skipped([lines[at] for at, reason in left_out.items() if reason == why], why)
    if not left_out:
        return rows, lines
    kept = [index not in left_out for index in range(len(rows))]
    return list(compress(rows, kept)), list(compress(lines, kept))


def _overlong(rows: Rows, lines: list[int], header: list[str], separator: str) -> list[int]:
    """Lines with numbers past the header's end, which may have shifted the other cells.

    A decimal comma between commas does that to a row, and a column of row names to them all.
    """
    if not separator:
        return []
    named = _extent(header) or Counter(map(len, rows)).most_common(1)[0][0]
    if len(header) > named and max(map(len, rows)) <= len(header):
        return []  # a spreadsheet wrote every row to one width, so these columns only lack names
    return [
        line
        for row, line in zip(rows, lines, strict=True)
        if len(row) > named and is_value(row[named])
    ]
