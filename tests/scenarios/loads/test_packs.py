"""Current sharing, and packs on the thermal network."""

from pathlib import Path

import numpy as np
import pytest

from kinetics.network import cooling
from scenarios import InputError, load_case, parse_case, screen
from scenarios.calibration import packs

EXAMPLES = Path(__file__).parents[3] / "examples"


def module(columns, wiring, load, duration="600 s", **more):
    keys = {"kind": "module", "rows": 1, "columns": columns, "gap": "2 mm", "duration": duration}
    return keys | {"wiring": wiring, "load": load} | more


def test_parallel_cells_share_by_resistance_at_first_and_by_capacity_in_the_end(loaded):
    wiring = {"series": 1, "parallel": 2, "scatter": {"resistance": "20 %"}}
    trace = loaded(module(2, wiring, {"current": "2 A"})).simulate(trace=True).trace
    times = np.array([0, 100, 500])
    expected = 1 + 0.2 * np.exp(-times / (0.05 * 3600))
    assert np.interp(times, trace["time"], trace["highest_cell_a"]) == pytest.approx(
        expected, abs=1e-3
    )
    assert trace["highest_cell_a"] + trace["lowest_cell_a"] == pytest.approx(trace["current"])


@pytest.mark.parametrize("string_length", [1, 2])
def test_a_pack_divides_its_current_by_kirchhoffs_laws(loaded, string_length):
    wiring = {"series": 2, "parallel": 2, "string_length": string_length}
    wiring |= {"connection_resistance": "10 mohm", "scatter": {"resistance": "20 %"}}
    case = loaded(module(4, wiring, {"c_rate": 1}), {"open_circuit_voltage": "4 V"})
    solution = case.simulate(trace=True)
    ohms = (0.05 * solution.delivery.duty.resistance_factors + 0.01).reshape(-1, 2, string_length)
    whole = (1 / (1 / ohms.sum(axis=2)).sum(axis=1)).sum()
    assert solution.trace["voltage"][-1] == pytest.approx(8 - 2 * whole)
    assert solution.totals["heat_stored"][0] == pytest.approx(4 * whole * 600, rel=1e-3)


def test_the_weakest_cell_in_series_ends_the_discharge(loaded):
    wiring = {"series": 2, "scatter": {"capacity": "10 %"}}
    case = loaded(module(2, wiring, {"c_rate": 1, "min_voltage": "3.05 V"}, "2 h"))
    assert case.simulate().delivery.pack["drawn"] == pytest.approx(0.9 * 0.9 * 3600, rel=1e-4)


def test_the_spread_between_cells_is_checked(loaded):
    wiring = {"series": 2, "scatter": {"resistance": "20 %"}}
    scenario = module(2, wiring, {"current": "2 A"}, gap="50 mm")
    result = screen(loaded(scenario, checks=[{"temperature_spread_below": "1 K"}]))
    assert result.verdict == "fail"
    assert result.details["load"]["temperature_spread_k"] == pytest.approx(
        4 * 0.02 * 600 / 40, rel=0.02
    )


def test_a_lost_cell_hands_its_current_to_its_neighbour_and_withholds_a_pass(loaded):
    trigger = {"kind": "heater", "power": "50 W"}
    wiring = {"series": 1, "parallel": 2}
    scenario = module(2, wiring, {"current": "1 A"}, "30 min", gap="50 mm", trigger=trigger)
    result = screen(loaded(scenario | {"convection": "20 W/m^2/K"}))
    assert result.trace["highest_cell_a"][[0, -1]] == pytest.approx([0.5, 1])
    assert result.verdict == "inconclusive"
    assert "discharge into it" in " ".join(result.reasons)


@pytest.mark.parametrize("litres", [0, 1])
def test_a_fan_cools_the_sides_that_face_other_cells(loaded, litres):
    scenario = module(2, {"series": 2}, {"c_rate": 3}, fan={"flow": f"{litres} L/s"})
    free, area = 2 * (0.02**2 - np.pi * 0.009**2), 2 * 4.185e-3
    film = cooling.fan_convection(litres / 1e3, free, area)
    rate = max(film * np.pi * 0.018 * 0.065 / 4 / 40, 1e-12)
    peak = loaded(scenario).simulate().events["peak"].temperature[0]
    assert peak - 298.15 == pytest.approx(0.45 / 40 * -np.expm1(-rate * 600) / rate, rel=1e-3)


def test_a_fans_air_cannot_take_more_than_its_own_heat_capacity():
    assert cooling.fan_convection(1e-3, 1e-6, 2.0) * 2.0 == pytest.approx(1.19, rel=1e-3)
    assert cooling.fan_convection(5.0, 1.0, 1e-6) == pytest.approx(30)


def test_a_casing_puts_its_air_and_its_wall_in_series_with_the_outside(loaded):
    shape = {"kind": "box", "width": "50 mm", "height": "50 mm", "thickness": "8 mm"}
    casing = {"solid": "polycarbonate", "thickness": "2 mm", "clearance": "3 mm", "emissivity": 0}
    scenario = {"kind": "stack", "layers": ["cell"], "ends": "convective", "casing": casing}
    scenario |= {"convection": "10 W/m^2/K", "duration": "8 h", "load": {"current": "2 A"}}
    case = loaded(scenario, {"capacity": "100 Ah"}, {"shape": shape})
    rise = 0.2 / case.cell.shape.physics().area * (0.003 / 0.0257 + 0.002 / 0.2 + 1 / 10)
    assert case.simulate().events["peak"].temperature[0] - 298.15 == pytest.approx(rise, rel=2e-3)


def test_wiring_must_connect_every_cell(loaded):
    with pytest.raises(InputError, match="connects 3 cells, but the scenario has 4"):
        loaded(module(4, {"series": 3}, {"c_rate": 1}))
    with pytest.raises(InputError, match="is required with a load"):
        loaded(module(4, None, {"c_rate": 1}))


def test_the_validated_48_volt_pack_is_the_one_that_ships():
    shipped, validated = load_case(EXAMPLES / "pack-48v.yaml"), packs.biswas_yao({"c_rate": 1}, 1)
    theirs = parse_case(validated).scenario
    for key in ("layers", "casing", "air_speed", "ends", "wiring"):
        assert getattr(shipped.scenario, key) == getattr(theirs, key)
