"""Prismatic and pouch cells from their datasheets, in stacks."""

import pytest

from kinetics.network.meshes import Solid
from kinetics.network.stack import Fluid, Slab
from scenarios import parse_case, screen
from scenarios.calibration.stacks import measured
from scenarios.calibration.stacks.fit import Course
from scenarios.cells.classes.flat import recorded_flat_cells
from scenarios.kinds.assemblies.contact import with_contact
from scenarios.validation.sources.propagation.stacks import fitted_rows
from scenarios.validation.spreading import spreading
from tests.cases import case, datasheet
from tests.kinetics.lumped.test_solver import INERT

STACK = {"kind": "stack", "trigger": {"kind": "heater", "power": "200 W"}, "duration": "15 min"}


def runaways(scenario, cell):
    return case(STACK | scenario, cell).on_trial(volumes=8).simulate().cells.events["runaway"].time


@pytest.mark.parametrize("test", [measured.LFP_280, measured.NMC_156], ids=["lfp", "nmc"])
def test_a_large_stack_burns_out_with_the_measured_delays_and_peaks(test):
    assert [row.quantity for row in fitted_rows(test) if not row.within] == []


@pytest.mark.slow
def test_the_large_lfp_stack_spreads_less_often_at_the_charge_at_which_the_real_one_did_not():
    full, less = (
        spreading(parse_case(test.case()), 64).chance
        for test in (measured.LFP_280, measured.LFP_280_AT_80)
    )
    assert less < full


def test_the_large_lfp_stack_is_slower_at_a_lower_state_of_charge():
    full, less = (
        Course.of(parse_case(test.case()).on_trial(volumes=16).simulate()).delay
        for test in (measured.LFP_280, measured.LFP_280_AT_80)
    )
    assert less > full


@pytest.mark.slow
def test_a_stack_that_spread_through_a_barrier_is_no_pass():
    (test,) = (each for each in measured.LEFT_OUT if each.rows == "624")
    assert screen(parse_case(test.case())).verdict != "pass"


def test_the_short_takes_as_long_as_a_front_needs_to_cross_the_cell():
    cell = parse_case(measured.NMC_156.case()).cell
    speed = recorded_flat_cells().oxide_speed
    assert cell.short.time_constant == pytest.approx(0.079 / speed, rel=0.01)


def test_a_cylinder_has_no_contact_and_no_diffusion_limit():
    cell = case({"kind": "arc"}, datasheet("nmc", "18650", 2.6)).cell
    assert cell.contact_resistance is None
    assert not any(reaction.diffusion_limit for reaction in cell.reactions)


def test_a_cells_contact_acts_as_a_stated_one_does():
    contact = {"contact_resistance": "0.004 m^2*K/W"}
    own = runaways({"cells": 2}, {"base": "example-pouch"} | contact)
    stated = runaways({"layers": ["cell", contact, "cell"]}, "example-pouch")
    assert own == pytest.approx(stated, rel=1e-6)
    assert own[1] > runaways({"layers": ["cell", "cell"]}, "example-pouch")[1]


@pytest.mark.parametrize(
    ("gap", "added"),
    [
        ([], 0.01),
        ([Slab(1e-3, Solid(0.25, 1e6))], 0.006),
        ([Slab(1e-3, Solid(0.05, 1e6))], 0.0),
        ([Slab(1e-3, Solid(200, 1e6), coolant=Fluid(500, 300))], 0.0),
        ([0.002], 0.0),
    ],
)
def test_a_barrier_counts_towards_the_contact(gap, added):
    block = Slab(1e-3, Solid(200, 1e6))
    layers = with_contact([block, INERT, *gap, INERT, *gap, INERT], 0.01)
    filled = [pytest.approx(added / 2), *gap, pytest.approx(added / 2)] if added else gap
    assert layers == [block, INERT, *filled, INERT, *filled, INERT]


def test_a_contact_that_looks_like_a_slip_earns_no_pass():
    cell = {"base": "example-pouch", "contact_resistance": "0.08 m^2*K/W"}
    barrier = {"solid": "aerogel", "thickness": "10 mm"}
    result = screen(case(STACK | {"cells": 2, "barrier": barrier}, cell))
    assert result.verdict != "pass"
    assert any("contact_resistance" in each["message"] for each in result.to_dict()["doubts"])


def test_a_single_cell_does_not_pass_by_its_hot_share_alone():
    cell = datasheet("lfp", "prismatic", 60) | {"uncertainty": None}
    cell["short"] = {"trigger_temperature": "140 degC"}
    heater = {"kind": "heater", "power": "500 W", "duration": "70 s"}
    keys = {"cell": cell, "scenario": heater, "checks": [{"no_runaway_before": "65 s"}]}
    result = screen(parse_case(keys))
    assert result.verdict == "inconclusive"
    assert any("hottest point" in each["message"] for each in result.to_dict()["doubts"])
