"""From the bytes of an upload to a table, by what the bytes are rather than the file's name."""

from scenarios.inputs.errors import InputError, quoted
from scenarios.inputs.text import size_in_words
from scenarios.tables.formats.delimited import read_delimited
from scenarios.tables.formats.matlab import read_matlab
from scenarios.tables.formats.workbook import read_workbook
from scenarios.tables.layout import lay_out
from scenarios.tables.limits import MAX_BYTES
from scenarios.tables.numerals import MARKS
from scenarios.tables.series import Table

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an xls workbook, or one with a password",
    b"%PDF-": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
    b"\x89HDF": "an HDF5 file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}


def read_table(
    raw: bytes, filename: str = "", *, sheet: str | int | None = None, decimal: str | None = None
) -> Table:
    """Read a CSV, TSV, text, xlsx or MATLAB file. `filename` only names it in messages.

    `sheet` is a sheet's name or 1-based number, or a MATLAB struct's name. `decimal` is "point"
    or "comma". Each is needed only where the file leaves a doubt.
    """
    name = quoted(filename) if filename else "the file"
    if len(raw) > MAX_BYTES:
        raise InputError(f"{name} is larger than the limit of {size_in_words(MAX_BYTES)}")
    mark = MARKS.get(decimal or "", decimal or "")
    if mark and mark not in MARKS.values():
        raise InputError(f"the decimal mark must be point or comma, not {quoted(decimal)}")
    for start, kind in _OTHER_FORMATS.items():
        if raw.startswith(start):
            raise InputError(f"{name} is {kind}; save the table as CSV or as a plain xlsx workbook")
    if raw[124:128] in (b"\x00\x01IM", b"\x01\x00MI") or raw.startswith(b"MATLAB 7.3 MAT-file"):
        return read_matlab(raw, sheet)
    grid = read_workbook(raw, sheet) if raw.startswith(b"PK\x03\x04") else read_delimited(raw)
    return lay_out(grid, mark, name)
