"""A report as data, which `contents` gathers and `as_pdf` or `as_html` sets."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from app.case_data.explanation import Explanation
from app.presentation.key_figures import KeyFigure
from app.presentation.panels.panel import Panel
from app.presentation.plotting.chart import Chart

COLOURS = {"pass": "#17703f", "fail": "#b3261e", "inconclusive": "#875200", "flag": "#875200"}
WASHES = {"pass": "#ebf7f0", "fail": "#fdf0ee", "inconclusive": "#fff7e5"}
SIGNS = {"pass": "✓", "fail": "✕", "inconclusive": "?", "flag": "▲"}


@dataclass(frozen=True)
class Outcome:
    """A verdict with what explains it."""

    verdict: str
    explanation: Explanation
    figures: Sequence[KeyFigure] = ()


@dataclass(frozen=True)
class Equation:
    summary: str
    latex: str


Block = Outcome | Panel | Chart | Equation


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Report:
    kind: str
    title: str
    subject: str
    inputs_hash: str
    made_at: datetime
    sections: Sequence[Section]
    files: dict[str, str]
    """Case files by name, from which the result can be reproduced."""

    def filename(self, file_format: str) -> str:
        return f"{self.subject.replace(' ', '-')}-report.{file_format}"
