from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError

from app.storage import traces
from app.storage.database.connection import StorageError, open_database
from app.storage.models import SCHEMA
from app.storage.secrets import secret


def test_the_migrations_build_the_tables_that_the_models_describe(database_url):
    with open_database(database_url).connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), SCHEMA) == []


@pytest.mark.parametrize(
    "change", ["UPDATE cases SET verdict = 'pass'", "UPDATE case_contents SET result = '{}'"]
)
def test_the_database_refuses_to_change_a_stored_case(app, client, oven_case, change):
    client.post("/api/v1/cases", json=oven_case())
    with (
        app.extensions["engine"].connect() as connection,
        pytest.raises(IntegrityError, match="never changes"),
    ):
        connection.execute(text(change))


def test_a_database_from_a_newer_version_is_refused(database_url):
    with open_database(database_url).begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = 'future'"))
    with pytest.raises(StorageError, match="newer version"):
        open_database(database_url)


def test_a_file_that_is_no_database_is_refused_untouched(tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("Not a database. " * 100)
    with pytest.raises(StorageError, match="not a database"):
        open_database(str(notes))
    assert notes.read_text() == "Not a database. " * 100


@pytest.mark.slow
def test_processes_can_create_one_database_at_once(tcrit, backend, new_database):
    database_url = new_database(backend, migrated=False)
    with ProcessPoolExecutor(3, get_context("spawn")) as pool:
        code = f"import app.storage.database.connection as d; d.open_database({database_url!r})"
        list(pool.map(exec, [code] * 3))
    assert tcrit("history", "--json", "--database", database_url).stdout.strip() == "[]"


def test_a_secret_is_generated_once(database_url):
    first = secret(open_database(database_url), "session")
    assert secret(open_database(database_url), "session") == first
    assert secret(open_database(database_url), "other") != first


def test_a_packed_trace_keeps_nanoseconds_and_seven_digits():
    trace = {"time_s": 3600 + np.arange(3) * 1e-9, "é/x_heat_w": np.array([0, np.pi, 1e15])}
    unpacked = traces.unpack(traces.pack(trace))
    assert list(unpacked) == list(trace)
    assert unpacked["time_s"].tolist() == trace["time_s"].tolist()
    assert unpacked["é/x_heat_w"] == pytest.approx(trace["é/x_heat_w"], rel=1e-7)
