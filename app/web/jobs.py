"""What the views of pages and of the API use to start a job, wait for it and report on it."""

import re
import time
from collections.abc import Mapping
from datetime import datetime
from typing import Any, Self

from flask import abort, current_app, g, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, Field
from werkzeug.exceptions import TooManyRequests

from app.case_data.screening import Screening
from app.jobs import queue
from app.jobs.execution import run_queued
from app.jobs.kinds import KINDS
from app.jobs.settings import JobSettings
from app.storage import audit
from app.storage.models.jobs import State, StoredJob
from app.web import offloading, turns
from app.web.access import current_actor
from app.web.database_session import database
from app.web.errors import FieldFault
from kinetics.runtime.compiling import COMPILER
from scenarios import Case
from scenarios.screening.limits.quantities import quantity_named
from scenarios.words import counted

QUEUE_FULL = {429: "The queue of jobs is full. Nothing was stored."}
_LOOK_S = 0.5
"""How often a waiting request looks for a job that another server has ended."""


class JobStatus(BaseModel):
    """A background job."""

    id: int
    kind: str
    title: str
    state: State
    progress: float | None = Field(description="From 0 to 1, or null if the progress is unknown.")
    message: str = Field(description="What it is doing, or why it failed.")
    faults: list[FieldFault] = Field(
        description="What was wrong with the input, if that is why the job failed."
    )
    created_at: datetime
    finished_at: datetime | None
    url: str = Field(description="The address of this status.")
    result_url: str | None = Field(description="The address of its result, once it is done.")

    @classmethod
    def of(cls, job: StoredJob) -> Self:
        stored = {name: getattr(job, name) for name in cls.model_fields if "url" not in name}
        result = _link(job, "address") or _link(job, "page") if job.state == "done" else None
        return cls(**stored, url=url_for("api_jobs.get_job", id=job.id), result_url=result)


def start(
    kind: str,
    request: dict[str, Any],
    *,
    title: str,
    uploads: Mapping[str, bytes] | None = None,
    is_under_way: bool = False,
) -> StoredJob:
    """Queue a job in the request's transaction, or answer 429. The caller commits."""
    limit = JobSettings.from_environment().job_queue_limit
    if not is_under_way and queue.length(database()) >= limit:
        message = (
            f"The queue is full: it holds {counted(limit, 'job')}. Try again when one has finished."
        )
        raise TooManyRequests(message, retry_after=30)
    actor = current_actor()
    job = queue.add(database(), kind, request, title=title, actor=actor, uploads=uploads)
    audit.record(database(), actor, "job.submit", f"job {job.id}", {"kind": kind})
    return job


def start_limit(case: Case, name: str | None, case_id: int | None = None) -> StoredJob:
    """`name` is that of the quantity, and `case_id` that of the stored case, if it is one."""
    quantity, resolved = quantity_named(case, name), case.resolved()
    title = f"{quantity.superlative.capitalize()} {quantity.noun}: "
    asked = {"case": resolved, "quantity": quantity.name, "case_id": case_id}
    return start("limit", asked, title=title + Screening(resolved, {}, {}).name)


def prefers_async() -> bool:
    """Whether the request says `Prefer: respond-async` (RFC 7240)."""
    preferences = re.split(r"[,;\s]+", request.headers.get("Prefer", "").lower())
    return "respond-async" in preferences


def compiling_notice() -> str | None:
    """Says which solver is being compiled, if one is."""
    runner = current_app.extensions.get("jobs")
    return (runner and runner.pool.notice()) or COMPILER.notice


def wait_left_s() -> float:
    """How much longer this request may wait for its result."""
    wait_s = current_app.extensions["jobs"].settings.job_wait_s
    return float(g.started + wait_s - time.perf_counter())


def wait_for(job: StoredJob) -> None:
    """Bring `job` up to date once it has finished, or the wait is over."""
    session = database()
    session.commit()
    if offloading.is_in_a_worker():
        return  # the server's own process does the waiting
    if (runner := current_app.extensions.get("jobs")) is None:
        # An application that `tcrit serve` did not start has no workers.
        run_queued(current_app.extensions["engine"], job.id)
        session.refresh(job)
        return
    while True:
        job_ended = runner.job_ended
        session.refresh(job)
        session.commit()
        is_stopping = runner.stopping.is_set() or current_app.extensions.get("stopping")
        if job.finished or is_stopping or (left := wait_left_s()) <= 0:
            return
        with turns.waiting():
            job_ended.wait(min(left, _LOOK_S))


def accepted(job: StoredJob) -> ResponseReturnValue:
    status = JobStatus.of(job)
    return status.model_dump(mode="json"), 202, {"Location": status.url}


def job_or_404(job_id: int, kind: str | None = None) -> StoredJob:
    job = queue.find(database(), job_id)
    if job is None or kind not in (None, job.kind):
        abort(404, f"There is no {kind or 'job'} {job_id}.")
    return job


def cancel(job: StoredJob) -> None:
    if queue.cancel(database(), job):
        audit.record(database(), current_actor(), "job.cancel", f"job {job.id}")
    database().commit()


def label(job: StoredJob) -> str:
    return KINDS[job.kind].LABEL if job.kind in KINDS else job.kind


def result_page(job: StoredJob) -> str | None:
    return _link(job, "page") if job.state == "done" else None


def form_page(job: StoredJob) -> str | None:
    return _link(job, "form") if job.finished else None


def _link(job: StoredJob, name: str) -> str | None:
    link = getattr(KINDS.get(job.kind), name, None)
    return link(job) if link else None
