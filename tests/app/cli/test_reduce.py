import json

import pytest
from click.testing import CliRunner

from app.cli import main
from scenarios import parse_case, screen
from scenarios.fitting import reduction


@pytest.mark.slow
def test_a_reduced_cell_follows_its_porous_electrodes_and_runs_under_load(tmp_path, monkeypatch):
    monkeypatch.setattr(reduction, "TEMPERATURES", ("25 °C", "45 °C"))
    monkeypatch.setattr(reduction, "TRIALS", {"1C": {"c_rate": 1}})
    file = tmp_path / "reduced.yaml"
    arguments = ["reduce", "amiribavandpour-pouch", "--mesh", "coarse", "--json", "-o", str(file)]
    (error,) = json.loads(CliRunner().invoke(main, arguments).stdout)["errors"]
    assert error["voltage_rms_mv"] < 30
    assert abs(error["peak_temperature_error_k"]) < 2
    case = parse_case({"cell": file.name, "scenario": {"kind": "load", "c_rate": 1}}, tmp_path)
    assert screen(case).verdict == "pass"


def test_a_cell_with_no_electrochemistry_cannot_be_reduced():
    result = CliRunner().invoke(main, ["reduce", "kim-2007"])
    assert result.exit_code == 2
    assert "electrochemistry: is required" in result.output
