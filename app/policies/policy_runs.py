"""Screens a cell against a policy, and stores the run with its cases."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.case_data.listing import digest, inputs_hash
from app.case_data.screening import Screening
from app.presentation.policy_matrix import Matrix, MatrixRow, run_title
from app.presentation.readings import MEASUREMENT, Readings, has_measured
from app.storage import audit, cases, definitions, team_cells
from app.storage.models.base import MAX_IDENTIFIER
from app.storage.models.definitions import Definition, PolicyRun
from app.storage.search.labels import Labels
from scenarios import Case, InputError, __version__, parse_case
from scenarios.case import Slips
from scenarios.inputs.schema import entry
from scenarios.screening.policy import ALL_STANDARDS
from scenarios.verdict.codes import SLIPS, SLIPS_OF_A_CELL
from scenarios.verdict.judging import verdict_of_all

LISTED = 50
_OF_A_CELL = ", ".join(SLIPS_OF_A_CELL)

Outcome = Screening | InputError


class RunRequest(Labels):
    """The cell to screen, and the labels for the cases that the run stores."""

    cell: str | dict[str, Any] = entry("Cell", "As in a case: a name, NAME@VERSION or inline.")
    acknowledge: Slips | None = entry(
        "Acknowledged doubts",
        f"For All standards only: doubts about the cell's values ({_OF_A_CELL}), as in a case.",
        default=None,
        max_length=len(SLIPS),
    )


def carried(policy: str, acknowledged: Sequence[str] | None) -> dict[str, list[str]]:
    """What a case's acknowledgements add to the request for a run on its cell."""
    own = [str(code) for code in acknowledged or () if code in SLIPS_OF_A_CELL]
    return {"acknowledge": own} if own and policy == ALL_STANDARDS else {}


class RunPlan(BaseModel):
    """A run with its versions fixed, so that it is the same however long it waits."""

    policy_id: int | None
    built_in: dict[str, Any] | None = None
    """In place of the id, the built-in policy where no run has stored it yet."""
    title: str
    cell: dict[str, Any]
    cell_version: int | None
    entries: list[dict[str, Any]]

    def documents(self) -> list[dict[str, Any]]:
        cases = ({k: v for k, v in each.items() if k != "measurement"} for each in self.entries)
        return [each | {"cell": self.cell} for each in cases]

    def screen(self) -> Iterator[Outcome]:
        for case in map(_parsed, self.documents()):
            try:
                yield Screening.of(case) if isinstance(case, Case) else case
            except InputError as error:
                yield error


def plan(
    session: Session, policy: Definition, wanted: RunRequest, folder: Path | None = None
) -> RunPlan:
    reference, version = team_cells.pinned(session, wanted.cell)
    try:
        with team_cells.in_use(session):
            cell = team_cells.read_cell(reference, folder).resolved()
    except InputError as error:
        raise error.under("cell") from None
    if wanted.acknowledge and policy.name != ALL_STANDARDS:
        raise InputError("a team's policy acknowledges doubts in its own entries", "acknowledge")
    if set(wanted.acknowledge or ()) - set(SLIPS_OF_A_CELL):
        raise InputError(f"a run takes only the doubts about its cell: {_OF_A_CELL}", "acknowledge")
    labels = {key: value for key, value in wanted if key != "cell" and value}
    labels |= carried(policy.name, wanted.acknowledge)
    return RunPlan(
        policy_id=policy.id,
        built_in=None if policy.id else policy.document,
        title=run_title(cell["name"], policy.name),
        cell=cell,
        cell_version=version or team_cells.version_of(session, cell),
        entries=[each | labels for each in policy.document["entries"]],
    )


def store(session: Session, planned: RunPlan, outcomes: Sequence[Outcome], actor: str) -> PolicyRun:
    """Add the run and its cases to the session's transaction."""
    if planned.built_in:
        policy = definitions.save_built_in_policy(session, planned.built_in)
    else:
        policy = session.get_one(Definition, planned.policy_id)
    rows, hashes = [], []
    for stated, document, outcome in zip(
        planned.entries, planned.documents(), outcomes, strict=True
    ):
        if isinstance(outcome, Screening):
            stored = cases.store(
                session, outcome, actor, policy=policy, cell_version=planned.cell_version
            )
            row = _row(outcome, stored.id)
            rows.append(_measured(row, outcome) if stated.get("measurement") else row)
            hashes.append(stored.inputs_hash)
        else:
            rows.append(_unscreened(document, outcome))
            hashes.append(inputs_hash(document))
    run = PolicyRun(
        created_at=datetime.now(UTC),
        created_by=actor,
        policy=policy,
        cell=planned.cell["name"],
        cell_version=planned.cell_version,
        verdict=verdict_of_all(row.verdict for row in rows if row.verdict != MEASUREMENT),
        version=__version__,
        inputs_hash=digest(hashes),
        entries=[row.model_dump(mode="json") for row in rows],
    )
    session.add(run)
    session.flush()
    audit.record(session, actor, "policy.run", f"policy run {run.id}", {"verdict": run.verdict})
    return run


def find(session: Session, run_id: int) -> PolicyRun | None:
    return session.get(PolicyRun, run_id) if 0 < run_id <= MAX_IDENTIFIER else None


def recent(session: Session, policy: Definition, before: int | None = None) -> list[Matrix]:
    """Runs of any version of a policy, newest first."""
    versions = definitions.named("policy", policy.name).with_only_columns(Definition.id)
    query = select(PolicyRun).where(PolicyRun.policy_id.in_(versions))
    if before is not None:
        query = query.where(PolicyRun.id < min(max(before, 0), MAX_IDENTIFIER))
    return [*map(Matrix.of, session.scalars(query.order_by(PolicyRun.id.desc()).limit(LISTED)))]


def _parsed(document: dict[str, Any]) -> Case | InputError:
    try:
        return parse_case(document)
    except InputError as error:
        return error


def _row(screening: Screening, case_id: int) -> MatrixRow:
    result = screening.result
    return MatrixRow(
        **{key: result[key] for key in ("verdict", "reasons", "checks", "warnings", "margin_k")},
        **{key: result[key] for key in ("passing_margin_k", "doubts", "acknowledged", "notes")},
        name=screening.name,
        reason=screening.headline,
        case_id=case_id,
        peak_temperature_c=screening.event("peak").get("temperature_c"),
        runaway_time_s=screening.event("runaway").get("time_s"),
    )


def _measured(row: MatrixRow, screening: Screening) -> MatrixRow:
    """A solve that did not finish has measured nothing, and leaves the run inconclusive."""
    if not has_measured(screening):
        return row
    readings = Readings.of(screening)
    changes = {"verdict": MEASUREMENT, "reason": readings.in_words(), "readings": readings}
    return row.model_copy(update=changes | {"checks": [], "reasons": []})


def _unscreened(document: dict[str, Any], error: InputError) -> MatrixRow:
    """An entry that the cell does not suit has not been passed."""
    reason = f"It could not be screened on this cell ({'; '.join(map(str, error.faults))})."
    return MatrixRow(name=Screening(document, {}, {}).name, verdict="inconclusive", reason=reason)
