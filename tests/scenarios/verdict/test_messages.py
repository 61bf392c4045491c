"""Messages and remedies name the real cause, and say what their figures are."""

import pytest

from scenarios import screen
from scenarios.verdict.judging import objection
from tests.cases import BENCH, case, heater, oven
from tests.studies import run

PF = {"base": "ncr18650pf", "uncertainty": None}
SHORT = {"kind": "load", "short_resistance": "15 mohm", "ambient": "55 degC"}


def doubts(scenario, cell="kim-2007", **more):
    """By their codes, in order."""
    return {doubt.code: doubt for doubt in screen(case(scenario, cell, **more)).doubts}


def test_an_unprotected_short_is_told_to_add_a_device_or_lower_the_current():
    remedy = doubts(SHORT, PF)["separator_failure"].remedy
    assert all(word in remedy for word in ("fuse", "PTC", "CID", "lower the current"))
    assert "cooler" not in remedy


def test_an_unknown_resistance_names_no_fuse_in_a_cell_that_has_none():
    cold = {"kind": "load", "c_rate": 1, "ambient": "0 degC"}
    peak = screen(case(cold, PF)).events["peak"].temperature_c
    found = doubts(cold, PF, checks=[{"peak_temperature_below": f"{peak + 0.3} degC"}])
    assert "fuse" not in found["unknown_resistance"].remedy


def test_a_charge_beyond_full_gives_its_figures():
    pulses = {"kind": "load", "pulses": [{"duration": "3 h", "c_rate": -0.5}], "max_voltage": None}
    message = doubts(pulses, PF | {"circuit": {"max_voltage": None}}, soc="50 %")[
        "overcharge"
    ].message
    assert message.startswith("The load starts at 50 % SOC, but after ")
    assert " V, and overcharge" in message


def stack(duration, **trigger):
    barrier = {"solid": "aerogel", "thickness": "10 mm"}
    keys = {"cells": 2, "barrier": barrier, "trigger": trigger, "duration": duration}
    return {"kind": "stack"} | keys


def test_a_resolved_runaway_gives_its_mean_and_its_hottest_point():
    result = screen(
        case(heater(100), {"base": "kim-2007", "conductivity": {"across": "0.3 W/m/K"}})
    )
    mean, hottest = result.events["runaway"].temperature_c, result.details["hottest_point"]
    assert hottest["at_runaway_c"] > mean + 10
    assert "at a mean temperature of" in result.reasons[0]
    assert f"(about {hottest['at_runaway_c']:.0f} °C at its hottest point)" in result.reasons[0]


@pytest.mark.parametrize(
    ("scenario", "cell"), [(heater(100), "kim-2007"), (oven(200, load={"c_rate": 1}), PF)]
)
def test_a_cell_of_one_temperature_has_no_mean(scenario, cell):
    result = screen(case(scenario, cell, resolution="lumped"))
    assert "runs away" in result.reasons[0]
    assert "mean" not in result.reasons[0]


def test_an_incomplete_exposure_is_told_before_a_coarse_mesh_but_only_if_it_matters():
    cell = {"base": "kim-2007", "conductivity": {"across": "0.3 W/m/K"}}
    more = {"cell": cell, "resolution": "lumped"}
    brief = heater(60, "10 s", cut_off="runaway")
    assert list(doubts(brief, **more)) == ["exposure_incomplete", "mesh_too_coarse"]
    assert list(doubts(brief | {"cut_off": "12 s"}, **more)) == ["mesh_too_coarse"]
    (row,) = run({"scenario": brief} | more, sweep={"scenario.power": ["60 W"]}).rows
    assert row["doubt"] == "exposure_incomplete"


def test_a_cell_that_warms_after_the_oven_has_cooled_is_not_said_to_lag():
    scenario = {"kind": "oven", "temperature": "150 degC", "hold": "3 min", "load": {"c_rate": 3}}
    scenario |= BENCH | {"cooling": {"hold": "10 min"}}
    said = " ".join(screen(case(scenario, PF)).warnings)
    assert "The oven has cooled, but the cell is still warming" in said
    assert "below the oven" not in said
    (row,) = run({"cell": PF, "scenario": scenario}, sweep={"scenario.hold": ["3 min"]}).rows
    assert "still heats itself" in row["warnings"]
    assert "below the oven" not in row["warnings"]


@pytest.mark.parametrize(
    ("scenario", "code"),
    [
        (stack("20 s", kind="short", energy="40 kJ", time_constant="200 s"), "run_too_short"),
        (stack("2 s", kind="heater", power="300 W"), "run_too_short"),
        (stack("10 min", kind="heater", power="0.5 W"), "trigger_too_weak"),
    ],
)
def test_a_trigger_is_called_weak_only_if_more_time_would_not_help(scenario, code):
    first, *_ = doubts(scenario, "example-pouch").values()
    assert first.code == code
    assert ("ends too soon" in first.message) == ("stronger" not in first.remedy)


def test_a_hot_spot_that_burns_in_a_cool_cell_is_not_called_slow():
    scenario = heater(2000, "30 min", cut_off="70 degC", convection="natural")
    large = case(scenario, "lfp-prismatic-280ah").on_trial(volumes=6)
    message = objection(large, large.simulate())
    assert "lift a part of it" in message
    assert "never raises its mean temperature at 1 K/s" in message


def test_a_pass_says_that_it_leaves_out_an_assumed_stored_energy_only_if_that_matters():
    def said(scenario):
        result = screen(case(scenario, "example-pouch"))
        assert result.verdict == "pass"
        return [each for each in result.warnings if "stored energy" in each]

    (warning,) = said(stack("30 min", kind="heater", power="300 W"))
    assert "left out of these figures" in warning
    assert not said({"kind": "stack", "cells": 2, "ambient": "50 degC", "duration": "10 min"})
