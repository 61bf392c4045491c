"""The heat that each reaction released."""

from collections.abc import Iterator

from app.case_data.screening import Screening
from app.formatting import ABSENT, quantity, words
from app.presentation.panels.panel import Panel


def build(screening: Screening) -> Iterator[Panel]:
    released = screening.result["heat_released_j"]
    total = sum(released.values())
    rows = [
        (words(name), quantity(joules, "J"), f"{100 * joules / total:.1f} %" if total else ABSENT)
        for name, joules in (*released.items(), ("total", total))
    ]
    yield Panel("Heat released", rows if released else [], ("Source", "Heat", "Share"))
