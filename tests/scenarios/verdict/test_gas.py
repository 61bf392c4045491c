"""What earns a pass on gas. Expected peaks follow from the room's equation."""

import math

import numpy as np
import pytest

from kinetics.gas import combustion
from scenarios import InputError, critical, parse_case, screen
from scenarios.kinds.assemblies.stack import Stack
from scenarios.kinds.oven import Oven
from scenarios.screening.batch import Batch
from scenarios.screening.gas.samples import with_the_missed_checks
from scenarios.screening.judging import judge
from scenarios.screening.limits.limit import find_limit
from scenarios.screening.result import DoubtRecord
from scenarios.verdict import judging
from scenarios.verdict.judging import VERDICTS

# Its LFL is 1 / (0.4 / 4 % + 0.125 / 12.5 %), or 1/11.
GAS = {"volume": "5 L", "composition": {"H2": "40 %", "CO": "12.5 %", "CO2": "47.5 %"}}
LFL = 1 / 11
# One cell's gas at once brings a room of this many litres to 25 % of the LFL.
JUST_ENOUGH = -5 / math.log(1 - LFL / 4)
HOT = {"kind": "oven", "temperature": "200 degC", "duration": "30 min"}
STACK = {
    "kind": "stack",
    "cells": 4,
    "barrier": {"solid": "aerogel", "thickness": "0.1 mm"},
    "trigger": {"kind": "heater", "cell": 1, "power": "200 W"},
    "duration": "20 min",
}


@pytest.fixture(autouse=True)
def without_cantera(monkeypatch):
    monkeypatch.setattr(combustion, "has_cantera", lambda: False)


def case_of(cells=2.0, scenario=HOT, base="kim-2007", gas=GAS, room=None, **keys):
    """In a room that holds the gas of so many cells."""
    room = {"volume": f"{cells * JUST_ENOUGH} L"} | (room or {})
    cell = {"base": base, "gas": gas} if gas else base
    keys = {"checks": [{"gas_below_lfl": "25 %"}]} | keys
    return parse_case({"cell": cell, "scenario": scenario, "room": room, **keys})


def outcome(case):
    """The verdict and the first doubt, which a study's row must share."""
    result = screen(case)
    assert VERDICTS[judge(Batch(case)).columns["outcome"][0]] == result.verdict
    return result.doubts[0].code if result.doubts else result.verdict


def test_a_sealed_room_peaks_at_all_the_gas():
    result = screen(case_of(room={"volume": "1 m^3"}))
    gas = result.details["gas"]
    assert (gas["volume_l"], result.trace["gas_released_l"][-1]) == pytest.approx((5, 5))
    assert gas["lfl_percent"] == pytest.approx(100 * LFL)
    assert gas["peak_concentration_percent"] == pytest.approx(100 * (1 - math.exp(-0.005)))
    assert gas["peak_carbon_monoxide_ppm"] == pytest.approx(125e3 * (1 - math.exp(-0.005)))
    assert (gas["max_pressure_bar"], gas["max_pressure_origin"]) == (8, "bound")


def test_a_pass_says_what_it_leaves_out():
    result = screen(case_of(1.01))
    assert result.verdict == "pass"
    assert "Solvent vapour and layering are left out" in " ".join(result.reasons)
    assert "explosion is not ruled out" in " ".join(result.reasons)


@pytest.mark.parametrize("keys", [{}, {"venting": False}, {"base": "example-vented"}, {"soc": 0.5}])
def test_a_runaway_gives_all_its_gas_whatever_the_vent(keys):
    assert outcome(case_of(0.99, **keys)) == "fail"


def test_a_run_that_ends_in_the_runaway_still_counts_all_the_gas():
    runaway = case_of().simulate().events["runaway"].time[0]
    assert outcome(case_of(0.99, HOT | {"duration": f"{runaway + 0.5} s"})) == "fail"


def test_a_run_that_ends_before_the_runaway_passes_only_if_the_room_would_hold_it():
    short = HOT | {"temperature": "150 degC", "duration": "15 min"}
    assert outcome(case_of(0.9, short)) == "run_too_short"
    assert outcome(case_of(1.3, short)) == "pass"


def test_a_cool_cell_gives_no_gas_and_a_warm_one_with_no_vent_block_may():
    assert outcome(case_of(0.01, HOT | {"temperature": "60 degC"})) == "pass"
    assert outcome(case_of(0.2, HOT | {"temperature": "100 degC"})) == "unknown_vent"


def test_a_heater_that_sets_nothing_off_shows_nothing():
    weak = {"kind": "heater", "power": "1 W", "duration": "10 min"}
    assert outcome(case_of(0.5, weak)) == "trigger_too_weak"
    assert outcome(case_of(0.5, weak, checks=["no_runaway", "gas_below_lfl"])) == "pass"
    trigger = STACK["trigger"] | {"power": "0.1 W"}
    assert outcome(case_of(9, STACK | {"trigger": trigger}, "example-pouch")) == "trigger_too_weak"


def test_a_cell_with_no_gas_and_no_class_cannot_pass():
    assert outcome(case_of(1000, gas=None)) == "unknown_gas"
    assert outcome(case_of(1000, gas={"volume": "5 L"})) == "unknown_gas"


@pytest.mark.slow
def test_a_stack_counts_every_cell_on_every_route():
    assert outcome(case_of(4.04, STACK, "example-pouch")) == "pass"
    case = case_of(3.96, STACK, "example-pouch")
    result = screen(case)
    assert (result.verdict, result.details["gas"]["volume_l"]) == ("fail", pytest.approx(20))
    assert any("could burn" in warning for warning in result.warnings)
    assert judging.objection(case, case.simulate(brief=True)) == result.reasons[0]


def test_a_stack_that_is_still_burning_at_the_end_does_not_pass_on_the_cells_so_far():
    times = case_of(1, STACK, "example-pouch").simulate().by_cell["runaway"].time[:, 0]
    early = STACK | {"duration": f"{(times[1] + times[2]) / 2} s"}
    assert screen(case_of(3, early, "example-pouch")).verdict == "inconclusive"


def test_a_stack_whose_gas_is_not_known_still_says_that_it_could_burn():
    result = screen(parse_case({"cell": "example-pouch", "scenario": STACK}))
    assert any("could burn" in each and "Flames are left out" in each for each in result.warnings)


def test_carbon_monoxide_has_its_own_limit():
    peak = 125e3 * (1 - math.exp(-0.005))
    for limit, verdict in ((1.01 * peak, "pass"), (0.99 * peak, "fail")):
        checks = [{"co_below": f"{limit} ppm"}]
        assert outcome(case_of(room={"volume": "1 m^3"}, checks=checks)) == verdict


def test_measured_values_overrule_the_computed_ones():
    gas = GAS | {"lfl": f"{50 * LFL} %", "max_pressure": "6 barg"}
    result = screen(case_of(1.5, gas=gas))
    assert (result.verdict, result.details["gas"]["max_pressure_bar"]) == ("fail", 6)


def test_a_detector_above_the_limit_cannot_help():
    room = {"ventilation": "50 L/s", "detector": {"level": "30 %", "delay": "0 s"}}
    result = screen(case_of(0.7, room=room))
    assert result.verdict == "fail"
    assert any("too late" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"gas": GAS | {"volume": "5 mL"}}, "implausible_body"),
        ({"gas": GAS | {"lfl": 0.6}}, "implausible_body"),
        ({"gas": GAS | {"composition": {"CO2": "100 %"}}}, "implausible_body"),
        ({"gas": GAS | {"lfl": "19 %"}}, "implausible_body"),
        ({"gas": GAS | {"volume": "0.3 L", "chemistry": "nca"}}, "implausible_body"),
        ({"gas": GAS | {"volume": {"50 %": "6 L", "100 %": "0.5 L"}}}, "implausible_body"),
        ({"room": {"ventilation": "2 m^3/s"}}, "implausible_scenario"),
        ({"checks": [{"co_below": "1.2 %"}]}, "implausible_scenario"),
    ],
)
def test_a_slip_of_unit_is_a_doubt_that_can_be_acknowledged(keys, code):
    assert outcome(case_of(**keys)) == code
    assert outcome(case_of(**keys, acknowledge=[code])) == "pass"


@pytest.mark.parametrize(
    ("gas", "said"),
    [
        ({"composition": {"H2": "60 %", "CO": "60 %"}}, "sum to 120 %"),
        ({"composition": {"H2": "60 %", "Xe": "40 %"}}, "not a gas that Tcrit knows"),
        ({"composition": {"H2": "6 %", "hydrogen": "4 %"}}, "twice"),
        ({"composition": {"H2": 52}}, "add '%'"),
        ({"composition": {}}, "names no gas"),
        ({"volume": {"0 %": "1 L", "50 %": "2 L"}}, "ends at 50 %"),
    ],
)
def test_a_bad_gas_is_refused_with_its_cause(gas, said):
    with pytest.raises(InputError, match=said):
        case_of(gas=gas)


def test_a_check_on_gas_needs_a_room_and_a_room_brings_its_check():
    with pytest.raises(InputError, match="needs a room"):
        parse_case({"scenario": HOT, "checks": ["gas_below_lfl"]})
    assert case_of(checks=None).resolved()["checks"] == ["no_runaway", {"gas_below_lfl": "25 %"}]


def test_a_room_that_no_check_covers_is_named_in_a_pass():
    result = screen(case_of(0.5, checks=[{"no_runaway_before": "1 min"}]))
    assert result.verdict == "pass"
    assert any("Add the check gas_below_lfl" in reason for reason in result.reasons)


def test_the_gas_follows_its_tables_and_the_mass_and_survives_being_stored():
    composition = {"0 %": {"CO2": "100 %"}, "100 %": {"H2": "80 %", "CO2": "20 %"}}
    gas = {"volume": {"0 %": "1 L", "100 %": "5 L"}, "composition": composition}
    case = case_of(base="ncr18650b", gas=gas, soc="50 %")
    for each in (case, parse_case(case.resolved())):
        assert (each.vent_gas().volume, each.vent_gas().lfl) == pytest.approx((3e-3, 0.1))
    cell = {"base": case.cell.resolved(), "mass": "96.2 g", "gas": {"composition": {"CH4": 1}}}
    twice = parse_case({"cell": cell, "scenario": HOT}).vent_gas()
    assert (twice.volume, twice.lfl) == pytest.approx((10e-3, 0.05))


def test_a_measured_volume_is_not_carried_over_to_another_datasheet():
    sheet = {"chemistry": "lfp", "format": "prismatic", "capacity": "100 Ah"}
    base = {"datasheet": sheet, "gas": {"volume": "50 L"}}
    larger = {"base": base, "datasheet": {"capacity": "200 Ah"}}
    with pytest.raises(InputError, match="give the gas again"):
        parse_case({"cell": larger, "scenario": HOT})
    assert parse_case({"cell": larger | {"gas": None}, "scenario": HOT}).vent_gas().volume > 0.1


def test_the_gas_is_part_of_the_mass_that_the_default_cell_loses():
    result = screen(parse_case({"scenario": HOT, "cell": "ncr18650b"}))
    gas, trace, venting = result.details["gas"], result.trace, result.details["venting"]
    lost = trace["mass_g"][0] - trace["mass_g"][-1]
    assert 0 < gas["mass_g"] < lost
    assert gas["mass_g"] + gas["solids_and_liquids_g"] == pytest.approx(lost)
    assert not trace["gas_released_l"][trace["time_s"] < venting["vent_time_s"]].any()
    assert (np.diff(trace["gas_released_l"]) >= 0).all()


def test_a_cell_that_only_vents_gives_the_gas_of_its_reactions():
    scenario = {"kind": "venting", "temperature": "160 degC"}
    result = screen(parse_case({"scenario": scenario, "soc": 0}))
    made = result.details["venting"]["gas_made_mmol"] * 24.465e-3
    assert result.events["runaway"] is None
    assert result.details["gas"]["volume_l"] == pytest.approx(made, rel=1e-3)


@pytest.mark.slow
def test_the_spread_of_a_class_withholds_the_pass_of_its_typical_gas():
    """The volume's logarithm has a deviation of 0.5, so about a fifth give 1.5 times as much."""
    gas = {"chemistry": "lco", "composition": GAS["composition"]}
    typical = case_of(gas=gas).vent_gas().volume / 5e-3
    result = screen(case_of(1.5 * typical, gas=gas))
    assert result.doubts[0].code == "cell_uncertainty"
    assert result.uncertainty.failure_probability == pytest.approx(0.21, abs=0.1)
    assert screen(case_of(3 * typical, gas=gas)).verdict == "pass"


@pytest.mark.parametrize(
    ("kind", "keys"),
    [
        (Oven, {}),
        pytest.param(Stack, {"scenario": STACK, "base": "example-pouch"}, marks=pytest.mark.slow),
    ],
)
def test_the_least_ventilation_is_found_without_solving_for_each_flow(monkeypatch, kind, keys):
    cells = 3.6 if keys else 0.97
    case, solves, simulate = case_of(cells, **keys), [], kind.simulate
    monkeypatch.setattr(kind, "simulate", lambda *given: solves.append(1) or simulate(*given))
    found = critical(case)
    assert (found.vary, len(solves) < 25) == ("room.ventilation", True)

    def at(flow):
        return screen(case_of(cells, room={"ventilation": f"{flow} m^3/s"}, **keys))

    assert at(found.critical_value).details["gas"]["peak_share_of_lfl_percent"] == pytest.approx(
        25, rel=1e-4
    )
    limit = find_limit(case)
    assert limit.quantity == "ventilation"
    assert [at(each).verdict for each in (found.passing_value, limit.passing_value)] == ["pass"] * 2


SLOWLY = {"kind": "heater", "power": "30 W", "duration": "1 h", "cut_off": "runaway"}


def peak_of_a_burst(seconds, room, flow):
    """Of 5 L, given evenly, as a share of the LFL. The room is in L and its flow in L/s."""
    through = 5 + flow * seconds
    return 5 / through * -math.expm1(-through / room) / LFL


@pytest.mark.parametrize(
    "keys",
    [
        {"base": "peng-2016-lfp", "scenario": SLOWLY},
        {"scenario": HOT | {"duration": "2 h"}, "runaway_rate": "1 K/min"},
    ],
)
def test_a_slow_release_earns_no_pass_that_a_burst_would_not(keys):
    case = case_of(0.9, room={"ventilation": "10 L/s"}, **keys)
    gas = screen(case).details["gas"]
    seconds = 2 * (case.cell.mass / 0.046) ** (1 / 3)
    expected = 100 * peak_of_a_burst(seconds, 0.9 * JUST_ENOUGH, 10)
    assert gas["burst_peak_share_of_lfl_percent"] >= expected * (1 - 1e-9) > 25
    assert outcome(case) == (
        "fail" if gas["peak_share_of_lfl_percent"] > 25 else "unknown_gas_release"
    )


def test_a_measured_release_time_replaces_the_assumed_one_unless_it_is_implausible():
    def timed(time):
        gas = GAS | {"release_time": time}
        return case_of(0.9, SLOWLY, "peng-2016-lfp", gas, {"ventilation": "10 L/s"})

    burst = screen(timed("10 s")).details["gas"]["burst_peak_share_of_lfl_percent"]
    assert burst == pytest.approx(100 * peak_of_a_burst(10, 0.9 * JUST_ENOUGH, 10))
    found = [outcome(timed(time)) for time in ("1 s", "10 s", "10 min")]
    assert found == ["unknown_gas_release", "pass", "implausible_body"]


def test_gas_before_the_runaway_is_not_trusted_to_start_the_fan():
    room = {"ventilation": "50 L/s", "detector": {"level": "0.5 %", "delay": "10 s"}}
    case = case_of(0.95, base="example-vented", room=room)
    gas = screen(case).details["gas"]
    assert gas["peak_share_of_lfl_percent"] < 25
    assert gas["burst_peak_share_of_lfl_percent"] == pytest.approx(25 / 0.95, rel=2e-3)
    assert outcome(case) == "unknown_gas_release"


@pytest.mark.parametrize("gas", [{"composition": {"H2": "50 vol%", "CO2": "50 %"}}, {"lfl": "8 %"}])
def test_a_gas_with_no_share_of_carbon_monoxide_is_judged_only_by_its_lfl(gas):
    gas, enough = gas | {"volume": "5 L"}, -5 / math.log(1 - 0.02) / JUST_ENOUGH
    assert [outcome(case_of(k * enough, gas=gas)) for k in (0.99, 1.01)] == ["fail", "pass"]
    assert outcome(case_of(1000, gas=gas, checks=[{"co_below": "150 ppm"}])) == "unknown_gas"


def test_the_cell_level_test_of_ul_9540a_may_be_judged_by_its_gas_alone():
    test = {"kind": "standard", "name": "ul-9540a-cell"}
    assert [outcome(case_of(cells, test)) for cells in (0.99, 1.01)] == ["fail", "pass"]
    assert find_limit(case_of(0.97, test)).quantity == "ventilation"
    for checks in (None, ["gas_below_lfl", {"no_runaway_before": "1 min"}]):
        assert case_of(2, test, checks=checks).resolved()["checks"][0] == "no_runaway"
    other = case_of(2, test | {"name": "ul-1642"})
    assert other.resolved()["checks"][0] == "no_runaway"


def test_the_advice_is_for_the_check_that_the_samples_miss():
    case = case_of(checks=["no_runaway", "gas_below_lfl"])
    doubt = DoubtRecord(code="cell_uncertainty", message="Too many.", remedy="Cool it.")
    for index, name, start in (
        (0, "no_runaway", "Cool it."),
        (1, "gas_below_lfl", "Give the room"),
    ):
        sample = {"outcome": [0, 2], "doubt": [-1, -1], "missed": [index, -1]}
        said = with_the_missed_checks(doubt, case, {k: np.array(x) for k, x in sample.items()})
        assert f"{name} in 1 " in said.message
        assert said.remedy.startswith(start)
        assert ("ventilation" in said.remedy) != ("Cool it." in said.remedy)


def test_a_room_takes_air_changes_and_gives_its_limits_in_a_fitting_unit():
    room = case_of(room={"volume": "30 m^3", "ventilation": "6 ACH"}).room
    assert room.ventilation == pytest.approx(0.05)
    with pytest.raises(InputError, match=r"between 0\.001 m\^3 and"):
        case_of(room={"volume": "5 mL"})


def test_a_cell_that_burns_out_slowly_gives_its_gas_all_the_same():
    cell = {"base": "peng-2016-lfp", "valid_range": {"max_temperature": "350 degC"}, "gas": GAS}
    slowly = {"kind": "oven", "temperature": "300 degC", "ramp": "0.2 K/min", "hold": "2 h"}
    tight, ample = (screen(case_of(cells, slowly, cell, None)) for cells in (0.5, 1.3))
    assert [doubt.code for doubt in tight.doubts] == ["unknown_gas_release"]
    assert ample.verdict == "pass"


def test_a_datasheet_decides_the_class_of_the_gas():
    sheet = {"datasheet": {"chemistry": "nmc", "format": 21700, "capacity": "4.5 Ah"}}
    own, other = (
        case_of(base=sheet | keys, gas=None) for keys in ({}, {"gas": {"chemistry": "lfp"}})
    )
    assert other.vent_gas().carbon_monoxide == own.vent_gas().carbon_monoxide


def test_a_calorimeters_runaway_can_be_judged_by_its_gas_alone():
    assert screen(case_of(3, {"kind": "arc"})).verdict == "pass"


@pytest.mark.parametrize(
    "slip",
    [
        {"vent": {"headspace": "16 mL"}},
        {
            "reactions": {
                name: {"gas": "1 mmol/kg"} for name in ("sei", "anode", "cathode", "electrolyte")
            }
        },
    ],
)
def test_a_slip_that_keeps_the_vent_shut_leaves_its_opening_unknown(slip):
    warm = {"kind": "oven", "temperature": "130 degC", "duration": "3 h"}
    keys = {"cell": {"base": "example-vented"} | slip, "scenario": warm, "checks": ["no_venting"]}
    assert [doubt.code for doubt in screen(parse_case(keys)).doubts] == ["unknown_vent"]


@pytest.mark.parametrize(
    "scenario",
    [
        {"kind": "load", "c_rate": 0.5},
        {"kind": "oven", "temperature": "50 degC", "duration": "1 h"},
    ],
)
def test_a_cool_cell_passes_if_only_its_gas_is_uncertain(scenario):
    case = parse_case({"cell": "a123-26650", "scenario": scenario, "room": {"volume": "30 m^3"}})
    assert case.is_uncertain()
    assert not case.has_uncertain_cell()
    assert screen(case).verdict == "pass"


STORED = HOT | {"temperature": "30 degC"}


@pytest.mark.parametrize("check", [{"gas_below_lfl": "25 %"}, {"co_below": "50 ppm"}])
@pytest.mark.parametrize(
    ("scenario", "base"),
    [(STORED, "kim-2007"), (STACK | {"trigger": None, "ambient": "30 degC"}, "example-pouch")],
)
def test_an_unknown_gas_is_no_doubt_where_every_cell_stays_shut(scenario, base, check):
    case = case_of(0.01, scenario, base, gas=None, checks=[check])
    assert outcome(case) == "pass"
    figures = screen(case).details["gas"]
    assert [key for key, value in figures.items() if value is not None] == ["summary"]


def test_an_unknown_gas_is_a_doubt_where_a_cell_may_open_or_is_meant_to():
    weak = {"kind": "heater", "power": "1 W", "duration": "10 min"}
    for scenario in (HOT | {"temperature": "95 degC", "duration": "3 h"}, weak):
        assert outcome(case_of(1000, scenario, gas=None)) == "unknown_gas"
    assert outcome(case_of(1, weak, gas=None, checks=["no_runaway", "gas_below_lfl"])) == "pass"


def test_an_unknown_gas_earns_no_pass_if_some_sampled_cells_would_open():
    short = {"trigger_temperature": "90 degC", "energy": "8 Wh"}
    spread = {"parameters": [{"path": "short.trigger_temperature", "relative_sd": 0.05}]}
    cell = {"base": "kim-2007", "short": short, "uncertainty": spread}
    warm = HOT | {"temperature": "80 degC", "duration": "2 h"}
    assert outcome(case_of(1000, warm, cell, gas=None)) == "cell_uncertainty"
