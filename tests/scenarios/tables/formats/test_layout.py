import pytest

from scenarios import InputError
from scenarios.tables import read_table


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_batch_keeps_each_case_as_text_with_its_line(separator):
    text = (
        "Cases\n\nname|kind|oven|soc\nbase|oven||\nCase 2|oven|hot|x\n\n#3|oven| 150 degC |1\nd\n"
    )
    table = read_table(text.replace("|", separator).encode())
    assert table.headers == ("name", "kind", "oven", "soc")
    assert table.rows == [
        (4, ("base", "oven", "", "")),
        (5, ("Case 2", "oven", "hot", "x")),
        (7, ("#3", "oven", "150 degC", "1")),
        (8, ("d", "", "", "")),
    ]


def test_the_first_row_heads_a_table_without_numbers():
    table = read_table(b"cell,standard\nkim-2007,ul-1642\nozdemir-2022,iec-62133-2\n")
    assert table.headers == ("cell", "standard")
    assert len(table) == 2


def test_decimal_commas_in_text_cells_do_not_pass_for_separators():
    table = read_table(b"name;oven;hold\na;150,5 degC;1,5 h\nb;160,5 degC;2,5 h\n")
    assert table.rows[0].cells == ("a", "150,5 degC", "1,5 h")


def test_line_numbers_allow_for_cells_that_span_lines():
    table = read_table(b'name,oven\n"two\nlines",150\nb,160\n')
    assert [row.line for row in table.rows] == [2, 4]


def test_names_and_units_are_given_apart():
    table = read_table(b"name,oven.temperature (degC),hold\n,,min\na,150,60\n")
    assert table.names == ("name", "oven.temperature", "hold")
    assert table.units == ("", "°C", "min")


def test_the_notes_account_for_every_row_that_is_left_out():
    table = read_table(b"Title\nRun 3\nt_s,T_C\n0,25\n# remark\n60,30\n\nEnd\n")
    assert table.notes == (
        "Read as UTF-8 text with commas between cells.",
        "Skipped 2 rows above the table: lines 1 to 2.",
        "The header is on line 3.",
        "Skipped 1 row of remarks: line 5.",
        "Skipped 1 row below the table: line 8.",
    )


def test_a_row_of_units_is_aligned_by_position(trace):
    text = "    No    time    Temp\n           [s]     [K]\n"
    text += "     1      60   300.5\n     2     120   301.5\n"
    assert list(trace(text)["time"]) == [60, 120]
    with pytest.raises(InputError, match="s or K or none"):
        trace("No time Temp\n[s] [K]\n1 60 300.5\n2 120 301.5\n", assume={"time": ":s"})


def test_a_file_with_tabs_is_never_split_at_spaces(trace):
    settings = "limit  1  2  3  4  5\n" * 30
    assert len(trace(settings + "time_s\tT_C\n" + "".join(f"{n}\t20\n" for n in range(20)))) == 20


def test_a_block_of_another_shape_below_the_data_is_skipped(trace):
    data = "\ttime_s\tT_C\n" + "".join(f"\t{n}\t20\n" for n in range(20))
    series = trace(data + "\n\tCALIBRATION\nIndium\t156.6\t157.1\t157.9\nZinc\t419.5\t420.3\t421\n")
    assert len(series) == 20
    assert "Skipped 3 rows of text below the data: lines 23 to 25." in series.notes
