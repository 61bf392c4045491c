import json
import math

import numpy as np
import pytest

from scenarios import InputError, load_case, parse_case, screen
from scenarios.cells.library import cell_names, library_cell
from scenarios.cells.team_cells import found_by
from scenarios.screening.batch import Batch
from scenarios.screening.limits.search import critical
from scenarios.studies import parse_study
from scenarios.studies.changes import changed
from tests.studies import refusal, run

OVEN = {"kind": "oven", "temperature": "150 degC", "duration": "4 h"}
CAN_4680 = {"kind": "cylinder", "diameter": "46 mm", "height": "80 mm"}
PRISMATIC = {"kind": "box", "width": "174 mm", "height": "207 mm", "thickness": "72 mm"}
TENFOLD = {"base": "ncr18650b", "shape": CAN_4680, "mass": "481 g"}
# A reactant of each sort: 10 g, a table of masses, and a table of loadings in 20 mL.
_LAW = {"frequency_factor": "1e12 1/s", "activation_energy": "130 kJ/mol", "heat": "500 J/g"}
MIXED = {
    "name": "mixed",
    "shape": {"kind": "box", "width": "40 mm", "height": "50 mm", "thickness": "10 mm"},
    "mass": "50 g",
    "specific_heat": "1000 J/kg/K",
    "valid_range": {"min_soc": 0},
    "tested_range": {"scenarios": "oven"},
    "evidence": {"measured": "In an oven."},
    "reactions": [
        _LAW | {"name": "plain", "mass": "10 g"},
        _LAW | {"name": "tabled", "mass": "0 %: 2 g; 100 %: 6 g"},
        _LAW | {"name": "loaded", "loading": "0 %: 100 kg/m^3; 100 %: 300 kg/m^3"},
    ],
    "vent": {"burst_pressure": "20 bar", "headspace": "1 mL", "electrolyte_mass": "5 g"},
    "short": {"trigger_temperature": "200 degC", "energy": "0 %: 0 Wh; 100 %: 10 Wh"},
}
AT_HALF_CHARGE = np.array([10, 4, 4, 5, 5, 1])


def case(cell, **more):
    return parse_case({"cell": cell, "scenario": OVEN} | more)


def held(cell, soc=0.5):
    """The grams of each reactant, the Wh, and the electrolyte's grams and the head space's mL."""
    cell = cell.at_charge(soc)
    grams = [1e3 * each.reactant_mass(cell.shape.physics().volume) for each in cell.reactions]
    others = [cell.short.energy / 3600, 1e3 * cell.vent.electrolyte_mass, 1e6 * cell.vent.headspace]
    return np.array(np.broadcast_arrays(*grams, *others)).T


def adiabatic_rise(cell):
    physical = cell.at_charge(1.0).physics()
    heat = sum(each.energy * each.initial_amount for each in physical.reactions)
    return (
        (heat + (physical.short.energy if physical.short else 0)) / cell.mass / cell.specific_heat
    )


def test_a_scaled_cell_is_the_one_written_out_by_hand():
    grams = {"sei": 110, "anode": 110, "cathode": 170, "electrolyte": 40}
    by_hand = TENFOLD | {
        "reactions": {name: {"mass": f"{mass} g"} for name, mass in grams.items()},
        "short": {"energy": "0 %: 0 Wh; 100 %: 117 Wh"},
        "vent": {"electrolyte_mass": "40 g", "headspace": "12 mL"},
    }
    scaled = case(TENFOLD).cell.resolved()
    del scaled["scaling"]
    assert scaled == case(by_hand).cell.resolved()


@pytest.mark.parametrize("name", cell_names())
def test_a_resized_cell_keeps_the_adiabatic_rise_of_its_base(name):
    body = {"shape": PRISMATIC, "mass": "5.4 kg", "mandrel": None, "shell": None}
    assert library_cell(name).scaling is None
    resized = case({"base": name} | body).cell
    assert adiabatic_rise(resized) == pytest.approx(adiabatic_rise(library_cell(name)))


@pytest.mark.parametrize(
    ("name", "cathode"),
    [
        *(("a123-26650", 960), ("amiribavandpour-26650", 960), ("amiribavandpour-pouch", 1293)),
        *(("biswas-yao-2016", 1293), ("gu-wang", 1221), ("xu-2015", 960)),
    ],
)
def test_library_cells_with_a_body_of_their_own_keep_the_published_loadings(name, cathode):
    assert [each.loading for each in library_cell(name).reactions] == [610.4, 610.4, cathode, 406.9]


@pytest.mark.parametrize(
    ("shape", "mass", "oven"), [(CAN_4680, "355 g", "135 degC"), (PRISMATIC, "5.4 kg", "150 degC")]
)
def test_the_default_cell_in_a_large_body_runs_away(shape, mass, oven):
    cell = {"base": "ncr18650b", "shape": shape, "mass": mass}
    scenario = OVEN | {"temperature": oven}
    assert screen(case(cell, scenario=scenario)).verdict == "fail"


@pytest.mark.parametrize(
    ("grams", "thickness"), [(150, 10), (150, 40), (25, 5), (50, 5), (50, 40), (50, 10)]
)
def test_contents_follow_the_mass_whatever_the_shape_and_the_route(grams, thickness):
    changes = {"cell.mass": f"{grams} g", "cell.shape.thickness": f"{thickness} mm"}
    values = {
        "cell.mass": np.array([grams / 1e3]),
        "cell.shape.thickness": np.array([thickness / 1e3]),
    }
    batch = Batch(case(MIXED), values)
    filed = case({"base": MIXED, "mass": f"{grams} g", "shape": {"thickness": f"{thickness} mm"}})
    row, point = changed(case(MIXED), changes, None), batch.take(0).as_case()
    for cell in (filed.cell, row.cell, point.cell, batch.as_case().cell):
        assert held(cell).ravel() == pytest.approx(AT_HALF_CHARGE * grams / 50)
        assert (cell.name, cell.tested_range, cell.evidence) == ("mixed (modified)", None, None)
    assert point.cell.notes() == row.cell.notes() == filed.cell.notes()


def test_a_batch_scales_tables_for_each_rows_mass_and_charge():
    values = {"cell.mass": np.array([0.025, 0.1]), "soc": np.array([0.0, 1.0])}
    varied = Batch(case(MIXED), values).as_case()
    expected = np.array([[5, 1, 1, 0, 2.5, 0.5], [20, 12, 12, 20, 10, 2]])
    assert held(varied.cell, varied.soc) == pytest.approx(expected)


def test_a_content_that_is_given_is_not_scaled():
    given = {"reactions": {"loaded": {"mass": "1 g"}}, "vent": {"headspace": "1 mL"}}
    cell = case({"base": MIXED, "mass": "100 g"} | given).cell
    assert held(cell) == pytest.approx([20, 8, 1, 10, 10, 1])
    assert cell.notes() == [
        "The reactants (of plain and tabled), stored energy and electrolyte were scaled by 2 "
        "from those of mixed, to follow the mass."
    ]


@pytest.mark.parametrize("path", ["cell.reactions.plain.mass", "cell.reactions.0.mass"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_study_that_varies_a_content_gives_it(path, order):
    values = dict([(path, np.array([0.003])), ("cell.mass", np.array([0.1]))][::order])
    assert held(Batch(case(MIXED), values).as_case().cell)[0] == pytest.approx([3, 8, 8, 10, 10, 2])


def test_a_table_that_a_sweep_gives_is_not_scaled_by_its_mass():
    sweep = {"cell.short.energy": ["0 %: 0 Wh; 100 %: 6 Wh"], "cell.mass": ["25 g", "100 g"]}
    variants = parse_study({"case": {"cell": MIXED, "scenario": OVEN}, "sweep": sweep}).variants
    found = np.array([held(each.cell) for each in variants.values()])
    assert found == pytest.approx(np.array([[5, 2, 2, 3, 2.5, 0.5], [20, 8, 8, 3, 10, 2]]))


def test_a_sweep_of_the_mass_finds_what_the_files_do_and_says_that_it_scales():
    masses, base = ["30 g", "70 g"], {"base": "ncr18650b", "uncertainty": None}
    hot = OVEN | {"temperature": "180 degC"}
    done = run({"cell": base, "scenario": hot}, sweep={"cell.mass": masses})
    filed = [Batch(case(base | {"mass": mass}, scenario=hot)).nominal() for mass in masses]
    for name in ("runaway_time_s", "peak_temperature_c"):
        assert done.column(name) == pytest.approx([each[name][0] for each in filed], rel=1e-4)
    assert any("are scaled with it" in note for note in done.summary["notes"])


def test_a_cell_runs_away_above_its_critical_mass_and_not_below():
    oven = OVEN | {"temperature": "140 degC"}
    found = critical(case("ncr18650b", scenario=oven), "cell.mass")
    assert found.runs_away_above
    for factor in (0.98, 1.02):
        cell = {"base": "ncr18650b", "mass": f"{factor * found.critical_value} {found.unit}"}
        runaway = case(cell, scenario=oven).simulate().events["runaway"]
        assert runaway.occurred[0] == (factor > 1)


def test_scatter_of_the_mass_scales_nothing():
    scattered = case(MIXED | {"uncertainty": {"scatter": [{"path": "mass", "relative_sd": 0.1}]}})
    cell = Batch(scattered, normals=np.array([[2.0]])).as_case().cell
    assert cell.mass == pytest.approx([0.06])
    assert held(cell) == pytest.approx(held(scattered.cell, 1.0))
    assert cell.tested_range


def test_a_resolved_cell_keeps_its_note_and_is_not_scaled_again():
    first = case(TENFOLD)
    again = parse_case(json.loads(json.dumps(first.resolved())))
    assert again.resolved() == first.resolved()
    assert again.cell.notes() == [
        "The reactants, stored energy, electrolyte and head space were scaled by 10 from those of "
        "ncr18650b, to follow the mass."
    ]
    assert (
        case({"base": again.cell.resolved(), "emissivity": 0.5}).cell.notes() == again.cell.notes()
    )


def test_a_restated_mass_scales_nothing():
    restated = case({"base": "ncr18650b", "mass": "0.0481 kg"}).cell.resolved()
    assert (
        restated | {"mass": "48.1 g"}
        == case(
            {"base": "ncr18650b", "emissivity": library_cell("ncr18650b").emissivity}
        ).cell.resolved()
    )
    assert "scaling" not in restated


def test_a_chain_of_files_and_team_cells_is_scaled_once_from_its_first_base(tmp_path):
    team = case({"base": MIXED, "name": "ours", "mass": "100 g"}).cell
    (tmp_path / "long.yaml").write_text("base: ours\nshape: {height: 200 mm}\n")
    document = {"cell": {"base": "long.yaml", "mass": "200 g"}, "scenario": OVEN}
    (tmp_path / "case.json").write_text(json.dumps(document))
    with found_by({"ours": team}.get):
        cell = load_case(tmp_path / "case.json").cell
        assert case({"base": "ours", "mass": "50 g"}).cell.notes() == []
    assert held(cell) == pytest.approx(4 * AT_HALF_CHARGE)
    (note,) = cell.notes()
    assert "by 4 from those of mixed" in note


@pytest.mark.parametrize(
    ("base", "changes", "words"),
    [
        ("ncr18650pf", {"mass": "60 g"}, "The circuit was not scaled"),
        ("xu-2015", {"mass": "400 g"}, "The electrochemistry was not scaled"),
        ("kim-2007", {"shape": {"height": "60 mm"}}, "keep the same mass of reactants"),
        ("ncr18650b", {"mass": "48.11 g"}, "scaled by 1.0002 from"),
    ],
)
def test_the_note_says_what_was_done(base, changes, words):
    (note,) = case({"base": base} | changes).cell.notes()
    assert words in note


def test_a_circuit_that_is_given_is_not_said_to_be_of_another_size():
    cell = {"base": "ncr18650pf", "mass": "60 g", "circuit": {"capacity": "3.5 Ah"}}
    assert "circuit" not in case(cell).cell.notes()[0]


@pytest.mark.parametrize(
    ("base", "path", "value", "words"),
    [
        ("kim-2007", "mass", "1 kg", "reactions.cathode.loading would be scaled to"),
        ("kim-2007", "shape.height", "2 mm", "reactions.cathode.loading would be scaled to"),
        ("ncr18650b", "mass", "962 g", "is scaled with the mass to 24 mL, but must be below"),
        ("ncr18650b", "shape.height", "2 mm", "vent.headspace: must be below"),
    ],
)
def test_contents_that_cannot_follow_are_refused_in_a_file_and_a_study(base, path, value, words):
    with pytest.raises(InputError, match=words):
        changed(case(base), {f"cell.{path}": value}, None)
    assert words in refusal({"cell": base, "scenario": OVEN}, sweep={f"cell.{path}": [value]})


@pytest.mark.parametrize(
    "changes", [{"mass": None}, {"mass": math.nan}, {"shape": {"kind": "box"}}]
)
def test_a_bad_body_is_reported_at_its_own_key(changes):
    with pytest.raises(InputError) as refused:
        case({"base": "ncr18650b"} | changes)
    assert {fault.field.split(".")[1] for fault in refused.value.faults} == set(changes)
