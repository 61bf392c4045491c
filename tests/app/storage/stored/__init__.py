"""Databases as each revision of the schema stored them.

REVISION.json holds rows that Tcrit wrote at that revision, by table, with values as in a backup.
Never rewrite one. Tables without such rows get awkward made-up ones.
"""

import json
from datetime import date, datetime
from pathlib import Path

import pytest
from sqlalchemy import JSON, func, select
from sqlalchemy.exc import DBAPIError

from app.storage.database import archive, revisions, tables
from app.storage.database.connection import connect, url_of

_VALUES = {
    str: ("=1+1 'é' \"🔥\"\n\\", ""),
    int: (7, 2**31 - 2),
    float: (0.1 + 0.2, float("inf")),
    bool: (True, False),
    bytes: (bytes(range(256)), b""),
    datetime: (datetime(2026, 3, 31, 1, 2, 3, 456789), datetime(2026, 1, 1)),
    date: (date(2026, 3, 31), date(2026, 1, 1)),
    JSON: ({"z": [1e-300, None, "é"], "a": 1.0}, JSON.NULL),
}


def sample(revision):
    file = Path(__file__).with_name(f"{revision}.json")
    return json.loads(file.read_text()) if file.exists() else {}


def fill(url, last):
    """Take a blank database through each revision up to `last`, with rows in every table."""
    engine = connect(url_of(url), create=True)
    with revisions.changing_schema(engine) as connection:
        for revision in revisions.known()[: revisions.known().index(last) + 1]:
            revisions.upgrade(connection, revision)
            for table in tables.reflect(connection, revision):
                _fill_table(connection, table, revision)
    engine.dispose()


def contents(url):
    """The rows of every table, in an order and a form that do not depend on the database."""
    engine = connect(url_of(url), create=False)
    with engine.connect() as connection:
        found = {
            table.name: sorted(
                (row._asdict() for row in connection.execute(select(*map(_named, table.columns)))),
                key=lambda row, table=table: [row[key.name] for key in table.primary_key],
            )
            for table in tables.reflect(connection, revisions.current(connection))
        }
    engine.dispose()
    return found


def _named(column):
    return archive.selected(column).label(column.name)


def _fill_table(connection, table, revision):
    rows = [archive.parse_row(table, row.items()) for row in sample(revision).get(table.name, ())]
    try:
        if not rows and not connection.scalar(select(func.count()).select_from(table)):
            rows = [{c.name: _made_up(connection, c, n) for c in table.columns} for n in (0, 1)]
            # With one parent there may be room for only one child.
            rows = {tuple(row[key.name] for key in table.primary_key): row for row in rows}.values()
        for row in rows:
            connection.execute(table.insert(), row)
    except (DBAPIError, KeyError) as error:
        pytest.fail(
            f"Put rows of {table.name} in tests/app/storage/stored/{revision}.json: {error}"
        )
    tables.continue_ids(connection, table, None)


def _made_up(connection, column, number):
    for key in column.foreign_keys:
        return connection.scalar(select(func.min(key.column)))
    if column.nullable and number:
        return None
    return _VALUES[JSON if isinstance(column.type, JSON) else column.type.python_type][number]
