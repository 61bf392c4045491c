import base64
import hashlib
import html
import io
import json
import re

import pytest
import sympy
from pypdf import PdfReader

from app.case_data.listing import listed
from app.formatting import input_value
from app.presentation.reports import input_tables, model
from app.presentation.reports.pictures import equation_picture
from kinetics.equations import STATEMENTS
from scenarios import __version__, parse_case, screen
from scenarios.cells.library import cell_names, library_cell
from scenarios.inputs.documents import parse_document
from scenarios.validation_record.sections import recorded_rows

API = "/api/v1"
HOSTILE = "=1+1 </script> $x^$ {nb} **b** Ячейка"


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


@pytest.mark.sqlite_only
def test_a_pdf_says_everything_and_its_attachment_reproduces_the_result(client, store):
    store(200, name=f"{HOSTILE} 电", notes="word " * 790)
    client.post(f"{API}/cases/1/reviews", json={"decision": "reject", "comment": "No.\n" * 999})
    trace = {"data": "time_s,temperature_c\n0,20\n60,30", "content_type": "text/csv"}
    client.post(f"{API}/cases/1/measurements", query_string={"name": HOSTILE}, **trace)
    answer = client.get(f"{API}/cases/1/report.pdf")
    assert answer.headers["Content-Disposition"] == "attachment; filename=case-1-report.pdf"
    pdf = PdfReader(io.BytesIO(answer.data))
    text, stored = text_of(pdf), client.get(f"{API}/cases/1").json
    for expected in (
        HOSTILE,
        stored["result"]["reasons"][0],
        "Margin",
        "Review: rejected",
        "135.08 kJ/mol",
        "Kim et al. 2007",
        "Fire is not modelled",
        "Toxic gas is not modelled",
        "no certification",
        f"Tcrit {__version__}",
    ):
        assert expected in text
    assert "电" in text or "[U+7535]" in text

    case = parse_document(pdf.attachments["case-1.yaml"][0])
    assert screen(parse_case(case)).to_dict() == stored["result"]
    unnamed = {key: value for key, value in case.items() if key not in ("name", "notes")}
    canonical = json.dumps(unnamed, sort_keys=True, separators=(",", ":"))
    assert hashlib.sha256(canonical.encode()).hexdigest() in text


@pytest.mark.sqlite_only
def test_a_policy_report_is_one_file_with_every_entry(client, save_cell, save_policy, oven_case):
    name = HOSTILE.replace("/", "")
    save_cell(name)
    unsuited = {"name": "Vent", "scenario": {"kind": "venting", "temperature": "100 °C"}}
    save_policy({"name": HOSTILE, "scenario": oven_case(80)["scenario"]}, unsuited)
    run = client.post(f"{API}/policies/release/runs", json={"cell": name}).json
    page = client.get(f"{API}/policy-runs/1/report.html").text
    assert "<script" not in page
    assert "</script" not in page
    assert all(link.startswith("data:") for link in re.findall('(?:src|href)="(.*?)"', page))
    for expected in (f"Entry 1: {HOSTILE}", "Entry 2: Vent", "? Inconclusive", run["inputs_hash"]):
        assert expected in html.unescape(page)
    assert "has no record for it" in page
    attached = base64.b64decode(re.search('yaml;base64,(.*?)"', page)[1])
    assert parse_document(attached) == client.get(f"{API}/cases/1").json["case"]


@pytest.mark.parametrize("name", cell_names())
def test_a_report_lists_every_value_of_a_cell_with_a_source(name):
    cell = library_cell(name).resolved()
    panels = input_tables.cell({"cell": cell})
    assert all(panel.notes[0].startswith("Source: ") for panel in panels)
    text = " ".join(each for p in panels for row in (*p.texts, p.notes) for each in row)
    for path, value in listed(cell):
        assert input_value(path, value) in text, path


def test_a_changed_value_is_not_credited_to_the_source_of_its_base(oven_case):
    cell = {"base": "kim-2007", "reactions": {"sei": {"heat": "300 J/g"}}}
    first = input_tables.cell(parse_case(oven_case(cell=cell)).resolved())[0]
    assert first.rows == [["Cell › Reactions › SEI › Heat", "300 J/g", "257 J/g"]]


def test_a_changed_cell_does_not_borrow_the_librarys_record():
    name = next(row.cell for row in recorded_rows() if row.cell)
    cell = library_cell(name).resolved()
    assert len(model.validation(cell).rows) == len(recorded_rows(name))
    assert not model.validation(cell | {"mass": "1 g"}).rows


def test_every_equation_can_be_typeset_and_only_those_in_use_are(oven_case):
    for statement in STATEMENTS:
        assert equation_picture(sympy.latex(statement.equation), "svg").count(b"<path") > 3

    def summaries(**changes):
        case = parse_case(oven_case(**changes)).resolved()
        return " ".join(each.summary for each in model.equations([case]))

    assert "Vapour pressure" in summaries(cell="example-vented")
    assert "Vapour pressure" not in summaries()


def test_the_latest_decision_stands_and_the_log_has_them_all(client_as, oven_case):
    ann, bob, viewer = (
        client_as("engineer", "ann"),
        client_as("engineer", "bob"),
        client_as("viewer"),
    )
    ann.post(f"{API}/cases", json=oven_case())
    path = f"{API}/cases/1/reviews"
    assert bob.post(path, json={"decision": "reject", "comment": " "}).status_code == 422
    assert viewer.post(path, json={"decision": "approve"}).status_code == 403
    for who, decision in ((bob, "reject"), (bob, "approve"), (ann, "comment")):
        assert who.post(path, json={"decision": decision, "comment": "Why"}).status_code == 201
    (case,) = viewer.get(f"{API}/cases?review=approved").json["items"]
    assert case["verdict"] == "fail"
    assert viewer.get(f"{API}/cases?review=rejected").json["items"] == []
    log = ann.get(f"{API}/log?subject=case 1").json["items"]
    assert [(entry["actor"], entry["action"]) for entry in log][:3] == [
        ("ann", "case.comment"),
        ("bob", "case.approve"),
        ("bob", "case.reject"),
    ]


@pytest.mark.sqlite_only
def test_commands_review_and_report(store, tcrit, tmp_path):
    store(80)
    assert tcrit("review", 1, "reject").exit_code == 2
    assert "approved" in tcrit("review", 1, "approve", "-m", "As expected").stdout
    assert tcrit("report", 1, "-o", "report.html").exit_code == 0
    assert "As expected" in (tmp_path / "report.html").read_text("utf-8")
    assert tcrit("report", 1, "--policy-run").exit_code == 2
