import pytest

from scenarios import screen
from scenarios.cells.library import cell_names, library_cell
from scenarios.fitting.request import FitRequest
from scenarios.inputs.schema import parse
from scenarios.studies import merge, parse_study, run_chunks
from scenarios.verdict import plausibility
from tests.cases import case, oven


def kim(**reactions):
    return {"base": "kim-2007", "reactions": reactions}


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (kim(cathode={"heat": "314 J/kg"}), "was J/g meant"),
        (kim(anode={"heat": "-1714 J/g"}), "Released heat is positive"),
        (kim(cathode={"initial_amount": 0.04}), "give 0.96"),
        (kim(cathode={"activation_energy": "1396 kJ/mol"}), "hardly reacts"),
    ],
)
def test_a_likely_slip_in_a_cell_is_named_by_a_screening_and_by_a_study(cell, words):
    assert any(words in warning for warning in screen(case(oven(150), cell)).warnings)
    study = parse_study({"case": {"cell": cell, "scenario": oven(150)}, "sweep": {"name": ["a"]}})
    assert any(words in note for note in study.summary(merge(dict(run_chunks(study))))["notes"])


def test_an_oven_in_kelvin_that_reads_like_celsius_is_questioned():
    warnings = screen(case({"kind": "oven", "temperature": "155 K"}, "kim-2007")).warnings
    assert any("was 155 °C meant" in warning for warning in warnings)


def test_no_library_cell_looks_like_a_slip():
    assert [
        slip for name in cell_names() for slip in plausibility.of_cell(library_cell(name))
    ] == []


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
