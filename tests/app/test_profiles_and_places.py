"""Profiles and places, from the form to the page and the exports."""

import csv
import io
from dataclasses import replace

import pytest

from app.case_data.screening import Screening
from app.presentation.charts import charts_of
from scenarios import parse_case
from scenarios.inputs.documents import dump_document
from tests.app.forms.test_case import send, stored  # noqa: F401 - fixtures

pytestmark = pytest.mark.sqlite_only

SHEET = {"kind": "electrode_sheet", "load": {"c_rate": 3}, "mesh": "coarse", "rows": 2}
CASE = {"cell": "gu-wang", "scenario": SHEET | {"depth_of_discharge": "10 %"}}


@pytest.mark.slow
def test_the_forms_places_and_moments_reach_the_page_and_the_exports(client, send, stored):  # noqa: F811
    typed = {"mesh": "coarse", "rows": "2", "places": "0", "places.0.y": "400 mm"}
    typed |= {"profiles.times": "0", "profiles.times.0": "90 s", "profiles.place": "1"}
    changes = {f"scenario.electrode_sheet.{key}": text for key, text in typed.items()}
    screened = send(client.get("/papers/gu-wang-tabs"), changes)
    details = stored(screened)["result"]["details"]
    assert [(row["from_left_mm"], row["from_bottom_mm"]) for row in details["places"]] == [
        (100, 400)
    ]
    again = stored(send(client.get(f"{screened.location}/edit")))
    assert again["case"] == stored(screened)["case"]
    page = client.get(screened.location).text
    assert "Salt in the electrolyte, at place 1" in page
    assert "Current density at each place" in page

    def table(name):
        return list(
            csv.DictReader(io.StringIO(client.get(f"/api/v1{screened.location}/{name}").text))
        )

    rows = table("profiles.csv")
    assert [float(row["time_s"]) for row in rows] == pytest.approx([90] * 20 + [720] * 20)
    assert [row["solid_potential_v"] == "" for row in rows[7:13]] == [False, *[True] * 4, False]
    assert float(table("trace.csv")[0]["place_1_temperature_c"]) == pytest.approx(25)


def test_a_case_with_no_profiles_says_so(client, tcrit, tmp_path, oven_case):
    created = client.post("/api/v1/cases", json=oven_case())
    answer = client.get(f"{created.location}/profiles.csv")
    assert answer.status_code == 404
    assert "only a porous cell or a porous sheet" in answer.text
    (tmp_path / "case.yaml").write_text(dump_document(oven_case()))
    assert "out.csv was not written" in tcrit("run", "case.yaml", "--profiles", "out.csv").output


@pytest.mark.slow
def test_the_command_writes_three_profiles_by_default(tcrit, tmp_path):
    (tmp_path / "case.yaml").write_text(dump_document(CASE))
    tcrit("run", "case.yaml", "--profiles", "out.csv")
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 1 + 3 * 20


@pytest.mark.slow
def test_places_change_no_other_chart_and_a_result_without_them_still_draws():
    new = Screening.of(parse_case(CASE))
    details = {k: v for k, v in new.result["details"].items() if k not in ("places", "profiles")}
    trace = {name: rows for name, rows in new.trace.items() if not name.startswith("place_")}
    old = replace(new, result=new.result | {"details": details}, trace=trace)
    before, after = (
        [(chart.title, len(chart.lines)) for chart in charts_of(each)] for each in (old, new)
    )
    assert after[: len(before)] == before
    assert len(after) > len(before)
