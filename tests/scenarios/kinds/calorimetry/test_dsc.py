import math

import numpy as np
import pytest
from scipy.optimize import brentq

from scenarios import screen
from tests.calorimeters import ZERO, R, cell_of, scan
from tests.cases import case, faults


@pytest.mark.parametrize("ramp", [1, 10, 40])
def test_a_first_order_peak_is_where_kissinger_puts_it(ramp):
    peak = brentq(
        lambda t: 125e3 * ramp / 60 / R / t**2 - 1e12 * math.exp(-125e3 / R / t), 300, 700
    )
    cell = cell_of([(1e12, 125, 400, 1, 1, 0)])
    figures = screen(case({"kind": "dsc", "ramp": f"{ramp} K/min"}, cell)).details["dsc"]
    assert figures["peak_temperature_c"] == pytest.approx(peak - ZERO, abs=0.05)
    assert figures["heat_j_per_g"] == pytest.approx(400)


def test_the_heat_flow_agrees_with_an_independent_solver():
    reactions = [(1e12, 115, -40, 1, 2, 0), (6e13, 140, 300, 0.96, 1, 1), (1e9, 120, 90, 1, 1.5, 0)]
    trace = screen(case({"kind": "dsc"}, cell_of(reactions))).trace
    temperatures = np.arange(50.0, 450)
    flow = np.interp(temperatures, trace["temperature_c"], trace["heat_flow_w_per_g"])
    expected = scan(reactions, 10, temperatures)
    assert flow == pytest.approx(expected, abs=3e-3 * expected.max())


def test_a_sample_gives_its_heat_per_gram_of_reactant():
    figures = screen(case({"kind": "dsc", "sample": "cathode"}, "example-vented")).details["dsc"]
    assert figures["heat_j_per_g"] == pytest.approx(314 * 0.96)


@pytest.mark.parametrize("settings", [{}, {"end": "60 degC"}, {"sample": "sei"}])
def test_a_scan_never_passes_a_cell_that_would_run_away(settings):
    result = screen(case({"kind": "dsc"} | settings))
    assert result.verdict == "inconclusive"
    assert "does not count as a pass" in result.reasons[0]


def test_an_unknown_sample_is_refused_with_the_nearest_name():
    assert "cathode" in faults({"kind": "dsc", "sample": "catode"})["scenario.sample"]
