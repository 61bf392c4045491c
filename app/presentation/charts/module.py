"""A module from above, with each cell coloured by its mean temperature at a chosen time."""

from collections.abc import Iterator

import numpy as np

from app.case_data.screening import Screening
from app.formatting import quantity
from app.presentation.charts.series import telling_rows
from app.presentation.plotting.chart import Axis, Chart, Discs
from kinetics.network.module import Grid
from scenarios.inputs.units import LENGTH

_MOST_TIMES = 120


def build(screening: Screening) -> Iterator[Chart]:
    scenario = screening.case["scenario"]
    if scenario["kind"] != "module":
        return
    grid = Grid(scenario["rows"], scenario["columns"], scenario["grid"] == "hexagonal")
    diameter = 1e3 * LENGTH.parse(screening.case["cell"]["shape"]["diameter"])
    x, y = (grid.centres() * (diameter + 1e3 * LENGTH.parse(scenario["gap"]))).T
    names = [f"cell_{index + 1}_temperature_c" for index in range(len(x))]
    means, time = np.array([screening.trace[name] for name in names]).T, screening.trace["time_s"]
    rows = telling_rows(time, means, _MOST_TIMES)
    times = [quantity(float(time[row]), "s") for row in rows]
    # The most telling moment is that of the greatest differences between the cells.
    shown = int(means[rows].std(axis=1).argmax())
    margin = 0.6 * diameter
    yield Chart(
        "The module",
        Axis("Along the rows", "mm", span=(-margin, x.max() + margin)),
        Axis("Across", "mm", span=(-margin, y.max() + margin)),
        [],
        wide=True,
        discs=Discs(x, y, diameter, times, means[rows], shown),
    )
