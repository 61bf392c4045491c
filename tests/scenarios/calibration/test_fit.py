from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

from scenarios import screen
from scenarios.calibration import fit, thesis
from scenarios.calibration.__main__ import main
from scenarios.calibration.databank import FILE, read_databank
from scenarios.cells.library import library_cell, load_cell
from scenarios.inputs.data_folder import data_folder

needs_data = pytest.mark.skipif(not (data_folder() / FILE).exists(), reason="no failure databank")


@needs_data
def test_the_databank_is_read_as_its_published_medians():
    tests = read_databank(data_folder()).tests
    for name, heat in (("LG 18650-MJ1 (Korean)", 88.7), ("Panasonic 18650-BE", 60.4)):
        assert np.median([one.heat for one in tests[100, name]]) == pytest.approx(heat, abs=0.05)


@needs_data
def test_the_command_writes_the_cell_that_ships(tmp_path):
    assert CliRunner().invoke(main, ["-o", str(tmp_path / "cell.yaml")]).exit_code == 0
    written, shipped = load_cell("cell.yaml", tmp_path), library_cell("ncr18650b")
    for test in fit.TESTS:
        new, old = (vars(thesis.observe(test.case(cell))) for cell in (written, shipped))
        assert new == pytest.approx(old, rel=0.01, abs=0.2, nan_ok=True)


@needs_data
def test_a_test_that_is_left_out_has_no_part_in_the_fit(monkeypatch):
    spoilt = replace(thesis.CHARGED[0], measured=None)
    monkeypatch.setattr(fit, "TESTS", (spoilt, *fit.TESTS[1:]))
    refit = fit.fit(read_databank(data_folder()), left_out=spoilt)
    predicted = thesis.observe(spoilt.case(refit.cell, refit.values["ramp"]))
    assert predicted.runaway_time == pytest.approx(2771, rel=0.07)


def test_missing_measurements_are_named(tmp_path):
    outcome = CliRunner().invoke(main, ["--data", str(tmp_path)])
    assert outcome.exit_code == 2
    assert "--data" in outcome.output


def test_the_cells_within_the_uncertainty_span_the_measured_times():
    test = thesis.CHARGED[0]
    spread = screen(test.case(library_cell("ncr18650b"))).uncertainty.runaway_time_s
    assert 0.8 * 2771 < spread["p5"] < 2771 < spread["p95"] < 1.2 * 2771
