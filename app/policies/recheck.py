"""Reruns stored cases on today's model, and perhaps on another cell. It stores no case."""

import logging
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from app.case_data.explanation import DOUBT_COLUMNS, Explanation
from app.storage import team_cells
from app.storage.models.cases import StoredCase
from app.storage.query import Text
from app.storage.search import history
from scenarios import InputError, __version__, parse_case, screen
from scenarios.screening.result import DoubtRecord
from scenarios.verdict.judging import Verdict

MAX_CASES = 10_000
_log = logging.getLogger(__name__)


class RecheckRequest(history.Selection):
    """Which cases to rerun: all that the filters keep."""

    use_cell: Text | None = Field(
        None,
        description="Rerun them on this cell: NAME or NAME@VERSION. "
        "Without the filter `cell`, only the cases of that name are rerun.",
    )


class RecheckPlan(BaseModel):
    ids: list[int]
    cell: dict[str, Any] | None
    cell_version: int | None

    @property
    def title(self) -> str:
        cell = f" on {self.cell['name']}" if self.cell else ""
        return f"Recheck of {len(self.ids):,} case{'s' * (len(self.ids) != 1)}{cell}"


class Past(NamedTuple):
    id: int
    name: str
    verdict: str
    inputs: dict[str, Any]


class Rerun(BaseModel):
    """A stored case whose verdict does not stand."""

    case_id: int
    name: str
    before: Verdict
    after: Verdict | None = Field(description="Null if the case can no longer be screened.")
    reason: str = Field(description="Why it has its new verdict, or what is wrong with it.")
    doubts: list[DoubtRecord] = Field([], description="Why it is now inconclusive.")
    acknowledged: list[DoubtRecord] = Field([], description="Doubts that the case waives.")

    @property
    def explanation(self) -> Explanation:
        return Explanation.of(self.model_dump() | {"reasons": [self.reason]})


class Recheck(BaseModel):
    """Every case is counted in `unchanged`, or listed in `changed` or `refused`."""

    version: str
    cell: str | None
    cell_version: int | None
    checked: int
    unchanged: int
    changed: list[Rerun] = Field(description="Those that no longer pass come first.")
    refused: list[Rerun] = Field(description="Those that can no longer be screened.")

    @property
    def headline(self) -> str:
        return (
            f"Of {self.checked:,} rechecked: {len(self.changed):,} changed, "
            f"{len(self.refused):,} can no longer be screened, {self.unchanged:,} unchanged."
        )

    def table(self) -> Iterator[list[object]]:
        """For a spreadsheet, headings first."""
        keys = ("case_id", "name", "before", "after", "reason")
        yield [*keys, *DOUBT_COLUMNS]
        for row in (*self.changed, *self.refused):
            yield [*(getattr(row, key) for key in keys), *row.explanation.doubt_cells()]


def plan(session: Session, wanted: RecheckRequest) -> RecheckPlan:
    cell = version = None
    if wanted.use_cell:
        reference, version = team_cells.pinned(session, wanted.use_cell)
        try:
            cell = team_cells.load(session, str(reference)).resolved()
        except InputError as error:
            raise error.under("use_cell") from None
        wanted = wanted.model_copy(update={"cell": wanted.cell or cell["name"]})
    # An empty recheck would read as "nothing changed".
    if not (ids := history.every_id(session, wanted, MAX_CASES, "a recheck")):
        raise InputError("no stored case matches, so there is nothing to recheck")
    return RecheckPlan(ids=ids, cell=cell, cell_version=version)


def fetch(session: Session, ids: Sequence[int]) -> list[Past]:
    """Apart from the solves, so that no transaction stays open through them."""
    stored = (session.get_one(StoredCase, case_id) for case_id in ids)
    return [Past(each.id, each.name, each.verdict, each.content.inputs) for each in stored]


def rerun(planned: RecheckPlan, past: Past) -> Rerun:
    inputs = past.inputs | ({"cell": planned.cell} if planned.cell else {})
    known: dict[str, Any] = {"case_id": past.id, "name": past.name, "before": past.verdict}
    try:
        result = screen(parse_case(inputs))
    except InputError as error:
        return Rerun(**known, after=None, reason="; ".join(map(str, error.faults)))
    except Exception as error:  # one case must not cost the answers for all the others
        _log.exception("Case %d could not be rerun", past.id)
        return Rerun(**known, after=None, reason=f"an error in Tcrit ({type(error).__name__})")
    return Rerun(
        **known,
        after=result.verdict,
        reason=next(iter(result.reasons), ""),
        doubts=result.doubts,
        acknowledged=result.acknowledged,
    )


def summary(planned: RecheckPlan, reruns: Sequence[Rerun]) -> Recheck:
    changed = [row for row in reruns if row.after not in (None, row.before)]
    return Recheck(
        version=__version__,
        cell=planned.cell["name"] if planned.cell else None,
        cell_version=planned.cell_version,
        checked=len(reruns),
        unchanged=sum(row.after == row.before for row in reruns),
        changed=sorted(changed, key=lambda row: (row.before != "pass", row.after == "pass")),
        refused=[row for row in reruns if row.after is None],
    )
