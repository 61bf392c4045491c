"""A study's chunks on this machine's cores, or on a Dask cluster."""

import pickle
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice

from scenarios.inputs.errors import InputError, quoted
from scenarios.screening.batch import Columns, local_cores
from scenarios.studies.base import Study
from scenarios.version import __version__

CONNECT_SECONDS = 10
WORKER_SECONDS = 60
_QUEUED_ON_A_CLUSTER = 1024


def run_chunks(
    study: Study,
    indices: Iterable[int] | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
) -> Generator[tuple[int, Columns], None, None]:
    """Each chunk with its index, as it is finished. Closing the generator cancels the rest."""
    waiting = iter(range(study.chunk_count) if indices is None else indices)
    if scheduler:
        yield from _on_cluster(study, waiting, scheduler)
    else:
        yield from _on_threads(study, waiting, workers or local_cores())


def _on_threads(study: Study, waiting: Iterator[int], count: int) -> Iterator[tuple[int, Columns]]:
    """Threads are enough, since the compiled solvers release the interpreter's lock."""
    pool = ThreadPoolExecutor(count, thread_name_prefix="study")
    running: dict[Future[Columns], int] = {}
    try:
        while True:
            for index in islice(waiting, 2 * count - len(running)):
                running[pool.submit(study.run_chunk, index)] = index
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _on_cluster(
    study: Study, waiting: Iterator[int], address: str
) -> Iterator[tuple[int, Columns]]:
    try:
        from distributed import Client, as_completed
    except ImportError:
        how = "in Tcrit's clone, run pip install '.[cluster]'"
        raise InputError(f"a scheduler needs Dask: {how}") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        cause = str(error).partition("\n")[0][:200]
        raise InputError(f"no Dask scheduler answers at {quoted(address)}: {cause}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"the scheduler at {quoted(address)} has no worker") from None
        # A task, unlike scattered data, is made again if the worker that holds it is lost.
        remote = client.submit(_unpack, pickle.dumps(study), __version__, pure=False)
        running = as_completed(loop=client.loop)
        for index in islice(waiting, _QUEUED_ON_A_CLUSTER):
            running.add(client.submit(_run, remote, index, pure=False))
        for future in running:
            yield future.result()
            for index in islice(waiting, 1):
                running.add(client.submit(_run, remote, index, pure=False))


def _unpack(packed: bytes, version: str) -> Study:
    if version != __version__:
        raise InputError(f"a worker has Tcrit {__version__}, and this study is of {version}")
    return pickle.loads(packed)


def _run(study: Study, index: int) -> tuple[int, Columns]:
    return index, study.run_chunk(index)
