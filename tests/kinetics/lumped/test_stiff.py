"""Long exposures in which the temperature settles within moments, against analysis and SciPy."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from kinetics.cell import Vent
from kinetics.exposure import Ambient, Exposure, Heater
from kinetics.lumped import simulate
from kinetics.solution import Settings
from tests import reference
from tests.kinetics.lumped.test_properties import assert_agrees_with_scipy, random_case
from tests.kinetics.lumped.test_solver import AREA, CAPACITY, INERT, TRACED, R, oven, with_reaction

YEAR = 366 * 86400.0
FEW_STEPS = 3000  # an explicit method needs millions for a year in a liquid


def slow_case(seed):
    """A random cell, warmed over weeks or months against strong cooling."""
    cell, exposure = random_case(seed)
    rng = np.random.default_rng([seed, 1])
    duration, convection = 10 ** rng.uniform(6, 7.5), 10 ** rng.uniform(1.7, 4)
    ramp = Ambient.through([(0.0, 298.0), (0.7 * duration, rng.uniform(380, 500))])
    heater = None
    if exposure.heater:
        heater = Heater(30 * convection * cell.shape.area, until_time=0.9 * duration)
    return cell, Exposure(298.0, duration, ramp, convection, heater)


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.slow
def test_a_slowly_warmed_random_cell_agrees_with_scipy_in_few_steps(seed):
    cell, exposure = slow_case(seed)
    assert_agrees_with_scipy(cell, exposure)
    solution = simulate(cell, exposure)
    assert solution.steps[0] < FEW_STEPS
    totals = {name: values[0] for name, values in solution.totals.items()}
    released = sum(heat[0] for heat in solution.heat_released.values())
    kept = totals["heat_stored"] + totals["heat_in_vapour"] + totals["heat_in_ejecta"]
    assert released + totals["heat_received"] == pytest.approx(kept, rel=1e-6)


@pytest.mark.parametrize("mass", [1e-6, 0.045, 5.0])
def test_an_inert_cell_lags_a_ramp_by_its_time_constant(mass):
    slope, lag = 100 / YEAR, mass * 1000 / (1e3 * AREA)
    exposure = Exposure(300.0, YEAR, Ambient.through([(0.0, 300.0), (YEAR, 400.0)]), 1e3)
    settings = Settings(trace=True, flags={"warm": 350.0})
    solution = simulate(replace(INERT, mass=mass), exposure, settings)
    time = solution.trace["time"]
    expected = 300 + slope * (time + lag * np.expm1(-time / lag))
    assert solution.trace["temperature"] == pytest.approx(expected, abs=1e-3)
    assert solution.events["warm"].time[0] == pytest.approx(YEAR / 2 + lag, rel=1e-6)
    assert solution.ending.net_rate[0, 0] == pytest.approx(slope, rel=1e-3)
    assert solution.steps[0] < FEW_STEPS


def test_a_fading_heat_is_followed_between_the_ends_of_long_steps():
    rate, cooling = 1e-6, 1e3 * AREA / CAPACITY
    cell = with_reaction(frequency_factor=rate, activation_energy=0, energy=4e7)
    solution = simulate(cell, oven(300, YEAR, convection=1e3), TRACED)
    time, size = solution.trace["time"], 4e7 / CAPACITY * rate / (cooling - rate)
    expected = 300 + size * (np.exp(-rate * time) - np.exp(-cooling * time))
    assert solution.trace["temperature"] == pytest.approx(expected, abs=1e-3)
    assert solution.steps[0] < FEW_STEPS


@pytest.mark.parametrize("method", ["Radau", "LSODA"])
@pytest.mark.parametrize("convection", [100.0, 1e3])
def test_a_runaway_after_weeks_of_autocatalysis_comes_on_time(convection, method):
    cell = with_reaction(
        frequency_factor=1e-5 * math.exp(120e3 / R / 400), activation_energy=120e3,
        energy=2e4 * convection, initial_amount=1 - 1e-6, autocatalytic_order=1,
    )  # fmt: skip
    exposure = oven(400, YEAR, convection=convection)
    solution = simulate(cell, exposure, Settings(stop_at_runaway=True))
    time, temperature = reference.solve(cell, exposure, True, method).events["runaway"]
    assert time > 1e6
    assert solution.events["runaway"].time[0] == pytest.approx(time, rel=1e-4)
    assert solution.events["runaway"].temperature[0] == pytest.approx(temperature, abs=0.5)
    assert solution.steps[0] < FEW_STEPS

    cut_short = simulate(cell, replace(exposure, duration=0.9 * time))
    assert cut_short.later_runaway[0] == pytest.approx(time, rel=1e-4)


def semenov(convection):
    """A cell of constant fuel, its heat in W, and its critical oven temperature."""
    activation, touch = 130e3, 420.0
    margin = R * touch**2 / activation
    factor = convection * AREA * margin / 2e4 * math.exp(activation / R / touch)
    cell = with_reaction(frequency_factor=factor, activation_energy=activation, energy=2e4)

    def heat(temperature):
        return 2e4 * factor * math.exp(-activation / R / temperature)

    return replace(cell, constant_fuel=True), heat, touch - margin


@pytest.mark.parametrize("convection", [30.0, 300.0])
def test_a_cell_just_past_semenovs_limit_lingers_for_as_long_as_quadrature_says(convection):
    cell, heat, critical = semenov(convection)
    ovens = critical + np.array([-1e-3, 1e-3])
    solution = simulate(cell, oven(ovens, YEAR, convection=convection))

    def rate(temperature):
        return (heat(temperature) - convection * AREA * (temperature - ovens[1])) / CAPACITY

    end = brentq(lambda temperature: rate(temperature) - 1, 420, 600)
    time = quad(lambda temperature: 1 / rate(temperature), 300, end, points=[420], limit=200)[0]
    assert list(solution.events["runaway"].occurred) == [False, True]
    assert solution.events["runaway"].time[1] == pytest.approx(time, rel=1e-3)
    assert solution.solved[0]


@pytest.mark.parametrize("convection", [100.0, 1e4])
def test_a_year_long_ramp_ignites_a_cell_as_it_passes_semenovs_limit(convection):
    cell, _, critical = semenov(convection)
    ramp = Ambient.through([(0.0, critical - 60), (YEAR, critical + 40)])
    solution = simulate(cell, Exposure(300.0, YEAR, ramp, convection))
    assert solution.events["runaway"].time[0] == pytest.approx(0.6 * YEAR, rel=1e-3)
    assert solution.steps[0] < FEW_STEPS


@pytest.mark.parametrize("convection", [10.0, 1e4])
def test_a_steered_heater_follows_a_slow_ramp_until_its_power_runs_out(convection):
    heater = Heater(50 * convection * AREA, ramp=100 / YEAR)
    solution = simulate(INERT, oven(300, YEAR, convection=convection, heater=heater), TRACED)
    expected = np.minimum(300 + 100 * solution.trace["time"] / YEAR, 350)
    lag = 100 / YEAR * CAPACITY / (convection * AREA)  # what the corner is rounded by
    assert solution.trace["temperature"] == pytest.approx(expected, abs=lag + 1e-3)
    assert solution.steps[0] < FEW_STEPS


@pytest.mark.parametrize("fall", [0.0, 100.0])
def test_no_tiny_cell_in_a_hot_liquid_is_held_up_by_the_limits_of_its_heater(fall):
    """The liquid stays above the heater's ramp, so the heater is off and the cell follows it."""
    rng = np.random.default_rng(0)
    cell = replace(INERT, mass=10 ** rng.uniform(-6, -3, 500), emissivity=0.9)
    last = rng.uniform(335, 400, 500)
    liquid = Ambient.through([(0.0, last + fall), (YEAR, last)])
    solution = simulate(cell, Exposure(300.0, YEAR, liquid, 1e4, Heater(100.0, ramp=1e-6)))
    assert solution.steps.max() < FEW_STEPS
    reached = 300 + solution.totals["heat_stored"] / (1000 * cell.mass)
    assert reached == pytest.approx(last, abs=1e-3)


def test_a_vented_cell_stays_at_its_boiling_point_until_it_is_dry():
    vent = Vent(1.5e5, 1e-6, 4e-3, 1.0, 0.1, 4e5, (6.4338, 1413.0, 44.25), 0.03)
    boiling = 44.25 + 1413 / (6.4338 - math.log10(101.325))
    power, drying = 1e-3, 4e-3 * 4e5 / 1e-3
    exposure = oven(boiling, 0.9 * drying, start=boiling, convection=0, heater=Heater(power))
    solution = simulate(replace(INERT, vent=vent), exposure)
    assert solution.events["peak"].temperature[0] == pytest.approx(boiling, abs=1e-3)
    assert solution.totals["mass_evaporated"][0] == pytest.approx(0.9 * 4e-3, rel=1e-4)
    assert solution.steps[0] < FEW_STEPS


@pytest.mark.parametrize("convection", [30.0, 1e3, 1e4, None])
def test_a_year_of_hourly_weather_is_within_the_budget(convection):
    times = np.linspace(0, YEAR, 8785)
    weather = 300 + 30 * np.random.default_rng(0).random(len(times))
    exposure = Exposure(300.0, YEAR, Ambient(times[None], weather[None]), convection)
    solution = simulate(replace(INERT, mass=0.004), exposure)
    assert solution.solved[0]
    assert solution.events["peak"].temperature[0] <= weather.max() + 1e-3


@pytest.mark.parametrize("seed", [1, 3, 5, 6])
def test_a_case_gets_the_same_numbers_whichever_method_its_neighbours_use(seed):
    cell, exposure = slow_case(seed)
    rng = np.random.default_rng(seed)
    coolings, durations = 10 ** rng.uniform(0, 4, 30), 10 ** rng.uniform(3, 7.5, 30)

    def solve(convection, duration):
        found = simulate(cell, replace(exposure, convection=convection, duration=duration))
        figures = [*found.events.values(), found.heat_released.values(), found.totals.values()]
        return np.array([found.steps, *(values for group in figures for values in group)])

    alone = np.hstack([solve(*values) for values in zip(coolings, durations, strict=True)])
    np.testing.assert_array_equal(solve(coolings, durations), alone)
