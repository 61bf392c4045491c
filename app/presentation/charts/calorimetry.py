"""What a calorimeter's run is read from: the heat flow, and the time to maximum rate."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.case_data.screening import Screening
from app.formatting import quantity
from app.presentation.charts import self_heating
from app.presentation.charts.series import columns, meaning_of
from app.presentation.plotting.chart import Axis, Chart, Level, Line, Point

_TEMPERATURE = Axis("Temperature", "°C")
_ARC = {"t1_c": "exotherm", "t2_c": "runaway", "t3_c": "peak"}


def build(screening: Screening) -> Iterator[Chart]:
    if flow := _heat_flow(screening):
        yield flow
    if rows := screening.result.get("details", {}).get("time_to_maximum_rate"):
        starts = np.array([row["temperature_c"] for row in rows])
        hours = np.array([row["time_to_maximum_rate_s"] for row in rows]) / 3600
        yield Chart(
            "Time to maximum rate",
            _TEMPERATURE,
            Axis("Time", "h", log=True, span=(hours.min() / 2, 2 * max(hours.max(), 24))),
            [Line("Fresh cell, no heat loss", starts, hours, meaning="cell")],
            levels=[Level("24 h", 24.0)],
        )


def reading(screening: Screening) -> Chart | None:
    """The curve that the instrument's own software would show, for a run in a calorimeter."""
    return _arc(screening) if screening.kind == "arc" else _heat_flow(screening)


def _heat_flow(screening: Screening) -> Chart | None:
    if not (flows := columns(screening, "heat_flow_w_per_g")):
        return None
    temperature, total = screening.trace["temperature_c"], flows.pop("Cell")
    flows = {"Total": total} | (flows if len(flows) > 1 else {})
    lines = [
        Line(name, temperature, flow, meaning=meaning_of(name)) for name, flow in flows.items()
    ]
    at = total.argmax()
    peak = Point(f"Peak, {quantity(temperature[at], '°C')}", temperature[at], total[at], "peak")
    axis = Axis("Heat released", "W/g")
    return Chart("Heat flow", _TEMPERATURE, axis, lines, [peak], wide=True)


def _arc(screening: Screening) -> Chart | None:
    if not (chart := next(self_heating.build(screening), None)) or not chart.y.span:
        return None
    figures, (line,) = screening.result.get("details", {}).get("arc", {}), chart.lines
    rising, floor = np.maximum.accumulate(line.x), 1.5 * chart.y.span[0]
    points = [
        Point(
            f"{key[:2].upper()}, {quantity(value, '°C')}",
            value,
            max(float(np.interp(value, rising, line.y)), floor),
            meaning,
        )
        for key, meaning in _ARC.items()
        if (value := figures.get(key)) is not None
    ]
    return replace(chart, points=points, levels=[Level("1 K/s", 60.0)])
