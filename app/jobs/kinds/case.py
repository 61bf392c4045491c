"""Screens a case, and stores it."""

from typing import Any

from flask import url_for
from sqlalchemy.orm import Session

from app.case_data.screening import Screening
from app.jobs.work import Work
from app.storage import cases
from app.storage.models.jobs import StoredJob
from scenarios import parse_case

LABEL = "Screening"


def run(request: dict[str, Any], work: Work) -> Screening:
    work.progress(0, None, "Simulating the case.")
    return Screening.of(parse_case(request["case"]))


def store(session: Session, job: StoredJob, screening: Screening) -> dict[str, Any]:
    return {"case_id": cases.store(session, screening, job.actor).id}


def page(job: StoredJob) -> str:
    return url_for("results.show", case_id=case_id(job))


def address(job: StoredJob) -> str:
    return url_for("api_cases.get_case", id=case_id(job))


def form(job: StoredJob) -> str:
    return url_for("screening.edit_job", job_id=job.id)


def case_id(job: StoredJob) -> int:
    assert job.result
    return job.result["case_id"]
