"""Reports on background jobs, and cancels them."""

from typing import Any, TypeVar

from flask import Blueprint, abort, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, Field, ValidationError

from app.api.conventions import PREFIX
from app.jobs import queue
from app.storage.models.jobs import State
from app.web import jobs
from app.web.database_session import database
from app.web.jobs import JobStatus, job_or_404
from app.web.openapi import documented
from scenarios.inputs.errors import Fault, InputError

blueprint = Blueprint("api_jobs", __name__, url_prefix=f"{PREFIX}/jobs")
_MISSING = {404: "There is no such job."}
_Query = TypeVar("_Query", bound=BaseModel)


class JobPage(BaseModel, extra="forbid"):
    state: State | None = Field(None, description="Only jobs in this state.")
    before: int | None = Field(None, ge=1, description="Only jobs with a lower id.")


class JobFilter(JobPage):
    kind: str | None = Field(
        None, pattern="^[a-z_]+$", description="Only jobs of this kind, such as study or screening."
    )


class JobList(BaseModel):
    """A page of jobs, newest first."""

    items: list[JobStatus]
    next: str | None = Field(description="The address of the next, older page; null on the last.")


@blueprint.get("")
@documented(JobList, query=JobFilter, errors={422: "A filter is not valid."})
def list_jobs() -> ResponseReturnValue:
    """List the background jobs."""
    return job_list(parse_query(JobFilter))


@blueprint.get("/<int:id>")
@documented(JobStatus, errors=_MISSING)
def get_job(id: int) -> ResponseReturnValue:
    """Read a job's state and progress."""
    return JobStatus.of(job_or_404(id)).model_dump(mode="json")


@blueprint.delete("/<int:id>")
@documented(JobStatus, errors=_MISSING | {409: "The job is done or has failed."})
def cancel_job(id: int) -> ResponseReturnValue:
    """Cancel a job.

    It stays in the list, as cancelled. Cancelling it again changes nothing.
    """
    job = job_or_404(id)
    jobs.cancel(job)
    if job.state != "cancelled":
        abort(409, f"Job {id} cannot be cancelled: its state is {job.state}.")
    return JobStatus.of(job).model_dump(mode="json")


def parse_query(model: type[_Query]) -> _Query:
    try:
        return model.model_validate(request.args.to_dict())
    except ValidationError as error:
        raise InputError(Fault(str(e["loc"][0]), e["msg"]) for e in error.errors()) from error


def job_list(wanted: JobPage, **fixed: Any) -> ResponseReturnValue:
    query = wanted.model_dump()
    listed, older = queue.page(database(), **query | fixed)
    query["before"] = older
    following = url_for(request.endpoint or "", **query) if older else None
    return JobList(items=list(map(JobStatus.of, listed)), next=following).model_dump(mode="json")
