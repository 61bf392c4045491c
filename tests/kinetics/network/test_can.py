import numpy as np
import pytest

from kinetics.cell import Box, Cell
from kinetics.exposure import Ambient, Exposure, Heater
from kinetics.network.description import Network
from kinetics.network.meshes import Interior, Part, Patch, Solid, mesh_cell
from kinetics.network.stack import mesh_stack
from kinetics.network_solver import simulate
from kinetics.solution import Settings
from tests.cases import case, faults, heater

PRISMATIC = Box(0.174, 0.207, 0.072)
CELL = Cell(PRISMATIC, 5.4, 1000.0, 0.0, ())
CAN = Part(8e-4, Solid(160.0, 2.46e6))
INTERIOR = Interior(1.0, 20.0, shell=CAN)


def heated(network, duration=600.0):
    exposure = Exposure(300.0, duration, Ambient.steady(300.0), 0.0, Heater(500.0))
    return simulate(network, CELL, exposure, Settings(trace=True, look_ahead=False))


def lone(geometry, volumes, interior=INTERIOR):
    network = Network()
    body = mesh_cell(network, CELL, interior, geometry, volumes, Patch())
    network.heat(body.nodes, body.heated)
    return network, body


def hottest_rise(network):
    return heated(network).events["peak"].temperature[0] - 300


@pytest.mark.parametrize("geometry", ["axisymmetric", "3d"])
def test_the_walls_of_a_can_conduct_in_parallel_with_the_layers(geometry):
    """With every layer even, the far face lags by P·L/2kA once the cell warms steadily."""
    thin = Part(8e-4, Solid(160.0, 1.0))
    network, body = lone(geometry, 8, Interior(1.0, 1e5, shell=thin))
    last = heated(network, 2e4).cells.field[-1]
    conductance = (0.174 * 0.207 + 160 * 8e-4 * 2 * (0.174 + 0.207)) / 0.072
    lag = last[body.nodes[0, 0, 0]] - last[body.nodes[-1, 0, 0]]
    assert lag == pytest.approx(500 / 2 / conductance, rel=5e-3)


def test_frames_and_a_stack_give_the_hot_spot_of_three_dimensions():
    full = hottest_rise(lone("3d", 10)[0])
    stack = mesh_stack([CELL], 1.0, 16, 0.0, heated=0, interior=INTERIOR).network
    for network in (lone("axisymmetric", 6)[0], stack):
        assert network.capacities.sum() == pytest.approx(5400)
        assert hottest_rise(network) == pytest.approx(full, rel=0.02)


def test_a_slab_takes_no_credit_for_its_can():
    assert hottest_rise(lone("slab", 16)[0]) > 1.2 * hottest_rise(lone("3d", 6)[0])


def canned(**shell):
    return {"base": "example-pouch", "shell": {"thickness": "0.3 mm", "solid": "aluminium"} | shell}


def test_only_a_heater_on_a_whole_face_is_solved_on_frames():
    def geometry(**more):
        return case(heater(5, "10 s", **more), canned()).simulate().meshing.geometry

    assert (geometry(), geometry(covered_area="10 cm^2")) == ("axisymmetric", "3d")


def test_a_box_refuses_a_shell_that_insulates():
    assert "insulates" in faults(heater(5), canned(solid="nylon"))["cell.shell"]


def test_a_stack_of_cans_keeps_its_energy():
    layers = [CELL, 1e-3, CELL]
    network = mesh_stack(layers, 1.0, 8, 0.0, heated=0, interior=INTERIOR, open_ends=True).network
    rises = heated(network).cells.means[-1] - 300
    assert np.sum(rises) == pytest.approx(500 * 600 / 5400, rel=1e-4)
