"""A circuit that states no entropic coefficient must pass with any ordinary one."""

import numpy as np
import pytest

from scenarios import parse_case, screen
from scenarios.cells.electrical.circuit_tables import on_grid
from scenarios.cells.library import library_cell
from scenarios.verdict import assumptions, unknowns, variant
from scenarios.verdict.unknowns import reversible_heat

UNKNOWN = ["unknown_entropic_coefficient"]
CHARGE = {"c_rate": -1, "max_voltage": "4 V"}
CYCLE = {"pulses": [{"c_rate": -1, "duration": "30 min"}, {"c_rate": 1, "duration": "30 min"}]}
COOLED = {"convection": "10 W/m^2/K"}


def below(limit):
    return [{"peak_temperature_below": f"{limit} degC"}]


def codes(case):
    return [doubt.code for doubt in screen(case).doubts]


@pytest.mark.parametrize(
    ("load", "soc", "coefficient"), [({"c_rate": 1}, 1, "-0.2 mV/K"), (CHARGE, 0, "0.2 mV/K")]
)
def test_leaving_the_coefficient_out_does_not_turn_a_fail_into_a_pass(
    loaded, load, soc, coefficient
):
    """1 A through 50 mΩ warms 40 J/K by 4.5 K in an hour, and 0.2 mV/K by 5.4 K more."""
    stated = loaded(load, {"entropic_coefficient": coefficient}, soc=soc, checks=below(32))
    assert screen(stated).verdict == "fail"
    left_out = loaded(load, soc=soc, checks=below(32))
    assert codes(left_out) == codes(parse_case(left_out.resolved())) == UNKNOWN


def test_a_cycle_is_tried_with_the_coefficient_that_warms_its_charge_too(loaded):
    """Joule heat gives 4.5 K in all. At the end of the charge, 0.3 mV/K has made it 6.3 K."""
    assert codes(loaded(CYCLE, soc=0.4, checks=below(30.5))) == UNKNOWN


def test_a_table_of_zeros_says_that_the_resistances_hold_that_heat(loaded):
    circuit = {"entropic_coefficient": "0 %: 0 mV/K; 100 %: 0 mV/K"}
    case = loaded({"c_rate": 1}, circuit, checks=below(32))
    assert codes(case) == codes(parse_case(case.resolved())) == []


@pytest.mark.parametrize(
    ("load", "soc"),
    [
        ({"c_rate": 1}, 1),
        ({"charge": {"c_rate": 0.5}}, 0.1),
        ({"charge": {"c_rate": 0.5}, "ambient": "10 degC"}, 0.1),
        (CYCLE | {"repeat": 3}, 0.2),
    ],
)
def test_an_ordinary_load_passes_as_it_does_with_a_stated_coefficient(loaded, load, soc):
    circuit = {"capacity": "3 Ah", "open_circuit_voltage": "0 %: 3.2 V; 100 %: 4.2 V"}
    checks = [*below(60), {"cell_voltage_below": "4.2 V"}]
    left_out, stated = (
        screen(loaded(load | COOLED, circuit | more, soc=soc, checks=checks))
        for more in ({}, {"entropic_coefficient": "0 %: 0 mV/K; 100 %: 0 mV/K"})
    )
    assert (left_out.verdict, left_out.warnings) == ("pass", stated.warnings)


def test_a_chemistry_with_nickel_narrows_the_range(loaded):
    """On top of 4.5 K, its mean of 0.2 mV/K gives 5.5 K, and that of 0.42 mV/K gives 11 K."""
    for chemistry, expected in (("nmc", []), ("lco", UNKNOWN)):
        cell = {"gas": {"chemistry": chemistry}}
        assert codes(loaded({"c_rate": 1}, cell=cell, checks=below(38))) == expected


def test_a_wide_margin_takes_no_further_solve(loaded, monkeypatch):
    monkeypatch.setattr(variant, "solve_for_verdict", None)
    assert screen(loaded({"c_rate": 1} | COOLED, checks=below(60))).verdict == "pass"


@pytest.mark.parametrize("cooling", [{}, COOLED])
@pytest.mark.parametrize(
    ("load", "soc"),
    [({"c_rate": 1}, 1), ({"c_rate": 3, "min_voltage": "3.1 V"}, 1), (CHARGE, 0), (CYCLE, 0.2)],
)
def test_the_bound_is_above_the_solves_that_it_replaces(loaded, load, soc, cooling):
    case = loaded(load | cooling, {"activation_energy": "40 kJ/mol"}, soc=soc)
    own = case.simulate()
    tried = [each for each in unknowns.variants(case, own) if each.code in UNKNOWN]
    peak = max(each.solution.events["peak"].temperature[0] for each in tried)
    assert 0 < peak - own.events["peak"].temperature[0] < reversible_heat.most_rise(case, own)


@pytest.mark.parametrize("name", ["a123-26650", "ncr18650pf", "biswas-yao-2016"])
def test_the_assumed_range_covers_the_tables_of_the_library(name):
    grid = np.array([298.15]), np.linspace(0, 1, 101)
    own = on_grid(library_cell(name).circuit.entropic_coefficient, *grid)
    least = on_grid(assumptions.least_entropic(library_cell(name)), *grid)
    for room in (own - least, on_grid(assumptions.MOST_ENTROPIC, *grid) - own):
        assert np.convolve(room[0], np.ones(25), "valid").min() > 0
