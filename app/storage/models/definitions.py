"""A team's cells, policies, policy runs and reviews. Triggers let rows only be added."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, ForeignKey, Index, Text, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.storage.models.base import Base, Identifier, UtcDateTime


class Definition(Base):
    """One version of a cell or of a policy."""

    __tablename__ = "definitions"
    __table_args__ = (UniqueConstraint("kind", "key", "version"), {"sqlite_autoincrement": True})

    id: Mapped[int] = mapped_column(Identifier, primary_key=True)
    kind: Mapped[str] = mapped_column(Text)
    # The name, case-folded.
    key: Mapped[str] = mapped_column(Text)
    name: Mapped[str] = mapped_column(Text)
    version: Mapped[int]
    created_at: Mapped[datetime] = mapped_column(UtcDateTime)
    created_by: Mapped[str] = mapped_column(Text)
    comment: Mapped[str] = mapped_column(Text)
    digest: Mapped[str] = mapped_column(Text)
    document: Mapped[dict[str, Any]] = mapped_column(JSON, deferred=True)

    @property
    def reference(self) -> str:
        return f"{self.name}@{self.version}"


class PolicyRun(Base):
    """A cell screened against every entry of a policy."""

    __tablename__ = "policy_runs"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(Identifier, primary_key=True)
    created_at: Mapped[datetime] = mapped_column(UtcDateTime)
    created_by: Mapped[str] = mapped_column(Text)
    policy_id: Mapped[int] = mapped_column(Identifier, ForeignKey("definitions.id"), index=True)
    cell: Mapped[str] = mapped_column(Text)
    cell_version: Mapped[int | None]
    verdict: Mapped[str] = mapped_column(Text)
    version: Mapped[str] = mapped_column(Text)
    inputs_hash: Mapped[str] = mapped_column(Text)
    entries: Mapped[list[dict[str, Any]]] = mapped_column(JSON)

    policy: Mapped[Definition] = relationship(lazy="joined")


class Review(Base):
    """An approval, a rejection or a comment, on `subject`: "case 12" or "policy run 3"."""

    __tablename__ = "reviews"
    __table_args__ = (Index(None, "subject", "id"), {"sqlite_autoincrement": True})

    id: Mapped[int] = mapped_column(Identifier, primary_key=True)
    subject: Mapped[str] = mapped_column(Text)
    created_at: Mapped[datetime] = mapped_column(UtcDateTime)
    created_by: Mapped[str] = mapped_column(Text)
    decision: Mapped[str] = mapped_column(Text)
    comment: Mapped[str] = mapped_column(Text)
