"""The schema's revisions, and the way from one to the newest."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, Engine, NullPool, create_engine, inspect

import migrations
from app.storage.database import sqlite
from app.storage.database.outages import StorageError

NEWER = "a newer version of Tcrit wrote it; upgrade Tcrit"
_log = logging.getLogger(__name__)
# Alembic keeps the migration in hand in a global.
_one_at_a_time = threading.Lock()


@cache
def known() -> tuple[str, ...]:
    """Every revision, oldest first."""
    scripts = ScriptDirectory.from_config(_config()).walk_revisions()
    return tuple(script.revision for script in scripts)[::-1]


def current(connection: Connection) -> str | None:
    """A database's revision, or None if it is blank. An unknown one is refused."""
    found = MigrationContext.configure(connection).get_current_heads()
    if len(found) > 1 or not set(found) <= set(known()):
        raise StorageError(NEWER)
    return found[0] if found else None


@cache
def tables_at(revision: str) -> frozenset[str]:
    """The names of our tables, which may share a database with others'."""
    with create_engine("sqlite://", poolclass=NullPool).begin() as scratch:
        upgrade(scratch, revision)
        return frozenset(inspect(scratch).get_table_names()) - {"alembic_version"}


def upgrade(connection: Connection, revision: str = "head") -> None:
    config = _config()
    config.attributes["connection"] = connection
    with _one_at_a_time:
        command.upgrade(config, revision)


@contextmanager
def changing_schema(engine: Engine) -> Iterator[Connection]:
    """A transaction that is all or nothing, and for which a second process waits."""
    with engine.begin() as connection:
        current(connection)
        if engine.dialect.name == "sqlite":
            sqlite.use_write_ahead_log(connection)
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('tcrit schema'))")
        yield connection


def bring_up_to_date(engine: Engine) -> None:
    with engine.connect() as connection:
        if current(connection) == known()[-1]:
            if engine.dialect.name == "sqlite":
                sqlite.use_write_ahead_log(connection)
            return
    with changing_schema(engine) as connection:
        old = current(connection)
        if old not in (None, known()[-1]) and engine.dialect.name == "sqlite":
            copy = Path(f"{engine.url.database}.{datetime.now(UTC):%Y%m%dT%H%M%SZ}.before-upgrade")
            sqlite.copy(engine, copy)
            _log.warning("Upgrading the database. A copy of it as it was is in %s", copy)
        upgrade(connection)


def _config() -> Config:
    config = Config()
    folder = str(Path(migrations.__file__).parent)
    config.set_main_option("script_location", folder.replace("%", "%%"))
    return config
