"""The team's policies, and their runs."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError

from app.case_data.listing import listed
from app.forms.case import cell_choices
from app.forms.plain import typed
from app.policies import policy_runs
from app.presentation.policy_matrix import Matrix
from app.storage import definitions, reviews
from app.storage.models.definitions import Definition, PolicyRun
from app.web.access import current_actor
from app.web.database_session import database
from app.web.errors import EXPIRED
from app.web.policies import definition_or_404, run_or_404, run_or_queue, version_seen
from scenarios import InputError
from scenarios.inputs.documents import dump_document, parse_document
from scenarios.inputs.schema import parse
from scenarios.inputs.text import decode
from scenarios.kinds import KINDS
from scenarios.screening.policy import Policy

blueprint = Blueprint("policies", __name__)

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
    policies = definitions.latest(database(), "policy")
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
    seen = definition_or_404("policy", policy.name).reference
    return _editor({"text": dump_document(policy.document), "seen": seen})


@blueprint.post("/policies")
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
    try:
        started = run_or_queue(policy, parse(policy_runs.RunRequest, typed(policy_runs.RunRequest)))
    except InputError as error:
        database().rollback()
        return _policy_page(policy, error), 422
    database().commit()
    if isinstance(started, PolicyRun):
        return redirect(url_for(".show_run", run_id=started.id), 303)
    return redirect(url_for("jobs.show", job_id=started.id), 303)


@blueprint.get("/policy-runs/<int:run_id>")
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
        error=error,
    )


def _run_page(stored: PolicyRun, error: InputError | None = None) -> str:
    given = reviews.of(database(), stored)
    return render_template(
        "policies/run.html",
        run=Matrix.of(stored),
        reviews=given,
        standing=reviews.standing(given),
        error=error,
    )
