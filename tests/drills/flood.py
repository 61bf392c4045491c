"""Many clients ask for the slowest legal work, while one more reads /healthz and the history."""

import statistics
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice

import psutil

from tests.drills.rig import CASES, database_for, oven, parser, server_on

READS = ("/healthz", "/history", CASES)
LIMIT_S = 1.0
_HOT = {"kind": "oven", "temperature": "130 degC", "duration": "30 d"}
_SHEET = {"chemistry": "lfp", "format": "prismatic", "capacity": "280 Ah"}
_TESTED = {"datasheet": _SHEET, "tests": [{"passed": "iec-62133-2"}]}
_HEATER = {"kind": "heater", "cell": "worst", "power": "500 W"}
_STACK = {"kind": "stack", "cells": 24, "barrier": {"solid": "aerogel", "thickness": "3 mm"}}
_MODULE = {"kind": "module", "rows": 25, "columns": 40, "gap": "1 mm", "ambient": "60 degC"}
_UN_38_3 = {"cell": "example-pouch", "scenario": {"kind": "standard", "name": "un-38.3-t2"}}
SLOW = (
    (CASES, {"scenario": _MODULE | {"duration": "30 d"}}),
    (CASES, {"cell": _TESTED, "scenario": _STACK | {"trigger": _HEATER, "duration": "24 h"}}),
    (CASES, {"cell": _TESTED, "scenario": _HOT}),
    (CASES, _UN_38_3),
    (CASES, {"cell": "example-pouch", "scenario": _HOT, "resolution": {"volumes": 16}}),
    ("/api/v1/policies/@all-standards/runs", {"cell": _TESTED}),
    ("/api/v1/limits", {"cell": _TESTED, "scenario": _HOT}),
    (f"{CASES}/1/report.pdf", None),
)


def views_of_a_module(server):
    module = {"kind": "module", "rows": 5, "columns": 5, "gap": "1 mm", "duration": "10 min"}
    trigger = {"kind": "heater", "power": "500 W"}
    status, case = server.ask(CASES, {"scenario": module | {"trigger": trigger}})
    assert status == 201, case
    page = f"/cases/{case['id']}"
    return [(path, None) for path in (page, page, "/", f"/api/v1{page}/trace.csv")]


def client(server, asked, number, over):
    statuses = Counter()
    for path, body in islice(cycle(asked), number, None):
        if over.is_set():
            break
        status, answer = server.ask(path, body)
        assert status not in (404, 422), answer
        statuses[status] += 1
        over.wait(0.1)
    return statuses


def timed(server, path, body=None):
    start = time.perf_counter()
    status, answer = server.ask(path, body)
    assert status == (201 if body else 200), answer
    return time.perf_counter() - start


def drill(database, clients, seconds, views=False):
    """The seconds that each read took, and how many of the clients' answers had each status."""
    took, over = {path: [] for path in READS}, threading.Event()
    with server_on(database) as server, ThreadPoolExecutor(clients) as pool:
        took["a quick case, before"] = [timed(server, CASES, oven(str(n))) for n in range(60)][1:]
        for path in READS:
            timed(server, path)
        asked = views_of_a_module(server) if views else SLOW
        running = [pool.submit(client, server, asked, number, over) for number in range(clients)]
        try:
            until = time.monotonic() + seconds
            while time.monotonic() < until:
                for path in READS:
                    took[path].append(timed(server, path))
                time.sleep(0.1)
        finally:
            over.set()
        workers = psutil.Process(server.process.pid).children(recursive=True)
        statuses = sum((each.result() for each in running), Counter())
    assert not psutil.wait_procs(workers, timeout=10)[1], "a worker outlived its server"
    return took, statuses


if __name__ == "__main__":
    options = parser(__doc__)
    options.add_argument("--clients", type=int, default=32)
    options.add_argument("--seconds", type=float, default=60)
    options.add_argument("--views", action="store_true", help="view a module's result instead")
    arguments = options.parse_args()
    with database_for(arguments) as url:
        times, counts = drill(url, arguments.clients, arguments.seconds, arguments.views)
    print(f"{arguments.clients} clients for {arguments.seconds:g} s, by status: {dict(counts)}")
    for name, each in times.items():
        median = statistics.median(each)
        print(f"{name}: {len(each)} answers, median {median:.3f} s, slowest {max(each):.3f} s")
    is_quick = all(max(times[path]) < LIMIT_S for path in READS)
    raise SystemExit(0 if is_quick and set(counts) <= {200, 201, 202, 429, 503} else 1)
