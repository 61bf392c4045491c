"""From the bytes of an upload to a table, by what the bytes are rather than the file's name."""

from dataclasses import replace

from scenarios.inputs.errors import InputError, quoted
from scenarios.inputs.text import encoding_of, size_in_words
from scenarios.tables import instruments
from scenarios.tables.formats import delimited
from scenarios.tables.formats.layout import lay_out
from scenarios.tables.formats.matlab import read_matlab
from scenarios.tables.formats.workbook import read_workbook
from scenarios.tables.instruments.export import Page
from scenarios.tables.limits import MAX_BYTES
from scenarios.tables.numerals import MARKS
from scenarios.tables.series import Table

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an xls workbook, or one with a password",
    b"%PDF-": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
    b"\x89HDF": "an HDF5 file",
    b"PAR1": "a Parquet file",
    b"BIO-LOGIC MODULAR FILE": "a binary BioLogic file, which EC-Lab exports as text (mpt)",
    b"NEWARE": "a binary Neware file, which BTSDA can export",
    b"\x00\x01\x00\x00Standard Jet": "an Access database, as Arbin's res files are",
    b"TDSm": "a binary LabVIEW file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}


def read_table(
    raw: bytes,
    filename: str = "",
    *,
    sheet: str | int | None = None,
    decimal: str | None = None,
    most_rows: int | None = None,
) -> Table:
    """Read a CSV, TSV, text, xlsx or MATLAB file. `filename` only names it in messages.

    `sheet` is a sheet's name or 1-based number, or a MATLAB struct's name. `decimal` is "point"
    or "comma". Each is needed only where the file leaves a doubt. A table with far more rows than
    `most_rows` is refused before it is read; the caller checks the exact number.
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
    if raw.startswith(b"PK\x03\x04"):
        grid = read_workbook(raw, sheet, instruments.RECORD_SHEETS, most_rows)
        if export := instruments.recognise(Page.of_sheet(grid)):
            return export.table(grid.notes, mark, name)
        return lay_out(grid, mark, name)
    lines, separator, notes = delimited.read_lines(raw, most_rows)
    if export := instruments.recognise(Page(lines)):
        how = delimited.in_words(encoding_of(raw), export.separator)
        return export.table([how, *notes], mark, name)
    grid = delimited.split(lines, separator or delimited.find_separator(lines))
    how = delimited.in_words(encoding_of(raw), grid.separator)
    return lay_out(replace(grid, notes=[how, *notes, *grid.notes]), mark, name)
