"""The pieces that a job has saved, and the uploads that came with it."""

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.storage.models.jobs import JobChunk


def read(session: Session, job_id: int, key: str) -> bytes | None:
    return session.scalar(select(JobChunk.data).filter_by(job_id=job_id, key=key))


def keys(session: Session, job_id: int) -> list[str]:
    return sorted(session.scalars(select(JobChunk.key).filter_by(job_id=job_id)))


def discard_work(session: Session, job_id: int) -> None:
    """Delete what the job computed, and keep its uploads."""
    session.execute(delete(JobChunk).filter_by(job_id=job_id, given=False))
