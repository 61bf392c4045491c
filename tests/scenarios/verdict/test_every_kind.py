"""Rules on loads and their surroundings hold on every kind that can carry a load."""

from dataclasses import replace

import numpy as np
import pytest

from kinetics.electrochemistry import engine
from scenarios import screen
from scenarios.kinds import KINDS
from scenarios.screening.batch import Batch
from scenarios.screening.judging import judge
from scenarios.verdict import judging
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.unknowns import air, draws
from tests.cases import case

CELL = {
    "base": "kim-2007",
    "uncertainty": None,
    "conductivity": {"across": "1 W/m/K", "along": "20 W/m/K"},
    "circuit": {
        "capacity": "2.4 Ah",
        "open_circuit_voltage": {
            "0 %": "3.0 V",
            "10 %": "3.4 V",
            "50 %": "3.68 V",
            "100 %": "4.19 V",
        },
        "resistance": "56 mohm",
        "entropic_coefficient": "0.01 mV/K",
        "min_voltage": "2.5 V",
        "max_voltage": "4.2 V",
    },
}
FLAT = CELL | {"shape": {"kind": "box", "width": "40 mm", "height": "60 mm", "thickness": "7 mm"}}
# Its time constant in still air is about an hour, and it runs away some way below 180 °C.
LARGE = CELL | {
    "shape": {"kind": "box", "width": "170 mm", "height": "200 mm", "thickness": "70 mm"},
    "mass": "5.2 kg",
    "reactions": [
        {
            "name": "bulk",
            "frequency_factor": "5e12 1/s",
            "activation_energy": "140 kJ/mol",
            "heat": "900 J/g",
            "mass": "2.2 kg",
        }
    ],
    "circuit": CELL["circuit"] | {"capacity": "250 Ah", "resistance": "0.5 mohm"},
}
POROUS = {
    "electrochemical": {},
    "electrode_sheet": {},
    "electrochemical_pack": {"series": 1, "parallel": 2},
}
needs_pybamm = pytest.mark.skipif(not engine.is_installed(), reason="needs PyBaMM")


def under(kind, load):
    """For 20 min in air at 25 °C."""
    wired = {"wiring": {"series": 2}}
    steady = [{"time": time, "temperature": "25 degC"} for time in ("0 s", "20 min")]
    own = {
        "oven": {"temperature": "25 degC"},
        "profile": {"ambient": steady},
        "heater": {"power": "0.01 W"},
        "stack": {"cells": 2} | wired,
        "module": {"rows": 1, "columns": 2, "gap": "2 mm"} | wired,
    } | POROUS
    keys = load if kind == "load" else own[kind] | {"load": load}
    return {"kind": kind, "duration": "20 min"} | keys


def logging(amperes, *celsius, header="chamber_c"):
    rows = [f"{600 * at},{amperes},{each}" for at, each in enumerate(celsius)]
    return {"current": "\n".join([f"time_s,current_a,{header}", *rows])}


def codes(scenario, cell=CELL, **more):
    result = screen(case(scenario, cell, **more))
    assert result.verdict != "fail"
    return [doubt.code for doubt in result.doubts]


ON_CIRCUITS = ("load", "oven", "profile", "heater", "stack", "module")


def test_these_are_all_the_kinds_that_take_a_load():
    loaded = {name for name, kind in KINDS.items() if {"load", "c_rate"} & set(kind.model_fields)}
    assert loaded == {*ON_CIRCUITS, *POROUS}


@pytest.mark.parametrize("kind", ON_CIRCUITS)
@pytest.mark.parametrize(
    ("amperes", "logged", "expected"),
    [
        (1, 190, ["exposure_incomplete"]),
        (-2, -20, ["exposure_incomplete"]),
        (-2, 26, []),
        (1, 35, []),
    ],
)
def test_logged_surroundings_count(kind, amperes, logged, expected):
    scenario = under(kind, logging(amperes, logged, logged))
    assert codes(scenario, FLAT if kind == "stack" else CELL, soc="40 %") == expected


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        *((each, ["exposure_incomplete"]) for each in ("air_temp_c", "AirTemp", "T_air (°C)")),
        *(
            (each, ["exposure_incomplete"])
            for each in ("room_temp_c", "Environment (°C)", "Tenv_c")
        ),
        *((each, ["exposure_gap"]) for each in ("temperature_c", "Temp", "Box (°C)", "cell_degC")),
        *((each, ["exposure_gap"]) for each in ("Heated cell (°C)", "Battery temp at charger")),
        ("Air temp (inlet)", ["exposure_incomplete"]),
        ("Cell temp [T1]", ["exposure_gap"]),
        *((each, []) for each in ("motor_temp_c", "Heater (°C)", "attempt", "air_flow", "room_id")),
    ],
)
def test_a_hot_column_counts_unless_it_is_of_something_else(header, expected):
    assert codes(under("load", logging(1, 175, 175, header=header))) == expected


@pytest.mark.parametrize(
    ("amperes", "logged", "checks", "expected"),
    [
        (1, 50, ["no_runaway"], []),
        (1, 50, [{"peak_temperature_below": "45 degC"}], ["exposure_gap"]),
        (1, 50, [{"peak_temperature_below": "55 degC"}], []),
        (-2, -20, ["no_runaway"], ["exposure_incomplete"]),
        (-2, 0, ["no_runaway"], []),  # an unused channel
        (-2, 15, ["no_runaway"], []),
    ],
)
def test_a_logged_cell_counts_where_it_is_beyond_a_limit(amperes, logged, checks, expected):
    scenario = under("load", logging(amperes, logged, logged, header="cell_temperature_c"))
    assert codes(scenario, soc="40 %", checks=checks) == expected


def logged(header, rows):
    lines = [f"time_s,current_a,{header}", *(",".join(map(str, row)) for row in rows)]
    return {"kind": "load", "current": "\n".join(lines)}


@pytest.mark.parametrize("start", [{}, {"initial_temperature": "25 degC"}])
def test_a_cell_that_is_logged_cold_in_warm_air_may_plate(start):
    rows = [(0, -2, -15, 25), (600, -2, -2, 25), (1200, -2, 7, 25)]
    assert codes(logged("cell_c,ambient_c", rows) | start, soc="20 %") == ["exposure_incomplete"]


@pytest.mark.parametrize(
    ("header", "value", "expected"),
    [
        ("power_w", 35, ["exposure_gap"]),
        ("c_rate", 3, ["exposure_gap"]),
        ("heater_power_w", 35, []),
        ("cell_temperature_c", 64, ["exposure_gap"]),
        ("cell_temperature_c", 57, []),
    ],
)
def test_the_other_columns_of_a_profile_count(header, value, expected):
    table = f"time_s,chamber_c,{header}\n0,55,{value}\n600,55,{value}"
    checks = [{"peak_temperature_below": "60 degC"}]
    assert codes({"kind": "profile", "ambient": table}, checks=checks) == expected


def test_a_negative_scale_makes_a_charge_of_a_cold_log():
    cold = logged("cell_c", [(0, 2, -15), (600, 2, -2)])
    assert codes(cold, soc="40 %") == []
    assert codes(cold | {"scale": -1}, soc="40 %") == ["exposure_incomplete"]


def test_a_cell_that_is_logged_cold_only_before_its_charge_passes():
    rows = [(0, 0, -15), (3000, 0, 20), (3001, -1, 20), (3600, -1, 22)]
    assert codes(logged("cell_c", rows), soc="20 %") == []


@pytest.mark.parametrize(("amperes", "expected"), [(-1, ["exposure_gap"]), (1, [])])
def test_a_cell_that_is_logged_too_hot_to_charge_does_not_pass(amperes, expected):
    cell = CELL | {"thresholds": {"max_operating_temperature": "45 degC"}}
    rows = [(0, amperes, 50), (600, amperes, 57)]
    assert codes(logged("cell_c", rows), cell, soc="40 %") == expected


@pytest.mark.parametrize(
    ("header", "hot", "expected"),
    [
        ("chamber_c", range(500, 505), ["exposure_incomplete"]),
        ("cell_c", range(995, 1000), ["exposure_gap"]),
        ("cell_c", [999], ["exposure_gap"]),
        ("cell_c", [0], []),
        ("cell_c", [500], []),
    ],
)
def test_a_brief_event_in_a_long_log_counts_but_a_glitch_does_not(header, hot, expected):
    rows = [(10 * at, 0.2, 190 if at in hot else 25) for at in range(1000)]
    assert codes(logged(header, rows)) == expected


@pytest.mark.parametrize(
    ("amperes", "volts", "check", "expected"),
    [
        (-1, 4.6, "no_runaway", ["exposure_gap"]),
        (-1, 4.3, {"cell_voltage_below": "4.25 V"}, ["exposure_gap"]),
        (-1, 4.21, {"cell_voltage_below": "4.2 V"}, []),
        (1, 1.5, {"cell_voltage_above": "2.5 V"}, ["exposure_gap"]),
        (-1, 4.45, "no_runaway", ["exposure_gap"]),
        (-1, 4.25, "no_runaway", []),
        (1, 0.5, "no_runaway", ["exposure_gap"]),
        (1, 3.0, {"cell_voltage_above": "2.5 V"}, []),
    ],
)
def test_a_logged_voltage_counts_where_it_is_beyond_a_limit(amperes, volts, check, expected):
    rows = [(0, amperes, 3.7), (600, amperes, volts)]
    assert codes(logged("voltage_v", rows), soc="40 %", checks=[check]) == expected


@needs_pybamm
@pytest.mark.parametrize("kind", POROUS)
def test_porous_kinds_are_tried_in_logged_and_in_lasting_air(kind):
    def tried(**keys):
        given = case(under(kind, logging(1, 25, 90)) | keys, KINDS[kind].example_cell)
        return [dict(each.changes) for each in air.completions(given, warming) if each.applies[0]]

    warming = case({"kind": "oven", "temperature": "90 degC", "duration": "1 min"}).simulate()
    assert tried() == [{"scenario.ambient": pytest.approx(363.15, abs=1)}]
    assert "scenario.duration" in tried(ambient="90 degC", duration=None)[0]


@pytest.mark.parametrize(
    "programme",
    [
        {"kind": "oven", "temperature": "55 degC", "ramp": "3 K/min", "duration": "20 min"},
        {"kind": "profile", "ambient": "time_s,ambient_c\n0,25\n600,55\n1200,55"},
    ],
)
def test_a_log_that_agrees_with_the_programme_is_not_tried(programme):
    given = case(programme | {"load": logging(1, 25, 55, 55)}, CELL)
    assert not any(each.applies[0] for each in air.completions(given, given.simulate()))


def test_a_profile_that_is_cold_only_after_the_log_does_not_agree_with_it():
    profile = {"kind": "profile", "ambient": "time_s,ambient_c\n0,25\n900,25\n1200,-20\n1500,-20"}
    assert codes(profile | {"load": logging(-2, -20, -20)}, soc="40 %") == ["exposure_incomplete"]


@pytest.mark.parametrize(
    ("start", "said"), [(None, "the cell and the air start"), ("20 degC", "the air is")]
)
def test_the_doubt_says_where_the_cell_starts(start, said):
    scenario = under("load", logging(1, 190, 190)) | {"initial_temperature": start}
    assert f"If {said} at the logged 190 °C" in screen(case(scenario, CELL)).doubts[0].message


BRIEF = {"kind": "load", "c_rate": 0.5, "stop_after": "1 min", "initial_temperature": "25 degC"}
SLOW = {"convection": "7.5 W/m^2/K"}


@pytest.mark.parametrize(
    ("scenario", "more", "expected"),
    [
        (BRIEF | {"ambient": "180 degC"}, {}, ["exposure_incomplete"]),
        (BRIEF | {"ambient": "180 degC", "duration": "10 min"}, {}, []),
        (BRIEF | {"ambient": "70 degC"}, {}, []),
        (
            BRIEF | {"ambient": "55 degC"},
            {"checks": [{"peak_temperature_below": "50 degC"}]},
            ["exposure_incomplete"],
        ),
        (
            BRIEF | {"c_rate": None} | logging(1, 180, 180),
            {},
            ["exposure_incomplete"],
        ),
        ({"kind": "oven", "temperature": "135 degC"} | SLOW, {}, ["exposure_incomplete"]),
        ({"kind": "oven", "temperature": "135 degC", "hold": "2 h"} | SLOW, {}, []),
        ({"kind": "oven", "temperature": "70 degC"}, {}, []),
    ],
)
def test_a_default_end_does_not_take_a_cell_out_of_hot_air(scenario, more, expected):
    assert codes(scenario, LARGE | {"emissivity": 0.3}, **more) == expected


@pytest.mark.parametrize("kind", ["nail", "venting"])
def test_the_other_kinds_with_a_default_end_say_so(kind):
    scenario, cell = {"kind": kind}, "nmc-21700"
    assert case(scenario, cell).setup.open_end
    assert not case(scenario | {"duration": "1 h"}, cell).setup.open_end


def pack(kind, series, parallel, scatter, load, **more):
    grid = {"rows": series, "columns": parallel, "gap": "2 mm"}
    wiring = {"series": series, "parallel": parallel, "scatter": scatter}
    layout = grid if kind == "module" else {"cells": series * parallel}
    return {"kind": kind, "wiring": wiring, "load": load, "duration": "80 min"} | layout | more


AT_1C, AT_REST = {"charge": {"c_rate": 1}}, {"c_rate": 0}
MATCHED = {"capacity": "2 %", "resistance": "5 %", "soc": "2 %"}


@pytest.mark.parametrize("kind", ["stack", "module"])
@pytest.mark.parametrize(
    ("wired", "load", "celsius", "expected"),
    [
        # 30 points of SOC are 0.25 V, which drives 0.9C through two cells on top of the charger's.
        ((1, 2, {"soc": "15 %"}), AT_1C, 25, ["lithium_plating"]),
        ((1, 4, {"resistance": "25 %"}), AT_1C, 25, ["lithium_plating"]),
        ((1, 2, {"soc": "15 %"}), AT_REST, -20, ["lithium_plating"]),
        ((1, 2, {"soc": "15 %"}), AT_REST, 70, ["above_threshold"]),
        (
            (2, 1, {"capacity": "25 %"}),
            {"c_rate": -1, "stop_after": "15 min"},
            25,
            ["lithium_plating"],
        ),
        ((1, 2, {"soc": "5 %"}), AT_REST, 25, []),
        ((1, 2, {"soc": "2 %"}), {"c_rate": 0.5, "stop_after": "10 min"}, -20, []),
        ((1, 2, {"soc": "3 %"}), AT_REST, -20, []),
        ((1, 2, MATCHED), AT_1C, 25, []),
    ],
)
def test_the_worst_cell_of_a_pack_is_judged(kind, wired, load, celsius, expected):
    scenario = pack(kind, *wired, load, ambient=f"{celsius} degC")
    assert codes(scenario, FLAT if kind == "stack" else CELL, soc="30 %") == expected


def test_a_lucky_draw_earns_no_pass():
    """The emptier cell has either the higher resistance, or the lower and so more current."""
    scatter, load = {"soc": "4 %", "resistance": "15 %"}, {"c_rate": -1, "stop_after": "25 min"}
    found = {
        code
        for seed in range(4)
        for code in codes(pack("module", 1, 2, scatter | {"seed": seed}, load), soc="20 %") or [""]
    }
    assert found == {"lithium_plating", "cell_uncertainty"}


def test_other_draws_are_spared_far_from_any_limit():
    given = case(
        pack("module", 2, 2, MATCHED, {"c_rate": 0.5, "stop_after": "20 min"}), CELL, soc=0.8
    )
    assert not list(draws.variants(given, given.simulate()))


@needs_pybamm
def test_one_porous_cell_that_takes_its_groups_current_may_plate():
    scenario = under("electrochemical_pack", {"c_rate": -0.9, "stop_after": "5 min"})
    cell = {
        "base": KINDS["electrochemical_pack"].example_cell,
        "valid_range": {"max_charge_rate": 1},
    }
    given = case(scenario | {"mesh": "coarse"}, cell, soc="30 %")
    even = given.simulate()
    shared = even.run["current_density"] * np.array([[1.8], [0.2]])
    run = replace(even.run, values={**even.run.values, "current_density": shared})
    for solution, plates in ((even, False), (replace(even, run=run), True)):
        found = [doubt.code for doubt in judging.judge(given, solution).doubts]
        assert ("lithium_plating" in found) == plates


@pytest.mark.parametrize(
    ("path", "values"),
    [("scenario.convection", [300.0, 0.5, 10.0]), ("scenario.initial_temperature", [350.0, 298.0])],
)
def test_each_row_of_a_batch_is_held_to_the_cell_that_a_profile_logs(path, values):
    table = "time_s,chamber_c,cell_temperature_c\n0,70,25\n120,70,65"
    profile = {"kind": "profile", "ambient": table, "initial_temperature": "25 degC"}
    given = case(profile, "kim-2007", checks=[{"peak_temperature_below": "60 degC"}])
    found = judge(Batch(given, {path: np.array(values)})).columns["outcome"]
    assert list(found) == [Outcome.FAILED] + [Outcome.UNJUDGED] * (len(values) - 1)
