"""Finding past work: the history with its filters, similar cases, and comparisons."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.forms import case as case_forms
from app.forms.form import Form
from app.forms.plain import by_field, typed
from app.presentation.comparison import MAX_CASES, compare
from app.presentation.plotting.interactive import figure
from app.presentation.readings import shown_status, shown_verdict
from app.storage.models.cases import StoredCase
from app.storage.search import history
from app.storage.search.similar import similar
from app.web.access import requires
from app.web.database_session import database
from app.web.turns import costly
from scenarios import InputError, parse_case
from scenarios.kinds import KINDS

blueprint = Blueprint("history", __name__)


@blueprint.app_template_global()
def case_status(case_id: int) -> tuple[str, str]:
    """The tone and the word under which a list shows a stored case."""
    status = shown_status(shown_verdict(database(), case_id))
    return status.tone, status.text


@blueprint.get("/history")
def show() -> ResponseReturnValue:
    given = {name: value for name, value in typed(history.CaseFilter).items() if value}
    page, errors = history.Page([], None, None), {}
    try:
        page = history.search(database(), history.CaseFilter.parse(given))
    except InputError as error:
        errors = by_field(error)
    html = render_template(
        "history.html",
        page=page,
        errors=errors,
        filters={name: value for name, value in given.items() if name not in ("before", "after")},
        selection={k: v for k, v in given.items() if k in history.Selection.model_fields},
        cells=dict.fromkeys(history.distinct(database(), StoredCase.cell)),
        projects=dict.fromkeys(history.distinct(database(), StoredCase.project)),
        kinds={name: kind.label for name, kind in KINDS.items()},
    )
    return html, 422 if errors else 200


@blueprint.post("/similar")
@requires("viewer")
def similar_to_form() -> str:
    """The part of the screening form that lists similar cases; empty while the form is invalid."""
    case = Form.sent(case_forms.case_controls(), request.form.lists()).parse(parse_case)
    found = similar(database(), case.resolved()) if case else []
    return render_template("similar.html", similar=found)


@blueprint.get("/compare")
@costly
def comparison() -> ResponseReturnValue:
    ids = request.args.getlist("ids")
    try:
        compared = compare(database(), ids)
    except InputError as error:
        refusal = error.faults[0].message
        return render_template("compare.html", ids=", ".join(ids), error=refusal), 422
    numbers = ",".join(str(case.id) for case in compared.cases)
    if ids != [numbers]:
        return redirect(url_for(".comparison", ids=numbers))
    charts = [(chart, figure(chart)) for chart in compared.charts()]
    return render_template(
        "compare.html", ids=numbers, compared=compared, charts=charts, most=MAX_CASES
    )
