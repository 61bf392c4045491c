"""What a calorimeter's run is read from: the heat flow, and the time to maximum rate."""

from collections.abc import Iterator

import numpy as np

from app.case_data.screening import Screening
from app.presentation.charts.series import columns
from app.presentation.plotting.chart import Axis, Chart, Level, Line

_TEMPERATURE = Axis("Temperature", "°C")


def build(screening: Screening) -> Iterator[Chart]:
    if flows := columns(screening, "heat_flow_w_per_g"):
        temperature = screening.trace["temperature_c"]
        lines = [Line(label, temperature, flow) for label, flow in flows.items()]
        lines[0] = Line("Total", temperature, screening.trace["heat_flow_w_per_g"])
        yield Chart("Heat flow", _TEMPERATURE, Axis("Heat released", "W/g"), lines, wide=True)
    if rows := screening.result.get("details", {}).get("time_to_maximum_rate"):
        starts = np.array([row["temperature_c"] for row in rows])
        hours = np.array([row["time_to_maximum_rate_s"] for row in rows]) / 3600
        yield Chart(
            "Time to maximum rate",
            _TEMPERATURE,
            Axis("Time", "h", log=True, span=(hours.min() / 2, 2 * max(hours.max(), 24))),
            [Line("Fresh cell, no heat loss", starts, hours)],
            levels=[Level("24 h", 24.0)],
        )
