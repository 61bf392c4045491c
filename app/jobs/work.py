"""What a running job may use: its chunks, its progress and the database."""

import time
from collections.abc import Iterator, MutableMapping

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.jobs import chunks
from app.jobs.leases import Lease
from app.jobs.queue import printable
from app.storage.models.jobs import JobChunk

_PROGRESS_INTERVAL_S = 0.25


class Chunks(MutableMapping[str, bytes]):
    """A running job's chunks. Each change is committed at once, if the lease still holds."""

    def __init__(self, lease: Lease) -> None:
        self._lease = lease

    def __getitem__(self, key: str) -> bytes:
        with Session(self._lease.engine) as session:
            data = chunks.read(session, self._lease.job_id, key)
        if data is None:
            raise KeyError(key)
        return data

    def __setitem__(self, key: str, data: bytes) -> None:
        with self._lease.writing() as session:
            chunk = session.merge(JobChunk(job_id=self._lease.job_id, key=key, data=data))
            if chunk in session.new:
                self._lease.note_headway(session)

    def __delitem__(self, key: str) -> None:
        with self._lease.writing() as session:
            session.execute(delete(JobChunk).filter_by(job_id=self._lease.job_id, key=key))

    def __contains__(self, key: object) -> bool:
        with Session(self._lease.engine) as session:
            query = select(JobChunk.key).filter_by(job_id=self._lease.job_id, key=key)
            return session.scalar(query) is not None

    def __iter__(self) -> Iterator[str]:
        with Session(self._lease.engine) as session:
            return iter(chunks.keys(session, self._lease.job_id))

    def __len__(self) -> int:
        return sum(1 for _ in self)


class Work:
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

    def waits_for(self, notice: str | None) -> None:
        """Say what holds the job up, or with None what it was doing before."""
        self._lease.change(message=notice or printable(self._message))

    def session(self) -> Session:
        """For reading, in a `with` block. Writes belong in the kind's `store`."""
        return Session(self._lease.engine, expire_on_commit=False)
