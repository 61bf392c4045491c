"""The spread of a cell before and after its tests, and the test that would narrow it most."""

from collections.abc import Iterator, Mapping

from app.case_data.screening import Screening
from app.formatting import label_and_unit
from app.presentation.panels.panel import Panel
from scenarios.words import percent

_MARKS = {"onset_temperature_c": "T1", "runaway_temperature_c": "T2", "peak_temperature_c": "T3"}
_NEVER = "not reached"


def build(screening: Screening) -> Iterator[Panel]:
    scatter = screening.result.get("uncertainty") or {}
    if advice := scatter.get("next_test"):
        rows = [("What matters most", advice["unknown"]), ("The test", advice["test"])]
        if advice.get("chance") is not None:
            rows.append(("Chance that the case then passes", percent(advice["chance"])))
        rows = [(label, text[:1].upper() + text[1:]) for label, text in rows]
        yield Panel("The next test to make", rows, wide=True)
    if narrowing := scatter.get("narrowing"):
        spreads = {"Without tests": narrowing["before"]}
        if narrowing.get("after"):
            spreads = {"Before the tests": narrowing["before"], "After them": narrowing["after"]}
        table = [
            (_label(key), *(_spread(each.get(key) or {}) for each in spreads.values()))
            for key in narrowing["before"]
        ]
        note = (
            "The median and, in brackets, the 5th to the 95th percentile of what the cell would "
            "show in accelerating rate calorimetry (ARC) at this state of charge."
        )
        yield Panel("The spread of the cell", table, ("In ARC", *spreads), [note], wide=True)


def _label(key: str) -> str:
    return label_and_unit(key)[0] + (f" ({_MARKS[key]})" if key in _MARKS else "")


def _spread(percentiles: Mapping[str, float | None]) -> str:
    low, median, high = (
        _NEVER if (value := percentiles.get(rank)) is None else f"{value:.0f} °C"
        for rank in ("p5", "p50", "p95")
    )
    return _NEVER.capitalize() if low == _NEVER else f"{median} ({low} to {high})"
