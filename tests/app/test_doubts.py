"""Every route shows each doubt, what was acknowledged, the notes and the margin that passes."""

import csv
import html
import io
import json
import re
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from sqlalchemy.orm import Session

from app.case_data.explanation import Explanation
from app.case_data.screening import Screening
from app.jobs import study_results
from app.jobs.execution import run_queued
from app.policies.recheck import Recheck
from app.presentation.key_figures import passing_margin
from app.storage import cases, definitions
from app.storage.models.definitions import PolicyRun
from scenarios import parse_case
from scenarios.verdict.codes import Code

pytestmark = pytest.mark.sqlite_only

API = "/api/v1"
CODE, REMEDY = "implausible_temperature", Code.IMPLAUSIBLE_TEMPERATURE.remedy
MESSAGE = "Was 155 °C meant, not 155 K?"
COLD = {"scenario": {"kind": "oven", "temperature": "155 K", "duration": "1 h"}}
SLIP = COLD | {"cell": "kim-2007"}
MEANT = {"acknowledge": [CODE]}
NEW_KEYS = ("doubts", "acknowledged", "notes", "passing_margin_k")


def text_of(answer):
    """What a person reads on a page or in a report."""
    assert answer.status_code == 200
    if answer.mimetype == "application/pdf":
        text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(answer.data)).pages)
    else:
        text = html.unescape(re.sub(r"<[^>]*>", " ", answer.text))
    return " ".join(text.split())


def views_of_case(client, number=1):
    reports = (f"{API}/cases/{number}/report.{ending}" for ending in ("html", "pdf"))
    return [text_of(client.get(address)) for address in (f"/cases/{number}", *reports)]


def rows_of(answer):
    return list(csv.DictReader(io.StringIO(answer.data.decode("utf-8-sig"))))


def assert_doubt_in(text):
    for part in (CODE, MESSAGE, REMEDY):
        assert part in text


@pytest.fixture
def run_case(tcrit):
    def run(case, *options):
        Path("case.json").write_text(json.dumps(case))
        return tcrit("run", "case.json", *options)

    return run


@pytest.fixture
def store_as_before(app):
    """Stores a case as a pass whose result lacks the keys that release 0.1.0 did not write."""

    def store(case):
        screening = Screening.of(parse_case(case))
        result = {key: value for key, value in screening.result.items() if key not in NEW_KEYS}
        result |= {"verdict": "pass", "reasons": ["No runaway."], "version": "0.1.0"}
        with Session(app.extensions["engine"]) as session, session.begin():
            cases.store(session, replace(screening, result=result), "ada")

    return store


@pytest.mark.slow
def test_a_doubt_is_on_the_page_and_in_the_reports_once_with_its_code_and_remedy(client):
    (doubt,) = client.post(f"{API}/cases", json=SLIP).json["result"]["doubts"]
    assert_doubt_in(" ".join(doubt.values()))
    for text in views_of_case(client):
        assert_doubt_in(text)
        assert text.count(MESSAGE) == 1


def test_the_command_gives_a_doubt_in_text_json_and_junit(run_case):
    ran = run_case(SLIP, "--junit", "junit.xml")
    assert (ran.exit_code, ran.stdout.count(MESSAGE)) == (3, 1)
    assert_doubt_in(ran.stdout)
    assert_doubt_in(ElementTree.parse("junit.xml").find(".//error").text)
    assert json.loads(run_case(SLIP, "--json").stdout)["doubts"][0]["remedy"] == REMEDY


@pytest.mark.slow
def test_what_was_acknowledged_and_the_notes_are_shown_once(client, run_case):
    case = COLD | MEANT | {"cell": {"base": "kim-2007", "mass": "50 g"}}
    result = client.post(f"{API}/cases", json=case).json["result"]
    assert result["verdict"] == "pass"
    for text in (*views_of_case(client), run_case(case).stdout):
        assert re.search(f"Acknowledged.{{1,90}}{CODE}", text)
        assert text.count(MESSAGE) == 1
        assert result["notes"][0] in text


def test_every_doubt_of_several_keeps_its_own_remedy():
    doubts = [{"code": code, "message": f"{code}?", "remedy": f"{code}!"} for code in "ab"]
    explanation = Explanation.of({"reasons": ["a?", "So."], "doubts": doubts})
    lines = ["a?", "  What to do (a): a!", "So.", "b?", "  What to do (b): b!"]
    assert list(explanation.reason_lines()) == lines
    assert explanation.doubt_cells() == ["a, b", "a? b?", "a! b!", ""]


def test_doubts_of_one_code_share_their_remedy():
    doubts = [{"code": "a", "message": message, "remedy": "Mend."} for message in "123"]
    lines = Explanation.of({"doubts": doubts}).reason_lines()
    assert list(lines) == ["1", "2", "3", "  What to do (a): Mend."]


def test_a_users_text_in_a_doubt_stays_text(app, client):
    screening = Screening.of(parse_case(SLIP))
    doubt = dict.fromkeys(("code", "message", "remedy"), "<blink>")
    result = screening.result | {"doubts": [doubt], "acknowledged": [doubt], "notes": ["<blink>"]}
    with Session(app.extensions["engine"]) as session, session.begin():
        cases.store(session, replace(screening, result=result), "ada")
    for address in ("/cases/1", f"{API}/cases/1/report.html"):
        page = client.get(address).text
        assert page.count("&lt;blink&gt;") == 6
        assert "<blink>" not in page


@pytest.mark.slow
def test_the_margin_that_still_passes_stands_beside_that_to_runaway(
    client, store, oven_case, run_case
):
    store(100), store(200)
    margin = client.get(f"{API}/cases/1").json["result"]["passing_margin_k"]
    assert margin > 0
    for text in views_of_case(client):
        assert re.search(
            rf"Margin to runaway .{{1,45}} Margin that still passes \+{margin:.1f}", text
        )
    assert re.search(rf"Margin that still passes +\+{margin:.1f}", run_case(oven_case(100)).stdout)
    assert f"Margin that still passes {margin:.1f} K –" in text_of(client.get("/compare?ids=1,2"))
    compared = client.get(f"{API}/cases/compare?ids=1,2").json["cases"]
    assert [case["passing_margin_k"] for case in compared] == [margin, None]
    assert f"passing_margin_k,{margin}," in client.get(f"{API}/cases/compare.csv?ids=1,2").text


@pytest.mark.parametrize(
    ("result", "value", "note"),
    [
        ({"verdict": "pass", "passing_margin_k": 0.0}, "+0.0 K", "may not pass"),
        ({"verdict": "pass", "passing_margin_k": 9.5, "margin_k": None}, "+9.5 K", "still passes"),
        ({"verdict": "pass", "passing_margin_k": None}, "Not known", "Find the limit"),
        ({"verdict": "pass"}, "Not known", "rerun"),
        ({"verdict": "inconclusive", "passing_margin_k": None}, "None", "does not pass"),
    ],
)
def test_a_margin_to_runaway_never_stands_alone(result, value, note):
    figure = passing_margin(Screening({}, {"margin_k": 17.5} | result, {}))
    assert figure.value == value
    assert note in figure.note


@pytest.mark.slow
def test_a_policy_run_gives_doubts_on_every_route(client, save_policy, tcrit):
    save_policy(COLD | {"name": "Slip"}, COLD | MEANT | {"name": "Meant"}, 100)
    ran = tcrit("policy", "run", "Release", "kim-2007", "--junit", "junit.xml")
    assert ran.exit_code == 3
    reports = (f"{API}/policy-runs/1/report.{ending}" for ending in ("html", "pdf"))
    texts = [text_of(client.get(address)) for address in ("/policy-runs/1", *reports)]
    for text in (ran.stdout, Path("junit.xml").read_text(encoding="utf-8"), *texts):
        assert_doubt_in(text)
        assert "Acknowledged" in text
    slip, meant, mild = client.get(f"{API}/policy-runs/1").json["entries"]
    assert (slip["doubts"][0]["code"], meant["acknowledged"][0]["code"]) == (CODE, CODE)
    rows = rows_of(client.get(f"{API}/policy-runs/1/matrix.csv"))
    assert ",".join(rows[0]).startswith(
        "name,verdict,reason,case_id,margin_k,peak_temperature_c,runaway_time_s,no_runaway,"
    )
    assert (rows[0]["doubts"], rows[0]["remedies"], rows[1]["acknowledged"]) == (CODE, REMEDY, CODE)
    assert float(rows[2]["passing_margin_k"]) == mild["passing_margin_k"]


def test_a_recheck_says_why_an_old_pass_no_longer_holds(app, client, store_as_before, tcrit):
    store_as_before(SLIP)
    ran = tcrit("recheck")
    assert (ran.exit_code, ran.stdout.count(MESSAGE)) == (1, 1)
    assert_doubt_in(ran.stdout)
    client.post(f"{API}/rechecks", json={})
    run_queued(app.extensions["engine"])
    assert_doubt_in(text_of(client.get("/rechecks/1")))
    assert client.get(f"{API}/rechecks/1").json["changed"][0]["doubts"][0]["code"] == CODE
    (row,) = rows_of(client.get(f"{API}/rechecks/1/changes.csv"))
    assert list(row)[:5] == ["case_id", "name", "before", "after", "reason"]
    assert_doubt_in(" ".join(row.values()))


def test_a_batch_gives_its_doubts_on_every_route(client, results, tcrit):
    study = {"case": SLIP, "batch": [{"name": "Slip"}, {"scenario.temperature": "80 degC"}]}
    rows = results(client.post(f"{API}/studies", json=study))
    assert [row["doubt"] for row in rows] == [CODE, ""]
    summary = client.get(f"{API}/studies/1").json["summary"]
    assert summary["doubts"] == [{"code": CODE, "cases": 1, "remedy": REMEDY}]
    assert_doubt_in(text_of(client.get("/studies/1")))
    Path("study.json").write_text(json.dumps(study))
    assert_doubt_in(tcrit("study", "study.json").stdout)


def test_the_openapi_document_describes_doubts_wherever_they_are_sent(client):
    schemas = client.get(f"{API}/openapi.json").json["components"]["schemas"]
    assert schemas["DoubtRecord"]["required"] == ["code", "message", "remedy"]
    for name in ("Result", "MatrixRow", "Rerun", "ComparedCase", "StudySummary"):
        assert "doubts" in schemas[name]["properties"]
        assert "doubts" not in schemas[name].get("required", ())


@pytest.mark.slow
def test_a_case_stored_without_the_new_keys_opens_everywhere(
    client, store_as_before, store, oven_case, tcrit
):
    store_as_before(oven_case(100))
    store(100)
    for text in views_of_case(client):
        assert "Margin that still passes Not known" in text
    assert not client.get(f"{API}/cases/1").json["result"].keys() & NEW_KEYS
    for address in ("/cases/1/edit", "/compare?ids=1,2", f"{API}/cases/compare.xlsx?ids=1,2"):
        assert client.get(address).status_code == 200
    assert tcrit("compare", 1, 2).exit_code == 0


def test_a_policy_run_stored_without_the_new_keys_opens_everywhere(
    app, client, store_as_before, save_policy, oven_case
):
    store_as_before(oven_case(100))
    save_policy(100)
    entry = {"name": "Old", "verdict": "pass", "reason": "No runaway.", "case_id": 1}
    facts = {"cell": "kim-2007", "verdict": "pass", "version": "0.1.0", "inputs_hash": "0" * 64}
    with Session(app.extensions["engine"]) as session, session.begin():
        policy = definitions.get(session, "policy", "Release")
        made = {"created_at": datetime.now(UTC), "created_by": "ada"}
        session.add(PolicyRun(policy=policy, entries=[entry], **facts, **made))
    assert "No runaway." in text_of(client.get("/policy-runs/1"))
    for ending in ("", "/report.html", "/report.pdf", "/matrix.csv", "/matrix.xlsx"):
        assert client.get(f"{API}/policy-runs/1{ending}").status_code == 200


def test_a_recheck_stored_without_the_new_keys_can_be_read():
    row = {"case_id": 1, "name": "Old", "before": "pass", "after": "fail", "reason": "It burns."}
    counts = {"checked": 1, "unchanged": 0, "changed": [row], "refused": []}
    old = Recheck.model_validate({"version": "0.1.0", "cell": None, "cell_version": None} | counts)
    assert list(old.table())[1] == [*row.values(), "", "", "", ""]


def test_a_study_stored_without_the_new_keys_opens(client, results, monkeypatch):
    results(client.post(f"{API}/studies", json={"case": SLIP, "batch": [{"name": "Old"}]}))
    old = client.get(f"{API}/studies/1").json["summary"]
    del old["doubts"], old["rows"][0]["doubt"], old["rows"][0]["reason"]
    monkeypatch.setattr(study_results, "summary", lambda *_: old)
    assert "Old" in text_of(client.get("/studies/1"))
    assert client.get(f"{API}/studies/1").json["summary"] == old
