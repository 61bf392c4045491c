import json

import pytest
import yaml
from click.testing import CliRunner

from app.cli.analysis.critical import command
from tests.cases import BARE_21700, oven


@pytest.fixture
def search(tmp_path):
    def invoke(case, *options):
        (file := tmp_path / "case.yaml").write_text(yaml.safe_dump(case))
        return CliRunner().invoke(command, [str(file), *options])

    return invoke


def test_an_oven_search_prints_both_edges_and_the_doubts_between_them(search):
    result = search({"cell": "kim-2007", "scenario": oven(150)})
    assert result.exit_code == 0
    for words in ("begins to fail at 145.5", "Passing ends at", "still_heating at"):
        assert words in result.stdout


@pytest.mark.slow
def test_a_module_whose_stored_energy_is_unknown_is_not_called_safe(search):
    trigger = {"kind": "heater", "cell": 5, "power": "100 W"}
    module = {"kind": "module", "rows": 3, "columns": 3, "gap": "1 mm", "duration": "30 min"}
    cell = BARE_21700
    result = search({"cell": cell, "scenario": module | {"trigger": trigger}}, "--json")
    found = json.loads(result.stdout)
    assert (result.exit_code, found["verdict"], found["hidden_by_doubt"]) == (
        3,
        "inconclusive",
        True,
    )
    assert "unknown_stored_energy" in {doubt["code"] for doubt in found["doubts"]}
