"""Gives a request's work a short time in a warm worker, after which it continues as a job."""

from contextlib import suppress
from typing import Any

from flask import current_app, request, url_for
from sqlalchemy import event
from sqlalchemy.orm import Session, SessionTransaction

from app.case_data.screening import Screening
from app.jobs import leases
from app.jobs.kinds import KINDS
from app.jobs.leases import Lease
from app.jobs.runner import Runner
from app.jobs.warm_pool import WarmWorker, WorkerDied
from app.jobs.warm_worker import attempt
from app.storage import cases
from app.storage.models.cases import StoredCase
from app.storage.models.jobs import StoredJob
from app.web import jobs, turns
from app.web.access import current_actor
from app.web.database_session import database
from scenarios import Case

_PAGE_PATIENCE = 0.2
"""A form's share of the wait for a worker: a job's page is better than a browser that hangs."""


def outcome_or_job(kind: str, asked: dict[str, Any], title: str) -> Any:
    """What the kind's `run` returns, or else a `StoredJob`. That `run` may only report progress.

    The request must not have written anything yet. The caller commits.
    """
    if jobs.prefers_async():
        return jobs.start(kind, asked, title=title)
    runner: Runner | None = current_app.extensions.get("jobs")
    if runner is None:
        # An application that `tcrit serve` did not start has no workers.
        return attempt(KINDS[kind].run, asked)
    patience = jobs.wait_left_s()
    if not request.path.startswith("/api/"):
        patience *= _PAGE_PATIENCE
    database().rollback()  # a request that waits holds no connection
    with turns.waiting():
        worker, is_kept = runner.pool.take("screening", patience), False
        if worker:
            try:
                worker.ask(attempt, KINDS[kind].run, asked)
                if worker.answers_in_budget(runner.settings.job_budget_s):
                    with suppress(WorkerDied):
                        return worker.answer.result()
                else:
                    is_kept = runner.keep(worker)
            finally:
                if not is_kept:
                    runner.pool.give_back(worker)
    if worker and is_kept:
        return _continued(runner, worker, kind, asked, title)
    return jobs.start(kind, asked, title=title)


def screen(case: Case) -> StoredCase | StoredJob:
    """The caller commits."""
    resolved = case.resolved()
    outcome = outcome_or_job("screening", {"case": resolved}, Screening(resolved, {}, {}).name)
    if isinstance(outcome, StoredJob):
        return outcome
    return cases.store(database(), outcome, current_actor())


def page_of_screening(case: Case) -> str:
    """Screen a case and commit, and give the address of its result or of its job."""
    started = screen(case)
    database().commit()
    if isinstance(started, StoredJob):
        return url_for("jobs.show", job_id=started.id)
    return url_for("results.show", case_id=started.id)


def _continued(
    runner: Runner, worker: WarmWorker, kind: str, asked: dict[str, Any], title: str
) -> StoredJob:
    """The worker goes on if the request's transaction is committed, and is killed if it is not."""
    session = database()
    try:
        job = jobs.start(kind, asked, title=title, is_under_way=True)
        lease = leases.hold(current_app.extensions["engine"], session, job)
    except BaseException:
        runner.drop(worker)
        raise
    undecided: list[Lease] = [lease]

    @event.listens_for(session, "after_commit")
    def go_on(_session: Session) -> None:
        if undecided:
            runner.carry_on(undecided.pop(), worker)

    @event.listens_for(session, "after_transaction_end")
    def give_up(_session: Session, transaction: SessionTransaction) -> None:
        if undecided and transaction.parent is None:
            undecided.clear()
            runner.drop(worker)

    return job
