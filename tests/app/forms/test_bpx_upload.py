import io
import json
from pathlib import Path

import pytest

from app.forms.case import case_controls
from app.forms.form import Form
from scenarios import parse_case
from tests.app.forms.test_case import Inputs

DESIGN = (Path(__file__).parents[3] / "examples/electrochemistry/design.bpx.json").read_text()
BLOCK = "cell.custom.electrochemistry"

pytestmark = pytest.mark.sqlite_only


def uploaded(client, raw):
    page = client.get("/?kind=electrochemical")
    assert f'name="{BLOCK}.bpx:file"' in page.text
    typed = {"cell": "custom", f"{BLOCK}:on": "on", "button": "update"}
    typed[f"{BLOCK}.bpx:file"] = (io.BytesIO(raw), "design.json")
    return Inputs(client.post("/", data=Inputs(page).values | typed))


def test_an_uploaded_bpx_file_becomes_the_custom_cells_electrochemistry(app, client):
    inputs = uploaded(client, DESIGN.replace("\n", "\r\n").encode("utf-16"))
    with app.test_request_context():
        case = Form(case_controls(), inputs.values).parse(parse_case)
    assert case.cell.electrochemistry.bpx == json.loads(DESIGN)


def test_a_bpx_file_that_is_cut_short_is_refused_at_its_field(client):
    assert uploaded(client, DESIGN[:200].encode()).invalid == {f"{BLOCK}.bpx"}
