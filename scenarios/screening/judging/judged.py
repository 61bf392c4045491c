"""The verdicts of a batch's rows, from which each stage may withhold a pass."""

from dataclasses import dataclass, field

import numpy as np

from scenarios.screening.batch import (
    Columns,
)
from scenarios.verdict.checks.base import Outcome
from scenarios.verdict.codes import CODES
from scenarios.verdict.judging import Doubt, Judgement
from scenarios.verdict.population import Tally


@dataclass
class Judged:
    """The columns are `Batch.nominal`'s and `failure_probability`. The rest is for one case."""

    columns: Columns
    nominal: Judgement | None = None
    doubts: list[Doubt] = field(default_factory=list)
    tally: Tally | None = None
    sample: Columns | None = None  # what each sampled cell did
    kind: str = ""  # of the scenario, which the column `remedy` suits

    def passing(self, where: np.ndarray | bool = True) -> np.ndarray:
        """The rows that pass so far, of those `where` something applies."""
        return np.flatnonzero(np.logical_and(self.columns["outcome"] == Outcome.PASSED, where))

    def withhold(self, rows: np.ndarray, doubt: Doubt) -> None:
        if len(rows):
            self.columns["outcome"][rows] = Outcome.UNJUDGED
            self.columns["doubt"][rows] = CODES.index(doubt.code)
            self.doubts.append(doubt)
            if "remedy" in self.columns:
                self.columns["remedy"][rows] = doubt.remedy_in(self.kind)
