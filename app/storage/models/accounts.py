"""Users, and what they prove themselves with."""

from datetime import UTC, datetime
from typing import Literal

from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.storage.models.base import Base, Identifier, UtcDateTime
from app.storage.roles import Role


def _now() -> datetime:
    return datetime.now(UTC)


class User(Base):
    """Never deleted, so that a name in the log always means one person."""

    __tablename__ = "users"

    id: Mapped[int] = mapped_column(Identifier, primary_key=True)
    name: Mapped[str] = mapped_column(Text, unique=True)
    role: Mapped[Role] = mapped_column(Text)
    password_hash: Mapped[str] = mapped_column(Text)
    disabled: Mapped[bool] = mapped_column(default=False)
    created_at: Mapped[datetime] = mapped_column(UtcDateTime, default=_now)


class Credential(Base):
    """A browser's session or an API token. Only the hash of its secret is kept."""

    __tablename__ = "credentials"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(Identifier, primary_key=True)
    user_id: Mapped[int] = mapped_column(Identifier, ForeignKey("users.id"), index=True)
    kind: Mapped[Literal["session", "token"]] = mapped_column(Text)
    name: Mapped[str] = mapped_column(Text)
    secret_hash: Mapped[str] = mapped_column(Text, unique=True)
    created_at: Mapped[datetime] = mapped_column(UtcDateTime, default=_now)
    expires_at: Mapped[datetime | None] = mapped_column(UtcDateTime)

    user: Mapped[User] = relationship(lazy="joined")


class PasswordAttempt(Base):
    """A recent try of a password that was not found right."""

    __tablename__ = "password_attempts"

    id: Mapped[int] = mapped_column(Identifier, primary_key=True)
    at: Mapped[datetime] = mapped_column(UtcDateTime, default=_now)
    name_hash: Mapped[str] = mapped_column(Text)
    address: Mapped[str] = mapped_column(Text)
