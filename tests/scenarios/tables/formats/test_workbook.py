import io
import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from scenarios.inputs.errors import InputError
from scenarios.tables import Ambiguity, limits, read_table

ROWS = [["Time (s)", "T (°C)"], [0, 1.234], [60, 30]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def edited(raw, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(raw)) as source,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target,
    ):
        assert old in source.read("xl/worksheets/sheet1.xml")
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()


def test_the_one_sheet_with_a_table_is_read_with_its_row_numbers(trace):
    series = trace(workbook(About=[["Oven test"]], Log=[["Run 3"], [], *ROWS], Empty=[]))
    assert series["temperature"] == pytest.approx([274.384, 303.15])
    assert list(series.lines) == [4, 5]


def test_several_tables_are_asked_about(trace):
    raw = workbook(First=ROWS, Second=[*ROWS, [90, 40]])
    with pytest.raises(Ambiguity, match="--sheet") as asked:
        trace(raw)
    assert asked.value.options == ("First", "Second")
    assert len(trace(raw, sheet="second")) == len(trace(raw, sheet=2)) == 3


def test_stored_numbers_keep_their_value_beside_text_with_decimal_commas(trace):
    series = trace(workbook(Log=[*ROWS, [90, "40,5"]]))
    assert series["temperature"] == pytest.approx([274.384, 303.15, 313.65])


@pytest.mark.parametrize(
    "times",
    [
        [time(23, 59), time(0, 0, 30, 500_000)],
        [timedelta(hours=47, minutes=59), timedelta(days=2, seconds=30.5)],
        [time(23, 59), datetime(1900, 1, 1, 0, 0, 30, 500_000)],
        [datetime(2024, 3, 1, 23, 59), datetime(2024, 3, 2, 0, 0, 30, 500_000)],
    ],
)
def test_time_cells_become_seconds(trace, times):
    raw = workbook(Log=[["Time", "T_C"], *([moment, 20] for moment in times)])
    assert list(trace(raw)["time"]) == [0, 90.5]


def test_a_formula_without_its_result_is_no_blank_cell(trace):
    with pytest.raises(InputError, match="B4 holds a formula"):
        trace(workbook(Log=[*ROWS, [90, "=B3+10"]]))


@pytest.mark.parametrize("size", [b"A1:XFD1048576", b"A1:A1"])
def test_the_declared_size_is_not_believed(trace, size):
    assert len(trace(edited(workbook(Log=ROWS), b"A1:B3", size))) == 2


def test_a_row_far_down_the_sheet_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 1000)
    with pytest.raises(InputError, match="1,000 rows"):
        read_table(edited(workbook(Log=ROWS), b'<row r="3"', b'<row r="2000000000"'))


def test_a_workbook_that_unpacks_to_too_much_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more"):
        read_table(edited(workbook(Log=ROWS), b"<sheetData>", b"<sheetData>" + b" " * 2**20))


def test_a_damaged_workbook_is_refused():
    with pytest.raises(InputError, match="not a readable xlsx"):
        read_table(workbook(Log=ROWS)[:-200])
