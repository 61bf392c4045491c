from app.case_data.screening import Screening
from app.presentation.key_figures import event_temperature
from app.presentation.studies.answer import answer_of
from app.presentation.studies.panels import panels_of
from app.presentation.validation import charts, is_plotted
from scenarios.validation_record.sections import recorded_rows
from tests.cases import case, heater, oven
from tests.studies import run

OVEN = {"path": "scenario.temperature", "unit": "degC", "log": False}
BARRIER = {"path": "scenario.barrier.thickness", "unit": "mm", "log": False}
COOLING = {"path": "scenario.convection", "unit": "W/m^2/K", "log": False}


def sweep(passes=1, **more):
    head = {"cases": 4, "counts": {"pass": passes}, "verdict": "fail", "headline": "4 cases."}
    return head | {"axes": [OVEN | {"values": [100, 200], "pass_share": [0, 0]}]} | more


def edge(kind, value, safer="below"):
    return {"edge": kind, "value": value, "safer": safer}


def along(axis, *edges):
    return sweep(boundary={"along": axis, "across": None, "lines": [{"edges": list(edges)}]})


def test_a_sweep_is_headed_by_its_limit_rounded_to_the_safe_side():
    assert answer_of(along(OVEN, edge("pass", 140.79))).heading == "Passes up to 140.7 °C"
    assert (
        answer_of(along(BARRIER, edge("pass", 2.0001, "above"))).heading == "Passes from 2.001 mm"
    )


def test_a_sweep_that_passes_twice_states_no_single_limit():
    answer = answer_of(along(OVEN, edge("pass", 120), edge("pass", 150, "above")))
    assert answer.heading == "Passes in places"
    assert "up to 120 °C, and from 150 °C" in answer.sentence


def test_a_map_is_headed_by_its_limits_and_tells_where_nothing_passes():
    picture = {
        "x": COOLING | {"values": [1, 5, 25]},
        "y": OVEN | {"values": [100, 150, 200]},
        "verdicts": ["fff", "pif", "ppf"],
    }
    answer = answer_of(sweep(map=picture))
    assert answer.heading == "Limit 100 to 150 °C"
    assert "100 °C where the convection is 5 W/m²/K" in answer.sentence
    assert "At 1 of the 3 values of the convection, nothing passes." in answer.sentence


def test_a_sweep_without_a_pass_keeps_its_verdict():
    assert answer_of(sweep(passes=0))[1:3] == ("fail", "None passes")


def test_the_validation_plots_show_every_miss_and_tell_fitted_from_predicted():
    rows = recorded_rows()
    dots = [line for chart in charts(rows) for line in chart.lines if line.dots]
    plotted = [row for row in rows if is_plotted(row)]
    for word, wanted in (
        ("Miss", lambda r: not r.within),
        ("Fitted", lambda r: r.basis == "fitted" and r.measured and r.within),
        ("Blind", lambda r: r.basis == "predicted" and r.measured and r.within),
    ):
        assert sum(len(line.x) for line in dots if word in line.label) == sum(map(wanted, plotted))


def test_a_measurement_with_an_uneven_tolerance_is_plotted_where_it_was_measured():
    # Özdemir's Table 5.6 gives 214.1 °C, and the row allows 205 to 296.6 °C.
    rows = [row for row in recorded_rows() if "measured as 214.1 °C" in row.quantity]
    (chart,) = charts(rows)
    assert [list(line.x) for line in chart.lines if line.dots] == [[214.1]]


def test_the_boundary_is_rounded_and_named_as_the_headline_is():
    soc = {"path": "soc", "unit": "", "log": False}
    for axis, value, said in ((OVEN, 132.77, "132.7 °C"), (soc, 0.141029, "14.1 %")):
        summary = along(axis, edge("pass", value))
        assert panels_of(summary)[0].rows[0][1] == f"passes up to {said}"
        assert answer_of(summary).heading == f"Passes up to {said}"


def test_a_late_or_a_cool_model_lies_on_the_unsafe_side():
    above = {}
    for chart in charts(recorded_rows()):
        (area,) = chart.areas
        above[chart.title] = (area.y - area.x).sum() > 0
    assert above["Times to vent, run away or spread"]
    assert above["Temperatures at which events begin"]
    assert not above["Peak and end temperatures"]
    assert not above["Heat released"]


def test_a_sweep_with_no_change_of_verdict_names_the_verdict():
    keys = {"cell": "kim-2007", "scenario": oven(60)}
    summary = run(keys, sweep={"scenario.temperature": ["200 degC", "220 degC"]}).summary
    assert panels_of(summary)[0].notes[0].endswith("The verdict is “fail” throughout.")
    sweep = {"scenario.temperature": ["40 degC", "220 degC"], "soc": ["90 %", "100 %"]}
    crosswise = panels_of(run(keys, sweep=sweep).summary)[1]
    assert [row[1] for row in crosswise.rows] == ["pass throughout", "fail throughout"]


def test_a_key_figure_of_a_resolved_cell_says_that_it_is_the_mean():
    cell = {"base": "kim-2007", "conductivity": {"across": "0.3 W/m/K"}}
    screening = Screening.of(case(heater(100), cell))
    assert "(mean; hottest point about " in event_temperature(screening, "runaway")
    assert event_temperature(screening, "self_heating").endswith("(mean)")
    assert "mean" not in event_temperature(screening, "peak")
