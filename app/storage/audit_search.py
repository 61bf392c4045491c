"""Searches the log, for its page, the API and the command line alike."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.storage.models.audit import AuditEntry
from app.storage.models.base import MAX_IDENTIFIER
from scenarios.inputs.errors import Fault, InputError


class LogFilter(BaseModel):
    """Which entries to list. All conditions must hold."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    actor: str | None = Field(None, description="Who did it.")
    action: str | None = Field(None, description="Only this action, such as case.create.")
    subject: str | None = Field(None, description="Only actions on this object, such as case 12.")
    before: int | None = Field(
        None, ge=0, le=MAX_IDENTIFIER, description="The page of entries older than this id."
    )
    limit: int = Field(50, ge=1, le=200, description="The number of entries on a page.")

    @classmethod
    def parse(cls, values: Mapping[str, str | None]) -> Self:
        """Read a query string or options, in which a blank is no condition. Raises InputError."""
        try:
            return cls.model_validate({key: text.strip() for key, text in values.items() if text})
        except ValidationError as error:
            raise InputError(Fault(str(e["loc"][0]), e["msg"]) for e in error.errors()) from None


class LogEntry(BaseModel):
    """Who did what, to what, and when."""

    model_config = ConfigDict(from_attributes=True)

    id: int
    at: datetime
    actor: str
    action: str
    subject: str
    details: dict[str, Any]

    @property
    def remarks(self) -> str:
        """The details on one line."""
        return "; ".join(
            f"{key.replace('_', ' ')}: "
            + (", ".join(map(str, value)) if isinstance(value, list) else str(value))
            for key, value in self.details.items()
            if value not in (None, "", [])
        )


class Page(NamedTuple):
    entries: list[LogEntry]
    following: dict[str, Any] | None
    """The filter that gives the next, older page."""


def search(session: Session, wanted: LogFilter, *, with_accounts: bool) -> Page:
    """One page, newest first. Entries about users are for administrators."""
    exact = wanted.model_dump(include={"actor", "action", "subject"}, exclude_none=True)
    query = select(AuditEntry).filter_by(**exact).order_by(AuditEntry.id.desc())
    if wanted.before is not None:
        query = query.where(AuditEntry.id < wanted.before)
    if not with_accounts:
        query = query.where(~AuditEntry.subject.startswith("user "))
    rows = session.scalars(query.limit(wanted.limit + 1)).all()
    entries = [LogEntry.model_validate(row) for row in rows[: wanted.limit]]
    if len(rows) == len(entries):
        return Page(entries, None)
    return Page(entries, wanted.model_dump(exclude_defaults=True) | {"before": entries[-1].id})
