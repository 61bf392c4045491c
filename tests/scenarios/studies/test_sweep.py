import pytest

from scenarios import parse_case, screen
from scenarios.kinds import KINDS
from scenarios.kinds.oven import Oven
from scenarios.studies import parse_study
from tests.cases import EVEN, LUMPED, heater, oven
from tests.studies import SCATTERED, inert, refusal, run, span

KIM = {"cell": "kim-2007", "scenario": oven(150)}
TEMPERATURE = "scenario.temperature"


def edges(done, line=0):
    found = done.summary["boundary"]["lines"][line]["edges"]
    return [(edge["edge"], edge["safer"], edge["value"]) for edge in found]


def without_gradient(case):
    return case | {"cell": case["cell"] | EVEN} | LUMPED


def limited():
    """It reaches its limit at power × time = 5000 J."""
    checks = [{"peak_temperature_below": "125 degC"}]
    return inert(checks=checks)


def test_a_sweep_gives_the_reference_values_under_the_fixed_headers():
    done = run(KIM, sweep={TEMPERATURE: ["130 degC", "150 degC", "448.15 K"]})
    assert list(done.rows[0])[:4] == [
        TEMPERATURE,
        "verdict",
        "runaway_time_s",
        "peak_temperature_c",
    ]
    assert done.column(TEMPERATURE) == [130, 150, 175]
    assert done.column("runaway_time_s")[1:] == pytest.approx([2148.6, 845.28], rel=1e-3)
    assert done.column("peak_temperature_c") == pytest.approx([134.57, 482.24, 563.67], abs=0.5)
    assert done.rows[0]["runaway_time_s"] == ""


def test_each_row_of_four_axes_has_its_own_values():
    sweep = {
        "scenario.power": span(1, 100, "W", 3, spacing="log"),
        "cell.mass": span(60, 40, "g", 2),
        "scenario.duration": ["1 min", "2 min"],
        "cell.specific_heat": span(800, 1200, "J/kg/K", 3),
    }
    done = run(inert(), sweep=sweep)
    assert sorted(set(done.column("scenario.power"))) == [1, 10, 100]
    expected = [
        25 + power * 60 * minutes / (grams / 1000 * specific_heat)
        for power, grams, minutes, specific_heat in zip(*map(done.column, sweep), strict=True)
    ]
    assert len(expected) == 36
    assert done.column("peak_temperature_c") == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("cell", ["kim-2007", "example-vented", SCATTERED])
@pytest.mark.parametrize(
    "checks",
    [
        None,
        ["no_runaway_before: 40 min", "peak_temperature_below: 520 degC"],
        ["minimum_margin: 5 K"],
    ],
)
@pytest.mark.slow
def test_a_swept_case_has_the_verdict_of_its_screening(cell, checks):
    checks = checks and [dict([check.split(": ")]) for check in checks]
    base = {"cell": cell, "scenario": oven(150), "checks": checks}
    done = run(base, sweep={TEMPERATURE: span(134, 152, "degC", 7), "soc": [1], "venting": [True]})
    screened = [
        screen(parse_case(base | {"scenario": oven(row[TEMPERATURE])})).verdict for row in done.rows
    ]
    assert [row["verdict"] for row in done.rows] == screened
    assert len(set(screened)) > 1


def test_a_cells_uncertainty_moves_the_edge_of_passing_but_not_that_of_failing():
    sweep = {TEMPERATURE: span(125, 160, "degC", 3)}
    nominal, scattered = (
        edges(run(without_gradient(KIM | {"cell": cell}), sweep=sweep))
        for cell in ({"base": "kim-2007"}, SCATTERED)
    )
    assert scattered[0][2] < nominal[0][2] - 1
    assert scattered[-1][2] == pytest.approx(nominal[-1][2], abs=0.01)


def test_the_boundary_is_the_critical_temperature_however_coarse_the_grid():
    done = run(
        KIM, sweep={"cell": ["kim-2007", "ozdemir-2022"], TEMPERATURE: span(100, 200, "degC", 2)}
    )
    for line, critical in enumerate((145.52, 119.42)):
        assert edges(done, line)[-1] == ("fail", "below", pytest.approx(critical, abs=0.1))


def test_a_maps_boundary_is_the_curve_that_the_energy_balance_gives():
    case = limited()
    sweep = {"scenario.power": span(10, 50, "W", 5), "scenario.duration": span(50, 600, "s", 4)}
    done = run(case, sweep=sweep)
    for line, power in enumerate(range(10, 51, 10)):
        assert [value for *_, value in edges(done, line)] == pytest.approx([5000 / power] * 2, 1e-3)


def test_a_map_has_the_same_edges_along_both_axes_in_either_order():
    case = limited()
    sweep = {"scenario.power": span(10, 50, "W", 3), "scenario.duration": span(125, 400, "s", 2)}
    one, other = (
        run(case, sweep=dict(order)).summary for order in (sweep.items(), reversed(sweep.items()))
    )
    assert (one["map"], one["boundary"]) == (other["map"], other["boundary"])
    crosswise = one["boundary"]["crosswise"]
    assert [line["at"] for line in crosswise["lines"]] == [125, 400]
    for line in crosswise["lines"]:
        found = {edge["edge"]: edge["value"] for edge in line["edges"]}
        assert found["fail"] == pytest.approx(5000 / line["at"], 1e-3)
        assert found["pass"] == pytest.approx(5000 / line["at"], 1e-3)


def test_a_screening_passes_at_the_edge_of_passing_where_an_unknown_sets_it():
    (_, _, value), *_ = edges(run(KIM, sweep={TEMPERATURE: span(100, 200, "degC", 2)}))
    at, beyond = (screen(parse_case(KIM | {"scenario": oven(t)})) for t in (value, value + 0.125))
    assert (at.verdict, beyond.verdict) == ("pass", "inconclusive")


def test_a_change_that_only_the_grid_shows_is_still_an_edge():
    """The cell's density is plausible from 17 to 83 g, and the scan steps by 200 g."""
    case = inert(acknowledge=["implausible_heat"])
    del case["cell"]["conductivity"]
    done = run(case, sweep={"cell.mass": ["5 g", "45 g", "20 kg"]})
    assert [row["verdict"] for row in done.rows] == ["inconclusive", "pass", "inconclusive"]
    assert sorted(edges(done)) == [("pass", side, pytest.approx(45)) for side in ("above", "below")]


def test_a_failed_solve_is_counted_and_is_no_pass():
    case = inert()
    done = run(case, sweep={"scenario.power": ["1 W", "100 kW"]})
    assert [(row["verdict"], row["solved"]) for row in done.rows] == [
        ("pass", "true"),
        ("inconclusive", "false"),
    ]
    assert done.summary["counts"]["unsolved"] == 1
    assert "did not finish in 1" in done.summary["notes"][0]


def test_a_scenario_that_takes_no_arrays_gives_the_same_rows(monkeypatch):
    sweep = {TEMPERATURE: span(130, 160, "degC", 3), "cell.emissivity": [0.5, 0.9]}
    together = run(KIM, sweep=sweep)
    monkeypatch.setattr(Oven, "takes_arrays", lambda self, case: False)
    assert run(KIM, sweep=sweep).rows == together.rows


def test_a_charge_that_the_cell_has_no_values_for_is_pointed_out():
    done = run(KIM, sweep={"soc": span(0, 100, "%", 3)})
    assert any("no values below 100 %" in note for note in done.summary["notes"])


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ({"scenario.temprature": span(1, 2, "degC", 2)}, "did you mean 'temperature'"),
        ({TEMPERATURE: span(100, 200, "", 2)}, "temperature.from: 100 needs a unit"),
        ({TEMPERATURE: ["100 degC", "120"]}, "120 needs a unit"),
        ({TEMPERATURE: span(100, 200, "degC")}, "points: is required"),
        ({TEMPERATURE: span(100, 9000, "degC", 2)}, "to: must be between"),
        ({TEMPERATURE: []}, "a list of values"),
        ({"scenario.hold": span(1, 2, "h", 2)}, "not both"),
        ({"scenario.convection": span(0, 2, "W/m^2/K", 2, spacing="log")}, "above zero"),
        ({"cell.reactions.cathode.initial_amount": span(0.5, 1, "", 2)}, "never starts"),
        ({"cell": ["kim-2007", "kim-2008"]}, "did you mean 'kim-2007'"),
        ({"cell": ["own.yaml"]}, "names a file"),
        ({"name": span(1, 2, "", 2)}, "not a number"),
        ({TEMPERATURE: span(1, 2, "degC", 10**6), "soc": span(0, 1, "", 10**6)}, "the limit of"),
        ({}, "one to 4 paths"),
    ],
)
def test_a_bad_sweep_is_refused_before_it_runs(sweep, message):
    assert message in refusal(KIM, sweep=sweep)


def test_values_that_are_wrong_only_together_are_refused():
    sweep = {
        "scenario.covered_area": span(1, 40, "cm^2", 2),
        "cell.shape.height": span(30, 65, "mm", 2),
    }
    assert "whole surface" in refusal(KIM | {"scenario": heater(5)}, sweep=sweep)


def test_one_value_may_not_be_swept_under_two_names():
    sweep = {
        "cell.mass": ["40 g"],
        "cell.reactions.1.heat": ["1 J/g"],
        "cell.reactions.anode.heat": ["2 J/g"],
    }
    assert "the same value" in refusal(KIM, sweep=sweep)


def test_a_stack_is_swept_case_by_case_with_the_verdicts_of_its_screenings():
    stack = KINDS["stack"].example | {"duration": "3 min"}
    base = {"cell": "example-pouch", "scenario": stack, "checks": ["no_runaway"]}
    done = run(
        base, sweep={"scenario.trigger.power": ["1 W", "400 W"], "soc": [1], "venting": [True]}
    )
    triggers = [stack["trigger"] | {"power": f"{watts} W"} for watts in (1, 400)]
    results = [screen(parse_case(base | {"scenario": stack | {"trigger": t}})) for t in triggers]
    assert [row["verdict"] for row in done.rows] == [r.verdict for r in results] == ["pass", "fail"]


def test_a_sweep_of_sampled_modules_is_accepted_with_its_boundary():
    keys = {"rows": 2, "columns": 2, "gap": "1 mm", "duration": "10 min"}
    module = {"kind": "module", "trigger": {"kind": "short"}} | keys
    sweep = {"scenario.gap": span(1, 40, "mm", 5000)}
    study = parse_study({"case": {"scenario": module}, "sweep": sweep})
    assert study.chunk_count > study.grid_chunks


def test_a_sweep_says_what_a_single_pass_at_its_limit_says():
    from app.presentation.studies.answer import answer_of

    case = {"cell": {"base": "ncr18650b", "uncertainty": None}, "scenario": oven(120)} | LUMPED
    summary = run(case, sweep={TEMPERATURE: ["60 degC", "200 degC"]}).summary
    first = summary["cautions"][0]
    single = screen(parse_case(case | {"scenario": oven(first["at"][0]["value"])}))
    assert single.verdict == "pass"
    assert first["events"] == [each for each in single.reasons if "vents" in each] != []
    assert first["warnings"] == single.warnings
    assert "the cell vents" in answer_of(summary).sentence
