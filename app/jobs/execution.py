"""Carries out one job."""

import json
import logging
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Engine
from sqlalchemy.exc import OperationalError

from app.jobs import leases
from app.jobs.kinds import KINDS
from app.jobs.leases import Lease, LeaseLost
from app.jobs.work import Work
from app.storage.models.jobs import StoredJob
from kinetics.runtime.compiling import COMPILER
from scenarios.inputs.errors import InputError

_log = logging.getLogger(__name__)


def perform(lease: Lease, scheduler: str | None = None) -> None:
    """Run a job until it is done, has failed or is no longer ours."""
    conclude(lease, lambda: _run(lease, Work(lease, scheduler)))


def conclude(lease: Lease, outcome: Callable[[], Any]) -> None:
    """Store what `outcome` returns, or fail the job with what it raises."""
    with suppress(LeaseLost):
        try:
            _store(lease, outcome())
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
    while lease := leases.take(engine, KINDS, job_id):
        perform(lease)


def _run(lease: Lease, work: Work) -> Any:
    with work.session() as session:
        job = session.get_one(StoredJob, lease.job_id)
        module, request = KINDS[job.kind], job.request
    with COMPILER.watched_by(work.waits_for):
        return module.run(request, work)


def _store(lease: Lease, outcome: Any) -> None:
    done = {"state": "done", "progress": 1.0, "message": "", "finished_at": datetime.now(UTC)}
    with lease.writing(**done) as session:
        job = session.get_one(StoredJob, lease.job_id)
        module = KINDS[job.kind]
        result = module.store(session, job, outcome) if hasattr(module, "store") else outcome
        # SQLite would take a NaN, which PostgreSQL and the API's readers refuse.
        job.result = json.loads(json.dumps(result, allow_nan=False))
