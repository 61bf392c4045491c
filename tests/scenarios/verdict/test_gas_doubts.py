"""Which doubts bear on a check on gas, and which cannot change its verdict."""

import math
import re

import pytest

from kinetics.gas import combustion
from scenarios import InputError, critical, parse_case, screen
from scenarios.cells.library import library_cell
from scenarios.kinds.oven import Oven
from scenarios.screening.monte_carlo import as_sampled
from scenarios.verdict.doubts.chemistry import contradiction
from tests.scenarios.verdict.test_gas import GAS, HOT, LFL, case_of, outcome

WARM = {"kind": "oven", "temperature": "130 degC", "duration": "3 h"}
COOL = WARM | {"temperature": "40 degC"}
CERTAIN = {"base": "ncr18650b", "uncertainty": None}
OWN_KINETICS = {"base": "kim-2007", "reactions": {"cathode": {"frequency_factor": "7e13 1/s"}}}
FLAT = {"capacity": "2 Ah", "open_circuit_voltage": "3.7 V", "resistance": "50 mohm"}
CO = [{"co_below": "150 ppm"}]


@pytest.fixture(autouse=True)
def without_cantera(monkeypatch):
    monkeypatch.setattr(combustion, "has_cantera", lambda: False)


@pytest.mark.parametrize(
    ("base", "chemistry", "said"),
    [
        (CERTAIN, "lfp", "243 Wh/kg"),
        (CERTAIN | {"short": None}, "lfp", "ncr18650b"),
        ({"base": "ncr18650pf", "uncertainty": None, "short": None}, "lfp", "is full at"),
        ("kim-2007", "lfp", "LCO"),
        (OWN_KINETICS | {"circuit": FLAT}, "lfp", "3.7 V at half charge"),
        (OWN_KINETICS | {"circuit": FLAT | {"min_voltage": "2.5 V"}}, "lfp", "3.7 V at half"),
        ("peng-2016-lfp", "nmc", "LFP"),
    ],
)
def test_a_class_of_gas_that_the_cell_contradicts_earns_no_pass(base, chemistry, said):
    (doubt,) = screen(case_of(1000, base=base, gas={"chemistry": chemistry})).doubts
    assert (doubt.code, said in doubt.message) == ("implausible_body", True)


@pytest.mark.parametrize(("volts", "chemistry"), [("3.7 V", "nmc"), ("3.3 V", "lfp")])
def test_a_nominal_voltage_bears_out_its_own_chemistry(volts, chemistry):
    cell = OWN_KINETICS | {"circuit": FLAT | {"open_circuit_voltage": volts, "min_voltage": "2 V"}}
    assert contradiction(case_of(base=cell, gas={"chemistry": chemistry}).cell, None) is None


@pytest.mark.parametrize("name", ["kim-2007", "nmc-21700", "nca-21700", "nmc-prismatic-156ah"])
def test_kinetics_that_are_copied_from_an_oxide_under_other_names_are_not_those_of_lfp(name):
    laws = library_cell(name).at_charge(1.0).reactions
    copied = [each.model_copy(update={"name": f"step_{at}"}) for at, each in enumerate(laws)]
    for chemistry, is_doubted in (("lfp", True), ("nmc", False)):
        cell = case_of(gas={"chemistry": chemistry}).cell.model_copy(update={"reactions": copied})
        assert bool(contradiction(cell, None)) == is_doubted


def test_a_class_that_fills_in_nothing_is_not_doubted():
    assert outcome(case_of(gas=GAS | {"chemistry": "lfp"})) == "pass"


@pytest.mark.parametrize("base", ["example-vented", CERTAIN])
def test_gas_from_the_last_reaction_alone_leaves_the_vent_unknown(base):
    late = {name: {"gas": "0 mmol/g"} for name in ("sei", "anode", "cathode")}
    cell = {"base": base, "reactions": late}
    assert outcome(case_of(0.1, WARM, cell)) == "unknown_vent"
    assert outcome(case_of(0.1, WARM, cell, checks=["no_venting"])) == "unknown_vent"


def test_the_solvent_that_boils_off_withholds_a_pass_if_the_room_could_burn():
    """Dimethyl carbonate has 90.08 g/mol and burns from 4.2 %."""
    oven = WARM | {"temperature": "135 degC"}
    found = screen(case_of(9, oven, CERTAIN)).details
    vapour = found["venting"]["electrolyte_lost_g"] / 90.08 * 24.465
    at_the_lfl = vapour / 0.042 + found["gas"]["volume_l"] / LFL

    def within(litres, fan=None, checks=({"gas_below_lfl": "100 %"},)):
        room = {"volume": f"{litres} L"} | (fan or {})
        return case_of(1, oven, CERTAIN, room=room, checks=list(checks))

    assert outcome(within(0.9 * at_the_lfl)) == "solvent_vapour"
    assert outcome(within(0.9 * at_the_lfl, {"ventilation": "1500 ACH"})) == "pass"
    assert outcome(within(0.9 * at_the_lfl, checks=[{"co_below": "5 %"}])) != "solvent_vapour"
    roomy = screen(within(3 * at_the_lfl, checks=["gas_below_lfl"]))
    said = re.search(r"boil off. With it, the room could reach ([\d.]+) %", " ".join(roomy.reasons))
    assert (roomy.verdict, float(said[1])) == ("pass", pytest.approx(100 / 3, rel=0.03))


def test_an_unknown_share_of_carbon_monoxide_matters_only_where_a_cell_may_vent():
    gas = {"volume": "5 L", "lfl": "7 %"}
    assert outcome(case_of(1, COOL, gas=gas, checks=CO)) == "pass"
    warm = COOL | {"temperature": "95 degC"}
    assert outcome(case_of(1000, warm, gas=gas, checks=CO)) == "unknown_gas"


def test_an_odd_release_time_is_no_doubt_where_the_speed_cannot_matter():
    slow, fan = GAS | {"release_time": "10 min"}, {"ventilation": "10 L/s"}
    assert outcome(case_of(1.01, gas=slow)) == "pass"
    assert outcome(case_of(1.01, gas=slow, room=fan)) == "pass"


def test_a_room_that_holds_everything_need_not_know_whether_the_cell_runs_away():
    cut_short = {"kind": "oven", "temperature": "250 degC", "ramp": "5 K/min", "duration": "5 min"}
    assert [outcome(case_of(k, cut_short)) for k in (0.99, 1.01)] == ["exposure_incomplete", "pass"]
    both = ["no_runaway", "gas_below_lfl"]
    assert outcome(case_of(9, cut_short, checks=both)) == "exposure_incomplete"
    cell = {"base": "ncr18650pf", "uncertainty": None}
    short = {"kind": "load", "short_resistance": "10 mohm"}
    assert [outcome(case_of(k, short, cell)) for k in (0.9, 9)] == ["separator_failure", "pass"]
    overcharge = {"kind": "load", "c_rate": -0.5, "max_voltage": "5 V"}
    assert outcome(case_of(9, overcharge, cell)) != "pass"


def test_an_ample_room_leaves_the_sample_as_it_is_without_one(monkeypatch):
    keys = {"cell": "ncr18650b", "scenario": HOT | {"temperature": "145 degC", "duration": "2 h"}}
    checks = ["gas_below_lfl", "no_runaway"]
    alone, solves, simulate = screen(parse_case(keys)), [], Oven.simulate
    monkeypatch.setattr(Oven, "simulate", lambda *given: solves.append(1) or simulate(*given))
    housed = screen(parse_case(keys | {"room": {"volume": "30 m^3"}, "checks": checks}))
    assert housed.verdict == alone.verdict
    assert housed.uncertainty.failure_probability == alone.uncertainty.failure_probability
    assert len(solves) < 100
    # The typical cell's gas fits into this room, and that of a sampled make does not.
    gas = parse_case(keys).vent_gas()
    tight = {"volume": f"{1.5 * gas.volume / -math.log(1 - gas.lfl / 4)} m^3"}
    assert as_sampled(parse_case(keys | {"room": tight})).follows_gas


def test_the_burst_is_given_in_the_terms_of_the_check():
    reasons = screen(case_of(room={"volume": "10 m^3"}, checks=CO)).reasons
    (burst,) = (reason for reason in reasons if "in a burst" in reason)
    assert burst.endswith("brings the room to 62.5 ppm of carbon monoxide.")


@pytest.mark.parametrize("share", ["2 wt%", "2 % w/w", "2 mass %", {"100 %": "2 wt.%"}])
def test_shares_by_mass_are_refused_as_such(share):
    with pytest.raises(InputError, match="must be by volume"):
        case_of(gas=GAS | {"composition": {"H2": share}})


@pytest.mark.parametrize("scenario", [HOT, WARM])
def test_turning_venting_off_does_not_keep_the_solvent_in(scenario):
    """10 g of dimethyl carbonate are 2.716 L, which make 64.7 L of air flammable.

    A quarter of the gas makes 4.1 L more, and all of it 16.5 L.
    """
    cell = CERTAIN | {"vent": {"free_fraction": "100 %", "electrolyte_mass": "10 g"}}
    gas, keys = GAS | {"volume": "1.5 L"}, {"venting": False}

    def within(litres):
        return outcome(case_of(1, scenario, cell, gas, {"volume": f"{litres} L"}, **keys))

    assert [within(67), within(85)] == ["solvent_vapour", "pass"]


def test_a_cell_with_no_vent_block_has_solvent_too():
    """2 % of 42.7 g make 5.5 L of air flammable, and the gas makes 55 L."""
    checks = [{"gas_below_lfl": "100 %"}]
    found = [outcome(case_of(room={"volume": f"{v} L"}, checks=checks)) for v in (56, 62)]
    assert found == ["solvent_vapour", "pass"]


@pytest.mark.parametrize(
    ("load", "doubt"),
    [
        ({"c_rate": 20}, "load_cut_short"),
        ({"c_rate": 1, "min_voltage": "2 V"}, "voltage_out_of_range"),
    ],
)
def test_a_room_that_holds_everything_need_not_know_how_a_discharge_ends(load, doubt):
    cell, load = {"base": "ncr18650pf", "uncertainty": None}, {"kind": "load"} | load
    assert [outcome(case_of(k, load, cell)) for k in (0.9, 9)] == [doubt, "pass"]
    assert outcome(case_of(9, load, cell, checks=["no_runaway", "gas_below_lfl"])) == doubt


def test_a_charge_that_the_run_never_reaches_keeps_the_doubt_in_any_room():
    pulses = [{"c_rate": 0.1, "duration": "10 min"}, {"c_rate": -1, "duration": "2 h"}]
    load = {"kind": "load", "pulses": pulses, "duration": "5 min"}
    assert outcome(case_of(9, load, {"base": "ncr18650pf", "uncertainty": None})) != "pass"


def test_a_ventilation_that_is_only_implausibly_high_is_not_reported_as_a_danger():
    room = {"volume": "0.2 m^3", "ventilation": "0.1 m^3/s"}
    found = critical(case_of(gas=GAS | {"volume": "4 L", "release_time": "30 s"}, room=room))
    assert found.passing_value
    assert "Not every" not in found.summary


@pytest.mark.parametrize(("string", "expected"), [(1, "pass"), (2, "parallel_cell_lost")])
def test_a_room_that_holds_everything_need_not_know_how_parallel_cells_fail(string, expected):
    pack = {"kind": "module", "rows": 2, "columns": 2, "gap": "2 mm", "duration": "20 min"}
    pack |= {"wiring": {"series": 2, "parallel": 2, "string_length": string}}
    pack |= {"load": {"short_resistance": "10 mohm"}}
    assert outcome(case_of(1000, pack, {"base": "ncr18650pf", "uncertainty": None})) == expected
