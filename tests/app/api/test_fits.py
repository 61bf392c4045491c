import io
import json
import re
from functools import cache

import pytest

from app.jobs.execution import run_queued
from scenarios.fitting.kinds import FITS
from tests.calorimeters import THREE_STEPS, arc_file, heat_wait_seek


@cache
def log():
    return arc_file(heat_wait_seek(THREE_STEPS))


def upload(raw=None, name="cell_SOC100.txt", **fields):
    return {"kind": "arc", "base": "kim-2007", "file": (io.BytesIO(raw or log()), name)} | fields


def token(client):
    return {
        "csrf_token": re.search(r'name="csrf_token" value="([^"]+)', client.get("/fit").text)[1]
    }


@pytest.mark.slow
def test_the_command_writes_a_cell_that_a_case_can_name(tcrit, tmp_path):
    (tmp_path / "a.txt").write_bytes(log())
    done = tcrit(
        "fit", "arc", "a.txt", "-o", "x.yaml", "--json", "--plot", "x.svg", "--soc", "100%"
    )
    assert json.loads(done.stdout)["figures"]["rms_log10_rate"] < 0.1
    assert "Residuals" in (tmp_path / "x.svg").read_text()
    (tmp_path / "case.yaml").write_text("cell: x.yaml\nscenario: {kind: arc}\n")
    assert tcrit("run", "case.yaml").exit_code == 1
    figures = json.loads(tcrit("stability", "x.yaml", "--json").stdout)
    sadt = figures["self_accelerating_decomposition_temperature_c"]
    assert (
        60
        < sadt
        < figures["critical_ambient_temperature_c"]
        < figures["temperature_of_no_return_c"]
    )


def test_a_fault_in_a_stability_option_names_that_option(tcrit):
    assert "--ambient: 25 needs a unit" in tcrit("stability", "kim-2007", "--ambient", "25").stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.txt"], "missing.txt"),
        (["a.txt", "--phi", "0.5"], "--phi: must be between"),
        (["a.txt", "--base", "x.yaml"], "would be overwritten"),
        (["a.txt", "--column", "time=:s"], "a.txt: the rate column is"),
    ],
)
def test_bad_input_is_named_and_leaves_the_output_alone(tcrit, tmp_path, words, message):
    (tmp_path / "a.txt").write_bytes(log())
    (tmp_path / "x.yaml").write_text("kept")
    done = tcrit("fit", "arc", *words, "-o", "x.yaml")
    assert (done.exit_code, (tmp_path / "x.yaml").read_text()) == (2, "kept")
    assert message in done.stderr


def test_the_api_fits_a_cell_that_it_can_then_screen(client):
    answer = client.post("/api/v1/fits", data=upload(phi="1"))
    assert answer.status_code == 201
    assert client.get(answer.location).json == answer.json
    assert "stage_1" in client.get(f"{answer.location}/cell.yaml").text
    case = {"cell": answer.json["result"]["cell"], "scenario": {"kind": "arc"}}
    stored = client.post("/api/v1/cases", json=case).json
    assert stored["result"]["verdict"] == "fail"
    assert "Time to maximum rate" in client.get(f"/cases/{stored['id']}").text


def test_a_body_that_is_the_file_is_previewed(client):
    address = "/api/v1/fits/preview?kind=arc&filename=SOC30.txt"
    (file,) = client.post(address, data=log(), content_type="application/octet-stream").json[
        "files"
    ]
    assert [column["unit"] for column in file["columns"]] == ["min", "°C", "°C/min"]
    assert any("30 %" in note for note in file["notes"])


@pytest.mark.parametrize(
    ("fields", "field"),
    [({"kind": "ark"}, "kind"), ({"phy": "1"}, "phy"), ({"base": "/tmp/cell.yaml"}, "base")],
)
def test_the_api_names_the_field_at_fault(client, fields, field):
    answer = client.post("/api/v1/fits", data=upload(**fields))
    assert (answer.status_code, answer.json["faults"][0]["field"]) == (422, field)


def test_a_fit_that_waits_has_no_result_yet(client):
    job = client.post("/api/v1/fits", data=upload(), headers={"Prefer": "respond-async"})
    assert job.status_code == 202
    assert client.get(f"/api/v1/fits/{job.json['id']}").status_code == 409


def test_every_kind_has_its_form_and_is_listed(client):
    assert [item["kind"] for item in client.get("/api/v1/fits/kinds").json["items"]] == list(FITS)
    for name, kind in FITS.items():
        page = client.get(f"/fit?kind={name}").text
        assert all(f'name="{option}"' in page for option in kind.model_fields)


def test_the_page_asks_for_a_missing_unit_and_keeps_a_name_as_text(client):
    raw = log().replace(b"time / min", b"time")
    answer = client.post("/fit/preview", data=upload(raw, "<b>.txt", **token(client)))
    assert answer.status_code == 422
    assert 'value="time=1:min"' in answer.text
    assert "<b>" not in answer.text


def test_the_page_fits_in_a_job_and_leads_on_to_a_screening(app, client):
    queued = client.post("/fit", data=upload(**token(client)))
    run_queued(app.extensions["engine"])
    page = client.get(queued.location, follow_redirects=True)
    assert "Residuals" in page.text
    address = f"{page.request.path}/screen"
    assert client.post(address, data={"name": "kim-2007"} | token(client)).status_code == 422
    form = client.post(address, data={"name": "ours"} | token(client), follow_redirects=True)
    assert re.search(r'<option value="ours"[^>]* selected', form.text)


def test_a_fit_over_the_api_is_advised_in_fields(client):
    data = {"kind": "dsc", "file": (io.BytesIO(b"T_C,Heat Flow (mW)\n20,1\n30,2\n"), "scan.csv")}
    answer = client.post("/api/v1/fits/preview", data=data)
    assert "'5 mg' in the field sample_mass" in answer.text


@pytest.mark.sqlite_only
def test_the_page_asks_for_the_body_and_takes_a_datasheet(client):
    assert re.search(r'name="base"><option value="from-datasheet"', client.get("/fit").text)
    fields = {"base": "from-datasheet"} | token(client)
    asked = client.post("/fit/preview", data=upload(**fields))
    assert asked.status_code == 422
    assert "Chemistry: " in asked.text
    assert "First values" in asked.text
    assert client.post("/fit", data=upload(**fields)).status_code == 422
    sheet = {"chemistry": "lco", "format": "18650", "capacity": "2 Ah"}
    fields |= {f"body.datasheet.{key}": text for key, text in sheet.items()}
    assert client.post("/fit", data=upload(**fields)).status_code == 303
    inline = upload(base=json.dumps({"datasheet": sheet}))
    assert client.post("/api/v1/fits/preview", data=inline).status_code == 200


@pytest.mark.slow
def test_the_notes_and_warnings_of_a_fit_name_fields_and_no_options(app, client):
    rows = "".join(f"{t},{2.0 ** -(((t - 250) / 20) ** 2):.4f}\n" for t in range(100, 350, 5))

    def post(address):
        data = {"kind": "dsc", "file": (io.BytesIO(rows.encode()), "scan_10.csv")}
        return client.post(address, data=data, headers={"Prefer": "respond-async"})

    job = post("/api/v1/fits").json["id"]
    run_queued(app.extensions["engine"])
    for answer in (post("/api/v1/fits/preview"), client.get(f"/api/v1/fits/{job}")):
        assert "Give the field ramp to override it" in answer.text
        assert "say so with the field soc" in answer.text
        assert " --" not in answer.text
