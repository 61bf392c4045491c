import pytest

from scenarios import screen
from scenarios.cells.library import cell_names, library_cell
from scenarios.fitting.request import FitRequest
from scenarios.inputs.schema import parse
from scenarios.studies import merge, parse_study, run_chunks
from scenarios.verdict import plausibility
from tests.cases import case, oven
from tests.studies import run


def kim(**reactions):
    return {"base": "kim-2007", "reactions": reactions}


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (kim(cathode={"heat": "314 J/kg"}), "Was J/g meant"),
        (kim(anode={"heat": "-1714 J/g"}), "Released heat is positive"),
        (kim(cathode={"initial_amount": 0.04}), "give 0.96"),
        (kim(cathode={"activation_energy": "1396 kJ/mol"}), "hardly reacts"),
    ],
)
def test_a_likely_slip_in_a_cell_withholds_the_pass_of_a_screening_and_of_a_study(cell, words):
    result = screen(case(oven(100), cell))
    assert any(words in doubt.message for doubt in result.doubts)
    study = parse_study({"case": {"cell": cell, "scenario": oven(100)}, "sweep": {"name": ["a"]}})
    summary = study.summary(merge(dict(run_chunks(study))))
    assert any(words in note for note in summary["notes"])
    assert summary["verdict"] == result.verdict == "inconclusive"
    assert summary["doubts"][0]["code"] == result.doubts[0].code


@pytest.mark.parametrize(
    ("scenario", "slipped"),
    [
        ({"temperature": "155 K"}, True),
        ({"temperature": "250 K"}, True),
        ({"temperature": "-23 degC"}, False),
        ({"temperature": "350 K"}, False),
        ({"temperature": "100 degC", "initial_temperature": "25 K"}, True),
        ({"steps": [{"temperature": each, "hold": "1 h"} for each in ("85 degC", "150 K")]}, True),
    ],
)
def test_kelvin_that_reads_like_celsius_is_a_doubt_in_a_batch_too(scenario, slipped):
    keys = {"cell": "kim-2007", "scenario": {"kind": "oven"} | scenario}
    (row,) = run(keys, batch=[{"name": "a"}]).rows
    assert row["doubt"] == "implausible_temperature" * slipped
    assert ("K?" in row["reason"]) == slipped


def test_no_library_cell_looks_like_a_slip():
    slips = (slip for name in cell_names() for slip in plausibility.of_cell(library_cell(name)))
    assert [slip.explain() for slip in slips if slip.applies] == []


@pytest.mark.parametrize(
    ("columns", "hint"),
    [({}, None), ({"temperature": ":degC"}, "temperature=:K"), ({"time": ":min"}, "time=:s")],
)
def test_a_log_in_an_unlikely_unit_is_questioned(columns, hint):
    rows = "".join(f"{2000 * step},{360 + step}\n" for step in range(30))
    request = parse(FitRequest, {"fit": {"kind": "trace", "soc": 1}, "columns": columns})
    (reading,) = request.read([("log.csv", f"time (s),temperature (K)\n{rows}".encode())])
    doubts = [warning for warning in reading.warnings if "unit is wrong" in warning]
    assert [hint in doubt for doubt in doubts] == ([True] if hint else [])
