"""Background jobs, and the pieces of work that they have saved."""

from datetime import datetime
from typing import Any, Literal

from sqlalchemy import JSON, Double, ForeignKey, Index, Integer, LargeBinary, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.storage.models.base import Base, Identifier, UtcDateTime

State = Literal["queued", "running", "done", "failed", "cancelled"]
UNFINISHED: tuple[State, ...] = ("queued", "running")


class StoredJob(Base):
    __tablename__ = "jobs"
    __table_args__ = (
        Index(None, "state", "id"),
        Index(None, "kind", "id"),
        {"sqlite_autoincrement": True},
    )

    id: Mapped[int] = mapped_column(Identifier, primary_key=True)
    kind: Mapped[str] = mapped_column(Text)
    title: Mapped[str] = mapped_column(Text)
    request: Mapped[dict[str, Any]] = mapped_column(JSON, deferred=True)
    actor: Mapped[str | None] = mapped_column(Text)
    created_at: Mapped[datetime] = mapped_column(UtcDateTime)
    finished_at: Mapped[datetime | None] = mapped_column(UtcDateTime)
    # The version of Tcrit that saved the chunks.
    version: Mapped[str] = mapped_column(Text)

    state: Mapped[State] = mapped_column(Text)
    progress: Mapped[float | None] = mapped_column(Double)
    # What it is doing, or why it failed.
    message: Mapped[str] = mapped_column(Text, default="")
    faults: Mapped[list[dict[str, str]]] = mapped_column(JSON, default=list)
    result: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True), deferred=True)
    run_time_s: Mapped[float] = mapped_column(Double, default=0.0)

    # Goes up each time that a server takes the job; only the latest taker may write.
    claim: Mapped[int] = mapped_column(Integer, default=0)
    # Seconds since 1970 by the database's clock.
    lease_until: Mapped[float] = mapped_column(Double, default=0.0)
    # How often its process, and how often its server, has died since it last saved a chunk.
    crashes: Mapped[int] = mapped_column(Integer, default=0)
    interruptions: Mapped[int] = mapped_column(Integer, default=0)

    @property
    def finished(self) -> bool:
        return self.state not in UNFINISHED


class JobChunk(Base):
    __tablename__ = "job_chunks"

    job_id: Mapped[int] = mapped_column(Identifier, ForeignKey("jobs.id"), primary_key=True)
    key: Mapped[str] = mapped_column(Text, primary_key=True)
    data: Mapped[bytes] = mapped_column(LargeBinary)
    # An upload, which came with the request.
    given: Mapped[bool] = mapped_column(default=False)
