"""Reruns stored cases and lists the verdicts that changed."""

from typing import Any

from flask import url_for
from pydantic import TypeAdapter

from app.jobs.work import Work
from app.policies import recheck
from app.storage.models.jobs import StoredJob

LABEL = "Recheck"
_CHUNK = 25
_RERUNS = TypeAdapter(list[recheck.Rerun])


def run(request: dict[str, Any], work: Work) -> dict[str, Any]:
    planned = recheck.RecheckPlan.model_validate(request)
    reruns: list[recheck.Rerun] = []
    for start in range(0, len(planned.ids), _CHUNK):
        if (key := f"from-{start}") in work.chunks:
            reruns += _RERUNS.validate_json(work.chunks[key])
            continue
        with work.session() as session:
            past = recheck.fetch(session, planned.ids[start : start + _CHUNK])
        for each in past:
            work.progress(len(reruns), len(planned.ids), "Rerunning the cases.")
            reruns.append(recheck.rerun(planned, each))
        work.chunks[key] = _RERUNS.dump_json(reruns[start:])
    return recheck.summary(planned, reruns).model_dump(mode="json")


def page(job: StoredJob) -> str:
    return url_for("rechecks.show", job_id=job.id)


def address(job: StoredJob) -> str:
    return url_for("api_rechecks.get_recheck", id=job.id)
