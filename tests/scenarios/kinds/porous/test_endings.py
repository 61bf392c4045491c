"""How a load ends on an empty cell, on a mesh that fails, and before it has begun."""

import pytest

from kinetics.load import Stop
from scenarios import parse_case, screen
from scenarios.inputs.errors import InputError
from scenarios.kinds.porous import base

POUCH = "amiribavandpour-pouch"
MIXING = {"base": POUCH, "electrochemistry": {"parameters": POUCH, "heat_of_mixing": True}}
COLD = {"ambient": "-20 °C", "convection": "30 W/m^2/K"}
WARMING = {"initial_temperature": "0 °C", "ambient": "70 °C"}
WARMING |= {"convection": "0.3 W/m^2/K", "radiation": False}
SOFT, HARD = {"short_resistance": "200 mohm"}, {"short_resistance": "5 mohm"}
SLOW = pytest.mark.slow


def case(load, cell=POUCH, **more):
    scenario = {"kind": "electrochemical", "load": load, "mesh": "coarse"} | more
    return parse_case({"cell": cell, "scenario": scenario})


def summary(chosen):
    return chosen.scenario.summarise(chosen, chosen.simulate(trace=True))


def test_a_short_ends_when_the_cell_is_empty():
    found = summary(case(SOFT))
    load, moments = found.details["load"], found.details["profiles"]["moments"]
    assert load["stopped_by"] == "an empty cell"
    assert 1 < load["time_s"] / (3.6 * 3600 * 0.2 / 3.6) < 1.3  # 3.6 Ah at about 3.6 V
    assert load["mean_rise_k"] > 20
    assert [each["discharged_percent"] for each in moments] == pytest.approx([5, 50, 95], abs=4)


@SLOW
def test_a_cell_that_warms_after_its_short_is_followed_on():
    solution = case({"short_resistance": "1 ohm"}, **WARMING).simulate()
    assert solution.run.stop == Stop.EMPTY
    assert solution.end_time[0] > 1e7


@SLOW
def test_the_standard_mesh_takes_over_where_the_coarse_one_fails():
    found = summary(case({"c_rate": 2, "min_voltage": "1.5 V"}, **COLD))
    assert found.details["load"]["stopped_by"] == "the cut-off voltage"
    assert "failed on the coarse mesh" in found.warnings[-1]
    assert "standard mesh" in found.conditions[1]


@SLOW
def test_a_load_cut_short_on_the_coarse_mesh_names_the_finer_ones():
    doubts = {each.code: each for each in screen(case({"c_rate": 1}, **COLD)).doubts}
    assert "mesh: standard" in doubts["load_cut_short"].remedy


@pytest.mark.parametrize(
    ("room", "stop"), [(0, Stop.UNSOLVED), pytest.param(1000, Stop.TOO_HOT, marks=SLOW)]
)
def test_a_short_makes_no_more_heat_than_the_energy_that_it_draws(monkeypatch, room, stop):
    chosen = case(HARD, MIXING, convection="10 W/m^2/K")
    monkeypatch.setattr(base, "MAX_UNKNOWNS", room)
    run = chosen.simulate().run
    assert run.stop == stop
    assert run["electrical_energy"][0, -1] < 4.2 * run["charge"][0, -1]


@pytest.mark.parametrize(
    ("ambient", "cause"),
    [("-18 °C", "below the cut-off of 2.5 V"), pytest.param("135 °C", "holds only", marks=SLOW)],
)
def test_a_load_that_never_begins_has_its_cause_named(ambient, cause):
    result = screen(case({"c_rate": 2}, ambient=ambient, duration="1 s"))
    assert cause in " ".join([*result.reasons, *result.warnings])
    assert (result.details["load"]["lowest_voltage_v"] < 2.5) == ("cut-off" in cause)


def test_the_limit_on_a_time_is_given_in_days():
    with pytest.raises(InputError, match="between 0 s and 366 d"):
        case(SOFT, profiles={"times": ["-1 s"]})
