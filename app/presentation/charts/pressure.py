"""The pressure inside the cell, against its vent's burst pressure."""

from collections.abc import Iterator
from dataclasses import replace

from app.case_data.screening import Screening
from app.formatting import quantity
from app.presentation.charts.series import against_time, columns
from app.presentation.plotting.chart import Axis, Chart, Level


def build(screening: Screening) -> Iterator[Chart]:
    series = columns(screening, "pressure_kpa")
    burst = screening.result["details"].get("venting", {}).get("burst_pressure_kpa")
    # A sealed cell's pressure would flatten everything up to the burst.
    log = bool(burst) and any(values.max() > 5 * burst for values in series.values())
    chart = against_time(screening, "Pressure", Axis("Pressure", "kPa", log=log), series)
    yield replace(chart, levels=[Level(f"Burst, {quantity(burst, 'kPa')}", burst)] if burst else [])
