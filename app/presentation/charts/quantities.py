"""Quantities that need no more than a line against time, where they change."""

from collections.abc import Iterator

from app.case_data.screening import Screening
from app.presentation.charts.series import against_time, columns
from app.presentation.plotting.chart import Axis, Chart

_QUANTITIES = {
    "mass_g": Axis("Mass", "g"),
    "power_w": Axis("Power", "W"),
    "heat_release_rate_w": Axis("Heat release rate", "W"),
}


def build(screening: Screening) -> Iterator[Chart]:
    for suffix, axis in _QUANTITIES.items():
        series = columns(screening, suffix)
        if any(values.min() < values.max() for values in series.values()):
            yield against_time(screening, axis.label, axis, series)
