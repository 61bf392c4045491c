"""The database, for commands: its failures are messages, not tracebacks."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from app.cli.output import BadInput, printable
from app.storage.audit import command_line_actor
from app.storage.database.connection import StorageError, open_database
from scenarios import InputError


@contextmanager
def transaction(location: str | None) -> Iterator[Session]:
    try:
        engine = open_database(location)
    except StorageError as error:
        raise BadInput(str(error)) from error
    try:
        with Session(engine) as session, session.begin():
            yield session
    except DBAPIError as error:
        raise BadInput(f"The database failed, and nothing was stored: {error.orig}") from error
    finally:
        engine.dispose()


@contextmanager
def change(location: str | None) -> Iterator[tuple[Session, str]]:
    """A transaction and the actor to log. Refused input undoes it, and is a message."""
    try:
        with transaction(location) as session:
            yield session, command_line_actor()
    except InputError as error:
        raise BadInput(printable(str(error))) from error
