"""The outcome of a policy run: a row for each entry, and a column for each check."""

from collections.abc import Iterator
from datetime import datetime
from typing import Literal, Self

from pydantic import BaseModel, Field

from app.case_data.explanation import DOUBT_COLUMNS, Explanation
from app.formatting import input_value, quantity, versioned
from app.presentation.findings import Finding, merged
from app.presentation.key_figures import MARGIN_TO_RUNAWAY, PASSING_MARGIN
from app.presentation.panels.checks import OUTCOMES, label_of
from app.presentation.panels.panel import Panel, Status
from app.presentation.readings import MEASUREMENT, Readings, shown_status
from app.storage.models.definitions import PolicyRun
from scenarios.screening.narrowing.advice import STATE_IT
from scenarios.screening.policy import ALL_STANDARDS, policy_title
from scenarios.screening.result import CheckResult, DoubtRecord
from scenarios.verdict.judging import Verdict

Columns = dict[str, list[float | None]]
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


def run_title(cell: str, policy: str) -> str:
    return f"{cell} against {'all standards' if policy == ALL_STANDARDS else policy}"


class MatrixRow(BaseModel):
    """How the cell did in one entry."""

    name: str
    verdict: Verdict | Literal["measurement"] = Field(
        description="A measurement has no criterion, and no part in the verdict of the run."
    )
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
    reasons: list[str] = Field([], description="Every reason, of which `reason` is the first.")
    readings: Readings | None = Field(None, description="Only a measurement has them.")

    @property
    def status(self) -> Status:
        return shown_status(self.verdict)

    @property
    def explanation(self) -> Explanation:
        # A run that an earlier version stored has only the first reason.
        failed = (check.detail for check in self.checks if check.passed is False)
        reasons = [self.reason, *(self.reasons or failed)]
        return Explanation.of(self.model_dump() | {"reasons": reasons})

    @property
    def wants_certificate(self) -> bool:
        return any(STATE_IT in doubt.remedy for doubt in self.doubts)

    def margin(self, kelvin: float | None) -> str:
        """Beside a verdict that is no pass, it must not read as room to spare."""
        if kelvin is None:
            return quantity(None)
        text = f"{kelvin:+.1f} K".replace("-", "−")
        return f"({text}, nominal cell only)" if kelvin > 0 and self.verdict != "pass" else text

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
    verdict: Verdict = Field(description="A pass only if every entry but the measurements is one.")
    version: str = Field(description="The version of Tcrit that screened it.")
    inputs_hash: str = Field(description="SHA-256 of the list of its entries' hashes.")
    entries: list[MatrixRow]

    @classmethod
    def of(cls, run: PolicyRun) -> Self:
        own = {name: getattr(run, name) for name in cls.model_fields if "policy" not in name}
        return cls(**own, policy=run.policy.name, policy_version=run.policy.version)

    @property
    def title(self) -> str:
        return run_title(self.cell, self.policy)

    @property
    def policy_in_full(self) -> str:
        return versioned(policy_title(self.policy), self.policy_version)

    @property
    def headline(self) -> str:
        verdicts = [row.verdict for row in self.entries if row.verdict != MEASUREMENT]
        count, failed = len(verdicts), verdicts.count("fail")
        undecided, passed = verdicts.count("inconclusive"), verdicts.count("pass")
        one, many = (
            ("standard", "standards") if self.policy == ALL_STANDARDS else ("entry", "entries")
        )
        which = many if count > 1 else one
        if count < len(self.entries):
            which += " with a criterion"
        if self.verdict == "pass":
            return f"The cell passes {f'all {count}' if count > 1 else 'the one'} {which}."
        parts = [
            *[f"fails {failed}"] * bool(failed),
            *[f"is inconclusive in {undecided}"] * bool(undecided),
            *[f"passes {passed}"] * bool(passed),
        ]
        outcomes = " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))
        return f"Of {count} {which}, the cell {outcomes}."

    @property
    def checks(self) -> dict[str, str]:
        return {each.check: label_of(each.check) for row in self.entries for each in row.checks}

    @property
    def findings(self) -> list[Finding]:
        return merged([(row.name, row.verdict, row.explanation) for row in self.entries])

    @property
    def legend(self) -> list[str]:
        """What the words of the overview mean."""
        said = []
        if any(row.margin_k is not None for row in self.entries):
            said.append(
                "The margin to runaway is how much hotter the oven must be for the nominal cell to "
                "run away within the test's time; some real cells will run away sooner."
            )
        if any(row.passing_margin_k is not None for row in self.entries):
            said.append("Design to the margin that still passes.")
        if any(row.verdict == MEASUREMENT for row in self.entries):
            said.append(
                "A measurement gives the nominal cell's temperatures at its heated surface, and "
                "has no part in the verdict."
            )
        return [" ".join(said)] if said else []

    def overview(self) -> Panel:
        """A row for each entry. A margin that no entry has gets no column."""
        margins = self._margins()
        rows: list[list[str | Status]] = [
            [row.name, row.status, row.reason, *(row.margin(own[at]) for own in margins.values())]
            for at, row in enumerate(self.entries)
        ]
        entry = "Standard" if self.policy == ALL_STANDARDS else "Entry"
        return Panel("", rows, (entry, "Verdict", "Result", *margins), wide=True)

    def panel(self) -> Panel:
        """Each check of each entry. A figure that no entry has gets no column."""
        figures = self._margins() | _with_values(
            {"Peak": [row.peak_temperature_c for row in self.entries]}
        )
        rows = [
            [
                row.name,
                row.status,
                *map(row.outcome, self.checks),
                *(
                    quantity(own[at], "°C") if key == "Peak" else row.margin(own[at])
                    for key, own in figures.items()
                ),
            ]
            for at, row in enumerate(self.entries)
        ]
        headings = ("Entry", "Verdict", *self.checks.values(), *figures)
        return Panel("Each check", rows, headings, wide=True)

    def _margins(self) -> Columns:
        return _with_values(
            {
                MARGIN_TO_RUNAWAY: [row.margin_k for row in self.entries],
                PASSING_MARGIN: [row.passing_margin_k for row in self.entries],
            }
        )

    def table(self) -> Iterator[list[object]]:
        """For a spreadsheet, headings first."""
        yield [*_LEADING_COLUMNS, *self.checks, "passing_margin_k", *DOUBT_COLUMNS]
        for row in self.entries:
            outcomes = (row.outcome(check) for check in self.checks)
            words = (each.text.lower() if isinstance(each, Status) else None for each in outcomes)
            leading = (getattr(row, key) for key in _LEADING_COLUMNS)
            yield [*leading, *words, row.passing_margin_k, *row.explanation.doubt_cells()]


def _with_values(columns: Columns) -> Columns:
    return {label: own for label, own in columns.items() if set(own) != {None}}


def states_of_charge(run: PolicyRun) -> str:
    """Those of a run's entries, in words."""
    found = sorted({each.get("soc", 1) for each in run.policy.document["entries"]})
    low, high = (input_value("soc", each) for each in (found[0], found[-1]))
    return low if low == high else f"{low} to {high}"
