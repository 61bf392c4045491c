import pytest

from app.jobs.execution import run_queued
from scenarios import Case
from tests.app.forms.test_case import Inputs

CASES = "/api/v1/cases"


@pytest.fixture
def all_long(monkeypatch):
    monkeypatch.setattr(Case, "is_long", lambda case: True)


def test_a_long_case_is_answered_with_the_result_of_its_job(
    app, client, oven_case, runner, request
):
    direct = client.post(CASES, json=oven_case()).json
    request.getfixturevalue("all_long")
    with runner(job_wait_s=3600) as app.extensions["jobs"]:
        first, retry = (
            client.post(CASES, json=oven_case(), headers={"Idempotency-Key": "a"}) for _ in "12"
        )
    assert (first.status_code, first.json["result"]) == (201, direct["result"])
    assert (retry.status_code, retry.json) == (201, first.json)
    (job,) = client.get("/api/v1/jobs").json["items"]
    assert job["result_url"] == first.location


def test_a_case_that_outlasts_the_wait_is_answered_with_its_job(
    app, client, oven_case, runner, all_long
):
    with runner(job_workers=0, job_wait_s=0) as app.extensions["jobs"]:
        answer = client.post(CASES, json=oven_case())
    assert (answer.status_code, answer.json["state"]) == (202, "queued")
    assert "result" not in client.get(answer.location).json


def test_any_case_becomes_a_job_for_whoever_prefers_that(client_as, engine, oven_case):
    client = client_as("engineer", "kim")
    answer = client.post(CASES, json=oven_case(), headers={"Prefer": "wait=5, Respond-Async"})
    assert (answer.status_code, answer.headers["Preference-Applied"]) == (202, "respond-async")
    run_queued(engine)
    case = client.get(client.get(answer.location).json["result_url"]).json
    assert (case["result"]["verdict"], case["created_by"]) == ("fail", "kim")


def test_the_form_leads_through_a_job_to_the_result(client, engine, all_long):
    typed = Inputs(client.get("/?cell=kim-2007")).values | {"name": "Slow"}
    cancelled, finished = (client.post("/", data=typed).location for _ in "12")
    client.post(f"{cancelled}/cancel", data=typed)
    run_queued(engine)
    assert client.get(finished).location == "/cases/1"
    assert f'href="{cancelled}/case"' in client.get(cancelled).text
    assert Inputs(client.get(f"{cancelled}/case")).values["name"] == "Slow"


@pytest.mark.sqlite_only
def test_a_module_of_sampled_cells_is_a_job_and_is_still_answered_with_its_case(
    app, client, oven_case, runner
):
    module = {"kind": "module", "rows": 1, "columns": 2, "ambient": "45 degC", "duration": "1 min"}
    direct = client.post(CASES, json=oven_case())
    with runner(job_wait_s=3600) as app.extensions["jobs"]:
        answer = client.post(CASES, json={"scenario": module | {"gap": "1 mm"}, "project": "Orion"})
    assert (answer.status_code, answer.location) == (201, f"{CASES}/2")
    assert answer.json.keys() == direct.json.keys()
    assert answer.json == client.get(answer.location).json
    assert answer.json["case"]["project"] == "Orion"
    assert len(client.get("/api/v1/jobs").json["items"]) == 1
