"""Reruns stored cases, and shows the verdicts that changed."""

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from app.forms.plain import typed
from app.policies.recheck import RecheckRequest
from app.web.database_session import database
from app.web.policies import queue_recheck, recheck_or_404
from app.web.turns import costly

blueprint = Blueprint("rechecks", __name__, url_prefix="/rechecks")


@blueprint.post("")
def start() -> ResponseReturnValue:
    job = queue_recheck(RecheckRequest.parse(typed(RecheckRequest)))
    database().commit()
    return redirect(url_for("jobs.show", job_id=job.id), 303)


@blueprint.get("/<int:job_id>")
@costly
def show(job_id: int) -> str:
    return render_template("policies/recheck.html", recheck=recheck_or_404(job_id), job_id=job_id)
