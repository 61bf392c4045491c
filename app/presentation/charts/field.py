"""The temperature along a line through a resolved cell or a stack, over time."""

import re
from collections.abc import Iterator

import numpy as np

from app.case_data.screening import Screening
from app.presentation.charts.series import telling_rows, time_scale
from app.presentation.plotting.chart import Axis, Chart, Field

_MOST_TIMES = 300
_POINT = re.compile(r"at_([\d.]+)_mm_temperature_c")


def build(screening: Screening) -> Iterator[Chart]:
    points = {
        float(match[1]): values
        for name, values in screening.trace.items()
        if (match := _POINT.fullmatch(name))
    }
    if len(points) < 2:
        return
    values, time = np.array(list(points.values())), screening.trace["time_s"]
    rows = telling_rows(time, values.T, _MOST_TIMES)
    unit, seconds = time_scale(screening)
    yield Chart(
        "Temperature field",
        Axis("Time", unit, span=(0.0, time[-1] / seconds)),
        Axis(_direction(screening), "mm", span=(min(points), max(points))),
        [],
        wide=True,
        field=Field(time[rows] / seconds, np.array(list(points)), values[:, rows]),
    )


def _direction(screening: Screening) -> str:
    if screening.case["scenario"]["kind"] == "stack":
        return "Along the stack"
    return "Radius" if screening.case["cell"]["shape"]["kind"] == "cylinder" else "Depth"
