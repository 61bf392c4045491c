import json

import pytest
from click.testing import CliRunner

from app.cli import main
from app.presentation.plotting.interactive import figure
from app.presentation.studies.charts import charts_of
from app.presentation.studies.panels import panels_of
from tests.cases import oven
from tests.studies import SCATTERED, run, span

KIM = {"cell": "kim-2007", "scenario": oven(150)}
TEMPERATURE = "scenario.temperature"


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "oven.yaml").write_text(json.dumps(KIM))

    def invoke(block, *options):
        (tmp_path / "study.yaml").write_text(json.dumps({"case": "oven.yaml"} | block))
        return CliRunner().invoke(main, ["study", "study.yaml", *options])

    return invoke


@pytest.mark.parametrize(
    ("temperatures", "code"), [((120, 130), 0), ((120, 144), 3), ((144, 160), 1), ((160, 9999), 2)]
)
def test_the_exit_code_is_that_of_the_worst_case(study, temperatures, code):
    values = [f"{celsius} degC" for celsius in temperatures]
    assert study({"sweep": {TEMPERATURE: values}}).exit_code == code
    assert study({"batch": [{TEMPERATURE: value} for value in values]}).exit_code == code


def test_a_study_writes_its_table_its_plot_and_its_summary(study, tmp_path):
    sweep = {TEMPERATURE: span(120, 200, "degC", 5), "cell.emissivity": span(0.5, 1, "", 3)}
    result = study({"sweep": sweep}, "--csv", "out/a.csv", "--plot", "a.svg", "--json")
    assert json.loads(result.stdout)["counts"]["fail"] == 9
    assert len((tmp_path / "out/a.csv").read_text().splitlines()) == 16
    assert "Edge of failing" in (tmp_path / "a.svg").read_text()


def test_a_bad_row_is_named_on_the_error_stream(study):
    result = study({"batch": [{}, {TEMPERATURE: "hot"}]})
    assert "row 2: scenario.temperature" in result.stderr


@pytest.mark.parametrize("name", ["oven.yaml", "study.yaml", "rows.csv"])
def test_no_file_that_the_study_reads_is_overwritten(study, tmp_path, name):
    (tmp_path / "rows.csv").write_text("name,temperature\na,100 degC\n")
    result = study({"batch": "rows.csv"}, "--csv", name)
    assert result.exit_code == 2
    assert "would be overwritten" in result.stderr


@pytest.mark.parametrize(
    "block",
    [
        {"sweep": {TEMPERATURE: ["150 degC"]}},
        {"sweep": {"cell": ["kim-2007", "ozdemir-2022"]}},
        {"sweep": {"cell": ["kim-2007", "ozdemir-2022"], "venting": [True, False]}},
        {"sweep": {TEMPERATURE: span(130, 160, "degC", 300), "soc": [1]}},
        {"sweep": {TEMPERATURE: span(130, 160, "degC", 3), "soc": [0, 1], "venting": [True]}},
        {"case": KIM | {"cell": SCATTERED}, "uncertainty": {"samples": 32}},
        {
            "sensitivity": {
                "values": {TEMPERATURE: span(100, 170, "degC")},
                "output": "runaway_time_s",
            }
        },
        {"sensitivity": {"values": {"soc": span(0, 1, "")}, "method": "sobol", "samples": 16}},
        {"batch": [{}, {"cell": "none"}]},
    ],
)
def test_every_shape_of_study_can_be_shown(block):
    summary = json.loads(json.dumps(run(**{"case": KIM} | block).summary))
    figures = [figure(chart) for chart in charts_of(summary)]
    assert figures
    json.dumps(figures, allow_nan=False)
    for panel in panels_of(summary):
        assert all(len(row) == len(panel.headings or row) for row in panel.rows)
