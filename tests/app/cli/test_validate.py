import json

from click.testing import CliRunner

from app.cli import main
from scenarios.validation import Comparison
from scenarios.validation.sources import solver
from scenarios.validation_record.sections import recorded

KEYS = {"source", "quantity", "published", "model", "unit", "tolerance", "within", "basis"}


def validate(*arguments):
    return CliRunner().invoke(main, ["validate", *map(str, arguments)])


def test_the_command_reruns_a_source_and_prints_only_json():
    outcome = validate("--json", "--source", "solver")
    rows = json.loads(outcome.stdout)
    assert (outcome.exit_code, len(rows)) == (0, 28)
    assert all(row.keys() >= KEYS and row["within"] and row["rerun"] for row in rows)


def test_without_the_measurements_the_record_is_shown_and_the_cause_named(tmp_path):
    outcome = validate("--json", "--source", "failure-databank", "--data", tmp_path)
    assert {row["rerun"] for row in json.loads(outcome.stdout)} == {False}
    assert "needs the measurements" in outcome.stderr


def test_without_an_extra_the_command_says_what_to_install(monkeypatch):
    monkeypatch.setattr(solver, "EXTRA", ("electrochem", "not_installed_here"), raising=False)
    assert "pip install '.[electrochem]'" in validate("--source", "solver").stderr


def test_a_recorded_miss_is_shown_with_its_reason_and_a_new_one_fails(monkeypatch):
    known = validate("--source", "ozdemir_printed")
    assert known.exit_code == 0
    assert "MISS (1): Table 5.1" in known.stdout
    miss = Comparison("LSODA", "solver").near("peak", 1, 9, "K", tolerance=1, reason="Any.")
    monkeypatch.setattr(solver, "rows", lambda data: [miss])
    assert validate("--source", "solver").exit_code == 1


def test_a_number_that_has_moved_fails_although_it_is_within_its_tolerance(monkeypatch):
    rows = [row.model_copy() for row in recorded()["solver"].rows]
    monkeypatch.setattr(solver, "rows", lambda data: rows)
    assert validate("--source", "solver").exit_code == 0
    rows[1] = rows[1].model_copy(update={"model": rows[1].model + rows[1].tolerance / 5})
    outcome = validate("--source", "solver", "--json")
    assert (outcome.exit_code, len(json.loads(outcome.stdout))) == (1, len(rows))
    assert f"'{rows[1].quantity}' has moved" in outcome.stderr


def test_an_unknown_source_is_bad_input():
    assert validate("--source", "nobody-1999").exit_code == 2


def test_the_api_lists_a_cells_rows_with_the_misses(client):
    rows = client.get("/api/v1/validation?cell=ozdemir-2022&source=ozdemir").json["items"]
    assert {row["cell"] for row in rows} == {"ozdemir-2022"}
    assert any(row["reason"] and not row["within"] for row in rows)
    assert client.get("/api/v1/validation?cel=x").status_code == 422


def test_the_page_shows_misses_and_keeps_a_query_as_text(client):
    assert "It runs away far too early." in client.get("/validation").text
    page = client.get("/validation?cell=<b>x").text
    assert "No comparison is recorded" in page
    assert "<b>x" not in page
