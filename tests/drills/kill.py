"""Kills a server with SIGKILL while it stores cases, again and again, and looks at what is left."""

import itertools
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.storage import cases
from app.storage.database.connection import open_database
from app.storage.models.audit import AuditEntry
from app.storage.models.cases import StoredCase
from tests.drills.rig import CASES, database_for, oven, parser, server_on

WRITERS = 6


def write_until_killed(server, name, first):
    acknowledged = []
    for count in itertools.count():
        try:
            status, answer = server.ask(CASES, oven(f"{name} case {count}", 170 + count % 60))
        except (OSError, HTTPException):
            break
        finally:
            first.set()
        assert status == 201, answer
        acknowledged.append(answer)
    return acknowledged


def kill_rounds(database, rounds):
    """The cases that were acknowledged."""
    chance, acknowledged = random.Random(9), []
    for number in range(rounds):
        first = threading.Event()
        with server_on(database) as server, ThreadPoolExecutor(WRITERS) as pool:
            writers = [
                pool.submit(write_until_killed, server, f"round {number} writer {n}", first)
                for n in range(WRITERS)
            ]
            first.wait()
            time.sleep(chance.uniform(0.02, 0.4))
            server.process.kill()
        acknowledged += [answer for writer in writers for answer in writer.result()]
    return acknowledged


def inspect(database, acknowledged):
    """Checks that these cases are as acknowledged and that all are whole. Gives their number."""
    engine = open_database(database)
    with Session(engine) as session:
        stored = {case.id: case for case in session.scalars(select(StoredCase))}
        assert len({answer["id"] for answer in acknowledged}) == len(acknowledged)
        for answer in acknowledged:
            assert answer["id"] in stored, f"case {answer['id']} is lost"
            content = stored[answer["id"]].content
            assert (content.inputs, content.result) == (answer["case"], answer["result"])
        for case in stored.values():
            whole = cases.screening_of(case)
            assert (whole.name, whole.result["verdict"]) == (case.name, case.verdict)
            assert whole.trace["time_s"][-1] >= whole.event("peak")["time_s"]
        logged = session.scalars(select(AuditEntry.subject).filter_by(action="case.create"))
        assert sorted(logged) == sorted(f"case {number}" for number in stored)
        if engine.dialect.name == "sqlite":
            assert session.connection().exec_driver_sql("PRAGMA integrity_check").scalar() == "ok"
    engine.dispose()
    return len(stored)


if __name__ == "__main__":
    options = parser(__doc__)
    options.add_argument("--rounds", type=int, default=50)
    arguments = options.parse_args()
    with database_for(arguments) as url:
        answers = kill_rounds(url, arguments.rounds)
        total = inspect(url, answers)
    print(f"{arguments.rounds} kills: all {len(answers)} acknowledged cases are there.")
    print(f"{total - len(answers)} more were stored but not yet acknowledged. All are whole.")
