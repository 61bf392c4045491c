"""Cases that pass only because little happens in them: a flat cell, a brief heater, free air."""

import pytest

from scenarios import screen
from tests.cases import case

CELL = {"base": "ncr18650pf", "uncertainty": None}


def codes(result):
    return [doubt.code for doubt in result.doubts]


@pytest.mark.parametrize(
    ("scenario", "is_doubted"),
    [
        ({"kind": "load", "c_rate": 3}, True),
        ({"kind": "load", "short_resistance": "1 ohm"}, True),
        (
            {"kind": "oven", "temperature": "50 °C", "duration": "1 h", "load": {"c_rate": 0.1}},
            True,
        ),
        ({"kind": "load", "charge": {"c_rate": 0.3, "voltage": "4.2 V"}}, False),
    ],
)
def test_a_soc_under_one_per_cent_looks_like_a_slip_unless_the_cell_is_charged(
    scenario, is_doubted
):
    result = screen(case(scenario, CELL, soc="0.9 %"))
    assert ("implausible_scenario" in codes(result)) == is_doubted


@pytest.mark.parametrize(("power", "duration", "warns"), [(30, 60, True), (1, 36000, False)])
def test_a_pass_says_if_the_run_ends_while_its_heater_still_warms_the_cell(power, duration, warns):
    result = screen(case({"kind": "heater", "power": f"{power} W", "duration": f"{duration} s"}))
    assert result.verdict == "pass"
    assert any("heater is still warming" in each for each in result.warnings) == warns


@pytest.mark.parametrize(("opening", "is_doubted"), [(0, True), (1, True), (20, False)])
def test_a_fan_cannot_blow_through_a_sealed_casing(opening, is_doubted):
    """10 L/s through 1 cm² is 100 m/s."""
    module = {"kind": "module", "rows": 2, "columns": 2, "gap": "5 mm", "duration": "10 min"}
    casing = {"solid": "steel", "thickness": "1 mm", "vent_area": f"{opening} cm^2"}
    module |= {"casing": casing, "fan": {"flow": "10 L/s"}}
    module |= {"wiring": {"series": 4}, "load": {"c_rate": 0.5}}
    assert codes(screen(case(module, CELL))) == ["implausible_scenario"] * is_doubted
