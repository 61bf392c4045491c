"""What it takes to lose nothing in a SQLite file."""

import contextlib
import sqlite3
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event
from sqlalchemy.exc import DisconnectionError, OperationalError

from app.storage.database.files import new_file
from app.storage.database.outages import StorageError

_BUSY_TIMEOUT_S = 30


def engine(url: URL, create: bool, options: Mapping[str, Any]) -> Engine:
    """An engine that notices when its file is deleted or replaced.

    Left to itself SQLite would go on writing to the deleted file, and acknowledge what is lost.
    """
    if not url.database or url.database == ":memory:":
        raise StorageError("it would be lost on exit; name a file, as in sqlite:///tcrit.db")
    path = Path(url.database).resolve()
    if create:
        _create(path)
    made = create_engine(
        url.set(database=str(path)), connect_args={"timeout": _BUSY_TIMEOUT_S}, **options
    )

    @event.listens_for(made, "do_connect")
    def find_file(_dialect: Any, record: Any, *_: Any) -> None:
        record.info["file"] = _identity(path)
        if record.info["file"] is None:
            raise sqlite3.OperationalError(f"there is no file {path}")

    @event.listens_for(made, "connect")
    def configure(connection: sqlite3.Connection, _record: Any) -> None:
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")

    @event.listens_for(made, "checkout")
    def check_file(_connection: Any, record: Any, _proxy: Any) -> None:
        if record.info["file"] != _identity(path):
            made.dispose()
            raise DisconnectionError

    return made


def use_write_ahead_log(connection: Connection) -> None:
    # This switch does not wait for another process's lock as other statements do.
    deadline = time.monotonic() + _BUSY_TIMEOUT_S
    while True:
        try:
            connection.exec_driver_sql("PRAGMA journal_mode = WAL").close()
            return
        except OperationalError as error:
            busy = getattr(error.orig, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY
            if not busy or time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def copy(source: Engine, path: Path) -> None:
    """Write what is committed to a new SQLite file."""
    with new_file(path) as partial, source.connect() as connection:
        connection.exec_driver_sql("VACUUM INTO ?", (str(partial),))


def _create(path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    # What a deleted database left behind would be taken for part of the new one.
    for leftover in (Path(f"{path}-wal"), Path(f"{path}-shm")):
        if leftover.exists() and not path.exists():
            leftover.unlink(missing_ok=True)
    with contextlib.suppress(FileExistsError):
        path.touch(mode=0o600, exist_ok=False)


def _identity(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino
