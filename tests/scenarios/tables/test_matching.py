import pytest

from scenarios import tables
from scenarios.inputs import units
from scenarios.inputs.errors import InputError
from scenarios.tables import Ambiguity, Column, Source, parse_choices, read_table

BARE = {"time": "1:s", "temperature": "2:degC"}
HEADERS = [
    (tables.TIME, 2, "time_s; t_s; TIME (S); Seconds; t/s; Test_Time(s); Zeit in s; elapsedSec"),
    (tables.TIME, 120, "Time (min); time / min; Temps [mn]; time_minutes; Time, min"),
    (tables.TIME, 7200, "Time [h]; time (hours)"),
    (tables.TIME, 0.002, "time_ms"),
    (tables.TEMPERATURE, 275.15, "temperature_c; T [°C]; Temp Â°C; T/℃; TempC; TC1 (deg C); T ºC"),
    (tables.TEMPERATURE, 275.15, "Température (°C); Battery_Temp_degC; Temp(\ufffdC); Temp°C"),
    (tables.TEMPERATURE, 2, "Temp/K; T_K; temperature (kelvin)"),
    (tables.TEMPERATURE, 273.15 - 30 / 1.8, "Temp (°F); temp_f"),
    (tables.AMBIENT_TEMPERATURE, 275.15, "ambient_c; Oven (°C); T_coolant_C; temperature_c"),
    (tables.HEATING_RATE, 2 / 60, "dT/dt °C/min; rate / ( °C/min); SHR (K min⁻¹); rate_c_per_min"),
    (tables.HEATING_RATE, 2, "dT/dt (K/s); rate_k_s"),
    (tables.HEAT_FLOW, 2000, "Heat Flow (W/g); DSC/(mW/mg); heat_flow_w_g; Value [Wg^-1]"),
    (tables.CURRENT, 2, "current_a; I/A; Current(A); Amps"),
    (tables.CURRENT, 0.002, "CURRENT (MA); <I>/mA"),
    (tables.VOLTAGE, 2, "voltage_V; U [V]; Ecell/V"),
    (tables.POWER, 2000, "power_kw; P (kW)"),
    (tables.SPEED, 2 / 3.6, "speed_kmh; v (km/h); speed_km_h"),
    (tables.SPEED, 2 * 0.44704, "Speed (mph)"),
    (Column("pressure", units.PRESSURE, ("p",)), 2 * 101_325, "p (atm)"),
]


@pytest.mark.parametrize(
    ("column", "expected", "header"),
    [(column, si, header) for column, si, headers in HEADERS for header in headers.split("; ")],
)
def test_a_header_gives_its_column_and_unit(column, expected, header):
    series = read_table(f"sample\t{header}\n1\t2\n".encode()).series([column])
    assert series[column.role] == pytest.approx([expected])


@pytest.mark.parametrize(
    "header",
    [
        "Cell 1 Temperature (C),Cell 2 Temperature (C)",
        "T_surf_C,T_core_C",
        "Temp (C),Temp (C)",
        "Temperature (C),Temperature 2 (C)",
        "Oven temperature (C),Can (C)",
        "Temp B,Temp C",
    ],
)
def test_rival_columns_are_asked_about(trace, header):
    text = f"time_s,{header}\n0,20,30\n"
    with pytest.raises(Ambiguity, match="--column temperature=") as asked:
        trace(text)
    assert (asked.value.role, list(asked.value.columns)) == ("temperature", [2, 3])
    assert trace(text, {"temperature": "3:degC"})["temperature"] == pytest.approx([303.15])


@pytest.mark.parametrize("header", ["time_fortnights", "Time (m)", "time (x10 s)", "Time (V)"])
def test_a_unit_that_is_not_understood_is_never_replaced_by_an_assumption(trace, header):
    with pytest.raises(Ambiguity, match="--column time=1:s") as asked:
        trace(f"{header},T_C\n1,20\n", assume=BARE)
    assert "min" in asked.value.units


def test_a_header_and_a_row_of_units_that_disagree_are_asked_about(trace):
    with pytest.raises(Ambiguity, match="s or min"):
        trace("time_s,T\nmin,C\n1,20\n")


@pytest.mark.parametrize("text", ["1,20\n", "time,Temperature\n1,20\n", "T,t\n20,1\n"])
def test_a_convention_fills_a_silence_and_is_stated(trace, text):
    with pytest.raises(Ambiguity):
        trace(text)
    series = trace(text, assume=BARE)
    assert (series["time"][0], series["temperature"][0]) == (1, 293.15)
    assert "The file gives no unit for time, so s is assumed." in series.notes


def test_the_file_overrules_a_convention_and_the_user_overrules_the_file(trace):
    text = "T (K),time (min)\n300,1\n"
    assert trace(text, assume=BARE)["time"] == [60]
    series = trace(text, {"time": ":h"}, assume=BARE)
    assert series["time"] == [3600]
    assert series.sources["time"] == Source(2, "time (min)", "h")


@pytest.mark.parametrize(
    "text", ["1,20,30\n", "a,b\n1,20\n", "temperature of cell then time taken\n300 1\n"]
)
def test_positions_are_assumed_only_for_a_file_of_the_convention_s_shape(trace, text):
    with pytest.raises(Ambiguity):
        trace(text, assume=BARE)


def test_a_duration_is_not_taken_for_the_time(trace):
    with pytest.raises(Ambiguity, match="no column is named as time"):
        trace("Duration (min),T_C\n5,20\n")


def test_an_optional_column_is_taken_by_name_only():
    columns = [tables.TEMPERATURE, tables.AMBIENT_TEMPERATURE.optional()]
    assert "ambient_temperature" not in read_table(b"T_C,Can (C)\n1,2\n").series(columns)
    table = read_table(b"T_oven_C,T_surf_C\n1,2\n")
    series = table.series(columns)
    assert [series.sources[column.role].column for column in columns] == [2, 1]
    choices = {"temperature": "2", "ambient_temperature": "none"}
    assert "ambient_temperature" not in table.series(columns, choices)


@pytest.mark.parametrize("choice", ["2", "tc: b (k)", "TC: B", "TC: B:K"])
def test_a_column_is_chosen_by_number_header_or_name(trace, choice):
    series = trace("TC: A (K),TC: B (K),t_s\n300,310,0\n", {"temperature": choice})
    assert series["temperature"] == [310]


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"temprature": "2"}, "did you mean 'temperature'"),
        ({"time": "9"}, "there is no column '9'"),
        ({"time": "1", "temperature": "1"}, "chosen for both"),
        ({"time": ":kg"}, "not a unit of time"),
    ],
)
def test_a_wrong_choice_is_refused(trace, choices, message):
    with pytest.raises(InputError, match=message):
        trace("t_s,T_C\n0,20\n", choices)


def test_choices_are_parsed_from_the_command_line():
    assert parse_choices(["temperature=2:degC", "time=:s"]) == {
        "temperature": "2:degC",
        "time": ":s",
    }
    with pytest.raises(InputError, match="ROLE=COLUMN"):
        parse_choices(["temperature"])
