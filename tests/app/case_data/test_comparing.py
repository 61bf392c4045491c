import pytest

from app.case_data import nearness
from app.case_data.differences import differences
from app.presentation.reports import input_tables


def features(**scenario):
    return nearness.features({"scenario": scenario})


@pytest.mark.parametrize(
    ("first", "second", "steps"),
    [("150 °C", "424.15 K", 0.1), ("1 h", "62.48278 min", 0.1), ("1 W", "1e9 W", 4)],
)
def test_distance_counts_steps_and_no_input_counts_over_four(first, second, steps):
    apart = nearness.distance(features(value=first), features(value=second))
    assert apart == pytest.approx(steps, rel=1e-3)


def test_a_long_list_of_words_and_blocks_is_placed_compared_and_reported():
    def stack(thickness):
        layers = [{"solid": "mica", "thickness": thickness}, "cell"] * 10
        return {"scenario": {"layers": layers}, "checks": []}

    thin, thick = stack("1 mm"), stack("2 mm")
    assert nearness.distance(nearness.features(thin), nearness.features(thick)) > 1
    assert len(differences([thin, thick])) == 10
    rows = input_tables.conditions(thin)[0].rows
    assert ("Scenario › Layer 19 › Thickness", "1 mm") in rows


def test_one_row_of_a_long_trace_makes_a_difference():
    rows = [{"time": f"{n} s", "temperature": "25 °C"} for n in range(1000)]
    spiked = [*rows[:7], {"time": "7 s", "temperature": "300 °C"}, *rows[8:]]
    assert nearness.distance(features(ambient=rows), features(ambient=spiked)) > 3
    (only,) = differences([{"scenario": {"ambient": each}} for each in (rows, spiked)])
    assert only.path == "scenario.ambient.7.temperature"
