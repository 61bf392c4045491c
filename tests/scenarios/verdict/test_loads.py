"""A load that is cut short, or leaves what is known, is no clean pass."""

import pytest

from scenarios import InputError, parse_case, screen
from scenarios.screening.limits.search import critical
from tests.cases import faults

COOLED = {"convection": "50 W/m^2/K"}
LAST_PULSE = {"pulses": [{"c_rate": 0.05, "duration": "10 h"}, {"c_rate": 30, "duration": "30 s"}]}


def pulse(current, seconds):
    return {"pulses": [{"current": f"{current} A", "duration": f"{seconds} s"}]}


@pytest.mark.parametrize(
    ("load", "circuit", "soc", "said"),
    [
        (pulse(2, 3600), {}, 1, "only 49 % of the load"),
        (pulse(2, 1500) | {"min_voltage": "3.5 V"}, {}, 1, "lower cut-off"),
        ({"power": "100 W", "min_voltage": "0 V"}, {}, 1, "power can no longer"),
        ({"current": "40 A"}, {}, 1, "never applied"),
        ({"charge": {"c_rate": 1, "voltage": "4 V"}}, {}, 1, "never applied"),
        (pulse(-1, 600), {}, 1, "overcharge is not modelled"),
        (
            LAST_PULSE | {"min_voltage": "2.5 V"},
            {"max_current": "40 A"},
            1,
            "more severe than the rest",
        ),
        ({"charge": {"c_rate": 0.5}, "ambient": "70 °C"}, {}, 0.5, "is charged at"),
        ({"c_rate": 1}, {"resistance": "0.05 mohm"}, 1, "too little for a cell"),
        ({"c_rate": 0.1}, {"capacity": "30 Ah"}, 1, "too much for a cell"),
        (pulse(4, 10), {"max_current": "2 A"}, 1, "measured only up to 2 A"),
        # At 90 % the cell rests at 3.9 V, and 9 A through 50 mΩ take it 0.15 V over its limit.
        (pulse(-9, 1), {}, 0.9, "above its limit"),
    ],
)
def test_what_was_not_screened_is_inconclusive(loaded, load, circuit, soc, said):
    result = screen(loaded(load | COOLED, circuit, soc=soc))
    assert result.verdict == "inconclusive"
    assert said in " ".join(result.reasons)


def test_a_regenerative_peak_at_full_charge_is_followed_and_reported(loaded):
    braking = {"current": "time_s,current_a\n0,-6\n1,-6\n2,1\n600,1"}
    result = screen(loaded(braking | COOLED, {"max_current": "10 A"}))
    assert (result.verdict, result.details["load"]["ended_by"]) == ("pass", "done")
    assert "above its limit of 4.2 V" in " ".join(result.warnings)


def test_electrical_heat_alone_can_set_off_a_runaway(loaded):
    circuit = {"resistance": "0.3 ohm", "capacity": "3 Ah"}
    result = screen(loaded({"short_resistance": "10 mohm"}, circuit))
    assert result.verdict == "fail"
    assert result.details["load"]["end_time_s"] == pytest.approx(
        result.events["runaway"].time_s, abs=0.5
    )


def test_a_run_that_ends_before_the_runaway_that_its_load_brings_is_no_pass(loaded):
    circuit = {"resistance": "0.3 ohm", "capacity": "3 Ah"}
    result = screen(loaded({"short_resistance": "10 mohm", "duration": "60 s"}, circuit))
    assert result.verdict == "inconclusive"
    assert "a runaway follows" in " ".join(result.reasons)


def test_the_current_stops_at_voltage_loss_and_the_heater_goes_on(loaded):
    heater = {"kind": "heater", "power": "30 W", "duration": "10 min"}
    cell = {"thresholds": {"voltage_loss": "110 °C"}}
    result = screen(loaded(heater | {"load": {"c_rate": 1.5}}, cell=cell))
    lost = result.events["voltage_loss"].time_s
    assert result.details["load"]["end_time_s"] == pytest.approx(lost, abs=0.5)
    assert not result.trace["voltage_v"][result.trace["time_s"] > lost + 1].any()
    assert result.verdict == "fail"


def test_no_current_leaves_an_oven_as_the_lumped_solver_has_it(loaded):
    oven = {"kind": "oven", "temperature": "170 °C", "duration": "1 h", "convection": "7 W/m^2/K"}
    plain, idle = (
        loaded(oven | more).simulate().events["runaway"].time[0]
        for more in ({}, {"load": {"current": "0 A"}})
    )
    assert idle == pytest.approx(plain, rel=1e-3)


def test_a_cell_that_is_charged_in_an_oven_reacts_as_a_full_one():
    oven = {"kind": "oven", "temperature": "155 °C", "ramp": "2 K/min", "duration": "3 h"}

    def runs_away(scenario):
        case = parse_case({"cell": "ncr18650pf", "soc": 0.05, "scenario": scenario})
        return case.simulate().events["runaway"].occurred[0]

    assert runs_away(oven | {"load": {"charge": {"c_rate": 2}}})
    assert not runs_away(oven)


@pytest.mark.parametrize(
    ("check", "verdict"),
    [
        ({"cell_voltage_above": "3.8 V"}, "fail"),
        ({"cell_voltage_above": "3.7 V"}, "pass"),
        ({"cell_voltage_below": "3.89 V"}, "fail"),
        ({"cell_voltage_below": "3.91 V"}, "pass"),
    ],
)
def test_voltage_checks_see_the_extremes(loaded, check, verdict):
    assert screen(loaded(pulse(2, 300) | COOLED, checks=[check])).verdict == verdict


def test_a_load_needs_a_circuit_and_an_end(loaded):
    assert "tcrit fit pulse" in faults({"kind": "load", "c_rate": 1})["cell.circuit"]
    with pytest.raises(InputError, match="would never end"):
        loaded({"current": "0 A"})


def test_the_critical_short_is_the_one_that_just_brings_the_cell_to_its_voltage_loss(loaded):
    """The cell takes its share of 12.6 kJ, and needs 40 J/K × 45 K."""
    case = loaded({"short_resistance": "1 ohm"}, cell={"thresholds": {"voltage_loss": "70 °C"}})
    found = critical(case)
    assert found.critical_value == pytest.approx(50 * (12600 / 1800 - 1), rel=0.02)
    assert "loses its voltage" in found.summary


def test_a_critical_search_does_not_take_a_load_that_never_ran_for_a_safe_one(loaded):
    assert not critical(loaded({"c_rate": 1, "min_voltage": "3.8 V"})).solved
