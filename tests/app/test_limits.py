import json

import yaml

from app.jobs.execution import run_queued


def test_a_result_leads_to_its_limit_and_that_to_a_pass(app, client, store, submit):
    case_id = store(200)
    assert "Hottest oven</button>" in client.get(f"/cases/{case_id}").text
    job = submit(f"/cases/{case_id}/limit", quantity="oven").location
    run_queued(app.extensions["engine"])
    page = client.get(job, follow_redirects=True)
    assert "The hottest oven that passes is" in page.text
    screened = submit(f"{page.request.path}/screen").location
    assert client.get(f"/api/v1{screened}").json["result"]["verdict"] == "pass"
    assert submit(f"/cases/{case_id}/limit", quantity="gap").status_code == 422


def test_the_api_and_the_command_give_the_same_limit(client, oven_case, tcrit, tmp_path):
    answer = client.post("/api/v1/limits", json=oven_case())
    assert answer.status_code == 201
    (tmp_path / "case.yaml").write_text(yaml.safe_dump(oven_case()))
    printed = json.loads(tcrit("limit", "case.yaml", "--json").stdout)
    assert printed == answer.json["limit"] == client.get(answer.location).json["limit"]
    (tmp_path / "limit.yaml").write_text(tcrit("limit", "case.yaml", "--case").stdout)
    assert tcrit("run", "limit.yaml").exit_code == 0


def test_a_limit_that_does_not_suit_the_case_is_refused_with_those_that_do(client, oven_case):
    answer = client.post("/api/v1/limits?quantity=barrier", json=oven_case())
    assert answer.status_code == 422
    assert "choose oven (the hottest oven)" in answer.text


def test_calorimetry_says_why_it_has_no_limit(client, store):
    case_id = store(scenario={"kind": "dsc"})
    offers = client.get(f"/api/v1/cases/{case_id}/limits").json
    assert offers["items"] == []
    assert offers["reason"] in client.get(f"/cases/{case_id}").text
