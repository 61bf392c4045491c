"""Seeded relations between verdicts, which hold whatever the right verdict of each case is."""

import random

import numpy as np
import pytest

from scenarios import parse_case
from scenarios.kinds import KINDS
from scenarios.screening.batch import Batch
from scenarios.screening.judging import judge
from scenarios.verdict.checks.base import Outcome

PEAK = ["no_runaway", {"peak_temperature_below": "60 degC"}]
CHEN = {
    "base": "kim-2007",
    "shape": {"kind": "cylinder", "diameter": "21 mm", "height": "70 mm"},
    "mass": "69 g",
    "electrochemistry": "Chen2020",
}


def outcome(cell, scenario, checks=None):
    soc = "0 %" if scenario["kind"] == "nail" else "100 %"  # no charged cell passes a nail
    case = parse_case({"cell": cell, "soc": soc, "scenario": scenario, "checks": checks})
    return Outcome(judge(Batch(case)).columns["outcome"][0])


def oven(celsius, **more):
    return {"kind": "oven", "temperature": f"{celsius} degC", "duration": "1 h"} | more


def heater(watts):
    return {"kind": "heater", "power": f"{watts} W", "duration": "30 min", "cut_off": "10 min"}


def profile(celsius):
    points = [("0 min", 25), ("5 min", celsius), ("40 min", celsius), ("45 min", 25), ("2 h", 25)]
    ambient = [{"time": time, "temperature": f"{level} degC"} for time, level in points]
    return {"kind": "profile", "ambient": ambient}


def stack(millimetres):
    layers = ["cell", {"solid": "aerogel", "thickness": f"{millimetres} mm"}, "cell"]
    trigger = {"kind": "heater", "power": "300 W"}
    return {"kind": "stack", "layers": layers, "trigger": trigger, "duration": "20 min"}


def module(millimetres):
    keys = {"rows": 2, "columns": 2, "gap": f"{millimetres} mm", "duration": "20 min"}
    return {"kind": "module", "trigger": {"kind": "heater", "power": "100 W"}} | keys


def porous(kind, rate, **more):
    return {"kind": kind, "load": {"c_rate": rate}, "mesh": "coarse"} | more


# For each kind: the cell, the checks, the mildest and the harshest value, and the scenario.
LADDERS = {
    "oven": ("ncr18650b", None, 80, 400, oven),
    "heater": ("kim-2007", None, 1, 200, heater),
    "venting": ("example-vented", None, 80, 300, lambda at: oven(at) | {"kind": "venting"}),
    "profile": ({"base": "nca-21700", "conductivity": None}, None, 60, 400, profile),
    "load": ("ncr18650pf", PEAK, 0.3, 30, lambda rate: {"kind": "load", "c_rate": rate}),
    "nail": (
        {"base": "kim-2007", "valid_range": {"min_soc": "0 %", "max_soc": "100 %"}},
        None,
        20,
        300,
        lambda at: {"kind": "nail", "ambient": f"{at} degC"},
    ),
    "standard": (
        "ncr18650b",
        None,
        2,
        100,
        lambda h: {"kind": "standard", "name": "ul-1642", "convection": f"{h} W/m^2/K"},
    ),
    "arc": ("kim-2007", None, 80, 350, lambda end: {"kind": "arc", "end": f"{end} degC"}),
    "dsc": ("kim-2007", None, 1, 40, lambda ramp: {"kind": "dsc", "ramp": f"{ramp} K/min"}),
    "stack": ("example-pouch", None, 15, 0.2, stack),
    "module": ("kim-2007", None, 50, 0.2, module),
    "electrochemical": (CHEN, PEAK, 0.5, 20, lambda rate: porous("electrochemical", rate)),
    "electrode_sheet": (
        "xu-2015",
        PEAK,
        0.5,
        20,
        lambda rate: porous("electrode_sheet", rate, rows=6, tabs={"sides": "opposite"}),
    ),
    "electrochemical_pack": (
        CHEN,
        PEAK,
        0.5,
        20,
        lambda rate: porous("electrochemical_pack", rate, series=2),
    ),
}
NEVER_PASS = ("arc", "dsc")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_a_harsher_exposure_never_turns_a_non_pass_into_a_pass(kind):
    cell, checks, mild, harsh, scenario = LADDERS[kind]
    draw, count = random.Random(kind), 4 if kind.startswith("electro") else 8
    shares = [0, *((step + draw.random()) / count for step in range(count))]
    values = [round(mild * (harsh / mild) ** share, 2) for share in shares]
    passes = [outcome(cell, scenario(value), checks) == Outcome.PASSED for value in values]
    assert passes == sorted(passes, reverse=True)
    assert passes[0] == (kind not in NEVER_PASS)
    assert not passes[-1] or kind == "standard"


def complete(draw, box):
    """A cell that states every unknown, each at a value within the range that is assumed for it."""
    mass = 300 if box else 43
    shape = {"kind": "box", "width": "90 mm", "height": "100 mm", "thickness": "14 mm"}
    across = f"{draw.uniform(0.3, 2):.2f} W/m/K"
    return {
        "base": "kim-2007",
        **({"shape": shape, "mass": f"{mass} g"} if box else {}),
        "conductivity": {"across": across, "along": "20 W/m/K"},
        "short": {
            "energy": f"{draw.uniform(100, 280) * mass / 1000:.1f} Wh",
            "trigger_temperature": f"{draw.uniform(160, 200):.0f} degC",
        },
        "valid_range": {"max_temperature": f"{draw.uniform(160, 200):.0f} degC"},
        "thresholds": {"separator_melt": f"{draw.uniform(120, 135):.0f} degC"},
        "vent": {"burst_pressure": "12 bar", "headspace": "1 cm^3", "electrolyte_mass": "4 g"},
    }


DELAY = [{"minimum_propagation_delay": "2 min"}]
FLASH = {"kind": "heater", "duration": "10 min", "cut_off": "1 min"}


@pytest.mark.parametrize(
    ("box", "checks", "mild", "harsh", "scenario"),
    [
        (False, None, 120, 200, oven),
        (False, ["no_venting"], 80, 200, oven),
        (False, [{"no_runaway_before": "30 min"}], 120, 250, oven),
        (False, [{"peak_temperature_below": "600 degC"}], 120, 250, oven),
        (False, None, 2, 40, heater),
        (True, None, 50, 2000, lambda watts: FLASH | {"power": f"{watts} W"}),
        (True, None, 20, 0.1, stack),
        (True, DELAY, 20, 0.1, stack),
        (False, None, 50, 0.1, module),
        (False, DELAY, 50, 0.1, module),
    ],
)
@pytest.mark.slow
def test_leaving_a_value_out_never_turns_a_fail_into_a_pass(box, checks, mild, harsh, scenario):
    cell = complete(random.Random(f"{checks} {mild}"), box)
    assert outcome(cell, scenario(harsh), checks) == Outcome.FAILED
    for _ in range(4):  # the mildest fail is the hardest to keep
        middle = round((mild * harsh) ** 0.5, 2)
        fails = outcome(cell, scenario(middle), checks) == Outcome.FAILED
        mild, harsh = (mild, middle) if fails else (middle, harsh)
    empty = {
        "conductivity": None,
        "short": None,
        "vent": None,
        "valid_range": {"max_temperature": None},
        "thresholds": {"separator_melt": None},
    }
    for left_out in (*({key: value} for key, value in empty.items()), empty):
        assert outcome(cell | left_out, scenario(harsh), checks) != Outcome.PASSED, left_out


@pytest.mark.parametrize("cell", ["ncr18650b", "ncr18650pf", "kim-2007"])
@pytest.mark.slow
def test_the_same_oven_by_another_route_is_never_more_lenient(cell):
    draw = random.Random(cell)
    air = {"initial_temperature": "25 degC", "convection": f"{draw.uniform(5, 20):.1f} W/m^2/K"}
    air["duration"] = f"{draw.uniform(15, 60):.0f} min"
    low, high = 100.0, 200.0
    while high - low > 1:
        middle = (low + high) / 2
        passes = outcome(cell, oven(middle, **air)) == Outcome.PASSED
        low, high = (middle, high) if passes else (low, middle)
    assert 100 < low < high < 200
    hot = f"{high + 0.5} degC"
    routes = [
        {"kind": "profile", "ambient": [{"time": at, "temperature": hot} for at in ("0 s", "2 h")]},
        {"kind": "heater", "power": "1e-6 W", "ambient": hot},
        {"kind": "module", "rows": 1, "columns": 1, "gap": "1 mm", "ambient": hot},
        *([{"kind": "load", "current": "0 A", "ambient": hot}] if cell == "ncr18650pf" else []),
    ]
    assert [outcome(cell, route | air) == Outcome.PASSED for route in routes] == [False] * len(
        routes
    )


@pytest.mark.parametrize("cell", ["kim-2007", "ncr18650b", "peng-2016-lfp", "ozdemir-2022"])
def test_the_lull_after_the_burst_of_the_sei_is_no_island_of_passes(cell):
    """In an oven of a few minutes, the run ends before, in or after that burst."""
    hot, long = np.meshgrid(np.arange(380.0, 480.0), 60.0 * np.arange(4, 32), indexing="ij")
    case = parse_case({"cell": cell, "scenario": oven(150)})
    ovens = Batch(case, {"scenario.temperature": hot.ravel(), "scenario.duration": long.ravel()})
    passes = (ovens.nominal()["outcome"] == Outcome.PASSED).reshape(hot.shape).astype(int)
    assert 0 < passes.mean() < 1
    assert (np.diff(passes, axis=0) <= 0).all()
    # The known exception: for half a minute in ovens near 185 °C, this burst outruns the losses.
    known = (hot > 455) & (hot < 460) & (long == 480) & (cell == "peng-2016-lfp")
    assert (np.diff(passes, axis=1) <= known[:, :-1]).all()


@pytest.mark.parametrize(
    ("width", "height", "thickness", "across", "film"),
    [(70, 116, 27, 0.5, 150), (110, 110, 18, 1.5, 300), (60, 260, 14, 0.8, 100)],
)
def test_a_stack_of_one_cell_is_no_more_lenient_than_that_cell_in_three_dimensions(
    width, height, thickness, across, film
):
    sizes = {"width": f"{width} mm", "height": f"{height} mm", "thickness": f"{thickness} mm"}
    cell = {
        "base": "biswas-yao-2016",
        "shape": {"kind": "box", **sizes},
        "conductivity": {"across": f"{across} W/m/K", "along": "20 W/m/K"},
        "circuit": {"resistance": "6 mohm"},
    }
    air, load = {"convection": f"{film} W/m^2/K"}, {"c_rate": 4}
    alone = parse_case({"cell": cell, "scenario": {"kind": "load", **load, **air}})
    peak = alone.simulate().events["peak"].temperature[0]
    one = {"kind": "stack", "cells": 1, "ends": "convective", "duration": "1 h", **air}
    one |= {"load": load, "wiring": {"series": 1}}
    for limit, passes in ((peak - 0.1, False), (peak + 1, True)):
        checks = [{"peak_temperature_below": f"{limit} K"}]
        assert (outcome(cell, one, checks) == Outcome.PASSED) == passes
