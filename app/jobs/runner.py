"""Takes jobs from the queue and watches over their processes."""

import logging
import threading
import time
from collections.abc import Sequence
from typing import Self

from sqlalchemy import Engine

from app.jobs import leases
from app.jobs.kinds import KINDS
from app.jobs.leases import Lease, LeaseLost
from app.jobs.process import COMMAND, WorkerProcess, describe_exit
from app.jobs.settings import JobSettings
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

    def __init__(self, engine: Engine, settings: JobSettings, command: Sequence[str] = COMMAND):
        self.settings = settings
        self.stopping = threading.Event()
        self._engine = engine
        self._command = command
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
        for thread in self._threads:
            thread.join(_STOP_S)

    def stop(self) -> None:
        """Begin to stop. A signal handler may call this."""
        self.stopping.set()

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
        try:
            excess = self._watch(lease, worker)
            status = worker.exit_status()
        finally:
            worker.end()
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

    def _watch(self, lease: Lease, worker: WorkerProcess) -> str | None:
        """Renew the lease until the worker or the server ends, or say which limit was passed."""
        time_limit, memory_limit = self.settings.job_time_limit_s, self.settings.job_memory_limit_mb
        renewed = time.monotonic()
        while worker.exit_status() is None and not self.stopping.wait(_WATCH_S):
            if worker.memory_mb() > memory_limit:
                return f"The job needed more than this server's limit of {memory_limit:,} MB."
            if (elapsed := time.monotonic() - renewed) >= _RENEW_S:
                renewed += elapsed
                if lease.change(run_time_s=StoredJob.run_time_s + elapsed).run_time_s > time_limit:
                    return f"The job ran past this server's limit of {time_limit:,g} s."
        return None
