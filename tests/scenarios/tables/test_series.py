import numpy as np
import pytest

from scenarios.inputs.errors import InputError
from scenarios.tables import HEATING_RATE, TIME, Ambiguity, read_table


@pytest.mark.parametrize("line", [2, 3, 4])
@pytest.mark.parametrize("column", [0, 1])
@pytest.mark.parametrize("cell", ["OVER", "#DIV/0!", "12O", "1_0", "inf", "1e999", "(5)", "5 V"])
def test_a_spoilt_number_is_refused_with_its_line_wherever_it_is(trace, cell, column, line):
    rows = [["t_s", "T_C", "note"], ["0", "20", "a"], ["1", "21", "b"], ["2", "22", "c"]]
    rows[line - 1][column] = cell
    with pytest.raises(InputError, match=f"line {line}, column {column + 1}"):
        trace("\n".join(map(",".join, rows)))


def test_a_spoilt_first_row_is_no_title(trace):
    with pytest.raises(InputError, match="line 1"):
        trace("O.5,20\n1,21\n2,22\n", {"time": "1:s", "temperature": "2:degC"})


@pytest.mark.parametrize("rows", ["Segment two\n2,22", "2;22", "end,200"])
def test_a_broken_row_is_refused(trace, rows):
    with pytest.raises(InputError, match="line 4"):
        trace(f"t_s,T_C\n0,20\n1,21\n{rows}\n")


def test_a_sensor_s_code_for_no_reading_is_no_temperature(trace):
    with pytest.raises(InputError, match=r"line 3.*absolute zero"):
        trace("t_s,T_C\n0,20\n1,-999\n")


def test_rows_that_lack_a_required_value_are_dropped_and_counted(trace):
    series = trace("t_s,T_C,p\n0,20,\n1,,1\n2,NaN,1\n3,-,1\n4,24,\n")
    assert list(series.lines) == [2, 6]
    assert "Skipped 3 rows with no temperature: lines 3 to 5." in series.notes


def test_a_blank_in_an_optional_column_loses_no_row():
    series = read_table(b"t_s,rate K/s\n0,1\n1,\n2,3\n").series([TIME, HEATING_RATE.optional()])
    np.testing.assert_array_equal(series["heating_rate"], [1, np.nan, 3])


@pytest.mark.parametrize(
    ("row", "as_point", "as_comma"),
    [("1.200;30", 1.2, 1200), ("1,200\t30", 1200, 1.2), ('"1,200",30', 1200, 1.2)],
)
def test_a_mark_that_may_group_thousands_is_asked_about(trace, row, as_point, as_comma):
    text = "t_s{0}T_C\n0{0}20\n".format(row[-3]) + row
    with pytest.raises(Ambiguity, match="--decimal") as asked:
        trace(text)
    assert (asked.value.role, asked.value.options) == ("decimal", ("point", "comma"))
    assert trace(text, decimal="point")["time"][1] == as_point
    assert trace(text, decimal="comma")["time"][1] == as_comma


@pytest.mark.parametrize("text", ["t_s\tT_C\n1.250\t90.425\n", "t_s;T_C\n1,250;90,425\n"])
def test_three_decimals_throughout_are_a_format(trace, text):
    assert trace(text)["time"] == [1.25]


@pytest.mark.parametrize("rows", ["0,5;125.125\n1,5;126.250", "0.5;1,234\n1.5;2"])
def test_another_column_s_mark_does_not_make_doubtful_decimals_into_thousands(trace, rows):
    with pytest.raises(Ambiguity, match="--decimal"):
        trace("t_s;T_C\n" + rows)


def test_two_decimal_marks_in_a_column_are_refused(trace):
    with pytest.raises(InputError, match=r"line 3.*decimal comma"):
        trace("t_s;T_C\n0;20,5\n1;21.5\n2;22,5\n")
