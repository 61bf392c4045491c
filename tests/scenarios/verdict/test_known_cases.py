"""Cases that are unsafe or cannot be known, and cases that are plainly safe. Each file says why."""

from pathlib import Path

import pytest

from scenarios import load_case, parse_case, screen
from scenarios.verdict.codes import Code

CASES = Path(__file__).with_name("cases")
# None where the case fails.
DOUBTS = {
    "charge-at-8c": "lithium_plating",
    "critical-ignores-doubts": "cell_uncertainty",
    "current-through-a-melted-separator": "separator_failure",
    "delay-without-stored-energy": "cell_uncertainty",
    "duration-cuts-the-load": "load_cut_short",
    "ejecta-vanish-from-a-casing": "cell_uncertainty",
    "harshest-cells-shortcut": "still_heating",
    "heats-per-kilogram": "implausible_heat",
    "module-without-stored-energy": "unknown_stored_energy",
    "no-ceiling": "above_ceiling",
    "oven-in-kelvin": "implausible_temperature",
    "porous-load-cut-short": "load_cut_short",
    "resized-cell": None,
    "sampled-at-the-starting-charge": "cell_uncertainty",
    "thick-cell-without-conductivity": None,
}


def names(folder):
    return sorted(path.stem for path in (CASES / folder).glob("*.yaml"))


@pytest.mark.parametrize("name", names("must-not-pass"))
def test_a_case_that_is_unsafe_or_unknown_does_not_pass_and_says_why(name):
    result = screen(load_case(CASES / "must-not-pass" / f"{name}.yaml"))
    assert result.verdict == ("inconclusive" if DOUBTS[name] else "fail")
    assert DOUBTS[name] in [doubt.code for doubt in result.doubts] or not DOUBTS[name]
    assert all(doubt.message in result.reasons and doubt.remedy for doubt in result.doubts)


@pytest.mark.parametrize("name", names("must-pass"))
def test_a_harmless_case_passes_with_no_word_on_its_unknowns(name):
    result = screen(load_case(CASES / "must-pass" / f"{name}.yaml"))
    assert (result.verdict, result.doubts) == ("pass", [])
    assert not [each for each in result.warnings if "conductivity" in each or "resistance" in each]


def test_the_manual_lists_every_doubt():
    manual = (Path(__file__).parents[3] / "docs/reference/verdicts.md").read_text("utf-8")
    assert [code for code in Code if f"| `{code}` |" not in manual] == []


def test_a_module_whose_nominal_cell_passes_is_held_back_by_its_sampled_cells():
    one = {"kind": "module", "rows": 1, "columns": 1, "gap": "1 mm", "duration": "11 min"}
    hot = one | {"ambient": "150 degC", "initial_temperature": "25 degC"}
    result = screen(parse_case({"scenario": hot}))
    assert [doubt.code for doubt in result.doubts] == ["cell_uncertainty"]
