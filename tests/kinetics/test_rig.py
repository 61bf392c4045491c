"""A heater's rig in both solvers, against the two-node solution and SciPy."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import expm

from kinetics import lumped, network_solver
from kinetics.cell import Cell, Cylinder
from kinetics.exposure import Ambient, Exposure, Heater, Rig
from kinetics.network.description import Network
from kinetics.network.meshes import Interior, Patch, expose_cell, lone_node, mesh_cell
from kinetics.solution import Settings
from tests import reference
from tests.kinetics.lumped.test_properties import assert_agrees_with_scipy, random_case

CELL = Cell(Cylinder(0.018, 0.065), 0.045, 1000.0, 0.0, ())
PAD = Rig(heat_capacity=20.0, contact=0.5, losses=0.08, area=2e-3)
STIFF = replace(PAD, heat_capacity=0.01, contact=1e4)
TRACED = Settings(trace=True)


def on_network(cell, exposure, settings):
    network = lone_node(cell, exposure.convection, Patch.of(exposure.heater))
    return network_solver.simulate(network, cell, exposure, settings)


SOLVERS = pytest.mark.parametrize("solve", [lumped.simulate, on_network])


def heated(rig, duration=1500.0, power=30.0, **more):
    return Exposure(300.0, duration, Ambient.steady(300.0), 10.0, Heater(power, rig=rig, **more))


def two_nodes(rig, times, off):
    """The rises of cell and rig, from the exponential of their linear system."""
    bare = 10 * (CELL.shape.area - rig.area)
    flows = [[-rig.contact - bare, rig.contact], [rig.contact, -rig.contact - rig.losses]]
    matrix = np.array(flows) / [[45.0], [rig.heat_capacity]]
    steady = -np.linalg.solve(flows, [0.0, 30.0])

    def step(time):
        return steady - expm(matrix * max(time, 0.0)) @ steady

    return np.array([step(time) - step(time - off) for time in times]).T


@SOLVERS
@pytest.mark.parametrize("rig", [PAD, STIFF, replace(PAD, contact=1e5, heat_capacity=200.0)])
def test_cell_and_rig_follow_the_two_node_solution(solve, rig):
    solution = solve(CELL, heated(rig, until_time=300.0), TRACED)
    trace = solution.trace
    cell, heater = two_nodes(rig, trace["time"], 300.0)
    assert trace["temperature"] - 300 == pytest.approx(cell, abs=0.02)
    assert trace["heater_temperature"] - 300 == pytest.approx(heater, abs=0.02)
    stored = 45 * cell[-1] + rig.heat_capacity * heater[-1]
    assert solution.totals["heat_stored"][0] == pytest.approx(stored, rel=1e-3)
    assert solution.totals["heat_received"][0] == pytest.approx(stored, rel=1e-3)
    assert solution.steps[0] < 1500


@SOLVERS
def test_a_rig_lifts_the_cell_past_its_cut_off_temperature(solve):
    solution = solve(CELL, heated(PAD, until_temperature=360.0), TRACED)
    off = solution.events["cut_off"].time[0]
    cell, _ = two_nodes(PAD, off + np.arange(200.0), off)
    assert cell[0] == pytest.approx(60, abs=0.02)
    assert solution.events["peak"].temperature[0] - 300 == pytest.approx(cell.max(), abs=0.03)
    assert cell.max() > 63


@SOLVERS
@pytest.mark.parametrize("rig", [PAD, STIFF, replace(PAD, contact=1e4)])
def test_a_steered_rig_leads_the_cell_by_what_the_ramp_needs(solve, rig):
    solution = solve(CELL, heated(rig, power=100.0, ramp=0.1), TRACED)
    trace, needed = solution.trace, 45 * 0.1 + 10 * (CELL.shape.area - rig.area) * 150
    assert trace["temperature"] == pytest.approx(300 + 0.1 * trace["time"], abs=1.0)
    assert trace["temperature"][-1] == pytest.approx(450, abs=0.1)
    lead = needed / rig.contact
    assert trace["heater_temperature"][-1] == pytest.approx(450 + lead, abs=0.1)
    power = needed + rig.heat_capacity * 0.1 + rig.losses * (150 + lead)
    assert trace["heater_power"][-1] == pytest.approx(power, rel=0.01)
    assert not solution.events["excursion"].occurred[0]
    assert solution.steps[0] < 3000


def test_a_rig_steers_the_surface_of_a_resolved_cell():
    exposure, network = heated(PAD, power=100.0, ramp=0.1), Network()
    patch = Patch.of(exposure.heater)
    body = mesh_cell(network, CELL, Interior(0.3, 20.0), "3d", 4, patch)
    expose_cell(network, CELL, body, 10.0, patch)
    solution = network_solver.simulate(network, CELL, exposure, TRACED)
    surface = solution.cells.field[:, body.nodes.ravel()] @ body.heated.ravel() / body.heated.sum()
    assert surface == pytest.approx(300 + 0.1 * solution.trace["time"], abs=1.0)


def rigged_case(seed):
    cell, exposure = random_case(4 * seed + 2 + seed % 2)
    rng, capacity = np.random.default_rng([seed, 2]), cell.mass * cell.specific_heat
    heat_capacity, contact, losses = capacity * 10 ** rng.uniform([-3, -2, -4], [0, 2, -3])
    rig = Rig(heat_capacity, contact, losses, 0.3 * cell.shape.area)
    heater = Heater(1.5 * exposure.heater.power, until_time=900, until_temperature=470, rig=rig)
    return cell, replace(exposure, heater=heater)


@pytest.mark.parametrize("seed", range(12))
def test_a_random_cell_on_a_random_rig_agrees_with_scipy(seed):
    cell, exposure = rigged_case(seed)
    assert_agrees_with_scipy(cell, exposure)
    found, expected = on_network(cell, exposure, Settings()), reference.solve(cell, exposure)
    time = expected.events.get("runaway", [np.nan])[0]
    assert found.events["runaway"].time[0] == pytest.approx(time, rel=2e-3, nan_ok=True)


@SOLVERS
def test_a_cold_rig_ends_the_run_as_a_path_for_the_cells_heat(solve):
    ending = solve(CELL, heated(PAD), Settings()).ending
    conductance = 10 * (CELL.shape.area - PAD.area) + 1 / (1 / 0.5 + 1 / 0.08)
    assert ending.cooling[0, 0] == pytest.approx(conductance / 45)


def test_a_batch_of_rigs_gives_what_each_gives_alone():
    cell, exposure = rigged_case(0)
    contacts = np.geomspace(0.1, 1e4, 7)

    def peaks(contact):
        heater = replace(exposure.heater, rig=replace(exposure.heater.rig, contact=contact))
        return lumped.simulate(cell, replace(exposure, heater=heater)).events["peak"].temperature

    assert peaks(contacts).tolist() == [peaks(float(each))[0] for each in contacts]
