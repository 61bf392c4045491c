import io

import pytest

from app.forms.case import usual_cell
from app.forms.study import form as study_forms
from app.forms.study.variables import variables_of
from scenarios import parse_case
from scenarios.kinds import KINDS
from scenarios.screening.batch import is_slow
from scenarios.studies import parse_study
from tests.app.forms.test_case import Inputs

pytestmark = pytest.mark.sqlite_only
SMALL = {
    "map.0.points": "2",
    "map.1.points": "2",
    "sweep.0.even.points": "3",
    "uncertainty.samples": "8",
    "sobol.samples": "16",
}


@pytest.fixture
def send(client):
    def send(page, changes=()):
        return client.post("/studies/new", data=Inputs(page).values | dict(changes))

    return send


@pytest.fixture
def form(client, oven_case):
    case_id = client.post("/api/v1/cases", json=oven_case(150)).json["id"]
    return lambda kind: client.get(f"/studies/new?case={case_id}&kind={kind}")


@pytest.mark.parametrize("scenario", KINDS)
def test_every_tab_starts_with_a_valid_study_of_any_scenario(scenario):
    case = parse_case({"cell": usual_cell(scenario), "scenario": KINDS[scenario].example})
    variables = variables_of(case)
    for tab in study_forms.TABS:
        form = study_forms.new_form(tab, variables, is_slow(case))
        assert form.parse(lambda study: parse_study(study | {"case": case.resolved()})), form.errors


@pytest.mark.parametrize("tab", study_forms.TABS)
def test_a_study_is_shown_and_comes_back_into_its_form(client, form, send, results, tab):
    first = results(send(form(tab), SMALL | {"name": "</script>"}))
    page = client.get("/jobs/1", follow_redirects=True).text
    assert "<h1>&lt;/script&gt;</h1>" in page
    assert 'class="plot"' in page
    again = client.get("/studies/1/edit")
    assert Inputs(again).values["kind"] == tab
    assert results(send(again)) == first
    assert client.get("/studies").text.count("&lt;/script&gt;") == 2


def test_a_fault_is_marked_at_its_field_and_nothing_typed_is_lost(client, form, send):
    refused = send(form("map"), {"map.0.to": "5 kg", "map.1.points": "77"})
    assert (refused.status_code, Inputs(refused).invalid) == (422, {"map.0.to"})
    assert Inputs(refused).values["map.1.points"] == "77"
    twice = send(form("map"), {"map.1:path": "scenario.temperature"})
    assert "map.1:path" in Inputs(twice).invalid
    assert client.get("/api/v1/jobs").json["items"] == []


def test_choosing_a_value_brings_its_unit_and_a_range_around_it(form, send):
    page = send(form("map"), {"map.1:path": "scenario.convection", "button": "update"})
    shown = Inputs(page).values
    assert shown["map.1.from:unit"] == "W/m^2/K"
    assert float(shown["map.1.from"]) < 7.17 < float(shown["map.1.to"])


def test_a_sweep_takes_a_list_of_cells(form, send, results):
    page = send(form("sweep"), {"sweep.0:path": "cell", "button": "update"})
    rows = results(send(page, {"sweep.0.list": "kim-2007; ozdemir-2022"}))
    assert [row["cell"] for row in rows] == ["kim-2007", "ozdemir-2022"]


def test_a_fresh_case_goes_from_its_form_to_a_study_and_back(client, send):
    typed = Inputs(client.get("/?kind=heater")).values | {"scenario.heater.power": "12"}
    study = client.post("/", data=typed | {"button": "study"})
    assert Inputs(study).values["map.0:path"] == "scenario.power"
    assert Inputs(send(study, {"button": "case"})).values["scenario.heater.power"] == "12"
    assert client.get("/api/v1/cases").json["items"] == []


def test_a_batch_page_gives_a_bad_row_by_number(client, form, send, results):
    assert Inputs(send(form("batch"))).invalid == {"batch"}
    table = io.BytesIO(b"name,temperature\ncool,80 degC\nbare,90\n")
    rows = results(send(form("batch"), {"batch": (table, "a.csv"), "batch.changes": "on"}))
    assert (rows[0]["verdict"], rows[1]["row"]) == ("pass", "3")
    page = client.get("/studies/1").text
    assert "90 needs a unit" in page
    assert "verdict inconclusive" in page


def test_a_full_queue_keeps_the_form(form, send, monkeypatch):
    monkeypatch.setenv("TCRIT_JOB_QUEUE_LIMIT", "1")
    send(form("map"))
    refused = send(form("map"), {"name": "Second"})
    assert (refused.status_code, Inputs(refused).values["name"]) == (429, "Second")


def test_an_expired_form_comes_back_as_typed_and_starts_nothing(client, form, send):
    refused = send(form("map"), {"name": "Late", "csrf_token": "old"})
    assert (refused.status_code, Inputs(refused).values["name"]) == (400, "Late")
    assert client.post("/studies/new").status_code == 400
    assert client.get("/api/v1/jobs").json["items"] == []
