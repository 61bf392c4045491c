"""Labels stay as typed, by every way in and every way out."""

import csv
import io
import json

import openpyxl
import pytest

from scenarios import Case, parse_case
from scenarios.inputs.documents import dump_document, parse_document
from scenarios.inputs.labels import is_label
from scenarios.studies import load_study, parse_study
from tests.app.forms.test_case import Inputs
from tests.studies import finish

pytestmark = pytest.mark.sqlite_only

TYPED = ["007", "2024.10", "1E06", "0x1F", "1_000", "+5", ".5", "0", "0o17", "True", ".inf"]
OVEN = "{kind: oven, temperature: 100 degC}"
CASE = f"name: 2024.10\nproject: 007\ntags: [1E06, 0x1F]\ncell: kim-2007\nscenario: {OVEN}"
LABELS = {"name": "2024.10", "project": "007", "tags": ["1E06", "0x1F"]}


def labels_of(keys):
    return {key: keys[key] for key in LABELS}


@pytest.mark.parametrize("text", TYPED)
def test_a_label_is_read_and_written_as_typed(text):
    cell = f"{{base: kim-2007, name: {text}, source: {text}, evidence: {{assumed: {text}}}}}"
    raw = f"name: {text}\ntags: {text}\nnotes: {text}\nsoc: 0.50\ncell: {cell}\nscenario: {OVEN}"
    first = parse_case(parse_document(raw.encode()))
    for case in (first, parse_case(parse_document(dump_document(first.resolved()).encode()))):
        own = (case.cell.name, case.cell.source, case.cell.evidence.assumed)
        assert {case.name, *case.tags, case.notes, *own} == {text}
        assert case.soc == 0.5


def test_numbers_in_json_stay_numbers_unless_they_are_labels():
    found = parse_document(b'{"name": 2024.10, "tags": [1E06, 7], "soc": 0.50, "project": null}')
    assert found == {"name": "2024.10", "tags": ["1E06", "7"], "soc": 0.5, "project": None}
    assert type(found["soc"]) is float


def test_keys_that_are_names_stay_as_typed_and_a_trigger_cell_is_a_number():
    raw = b"{cells: {007: {reactions: {01: {}}}}, cell: 007, scenario.trigger.cell: 2}"
    expected = {"cells": {"007": {"reactions": {"01": {}}}}, "cell": "007"}
    assert parse_document(raw) == expected | {"scenario.trigger.cell": 2}


def test_no_number_of_a_case_is_taken_for_a_label():
    for model, schema in Case.model_json_schema()["$defs"].items():
        for key, field in schema.get("properties", {}).items():
            if is_label(["scenario", key]):
                assert not any(w in json.dumps(field) for w in ("x-unit", '"boolean"')), (
                    model,
                    key,
                )


def test_a_study_that_is_stored_as_json_keeps_its_labels():
    raw = f"name: 1.10\ncase: {{scenario: {OVEN}}}\nbatch: [{{name: 007}}, {{name: 0}}]"
    stored = json.loads(json.dumps(parse_study(parse_document(raw.encode())).resolved()))
    done = finish(parse_study(stored))
    assert [done.summary["name"], *(row["name"] for row in done.rows)] == ["1.10", "007", "0"]


@pytest.mark.parametrize("separator", [",", ";", "\t", "xlsx"])
def test_a_batchs_table_keeps_its_labels(tmp_path, separator):
    rows = [["name (id)", "project", "kind", "temperature (°C)"]]
    rows += [[name, "007", "oven", "100"] for name in ("2024.10", "1.000", "1E06")]
    if separator == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.active["B2"], book.active["B2"].number_format = 7, "000"
        book.save(path := tmp_path / "cases.xlsx")
    else:
        (path := tmp_path / "cases.csv").write_text("\n".join(map(separator.join, rows)), "utf-8")
    found = [(case.name, case.project) for case in load_study(path).parsed]
    assert found == [("2024.10", "007"), ("1.000", "007"), ("1E06", "007")]


def test_the_server_keeps_labels_from_a_body_and_a_form_to_its_exports(client):
    assert (
        client.post("/api/v1/cases", data=CASE, content_type="application/yaml").status_code == 201
    )
    assert client.post("/", data=Inputs(client.get("/cases/1/edit")).values).status_code == 303
    for number in (1, 2):
        file = client.get(f"/api/v1/cases/{number}/case.yaml").data
        assert labels_of(parse_document(file)) == LABELS
    table = csv.DictReader(
        io.StringIO(client.get("/api/v1/cases/export.csv").data.decode("utf-8-sig"))
    )
    assert {(row["name"], row["project"]) for row in table} == {("2024.10", "007")}
    book = openpyxl.load_workbook(io.BytesIO(client.get("/api/v1/cases/export.xlsx").data))
    assert {"2024.10", "007"} <= {cell.value for cell in book.active[2]}
