"""The program of a worker process. Its one job arrives as a line of JSON on standard input.

The server holds that pipe open, so its closing means that the server is gone, however it died.
"""

import json
import logging
import os
import signal
import sys
import threading

DATABASE_LOST = 75
"""The exit status when the database failed: EX_TEMPFAIL."""
NICENESS = 5


def main() -> None:
    if not (line := sys.stdin.buffer.readline()):
        return
    order = json.loads(line)
    _die_with_the_server()
    if sys.platform != "win32":
        os.nice(NICENESS)
    logging.basicConfig(format="%(message)s")

    from sqlalchemy.exc import OperationalError

    from app.jobs.execution import perform
    from app.jobs.leases import Lease
    from app.storage.database.connection import StorageError, open_database

    try:
        engine = open_database(order["database"])
        perform(Lease(engine, order["job"], order["claim"]), order["scheduler"])
    except (OperationalError, StorageError) as error:
        logging.error("Job %d lost the database: %s", order["job"], getattr(error, "orig", error))
        os._exit(DATABASE_LOST)
    # Threads that the job left behind must not keep the process alive.
    os._exit(0)


def kill_on_closing(lifeline: int) -> None:
    """Linux then kills the whole process group, even while compiled code holds the GIL."""
    if sys.platform == "linux":
        import fcntl

        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def die() -> None:
    """End this process and those that it started."""
    if sys.platform != "win32":
        os.killpg(os.getpid(), signal.SIGKILL)
    os._exit(1)


def _die_with_the_server() -> None:
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    kill_on_closing(lifeline)

    def watch() -> None:
        os.read(lifeline, 1)
        die()

    threading.Thread(target=watch, daemon=True).start()


if __name__ == "__main__":
    main()
