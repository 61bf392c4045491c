"""Adds and changes users. Each change is logged, and the caller commits."""

import re
import unicodedata
from collections.abc import Sequence

from sqlalchemy import select, update
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from app.storage import audit
from app.storage.accounts import credentials, passwords
from app.storage.models.accounts import User
from app.storage.roles import ROLES, Role
from scenarios.inputs.errors import InputError, unknown

_NAME = re.compile(r"\w[\w.@+-]{0,63}")


def everyone(session: Session) -> Sequence[User]:
    return session.scalars(select(User).order_by(User.name)).all()


def find(session: Session, name: str) -> User | None:
    name = plain_name(name)
    return session.scalar(select(User).filter_by(name=name)) if _NAME.fullmatch(name) else None


def named(session: Session, name: str) -> User:
    if user := find(session, name):
        return user
    names = [user.name for user in everyone(session)]
    raise InputError(unknown("user", name, names) if names else "there are no users yet")


def plain_name(name: str) -> str:
    """The one spelling under which a name is kept."""
    return unicodedata.normalize("NFKC", name).strip().lower()


def has_administrator(session: Session) -> bool:
    query = select(User.id).filter_by(role="administrator", disabled=False).limit(1)
    return session.scalar(query) is not None


def add(session: Session, actor: str, name: str, role: str, password: str) -> User:
    name = plain_name(name)
    if not _NAME.fullmatch(name):
        raise InputError("use up to 64 letters, digits and . _ @ + -, with no spaces", "name")
    if _role(role) != "administrator" and not has_administrator(session):
        raise InputError("the first user must be an administrator", "role")
    user = User(name=name, role=role, password_hash=passwords.hashed(password))
    session.add(user)
    try:
        session.flush()
    except IntegrityError:
        raise InputError(f"there is a user {name} already", "name") from None
    audit.record(session, actor, "user.add", f"user {name}", {"role": role})
    return user


def set_role(session: Session, actor: str, user: User, role: str) -> None:
    if _role(role) != user.role:
        details = {"from": user.role, "to": role}
        _change_keeping_an_administrator(session, user, role=role)
        audit.record(session, actor, "user.role", f"user {user.name}", details)


def set_disabled(session: Session, actor: str, user: User, disabled: bool) -> None:
    """Their sessions and tokens end for good: enabling the user does not bring them back."""
    if disabled != user.disabled:
        _change_keeping_an_administrator(session, user, disabled=disabled)
        credentials.end_all(session, user, "session", "token")
        action = "user.disable" if disabled else "user.enable"
        audit.record(session, actor, action, f"user {user.name}")


def set_password(session: Session, actor: str, user: User, password: str) -> None:
    """This signs the user out everywhere. Their tokens go on working."""
    user.password_hash = passwords.hashed(password)
    credentials.end_all(session, user, "session")
    passwords.forget_attempts(session, user.name)
    audit.record(session, actor, "user.password", f"user {user.name}")


def _role(name: str) -> Role:
    for role in ROLES:
        if role == name:
            return role
    raise InputError(unknown("role", name, ROLES), "role")


def _change_keeping_an_administrator(session: Session, user: User, **values: object) -> None:
    # This write changes nothing. Its lock keeps two administrators from removing each other.
    session.execute(update(User).filter_by(role="administrator").values(role="administrator"))
    session.execute(update(User).filter_by(id=user.id).values(**values))
    if not has_administrator(session):
        raise InputError(f"{user.name} is the last administrator; appoint another first")
