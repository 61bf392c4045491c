"""Profiles through the electrodes and histories on a sheet, against conservation and analysis."""

import numpy as np
import pytest

from kinetics.constants import FARADAY
from kinetics.electrochemistry.sheet import Plan, Tab
from kinetics.electrochemistry.system import Probe
from scenarios import InputError, parse_case
from scenarios.kinds.porous import figures, places

# Gu and Wang's Table II, and their 3C in A/m². The coarse mesh has 8, 4 and 8 volumes.
LAYERS, ACTIVE, PORES = np.array([128e-6, 76e-6, 190e-6]), (0.471, 0.297), (0.357, 0.724, 0.444)
DENSITY = 3 * 22.6
NEGATIVE, POSITIVE = slice(0, 8), slice(12, 20)
INSULATED = {"convection": "0 W/m^2/K", "radiation": False, "mesh": "coarse"}
CORNERS = [{"x": f"{x} mm", "y": f"{y} mm"} for y in (14.5, 101.5) for x in (17.5, 52.5)]


def case_of(cell, kind, soc=1, **more):
    scenario = {"kind": kind, "load": {"c_rate": 3}} | INSULATED | more
    return parse_case({"cell": cell, "soc": soc, "scenario": scenario})


def summarised(*arguments, **more):
    case = case_of(*arguments, **more)
    solution = case.simulate(trace=True)
    return solution, case.scenario.summarise(case, solution)


@pytest.fixture(scope="module")
def cell():
    chosen = {"depths_of_discharge": ["60 %", "99 %"], "times": ["100 s", "0 s", "1 h"]}
    return summarised("gu-wang", "electrochemical", profiles=chosen)[1]


@pytest.fixture(scope="module")
def sheet():
    """Its places are the centres of the four corner units, and the middle of the sheet."""
    keys = {"rows": 4, "columns": 2, "tabs": {"width": "15 mm", "length": "15 mm"}}
    keys |= {"places": [*CORNERS, {"y": "58 mm"}], "depth_of_discharge": "50 %"}
    keys["profiles"] = {"depths_of_discharge": ["50 %"], "place": 4}
    return summarised("xu-2015", "electrode_sheet", **keys)


def test_profiles_are_at_the_chosen_moments_that_the_load_reaches(cell):
    moments = cell.details["profiles"]["moments"]
    assert [each["time_s"] for each in moments] == pytest.approx([0, 100, 0.6 * 1200])
    (warning,) = cell.warnings
    assert "no profile at 99 % depth of discharge or at " in warning


def test_the_solids_lithium_follows_the_charge_passed_and_the_salt_is_conserved(cell):
    for moment in cell.details["profiles"]["moments"]:
        moved, lithium = DENSITY * moment["time_s"] / FARADAY, moment["mean_lithium_mol_per_l"]
        negative, positive = (1e3 * np.mean(lithium[side]) for side in (NEGATIVE, POSITIVE))
        assert negative == pytest.approx(0.53 * 26390 - moved / LAYERS[0] / ACTIVE[0], rel=1e-4)
        assert positive == pytest.approx(0.17 * 22860 + moved / LAYERS[2] / ACTIVE[1], rel=1e-4)
        pores = np.repeat(LAYERS * PORES / (8, 4, 8), (8, 4, 8))
        assert np.average(moment["salt_mol_per_l"], weights=pores) == pytest.approx(2, rel=1e-4)


def test_each_electrode_reacts_with_the_whole_current_and_obeys_ohms_law_at_its_foil(cell):
    moment = cell.details["profiles"]["moments"][-1]
    reaction, solid = moment["reaction_current_a_per_cm3"], moment["solid_potential_v"]
    assert 1e6 * np.mean(reaction[NEGATIVE]) * LAYERS[0] == pytest.approx(DENSITY, rel=1e-4)
    assert 1e6 * np.mean(reaction[POSITIVE]) * LAYERS[2] == pytest.approx(-DENSITY, rel=1e-4)
    assert solid[0] == pytest.approx(-DENSITY * LAYERS[0] / 16 / 47.1, rel=1e-3)
    drop = DENSITY * LAYERS[2] / 16 / (3.8 * 0.297)
    assert solid[-1] - moment["positive_foil_v"] == pytest.approx(drop, rel=0.2)
    assert solid[8:12] == [None] * 4


def test_the_two_potentials_differ_by_the_open_circuit_potential_and_the_overpotential(cell):
    moment = cell.details["profiles"]["moments"][-1]
    keys = ("solid_potential_v", "electrolyte_potential_v", "surface_overpotential_v")
    solid, electrolyte, overpotential = (np.array(moment[key][NEGATIVE]) for key in keys)
    filled = np.array(moment["surface_lithium_mol_per_l"][NEGATIVE]) / 26.39
    resting = -0.16 + 1.32 * np.exp(-3 * filled)  # Eq. 8
    assert solid - electrolyte - overpotential == pytest.approx(resting, abs=1e-4)


def test_a_blend_on_charge_has_profiles_near_the_start_the_middle_and_the_end():
    blend = {"base": "kim-2007", "electrochemistry": "Chen2020_composite"}
    load = {"c_rate": -0.5, "stop_after": "10 min"}
    moments = summarised(blend, "electrochemical", 0.5, load=load)[1].details["profiles"]["moments"]
    assert [each["time_s"] for each in moments] == pytest.approx([30, 300, 570], abs=6)
    assert moments[1]["discharged_percent"] == pytest.approx(-100 * 0.5 * 300 / 3600, rel=0.02)


def test_a_long_load_keeps_few_profiles_but_those_around_a_chosen_moment():
    time = np.arange(100_000.0)
    kept = time[Probe(np.ones(1), [70_000.5], [2 * 80_000.5]).rows(time, 2 * time)]
    assert len(kept) < 1000
    assert {0, 70_000, 70_001, 80_000, 80_001, 99_999} <= set(kept)


def test_a_place_reads_a_linear_field_exactly():
    plan = Plan(0.3, 0.5, 3, 5, (Tab(0, 0.3, 0), Tab(0, 0.3, 0)))
    x, y = np.meshgrid([0.05, 0.15, 0.25], [0.05, 0.15, 0.25, 0.35, 0.45])
    field = (2 * x + 7 * y).ravel()
    assert plan.weights(0.11, 0.42) @ field == pytest.approx(2 * 0.11 + 7 * 0.42)
    assert plan.weights(0.3, 0) @ field == pytest.approx(2 * 0.25 + 7 * 0.05)


def test_a_place_agrees_with_the_maps(sheet):
    solution, summary = sheet
    maps = {each["title"]: each["frames"][0]["values"] for each in summary.details["maps"]}
    row = np.abs(solution.run.time - 0.05 * solution.run.time[-1]).argmin()
    columns = {"Temperature": "temperature_c", "Current density": "current_density_a_per_m2"}
    for title, name in columns.items():
        found = [summary.trace[f"place_{number}_{name}"][row] for number in range(1, 6)]
        field = np.array(maps[title])
        assert found == pytest.approx([*field[0], *field[-1], field[1:3].mean()], rel=1e-5)


def test_the_profile_at_a_place_holds_the_charge_that_left_that_place(sheet):
    _, summary = sheet
    (moment,), table = summary.details["profiles"]["moments"], summary.details["places"]
    assert table[3]["discharged_percent"] > 50 > table[0]["discharged_percent"]
    moved = table[3]["discharged_percent"] / 100 * 16.5 * 3600 / FARADAY
    left = 0.86 * 31540 - moved / (107 * 0.07 * 0.116 * 59e-6 * 0.56)
    assert 1e3 * np.mean(moment["mean_lithium_mol_per_l"][NEGATIVE]) == pytest.approx(left, 1e-4)


def test_the_heat_at_the_units_and_in_the_tabs_is_all_that_the_current_makes(sheet):
    solution, _ = sheet
    centres = [(x, y) for x in (0.0175, 0.0525) for y in (np.arange(4) + 0.5) * 0.029]
    heat = np.mean([places.histories(solution, at)["heat_kw_per_m3"][0] for at in centres])
    tabs = 49.5**2 / 107 * (1 / (6.33e7 * 9e-6) + 1 / (3.83e7 * 16e-6))  # each is one square
    whole = sum(rows[0] for rows in figures.heats(solution).values())
    assert 1e3 * heat * 107 * 0.07 * 0.116 * 196e-6 + tabs == pytest.approx(whole, rel=1e-5)


def test_mirrored_places_are_alike_under_tabs_as_wide_as_the_sheet():
    keys = {"rows": 4, "columns": 3, "tabs": {"width": "70 mm"}, "depth_of_discharge": "5 %"}
    trace = summarised("xu-2015", "electrode_sheet", places=CORNERS, **keys)[1].trace
    low, _, left, right = (trace[f"place_{n}_current_density_a_per_m2"][0] for n in range(1, 5))
    assert left == pytest.approx(right, rel=1e-6)
    assert left > 1.001 * low


@pytest.mark.slow
def test_a_load_that_cannot_be_applied_makes_no_heat_at_any_place():
    summary = summarised("gu-wang", "electrode_sheet", rows=2, load={"power": "50 kW"})[1]
    assert summary.trace["place_1_heat_kw_per_m3"] == pytest.approx(0)
    assert "profiles" not in summary.details


@pytest.mark.parametrize(
    ("kind", "keys", "message"),
    [
        ("electrode_sheet", {"places": [{"y": "117 mm"}]}, r"places\.0\.y: is off .* 116 mm high"),
        ("electrode_sheet", {"places": [{"x": "8 cm", "y": "0 mm"}]}, "70 mm wide"),
        ("electrode_sheet", {"places": [{"y": "6 cm"}], "aspect_ratio": 2}, "54 mm high"),
        ("electrode_sheet", {"places": [{"y": "-1 mm"}]}, "must be between"),
        ("electrode_sheet", {"places": [{"y": "1 mm"}] * 10}, "limit of 9"),
        ("electrode_sheet", {"profiles": {"place": 4}}, "at most 3, the number of places"),
        ("electrochemical", {"places": [{"y": "1 mm"}]}, "only for kind: electrode_sheet"),
        ("electrochemical", {"profiles": {"place": 1}}, "only for kind: electrode_sheet"),
        ("electrochemical", {"profiles": {"times": ["1 s"] * 7}}, "limit of 6"),
        (
            "electrochemical",
            {"profiles": {"times": ["1 s"] * 4, "depths_of_discharge": ["1 %"] * 3}},
            "7 profiles; the limit is 6",
        ),
        ("electrochemical_pack", {"series": 2, "profiles": {}}, "only for one cell"),
    ],
)
def test_places_and_moments_that_cannot_be_had_are_refused(kind, keys, message):
    with pytest.raises(InputError, match=message):
        case_of("xu-2015", kind, **keys)
