"""Hashes passwords, and checks them no faster than a person would try them."""

import math
import unicodedata
from datetime import UTC, datetime, timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session
from werkzeug.security import check_password_hash, generate_password_hash

from app.storage.accounts.credentials import digest
from app.storage.models.accounts import PasswordAttempt, User
from scenarios import InputError

MIN_LENGTH, MAX_LENGTH = 12, 1024
WINDOW = timedelta(minutes=15)
# Wrong tries in the window. A name's limit is the highest, so that one machine cannot lock its
# owner out.
MAX_FOR_NAME_AT_ADDRESS, MAX_FOR_ADDRESS, MAX_FOR_NAME = 5, 30, 50


class Throttled(Exception):
    def __init__(self, wait: timedelta) -> None:
        self.seconds = max(1, math.ceil(wait.total_seconds()))
        super().__init__(
            f"Too many wrong passwords. Try again in {math.ceil(self.seconds / 60)} min."
        )


def hashed(password: str) -> str:
    if not MIN_LENGTH <= len(password) <= MAX_LENGTH:
        raise InputError(
            f"a password must have {MIN_LENGTH} to {MAX_LENGTH} characters", "password"
        )
    return generate_password_hash(_plain(password))


def check(session: Session, name: str, user: User | None, password: str, address: str) -> bool:
    """Whether this is the password of `user`, who was asked for as `name`.

    Commits, and raises Throttled. An unknown name takes as long as a known one, and is throttled
    alike.
    """
    _count_attempt(session, name, address)
    if user is None or user.disabled:
        generate_password_hash(_plain(password))
        return False
    if not check_password_hash(user.password_hash, _plain(password)):
        return False
    session.execute(delete(PasswordAttempt).filter_by(name_hash=digest(name), address=address))
    session.commit()
    return True


def forget_attempts(session: Session, name: str) -> None:
    session.execute(delete(PasswordAttempt).filter_by(name_hash=digest(name)))


def _count_attempt(session: Session, name: str, address: str) -> None:
    """A try is stored before it is judged, so that many at once cannot all slip through."""
    now = datetime.now(UTC)
    # Hashed, since people type passwords into the wrong field.
    name_hash = digest(name)
    attempt = PasswordAttempt(at=now, name_hash=name_hash, address=address)
    session.execute(delete(PasswordAttempt).where(PasswordAttempt.at <= now - WINDOW))
    session.add(attempt)
    session.commit()
    others = select(PasswordAttempt.at).where(PasswordAttempt.id != attempt.id)
    newest_first = others.order_by(PasswordAttempt.at.desc()).limit(1)
    blocking = [
        at
        for limit, alike in (
            (MAX_FOR_NAME_AT_ADDRESS, {"name_hash": name_hash, "address": address}),
            (MAX_FOR_ADDRESS, {"address": address}),
            (MAX_FOR_NAME, {"name_hash": name_hash}),
        )
        for at in session.scalars(newest_first.filter_by(**alike).offset(limit - 1))
    ]
    if blocking:
        session.execute(delete(PasswordAttempt).filter_by(id=attempt.id))
        session.commit()
        raise Throttled(max(blocking) + WINDOW - now)


def _plain(password: str) -> str:
    """Keyboards differ in how they spell é."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace").decode()
