"""Starts studies and serves their results."""

from typing import Any, Literal

from flask import Blueprint, Response, abort, current_app, request
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, Field

from app.api.conventions import BODY_ERRORS, PREFIX, request_document
from app.api.jobs import JobList, JobPage, job_list, parse_query
from app.forms.study.starting import batch_rows, start_study
from app.jobs import study_results
from app.presentation.spreadsheets import XLSX
from app.presentation.studies import workbook
from app.web.database_session import case_or_404, database
from app.web.downloads import download
from app.web.idempotency import idempotent
from app.web.jobs import QUEUE_FULL, JobStatus, accepted, job_or_404
from app.web.limits import accepts
from app.web.offloading import offloaded
from app.web.openapi import documented
from app.web.turns import costly
from scenarios import Case, tables
from scenarios.inputs.documents import dump_document
from scenarios.inputs.limits import MAX_JSON_BYTES
from scenarios.studies import parse_study

blueprint = Blueprint("api_studies", __name__, url_prefix=f"{PREFIX}/studies")
_MISSING = {404: "There is no such study."}
# None of these can be sent by another site's form.
_TABLE_TYPES = (
    "text/csv",
    "text/tab-separated-values",
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "application/octet-stream",
)


class StudyFile(BaseModel):
    """A case, and exactly one of `sweep`, `uncertainty`, `sensitivity` and `batch`."""

    name: str = ""
    case: Case | None = Field(
        None, description="The case that the study varies. It is optional only for a batch."
    )
    sweep: dict[str, Any] | None = Field(None, description="A range or a list for each path.")
    uncertainty: dict[str, Any] | None = Field(None, description="`values`, `samples`, `seed`.")
    sensitivity: dict[str, Any] | None = Field(None, description="`method`, `values`, `output`.")
    batch: list[dict[str, Any]] | None = Field(
        None, description="One row for each case, which maps paths to values."
    )


class StudyDoubt(BaseModel):
    """A doubt that makes cases of a study inconclusive."""

    code: str
    cases: int = Field(description="How many cases have this as their first doubt.")
    remedy: str


class StudySummary(BaseModel, extra="allow"):
    """Its other keys depend on the kind of study.

    A batch's `rows` have `doubt`, `reason`, `remedy`, `acknowledged` and `warnings`.
    """

    doubts: list[StudyDoubt] = Field([], description="The most common comes first.")


class StoredStudy(BaseModel):
    """A study. Its id is its job's."""

    id: int
    version: str = Field(description="The version of Tcrit that ran it.")
    job: JobStatus
    summary: StudySummary | None = Field(
        description="What `tcrit study --json` prints; null unless the job is done."
    )


class BatchOptions(BaseModel, extra="forbid"):
    name: str = Field("", description="The study's name.")
    case: int | None = Field(None, description="A stored case, which the rows change.")
    sheet: str | None = Field(None, description="A workbook's sheet, by name or number.")
    decimal: Literal["point", "comma"] | None = Field(
        None, description="The decimal mark that the file uses."
    )


@blueprint.post("")
@accepts(MAX_JSON_BYTES)
@documented(JobStatus, status=202, body=StudyFile, errors=BODY_ERRORS | QUEUE_FULL)
@offloaded
@idempotent
def create_study() -> ResponseReturnValue:
    """Start a study.

    Follow the job at `url` until it is done; `result_url` is then the study's address.
    """
    return _started(request_document())


@blueprint.post("/batch")
@accepts(tables.MAX_BYTES)
@documented(
    JobStatus,
    status=202,
    query=BatchOptions,
    body_types=_TABLE_TYPES,
    errors=BODY_ERRORS
    | QUEUE_FULL
    | {404: "There is no such case.", 415: "The body is not a table."},
)
@offloaded
@idempotent
def create_batch() -> ResponseReturnValue:
    """Start a batch from a CSV or xlsx file of cases, one in each row, sent as the body."""
    if request.mimetype not in _TABLE_TYPES:
        abort(415, f"Send the file as the body, with Content-Type: {' or '.join(_TABLE_TYPES)}.")
    options = parse_query(BatchOptions)
    base = {} if options.case is None else {"case": case_or_404(options.case).content.inputs}
    rows = batch_rows(request.get_data(), "", options.sheet, options.decimal)
    return _started({"name": options.name, "batch": rows} | base)


@blueprint.get("")
@documented(JobList, query=JobPage, errors={422: "A filter is not valid."})
def list_studies() -> ResponseReturnValue:
    """List the studies, as their jobs."""
    return job_list(parse_query(JobPage), kind="study")


@blueprint.get("/<int:id>")
@documented(StoredStudy, errors=_MISSING)
def get_study(id: int) -> ResponseReturnValue:
    """Read a study's state and, once it is done, its summary."""
    job = job_or_404(id, "study")
    summary = study_results.summary(database(), id) if job.state == "done" else None
    study = StoredStudy(id=id, version=job.version, job=JobStatus.of(job), summary=None)
    # The summary goes out as it was stored, since today's model could alter an old one.
    return study.model_dump(mode="json") | {"summary": summary}


@blueprint.get("/<int:id>/results.csv")
@documented("text/csv", errors=_MISSING | {409: "The study is not done."})
@costly
def get_study_results(id: int) -> Response:
    """Download a study's results, with one row for each case."""
    _check_done(id)
    table = study_results.table(current_app.extensions["engine"], id)
    headers = {"Content-Disposition": f"attachment; filename=study-{id}.csv"}
    return Response(table, mimetype="text/csv", headers=headers)


@blueprint.get("/<int:id>/results.xlsx")
@documented(XLSX, errors=_MISSING | {409: "The study is not done.", 422: "It has too many cases."})
@offloaded
def get_study_workbook(id: int) -> Response:
    """Download a study's results for Excel, with one row for each case."""
    _check_done(id)
    workbook.check_size(study_results.summary(database(), id)["cases"])
    table = study_results.table(current_app.extensions["engine"], id)
    return download(workbook.workbook(map(bytes.decode, table)), f"study-{id}.xlsx")


@blueprint.get("/<int:id>/study.yaml")
@documented("application/yaml", errors=_MISSING)
@offloaded
def get_study_file(id: int) -> Response:
    """Download a study's resolved inputs, as a file for `tcrit study`."""
    text = dump_document(job_or_404(id, "study").request["study"])
    return download(text.encode(), f"study-{id}.yaml")


def _check_done(id: int) -> None:
    if (state := job_or_404(id, "study").state) != "done":
        abort(409, f"Study {id} has no results: its state is {state}.")


def _started(document: object) -> ResponseReturnValue:
    job = start_study(parse_study(document))
    database().commit()
    return accepted(job)
