"""Copies every table to an archive and back, while servers use the database."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Engine, Table, select
from sqlalchemy.orm import Session

from app.storage import audit
from app.storage.database import archive, revisions, tables
from app.storage.database.archive import Contents, Manifest
from app.storage.database.connection import connect, describe, explained, url_of
from app.storage.database.files import new_file
from app.storage.database.outages import StorageError
from scenarios import __version__

_BATCH_BYTES = 2**20
# A server fills this by itself, so it is no one's work.
_GENERATED = "secrets"


def back_up(location: str | None, path: Path) -> Manifest:
    """Write the database as it is at one moment. It is neither upgraded nor written to."""
    with (
        explained(f"Cannot back up {describe(url_of(location))} to {path}"),
        _engine(location, create=False) as engine,
        engine.connect() as connection,
    ):
        if engine.dialect.name == "sqlite":
            connection.exec_driver_sql("BEGIN")
        else:
            connection.execution_options(isolation_level="REPEATABLE READ")
        return _write(connection, path)


def restore(location: str | None, path: Path, keep_old_in: Path | None) -> tuple[Manifest, bool]:
    """Make the database what the archive holds, and upgrade it, in one transaction.

    A database that holds anything is refused, unless there is a file to keep that in. Also
    returns whether that file was written.
    """
    with (
        explained(f"Cannot restore {path}"),
        archive.opened(path) as (file, manifest),
        explained(f"the database {describe(url_of(location))} is unchanged"),
        _engine(location, create=True) as engine,
        revisions.changing_schema(engine) as connection,
    ):
        kept = _clear(connection, keep_old_in)
        revisions.upgrade(connection, manifest.revision)
        for table in tables.reflect(connection, manifest.revision):
            _load(connection, file, table, manifest.tables[table.name])
        revisions.upgrade(connection)
        with Session(connection) as session:
            details = {"made": manifest.created_at.isoformat(timespec="seconds")}
            audit.record(
                session, audit.command_line_actor(), "database.restore", "database", details
            )
            session.flush()
    return manifest, kept


def dated_name(stem: str) -> str:
    return f"{stem}-{datetime.now(UTC):%Y%m%dT%H%M%S.%f}Z.zip"


@contextmanager
def _engine(location: str | None, create: bool) -> Iterator[Engine]:
    engine = connect(url_of(location), create=create)
    try:
        yield engine
    finally:
        engine.dispose()


def _write(connection: Connection, path: Path) -> Manifest:
    if (revision := revisions.current(connection)) is None:
        raise StorageError("it holds no Tcrit data")
    manifest = Manifest(
        version=__version__, revision=revision, created_at=datetime.now(UTC), tables={}
    )
    with (
        new_file(path) as partial,
        zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file,
    ):
        for table in tables.reflect(connection, revision):
            query = select(*map(archive.selected, table.columns)).order_by(*table.primary_key)
            with connection.execute(query.execution_options(yield_per=100)) as rows:
                count = archive.write_rows(file, table, rows)
            manifest.tables[table.name] = Contents(
                columns=table.columns.keys(), rows=count, last_id=tables.last_id(connection, table)
            )
        archive.write_manifest(file, manifest)
    return manifest


def _clear(connection: Connection, keep_in: Path | None) -> bool:
    if (revision := revisions.current(connection)) is None:
        return False
    present = tables.reflect(connection, revision)
    tables.lock(connection, present)
    in_use = any(
        connection.scalar(select(1).select_from(table).limit(1))
        for table in present
        if table.name != _GENERATED
    )
    if in_use:
        if keep_in is None:
            raise StorageError("it holds data. Name an empty one, or add --replace")
        _write(connection, keep_in)
    tables.drop(connection, present)
    return in_use


def _load(connection: Connection, file: zipfile.ZipFile, table: Table, contents: Contents) -> None:
    batch: list[dict[str, Any]] = []
    size = 0
    for row, length in archive.read_rows(file, table, contents):
        batch.append(row)
        size += length
        if size >= _BATCH_BYTES:
            connection.execute(table.insert(), batch)
            batch, size = [], 0
    if batch:
        connection.execute(table.insert(), batch)
    tables.continue_ids(connection, table, contents.last_id)
