"""The small files in `field/` have the structure and the quirks of real exports."""

from pathlib import Path

import numpy as np
import pytest

from scenarios import InputError, load_case, screen
from scenarios.fitting.request import FitRequest
from scenarios.inputs.schema import parse
from scenarios.loads.load import CURRENT
from scenarios.tables import read_table

FIELD = Path(__file__).with_name("field")


def read(kind, name, **options):
    request = parse(FitRequest, {"fit": {"kind": kind} | options})
    return request.read([(name, (FIELD / name).read_bytes())])[0]


@pytest.mark.parametrize(
    ("name", "headers", "peak"),
    [
        ("arbin-charge-question/log.csv", ["Test_Time", "Current", "Voltage"], 2),
        ("biologic-mpt/log.mpt", ["time/s", "I/mA", "Ecell/V", "Temperature/°C"], 6),
        ("maccor-day-clock/log.txt", ["TestTime", "Amps", "Volts", "Aux #1"], 12),
        ("maccor-test-sec/log.txt", ["Test (Sec)", "Amps", "Volts"], 6),
        ("neware-nested/log.csv", ["Total Time", "Current(A)", "Voltage(V)"], 6),
        ("neware-step-time/log.csv", ["Cumulative Time", "Current(A)", "Voltage(V)"], 6),
        ("quoted-lines/log.csv", ["Test Time (s)", "Current (A)", "Voltage (V)"], 0),
    ],
)
def test_a_cyclers_log_loads_with_no_option(name, headers, peak):
    reading = read("pulse", name)
    assert [source.header for source in reading.series.sources.values()] == headers
    assert reading.content.current.max() == peak
    assert reading.content.unplaced == ()


@pytest.mark.parametrize("name", ["biologic-mpt/log.mpt", "neware-nested/log.csv"])
def test_every_record_is_read_and_nothing_else(name):
    assert list(read("pulse", name).series["time"] % 4) == [0] * 29


def test_a_clock_of_days_goes_on_past_the_first():
    times = read("pulse", "maccor-day-clock/log.txt").series["time"]
    assert (times[1] - times[0], times[22] - times[0]) == (60, 86400 + 540)


def test_a_magnitude_beside_a_mode_equals_the_signed_current():
    unsigned, signed = (
        read("pulse", f"maccor-unsigned-current/{n}.txt") for n in ("log", "signed")
    )
    assert unsigned.content.current.min() < 0
    assert list(unsigned.content.current) == list(signed.content.current)


def test_a_struct_within_a_struct_is_read():
    assert "'pulse.T25'" in read("pulse", "matlab-nested-struct/log.mat").series.notes[0]


@pytest.mark.parametrize(
    ("name", "options", "peak"),
    [
        ("mettler-units-shift/scan.txt", {"sample_mass": "20 mg"}, 280),
        ("netzsch-exo-down/ExpDat_5.csv", {}, 257),
        ("netzsch-exo-down/ExpDat_10.csv", {}, 269),
        ("netzsch-exo-down/ExpDat_20.csv", {}, 280),
        ("ta-universal-analysis/scan.txt", {}, 269),
    ],
)
def test_a_scan_has_its_600_joules_a_gram_at_its_peak(name, options, peak):
    scan = read("dsc", name, **options).content
    heat = np.trapezoid(scan.flows.clip(0), scan.temperatures) / scan.ramp
    assert heat == pytest.approx(600e3, rel=0.01)
    assert scan.temperatures[scan.flows.argmax()] == pytest.approx(peak + 273.15, abs=2)


def test_a_scan_in_milliwatts_asks_for_a_mass_that_its_file_lacks():
    with pytest.raises(InputError, match="--sample-mass"):
        read("dsc", "mettler-units-shift/scan.txt")


def test_a_calibration_below_a_scan_is_skipped():
    reading = read("dsc", "perkinelmer-footer/scan.txt", sample_mass="5 mg")
    assert len(reading.series) == 40
    assert "melt" in reading.warnings[0]


@pytest.mark.parametrize(("name", "lines"), [("open", "lines 62 to 121"), ("spike", "line 62 ")])
def test_a_broken_thermocouple_is_no_runaway(name, lines):
    reading = read("trace", f"trace-open-thermocouple/{name}.csv")
    assert reading.content.log.runaway() is None
    assert reading.content.log.temperatures.max() < 150 + 273.15
    assert any(lines in warning for warning in reading.warnings)


def test_milliseconds_may_follow_a_colon():
    profile = load_case(FIELD / "keysight-milliseconds/case.yaml").scenario
    assert profile.ambient[-1].time == pytest.approx(59 * 60, abs=0.01)


@pytest.mark.parametrize("name", ["case", "right"])
def test_a_logged_charge_is_screened_as_one_with_or_without_a_negative_scale(name):
    result = screen(load_case(FIELD / f"load-sign/{name}.yaml"))
    assert result.verdict == "fail"
    assert result.trace["voltage_v"].max() > 4.4
    assert "Discharge is negative in this file, judging by the voltage" in result.notes[0]


def test_a_file_with_tabs_keeps_its_pulse():
    current = load_case(FIELD / "maccor-split-at-spaces/case.yaml").scenario.current
    pulse = current.times[current.values == 12]
    assert (current.values.min(), len(pulse), np.ptp(pulse)) == (0, 8, 7 * 60)
    unaided = CURRENT.from_table(
        read_table((FIELD / "maccor-split-at-spaces/log.txt").read_bytes())
    )
    assert list(unaided.values) == list(current.values)


def test_error_codes_are_one_fault_with_the_files_lines():
    with pytest.raises(InputError) as refused:
        load_case(FIELD / "profile-overrange-message/case.yaml")
    (fault,) = refused.value.faults
    assert fault.field == "scenario.ambient"
    assert "lines 32 to 34" in fault.message


def test_the_room_is_not_taken_for_the_chamber():
    with pytest.raises(
        InputError, match=r"'Chamber Air.*ambient: \{file: log.csv, columns"
    ) as asked:
        load_case(FIELD / "profile-wrong-column/case.yaml")
    assert "--" not in str(asked.value)
    result = screen(load_case(FIELD / "profile-wrong-column/right.yaml"))
    assert result.verdict == "fail"
    assert "column 3 ('Chamber Air (degC)')" in result.notes[0]
