"""Takes a server's disk space away, then its database, and sees it recover without a restart."""

import os
import shutil
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
from sqlalchemy import make_url

from app.storage.database.backup import back_up, restore
from tests.databases import on_postgresql_server
from tests.drills.kill import inspect
from tests.drills.rig import CASES, database_for, oven, parser, server_on

SMALL_DISK_BYTES = 64 * 2**20


@contextmanager
def no_writes(server, database):
    """SQLite's files cannot grow, by a limit on the server. PostgreSQL turns read-only."""
    url = make_url(database)
    if url.get_backend_name() == "sqlite":
        process = psutil.Process(server.process.pid)
        _, hard = before = process.rlimit(psutil.RLIMIT_FSIZE)
        room = os.path.getsize(f"{url.database}-wal") + 300_000
        process.rlimit(psutil.RLIMIT_FSIZE, (room, hard))
        yield
        process.rlimit(psutil.RLIMIT_FSIZE, before)
        return
    switch = f"ALTER DATABASE {url.database} SET default_transaction_read_only ="
    reconnect = (
        "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity"
        f" WHERE datname = '{url.database}'"
    )
    on_postgresql_server(f"{switch} on", reconnect)
    yield
    on_postgresql_server(f"{switch} off", reconnect)


@contextmanager
def filled(folder):
    with tempfile.TemporaryFile(dir=folder, buffering=0) as ballast:
        with suppress(OSError):
            for _ in range(SMALL_DISK_BYTES // 4096):
                ballast.write(bytes(4096))
        yield


@contextmanager
def lost(database):
    url = make_url(database)
    if url.get_backend_name() == "sqlite":
        os.remove(url.database)
        yield
        return
    on_postgresql_server(f"DROP DATABASE {url.database} WITH (FORCE)")
    try:
        yield
    finally:
        on_postgresql_server(f"CREATE DATABASE {url.database}")


def drill(database, small_disk=None):
    """The messages for the full disk and for the lost database."""
    acknowledged = []

    def store():
        status, answer = server.ask(CASES, oven(f"case {len(acknowledged)}"))
        assert status in (201, 503), answer
        if status == 201:
            acknowledged.append(answer)
        return answer.get("message")

    with server_on(database) as server, tempfile.TemporaryDirectory() as folder:
        assert store() is None
        with filled(small_disk) if small_disk else no_writes(server, database):
            full = next(filter(None, (store() for _ in range(200))))
            assert server.ask("/cases/1")[0] == 200, "reading must go on"
        assert store() is None
        assert inspect(database, acknowledged) == len(acknowledged)

        backup = Path(folder, "backup.zip")
        back_up(database, backup)
        with lost(database):
            gone = store()
            assert [server.ask(path)[0] for path in ("/healthz", "/history")] == [503, 503]
        assert store() is not None, "a blank database must not pass for the lost one"
        restore(database, backup, None)
        assert server.ask("/healthz")[0] == 200
        assert store() is None
    assert inspect(database, acknowledged) == len(acknowledged)
    return full, gone


if __name__ == "__main__":
    options = parser(__doc__)
    options.add_argument(
        "--small-disk",
        metavar="FOLDER",
        help="keep SQLite's file on this scratch file system, of up to 64 MiB, and really fill it",
    )
    arguments = options.parse_args()
    disk = arguments.small_disk
    if disk and (arguments.postgresql or shutil.disk_usage(disk).total > SMALL_DISK_BYTES):
        options.error("--small-disk is for SQLite, and a file system of up to 64 MiB")
    with database_for(arguments, disk) as url:
        print("Full disk: 503 {}\nLost database: 503 {}".format(*drill(url, disk)))
    print("The server recovered from both, and every acknowledged case is there.")
