import csv
import io
import json
import random
from datetime import UTC, datetime, timedelta

import openpyxl
import pytest
from sqlalchemy import insert
from sqlalchemy.orm import Session

from app.presentation.comparison import compare
from app.storage.models.cases import StoredCase
from app.storage.search import history, scanning, terms
from scenarios.inputs.documents import dump_document

CASES = "/api/v1/cases"


def test_labels_are_searched_and_may_change_while_the_case_does_not(client, store, found):
    store(80, name="NCR18650B Übergabe 电池试验", project="Orion", tags=["lot 7", "Rush"])
    store(200, notes="Asked for by the insurer.", soc="50 %")
    for filters, expected in (
        ({"q": "18650 ubergabe"}, [1]),
        ({"q": "试验"}, [1]),
        ({"q": "insur"}, [2]),
        ({"q": "200 °C runaway"}, [2]),
        ({"project": "orion", "tag": "rush, LOT 7"}, [1]),
        ({"tag": "lot"}, []),
        ({"max_soc_percent": 50}, [2]),
        ({"min_margin_k": 0}, [1]),
        ({"min_runaway_s": 0}, [2]),
    ):
        assert found(**filters) == expected, filters

    before = client.get(f"{CASES}/1").json
    changed = client.patch(f"{CASES}/1/labels", json={"tags": "final", "notes": "Signed off"}).json
    assert (changed["project"], changed["tags"]) == ("Orion", ["final"])
    assert (found(tag="rush"), found(tag="final", q="signed")) == ([], [1])
    after = client.get(f"{CASES}/1").json
    assert (after["case"], after["result"]) == (before["case"], before["result"])


def test_the_index_finds_exactly_what_reading_every_case_finds(app, monkeypatch):
    for name, small in (("_FIRST_LOOK", 20), ("_MAX_CLUES", 40), ("_RANGES_AT_ONCE", 2)):
        monkeypatch.setattr(scanning, name, small)
    chance, start = random.Random(1), datetime(2026, 1, 1, tzinfo=UTC)
    rows = [
        {
            "id": number,
            "created_at": start + timedelta(hours=number / 10),
            "name": chance.choices(["common", "seldom", "rare"], [100, 10, 1])[0],
            "cell": "c",
            "kind": "oven",
            "verdict": chance.choice(["pass", "fail"]),
            "peak_temperature_c": chance.uniform(0, 1000),
            "version": "0",
            "tags": [],
        }
        for number in sorted(chance.sample(range(1, 3000), 300))
    ]
    tests = {
        ("q", "rare"): lambda row: row["name"] == "rare",
        ("q", "seld fail"): lambda row: (row["name"], row["verdict"]) == ("seldom", "fail"),
        ("q", "absent"): lambda row: False,
        ("verdict", "pass"): lambda row: row["verdict"] == "pass",
        ("kind", "oven", "verdict", "fail"): lambda row: row["verdict"] == "fail",
        ("min_peak_c", 950): lambda row: row["peak_temperature_c"] >= 950,
        ("until", "2026-01-02"): lambda row: row["created_at"].day <= 2,
    }
    with Session(app.extensions["engine"]) as session:
        for row in rows:
            row["search_text"] = terms.search_text(row, {}, {})
            terms.add(session.connection(), row["id"], row["search_text"])
        session.execute(insert(StoredCase), rows)
        for words, holds in tests.items():
            filters = dict(zip(words[::2], words[1::2], strict=True))
            expected = [row["id"] for row in rows if holds(row)]
            wanted = history.Selection.parse(filters)
            assert history.every_id(session, wanted, 1000, "") == expected[::-1]
            newer = history.search(session, history.CaseFilter.parse(filters | {"after": 70}))
            assert [case.id for case in newer.cases] == [n for n in expected if n > 70][:25][::-1]


def test_an_export_holds_every_match_and_no_formula(client, store, monkeypatch):
    store(80, name="=1+1", tags=["@a", "电池"], notes="line\x07\nbreak")
    store(200, name="#N/A")
    rows = list(csv.DictReader(io.StringIO(client.get(f"{CASES}/export.csv").text[1:])))
    assert [row["name"] for row in rows] == ["#N/A", "'=1+1"]
    assert rows[1]["tags"] == "'@a, 电池"
    assert float(rows[0]["margin_k"]) < 0

    book = openpyxl.load_workbook(io.BytesIO(client.get(f"{CASES}/export.xlsx?verdict=pass").data))
    headings, row = book.active.iter_rows()
    cells = {heading.value: cell for heading, cell in zip(headings, row, strict=True)}
    assert (cells["name"].value, cells["name"].data_type) == ("=1+1", "s")
    assert cells["exposure_temperature_c"].value == 80

    monkeypatch.setattr(history, "MAX_EXPORTED", 1)
    assert client.get(f"{CASES}/export.csv").status_code == 422


def test_similar_cases_come_nearest_first_and_an_identical_one_is_known(client, store, oven_case):
    for celsius in (100, 160, 151, 130):
        store(celsius)
    store(150, cell="ozdemir-2022")
    asked = oven_case(150)
    items = client.post(f"{CASES}/similar", json=asked).json["items"]
    assert [item["id"] for item in items] in ([3, 2, 4, 5, 1], [3, 2, 5, 4, 1])
    assert items[0]["distance"] == pytest.approx(0.1, rel=0.01)
    assert items[0]["differences"] == [
        {"path": "scenario.temperature", "values": ["151 degC", "150 degC"]}
    ]
    assert not any(item["identical"] for item in items)

    asked["scenario"] |= {"temperature": "424.15 K", "duration": "240 min"}
    twin = client.post(f"{CASES}/similar", json=asked | {"name": "Again"}).json["items"][0]
    assert (twin["id"], twin["identical"]) == (3, True)
    stricter = asked | {"checks": ["no_runaway", {"peak_temperature_below": "100 °C"}]}
    assert not client.post(f"{CASES}/similar", json=stricter).json["items"][0]["identical"]


def test_a_rerun_points_to_its_twin_and_not_to_itself(client, store):
    first, second = store(150), store(150, name="Again")
    for own, other in ((first, second), (second, first)):
        items = client.get(f"{CASES}/{own}/similar").json["items"]
        assert [(item["id"], item["identical"]) for item in items] == [(other, True)]


def test_a_comparison_lists_only_the_inputs_that_differ(client, store):
    store(150, name="One")
    store(160, name="Two", cell={"base": "kim-2007", "name": "kim-2007", "mass": "0.04267445 kg"})
    store(150, cell={"base": "kim-2007", "reactions": {"sei": {"heat": "300 J/g"}}})
    differences = client.get(f"{CASES}/compare?ids=1,2,3").json["differences"]
    assert {each["path"]: each["values"] for each in differences} == {
        "cell.name": ["kim-2007", "kim-2007", "kim-2007 (modified)"],
        "scenario.temperature": ["150 degC", "160 degC", "150 degC"],
        "cell.reactions.sei.heat": ["257 J/g", "257 J/g", "300 J/g"],
    }
    for ids in ("1", "1,1", "1,99", "1,x", "1,2,3,4,5,6,7,8,9"):
        assert client.get(f"{CASES}/compare?ids={ids}").status_code == 422
        assert client.get(f"/compare?ids={ids}").status_code == 422


def test_overlaid_curves_share_one_unit_of_time(app, client):
    for duration in ("1 min", "12 h"):
        scenario = {"kind": "oven", "temperature": "60 °C", "duration": duration}
        client.post(CASES, json={"cell": "kim-2007", "scenario": scenario})
    with Session(app.extensions["engine"]) as session:
        chart = compare(session, ["1 2"]).charts()[0]
    assert chart.x.unit == "h"
    assert [line.x[-1] for line in chart.lines] == pytest.approx([1 / 60, 12])


def test_a_measured_trace_is_drawn_over_the_prediction(client, store):
    def attach(text, **query):
        path = f"{CASES}/1/measurements"
        return client.post(path, data=text, content_type="text/csv", query_string=query)

    store(80)
    predicted = csv.DictReader(io.StringIO(client.get(f"{CASES}/1/trace.csv").text))
    rows = (f"{float(r['time_s']) / 60 + 5};{float(r['temperature_c']) + 3}" for r in predicted)
    table = "\n".join(("Zeit (min);Temperatur (°C)", *rows))
    attached = attach(table, name="Rig <b>2</b>", shift="-5 min").json
    assert attached["rms_difference_k"] == pytest.approx(3, abs=1e-3)
    assert "Measured: Rig \\u0026lt;b" in client.get("/cases/1").text

    assert (
        "backwards" in attach("time_s,temperature_c\n0,20\n9,21\n5,22").json["faults"][0]["message"]
    )
    assert attach("no table").status_code == 422
    assert client.delete(f"{CASES}/1/measurements/{attached['id']}").json == {"items": []}


def test_a_refused_form_on_a_result_keeps_what_was_typed(store, submit):
    store()
    refused = submit("/cases/1/labels", project="P" * 300, notes="Worth keeping")
    assert refused.status_code == 422
    assert "Worth keeping" in refused.text
    file = (io.BytesIO(b"time_s,temperature_c\n0,20\n60,30"), "rig.csv")
    assert submit("/cases/1/measurements", file=file).status_code == 303


def test_commands_find_label_compare_and_attach(store, tcrit, oven_case, tmp_path):
    store(150), store(160)
    tcrit("label", 1, "--project", "Orion", "--tags", "a, b")
    assert [c["id"] for c in json.loads(tcrit("history", "--tag", "b", "--json").stdout)] == [1]
    tcrit("history", "--project", "Orion", "--export", "list.csv")
    assert len((tmp_path / "list.csv").read_text().splitlines()) == 2
    (tmp_path / "case.yaml").write_text(dump_document(oven_case(160)))
    assert "Identical" in tcrit("similar", "case.yaml").stdout.splitlines()[1]
    assert "160 °C" in tcrit("compare", 1, 2).stdout
    (tmp_path / "rig.csv").write_text("time_s,a_c,b_c\n0,20,21\n60,30,44\n")
    attached = tcrit("attach", 1, "rig.csv", "--column", "temperature=3", "--json")
    assert json.loads(attached.stdout)[0]["peak_temperature_c"] == 44
    assert tcrit("compare", 1, 9).exit_code == tcrit("label", 9).exit_code == 2
