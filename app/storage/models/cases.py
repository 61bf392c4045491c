"""Stored cases. Triggers refuse any update, but of how a case is filed."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, Double, ForeignKey, Index, LargeBinary, Text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.storage.models.base import Base, Identifier, UtcDateTime


class StoredCase(Base):
    """What lists show and filter by, in a narrow row that is quick to scan."""

    __tablename__ = "cases"
    __table_args__ = (
        Index(None, "cell", "id"),
        Index(None, "project", "id"),
        Index(None, "inputs_hash", "id"),
        {"sqlite_autoincrement": True},
    )

    id: Mapped[int] = mapped_column(Identifier, primary_key=True)
    created_at: Mapped[datetime] = mapped_column(UtcDateTime)
    name: Mapped[str] = mapped_column(Text)
    cell: Mapped[str] = mapped_column(Text)
    kind: Mapped[str] = mapped_column(Text)
    verdict: Mapped[str] = mapped_column(Text)
    exposure_temperature_c: Mapped[float | None] = mapped_column(Double, index=True)
    peak_temperature_c: Mapped[float | None] = mapped_column(Double, index=True)
    runaway_time_s: Mapped[float | None] = mapped_column(Double, index=True)
    margin_k: Mapped[float | None] = mapped_column(Double, index=True)
    soc_percent: Mapped[float | None] = mapped_column(Double, index=True)
    version: Mapped[str] = mapped_column(Text)
    inputs_hash: Mapped[str] = mapped_column(Text, server_default="")
    cell_version: Mapped[int | None]
    policy: Mapped[str | None] = mapped_column(Text)
    policy_version: Mapped[int | None]
    created_by: Mapped[str | None] = mapped_column(Text)

    # How it is filed, which may change.
    project: Mapped[str | None] = mapped_column(Text)
    tags: Mapped[list[str]] = mapped_column(JSON, server_default="[]")
    notes: Mapped[str | None] = mapped_column(Text)
    review: Mapped[str | None] = mapped_column(Text)
    search_text: Mapped[str] = mapped_column(Text)

    content: Mapped["CaseContent"] = relationship()


class CaseContent(Base):
    """The resolved inputs, the result and the trace."""

    __tablename__ = "case_contents"

    case_id: Mapped[int] = mapped_column(Identifier, ForeignKey("cases.id"), primary_key=True)
    inputs: Mapped[dict[str, Any]] = mapped_column(JSON)
    result: Mapped[dict[str, Any]] = mapped_column(JSON)
    trace: Mapped[bytes] = mapped_column(LargeBinary, deferred=True)


class Measurement(Base):
    """A measured temperature trace that is attached to a case."""

    __tablename__ = "measurements"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(Identifier, primary_key=True)
    case_id: Mapped[int] = mapped_column(Identifier, ForeignKey("cases.id"), index=True)
    created_at: Mapped[datetime] = mapped_column(UtcDateTime)
    created_by: Mapped[str] = mapped_column(Text)
    name: Mapped[str] = mapped_column(Text)
    notes: Mapped[list[str]] = mapped_column(JSON)
    trace: Mapped[bytes] = mapped_column(LargeBinary)
