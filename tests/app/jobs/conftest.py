import sys
from pathlib import Path

import pytest
from sqlalchemy.orm import Session, undefer

from app.jobs import queue
from app.jobs.kinds import KINDS
from app.jobs.runner import Runner
from app.jobs.settings import JobSettings
from app.storage.models.jobs import StoredJob
from tests.app.jobs import trial

WORKER = f"""
import sys
sys.path.append({str(Path(__file__).parent)!r})
import trial
from app.jobs import kinds, worker
kinds.KINDS["trial"] = trial
worker.main()
"""


@pytest.fixture
def engine(app, monkeypatch):
    monkeypatch.setitem(KINDS, "trial", trial)
    return app.extensions["engine"]


@pytest.fixture
def add(engine):
    """Queue a trial job, and give its id."""

    def add(title="A trial", **request):
        with Session(engine) as session, session.begin():
            return queue.add(session, "trial", request, title=title).id

    return add


@pytest.fixture
def job(engine):
    def read(job_id):
        with Session(engine) as session:
            return session.get(StoredJob, job_id, options=[undefer("*")])

    return read


@pytest.fixture
def runner(engine):
    return lambda **limits: Runner(engine, JobSettings(**limits), (sys.executable, "-c", WORKER))
