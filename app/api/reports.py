"""Reports of cases, policy runs and studies, and reviews of the first two."""

from typing import Literal

from flask import Blueprint, Response, abort
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, Field

from app.api.conventions import BODY_ERRORS, PREFIX, request_document
from app.forms.plain import typed
from app.presentation.reports import render
from app.presentation.reports.report import Report
from app.storage import reviews
from app.storage.query import Query
from app.storage.reviews import GivenReview, NewReview, Reviewed
from app.web.access import current_actor
from app.web.database_session import case_or_404, database
from app.web.downloads import MEDIA_TYPES, download
from app.web.idempotency import idempotent
from app.web.jobs import job_or_404
from app.web.offloading import offloaded
from app.web.openapi import documented
from app.web.policies import run_or_404
from scenarios.inputs.schema import parse

blueprint = Blueprint("api_reports", __name__, url_prefix=PREFIX)
_MISSING = {404: "There is no such case or run."}
_REPORT_ERRORS = {404: "There is no such case, run or study.", 422: "`detail` is not valid."}
_NOT_DONE = {409: "The study is not done."}


class ReportOptions(Query):
    detail: Literal["summary", "full"] = Field(
        "full", description="The two-page summary alone, or the full report, which begins with it."
    )


class ReviewList(BaseModel):
    """Oldest first. The latest approval or rejection stands."""

    items: list[GivenReview]


@blueprint.get("/cases/<int:id>/report.pdf")
@documented(MEDIA_TYPES["pdf"], query=ReportOptions, errors=_REPORT_ERRORS)
@offloaded
def get_case_report_pdf(id: int) -> Response:
    """Download a case's report as a PDF."""
    return _download(_of_case(id), "pdf")


@blueprint.get("/cases/<int:id>/report.html")
@documented(MEDIA_TYPES["html"], query=ReportOptions, errors=_REPORT_ERRORS)
@offloaded
def get_case_report_html(id: int) -> Response:
    """Download a case's report as one HTML file."""
    return _download(_of_case(id), "html")


@blueprint.get("/policy-runs/<int:id>/report.pdf")
@documented(MEDIA_TYPES["pdf"], query=ReportOptions, errors=_REPORT_ERRORS)
@offloaded
def get_policy_report_pdf(id: int) -> Response:
    """Download a policy run's report as a PDF."""
    return _download(_of_policy_run(id), "pdf")


@blueprint.get("/policy-runs/<int:id>/report.html")
@documented(MEDIA_TYPES["html"], query=ReportOptions, errors=_REPORT_ERRORS)
@offloaded
def get_policy_report_html(id: int) -> Response:
    """Download a policy run's report as one HTML file."""
    return _download(_of_policy_run(id), "html")


@blueprint.get("/studies/<int:id>/report.pdf")
@documented(MEDIA_TYPES["pdf"], query=ReportOptions, errors=_REPORT_ERRORS | _NOT_DONE)
@offloaded
def get_study_report_pdf(id: int) -> Response:
    """Download a study's report as a PDF."""
    return _download(_of_study(id), "pdf")


@blueprint.get("/studies/<int:id>/report.html")
@documented(MEDIA_TYPES["html"], query=ReportOptions, errors=_REPORT_ERRORS | _NOT_DONE)
@offloaded
def get_study_report_html(id: int) -> Response:
    """Download a study's report as one HTML file."""
    return _download(_of_study(id), "html")


@blueprint.get("/cases/<int:id>/reviews")
@documented(ReviewList, errors=_MISSING)
def list_case_reviews(id: int) -> ResponseReturnValue:
    """List a case's reviews."""
    return ReviewList(items=reviews.of(database(), case_or_404(id))).model_dump(mode="json")


@blueprint.post("/cases/<int:id>/reviews")
@documented(GivenReview, status=201, body=NewReview, errors=BODY_ERRORS | _MISSING)
@idempotent
def review_case(id: int) -> ResponseReturnValue:
    """Approve a case, reject it, or comment on it."""
    return _review(case_or_404(id))


@blueprint.get("/policy-runs/<int:id>/reviews")
@documented(ReviewList, errors=_MISSING)
def list_policy_run_reviews(id: int) -> ResponseReturnValue:
    """List a policy run's reviews."""
    return ReviewList(items=reviews.of(database(), run_or_404(id))).model_dump(mode="json")


@blueprint.post("/policy-runs/<int:id>/reviews")
@documented(GivenReview, status=201, body=NewReview, errors=BODY_ERRORS | _MISSING)
@idempotent
def review_policy_run(id: int) -> ResponseReturnValue:
    """Approve a policy run, reject it, or comment on it."""
    return _review(run_or_404(id))


def _of_case(case_id: int) -> Report:
    # SymPy and Matplotlib would slow the server's start.
    from app.presentation.reports.of_case import report_of_case

    return report_of_case(database(), case_or_404(case_id))


def _of_policy_run(run_id: int) -> Report:
    from app.presentation.reports.of_policy_run import report_of_policy_run

    return report_of_policy_run(database(), run_or_404(run_id))


def _of_study(study_id: int) -> Report:
    from app.jobs.study_report import report_of_job

    if (job := job_or_404(study_id, "study")).state != "done":
        abort(409, f"Study {study_id} has no report, because its state is {job.state}.")
    return report_of_job(database(), job)


def _download(report: Report, file_format: str) -> Response:
    database().commit()
    detail = ReportOptions.parse(typed(ReportOptions)).detail
    return download(render(report, file_format, detail), report.filename(file_format, detail))


def _review(reviewed: Reviewed) -> ResponseReturnValue:
    new = parse(NewReview, request_document())
    given = reviews.add(database(), reviewed, new, current_actor())
    database().commit()
    return given.model_dump(mode="json"), 201
