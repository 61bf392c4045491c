import copy
import json
import subprocess
import sys
from pathlib import Path

import pytest

from kinetics.electrochemistry import engine
from scenarios import InputError, load_case, parse_case
from scenarios.cells.electrochemistry import parameter_sets
from scenarios.cells.electrochemistry.design import Electrochemistry
from scenarios.inputs.schema import parse

ROOT = Path(__file__).parents[3]
EXAMPLES = ROOT / "examples" / "electrochemistry"
BPX = json.loads((EXAMPLES / "design.bpx.json").read_text())
DISCHARGE = {"kind": "electrochemical", "load": {"c_rate": 1}, "mesh": "coarse"}


def case_with(electrochemistry, **scenario):
    cell = {"base": "kim-2007", "electrochemistry": electrochemistry}
    return parse_case({"cell": cell, "scenario": DISCHARGE | scenario})


def bpx_with(section, name, value):
    document = copy.deepcopy(BPX)
    document["Parameterisation"].setdefault(section, {})[name] = value
    return document


@pytest.mark.parametrize("name", parameter_sets.paper_names())
def test_every_value_of_a_papers_set_has_its_basis_and_its_source(name):
    entries = parameter_sets.paper_set(name).entries.values()
    assert len(entries) > 30
    assert all(entry.basis in parameter_sets.BASES and entry.source for entry in entries)


def test_a_misspelt_set_is_refused_with_the_nearest():
    with pytest.raises(InputError, match="did you mean 'Chen2020'"):
        case_with("Chen2021")


@pytest.mark.parametrize("name", ["Xu2019", "ECM_Example", "Sulzer2019", "MSMR_Example"])
def test_a_set_of_another_kind_of_cell_is_refused(name):
    with pytest.raises(InputError, match=r"cell\.electrochemistry\.parameters: .* full cell"):
        case_with(name)


@pytest.mark.slow
def test_a_blended_set_starts_at_the_cases_charge():
    cell = {"base": "kim-2007", "electrochemistry": "Chen2020_composite"}
    full, half = (
        parse_case({"cell": cell, "soc": soc, "scenario": DISCHARGE})
        .simulate()
        .run["charge"][0, -1]
        for soc in (1, 0.5)
    )
    assert full > 5 * 3600  # its nominal capacity
    assert half == pytest.approx(full / 2, rel=0.1)


def test_without_pybamm_a_case_says_what_to_install(monkeypatch):
    monkeypatch.setattr(engine, "is_installed", lambda: False)
    with pytest.raises(InputError, match=r"pip install '\.\[electrochem\]'"):
        case_with("gu-wang")


def test_reading_a_cell_with_porous_electrodes_does_not_import_pybamm():
    code = "import sys, scenarios; scenarios.load_case(sys.argv[1]); print('pybamm' in sys.modules)"
    command = [sys.executable, "-c", code, str(EXAMPLES / "ozdemir.yaml")]
    assert subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout == "False\n"


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.name)
def test_each_example_resolves_to_the_same_case(path):
    resolved = load_case(path).resolved()
    assert parse_case(json.loads(json.dumps(resolved))).resolved() == resolved


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_bpx_document_gives_pybamms_own_values_with_no_expression_run(monkeypatch):
    pb = engine.pybamm()
    import bpx

    theirs = pb.ParameterValues.create_from_bpx_obj(copy.deepcopy(BPX))
    monkeypatch.delattr(bpx.Function, "to_python_function")
    ours = parse(Electrochemistry, {"bpx": BPX}).physics().values
    points = {
        "Negative electrode OCP [V]": (0.3,),
        "Positive electrode OCP [V]": (0.7,),
        "Electrolyte conductivity [S.m-1]": (900.0, 310.0),
        "Positive electrode exchange-current density [A.m-2]": (900.0, 2e4, 5e4, 310.0),
    }
    for name, point in points.items():
        given = [pb.Scalar(value) for value in point]
        assert ours[name](*given).evaluate() == pytest.approx(theirs[name](*given).evaluate())
    name = "Initial concentration in negative electrode [mol.m-3]"
    assert ours[name] == pytest.approx(theirs[name])


def test_a_bpx_cell_delivers_about_its_nominal_capacity():
    run = case_with({"bpx": BPX}, load={"c_rate": 0.2}).simulate().run
    assert run["charge"][0, -1] == pytest.approx(run.capacity, rel=0.1)


@pytest.mark.parametrize("text", ["exit(1)", "print(x)", "eval(chr(49))", "x + 9**9**9**9"])
def test_a_bpx_expression_that_is_not_arithmetic_is_refused_by_its_path(text):
    with pytest.raises(InputError, match=r"bpx\.Parameterisation\.Negative electrode\.OCP"):
        case_with({"bpx": bpx_with("Negative electrode", "OCP [V]", text)})


def test_a_bpx_documents_unknown_parameters_are_never_run(capsys):
    design = parse(Electrochemistry, {"bpx": bpx_with("User-defined", "Mine", "print(1)")})
    assert "Mine" not in design.physics().values
    assert not capsys.readouterr().out


@pytest.mark.parametrize("value", [0, -1, "x", None, [1], {"x": [1], "y": []}])
def test_a_bpx_document_with_a_senseless_value_is_refused(value):
    with pytest.raises(InputError, match=r"cell\.electrochemistry\.bpx"):
        case_with({"bpx": bpx_with("Separator", "Thickness [m]", value)})


def test_a_request_cannot_name_a_bpx_file():
    with pytest.raises(InputError, match="names a file"):
        case_with({"bpx": str(EXAMPLES / "design.bpx.json")})


def test_a_stored_cell_that_names_xus_set_keeps_its_entropy():
    stored, library = (
        parameter_sets.paper_set(name).entries for name in ("xu-2015", "xu-2015-oregan")
    )
    changed = [name for name in library if library[name] != stored[name]]
    assert changed == ["Negative electrode OCP entropic change [V.K-1]"]
    assert [each[changed[0]].basis for each in (stored, library)] == ["supplied", "fitted"]
