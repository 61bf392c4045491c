"""The outcome of a policy run: a row for each entry, and a column for each check."""

from collections.abc import Iterator
from datetime import datetime
from typing import Self

from pydantic import BaseModel, Field

from app.case_data.explanation import DOUBT_COLUMNS, Explanation
from app.formatting import quantity
from app.presentation.key_figures import MARGIN_TO_RUNAWAY, PASSING_MARGIN
from app.presentation.panels.checks import OUTCOMES, label_of
from app.presentation.panels.panel import Panel, Status
from app.storage.models.definitions import PolicyRun
from scenarios.screening.result import CheckResult, DoubtRecord
from scenarios.verdict.judging import Verdict

# Programs read the spreadsheet by position, so any further column goes after the checks.
_LEADING_COLUMNS = (
    "name",
    "verdict",
    "reason",
    "case_id",
    "margin_k",
    "peak_temperature_c",
    "runaway_time_s",
)


class MatrixRow(BaseModel):
    """How the cell did in one entry."""

    name: str
    verdict: Verdict
    reason: str
    case_id: int | None = Field(None, description="Null if the entry could not be screened.")
    checks: list[CheckResult] = []
    warnings: list[str] = []
    margin_k: float | None = None
    peak_temperature_c: float | None = None
    runaway_time_s: float | None = None
    passing_margin_k: float | None = Field(
        None, description="An oven this much hotter still passes."
    )
    doubts: list[DoubtRecord] = Field([], description="Why it is inconclusive.")
    acknowledged: list[DoubtRecord] = Field([], description="Doubts that the entry waives.")
    notes: list[str] = Field([], description="How files were read, and what was assumed.")

    @property
    def explanation(self) -> Explanation:
        return Explanation.of(self.model_dump() | {"reasons": [self.reason]})

    def outcome(self, check: str) -> Status | str:
        """The worst, where a check is made with several limits."""
        passed = {each.passed for each in self.checks if each.check == check}
        return next((OUTCOMES[each] for each in (False, None, True) if each in passed), "")


class Matrix(BaseModel):
    """A cell screened against a policy."""

    id: int
    created_at: datetime
    created_by: str
    policy: str
    policy_version: int
    cell: str
    cell_version: int | None = Field(description="The version, if the cell is the team's.")
    verdict: Verdict = Field(description="A pass only if every entry is one.")
    version: str = Field(description="The version of Tcrit that screened it.")
    inputs_hash: str = Field(description="SHA-256 of the list of its entries' hashes.")
    entries: list[MatrixRow]

    @classmethod
    def of(cls, run: PolicyRun) -> Self:
        own = {name: getattr(run, name) for name in cls.model_fields if "policy" not in name}
        return cls(**own, policy=run.policy.name, policy_version=run.policy.version)

    @property
    def title(self) -> str:
        return f"{self.cell} against {self.policy}"

    @property
    def headline(self) -> str:
        count = len(self.entries)
        if self.verdict == "pass":
            return f"The cell passes all {count} entries." if count > 1 else "The cell passes."
        verdicts = [row.verdict for row in self.entries]
        parts = (
            f"{verdicts.count(v)} {v}" for v in ("fail", "inconclusive", "pass") if v in verdicts
        )
        return f"Of {count} {'entries' if count > 1 else 'entry'}: {', '.join(parts)}."

    @property
    def checks(self) -> dict[str, str]:
        return {each.check: label_of(each.check) for row in self.entries for each in row.checks}

    def panel(self) -> Panel:
        rows = [
            [
                row.name,
                Status(row.verdict, row.verdict.capitalize()),
                *map(row.outcome, self.checks),
                quantity(row.margin_k, "K"),
                quantity(row.passing_margin_k, "K"),
                quantity(row.peak_temperature_c, "°C"),
            ]
            for row in self.entries
        ]
        figures = (MARGIN_TO_RUNAWAY, PASSING_MARGIN, "Peak")
        headings = ("Entry", "Verdict", *self.checks.values(), *figures)
        return Panel("Matrix", rows, headings, wide=True)

    def table(self) -> Iterator[list[object]]:
        """For a spreadsheet, headings first."""
        yield [*_LEADING_COLUMNS, *self.checks, "passing_margin_k", *DOUBT_COLUMNS]
        for row in self.entries:
            outcomes = (row.outcome(check) for check in self.checks)
            words = (each.text.lower() if isinstance(each, Status) else None for each in outcomes)
            leading = (getattr(row, key) for key in _LEADING_COLUMNS)
            yield [*leading, *words, row.passing_margin_k, *row.explanation.doubt_cells()]
