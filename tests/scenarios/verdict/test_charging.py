"""Charging is judged where a cell is coldest and hottest, and only while it is charged."""

import pytest

from scenarios import screen
from scenarios.loads.charger import leading_voltage
from tests.cases import case

THICK = {
    "base": "kim-2007",
    "shape": {"kind": "box", "width": "100 mm", "height": "200 mm", "thickness": "40 mm"},
    "mass": "1800 g",
    "conductivity": {"across": "0.5 W/m/K", "along": "25 W/m/K"},
    "circuit": {
        "capacity": "100 Ah",
        "open_circuit_voltage": {"0 %": "3.0 V", "10 %": "3.45 V", "100 %": "4.2 V"},
        "resistance": "0.75 mohm",
    },
}
BRIEF_CHARGE = {"pulses": [{"c_rate": -0.9, "duration": "5 min"}]}


def codes(scenario, cell=THICK, **more):
    result = screen(case(scenario, cell, **{"soc": "20 %"} | more))
    assert result.verdict != "fail"
    return [doubt.code for doubt in result.doubts]


@pytest.mark.parametrize(("coolant", "expected"), [(0, ["lithium_plating"]), (20, [])])
def test_a_face_on_a_cold_plate_plates_lithium_while_the_mean_is_warm(coolant, expected):
    plate = {"coefficient": "800 W/m^2/K", "temperature": f"{coolant} degC"}
    layers = [{"solid": "aluminium", "thickness": "2 mm", "coolant": plate}, "cell"]
    scenario = {"kind": "stack", "layers": layers, "duration": "20 min", "wiring": {"series": 1}}
    assert codes(scenario | {"load": BRIEF_CHARGE}) == expected


@pytest.mark.parametrize("conductivity", [THICK["conductivity"], None])
def test_a_warm_cell_in_a_cold_wind_does_not_pass_whatever_is_known_of_it(conductivity):
    # As a half-space, h√(αt)/k is 0.9 after 5 min: the face goes over half way to the air.
    scenario = {"kind": "load", "duration": "6 min"} | BRIEF_CHARGE
    scenario |= {"ambient": "-15 degC", "initial_temperature": "25 degC"}
    assert codes(scenario | {"convection": "50 W/m^2/K"}, THICK | {"conductivity": conductivity})


def test_a_cold_discharge_says_nothing_against_a_warm_charge_after_it():
    pulses = [{"c_rate": 0.1, "duration": "4 h"}, {"c_rate": -0.5, "duration": "20 min"}]
    scenario = {"kind": "load", "pulses": pulses, "initial_temperature": "5 degC"}
    assert codes(scenario, "ncr18650pf", soc="90 %") == []


def test_a_hot_charge_is_doubted_inside_a_cycle_too():
    pulses = [{"c_rate": 0.5, "duration": "10 min"}, {"c_rate": -0.5, "duration": "10 min"}]
    scenario = {"kind": "load", "pulses": pulses, "ambient": "70 degC"}
    assert "above_threshold" in codes(scenario, "ncr18650pf", soc="60 %")


def test_a_discharge_above_the_operating_limit_is_named(loaded):
    scenario = {"c_rate": 0.5, "ambient": "65 degC", "convection": "50 W/m^2/K"}
    cell = {"thresholds": {"max_operating_temperature": "60 degC"}}
    warnings = screen(loaded(scenario, cell=cell)).warnings
    assert any("maximum operating temperature of 60" in each for each in warnings)


@pytest.mark.parametrize(("ambient", "expected"), [(-5, ["lithium_plating"]), (25, [])])
def test_cold_pulses_add_up_whatever_is_drawn_between_them(ambient, expected):
    pulses = [{"c_rate": -0.2, "duration": "300 s"}, {"c_rate": 0.2, "duration": "300 s"}]
    scenario = {"kind": "load", "pulses": pulses, "repeat": 5, "ambient": f"{ambient} degC"}
    assert codes(scenario, "ncr18650pf", soc="30 %") == expected


@pytest.mark.parametrize(
    ("key", "values"),
    [
        ("resistance", ("60 mohm", "50 mohm")),
        ("open_circuit_voltage", ("3.6 V", "3.7 V")),
        ("entropic_coefficient", ("0.1 mV/K", "0.2 mV/K")),
    ],
)
def test_a_circuit_may_give_one_number_for_each_temperature(loaded, key, values):
    table = dict(zip(("0 degC", "40 degC"), values, strict=True))
    pulse = {"pulses": [{"c_rate": 0.5, "duration": "5 min"}], "convection": "50 W/m^2/K"}
    assert screen(loaded(pulse, {key: table})).verdict == "pass"


def cc_cv(volts):
    return {"kind": "load", "charge": {"c_rate": 0.5, "voltage": f"{volts} V"}}


def lfp(open_circuit_voltage):
    circuit = {"capacity": "1.5 Ah", "resistance": "30 mohm"}
    return {"base": "kim-2007", "circuit": circuit | {"open_circuit_voltage": open_circuit_voltage}}


@pytest.mark.parametrize(
    "cell",
    [
        {"base": "a123-26650", "uncertainty": None},
        lfp({"0 %": "2.8 V", "10 %": "3.2 V", "100 %": "3.4 V"}),
        lfp("3.3 V"),
    ],
)
def test_an_lfp_cell_takes_the_usual_charging_voltage_and_no_more(cell):
    assert codes(cc_cv(3.6), cell) == codes(cc_cv(3.65), cell) == []
    assert "overcharge" in codes(cc_cv(3.8), cell)


def test_an_overcharge_names_the_voltage_and_not_the_solvers_stop():
    (doubt,) = screen(case(cc_cv(4.22), "ncr18650pf", soc="80 %")).doubts
    assert "charges to 4.22 V, above the 4.2 V" in doubt.message
    assert doubt.remedy == "Lower the charger's voltage to 4.2 V."


@pytest.mark.parametrize(("volts", "expected"), [(4.22, []), (4.29, ["voltage_out_of_range"])])
def test_a_constant_current_may_not_charge_far_above_the_cells_voltage(volts, expected):
    load = {"kind": "load", "c_rate": -1, "max_voltage": f"{volts} V"}
    assert codes(load, "ncr18650pf", soc="30 %") == expected


def test_a_charger_above_the_limit_of_a_check_is_told_to_lower_its_voltage():
    load = {"kind": "load", "charge": {"c_rate": 0.02, "voltage": "4.21 V", "until_c_rate": 0.005}}
    checks = [{"cell_voltage_below": "4.205 V"}]
    (doubt,) = screen(case(load, "ncr18650pf", soc="90 %", checks=checks)).doubts
    assert doubt.remedy.startswith("Lower the charger's voltage")


NO_KNEE = {"0 %": "2.5 V", "5 %": "3.1 V", "90 %": "3.34 V", "100 %": "3.42 V"}
KNEE = NO_KNEE | {"99 %": "3.412 V", "100 %": "3.65 V"}
OXIDE = {"0 %": "3 V", "100 %": "4.05 V"}


def charged_pack(table, scatter, limit=None, series=4, parallel=1, volts=3.65, **load):
    cell = lfp(table)
    cell["circuit"]["max_voltage"] = f"{volts} V"
    scenario = {"kind": "module", "rows": series, "columns": parallel, "gap": "2 mm"}
    scenario |= {"wiring": {"series": series, "parallel": parallel, "scatter": scatter}}
    scenario |= {"load": {"charge": {"c_rate": 0.3}} | load, "duration": "2 h"}
    checks = [{"cell_voltage_below": f"{limit} V"} if limit else "no_runaway"]
    return case(scenario, cell, soc="70 %", checks=checks)


@pytest.mark.parametrize(
    ("pack", "code"),
    [
        ((NO_KNEE, {"soc": "0.7 %"}), "overcharge"),
        ((NO_KNEE, {"capacity": "2 %"}), "overcharge"),
        ((NO_KNEE, {"soc": "0.4 %"}, None, 16), "overcharge"),
        ((OXIDE, {"soc": "0.7 %"}, None, 4, 1, 4.2), "overcharge"),
        ((KNEE, {"soc": "0.3 %"}, 3.7), "overcharge"),
        ((NO_KNEE, {"soc": "0.05 %"}, 3.66), "load_cut_short"),
        ((NO_KNEE, {"resistance": "20 %"}, 3.651), "load_cut_short"),
    ],
)
def test_a_pass_holds_for_what_a_charger_does_after_the_first_cell_is_full(pack, code):
    assert code in [doubt.code for doubt in screen(charged_pack(*pack)).doubts]


def test_balanced_parallel_and_protected_cells_stay_at_the_chargers_voltage():
    for pack in (
        charged_pack(NO_KNEE, None, 3.65),
        charged_pack(NO_KNEE, {"soc": "0.1 %"}),
        charged_pack(NO_KNEE, {"soc": "0.7 %"}, 3.65, series=1, parallel=2),
        charged_pack(NO_KNEE, {"soc": "0.7 %"}, 3.65, max_voltage="3.65 V"),
    ):
        assert screen(pack).verdict == "pass"


def test_the_leading_cell_is_above_the_charger_by_its_lead_times_the_slope():
    """Of two cells, one leads their mean by 0.2 points, and each point of the knee is 0.238 V."""
    delivery = charged_pack(KNEE, {"soc": "0.2 %"}, series=2).simulate().delivery
    assert leading_voltage(delivery, 0.01) == pytest.approx(3.65 + 0.2 * 0.238, abs=1e-3)


def test_an_lfp_cell_that_is_charged_above_its_stated_limit_warns():
    cell = lfp(NO_KNEE)
    cell["circuit"]["max_voltage"] = "3.5 V"
    result = screen(case(cc_cv(3.65), cell, soc="80 %"))
    assert result.verdict == "pass"
    assert any("above the cell's limit of 3.5 V" in each for each in result.warnings)


def test_a_stated_chemistry_wins_over_a_voltage_like_that_of_lfp():
    cell = lfp("3.6 V") | {"gas": {"chemistry": "lco"}}
    (doubt,) = screen(case(cc_cv(4.2), cell, soc="80 %")).doubts
    assert "circuit.max_voltage" in doubt.remedy


@pytest.mark.parametrize("load", [cc_cv(4.2), {"kind": "load", "c_rate": -1}])
def test_a_charge_of_a_full_cell_is_told_to_lower_the_soc(load):
    assert screen(case(load, "ncr18650pf")).doubts[0].remedy.startswith("Lower soc")
