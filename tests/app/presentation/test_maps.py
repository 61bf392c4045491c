import numpy as np
import pytest
from matplotlib.path import Path as Outline

from app.presentation.studies.sweeps import charts

POWERS, TIMES = np.linspace(10, 50, 9).tolist(), [50.0, 325.0, 600.0]


def summary(passes, edges, crosswise=True):
    """A map whose verdict depends on power × time alone, and changes at these energies."""

    def lines(places, ends):
        return [
            {
                "at": at,
                "edges": [
                    {"edge": kind, "value": energy / at, "safer": safer}
                    for energy, safer in edges
                    for kind in ("pass", "fail")
                    if ends[0] < energy / at < ends[-1]
                ],
            }
            for at in places
        ]

    x = {"path": "scenario.power", "unit": "W", "log": False, "values": POWERS}
    y = {"path": "scenario.duration", "unit": "s", "log": False, "values": TIMES}
    verdicts = ["".join("p" if passes(power * time) else "f" for time in TIMES) for power in POWERS]
    boundary = {"lines": lines(POWERS, TIMES)}
    if crosswise:
        boundary["crosswise"] = {"lines": lines(TIMES, POWERS)}
    return {"map": {"x": x, "y": y, "verdicts": verdicts}, "boundary": boundary}


def shaded(chart, points):
    area = next(area for area in chart.areas if area.label == "Pass")
    boxes = np.stack([area.x, area.y], 1).reshape(-1, 6, 2)
    return np.any([Outline(corners[:5]).contains_points(points) for corners in boxes], axis=0)


@pytest.mark.parametrize(
    "crosswise", [True, False], ids=["both axes", "as release 0.1.0 stored it"]
)
@pytest.mark.parametrize(
    ("passes", "edges"),
    [
        (lambda energy: energy < 5100, [(5100, "below")]),
        (lambda energy: energy > 5100, [(5100, "above")]),
        (lambda energy: not 5100 < energy < 5400, [(5100, "below"), (5400, "above")]),
    ],
    ids=["below", "above", "but for a window between the points"],
)
def test_a_map_shades_no_point_that_does_not_pass(passes, edges, crosswise):
    (chart,) = charts(summary(passes, edges, crosswise))
    points = np.random.default_rng(0).uniform((10, 50), (50, 600), (20_000, 2))
    truth, inside = np.vectorize(passes)(points.prod(axis=1)), shaded(chart, points)
    assert not (inside & ~truth).any()
    assert inside.sum() > 0.75 * truth.sum()


def test_the_drawn_edge_joins_the_values_that_were_found_along_both_axes():
    (chart,) = charts(summary(lambda energy: energy < 5100, [(5100, "below")]))
    assert [line.label for line in chart.lines] == ["Edge of passing", "Edge of failing"]
    for line in chart.lines:
        assert line.x[:-1] * line.y[:-1] == pytest.approx(5100)
        assert {*POWERS, 5100 / 325} == set(line.x[:-1])
