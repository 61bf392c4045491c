"""A known test is written in each instrument's dialect, and read back with no option."""

import csv
import io

import numpy as np
import openpyxl
import pytest

from scenarios import InputError, parse_case
from scenarios.fitting.request import FitRequest
from scenarios.inputs.schema import parse
from scenarios.loads.load import CURRENT
from scenarios.tables import TEMPERATURE, TIME, VOLTAGE, read_table
from tests import dialects

# As the instrument, an editor and Windows save a file.
SAVINGS = {0: ("cp1252", "\r\n"), 1: ("utf-8", "\n"), 2: ("utf-16", "\r\n"), 3: ("utf-8-sig", "\r")}
seeded = pytest.mark.parametrize("seed", SAVINGS)


def saved(text, seed):
    encoding, line_end = SAVINGS[seed]
    return text.replace("\n", line_end).encode(encoding)


def read_for(kind, raw):
    return parse(FitRequest, {"fit": {"kind": kind}}).read([("export.txt", raw)])[0]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        page = book.create_sheet(title)
        for row in csv.reader(io.StringIO(text)):
            page.append([float(c) if c.lstrip("-").replace(".", "").isdigit() else c for c in row])
    book.save(file := io.BytesIO())
    return file.getvalue()


@seeded
@pytest.mark.parametrize("dialect", dialects.CYCLERS)
def test_a_cyclers_export_gives_its_test_to_a_fit_and_to_a_load(dialect, seed):
    times, amperes, volts, celsius, _ = test = dialects.pulse_test(seed)
    raw = saved(dialects.CYCLERS[dialect](test), seed)
    reading = read_for("pulse", raw)
    assert reading.series["time"] == pytest.approx(times, abs=1e-5)
    assert reading.series["voltage"] == pytest.approx(volts)
    assert reading.series["temperature"] == pytest.approx(celsius + 273.15)
    assert reading.content.current == pytest.approx(amperes)
    assert reading.warnings == []
    signal = CURRENT.from_table(read_table(raw))
    assert signal.values == pytest.approx(amperes)
    assert signal.provenance.gap is None


@seeded
@pytest.mark.parametrize("dialect", dialects.ANALYSERS)
def test_an_analysers_export_gives_its_rate_its_mass_and_its_exotherm(dialect, seed):
    *_, ramp, _ = known = dialects.scan(seed)
    reading = read_for("dsc", saved(dialects.ANALYSERS[dialect](*known), seed))
    scan = reading.content
    assert scan.ramp == pytest.approx(ramp / 60, rel=1e-4)
    heat = np.trapezoid(scan.flows.clip(0), scan.temperatures) / scan.ramp
    assert heat == pytest.approx(600e3, rel=2e-3)
    assert scan.temperatures[scan.flows.argmax()] == pytest.approx(270 + 273.15, abs=1)
    assert not [warning for warning in reading.warnings if "charge" not in warning]


@seeded
@pytest.mark.parametrize("dialect", dialects.LOGGERS)
def test_a_loggers_export_is_a_profile(dialect, seed, tmp_path):
    times, celsius = dialects.oven_log(seed)
    (tmp_path / "log.txt").write_bytes(saved(dialects.LOGGERS[dialect](times, celsius), seed))
    profile = parse_case({"scenario": {"kind": "profile", "ambient": "log.txt"}}, tmp_path).scenario
    assert [point.time for point in profile.ambient] == pytest.approx(times, abs=1e-5)
    assert [point.temperature for point in profile.ambient] == pytest.approx(celsius + 273.15)
    assert profile.provenance.gap is None


@pytest.mark.parametrize(
    ("dialect", "title"), [("arbin", "Channel_1_1"), ("neware_flat", "record")]
)
def test_a_cyclers_workbook_is_read_from_its_sheet_of_records(dialect, title):
    test = dialects.pulse_test(0)
    other = "Cycle,Capacity\n1,2.9\n2,2.8\n"
    raw = workbook(Info=other, **{title: dialects.CYCLERS[dialect](test)}, cycle=other)
    assert read_for("pulse", raw).content.current == pytest.approx(test[1])


@pytest.mark.parametrize("as_workbook", [False, True])
@pytest.mark.slow
def test_an_export_that_a_spreadsheet_saved_again_reads_the_same(as_workbook):
    groups = (
        (dialects.CYCLERS, [dialects.pulse_test(1)], [TIME, VOLTAGE]),
        (dialects.ANALYSERS, dialects.scan(1), [TIME, TEMPERATURE]),
        (dialects.LOGGERS, dialects.oven_log(1), [TIME]),
    )
    for writers, known, columns in groups:
        for name, writer in writers.items():
            table = read_table((text := writer(*known)).encode())
            if table.separator == " ":
                continue
            rows = list(csv.reader(io.StringIO(text), delimiter=table.separator))
            width = max(map(len, rows))
            csv.writer(padded := io.StringIO()).writerows(r + [""] * (width - len(r)) for r in rows)
            raw = workbook(Sheet=padded.getvalue()) if as_workbook else padded.getvalue().encode()
            again = read_table(raw)
            assert again.declared == table.declared, name
            for role, values in table.series(columns).values.items():
                assert again.series(columns)[role] == pytest.approx(values), name


def test_a_last_line_that_is_cut_short_is_left_out():
    test = dialects.pulse_test(0)
    text = dialects.battery_data_format(test).rsplit(",", 3)[0][:-2]
    series = read_for("pulse", text.encode()).series
    assert series["voltage"] == pytest.approx(test[2][:-1])


def test_a_spoilt_cell_in_an_export_is_refused_by_its_line():
    lines = dialects.biologic(dialects.pulse_test(0)).split("\n")
    lines[11] = lines[11].replace("\t", "\tx", 1)
    with pytest.raises(InputError, match=r"line 12, column 2 \('time/s'\)"):
        read_for("pulse", "\n".join(lines).encode())


@pytest.mark.parametrize("group", ["CYCLERS", "ANALYSERS", "LOGGERS"])
def test_an_export_that_ends_early_is_read_or_refused_and_never_crashes(group):
    known = {"CYCLERS": [dialects.pulse_test(1)], "ANALYSERS": dialects.scan(1)}
    for writer in getattr(dialects, group).values():
        text = writer(*known.get(group, dialects.oven_log(1)))
        for length in range(1, 700, 23):
            try:
                read_table(text[:length].encode())
            except InputError:
                continue


def test_a_blank_line_after_each_line_of_a_toa5_table_changes_nothing():
    times, celsius = dialects.oven_log(1)
    table = read_table(dialects.campbell(times, celsius).replace("\n", "\n\n").encode())
    assert table.series([TIME, TEMPERATURE])["temperature"] == pytest.approx(celsius + 273.15)
