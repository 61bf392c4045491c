import numpy as np
import pytest

from scenarios import InputError, critical
from scenarios.inputs import paths
from scenarios.simulation.edges import find_edge
from tests import reference
from tests.cases import case, heater, oven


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
