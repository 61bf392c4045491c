"""A study's chunks on a Dask cluster, whose workers must run the very same code."""

import hashlib
import logging
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from scenarios.inputs.errors import InputError, quoted
from scenarios.screening.batch import Columns
from scenarios.studies.base import Study

CONNECT_SECONDS = 10
WORKER_SECONDS = 60
_ANSWER_SECONDS = 60  # a scheduler that is silent for longer counts as lost
_QUEUED = 1024
_POLL_SECONDS = 1.0


def fingerprint(root: Path) -> str:
    """A hash of the source and data that decide a result, whatever a checkout's line ends."""
    files = {
        path.relative_to(root).as_posix(): path
        for package in ("kinetics", "scenarios")
        for path in (root / package).rglob("*")
        if path.suffix in (".py", ".yaml", ".json", ".csv", ".txt") and path.name[0] != "."
    }
    digest = hashlib.sha256()
    for name in sorted(files):
        digest.update(name.encode() + b"\0" + files[name].read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


# Taken on import, since a worker goes on running its old code after the files are upgraded.
CODE = fingerprint(Path(__file__).parents[2])


def on_cluster(study: Study, waiting: Iterator[int], address: str) -> Iterator[tuple[int, Columns]]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        how = "in Tcrit's clone, run pip install '.[cluster]'"
        raise InputError(f"a scheduler needs Dask: {how}") from None
    where = quoted(address)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        cause = str(error).partition("\n")[0][:200]
        raise InputError(f"no Dask scheduler answers at {where}: {cause}") from None
    # The client logs a traceback for each attempt to reach a lost scheduler.
    logging.getLogger("distributed.client").addFilter(_has_no_traceback)
    try:
        yield from _chunks(client, study, waiting, where)
    except KilledWorker:
        raise InputError(
            f"the workers of the scheduler at {where} kept dying on one part of the study; "
            "see their logs, and give them more memory"
        ) from None
    except Exception as error:
        if client.status == "running" and not isinstance(error, OSError | CancelledError):
            raise
        raise InputError(
            f"the Dask scheduler at {where} was lost before the study finished; "
            "start it, and run the study again"
        ) from None
    finally:
        with suppress(Exception):  # without its scheduler, a client fails to close in many ways
            client.close(timeout=CONNECT_SECONDS)
        logging.getLogger("distributed.client").removeFilter(_has_no_traceback)


def _has_no_traceback(record: logging.LogRecord) -> bool:
    return not record.exc_info


def _chunks(
    client: Any, study: Study, waiting: Iterator[int], where: str
) -> Iterator[tuple[int, Columns]]:
    # A task, unlike scattered data, is made again if the worker that holds it is lost.
    packed = client.submit(bytes, pickle.dumps(study), pure=False)
    task = _task()
    running: dict[Any, int] = {}
    finished: SimpleQueue[Any] = SimpleQueue()
    while True:
        for index in islice(waiting, _QUEUED - len(running)):
            future = client.submit(task, CODE, packed, index, pure=False)
            running[future] = index
            future.add_done_callback(finished.put)
        if not running:
            return
        future = _next_finished(client, finished, where)
        try:
            chunk = future.result(timeout=CONNECT_SECONDS)
        except TimeoutError:  # its worker was lost with the result, so it is solved again
            _wait_for_a_worker(client, where)
            future.add_done_callback(finished.put)
            continue
        if isinstance(chunk, str):
            raise InputError(
                f"the worker at {quoted(chunk)} runs other code than this Tcrit, or none; "
                "install the same release or commit on every worker, and restart them"
            )
        yield running.pop(future), chunk


def _next_finished(client: Any, finished: SimpleQueue[Any], where: str) -> Any:
    while True:
        with suppress(Empty):
            return finished.get(timeout=_POLL_SECONDS)
        _wait_for_a_worker(client, where)


def _wait_for_a_worker(client: Any, where: str) -> None:
    """Dask itself would wait for ever."""
    deadline = time.monotonic() + WORKER_SECONDS
    while not client.nthreads(callback_timeout=_ANSWER_SECONDS):
        if time.monotonic() > deadline:
            raise InputError(
                f"the scheduler at {where} has no worker, and none came in {WORKER_SECONDS:g} s; "
                "start one, and run the study again"
            )
        time.sleep(_POLL_SECONDS)


def _task() -> Callable[[str, bytes, int], Columns | str]:
    """A local function travels whole, so it also runs on a worker with another Tcrit, or none."""

    def run(code: str, packed: bytes, index: int) -> Any:
        """The chunk, or the address of a worker that must not solve it."""
        from distributed import get_worker

        try:
            from scenarios.studies.cluster import CODE, unpacked
        except ImportError:
            return get_worker().address
        return unpacked(packed).run_chunk(index) if code == CODE else get_worker().address

    return run


@lru_cache(maxsize=1)
def unpacked(packed: bytes) -> Study:
    return pickle.loads(packed)
