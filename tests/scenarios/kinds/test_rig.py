import math

import numpy as np
import pytest

from scenarios import parse_case, screen
from scenarios.kinds.rig import preset
from scenarios.screening.batch import Batch
from scenarios.screening.monte_carlo import sampled_cells
from scenarios.verdict.unknowns import gradient_bound
from tests.cases import EVEN, LUMPED, case, faults, heater

BLOCK = {"heat_capacity": "20 J/K", "contact": "0.5 W/K", "losses": "0.05 W/K"}
CERTAIN = {"uncertainty": {"heat_capacity": 0, "contact": 0, "losses": 0}}
KIM = {"base": "kim-2007"} | EVEN


def rig_in(screened):
    return screened.scenario.exposure(screened).heater.rig


def test_an_ideal_rig_is_the_default_and_is_not_sampled():
    result = screen(case(heater(30, rig="ideal")))
    assert result.events["runaway"].time_s == pytest.approx(194.54, rel=1e-3)
    assert "heater_temperature_c" not in result.trace
    assert not case(heater(30)).is_uncertain()


def test_a_preset_scales_with_the_area_that_it_covers():
    side = rig_in(case(heater(30, rig="film")))
    patch = rig_in(case(heater(30, rig="film", covered_area="10 cm^2")))
    assert side.area == pytest.approx(math.pi * 0.018 * 0.065)
    assert side.contact / patch.contact == pytest.approx(side.area / 1e-3)
    box = case(heater(30, rig="plate"), "example-pouch")
    assert rig_in(box).area == pytest.approx(box.cell.shape.width * box.cell.shape.height)


def test_a_block_takes_what_it_leaves_out_from_its_base():
    rig = rig_in(case(heater(30, rig={"base": "film", "losses": "0.2 W/K"})))
    assert rig.losses == 0.2
    assert rig.contact == pytest.approx(preset("film")["values"]["contact"] * rig.area)


@pytest.mark.parametrize("rig", ["film", BLOCK, {"base": "plate"} | CERTAIN])
def test_a_resolved_case_holds_its_rig(rig):
    screened = case(heater(30, rig=rig))
    assert rig_in(parse_case(screened.resolved())) == rig_in(screened)


def test_bad_rigs_are_refused_with_the_cause():
    assert "plate" in faults(heater(30, rig="plat"))["scenario.rig"]
    assert "required" in faults(heater(30, rig={"contact": "1 W/K"}))["scenario.rig.losses"]
    assert "scenario.rig.contact" in faults(heater(30, rig=BLOCK | {"contact": "0 W/K"}))
    oven = {"kind": "standard", "name": "ul-1642", "rig": "film"}
    assert "has none" in faults(oven)["scenario.rig"]


def test_the_result_describes_the_rig_and_samples_it_for_a_cell_with_no_uncertainty():
    result = screen(case(heater(30, rig=BLOCK, cut_off="runaway")))
    assert any("20 J/K" in sentence for sentence in result.conditions)
    assert result.trace["heater_temperature_c"][10] > result.trace["temperature_c"][10]
    times = result.uncertainty.runaway_time_s
    assert times["p5"] < 0.98 * result.events["runaway"].time_s < 0.96 * times["p95"]
    assert result.uncertainty.band
    assert "only the heater's rig" in result.uncertainty.summary


def test_sampled_rigs_have_the_stated_spread_beside_sampled_cells():
    screened = case(heater(30, rig=BLOCK | {"uncertainty": {"losses": 0.5}}), "ncr18650b")
    sample = Batch(screened, normals=sampled_cells(screened)).as_case()
    rig = rig_in(sample)
    spreads = np.log([rig.heat_capacity, rig.contact, rig.losses]).std(axis=1)
    assert spreads == pytest.approx([0.1, 0.3, 0.5], rel=0.05)
    assert not sample.is_uncertain()


def test_a_pass_must_hold_for_the_rigs_uncertainty():
    def verdict(rig):
        checks = [{"peak_temperature_below": "70 degC"}]  # it settles 35 K above the air
        return screen(case(heater(2, "3 h", rig=rig), KIM, checks=checks, **LUMPED)).verdict

    assert (verdict(BLOCK | CERTAIN), verdict(BLOCK)) == ("pass", "inconclusive")


@pytest.mark.parametrize("cell", [KIM, {"base": "kim-2007", "conductivity": {"across": "1 W/m/K"}}])
def test_a_run_that_ends_with_its_heat_still_in_the_rig_does_not_pass(cell):
    """18 kJ would lift cell and rig by 200 K, but after 30 s the cell has had little of it."""
    slow = {"heat_capacity": "55 J/K", "contact": "0.2 W/K", "losses": "0 W/K"} | CERTAIN
    even = {"acknowledge": "implausible_body"}
    result = screen(case(heater(600, "30 s", rig=slow, convection="0 W/m^2/K"), cell, **even))
    assert result.events["peak"].temperature_c < 90
    assert result.verdict == "inconclusive"
    assert [doubt.code for doubt in result.doubts] == ["still_heating"]
    assert screen(case(heater(20, "30 s", rig=slow), cell, **even)).verdict == "pass"


@pytest.mark.parametrize("rig", [BLOCK, BLOCK | {"heat_capacity": "500 J/K", "contact": "9 W/K"}])
def test_the_gradient_bound_is_no_cooler_than_a_resolved_cell(rig):
    scenario = heater(3, "1 h", rig=rig | CERTAIN, initial_temperature="100 degC")
    lumped = case(scenario)
    factor, offset, _ = gradient_bound(lumped, lumped.simulate())
    bound = lumped.on_trial(heat_factor=factor, offset=offset).simulate()
    poor = {"base": "kim-2007", "conductivity": {"across": "0.3 W/m/K", "along": "20 W/m/K"}}
    peaks = [
        each.events["peak"].temperature[0] for each in (case(scenario, poor).simulate(), bound)
    ]
    assert peaks[0] <= peaks[1]


def test_a_standards_heater_takes_a_rig():
    result = screen(case({"kind": "standard", "name": "ul-9540a-cell", "rig": "film"}))
    assert "heater_temperature_c" in result.trace
    assert not any("behind the ramp" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("cell", "keys"),
    [
        ("example-pouch", {"kind": "stack", "layers": ["cell"] * 3, "convection": "0 W/m^2/K"}),
        ("kim-2007", {"kind": "module", "rows": 3, "columns": 3, "gap": "1 mm"}),
    ],
)
def test_a_trigger_among_cells_gives_its_rigs_losses_to_them(cell, keys):
    middle = 2 if keys["kind"] == "stack" else 5
    trigger = {
        "kind": "heater",
        "cell": middle,
        "power": "20 W",
        "rig": BLOCK | {"losses": "1 W/K"},
    }
    scenario = keys | {"trigger": trigger, "duration": "20 s", "volumes_per_cell": 1}
    solution = case(scenario, {"base": cell, "emissivity": 0}).simulate(trace=True)
    assert solution.totals["heat_stored"][0] == pytest.approx(400, rel=0.01)
    assert solution.trace["heater_temperature"][-1] > solution.trace["temperature"][-1]
