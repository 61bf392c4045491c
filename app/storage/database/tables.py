"""Our tables as a database holds them, at whatever revision, with their counters of keys."""

import time

from sqlalchemy import JSON, Connection, MetaData, Table, func, select, text
from sqlalchemy.exc import OperationalError

from app.storage.database import revisions

_LOCK_WAIT_S = 30


def reflect(connection: Connection, revision: str) -> list[Table]:
    """Each table comes after those that it refers to. None is SQL's NULL, even in JSON columns."""
    schema = MetaData()
    schema.reflect(connection, only=sorted(revisions.tables_at(revision)))
    for table in schema.tables.values():
        for column in table.columns:
            if isinstance(column.type, JSON):
                column.type.none_as_null = True
    return schema.sorted_tables


def last_id(connection: Connection, table: Table) -> int | None:
    """The highest key that was ever generated, even if its row is gone."""
    if connection.dialect.name == "sqlite":
        counter = text("SELECT seq FROM sqlite_sequence WHERE name = :name")
        return connection.scalar(counter, {"name": table.name})
    sequence = _sequence(connection, table)
    counter = text(f"SELECT last_value FROM {sequence} WHERE is_called")
    return connection.scalar(counter) if sequence else None


def continue_ids(connection: Connection, table: Table, last: int | None) -> None:
    """Have new keys follow both `last` and those in the table."""
    if (key := table.autoincrement_column) is None:
        return
    last = max(last or 0, connection.scalar(select(func.max(key))) or 0)
    if not last:
        return
    if connection.dialect.name == "sqlite":
        values = {"name": table.name, "last": last}
        connection.execute(text("DELETE FROM sqlite_sequence WHERE name = :name"), values)
        connection.execute(text("INSERT INTO sqlite_sequence VALUES (:name, :last)"), values)
    elif sequence := _sequence(connection, table):
        connection.execute(select(func.setval(sequence, last)))


def lock(connection: Connection, tables: list[Table]) -> None:
    """Shut other writers out. In SQLite a change of schema has done so already."""
    if connection.dialect.name == "sqlite":
        return
    names = ", ".join(f'"{table.name}"' for table in tables)
    deadline = time.monotonic() + _LOCK_WAIT_S
    # Giving way, before PostgreSQL would call it a deadlock, to a request that holds some of them.
    while True:
        try:
            with connection.begin_nested():
                connection.execute(text("SET LOCAL lock_timeout = '200ms'"))
                connection.execute(text(f"LOCK TABLE {names}"))
                connection.execute(text("SET LOCAL lock_timeout = DEFAULT"))
            return
        except OperationalError:
            if time.monotonic() > deadline:
                raise


def drop(connection: Connection, tables: list[Table]) -> None:
    for table in reversed(tables):
        table.drop(connection)
    connection.execute(text("DROP TABLE alembic_version"))


def _sequence(connection: Connection, table: Table) -> str | None:
    if (key := table.autoincrement_column) is None:
        return None
    return connection.scalar(select(func.pg_get_serial_sequence(table.name, key.name)))
