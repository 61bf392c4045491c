import pytest

from scenarios import InputError, load_case, parse_case
from scenarios.inputs.documents import dump_document
from tests.cases import case, faults, oven


def test_all_faults_are_listed_at_once_by_path():
    cell = {"base": "kim-2007", "emissivity": 1.2, "mas": "4 g", "reactions": {"sei": {"heat": 3}}}
    scenario = {"kind": "oven", "initial_temperature": "-300 degC", "duration": float("nan")}
    found = faults(scenario, cell, soc=80)
    assert "between 0 and 1" in found["cell.emissivity"]
    assert "did you mean 'mass'" in found["cell.mas"]
    assert "J/g" in found["cell.reactions.0.heat"]
    assert "required" in found["scenario.temperature"]
    assert "absolute zero" in found["scenario.initial_temperature"]
    assert "NaN" in found["scenario.duration"]
    assert "%" in found["soc"]


@pytest.mark.parametrize("junk", [None, 5, True, "x", [], [[1]], {"a": {}}, {1: 2}, 1e999])
@pytest.mark.parametrize("key", ["cell", "scenario", "soc", "runaway_rate"])
def test_junk_is_refused_with_its_field(key, junk):
    with pytest.raises(InputError) as refusal:
        parse_case({"scenario": oven(100), key: junk})
    assert all(fault.field.startswith(key) for fault in refusal.value.faults)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"autocatalytic_order": 1, "initial_amount": 1}, "cell.reactions.0.initial_amount"),
        ({"name": "=1+1"}, "cell.reactions.0.name"),
        ({"name": "anode"}, "cell.reactions.1.name"),
        ({"loading": None}, "cell.reactions.0.loading"),
    ],
)
def test_a_reaction_that_could_mislead_is_refused(change, field):
    assert field in faults(oven(100), {"base": "kim-2007", "reactions": {"sei": change}})


def test_changes_to_a_base_merge_by_key_and_by_reaction_name():
    changes = {"shape": {"height": "70 mm"}, "reactions": {"anode": {"mass": "9 g"}, "sei": None}}
    cell = case(oven(100), {"base": "kim-2007"} | changes).cell
    assert (cell.shape.diameter, cell.shape.height) == pytest.approx((0.018, 0.07))
    assert [reaction.name for reaction in cell.reactions] == ["anode", "cathode", "electrolyte"]
    assert (cell.reactions[0].loading, cell.reactions[0].mass) == (None, pytest.approx(0.009))
    assert cell.name == "kim-2007 (modified)"


def test_a_cell_file_is_found_beside_the_case_and_only_given_a_folder(tmp_path):
    (tmp_path / "mine.yaml").write_text("base: kim-2007\nmass: 47 g\n")
    data = {"cell": "mine.yaml", "scenario": oven(100)}
    (tmp_path / "case.yaml").write_text(dump_document(data))
    cell = load_case(tmp_path / "case.yaml").cell
    assert (cell.name, cell.mass) == ("mine", pytest.approx(0.047))
    for reference in (str(tmp_path / "mine.yaml"), {"base": str(tmp_path / "mine.yaml")}):
        assert "command line" in "".join(faults(oven(100), reference).values())


def test_cell_files_in_a_ring_are_refused(tmp_path):
    (tmp_path / "ring.yaml").write_text("base: ring.yaml\n")
    with pytest.raises(InputError, match="ring"):
        parse_case({"cell": "ring.yaml", "scenario": oven(100)}, tmp_path)


def test_an_unknown_cell_or_kind_names_the_nearest():
    found = faults({"kind": "ovn"}, "kim2007")
    assert "'kim-2007'" in found["cell"]
    assert "'oven'" in found["scenario.kind"]


def test_a_resolved_case_keeps_values_as_they_were_written():
    assert case(oven(100, "1,5 h")).resolved()["scenario"]["duration"] == "1.5 h"
