"""Browser sessions and API tokens: random secrets, of which only hashes are kept."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import Literal, NamedTuple

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.storage import audit
from app.storage.models.accounts import Credential, User
from app.storage.models.base import MAX_IDENTIFIER
from scenarios import InputError

Kind = Literal["session", "token"]
SESSION_LIFE = timedelta(hours=12)
MAX_TOKEN_DAYS = 3650
MAX_TOKEN_NAME = 100


class Issued(NamedTuple):
    credential: Credential
    secret: str


def holder(session: Session, kind: Kind, secret: str) -> User | None:
    """Whose secret this is, if it still holds."""
    found = session.scalar(select(Credential).filter_by(kind=kind, secret_hash=digest(secret)))
    if found is None or found.user.disabled:
        return None
    return None if found.expires_at and found.expires_at <= datetime.now(UTC) else found.user


def start_session(session: Session, user: User) -> str:
    expired = Credential.expires_at <= datetime.now(UTC)
    session.execute(delete(Credential).filter_by(kind="session").where(expired))
    return _issue(session, user, "session", "", SESSION_LIFE).secret


def end_session(session: Session, secret: str) -> None:
    session.execute(delete(Credential).filter_by(kind="session", secret_hash=digest(secret)))


def end_all(session: Session, user: User, *kinds: Kind) -> None:
    session.execute(delete(Credential).filter_by(user_id=user.id).where(Credential.kind.in_(kinds)))


def issue_token(
    session: Session, actor: str, user: User, name: str, days: int | None = None
) -> Issued:
    """A token that acts as `user`, for so many days or until it is revoked."""
    name = name.strip()
    if not (0 < len(name) <= MAX_TOKEN_NAME and name.isprintable()):
        raise InputError(
            f"say what the token is for, in one line of up to {MAX_TOKEN_NAME} characters", "name"
        )
    if days is not None and not 0 < days <= MAX_TOKEN_DAYS:
        raise InputError(
            f"a token can last 1 to {MAX_TOKEN_DAYS} days, or until it is revoked", "days"
        )
    if user.disabled:
        raise InputError(f"{user.name} is disabled")
    issued = _issue(session, user, "token", name, timedelta(days) if days else None)
    details = {"token": issued.credential.id, "name": name}
    audit.record(session, actor, "token.create", f"user {user.name}", details)
    return issued


def tokens(session: Session, user: User | None = None) -> Sequence[Credential]:
    """One user's tokens, or everyone's."""
    query = select(Credential).filter_by(kind="token").order_by(Credential.id)
    return session.scalars(query.filter_by(user_id=user.id) if user else query).all()


def find_token(session: Session, token_id: int) -> Credential | None:
    found = session.get(Credential, token_id) if 0 < token_id <= MAX_IDENTIFIER else None
    return found if found and found.kind == "token" else None


def revoke(session: Session, actor: str, token: Credential) -> None:
    details = {"token": token.id, "name": token.name}
    audit.record(session, actor, "token.revoke", f"user {token.user.name}", details)
    session.execute(delete(Credential).filter_by(id=token.id))


def digest(secret: str) -> str:
    """A quick hash is enough for 256 random bits."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _issue(session: Session, user: User, kind: Kind, name: str, life: timedelta | None) -> Issued:
    # The prefix lets a scanner recognise a token that has leaked into a repository.
    secret = f"tcrit_{secrets.token_urlsafe(32)}"
    credential = Credential(
        user=user,
        kind=kind,
        name=name,
        secret_hash=digest(secret),
        expires_at=datetime.now(UTC) + life if life else None,
    )
    session.add(credential)
    session.flush()
    return Issued(credential, secret)
