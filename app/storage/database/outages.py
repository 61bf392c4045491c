"""Tells a database that is in trouble from a fault of ours."""

import sqlite3

from sqlalchemy import exc

FULL = (
    "The database's disk is full or cannot be written, so nothing was stored."
    " Free some space and try again."
)
UNAVAILABLE = "The database is not available. Try again when it is back."
_SQLITE_UNWRITABLE = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY)
_SQLITE_DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# PostgreSQL's codes: disk full, or read-only; a missing table, or damage.
_POSTGRESQL_UNWRITABLE = ("53100", "25006")
_POSTGRESQL_DAMAGED = ("42P01", "XX001", "XX002")


class StorageError(Exception):
    """The database cannot be used. The message says why and holds no password."""


def outage(error: exc.SQLAlchemyError) -> str | None:
    """What to tell a user, or None if the database is not to blame."""
    cause = getattr(error, "orig", None)
    code = getattr(cause, "sqlstate", None) or getattr(cause, "sqlite_errorcode", 0) & 0xFF
    if code in (*_SQLITE_UNWRITABLE, *_POSTGRESQL_UNWRITABLE):
        return FULL
    lost = isinstance(error, exc.OperationalError | exc.InterfaceError | exc.TimeoutError)
    return UNAVAILABLE if lost or code in (*_SQLITE_DAMAGED, *_POSTGRESQL_DAMAGED) else None
