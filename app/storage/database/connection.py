"""Opens the database and brings its schema up to date."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from platformdirs import user_data_path
from sqlalchemy import URL, Engine, create_engine, event, make_url
from sqlalchemy.exc import SQLAlchemyError

from app.storage.database import revisions, sqlite
from app.storage.database.outages import StorageError
from scenarios import InputError

__all__ = ["StorageError", "connect", "describe", "explained", "open_database", "url_of"]


def open_database(location: str | None = None) -> Engine:
    """Connect and migrate. `location` is a URL, the path of a SQLite file, or None: the default."""
    url = url_of(location)
    with explained(f"Cannot open the database {describe(url)}"):
        engine = connect(url, create=True)
        try:
            revisions.bring_up_to_date(engine)
        except BaseException:
            engine.dispose()
            raise
    return engine


def connect(url: URL, *, create: bool) -> Engine:
    """The database as it is. `create` makes a SQLite file that is missing."""
    # The number of threads bounds that of connections. Values stay out of errors, and so of logs.
    options = {"max_overflow": -1, "pool_size": 10, "hide_parameters": True}
    if url.get_backend_name() == "sqlite":
        engine = sqlite.engine(url, create, options)
    elif url.get_backend_name() == "postgresql":
        engine = _postgresql_engine(url, options)
    else:
        raise StorageError("Tcrit works with SQLite and PostgreSQL")
    event.listen(engine, "before_cursor_execute", _refuse_nul, named=True)
    return engine


def url_of(location: str | None) -> URL:
    if not location:
        location = str(user_data_path("tcrit", appauthor=False) / "tcrit.db")
    if "://" not in location:
        return URL.create("sqlite", database=str(Path(location).expanduser()))
    try:
        url = make_url(location)
    except (SQLAlchemyError, ValueError) as error:
        raise StorageError("The database URL is malformed. Example: sqlite:///tcrit.db") from error
    if url.drivername in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    return url


def describe(url: URL) -> str:
    """A database's address, without its password."""
    if url.get_backend_name() == "sqlite":
        return url.database or ":memory:"
    return str(url.difference_update_query(["password", "sslpassword"]))


@contextmanager
def explained(failure: str) -> Iterator[None]:
    """Turn whatever goes wrong with a database or a file into a StorageError."""
    try:
        yield
    except (SQLAlchemyError, OSError, StorageError, InputError) as error:
        raise StorageError(f"{failure}: {getattr(error, 'orig', None) or error}") from error


def _postgresql_engine(url: URL, options: Mapping[str, Any]) -> Engine:
    # Without these a server that has vanished is waited for as long as the system likes.
    patience = {"connect_timeout": "5", "keepalives_idle": "30", "tcp_user_timeout": "30000"}
    unset = {name: value for name, value in patience.items() if name not in url.query}
    try:
        return create_engine(url, pool_pre_ping=True, connect_args=unset, **options)
    except ImportError as error:
        raise StorageError(
            "install its driver: pip install '.[postgresql]' in the checkout"
        ) from error


def _refuse_nul(parameters: Any, **_: object) -> None:
    """PostgreSQL cannot hold NUL in text, and whatever SQLite holds must be able to move there."""
    for value in parameters.values() if isinstance(parameters, dict) else parameters:
        if isinstance(value, str):
            if "\x00" in value:
                raise InputError("text cannot hold a NUL character")
        elif isinstance(value, tuple | dict):
            _refuse_nul(value)
