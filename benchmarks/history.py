"""How long finding past work takes as the history grows.

    python -m benchmarks.history [--million] [--database URL]

Each time is the median of whole requests, pages rendered, with no network. The target is 100 ms at
100,000 cases, and three times as long at a million. The million takes 5 GB and some minutes.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from flask.testing import FlaskClient
from sqlalchemy import Engine, select

from app.case_data import nearness
from app.server.factory import create_app
from app.server.settings import Settings
from app.storage.models.cases import StoredCase
from benchmarks.history_fill import BATCH, Family, families, fill

PAGES = {
    "First page": "",
    "A page among the oldest": "before=500",
    "Filter: cell, verdict and ambient": "cell=kim-2007&verdict=fail&min_exposure_c=180",
    "Filter: the oldest project and a tag": "project=Project 0&tag=rig 7",
    "Filter: a narrow range of peaks": "min_peak_c=600&max_peak_c=600.05",
    "Filter: common values that never meet": "kind=heater&verdict=inconclusive",
    "Filter: an old month": "since=2020-01-01&until=2020-01-31",
    "Text: common words": "q=supplier oven",
    "Text: a rare word": "q=swollen",
    "Text: one old lot": "q=lot 1234 audit",
    "Text: no match": "q=nowhere",
    "Worst: common words that never meet": "q=oven heater",
}
REPEATS = 9
QUERIES = 30


def median_ms(requests: list[Callable[[], object]]) -> tuple[float, float]:
    """Elapsed time, and this process's time on a processor."""
    requests[0]()
    times = []
    for request in requests:
        start = time.perf_counter(), time.process_time()
        assert getattr(request(), "status_code", None) == 200
        times.append((time.perf_counter() - start[0], time.process_time() - start[1]))
    elapsed, busy = (1000 * statistics.median(each) for each in zip(*times, strict=True))
    return elapsed, busy


def measure(client: FlaskClient, family: Family) -> dict[str, tuple[float, float]]:
    times = {
        name: median_ms([partial(client.get, f"/history?{query}")] * REPEATS)
        for name, query in PAGES.items()
    }
    asked = [family.case(pick) for pick in family.draw(np.random.default_rng(0), QUERIES)]
    requests = [partial(client.post, "/api/v1/cases/similar", json=case) for case in asked]
    times["Similar cases"] = median_ms(list(requests))

    stored, ids = family.features(np.concatenate(family.picks)), np.array(family.ids)
    hits = 0
    for case, request in zip(asked, requests, strict=True):
        nearest = ids[np.argmin(nearness.distance(stored, nearness.features(case)))]
        hits += nearest in [item["id"] for item in request().json["items"]]
    print(f"  The nearest case, by brute force, is among those shown in {hits} of {QUERIES} tries.")
    return times


def grow(engine: Engine, groups: list[Family], start: int, size: int) -> None:
    with engine.connect() as connection:
        if engine.dialect.name == "sqlite":
            connection.exec_driver_sql("PRAGMA cache_size = -600000")
        for first in range(start + 1, size, BATCH):
            fill(connection, groups, first)
            if (first + BATCH - 1) % 100_000 == 0:
                connection.commit()
        if engine.dialect.name == "postgresql":
            connection.exec_driver_sql("ANALYZE")
        connection.commit()
    # The measurements get connections with the server's own settings.
    engine.dispose()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--million", action="store_true", help="go on to a million cases")
    parser.add_argument("--database", help="an empty database; by default, a scratch SQLite file")
    options = parser.parse_args()
    sizes = [100_000, 1_000_000] if options.million else [100_000]
    with tempfile.TemporaryDirectory() as folder:
        app = create_app(Settings(options.database or str(Path(folder, "history.db"))))
        engine, groups, results = app.extensions["engine"], families(), []
        with engine.connect() as connection:
            if connection.scalar(select(StoredCase.id).limit(1)):
                parser.error("this database holds cases; give an empty one")
        for start, size in zip([0, *sizes], sizes, strict=False):
            print(f"Filling {engine.dialect.name} to {size:,} cases.", flush=True)
            grow(engine, groups, start, size)
            results.append(measure(app.test_client(), groups[0]))
            show(sizes[: len(results)], results)
        engine.dispose()


def show(sizes: list[int], results: list[dict[str, tuple[float, float]]]) -> None:
    print(f"\n{'ms, elapsed (processor)':40}" + "".join(f"{size:>18,}" for size in sizes))
    for name, (least, _) in results[0].items():
        cells = "".join(f"{each[name][0]:10.1f} ({each[name][1]:5.1f})" for each in results)
        growth = f"  ×{results[-1][name][0] / least:.1f}" if len(results) > 1 else ""
        print(f"{name:40}{cells}{growth}", flush=True)


if __name__ == "__main__":
    main()
