"""Every revision in migrations/versions is covered, without being listed here."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from alembic.script import ScriptDirectory
from sqlalchemy import inspect, make_url, text

import migrations
from app.server.factory import create_app
from app.server.settings import Settings
from app.storage.database import revisions, sqlite
from app.storage.database.connection import StorageError, connect, open_database, url_of
from tests.app.storage import stored

# Columns that an upgrade works out afresh. Every other value must come through as it was.
REBUILT = {("cases", "search_text")}


def assert_whole(before, after):
    for table, rows in before.items():
        kept = [{k: v for k, v in row.items() if (table, k) not in REBUILT} for row in rows]
        assert kept
        for row in kept:
            assert any(row.items() <= now.items() for now in after[table]), (table, row)


def test_the_revisions_form_one_line():
    assert len(ScriptDirectory(str(Path(migrations.__file__).parent)).get_heads()) == 1


@pytest.mark.parametrize("revision", revisions.known())
def test_data_stored_by_a_revision_opens_whole(backend, new_database, revision):
    url = new_database(backend, migrated=False)
    stored.fill(url, revision)
    before = stored.contents(url)

    app = create_app(Settings(url))

    assert_whole(before, stored.contents(url))
    client = app.test_client()
    if "users" in before:
        app.config["WTF_CSRF_ENABLED"] = False
        client.post("/sign-in", data={"name": "ada", "password": "kept since the first accounts"})
    (content,) = stored.sample("0001")["case_contents"]
    case = client.get("/api/v1/cases/1").json
    assert case["case"] == json.loads(content["inputs"])
    assert case["result"] == json.loads(content["result"])
    assert [item["id"] for item in client.get("/api/v1/cases?q=größe").json["items"]] == [1]
    page = client.get("/cases/1").text
    assert "runs away after 9.1 min" in page
    if "reviews" in before:
        assert "Too hot for this cell." in page
        assert "Thermocouple" in page
    if revision == revisions.known()[-1]:
        summary = client.get("/api/v1/cases/1/report.html?detail=summary").text
        assert "runs away after 9.1 min" in summary
    assert client.get("/api/v1/cases/1/trace.csv").text.startswith("time_s,")
    app.extensions["engine"].dispose()


@pytest.fixture
def old_file(new_database):
    url = new_database("sqlite", migrated=False)
    stored.fill(url, "0001")
    return url


def test_an_upgrade_of_sqlite_first_keeps_a_copy(old_file, tmp_path):
    before = stored.contents(old_file)
    for _ in range(2):
        open_database(old_file).dispose()
    (copy,) = tmp_path.glob("*.before-upgrade")
    assert stored.contents(str(copy)) == before


def test_without_room_for_the_copy_there_is_no_upgrade(old_file, monkeypatch):
    def no_room(*_):
        raise OSError("No space left on device")

    before = stored.contents(old_file)
    monkeypatch.setattr(sqlite, "copy", no_room)
    with pytest.raises(StorageError, match="No space"):
        open_database(old_file)
    assert stored.contents(old_file) == before


def test_an_upgrade_that_fails_changes_nothing(backend, new_database):
    url = new_database(backend, migrated=False)
    stored.fill(url, "0001")
    engine = connect(url_of(url), create=False)
    with engine.begin() as connection:
        connection.execute(text("CREATE TABLE jobs (name TEXT)"))
    with pytest.raises(StorageError, match="already exists"):
        open_database(url)
    assert "users" not in inspect(engine).get_table_names()
    engine.dispose()


def test_a_file_from_a_newer_version_is_refused_with_not_a_byte_changed(old_file, tcrit):
    tcrit("backup", "old.zip", "--database", old_file)
    file = Path(make_url(old_file).database)
    with closing(sqlite3.connect(file, isolation_level=None)) as connection:
        connection.execute("UPDATE alembic_version SET version_num = 'future'")
        connection.execute("PRAGMA journal_mode = DELETE")
    before = file.read_bytes()
    for command in (["history"], ["backup", "new.zip"], ["restore", "old.zip", "--replace"]):
        assert "newer version" in tcrit(*command, "--database", old_file).stderr
    assert file.read_bytes() == before
