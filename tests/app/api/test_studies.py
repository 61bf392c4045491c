import io
import json
from pathlib import Path

import pytest
from openpyxl import load_workbook

from app.jobs import study_results
from scenarios.inputs.documents import parse_document
from scenarios.studies import merge, parse_study, run_chunks

STUDIES = "/api/v1/studies"


def test_a_study_gives_the_table_of_a_local_run_of_its_file(client, sweep, results, monkeypatch):
    monkeypatch.setattr(study_results, "_PIECE_BYTES", 10)
    started = client.post(STUDIES, json=sweep())
    address = f"{STUDIES}/{started.json['id']}"
    assert client.get(address).json["summary"] is None
    assert client.get(f"{address}/results.csv").status_code == 409

    assert [row["verdict"] for row in results(started)] == ["pass", "fail"]
    assert client.get(started.location).json["result_url"] == address
    local = parse_study(parse_document(client.get(f"{address}/study.yaml").data))
    found = merge(dict(run_chunks(local)))
    assert client.get(f"{address}/results.csv").text == "".join(local.csv(found))
    assert client.get(address).json["summary"] == local.summary(found)
    assert [job["id"] for job in client.get(STUDIES).json["items"]] == [started.json["id"]]


def test_a_study_past_the_limit_is_refused_and_not_queued(client, sweep):
    study = sweep(5000)
    study["sweep"]["scenario.duration"] = {"from": "1 h", "to": "2 h", "points": 5000}
    refused = client.post(STUDIES, json=study)
    assert refused.status_code == 422
    assert "limit of 10,000,000" in refused.json["faults"][0]["message"]
    assert client.get(STUDIES).json["items"] == []


def test_a_study_opens_no_file_on_the_server(client, sweep):
    for study in (sweep(case="examples/oven.yaml"), {"batch": "examples/studies/batch.csv"}):
        assert (
            "only a case file that is run on the command line"
            in client.post(STUDIES, json=study).text
        )


def test_a_full_queue_refuses_a_new_study_but_answers_a_retry(client, sweep, monkeypatch):
    monkeypatch.setenv("TCRIT_JOB_QUEUE_LIMIT", "1")
    first, retry = (
        client.post(STUDIES, json=sweep(), headers={"Idempotency-Key": "a"}) for _ in "12"
    )
    assert (retry.status_code, retry.location) == (202, first.location)
    refused = client.post(STUDIES, json=sweep())
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "30")
    client.delete(first.location)
    assert client.post(STUDIES, json=sweep()).status_code == 202


def test_a_batch_changes_a_stored_case_and_numbers_its_bad_row(client, oven_case, results):
    case_id = client.post("/api/v1/cases", json=oven_case()).json["id"]
    table = "name;temperature (°C)\r\ncool;80,5\r\nslip;hot\r\nhot;200\r\n".encode("cp1252")
    address = f"{STUDIES}/batch?case={case_id}"
    rows = results(client.post(address, data=table, content_type="text/csv"))
    assert [row["verdict"] for row in rows[::2]] == ["pass", "fail"]
    assert (rows[1]["row"], "temperature" in rows[1]["fault"]) == ("3", True)
    assert client.post(address, data=table, content_type="text/plain").status_code == 415


@pytest.mark.parametrize("value", [".nan", "2020-01-01", r'"\0"', r'"\ud800"', "{1: 2}", "=1+1"])
def test_an_odd_value_in_a_row_is_refused_or_reported(client, results, value):
    body = f"batch: [{{name: {value}, soc: {value}}}]"
    answer = client.post(STUDIES, data=body, content_type="application/yaml")
    if answer.status_code != 422:
        (row,) = results(answer)
        assert row["verdict"] == "bad input"
        assert not row["name"].startswith("=")
        assert client.get("/studies/1").status_code == 200


@pytest.mark.sqlite_only
def test_a_workbook_holds_the_table_with_names_as_text(client, results, oven_case, tcrit):
    names = ["=1+1", "007", "1e+05", "-5", "true", "#N/A", "Özdemir, 温度\n2"]
    study = {"case": oven_case(), "batch": [{"name": name} for name in names]}
    table = results(client.post("/api/v1/studies", json=study))
    assert "results.xlsx" in client.get("/studies/1").text
    Path("study.json").write_text(json.dumps(study))
    assert tcrit("study", "study.json", "--xlsx", "out.xlsx", "--csv", "out.csv").exit_code == 1
    assert Path("out.csv").read_bytes().startswith(b"row,name,verdict,")
    for file in (io.BytesIO(client.get("/api/v1/studies/1/results.xlsx").data), "out.xlsx"):
        header, *rows = load_workbook(file).active.rows
        assert [cell.value for cell in header] == list(table[0])
        assert [(row[1].value, row[1].data_type) for row in rows] == [(name, "s") for name in names]
        assert [row[3].value for row in rows] == [float(row["runaway_time_s"]) for row in table]


@pytest.mark.sqlite_only
def test_a_study_too_long_for_a_workbook_offers_only_its_csv(client, results, sweep, monkeypatch):
    monkeypatch.setattr("app.presentation.studies.workbook.MAX_ROWS", 1)
    results(client.post("/api/v1/studies", json=sweep()))
    assert "Use the CSV" in client.get("/api/v1/studies/1/results.xlsx").text
    assert "results.xlsx" not in client.get("/studies/1").text
