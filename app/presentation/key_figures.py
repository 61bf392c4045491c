"""The few figures that stand beside a verdict, on its page and in its report."""

from collections.abc import Iterator
from typing import NamedTuple

from app.case_data.screening import Screening
from app.formatting import quantity, words

MARGIN_TO_RUNAWAY = "Margin to runaway"
PASSING_MARGIN = "Margin that still passes"


class KeyFigure(NamedTuple):
    label: str
    value: str
    note: str


def key_figures(screening: Screening) -> Iterator[KeyFigure]:
    for name in ("runaway", "vent"):
        if event := screening.event(name):
            at = quantity(event["temperature_c"], "°C")
            yield KeyFigure(words(name), quantity(event["time_s"], "s"), f"at {at}")
        elif name == "runaway":
            yield KeyFigure("Runaway", "Not seen", "in the time simulated")
    if peak := screening.event("peak"):
        at = quantity(peak["time_s"], "s")
        yield KeyFigure("Peak temperature", quantity(peak["temperature_c"], "°C"), f"at {at}")
    if (critical := screening.result.get("critical_oven_temperature_c")) is not None:
        yield KeyFigure("Critical oven temperature", quantity(critical, "°C"), "for this exposure")
    if (margin := screening.result.get("margin_k")) is not None:
        side = "below" if margin > 0 else "above"
        value = f"{margin:+.1f} K".replace("-", "−")
        yield KeyFigure(MARGIN_TO_RUNAWAY, value, f"the oven is {side} critical")
    if passing := passing_margin(screening):
        yield passing


def passing_margin(screening: Screening) -> KeyFigure | None:
    """Where it has no value this says why, so that the margin to runaway is not taken for it."""
    result = screening.result
    if (margin := result.get("passing_margin_k")) is not None:
        note = "an oven this much hotter still passes" if margin else "a hotter oven may not pass"
        return KeyFigure(PASSING_MARGIN, f"{margin:+.1f} K", note)
    if result.get("margin_k") is None:
        return None
    if result["verdict"] != "pass":
        return KeyFigure(PASSING_MARGIN, "None", "this case does not pass")
    if "passing_margin_k" not in result:
        return KeyFigure(PASSING_MARGIN, "Not known", "rerun the case to find it")
    return KeyFigure(PASSING_MARGIN, "Not known", "search for it with tcrit critical")
