"""What was simulated, in sentences."""

from collections.abc import Iterator

from app.case_data.screening import Screening
from app.presentation.panels.panel import Panel


def build(screening: Screening) -> Iterator[Panel]:
    yield Panel("What was simulated", notes=screening.result["conditions"])
