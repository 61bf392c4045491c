"""The lumped solver against analysis."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from kinetics.cell import Box, Cell, Cylinder, Reaction, Short, Vent
from kinetics.exposure import Ambient, Exposure, Heater
from kinetics.lumped import simulate
from kinetics.solution import Settings, Status

R = 8.314462618
CAPACITY = 45.0
INERT = Cell(Cylinder(0.018, 0.065), 0.045, 1000.0, 0.0, ())
AREA = 2 * math.pi * 0.009**2 + math.pi * 0.018 * 0.065
TRACED = Settings(trace=True)


def with_reaction(**values):
    return replace(INERT, reactions=(Reaction("only", **values),))


def oven(temperature, duration, start=300.0, convection=10.0, heater=None):
    return Exposure(start, duration, Ambient.steady(temperature), convection, heater)


def test_shapes_count_their_whole_surface():
    assert INERT.shape.area == pytest.approx(AREA)
    assert Box(1, 2, 3).area == 22
    assert Box(1, 2, 3).volume == 6


def test_an_inert_cell_warms_exponentially():
    trace = simulate(INERT, oven(400, 3000), TRACED).trace
    expected = 400 - 100 * np.exp(-10 * AREA * trace["time"] / CAPACITY)
    assert trace["temperature"] == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize("order", [0, 0.5, 1, 2])
def test_adiabatic_rise_equals_the_heat_of_reaction(order):
    cell = with_reaction(
        frequency_factor=1e15, activation_energy=130e3, energy=18e3, initial_amount=0.8, order=order
    )
    peak = simulate(cell, oven(400, 1e5, start=400, convection=0)).events["peak"]
    assert peak.temperature[0] == pytest.approx(400 + 0.8 * 18e3 / CAPACITY, abs=1e-3)


@pytest.mark.parametrize(
    ("order", "amount"),
    [
        (0, lambda kt: np.maximum(0.8 - kt, 0)),
        (0.5, lambda kt: np.maximum(0.8**0.5 - kt / 2, 0) ** 2),
        (1, lambda kt: 0.8 * np.exp(-kt)),
        (2, lambda kt: 1 / (1 / 0.8 + kt)),
    ],
)
def test_an_isothermal_reaction_follows_its_closed_form(order, amount):
    cell = with_reaction(
        frequency_factor=0.01, activation_energy=0, energy=0, initial_amount=0.8, order=order
    )
    trace = simulate(cell, oven(300, 400), TRACED).trace
    assert trace["only_amount"] == pytest.approx(amount(0.01 * trace["time"]), abs=1e-8)


def test_autocatalysis_from_a_tiny_seed_is_logistic():
    cell = with_reaction(
        frequency_factor=0.01, activation_energy=0, energy=0, initial_amount=1 - 1e-6,
        autocatalytic_order=1,
    )  # fmt: skip
    trace = simulate(cell, oven(300, 3000), TRACED).trace
    expected = 1 / (1 + 1e-6 / (1 - 1e-6) * np.exp(0.01 * trace["time"]))
    assert trace["only_amount"] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("seed", range(5))
def test_runaway_begins_at_semenovs_critical_temperature(seed):
    rng = np.random.default_rng(seed)
    activation, cooling = rng.uniform(90e3, 200e3), rng.uniform(5, 40)
    factor = 1e-5 * math.exp(activation / R / rng.uniform(380, 450))

    def heat(temperature):
        return 2e4 * factor * math.exp(-activation / R / temperature)

    # The heat's curve touches the line of the losses.
    touch = brentq(lambda t: heat(t) * activation / R / t**2 - cooling * AREA, 250, 700)
    critical = touch - R * touch**2 / activation
    cell = with_reaction(frequency_factor=factor, activation_energy=activation, energy=2e4)
    ovens = oven(critical + np.array([-0.02, 0.02]), 2e6, convection=cooling)
    solution = simulate(replace(cell, constant_fuel=True), ovens)
    assert list(solution.events["runaway"].occurred) == [False, True]


def test_a_rate_that_only_grazes_the_threshold_is_a_runaway():
    """Adiabatic logistic burning peaks at k·ΔT/4, between two steps."""
    cell = with_reaction(
        frequency_factor=0.04 * np.array([0.9995, 1.0005]), activation_energy=0,
        energy=100 * CAPACITY, initial_amount=0.99, autocatalytic_order=1,
    )  # fmt: skip
    runaway = simulate(cell, oven(300, 1000, convection=0)).events["runaway"]
    assert list(runaway.occurred) == [False, True]


def test_a_heater_alone_is_no_runaway_however_fast():
    solution = simulate(INERT, oven(300, 60, heater=Heater(200.0)))
    assert solution.events["peak"].temperature[0] > 300 + 60 * 4
    assert not solution.events["runaway"].occurred[0]


def test_a_switch_is_a_step_in_the_trace_and_no_slope():
    trace = simulate(INERT, oven(300, 1e4, heater=Heater(2.0, until_time=10.0)), TRACED).trace
    assert list(np.interp([9.999, 10.001], trace["time"], trace["heater_power"])) == [2, 0]


def test_a_covered_area_loses_no_heat():
    solution = simulate(INERT, oven(300, 1e5, heater=Heater(2.0, covered_area=AREA / 2)))
    assert solution.events["peak"].temperature[0] == pytest.approx(300 + 4 / (10 * AREA), abs=0.01)


def test_a_steered_heater_follows_its_ramp_until_its_power_runs_out():
    trace = simulate(INERT, oven(300, 3000, heater=Heater(8.0, ramp=0.1)), TRACED).trace
    limit = (8 - CAPACITY * 0.1) / (10 * AREA) / 0.1
    early = trace["time"] < limit
    assert trace["temperature"][early] == pytest.approx(300 + 0.1 * trace["time"][early], abs=0.01)
    assert trace["heater_power"][trace["time"] > limit + 5] == pytest.approx(8)


def test_a_short_releases_its_energy_only_above_its_trigger():
    cell = replace(INERT, short=Short(9000.0, 400.0, 5.0))
    heater = Heater(45.0, until_time=np.array([99.0, 101.0]))
    solution = simulate(cell, oven(300, 1000, convection=0, heater=heater))
    assert solution.events["peak"].temperature == pytest.approx([399, 401 + 200], abs=1e-3)
    assert solution.events["runaway"].time[1] == pytest.approx(100)


def test_a_vent_opens_at_its_pressure_and_boils_the_cell_down():
    vent = Vent(8e5, 1e-6, 4e-3, 0.25, 1.0, 4e5, (6.4338, 1413.0, 44.25), 0.03)
    heater = Heater(20.0, until_vent=True)
    solution = simulate(
        replace(INERT, vent=vent), oven(300, 2e3, convection=0, heater=heater), TRACED
    )

    def pressure(t):
        return 101325 * t / 298.15 + 1e3 * 10 ** (6.4338 - 1413 / (t - 44.25))

    opening = brentq(lambda t: pressure(t) - 8e5, 300, 600)
    assert solution.events["vent"].temperature[0] == pytest.approx(opening, abs=1e-3)
    # m·cp·dT = L·dm, from 45 g down to 44 g.
    cooled = opening + 4e5 / 1000 * math.log(44 / 45)
    assert solution.trace["temperature"][-1] == pytest.approx(cooled, abs=5e-3)
    assert solution.trace["pressure"][-1] == 101325


def test_straight_lines_between_rows_follow_the_spike():
    cell = with_reaction(frequency_factor=1e12, activation_energy=120e3, energy=15e3)
    solution = simulate(cell, oven(430, 3000), TRACED)
    time, temperature = solution.trace["time"], solution.trace["temperature"]
    middles = (time[1:] + time[:-1]) / 2
    rising = middles[middles < solution.events["peak"].time[0]]
    stopped_there = simulate(cell, oven(430, rising), Settings(tolerance=1e-7))
    finer = simulate(cell, oven(430, 3000), Settings(trace=True, tolerance=1e-7))
    shift = finer.events["peak"].time[0] - solution.events["peak"].time[0]
    assert abs(shift) < 0.05
    assert temperature.max() == pytest.approx(solution.events["peak"].temperature[0], abs=0.1)
    slow = np.interp(rising, time, solution.trace["rate"]) < 1
    found = stopped_there.events["peak"].temperature
    assert np.interp(rising, time, temperature)[slow] == pytest.approx(found[slow], abs=0.1)
    assert np.abs(np.diff(temperature)).max() < 8


def test_a_spike_shorter_than_the_clocks_last_digit_is_solved():
    cell = with_reaction(frequency_factor=5e25, activation_energy=274e3, energy=2000 * CAPACITY)
    solution = simulate(cell, oven(470, 7200), TRACED)
    assert solution.solved[0]
    assert solution.heat_released["only"][0] == pytest.approx(2000 * CAPACITY)
    assert solution.events["peak"].temperature[0] > 2400


def test_a_solve_stops_at_its_work_budget():
    solution = simulate(INERT, oven(400, 3e7, convection=1e4), Settings(budget=10))
    assert solution.status[0] == Status.OUT_OF_BUDGET
    assert solution.end_time[0] < 3e7


def test_a_batch_gives_what_its_cases_give_alone():
    cell = with_reaction(frequency_factor=1e12, activation_energy=120e3, energy=15e3)
    temperatures = np.linspace(440, 380, 7)
    batch = simulate(cell, oven(temperatures, 5000)).events["peak"].temperature
    alone = [simulate(cell, oven(t, 5000)).events["peak"].temperature[0] for t in temperatures]
    assert list(batch) == alone
