import numpy as np
import pytest

from scenarios import parse_case, screen
from scenarios.inputs import paths
from tests.cases import case, faults, oven


def tabled(**changes):
    valid = {"min_soc": "0 %"}
    return {"base": "kim-2007", "valid_range": valid, "reactions": {"anode": changes}}


@pytest.mark.parametrize("table", [{"0 %": "0 J/g", "100 %": "1714 J/g"}, "1: 1714 J/g; 0: 0 J/g"])
def test_a_table_gives_the_cell_with_its_value_at_that_charge(table):
    half = case(oven(160), tabled(heat=table), soc="50 %")
    assert screen(half).events == screen(case(oven(160), tabled(heat="857 J/g"))).events
    assert parse_case(half.resolved()).resolved() == half.resolved()


def test_a_frequency_factor_is_interpolated_in_its_logarithm():
    tabled_case = case(oven(160), tabled(frequency_factor="0 %: 1e10 1/s; 100 %: 1e14 1/s"))
    cell = paths.replace(tabled_case, "soc", np.array([0, 0.25, 1])).physical_cell()
    assert cell.reactions[1].frequency_factor == pytest.approx([1e10, 1e11, 1e14])


def test_a_charge_below_the_valid_range_is_screened_at_its_edge():
    cell = tabled(initial_amount={"0 %": 0, "100 %": 0.8}) | {"valid_range": {"min_soc": "50 %"}}
    assert case(oven(160), cell, soc="10 %").physical_cell().reactions[1].initial_amount == 0.4


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"heat": {"0 %": "1 J/g", "50": "2 J/g"}}, "reactions.1.heat", "add '%'"),
        ({"heat": {"0 %": "1 J/g", "100 %": 2}}, "reactions.1.heat", "needs a unit"),
        ({"heat": "0 %: 1 J/g; 50 %: 2 J/g"}, "valid_range", "from 0 % to 50 %"),
        (
            {"autocatalytic_order": 1, "initial_amount": "0 %: 0.5; 100 %: 1"},
            "reactions.1.initial_amount",
            "never starts",
        ),
    ],
)
def test_a_table_that_could_mislead_is_refused(changes, field, words):
    assert words in faults(oven(100), tabled(**changes))[f"cell.{field}"]
