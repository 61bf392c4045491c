"""Fits a cell to uploaded measurements."""

from typing import Any

from flask import abort, url_for

from app.jobs.work import Work
from app.storage.models.jobs import StoredJob
from scenarios.fitting.advice import advising_in_fields, in_fields
from scenarios.fitting.report import FitResult
from scenarios.fitting.request import FitRequest
from scenarios.inputs.schema import parse

LABEL = "Fit"


def run(request: dict[str, Any], work: Work) -> dict[str, Any]:
    work.progress(0, 1, "Reading the files.")
    files = [(name, work.chunks[f"file-{index}"]) for index, name in enumerate(request["files"])]
    fit = parse(FitRequest, request["request"])
    with advising_in_fields():
        result = fit.run(files, lambda share: work.progress(share, 1, "Fitting."))
    said = {key: list(map(in_fields, getattr(result, key))) for key in ("notes", "warnings")}
    return result.model_dump(mode="json") | said


def page(job: StoredJob) -> str:
    return url_for("fitting.show", job_id=job.id)


def address(job: StoredJob) -> str:
    return url_for("api_fits.get_fit", id=job.id)


def form(job: StoredJob) -> str:
    return url_for("fitting.form", kind=job.request["request"]["fit"]["kind"])


def result_of(job: StoredJob) -> FitResult:
    if job.state != "done":
        abort(409, f"Fit {job.id} has no result: it is {job.state}. {job.message}".strip())
    return FitResult.model_validate(job.result)
