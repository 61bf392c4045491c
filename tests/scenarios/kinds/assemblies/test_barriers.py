"""Barriers as a case writes them, and what a pass needs of them."""

import pytest

from scenarios import critical, parse_case, screen
from scenarios.cells.materials import MATERIALS
from scenarios.kinds.assemblies.barriers.busbar import assumed_conductance
from scenarios.kinds.assemblies.barriers.solid import values_of
from scenarios.screening.limits.limit import find_limit
from scenarios.verdict.doubts.layers import slips as of_layers
from scenarios.verdict.doubts.slips import of_scenario
from tests.cases import case, datasheet, faults
from tests.studies import run

CELL = {
    "base": "example-pouch",
    "valid_range": {"max_temperature": "1000 degC"},
    "short": {"energy": "5.5 Wh", "trigger_temperature": "300 degC"},
}
FOAM = {"conductivity": "0.04 W/m/K", "density": "70 kg/m^3", "specific_heat": "1500 J/kg/K"}
MINERAL = {"conductivity": "0.3 W/m/K", "density": "2100 kg/m^3", "specific_heat": "870 J/kg/K"}
WAX = {"latent_heat": "150 J/g", "start": "42 degC", "end": "48 degC"}


def pair(solid, thickness="8 mm", **more):
    return {
        "kind": "stack",
        "cells": 2,
        "barrier": {"solid": solid, "thickness": thickness},
        "trigger": {"kind": "heater", "power": "200 W"},
        "duration": "15 min",
    } | more


def slips(written):
    found = (*of_scenario(written, None), *of_layers(written, None))
    return [doubt.code for doubt in found if doubt.applies]


def codes(result):
    return [doubt.code for doubt in result.doubts]


def test_a_table_reads_alike_as_a_block_and_on_one_line_and_is_stored_as_it_was_read():
    block = case(
        pair(FOAM | {"conductivity": {"600 degC": "0.09 W/m/K", "300 K": "20 mW/m/K"}}), CELL
    )
    line = case(pair(FOAM | {"conductivity": "300 K: 0.02 W/m/K; at 600 °C: 0.09 W/m/K"}), CELL)
    for each in (block, line, parse_case(block.resolved())):
        table = each.scenario.barrier.solid.conductivity
        assert table.temperatures == pytest.approx((300, 873.15))
        assert table.values == pytest.approx((0.02, 0.09))


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("conductivity", {"25 degC": "0.02 W/m/K"}, "from 2 to 50 rows"),
        ("conductivity", {25: "0.02 W/m/K", 600: "0.09 W/m/K"}, "keys are temperatures"),
        ("conductivity", "25 K: 0.02 W/m/K; 600 K: 0.09 W/m/K", "keys are temperatures"),
        ("conductivity", "0 °C: 0.02 W/m/K; 273.15 K: 0.09 W/m/K", "twice"),
        ("specific_heat", "25 °C: 1 J/kg/K; 600 °C: 1.2 J/kg/K", "must be between"),
        ("melting", WAX | {"end": "42 degC"}, "above the start"),
        ("melting", WAX | {"latent_heat": "150000 J/g"}, "must be between"),
    ],
)
def test_a_faulty_solid_is_refused_with_its_cause(key, value, said):
    ((field, message),) = faults(pair(FOAM | {key: value}), CELL).items()
    assert field.startswith(f"scenario.barrier.solid.{key}")
    assert said in message


@pytest.mark.parametrize(
    "slip",
    [
        {"conductivity": "25 °C: 0.002 W/m/K; 600 °C: 0.09 W/m/K"},
        {"conductivity": "298 °C: 0.02 W/m/K; 873 °C: 0.09 W/m/K"},
        {"specific_heat": "25 °C: 1000 J/kg/K; 600 °C: 12000 J/kg/K"},
        {"melting": WAX | {"latent_heat": "1500 J/g"}},
        {"dehydration": WAX | {"latent_heat": "4500 J/g"}},
        {"failure_temperature": "2192 degC"},
    ],
)
def test_a_slip_of_unit_in_a_barrier_or_a_filler_is_a_doubt(slip):
    module = {"kind": "module", "rows": 1, "columns": 2, "gap": "2 mm", "duration": "1 min"}
    for each in (case(pair(FOAM | slip), CELL), case(module | {"filler": FOAM | slip})):
        assert slips(each) == ["implausible_scenario"]


@pytest.mark.parametrize("name", MATERIALS)
def test_a_named_material_written_out_is_plausible(name):
    written = case(pair(values_of(name).resolved()), CELL)
    assert not slips(written)


def test_a_foam_with_no_failure_temperature_cannot_earn_a_pass():
    assert codes(screen(case(pair(FOAM), CELL))) == ["unknown_barrier"]
    lasting = screen(case(pair(FOAM | {"failure_temperature": "1300 degC"}), CELL))
    assert lasting.verdict == "pass"


@pytest.mark.parametrize(
    "solid",
    [
        FOAM | {"specific_heat": "25 °C: 1500 J/kg/K; 1200 °C: 1500 J/kg/K"},
        FOAM | {"dehydration": WAX | {"end": "1200 degC"}},
        MINERAL | {"melting": WAX | {"start": "160 degC", "end": "1200 degC"}},
    ],
)
def test_neither_a_heat_nor_a_density_stands_in_for_a_failure_temperature(solid):
    assert codes(screen(case(pair(solid, "30 mm"), CELL))) == ["unknown_barrier"]


def test_a_foam_that_lasts_by_its_table_of_conductivity_passes_with_a_warning():
    solid = FOAM | {"conductivity": "25 °C: 0.04 W/m/K; 1200 °C: 0.04 W/m/K"}
    result = screen(case(pair(solid), CELL))
    assert result.verdict == "pass"
    assert any("is taken to last up to 1200 °C" in warning for warning in result.warnings)


def test_a_sheet_that_the_cell_has_not_the_energy_to_consume_is_no_fail():
    thick, thin = (screen(case(pair("silicone-foam", each), CELL)) for each in ("200 mm", "1 mm"))
    assert (codes(thick), thin.verdict) == (["unknown_barrier"], "fail")
    assert (thick.checks[0].passed, thick.checks[0].detail) == (None, thick.doubts[0].message)


@pytest.mark.slow
def test_a_limit_says_that_no_thickness_passes_because_the_barrier_fails():
    limit = find_limit(case(pair("polyurethane-foam", volumes_per_cell=8), CELL))
    assert limit.passing_value is None
    assert "a barrier reaches its failure temperature" in limit.summary


def test_an_aerogel_with_its_room_temperature_conductivity_earns_no_pass_that_needs_it():
    cold = FOAM | {"conductivity": "0.012 W/m/K", "failure_temperature": "1300 degC"}
    cold |= {"density": "290 kg/m^3", "specific_heat": "360 J/kg/K"}
    (doubt,) = screen(case(pair(cold, "2.5 mm"), CELL)).doubts
    assert (doubt.code, "is not stated" in doubt.message) == ("unknown_barrier", True)
    level = cold | {"conductivity": "25 °C: 0.012 W/m/K; 1100 °C: 0.012 W/m/K"}
    assert screen(case(pair(level, "2.5 mm"), CELL)).verdict == "pass"


def test_a_mineral_sheet_with_no_failure_temperature_passes_with_a_warning():
    result = screen(case(pair(MINERAL, "30 mm"), CELL))
    assert result.verdict == "pass"
    assert any("is taken to last" in warning for warning in result.warnings)
    assert "barriers" not in result.details


def test_a_refractory_sheet_above_its_service_limit_stays_in_place_with_a_warning():
    block = {"solid": "steel", "thickness": "1 mm", "initial_temperature": "1300 degC"}
    layers = [block, {"solid": "aerogel", "thickness": "20 mm"}, "cell"]
    result = screen(case(pair(None, cells=None, barrier=None, trigger=None, layers=layers), CELL))
    assert "barrier_failure" not in result.events
    assert any("above its assumed service limit" in warning for warning in result.warnings)


def test_a_foam_that_stays_cool_raises_no_doubt():
    result = screen(case(pair(FOAM, trigger=None, ambient="60 degC"), CELL))
    assert (result.verdict, result.doubts) == ("pass", [])


def test_a_failure_is_an_event_with_its_time_and_place_and_a_gap_delays_the_next_cell():
    delays = []
    for after in ("contact", "gap"):
        scenario = pair("polyurethane-foam")
        scenario["barrier"]["after_failure"] = after
        result = screen(case(scenario, CELL))
        event, (row,) = result.events["barrier_failure"], result.details["barriers"]
        assert event.temperature_c == pytest.approx(250)
        assert result.events["runaway"].time_s < event.time_s < result.events["propagation"].time_s
        assert (row["place"], row["failure_time_s"]) == ("between cells 1 and 2", event.time_s)
        last = [values[-1] for name, values in result.trace.items() if name.startswith("at_")]
        assert max(last) - min(last) < 30  # the field shows no cold layer where the foam was
        delays.append(result.details["propagation"]["first_delay_s"])
    assert delays[0] < delays[1]


def test_a_failure_that_lets_heat_out_to_a_cold_plate_earns_no_pass():
    cooled = {"coefficient": "20000 W/m^2/K"}
    layers = [
        {"solid": "copper", "thickness": "5 mm", "coolant": cooled},
        {"solid": "polyurethane-foam", "thickness": "5 mm"},
        "cell",
        {"solid": "mica", "thickness": "4 mm"},
        "cell",
    ]
    keys = {"cells": None, "barrier": None, "layers": layers, "convection": "0 W/m^2/K"}
    scenario = pair(None, trigger={"kind": "short"}, **keys)
    assert codes(screen(case(scenario, CELL))) == ["unknown_barrier"]


def test_a_modules_filler_fails_around_the_cell_that_runs_away():
    module = {"kind": "module", "rows": 1, "columns": 3, "gap": "5 mm", "filler": "polypropylene"}
    module |= {"trigger": {"kind": "heater", "cell": 2, "power": "50 W"}, "duration": "10 min"}
    result = screen(case(module))
    rows = {row["place"]: row["failure_time_s"] for row in result.details["barriers"]}
    assert rows["around cell 2"] == result.events["barrier_failure"].time_s


def test_a_datasheet_cell_gets_an_assumed_busbar_and_no_other_does():
    shape = {"kind": "box", "width": "174 mm", "height": "207 mm", "thickness": "72 mm"}
    large = case(pair("aerogel"), datasheet("lfp", "prismatic", 280, shape=shape, mass="5.4 kg"))
    assert assumed_conductance(large.cell) == pytest.approx(200 * 280 / 3e6 / 0.132)
    assert assumed_conductance(case(pair("aerogel"), CELL).cell) == 0


def test_a_busbar_or_a_side_plate_defeats_a_barrier_that_would_hold():
    assert screen(case(pair("aerogel"), CELL)).verdict == "pass"
    for way_round in ({"busbar_conductance": "2 W/K"}, {"plate": {"contact": "5000 W/m^2/K"}}):
        assert screen(case(pair("aerogel", **way_round), CELL)).verdict == "fail"


def test_the_search_varies_the_layer_that_lasts():
    sheets = [{"solid": name, "thickness": "1 mm"} for name in ("polyurethane-foam", "mica")]
    stack = case(pair(None, cells=None, barrier=None, layers=["cell", *sheets, "cell"]), CELL)
    assert stack.scenario.critical_paths() == ["scenario.layers.2.thickness"]


@pytest.mark.slow
def test_a_study_varies_a_latent_heat_by_its_path():
    base = {"cell": CELL, "scenario": pair(MINERAL | {"dehydration": WAX}, "3 mm")}
    sweep = {"scenario.barrier.solid.dehydration.latent_heat": ["0 J/g", "1500 J/g"]}
    assert [row["verdict"] for row in run(base, sweep=sweep).rows] == ["fail", "pass"]


@pytest.mark.slow
def test_the_critical_thickness_of_a_sheet_that_dries_parts_spreading_from_not():
    edge = critical(case(pair("gypsum"), CELL)).to_dict()["critical_value"]
    for factor, spreads in ((0.9, True), (1.1, False)):
        solution = case(pair("gypsum", f"{factor * edge} mm", duration="2 h"), CELL).simulate()
        assert solution.events["propagation"].occurred[0] == spreads


def test_a_barrier_that_fails_at_once_leaves_the_cells_as_they_are_with_none():
    cell = CELL | {"contact_resistance": "0.004 m^2*K/W"}
    gone = pair(FOAM | {"failure_temperature": "20 degC"})
    with_it, without = (
        case(each, cell).simulate().events["propagation"].time[0]
        for each in (gone, gone | {"barrier": None})
    )
    assert with_it == pytest.approx(without, rel=0.01)
