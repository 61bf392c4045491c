"""The cell library and the team's own cells."""

from contextlib import ExitStack
from itertools import pairwise
from typing import Any

from flask import Blueprint, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError

from app.case_data.datasheets import as_entered
from app.case_data.differences import differences
from app.formatting import tidy
from app.forms.case import cell_controls, datasheet_controls, entered_copy, usual_checks_state
from app.forms.datasheet import FROM_DATASHEET
from app.forms.form import Form
from app.presentation.library import cell_groups
from app.presentation.panels import datasheet
from app.storage import definitions, team_cells
from app.storage.models.definitions import Definition
from app.web.access import current_actor
from app.web.database_session import case_or_404, database
from app.web.errors import EXPIRED
from app.web.policies import definition_or_404, version_seen
from scenarios import InputError
from scenarios.cells.library import DEFAULT_CELL, cell_names, library_cell
from scenarios.cells.library.catalogue import CATALOGUE, GROUPS, entries
from scenarios.cells.team_cells import found_by
from scenarios.inputs.documents import dump_document, parse_document
from scenarios.validation_record.sections import recorded_rows
from scenarios.validation_record.summary import in_words

blueprint = Blueprint("cells", __name__, url_prefix="/cells")
blueprint.add_app_template_global(usual_checks_state, "usual_checks")
blueprint.add_app_template_global(cell_groups)
_VERSIONS_COMPARED = 20


@blueprint.before_app_request
def _offer_team_cells() -> None:
    g.team_cells = ExitStack()
    g.team_cells.enter_context(found_by(lambda name: team_cells.load(database(), name)))


@blueprint.teardown_app_request
def _withdraw_team_cells(_error: BaseException | None) -> None:
    g.pop("team_cells", ExitStack()).close()


@blueprint.get("")
def show() -> str:
    return render_template(
        "cells/index.html",
        groups=[(*GROUPS[group], entries(group)) for group in GROUPS],
        default=DEFAULT_CELL,
        team=definitions.latest(database(), "cell"),
    )


@blueprint.get("/<name>")
def show_own(name: str) -> ResponseReturnValue:
    if name in cell_names():
        values, rows = library_cell(name).resolved(), recorded_rows(name)
        return render_template(
            "cells/library.html",
            cell=values,
            group=GROUPS[CATALOGUE[name].group],
            panels=list(datasheet.of_cell(values)),
            validation=in_words(rows) if rows else None,
            of_a_class="datasheet" in values,
        )
    cell = definition_or_404("cell", name)
    versions = definitions.versions(database(), cell)
    changes = {
        new.version: differences([{"cell": old.document}, {"cell": new.document}])
        for new, old in pairwise(versions[: _VERSIONS_COMPARED + 1])
    }
    return render_template(
        "cells/cell.html",
        cell=cell,
        file=tidy(dump_document(cell.document)),
        panels=list(datasheet.of_cell(cell.document)),
        versions=versions,
        changes=changes,
        policies=definitions.latest(database(), "policy"),
    )


@blueprint.get("/new")
def new() -> ResponseReturnValue:
    if request.args.get("base") == FROM_DATASHEET:
        return _editor(Form.filled(datasheet_controls(), {}))
    if (case_id := request.args.get("case", type=int)) is not None:
        values = case_or_404(case_id).content.inputs["cell"]
    else:
        values = team_cells.load(database(), request.args.get("base", DEFAULT_CELL)).resolved()
    form = _filled(values, entered_copy(values))
    form.state["name"] = ""
    return _editor(form)


@blueprint.get("/<name>/edit")
def edit(name: str) -> ResponseReturnValue:
    cell = definition_or_404("cell", name)
    form = _filled(cell.document, as_entered(cell.document))
    form.state["name"] = cell.name
    form.state["seen"] = definition_or_404("cell", cell.name).reference
    return _editor(form)


@blueprint.post("")
def save() -> ResponseReturnValue:
    """Other pages may send `button=open` and `cell_file`, as text, to open a cell in the form."""
    form = _typed()
    for name, file in request.files.items():
        if file.filename and name.endswith(":file"):
            form.upload(name.removesuffix(":file"), file.read(), file.filename)
    button = request.form.get("button", "save")
    if button == "open":
        _open_file(form)
    elif form.follow_choices():
        pass  # its fields have not been seen yet
    elif button == "customise":
        if not form.errors and (cell := form.parse(team_cells.read_cell)):
            _refill(form, Form.filled(cell_controls(), cell.resolved()), form.state.get("name", ""))
    elif button != "save":
        form.press(button)
    elif not form.errors and (saved := form.parse(lambda document: _save(document, form))):
        database().commit()
        return redirect(url_for(".show_own", name=saved.name), 303)
    database().rollback()
    return _editor(form)


@blueprint.errorhandler(CSRFError)
def _expired(_error: CSRFError) -> ResponseReturnValue:
    form = _typed()
    form.errors[""] = EXPIRED
    return _editor(form)[0], 400


def _filled(cell: dict[str, Any], entered: dict[str, Any] | None) -> Form:
    return Form.filled(*((datasheet_controls(), entered) if entered else (cell_controls(), cell)))


def _typed() -> Form:
    by_datasheet = request.form.get("editor") == FROM_DATASHEET
    return Form.sent(
        datasheet_controls() if by_datasheet else cell_controls(), request.form.lists()
    )


def _refill(form: Form, filled: Form, name: str) -> None:
    """The comment, and the version that was seen, stay."""
    kept = {key: form.state.get(key, "") for key in ("comment", "seen")}
    form.root, form.state = filled.root, filled.state | kept | {"name": name}


def _save(document: dict[str, Any], form: Form) -> Definition:
    cell = team_cells.read_cell(document | {"name": document.get("name", "")})
    after = version_seen("cell", cell.name, form.state)
    comment = form.state.get("comment", "")
    return team_cells.save(database(), cell, current_actor(), comment, after=after)[0]


def _open_file(form: Form) -> None:
    file = request.files.get("cell_file")
    try:
        if not (raw := file.read() if file else form.state.get("cell_file", "").encode()):
            raise InputError("choose a file first")
        values = team_cells.read_cell(parse_document(raw)).resolved()
    except InputError as error:
        form.errors["cell_file"] = "; ".join(map(str, error.faults))
    else:
        name = form.state.get("name") or values["name"]
        _refill(form, _filled(values, as_entered(values)), name)


def _editor(form: Form) -> tuple[str, int]:
    editor = FROM_DATASHEET if form.root is datasheet_controls() else ""
    page = render_template("cells/editor.html", form=form, editor=editor)
    return page, 422 if form.errors else 200
