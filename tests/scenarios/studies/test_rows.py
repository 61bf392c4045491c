import openpyxl
import pytest

from scenarios import InputError, parse_case
from scenarios.cells.library import library_cell
from scenarios.cells.team_cells import found_by
from scenarios.studies import load_study, merge, parse_study, run_chunks
from scenarios.verdict.codes import Code
from tests.cases import oven
from tests.studies import SCATTERED, finish, inert, run

KIM = {"cell": "kim-2007", "scenario": oven(150)}
ROWS = [
    ["name", "cell", "scenario.kind", "scenario.temperature (°C)", "duration"],
    ["cool", "kim-2007", "oven", 130.5, "2 h"],
    ["no unit", "kim-2007", "oven", 130.5, 2],
    ["=hot", "kim-2007", "oven", 175, "2 h"],
]


def write(path, separator=",", decimal=".", encoding="utf-8"):
    def text(cell):
        return cell if isinstance(cell, str) else str(cell).replace(".", decimal)

    path.write_bytes("\r\n".join(separator.join(map(text, row)) for row in ROWS).encode(encoding))


def write_workbook(path):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.active["A4"].data_type = "s"
    book.save(path)


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("plain.csv", write),
        ("german.csv", lambda path: write(path, ";", ",", "cp1252")),
        ("unicode.txt", lambda path: write(path, "\t", ".", "utf-16")),
        ("book.xlsx", write_workbook),
    ],
)
def test_a_bad_row_is_reported_by_its_number_and_the_rest_still_run(tmp_path, name, save):
    save(tmp_path / name)
    done = finish(load_study(tmp_path / name))
    assert [(row["row"], row["name"], row["verdict"]) for row in done.rows] == [
        ("2", "cool", "pass"),
        ("3", "no unit", "bad input"),
        ("4", "'=hot", "fail"),
    ]
    assert "scenario.duration: 2 needs a unit" in done.rows[1]["fault"]
    assert 130.5 < done.column("peak_temperature_c")[0] < 140


def test_rows_change_a_base_case():
    rows = [
        {},
        {"scenario.temperature": "155 degC", "cell": "ozdemir-2022"},
        {"cell.reactions.cathode.heat": "0 J/g", "checks": "no_runaway; no_runaway_before: 3 h"},
        {"scenario.kind": "heater", "scenario.power": "1 W", "scenario.duration": "1 min"},
        {"cell": SCATTERED, "scenario.temperature": "140 degC"},
    ]
    done = run(KIM, batch=rows)
    assert done.column("runaway_time_s")[:2] == pytest.approx([2148.6, 725.90], rel=1e-3)
    assert [row["verdict"] for row in done.rows[2:]] == ["inconclusive", "pass", "inconclusive"]


def test_a_batch_with_a_bad_row_is_never_a_pass():
    done = run(KIM, batch=[{"scenario.temperature": "100 degC"}, "oven", {"cell": "own.yaml"}])
    assert done.summary["verdict"] == "inconclusive"
    assert done.summary["counts"]["bad_input"] == 2
    assert "names a file" in done.rows[2]["fault"]


def test_a_row_whose_cells_have_shifted_is_not_screened(tmp_path):
    header = "cell,kind,temperature (°C),duration (min)\n"
    (tmp_path / "a.csv").write_text(
        header + "kim-2007,oven,120,60\n" * 3 + "kim-2007,oven,150,5,60\n"
    )
    assert finish(load_study(tmp_path / "a.csv")).rows[-1]["verdict"] == "bad input"


def test_a_misspelt_header_is_refused_once(tmp_path):
    (tmp_path / "a.csv").write_text("kind,temprature\noven,100 degC\n")
    with pytest.raises(InputError, match=r"column 2 .* did you mean 'temperature'"):
        load_study(tmp_path / "a.csv")


@pytest.mark.parametrize("block", [{"batch": [{"cell": "Ours"}]}, {"sweep": {"cell": ["Ours"]}}])
def test_a_study_keeps_the_team_cells_that_it_names(block):
    with found_by({"Ours": library_cell("kim-2007")}.get):
        stored = parse_study({"case": KIM | {"cell": "ozdemir-2022"}} | block).resolved()
    assert finish(parse_study(stored)).column("runaway_time_s") == pytest.approx([2148.6], 1e-3)


def test_headers_may_be_capitalised_and_skipped_lines_are_named(tmp_path):
    text = "Cell,Scenario.Kind,Temperature (°C),Remarks\n"
    text += "kim-2007,Oven,120,ours\n# too hot\nkim-2007,oven,130,\n"
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    summary = finish(load_study(tmp_path / "a.csv")).summary
    assert summary["counts"]["pass"] == 2
    assert "line 3" in summary["notes"][0]


@pytest.mark.parametrize(
    ("header", "value", "shown_as"),
    [
        ("soc (%)", 1, "0%"),
        ("soc (%)", 0.575, "0.0 %"),
        ("soc", 0.575, "0.00%"),
        ("soc (%)", 57.5, '0.0"%"'),
        ("soc (%)", 57.5, r"0.0\%"),
    ],
)
def test_a_workbooks_percentage_is_the_one_that_it_shows(tmp_path, header, value, shown_as):
    book = openpyxl.Workbook()
    book.active.append(["cell", "kind", "temperature (°C)", header])
    book.active.append(["kim-2007", "oven", 140, value])
    book.active["D2"].number_format = shown_as
    book.save(tmp_path / "cases.xlsx")
    (case,) = load_study(tmp_path / "cases.xlsx").parsed
    assert case.soc == pytest.approx(1 if value == 1 else 0.575)


@pytest.mark.parametrize(
    ("rest", "verdict"),
    [
        ("# 2,175 °C,2 h,\n", "fail"),
        ("\nhot;175 °C;2 h;\n", "inconclusive"),
        ("hot;175 °C;2 h;\n", "inconclusive"),
        ('warm,110 °C,2 h,"a note\nhot,175 °C,2 h,5 inch"\n', "inconclusive"),
        ('warm,110 °C,2 h,"a note,\non two lines"\n# hot,175 °C,2 h,\n\nEnd of list\n', "pass"),
    ],
)
def test_only_a_remark_keeps_a_row_from_counting(tmp_path, rest, verdict):
    table = "name,temperature,duration,notes\ncool,100 °C,2 h,\nmild,105 °C,2 h,\n" + rest
    (tmp_path / "cases.csv").write_bytes(table.encode())
    case = {"cell": "kim-2007", "scenario": oven(100)}
    study = parse_study({"case": case, "batch": "cases.csv"}, tmp_path)
    assert study.summary(merge(dict(run_chunks(study))))["verdict"] == verdict


@pytest.mark.parametrize(
    ("rows", "decimal", "seconds"),
    [
        ("a;175;7.200 s", None, None),
        ('a,"175,5",7.200 s', None, None),
        ("a;175,5;7.200 s", "comma", 7200),
        ("a;175,5;7,200 s", "comma", 7.2),
        ("a;175.5;7.200 s", None, 7.2),
        ("a,175,7.200 s", None, 7.2),
        ('a,175,"7,200 s"', None, None),
        ("lot 1.234;175,5;7200 s", None, 7200),
    ],
)
def test_a_mark_that_may_group_thousands_is_never_guessed(tmp_path, rows, decimal, seconds):
    header = (";" if ";" in rows else ",").join(["name", "temperature (°C)", "duration"])
    (tmp_path / "cases.csv").write_bytes(f"{header}\n{rows}\n".encode())
    batch = {"file": "cases.csv", "decimal": decimal}
    (case,) = parse_study({"case": KIM, "batch": batch}, tmp_path).parsed
    if seconds is None:
        assert "could mean 7.2" in case
    else:
        assert case.scenario.duration == seconds


def test_a_row_has_its_doubts_remedy_and_what_it_acknowledged():
    case = {"cell": {"base": "kim-2007", "reactions": []}, "scenario": inert()["scenario"]}
    done = run(case, batch=[{"name": "plain"}, {"acknowledge": "implausible_heat"}])
    expected = [
        ("implausible_heat", Code.IMPLAUSIBLE_HEAT.remedy, ""),
        ("", "", "implausible_heat"),
    ]
    for rows in (done.rows, done.summary["rows"]):
        found = [
            tuple(row[key] or "" for key in ("doubt", "remedy", "acknowledged")) for row in rows
        ]
        assert found == expected
    assert list(done.rows[0])[-5:] == ["doubt", "reason", "remedy", "acknowledged", "warnings"]


def test_a_pass_keeps_its_warnings_in_a_batch_and_in_a_sweep():
    case = {"cell": "kim-2007", "scenario": oven(60) | {"duration": "3 h"}}
    ovens = ["60 degC", "135 degC", "200 degC"]
    batch = run(case, batch=[{"scenario.temperature": each} for each in ovens])
    sweep = run(case, sweep={"scenario.temperature": ovens})
    for rows in (batch.rows, batch.summary["rows"], sweep.rows):
        assert [row["verdict"] for row in rows] == ["pass", "pass", "fail"]
        said = ["separator may fail" in (row["warnings"] or "") for row in rows]
        assert said == [False, True, False]
    assert list(sweep.rows[0])[-3:] == ["doubt", "remedy", "warnings"]


def test_a_row_that_holds_a_table_as_text_says_how_it_was_read():
    text = "time (min),Chamber (K)\n0,300\n5,310\n"
    row = {"cell": "kim-2007", "scenario": {"kind": "profile", "ambient": text}}
    notes = finish(parse_study({"batch": [row]})).summary["notes"]
    assert any("column 2 ('Chamber (K)'), in K" in note for note in notes)


def test_a_study_defines_its_cells_as_a_case_does():
    sheet = {"chemistry": "lfp", "format": "18650", "capacity": "1.5 Ah"}
    cells = {"light": {"base": "kim-2007", "mass": "40 g"}, "lfp": {"datasheet": sheet}}
    scenario = {"kind": "oven", "temperature": "60 degC", "duration": "1 h"}
    rows = [{"cell": name} for name in cells]
    study = parse_study({"case": {"scenario": scenario}, "cells": cells, "batch": rows})
    for name, keys in cells.items():
        own = parse_case({"cell": keys, "scenario": scenario}).cell
        assert study.cells[name].resolved() == own.resolved()


@pytest.mark.parametrize(
    "block",
    [
        {"batch": [{"scenario.efficiency": 0}, {"scenario.power": "30 W"}]},
        {"sweep": {"scenario.efficiency": [0, 1]}},
    ],
)
def test_each_row_has_the_remedy_of_its_own_case(block):
    scenario = {"kind": "heater", "power": "30 W", "duration": "20 s", "cut_off": "runaway"}
    done = run({"cell": "kim-2007", "scenario": scenario}, **block)
    assert [row["remedy"] for row in done.rows] == [
        "Give the share of the power that enters the cell.",
        "Give a duration that covers the whole exposure.",
    ]
    assert [each["remedy"] for each in done.summary["doubts"]] == [Code.EXPOSURE_INCOMPLETE.remedy]


def test_chunks_that_were_stored_with_no_remedies_give_the_general_ones():
    scenario = {"kind": "heater", "power": "30 W", "duration": "20 s", "efficiency": 0}
    study = parse_study({"case": {"cell": "kim-2007", "scenario": scenario}, "batch": [{}]})
    chunk = {name: rows for name, rows in study.run_chunk(0).items() if "remedy" not in name}
    (row,) = study.summary(merge({0: chunk}))["rows"]
    assert row["remedy"] == Code.EXPOSURE_INCOMPLETE.remedy
