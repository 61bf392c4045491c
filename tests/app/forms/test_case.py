import html
import io
import itertools
import re
from html.parser import HTMLParser
from typing import Literal

import pytest
from pydantic import BaseModel

from app.forms.case import case_controls, form_of, usual_cell
from app.forms.form import Form
from app.forms.scenario.picker import first_values
from app.forms.schema import Builder
from scenarios import parse_case
from scenarios.cells.library import cell_names, library_cell
from scenarios.cells.resizing import OWN_RECORD
from scenarios.inputs.documents import dump_document
from scenarios.kinds import KINDS

CASES = "/api/v1/cases"


class Inputs(HTMLParser):
    """What a browser would send for a page's form."""

    def __init__(self, response):
        super().__init__()
        self.values, self.invalid, self.open = {}, set(), None
        self.feed(response.text)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        name, kind = attrs.get("name"), attrs.get("type")
        self.open = (tag, name)
        if "aria-invalid" in attrs:
            self.invalid.add(name)
        if tag == "select":
            self.select = name
        elif tag == "option" and ("selected" in attrs or self.select not in self.values):
            self.values[self.select] = attrs["value"]
        elif tag == "input" and kind in ("checkbox", "radio"):
            self.values |= {name: attrs.get("value", "on")} if "checked" in attrs else {}
        elif tag in ("input", "textarea") and kind != "file":
            self.values[name] = attrs.get("value", "")

    def handle_data(self, data):
        if self.open and self.open[0] == "textarea":
            self.values[self.open[1]] += data

    def handle_endtag(self, tag):
        self.open = None


@pytest.fixture
def send(client):
    """Submit the form of a page, with some changes."""
    return lambda page, changes=(): client.post("/", data=Inputs(page).values | dict(changes))


@pytest.fixture
def stored(client):
    """The case that a submission stored."""

    def read(response):
        assert response.status_code == 303, re.findall('class="error">(.*?)<', response.text)
        return client.get(f"/api/v1{response.location}").json

    return read


def example_of(kind):
    return parse_case({"cell": usual_cell(kind), "scenario": first_values(kind)})


@pytest.mark.sqlite_only
@pytest.mark.slow
def test_each_kinds_form_holds_its_example_and_its_own_checks(app, client):
    for kind in KINDS:
        values = Inputs(client.get(f"/?kind={kind}")).values
        with app.test_request_context():
            case = Form(case_controls(), values).parse(parse_case)
            again = form_of(case.resolved()).parse(parse_case)
        assert case.scenario == example_of(kind).scenario, kind
        assert set(case.all_checks()) == set(example_of(kind).all_checks()), kind
        assert again.resolved() == case.resolved(), kind


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    "kind", [kind for kind in KINDS if kind != "module" and not example_of(kind).is_long()]
)
@pytest.mark.slow
def test_each_quick_kind_is_screened_rerun_and_compared(client, send, stored, kind):
    case = stored(send(client.get(f"/?kind={kind}")))
    assert case["result"]["reasons"][0] in html.unescape(client.get("/cases/1").text)
    assert stored(send(client.get("/cases/1/edit")))["case"] == case["case"]
    assert client.get(f"{CASES}/2/similar").json["items"][0]["identical"]
    assert "these cases have the same inputs" in client.get("/compare?ids=1,2").text


@pytest.mark.sqlite_only
@pytest.mark.parametrize("cell", cell_names())
@pytest.mark.slow
def test_a_custom_cell_starts_as_the_library_cell(client, send, stored, cell):
    custom = send(client.get(f"/?cell={cell}"), {"button": "customise"})
    made = stored(send(custom, {"resolution": "lumped"}))["case"]["cell"]
    assert made == library_cell(cell).resolved() | {"name": f"{cell} (modified)"}


def test_edit_and_rerun_keeps_every_input_and_leaves_the_first_case_alone(client, send, stored):
    step = {"temperature": "400 K", "ramp": "0.1 K/s", "hold": "900 s"}
    case = {
        "name": "Everything",
        "cell": {
            "base": "example-vented",
            "name": "example-vented",
            "shape": {"kind": "box", "width": "2 cm", "height": "65 mm", "thickness": "13000 um"},
        },
        "soc": 0.5,
        "scenario": {"kind": "oven", "steps": [step, step], "cooling": {}, "convection": "5 W/m2K"},
        "checks": [
            "no_venting",
            {"peak_temperature_below": "100 °C"},
            {"peak_temperature_below": "900 °C"},
        ],
        "venting": True,
        "constant_fuel": True,
        "runaway_rate": "2 K/s",
    }
    first = client.post(CASES, json=case).json
    second = stored(send(client.get("/cases/1/edit")))
    assert (second["id"], second["case"]) == (2, first["case"])
    assert client.get(f"{CASES}/1").json == first


def test_tables_over_charge_and_long_lists_survive_edit_and_rerun(client, send, stored):
    names = ("sei", "anode", "cathode", "electrolyte")
    keys = ("heat", "loading", "frequency_factor", "activation_energy", "initial_amount", "order")
    paths = [f"reactions.{name}.{key}" for name in names for key in keys]
    cell = {
        "base": "kim-2007",
        "reactions": {"anode": {"heat": {"0 %": "200 J/g", "100 %": "1714 J/g"}}},
        "uncertainty": {
            "parameters": [{"path": path, "relative_sd": 1e-4} for path in paths],
            "correlations": [
                {"first": first, "second": second, "coefficient": 1e-5}
                for first, second in itertools.combinations(paths, 2)
            ],
        },
    }
    scenario = {"kind": "oven", "temperature": "80 °C"}
    first = client.post(CASES, json={"cell": cell, "scenario": scenario, "tags": ["a", "b c"]}).json
    page = client.get("/cases/1/edit")
    values = Inputs(page).values
    assert values["cell.custom.reactions.1.heat"] == "0 %: 200 J/g; 100 %: 1714 J/g"
    assert '<p class="hint">It may be a table' in page.text
    assert not any(".correlations.0" in name for name in values)
    assert stored(send(page))["case"] == first["case"]


@pytest.mark.sqlite_only
def test_a_profile_of_ten_thousand_points_survives_the_form(app):
    ambient = [{"time": f"{n} s", "temperature": f"{25 + n % 7} °C"} for n in range(10_000)]
    case = parse_case({"scenario": {"kind": "profile", "ambient": ambient}})
    with app.test_request_context():
        assert form_of(case.resolved()).parse(parse_case).scenario == case.scenario


@pytest.mark.sqlite_only
@pytest.mark.parametrize("rows", [50, 10_000])
def test_an_uploaded_load_trace_survives_the_form(app, client, send, rows):
    field = "scenario.electrochemical.load"
    table = "\n".join(("time_s,current_a", *(f"{n},{n % 5 / 2}" for n in range(rows))))
    file = (io.BytesIO(table.encode()), "drive.csv")
    typed = {f"{field}.c_rate": "", f"{field}.current": "1", f"{field}.current.1:file": file}
    page = send(client.get("/?kind=electrochemical"), typed | {"button": "update"})
    with app.test_request_context():
        case = Form(case_controls(), Inputs(page).values).parse(parse_case)
        assert form_of(case.resolved()).parse(parse_case).scenario == case.scenario
    assert case.scenario.load.current.values.tolist() == [n % 5 / 2 for n in range(rows)]


def test_a_team_cell_is_edited_in_a_form_and_offered_by_the_screening_form(client, send, stored):
    def save(page, **changes):
        return client.post("/cells", data=Inputs(page).values | changes)

    assert Inputs(save(client.get("/cells/new?base=kim-2007"))).invalid == {"name"}
    assert save(client.get("/cells/new?base=kim-2007"), name="Acme", mass="40").status_code == 303
    first = stored(send(client.get("/?cell=Acme")))
    assert save(client.get("/cells/new"), name="acme").status_code == 422
    assert save(client.get("/cells/acme/edit"), mass="50").status_code == 303
    assert stored(send(client.get("/?cell=Acme")))["cell_version"] == 2
    again = stored(send(client.get("/cases/1/edit")))
    assert (again["cell_version"], again["case"]) == (1, first["case"])


def test_errors_stand_at_their_fields_and_nothing_typed_is_lost(client, send):
    wrong = {
        "scenario.oven.temperature": "-300",
        "cell.custom.emissivity": "1,2",
        "cell.custom.reactions.2.heat": '"><lots>',
        "checks.peak_temperature_below": "nan",
    }
    others = {"cell": "custom", "scenario.heater.power": "12", "scenario.oven.duration:unit": "d"}
    typed = Inputs(client.get("/")).values | wrong | others | {"cell.custom.reactions": "1 2 3"}
    refused = client.post("/", data=typed)
    shown = Inputs(refused)
    assert refused.status_code == 422
    assert shown.invalid == set(wrong)
    assert shown.values.items() >= (wrong | others).items()
    assert client.get(CASES).json["items"] == []


@pytest.mark.parametrize(
    ("number", "unit"), [("80,5", "°C"), ("353.65", "K"), (" 80.5 degC", "K"), ("176.9", "°F")]
)
@pytest.mark.slow
def test_a_number_takes_the_unit_typed_or_else_the_one_beside_it(
    client, send, stored, number, unit
):
    typed = {"scenario.oven.temperature": number, "scenario.oven.temperature:unit": unit}
    result = stored(send(client.get("/"), typed))["result"]
    assert result["exposure_temperature_c"] == pytest.approx(80.5)


def test_a_fixed_convection_left_blank_does_not_become_natural(client, send):
    blank = {"scenario.oven.convection": "1", "scenario.oven.convection.1": ""}
    refused = send(client.get("/"), blank)
    assert Inputs(refused).invalid == {"scenario.oven.convection.1"}


def test_reactions_can_be_added_and_removed(client, send, stored):
    page = send(client.get("/?cell=kim-2007"), {"button": "customise"})
    page = send(page, {"button": "remove cell.custom.reactions.1"})
    page = send(page, {"button": "add cell.custom.reactions"})
    new = {"name": "binder", "frequency_factor": "1e10", "activation_energy": "200", "heat": "90"}
    typed = {f"cell.custom.reactions.4.{key}": text for key, text in (new | {"mass": "1"}).items()}
    reactions = stored(send(page, typed))["case"]["cell"]["reactions"]
    assert [each["name"] for each in reactions] == ["sei", "cathode", "electrolyte", "binder"]


def test_a_profile_can_be_pasted_or_uploaded(client, send, stored):
    table = "Time (min);Temperature (°C)\r\n0;25\r\n1,5;90,5\r\n30;90,5\r\n"
    page = client.get("/?kind=profile")
    pasted = stored(send(page, {"scenario.profile.ambient": table}))
    file = (io.BytesIO(table.encode("utf-16")), "oven.csv")
    uploaded = stored(send(page, {"scenario.profile.ambient:file": file}))
    assert parse_case(pasted["case"]).scenario.ambient[1].time == 90
    assert pasted["result"]["exposure_temperature_c"] == pytest.approx(90.5)
    assert "'oven.csv'" in uploaded["result"].pop("notes")[0]
    assert "column 2 ('Temperature (°C)')" in pasted["result"].pop("notes")[0]
    assert uploaded["result"] == pasted["result"]


def test_a_profile_with_a_late_start_and_a_jump_reruns_the_same(client, send, stored):
    points = [("10 min", "25 °C"), ("20 min", "25 °C"), ("20 min", "200 °C"), ("1 h", "200 °C")]
    ambient = [{"time": time, "temperature": temperature} for time, temperature in points]
    first = client.post(CASES, json={"scenario": {"kind": "profile", "ambient": ambient}}).json
    second = stored(send(client.get("/cases/1/edit")))
    assert second["result"]["events"]["runaway"] == pytest.approx(
        first["result"]["events"]["runaway"], rel=1e-5
    )


def test_a_table_that_cannot_be_read_is_not_replaced_by_the_example(client, send):
    file = (io.BytesIO(b"no table here"), "oven.csv")
    refused = send(client.get("/?kind=profile"), {"scenario.profile.ambient:file": file})
    assert Inputs(refused).invalid == {"scenario.profile.ambient"}


def test_a_case_file_fills_the_form(client, send, oven_case):
    def opened(text):
        file = (io.BytesIO(text.encode()), "case.yaml")
        return Inputs(send(client.get("/"), {"button": "open", "case_file": file}))

    assert opened(dump_document(oven_case(123))).values["scenario.oven.temperature"] == "123"
    assert opened("scenario: [").invalid == {"case_file"}


def test_a_form_without_its_token_stores_nothing_and_loses_nothing(client, send):
    refused = send(client.get("/"), {"csrf_token": "", "name": "Kept"})
    assert refused.status_code == 400
    assert client.get(CASES).json["items"] == []
    assert Inputs(refused).values["name"] == "Kept"
    assert send(refused).status_code == 303


def test_a_schema_that_the_form_has_never_seen_makes_the_round_trip():
    class Plate(BaseModel):
        kind: Literal["plate"]
        channels: int

    class Foam(BaseModel):
        kind: Literal["foam"]
        grade: Literal["soft", "hard"]

    class Stack(BaseModel):
        layers: list[Plate | Foam]
        triggers: list[int]
        clamped: bool | None = None
        extras: dict[str, int]

    document = {
        "layers": [{"kind": "foam", "grade": "hard"}, {"kind": "plate", "channels": 3}],
        "triggers": [1, 2],
        "clamped": False,
        "extras": {"a": 1},
    }
    schema = Stack.model_json_schema()
    assert Form.filled(Builder(schema["$defs"]).control(schema), document).parse(dict) == document


def reactant_masses(cell):
    return [each["mass"] for each in cell["reactions"]]


TENFOLD = {"mass": "481", "shape.cylinder.diameter": "46", "shape.cylinder.height": "80"}
CUSTOM_TENFOLD = {"cell": "custom"} | {f"cell.custom.{key}": text for key, text in TENFOLD.items()}


def test_prefilled_contents_follow_the_mass_as_in_a_file_and_only_once(client, send, stored):
    first = stored(send(client.get("/"), CUSTOM_TENFOLD))["case"]
    body = {"mass": "481 g", "shape": {"diameter": "46 mm", "height": "80 mm"}}
    filed = parse_case(first | {"cell": {"base": "ncr18650b"} | body})
    assert first["cell"] == filed.cell.resolved()
    page = client.get("/cases/1/edit")
    assert Inputs(page).values["cell.custom.reactions.0.mass"] == "110"
    assert "scaled by 10 from those of ncr18650b," in page.text
    assert stored(send(page))["case"] == first
    halved = stored(send(page, {"cell.custom.mass": "240.5"}))["case"]
    assert reactant_masses(halved["cell"]) == ["55 g", "55 g", "85 g", "20 g"]
    assert "scaled by 5 from those of ncr18650b," in parse_case(halved).cell.notes()[0]


@pytest.mark.slow
def test_typed_contents_are_kept_and_the_rest_follow_after_other_buttons(client, send, stored):
    typed = {"cell.custom.reactions.1.mass": "90", "cell.custom.reactions.2.name": "nca"}
    typed |= {"cell.custom.uncertainty:on": "", "button": "remove cell.custom.reactions.0"}
    page = send(send(client.get("/"), {"button": "customise"}), CUSTOM_TENFOLD | typed)
    page = send(page, {"cell.custom.emissivity": "2"})
    cell = stored(send(page, {"cell.custom.emissivity": "0.8"}))["case"]["cell"]
    assert reactant_masses(cell) == ["90 g", "170 g", "40 g"]


def test_the_contents_stay_as_shown_if_scaling_is_unticked(client, send, stored):
    unticked = CUSTOM_TENFOLD | {"cell.custom.scaling": ""}
    cell = stored(send(client.get("/"), unticked))["case"]["cell"]
    assert reactant_masses(cell) == ["11 g", "11 g", "17 g", "4 g"]
    assert not cell.keys() & {"scaling", "tested_range", "evidence"}


def test_a_team_cells_prefilled_contents_follow_its_mass(client):
    def saved(address, changes):
        assert client.post("/cells", data=Inputs(client.get(address)).values | changes).location
        return client.post(CASES, json={"cell": "Big", "scenario": KINDS["oven"].example}).json

    first = parse_case(saved("/cells/new", TENFOLD | {"name": "Big"})["case"]).cell
    assert saved("/cells/Big/edit", {})["cell_version"] == 1
    assert reactant_masses(first.resolved()) == ["110 g", "110 g", "170 g", "40 g"]
    assert "from those of ncr18650b," in first.notes()[0]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"cell.custom.mass": "5400"}, "cell.custom.vent.headspace"),
        ({"cell.custom.mass": "heavy"}, "cell.custom.mass"),
        ({"cell.custom.scaling:prefilled": "{"}, "cell.custom.mass"),
    ],
)
@pytest.mark.slow
def test_contents_that_cannot_be_scaled_are_refused_at_a_field(client, send, changes, field):
    assert Inputs(send(client.get("/"), {"cell": "custom"} | changes)).invalid == {field}


def test_a_doubt_is_acknowledged_by_a_tick_box_that_a_rerun_keeps(client, send, stored):
    box = "acknowledge.implausible_temperature"
    slip = stored(send(client.get("/?cell=kim-2007"), {"scenario.oven.temperature": "155 K"}))
    assert slip["result"]["verdict"] == "inconclusive"
    link = re.search(r'href="(.*?)">Acknowledge it', client.get("/cases/1").text)[1]
    page = client.get(link)
    assert re.search(f'id="{box}"[^>]*autofocus', page.text)
    meant = stored(send(page, {box: "on"}))
    assert meant["case"]["acknowledge"] == ["implausible_temperature"]
    assert meant["result"]["verdict"] == "pass"
    page = client.get("/cases/2/edit")
    assert stored(send(page))["case"] == meant["case"]
    assert stored(send(page, {box: ""}))["case"] == slip["case"]


@pytest.mark.parametrize(
    ("changes", "kept"),
    [
        ({}, set(OWN_RECORD)),
        ({"name": "Mine", "description": "Ours.", "source": "A\r\nbook."}, set(OWN_RECORD)),
        ({"mass": "0.0481 kg"}, set(OWN_RECORD)),
        ({"emissivity": "0.5"}, set()),
        ({"specific_heat": "1100 J/kg/K"}, set()),
        ({"reactions.1.heat": "900 J/g"}, set()),
        ({"uncertainty:on": ""}, set()),
        ({"emissivity": "0.5", "tested_range.max_temperature": "140 °C"}, {"tested_range"}),
    ],
)
@pytest.mark.slow
def test_a_prefilled_cell_keeps_its_tests_only_while_its_values_stand(app, client, changes, kept):
    typed = Inputs(client.get("/")).values | {"cell": "custom"}
    typed |= {f"cell.custom.{key}": text for key, text in changes.items()}
    with app.test_request_context():
        cell = Form(case_controls(), typed).parse(parse_case).cell
    assert cell.resolved().keys() & OWN_RECORD == kept


@pytest.mark.sqlite_only
@pytest.mark.parametrize("name", cell_names())
@pytest.mark.slow
def test_a_custom_copy_of_a_library_cell_is_that_cell(app, client, send, name):
    page = send(client.get("/"), {"cell": name, "button": "customise"})
    with app.test_request_context():
        cell = Form(case_controls(), Inputs(page).values).parse(parse_case).cell
    assert cell.resolved().keys() & OWN_RECORD == library_cell(name).resolved().keys() & OWN_RECORD


@pytest.mark.slow
def test_a_form_asks_for_a_column_and_the_stored_case_says_which_it_got(client, send, stored):
    rows = "".join(f"{60 * n + 7200 * (n > 20)},23,{40 + n % 2}\n" for n in range(40))
    log = f"Time (s),Ambient (degC),Chamber Air (degC)\n{rows}".encode()

    def upload(answers=""):
        name = "scenario.profile.ambient"
        return {f"{name}:file": (io.BytesIO(log), "oven.csv"), f"{name}:answers": answers}

    page = client.get("/?kind=profile")
    asked = send(page, upload()).text
    assert "temperature=NUMBER under" in asked
    assert "--column" not in asked

    answer = send(page, upload("temperature=3"))
    record = stored(answer)
    assert [doubt["code"] for doubt in record["result"]["doubts"]] == ["exposure_gap"]
    assert "column 3 ('Chamber Air (degC)')" in record["result"]["notes"][0]
    for address in ("/cases/1", "/api/v1/cases/1/report.html"):
        assert "Took temperature from column 3" in client.get(address).text

    again = stored(send(client.get("/cases/1/edit")))
    assert again["result"] == record["result"]
