"""Nothing that a porous-electrode case switches off buys a pass, and a gentle drain gets one."""

import pytest

from scenarios import parse_case, screen
from scenarios.kinds.porous import base as porous
from scenarios.verdict.unknowns import porous_heat
from scenarios.verdict.variant import rise_of

SLOW = pytest.mark.slow
LFP, POUCH = "amiribavandpour-26650", "amiribavandpour-pouch"
M50 = {"base": "kim-2007", "mass": "69 g"}
M50 |= {"shape": {"kind": "cylinder", "diameter": "21 mm", "height": "70 mm"}}
M50 |= {"electrochemistry": {"parameters": "Chen2020", "heat_of_mixing": False}}
ADIABATIC = {"convection": "0 W/m^2/K", "radiation": False}
SHEET, PACK = {"kind": "electrode_sheet", "rows": 6}, {"kind": "electrochemical_pack", "series": 2}


def case(cell, load, limit=None, soc=1.0, **more):
    scenario = {"kind": "electrochemical", "load": load, "mesh": "coarse"} | more
    checks = [{"peak_temperature_below": f"{limit} K"}] if limit else None
    return parse_case({"cell": cell, "scenario": scenario, "checks": checks, "soc": soc})


def codes(screened):
    return [doubt.code for doubt in screen(screened).doubts]


def peak(solved):
    return float(solved.simulate().events["peak"].temperature[0])


@pytest.mark.parametrize(
    "keys",
    [
        {},
        # With no cooling, the gradient through the sheet raises no doubt of its own.
        pytest.param(SHEET | ADIABATIC | {"ambient": "15 °C"}, marks=SLOW),
        pytest.param(PACK, marks=SLOW),
    ],
)
def test_a_pass_must_hold_with_the_heat_of_mixing(keys):
    twin = {"base": "xu-2015", "electrochemistry": {"heat_of_mixing": True}}
    limit = peak(case(twin, {"c_rate": 1}, **keys)) - 0.1
    assert codes(case("xu-2015", {"c_rate": 1}, limit, **keys)) == ["heat_of_mixing"]


def test_a_case_that_is_far_from_its_limits_is_solved_once(monkeypatch):
    solve, runs = porous.solve, []
    monkeypatch.setattr(porous, "solve", lambda *given: runs.append(1) or solve(*given))
    result = screen(case("ozdemir-2022-porous", {"c_rate": 0.5}))
    assert (result.verdict, result.warnings, len(runs)) == ("pass", [], 1)


@pytest.mark.parametrize(
    ("cell", "load", "keys"),
    [
        (M50, {"c_rate": 1}, ADIABATIC),
        pytest.param("xu-2015", {"c_rate": 2}, ADIABATIC | {"ambient": "-10 °C"}, marks=SLOW),
        pytest.param("gu-wang", {"c_rate": 1}, SHEET | ADIABATIC, marks=SLOW),
        pytest.param(POUCH, {"c_rate": 1}, PACK | ADIABATIC | {"parallel": 2}, marks=SLOW),
        pytest.param(POUCH, {"charge": {"c_rate": 1}}, ADIABATIC | {"soc": 0.1}, marks=SLOW),
        pytest.param(POUCH, {"short_resistance": "0.2 ohm", "stop_after": "60 s"}, {}, marks=SLOW),
    ],
)
def test_the_bound_on_the_heat_of_mixing_holds(cell, load, keys):
    without = case(cell, load, **keys)
    solution = without.simulate()
    added = rise_of(porous_heat.with_mixing(without).solution) - rise_of(solution)
    assert 0 < added < porous_heat.most_from_mixing(solution) / porous_heat.MARGIN


@SLOW
def test_a_decoupled_case_passes_only_if_the_coupled_one_does():
    keys = {"coupling": "decoupled", "initial_temperature": "25 °C", "convection": "50 W/m^2/K"}
    assert codes(case(POUCH, {"c_rate": 2}, ambient="-30 °C", **keys)) == ["decoupled"]
    assert screen(case(POUCH, {"c_rate": 1}, **keys)).verdict == "pass"


@SLOW
@pytest.mark.parametrize(
    ("changes", "keys", "code"),
    [
        ({"positive": {"rate_factor": 1000}}, {}, "implausible_body"),
        ({"negative": {"diffusivity_factor": 1000}}, {}, "implausible_body"),
        ({"separator": {"bruggeman": 0}}, {}, "implausible_body"),
        ({}, SHEET | {"conductivity": "500 W/m/K"}, "implausible_scenario"),
    ],
)
def test_a_value_that_switches_a_loss_off_is_doubted(changes, keys, code):
    cell = {"base": "xu-2015", "electrochemistry": changes}
    assert codes(case(cell, {"c_rate": 1, "stop_after": "1 min"}, **keys)) == [code]


@pytest.mark.parametrize("keys", [pytest.param({}, marks=SLOW), PACK])
def test_a_gentle_drain_through_a_resistor_passes(keys):
    assert screen(case(LFP, {"short_resistance": "4 ohm"}, **keys)).verdict == "pass"


@SLOW
def test_a_hard_short_does_not_pass_however_cool_it_stays():
    load = {"short_resistance": "5 mohm", "stop_after": "2 s"}
    (doubt,) = screen(case(POUCH, load, ambient="-20 °C")).doubts
    assert doubt.code == "voltage_out_of_range"
    assert "so hard a short" in doubt.message


@SLOW
def test_the_cold_cells_of_a_string_are_not_driven_below_their_limit_unnoticed():
    keys = {"ambient": "-10 °C", "initial_temperature": "25 °C", "convection": "30 W/m^2/K"}
    result = screen(case(POUCH, {"short_resistance": "2 ohm"}, **PACK | keys | {"series": 4}))
    assert any("may reverse" in doubt.message for doubt in result.doubts)


@pytest.mark.parametrize(("scatter", "expected"), [("0 %", []), ("5 %", ["voltage_out_of_range"])])
def test_a_drained_string_of_circuits_passes_only_if_its_cells_empty_together(scatter, expected):
    scenario = {"kind": "module", "rows": 1, "columns": 3, "gap": "2 mm", "duration": "3 h"}
    scenario |= {"wiring": {"series": 3, "scatter": {"capacity": scatter}}}
    scenario |= {"load": {"short_resistance": "6 ohm"}}
    assert codes(parse_case({"cell": "a123-26650", "scenario": scenario})) == expected
