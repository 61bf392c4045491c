"""Screens a cell against a policy."""

from typing import Any

from flask import url_for
from sqlalchemy.orm import Session

from app.jobs.work import Work
from app.policies import policy_runs
from app.policies.policy_runs import Outcome, RunPlan
from app.storage.models.jobs import StoredJob

LABEL = "Policy run"


def run(request: dict[str, Any], work: Work) -> list[Outcome]:
    planned = RunPlan.model_validate(request)
    outcomes: list[Outcome] = []
    work.progress(0, len(planned.entries), "Screening the entries.")
    for outcome in planned.screen():
        outcomes.append(outcome)
        work.progress(len(outcomes), len(planned.entries), "Screening the entries.")
    return outcomes


def store(session: Session, job: StoredJob, outcomes: list[Outcome]) -> dict[str, Any]:
    planned = RunPlan.model_validate(job.request)
    return {"run_id": policy_runs.store(session, planned, outcomes, job.actor or "(unknown)").id}


def page(job: StoredJob) -> str:
    return url_for("policies.show_run", run_id=run_id(job))


def address(job: StoredJob) -> str:
    return url_for("api_policies.get_policy_run", id=run_id(job))


def run_id(job: StoredJob) -> int:
    assert job.result
    return job.result["run_id"]
