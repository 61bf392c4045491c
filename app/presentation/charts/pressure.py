"""The pressure inside the cell, against its vent's burst pressure."""

from collections.abc import Iterator
from dataclasses import replace

from app.case_data.screening import Screening
from app.formatting import quantity
from app.presentation.charts.series import against_time, columns, time_scale
from app.presentation.plotting.chart import Axis, Chart, Level, Point


def build(screening: Screening) -> Iterator[Chart]:
    series = columns(screening, "pressure_kpa")
    burst = screening.result["details"].get("venting", {}).get("burst_pressure_kpa")
    # A sealed cell's pressure would flatten everything up to the burst.
    log = bool(burst) and any(values.max() > 5 * burst for values in series.values())
    chart = against_time(screening, "Pressure", Axis("Pressure", "kPa", log=log), series)
    if not burst:
        yield chart
        return
    vent, seconds = screening.event("vent"), time_scale(screening)[1]
    opens = f"Vent, {quantity(vent.get('temperature_c'), '°C')}"
    yield replace(
        chart,
        levels=[Level(f"Burst pressure, {quantity(burst, 'kPa')}", burst, "limit")],
        points=[Point(opens, vent["time_s"] / seconds, burst, "vent")] if vent else [],
    )


def up_to_the_vent(screening: Screening) -> Chart | None:
    """None for a cell whose pressure is not modelled."""
    return next((chart for chart in build(screening) if chart.lines and chart.levels), None)
