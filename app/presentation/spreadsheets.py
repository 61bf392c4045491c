"""A table as a CSV or xlsx file, in which text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any

from app.formatting import spreadsheet_text

CSV = "text/csv"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

Table = Iterable[Sequence[object]]
"""Rows, of which the first holds the headings."""


def spreadsheet(table: Table, file_format: str) -> bytes:
    """As "csv" or "xlsx"."""
    rows = ([_plain(value) for value in row] for row in table)
    return _workbook(rows) if file_format == "xlsx" else _csv(rows)


def _plain(value: object) -> object:
    if isinstance(value, datetime):
        return value.astimezone(UTC).replace(tzinfo=None, microsecond=0)
    if isinstance(value, list):
        value = ", ".join(map(str, value))
    return _NOT_XML.sub(" ", value) if isinstance(value, str) else value


def _csv(rows: Table) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(
        [spreadsheet_text(value) if isinstance(value, str) else value for value in row]
        for row in rows
    )
    # Without the mark, Excel takes UTF-8 for its own code page.
    return text.getvalue().encode("utf-8-sig")


def _workbook(rows: Table) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Tcrit")
    sheet.freeze_panes = "A2"

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, value)
        # Otherwise =1+1 would be saved as a formula, and #N/A as an error.
        text.data_type = "s"
        return text

    for number, row in enumerate(rows):
        for column in range(len(row) if number == 0 else 0):
            sheet.column_dimensions[get_column_letter(column + 1)].width = 22
        sheet.append([cell(value) for value in row])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
