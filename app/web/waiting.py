"""Lets a request wait a while for its job."""

import re
import threading
import time

from flask import current_app, request

from app.jobs.execution import run_queued
from app.storage.models.jobs import StoredJob
from app.web.database_session import database

MAX_WAITING = 4
"""A waiting request holds one of the web server's threads, and pages need the rest."""
_LOOK_S = 0.05
_places = threading.BoundedSemaphore(MAX_WAITING)


def prefers_async() -> bool:
    """Whether the request says `Prefer: respond-async` (RFC 7240)."""
    preferences = re.split(r"[,;\s]+", request.headers.get("Prefer", "").lower())
    return "respond-async" in preferences


def wait_for(job: StoredJob) -> None:
    """Bring `job` up to date once it has finished, or the wait is over."""
    session = database()
    session.commit()
    runner = current_app.extensions.get("jobs")
    if runner is None:
        # An application that `tcrit serve` did not start has no workers.
        run_queued(current_app.extensions["engine"], job.id)
        session.refresh(job)
    elif _places.acquire(blocking=False):
        try:
            deadline = time.monotonic() + runner.settings.job_wait_s
            while not (job.finished or time.monotonic() > deadline):
                if runner.stopping.wait(_LOOK_S) or current_app.extensions.get("stopping"):
                    break
                session.refresh(job)
                session.commit()
        finally:
            _places.release()
