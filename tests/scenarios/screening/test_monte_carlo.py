import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from scenarios import critical, parse_case, screen
from scenarios.case import Case
from scenarios.kinds.oven import Oven
from tests.cases import case, oven
from tests.studies import SCATTERED, threshold_case


@pytest.mark.parametrize(
    ("chance", "verdict"),
    [
        (1e-5, "pass"),
        (0.003, "pass"),
        (0.0105, "inconclusive"),
        (0.2, "inconclusive"),
        (0.7, "fail"),
    ],
)
def test_a_known_chance_lies_in_the_interval_and_sets_the_verdict(chance, verdict):
    result = screen(parse_case(threshold_case(chance)))
    low, high = result.uncertainty.failure_probability_interval
    assert low <= chance <= high
    assert result.verdict == verdict
    assert ("1 % allowed" in result.reasons[0]) == (verdict == "inconclusive")


def test_sampling_stops_once_the_answer_is_settled():
    cells = [screen(parse_case(threshold_case(p))).uncertainty.cells for p in (1e-5, 0.2, 0.01)]
    assert cells == [384, 384, 4096]


def test_a_cell_without_uncertainty_says_so():
    scatter = screen(case(oven(120))).uncertainty
    assert scatter.failure_probability is None
    assert "no uncertainty" in scatter.summary


def test_percentiles_are_those_of_the_cells_at_the_percentiles_of_the_one_value():
    found = screen(case(oven(160), SCATTERED)).uncertainty
    for name, share in (("p5", 0.95), ("p50", 0.5), ("p95", 0.05)):
        factor = f"{6.667e13 * math.exp(0.15 * norm.ppf(share))} 1/s"
        cell = {"base": "kim-2007", "reactions": {"cathode": {"frequency_factor": factor}}}
        one = case(oven(160), cell)
        runaway = screen(one).events["runaway"]
        assert found.runaway_time_s[name] == pytest.approx(runaway.time_s, rel=3e-3)
        edge = critical(one).critical_value
        assert found.critical_oven_temperature_c[name] == pytest.approx(edge, abs=0.3)


def test_the_band_holds_the_nominal_cell():
    result = screen(case(oven(135), SCATTERED))
    band = result.uncertainty.band
    nominal = np.interp(band.time_s, result.trace["time_s"], result.trace["temperature_c"])
    assert np.all(nominal >= np.array(band.p5_temperature_c) - 0.1)
    assert np.all(nominal <= np.array(band.p95_temperature_c) + 0.1)
    assert band.p95_temperature_c[-1] > band.p5_temperature_c[-1]


def test_sampled_cells_that_are_not_solved_are_shown_and_withhold_the_pass(monkeypatch):
    simulate = Case.simulate

    def breaking(self, **options):
        solution = simulate(self, **options)
        spoilt = np.arange(len(solution.status)) % 16 == 15  # however the cores share them
        return replace(solution, status=np.where(spoilt, 2, solution.status))

    monkeypatch.setattr(Case, "simulate", breaking)
    result = screen(case(oven(100), SCATTERED))
    assert result.verdict == "inconclusive"
    assert result.uncertainty.unsolved == 384 // 16
    assert "did not finish for 24" in result.uncertainty.summary


@pytest.mark.parametrize(("chance", "cells"), [(1e-5, 384), (0.3, 32)])
def test_a_case_with_a_solve_for_each_cell_gets_its_chance_too(monkeypatch, chance, cells):
    monkeypatch.setattr(Oven, "takes_arrays", lambda self, case: False)
    result = screen(parse_case(threshold_case(chance)))
    low, high = result.uncertainty.failure_probability_interval
    assert (result.verdict == "pass", result.uncertainty.cells) == (chance < 0.01, cells)
    assert low <= chance <= high


def test_a_resolved_cell_is_sampled_in_its_own_exposure():
    scenario = {"kind": "oven", "temperature": "121 degC", "duration": "2 h"}
    checks = [{"peak_temperature_below": "125 degC"}]
    assert screen(case(scenario, "ncr18650b", checks=checks)).uncertainty.failure_probability > 0.05
    cell = {"base": "ncr18650b", "conductivity": {"across": "30 W/m/K", "along": "30 W/m/K"}}
    assert screen(case(scenario, cell, checks=checks)).verdict == "inconclusive"


def test_a_standards_band_follows_the_one_ramp_that_is_drawn():
    result = screen(case({"kind": "standard", "name": "iec-62133-2"}, "ncr18650b"))
    band, trace = result.uncertainty.band, result.trace
    time = np.array(band.time_s)
    oven_then = np.interp(time, trace["time_s"], trace["ambient_c"])
    # Below 80 °C no reaction warms a cell, so none can be ahead of a rising oven.
    early = time < trace["time_s"][np.argmax(trace["ambient_c"] > 80)]
    assert np.all(np.array(band.p95_temperature_c)[early] <= oven_then[early] + 0.1)
    nominal = np.interp(time, trace["time_s"], trace["temperature_c"])
    assert np.abs(np.array([band.p5_temperature_c, band.p95_temperature_c]) - nominal).max() < 10


def test_the_share_that_runs_away_is_the_share_that_fails_no_runaway():
    found = screen(case(oven(200), SCATTERED)).uncertainty
    assert found.runaways.share == found.failure_probability == 1
    assert found.runaways.p5_time_s == found.runaway_time_s["p5"]
    assert found.band.first_runaway_s == pytest.approx(found.runaways.p5_time_s, rel=0.01)
