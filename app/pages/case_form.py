"""The form that screens a case."""

from flask import (
    Blueprint,
    abort,
    get_template_attribute,
    redirect,
    render_template,
    request,
)
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import TooManyRequests

from app.forms import case as case_forms
from app.forms.controls import join
from app.forms.datasheet import FROM_DATASHEET
from app.forms.form import Form
from app.forms.scenario.preview import preview
from app.forms.study.draft import Draft
from app.pages.policies import screen_all_standards
from app.storage import cases
from app.web import attempts, jobs, offloading
from app.web.access import requires
from app.web.database_session import case_or_404
from app.web.errors import EXPIRED
from app.web.limits import accepts
from app.web.turns import large_form
from scenarios import InputError, parse_case, tables
from scenarios.inputs.errors import unknown
from scenarios.kinds import KINDS

blueprint = Blueprint("screening", __name__)
blueprint.add_app_template_global(case_forms.class_cells)
blueprint.add_app_template_global(preview)


@blueprint.get("/")
@large_form
def form() -> ResponseReturnValue:
    kind, cell = request.args.get("kind", "oven"), request.args.get("cell")
    if kind not in KINDS:
        abort(404, unknown("scenario", kind, KINDS))
    if cell and cell not in (FROM_DATASHEET, *case_forms.cell_choices()):
        abort(404, unknown("cell", cell, case_forms.cell_choices()))
    return _page(case_forms.new_form(kind, cell))


@blueprint.get("/cases/<int:case_id>/edit")
@large_form
def edit(case_id: int) -> ResponseReturnValue:
    filled = case_forms.form_of(cases.labelled_inputs(case_or_404(case_id)))
    filled.focus = request.args.get("focus", "")
    return _page(filled)


@blueprint.get("/jobs/<int:job_id>/case")
@large_form
def edit_job(job_id: int) -> ResponseReturnValue:
    return _page(case_forms.form_of(jobs.job_or_404(job_id, "screening").request["case"]))


@blueprint.post("/")
@accepts(tables.MAX_BYTES)
def submit() -> ResponseReturnValue:
    typed = _typed()
    for name, file in request.files.items():
        if file.filename and name != "case_file":
            typed.upload(name.removesuffix(":file"), file.read(), file.filename)
    button = request.form.get("button", "screen")
    if button == "open":
        return _open_file(typed)
    if typed.follow_choices():  # its fields have not been seen yet
        return _page(typed)
    if button.startswith(("cell ", "scenario ")):
        key, _, choice = button.partition(" ")
        typed.state[key], typed.focus = choice, key
    elif button == "customise":
        case_forms.customise_cell(typed)
    elif button in ("datasheet", "its-datasheet"):
        case_forms.enter_datasheet(typed, of_chosen_cell=button == "its-datasheet")
    elif button == "study":
        if not typed.errors and (case := typed.parse(parse_case)):
            return Draft.of(case, "map").page()
    elif button == "standards":
        return screen_all_standards(typed) or _page(typed)
    elif button != "screen":
        typed.press(button)
    elif not typed.errors and (case := typed.parse(parse_case)):
        # Screening may find faults too, which the form shows at their fields.
        address = typed.parse(lambda _: attempts.page_of_screening(case))
        return redirect(address, 303) if address else _page(typed)
    return _page(typed)


@blueprint.post("/preview")
@requires("viewer")
@accepts(tables.MAX_BYTES)
def preview_of_form() -> ResponseReturnValue:
    """The parts of the form that follow what is typed."""
    seen = preview(_typed())
    parts = {
        name: str(get_template_attribute("form_preview.html", name)(getattr(seen, name))).strip()
        for name in ("lack", "drawing")
    }
    return {"checks": seen.checks, **parts}


@blueprint.errorhandler(CSRFError)
def _expired(_error: CSRFError) -> ResponseReturnValue:
    typed = _typed()
    typed.errors[""] = EXPIRED
    return _page(typed)[0], 400


@blueprint.errorhandler(TooManyRequests)
def _queue_full(error: TooManyRequests) -> ResponseReturnValue:
    typed = _typed()
    typed.errors[""] = error.description
    return _page(typed)[0], 429


def _typed() -> Form:
    return Form.sent(case_forms.case_controls(), request.form.lists())


def _open_file(typed: Form) -> ResponseReturnValue:
    try:
        if not (file := request.files.get("case_file")):
            raise InputError("choose a file first")
        return _page(case_forms.form_of(parse_case(offloading.document(file.read())).resolved()))
    except InputError as error:
        typed.errors["case_file"] = "; ".join(map(str, error.faults))
        return _page(typed)


def _page(shown: Form) -> tuple[str, int]:
    if shown.errors and (lack := preview(shown).lack):
        cell = join("cell", shown.state.get("cell", ""))
        names = ("cell", cell, join(cell, "circuit"), join(cell, "electrochemistry"))
        if [shown.errors.pop(name) for name in names if name in shown.errors]:
            shown.errors["cell"] = lack.message  # in place of words that are meant for a file
    return render_template("screening.html", form=shown), 422 if shown.errors else 200
