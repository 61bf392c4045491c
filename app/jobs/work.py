"""Carries out one job."""

import json
import logging
import time
from contextlib import suppress
from datetime import UTC, datetime

from sqlalchemy import Engine
from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from app.jobs import leases
from app.jobs.chunks import Chunks
from app.jobs.kinds import kind
from app.jobs.leases import Lease, LeaseLost
from app.jobs.queue import printable
from app.storage.models.jobs import StoredJob
from scenarios.inputs.errors import InputError

_PROGRESS_INTERVAL_S = 0.25
_log = logging.getLogger(__name__)


class Work:
    """What a running job may use."""

    def __init__(self, lease: Lease, scheduler: str | None) -> None:
        self.chunks = Chunks(lease)
        self.scheduler = scheduler
        """The address of the server's Dask scheduler, if it has one."""
        self._lease = lease
        self._message = ""
        self._next_report = 0.0

    def progress(self, done: float, total: float | None = 1, message: str = "") -> None:
        """Say how far the job is; with no total, only what it does. Cheap to call often."""
        if time.monotonic() >= self._next_report or message != self._message:
            share = min(max(float(done / total), 0.0), 1.0) if total else None
            self._lease.change(progress=share, message=printable(message))
            self._message, self._next_report = message, time.monotonic() + _PROGRESS_INTERVAL_S

    def session(self) -> Session:
        """For reading, in a `with` block. Writes belong in the kind's `store`."""
        return Session(self._lease.engine, expire_on_commit=False)


def perform(lease: Lease, scheduler: str | None = None) -> None:
    """Run a job until it is done, has failed or is no longer ours."""
    with suppress(LeaseLost):
        try:
            _run_and_store(lease, Work(lease, scheduler))
        except InputError as error:
            lease.fail("The input is not valid.", error.faults)
        except MemoryError:
            lease.fail("The job ran out of memory. Make it smaller.")
        except OperationalError:
            # No fault of the job's: it resumes when the database is back.
            raise
        except Exception as error:
            _log.exception("Job %d failed", lease.job_id)
            cause = type(error).__name__
            lease.fail(f"The job met an error in Tcrit ({cause}). The server's log has details.")


def run_queued(engine: Engine, job_id: int | None = None) -> None:
    """Run the jobs that wait, or one of them, in this process and with no limits."""
    while lease := leases.take(engine, job_id):
        perform(lease)


def _run_and_store(lease: Lease, work: Work) -> None:
    with work.session() as session:
        job = session.get_one(StoredJob, lease.job_id)
        module, request = kind(job.kind), job.request
    outcome = module.run(request, work)
    done = {"state": "done", "progress": 1.0, "message": "", "finished_at": datetime.now(UTC)}
    with lease.writing(**done) as session:
        job = session.get_one(StoredJob, lease.job_id)
        result = module.store(session, job, outcome) if hasattr(module, "store") else outcome
        # SQLite would take a NaN, which PostgreSQL and the API's readers refuse.
        job.result = json.loads(json.dumps(result, allow_nan=False))
