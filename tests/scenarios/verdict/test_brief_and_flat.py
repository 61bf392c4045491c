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


def in_a_casing(opening, air, c_rate=2, **more):
    """At 2C, these cells stay below 70 °C only if air cools them."""
    module = {"kind": "module", "rows": 3, "columns": 3, "gap": "2 mm", "duration": "70 min"}
    module |= {"casing": {"solid": "steel", "thickness": "1 mm", "vent_area": f"{opening} cm^2"}}
    module |= {"wiring": {"series": 9}, "load": {"c_rate": c_rate}}
    return screen(case(module | air, CELL, checks=[{"peak_temperature_below": "70 °C"}], **more))


FAN, DRAUGHT = {"fan": {"flow": "10 L/s"}}, {"cell_cooling": "40 W/m^2/K"}
SLIPPED_FANS = [{"fan": {"flow": "5 m^3/s"}}, {"fan": {"flow": "5 L/s", "section": "10 mm^2"}}]


@pytest.mark.parametrize(
    ("air", "opening", "is_doubted"),
    [
        (FAN, 0, True),
        (FAN, 1, True),
        (FAN, 20, False),
        (DRAUGHT, 0, True),
        (DRAUGHT, 0.1, True),
        (DRAUGHT, 20, False),
    ],
)
def test_no_air_cools_the_cells_in_a_sealed_casing(air, opening, is_doubted):
    """10 L/s through 1 cm² is 100 m/s. Air at 30 m/s takes 0.36 W/K through 0.1 cm², of 1.5 W/K."""
    assert codes(in_a_casing(opening, air)) == ["implausible_scenario"] * is_doubted


def test_each_of_two_airs_does_not_excuse_the_other():
    assert in_a_casing(0, {}).verdict == "fail"
    assert set(codes(in_a_casing(0, FAN | DRAUGHT))) == {"implausible_scenario"}


@pytest.mark.parametrize("air", [*SLIPPED_FANS, DRAUGHT])
def test_odd_air_is_doubted_only_if_the_pass_needs_it(air):
    opening = 0 if air is DRAUGHT else 20
    assert in_a_casing(opening, air, c_rate=1).verdict == "pass"
    assert set(codes(in_a_casing(opening, air))) == {"implausible_scenario"}
    meant = in_a_casing(opening, air, acknowledge=["implausible_scenario"])
    assert (meant.verdict, bool(meant.acknowledged)) == ("pass", True)
