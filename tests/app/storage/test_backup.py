import io
import json
import zipfile

from sqlalchemy import inspect, text

from app.storage.database import archive, revisions
from app.storage.database.backup import back_up
from app.storage.database.connection import open_database
from app.storage.models import SCHEMA
from tests.app.storage import stored

CASES = "/api/v1/cases"


def without_restores(contents):
    log = [entry for entry in contents["audit_log"] if entry["action"] != "database.restore"]
    return contents | {"audit_log": log}


def test_every_row_of_every_table_survives_the_way_there_and_back(backend, new_database, tcrit):
    kinds = ("sqlite", backend, "sqlite")
    first, second, third = (new_database(kind, migrated=False) for kind in kinds)
    stored.fill(first, revisions.known()[-1])
    original = stored.contents(first)
    assert set(original) == set(SCHEMA.tables)
    assert all(original.values())
    for number, (source, target) in enumerate(((first, second), (second, third))):
        assert "holds 1 case" in tcrit("backup", f"{number}.zip", "--database", source).output
        assert "Restored 1 case" in tcrit("restore", f"{number}.zip", "--database", target).output
        assert without_restores(stored.contents(target)) == original


def test_a_backup_of_an_old_revision_is_restored_and_upgraded(client, new_database, tcrit):
    old = new_database("sqlite", migrated=False)
    stored.fill(old, "0001")
    tcrit("backup", "old.zip", "--database", old)
    assert "users" not in stored.contents(old)
    assert tcrit("restore", "old.zip").exit_code == 0
    assert [case["id"] for case in client.get(f"{CASES}?q=größe").json["items"]] == [1]


def test_a_backup_is_of_one_moment_and_holds_no_writer_up(
    client, database_url, oven_case, tmp_path, monkeypatch
):
    def write_after_a_new_case(*arguments, write=archive.write_rows):
        assert client.post(CASES, json=oven_case()).status_code == 201
        return write(*arguments)

    client.post(CASES, json=oven_case())
    monkeypatch.setattr(archive, "write_rows", write_after_a_new_case)
    tables = back_up(database_url, tmp_path / "live.zip").tables
    assert tables["cases"].rows == tables["case_contents"].rows == 1


def test_data_is_replaced_only_when_asked_and_is_kept_even_then(client, tcrit, oven_case, tmp_path):
    def names():
        return [case["name"] for case in client.get(CASES).json["items"]]

    client.post(CASES, json=oven_case(name="first"))
    tcrit("backup", "one.zip")
    client.post(CASES, json=oven_case(name="second"))
    assert "exists already" in tcrit("backup", "one.zip").stderr
    assert "--replace" in tcrit("restore", "one.zip").stderr
    assert names() == ["second", "first"]

    assert tcrit("restore", "one.zip", "--replace").exit_code == 0
    assert names() == ["first"]
    (kept,) = tmp_path.glob("tcrit-replaced-*.zip")
    tcrit("restore", kept, "--replace")
    assert client.post(CASES, json=oven_case(name="third")).json["id"] == 3
    assert names() == ["third", "second", "first"]


def test_the_id_of_a_revoked_token_is_not_given_again(client_as, backend, new_database, tcrit):
    client_as("administrator")
    tcrit("tokens", "revoke", 1)
    tcrit("backup", "all.zip")
    other = ("--database", new_database(backend))
    tcrit("restore", "all.zip", *other)
    tcrit("tokens", "create", "administrator", "next", *other)
    assert json.loads(tcrit("tokens", "list", "--json", *other).stdout)[0]["id"] == 2


def test_another_programs_tables_are_left_alone(database_url, tcrit):
    engine = open_database(database_url)
    with engine.begin() as connection:
        connection.execute(text("CREATE TABLE invoices (total INTEGER)"))
    tcrit("backup", "all.zip")
    assert tcrit("restore", "all.zip", "--replace").exit_code == 0
    assert "invoices" in inspect(engine).get_table_names()
    engine.dispose()


def test_a_broken_or_newer_archive_is_refused_untouched(
    client, database_url, tcrit, oven_case, tmp_path
):
    def rewritten(name, change):
        with zipfile.ZipFile(good) as old, zipfile.ZipFile(copy := io.BytesIO(), "w") as new:
            for member in old.namelist():
                data = old.read(member)
                new.writestr(member, change(data) if member == name else data)
        return copy.getvalue()

    client.post(CASES, json=oven_case())
    good = tmp_path / "good.zip"
    tcrit("backup", good)
    whole, before = good.read_bytes(), stored.contents(database_url)
    middle, head = len(whole) // 2, f'"revision": "{revisions.known()[-1]}"'.encode()
    for content, cause in (
        (b"", "damaged"),
        (whole[:middle], "damaged"),
        (whole[:middle] + bytes(9) + whole[middle + 9 :], "damaged"),
        (rewritten("case_contents.jsonl", lambda _: b""), "damaged"),
        (rewritten("cases.jsonl", lambda data: data.replace(b"[1,", b"[2,")), "unchanged"),
        (rewritten("manifest.json", lambda data: data.replace(head, b'"revision": "x"')), "newer"),
    ):
        (tmp_path / "bad.zip").write_bytes(content)
        refused = tcrit("restore", "bad.zip", "--replace")
        assert (refused.exit_code, cause in refused.stderr) == (2, True), refused.stderr
        assert stored.contents(database_url) == before


def test_a_missing_database_is_not_backed_up_as_an_empty_one(tcrit, tmp_path):
    assert "there is no file" in tcrit("backup", ".", "--database", "typo.db").stderr
    assert list(tmp_path.iterdir()) == []
