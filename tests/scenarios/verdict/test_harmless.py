"""Harmless cases pass, and their nearest harmful neighbours still do not."""

import pytest

from scenarios import parse_case, screen

CELL = {"base": "ncr18650pf", "uncertainty": None}
THICK = {"base": "kim-2007", "conductivity": {"across": "0.8 W/m/K", "along": "25 W/m/K"}}


def outcome(cell, scenario, **keys):
    result = screen(parse_case({"cell": cell, "scenario": scenario, **keys}))
    return result.doubts[0].code if result.doubts else result.verdict


@pytest.mark.parametrize(
    ("soc", "load", "expected"),
    [
        (0.2, {"charge": {"c_rate": 0.5, "voltage": "4.205 V"}}, "pass"),
        (0.2, {"c_rate": -0.1, "max_voltage": "4.21 V"}, "pass"),
        (0.2, {"charge": {"c_rate": 0.5, "voltage": "4.25 V"}}, "overcharge"),
        (0.8, {"c_rate": -0.5, "max_voltage": "4.1 V"}, "pass"),
        (0.25, {"c_rate": 0.5, "min_voltage": "3.3 V"}, "pass"),
        (0.25, {"c_rate": 1, "min_voltage": "3.3 V"}, "pass"),
        (0.25, {"c_rate": 3, "min_voltage": "3.3 V"}, "load_cut_short"),
        (0.6, {"c_rate": 3, "min_voltage": "3.3 V"}, "load_cut_short"),
    ],
)
def test_a_load_may_end_at_its_own_voltage(soc, load, expected):
    assert outcome(CELL, {"kind": "load"} | load, soc=soc) == expected


def test_a_load_that_ends_early_on_purpose_must_still_hold_for_the_rest_of_the_charge():
    load = {"kind": "load", "c_rate": 1, "min_voltage": "3.3 V"}
    checks = [{"peak_temperature_below": "30 degC"}]
    assert outcome(CELL, load, soc=0.25, checks=checks) == "load_cut_short"


@pytest.mark.parametrize(
    ("oven", "checks", "expected"),
    [
        ({"temperature": "40 degC"}, None, "pass"),
        ({"temperature": "120 degC"}, None, "mesh_too_coarse"),
        # The mean stays below this limit, but the surface may not.
        (
            {"temperature": "80 degC", "duration": "1 min"},
            [{"peak_temperature_below": "40 degC"}],
            "mesh_too_coarse",
        ),
    ],
)
def test_one_temperature_will_do_for_a_cell_that_stays_cool(oven, checks, expected):
    assert outcome(THICK, {"kind": "oven"} | oven, resolution="lumped", checks=checks) == expected


def test_a_cell_that_states_no_uncertainty_is_not_told_to_narrow_it():
    heater = {"kind": "heater", "rig": "film", "power": "20 W", "cut_off": {"time": "2 min"}}
    keys = {"cell": "kim-2007", "scenario": heater | {"duration": "30 min"}}
    peak = parse_case(keys).simulate().events["peak"].temperature[0]
    checks = [{"peak_temperature_below": f"{peak + 0.1} K"}]
    (doubt,) = screen(parse_case(keys | {"checks": checks})).doubts
    assert (doubt.code, "cell's uncertainty" in doubt.remedy) == ("cell_uncertainty", False)
    assert "rig" in doubt.remedy


@pytest.mark.parametrize(("limit", "expected"), [(60, "pass"), (40, "load_cut_short")])
def test_a_nearly_empty_cell_must_hold_for_all_that_is_left(limit, expected):
    checks = [{"peak_temperature_below": f"{limit} degC"}]
    assert outcome(CELL, {"kind": "load", "c_rate": 2}, soc=0.1, checks=checks) == expected


def test_a_nearly_empty_cell_is_not_excused_a_load_that_a_full_one_cannot_carry(loaded):
    """3 V + SOC × 1 V − 1 A × 0.6 Ω meets 2.5 V at 10 % SOC."""
    scenario = {"current": "1 A", "convection": "50 W/m^2/K"}
    assert screen(loaded(scenario, {"resistance": "0.6 ohm"}, soc=0.15)).verdict == "pass"
    # This resistance builds up over time, and stops a full cell within 10 % of its charge.
    slow = {"pairs": [{"resistance": "2 ohm", "time_constant": "200 s"}]}
    (doubt,) = screen(loaded(scenario, slow, soc=0.15)).doubts
    assert "too much for a full cell" in doubt.message
