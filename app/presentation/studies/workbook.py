"""A study's table as a workbook. Its CSV has no byte-order mark, so Excel misreads that."""

import csv
import io
import re
from collections.abc import Iterable

from app.formatting import spreadsheet_text
from app.presentation.spreadsheets import spreadsheet
from scenarios import InputError
from scenarios.inputs.labels import is_label

MAX_ROWS = 50_000
_WORDS = ("fault", "reason", "remedy", "warnings")
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[+-]\d\d\d?)?", re.ASCII)
_TRUTHS = {"true": True, "false": False}


def check_size(cases: int) -> None:
    if cases > MAX_ROWS:
        raise InputError(
            f"A workbook holds up to {MAX_ROWS:,} cases, and this study has {cases:,}. Use the CSV."
        )


def workbook(pieces: Iterable[str]) -> bytes:
    """From the CSV, which is all that is stored of a study's table."""
    header, *rows = csv.reader(io.StringIO("".join(pieces), newline=""))
    readers = [_text if name in _WORDS or is_label([name]) else _value for name in header]
    typed = ([read(cell) for read, cell in zip(readers, row, strict=True)] for row in rows)
    return spreadsheet([list(map(_text, header)), *typed], "xlsx")


def _text(cell: str) -> object:
    """Without the mark that keeps it from being a formula in CSV: a workbook's cell has a type."""
    return (cell[1:] if spreadsheet_text(cell[1:]) == cell else cell) or None


def _value(cell: str) -> object:
    if _NUMBER.fullmatch(cell):
        return float(cell)
    return _TRUTHS[cell] if cell in _TRUTHS else _text(cell)
