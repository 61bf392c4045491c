import numpy as np
import pytest

from scenarios.tables import TEMPERATURE, TIME, read_measurement, read_table
from tests.calorimeters import DATA, needs_data

TIMES = np.arange(300.0) * 2
WARMING = (25 + 130 * (1 - np.exp(-TIMES / 400))).round(1)
RUNAWAY = np.where(TIMES < 400, WARMING, 150 + 700 * np.exp(-(TIMES - 400) / 200)).round(1)


def read(cells, times=TIMES):
    rows = "".join(f"{time},{cell}\n" for time, cell in zip(times, cells, strict=True))
    return read_measurement(read_table(f"time_s,T_C\n{rows}".encode()), [TIME, TEMPERATURE])


@pytest.mark.parametrize("rows", [[100], [100, 101, 102], list(range(200, 300))])
@pytest.mark.parametrize(
    "fault",
    ["9999", "9.9E+37", "-9.9e37", "-999", "+++++++", "BURNOUT", "OVER", "1372", "700", "0"],
)
def test_a_fault_is_named_by_its_lines_and_the_rest_is_kept(fault, rows):
    series = read([fault if row in rows else value for row, value in enumerate(WARMING)])
    assert series["temperature"] == pytest.approx(np.delete(WARMING, rows) + 273.15)
    (warning,) = series.warnings
    assert f" {rows[0] + 2} " in warning


def test_a_saturated_channel_gives_no_peak():
    rise = 25 + TIMES / 4 + np.exp(np.minimum(TIMES - 400, 40) / 6) * (TIMES < 500)
    series = read(np.minimum(rise, 400).round(1))
    assert series["temperature"].max() < 400 + 273.15
    assert "saturated" in series.warnings[0]


@pytest.mark.parametrize(
    "sound",
    [
        RUNAWAY,
        np.r_[WARMING[:-1], 800],  # the log ends with the runaway
        (150 - 125 * np.exp(-TIMES / 20)).round(0),  # a coarse logger, at a steady temperature
        np.minimum(25 + TIMES, 150),
        WARMING + np.random.default_rng(0).normal(0, 2, 300).round(1),
    ],
)
def test_a_sound_log_loses_no_row(sound):
    assert len(read(sound)) == 300


def test_a_runaway_between_sparse_rows_is_kept():
    assert len(read([*[150] * 20, 600, *[150] * 20], np.arange(41) * 1200)) == 41


@needs_data
def test_a_measured_runaway_is_kept():
    table = read_table((DATA / "heater-9540a/Cell_Level_Experiment.csv").read_bytes())
    series = read_measurement(table, [TIME, TEMPERATURE], {"temperature": "Cell 5 Temperature"})
    assert list(series["time"][:1790]) == list(range(1790))
