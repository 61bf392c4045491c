"""One physical case gets one outcome, whichever solver follows it."""

from types import SimpleNamespace

import numpy as np
import pytest

from kinetics import lumped, network_solver
from kinetics.cell import Cell, Cylinder, Reaction
from kinetics.constants import GAS_CONSTANT, ROOM_TEMPERATURE
from kinetics.exposure import Ambient, Exposure
from kinetics.network.description import Network
from kinetics.solution import Settings
from scenarios.verdict.doubts import thermal
from scenarios.verdict.subject import Setup, Trial
from tests.cases import BENCH, case, heater, oven

SOLVERS = {"lumped": 0, "one node": 1, "three cells apart": 3}


def solve(solver, cell, exposure):
    if not (count := SOLVERS[solver]):
        return lumped.simulate(cell, exposure)
    network = Network()
    for _ in range(count):
        node = network.add_cell([cell.mass * cell.specific_heat], 1.0)
        network.expose(node, cell.shape.area, exposure.convection, cell.emissivity, cell.shape)
    network.heat(0)
    return network_solver.simulate(network, cell, exposure, Settings())


def reasons(solution):
    """Every cell here has about the default one's heat capacity."""
    cells = Setup("oven", cell_count=len(solution.ending.self_heating))
    subject = SimpleNamespace(cell=case(oven(25)).cell, setup=cells, runaway_rate=1.0)
    subject.trial = Trial(overrun=1.0)  # so that it is not solved again
    doubts = thermal.doubts(subject, solution)
    return " ".join(doubt.explain() for doubt in doubts if doubt.applies)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_rates_at_the_end_are_those_of_the_heat_balance(solver):
    """One reaction of order zero in 40 J/K, which loses 0.1 W/K to air at 380 K."""
    shape, reaction = Cylinder(0.018, 0.065), Reaction("only", 1e9, 1e5, 1e4, order=0.0)
    exposure = Exposure(390.0, 0.01, Ambient.steady(380.0), 0.1 / shape.area)
    ending = solve(solver, Cell(shape, 0.04, 1e3, 0.0, (reaction,)), exposure).ending
    own = 1e4 * 1e9 * np.exp(-1e5 / GAS_CONSTANT / 390) / 40
    net, room_loss = own - 1 / 40, (390 - ROOM_TEMPERATURE) / 400
    by_hand = (own, net, own * 1e5 / GAS_CONSTANT / 390**2 * net, 1 / 400, room_loss)
    assert np.array(ending[:5])[:, -1, 0] == pytest.approx(by_hand, rel=1e-3)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("scenario", "doubted"),
    [
        (oven(60), False),
        (oven(130), False),  # it heats itself, but ever less
        (oven(150, "10 min"), False),  # it would run away, but the oven does the heating
        (oven(150, "30 min"), True),
        (oven(150, "35 min"), True),
        (heater(2), False),
        (heater(20, "250 s"), True),
    ],
)
def test_the_end_of_a_run_is_judged_alike_from_every_solver(solver, scenario, doubted):
    screened = case(scenario)
    found = solve(solver, screened.physical_cell(), screened.scenario.exposure(screened))
    assert not found.events["runaway"].occurred[0]
    assert ("still raising its temperature" in reasons(found)) == doubted


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_cell_that_cools_while_a_slow_reaction_gathers_pace_is_followed_on(solver):
    fading = Reaction("fading", 0.01, 0.0, 400.0)
    seeded = Reaction("seeded", 0.02, 0.0, 2e4, 1 - 1e-12, autocatalytic_order=1.0)
    cell = Cell(Cylinder(0.018, 0.065), 0.04, 1e3, 0.0, (fading, seeded))
    found = solve(solver, cell, Exposure(330.0, 300.0, Ambient.steady(300.0), 10.0))
    assert found.ending.net_rate.max() < 0 > found.ending.growth.max()
    assert "on its way to a runaway" in reasons(found)


def slow_cell(heat):
    """With no losses, each 100 J/g would lift it by 120 K, with a time constant of 500 s."""
    reaction = {"name": "slow", "frequency_factor": "0.002 1/s", "activation_energy": "0 J/mol"}
    return {"base": "kim-2007", "reactions": [reaction | {"heat": f"{heat} J/g", "mass": "42 g"}]}


EXCURSIONS = pytest.mark.parametrize(("heat", "doubted"), [(15, False), (200, True)])


@EXCURSIONS
@pytest.mark.parametrize("solver", SOLVERS)
def test_an_excursion_is_judged_alike_from_both_compiled_solvers(solver, heat, doubted):
    screened = case(oven(28), slow_cell(heat))
    found = solve(solver, screened.physical_cell(), screened.scenario.exposure(screened))
    assert ("excursion" in reasons(found)) == doubted


@EXCURSIONS
@pytest.mark.parametrize("load", ["0.1 s", "100 s", "1 h"])
def test_an_excursion_is_the_same_wherever_the_porous_hand_over_falls(load, heat, doubted):
    pulses = [{"duration": load, "current": "1 mA"}]
    scenario = {"kind": "electrochemical", "load": {"pulses": pulses}, "mesh": "coarse"}
    cell = slow_cell(heat) | {"electrochemistry": "ozdemir-2022"}
    found = case(scenario | BENCH | {"ambient": "28 degC", "duration": "2 h"}, cell).simulate()
    assert ("excursion" in reasons(found)) == doubted == found.events["excursion"].occurred[0]


@pytest.mark.parametrize(("runaways", "doubted"), [(0, True), (1, True), (2, False)])
def test_a_calm_cells_excursion_counts_until_a_runaway_has_spread(runaways, doubted):
    screened = case(oven(28), slow_cell(200))
    found = solve(
        "three cells apart", screened.physical_cell(), screened.scenario.exposure(screened)
    )
    found.by_cell["runaway"].time[:runaways] = 1.0
    assert (f"cell {runaways + 1} is enough to lift it" in reasons(found)) == doubted
