"""Reruns stored cases, and lists the verdicts that changed."""

from flask import Blueprint, Response
from flask.typing import ResponseReturnValue

from app.api.conventions import BODY_ERRORS, PREFIX, request_document
from app.policies.recheck import Recheck, RecheckRequest
from app.presentation.spreadsheets import CSV, XLSX
from app.web import jobs
from app.web.database_session import database
from app.web.downloads import table_download
from app.web.idempotency import idempotent
from app.web.offloading import offloaded
from app.web.openapi import documented
from app.web.policies import queue_recheck, recheck_or_404
from app.web.turns import costly

blueprint = Blueprint("api_rechecks", __name__, url_prefix=f"{PREFIX}/rechecks")
_MISSING = {404: "There is no such recheck, or its job is not done."}


@blueprint.post("")
@documented(jobs.JobStatus, status=202, body=RecheckRequest, errors=BODY_ERRORS | jobs.QUEUE_FULL)
@idempotent
def start_recheck() -> ResponseReturnValue:
    """Start a job that reruns the cases that match the filters; `{}` matches all of them."""
    job = queue_recheck(RecheckRequest.parse(request_document()))
    database().commit()
    return jobs.accepted(job)


@blueprint.get("/<int:id>")
@documented(Recheck, errors=_MISSING)
@costly
def get_recheck(id: int) -> ResponseReturnValue:
    """Read a finished recheck. It has the same id as its job."""
    return recheck_or_404(id).model_dump(mode="json")


@blueprint.get("/<int:id>/changes.csv")
@documented(CSV, errors=_MISSING)
@costly
def export_recheck_csv(id: int) -> Response:
    """Download the changed and the refused cases as CSV."""
    return table_download(recheck_or_404(id).table(), f"recheck-{id}.csv")


@blueprint.get("/<int:id>/changes.xlsx")
@documented(XLSX, errors=_MISSING)
@offloaded
def export_recheck_xlsx(id: int) -> Response:
    """Download the changed and the refused cases as a workbook."""
    return table_download(recheck_or_404(id).table(), f"recheck-{id}.xlsx")
