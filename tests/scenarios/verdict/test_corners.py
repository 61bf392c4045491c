"""The corners that the mesh of several cells leaves out count, in hot and in cold surroundings."""

import pytest

from scenarios import screen
from scenarios.verdict import corners
from tests.cases import case

BOX = {"kind": "box", "width": "200 mm", "height": "150 mm", "thickness": "30 mm"}
POUCH = {"base": "example-pouch", "shape": BOX, "mass": "2 kg"}
POOR = {"conductivity": {"across": "1 W/m/K", "along": "5 W/m/K"}}
CANNED = POUCH | POOR | {"shell": {"thickness": "0.3 mm"}}
ROUND = {"kind": "cylinder", "diameter": "46 mm", "height": "120 mm"}
CYLINDER = POUCH | POOR | {"shape": ROUND, "mass": "480 g"}
CIRCUIT = {
    "capacity": "100 Ah",
    "open_circuit_voltage": {"0 %": "3.0 V", "10 %": "3.45 V", "100 %": "4.2 V"},
    "resistance": "0.3 mohm",
}
STACK = {"kind": "stack", "cells": 1, "ends": "convective", "initial_temperature": "25 degC"}
MODULE = {"kind": "module", "rows": 1, "columns": 1, "gap": "2 mm"}


def below(limit):
    return [{"peak_temperature_below": f"{limit} degC"}]


def outcome(scenario, cell=POUCH, **more):
    result = screen(case(scenario, cell, **more))
    return result.doubts[0].code if result.doubts else result.verdict


@pytest.mark.parametrize(
    ("biot", "fourier", "share"),
    # The tables of the slab: λ is 0.8603 at Bi = 1, and e·erfc(1) is 0.4276.
    [(1.0, 100.0, 0.8603**2), (100.0, 1e-4, 0.4276), (0.0, 1.0, 1.0)],
)
def test_the_share_of_a_surface_is_that_of_the_textbook(biot, fourier, share):
    assert corners.surface_share(biot, fourier) == pytest.approx(share, abs=2e-4)


@pytest.mark.parametrize("cell", [POUCH, POUCH | POOR, CANNED, CYLINDER])
@pytest.mark.parametrize(("air", "seconds", "film"), [(600, 20, 10), (90, 1500, 10), (120, 60, 80)])
def test_the_bound_is_no_cooler_than_the_resolved_cell_in_an_oven(cell, air, seconds, film):
    both = {"duration": f"{seconds} s", "convection": f"{film} W/m^2/K"}
    both |= {"initial_temperature": "25 degC"}
    kind = MODULE if cell is CYLINDER else STACK
    alone = case(kind | both | {"ambient": f"{air} degC"}, cell)
    oven = case({"kind": "oven", "temperature": f"{air} degC"} | both, cell).simulate()
    resolved = oven.events["peak"].temperature[0]
    bound = corners.hottest_corner(alone, alone.simulate())
    assert resolved <= bound <= resolved + 0.35 * (resolved - 298.15)


@pytest.mark.parametrize(
    ("air", "duration", "checks", "expected"),
    [
        (200, "3 min", below(60), "mesh_too_coarse"),  # the oven's corner is at 62.5 °C
        (200, "3 min", below(66), "pass"),
        (600, "50 s", ["no_runaway"], "mesh_too_coarse"),  # and here at 174 °C
        (600, "50 s", [{"no_runaway_before": "50 s"}], "mesh_too_coarse"),
        (300, "60 s", [{"no_runaway_before": "60 s"}], "pass"),
        (55, "12 h", below(55.5), "pass"),
        (40, "10 min", below(35), "pass"),
    ],
)
def test_a_stack_in_hot_air_must_pass_at_its_corners(air, duration, checks, expected):
    scenario = STACK | {"ambient": f"{air} degC", "duration": duration}
    assert outcome(scenario, checks=checks) == expected


def test_the_edge_on_a_warm_plate_is_nearer_to_the_coolant_than_the_mean():
    # As a fin that loses 10 W/m²/K, its foot settles at about 49 °C, and its mean at 44 °C.
    plate = {"coolant": {"coefficient": "2000 W/m^2/K", "temperature": "55 degC"}}
    scenario = STACK | {"plate": plate, "duration": "6 h", "convection": "8 W/m^2/K"}
    assert outcome(scenario, checks=below(47)) == "mesh_too_coarse"
    assert outcome(scenario, checks=below(52)) == "pass"


@pytest.mark.parametrize(("coolant", "expected"), [(0, "lithium_plating"), (15, "pass")])
def test_the_edge_on_a_cold_plate_plates_lithium_while_the_mean_is_warm(coolant, expected):
    # As a half-space, h√(αt)/k is 1.2 after 5 min: the edge goes over 60 % of the way.
    plate = {"coolant": {"coefficient": "3000 W/m^2/K", "temperature": f"{coolant} degC"}}
    load = {"pulses": [{"c_rate": -0.9, "duration": "5 min"}]}
    scenario = STACK | {"plate": plate, "duration": "6 min", "load": load, "wiring": {"series": 1}}
    scenario |= {"initial_temperature": "20 degC", "ambient": "20 degC"}
    assert outcome(scenario, POUCH | {"circuit": CIRCUIT}, soc="20 %") == expected
