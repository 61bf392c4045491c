"""The default cell against Özdemir's tests, and how it behaves between them."""

import numpy as np
import pytest

from scenarios import parse_case, screen
from scenarios.calibration import thesis
from scenarios.calibration.databank import heat_and_mass_lost
from scenarios.cells.library import library_cell
from scenarios.inputs import paths
from scenarios.screening.batch import Batch
from scenarios.screening.limits.search import critical_oven_temperature
from scenarios.screening.monte_carlo import sampled_cells
from scenarios.verdict import judging
from scenarios.verdict.checks.base import Outcome

CELL = library_cell("ncr18650b")


@pytest.mark.parametrize("test", thesis.CHARGED, ids=lambda test: test.figure)
def test_a_charged_cell_vents_and_runs_away_as_measured(test):
    model, measured = thesis.observe(test.case(CELL)), test.measured
    assert model.runaway_time == pytest.approx(measured.runaway_time, rel=0.07)
    assert model.runaway_temperature == pytest.approx(measured.runaway_temperature, abs=5)
    assert model.vent_time == pytest.approx(measured.vent_time, rel=0.1)
    assert 135 <= model.vent_temperature <= 156


@pytest.mark.parametrize("name", ["iec-62133-2", "ul-1642", "un-38.3-t2"])
def test_the_default_cell_passes_a_standard_with_its_uncertainty(name):
    case = parse_case({"scenario": {"kind": "standard", "name": name}})
    assert case.cell.name == "ncr18650b"
    assert screen(case).verdict == "pass"


def test_two_days_at_115_degrees_pass_and_flag_the_loss_of_voltage():
    scenario = {"kind": "oven", "temperature": "115 °C", "duration": "48 h"}
    result = screen(parse_case({"scenario": scenario}))
    assert result.verdict == "pass"
    assert result.events["voltage_loss"].temperature_c == pytest.approx(110, abs=1)


@pytest.mark.parametrize("test", thesis.EMPTY, ids=lambda test: test.figure)
def test_an_empty_cell_gets_no_pass_from_its_venting_on_even_unsampled(test):
    first = thesis.observe(test.case(CELL)).vent_time
    case = paths.replace(test.case(CELL), "scenario.duration", np.geomspace(first, 1e6, 200))
    solution = case.simulate()
    outcomes = judging.judge(case, solution).outcome
    assert not np.any(outcomes == Outcome.PASSED)


def test_more_charge_is_worse_in_every_way():
    figures = []
    for soc in (0, 0.25, 0.5, 0.75, 1):
        heated = thesis.heater_case(CELL, soc)
        model = thesis.observe(heated)
        assert model.vent_time < model.runaway_time
        critical = critical_oven_temperature(thesis.oven_case(CELL, soc, 130)).value
        sooner = (-model.vent_time, -model.runaway_time, -critical)
        figures.append((*sooner, model.peak, *heat_and_mass_lost(heated)))
    assert np.all(np.diff(figures, axis=0) > 0)


@pytest.mark.parametrize("test", thesis.EMPTY[::2], ids=lambda test: test.figure)
def test_some_empty_cells_survive_a_hot_oven_and_some_do_not(test):
    """Two of the thesis's four ran away. The bounds are Jeffreys' 80 % interval for that."""
    assert 0.225 < screen(test.case(CELL)).uncertainty.failure_probability < 0.775


def test_the_electrolyte_that_boils_off_scatters_as_the_measured_cooling_does():
    """The cooling is about in proportion to it, and the two pairs differed by 0 and 5.1 K."""
    coolings = np.array([test.measured.cooling for test in thesis.EMPTY])
    measured = np.sqrt(np.mean((coolings[::2] - coolings[1::2]) ** 2) / 2) / coolings.mean()
    normals = np.eye(len(CELL.uncertainty.spreads))[-1:]
    moved = CELL.sampled(normals, 0.0).vent.free_fraction / CELL.at_charge(0.0).vent.free_fraction
    assert np.log(moved) == pytest.approx(measured, rel=0.2)


@pytest.mark.parametrize("soc", [0.2, 1])
def test_that_scatter_moves_no_draw_of_a_charged_cell_or_of_its_rig(soc):
    heater = {"kind": "heater", "power": "8 W", "rig": "film", "duration": "1 h"}
    case = parse_case({"soc": soc, "scenario": heater})
    without = paths.replace(case, "cell.uncertainty.scatter", CELL.uncertainty.scatter[:-1])
    new, old = (Batch(each, normals=sampled_cells(each, 0, 32)) for each in (case, without))
    assert case.uncertain_rig()
    peaks = "peak_temperature_c"
    assert new.nominal()[peaks] == pytest.approx(old.nominal()[peaks], abs=0.1)


@pytest.mark.parametrize(("soc", "low", "high"), [(1, 0.595, 0.823), (0.6, 0.009, 0.545)])
def test_a_runaway_loses_as_much_mass_as_the_databanks_cells(soc, low, high):
    assert low <= heat_and_mass_lost(thesis.heater_case(CELL, soc))[1] <= high


@pytest.mark.parametrize("test", thesis.CHARGED, ids=lambda test: test.figure)
def test_table_5_1_runs_away_as_much_too_early_as_its_cell_says(test):
    printed = library_cell("ozdemir-2022")
    model, measured = thesis.observe(test.case(printed)), test.measured
    assert 8 <= round((measured.runaway_time - model.runaway_time) / 60) <= 19
    assert 27 <= round(measured.runaway_temperature - model.runaway_temperature) <= 29
    said = screen(thesis.oven_case(printed, 1, 100)).cell_record.second_hand
    assert "8 to 19 min too early and 27 to 29 K too cool" in said


def test_the_circuit_warms_the_cell_as_the_thesis_simulates_at_1_5c():
    """Its resistance was fitted to that 321.87 K, with the entropic coefficient of Table 3.2."""
    cell = {"base": "ozdemir-2022-circuit", "emissivity": 0.3}
    cell["circuit"] = {"entropic_coefficient": "0.65 mV/K"}
    discharge = {"kind": "load", "c_rate": 1.5, "ambient": "20 °C"}
    case = parse_case({"cell": cell, "scenario": discharge, "resolution": "axisymmetric"})
    surface = case.simulate(trace=True).trace["surface_temperature"].max()
    assert surface - 293.15 == pytest.approx(321.87 - 293.15, rel=0.25)
