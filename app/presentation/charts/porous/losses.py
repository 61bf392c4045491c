"""What a porous-electrode model adds: where the voltage is lost, and where the heat is made."""

from collections.abc import Iterator

from app.case_data.screening import Screening
from app.presentation.charts.series import against_time, columns
from app.presentation.plotting.chart import Axis, Chart

_QUANTITIES = {
    "overpotential_v": ("Overpotential of a cell", Axis("Voltage lost", "V")),
    "layer_w": ("Heat by layer", Axis("Heat", "W")),
    "uniformity_index": ("Uniformity index", Axis("Index (0 is uniform)")),
}


def build(screening: Screening) -> Iterator[Chart]:
    for suffix, (title, axis) in _QUANTITIES.items():
        yield against_time(screening, title, axis, columns(screening, suffix))
