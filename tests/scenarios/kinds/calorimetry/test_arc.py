import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from scenarios import screen
from scenarios.inputs import paths
from scenarios.verdict.judging import VERDICTS, judge
from tests.calorimeters import THREE_STEPS, ZERO, R, cell_of, heat_wait_seek, temperature_at
from tests.cases import case, faults

ARC = {"kind": "arc"}


@pytest.mark.parametrize("phi", [1, 1.4])
def test_heat_wait_seek_agrees_with_an_independent_solver(phi):
    rows = heat_wait_seek(THREE_STEPS, phi)
    result = screen(case(ARC | {"phi": phi}, cell_of(THREE_STEPS)))
    figures = result.details["arc"]
    assert figures["t1_c"] == pytest.approx(rows[rows[:, 3] > 0][0, 1], abs=0.01)
    assert figures["one_kelvin_a_minute_at_c"] == pytest.approx(
        temperature_at(rows, 1 / 60), abs=0.5
    )
    assert figures["t2_c"] == pytest.approx(temperature_at(rows, 1), abs=0.5)
    assert figures["t3_c"] == pytest.approx(rows[-1, 1], abs=0.5)
    runaway = rows[np.argmax(rows[:, 2] >= 1), 0]
    assert result.events["runaway"].time_s == pytest.approx(runaway, rel=1e-3)
    assert result.verdict == "fail"


def test_t3_leaves_out_the_steps_that_follow_the_exotherm():
    mild = [(1e12, 115, 60, 1, 1, 0)]
    rows = heat_wait_seek(mild)
    figures = screen(case(ARC, cell_of(mild))).details["arc"]
    assert figures["t3_c"] == pytest.approx(rows[rows[:, 3] > 0][-1, 1], abs=0.1)
    assert figures["t2_c"] is None


@pytest.mark.parametrize(
    ("settings", "checks"),
    [
        ({"phi": 20}, None),
        ({"end": "60 degC"}, None),
        ({"end": "60 degC"}, [{"peak_temperature_below": "200 degC"}]),
        ({"end": "60 degC"}, ["no_runaway"]),
        ({}, [{"no_runaway_before": "1 min"}]),
    ],
)
def test_no_setting_passes_a_cell_that_would_run_away(settings, checks):
    result = screen(case(ARC | settings, checks=checks))
    assert result.verdict != "pass"
    assert result.checks[0].passed is not True


def test_a_cell_with_next_to_no_heat_passes_if_that_is_meant_and_known_to_600_degrees():
    cell = cell_of([(1e12, 115, 2, 1, 1, 0)])
    known = cell | {"valid_range": {"max_temperature": "600 degC"}}
    assert screen(case(ARC, known, acknowledge="implausible_heat")).verdict == "pass"
    assert screen(case(ARC, cell, acknowledge="implausible_heat")).verdict == "inconclusive"
    assert screen(case(ARC, known)).verdict == "inconclusive"


def test_a_batch_is_judged_case_by_case():
    batch = paths.replace(case(ARC), "scenario.phi", np.array([1.0, 20.0]))
    solution = batch.simulate()
    outcomes = judge(batch, solution).outcome
    assert [VERDICTS[outcome] for outcome in outcomes] == ["fail", "inconclusive"]


def test_the_last_step_must_be_above_the_first():
    assert "scenario.end" in faults(ARC | {"end": "40 degC"})


def test_time_to_maximum_rate_is_the_integral_of_the_adiabatic_rate():
    a, energy, rise = 1e12, 125e3, 400
    rows = screen(case(ARC, cell_of([(a, 125, rise, 1, 1, 0)]))).details["time_to_maximum_rate"]
    assert len(rows) > 10
    for row in rows:
        start = row["temperature_c"] + ZERO
        end = start + rise
        fastest = brentq(lambda t, end=end: energy * (end - t) - R * t * t, start, end)
        time, _ = quad(lambda t, end=end: math.exp(energy / R / t) / a / (end - t), start, fastest)
        assert row["time_to_maximum_rate_s"] == pytest.approx(time, rel=2e-3)


class TestSemenov:
    """One reaction that is never used up, against linear cooling."""

    conductance = 10 * math.pi * 0.018 * (0.065 + 0.009)

    def generated(self, temperature):
        return 50 * 400 * 1e12 * math.exp(-125e3 / R / temperature)

    def figures(self, ambient):
        cooling = {"ambient": f"{ambient} K", "convection": "10 W/m^2/K"}
        cell = cell_of([(1e12, 125, 400, 1, 1, 0)], emissivity=0)
        found = screen(case(ARC | {"surroundings": cooling}, cell, constant_fuel=True))
        return {key: value + ZERO for key, value in found.details["stability"].items()}

    def tangent(self):
        return brentq(lambda t: self.generated(t) * 125e3 / R / t**2 - self.conductance, 300, 600)

    def test_the_critical_ambient_lies_one_semenov_rise_below_the_tangent(self):
        expected = self.tangent() - R * self.tangent() ** 2 / 125e3
        assert self.figures(298)["critical_ambient_temperature_c"] == pytest.approx(
            expected, abs=0.05
        )

    def test_at_the_sadt_the_steady_overshoot_is_six_kelvin(self):
        expected = brentq(lambda t: self.generated(t + 6) - 6 * self.conductance, 300, 600)
        found = self.figures(298)["self_accelerating_decomposition_temperature_c"]
        assert found == pytest.approx(expected, abs=0.05)

    @pytest.mark.parametrize("ambient", [298, 370])
    def test_no_return_is_the_upper_crossing_of_generation_and_cooling(self, ambient):
        expected = brentq(
            lambda t: self.generated(t) - self.conductance * (t - ambient), self.tangent(), 700
        )
        assert self.figures(ambient)["temperature_of_no_return_c"] == pytest.approx(
            expected, abs=0.05
        )

    def test_above_the_critical_ambient_there_is_no_return_from_the_ambient_itself(self):
        assert self.figures(420)["temperature_of_no_return_c"] == pytest.approx(420)
