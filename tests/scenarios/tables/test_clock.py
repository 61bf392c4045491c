import pytest

from scenarios.inputs.errors import InputError
from scenarios.tables import Ambiguity


def log(times, header="Time"):
    return f"{header};T_C\n" + "".join(f"{time};20\n" for time in times.split("|"))


@pytest.mark.parametrize(
    ("times", "header"),
    [
        ("23:59:00|00:00:00|1:00:00", "Time"),
        ("11:59:00 PM|12:00:00 AM|1:00:00 AM", "Time"),
        ("11:59 am|12:00 pm|1:00 pm", "Time"),
        ("47:59:00,5|48:00:00,5|49:00:00,5", "Time (hh:mm:ss)"),
        ("23:59|00:00|01:00", "Time (hh:mm)"),
        ("0:00|1:00|61:00", "Time (min)"),
        ("2024-02-29T23:59:00Z|2024-03-01T00:00:00Z|2024-03-01T03:00:00+02:00", "Timestamp"),
        ("29.02.2024 23:59|01.03.2024 00:00|01.03.2024 01:00", "Datum"),
        ("2/29/2024 11:59:00 PM|3/1/2024 12:00:00 AM|3/1/2024 1:00:00 AM", "Date/Time"),
        ("3/4/24 10:00|3/4/24 10:01|3/4/24 11:01", "Time"),
        ("29-Feb-2024 23:59:00|01-Mar-2024 00:00:00|01-Mar-2024 01:00:00", "Time"),
    ],
)
def test_clock_times_become_seconds_from_the_first(trace, times, header):
    assert list(trace(log(times, header))["time"]) == [0, 60, 3660]


@pytest.mark.parametrize(
    ("times", "readings"),
    [
        ("0:00|1:30", {"h:mm": 5400, "mm:ss": 90}),
        ("01/02/2023 0:00|02/02/2023 0:00", {"dmy": 86_400, "mdy": 31 * 86_400}),
    ],
)
def test_times_with_two_readings_are_asked_about(trace, times, readings):
    with pytest.raises(Ambiguity) as asked:
        trace(log(times))
    assert asked.value.units == tuple(readings)
    for form, seconds in readings.items():
        assert trace(log(times), {"time": f"1:{form}"})["time"][1] == seconds


@pytest.mark.parametrize("separator", ", ")
def test_a_column_of_dates_carries_the_clock_over_days(trace, separator):
    text = "Date,Time,T_C\n2024-03-01,9:00:00,20\n2024-03-03,9:00:01,20"
    series = trace(text.replace(",", separator))
    assert series["time"][1] == 2 * 86_400 + 1


def test_a_small_step_back_is_not_taken_for_midnight(trace):
    assert trace(log("10:00:00|09:59:00"))["time"][1] == -60


def test_an_impossible_time_is_refused_with_its_line(trace):
    with pytest.raises(InputError, match="line 3"):
        trace(log("10:00:00|10:61:00|11:00:00"))


@pytest.mark.parametrize(
    "times",
    [
        ("0d 23:59:30.00", "  1d 00:00:0"),
        ("0 days 23:59:30", "1 days 00:00:00"),
        ("23:59:30", "1.00:00:00"),
        (":0:23:59:30", ":1:00:00:00"),
        ("09:00:00:017", "09:00:30:017"),
        ("000:23:59:30:250", "001:00:00:00:250"),
        ("2024-03-14 09:00:00:017", "2024-03-14 09:00:30:017"),
    ],
)
def test_a_clock_may_have_days_or_milliseconds(trace, times):
    assert list(trace("time;T_C\n" + "".join(f"{time};20\n" for time in times))["time"]) == [0, 30]


def test_the_total_time_is_preferred_to_a_steps(trace):
    assert list(trace("Time (s),Total Time (s),T_C\n5,5,20\n1,6,20\n")["time"]) == [5, 6]
