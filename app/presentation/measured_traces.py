"""A measured trace beside the prediction: in the plot, and in figures."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np
from pydantic import BaseModel, Field

from app.case_data.screening import Screening
from app.formatting import SECONDS_IN, quantity
from app.presentation.panels.panel import Panel
from app.presentation.plotting.chart import Chart, Line
from app.storage import traces
from app.storage.models.cases import Measurement

_SAMPLES = 2000


class TraceAgreement(BaseModel):
    """A measured trace, and how the prediction agrees with it."""

    id: int
    name: str
    created_at: datetime
    created_by: str
    notes: list[str] = Field(description="How the file was read.")
    peak_temperature_c: float
    peak_time_s: float
    rms_difference_k: float | None = Field(description="Over the time that both cover, if any.")


def agreement(screening: Screening, measurement: Measurement) -> TraceAgreement:
    trace = traces.unpack(measurement.trace)
    times, values = trace["time_s"], trace["temperature_c"]
    rms = None
    if len(predicted := screening.trace.get("temperature_c", ())):
        model_times = screening.trace["time_s"]
        first, last = max(times[0], model_times[0]), min(times[-1], model_times[-1])
        if first < last:
            grid = np.linspace(first, last, _SAMPLES)
            apart = np.interp(grid, model_times, predicted) - np.interp(grid, times, values)
            rms = float(np.sqrt(np.mean(apart**2)))
    known = {key: getattr(measurement, key) for key in ("id", "name", "created_at", "created_by")}
    return TraceAgreement(
        **known,
        notes=measurement.notes,
        peak_temperature_c=round(float(values.max()), 4),
        peak_time_s=times[values.argmax()],
        rms_difference_k=rms,
    )


def overlaid(charts: Sequence[Chart], measurements: Sequence[Measurement]) -> list[Chart]:
    """The measurements go into the first chart of temperature against time."""
    charts = list(charts)
    for position, chart in enumerate(charts):
        if chart.lines and chart.y.unit == "°C" and chart.x.unit in SECONDS_IN:
            lines = [_line(each, SECONDS_IN[chart.x.unit]) for each in measurements]
            charts[position] = replace(chart, lines=[*chart.lines, *lines])
            break
    return charts


def panel(screening: Screening, agreements: Sequence[TraceAgreement]) -> Panel:
    peak = screening.event("peak")
    rows: list[tuple[str, object, object, object]] = [
        ("Predicted", peak.get("temperature_c"), peak.get("time_s"), None)
    ]
    rows += [(a.name, a.peak_temperature_c, a.peak_time_s, a.rms_difference_k) for a in agreements]
    return Panel(
        "Measured traces",
        [(n, quantity(c, "°C"), quantity(s, "s"), quantity(k, "K")) for n, c, s, k in rows],
        ("Trace", "Peak", "At", "RMS difference"),
        [f"{each.name}: {' '.join(each.notes)}" for each in agreements],
    )


def _line(measurement: Measurement, seconds: float) -> Line:
    trace = traces.unpack(measurement.trace)
    return Line(f"Measured: {measurement.name}", trace["time_s"] / seconds, trace["temperature_c"])
