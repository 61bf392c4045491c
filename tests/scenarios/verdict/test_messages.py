"""Messages and remedies name the real cause, and say what their figures are."""

from scenarios import screen
from tests.cases import case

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
