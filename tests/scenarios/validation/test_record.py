from collections import Counter
from pathlib import Path

import pytest

from scenarios import InputError
from scenarios.cells.library import cell_names
from scenarios.inputs.data_folder import data_folder
from scenarios.validation import Comparison
from scenarios.validation.currency import changes
from scenarios.validation.manual import manual_page, summary_table
from scenarios.validation.rerun import is_slow, obstacle, rerun, select, source_names
from scenarios.validation_record.sections import Section, recorded, recorded_rows, save


@pytest.mark.parametrize("name", [n for n in source_names() if not is_slow(n)])
@pytest.mark.slow
def test_the_record_of_a_quick_source_is_current(name):
    if missing := obstacle(name, data_folder()):
        pytest.skip(missing)
    assert not list(changes(rerun(name, data_folder())))


def test_every_recorded_miss_has_a_reason_and_every_cell_is_in_the_library():
    assert all(row.within or (row.reason and row.unsafe is not None) for row in recorded_rows())
    assert {row.cell for row in recorded_rows()} <= {None, *cell_names()}
    assert set(recorded()) == set(source_names())


def test_a_miss_without_a_reason_cannot_be_recorded():
    row = Comparison("paper", "fitted").fact("vents", True, False)
    with pytest.raises(ValueError, match="no reason: vents"):
        save(Section(name="paper", title="", method="", rows=[row]))


def test_a_miss_that_names_no_unsafe_side_cannot_be_recorded():
    row = Comparison("paper", "fitted").fact("vents", True, False, reason="Why.")
    with pytest.raises(ValueError, match="no unsafe side: vents"):
        save(Section(name="paper", title="", method="", rows=[row]))


def test_no_quantity_of_a_source_stands_twice_in_the_record():
    names = Counter((row.source, row.quantity) for row in recorded_rows())
    assert [name for name, count in names.items() if count > 1] == []


def test_the_manual_and_the_readme_show_the_present_record():
    root = Path(__file__).parents[3]
    page = (root / "docs/reference/validation.md").read_text("utf-8")
    assert page == manual_page(list(recorded().values()))
    assert summary_table(recorded_rows()) in (root / "README.md").read_text("utf-8")


def test_sources_are_selected_by_name_or_by_the_source_of_their_rows():
    assert select(["solver"]) == ["solver"]
    assert "solver" in select(["lsoda"])
    assert select(["heater-9540a", "m50_propagation"]) == ["calorimetry", "propagation_m50"]
    with pytest.raises(InputError, match="did you mean 'solver'"):
        select(["sovler"])


def test_the_manual_shows_a_miss_with_its_reason():
    row = Comparison("paper", "fitted").near(
        "a|b", 1, 3, "K", tolerance=1, reason="Too hot.", unsafe="above"
    )
    page = manual_page([Section(name="paper", title="Paper", method="Run.", rows=[row])])
    assert "| paper | a\\|b | 1 ± 1 K | 3 K | fitted | **no** (1), unsafe side |" in page
    assert "1. Too hot." in page
