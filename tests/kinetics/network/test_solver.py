import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import special
from scipy.integrate import solve_ivp

from kinetics import lumped
from kinetics.cell import Box, Cell, Cylinder
from kinetics.constants import STEFAN_BOLTZMANN
from kinetics.exposure import Ambient, Exposure
from kinetics.network.description import Network
from kinetics.network.meshes import Interior, Part, Patch, Solid, expose_cell, mesh_cell
from kinetics.network.run import NetworkRun
from kinetics.network_solver import simulate
from kinetics.solution import Settings, Status
from tests.cases import case, heater, oven

FINE = Settings(tolerance=2e-6, look_ahead=False)
HALF, CONDUCTIVITY, CAPACITY = 0.01, 1.0, 2e6
DIFFUSION_TIME = HALF**2 * CAPACITY / CONDUCTIVITY


def inert(shape):
    return Cell(shape, CAPACITY * shape.volume / 1e3, 1e3, 0.0, ())


def still(duration, start=400.0, ambient=300.0):
    return Exposure(start, duration, Ambient.steady(ambient), 0.0)


def quenched(shape, geometry, volumes, along=CONDUCTIVITY, settings=FINE):
    """The share of its warmth that each radius keeps at a Fourier number of 0.2."""
    network, cell = Network(), inert(shape)
    body = mesh_cell(network, cell, Interior(CONDUCTIVITY, along), geometry, volumes)
    held = slice(-1, None) if geometry in ("slab", "radial") else slice(None)
    network.expose(body.nodes[held], body.area[held], 1e9, 0.0, shape)
    run = NetworkRun(network, cell, still(0.2 * DIFFUSION_TIME), settings)
    run.advance(0.2 * DIFFUSION_TIME)
    return (run.temperatures[body.nodes[:, 0, 0]] - 300) / 100


def slab_series(fourier, depth=0.0):
    roots = (np.arange(40) + 0.5) * math.pi
    return np.cos(np.outer(depth, roots)) @ (
        2 * np.sin(roots) / roots * np.exp(-(roots**2) * fourier)
    )


def cylinder_series(fourier, radius=0.0):
    roots = special.jn_zeros(0, 40)
    terms = 2 / (roots * special.j1(roots)) * np.exp(-(roots**2) * fourier)
    return special.j0(np.outer(radius, roots)) @ terms


@pytest.mark.parametrize(
    ("shape", "geometry", "series"),
    [
        (Box(1, 1, 2 * HALF), "slab", slab_series),
        (Cylinder(2 * HALF, 1), "radial", cylinder_series),
    ],
)
def test_a_quenched_body_converges_to_the_series_at_second_order(shape, geometry, series):
    gaps = [
        quenched(shape, geometry, n) - series(0.2, np.linspace(0, 1, n + 1)) for n in (5, 10, 20)
    ]
    errors = np.array([np.abs(gap).max() for gap in gaps])
    assert errors[-1] < 1e-3
    assert np.log2(errors[:-1] / errors[1:]) == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize(
    ("shape", "geometry", "exact"),
    [
        (Cylinder(2 * HALF, 8 * HALF), "axisymmetric", cylinder_series(0.2) * slab_series(0.2)),
        (Cylinder(2 * HALF, 8 * HALF), "3d", cylinder_series(0.2) * slab_series(0.2)),
        (Box(8 * HALF, 16 * HALF, 2 * HALF), "3d", slab_series(0.2) ** 2 * slab_series(0.05)),
    ],
)
def test_an_anisotropic_body_cools_as_the_product_of_its_directions(shape, geometry, exact):
    core = quenched(shape, geometry, 12, 16.0, Settings(tolerance=2e-3))[:1]
    assert core == pytest.approx(exact, rel=0.015)


def test_a_strip_heater_drives_the_first_harmonic_that_theory_gives():
    shape, network = Cylinder(2 * HALF, 0.1), Network()
    strip = Patch(math.pi * HALF * 0.1)  # half of the side
    body = mesh_cell(network, inert(shape), Interior(1.0, 4.0), "3d", 16, strip)
    run = NetworkRun(network, inert(shape), still(3 * DIFFUSION_TIME), Settings())
    run.heat[:] = 1e3 * body.heated.ravel()
    run.advance(3 * DIFFUSION_TIME)
    side = run.temperatures[body.nodes[-1, :, 0]]
    # Harmonic n of the flux, 2q/(nπ), meets a resistance R / (n·√(k_r·k_θ)).
    odd = np.arange(1, 2000, 2)
    exact = 2 * np.sum((-1) ** (odd // 2) * 2e3 / (odd * math.pi) * HALF / (2 * odd))
    assert side[0] - side[-1] == pytest.approx(exact, rel=0.03)


def test_a_heated_roll_in_its_shell_has_the_steady_profile_of_theory():
    shape, network, watts = Cylinder(2 * HALF, 1.0), Network(), 50.0
    interior = Interior(0.5, 20.0, Part(0.002, Solid(70, 4e6)), Part(0.001, Solid(0.2, 2e6)))
    body = mesh_cell(network, inert(shape), interior, "radial", 30)
    network.expose(body.nodes[-1], body.area[-1], 1e9, 0.0, shape)
    run = NetworkRun(network, inert(shape), still(1e4), Settings())
    run.heat[:] = watts * network.reactants
    run.advance(1e4)
    inner, outer = 0.002, 0.009
    roll = (1 - 2 * inner**2 * math.log(outer / inner) / (outer**2 - inner**2)) / (4 * 0.5)
    exact = watts / math.pi * (roll + math.log(HALF / outer) / (2 * 0.2))
    assert run.temperatures[body.core] - 300 == pytest.approx(exact, rel=2e-3)
    assert network.capacities.sum() == pytest.approx(CAPACITY * shape.volume)


def test_two_nodes_exchange_radiation_as_scipy_finds():
    network = Network()
    one, other = network.add_cell([10.0], 1.0), network.add_nodes([30.0], 1200.0)
    network.link(one, other, 0.05, 2e-3)
    run = NetworkRun(network, inert(Box(1, 1, 1)), still(60.0), Settings())
    run.advance(60.0)

    def slope(_, state):
        flow = 0.05 * np.diff(state)[0] + 2e-3 * STEFAN_BOLTZMANN * np.diff(state**4)[0]
        return flow / 10, -flow / 30

    exact = solve_ivp(slope, (0, 60), [400.0, 1200.0], rtol=1e-10).y[:, -1]
    assert run.temperatures == pytest.approx(exact, abs=0.02)


def as_network(screened, interior=None, settings=Settings(), **options):  # noqa: B008
    cell, exposure, network = (
        screened.physical_cell(),
        screened.scenario.exposure(screened),
        Network(),
    )
    if interior:
        patch = Patch() if exposure.heater else None
        body = mesh_cell(network, cell, interior, "axisymmetric", 4, patch)
        expose_cell(network, cell, body, exposure.convection, patch)
    else:
        node = network.add_cell([cell.mass * cell.specific_heat], 1.0)
        network.expose(node, cell.shape.area, exposure.convection, cell.emissivity, cell.shape)
        network.heat(node)
    return simulate(network, cell, exposure, settings, **options)


CASES = {
    "calm": case(oven(140)),
    "ramp": case(oven(155, ramp="5 K/min")),
    "harsh": case(oven(155), "ozdemir-2022"),
    "vented": case(oven(170, convection="natural"), "example-vented"),
    "cut off": case(heater(30, cut_off="runaway"), "example-vented"),
    "cut off when hot": case(heater(20, cut_off="150 degC")),
    "calibrated": case(oven(185, ramp="5 K/min"), "ncr18650b"),
}


@pytest.mark.parametrize("name", CASES)
def test_a_network_of_one_node_is_the_lumped_cell(name):
    screened = CASES[name]
    exact = lumped.simulate(screened.physical_cell(), screened.scenario.exposure(screened))
    found = as_network(screened)
    for event in ("self_heating", "runaway", "vent", "short", "ejection", "cut_off"):
        ours, theirs = found.events[event], exact.events[event]
        assert ours.time == pytest.approx(theirs.time, rel=1e-3, nan_ok=True), event
        assert ours.temperature == pytest.approx(theirs.temperature, abs=0.5, nan_ok=True), event
    assert found.events["peak"].temperature == pytest.approx(
        exact.events["peak"].temperature, abs=0.5
    )
    assert found.totals["mass_left"] == pytest.approx(exact.totals["mass_left"], rel=1e-3)


def test_a_cell_tends_to_the_lumped_one_as_its_conductivity_grows():
    times = [
        as_network(case(oven(150)), Interior(value, value)).events["runaway"].time[0]
        for value in (1.0, 10.0, 1e4)
    ]
    gaps = np.abs(np.array(times) / 2148.6 - 1)
    assert gaps[0] > 5 * gaps[1] > 5 * gaps[2]
    assert gaps[2] < 1e-3


@pytest.mark.parametrize("mean", [False, True])
@pytest.mark.parametrize("name", ["harsh", "vented", "cut off"])
def test_energy_closes_in_a_resolved_cell(name, mean):
    interior = Interior(0.5, 20.0, Part(1e-3, Solid(70, 4e6)), Part(2e-4, Solid(50, 3.5e6)))
    found = as_network(CASES[name], interior, mean_reactions=mean)
    totals, released = found.totals, sum(found.heat_released.values())
    spent = totals["heat_stored"] + totals["heat_in_vapour"] + totals["heat_in_ejecta"]
    assert found.events["runaway"].occurred[0]
    assert released + totals["heat_received"] == pytest.approx(spent, abs=1e-6 * released[0])


def test_a_solve_that_runs_out_of_work_says_so():
    found = as_network(case(oven(150)), settings=replace(FINE, budget=20))
    assert found.status[0] == Status.OUT_OF_BUDGET


def test_each_corner_of_a_long_profile_adds_enough_to_the_budget():
    times = 3600.0 * np.arange(200)
    weather = 300 + 30 * np.random.default_rng(0).random(len(times))
    network, cell = Network(), inert(Cylinder(0.018, 0.065))
    body = mesh_cell(network, cell, Interior(CONDUCTIVITY, CONDUCTIVITY), "radial", 5)
    network.expose(body.nodes, body.area, 20.0, 0.0, cell.shape)
    exposure = Exposure(300.0, times[-1], Ambient(times[None], weather[None]), 20.0)
    assert simulate(network, cell, exposure, Settings(budget=100)).solved[0]
