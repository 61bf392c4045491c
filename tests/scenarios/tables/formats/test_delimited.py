import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios.inputs.errors import InputError
from scenarios.tables import TEMPERATURE, TIME, read_table

CLEAN = "Time (s),T (°C)\n0,25.5\n60,80.25\n1200,-5\n"
HEADER, ROWS = CLEAN.split("\n", 1)
GERMAN = "Zeit [s];Temperatur [°C]\n0;25,5\n60;80,25\n1.200;-5\n"

SAVED_OTHERWISE = {
    "cp1252": CLEAN.encode("cp1252"),
    "mac roman": CLEAN.encode("mac_roman"),
    "gbk": CLEAN.encode("gbk"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "mojibake": CLEAN.encode().decode("cp1252"),
    "carriage returns": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "declared separator": "sep=;\n" + GERMAN,
    "tabs and decimal commas": GERMAN.replace(";", "\t"),
    "spaces and decimal commas": GERMAN.replace(";", " "),
    "quoted decimal commas": HEADER + '\n0,"25,5"\n60,"80,25"\n1200,-5\n',
    "thousands": HEADER + '\n0,25.5\n60,80.25\n"1,200",−5\n',
    "spaces": CLEAN.replace(",", "   "),
    "spaces in long names": "test time / s cell temperature / °C\n" + ROWS.replace(",", " "),
    "commented header": "# time_s temp_c\n" + ROWS.replace(",", " "),
    "markdown": "| t (s) | T (°C) |\n|---|---|\n| 0 | 25.5 |\n| 60 | 80.25 |\n| 1200 | -5 |\n",
    "spaces after commas": CLEAN.replace(",", ", "),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "empty first column": "," + CLEAN.replace("\n", "\n,"),
    "titles": "Oven test; run 3, repeat\n\nOperator,Smith\nMass,45.2\n,\n" + CLEAN,
    "title that starts with a number": "18650 cell,oven test\n2024-03-01,10:00:00\n" + CLEAN,
    "long preamble": "".join(f"Setting {chr(65 + n)},{n}\n" for n in range(9)) + CLEAN,
    "unclosed quote in a title": '"5 inch oven\n' + CLEAN,
    "instrument export": "#EXPORTTYPE: DATA ALL\n#MASS /mg: 4.1\n\n##Temp./°C;Time/s;DSC/(mW/mg)\n"
    " 25.5; 0;1.0e-002\n 80.25; 60;2.0e-002\n -5; 1200;3.0e-002\n",
    "row of units": "time,temperature\ns,°C\n" + ROWS,
    "row of units in brackets": "TIME,TEMP\n[sec],[deg C]\n-----,-----\n" + ROWS,
    "units only": "s,°C\n" + ROWS,
    "units in cells": "time,temperature\n0 s,25.5 °C\n60 s,80.25 °C\n1200 s,-5 °C\n",
    "blank rows and remarks": HEADER + "\n\n0,25.5\n,\n# door, 5 s\n60,80.25\n \n1200,-5\n\n",
    "header repeated": CLEAN.replace("1200", HEADER + "\n1200"),
    "trailing junk": CLEAN + "\nEnd of data\nMax,80.25\nPoints,3\n3 rows exported\n\x1a",
    "other columns": "note,T (°C),p,Time (s)\n,25.5,,0\nvent,80.25,x,60\n,-5,1,1200\n",
    "side note": CLEAN.replace("80.25", "80.25,door opened"),
}


@pytest.mark.parametrize("content", SAVED_OTHERWISE.values(), ids=SAVED_OTHERWISE)
def test_a_file_saved_another_way_gives_the_same_numbers(trace, content):
    series = trace(content)
    assert series["time"] == pytest.approx([0, 60, 1200])
    assert series["temperature"] == pytest.approx([298.65, 353.4, 268.15])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (HEADER, "no rows of data"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "xls workbook"),
        ("t_s\tp\tT_C\n0\t1\t20\n1\t1\t20\n5\t\t1\t21\n", "line 4 has more numbers"),
        (b"%PDF-1.7", "a PDF"),
        ("time_s,temp_c\n0,25,5\n60,80,25\n", "line 2 has more numbers"),
        ("time_s\ttemp_c\n1\t0\t25\n2\t60\t80\n", "line 2 has more numbers"),
    ],
)
def test_a_file_that_is_no_usable_table_is_refused_with_the_cause(trace, content, message):
    with pytest.raises(InputError, match=message):
        trace(content)


def test_a_short_row_between_spaces_is_left_out_rather_than_shifted(trace):
    series = trace("t_s T_C p_bar\n0 25 1\n60 2\n120 45 3\n")
    assert list(series.lines) == [2, 4]
    assert any("line 3" in note for note in series.notes)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from([*',;\t \n\n\n"#:.-/(', "0", "125", "1e999", "t_s", "T (°C)", "K"]))
)
def test_any_text_is_read_or_refused_but_never_crashes(pieces):
    for start in ("", CLEAN):
        try:
            series = read_table((start + "".join(pieces)).encode()).series([TIME, TEMPERATURE])
        except InputError:
            continue
        assert (series["temperature"] > 0).all()
