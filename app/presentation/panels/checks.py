"""Each check and its outcome."""

from collections.abc import Iterator

from app.case_data.screening import Screening
from app.formatting import words
from app.presentation.panels.panel import Panel, Status
from scenarios.verdict.checks import CHECKS

OUTCOMES = {
    True: Status("pass", "Passed"),
    False: Status("fail", "Failed"),
    None: Status("inconclusive", "Not judged"),
}


def build(screening: Screening) -> Iterator[Panel]:
    rows = [
        (label_of(check["check"]), OUTCOMES[check["passed"]], check["detail"])
        for check in screening.result["checks"]
    ]
    yield Panel("Checks", rows, ("Check", "Outcome", "Why"))


def label_of(name: str) -> str:
    return CHECKS[name].label if name in CHECKS else words(name)
