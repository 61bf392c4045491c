"""The flagged temperatures, and which of them the cell reached."""

from collections.abc import Iterator
from typing import Any

from app.case_data.screening import Screening
from app.formatting import quantity
from app.presentation.panels.panel import Panel, Status


def build(screening: Screening) -> Iterator[Panel]:
    rows = [
        (
            row["label"],
            quantity(row["temperature_c"], "°C"),
            _flag(row),
            quantity(row["time_s"], "s"),
        )
        for row in screening.result["critical_temperatures"]
    ]
    yield Panel("Critical temperatures", rows, ("Event", "Temperature", "Flag", "Time"))


def _flag(row: dict[str, Any]) -> Status | str:
    if row["name"] == "peak":
        return ""
    return Status("flag", "Reached") if row["reached"] else Status("neutral", "Not reached")
