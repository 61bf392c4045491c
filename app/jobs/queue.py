"""Adds jobs to the queue, finds them and cancels them. The caller commits."""

import json
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import func, select, update
from sqlalchemy.orm import Session

from app.jobs import chunks
from app.storage.models.base import MAX_IDENTIFIER
from app.storage.models.jobs import UNFINISHED, JobChunk, State, StoredJob
from scenarios.inputs.errors import InputError
from scenarios.version import __version__

PAGE_SIZE = 50


def add(
    session: Session,
    kind: str,
    request: dict[str, Any],
    *,
    title: str,
    actor: str | None = None,
    uploads: Mapping[str, bytes] | None = None,
) -> StoredJob:
    try:
        json.dumps(request, allow_nan=False, ensure_ascii=False).encode()
    except (TypeError, ValueError):
        raise InputError("every value must be a finite number or valid text") from None
    job = StoredJob(
        kind=kind,
        title=printable(title, 300),
        request=request,
        actor=actor,
        created_at=datetime.now(UTC),
        version=__version__,
        state="queued",
    )
    session.add(job)
    session.flush()
    for key, data in (uploads or {}).items():
        session.add(JobChunk(job_id=job.id, key=key, data=data, given=True))
    session.flush()
    return job


def length(session: Session) -> int:
    """How many jobs wait or run."""
    return session.scalar(select(func.count()).where(StoredJob.state.in_(UNFINISHED))) or 0


def find(session: Session, job_id: int) -> StoredJob | None:
    return session.get(StoredJob, job_id) if 0 < job_id <= MAX_IDENTIFIER else None


def page(
    session: Session,
    *,
    kind: str | None = None,
    state: State | None = None,
    before: int | None = None,
) -> tuple[list[StoredJob], int | None]:
    """The newest jobs that match, and the `before` of the next page if there is one."""
    query = select(StoredJob).order_by(StoredJob.id.desc()).limit(PAGE_SIZE + 1)
    if kind:
        query = query.where(StoredJob.kind == kind)
    if state:
        query = query.where(StoredJob.state == state)
    if before:
        query = query.where(StoredJob.id < min(max(before, 0), MAX_IDENTIFIER))
    jobs = list(session.scalars(query))
    return jobs[:PAGE_SIZE], jobs[PAGE_SIZE - 1].id if len(jobs) > PAGE_SIZE else None


def cancel(session: Session, job: StoredJob) -> bool:
    """False if it had finished. Its worker can write nothing more, and is ended within a second."""
    cancelled = session.scalar(
        update(StoredJob)
        .where(StoredJob.id == job.id, StoredJob.state.in_(UNFINISHED))
        .values(state="cancelled", message="", finished_at=datetime.now(UTC))
        .returning(StoredJob.id)
    )
    if cancelled:
        chunks.discard_work(session, job.id)
    session.refresh(job)
    return bool(cancelled)


def printable(text: str, limit: int = 2000) -> str:
    """Text that every database can hold."""
    return "".join(letter if letter.isprintable() else " " for letter in text[:limit])
