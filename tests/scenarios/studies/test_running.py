import io
import json
from pathlib import Path

import numpy as np
import pytest

from scenarios.studies import base, load_study, merge, parse_study, run_chunks
from tests.cases import oven
from tests.studies import SCATTERED, finish, inert, refusal, span

ROOT = Path(__file__).parents[3]
KIM = {"cell": "kim-2007", "scenario": oven(140)}
TEMPERATURES = {"scenario.temperature": span(120, 170, "degC", 20)}
DOCUMENTS = [
    {"case": KIM, "sweep": TEMPERATURES | {"scenario.convection": ["natural", "9 W/m^2/K"]}},
    {"case": KIM | {"cell": SCATTERED}, "uncertainty": {"samples": 50}},
    {"case": inert(), "sensitivity": {"values": {"soc": span(0, 1, "")}}},
    {
        "case": inert(),
        "sensitivity": {
            "values": {"scenario.power": span(1, 9, "W")},
            "method": "sobol",
            "samples": 16,
        },
    },
    {"case": KIM, "batch": [{"scenario.temperature": f"{t} degC"} for t in range(-300, 200, 25)]},
]


def saved(chunk):
    file = io.BytesIO()
    np.savez(file, **chunk)
    file.seek(0)
    return np.load(file, allow_pickle=False)


@pytest.mark.parametrize("document", DOCUMENTS)
def test_a_stored_study_cut_otherwise_and_run_backwards_gives_the_same(document, monkeypatch):
    study = parse_study(document)
    expected = finish(study)
    monkeypatch.setattr(base, "MOST_AT_ONCE", 7)
    again = parse_study(json.loads(json.dumps(study.resolved())))
    chunks = {at: saved(again.run_chunk(at)) for at in reversed(range(again.chunk_count))}
    assert len(chunks) > 1
    assert finish(again, chunks) == expected
    json.dumps(expected.summary, allow_nan=False)


@pytest.mark.parametrize("missing", [0, 1])
def test_a_study_with_a_chunk_missing_has_no_summary(missing):
    study = parse_study(DOCUMENTS[-1])
    chunks = dict(run_chunks(study))
    del chunks[missing]
    with pytest.raises(ValueError, match="missing"):
        study.summary(merge(chunks))


def test_closing_the_run_leaves_the_other_chunks_undone(monkeypatch):
    monkeypatch.setattr(base, "MOST_AT_ONCE", 1)
    study, begun = parse_study(DOCUMENTS[0]), []
    monkeypatch.setattr(study, "run_chunk", begun.append)
    chunks = run_chunks(study, workers=2)
    next(chunks)
    chunks.close()
    assert len(begun) <= 4 < study.chunk_count


@pytest.mark.parametrize(
    "file", sorted((ROOT / "examples/studies").iterdir()), ids=lambda f: f.name
)
def test_every_example_is_a_valid_study(file):
    assert load_study(file).size > 1


def test_a_study_is_of_one_kind_and_opens_no_file_unasked():
    assert "exactly one of" in refusal(KIM, sweep=TEMPERATURES, uncertainty={})
    assert "did you mean 'sweep'" in refusal(KIM, sweeps=TEMPERATURES)
    assert "names a file" in refusal("oven.yaml", sweep=TEMPERATURES)
    assert "names a file" in refusal(KIM, batch="rows.csv")
