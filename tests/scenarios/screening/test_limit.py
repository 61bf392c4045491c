import math
import re

import numpy as np
import pytest

from scenarios import InputError, parse_case, screen
from scenarios.kinds import KINDS
from scenarios.screening.limits import quantities
from scenarios.screening.limits.limit import find_limit
from scenarios.screening.limits.quantities import quantities_of, why_no_limit
from scenarios.screening.limits.search import at_oven_temperature, critical
from tests.cases import LUMPED, oven

CONDUCTANCE = 10 * (math.pi * 0.018 * 0.065 + math.pi * 0.018**2 / 2)  # of the inert cell, W/K
INERT = {
    "base": "kim-2007",
    "shape": {"kind": "cylinder", "diameter": "18 mm", "height": "65 mm"},
    "conductivity": {"across": "100 W/m/K", "along": "100 W/m/K"},
    "emissivity": 0,
    "reactions": {"sei": None, "anode": None, "cathode": None},
}


def limit_of(name=None, **keys):
    return find_limit(parse_case({"cell": "kim-2007"} | keys), name)


def inert_limit(scenario, peak):
    checks = [{"peak_temperature_below": f"{peak} °C"}]
    return limit_of(cell=INERT, scenario=scenario, checks=checks, acknowledge=["implausible_heat"])


def verdict_of(keys):
    return screen(parse_case(keys)).verdict


def test_the_hottest_oven_is_the_last_whole_degree_under_a_limit_on_the_peak():
    found = inert_limit(scenario=oven(60), peak=70.5)
    assert (found.passing_value, found.failing_value) == (70, 71)
    assert (
        found.summary == "The hottest oven that passes is 70 °C. The nominal cell fails at 71 °C."
    )


def test_a_profile_moves_as_a_whole():
    points = [
        {"time": f"{hours} h", "temperature": f"{at} °C"} for hours, at in enumerate((20, 50))
    ]
    points.append({"time": "6 h", "temperature": "50 °C"})
    profile = {"kind": "profile", "ambient": points}
    found = inert_limit(scenario=profile, peak=70.5)
    ambient = [point["temperature"].split()[0] for point in found.case["scenario"]["ambient"]]
    assert list(map(float, ambient)) == pytest.approx([40, 70, 70])


def test_the_highest_power_is_the_steady_one_rounded_down():
    heater = {"kind": "heater", "power": "1 W", "duration": "6 h", "convection": "10 W/m^2/K"}
    found = inert_limit(scenario=heater, peak=70)
    steady = CONDUCTANCE * (70 - 25)
    assert found.passing_value == math.floor(10 * steady) / 10
    assert found.failing_value == math.ceil(10 * steady) / 10


def test_the_case_passes_at_its_limit_and_each_edge_is_what_screening_gives():
    found = limit_of(scenario=oven(150))
    assert verdict_of(found.case) == "pass"
    edges = (found.passing_value, found.not_passing_value, found.failing_value)
    verdicts = [verdict_of({"cell": "kim-2007", "scenario": oven(f"{at:g}")}) for at in edges]
    assert verdicts == ["pass", "inconclusive", "fail"]
    assert found.not_passing_value == found.passing_value + 1
    assert "Beyond the limit, the case is inconclusive" in found.summary


def test_a_standard_at_its_hottest_oven_is_an_oven_with_its_checks_and_not_that_standard():
    found = limit_of(scenario={"kind": "standard", "name": "iec-62133-2"})
    scenario = found.case["scenario"]
    assert (scenario["kind"], scenario["hold"]) == ("oven", "30 min")
    assert float(scenario["temperature"].split()[0]) == found.passing_value
    assert verdict_of(found.case) == "pass"


@pytest.mark.slow
def test_written_out_barriers_all_take_the_thinnest_thickness():
    layers = ["cell", {"solid": "aerogel", "thickness": "9 mm"}, "cell"]
    layers += [{"solid": "aerogel", "thickness": "2 mm"}, "cell"]
    trigger = {"kind": "heater", "cell": 2, "power": "200 W"}
    stack = {"kind": "stack", "layers": layers, "trigger": trigger, "duration": "15 min"}
    shares = []
    case = parse_case({"cell": "example-pouch", "scenario": stack})
    found = find_limit(case, progress=lambda share, _: shares.append(share))
    at = f"{found.passing_value:g} mm"
    assert [layer["thickness"] for layer in found.case["scenario"]["layers"][1::2]] == [at, at]
    assert verdict_of(found.case) == "pass"
    assert found.own_value is None
    assert len(found.tried) <= 20
    assert shares == sorted(shares)


def test_where_every_value_fails_no_limit_is_stated():
    found = limit_of(scenario=oven(150), checks=[{"peak_temperature_below": "10 °C"}])
    assert (found.passing_value, found.case, found.always_fails) == (None, None, True)
    assert found.summary.startswith("No oven passes")


def test_where_a_doubt_hides_every_pass_it_is_named():
    found = limit_of(cell=INERT, scenario=oven(100))
    assert (found.passing_value, found.always_fails) == (None, False)
    assert "implausible_heat" in [doubt.code for doubt in found.doubts]


def test_a_verdict_that_is_not_monotonic_is_told(monkeypatch):
    def oven_that_overshoots_when_cold(case, temperature):
        return at_oven_temperature(case, np.where(temperature < 300, 500.0, temperature)[()])

    monkeypatch.setattr(quantities, "at_oven_temperature", oven_that_overshoots_when_cold)
    found = limit_of(scenario=oven(150))
    assert found.passing_value > 100
    assert "not monotonic, so not every lower value passes" in found.warnings[0]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_has_a_limit_or_a_reason_why_not(kind):
    cell = KINDS[kind].example_cell or "example-vented"
    case = parse_case({"cell": cell, "scenario": KINDS[kind].example})
    assert bool(quantities_of(case)) != bool(why_no_limit(case))


def test_a_cell_with_one_state_of_charge_has_no_highest():
    with pytest.raises(InputError, match="only one state of charge; choose oven"):
        limit_of("soc", scenario=oven(150))


def test_a_limit_says_what_the_pass_there_says():
    found = limit_of(cell={"base": "ncr18650b", "uncertainty": None}, scenario=oven(150), **LUMPED)
    single = screen(parse_case(found.case))
    (vents,) = (each for each in single.reasons if "vents" in each)
    assert vents.removeprefix("The") in found.summary
    assert set(single.warnings) <= set(found.warnings)


@pytest.mark.parametrize("route", ["critical", "limit"])
def test_the_cold_edge_of_a_charge_is_named_with_its_doubt(route):
    def charge(ambient):
        load = {"kind": "load", "ambient": f"{ambient} °C", "charge": {"c_rate": 0.8}}
        return parse_case({"cell": "biswas-yao-2016", "soc": "20 %", "scenario": load})

    if route == "critical":
        said = critical(charge(25), "scenario.ambient").summary
    else:
        said = " ".join(find_limit(charge(25), "ambient").warnings)
    cold, warm = map(
        float, re.search(r"passes: at (\S+) °C.* At (\S+) °C, the next", said).groups()
    )
    assert 0 < warm - cold <= 1
    assert screen(charge(warm)).verdict == "pass"
    (doubt,) = screen(charge(cold)).doubts
    assert doubt.code == "lithium_plating"
    assert doubt.message in said
