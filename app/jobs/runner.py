"""Takes jobs from the queue and watches over their processes."""

import logging
import threading
import time
from collections.abc import Callable, Sequence
from typing import Self

from sqlalchemy import Engine

from app.jobs import leases
from app.jobs.execution import conclude
from app.jobs.kinds import KINDS
from app.jobs.leases import Lease, LeaseLost
from app.jobs.process import COMMAND, Process, WorkerProcess, describe_exit
from app.jobs.settings import JobSettings
from app.jobs.warm_pool import WarmPool, WarmWorker, WorkerDied
from app.jobs.work import Work
from app.jobs.worker import DATABASE_LOST
from app.storage.models.jobs import StoredJob

_LOOK_S = 0.25
_WATCH_S = 0.1
_RENEW_S = 0.5
_RETRY_S = 2.0
_STOP_S = 5.0
_log = logging.getLogger(__name__)


class Runner:
    """Runs jobs while its `with` block lasts. Leaving it returns them to the queue."""

    def __init__(
        self,
        engine: Engine,
        settings: JobSettings,
        command: Sequence[str] = COMMAND,
        prepare: Callable[[], object] = bool,
    ):
        """`prepare` warms a worker up."""
        self.settings = settings
        self.stopping = threading.Event()
        self.pool = WarmPool(prepare)
        self.job_ended = threading.Event()
        """It is set, and replaced, when a job of this server's ends."""
        self._places = threading.Semaphore(settings.job_workers)  # for jobs that began as requests
        self._engine = engine
        self._command = command
        self._threads_lock = threading.Lock()
        self._threads = [
            threading.Thread(target=self._serve, name=f"jobs-{place}", daemon=True)
            for place in range(settings.job_workers)
        ]

    def __enter__(self) -> Self:
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_exception: object) -> None:
        self.stop()
        self.pool.close()
        for thread in self._threads:
            thread.join(_STOP_S)

    def stop(self) -> None:
        """Begin to stop. A signal handler may call this."""
        self.stopping.set()

    def keep(self, worker: WarmWorker) -> bool:
        """Take a busy worker out of the pool, if there is room. `carry_on` or `drop` must follow.

        Such workers have places of their own, so that a screening does not queue behind studies.
        """
        if not self._places.acquire(blocking=False):
            return False
        if worker.notice:  # every later case waits for the solver that it is compiling
            self.pool.lend(worker)
        else:
            worker.lower_priority()
            self.pool.let_go(worker)
        return True

    def carry_on(self, lease: Lease, worker: WarmWorker) -> None:
        """Store the worker's answer as the outcome of a job."""
        thread = threading.Thread(target=self._follow, args=(lease, worker), daemon=True)
        with self._threads_lock:
            thread.start()
            self._threads = [*(each for each in self._threads if each.is_alive()), thread]

    def drop(self, worker: WarmWorker) -> None:
        self.pool.take_back(worker)
        self._places.release()

    def _follow(self, lease: Lease, worker: WarmWorker) -> None:
        shown = None

        def is_at_work() -> bool:
            nonlocal shown
            done, total, message = worker.progress
            if shown != (shown := (done, total, worker.notice or message)):
                Work(lease, None).progress(*shown)
            return not worker.answers_within(_WATCH_S)

        try:
            _log.info("job started", extra={"job": lease.job_id, "claim": lease.claim})
            if excess := self._watch(lease, worker, is_at_work):
                lease.fail(excess)
            elif not worker.answer.done():
                lease.release()
            elif isinstance(worker.answer.exception(), WorkerDied):
                worker.end()
                lease.crashed(describe_exit(worker.exit_status() or 0))
            else:
                conclude(lease, worker.answer.result)
        except LeaseLost:
            pass
        except Exception as error:
            _log.error("Jobs are held up: %s", getattr(error, "orig", error))
        finally:
            self.drop(worker)
            self._announce_end()

    def _announce_end(self) -> None:
        ended, self.job_ended = self.job_ended, threading.Event()
        ended.set()

    def _serve(self) -> None:
        pause = 0.0
        while not self.stopping.wait(pause):
            try:
                lease = leases.take(self._engine, KINDS)
                pause = 0.0 if lease else _LOOK_S
                if lease:
                    self._run(lease)
            except LeaseLost:
                pause = 0.0
            except Exception as error:
                # Most likely the database. The lease runs out, and the job is taken up again.
                _log.error("Jobs are held up: %s", getattr(error, "orig", error))
                pause = _RETRY_S

    def _run(self, lease: Lease) -> None:
        _log.info("job started", extra={"job": lease.job_id, "claim": lease.claim})
        try:
            worker = WorkerProcess(self._command, lease, self.settings.scheduler)
        except OSError as error:
            lease.crashed(f"it could not be started ({error.strerror})")
            return

        def is_at_work() -> bool:
            self.stopping.wait(_WATCH_S)
            return worker.exit_status() is None

        try:
            excess = self._watch(lease, worker, is_at_work)
            status = worker.exit_status()
        finally:
            worker.end()
            self._announce_end()
        # A job that has finished is no longer held, so none of these touches it.
        if excess:
            lease.fail(excess)
        elif status is None or self.stopping.is_set():
            lease.release()
        elif status == DATABASE_LOST:
            self.stopping.wait(_RETRY_S)
            lease.release()
        else:
            lease.crashed(describe_exit(status))

    def _watch(self, lease: Lease, worker: Process, is_at_work: Callable[[], bool]) -> str | None:
        """Renew the lease until the worker or the server ends, or say which limit was passed."""
        time_limit, memory_limit = self.settings.job_time_limit_s, self.settings.job_memory_limit_mb
        renewed = time.monotonic()
        while is_at_work() and not self.stopping.is_set():
            if worker.memory_mb() > memory_limit:
                return f"The job needed more than this server's limit of {memory_limit:,} MB."
            if (elapsed := time.monotonic() - renewed) >= _RENEW_S:
                renewed += elapsed
                if lease.change(run_time_s=StoredJob.run_time_s + elapsed).run_time_s > time_limit:
                    return f"The job ran past this server's limit of {time_limit:,g} s."
        return None
