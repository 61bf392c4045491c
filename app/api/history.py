"""Finding past work: exports, similar cases, comparisons and labels."""

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue
from pydantic import BaseModel, Field

from app.api.conventions import BODY_ERRORS, PREFIX, request_document
from app.presentation.comparison import CaseComparison, Comparison, compare
from app.presentation.spreadsheets import CSV, XLSX
from app.storage.query import Query, Text
from app.storage.search import history, labels
from app.storage.search.similar import SimilarCase, similar
from app.web.access import current_actor, requires
from app.web.database_session import case_or_404, database
from app.web.downloads import table_download
from app.web.offloading import offloaded
from app.web.openapi import documented
from app.web.turns import costly
from scenarios import Case, parse_case
from scenarios.inputs.schema import parse

blueprint = Blueprint("api_finding", __name__, url_prefix=f"{PREFIX}/cases")
_MISSING = {404: "There is no such case."}
_BAD_FILTER = {422: "A filter is not valid, or too many cases match."}
_BAD_IDS = {422: "These are not the numbers of two to eight stored cases."}


class SimilarCases(BaseModel):
    """Up to five cases of the same kind, nearest first."""

    items: list[SimilarCase]


class Compared(Query):
    ids: Text = Field(
        "", description="The numbers of two to eight cases, separated by commas: 12,15."
    )


@blueprint.get("/export.csv")
@documented(CSV, query=history.Selection, errors=_BAD_FILTER)
@offloaded
def export_cases_csv() -> Response:
    """Download every case that matches the filters, as CSV."""
    return _export("cases.csv")


@blueprint.get("/export.xlsx")
@documented(XLSX, query=history.Selection, errors=_BAD_FILTER)
@offloaded
def export_cases_xlsx() -> Response:
    """Download every case that matches the filters, as a workbook."""
    return _export("cases.xlsx")


@blueprint.post("/similar")
@requires("viewer")
@documented(SimilarCases, body=Case, errors=BODY_ERRORS)
def find_similar_cases() -> ResponseReturnValue:
    """Find the stored cases nearest to a case, which is neither screened nor stored."""
    found = similar(database(), parse_case(request_document()).resolved())
    return SimilarCases(items=found).model_dump(mode="json")


@blueprint.get("/<int:id>/similar")
@documented(SimilarCases, errors=_MISSING)
def list_similar_cases(id: int) -> ResponseReturnValue:
    """Find the stored cases nearest to a stored one."""
    found = similar(database(), case_or_404(id).content.inputs, other_than=id)
    return SimilarCases(items=found).model_dump(mode="json")


@blueprint.get("/compare")
@documented(CaseComparison, query=Compared, errors=_BAD_IDS)
@costly
def compare_cases() -> ResponseReturnValue:
    """Compare cases: their results, and the inputs in which they differ."""
    return _compared().summary().model_dump(mode="json")


@blueprint.get("/compare.csv")
@documented(CSV, query=Compared, errors=_BAD_IDS)
@costly
def export_comparison_csv() -> Response:
    """Download a comparison as CSV."""
    return table_download(_compared().table(), "comparison.csv")


@blueprint.get("/compare.xlsx")
@documented(XLSX, query=Compared, errors=_BAD_IDS)
@costly
def export_comparison_xlsx() -> Response:
    """Download a comparison as a workbook."""
    return table_download(_compared().table(), "comparison.xlsx")


@blueprint.patch("/<int:id>/labels")
@documented(history.CaseSummary, body=labels.Labels, errors=BODY_ERRORS | _MISSING)
def label_case(id: int) -> ResponseReturnValue:
    """Change a case's project, tags or notes."""
    stored = case_or_404(id)
    labels.relabel(database(), stored, parse(labels.Labels, request_document()), current_actor())
    database().commit()
    return history.CaseSummary.model_validate(stored).model_dump(mode="json")


def _export(filename: str) -> Response:
    wanted = history.Selection.parse(request.args)
    return table_download(history.table(database(), wanted), filename)


def _compared() -> Comparison:
    Compared.parse(request.args)
    return compare(database(), request.args.getlist("ids"))
