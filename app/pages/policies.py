"""The team's policies, and their runs."""

from dataclasses import replace
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError

from app.case_data.listing import listed
from app.forms.case import cell_choices
from app.forms.form import Form
from app.forms.plain import typed
from app.policies import policy_runs
from app.presentation.policy_matrix import Matrix, states_of_charge
from app.storage import definitions, reviews
from app.storage.models.definitions import Definition, PolicyRun
from app.storage.models.jobs import StoredJob
from app.web.access import current_actor
from app.web.database_session import case_or_404, database
from app.web.errors import EXPIRED
from app.web.limits import accepts
from app.web.offloading import offloaded
from app.web.policies import definition_or_404, run_or_404, run_or_queue, version_seen
from app.web.turns import costly
from scenarios import InputError
from scenarios.cells.library import cell_names
from scenarios.inputs.documents import dump_document, parse_document
from scenarios.inputs.limits import MAX_JSON_BYTES
from scenarios.inputs.schema import parse
from scenarios.inputs.text import decode
from scenarios.kinds import KINDS
from scenarios.kinds.presets import STANDARDS
from scenarios.screening.policy import ALL_STANDARDS, Policy, policy_title

blueprint = Blueprint("policies", __name__)
blueprint.add_app_template_filter(policy_title)
blueprint.record_once(lambda state: state.app.jinja_env.globals.update(ALL_STANDARDS=ALL_STANDARDS))

_EXAMPLE = """\
name: Release to production
description: What every new cell must withstand.
entries:
  - name: Thermal abuse
    scenario: {kind: standard, name: iec-62133-2}
  - name: Hot storage
    scenario: {kind: oven, temperature: 85 °C, duration: 8 h}
    checks:
      - no_runaway
      - peak_temperature_below: 95 °C
"""


@blueprint.get("/policies")
def index() -> str:
    policies = [definitions.built_in_policy(database()), *definitions.latest(database(), "policy")]
    return render_template("policies/index.html", policies=policies, cells=cell_choices())


@blueprint.get("/policies/<name>")
def show(name: str) -> str:
    return _policy_page(definition_or_404("policy", name))


@blueprint.get("/policies/new")
def new() -> ResponseReturnValue:
    return _editor({"text": _EXAMPLE})


@blueprint.get("/policies/<name>/edit")
def edit(name: str) -> ResponseReturnValue:
    policy = definition_or_404("policy", name)
    if policy.name == ALL_STANDARDS:
        return _editor({"text": dump_document(policy.document | {"name": "Our standards"})})
    seen = definition_or_404("policy", policy.name).reference
    return _editor({"text": dump_document(policy.document), "seen": seen})


@blueprint.post("/policies")
@accepts(MAX_JSON_BYTES)
@offloaded
def save() -> ResponseReturnValue:
    state = request.form.to_dict()
    try:
        if file := request.files.get("file"):
            state["text"] = decode(file.read())
        document = parse(Policy, parse_document(state.get("text", "").encode())).resolved()
        after, comment = version_seen("policy", document["name"], state), state.get("comment", "")
        saved, _ = definitions.save(
            database(), "policy", document, current_actor(), comment, after=after
        )
    except InputError as error:
        database().rollback()
        return _editor(state, error), 422
    database().commit()
    return redirect(url_for(".show", name=saved.name), 303)


@blueprint.post("/policy-runs")
def run() -> ResponseReturnValue:
    policy = definition_or_404("policy", request.form.get("policy", ""))
    wanted: dict[str, object] = dict(typed(policy_runs.RunRequest))
    if (case_id := request.form.get("case", type=int)) is not None:
        stored = case_or_404(case_id)
        wanted = {
            "cell": stored.content.inputs["cell"],
            "project": stored.project,
            "tags": stored.tags,
            **policy_runs.carried(policy.name, stored.content.inputs.get("acknowledge")),
        }
    try:
        started = run_or_queue(policy, parse(policy_runs.RunRequest, wanted))
    except InputError as error:
        database().rollback()
        return _policy_page(policy, error), 422
    return _go_to(started)


def screen_all_standards(form: Form) -> ResponseReturnValue | None:
    """For the cell in the screening form, whatever else that holds. None if it is refused."""

    def checked(document: dict[str, Any]) -> policy_runs.RunRequest:
        carried = policy_runs.carried(ALL_STANDARDS, document.pop("acknowledge", None))
        wanted = parse(policy_runs.RunRequest, document | carried)
        policy_runs.plan(database(), policy, wanted)
        return wanted

    policy = definitions.built_in_policy(database())
    own = {key: form.root.fields[key] for key in ("cell", "project", "tags", "acknowledge")}
    # This part of the form shares its state and its errors with the whole.
    part = Form(replace(form.root, fields=own), form.state, form.errors)
    wanted = None if form.errors else part.parse(checked)
    return _go_to(run_or_queue(policy, wanted)) if wanted else None


@blueprint.get("/policy-runs/<int:run_id>")
@costly
def show_run(run_id: int) -> str:
    return _run_page(run_or_404(run_id))


@blueprint.post("/policy-runs/<int:run_id>/reviews")
def review(run_id: int) -> ResponseReturnValue:
    stored = run_or_404(run_id)
    try:
        given = parse(reviews.NewReview, typed(reviews.NewReview))
    except InputError as error:
        return _run_page(stored, error), 422
    reviews.add(database(), stored, given, current_actor())
    database().commit()
    return redirect(url_for(".show_run", run_id=run_id, _anchor="review"), 303)


@blueprint.errorhandler(CSRFError)
def _expired(error: CSRFError) -> ResponseReturnValue:
    if request.endpoint != "policies.save":
        return error
    return _editor(request.form.to_dict(), InputError(EXPIRED)), 400


def _go_to(started: PolicyRun | StoredJob) -> ResponseReturnValue:
    database().commit()
    if isinstance(started, PolicyRun):
        return redirect(url_for("policies.show_run", run_id=started.id), 303)
    return redirect(url_for("jobs.show", job_id=started.id), 303)


def _editor(state: dict[str, str], error: InputError | None = None) -> str:
    return render_template("policies/editor.html", state=state, error=error)


def _policy_page(policy: Definition, error: InputError | None = None) -> str:
    return render_template(
        "policies/policy.html",
        policy=policy,
        versions=definitions.versions(database(), policy),
        runs=policy_runs.recent(database(), policy, request.args.get("before", type=int)),
        runs_listed=policy_runs.LISTED,
        cells=cell_choices(),
        kinds={name: kind.label for name, kind in KINDS.items()},
        listed=listed,
        standards=STANDARDS,
        error=error,
    )


def _run_page(stored: PolicyRun, error: InputError | None = None) -> str:
    given = reviews.of(database(), stored)
    return render_template(
        "policies/run.html",
        run=Matrix.of(stored),
        soc=states_of_charge(stored),
        offered_cell=stored.cell_version is None and stored.cell not in cell_names(),
        reviews=given,
        standing=reviews.standing(given),
        error=error,
    )
