import json
import socket
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from scenarios import parse_case, screen
from scenarios.inputs.documents import dump_document


@pytest.fixture(autouse=True)
def _case_files(tmp_path, oven_case):
    # Stopped while its own heat is speeding it up, short of runaway.
    undecided = oven_case(155)
    runaway = screen(parse_case(undecided)).events["runaway"]
    undecided["scenario"]["duration"] = f"{runaway.time_s - 20} s"
    cases = {
        "pass": oven_case(80),
        "fail": oven_case(200, name="<b>$\\x$ [red] & co"),
        "inconclusive": undecided,
        "bad": oven_case("hot"),
    }
    for name, case in cases.items():
        (tmp_path / f"{name}.yaml").write_text(dump_document(case), encoding="utf-8")


@pytest.mark.parametrize(
    ("names", "code"),
    [
        ("pass", 0),
        ("fail", 1),
        ("bad", 2),
        ("missing", 2),
        ("inconclusive", 3),
        ("inconclusive pass", 3),
        ("inconclusive fail pass", 1),
        ("fail bad inconclusive", 2),
    ],
)
def test_the_exit_code_is_that_of_the_highest_ranking_case(tcrit, names, code):
    assert tcrit("run", *(f"{name}.yaml" for name in names.split())).exit_code == code


def test_json_is_an_object_for_one_case_and_a_list_in_order_for_several(tcrit):
    assert json.loads(tcrit("run", "pass.yaml", "--json").stdout)["verdict"] == "pass"
    bad, failed = json.loads(tcrit("run", "bad.yaml", "fail.yaml", "--json").stdout)
    assert bad["faults"][0]["field"] == "scenario.temperature"
    assert failed["verdict"] == "fail"


def test_bad_input_names_the_file_and_the_field(tcrit):
    assert "bad.yaml: scenario.temperature: " in tcrit("run", "bad.yaml").stderr


def test_junit_is_green_only_for_a_pass(tcrit):
    tcrit("run", "pass.yaml", "fail.yaml", "inconclusive.yaml", "bad.yaml", "--junit", "out/j.xml")
    suite = ElementTree.parse("out/j.xml").find("testsuite")
    assert [test[0].tag for test in suite] == ["system-out", "failure", "error", "error"]
    assert [suite.get(count) for count in ("tests", "failures", "errors")] == ["4", "1", "2"]
    assert suite[1].get("name") == "<b>$\\x$ [red] & co"


def test_each_of_several_cases_gets_its_own_trace(tcrit):
    tcrit("run", "pass.yaml", "fail.yaml", "--trace", "t.csv")
    first, second = (Path(f"t-{n}.csv").read_text() for n in (1, 2))
    assert first.startswith("time_s,temperature_c,rate_k_per_s,")
    assert first != second


def test_a_plot_shows_the_users_text_as_text(tcrit):
    tcrit("run", "fail.yaml", "--plot", "plot.svg")
    text = "".join(ElementTree.parse("plot.svg").getroot().itertext())
    assert "FAIL: <b>$\\x$ [red] & co" in text
    assert "Heat by reaction" in text


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--plot plot.doc", ".png"),
        ("--trace pass.yaml", "overwritten"),
        ("--junit fail.yaml/report.xml", "Cannot write"),
        ("--save --database fail.yaml", "not a database"),
        ("--save --database nosuch://", "Cannot open the database"),
    ],
)
def test_an_output_that_cannot_be_written_is_bad_input(tcrit, options, cause):
    run = tcrit("run", "pass.yaml", *options.split())
    assert run.exit_code == 2
    assert cause in run.stderr


def test_only_saved_cases_are_in_the_history(tcrit):
    tcrit("run", "inconclusive.yaml")
    tcrit("run", "pass.yaml", "bad.yaml", "fail.yaml", "--save")
    assert [c["verdict"] for c in json.loads(tcrit("history", "--json").stdout)] == ["fail", "pass"]
    _headings, row = tcrit("history", "--verdict", "fail").stdout.splitlines()
    assert "[red] & co" in row
    assert "--since" in tcrit("history", "--since", "yesterday").stderr


def test_critical_lies_between_an_oven_that_passes_and_one_that_fails(tcrit):
    found = json.loads(tcrit("critical", "fail.yaml", "--json").stdout)
    assert 80 < found["critical_oven_temperature_c"] < 200
    assert tcrit("critical", "fail.yaml", "--vary", "scenario.nothing").exit_code == 2


def test_a_library_cell_is_listed_and_prints_as_a_cell_file(tcrit, oven_case):
    assert "ozdemir-2022" in tcrit("cells").stdout
    Path("mine.yaml").write_text(tcrit("cells", "kim-2007").stdout, encoding="utf-8")
    Path("case.json").write_text(json.dumps(oven_case(200, cell="mine.yaml")))
    mine, library = json.loads(tcrit("run", "case.json", "fail.yaml", "--json").stdout)
    assert mine["events"] == library["events"]
    assert "did you mean 'kim-2007'" in tcrit("cells", "kim2007").stderr


def test_serving_on_a_port_in_use_says_so(tcrit):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = tcrit("serve", "--port", taken.getsockname()[1])
    assert run.exit_code == 2
    assert "Choose another" in run.stderr


@pytest.mark.slow
def test_a_warm_run_imports_no_web_database_plotting_or_algebra(tcrit, tmp_path):
    tcrit("run", "fail.yaml")
    command = [sys.executable, "-X", "importtime", "-m", "app.cli", "run", tmp_path / "fail.yaml"]
    run = subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, text=True)
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "numba" in imported
    assert not imported & {"flask", "sqlalchemy", "matplotlib", "sympy", "plotly"}
