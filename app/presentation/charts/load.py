"""What a load adds: voltage, current, charge, heat by source, and the extremes among cells."""

from collections.abc import Iterator

from app.case_data.screening import Screening
from app.presentation.charts.series import against_time, columns
from app.presentation.plotting.chart import Axis, Chart

_QUANTITIES = {
    "voltage_v": ("Voltage", Axis("Voltage", "V")),
    "current_a": ("Current", Axis("Current", "A")),
    "soc_percent": ("State of charge", Axis("Charge", "%")),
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
