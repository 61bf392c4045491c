"""A cell from its datasheet in the API, on pages, in reports and on the command line."""

import html
import io

import pytest
from pypdf import PdfReader

from app.jobs.execution import run_queued
from scenarios.cells.library import cell_names
from scenarios.inputs.documents import dump_document, parse_document

pytestmark = pytest.mark.sqlite_only

SHEET = {"chemistry": "nmc", "format": 18650, "capacity": "2.5 Ah"}
TEST = {"scenario": {"kind": "arc"}, "runaway_temperature": "205 degC", "source": "Report\n12"}
CASE = {"cell": {"datasheet": SHEET, "tests": [TEST]}, "scenario": {"kind": "arc"}}


@pytest.mark.slow
def test_a_tested_cell_is_screened_as_a_job_and_shown_with_its_tests(app, client, tcrit, tmp_path):
    queued = client.post("/api/v1/cases", json=CASE, headers={"Prefer": "respond-async"})
    assert queued.status_code == 202
    run_queued(app.extensions["engine"])
    (tmp_path / "case.yaml").write_text(dump_document(CASE))
    pdf = PdfReader(io.BytesIO(client.get("/api/v1/cases/1/report.pdf").data))
    assert "entered by its datasheet" in pdf.pages[0].extract_text()
    for text in (client.get("/cases/1").text, tcrit("run", "case.yaml").output):
        for words in ("Runaway temperature (T2) 205 °C", "Used", "Before the tests", "(estimated)"):
            assert words in html.unescape(text)
    assert [each["cell"] for each in client.get("/api/v1/cases?q=nmc").json["items"]] == [
        "2.5 Ah NMC 18650"
    ]


def test_only_screening_narrows_a_cell(client, save_policy, monkeypatch):
    monkeypatch.setattr("scenarios.screening.narrowing.conditioning._narrowed", None)
    assert client.post("/api/v1/cells", json=CASE["cell"] | {"name": "Ours"}).status_code == 201
    assert client.post("/api/v1/cases/similar", json=CASE).status_code == 200
    assert "Report" in client.get("/cells/Ours").text
    study = {"case": CASE, "sweep": {"soc": {"from": "50 %", "to": "100 %", "points": 2}}}
    assert client.post("/api/v1/studies", json=study).status_code == 202
    save_policy({"name": "ARC", "scenario": {"kind": "arc"}})
    wanted, later = {"cell": "Ours"}, {"Prefer": "respond-async"}
    assert (
        client.post("/api/v1/policies/Release/runs", json=wanted, headers=later).status_code == 202
    )


def test_a_team_cell_with_an_impossible_test_is_refused(client):
    cell = {"name": "Ours", "datasheet": SHEET, "tests": [{"passed": "iec-1"}]}
    faults = client.post("/api/v1/cells", json=cell).json["faults"]
    assert [fault["field"] for fault in faults] == ["tests.0.passed"]


def test_the_library_is_listed_by_its_catalogue(client, tcrit):
    listed = client.get("/api/v1/cells").json
    assert sorted(each["name"] for each in listed["catalogue"]) == cell_names()
    assert {each["group"] for each in listed["catalogue"]} == {g["group"] for g in listed["groups"]}
    for text in (tcrit("cells").output, html.unescape(client.get("/cells").text)):
        marks = ("Real cells", "nca-21700", "The papers' cells", "gu-wang", "Examples")
        places = [text.index(mark) for mark in marks]
        assert places == sorted(places)


def test_a_datasheet_is_printed_as_a_cell_file_under_what_it_gives(tcrit, tmp_path):
    (tmp_path / "ours.yaml").write_text(dump_document(CASE["cell"]))
    printed = tcrit("cells", "ours.yaml").output
    assert "9.125 Wh" in printed.partition("\nname:")[0]  # 2.5 Ah at 3.65 V
    assert parse_document(printed.encode())["tests"][0]["source"] == TEST["source"]
