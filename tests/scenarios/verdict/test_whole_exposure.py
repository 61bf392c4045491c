"""Cases that once passed on a part of their exposure, or on a slip, beside their harmless twins."""

import pytest

from scenarios import parse_case, screen
from tests.cases import EVEN, case, datasheet, heater, oven
from tests.studies import run

PF = {"base": "ncr18650pf", "uncertainty": None}
PRISMATIC = {"kind": "box", "width": "148 mm", "height": "91 mm", "thickness": "27 mm"}
THICK = {"base": "kim-2007", "shape": PRISMATIC, "mass": "850 g"}
SHINY = {"base": "ozdemir-2022", "emissivity": 0.1}
HEATED = {"kind": "heater", "cell": 1, "power": "300 W"}
LATE_PULSE = [{"duration": "600 s"}, {"duration": "300 s", "c_rate": 10}]


def codes(scenario, cell="kim-2007", **more):
    result = screen(case(scenario, cell, **more))
    assert result.verdict != "fail"
    return [doubt.code for doubt in result.doubts]


def load(**keys):
    return {"kind": "load"} | keys


def stack(*layers, **more):
    return {"kind": "stack", "layers": list(layers), "duration": "1 h"} | more


def block(start):
    return {"solid": "aluminium", "thickness": "5 mm", "initial_temperature": start}


@pytest.mark.parametrize("cut_off", ["runaway", "250 degC", "2 h"])
def test_a_heater_is_followed_to_its_cut_off_in_every_row_of_a_sweep(cut_off):
    # The cell loses about 0.05 W/K, so 0.1 W settles 2 K above the air and 30 W has no bound.
    keys = {"cell": "kim-2007", "scenario": heater(1, "20 s", cut_off=cut_off)}
    rows = run(keys, sweep={"scenario.power": ["0 W", "0.1 W", "30 W"]}).rows
    assert [row["doubt"] for row in rows] == ["", "", "exposure_incomplete"]


@pytest.mark.parametrize(
    ("scenario", "cell", "code"),
    [
        (heater(100, ramp="5 K/min", cut_off="250 degC"), "kim-2007", "exposure_incomplete"),
        (heater(30, cut_off="20 degC"), "kim-2007", "exposure_incomplete"),
        (heater(30, efficiency=0), "kim-2007", "exposure_incomplete"),
        (oven(170, "30 min", convection="1 W/m^2/K"), SHINY, "exposure_incomplete"),
        (load(pulses=LATE_PULSE, scale=0), PF, "load_cut_short"),
        (load(pulses=LATE_PULSE, stop_after="500 s"), PF, "load_cut_short"),
        (load(charge={"c_rate": 1, "until_c_rate": 0.9}, ambient="-20 degC"), PF, "load_cut_short"),
        (
            load(charge={"c_rate": 0.5, "voltage": "4.8 V"}),
            PF | {"circuit": {"max_voltage": "5 V"}},
            "overcharge",
        ),
        (stack(block("250 K"), "cell"), "example-pouch", "implausible_temperature"),
    ],
)
def test_an_exposure_that_was_not_applied_earns_no_pass(scenario, cell, code):
    assert code in codes(scenario, cell, soc="50 %")


@pytest.mark.parametrize(
    ("scenario", "cell", "soc"),
    [
        (oven(80, "10 min", convection="1 W/m^2/K"), SHINY, 1),
        (load(current="0 A", duration="1 h"), PF, 1),
        (load(charge={"c_rate": 0.5, "until_c_rate": 0.3}), PF, 0.9),
        (load(charge={"c_rate": 0.5, "voltage": "3.8 V"}), PF, 0.5),
        (stack(block("70 degC"), "cell", "cell"), "example-pouch", 1),
    ],
)
def test_its_harmless_twin_passes(scenario, cell, soc):
    assert codes(scenario, cell, soc=soc) == []


@pytest.mark.parametrize(
    ("scenario", "cell", "code"),
    [
        (heater(30, efficiency="0.9 %"), "kim-2007", "implausible_scenario"),
        (
            stack("cell", {"contact_resistance": "2 m^2*K/W"}, "cell", trigger=HEATED),
            "example-pouch",
            "implausible_scenario",
        ),
        (oven(134, "24 h", convection="natural"), THICK | EVEN, None),
        (oven(80), {"base": "kim-2007", "emissivity": "0.8 %"}, None),
        (load(c_rate=1), PF | {"circuit": {"rated_capacity": "0.29 Ah"}}, None),
        (load(c_rate=1), PF | {"circuit": {"entropic_coefficient": "-3 mV/K"}}, None),
    ],
)
def test_a_slip_withholds_the_pass_until_it_is_acknowledged(scenario, cell, code):
    code = code or "implausible_body"
    assert codes(scenario, cell) == [code]
    assert code not in codes(scenario, cell, acknowledge=code)


def test_a_standard_that_heats_nothing_is_judged_in_still_air():
    standard = {"kind": "standard", "name": "iec-62133-2"}
    assert screen(case(standard, SHINY)).verdict == "fail"
    assert codes(standard | {"convection": "0 W/m^2/K"}, SHINY) == ["exposure_incomplete"]


def test_tests_in_an_oven_do_not_excuse_a_thick_cells_gradient():
    tested = {"scenarios": "oven", "max_temperature": "200 degC"}
    cell = THICK | {"tested_range": tested}
    scenario = oven(134, "24 h", convection="natural")
    assert codes(scenario, cell) == ["unknown_conductivity"]


def test_leaving_out_a_slow_short_that_fails_earns_no_pass():
    scenario = stack("cell", {"solid": "aerogel", "thickness": "8 mm"}, "cell", trigger=HEATED)
    short = {"trigger_temperature": "120 degC", "energy": "16.9 Wh", "time_constant": "10 s"}
    assert screen(case(scenario, {"base": "example-pouch", "short": short})).verdict == "fail"
    assert codes(scenario, "example-pouch") == ["unknown_stored_energy"]


def test_a_stack_of_one_is_no_more_lenient_than_the_cell_alone():
    box = {"kind": "box", "width": "70 mm", "height": "70 mm", "thickness": "40 mm"}
    poor = {"across": "0.8 W/m/K", "along": "0.8 W/m/K"}
    cell = {"base": "biswas-yao-2016", "shape": box, "conductivity": poor}
    air = {"duration": "1 h", "convection": "300 W/m^2/K"}
    checks = [{"peak_temperature_below": "30 degC"}]
    assert screen(case(load(c_rate=4, **air), cell, checks=checks)).verdict == "fail"
    one = stack("cell", ends="convective", load={"c_rate": 4}, **air)
    assert codes(one, cell, checks=checks) == ["mesh_too_coarse"]


@pytest.mark.slow
def test_sealed_cells_are_tried_with_their_vent_and_a_pass_without_ejecta_says_so():
    pair = {"kind": "module", "rows": 1, "columns": 2, "gap": "20 mm", "duration": "1 h"}
    pair |= {"trigger": {"kind": "short", "cell": 1}}
    cell = {"base": "ncr18650b", "uncertainty": None}
    aimed = pair | {"gap": "25 mm", "vents": "at-neighbours"}
    assert codes(aimed, cell, venting=False) == ["unknown_ejecta"]
    result = screen(case(pair, cell | {"vent": {"ejecta": None}}))
    assert result.verdict == "pass"
    assert any("ejecta are left out" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    "slip", [{"losses": "10 W/K"}, {"contact": "1 mW/K"}, {"heat_capacity": "20 kJ/K"}]
)
def test_a_rig_that_keeps_the_heat_from_the_cell_is_a_slip(slip):
    scenario = heater(30, "1 h", rig={"base": "film"} | slip)
    assert "implausible_scenario" in codes(scenario, "kim-2007")


def test_a_ramp_that_the_heater_cannot_follow_passes_only_if_the_whole_ramp_would():
    weak = heater(1, "1 h", ramp="5 K/min")
    assert codes(weak | {"cut_off": {"time": "40 min"}}, "kim-2007") == ["exposure_incomplete"]
    assert codes(weak | {"cut_off": {"time": "8 min"}}, "kim-2007") == []


def test_a_mild_ramp_that_is_cut_off_below_a_limit_that_it_would_pass_is_incomplete():
    scenario = oven(58, "10 min", ramp="1 K/min")
    assert codes(scenario, "kim-2007") == []
    checks = [{"peak_temperature_below": "50 degC"}]
    assert codes(scenario, "kim-2007", checks=checks) == ["exposure_incomplete"]


@pytest.mark.parametrize(("block", "expected"), [(600, ["exposure_incomplete"]), (70, [])])
def test_a_hot_block_is_followed_until_it_has_given_up_its_heat(block, expected):
    steel = {"solid": "steel", "thickness": "40 mm", "initial_temperature": f"{block} degC"}
    layers = [steel, {"solid": "ceramic-fibre", "thickness": "8 mm"}, "cell"]
    scenario = {"kind": "stack", "layers": layers, "duration": "2 min"}
    assert codes(scenario, "example-pouch", checks=["no_runaway"]) == expected


def test_a_vent_without_gas_is_as_unknown_as_no_vent():
    vent = {"burst_pressure": "20 bar", "headspace": "1.2 mL", "electrolyte_mass": "4 g"}
    cell = {"base": "kim-2007", "vent": vent}
    assert codes(oven(120), cell, checks=["no_venting"]) == ["unknown_vent"]
    assert codes(oven(80), cell, checks=["no_venting"]) == []


def logged_load(air, header="Chamber (°C)"):
    rows = "".join(f"{60 * minute},1,{air}\n" for minute in range(11))
    return load(current=f"Time (s),Current (A),{header}\n{rows}")


@pytest.mark.parametrize(
    ("scenario", "expected"),
    [
        (logged_load(55), ["exposure_incomplete"]),
        (logged_load(35), []),
        (logged_load(49, "Cell surface (°C)"), []),
        (logged_load(55, "Cell surface (°C)"), ["exposure_gap"]),
    ],
)
def test_a_load_must_also_pass_in_the_air_that_its_table_logs(scenario, expected):
    checks = [{"peak_temperature_below": "50 degC"}]
    assert codes(scenario, PF, checks=checks) == expected
    stored = case(scenario, PF, checks=checks).resolved()
    assert [doubt.code for doubt in screen(parse_case(stored)).doubts] == expected


@pytest.mark.parametrize(
    ("header", "amperes", "expected"),
    [("Current (A)", 9, ["exposure_gap"]), ("Current (A)", 0, []), ("Fan current (A)", 9, [])],
)
def test_a_profile_whose_table_logs_a_current_needs_that_load(header, amperes, expected):
    rows = "".join(f"{60 * minute},40,{amperes}\n" for minute in range(11))
    table = f"Time (s),Chamber (°C),{header}\n{rows}"
    assert codes({"kind": "profile", "ambient": table}) == expected


def test_a_standard_in_a_hundredfold_convection_is_a_slip():
    scenario = {"kind": "standard", "name": "iec-62133-2", "convection": "717 W/m^2/K"}
    assert codes(scenario) == ["implausible_scenario"]


def test_a_pack_that_passes_by_the_luck_of_its_draw_does_not_pass():
    def pack(seed):
        wiring = {"series": 3, "scatter": {"resistance": "20 %", "seed": seed}}
        pulse = {"pulses": [{"c_rate": 2, "duration": "10 min"}]}
        row = {"kind": "module", "rows": 1, "columns": 3, "gap": "1 mm", "duration": "11 min"}
        return row | {"wiring": wiring, "load": pulse, "convection": "30 W/m^2/K"}

    peaks = [case(pack(seed), PF).simulate().events["peak"].temperature[0] for seed in range(6)]
    luckiest, between = peaks.index(min(peaks)), (min(peaks) + max(peaks)) / 2
    assert codes(pack(luckiest), PF, checks=[{"peak_temperature_below": f"{between} K"}])
    assert not codes(pack(luckiest), PF, checks=[{"peak_temperature_below": f"{between + 9} K"}])


WARM, FLASH = {"temperature": "40 degC", "hold": "1 h"}, {"temperature": "250 degC", "hold": "0 s"}
JUMP = "time (s), temperature (°C)\n0,25\n600,25\n600,300"


@pytest.mark.parametrize(
    "scenario",
    [
        {"kind": "oven", "steps": [WARM, FLASH]},
        {"kind": "oven", "steps": [FLASH, WARM]},
        {"kind": "profile", "ambient": JUMP},
        {"kind": "profile", "ambient": JUMP, "duration": "600 s"},
    ],
)
def test_a_hot_temperature_that_lasts_for_no_time_was_not_applied(scenario):
    assert codes(scenario) == ["exposure_incomplete"]


def test_a_ramp_with_no_hold_is_applied():
    ramp = {"temperature": "80 degC", "ramp": "2 K/min", "hold": "0 s"}
    assert codes({"kind": "oven", "steps": [ramp, WARM]}) == []


def test_a_fit_in_ovens_does_not_hold_the_surface_of_a_warming_cell():
    # At 0.3 W/m/K the Biot number is 0.9, and the surface leads the mean by about 8 K.
    brief = oven(135, "3 min", convection="19 W/m^2/K", initial_temperature="25 degC")
    cell = {"base": "ncr18650b"}
    mean = screen(case(brief, cell)).events["peak"].temperature_c
    assert codes(brief, cell, checks=[{"peak_temperature_below": f"{mean + 4} degC"}])


def test_tests_in_far_hotter_ovens_do_not_hold_the_gradient():
    tested = {"scenarios": "oven", "min_temperature": "200 degC", "max_temperature": "300 degC"}
    slab = {"kind": "box", "width": "100 mm", "height": "60 mm", "thickness": "21 mm"}
    rate = {"frequency_factor": "3e12 1/s", "activation_energy": "135 kJ/mol"}
    cell = {"shape": slab, "mass": "290 g", "specific_heat": "1000 J/kg/K"}
    cell["reactions"] = [{"name": "main", "heat": "1500 J/g", "mass": "116 g"} | rate]
    hot = oven(135, "12 h", convection="20 W/m^2/K")
    verdicts = [screen(case(hot, cell | more)).doubts for more in ({}, {"tested_range": tested})]
    assert [[doubt.code for doubt in each] for each in verdicts] == [["unknown_conductivity"]] * 2


def test_a_barrier_that_holds_a_hundred_times_its_heat_is_a_slip():
    mica = {"conductivity": "0.3 W/m/K", "density": "2100 kg/m^3", "specific_heat": "87000 J/kg/K"}
    layers = stack("cell", {"solid": mica, "thickness": "2 mm"}, "cell", trigger=HEATED)
    assert "implausible_scenario" in codes(layers, "example-pouch")


def test_a_slab_is_no_more_lenient_than_the_whole_cell():
    cell = THICK | {"shape": PRISMATIC | {"thickness": "36 mm"}, "mass": "1100 g"}
    cell["conductivity"] = {"across": "0.3 W/m/K", "along": "20 W/m/K"}
    warm = heater(60, "3 h", convection="50 W/m^2/K")
    slab = {"resolution": {"geometry": "slab"}}
    peaks = [screen(case(warm, cell, **each)).events["peak"].temperature_c for each in (slab, {})]
    assert peaks[0] < peaks[1]
    for limit, expected in ((sum(peaks) / 2, ["mesh_too_coarse"]), (peaks[1] + 5, [])):
        checks = [{"peak_temperature_below": f"{limit} degC"}]
        assert codes(warm, cell, checks=checks, **slab) == expected


@pytest.mark.parametrize(
    ("chemistry", "capacity", "expected"),
    [("nmc", 4.9, []), ("nmc", 2.9, ["implausible_body"]), ("lfp", 4.9, ["implausible_body"])],
)
def test_a_circuit_must_suit_the_datasheet(chemistry, capacity, expected):
    volts = {"0 %": "3 V", "50 %": "3.7 V", "100 %": "4.2 V"}
    circuit = {"capacity": f"{capacity} Ah", "open_circuit_voltage": volts, "resistance": "25 mohm"}
    cell = datasheet(chemistry, "26650", 4.9, circuit=circuit, uncertainty=None)
    assert codes(load(pulses=[{"c_rate": 0.5, "duration": "1 min"}]), cell) == expected


@pytest.mark.parametrize(
    ("volts", "suits"),
    [
        ({"0 %": "3 V", "100 %": "4.19 V"}, "nmc"),
        ({"0 %": "2.5 V", "100 %": "3.6 V"}, "lfp"),
        ("3.7 V", "nmc"),
        ("3.3 V", "lfp"),
    ],
)
@pytest.mark.parametrize("chemistry", ["lfp", "nmc"])
def test_a_circuits_voltage_must_suit_the_datasheet_with_no_load_too(chemistry, volts, suits):
    circuit = {"capacity": "3 Ah", "open_circuit_voltage": volts, "resistance": "25 mohm"}
    cell = datasheet(chemistry, "21700", 3, circuit=circuit, uncertainty=None)
    warm = {"kind": "oven", "temperature": "40 degC", "duration": "5 min"}
    assert codes(warm, cell) == ([] if chemistry == suits else ["implausible_body"])


def test_a_soft_short_does_not_depend_on_the_cells_resistance():
    assert codes(load(short_resistance="10 ohm", ambient="35 degC"), "a123-26650") == []


def test_the_slowest_short_that_a_cell_may_state_is_tried_for_one_that_states_none():
    barrier = {"solid": "aerogel", "thickness": "8.3 mm"}
    pair = stack("cell", barrier, "cell", trigger=HEATED | {"power": "200 W"})
    short = {"trigger_temperature": "120 degC", "energy": "16.9 Wh", "time_constant": "60 s"}
    assert screen(case(pair, {"base": "example-pouch", "short": short})).verdict == "fail"
    assert codes(pair, "example-pouch") == ["unknown_stored_energy"]


def test_a_profile_that_ends_hotter_than_its_cell_says_so():
    ramp = {"kind": "profile", "ambient": "time (s), temperature (°C)\n0,25\n300,100"}
    assert any("below its surroundings" in each for each in screen(case(ramp)).warnings)


@pytest.mark.parametrize(
    ("keys", "check", "expected"),
    [
        ({"c_rate": 1, "min_voltage": "0 V"}, "no_runaway", ["voltage_out_of_range"]),
        ({"c_rate": 1}, {"cell_voltage_above": "1.5 V"}, []),
        ({"short_resistance": "2 ohm", "duration": "24 h"}, "no_runaway", []),
        (
            {"short_resistance": "2 ohm", "duration": "24 h"},
            {"cell_voltage_above": "1 V"},
            ["load_cut_short"],
        ),
    ],
)
def test_a_circuit_that_stops_when_empty_does_not_hide_an_over_discharge(keys, check, expected):
    assert codes(load(**keys), "biswas-yao-2016", checks=[check]) == expected


def test_a_circuit_that_stops_when_full_does_not_hide_the_chargers_voltage():
    circuit = {"open_circuit_voltage": "0 %: 3.2 V; 100 %: 4.1 V", "max_voltage": "4.2 V"}
    cell = {"base": "kim-2007", "circuit": circuit | {"capacity": "2 Ah", "resistance": "30 mohm"}}
    for limit, expected in (("4.18 V", ["load_cut_short"]), ("4.2 V", [])):
        checks = [{"cell_voltage_below": limit}]
        assert codes(load(charge={"c_rate": 0.5}), cell, soc="50 %", checks=checks) == expected


@pytest.mark.parametrize(("rate", "expected"), [(1, []), (10, ["load_cut_short"])])
@pytest.mark.parametrize("rest", ["1 s", "2 min"])
def test_an_endless_cycle_must_pass_once_it_has_settled(rate, rest, expected):
    pulses = [{"c_rate": sign * rate, "duration": "1 min"} for sign in (1, -1)]
    cycle = load(pulses=[{"duration": rest}, *pulses], repeat="until_cut_off", duration="1 min")
    cell, cool = {"base": "a123-26650", "uncertainty": None}, {"peak_temperature_below": "45 degC"}
    assert codes(cycle, cell, soc="70 %", checks=[cool]) == expected


def test_a_run_may_end_in_the_last_rest_of_its_load():
    pulses = [{"c_rate": 0.2, "duration": "10 min"}, {"duration": "10 h"}]
    assert codes(load(pulses=pulses, duration="1 h"), PF) == []


def test_a_high_rated_capacity_does_not_allow_a_faster_charge():
    cell = PF | {"circuit": {"rated_capacity": "4.8 Ah"}}
    assert codes(load(charge={"current": "4.8 A"}), cell, soc="20 %") == ["lithium_plating"]


@pytest.mark.parametrize(("celsius", "seconds"), [(300, 30), (180, 100)])
def test_the_skin_of_a_cell_in_a_brief_hot_oven_is_resolved(celsius, seconds):
    brief = oven(celsius, f"{seconds} s")
    poor = {"base": "kim-2007", "conductivity": {"across": "0.3 W/m/K", "along": "20 W/m/K"}}
    peak = case(brief, poor).simulate().events["peak"].temperature[0]
    checks = [{"peak_temperature_below": f"{peak - 0.2} K"}]
    assert codes(brief, checks=checks) == ["unknown_conductivity"]


def test_a_vent_that_opens_just_after_the_run_is_no_pass():
    points = [(0, 25), (245, 220), (490, 220), (490, 25), (493, 25)]
    ambient = [{"time": f"{time} s", "temperature": f"{hot} degC"} for time, hot in points]
    profile, cell = (
        {"kind": "profile", "ambient": ambient},
        {"base": "ncr18650b", "uncertainty": None},
    )
    longer = case(profile | {"duration": "1 h"}, cell).simulate()
    assert longer.events["vent"].time[0] > 493
    assert "run_too_short" in codes(profile, cell, checks=["no_venting"])


@pytest.mark.parametrize(
    ("first", "then", "load", "soc", "verdict"),
    [
        ("40 °C", "-10 °C", {"charge": {"c_rate": 0.3}}, 0.1, "inconclusive"),
        ("25 °C", "50 °C", {"c_rate": 2}, 1, "inconclusive"),
        ("55 °C", "25 °C", {"c_rate": 2}, 1, "pass"),
    ],
)
def test_a_load_that_outlasts_an_ovens_cooling_goes_on_as_it_would_after_steps(
    first, then, load, soc, verdict
):
    steps = [{"temperature": first, "hold": "5 min"}, {"temperature": then, "hold": "1 min"}]
    programmes = (
        {"steps": steps},
        {"steps": steps[:1], "cooling": steps[1]},
        {"temperature": first, "duration": "5 min", "cooling": steps[1]},
    )
    cell = {"base": "ncr18650pf", "uncertainty": None}
    checks = ["no_runaway", {"peak_temperature_below": "70 °C"}]
    for programme in programmes:
        scenario = {"kind": "oven", "load": load} | programme
        assert screen(case(scenario, cell, soc=soc, checks=checks)).verdict == verdict


@pytest.mark.parametrize(("fluid", "codes"), [("350 °C", ["exposure_incomplete"]), ("45 °C", [])])
def test_a_layer_that_its_coolant_has_heated_is_followed_as_a_hot_block(fluid, codes):
    coolant = {"coefficient": "5000 W/m^2/K", "temperature": fluid}
    block = {"solid": "copper", "thickness": "25 mm", "coolant": coolant}
    layers = [block, {"contact_resistance": "0.02 m^2*K/W"}, "cell"]
    stack = {"kind": "stack", "layers": layers, "duration": "60 s"}
    result = screen(case(stack, "example-pouch", checks=["no_runaway"]))
    assert [doubt.code for doubt in result.doubts] == codes
