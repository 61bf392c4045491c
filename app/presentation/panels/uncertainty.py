"""The chance of failing, and how the main figures scatter between cells."""

from collections.abc import Iterator, Mapping
from typing import Any

from app.case_data.caveats import chance_of_failing
from app.case_data.screening import Screening
from app.formatting import label_and_unit, quantity
from app.presentation.panels.panel import Panel
from scenarios.inputs.units import celsius
from scenarios.screening.limits.search import OVEN_RANGE

_FIGURES = (
    "critical_oven_temperature_c",
    "onset_temperature_c",
    "runaway_temperature_c",
    "runaway_time_s",
    "peak_temperature_c",
)
# What a missing percentile means, where so many cells never get there.
_NEVER = {
    "onset_temperature_c": "No self-heating",
    "runaway_temperature_c": "No runaway",
    "runaway_time_s": "No runaway",
}


def build(screening: Screening) -> Iterator[Panel]:
    if scatter := screening.result.get("uncertainty"):
        yield scatter_panel(scatter, [chance_of_failing(screening)])


def scatter_panel(scatter: Mapping[str, Any], notes: list[str]) -> Panel:
    rows = []
    for key in _FIGURES:
        label, unit = label_and_unit(key)
        values = list((scatter.get(key) or {}).values())
        known = [rank for rank, value in enumerate(values) if value is not None]
        if known:
            rows.append(
                (label, *(_shown(key, unit, v, rank < known[0]) for rank, v in enumerate(values)))
            )
    return Panel("Uncertainty", rows, ("Percentile", "5th", "50th", "95th"), notes)


def _shown(key: str, unit: str, value: float | None, below_the_rest: bool) -> str:
    """A missing percentile lies past the range that was searched, on one side or the other."""
    if value is not None:
        return quantity(value, unit)
    if key in _NEVER:
        return _NEVER[key]
    low, high = (quantity(celsius(end), unit) for end in OVEN_RANGE)
    return f"Below {low}" if below_the_rest else f"Above {high}"
