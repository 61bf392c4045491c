"""What a BPX document says is used, refused or warned of, and never passed over."""

import copy
import json
from pathlib import Path

import numpy as np
import pytest

from kinetics.electrochemistry import engine
from scenarios import InputError, parse_case
from scenarios.studies import parse_study
from scenarios.verdict.doubts import doubts

FILES = {path.stem: json.loads(path.read_text()) for path in Path(__file__).parent.glob("bpx/*")}
NEGATIVE, POSITIVE = "Negative electrode", "Positive electrode"
DIFFUSIVITY, OCP = "Diffusivity [m2.s-1]", "OCP [V]"


def keys_of(document, soc=1, **scenario):
    scenario |= {"kind": "electrochemical", "load": {"c_rate": 1}, "mesh": "coarse"}
    cell = {"base": "kim-2007", "electrochemistry": {"bpx": document}}
    return {"cell": cell, "soc": soc, "scenario": scenario}


def changed(section, values, file="plain"):
    document = copy.deepcopy(FILES[file])
    block = document["Parameterisation"].get(section, {}) | values
    document["Parameterisation"][section] = {k: v for k, v in block.items() if v is not None}
    return document


def values_of(document):
    return parse_case(keys_of(document)).cell.electrochemistry.physics().values


def warnings_of(document, **conditions):
    case = parse_case(keys_of(document, **conditions))
    return " ".join(case.scenario.input_warnings(case))


def test_a_document_that_is_followed_whole_raises_no_warning():
    assert warnings_of(FILES["plain"]) == ""


def test_a_placeholder_ocp_gives_way_to_the_mean_of_its_two_curves():
    x = np.linspace(0, 1, 400)[::-1]
    y = 0.08 + 0.15 * np.exp(-4 * x) + 1.2 * np.exp(-60 * x) - 0.01
    table = {f"{NEGATIVE} lithiation {OCP}": {"x": x.tolist(), "y": y.tolist()}}
    cases = [
        parse_case(keys_of(d))
        for d in (FILES["plain"], changed("User-defined", table, "placeholder"))
    ]
    solutions = [case.simulate(trace=True) for case in cases]
    plain, mean = (solution.events["peak"].temperature[0] for solution in solutions)
    assert mean == pytest.approx(plain, abs=0.05)
    said = " ".join(cases[1].scenario.summarise(cases[1], solutions[1]).warnings)
    assert "placeholder" in said
    assert "hysteresis of 20 mV" in said


def test_the_standards_own_branches_also_replace_a_placeholder():
    branches = {OCP: 0, "OCP (lithiation) [V]": "0.2 - x / 10", "OCP (delithiation) [V]": 0.3}
    curve = values_of(changed(NEGATIVE, branches))[f"{NEGATIVE} {OCP}"]
    assert curve(engine.pybamm().Scalar(0.5)).evaluate() == pytest.approx(0.225)


def test_a_state_is_named_where_the_case_differs_from_it():
    said = warnings_of(FILES["state"])
    assert all(word in said for word in ("State is not used", "50 %", "55 °C", "1 W/m²/K"))
    assert warnings_of(FILES["state"], soc=0.5, ambient="55 degC", convection="1 W/m^2/K") == ""


def test_an_old_documents_temperatures_and_body_are_named_too():
    document = changed("Cell", {"Ambient temperature [K]": 318.15, "Volume [m3]": 1.28e-4})
    del document["State"]
    document["Header"]["BPX"] = 0.4
    assert all(word in warnings_of(document) for word in ("45 °C", "128 cm³"))


def test_a_study_tells_of_the_state_too():
    study = parse_study({"case": keys_of(FILES["state"]), "batch": [{"soc": "x"}]})
    found = study.run_chunk(0) | {"chunks": np.array(1)}
    assert any("State is not used" in note for note in study.summary(found)["notes"])


@pytest.mark.parametrize("lost", [0, 0.1])
def test_a_document_with_degradation_opens_and_cannot_pass(lost):
    block = {"LLI": lost, f"LAM: {POSITIVE}": 0, f"LAM: {NEGATIVE}": 0}
    document = FILES["plain"] | {"State": {"Degradation": block}}
    case = parse_case(keys_of(document, duration="1 min"))
    codes = [doubt.code for doubt in doubts(case, case.simulate()) if np.any(doubt.applies)]
    assert ("degradation_not_modelled" in codes) == bool(lost)
    assert ("State.Degradation" in warnings_of(document)) == bool(lost)


def test_a_contact_resistance_is_used_and_other_extras_are_named():
    extras = {"Contact resistance [Ohm]": 0.02, "Thermodynamic factor": 3}
    document = changed("User-defined", extras) | {"state": {}}
    assert values_of(document)["Contact resistance [Ohm]"] == 0.02
    said = warnings_of(document)
    assert "'Thermodynamic factor'" in said
    assert "'state'" in said
    assert "Contact" not in said


def test_volume_and_surface_area_are_optional():
    document = changed("Cell", {"Volume [m3]": None, "External surface area [m2]": None})
    assert warnings_of(document) == ""


@pytest.mark.parametrize("section", FILES["plain"]["Parameterisation"])
def test_every_value_is_refused_when_negative_or_vast_or_no_number(section):
    for name in FILES["plain"]["Parameterisation"][section]:
        for value in (-1, 1e30, 10**400, True, [1], {"x": [], "y": []}):
            with pytest.raises(InputError) as refused:
                values_of(changed(section, {name: value}))
            assert [fault.field.endswith(name) for fault in refused.value.faults] == [True]


@pytest.mark.parametrize(
    ("section", "name", "value", "cause"),
    [
        (NEGATIVE, DIFFUSIVITY, 0, "must be between"),
        (NEGATIVE, DIFFUSIVITY, "3e-14 * (0.5 - x)", "at the stoichiometry 0.5"),
        (NEGATIVE, DIFFUSIVITY, {"x": [0, 1], "y": [3e-14, -1e-16]}, "above zero"),
        (NEGATIVE, DIFFUSIVITY, {"x": [0, 0.5, 0.5], "y": [3e-14] * 3}, "same x twice"),
        (NEGATIVE, DIFFUSIVITY, {"x": [0, 100], "y": [3e-14] * 2}, "at most 1"),
        (NEGATIVE, OCP, 0, "placeholder"),
        (NEGATIVE, OCP, "0 * x", "placeholder"),
        (NEGATIVE, OCP, "sqrt(0.5 - x)", "is nan"),
        (NEGATIVE, OCP, "0.1 + x / 5", "must fall"),
        (NEGATIVE, "Minimum stoichiometry", 0.9, "below the maximum"),
        (NEGATIVE, "Porosity", 0.6, "more than the whole"),
        (NEGATIVE, "Thickness [m]", "8e-5 * x", "must be a number"),
        (POSITIVE, OCP, "5.9 - x", "the full cell 5.54 V"),
        (POSITIVE, "Entropic change coefficient [V.K-1]", "-0.1 * x", "must be between"),
        ("Electrolyte", "Conductivity [S.m-1]", {"x": [0, 3], "y": [0, 1]}, "concentration 1000"),
        ("Cell", "Electrode area [m2]", 0.8, "nominal capacity is 2.5 Ah"),
        ("Cell", "Lower voltage cut-off [V]", 4.3, "below the upper"),
        ("Cell", "Reference temperature [K]", None, "required with an activation energy"),
    ],
)
def test_what_no_cell_could_have_is_refused_with_its_cause(section, name, value, cause):
    with pytest.raises(InputError, match=cause):
        values_of(changed(section, {name: value}))
