"""What a load adds: voltage, current, charge, heat by source, and the extremes among cells."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.case_data.screening import Screening
from app.formatting import quantity
from app.presentation.charts.series import against_time, columns, limits_of, time_scale
from app.presentation.plotting.chart import Axis, Chart, Level, Point
from scenarios.inputs.units import TEMPERATURE_DIFFERENCE, VOLTAGE

_QUANTITIES = {
    "voltage_v": ("Voltage", Axis("Voltage", "V")),
    "current_a": ("Current", Axis("Current", "A")),
    "soc_percent": ("State of charge", Axis("State of charge", "%")),
    "heating_w": ("Electrical heat by source", Axis("Heat", "W")),
    "cell_v": ("Voltage of a cell", Axis("Voltage", "V")),
    "cell_a": ("Current in a cell", Axis("Current", "A")),
}


def build(screening: Screening) -> Iterator[Chart]:
    whole = "Pack" if "lowest_cell_v" in screening.trace else "Cell"
    for suffix, (title, axis) in _QUANTITIES.items():
        found = columns(screening, suffix).items()
        series = {whole if label == "Cell" else label: values for label, values in found}
        yield against_time(screening, title, axis, series)


def voltage_and_limits(screening: Screening) -> Chart | None:
    series = columns(screening, "cell_v")
    if not series and "voltage_v" not in screening.trace:
        return None
    whole = "Pack" if screening.kind == "electrochemical_pack" else "Cell"
    series = series or {whole: screening.trace["voltage_v"]}
    title = f"Voltage of {'the pack' if whole == 'Pack' else 'a cell'}"
    chart = against_time(screening, title, Axis("Voltage", "V"), series)
    values = np.array(list(series.values()))
    levels = [
        Level(f"{label} limit, {quantity(limit, 'V')}", limit, "limit")
        for label, check in (("Lower", "cell_voltage_above"), ("Upper", "cell_voltage_below"))
        for limit in limits_of(screening, check, VOLTAGE)
    ]
    points = [
        _extreme(screening, values.min(axis=0), "V", lowest=True),
        _extreme(screening, values.max(axis=0), "V"),
    ]
    return replace(chart, levels=levels, points=points)


def spread_and_limit(screening: Screening) -> Chart | None:
    found = columns(screening, "temperature_c")
    if len(cells := [values for label, values in found.items() if label.startswith("Cell ")]) < 2:
        return None
    spread = np.ptp(cells, axis=0)
    axis, series = Axis("Difference", "K"), {"Hottest less coldest cell": spread}
    return replace(
        against_time(screening, "Temperature spread between cells", axis, series),
        points=[_extreme(screening, spread, "K")],
        levels=[
            Level(f"Limit, {quantity(limit, 'K')}", limit, "limit")
            for limit in limits_of(screening, "temperature_spread_below", TEMPERATURE_DIFFERENCE)
        ],
    )


def _extreme(screening: Screening, values: np.ndarray, unit: str, lowest: bool = False) -> Point:
    at = values.argmin() if lowest else values.argmax()
    time = screening.trace["time_s"][at] / time_scale(screening)[1]
    meaning = "lowest" if lowest else "peak"
    return Point(f"{meaning.capitalize()}, {quantity(values[at], unit)}", time, values[at], meaning)
