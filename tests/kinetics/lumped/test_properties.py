"""Seeded random cells against SciPy, and what must hold for any of them."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import trapezoid

from kinetics.cell import Box, Cell, Cylinder, Ejecta, Reaction, Short, Vent
from kinetics.exposure import Ambient, Exposure, Heater
from kinetics.lumped import simulate
from kinetics.solution import Settings
from tests import reference

SEEDS = range(40)


def random_case(seed):
    """Reactions that set in between 110 and 230 °C, of whole, fractional and zero orders."""
    rng = np.random.default_rng(seed)
    shape = Cylinder(rng.uniform(0.014, 0.046), 0.07) if seed % 3 else Box(0.06, 0.09, 0.006)
    mass, specific_heat = 2500 * shape.volume, rng.uniform(700, 1100)
    reactions = []
    for name in ["electrolyte", "second", "third", "fourth"][: rng.integers(1, 5)]:
        activation, onset = rng.uniform(70e3, 150e3), rng.uniform(383, 503)
        autocatalytic = rng.choice([0, 0, 0.5, 1])
        reactions.append(
            Reaction(
                name,
                frequency_factor=1e-3 * math.exp(activation / 8.314462618 / onset),
                activation_energy=activation,
                energy=rng.uniform(10, 130) * mass * specific_heat,
                initial_amount=rng.uniform(0.3, 0.98),
                order=rng.choice([0, 0.3, 0.5, 2 / 3, 1, 1, 1.5, 2, 3]),
                autocatalytic_order=autocatalytic,
                passivation=0.05,
                passivation_reference=rng.choice([math.inf, math.inf, 0.3]),
                gas=rng.uniform(0, 0.3) * mass,
            )
        )
    vent = Vent(
        burst_pressure=rng.uniform(8e5, 25e5),
        headspace=0.08 * shape.volume,
        electrolyte_mass=0.1 * mass,
        free_fraction=rng.uniform(0.1, 0.6),
        evaporation_time=rng.uniform(2, 60),
        latent_heat=389e3,
        antoine=(6.4338, 1413.0, 44.25),
        gas_molar_mass=0.03,
        electrolyte_reaction="electrolyte",
        ejecta=Ejecta(rng.uniform(0.2, 0.6), rng.uniform(0.5, 0.8), rng.uniform(1.5, 5)),
    )
    short = Short(100 * mass * specific_heat, rng.uniform(400, 480), rng.uniform(2, 30))
    cell = Cell(
        shape, mass, specific_heat, rng.uniform(0, 1), tuple(reactions),
        vent=vent if seed % 2 else None,
        short=short if seed % 5 < 2 else None,
    )  # fmt: skip
    if seed % 4 < 2:
        oven = Ambient.through([(0.0, 298.0), (rng.uniform(60, 1800), rng.uniform(390, 480))])
        return cell, Exposure(298.0, 7200.0, oven, rng.uniform(3, 25))
    heater = Heater(rng.uniform(0.2, 0.8) * mass * specific_heat, None, 0.2 * shape.area, 900, 490)
    return cell, Exposure(298.0, 1800.0, Ambient.steady(298.0), rng.uniform(3, 25), heater)


def assert_agrees_with_scipy(cell, exposure, stop_at_runaway=False):
    found = simulate(cell, exposure, Settings(stop_at_runaway=stop_at_runaway))
    expected = reference.solve(cell, exposure, stop_at_runaway)
    assert found.solved[0]
    for name in ("self_heating", "runaway", "vent", "short", "ejection", "cut_off"):
        event = found.events[name]
        assert event.occurred[0] == (name in expected.events), name
        if event.occurred[0]:
            assert event.time[0] == pytest.approx(expected.events[name][0], rel=1e-3, abs=1e-6)
            assert event.temperature[0] == pytest.approx(expected.events[name][1], abs=0.5)
    assert found.events["peak"].temperature[0] == pytest.approx(expected.peak, abs=0.5)
    for name, heat in expected.heat.items():
        assert found.heat_released[name][0] == pytest.approx(heat, rel=1e-3, abs=0.05)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_cell_agrees_with_scipy(seed):
    assert_agrees_with_scipy(*random_case(seed))


@pytest.mark.parametrize("seed", [0, 2, 4, 6])
def test_constant_fuel_agrees_with_scipy_up_to_runaway(seed):
    cell, exposure = random_case(seed)
    cell = replace(cell, constant_fuel=True, short=None)
    assert_agrees_with_scipy(cell, exposure, stop_at_runaway=True)


def test_the_random_cells_cover_both_outcomes_and_every_event():
    events = [simulate(*random_case(seed)).events for seed in SEEDS]
    for name in ("runaway", "vent", "short", "ejection", "cut_off"):
        assert 3 <= sum(found[name].occurred[0] for found in events) <= len(SEEDS) - 3, name


@pytest.mark.parametrize("seed", SEEDS)
def test_energy_and_mass_close_and_amounts_stay_in_range(seed):
    cell, exposure = random_case(seed)
    solution = simulate(cell, exposure, Settings(trace=True))
    totals, trace = {name: v[0] for name, v in solution.totals.items()}, solution.trace
    released = sum(heat[0] for heat in solution.heat_released.values())
    kept = totals["heat_stored"] + totals["heat_in_vapour"] + totals["heat_in_ejecta"]
    assert released + totals["heat_received"] == pytest.approx(kept, rel=1e-6)
    masses = sum(value for name, value in totals.items() if name.startswith("mass_"))
    assert masses == pytest.approx(cell.mass, rel=1e-9)
    assert np.all(np.diff(trace["time"]) > 0)
    for source in cell.heat_sources:
        amounts = trace[f"{source.name}_amount"]
        assert amounts[0] == source.initial_amount
        assert 0 <= amounts.min() <= amounts.max() <= source.initial_amount <= 1


@pytest.mark.parametrize("seed", [0, 4, 8, 12, 16])
def test_the_trace_alone_closes_the_energy_balance(seed):
    """By quadrature of the losses, which the solver's own bookkeeping has no part in."""
    cell, exposure = random_case(seed)
    solution = simulate(cell, exposure, Settings(trace=True))
    hot, cold = solution.trace["temperature"], solution.trace["ambient"]
    flux = exposure.convection * (hot - cold) + cell.emissivity * 5.670374419e-8 * (
        hot**4 - cold**4
    )
    lost = cell.shape.area * trapezoid(flux, solution.trace["time"])
    released = sum(heat[0] for heat in solution.heat_released.values())
    rise = (released - lost) / (cell.mass * cell.specific_heat)
    assert rise == pytest.approx(hot[-1] - hot[0], abs=0.3)


@pytest.mark.parametrize("seed", [1, 3, 5, 6])
def test_a_case_in_a_batch_gets_the_very_numbers_that_it_gets_alone(seed):
    """Whatever the orders of its neighbours, and whichever case had its lane before."""
    cell, exposure = random_case(seed)
    rng = np.random.default_rng(seed)
    orders, masses = rng.choice([0, 0.5, 1, 1, 2], 30), cell.mass * rng.uniform(0.5, 2, 30)

    def solve(order, mass):
        reactions = (replace(cell.reactions[0], order=order), *cell.reactions[1:])
        found = simulate(replace(cell, reactions=reactions, mass=mass), exposure)
        figures = [*found.events.values(), found.heat_released.values(), found.totals.values()]
        return np.array([values for group in figures for values in group])

    alone = np.hstack([solve(*values) for values in zip(orders, masses, strict=True)])
    np.testing.assert_array_equal(solve(orders, masses), alone)


@pytest.mark.parametrize("seed", SEEDS)
def test_stopping_once_settled_changes_no_runaway_vent_or_peak(seed):
    whole, brief = (simulate(*random_case(seed), Settings(brief=brief)) for brief in (False, True))
    for name in ("runaway", "vent", "peak", "excursion"):
        np.testing.assert_array_equal(brief.events[name], whole.events[name])
    assert brief.solved[0]
