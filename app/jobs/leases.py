"""Lets one server at a time hold a job.

Taking a job raises its `claim`, and every write names the claim under which it is made. So a holder
that was presumed dead, and was only slow, can change nothing. Leases run on the database's clock,
and servers need not agree on the time.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import ColumnElement, Double, Engine, cast, func, or_, select, update
from sqlalchemy.orm import Session

from app.jobs import chunks
from app.jobs.queue import printable
from app.storage.models.jobs import UNFINISHED, StoredJob
from scenarios.inputs.errors import Fault
from scenarios.version import __version__

LEASE_S = 8.0
MAX_CRASHES = 3
MAX_INTERRUPTIONS = 10
_JULIAN_DAY_OF_1970 = 2440587.5


class LeaseLost(BaseException):
    """The job was cancelled, or another server has it. No `except Exception` should stop this."""


@dataclass(frozen=True)
class Lease:
    engine: Engine
    job_id: int
    claim: int

    @contextmanager
    def writing(self, **changes: Any) -> Iterator[Session]:
        """A transaction that changes the job's row first, and so keeps others from taking it."""
        with Session(self.engine) as session, session.begin():
            held = session.connection().scalar(
                update(StoredJob)
                .filter_by(id=self.job_id, claim=self.claim, state="running")
                .values({"lease_until": _now(self.engine) + LEASE_S} | changes)
                .returning(StoredJob.id)
            )
            if not held:
                raise LeaseLost
            yield session

    def change(self, **changes: Any) -> StoredJob:
        """Change the job's row, and renew the lease."""
        with self.writing(**changes) as session:
            job = session.get_one(StoredJob, self.job_id)
            session.expunge(job)
            return job

    def note_headway(self, session: Session) -> None:
        session.execute(
            update(StoredJob).filter_by(id=self.job_id).values(crashes=0, interruptions=0)
        )

    def release(self) -> None:
        self.change(state="queued", message="")

    def fail(self, message: str, faults: Iterable[Fault] = ()) -> None:
        with self.writing(
            state="failed",
            message=printable(message),
            faults=[asdict(fault) for fault in faults],
            finished_at=datetime.now(UTC),
        ) as session:
            chunks.discard_work(session, self.job_id)

    def crashed(self, how: str) -> None:
        """Queue the job again, unless its process keeps dying at the same place."""
        if self.change(crashes=StoredJob.crashes + 1).crashes < MAX_CRASHES:
            self.release()
        else:
            self.fail(f"The job's process died {MAX_CRASHES} times without getting further: {how}.")


def hold(engine: Engine, session: Session, job: StoredJob) -> Lease:
    """Claim a new job in the transaction that adds it, so that no other server can."""
    held = {"state": "running", "claim": 1, "lease_until": _now(engine) + LEASE_S}
    session.execute(update(StoredJob).filter_by(id=job.id).values(held))
    return Lease(engine, job.id, 1)


def take(engine: Engine, kinds: Iterable[str], job_id: int | None = None) -> Lease | None:
    """Claim the oldest job of these kinds that waits or has lost its server; or the one named."""
    free = (
        StoredJob.state.in_(UNFINISHED),
        or_(StoredJob.state == "queued", StoredJob.lease_until < _now(engine)),
        StoredJob.kind.in_(list(kinds)),
        *([StoredJob.id == job_id] if job_id else []),
    )
    while True:
        with Session(engine) as session, session.begin():
            job = session.scalar(select(StoredJob).where(*free).order_by(StoredJob.id).limit(1))
            if job is None:
                return None
            lease = Lease(engine, job.id, job.claim + 1)
            interruptions = job.interruptions + (job.state == "running")
            won = session.connection().scalar(
                update(StoredJob)
                .where(StoredJob.id == job.id, StoredJob.claim == job.claim, *free)
                .values(
                    state="running",
                    claim=lease.claim,
                    lease_until=_now(engine) + LEASE_S,
                    interruptions=interruptions,
                    version=__version__,
                )
                .returning(StoredJob.id)
            )
            if won and job.version != __version__:
                # One result must not mix the numbers of two versions of the model.
                chunks.discard_work(session, job.id)
        if won and interruptions < MAX_INTERRUPTIONS:
            return lease
        if won:
            lease.fail(
                f"The server died {MAX_INTERRUPTIONS} times while running this job, which got no "
                "further. The machine may have too little memory for it."
            )


def _now(engine: Engine) -> ColumnElement[float]:
    if engine.dialect.name == "sqlite":
        return (func.julianday("now") - _JULIAN_DAY_OF_1970) * 86400
    return cast(func.extract("epoch", func.clock_timestamp()), Double)
