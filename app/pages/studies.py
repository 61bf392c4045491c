"""The form for a study, its result, and the list of past ones."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import TooManyRequests

from app.case_data.screening import Screening
from app.forms import case as case_forms
from app.forms.study import form as study_forms
from app.forms.study.draft import KINDS, Draft
from app.forms.study.starting import start_study
from app.jobs import queue, study_results
from app.presentation.plotting.interactive import figure
from app.presentation.studies import workbook
from app.presentation.studies.answer import answer_of, warnings_of
from app.presentation.studies.charts import charts_of
from app.presentation.studies.panels import doubts_panel, panels_of, worst_rows_panel
from app.web.database_session import case_or_404, database
from app.web.errors import EXPIRED
from app.web.jobs import job_or_404
from app.web.limits import accepts
from app.web.offloading import offloaded
from app.web.turns import costly, large_form
from scenarios import InputError, parse_case, tables
from scenarios import kinds as scenarios
from scenarios.inputs.documents import dump_document
from scenarios.inputs.errors import unknown

blueprint = Blueprint("studies", __name__, url_prefix="/studies")


@blueprint.get("")
def index() -> str:
    jobs, older = queue.page(database(), kind="study", before=request.args.get("before", type=int))
    return render_template("studies/index.html", jobs=jobs, older=older, kinds=KINDS)


@blueprint.get("/new")
@large_form
def new() -> ResponseReturnValue:
    kind = request.args.get("kind", "map")
    if kind not in KINDS:
        abort(404, unknown("kind of study", kind, KINDS))
    if case_id := request.args.get("case", type=int):
        return Draft.of(parse_case(case_or_404(case_id).content.inputs), kind).page()
    example = {"cell": case_forms.usual_cell("oven"), "scenario": scenarios.KINDS["oven"].example}
    return Draft.of(parse_case(example), kind).page()


@blueprint.get("/<int:study_id>/edit")
@large_form
def edit(study_id: int) -> ResponseReturnValue:
    study = job_or_404(study_id, "study").request["study"]
    if not study.get("case"):
        return redirect(url_for(".new", kind="batch"))
    draft = Draft.of(parse_case(study["case"]), "map")
    try:
        draft.form = study_forms.form_of(study, draft.variables)
    except InputError:
        abort(409, "The form cannot hold this study. Download its file, and edit that.")
    return draft.page()


@blueprint.post("/new")
@accepts(tables.MAX_BYTES)
@offloaded
def submit() -> ResponseReturnValue:
    draft = Draft.typed()
    button = request.form.get("button", "run")
    if button == "case":
        return render_template("screening.html", form=case_forms.form_of(draft.case.resolved()))
    if button != "run":
        draft.form.press(button)
        study_forms.follow_paths(draft.form, draft.variables)
    elif study := draft.study():
        job = start_study(study)
        database().commit()
        return redirect(url_for("jobs.show", job_id=job.id), 303)
    return draft.page()


@blueprint.get("/<int:study_id>")
@costly
def show(study_id: int) -> ResponseReturnValue:
    job = job_or_404(study_id, "study")
    if job.state != "done":
        return redirect(url_for("jobs.show", job_id=study_id), 303)
    study, summary = job.request["study"], study_results.summary(database(), study_id)
    charts, worst = charts_of(summary), worst_rows_panel(summary)
    drawn = [(chart, figure(chart)) for chart in charts]
    leading = 0 if worst else 1 if charts and charts[0].wide else 2
    return render_template(
        "studies/result.html",
        warnings=warnings_of(summary),
        answer=answer_of(summary),
        worst=worst,
        varied_paths=[axis["path"] for axis in summary.get("axes", ())],
        lead=drawn[:leading],
        job=job,
        summary=summary,
        fits_a_workbook=summary["cases"] <= workbook.MAX_ROWS,
        case=Screening(study["case"], {}, {}) if study.get("case") else None,
        varied=None if "batch" in study else dump_document(study[summary["kind"]]),
        charts=drawn[leading:],
        doubts=doubts_panel(summary),
        panels=list(panels_of(summary)),
    )


@blueprint.errorhandler(CSRFError)
def _expired(_error: CSRFError) -> ResponseReturnValue:
    return _refused(EXPIRED), 400


@blueprint.errorhandler(TooManyRequests)
def _queue_full(error: TooManyRequests) -> ResponseReturnValue:
    return _refused(error.description), 429


def _refused(message: str) -> str:
    try:
        draft = Draft.typed()
    except InputError:
        return render_template("error.html", title="Bad Request", problem={"message": message})
    draft.form.errors[""] = message
    return draft.page()[0]
