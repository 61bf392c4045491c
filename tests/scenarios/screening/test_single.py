"""Results against an independent solver's (LSODA at rtol 1e-9), and the verdict's rules."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from kinetics.solution import Settings
from scenarios import load_case, parse_case, screen
from scenarios.cells.library import library_cell
from scenarios.kinds import KINDS
from scenarios.screening.batch import Batch
from tests.cases import case, heater, oven

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize(
    ("cell", "scenario", "runaway", "peak"),
    [
        ("kim-2007", oven(130), None, 134.57),
        ("kim-2007", oven(140), None, 147.73),
        ("kim-2007", oven(150), (2148.6, 199.58), 482.24),
        ("kim-2007", oven(175), (845.28, 204.38), 563.67),
        ("kim-2007", oven(155, ramp="5 K/min"), (2465.1, 201.92), 523.23),
        ("kim-2007", heater(5, "2 h"), None, 112.32),
        ("kim-2007", heater(30), (194.54, 191.55), 615.21),
        ("ozdemir-2022", oven(115), None, 127.63),
        ("ozdemir-2022", oven(155), (725.90, 172.57), 1242.15),
        ("ozdemir-2022", heater(20), (235.30, 155.58), 1264.02),
    ],
)
def test_the_reference_solutions_are_met(cell, scenario, runaway, peak):
    result = screen(case(scenario, cell))
    assert result.verdict == ("fail" if runaway else "pass")
    assert result.events["peak"].temperature_c == pytest.approx(peak, abs=0.5)
    if runaway:
        assert result.events["runaway"].time_s == pytest.approx(runaway[0], rel=1e-3)
        assert result.events["runaway"].temperature_c == pytest.approx(runaway[1], abs=0.5)
    else:
        assert result.events["runaway"] is None


@pytest.mark.parametrize(("cell", "critical"), [("kim-2007", 145.52), ("ozdemir-2022", 119.42)])
@pytest.mark.parametrize("temperature", [60, 140, 300])
def test_every_oven_carries_its_critical_temperature_and_margin(cell, critical, temperature):
    result = screen(case(oven(temperature), cell))
    assert result.critical_oven_temperature_c == pytest.approx(critical, abs=0.1)
    assert result.margin_k == pytest.approx(critical - temperature, abs=0.1)


@pytest.mark.parametrize("seconds", [1300, 1800, 2100, 2148])
def test_a_run_that_ends_on_the_way_to_runaway_is_inconclusive(seconds):
    result = screen(case(oven(150, f"{seconds} s")))
    assert result.verdict == "inconclusive"
    assert "self-heating" in result.reasons[0]


@pytest.mark.parametrize(
    ("cell", "scenario"),
    [
        ("nmc-21700", oven(250)),
        ("nmc-21700", oven(175)),
        ("kim-2007", oven(300)),
        ("kim-2007", heater(30)),
        ("ncr18650b", heater(100)),
    ],
)
def test_no_run_passes_whose_cell_would_run_away_although_taken_out_at_its_end(cell, scenario):
    nominal = {"base": cell, "uncertainty": None, "conductivity": None}
    ends = np.linspace(0.3, 0.999, 400) * screen(case(scenario, nominal)).events["runaway"].time_s
    passed = Batch(case(scenario, nominal), {"scenario.duration": ends}).nominal()["outcome"] == 2
    if scenario["kind"] == "oven":
        rescued, path = scenario | {"cooling": {"hold": "1 h"}}, "scenario.duration"
    else:
        rescued, path = scenario | {"cut_off": "1 s", "duration": "1 h"}, "scenario.cut_off.time"
    lost = Batch(case(rescued, nominal), {path: ends}).nominal()["outcome"] == 0
    assert passed.any()
    assert not (passed & lost).any()


def test_a_short_exposure_passes_with_the_time_at_which_it_would_not():
    result = screen(case(oven(150, "10 min")))
    assert result.verdict == "pass"
    assert "35.8 min" in result.warnings[0]


def slow_cell(heat):
    """It heats itself at 0.24 K/s for each 100 J/g, and ever more slowly."""
    reaction = {"name": "slow", "frequency_factor": "0.002 1/s", "activation_energy": "0 J/mol"}
    reaction |= {"heat": f"{heat} J/g", "mass": "42 g"}
    return {"base": "kim-2007", "reactions": [reaction]}


def test_a_slow_excursion_of_50_k_is_inconclusive():
    large, small = (
        screen(case(oven(28), slow_cell(heat), acknowledge="implausible_heat"))
        for heat in (200, 80)
    )
    assert large.events["peak"].temperature_c > 78 > small.events["peak"].temperature_c
    assert (large.verdict, small.verdict) == ("inconclusive", "pass")
    assert "50 K" in large.reasons[0]


def test_a_raised_runaway_rate_does_not_make_a_runaway_pass():
    fast = slow_cell(600)
    assert screen(case(oven(28), fast)).verdict == "fail"
    assert screen(case(oven(28), fast, runaway_rate="2 K/s")).verdict == "inconclusive"


def test_a_solve_that_runs_out_of_budget_is_never_a_pass(monkeypatch):
    monkeypatch.setattr(Settings, "step_budget", lambda *_: 2)
    result = screen(case(heater(3, "2 h")))
    assert [doubt.code for doubt in result.doubts] == ["solve_failed"]
    assert "limit on the number of steps" in result.reasons[0]
    assert result.checks[0].passed is None


def test_a_solve_that_breaks_down_at_its_first_step_is_inconclusive(monkeypatch):
    monkeypatch.setattr("kinetics.network.stack._SKIN", 0.0)  # so that the open end jumps
    layers = [{"contact_resistance": "0.01 m^2*K/W"}, "cell"]
    stack = {"kind": "stack", "layers": layers, "ends": "convective", "duration": "1 h"}
    hot = stack | {"ambient": "100 degC", "initial_temperature": "25 degC"}
    result = screen(case(hot, "example-pouch"))
    assert (result.verdict, result.doubts[0].code) == ("inconclusive", "solve_failed")
    assert list(result.trace["temperature_c"]) == [pytest.approx(25)]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"valid_range": {"max_temperature": "120 degC"}}, "only up to 120 °C"),
        ({"valid_range": {"min_soc": "50 %", "max_soc": "80 %"}}, "80 % SOC"),
        (
            {"mass": "42 kg", "reactions": library_cell("kim-2007").resolved()["reactions"]},
            "density",
        ),
    ],
)
def test_a_cell_outside_its_range_on_the_unsafe_side_is_inconclusive(changes, words):
    result = screen(case(oven(130), {"base": "kim-2007"} | changes))
    assert result.verdict == "inconclusive"
    assert words in " ".join(result.reasons)


def test_a_lower_charge_is_screened_as_full_and_says_so():
    half, full = screen(case(oven(150), soc="50 %")), screen(case(oven(150)))
    assert half.events == full.events
    assert "screened as full" in half.warnings[0]


def test_constant_fuel_runs_away_sooner_and_fails():
    result = screen(case(oven(150), constant_fuel=True))
    assert result.verdict == "fail"
    assert result.events["runaway"].time_s < 2148
    assert set(result.trace["anode_amount"]) == {0.75}


def test_a_cells_thresholds_are_flagged_reached_or_not():
    rows = {row.name: row for row in screen(case(oven(100))).critical_temperatures}
    assert rows["max_operating_temperature"].reached
    assert not rows["separator_melt"].reached
    assert rows["separator_melt"].temperature_c == pytest.approx(130)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kinds_example_resolves_to_a_case_with_the_same_result(kind):
    first = case(KINDS[kind].example, KINDS[kind].example_cell or "example-vented")
    again = parse_case(json.loads(json.dumps(first.resolved())))
    assert again.resolved() == first.resolved()
    if not (first.is_long() or kind == "module"):  # their own tests solve them, on coarse meshes
        result = json.loads(json.dumps(screen(first).to_dict(), allow_nan=False))
        assert screen(again).to_dict() == result


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.yaml")), ids=lambda path: path.name)
@pytest.mark.slow
def test_an_example_gives_the_verdict_that_it_announces(path):
    assert f"# Verdict: {screen(load_case(path)).verdict}" in path.read_text("utf-8")


@pytest.mark.slow
def test_a_screening_does_not_import_sympy():
    code = "import sys, scenarios as s; s.screen(s.load_case('examples/oven.yaml'))"
    code += "; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True)
    assert b"numba" in run.stdout.split()
    assert b"sympy" not in run.stdout.split()


def test_a_slipped_unit_of_heat_or_of_the_oven_is_pointed_out():
    heats = {name: {"heat": "500 J/kg"} for name in ("sei", "anode", "cathode", "electrolyte")}
    slipped = case(oven(150) | {"temperature": "150 K"}, {"base": "kim-2007", "reactions": heats})
    assert {doubt.code for doubt in screen(slipped).doubts} == {
        "implausible_heat",
        "implausible_temperature",
    }
