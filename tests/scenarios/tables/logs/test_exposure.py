import json
import re

import numpy as np
import pytest

from scenarios import InputError, parse_case, screen
from scenarios.inputs.schema import parse
from scenarios.loads.load import Load

MINUTES = np.arange(60) * 60
WARM = (40 + np.random.default_rng(0).normal(0, 0.2, 60)).round(1)


def table(times, *columns, header="time_s,oven_c"):
    rows = (",".join(map(str, row)) for row in zip(times, *columns, strict=True))
    return "\n".join([header, *rows])


def profile(text, **keys):
    return parse_case({"cell": "kim-2007", "scenario": {"kind": "profile", "ambient": text}} | keys)


def with_cells(values, rows, cell):
    return [cell if row in rows else value for row, value in enumerate(values)]


def test_a_gap_is_a_doubt_that_a_stored_case_keeps_and_a_user_can_acknowledge():
    text = table(MINUTES + 7200 * (MINUTES >= 1800), WARM)
    stored = parse_case(json.loads(json.dumps(profile(text).resolved())))
    result = screen(stored)
    assert [doubt.code for doubt in result.doubts] == ["exposure_gap"]
    assert "from line 31 to 32" in result.doubts[0].message
    assert "column 2 ('oven_c')" in result.notes[0]
    assert screen(profile(text, acknowledge="exposure_gap")).verdict == "pass"


@pytest.mark.parametrize("rows", [range(20), range(20, 40), range(40, 60)])
def test_rows_without_a_value_are_a_gap_wherever_they_are(rows):
    assert profile(table(MINUTES, with_cells(WARM, rows, "NAN"))).scenario.provenance.gap


@pytest.mark.parametrize(
    "times",
    [
        [0, 60, 120, 180, 36000, 36060],  # a plan
        np.r_[np.arange(30), 30 + 600 * np.arange(30)],  # a change of rate
        np.delete(MINUTES, [10, 30, 31]),
    ],
)
def test_neither_a_plan_nor_a_slower_rate_is_a_gap(times):
    assert profile(table(times, WARM[: len(times)])).scenario.provenance.gap is None


def test_a_flat_top_is_a_gap_only_in_a_noisy_log():
    ramp = 25 + 4.37 * np.arange(60)
    noisy = ramp + np.random.default_rng(0).normal(0, 0.5, 60)
    gaps = (profile(table(MINUTES, np.minimum(each, 200).round(1))) for each in (noisy, ramp))
    saturated, planned = (case.scenario.provenance.gap for case in gaps)
    assert "exactly 200 °C" in saturated
    assert planned is None


def test_a_load_has_a_gap_only_where_its_current_is_unknown():
    def gap(amperes):
        text = table(MINUTES + 7200 * (MINUTES >= 1800), amperes, header="time_s,current_a")
        load = parse(Load, parse(Load, {"current": text}).resolved())
        return load.current.provenance.gap

    assert gap(np.tile([1.0, 3.0], 30))
    assert gap(np.ones(60)) is None
    assert gap(with_cells(np.tile([1.0, 3.0], 30), [29, 30], 0.0)) is None


@pytest.mark.parametrize(
    ("rows", "cell", "said"),
    [([30], "OVER", "error code.* line 32"), (range(50, 60), 9.9e37, "code.* lines 52 to 61")],
)
def test_error_codes_that_could_hide_the_worst_are_refused(rows, cell, said):
    with pytest.raises(InputError, match=said) as refused:
        profile(table(MINUTES, with_cells(WARM, rows, cell)))
    assert len(refused.value.faults) == 1


@pytest.mark.parametrize(
    ("times", "rows", "cell", "said"),
    [
        (MINUTES, [30], 900, "line 32 .*spike"),
        (range(60), [30], 800, "line 32 .*spike"),
        (MINUTES, [30, 31], 1372, "lines 32 to 33 .*end of the sensor's scale"),
        (MINUTES, range(40, 60), 0, "exactly 0 °C at lines 42 to 61"),
        (MINUTES, range(20, 40), -99, "exactly -99 °C at lines 22 to 41"),
    ],
)
def test_a_fault_that_could_hide_the_worst_is_neither_a_pass_nor_a_peak(times, rows, cell, said):
    result = screen(profile(table(times, with_cells(WARM, rows, cell))))
    assert result.verdict == "inconclusive"
    assert re.search(said, {d.code: d.message for d in result.doubts}["exposure_gap"])
    assert result.events["peak"].temperature_c < 42


def test_a_planned_quench_is_no_disconnected_channel():
    assert profile(table(MINUTES, [70] * 30 + [0] * 30)).scenario.provenance.gap is None


@pytest.mark.parametrize("cell", [9999, -100])
def test_a_glitch_that_cannot_be_a_real_peak_is_left_out_and_named(cell):
    scenario = profile(table(range(60), with_cells(WARM, [30], cell))).scenario
    kept = [point.temperature - 273.15 for point in scenario.ambient]
    assert kept == pytest.approx(np.delete(WARM, 30))
    assert "line 32" in scenario.provenance.in_words()
    assert scenario.provenance.gap is None


def test_a_slight_spike_is_kept_and_raises_no_doubt():
    scenario = profile(table(range(60), with_cells(WARM, [30], 120))).scenario
    assert scenario.ambient[30].temperature == pytest.approx(120 + 273.15)
    assert "line 32" in scenario.provenance.in_words()
    assert scenario.provenance.gap is None


def test_a_load_that_the_first_release_stored_with_an_error_code_opens_with_a_doubt():
    amperes = with_cells(np.ones(60), [30, 31], 9999)
    text = table(MINUTES, amperes, header="time (s),current (A)")
    signal = parse(Load, parse(Load, {"current": text}).resolved()).current
    assert signal.values.max() == 1
    assert "lines 32 to 33" in signal.provenance.gap


@pytest.mark.parametrize("sign", [1, -1])
def test_a_clipped_current_is_a_doubt_unless_it_is_a_plan(sign):
    planned = sign * (6 + 6 * np.sin(np.arange(200) / 15))
    measured = planned + np.random.default_rng(0).normal(0, 0.1, 200)

    def gap(amperes, limit):
        text = table(range(200), amperes.clip(-limit, limit).round(3), header="time_s,current_a")
        return parse(Load, {"current": text}).current.provenance.gap

    assert "clipped" in gap(measured, 10)
    assert gap(measured, 20) is None
    assert gap(planned, 10) is None


def test_one_long_interval_may_end_a_plan_but_not_a_log():
    times = np.r_[MINUTES[:-1], 36000]
    assert profile(table(times, np.minimum(25 + np.arange(60), 70))).scenario.provenance.gap is None
    assert profile(table(times, WARM)).scenario.provenance.gap
    resumed = MINUTES + 7200 * (MINUTES >= 3300)
    assert profile(table(resumed, [25] * 60)).scenario.provenance.gap


def test_one_hot_row_of_an_hourly_log_is_kept():
    scenario = profile(table(60 * MINUTES, with_cells(WARM, [30], 150))).scenario
    assert scenario.ambient[30].temperature == pytest.approx(150 + 273.15)


def test_a_lone_surge_is_kept_unless_the_voltage_denies_it():
    amperes = np.array(with_cells(np.ones(60), [30], 50.0))
    for volts, peak in ((3.9 - 0.02 * amperes, 50), (np.full(60, 3.88), 1)):
        text = table(range(60), amperes, volts, header="time_s,current_a,voltage_v")
        signal = parse(Load, {"current": text}).current
        assert signal.values.max() == peak
        assert "line 32" in signal.provenance.in_words()


def test_a_log_of_over_a_year_is_one_fault():
    with pytest.raises(InputError, match="366 days, from line 39 on") as refused:
        profile(table(10 * np.arange(60), WARM, header="time (d),oven_c"))
    assert len(refused.value.faults) == 1


def test_a_far_hotter_channel_is_asked_about_unless_it_is_a_cell_in_a_chamber():
    with pytest.raises(InputError, match="far hotter"):
        profile(table(MINUTES, WARM, WARM + 100, header="time_s,Ambient (C),TC1 (C)"))
    with pytest.raises(InputError, match="far hotter"):
        profile(table(MINUTES, WARM, WARM + 100, header="time_s,Ambient (C),Cell (C)"))
    assert profile(table(MINUTES, WARM, WARM + 100, header="time_s,Oven (C),Cell (C)"))


@pytest.mark.parametrize("air", ["Chamber temperature (°C)", "oven_temperature_c", "ambient_c"])
def test_a_column_of_the_cell_is_no_rival_of_its_surroundings(air):
    case = profile(table(MINUTES, WARM, WARM - 3, header=f"time_s,{air},Cell temperature (°C)"))
    result = screen(case)
    assert (result.verdict, f"column 2 ('{air}')" in result.notes[0]) == ("pass", True)
    with pytest.raises(InputError, match="several columns"):
        profile(table(MINUTES, WARM, WARM, header=f"time_s,{air},Cell air temperature (°C)"))


@pytest.mark.parametrize("cell", ["Cell temperature (°C)", "Cell (C)"])
def test_a_cell_that_heats_itself_in_the_log_but_not_in_the_model_earns_no_pass(cell):
    case = profile(table(MINUTES, WARM, WARM + MINUTES / 20, header=f"time_s,Oven (C),{cell}"))
    stored = parse_case(json.loads(json.dumps(case.resolved())))
    assert [doubt.code for doubt in screen(stored).doubts] == ["exposure_gap"]


def test_a_set_point_is_asked_about_if_a_thermometer_overshoots_it():
    header = "time_s,Chamber Setpoint (C),TC1 (C)"
    assert profile(table(MINUTES, [40] * 60, WARM, header=header))
    with pytest.raises(InputError, match="is hotter than"):
        profile(table(MINUTES, [30] * 60, WARM, header=header))


def test_advice_is_what_the_route_in_hand_takes(tmp_path):
    text = "Time,Current (A)\n0,1\n5,2\n"
    (tmp_path / "log.csv").write_text(text)
    with pytest.raises(
        InputError, match=r"as in current: \{file: log.csv, columns: \{time: '1:s'\}\}"
    ):
        parse(Load, {"current": "log.csv"}, tmp_path)
    assert parse(Load, {"current": {"file": "log.csv", "columns": {"time": "1:s"}}}, tmp_path)
    with pytest.raises(InputError, match=r"under headers such as 'time \(s\)'"):
        parse(Load, {"current": text})


@pytest.mark.parametrize("rows", ["0,25\n300,170\n7500,", "0,25\n600,\n1200,\n9000,60"])
def test_blank_cells_are_a_gap_in_a_short_table_too(rows):
    assert profile(f"time_s,oven_c\n{rows}").scenario.provenance.gap


def test_a_channel_that_is_logged_in_every_third_row_has_no_gap():
    blank = [row for row in range(58) if row % 3]
    assert not profile(
        table(MINUTES[:58], with_cells(WARM[:58], blank, ""))
    ).scenario.provenance.gap


def test_a_hotter_column_is_asked_about_without_a_unit_unless_it_counts_the_rows():
    header, hot = "time_s,Ambient (°C),CH2", np.minimum(25 + 5 * np.arange(60), 180)
    with pytest.raises(InputError, match="CH2"):
        profile(table(MINUTES, WARM, hot, header=header))
    assert profile(table(MINUTES, WARM, 30 + np.arange(60), header=header))


@pytest.mark.parametrize(
    ("header", "written", "amperes"),
    [
        ("Charge current (A)", 5, -5),
        ("Charge current (A)", -5, -5),
        ("Discharge current (A)", -5, 5),
        ("Charge/discharge current (A)", 5, 5),
        ("current_a", -5, -5),
    ],
)
def test_a_header_that_names_the_direction_gives_the_sign(header, written, amperes):
    load = parse(Load, {"current": f"time_s,{header}\n0,{written}\n900,{written}"})
    assert list(load.current.values) == [amperes, amperes]


def test_values_without_a_time_are_a_gap():
    assert "no time" in profile("time_min,oven_c\n0,25\n10,50\n60,50\n,180").scenario.provenance.gap


def test_blank_currents_between_two_rests_are_a_gap():
    rows = "0,1\n60,1\n60,0\n120,0\n120,\n520,\n520,0\n600,0"
    assert parse(Load, {"current": f"time_s,current_a\n{rows}"}).current.provenance.gap


@pytest.mark.parametrize("name", ["Hold time", "Dwell time", "Pulse time"])
def test_the_length_of_each_step_is_not_taken_for_the_clock(name):
    with pytest.raises(InputError, match="is the length of each step") as refusal:
        profile(f"Step,{name} (min),Temperature (°C)\n1,10,25\n2,60,155\n3,90,25")
    assert name not in str(refusal.value).partition("choose")[2]


def test_a_current_in_c_is_a_c_rate_and_no_temperature():
    rates = "Time (s),Current (C)\n0,1\n60,2"
    with pytest.raises(InputError, match="no column is named as temperature"):
        profile(rates)
    with pytest.raises(InputError, match=r"holds C-rates.*multiply the column by the capacity"):
        parse(Load, {"current": rates})
    both = parse(Load, {"current": "Time (s),Current (C),Current (A)\n0,1,3\n60,2,6"})
    assert list(both.current.values) == [3, 6]


def test_a_c_rate_beside_a_temperature_is_reported_as_a_current():
    text = "Time (s),Current (C),Temp (C)\n0,2,25\n60,2,30"
    assert profile(text).scenario.provenance.current.endswith("shows a current of up to 2C.")


def test_a_rising_state_of_charge_shows_a_charge():
    load = parse(Load, {"current": "time_s,current_a,SOC (%)\n0,4,20\n600,4,43\n900,4,55"})
    assert list(load.current.values) == [-4, -4, -4]
