"""Screens cases and serves the stored ones."""

from datetime import datetime
from typing import Any

from flask import Blueprint, Response, abort, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, Field

from app.api.conventions import BODY_ERRORS, PREFIX, request_document
from app.case_data import profiles, release
from app.jobs.kinds import case as screening_job
from app.storage import cases
from app.storage.models.cases import StoredCase
from app.storage.search import history
from app.web import attempts, jobs
from app.web.database_session import case_or_404, database
from app.web.downloads import download
from app.web.idempotency import idempotent
from app.web.openapi import documented
from app.web.turns import costly
from scenarios import Case, Result, parse_case
from scenarios.inputs.documents import dump_document
from scenarios.inputs.errors import Fault, InputError

blueprint = Blueprint("api_cases", __name__, url_prefix=f"{PREFIX}/cases")
_MISSING = {404: "There is no such case."}
_NO_RELEASE = {404: "There is no such case, or no gas is known to leave its cells."}
_NO_RESULT = {409: "The job of a long case was cancelled, or failed."}


class ScreenedCase(cases.CaseContext):
    """A stored case."""

    id: int
    created_at: datetime
    version: str = Field(description="The version of Tcrit that screened it.")
    case: Case = Field(description="The fully resolved inputs.")
    result: Result


class CaseList(BaseModel):
    """A page of the history, newest first."""

    items: list[history.CaseSummary]
    next: str | None = Field(description="The address of the next, older page; null on the last.")


@blueprint.post("")
@documented(
    ScreenedCase,
    status=201,
    body=Case,
    others={202: jobs.JobStatus},
    headers={
        "Prefer": "`respond-async` asks for 202 and a job at once.",
        "Idempotency-Key": "A key of your choice, of 1 to 255 ASCII characters. A "
        "request that is sent "
        "again with the same key is carried out only once.",
    },
    errors=BODY_ERRORS | jobs.QUEUE_FULL | _NO_RESULT,
)
def create_case() -> ResponseReturnValue:
    """Screen a case and store it.

    The answer is 201 whatever the verdict: read `result.verdict`. A slow case continues as a job,
    and if that outlasts the server's wait (50 s unless set otherwise) the answer is 202 with the
    job. With `Prefer: respond-async` it is 202 at once.
    """
    response = _screen_or_queue()
    if response.status_code != 202:
        return response
    job = jobs.job_or_404(response.get_json()["id"])
    if jobs.prefers_async():
        return response, {"Preference-Applied": "respond-async"}
    jobs.wait_for(job)
    if job.state == "done":
        return _created(case_or_404(screening_job.case_id(job)))
    if job.faults:
        raise InputError(Fault(**fault) for fault in job.faults)
    if job.finished:
        abort(409, f"Job {job.id} has no result. {job.message or 'It was cancelled.'}")
    return jobs.accepted(job)


@idempotent
def _screen_or_queue() -> ResponseReturnValue:
    started = attempts.screen(parse_case(request_document()))
    answer = _created(started) if isinstance(started, StoredCase) else jobs.accepted(started)
    database().commit()
    return answer


def _created(stored: StoredCase) -> ResponseReturnValue:
    return _as_stored(stored), 201, {"Location": url_for(".get_case", id=stored.id)}


@blueprint.get("")
@documented(CaseList, query=history.CaseFilter, errors={422: "A filter is not valid."})
def list_cases() -> ResponseReturnValue:
    """Search the stored cases."""
    wanted = history.CaseFilter.parse(request.args)
    page = history.search(database(), wanted)
    following = wanted.model_copy(update={"before": page.older, "after": None})
    query = following.model_dump(exclude_defaults=True)
    address = url_for(".list_cases", **query) if page.older else None
    return CaseList(items=page.cases, next=address).model_dump(mode="json")


@blueprint.get("/<int:id>")
@documented(ScreenedCase, errors=_MISSING)
@costly
def get_case(id: int) -> ResponseReturnValue:
    """Read a stored case."""
    return _as_stored(case_or_404(id))


@blueprint.get("/<int:id>/trace.csv")
@documented("text/csv", errors=_MISSING)
@costly
def get_trace(id: int) -> Response:
    """Download a stored case's trace."""
    text = cases.screening_of(case_or_404(id)).trace_csv()
    return download(text.encode(), f"case-{id}-trace.csv")


@blueprint.get("/<int:id>/profiles.csv")
@documented("text/csv", errors={404: "There is no such case, or it has no profiles."})
@costly
def get_profiles(id: int) -> Response:
    """Download a stored case's concentrations and potentials through the electrodes."""
    if not (found := profiles.of(cases.screening_of(case_or_404(id)))):
        abort(404, f"Case {id} has no profiles: {profiles.WHY_NONE}.")
    return download(profiles.as_csv(found).encode(), f"case-{id}-profiles.csv")


@blueprint.get("/<int:id>/release.csv")
@documented("text/csv", errors=_NO_RELEASE)
@costly
def get_release(id: int) -> Response:
    """Download a stored case's release of vent gas and heat over time."""
    return _release(id, "csv")


@blueprint.get("/<int:id>/release.fds")
@documented("text/plain", errors=_NO_RELEASE)
@costly
def get_fds_input(id: int) -> Response:
    """Download that release as input for the Fire Dynamics Simulator (FDS)."""
    return _release(id, "fds")


def _release(id: int, file_format: str) -> Response:
    screening = cases.screening_of(case_or_404(id))
    if reason := release.why_none(screening):
        abort(404, f"Case {id} has no release to export: {reason}.")
    return download(
        release.export(screening, file_format).encode(), f"case-{id}-release.{file_format}"
    )


@blueprint.get("/<int:id>/case.yaml")
@documented("application/yaml", errors=_MISSING)
@costly
def get_case_file(id: int) -> Response:
    """Download a stored case's resolved inputs, as a file for `tcrit run`."""
    text = dump_document(case_or_404(id).content.inputs)
    return download(text.encode(), f"case-{id}.yaml")


def _as_stored(stored: StoredCase) -> dict[str, Any]:
    """A `ScreenedCase`, but not passed through today's models, which could alter an old one."""
    summary = history.CaseSummary.model_validate(stored)
    return summary.model_dump(mode="json", include={"id", "created_at", "version"}) | {
        "case": stored.content.inputs,
        "result": stored.content.result,
        **cases.context_of(stored),
    }
