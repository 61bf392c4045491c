"""Runs a study, and saves each chunk of cases as it finishes."""

import io
from contextlib import closing
from typing import Any

import numpy as np
from flask import url_for
from sqlalchemy import delete
from sqlalchemy.orm import Session

from app.jobs import study_results
from app.jobs.work import Work
from app.storage.models.jobs import JobChunk, StoredJob
from scenarios.studies import merge, parse_study, run_chunks
from scenarios.words import counted

LABEL = "Study"
_SOLVED = "solved-"


def run(request: dict[str, Any], work: Work) -> dict[str, Any]:
    study = parse_study(request["study"])
    keys = {index: f"{_SOLVED}{index}" for index in range(study.chunk_count)}
    saved = set(work.chunks)
    missing = [index for index, key in keys.items() if key not in saved]
    doing, done = f"Solving {counted(study.size, 'case')}.", len(keys) - len(missing)
    work.progress(done, len(keys), doing)
    if missing:
        with closing(run_chunks(study, missing, scheduler=work.scheduler)) as solved:
            for index, chunk in solved:
                work.chunks[keys[index]] = _pack(chunk)
                done += 1
                work.progress(done, len(keys), doing)
    work.progress(1, 1, "Summing up.")
    found = merge({index: _unpack(work.chunks[key]) for index, key in keys.items()})
    summary = study.summary(found)
    study_results.save(work.chunks, summary, study.csv(found))
    return {key: summary[key] for key in ("kind", "verdict", "headline", "cases")}


def store(session: Session, job: StoredJob, outline: dict[str, Any]) -> dict[str, Any]:
    """The summary and the table now hold all that the solved chunks did."""
    session.execute(
        delete(JobChunk).where(JobChunk.job_id == job.id, JobChunk.key.startswith(_SOLVED))
    )
    return outline


def page(job: StoredJob) -> str:
    return url_for("studies.show", study_id=job.id)


def address(job: StoredJob) -> str:
    return url_for("api_studies.get_study", id=job.id)


def form(job: StoredJob) -> str:
    return url_for("studies.edit", study_id=job.id)


def _pack(chunk: dict[str, Any]) -> bytes:
    archive = io.BytesIO()
    np.savez(archive, **chunk)
    return archive.getvalue()


def _unpack(packed: bytes) -> dict[str, Any]:
    with np.load(io.BytesIO(packed), allow_pickle=False) as archive:
        return dict(archive)
