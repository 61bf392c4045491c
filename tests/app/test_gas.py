"""The gas on the command line, in the API and on pages. Exports are tested by their integrals."""

import csv
import io
import json
import re

import numpy as np
import pytest
from click.testing import CliRunner

from app.case_data.screening import Screening
from app.cli import main
from app.presentation.key_figures import key_figures
from kinetics.gas import combustion
from scenarios import parse_case, screen

GAS = {"volume": "5 L", "composition": {"H2": "50 %", "CO": "10 %", "CO2": "40 %"}}
CASE = {
    "cell": {"base": "example-vented", "gas": GAS},
    "scenario": {"kind": "oven", "temperature": "200 degC", "duration": "30 min"},
    "room": {"volume": "1 m^3", "ventilation": "5 L/s", "detector": {"delay": "10 s"}},
    "checks": [{"gas_below_lfl": "25 %"}, {"co_below": "150 ppm"}],
}
MOLES = 5 / 24.465
KILOGRAMS, JOULES = MOLES * (1.008 + 2.801 + 17.604) / 1e3, MOLES * (120.9e3 + 28.3e3)


@pytest.fixture(autouse=True)
def without_cantera(monkeypatch):
    monkeypatch.setattr(combustion, "has_cantera", lambda: False)


def run(tmp_path, case, *words):
    (tmp_path / "case.json").write_text(json.dumps(case))
    return CliRunner().invoke(main, ["run", str(tmp_path / "case.json"), *map(str, words)])


def test_the_rates_of_the_csv_integrate_to_the_totals(tmp_path):
    done = run(tmp_path, CASE, "--json", "--release", tmp_path / "release.csv")
    heat = sum(json.loads(done.stdout)["heat_released_j"].values())
    rows = list(csv.DictReader(io.StringIO((tmp_path / "release.csv").read_text())))
    column = {key: np.array([float(row[key]) for row in rows]) for key in rows[0]}
    for key, total in {
        "gas_flow_l_per_s": 5,
        "gas_mass_flow_kg_per_s": KILOGRAMS,
        "heat_release_rate_w": heat,
        "fire_heat_release_rate_w": JOULES,
    }.items():
        assert np.trapezoid(column[key], column["time_s"]) == pytest.approx(total, rel=1e-3)


SPIKE = {
    "cell": {"base": "ozdemir-2022", "gas": GAS},
    "scenario": {"kind": "heater", "power": "30 W", "duration": "1 h", "cut_off": "runaway"},
}


@pytest.mark.parametrize("case", [CASE, SPIKE])
def test_the_ramps_of_the_fds_input_integrate_to_the_totals_as_fds_resamples_them(tmp_path, case):
    done = run(tmp_path, case, "--json", "--release", tmp_path / "release.fds")
    heat = sum(json.loads(done.stdout)["heat_released_j"].values())
    text = (tmp_path / "release.fds").read_text()
    for key, ramp, total in (
        (r"MASS_FLUX\(1\)", "flow", KILOGRAMS),
        ("HRRPUA", "flow", JOULES / 1e3),
        ("NET_HEAT_FLUX", "heat", heat / 1e3),
    ):
        time, share = np.array(re.findall(rf"ID='{ramp}', T=(\S+), F=([^ ,]+)", text), float).T
        flux = float(re.search(rf"{key}=([^,]+),", text)[1])
        assert (np.diff(time) > 0).all()
        assert share[-1] == 0
        for at in (time, *(np.linspace(time[0], time[-1], count) for count in (5000, 5001))):
            integral = np.trapezoid(np.interp(at, time, share), at)
            assert 0.01 * flux * integral == pytest.approx(total, rel=1e-3)


def test_a_case_with_no_known_gas_says_why_it_writes_no_release(tmp_path):
    case = {"cell": "kim-2007", "scenario": CASE["scenario"]}
    done = run(tmp_path, case, "--release", tmp_path / "release.csv")
    assert "gas is not known" in done.stderr
    assert not (tmp_path / "release.csv").exists()
    assert run(tmp_path, case, "--release", tmp_path / "release.txt").exit_code == 2


def test_a_sweep_varies_the_room_and_the_gas_by_their_paths(tmp_path):
    """In a sealed room, 25 % of the LFL of 1 / 13.3 is reached at 52.7 times the gas's volume."""
    case = CASE | {"room": {"volume": "1 m^3"}, "checks": ["gas_below_lfl"]}
    sweep = {"room.volume": ["240 L", "270 L"], "cell.gas.volume": ["5 L", "6 L"]}
    (tmp_path / "study.json").write_text(json.dumps({"case": case, "sweep": sweep}))
    done = CliRunner().invoke(
        main, ["study", str(tmp_path / "study.json"), "--json", "--csv", str(tmp_path / "rows.csv")]
    )
    found = json.loads(done.stdout)
    assert (found["counts"]["pass"], found["counts"]["fail"]) == (1, 3)
    assert any("explosion is not ruled out" in note for note in found["notes"])
    row = next(csv.DictReader(io.StringIO((tmp_path / "rows.csv").read_text("utf-8-sig"))))
    share = 100 * (1 - np.exp(-5 / 240)) * 13.3
    assert float(row["peak_share_of_lfl_percent"]) == pytest.approx(share)


def test_a_stored_case_shows_its_gas_and_serves_its_release(client):
    number = client.post("/api/v1/cases", json=CASE).json["id"]
    page = client.get(f"/cases/{number}").text
    for said in ("Peak gas in the room", "Gas in the room", "FDS input", "Hydrogen fluoride"):
        assert said in page
    assert client.get(f"/api/v1/cases/{number}/release.csv").text.startswith(
        "time_s,gas_released_l"
    )
    assert "&SURF" in client.get(f"/api/v1/cases/{number}/release.fds").text
    cool = CASE | {"scenario": CASE["scenario"] | {"temperature": "50 degC"}}
    number = client.post("/api/v1/cases", json=cool).json["id"]
    assert "FDS input" not in client.get(f"/cases/{number}").text
    assert client.get(f"/api/v1/cases/{number}/release.csv").status_code == 404


def test_a_page_draws_a_gas_that_is_only_a_volume_and_an_lfl(client):
    case = CASE | {"cell": {"base": "kim-2007", "gas": {"volume": "5 L", "lfl": "8 %"}}}
    number = client.post("/api/v1/cases", json=case).json["id"]
    page = client.get(f"/cases/{number}").text
    for said in ("of unknown composition", "Not known", "Peak in a burst", "List CO"):
        assert said in page


def test_the_key_figure_says_when_the_gas_is_that_of_a_class():
    case = parse_case({"cell": "ncr18650b", "scenario": CASE["scenario"]})
    result = screen(case).model_dump(mode="json")
    figures = key_figures(Screening(case.resolved(), result, {"time_s": [0.0, 1800.0]}))
    assert any("typical of the cell's class" in each.note for each in figures)
