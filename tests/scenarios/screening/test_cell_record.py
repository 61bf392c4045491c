import pytest

from scenarios import parse_case, screen
from scenarios.cells.library import cell_names, library_cell
from scenarios.screening.cell_record import cell_record
from scenarios.validation_record.sections import recorded_rows
from tests.cases import case, oven

NCR = library_cell("ncr18650b").resolved()


@pytest.mark.parametrize(
    "cell", ["ncr18650b", NCR, NCR | {"name": "ours"}, {"base": "ncr18650b", "name": "ours"}]
)
def test_a_cell_with_the_librarys_values_has_its_record(cell):
    record = cell_record(case(oven(100), cell))
    assert record.library_cell == "ncr18650b"
    assert 0 < record.comparisons["left_out"].within < record.comparisons["left_out"].rows
    assert "Özdemir" in record.measured


@pytest.mark.parametrize("cell", [NCR | {"mass": "40 g"}, {"base": "ncr18650b", "mass": "40 g"}])
def test_a_changed_cell_cannot_borrow_a_record(cell):
    record = cell_record(case(oven(100), cell))
    assert (record.library_cell, record.comparisons, record.measured) == (None, {}, None)


@pytest.mark.parametrize(
    "cell",
    ["amiribavandpour-pouch", {"base": "amiribavandpour-pouch", "emissivity": 0.5, "name": "ours"}],
)
def test_a_cell_that_errs_on_the_unsafe_side_says_where_even_once_it_is_changed(cell):
    record = cell_record(case(oven(100), cell))
    misses = [row for row in recorded_rows("amiribavandpour-pouch") if row.unsafe]
    assert len(record.unsafe_misses) == len(misses) > 0
    assert "unsafe side" in record.summary


def test_a_pack_of_any_cylinders_under_load_shows_the_misses_of_the_pack_model():
    pack = {"kind": "module", "rows": 2, "columns": 2, "gap": "2 mm", "duration": "1 h"}
    loaded = pack | {"load": {"c_rate": 1}, "wiring": {"series": 4}}
    idle, busy = (cell_record(case(each, "a123-26650")) for each in (pack, loaded))
    assert not idle.unsafe_misses
    assert any("Large pack" in miss for miss in busy.unsafe_misses)


def test_a_class_shows_the_misses_that_bear_on_the_case():
    cell = {"datasheet": {"chemistry": "lfp", "format": "prismatic", "capacity": "100 Ah"}}
    stack = {"kind": "stack", "cells": 2, "duration": "1 h"}
    stack |= {"trigger": {"kind": "heater", "power": "500 W"}}
    alone, stacked = (cell_record(case(each, cell)).unsafe_misses for each in (oven(100), stack))
    assert not any("propagates" in miss for miss in alone)
    assert any("propagates" in miss for miss in stacked)


def test_a_cell_with_a_record_has_a_score_for_a_basis_of_which_it_has_no_row():
    scores = cell_record(case(oven(100), "ozdemir-2022-circuit")).comparisons
    assert (scores["predicted"].rows, scores["fitted"].rows, scores["solver"].rows) == (0, 0, 0)


def test_a_result_carries_its_cells_record():
    assert screen(case(oven(100))).to_dict()["cell_record"]["library_cell"] == "kim-2007"


def test_a_cell_with_its_own_evidence_shows_that():
    cell = {"base": "kim-2007", "mass": "40 g", "evidence": {"measured": "In our calorimeter."}}
    record = cell_record(case(oven(100), cell))
    assert (record.measured, record.second_hand) == ("In our calorimeter.", None)


def test_agreeing_with_another_solver_is_not_shown_as_agreeing_with_measurements():
    assert "not been compared with any measurement" in cell_record(case(oven(100))).summary


@pytest.mark.parametrize(
    ("tested", "words"),
    [
        ({"max_temperature": "90 °C"}, "no test was above 90 °C"),
        ({"min_temperature": "110 °C"}, "no test was below 110 °C"),
        ({"max_soc": "80 %"}, "no test was above 80 %"),
        (
            {"scenarios": "arc, dsc"},
            "(ARC) and differential scanning calorimetry (DSC), and this is an oven test",
        ),
        ({"scenarios": "Oven", "min_soc": "100 %", "max_temperature": "100 °C"}, None),
    ],
)
def test_a_result_says_when_its_case_lies_outside_the_tested_range(tested, words):
    warnings = screen(case(oven(100), {"base": "kim-2007", "tested_range": tested})).warnings
    outside = [warning for warning in warnings if "tested range" in warning]
    assert [words in warning for warning in outside] == ([True] if words else [])


@pytest.mark.parametrize("name", cell_names())
def test_every_library_cell_says_what_stands_behind_it(name):
    evidence = library_cell(name).evidence
    assert evidence
    assert evidence.assumed


@pytest.mark.parametrize(
    ("changes", "gone", "kept"),
    [
        ({"vent": None}, "vent.", "reactions.anode."),
        ({"reactions": {"anode": None}}, "reactions.anode.", "reactions.cathode."),
        ({"reactions": library_cell("kim-2007").resolved()["reactions"]}, "reactions.", "vent."),
    ],
)
def test_a_value_that_is_removed_takes_its_uncertainty_with_it(changes, gone, kept):
    spreads = case(oven(100), {"base": "ncr18650b"} | changes).cell.uncertainty.spreads
    assert not any(spread.path.startswith(gone) for spread in spreads)
    assert any(spread.path.startswith(kept) for spread in spreads)


def test_a_peak_above_the_valid_range_cannot_pass_a_check_on_the_peak():
    cell = {"base": "kim-2007", "valid_range": {"max_temperature": "200 °C"}}
    result = screen(case(oven(175), cell, checks=[{"peak_temperature_below": "900 °C"}]))
    assert result.verdict == "inconclusive"


def test_peng_and_jiangs_cathodes_are_harder_to_set_off_than_cobalt_oxide():
    names = ("kim-2007", "peng-2016-nmc111", "peng-2016-lfp")
    cobalt, *others = (screen(case(oven(150), name)).critical_oven_temperature_c for name in names)
    assert min(others) > cobalt


def test_the_librarys_former_words_neither_change_a_cell_nor_vouch_for_a_changed_one():
    stored = parse_case({"cell": "kim-2007", "scenario": {"kind": "arc"}}).resolved()
    stored["cell"]["evidence"] = {
        "measured": "Nothing.",
        "assumed": "The temperatures to flag.",
        "second_hand": "All other values. Three copies agree on the kinetics, and some give a "
        "heat capacity 30 % higher.",
    }
    assert cell_record(parse_case(stored)).library_cell == "kim-2007"
    stored["cell"]["emissivity"] = 0.5
    changed = cell_record(parse_case(stored))
    assert (changed.library_cell, changed.second_hand) == (None, None)
