import numpy as np
import pytest

from scenarios import InputError, critical, screen
from scenarios.inputs import paths
from scenarios.simulation.edges import find_edge
from tests import reference
from tests.cases import case, heater, oven
from tests.studies import SCATTERED


def scipy_runs_away(screened, path, value):
    varied = paths.replace(screened, path, value)
    exposure = varied.scenario.exposure(varied)
    return "runaway" in reference.solve(varied.physical_cell(), exposure, True).events


@pytest.mark.parametrize(
    ("scenario", "vary", "key", "above"),
    [
        (heater(30), None, "critical_heater_power_w", True),
        (oven(150), "scenario.convection", "critical_convection_w_per_m2_k", False),
        (oven(150), "scenario.duration", "critical_value", True),
        (oven(140), "cell.reactions.cathode.frequency_factor", "critical_value", True),
    ],
)
def test_scipy_agrees_on_both_sides_of_a_critical_value(scenario, vary, key, above):
    screened = case(scenario)
    found = critical(screened, vary)
    value = found.to_dict()[key]
    assert found.runs_away_above is above
    assert scipy_runs_away(screened, found.vary, value * 1.002) is above
    assert scipy_runs_away(screened, found.vary, value * 0.998) is not above


def test_the_default_for_an_oven_is_its_temperature():
    found = critical(case(oven(100))).to_dict()
    assert found["critical_oven_temperature_c"] == pytest.approx(145.52, abs=0.1)


def test_a_cell_that_cannot_run_away_has_no_critical_temperature():
    found = critical(case(oven(100), {"base": "kim-2007", "reactions": []}))
    assert (found.critical_value, found.solved) == (None, True)


@pytest.mark.parametrize("first_failure", [3.0, 2.9999, 2.5])
def test_an_edge_that_is_a_failed_solve_is_not_reported(first_failure):
    edge = find_edge(lambda x: (x >= first_failure, x >= first_failure), np.arange(6.0))
    assert (edge.value, edge.solved) == (None, False)


@pytest.mark.parametrize(
    ("path", "words"),
    [("scenario.powr", "power"), ("name", "not a number"), ("cell.vent.headspace", "no block")],
)
def test_a_path_that_cannot_be_varied_is_refused(path, words):
    with pytest.raises(InputError, match=words):
        critical(case(heater(30)), path)


@pytest.mark.parametrize("cell", ["kim-2007", SCATTERED])
@pytest.mark.slow
def test_a_screening_agrees_at_both_edges_and_gives_the_doubts_between_them(cell):
    found = critical(case(oven(150), cell))
    values = (found.passing_value, found.not_passing_value, found.failing_value)
    results = [screen(case(oven(value), cell)) for value in values]
    assert [result.verdict for result in results] == ["pass", "inconclusive", "fail"]
    assert found.not_passing_value - found.passing_value <= 1
    assert found.failing_value == pytest.approx(found.critical_value, abs=0.02)
    assert (found.verdict, found.harsher_above, found.hidden_by_doubt) == ("fail", True, False)
    assert f"Passing ends at {found.passing_value:g} °C" in found.summary
    assert found.doubts
    for doubt in found.doubts:
        assert found.passing_value < doubt.value < found.failing_value
        raised = screen(case(oven(doubt.value), cell)).doubts
        assert any(e.code == doubt.code and e.remedy.startswith(doubt.remedy) for e in raised)


def test_the_edge_of_failing_is_that_of_the_cases_own_checks():
    """With no losses, 50 J/K reach the limit after 100 s of 25 W."""
    cell = {"base": "kim-2007", "reactions": [], "emissivity": 0, "mass": "50 g"}
    scenario = {"kind": "heater", "power": "10 W", "duration": "100 s", "convection": "0 W/m^2/K"}
    limited = case(
        scenario,
        cell | {"specific_heat": "1000 J/kg/K"},
        checks=[{"peak_temperature_below": "75 degC"}],
        acknowledge=["implausible_heat"],
    )
    found = critical(limited)
    assert found.failing_value == pytest.approx(25, rel=1e-3)
    assert 10 < found.passing_value < found.failing_value


def test_a_doubt_that_stands_at_every_value_hides_the_answer():
    found = critical(case(oven(100), {"base": "kim-2007", "specific_heat": "2100 J/kg/K"}))
    assert found.critical_value is not None
    assert (found.passing_value, found.hidden_by_doubt) == (None, True)
    assert "implausible_body" in {doubt.code for doubt in found.doubts}


def test_a_case_that_fails_at_every_value_has_an_answer():
    found = critical(case(oven(250)), "cell.emissivity")
    assert (found.passing_value, found.failing_value, found.hidden_by_doubt) == (None, None, False)
    assert "fails at every value" in found.summary


def test_a_case_that_passes_at_every_value_has_no_edge():
    found = critical(case(oven(60)), "cell.emissivity")
    assert (found.not_passing_value, found.failing_value) == (None, None)
    assert (found.verdict, found.hidden_by_doubt, found.doubts) == ("pass", False, [])


@pytest.mark.parametrize("path", ["cell.mass", "cell.shape.diameter"])
def test_only_bodies_of_a_plausible_density_are_scanned(path):
    screened = case(oven(100))
    found = critical(screened, path)
    assert found.solved
    ends = [paths.replace(screened, path, end / 1000).cell for end in found.scanned_range]
    densities = sorted(cell.mass / cell.shape.physics().volume for cell in ends)
    assert densities == pytest.approx([1000, 5000], rel=0.005)
    low, high = (f"{end:.5g} {found.unit}" for end in found.scanned_range)
    assert f"from {low} to {high}" in found.summary
