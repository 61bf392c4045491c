import numpy as np
import pytest

from kinetics.network import ejecta as physics
from scenarios import parse_case, screen
from scenarios.kinds.assemblies import ejecta
from scenarios.kinds.assemblies.module import CYLINDERS, TOUCHING
from scenarios.screening import judging, sampling
from scenarios.screening.batch import Batch
from scenarios.screening.monte_carlo import sampled_cells
from scenarios.verdict import among_cells
from tests.cases import case, faults

CYLINDER = {"base": "ncr18650b", "uncertainty": None, "conductivity": {"across": "1 W/m/K"}}
POUCH = {"datasheet": {"chemistry": "nmc-high-nickel", "format": "pouch", "capacity": "5 Ah"}}
SHEET = {"datasheet": {"chemistry": "nmc-high-nickel", "format": "21700", "capacity": "5 Ah"}}
PRISMATIC = {"datasheet": {"chemistry": "nmc", "format": "prismatic", "capacity": "20 Ah"}}
BARE_POUCH = {
    "base": "example-pouch",
    "short": {"trigger_temperature": "150 degC", "energy": "6 Wh"},
}
SHORTED = {"trigger": {"kind": "short", "cell": 1}, "duration": "30 min"}


def pair(gap, **more):
    return {"kind": "module", "rows": 1, "columns": 2, "gap": f"{gap} mm"} | SHORTED | more


def stack(thickness, **more):
    barrier = {"solid": "aerogel", "thickness": f"{thickness} mm"}
    return {"kind": "stack", "cells": 2, "barrier": barrier} | SHORTED | more


def summary(scenario, cell=CYLINDER):
    own = case(scenario, cell)
    return own.scenario.summarise(own, own.simulate(trace=True))


def share_on_cells(own):
    totals = own.simulate().totals
    return totals["ejecta_on_cells"][0] / totals["heat_in_ejecta"][0]


def ruptured(own):
    """A test in which the first cell's side wall opens towards the second."""
    return own.with_draws(np.array([-10.0, -10.0, sampling.standard_normal(1 - 1e-9)]))


def test_cans_open_as_often_and_as_widely_as_stated():
    normals = sampling.standard_normal(sampling.points(0, 20_000, ejecta.COLUMNS))
    strength, bottom, rupture = ejecta.draw_openings(normals, 0.3, 0.1)
    assert np.log(strength).std() == pytest.approx(ejecta.STRENGTH_SD, rel=0.01)
    assert [np.mean(bottom > 0), np.mean(rupture >= 0)] == pytest.approx([0.3, 0.1], rel=0.01)
    assert np.median(bottom[bottom > 0]) == pytest.approx(ejecta.BOTTOM_SHARES[2], rel=0.01)
    assert np.nanmean(rupture) == pytest.approx(np.pi, rel=0.01)


@pytest.mark.parametrize(
    ("scenario", "cell"),
    [(pair(20, columns=4), CYLINDER), (stack(20, cells=3, ends="convective"), POUCH)],
)
@pytest.mark.parametrize(("vent", "kept"), [({"vent_area": "0 mm^2"}, 1.0), ({}, 2 / 3)])
def test_an_insulated_casing_stores_all_that_does_not_leave_by_its_vent(scenario, cell, vent, kept):
    insulated = {"casing": {"emissivity": 0, "thickness": "10 mm"} | vent, "duration": "60 s"}
    own = case(scenario | insulated | {"convection": "0 W/m^2/K"}, cell)
    solution = own.simulate()
    totals = {name: value[0] for name, value in solution.totals.items()}
    went = ejecta.destinations(solution, cased=True)
    ejected = went.pop("heat_ejected_j")
    assert sum(went.values()) == pytest.approx(ejected)
    assert solution.cells.released.sum() == pytest.approx(
        totals["heat_stored"] + totals["heat_in_vapour"] + went["out_of_the_casing_j"], rel=1e-5
    )
    if not solution.events["propagation"].occurred[0]:
        missed = ejected - went["to_other_cells_j"]
        assert went["to_the_gas_in_the_casing_j"] == pytest.approx(kept * missed, rel=0.01)


def test_a_casings_gas_warms_cells_beyond_the_plumes_reach_and_a_large_vent_spares_them():
    far = [
        summary(pair(20, columns=6, casing=casing)).details["cells"][-1]["hottest_point_c"]
        for casing in ({"vent_area": "0 cm^2"}, {}, {"vent_area": "100 cm^2"}, None)
    ]
    assert far == sorted(far, reverse=True)
    assert far[1] > far[3] + 10


def test_a_casing_full_of_burning_cells_gets_no_hotter_than_their_ejecta():
    own = case(pair(0, rows=4, columns=4, casing={}, vents="at-neighbours"), CYLINDER)
    solution = own.simulate(trace=True)
    assert solution.by_cell["runaway"].occurred.all()
    hottest = physics.temperature(own.physical_cell())
    assert solution.trace["casing_gas_temperature"].max() < hottest


def test_a_stated_share_holds_at_any_distance_and_is_the_floor_of_a_sampled_test():
    stated = case(pair(30, ejecta_share="2 %"), CYLINDER)
    assert share_on_cells(stated) == pytest.approx(0.02)
    assert share_on_cells(stated.with_draws(np.zeros(3))) == pytest.approx(0.02)
    assert "As the case states, 2 %" in " ".join(summary(pair(30, ejecta_share="2 %")).conditions)


def test_a_deposit_passes_its_heat_to_the_can_over_minutes():
    # With 200 s, a tenth arrives in 20 s and 95 % in 10 min. The air adds 2 mW/K.
    cell = CYLINDER | {"emissivity": 0}
    own = case(pair(20, convection="0 W/m^2/K", duration="10 min"), cell)
    solution = own.simulate(trace=True)
    times, warmed = solution.trace["time"], solution.trace["cell_2_temperature"]
    ejected = solution.events["runaway"].time[0]
    start = np.interp(ejected, times, warmed)
    whole = solution.totals["ejecta_on_cells"][0] / (own.cell.mass * own.cell.specific_heat)
    assert np.interp(ejected + 20, times, warmed) - start < 0.25 * whole
    assert warmed[-1] - start > 0.9 * whole


def test_only_loose_cans_with_modelled_ejecta_have_the_lesser_contact():
    def contact(cell, **more):
        own = case(pair(0, **more), cell)
        return own.scenario.with_its_contact(own).layout().contact

    assert contact(CYLINDER) == CYLINDERS.touching
    assert contact(CYLINDER | {"vent": None}) == contact(CYLINDER, ejecta_share="10 %") == TOUCHING
    assert contact(CYLINDER, casing={}) == TOUCHING
    assert contact(CYLINDER, contact_conductance="1 W/K") == 1


@pytest.mark.slow
def test_a_low_stated_share_buys_no_pass():
    for share in ({}, {"ejecta_share": 0}):
        result = screen(case(pair(1, rows=2, **share), CYLINDER))
        assert [doubt.code for doubt in result.doubts] == ["cell_uncertainty"]
        assert "where the ejecta go" in result.uncertainty.summary


def test_a_rupture_sets_off_a_near_cell_unless_something_stands_between_them():
    def spreads(scenario):
        return ruptured(case(scenario, CYLINDER)).simulate().events["propagation"].occurred[0]

    assert spreads(pair(3))
    assert spreads(pair(3, filler="polyurethane-foam"))
    assert not any(map(spreads, [pair(30), pair(3, sleeves=True), pair(3, filler="aerogel")]))


def test_a_prismatic_can_ruptures_and_a_pouch_opens_at_its_edges_instead():
    can, pouch = case(stack(1), PRISMATIC), case(stack(1, duration="5 s"), POUCH)
    assert share_on_cells(ruptured(can)) > share_on_cells(can) + 0.05
    assert share_on_cells(ruptured(pouch)) < share_on_cells(pouch)
    assert "open at their edges" in " ".join(summary(stack(10), POUCH).conditions)


def test_the_way_that_the_vents_face_orders_the_neighbours_shares():
    away, covered, aimed = (
        share_on_cells(case(pair(40, vents=vents), CYLINDER))
        for vents in ("away", "covered", "at-neighbours")
    )
    assert 0 < away < covered < aimed
    assert "scenario.vents" in faults(pair(1, vents="up"), CYLINDER)


def test_only_a_case_that_expects_a_runaway_among_ejecting_cells_is_sampled_for_them():
    sampled = case(pair(2), CYLINDER)
    assert sampled_cells(sampled).shape[1] == ejecta.COLUMNS
    assert not Batch(sampled, normals=sampled_cells(sampled)).take(0).as_case().is_uncertain()
    assert not sampled.without_uncertainty().is_uncertain()
    assert not case(pair(2, trigger=None), CYLINDER).is_uncertain()
    assert not case(pair(2), CYLINDER | {"vent": None}).is_uncertain()


def test_a_runaway_that_no_trigger_starts_fills_the_casing_too():
    heated = pair(5, trigger=None, casing={}, ambient="250 degC", duration="2 h")
    assert summary(heated).details["ejecta"]["to_the_gas_in_the_casing_j"] > 0


def test_a_cell_that_states_no_ejecta_is_tried_with_them_in_a_casing():
    bare = CYLINDER | {"vent": None, "emissivity": 0.1}  # so that its body heats the other little
    assert screen(case(pair(40), bare)).verdict == "pass"
    result = screen(case(pair(40, casing={"vent_area": "0 mm^2", "clearance": "30 mm"}), bare))
    assert [doubt.code for doubt in result.doubts] == ["unknown_ejecta"]


@pytest.mark.parametrize(
    "scenario", [pair(6, vents="at-neighbours"), pair(6, ejecta_share="30 %"), pair(3)]
)
def test_a_cell_that_states_no_ejecta_is_tried_with_them_in_open_air(scenario):
    bare = CYLINDER | {"vent": None, "emissivity": 0.1}
    assert [doubt.code for doubt in screen(case(scenario, bare)).doubts] == ["unknown_ejecta"]


@pytest.mark.parametrize(
    ("scenario", "cell"), [(pair(40), CYLINDER | {"vent": None}), (stack(15), BARE_POUCH)]
)
def test_assumed_ejecta_need_no_sample_where_the_harshest_draws_pass(scenario, cell, monkeypatch):
    monkeypatch.delattr(judging, "try_assemblies")
    monkeypatch.delattr(judging.variants, "try_assemblies")
    assert screen(case(scenario, cell)).verdict == "pass"


def test_the_harshest_draws_rupture_a_can_at_each_of_its_neighbours():
    own = case(pair(5, rows=3, columns=3), CYLINDER)
    paths = own.scenario.ejecta_paths(own.physical_cell())
    normals = np.array(ejecta.bounding_normals(paths, 4, is_pouch=False))
    openings = ejecta.draw_openings(normals, ejecta.BOTTOM_CHANCE, ejecta.SIDE_CHANCE)
    assert np.degrees(openings.rupture) == pytest.approx([0, 90, 180, 270], abs=0.01)
    assert openings.bottom == pytest.approx(1)


def test_a_casings_gas_meets_the_whole_box():
    roomy = pair(50, casing={"solid": "aluminium", "thickness": "10 mm", "clearance": "50 mm"})
    own = case(roomy, CYLINDER)
    shape = own.cell.shape
    x, y, z = 2 * shape.diameter + 0.15, shape.diameter + 0.1, shape.height + 0.1
    assert own.casing_area() == pytest.approx(2 * (x * y + y * z + z * x))
    assert not own.simulate().events["propagation"].occurred[0]


def test_a_vent_that_is_large_beside_the_walls_is_a_slip():
    result = screen(case(pair(15, sleeves=True, casing={"vent_area": "1 m^2"}), CYLINDER))
    assert [doubt.code for doubt in result.doubts] == ["implausible_scenario"]
    assert "its vent has 1 m²" in " ".join(result.conditions)
    assert result.reasons[-1].endswith("cell 1 runs away at once, and no other cell follows.")


@pytest.mark.slow
def test_only_a_short_that_the_case_changes_is_doubted_in_a_datasheet_cell():
    def tried(cell):
        own = case(stack(20), cell)
        return {each.code for each in among_cells.variants(own, own.simulate())}

    lfp = {"datasheet": {"chemistry": "lfp", "format": "prismatic", "capacity": "32 Ah"}}
    assert "unknown_stored_energy" not in tried(lfp)
    assert "unknown_stored_energy" in tried(PRISMATIC | {"short": {"energy": "30 Wh"}})


def test_a_stack_says_what_to_write_in_place_of_a_gap_of_air():
    assert "barrier: {solid:" in faults(stack(1, gap="2 mm"), POUCH)["scenario.gap"]
    air = stack(1, barrier={"solid": "air", "thickness": "2 mm"})
    assert "barrier: {solid:" in faults(air, POUCH)["scenario.barrier.solid"]
    assert "leave the filler out" in faults(pair(2, filler="air"), CYLINDER)["scenario.filler"]


def test_two_default_cells_20_mm_apart_in_open_air_do_not_fail():
    assert not parse_case({"scenario": pair(20)}).simulate().events["propagation"].occurred[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    "keys",
    [
        {"scenario": pair(20), "cell": SHEET},
        {"scenario": stack(10), "cell": POUCH},
    ],
)
def test_cells_that_are_well_apart_or_well_insulated_pass(keys):
    assert screen(parse_case(keys)).verdict == "pass"
