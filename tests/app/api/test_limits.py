"""Whatever Tcrit writes at a stated limit, it reads again: from a file, and through the API."""

import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from openpyxl import Workbook

from scenarios import InputError, load_case, parse_case
from scenarios.cells import cell
from scenarios.inputs.documents import dump_document, load_document, parse_document
from scenarios.inputs.limits import MAX_DOCUMENT_BYTES
from scenarios.kinds import profile
from scenarios.loads import signal
from scenarios.screening import policy
from scenarios.studies import load_study, rows
from scenarios.tables import limits

pytestmark = pytest.mark.sqlite_only
API = "/api/v1"
YAML = "application/yaml"


def longest_profile():
    points = [
        {"time": f"{at * 0.123456789} s", "temperature": f"{20 + at % 7 * 1.23456789} degC"}
        for at in range(profile.MAX_POINTS)
    ]
    return {"kind": "profile", "ambient": points}


@pytest.fixture
def again(client, tmp_path):
    """Download a file, post it to a route, and give its path and the answer."""

    def post(address, route):
        written = client.get(address)
        assert written.status_code == 200
        (path := tmp_path / "again.yaml").write_bytes(written.data)
        answer = client.post(API + route, data=written.data, mimetype=YAML)
        assert answer.status_code < 300, answer.json
        return path, answer

    return post


@pytest.mark.slow
def test_a_study_of_the_longest_profile_and_load_is_read_again(client, again, tmp_path):
    amperes = np.random.default_rng(0).integers(1, 4, signal.MAX_ROWS)
    table = "".join(f"{at},{value}\n" for at, value in enumerate(amperes))
    (tmp_path / "load.csv").write_text("time (s),current (A)\n" + table)
    load = {"current": {"file": "load.csv", "discharge": "positive"}}
    case = parse_case(
        {"cell": "ncr18650pf", "scenario": longest_profile() | {"load": load}}, tmp_path
    ).resolved()
    (tmp_path / "case.yaml").write_text(text := dump_document(case), "utf-8")
    assert load_case(tmp_path / "case.yaml").resolved() == case
    assert len(text.encode()) < MAX_DOCUMENT_BYTES / 2  # which leaves room for a BPX file
    queued = client.post(
        f"{API}/cases", data=text, mimetype=YAML, headers={"Prefer": "respond-async"}
    )
    assert queued.status_code == 202, queued.json

    study = {"case": case, "sweep": {"scenario.convection": ["natural", "9 W/m^2/K"]}}
    started = client.post(f"{API}/studies", json=study).json
    path, _ = again(f"{API}/studies/{started['id']}/study.yaml", "/studies")
    assert load_document(path)["case"] == case


@pytest.mark.slow
def test_the_longest_batch_is_read_again(client, again, oven_case):
    header = "name,notes,cell,kind,temperature (degC),duration (h)\n"
    lines = (
        f'{at:0200},"Two\nlines{"." * 200}",kim-2007,oven,{80 + at % 99},1\n'
        for at in range(rows.MAX_ROWS)
    )
    table = header + "".join(lines) + ",,,,,\n" * 5000
    started = client.post(f"{API}/studies/batch", data=table, mimetype="text/csv").json
    path, _ = again(f"{API}/studies/{started['id']}/study.yaml", "/studies")
    assert path.stat().st_size > MAX_DOCUMENT_BYTES
    batch = load_document(path)["batch"]
    assert (len(batch), batch[-1]["name"]) == (rows.MAX_ROWS, f"{rows.MAX_ROWS - 1:0200}")


@pytest.mark.slow
def test_the_longest_policy_is_read_again(client, again, save_policy, tcrit):
    entries = [*range(policy.MAX_ENTRIES - 2), *[{"scenario": longest_profile()}] * 2]
    assert save_policy(*entries).status_code == 201
    (path := Path("policy.yaml")).write_bytes(tcrit("policy", "show", "Release").stdout_bytes)
    assert len(load_document(path)["entries"]) == policy.MAX_ENTRIES
    answer = client.post(f"{API}/policies", data=path.read_bytes(), mimetype=YAML)
    assert (answer.status_code, answer.json["version"]) == (200, 1)


def test_the_largest_cell_is_read_again(client, again):
    values = client.get(f"{API}/cells/kim-2007/cell.yaml")
    one = parse_document(values.data)["reactions"][0]
    reactions = [one | {"name": f"r{at}"} for at in range(cell.MAX_REACTIONS)]
    largest = {"base": "kim-2007", "name": "Large", "reactions": reactions}
    assert client.post(f"{API}/cells", json=largest).status_code == 201
    path, answer = again(f"{API}/cells/Large/cell.yaml", "/cells")
    assert answer.json["version"] == 1
    assert len(load_document(path)["reactions"]) == cell.MAX_REACTIONS


def test_what_could_not_be_read_again_is_not_kept(client, save_policy, sweep, monkeypatch):
    monkeypatch.setattr("scenarios.inputs.documents.MAX_JSON_VALUES", 100)
    for refused in (client.post(f"{API}/studies", json=sweep()), save_policy(*range(6))):
        assert refused.status_code == 422
        assert "could not be read again" in refused.text


@pytest.mark.parametrize("row", ["kim-2007,oven,150,1\n", '"kim-2007",oven,"150",3" cell\r\n'])
def test_an_oversized_batch_is_refused_before_its_rows_are_split(client, tmp_path, row):
    table = ("cell,kind,temperature (degC),name\n" + row * (limits.MAX_ROWS // 4)).encode()
    (tmp_path / "rows.csv").write_bytes(table)
    refused = client.post(f"{API}/studies/batch", data=table, mimetype="text/csv")
    assert "limit of 10,000 rows" in refused.text
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="limit of 10,000 rows"):
            load_study(tmp_path / "rows.csv")
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < limits.MAX_BYTES + 4 * len(table)


def test_an_oversized_workbook_is_read_no_further_than_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(rows, "MAX_ROWS", 10)
    book = Workbook()
    for row in [["soc"], *[[1]] * 3000]:
        book.active.append(row)
    book.save(tmp_path / "rows.xlsx")
    with pytest.raises(InputError, match="the table has more than the limit of 10 rows"):
        load_study(tmp_path / "rows.xlsx")
