import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from app.case_data.screening import Screening
from app.jobs.execution import run_queued
from app.storage import cases
from scenarios import parse_case
from scenarios.inputs.documents import dump_document
from scenarios.verdict.judging import verdict_of_all

API = "/api/v1"
EXAMPLE = Path(__file__).parents[3] / "examples/policies/release.yaml"


@pytest.fixture
def run(client):
    return lambda cell, policy="Release": client.post(
        f"{API}/policies/{policy}/runs", json={"cell": cell}
    )


def test_a_stored_case_keeps_the_version_of_its_cell(client, save_cell, store):
    assert save_cell(mass="40 g").json["version"] == 1
    store(cell="acme")
    assert save_cell(mass="40 g").status_code == 200
    assert save_cell("ACME", mass="50 g").json["version"] == 2
    store(cell="Acme"), store(cell="acme@1"), store(cell={"base": "acme", "mass": "45 g"})
    listed = client.get(f"{API}/cases").json["items"][::-1]
    assert [case["cell_version"] for case in listed] == [1, 2, 1, None]
    masses = [client.get(f"{API}/cases/{n}").json["case"]["cell"]["mass"] for n in (1, 2, 3, 4)]
    assert masses == ["40 g", "50 g", "40 g", "45 g"]
    assert "40 g → 50 g" in client.get("/cells/acme").text


def test_an_unknown_cell_or_version_is_refused_with_the_nearest(client, save_cell, oven_case):
    save_cell()
    for name, hint in (("acne", "did you mean"), ("acme@2", "versions 1 to 1")):
        assert hint in client.post(f"{API}/cases", json=oven_case(cell=name)).text
        assert client.get(f"{API}/cells/{name}").status_code == 404


def test_a_team_cell_cannot_take_a_name_that_means_something_else(save_cell):
    for name in ("KIM-2007", "custom", "a@2", "a/b", "cell.yaml", "..", "", "new"):
        assert save_cell(name).json["faults"][0]["field"] == "name", name


def test_the_database_refuses_to_change_versions_runs_and_reviews(
    app, client, save_cell, save_policy, run
):
    save_cell(), save_policy(80), run("acme")
    client.post(f"{API}/policy-runs/1/reviews", json={"decision": "approve"})
    for change in (
        "UPDATE definitions SET version = 9",
        "UPDATE policy_runs SET verdict = 'pass'",
        "UPDATE cases SET cell_version = 9",
        "DELETE FROM reviews",
    ):
        with app.extensions["engine"].connect() as connection, pytest.raises(IntegrityError):
            connection.execute(text(change))


@pytest.mark.parametrize(
    ("verdicts", "overall"),
    [
        (["pass", "pass"], "pass"),
        (["pass", "inconclusive"], "inconclusive"),
        (["inconclusive", "fail", "pass"], "fail"),
        ([], "inconclusive"),
    ],
)
def test_a_matrix_is_a_pass_only_if_every_entry_is(verdicts, overall):
    assert verdict_of_all(verdicts) == overall


def test_a_run_keeps_the_versions_that_it_used(client, save_cell, save_policy, run):
    save_cell(), save_policy(80)
    first = run("acme").json
    save_cell(mass="50 g"), save_policy(80, 200)
    second = run("acme").json
    assert (first["verdict"], first["policy_version"], first["cell_version"]) == ("pass", 1, 1)
    assert (second["verdict"], second["policy_version"], second["cell_version"]) == ("fail", 2, 2)
    assert [row["verdict"] for row in second["entries"]] == ["pass", "fail"]
    assert client.get(f"{API}/policy-runs/1").json == first
    assert run("acme@1", "Release@1").json["inputs_hash"] == first["inputs_hash"]
    listed = client.get(f"{API}/cases?policy=release").json["items"]
    assert [case["policy_version"] for case in listed] == [1, 2, 2, 1]


def test_an_entry_that_the_cell_does_not_suit_is_no_pass(client, save_policy, run):
    save_policy(80, {"scenario": {"kind": "venting", "temperature": "100 °C"}})
    matrix = run("kim-2007").json
    assert matrix["verdict"] == "inconclusive"
    assert "vent" in matrix["entries"][1]["reason"]
    assert "could not be screened" in client.get("/policy-runs/1").text


def test_a_policy_that_would_always_pass_is_refused(save_policy, oven_case):
    scenario = oven_case()["scenario"]
    for entries, field in (
        ([], "entries"),
        ([{"scenario": scenario, "checks": []}], "entries.0.checks"),
        ([{"scenario": scenario, "cell": "kim-2007"}], "entries.0.cell"),
    ):
        assert save_policy(*entries).json["faults"][0]["field"] == field


def test_a_run_as_a_job_has_the_same_matrix(app, client, save_policy, run):
    save_policy(80, 200)
    quick = run("kim-2007").json
    later = {"Prefer": "respond-async"}
    client.post(f"{API}/policies/Release/runs", json={"cell": "kim-2007"}, headers=later)
    run_queued(app.extensions["engine"])
    slow = client.get(f"{API}/policy-runs/2").json
    assert client.get(f"{API}/jobs/1").json["result_url"] == f"{API}/policy-runs/2"
    assert (slow["verdict"], slow["inputs_hash"]) == ("fail", quick["inputs_hash"])


def test_a_policy_is_not_overwritten_by_someone_who_has_not_seen_it(client, save_policy, submit):
    save_policy(80)
    edited = dump_document(client.get(f"{API}/policies/release").json | {"description": "Mine"})
    save_policy(80, 200)
    refused = submit("/policies", text=edited, seen="Release@1")
    assert refused.status_code == 422
    assert "Mine" in refused.text
    assert submit("/policies", text=edited, seen="Release@2").status_code == 303


def test_a_case_can_be_added_to_a_policy(client, store, submit):
    store(80, project="Orion"), store(200, checks=[{"peak_temperature_below": "100 °C"}])
    for case_id in (1, 2):
        assert submit(f"/cases/{case_id}/policy", policy="Mine").status_code == 303
    entries = client.get(f"{API}/policies/mine").json["entries"]
    assert entries[1]["checks"] == [{"peak_temperature_below": "100 °C"}]
    assert "100 °C" in client.get("/policies/mine").text


def test_a_recheck_on_a_new_version_lists_the_verdicts_that_changed(app, client, save_cell, store):
    save_cell(inert=True, valid_range={"max_temperature": "250 degC"})
    acme = {"cell": "acme", "acknowledge": ["implausible_heat"]}
    store(80, **acme), store(200, **acme), store(200)
    save_cell()
    job = client.post(f"{API}/rechecks", json={"use_cell": "acme"}).json
    run_queued(app.extensions["engine"])
    found = client.get(client.get(job["url"]).json["result_url"]).json
    assert (found["checked"], found["unchanged"], found["cell_version"]) == (2, 1, 2)
    assert [(r["case_id"], r["before"], r["after"]) for r in found["changed"]] == [
        (2, "pass", "fail")
    ]
    assert client.get(f"{API}/cases/2").json["result"]["verdict"] == "pass"
    assert "1 changed" in client.get(f"/rechecks/{job['id']}").text
    assert client.post(f"{API}/rechecks", json={"project": "none such"}).status_code == 422


def test_a_recheck_drops_no_case_that_an_older_version_stored(app, tcrit, oven_case):
    hot = Screening.of(parse_case(oven_case(200)))
    with Session(app.extensions["engine"]) as session, session.begin():
        cases.store(session, hot)
        cases.store(session, Screening(hot.case, hot.result | {"verdict": "pass"}, hot.trace))
        cases.store(session, Screening(hot.case | {"retired": 1}, hot.result, hot.trace))
    rechecked = tcrit("recheck", "--json")
    found = json.loads(rechecked.stdout)
    assert (rechecked.exit_code, found["checked"], found["unchanged"]) == (1, 3, 1)
    assert [row["case_id"] for row in found["changed"] + found["refused"]] == [2, 3]
    assert "retired" in found["refused"][0]["reason"]


def test_commands_keep_cells_and_run_policies(database_url, tcrit, tmp_path, oven_case):
    (tmp_path / "acme.yaml").write_text("base: kim-2007\nmass: 45 g\n")
    assert "version 1 of acme" in tcrit("cells", "--save", "acme.yaml").stdout
    assert "mass: 45 g" in tcrit("cells", "acme@1").stdout
    (tmp_path / "case.yaml").write_text(dump_document(oven_case(200, cell="acme")))
    assert tcrit("run", "case.yaml").exit_code == 1

    tcrit("policy", "save", EXAMPLE)
    assert tcrit("policy", "run", "release to production", "acme").exit_code == 0
    hot = {"name": "=1+1 </testcase> 电池", "scenario": oven_case(200)["scenario"]}
    (tmp_path / "hot.json").write_text(json.dumps({"name": "Hot", "entries": [hot]}))
    tcrit("policy", "save", "hot.json")
    assert tcrit("policy", "run", "hot", "acme.yaml", "--junit", "hot.xml").exit_code == 1
    test = ElementTree.parse(tmp_path / "hot.xml").find(".//testcase")
    assert (test.get("name"), test[0].tag) == (hot["name"], "failure")
    assert tcrit("policy", "run", "hot", "nothing").exit_code == 2
    assert tcrit("policy", "run", "cold", "acme").exit_code == 2


def test_a_policy_does_not_take_over_what_a_case_acknowledges(client, store, submit):
    store(80, acknowledge=["implausible_heat"])
    assert "acknowledges is not copied" in client.get("/cases/1").text
    assert submit("/cases/1/policy", policy="Mine").status_code == 303
    assert "acknowledge" not in client.get(f"{API}/policies/mine").json["entries"][0]
    assert "implausible_heat was not copied" in client.get("/policies/mine").text
