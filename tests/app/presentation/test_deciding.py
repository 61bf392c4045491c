import numpy as np
import pytest

from app.case_data.screening import Screening
from app.presentation.charts import charts_of, deciding, spread
from app.presentation.plotting.static import draw_charts
from app.presentation.plotting.styles import line_styles, symbols
from scenarios import parse_case

LOAD = {"kind": "load", "c_rate": 1}
OVEN = {"kind": "oven", "temperature": "200 °C"}


def screened(scenario, cell="kim-2007", **more):
    return Screening.of(parse_case({"cell": cell, "scenario": scenario, **more}))


@pytest.mark.parametrize(
    ("checks", "unit", "limit"),
    [
        ([{"peak_temperature_below": "80 °C"}, {"cell_voltage_above": "3.9 V"}], "V", 3.9),
        ([{"peak_temperature_below": "26 °C"}, {"cell_voltage_above": "2 V"}], "°C", 26),
        (["no_runaway", {"cell_voltage_below": "4.3 V"}], "V", 4.3),
    ],
)
def test_the_plot_shows_the_quantity_and_the_limit_of_the_check_that_decides(checks, unit, limit):
    chart = deciding(screened(LOAD, "ncr18650pf", checks=checks))
    assert chart.y.unit == unit
    assert [each.y for each in chart.levels if each.meaning == "limit"] == [pytest.approx(limit)]


def test_in_a_stack_the_neighbour_behind_the_thinner_barrier_is_drawn():
    thick, thin = ({"solid": "aerogel", "thickness": f"{mm} mm"} for mm in (20, 8))
    trigger = {"kind": "heater", "cell": 2, "power": "200 W"}
    layers = ["cell", thick, "cell", thin, "cell"]
    stack = {"kind": "stack", "layers": layers, "trigger": trigger, "duration": "20 min"}
    chart = deciding(screened(stack, "example-pouch"))
    assert "Cell 3, the hottest neighbour" in draw_charts([], [chart], "svg").decode()


def test_an_event_keeps_its_symbol_and_a_reaction_its_colour_on_every_plot():
    looks = {}
    for each in (screened(OVEN), screened(OVEN, "example-vented"), screened({"kind": "dsc"})):
        for chart in (deciding(each), *charts_of(each)):
            for point in chart.points:
                looks.setdefault(point.label.partition(",")[0], set()).add(symbols(point))
            for line, style in zip(chart.lines, line_styles(chart.lines), strict=True):
                looks.setdefault(line.label, set()).add(style)
    for name in ("Runaway", "Vent", "Peak", "Cell", "SEI", "Cathode"):
        assert len(looks[name]) == 1
    assert looks["Runaway"] != looks["Vent"] != looks["Peak"]


def test_a_cell_in_an_oven_has_no_heated_surface():
    cell = {"base": "kim-2007", "conductivity": {"across": "0.3 W/m/K", "along": "20 W/m/K"}}
    charts = charts_of(screened(OVEN | {"temperature": "100 °C"}, cell))
    labels = {line.label for chart in charts for line in chart.lines}
    assert "Core" in labels
    assert "Heated surface" not in labels


@pytest.mark.parametrize("is_old", [False, True], ids=["today's", "as release 0.1.0 stored it"])
def test_the_band_ends_where_cells_begin_to_run_away(is_old):
    band = {"time_s": [0, 1, 2, 3], "p5_temperature_c": [20] * 4}
    band["p95_temperature_c"] = [20, 90, 999, 999]
    scatter = {"band": band, "runaway_time_s": {"p5": 2, "p50": 3, "p95": None}}
    if not is_old:
        band["first_runaway_s"] = 2
        scatter["runaways"] = {"share": 0.6, "p5_time_s": 2, "p95_time_s": 3}
    ((area,), (window,)) = spread.band(scatter, 1), spread.runaways(scatter, 1)
    assert (np.max(area.y), window.start, window.end) == (90, 2, 3)
