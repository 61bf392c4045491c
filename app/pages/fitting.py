"""Uploads measurements, shows how they were read, and shows the cell that was fitted to them."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.formatting import label_and_unit, quantity
from app.forms import case as case_forms
from app.forms.fit import FileRead, body_form, fit_request, read_files, start_fit, uploaded_files
from app.jobs.kinds.fit import result_of
from app.presentation.fit_charts import overlay_charts
from app.presentation.panels.panel import Panel
from app.presentation.plotting.interactive import figure
from app.storage import audit, team_cells
from app.web import jobs
from app.web.access import current_actor
from app.web.database_session import database
from app.web.limits import accepts
from app.web.offloading import offloaded
from app.web.turns import costly
from scenarios import InputError, tables
from scenarios.fitting.kinds import FITS
from scenarios.fitting.options import options_of
from scenarios.inputs.errors import unknown
from scenarios.inputs.text import size_in_words

blueprint = Blueprint("fitting", __name__)


class Answer(NamedTuple):
    """One way to settle a question about a file: a value for one of the form's fields."""

    label: str
    field: str
    value: str


@blueprint.get("/fit")
def form() -> str:
    return _form()


@blueprint.post("/fit/preview")
@accepts(tables.MAX_BYTES)
@offloaded
def preview() -> ResponseReturnValue:
    """The part of the form that its script replaces, so that the chosen files stay chosen."""
    found = _preview()
    return render_template("fit_preview.html", **found), 422 if "faults" in found else 200


@blueprint.post("/fit")
@accepts(tables.MAX_BYTES)
@offloaded
def submit() -> ResponseReturnValue:
    if request.form.get("button") == "preview":
        found = _preview()
        return _form(**found), 422 if "faults" in found else 200
    try:
        job = start_fit(fit_request(), uploaded_files())
    except InputError as error:
        return _form(**_refusal(error)), 422
    database().commit()
    return redirect(url_for("jobs.show", job_id=job.id), 303)


@blueprint.get("/fits/<int:job_id>")
@costly
def show(job_id: int) -> ResponseReturnValue:
    job = jobs.job_or_404(job_id, "fit")
    if job.state != "done":
        return redirect(url_for("jobs.show", job_id=job.id))
    return _result(job_id)


@blueprint.post("/fits/<int:job_id>/screen")
def screen(job_id: int) -> ResponseReturnValue:
    """Keeps the cell as one of the team's, which is how a form names a cell."""
    result = result_of(jobs.job_or_404(job_id, "fit"))
    try:
        cell = team_cells.read_cell(result.cell | {"name": request.form.get("name", "").strip()})
        saved, is_new = team_cells.save(database(), cell, current_actor(), f"From fit {job_id}.")
    except InputError as error:
        return _result(job_id, "; ".join(fault.message for fault in error.faults)), 422
    if is_new:
        details = {"version": saved.version, "fit": job_id}
        audit.record(database(), current_actor(), "cell.save", f"cell {saved.name}", details)
    database().commit()
    return redirect(url_for("screening.form", cell=saved.name), 303)


def _form(**preview: Any) -> str:
    kind = request.values.get("kind", next(iter(FITS)))
    if kind not in FITS:
        abort(404, unknown("kind of fit", kind, FITS))
    return render_template(
        "fit.html",
        kinds=FITS,
        kind=kind,
        options=options_of(FITS[kind]),
        cells=case_forms.cell_choices(),
        form=body_form(),
        limit=size_in_words(tables.MAX_BYTES),
        typed=request.form,
        **preview,
    )


def _preview() -> dict[str, Any]:
    """The files are shown even while the body is still missing."""
    found: dict[str, Any] = {}
    try:
        readings = read_files(fit_request(without_base=True), uploaded_files())
        found["files"] = [FileRead.of(reading) for reading in readings]
    except InputError as error:
        return _refusal(error)
    try:
        fit_request()
    except InputError as error:
        found |= {"faults": error.faults, "lacks_body": True}
    return found


def _refusal(error: InputError) -> dict[str, Any]:
    is_question = isinstance(error, tables.Ambiguity)
    return {"faults": error.faults, "answers": list(_answers(error)) if is_question else []}


def _answers(question: Any) -> Iterator[Answer]:
    role = question.role
    for option in question.options:
        yield Answer(option, role, option)
    if len(question.columns) == 1 and question.units:
        (number,) = question.columns
        for unit in question.units:
            if unit != "degC":  # a second spelling
                yield Answer(unit, "column", f"{role}={number}:{unit}")
        return
    for number, header in list(question.columns.items())[:60]:
        yield Answer(
            f"{number}: {header}" if header else f"Column {number}", "column", f"{role}={number}"
        )


def _result(job_id: int, error: str = "") -> str:
    job = jobs.job_or_404(job_id, "fit")
    result = result_of(job)
    figures = [
        (
            label_and_unit(key)[0].replace("Rms", "RMS error,").rstrip(","),
            quantity(value, label_and_unit(key)[1]),
        )
        for key, value in result.figures.items()
    ]
    rows = [agreement.in_words() for agreement in result.agreements]
    return render_template(
        "fit_result.html",
        job=job,
        result=result,
        error=error,
        charts=[(chart, figure(chart)) for chart in overlay_charts(result)],
        panels=[
            Panel("The fitted cell, run forward", rows, ("File", "Figure", "Measured", "Fitted")),
            Panel("Figures", figures),
            Panel("How the files were read", notes=result.notes),
        ],
    )
