"""A study's chunks on this machine's cores, or on a Dask cluster."""

from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice

from scenarios.screening.batch import Columns, local_cores
from scenarios.studies.base import Study
from scenarios.studies.cluster import on_cluster


def run_chunks(
    study: Study,
    indices: Iterable[int] | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
) -> Generator[tuple[int, Columns], None, None]:
    """Each chunk with its index, as it is finished. Closing the generator cancels the rest."""
    waiting = iter(range(study.chunk_count) if indices is None else indices)
    if scheduler:
        yield from on_cluster(study, waiting, scheduler)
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
