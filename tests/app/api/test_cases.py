import csv
import io
import json

import pytest
import schemathesis

from app.server.factory import create_app
from app.server.settings import Settings
from scenarios import __version__, parse_case, screen
from scenarios.inputs.documents import dump_document, parse_document
from scenarios.inputs.limits import MAX_DOCUMENT_BYTES

CASES = "/api/v1/cases"
ALIAS_BOMB = "a0: &a0 [x, x, x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}, *a{n}]\n" for n in range(15)
)


def test_a_posted_case_is_screened_and_read_back_the_same(client, oven_case):
    created = client.post(CASES, json=oven_case(200))
    assert created.status_code == 201
    assert created.json["result"]["verdict"] == "fail"
    assert created.json["result"] == screen(parse_case(oven_case(200))).to_dict()
    assert created.json["version"] == __version__
    assert client.get(created.location).json == created.json


def test_the_downloaded_case_file_holds_the_cell_and_gives_the_same_result(client, oven_case):
    created = client.post(CASES, json=oven_case())
    file = client.get(f"{created.location}/case.yaml").data
    assert len(parse_document(file)["cell"]["reactions"]) == 4
    again = client.post(CASES, data=file, content_type="application/yaml")
    assert again.json["result"] == created.json["result"]


def test_the_downloaded_trace_follows_the_spike(client, oven_case):
    created = client.post(CASES, json=oven_case())
    rows = list(csv.DictReader(io.StringIO(client.get(f"{created.location}/trace.csv").text)))
    times = [float(row["time_s"]) for row in rows]
    assert times == screen(parse_case(oven_case())).trace["time_s"].tolist()
    peak = created.json["result"]["events"]["peak"]["temperature_c"]
    assert max(float(row["temperature_c"]) for row in rows) == pytest.approx(peak, abs=0.01)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_body_saved_by_windows_is_ordinary_input(client, oven_case, encoding):
    text = dump_document(oven_case()).replace("200 degC", "80,5 °C").replace("\n", "\r\n")
    created = client.post(CASES, data=text.encode(encoding), content_type="application/yaml")
    assert created.json["result"]["exposure_temperature_c"] == pytest.approx(80.5)


@pytest.mark.parametrize("value", [150, "150 kg", "nan degC", float("nan"), "-300 degC", [], {}])
def test_a_bad_value_is_refused_by_its_field_and_nothing_is_stored(client, oven_case, value):
    case = oven_case()
    case["scenario"]["temperature"] = value
    refused = client.post(CASES, json=case)
    assert refused.status_code == 422
    assert [fault["field"] for fault in refused.json["faults"]] == ["scenario.temperature"]
    assert client.get(CASES).json["items"] == []


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("", "empty"),
        ('{"cell": ', "line 1"),
        ('{"soc": 1, "soc": 0}', "repeated"),
        ('{"scenaro": {}}', "did you mean 'scenario'"),
        pytest.param(ALIAS_BOMB, "alias", id="alias bomb"),
    ],
)
def test_a_broken_body_is_refused_with_its_cause(client, body, cause):
    refused = client.post(CASES, data=body, content_type="application/yaml")
    assert refused.status_code == 422
    assert cause in refused.text


def test_a_body_past_the_limit_is_refused_with_the_limit(client):
    refused = client.post(CASES, data=" " * (MAX_DOCUMENT_BYTES + 1), mimetype="application/json")
    assert refused.status_code == 413
    assert f"{MAX_DOCUMENT_BYTES:,}" in refused.json["message"]


def test_the_server_opens_no_path_that_a_request_names(client, oven_case, tmp_path):
    file = tmp_path / "cell.yaml"
    file.write_text(dump_document(parse_case(oven_case()).resolved()["cell"]), encoding="utf-8")
    assert client.post(CASES, json=oven_case(cell=str(file))).status_code == 422


def test_a_body_that_another_sites_form_could_send_is_refused(client, oven_case):
    refused = client.post(CASES, data=json.dumps(oven_case()), content_type="text/plain")
    assert refused.status_code == 415


@pytest.mark.parametrize("path", ["/", "/healthz", CASES, "/static/base.css"])
def test_only_trusted_host_names_are_answered(client, path):
    assert client.get(path, headers={"Host": "other.test"}).status_code == 400
    for host in ("localhost:8000", "127.0.0.1", "[::1]:8000"):
        assert client.get(path, headers={"Host": host}).status_code == 200


def test_a_further_host_name_can_be_trusted(database_url):
    client = create_app(Settings(database_url, ("Lab.test",))).test_client()
    assert client.get("/healthz", headers={"Host": "lab.test:8000"}).status_code == 200
    assert client.get("/healthz", headers={"Host": "lab.test.other.test"}).status_code == 400


@pytest.mark.parametrize("path", [f"{CASES}/7", f"{CASES}/{10**30}", "/api/v1/nothing"])
def test_what_is_missing_is_a_json_404(client, path):
    missing = client.get(path)
    assert (missing.status_code, missing.json["faults"]) == (404, [])


def test_a_stored_case_cannot_be_replaced_or_deleted(client, oven_case):
    location = client.post(CASES, json=oven_case()).location
    for refused in (client.put(location, json=oven_case()), client.delete(location)):
        assert refused.status_code == 405
        assert "GET" in refused.headers["Allow"]


def test_the_openapi_document_is_valid_and_describes_the_answers(app, client, oven_case):
    document = client.get("/api/v1/openapi.json").json
    schema = schemathesis.openapi.from_dict(document)
    schema.validate()
    schema[CASES]["POST"].validate_response(client.post(CASES, json=oven_case()))
    schema[CASES]["POST"].validate_response(client.post(CASES, json={}))
    schema[CASES]["GET"].validate_response(client.get(CASES))
    routes = [rule for rule in app.url_map.iter_rules() if rule.endpoint.startswith("api_")]
    assert sum(map(len, document["paths"].values())) == len(routes)


def test_the_schema_allows_a_profile_as_points_or_as_a_table(client):
    schemas = client.get("/api/v1/openapi.json").json["components"]["schemas"]
    forms = schemas["Profile"]["properties"]["ambient"]["anyOf"]
    assert [form["type"] for form in forms] == ["array", "string"]
