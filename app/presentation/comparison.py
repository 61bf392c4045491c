"""Stored cases side by side: their curves overlaid, and the inputs that differ."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from app.case_data.differences import Difference, differences
from app.case_data.screening import Screening
from app.formatting import ABSENT, SECONDS_IN, quantity
from app.presentation.charts import charts_of, deciding
from app.presentation.key_figures import MARGIN_TO_RUNAWAY, PASSING_MARGIN
from app.presentation.panels.conditions import simulated
from app.presentation.panels.panel import Panel, Status
from app.presentation.plotting.chart import Axis, Chart, Line
from app.storage import cases
from app.storage.models.cases import StoredCase
from app.storage.search.history import CaseSummary
from scenarios import InputError
from scenarios.inputs.errors import quoted
from scenarios.screening.result import DoubtRecord

MAX_CASES = 8
MAX_ROWS = 300
# A chart of more lines than this has no one line that stands for the case.
_FEW_LINES = 3
_FIGURES = {
    "Peak temperature": ("peak_temperature_c", "°C"),
    "Runaway": ("runaway_time_s", "s"),
    MARGIN_TO_RUNAWAY: ("margin_k", "K"),
    PASSING_MARGIN: ("passing_margin_k", "K"),
}


class ComparedCase(CaseSummary):
    """A row of the history, with more of its result."""

    passing_margin_k: float | None = Field(
        None, description="An oven this much hotter still passes."
    )
    doubts: list[DoubtRecord] = Field([], description="Why it is inconclusive.")
    acknowledged: list[DoubtRecord] = Field([], description="Doubts that the case waives.")


class CaseComparison(BaseModel):
    """Cases side by side. Each one's `trace.csv` holds its curves."""

    cases: list[ComparedCase]
    differences: list[Difference]


@dataclass(frozen=True)
class Comparison:
    cases: list[ComparedCase]
    screenings: list[Screening]
    differences: list[Difference]

    @property
    def headings(self) -> list[str]:
        return [f"#{case.id}" for case in self.cases]

    def summary(self) -> CaseComparison:
        return CaseComparison(cases=self.cases, differences=self.differences)

    def results(self) -> Panel:
        rows: list[list[str | Status]] = [
            ["Verdict", *(Status(case.verdict, case.verdict.capitalize()) for case in self.cases)]
        ]
        for label, (key, unit) in _FIGURES.items():
            if any(getattr(case, key) is not None for case in self.cases):
                rows.append([label, *(quantity(getattr(case, key), unit) for case in self.cases)])
        for label, key in (("Doubts", "doubts"), ("Acknowledged", "acknowledged")):
            codes = [dict.fromkeys(each.code for each in getattr(case, key)) for case in self.cases]
            if any(codes):
                rows.append([label, *(", ".join(own) or ABSENT for own in codes)])
        return Panel("Results", rows, ("Result", *self.headings), wide=True)

    def simulated(self) -> Panel:
        by_label = zip(*map(simulated, self.screenings), strict=True)
        rows = [[pairs[0][0], *(text for _, text in pairs)] for pairs in by_label]
        return Panel("What was simulated", rows, ("Condition", *self.headings), wide=True)

    def inputs(self) -> Panel:
        shown = self.differences[:MAX_ROWS]
        rows = [each.in_words() for each in shown]
        notes = [] if rows else ["None: these cases have the same inputs."]
        if hidden := len(self.differences) - len(shown):
            notes.append(f"{hidden:,} more differ. The spreadsheet has them all.")
        return Panel("Inputs that differ", rows, ("Input", *self.headings), notes, wide=True)

    def table(self) -> Iterator[list[object]]:
        """For a spreadsheet, headings first."""
        yield ["case", *(case.id for case in self.cases)]
        for key in ("name", "verdict", *(key for key, _ in _FIGURES.values())):
            yield [key, *(getattr(case, key) for case in self.cases)]
        yield from ([each.path, *each.values] for each in self.differences)

    def charts(self) -> list[Chart]:
        """What decides the cases, and then each chart that two have. A case keeps its colour."""
        own = [_comparable(screening) for screening in self.screenings]
        counts = Counter(key for charts in own for key in charts)
        shared = [key for key, count in counts.items() if count > 1] or list(counts)[:1]
        overlays = [self._overlay([charts.get(key) for charts in own]) for key in shared]
        return [replace(chart, labelled=at == 0) for at, chart in enumerate(overlays)]

    def _overlay(self, charts: Sequence[Chart | None]) -> Chart:
        given = [chart for chart in charts if chart]
        widest = max(given, key=lambda chart: SECONDS_IN.get(chart.x.unit, 1))
        labels = {chart.lines[0].label for chart in given}
        lines = []
        for case, chart in zip(self.cases, charts, strict=True):
            label = f"#{case.id} {case.name if len(case.name) <= 32 else case.name[:31] + '…'}"
            if chart is None:
                lines.append(Line(label, np.empty(0), np.empty(0)))
                continue
            scale = SECONDS_IN.get(chart.x.unit, 1) / SECONDS_IN.get(widest.x.unit, 1)
            line = chart.lines[0]
            label += f" ({line.label})" if len(labels) > 1 else ""
            lines.append(Line(label, line.x * scale, line.y))
        several = len(labels) == 1 and any(len(chart.lines) > 1 for chart in given)
        title = f"{widest.title}: {labels.pop()}" if several else widest.title
        x = _covering(widest.x, (chart.x for chart in given))
        y = _covering(widest.y, (chart.y for chart in given))
        limits = {each.y: each for c in given for each in c.levels if each.meaning == "limit"}
        return Chart(title, x, y, lines, levels=list(limits.values()), wide=widest.wide)


def compare(session: Session, texts: Iterable[str]) -> Comparison:
    """The cases whose numbers these texts hold, with commas or spaces between them."""
    stored = []
    words = dict.fromkeys(re.findall(r"[^\s,#]+", " ".join(texts)))
    if not 2 <= len(words) <= MAX_CASES:
        raise InputError(f"choose from 2 to {MAX_CASES} cases to compare, not {len(words)}", "ids")
    for word in words:
        found = cases.find(session, int(word)) if re.fullmatch("[0-9]{1,19}", word) else None
        if found is None:
            raise InputError(f"there is no case {quoted(word)}", "ids")
        stored.append(found)
    screenings = [cases.screening_of(each) for each in stored]
    summaries = list(map(_compared, stored, screenings))
    return Comparison(summaries, screenings, differences([each.case for each in screenings]))


def _compared(stored: StoredCase, screening: Screening) -> ComparedCase:
    further = ComparedCase.model_fields.keys() - CaseSummary.model_fields.keys()
    own = {key: value for key, value in screening.result.items() if key in further}
    return ComparedCase(**dict(CaseSummary.model_validate(stored)), **own)


def _comparable(screening: Screening) -> dict[tuple[str, str], Chart]:
    """The deciding chart is first, and keeps only the line that is judged."""
    charts = [
        chart
        for chart in charts_of(screening)
        if chart.lines and not chart.x.names and (chart.wide or len(chart.lines) <= _FEW_LINES)
    ]
    if lead := deciding(screening):
        judged = [line for line in lead.lines if line.meaning == "cell"] or lead.lines
        if any(line.meaning == "trigger" for line in lead.lines):
            judged, title = [replace(judged[0], label="Neighbour")], "The hottest neighbour"
            lead = replace(lead, title=title, y=replace(lead.y, span=None))
        charts.insert(0, replace(lead, lines=judged[:1]))
    found: dict[tuple[str, str], Chart] = {}
    for chart in charts:
        title = "Temperature" if chart.y.title == "Temperature (°C)" else chart.title
        found.setdefault((title, chart.x.label), replace(chart, title=title))
    return found


def _covering(axis: Axis, axes: Iterable[Axis]) -> Axis:
    ends = []
    for each in axes:
        if each.span is None or each.unit != axis.unit:
            return replace(axis, span=None)
        ends += list(each.span)
    return replace(axis, span=(min(ends), max(ends)))
