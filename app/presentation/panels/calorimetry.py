"""The temperatures for which an ARC run is made."""

from collections.abc import Iterator

from app.case_data.screening import Screening
from app.formatting import quantity
from app.presentation.panels.panel import Panel

_LABELS = {
    "t1_c": "T1, the first exotherm",
    "t2_c": "T2, at 1 K/s",
    "t3_c": "T3, the top of the exotherm",
    "self_accelerating_decomposition_temperature_c": "Self-accelerating decomposition (SADT)",
    "temperature_of_no_return_c": "Temperature of no return",
    "one_day_to_maximum_rate_c": "24 h to maximum rate",
}


def build(screening: Screening) -> Iterator[Panel]:
    details = screening.result.get("details", {})
    if "arc" in details:
        figures = details["arc"] | details["stability"]
        yield Panel(
            "Calorimetry", [(label, quantity(figures[key], "°C")) for key, label in _LABELS.items()]
        )
