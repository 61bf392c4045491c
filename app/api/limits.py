"""Finds the limits of cases."""

from typing import Any

from flask import Blueprint, url_for
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, Field

from app.api.conventions import BODY_ERRORS, PREFIX, request_document
from app.api.jobs import parse_query
from app.storage.models.jobs import StoredJob
from app.web import jobs
from app.web.database_session import case_or_404, database
from app.web.idempotency import idempotent
from app.web.openapi import documented
from scenarios import Case, parse_case
from scenarios.screening.limits.limit import Limit
from scenarios.screening.limits.quantities import NAMES, quantities_of, why_no_limit

blueprint = Blueprint("api_limits", __name__, url_prefix=PREFIX)


class LimitOptions(BaseModel, extra="forbid"):
    quantity: str | None = Field(
        None, description=f"One of {', '.join(NAMES)}. By default, the first that suits the case."
    )


class Offer(BaseModel):
    """A limit that can be sought."""

    quantity: str
    label: str


class Offers(BaseModel):
    """The limits that suit a case, with the most usual first."""

    items: list[Offer]
    reason: str | None = Field(description="Why there are none, if so.")


class StoredLimit(BaseModel):
    """A search for a limit. Its id is its job's."""

    id: int
    version: str = Field(description="The version of Tcrit that ran it.")
    job: jobs.JobStatus
    limit: Limit | None = Field(description="Null unless the job is done.")


@blueprint.post("/limits")
@documented(
    StoredLimit,
    status=201,
    body=Case,
    query=LimitOptions,
    others={202: jobs.JobStatus},
    headers={
        "Prefer": "`respond-async` asks for 202 and a job at once.",
        "Idempotency-Key": "Makes the request safe to send again: 1 to 255 ASCII characters.",
    },
    errors=BODY_ERRORS | jobs.QUEUE_FULL,
)
def create_limit() -> ResponseReturnValue:
    """Find the limit of a case, such as its hottest oven or its thinnest barrier.

    The search runs as a job. If it outlasts the server's wait, the answer is 202 with that job.
    """
    response = _queue()
    if response.status_code != 202 or jobs.prefers_async():
        return response
    job = jobs.job_or_404(response.get_json()["id"])
    jobs.wait_for(job)
    if job.state != "done":
        return jobs.accepted(job)
    return _as_stored(job), 201, {"Location": url_for(".get_limit", id=job.id)}


@idempotent
def _queue() -> ResponseReturnValue:
    job = jobs.start_limit(parse_case(request_document()), parse_query(LimitOptions).quantity)
    answer = jobs.accepted(job)
    database().commit()
    return answer


@blueprint.get("/limits/<int:id>")
@documented(StoredLimit, errors={404: "There is no such limit."})
def get_limit(id: int) -> ResponseReturnValue:
    """Read a limit."""
    return _as_stored(jobs.job_or_404(id, "limit"))


@blueprint.get("/cases/<int:id>/limits")
@documented(Offers, errors={404: "There is no such case."})
def list_limits(id: int) -> ResponseReturnValue:
    """List the limits that can be sought for a stored case."""
    case = parse_case(case_or_404(id).content.inputs)
    items = [Offer(quantity=each.name, label=each.label) for each in quantities_of(case)]
    return Offers(items=items, reason=why_no_limit(case)).model_dump(mode="json")


def _as_stored(job: StoredJob) -> dict[str, Any]:
    status = jobs.JobStatus.of(job).model_dump(mode="json")
    return {"id": job.id, "version": job.version, "job": status, "limit": job.result}
