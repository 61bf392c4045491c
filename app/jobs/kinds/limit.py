"""Finds the limit of a case."""

from typing import Any

from flask import url_for

from app.jobs.work import Work
from app.storage.models.jobs import StoredJob
from scenarios import parse_case
from scenarios.screening.limits.limit import find_limit

LABEL = "Limit"


def run(request: dict[str, Any], work: Work) -> dict[str, Any]:
    work.progress(0, 1, "Reading the case.")
    case = parse_case(request["case"])
    found = find_limit(case, request["quantity"], lambda done, doing: work.progress(done, 1, doing))
    return found.model_dump(mode="json")


def page(job: StoredJob) -> str:
    return url_for("limits.show", limit_id=job.id)


def address(job: StoredJob) -> str:
    return url_for("api_limits.get_limit", id=job.id)
