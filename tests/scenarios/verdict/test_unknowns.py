"""An unknown withholds a pass exactly where it could change the verdict."""

import random

import numpy as np
import pytest

from scenarios import parse_case, screen
from scenarios.screening import monte_carlo
from scenarios.screening.batch import Batch
from scenarios.screening.judging import judge
from scenarios.verdict import unknowns
from scenarios.verdict.judging import solve_for_verdict
from tests.cases import BARE_21700, case, faults, oven

NOMINAL = {"base": "ncr18650b", "uncertainty": None}
SLAB = {"kind": "box", "width": "100 mm", "height": "150 mm", "thickness": "30 mm"}


def codes(scenario, cell="kim-2007", **more):
    result = screen(case(scenario, cell, **more))
    assert (result.verdict == "pass") == (not result.doubts)
    return [doubt.code for doubt in result.doubts]


@pytest.mark.parametrize("seed", range(12))
def test_the_gradient_bound_is_no_cooler_than_the_hottest_point_of_a_resolved_cell(seed):
    draw = random.Random(seed)
    cell = {"base": "kim-2007"} | ({"shape": SLAB, "mass": "1 kg"} if seed % 2 else {})
    air = {"convection": f"{draw.uniform(3, 100):.0f} W/m^2/K"}
    scenario = oven(round(draw.uniform(90, 128)), f"{draw.uniform(5, 400):.0f} min", **air)
    if seed % 3 == 0:
        power = draw.uniform(1, 4) * (8 if seed % 2 else 1)
        scenario = {"kind": "heater", "power": f"{power:.1f} W", "duration": "20 min"} | air
    lumped = case(scenario, cell)
    factor, offset, _ = unknowns.gradient_bound(lumped, lumped.simulate())
    bound = Batch(lumped, bound=np.c_[factor, offset]).as_case().simulate()
    for across in (0.3, 2):
        given = {"conductivity": {"across": f"{across} W/m/K", "along": "20 W/m/K"}}
        resolved = case(scenario, cell | given).simulate()
        assert resolved.events["peak"].temperature <= bound.events["peak"].temperature + 0.05


@pytest.mark.parametrize(
    "scenario",
    [
        {"kind": "load", "c_rate": 1.5, "ambient": "35 degC"},
        {"kind": "module", "rows": 1, "columns": 2, "ambient": "55 degC", "duration": "3 h"},
    ],
)
def test_a_cell_that_is_spared_its_solve_passes_it_and_gets_about_as_hot(scenario):
    mild = case(scenario | ({"gap": "1 mm"} if "rows" in scenario else {}), "ncr18650pf")
    spared, peaks = monte_carlo.inert_cells(mild, solve_for_verdict(mild))
    solved = Batch(mild, normals=monte_carlo.sampled_cells(mild, 0, 32)).nominal()
    assert spared[:32].all()
    assert (solved["outcome"] == 2).all()
    assert peaks[:32] == pytest.approx(solved["peak_temperature_c"], abs=1)


def test_no_cell_is_spared_its_solve_within_a_kelvin_of_a_limit():
    scenario = {"kind": "load", "c_rate": 1}
    peak = case(scenario, "ncr18650pf").simulate().events["peak"].temperature[0]
    close = case(scenario, "ncr18650pf", checks=[{"peak_temperature_below": f"{peak + 0.9} K"}])
    assert not monte_carlo.inert_cells(close, solve_for_verdict(close))[0].any()


@pytest.mark.parametrize(
    ("short", "trigger"),
    [
        ({"energy": "1 J"}, {}),
        ({"energy": "5 Wh"}, {}),
        ({"energy": "18 Wh", "trigger_temperature": "900 degC"}, {}),
        ({"energy": "18 Wh", "time_constant": "1 h"}, {}),
        (None, {"trigger": {"kind": "short", "energy": "4 Wh"}}),
    ],
)
def test_a_token_of_stored_energy_is_no_better_than_none(short, trigger):
    heater = {"trigger": {"kind": "heater", "power": "100 W"}}
    scenario = {"kind": "module", "rows": 2, "columns": 2, "gap": "1 mm", "duration": "30 min"}
    cell = BARE_21700
    real = {"energy": "18 Wh", "trigger_temperature": "200 degC"}
    assert screen(case(scenario | heater, cell | {"short": real})).verdict == "fail"
    token = cell | {"short": short and real | short}
    assert codes(scenario | (trigger or heater), token) == ["unknown_stored_energy"]


@pytest.mark.parametrize(
    "scenario",
    [
        oven(200, "30 min", ramp="2 K/min"),
        {
            "kind": "profile",
            "ambient": [
                {"time": f"{minutes} min", "temperature": f"{celsius} degC"}
                for minutes, celsius in ((0, 25), (60, 25), (61, 400), (90, 400))
            ],
            "duration": "55 min",
        },
    ],
)
def test_an_exposure_that_was_not_applied_in_full_is_no_pass(scenario):
    assert codes(scenario, {"base": "kim-2007", "emissivity": 0}) == ["exposure_incomplete"]


def test_a_larger_body_around_the_same_circuit_cannot_hide_a_loads_heat():
    shape = {"kind": "cylinder", "diameter": "26 mm", "height": "90 mm"}
    cell = {"base": "ncr18650pf", "shape": shape, "mass": "135 g"}
    assert codes({"kind": "load", "c_rate": 3}, cell) == ["implausible_body"]
    assert codes(oven(80), cell) == []


def test_an_insulated_cell_that_keeps_warming_itself_is_no_pass():
    insulated = oven(25, "1 h", initial_temperature="100 degC", convection="0 W/m^2/K")
    assert codes(insulated, {"base": "kim-2007", "emissivity": 0}) == ["still_heating"]


def test_a_discharge_to_an_early_cut_off_of_the_users_passes_if_the_rest_would():
    assert codes({"kind": "load", "c_rate": 0.5, "min_voltage": "3.7 V"}, "ncr18650pf") == []


@pytest.mark.parametrize(
    ("ambient", "charge", "valid", "doubted"),
    [
        (25, 1, {}, False),
        (25, 1.5, {}, True),
        (25, 1.5, {"max_charge_rate": 2}, False),
        (5, 0.2, {}, False),
        (5, 0.7, {}, True),
        (5, 0.7, {"min_charge_temperature": "0 degC"}, False),
        (-10, 0.2, {}, True),
    ],
)
def test_a_charge_beyond_what_is_known_may_plate_lithium(ambient, charge, valid, doubted):
    cell = {"base": "ncr18650pf", "uncertainty": None, "valid_range": valid}
    scenario = {"kind": "load", "charge": {"c_rate": charge}, "ambient": f"{ambient} degC"}
    assert codes(scenario, cell, soc="20 %") == ["lithium_plating"] * doubted


@pytest.mark.parametrize(("seconds", "doubted"), [(10, False), (120, True)])
def test_a_burst_above_the_charge_rate_may_put_in_two_percent(seconds, doubted):
    pulses = [{"c_rate": -2, "duration": f"{seconds} s"}, {"c_rate": 1, "duration": "4 min"}]
    scenario = {"kind": "load", "pulses": pulses, "repeat": 5}
    assert codes(scenario, "ncr18650pf", soc="50 %") == ["lithium_plating"] * doubted


def test_a_load_that_is_still_on_must_pass_to_its_end(loaded):
    """2 A through 50 mΩ warm 40 J/K by 0.3 K a minute, for half an hour in all."""

    def verdict(limit, **more):
        scenario = {"current": "2 A", "duration": "5 min"} | more
        circuit = {"entropic_coefficient": "0 %: 0 mV/K; 100 %: 0 mV/K"}
        return screen(loaded(scenario, circuit, checks=[{"peak_temperature_below": limit}])).verdict

    assert verdict("30 degC") == "inconclusive"
    assert verdict("40 degC") == "pass"
    assert verdict("30 degC", stop_after="5 min") == "pass"


def test_resistances_in_the_cold_are_doubted_only_where_they_matter(loaded):
    """1 A for 10 min gives 0.75 K through 50 mΩ, and about 6 K at 0 °C with 60 kJ/mol."""

    def doubts(limit):
        scenario = {"current": "1 A", "stop_after": "10 min", "ambient": "0 degC"}
        result = screen(loaded(scenario, checks=[{"peak_temperature_below": limit}]))
        return [doubt.code for doubt in result.doubts]

    assert doubts("3 degC") == ["unknown_resistance"]
    assert doubts("10 degC") == []


@pytest.mark.parametrize(("celsius", "doubts"), [(85, []), (95, ["unknown_vent"])])
def test_a_vent_that_is_not_described_may_open_from_90_degrees(celsius, doubts):
    assert codes(oven(celsius), checks=["no_venting"]) == doubts


def test_a_separator_that_is_not_described_fails_at_120_degrees(loaded):
    def doubts(celsius):
        scenario = {"c_rate": 0.5, "ambient": f"{celsius} degC", "convection": "50 W/m^2/K"}
        cell = {"thresholds": {"separator_melt": None}}
        return [doubt.code for doubt in screen(loaded(scenario, cell=cell)).doubts]

    assert (doubts(110), doubts(122)) == ([], ["separator_failure"])


def test_a_slip_that_is_meant_can_be_acknowledged_and_the_result_says_so():
    cold = {"cell": "kim-2007", "scenario": oven(-100)}
    assert screen(parse_case(cold)).doubts[0].code == "implausible_temperature"
    meant = parse_case(cold | {"acknowledge": "implausible_temperature"})
    result = screen(parse_case(meant.resolved()))
    assert result.verdict == "pass"
    assert [each.code for each in result.acknowledged] == ["implausible_temperature"]
    assert (
        "cannot be acknowledged"
        in faults(oven(100), acknowledge=["above_ceiling"])["acknowledge.0"]
    )


def test_the_margin_that_still_passes_does_and_lies_below_the_margin_to_runaway():
    result = screen(case(oven(110), "ncr18650b"))
    assert 0 < result.passing_margin_k < result.margin_k
    assert screen(case(oven(110 + result.passing_margin_k), "ncr18650b")).verdict == "pass"
    # It rests on the first sample alone, so the whole verdict may pass a little beyond it.
    beyond = Batch(case(oven(110.5 + result.passing_margin_k), "ncr18650b"))
    assert not len(judge(beyond, hastily=True).passing())
    assert screen(case(oven(113 + result.passing_margin_k), "ncr18650b")).verdict != "pass"


def test_no_margin_counts_from_a_set_point_that_the_oven_did_not_reach():
    slow = oven(300, "1 h", ramp="1 K/min")  # it gets to 88 °C
    assert screen(case(slow)).margin_k is None
    assert codes(slow, checks=[{"minimum_margin": "100 K"}])[0] == "margin_not_shown"


def test_a_pass_says_that_the_cell_vented():
    weak = {"base": "example-vented", "vent": {"burst_pressure": "3 bar"}}
    result = screen(case(oven(120), weak))
    assert result.verdict == "pass"
    assert "The cell vents" in result.reasons[-1]


@pytest.mark.parametrize(
    "exposure",
    [
        oven(70, "5 min"),
        {"kind": "oven", "steps": [{"temperature": "70 degC", "hold": "5 min"}]},
        {"kind": "heater", "power": "0.1 W", "ambient": "50 degC", "duration": "3 min"},
    ],
)
def test_a_load_that_outlasts_its_oven_or_heater_must_pass_to_its_end(exposure):
    cell, checks = {"base": "ncr18650pf", "uncertainty": None}, [{"peak_temperature_below": "80 C"}]
    assert codes(exposure | {"load": {"c_rate": 3}}, cell, checks=checks) == ["load_cut_short"]
    assert codes(exposure | {"load": {"c_rate": 0.2}}, cell, checks=checks) == []


@pytest.mark.parametrize("celsius", [135, 143, 145.4, 150, 170])
def test_what_follows_the_only_checks_deadline_is_no_doubt(celsius):
    assert codes(oven(celsius), checks=[{"no_runaway_before": "5 min"}]) == []


def test_cells_with_no_short_cannot_pass_together_above_their_separators_failure():
    pair = {"kind": "module", "rows": 1, "columns": 2, "gap": "2 mm", "duration": "40 min"}
    assert codes(pair | {"ambient": "131 degC"}) == ["unknown_stored_energy"]
    assert codes(pair | {"ambient": "100 degC"}) == []
    assert "separator may fail" in " ".join(screen(case(oven(131))).warnings)


@pytest.mark.parametrize(
    ("cut_off", "expected"),
    [
        ("1 h", ["exposure_incomplete"]),
        ("3 min", []),
        ({"time": "10 min", "temperature": "35 degC"}, []),
    ],
)
def test_a_run_must_last_until_its_heater_is_to_go_off(cut_off, expected):
    scenario = {"kind": "heater", "power": "12 W", "duration": "3 min", "cut_off": cut_off}
    assert codes(scenario, "kim-2007") == expected


def test_an_implausible_conductivity_is_no_doubt_where_any_would_pass():
    assert codes(oven(80), {"base": "kim-2007", "conductivity": {"across": "500 W/m/K"}}) == []


def test_a_cold_load_is_tried_with_resistances_that_can_still_carry_it():
    volts = {"0 %": "3.0 V", "10 %": "3.45 V", "50 %": "3.7 V", "100 %": "4.2 V"}
    circuit = {"capacity": "2.5 Ah", "resistance": "45 mohm", "open_circuit_voltage": volts}
    scenario = {"kind": "load", "c_rate": 1.5, "ambient": "-20 degC"}
    checks = [{"peak_temperature_below": "0 degC"}]
    twin = {"base": "kim-2007", "circuit": circuit | {"activation_energy": "20 kJ/mol"}}
    assert screen(case(scenario, twin, checks=checks)).verdict == "fail"
    unknown = {"base": "kim-2007", "circuit": circuit}
    assert codes(scenario, unknown, checks=checks) == ["unknown_resistance"]


def test_an_enthalpy_s_sign_on_one_reaction_is_a_slip():
    cell = {"base": "kim-2007", "reactions": {"cathode": {"heat": "-100 J/g"}}}
    assert codes(oven(100), cell) == ["implausible_heat"]
