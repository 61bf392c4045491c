"""A case with its result, as plain data."""

import csv
import io
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from app.case_data.explanation import Explanation
from app.formatting import spreadsheet_text
from scenarios import Case, screen

Trace = Mapping[str, NDArray[np.float64]]


@dataclass(frozen=True)
class Screening:
    """What pages, plots and reports are drawn from.

    It holds JSON-ready data and no models, so a case stored by an older version is shown as it
    was stored, whatever today's schema would say of it.
    """

    case: dict[str, Any]
    result: dict[str, Any]
    trace: Trace

    @classmethod
    def of(cls, case: Case) -> Self:
        """Screen a case."""
        result = screen(case)
        return cls(case.resolved(), result.to_dict(), result.trace)

    @property
    def cell_name(self) -> str:
        return self.case["cell"].get("name") or "custom"

    @property
    def kind(self) -> str:
        return self.case["scenario"]["kind"]

    @property
    def name(self) -> str:
        """The case's own name, or else one that tells it from its neighbours in a list."""
        scenario = self.case["scenario"]
        mark = next((scenario[k] for k in ("name", "temperature", "power") if k in scenario), "")
        usual = f"{self.cell_name}, {self.kind} {mark}".replace("degC", "°C").strip()
        return self.case.get("name") or usual

    @property
    def duration(self) -> float:
        """The time that was simulated, in seconds."""
        times = self.trace.get("time_s", np.empty(0))
        return float(times[-1]) if len(times) else 0.0

    @property
    def headline(self) -> str:
        """The reason for the verdict, in a sentence."""
        return next(iter(self.result["reasons"]), "")

    @property
    def explanation(self) -> Explanation:
        return Explanation.of(self.result)

    def event(self, name: str) -> dict[str, float]:
        """An event's `time_s` and `temperature_c`; empty if it did not occur."""
        return self.result["events"].get(name) or {}

    def trace_csv(self) -> str:
        """Times keep every digit, since rows in the spike are less than a microsecond apart."""
        columns = [
            [repr(value) if name == "time_s" else f"{value:.7g}" for value in values.tolist()]
            for name, values in self.trace.items()
        ]
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(map(spreadsheet_text, self.trace))
        writer.writerows(zip(*columns, strict=True))
        return text.getvalue()
