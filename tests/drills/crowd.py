"""Many signed-in clients screen, search and read at once, while a backup is taken."""

import random
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from sqlalchemy.orm import Session

from app.storage.accounts import credentials, users
from app.storage.database.backup import back_up
from app.storage.database.connection import open_database
from tests.drills.kill import inspect
from tests.drills.rig import CASES, database_for, oven, parser, server_on

READS = (
    "/",
    "/history?q=client",
    "/cases/{}",
    "/log",
    "/healthz",
    CASES + "?verdict=fail",
    CASES + "/{}",
    CASES + "/{}/trace.csv",
)


def new_token(database):
    engine = open_database(database)
    with Session(engine) as session, session.begin():
        user = users.add(session, "drill", "drill", "administrator", random.randbytes(16).hex())
        token = credentials.issue_token(session, "drill", user, "drill").secret
    engine.dispose()
    return token


def client(server, number, until):
    chance, statuses, acknowledged = random.Random(number), Counter(), []
    while not statuses or time.monotonic() < until:
        if not acknowledged or chance.random() < 0.4:
            status, answer = server.ask(CASES, oven(f"client {number}", chance.randint(80, 220)))
            acknowledged += [answer] * (status == 201)
        else:
            status, _ = server.ask(chance.choice(READS).format(chance.choice(acknowledged)["id"]))
        statuses[status] += 1
    return statuses, acknowledged


def drill(database, clients, seconds):
    """How many answers had each status."""
    token = new_token(database)
    with (
        server_on(database) as server,
        ThreadPoolExecutor(clients) as pool,
        tempfile.TemporaryDirectory() as folder,
    ):
        server.headers["Authorization"] = f"Bearer {token}"
        until = time.monotonic() + seconds
        running = [pool.submit(client, server, number, until) for number in range(clients)]
        time.sleep(seconds / 2)
        tables = back_up(database, Path(folder, "live.zip")).tables
        statuses, answers = zip(*(each.result() for each in running), strict=True)
    assert tables["cases"].rows == tables["case_contents"].rows
    acknowledged = [answer for some in answers for answer in some]
    assert inspect(database, acknowledged) == len(acknowledged)
    return sum(statuses, Counter())


if __name__ == "__main__":
    options = parser(__doc__)
    options.add_argument("--clients", type=int, default=32)
    options.add_argument("--seconds", type=float, default=60)
    arguments = options.parse_args()
    with database_for(arguments) as url:
        counts = drill(url, arguments.clients, arguments.seconds)
    print(f"{arguments.clients} clients for {arguments.seconds:g} s, by status: {dict(counts)}")
    raise SystemExit(0 if set(counts) <= {200, 201} else 1)
