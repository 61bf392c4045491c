import pytest

from scenarios import screen
from tests.cases import case, faults, heater


def test_efficiency_scales_the_power():
    result = screen(case(heater(60, efficiency="50 %")))
    assert result.events["runaway"].time_s == pytest.approx(194.54, rel=1e-3)


@pytest.mark.parametrize(
    ("cut_off", "key", "value"),
    [("100 s", "time_s", 100), ("120 degC", "temperature_c", 120), ("runaway", "time_s", 194.54)],
)
def test_the_heater_goes_off_and_stays_off(cut_off, key, value):
    result = screen(case(heater(30, cut_off=cut_off)))
    moment, trace = result.events["cut_off"], result.trace
    assert getattr(moment, key) == pytest.approx(value, rel=1e-3)
    assert set(trace["heater_power_w"][trace["time_s"] > moment.time_s + 1e-6]) == {0}
    assert set(trace["heater_power_w"][trace["time_s"] < moment.time_s]) == {30}


def test_the_vent_can_cut_the_heater_off():
    events = screen(case(heater(30, cut_off={"venting": True}), "example-vented")).events
    assert events["cut_off"] == events["vent"]


def test_a_ramp_that_the_power_cannot_follow_says_so():
    assert "behind the ramp" in screen(case(heater(2, ramp="7 K/min"))).warnings[0]
    followed = screen(case(heater(50, "5 min", ramp="7 K/min"), resolution="lumped"))
    assert "behind the ramp" not in " ".join(followed.warnings)


def test_what_the_cell_cannot_offer_is_refused():
    found = faults(heater(30, cut_off="venting", covered_area="50 cm^2"))
    assert set(found) == {"scenario.cut_off.venting", "scenario.covered_area"}
