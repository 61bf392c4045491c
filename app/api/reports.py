"""Reports and reviews, of cases and of policy runs."""

from flask import Blueprint, Response
from flask.typing import ResponseReturnValue
from pydantic import BaseModel

from app.api.conventions import BODY_ERRORS, PREFIX, request_document
from app.storage import reviews
from app.storage.reviews import GivenReview, NewReview, Reviewed
from app.web.access import current_actor
from app.web.database_session import case_or_404, database
from app.web.downloads import MEDIA_TYPES, download
from app.web.idempotency import idempotent
from app.web.openapi import documented
from app.web.policies import run_or_404
from scenarios.inputs.schema import parse

blueprint = Blueprint("api_reports", __name__, url_prefix=PREFIX)
_MISSING = {404: "There is no such case or run."}


class ReviewList(BaseModel):
    """Oldest first. The latest approval or rejection stands."""

    items: list[GivenReview]


@blueprint.get("/cases/<int:id>/report.pdf")
@documented(MEDIA_TYPES["pdf"], errors=_MISSING)
def get_case_report_pdf(id: int) -> Response:
    """Download a case's report as a PDF."""
    return _report(case_or_404(id), "pdf")


@blueprint.get("/cases/<int:id>/report.html")
@documented(MEDIA_TYPES["html"], errors=_MISSING)
def get_case_report_html(id: int) -> Response:
    """Download a case's report as one HTML file."""
    return _report(case_or_404(id), "html")


@blueprint.get("/policy-runs/<int:id>/report.pdf")
@documented(MEDIA_TYPES["pdf"], errors=_MISSING)
def get_policy_report_pdf(id: int) -> Response:
    """Download a policy run's report as a PDF."""
    return _report(run_or_404(id), "pdf")


@blueprint.get("/policy-runs/<int:id>/report.html")
@documented(MEDIA_TYPES["html"], errors=_MISSING)
def get_policy_report_html(id: int) -> Response:
    """Download a policy run's report as one HTML file."""
    return _report(run_or_404(id), "html")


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


def _report(reviewed: Reviewed, file_format: str) -> Response:
    # SymPy and Matplotlib would slow the server's start.
    from app.presentation.reports import render
    from app.presentation.reports.contents import report_of

    report = report_of(database(), reviewed)
    database().commit()
    return download(render(report, file_format), report.filename(file_format))


def _review(reviewed: Reviewed) -> ResponseReturnValue:
    new = parse(NewReview, request_document())
    given = reviews.add(database(), reviewed, new, current_actor())
    database().commit()
    return given.model_dump(mode="json"), 201
