"""Stores a screening and reads it back."""

from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.case_data.listing import in_si, inputs_hash, tidied
from app.case_data.screening import Screening
from app.storage import audit, team_cells, traces
from app.storage.models.base import MAX_IDENTIFIER
from app.storage.models.cases import CaseContent, StoredCase
from app.storage.models.definitions import Definition
from app.storage.search import labels, similar, terms
from scenarios import __version__


class CaseContext(BaseModel):
    """What is kept about a case besides its inputs and its result."""

    model_config = ConfigDict(from_attributes=True)

    inputs_hash: str = Field(description="SHA-256 of the inputs, without name and labels.")
    cell_version: int | None = Field(description="The version, if the cell is the team's.")
    policy: str | None = Field(description="The policy whose run stored it.")
    policy_version: int | None
    created_by: str | None
    project: str | None
    tags: list[str]
    notes: str | None
    review: Literal["approved", "rejected"] | None = Field(description="The latest decision.")


def store(
    session: Session,
    screening: Screening,
    actor: str | None = None,
    *,
    policy: Definition | None = None,
    cell_version: int | None = None,
) -> StoredCase:
    """Add a case to the session's transaction, and to the log. The caller commits."""
    case, result = screening.case, screening.result
    row = derived(case, result) | labels.as_columns(case)
    row |= {
        "created_at": datetime.now(UTC),
        "created_by": actor,
        "name": screening.name,
        "cell": screening.cell_name,
        "cell_version": cell_version or team_cells.version_of(session, case["cell"]),
        "policy": policy and policy.name,
        "policy_version": policy and policy.version,
        "kind": screening.kind,
        "verdict": result["verdict"],
        "exposure_temperature_c": result.get("exposure_temperature_c"),
        "peak_temperature_c": screening.event("peak").get("temperature_c"),
        "runaway_time_s": screening.event("runaway").get("time_s"),
        "version": __version__,
    }
    twin = select(StoredCase.id).where(StoredCase.inputs_hash == row["inputs_hash"]).limit(1)
    is_first = session.scalar(twin) is None
    stored = StoredCase(
        **row,
        search_text=terms.search_text(row, case, result),
        content=CaseContent(inputs=case, result=result, trace=traces.pack(screening.trace)),
    )
    session.add(stored)
    session.flush()
    terms.add(session.connection(), stored.id, stored.search_text)
    if is_first:
        similar.add(session.connection(), stored.id, case)
    details = {"verdict": stored.verdict}
    audit.record(session, actor or "(unknown)", "case.create", f"case {stored.id}", details)
    return stored


def derived(case: Mapping[str, Any], result: Mapping[str, Any]) -> dict[str, Any]:
    """The columns that only repeat the content, to be searched by."""
    soc = in_si(case.get("soc"))
    return {
        "inputs_hash": inputs_hash(case),
        "soc_percent": soc and round(100 * soc[0], 9),
        "margin_k": result.get("margin_k"),
    }


def find(session: Session, case_id: int) -> StoredCase | None:
    return session.get(StoredCase, case_id) if 0 < case_id <= MAX_IDENTIFIER else None


def screening_of(stored: StoredCase) -> Screening:
    content = stored.content
    return Screening(content.inputs, content.result, traces.unpack(content.trace))


def context_of(stored: StoredCase) -> dict[str, Any]:
    return CaseContext.model_validate(stored).model_dump(mode="json")


def labelled_inputs(stored: StoredCase) -> dict[str, Any]:
    """The inputs with the project, tags and notes that the case has now."""
    now = {key: getattr(stored, key) for key in labels.Labels.model_fields}
    inputs = {key: value for key, value in stored.content.inputs.items() if key not in now}
    return tidied(inputs) | {key: value for key, value in now.items() if value}
