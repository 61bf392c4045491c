"""The list of background jobs, and the page on which one is followed."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.jobs import queue
from app.web import jobs
from app.web.database_session import database

blueprint = Blueprint("jobs", __name__, url_prefix="/jobs")


@blueprint.get("")
def index() -> str:
    listed, older = queue.page(database(), before=request.args.get("before", type=int))
    return render_template("jobs/index.html", jobs=listed, older=older, label=jobs.label)


@blueprint.get("/<int:job_id>")
def show(job_id: int) -> ResponseReturnValue:
    job = jobs.job_or_404(job_id)
    if page := jobs.result_page(job):
        return redirect(page, 303)
    return render_template(
        "jobs/job.html", job=job, label=jobs.label(job), form_page=jobs.form_page(job)
    )


@blueprint.post("/<int:job_id>/cancel")
def cancel(job_id: int) -> ResponseReturnValue:
    jobs.cancel(jobs.job_or_404(job_id))
    return redirect(url_for(".show", job_id=job_id), 303)
