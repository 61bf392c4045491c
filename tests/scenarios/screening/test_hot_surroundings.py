"""Hot surroundings count alike on every kind, and by every key that can write them."""

import numpy as np
import pytest

from scenarios import critical, screen
from scenarios.screening.batch import Batch
from scenarios.screening.judging import judge
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.unknowns import shields
from tests.cases import case

NONE = {"convection": "0 W/m^2/K"}
DARK, SHINY = {"radiation": False}, {"base": "kim-2007", "emissivity": 0}
POROUS, POUCH = "amiribavandpour-26650", "example-pouch"
CIRCUIT = {"base": "ncr18650pf", "uncertainty": None}
CASING = {"solid": "aluminium", "thickness": "1 mm", "emissivity": 0}
LOAD = {"load": {"c_rate": 0.5}, "mesh": "coarse"}
HEATER = {"kind": "heater", "power": "0.01 W", "duration": "1 h"}
COVERED = HEATER | {"covered_area": "41.8 cm^2"}
RIG = {"heat_capacity": "5 J/K", "contact": "2 W/K", "losses": "0 W/K"}
MODULE = {"kind": "module", "rows": 1, "columns": 2, "gap": "2 mm", "duration": "2 h"}
STACK = {"kind": "stack", "cells": 1, "duration": "20 min"}
OPEN = {"kind": "stack", "ends": "convective", "duration": "1 h"}
AIR = {"conductivity": "0.026 W/m/K", "density": "1.2 kg/m^3", "specific_heat": "1005 J/kg/K"}
FILM = {"contact_resistance": "5 m^2*K/W"}
PACK = {"kind": "electrochemical_pack", "series": 2, "parallel": 1} | LOAD


def outcome(scenario, cell="kim-2007", **more):
    result = screen(case(scenario, cell, **more))
    return result.doubts[0].code if result.doubts else result.verdict


def cool():
    """Stands in for a solve that leaves the cell cool."""
    return case({"kind": "oven", "temperature": "25 degC"}).simulate()


def in_air(scenario, degrees):
    air = f"{degrees} degC"
    if scenario["kind"] == "profile":
        points = [{"time": time, "temperature": air} for time in ("0 s", "2 h")]
        return scenario | {"ambient": points, "initial_temperature": "25 degC"}
    key = "temperature" if scenario["kind"] in ("oven", "venting") else "ambient"
    return scenario | {key: air, "initial_temperature": "25 degC"}


SHIELDED = {
    "oven": ({"kind": "oven"} | NONE, SHINY),
    "profile": ({"kind": "profile"} | NONE, SHINY),
    "venting": ({"kind": "venting"} | NONE, {"base": "example-vented", "emissivity": 0}),
    "heater": (HEATER | NONE, SHINY),
    "covered area": (COVERED, "kim-2007"),
    "rig": (COVERED | {"rig": RIG}, "kim-2007"),
    "load": ({"kind": "load", "c_rate": 0.5} | NONE, CIRCUIT | {"emissivity": 0}),
    "module": (MODULE | NONE, SHINY),
    "module's casing": (MODULE | NONE | {"casing": CASING}, CIRCUIT),
    "stack": (OPEN | NONE | {"cells": 2}, {"base": POUCH, "emissivity": 0}),
    "stack's casing": (OPEN | NONE | {"cells": 2, "casing": CASING}, POUCH),
    "stack's ends": (STACK, POUCH),
    "porous cell": ({"kind": "electrochemical"} | LOAD | NONE | DARK, POROUS),
    "sheet": ({"kind": "electrode_sheet"} | LOAD | NONE | DARK, "xu-2015"),
    "porous pack": (PACK | NONE | DARK, POROUS),
    "porous pack's casing": (PACK | NONE | {"casing": CASING}, POROUS),
}
SLOW = ("rig", "load", "porous cell", "sheet", "porous pack", "porous pack's casing")
NAMES = [pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in SHIELDED]


@pytest.mark.parametrize("name", SLOW)
def test_a_kind_that_is_slow_to_solve_is_tried_in_open_air_too(name):
    scenario, cell = SHIELDED[name]
    shielded = case(in_air(scenario, 220), cell)
    assert any(each.applies.any() for each in shields.completions(shielded, cool()))


@pytest.mark.parametrize("name", NAMES)
def test_no_coefficient_keeps_hot_air_from_a_cell(name):
    scenario, cell = SHIELDED[name]
    assert outcome(in_air(scenario, 220), cell) == "exposure_incomplete"


@pytest.mark.parametrize("name", NAMES)
def test_the_same_coefficients_pass_in_harmless_air(name):
    scenario, cell = SHIELDED[name]
    has_load = "load" in scenario or scenario["kind"] == "load"
    assert outcome(in_air(scenario, 25 if has_load else 70), cell) == "pass"


@pytest.mark.parametrize(
    ("scenario", "cell", "changes"),
    [
        ({"kind": "electrochemical"} | LOAD | DARK, POROUS, {"scenario.radiation": True}),
        (OPEN | {"layers": [FILM, "cell"]}, POUCH, {"scenario.layers.0.contact_resistance": 0.1}),
        (
            STACK | {"air_speed": "0.1 m/s"},
            {"base": POUCH, "emissivity": 0.05},
            {"scenario.air_speed": None, "scenario.ends": "convective"},
        ),
    ],
)
def test_all_that_shields_a_cell_is_taken_away_at_once(scenario, cell, changes):
    shielded = case(in_air(scenario, 220), cell)
    found = shields.completions(shielded, cool())
    assert [each.changes for each in found if each.applies.any()] == [changes]


def test_a_layer_of_insulation_may_keep_hot_air_from_a_cell():
    wall = {"solid": "aerogel", "thickness": "10 mm"}
    stack = OPEN | {"layers": [wall, "cell", wall], "duration": "5 min"}
    assert outcome(in_air(stack, 220), POUCH) == "pass"


def test_a_stack_may_end_in_a_contact():
    assert outcome(in_air(OPEN | {"layers": [FILM, "cell", FILM]}, 70), POUCH) == "pass"


def sources(degrees):
    hot = f"{degrees} degC"
    coolant = {"coolant": {"coefficient": "20 W/m^2/K", "temperature": hot}}
    plate = {"solid": "aluminium", "thickness": "2 mm"}
    block = {"solid": "aluminium", "thickness": "50 mm", "initial_temperature": hot}
    behind = [plate | coolant, {"solid": "mica", "thickness": "10 mm"}, "cell"]
    return {
        "plate": {
            "cells": 2,
            "plate": {"coolant": {"coefficient": "500 W/m^2/K", "temperature": hot}},
        },
        "barrier": {"cells": 2, "barrier": plate | coolant},
        "layer": {"layers": [plate | coolant, "cell", "cell"]},
        "block": {"layers": [block, {"solid": "mica", "thickness": "2 mm"}, "cell"]},
        "behind a wall, while the cell cools": {"layers": behind, "initial_temperature": "40 degC"},
    }


@pytest.mark.parametrize("name", sources(0))
@pytest.mark.parametrize(("degrees", "expected"), [(400, "exposure_incomplete"), (70, "pass")])
def test_a_hot_source_in_a_stack_outlasts_the_run(name, degrees, expected):
    stack = {"kind": "stack", "duration": "5 s"} | sources(degrees)[name]
    assert outcome(stack, POUCH) == expected


@pytest.mark.parametrize("name", ["iec-62133-2", pytest.param("gb-38031", marks=pytest.mark.slow)])
def test_a_standard_must_pass_with_natural_convection_too(name):
    standard = {"kind": "standard", "name": name}
    blown = standard | {"convection": "199 W/m^2/K"}
    assert outcome(standard, "ozdemir-2022") == "fail"
    assert outcome(blown, "ozdemir-2022") == "exposure_incomplete"
    assert outcome(blown) == "pass"


def test_the_rows_of_a_sweep_of_a_standard_are_no_more_lenient():
    standard = {"kind": "standard", "name": "iec-62133-2", "convection": "10 W/m^2/K"}
    films = {"scenario.convection": np.array([0.0, 10.0, 150.0, 199.0])}
    found = judge(Batch(case(standard, "ozdemir-2022"), films)).columns["outcome"]
    assert Outcome.PASSED not in found


@pytest.mark.parametrize("hours", [2, 4, 6])
@pytest.mark.parametrize(
    "keys", [{}, {"mass": "80 g"}, {"valid_range": {"max_temperature": "300 degC"}}]
)
def test_a_hotter_oven_that_ends_a_slow_rise_sooner_earns_no_pass(keys, hours):
    ovens = {"scenario.temperature": np.arange(400.0, 425.0, 0.05)}

    def solved(hours):
        oven = {"kind": "oven", "temperature": "130 degC", "duration": f"{hours} h"}
        return Batch(case(oven, {"base": "kim-2007"} | keys), ovens).nominal()

    passes = solved(hours)["outcome"] == Outcome.PASSED
    assert passes[0]
    assert not (passes[1:] & ~passes[:-1]).any()
    assert np.isnan(solved(48)["runaway_time_s"][passes]).all()


@pytest.mark.parametrize("degrees", [133, 134])
def test_a_slow_rise_that_dies_down_is_no_doubt_on_a_mesh_either(degrees):
    oven = {"kind": "oven", "temperature": f"{degrees} degC", "duration": "6 h"}
    assert outcome(oven, {"base": "kim-2007", "mass": "80 g"}) == "pass"


@pytest.mark.parametrize(("typed", "slips"), [("170 K", 1), ("130 degC", 0)])
def test_a_search_names_the_users_slip_and_none_of_its_own(typed, slips):
    found = critical(case({"kind": "oven", "temperature": typed}))
    said = " ".join([found.summary, *(doubt.message for doubt in found.doubts)])
    assert said.count("°C meant") == said.count("Was 170 °C meant, not 170 K?") == slips


@pytest.mark.parametrize(("logged", "found"), [(190, "exposure_incomplete"), (40, "pass")])
@pytest.mark.parametrize(
    "scenario",
    [
        lambda load: {"kind": "load"} | load,
        lambda load: {"kind": "oven", "temperature": "25 degC", "load": load},
    ],
)
def test_hot_air_that_only_a_log_holds_cannot_be_shielded_either(scenario, logged, found):
    log = f"time_s,current_a,chamber_c\n0,0.3,25\n300,0.3,{logged}\n3600,0.3,{logged}"
    shielded = NONE | {"duration": "1 h", "initial_temperature": "25 degC"}
    assert outcome(scenario({"current": log}) | shielded, CIRCUIT | {"emissivity": 0}) == found


@pytest.mark.parametrize("name", ["oven", "profile", "module", "stack's ends"])
def test_air_above_a_limit_on_the_peak_cannot_be_shielded(name):
    scenario, cell = SHIELDED[name]
    for limit, found in ((45, "exposure_incomplete"), (62, "pass")):
        checks = [{"peak_temperature_below": f"{limit} degC"}]
        assert outcome(in_air(scenario, 58), cell, checks=checks) == found


@pytest.mark.parametrize(
    ("scenario", "cell"),
    [
        (lambda load: {"kind": "load"} | NONE | load, CIRCUIT | {"emissivity": 0}),
        (lambda load: STACK | {"wiring": {"series": 1}, "load": load}, "biswas-yao-2016"),
    ],
)
@pytest.mark.parametrize(
    ("c_rate", "air", "found"),
    [(-0.5, -20, "exposure_incomplete"), (-0.5, 15, "pass"), (0.5, -20, "pass")],
)
def test_no_coefficient_keeps_cold_air_from_a_charging_cell(scenario, cell, c_rate, air, found):
    loaded = scenario({"c_rate": c_rate, "stop_after": "30 min"}) | {"duration": "30 min"}
    assert outcome(in_air(loaded, air), cell, soc="50 %") == found


@pytest.mark.parametrize(
    ("keys", "limit", "found"),
    [
        ({"gap": "50 mm"}, 80, "exposure_incomplete"),
        ({"gap": "50 mm", "fan": {"flow": "0.01 CFM"}}, 80, "exposure_incomplete"),
        ({"gap": "50 mm", "filler": AIR}, 80, "exposure_incomplete"),
        ({"gap": "50 mm", "fan": {"flow": "2 CFM"}}, 125, "pass"),
        ({"gap": "50 mm"}, 110, "pass"),
        ({"gap": "50 mm", "filler": "aerogel"}, 80, "pass"),
    ],
)
def test_cells_far_apart_in_hot_air_pass_no_limit_that_a_lone_cell_breaks(keys, limit, found):
    checks = [{"peak_temperature_below": f"{limit} degC"}]
    lone = outcome(in_air({"kind": "oven", "duration": "8 min"}, 130), CIRCUIT, checks=checks)
    assert lone == ("fail" if limit == 80 else "pass")
    module = MODULE | {"rows": 2, "duration": "8 min"} | keys
    assert outcome(in_air(module, 130), CIRCUIT, checks=checks) == found
