"""One sheet of an xlsx workbook, as a grid of text."""

import io
import re
import zipfile
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any

from kinetics.runtime.quiet import without_warnings
from scenarios.inputs.errors import InputError, quoted, unknown
from scenarios.tables.ambiguity import Ambiguity
from scenarios.tables.cells import StoredNumber
from scenarios.tables.formats.grid import Grid
from scenarios.tables.limits import check_rows, check_shape, check_unpacked
from scenarios.tables.notes import listed

_ROWS_TO_JUDGE_A_SHEET = 200
_DAY_ZERO = datetime(1899, 12, 31)
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
# Formats 9 and 10 are the built-in percentages.
_PERCENT_STYLE = re.compile(rb"""numFmtId=["'](?:9|10)["']|formatCode=["'][^<>%]{0,255}%""")
_PADDED_STYLE = re.compile(rb"""formatCode=["']00+["']""")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')


def read_workbook(
    raw: bytes, sheet: str | int | None, records: re.Pattern[str], most_rows: int | None = None
) -> Grid:
    """`records` matches the titles of the sheets in which instruments keep their measurements."""
    import openpyxl

    try:
        with without_warnings():  # about styles and extensions
            formulas, percentages = _inspect(raw)
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            page = _choose(book.worksheets, sheet, records)
            rows = _rows(page, percentages, most_rows)
            if formulas:
                _check_calculated(page, openpyxl.load_workbook(io.BytesIO(raw), read_only=True))
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in zipfile, expat or openpyxl
        raise InputError(
            "the file is not a readable xlsx workbook; save it again as xlsx or CSV"
        ) from error
    notes = [f"Read sheet {quoted(page.title)} of an xlsx workbook."]
    if others := [quoted(other.title) for other in book.worksheets if other is not page]:
        notes.append(f"Sheets not read: {listed(others)}.")
    return Grid(rows, list(range(1, len(rows) + 1)), notes)


def _inspect(raw: bytes) -> tuple[bool, bool]:
    """Refuse what is too large before it is parsed.

    Tells whether a formula may lack its result, and whether a cell may be shown as a percentage
    or with leading zeros.
    """
    formulas = percentages = False
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        check_unpacked(sum(part.file_size for part in archive.infolist()))
        for part in archive.infolist():
            with archive.open(part) as file:
                content = file.read(part.file_size)  # never more than it declares
            if part.filename.endswith((".xml", ".rels")) and b"<!ENTITY" in content:
                raise InputError("the workbook declares XML entities, which no spreadsheet writes")
            check_shape(rows=content.count(b"</row>"), cells=content.count(b"</c>"))
            formulas = formulas or _UNCALCULATED.search(content) is not None
            if b"styleSheet" in content[:1000]:
                percentages |= any(s.search(content) for s in (_PERCENT_STYLE, _PADDED_STYLE))
    return formulas, percentages


def _choose(pages: list[Any], sheet: str | int | None, records: re.Pattern[str]) -> Any:
    for page in pages:
        page.reset_dimensions()  # the declared size is often wrong, and may be huge
    if sheet is not None and sheet != "":
        by_name = {str(number): page for number, page in enumerate(pages, 1)}
        if isinstance(sheet, str):
            by_name |= {page.title.casefold(): page for page in pages}
        if str(sheet).casefold() in by_name:
            return by_name[str(sheet).casefold()]
        titles = [page.title for page in pages]
        raise Ambiguity(unknown("sheet", sheet, titles), "sheet", options=titles)
    visible = [page for page in pages if page.sheet_state == "visible"] or pages
    if len(visible) == 1:
        return visible[0]
    widths = {page: _second_widest(page) for page in visible}
    tables = [page for page in visible if widths[page] > 1]
    tables = tables or [page for page in visible if widths[page]] or visible[:1]
    tables = [page for page in tables if records.fullmatch(page.title)] or tables
    if len(tables) > 1:
        titles = [page.title for page in tables]
        raise Ambiguity(
            f"the sheets {listed([quoted(title) for title in titles])} each hold a table; "
            "say which to read",
            "sheet",
            options=titles,
            answers=titles[:1],
        )
    return tables[0]


def _second_widest(page: Any) -> int:
    """The number of cells that a sheet fills in at least two rows."""
    rows = islice(page.iter_rows(values_only=True), _ROWS_TO_JUDGE_A_SHEET)
    return sorted([0, 0, *(len(row) - row.count(None) for row in rows)])[-2]


def _rows(page: Any, percentages: bool, most: int | None) -> list[list[str]]:
    rows: list[list[str]] = []
    cells = filled = 0
    for row in page.iter_rows(values_only=not percentages):
        cells += len(row)
        check_shape(rows=len(rows) + 1, cells=cells)
        rows.append(list(map(_as_shown if percentages else _text, row)))
        while rows[-1] and not rows[-1][-1]:
            rows[-1].pop()
        filled += bool(rows[-1])
        check_rows(filled, most)
    return rows


def _check_calculated(page: Any, book_with_formulas: Any) -> None:
    """A formula that was saved without its result would otherwise pass for a blank cell."""
    formulas = book_with_formulas[page.title]
    formulas.reset_dimensions()
    for results, written in zip(page.iter_rows(), formulas.iter_rows(), strict=True):
        for result, cell in zip(results, written, strict=True):
            if cell.data_type == "f" and result.value is None and result.data_type == "n":
                raise InputError(
                    f"cell {cell.coordinate} holds a formula that was never calculated; "
                    "open the workbook in a spreadsheet and save it again"
                )


def _as_shown(cell: Any) -> str:
    """A spreadsheet stores 100 % as 1, which under a header in % would be read as 1 %."""
    if type(cell.value) in (int, float) and "%" in _LITERAL.sub("", cell.number_format):
        return f"{100 * cell.value:.13g} %"
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format):  # a label, such as 007
        return StoredNumber(f"{cell.value:0{len(cell.number_format)}d}")
    return _text(cell.value)


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return StoredNumber(value)
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime) and value.year <= 1900:  # a time cell that has passed 24 h
        value -= _DAY_ZERO
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds()), 3), 60)
        sign = "-" if value < timedelta(0) else ""
        clock = f"{sign}{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
        return clock.removesuffix(".000")
    return str(value)
