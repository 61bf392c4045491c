import numpy as np
import pytest

from scenarios import screen
from scenarios.kinds.presets import STANDARDS
from tests.cases import case, oven


def standard(name, cell="kim-2007", **more):
    return screen(case({"kind": "standard", "name": name}, cell, **more))


@pytest.mark.parametrize(("name", "hold"), [("iec-62133-2", "30 min"), ("ul-1642", "10 min")])
def test_no_ramp_or_temperature_within_the_tolerances_is_harsher(name, hold):
    preset = standard(name)
    for ramp in (3, 5, 7):
        for temperature in (128, 132):
            plain = oven(temperature, None, ramp=f"{ramp} K/min", hold=hold, convection="natural")
            result = screen(case(plain | {"initial_temperature": "20 C"}))
            assert result.events["peak"].temperature_c <= preset.events["peak"].temperature_c + 1e-3
            assert result.critical_oven_temperature_c >= preset.critical_oven_temperature_c - 0.02
    assert preset.verdict == "pass"
    assert preset.exposure_temperature_c == pytest.approx(132)


@pytest.mark.parametrize("name", ["ul-1642", "iec-62133-2", "gb-38031"])
def test_a_cell_that_is_critical_at_119_c_fails_the_hot_box(name):
    assert standard(name, "ozdemir-2022").verdict == "fail"


def test_the_default_cell_passes_ul_1642_as_a_cell_on_sale_must():
    assert standard("ul-1642", "ncr18650b").verdict == "pass"


def test_a_cases_checks_add_to_the_presets_and_never_replace_them():
    result = standard("gb-38031", "ozdemir-2022", checks=[{"no_runaway_before": "1 min"}])
    assert [check.passed for check in result.checks] == [False, True]


def test_the_transport_test_cycles_ten_times_and_is_too_cool_to_vent_a_cell():
    result = standard("un-38.3-t2", "example-vented")
    temperature = result.trace["temperature_c"]
    assert (np.diff((temperature < -41.5).astype(int)) == 1).sum() == 10
    assert temperature.max() >= 74
    assert (result.verdict, standard("un-38.3-t2").verdict) == ("pass", "pass")


def test_the_heater_test_reports_vent_and_runaway_on_its_ramp():
    result = standard("ul-9540a-cell", "example-vented")
    vent = result.events["vent"]
    assert 3.99 <= (vent.temperature_c - 25) / vent.time_s * 60 <= 7.5
    assert result.events["runaway"].temperature_c > vent.temperature_c
    assert result.verdict == "fail"


@pytest.mark.parametrize("name", STANDARDS)
def test_a_preset_shows_its_conditions_as_second_hand(name):
    conditions = " ".join(standard(name).conditions)
    assert STANDARDS[name].conditions in conditions
    assert "come from secondary sources" in conditions
