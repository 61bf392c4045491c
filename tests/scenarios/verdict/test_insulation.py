"""What insulates, or releases its heat, better than anything real does earns no pass."""

import numpy as np
import pytest

from kinetics.constants import STEFAN_BOLTZMANN
from scenarios import screen
from scenarios.cells.materials import MATERIALS
from scenarios.kinds.assemblies.barriers.solid import values_of
from scenarios.verdict import plausibility
from scenarios.verdict.doubts import layers
from scenarios.verdict.unknowns import barriers
from scenarios.verdict.unknowns.radiation import least_conductivity
from tests.cases import case, datasheet, oven

POUCH = {"base": "example-pouch", "short": {"energy": "11 Wh", "trigger_temperature": "190 degC"}}
HEATED = {"trigger": {"kind": "heater", "cell": 1, "power": "200 W"}, "duration": "15 min"}
MODULE = {"kind": "module", "rows": 1, "columns": 2, "gap": "4 mm"} | HEATED
# Typical values of datasheets, from memory: the density, and the conductivity by the °C.
REAL = {
    "aerogel blanket": (160, {0: 0.015, 200: 0.025, 400: 0.046, 600: 0.089}),
    "microporous board": (230, {25: 0.019, 400: 0.024, 600: 0.029, 800: 0.034}),
    "dense microporous board": (450, {200: 0.022, 800: 0.035}),
    "ceramic paper": (190, {200: 0.05, 600: 0.08, 1000: 0.16}),
    "ceramic blanket": (64, {200: 0.06, 600: 0.17, 1000: 0.4}),
    "stone wool": (40, {10: 0.035, 300: 0.11, 600: 0.32}),
    "melamine foam": (9, {20: 0.035, 200: 0.08}),
    "polyurethane foam": (32, {10: 0.022, 100: 0.034}),
    "cork": (120, {20: 0.038, 150: 0.05}),
    "calcium silicate": (870, {20: 0.17, 600: 0.2}),
    "plasterboard": (950, {20: 0.16, 100: 0.16}),
    "rubber": (1100, {20: 0.13, 100: 0.13}),
    "PVC": (1400, {20: 0.12, 60: 0.14}),
    "mica": (2150, {20: 0.15, 600: 0.2}),
    "PTFE": (2200, {20: 0.23, 200: 0.25}),
}


def solid(density, conductivity, **more):
    if isinstance(conductivity, dict):
        said = {f"{at} degC": f"{value} W/m/K" for at, value in conductivity.items()}
    else:
        said = f"{conductivity} W/m/K"
    heat = {"specific_heat": "1000 J/kg/K"}
    return {"conductivity": said, "density": f"{density} kg/m^3"} | heat | more


def slab(material, millimetres=8):
    return {"solid": material, "thickness": f"{millimetres} mm"}


def stack(*between, **more):
    return {"kind": "stack", "layers": ["cell", *between, "cell"]} | HEATED | more


def pair(material, **more):
    return {"kind": "stack", "cells": 2, "barrier": slab(material)} | HEATED | more


def codes(result):
    return [doubt.code for doubt in result.doubts]


def slips(written):
    return [doubt.code for doubt in layers.slips(written, None) if doubt.applies]


AIR = solid(1.2, 0.026, failure_temperature="1500 degC")


def test_a_gas_conducts_as_two_grey_faces_exchange():
    at = np.linspace(300, 1300, 2001)
    flux = np.trapezoid(least_conductivity(at, 0 * at, 1.2, 0.008), at) / 0.008
    exchanged = STEFAN_BOLTZMANN * (1300**4 - 300**4) / (1 / 0.9 + 1 / 0.9 - 1)
    assert flux == pytest.approx(exchanged, rel=1e-4)


@pytest.mark.parametrize(
    "scenario",
    [
        pair(AIR),
        pair(solid(1.2, 0.026)),
        stack(slab(solid(1.2, {25: 0.026, 600: 0.061, 1500: 0.1}))),
        stack(*[slab(AIR, 1)] * 8),
    ],
)
def test_air_written_as_a_solid_earns_no_pass_and_the_remedy_names_a_real_gap(scenario):
    (doubt,) = screen(case(scenario, POUCH)).doubts
    assert (doubt.code, "after_failure: gap" in doubt.remedy) == ("unknown_barrier", True)


def test_the_gap_that_the_remedy_names_spreads_the_runaway():
    gap = slab(AIR | {"failure_temperature": "0 degC"}) | {"after_failure": "gap"}
    assert screen(case(stack(gap), POUCH)).verdict == "fail"


@pytest.mark.parametrize("density", [6, 10, 20])
def test_a_light_wool_cannot_claim_to_insulate_when_hot(density):
    (doubt,) = screen(case(pair(solid(density, {25: 0.035, 1500: 0.05})), POUCH)).doubts
    assert "too light" in doubt.message


@pytest.mark.parametrize(
    ("scenario", "said"),
    [
        (MODULE | {"filler": AIR}, "leave the filler out"),
        (MODULE | {"casing": slab(solid(1.2, 0.026))}, "clearance"),
    ],
)
def test_air_as_a_filler_or_a_casing_is_tried_with_its_radiation(scenario, said):
    written = case(scenario)
    variant = next(barriers.variants(written, written.simulate()))
    assert said in variant.advice
    assert variant.solution.solved[0]


def test_air_as_a_casing_keeps_out_no_fire():
    fire = {"trigger": None, "ambient": "600 degC", "initial_temperature": "25 degC"}
    scenario = MODULE | fire | {"duration": "10 min", "casing": slab(solid(1.2, 0.026), 50)}
    written = case(scenario)
    nominal = written.simulate()
    variant = next(barriers.variants(written, nominal))
    assert [each.events["runaway"].occurred[0] for each in (nominal, variant.solution)] == [0, 1]


def test_air_that_stays_cool_raises_no_doubt():
    assert screen(case(pair(AIR, trigger=None, ambient="60 degC"), POUCH)).verdict == "pass"


@pytest.mark.parametrize("name", [*REAL, *MATERIALS])
def test_a_real_material_is_plausible_and_has_room_for_its_radiation(name):
    material = solid(*REAL[name]) if name in REAL else values_of(name).resolved()
    written = case(pair(material), POUCH)
    assert not slips(written)
    hottest = written.stated_values().get("scenario.barrier.solid.conductivity.last_temperature")
    assert not barriers._lit_through(written, barriers._own_solids(written), hottest or 1500.0)


@pytest.mark.parametrize("dense", [solid(2100, 0.03), solid(1200, 0.02), solid(900, 0.025)])
def test_no_dense_solid_insulates_as_a_foam_does_wherever_it_is_written(dense):
    table = dense | {"conductivity": {"25 degC": "0.3 W/m/K", "99 degC": dense["conductivity"]}}
    stacks = [pair(dense), pair(table), stack(slab(dense))]
    stacks += [pair("mica", **{key: slab(dense)}) for key in ("plate", "casing")]
    modules = [MODULE | {"filler": table}, MODULE | {"casing": slab(dense)}]
    for written in (*(case(each, POUCH) for each in stacks), *map(case, modules)):
        assert slips(written) == ["implausible_scenario"]


@pytest.mark.parametrize("material", [solid(2100, 0.03), solid(1.2, 0.026)])
def test_nor_does_a_can(material):
    cell = {"base": "kim-2007", "conductivity": {"across": "1 W/m/K"}, "shell": slab(material, 1)}
    assert slips(case(MODULE, cell)) == ["implausible_body"]


def test_the_contacts_between_two_cells_add_up():
    contact, foil = {"contact_resistance": "0.06 m^2*K/W"}, slab("aluminium", 0.1)
    for between in ([contact, contact], [contact, foil, contact]):
        assert slips(case(stack(*between), POUCH)) == ["implausible_scenario"]
    assert codes(screen(case(stack(*[contact] * 5), POUCH))) == ["implausible_scenario"]
    assert not slips(case(stack(contact, "cell", contact), POUCH))


def shorting(time, base="kim-2007", energy="8 Wh", trigger=125):
    short = {"trigger_temperature": f"{trigger} degC", "energy": energy, "time_constant": time}
    return {"base": base, "short": short}


IEC = {"kind": "standard", "name": "iec-62133-2"}
WARM_STACK = {"kind": "stack", "cells": 2, "ambient": "110 degC", "duration": "1 h"}


@pytest.mark.parametrize(
    ("scenario", "cell", "keys"),
    [
        (IEC, shorting("10 h"), {}),
        (IEC, shorting("0 %: 10 s; 100 %: 10 h"), {}),
        (oven(115), shorting("10 h"), {}),
        (oven(60), shorting("10 h"), {"checks": [{"minimum_margin": "70 K"}]}),
        (WARM_STACK, shorting("100 h", "example-pouch", trigger=100), {}),
    ],
)
def test_a_short_that_takes_hours_earns_no_pass_where_it_may_set_in(scenario, cell, keys):
    assert "implausible_kinetics" in codes(screen(case(scenario, cell, **keys)))


def test_nor_does_a_token_of_a_short_among_cells_that_stay_calm():
    cell = shorting("10 s", "example-pouch", "0.01 Wh", 100)
    assert "implausible_heat" in codes(screen(case(WARM_STACK, cell)))


def test_a_slow_short_that_is_far_off_or_acknowledged_is_no_doubt():
    assert screen(case(oven(60), shorting("10 h"))).verdict == "pass"
    meant = case(IEC, shorting("10 h"), acknowledge=["implausible_kinetics"])
    assert screen(meant).verdict == "pass"


@pytest.mark.parametrize(
    "sheet", [("lfp", "prismatic", 314), ("lfp", "pouch", 20), ("nmc", "prismatic", 150)]
)
def test_the_short_of_a_class_is_plausible(sheet):
    written = case(oven(300, "10 h"), datasheet(*sheet), resolution="lumped")
    solution = written.simulate()
    assert solution.events["short"].occurred[0]
    assert not any(doubt.applies for doubt in plausibility.doubts(written, solution))
