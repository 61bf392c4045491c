"""The report of a study that a job has finished."""

from sqlalchemy.orm import Session

from app.formatting import moment
from app.jobs import study_results
from app.presentation.reports.of_study import report_of_study
from app.presentation.reports.report import Report
from app.storage.models.jobs import StoredJob


def report_of_job(session: Session, job: StoredJob) -> Report:
    stored = moment(job.created_at) + (f" by {job.actor}" if job.actor else "")
    found = {"version": job.version} | study_results.summary(session, job.id)
    return report_of_study(job.request["study"], found, job.id, stored)
