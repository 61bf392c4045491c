"""Fits cells to uploaded measurements."""

from typing import Literal

from flask import Blueprint, Response, abort, request, url_for
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, Field

from app.api.conventions import PREFIX
from app.forms.fit import FileRead, fit_request, read_files, start_fit, uploaded_files
from app.jobs.kinds.fit import result_of
from app.storage.models.jobs import StoredJob
from app.web import jobs
from app.web.database_session import database
from app.web.idempotency import idempotent
from app.web.limits import accepts
from app.web.offloading import offloaded
from app.web.openapi import documented
from scenarios import tables
from scenarios.fitting.kinds import FITS
from scenarios.fitting.options import Option, options_of
from scenarios.fitting.report import FitResult
from scenarios.fitting.request import File
from scenarios.inputs.errors import Fault, InputError

blueprint = Blueprint("api_fits", __name__, url_prefix=f"{PREFIX}/fits")
_ONE_FILE = "application/octet-stream"
_UPLOAD_ERRORS = {
    413: "The files are too large.",
    415: "The body is neither a file nor a multipart form.",
    422: "A field or a file is not valid, or can be read in several ways; `faults` says which.",
}
_NO_RESULT = {409: "The fit's job is not done: it is under way, was cancelled, or failed."}
_MISSING = {404: "There is no such fit."} | _NO_RESULT


class FitFields(BaseModel):
    """The kind's own options stand beside these."""

    kind: str = Field(description="One of the kinds that /fits/kinds lists.", examples=list(FITS))
    filename: str = Field("", description="The file's name, if the body is the file itself.")
    base: str = Field(
        "",
        description="The base cell: the name of a library or team cell, or a cell in JSON, such as "
        '{"datasheet": …}.',
    )
    name: str = Field("", description="The name of the fitted cell.")
    column: str = Field("", description="ROLE=COLUMN:UNIT. May be repeated.")
    decimal: Literal["", "point", "comma"] = ""
    sheet: str = ""


class FitKind(BaseModel):
    kind: str
    summary: str
    max_files: int
    options: list[Option]


class FitKinds(BaseModel):
    items: list[FitKind]


class FitPreview(BaseModel):
    files: list[FileRead]


class StoredFit(BaseModel):
    id: int = Field(description="The fit's id, which is also the id of its job.")
    result: FitResult


@blueprint.get("/kinds")
@documented(FitKinds)
def list_fit_kinds() -> ResponseReturnValue:
    """List the kinds of fit, with their options."""
    items = [
        FitKind(kind=name, summary=kind.summary, max_files=kind.max_files, options=options_of(kind))
        for name, kind in FITS.items()
    ]
    return FitKinds(items=items).model_dump(mode="json")


@blueprint.post("/preview")
@accepts(tables.MAX_BYTES)
@documented(FitPreview, query=FitFields, body_types=(_ONE_FILE,), errors=_UPLOAD_ERRORS)
@offloaded
def preview_fit() -> ResponseReturnValue:
    """Say how files would be read, without fitting or storing anything.

    The request is the same as for a fit.
    """
    files = _files()
    return FitPreview(files=list(map(FileRead.of, read_files(fit_request(), files)))).model_dump(
        mode="json"
    )


@blueprint.post("")
@accepts(tables.MAX_BYTES)
@documented(
    StoredFit,
    status=201,
    query=FitFields,
    body_types=(_ONE_FILE,),
    others={202: jobs.JobStatus},
    errors=_UPLOAD_ERRORS | jobs.QUEUE_FULL | _NO_RESULT,
)
def create_fit() -> ResponseReturnValue:
    """Fit a cell to measurements.

    The body is one file, or a multipart form with any number of parts named `file`, perhaps a
    `base_file`, and any of the query's fields. The fit runs as a job. If it outlasts the server's
    wait, or with `Prefer: respond-async`, the answer is 202 with the job.
    """
    response = _queue()
    if response.status_code != 202 or jobs.prefers_async():
        return response
    jobs.wait_for(job := jobs.job_or_404(response.get_json()["id"]))
    if job.faults:
        raise InputError(Fault(**fault) for fault in job.faults)
    if not job.finished:
        return jobs.accepted(job)
    return _stored(job), 201, {"Location": url_for(".get_fit", id=job.id)}


vars(create_fit)["idempotent"] = True  # through `_queue`, for the OpenAPI document


@offloaded
@idempotent
def _queue() -> ResponseReturnValue:
    files = _files()
    answer = jobs.accepted(start_fit(fit_request(), files))
    database().commit()
    return answer


@blueprint.get("/<int:id>")
@documented(StoredFit, errors=_MISSING)
def get_fit(id: int) -> ResponseReturnValue:
    """Read a finished fit."""
    return _stored(jobs.job_or_404(id, "fit"))


@blueprint.get("/<int:id>/cell.yaml")
@documented("application/yaml", errors=_MISSING)
def get_fitted_cell(id: int) -> Response:
    """Download a fit's cell file."""
    text = result_of(jobs.job_or_404(id, "fit")).cell_file()
    headers = {"Content-Disposition": f"attachment; filename=fit-{id}.yaml"}
    return Response(text, mimetype="application/yaml", headers=headers)


def _files() -> list[File]:
    if request.mimetype == "multipart/form-data":
        return uploaded_files()
    if request.mimetype in ("", "application/x-www-form-urlencoded", "application/json"):
        abort(415, f"Send a multipart form, or one file with Content-Type: {_ONE_FILE}.")
    return [(request.args.get("filename", ""), request.get_data())]


def _stored(job: StoredJob) -> dict[str, object]:
    return StoredFit(id=job.id, result=result_of(job)).model_dump(mode="json")
