"""What the pages and the API share of a team's cells, policies and rechecks."""

from flask import abort

from app.policies import policy_runs, recheck
from app.storage import definitions
from app.storage.models.definitions import Definition, PolicyRun
from app.storage.models.jobs import StoredJob
from app.web import attempts, jobs
from app.web.access import current_actor
from app.web.database_session import database
from scenarios import InputError


def version_seen(kind: definitions.Kind, name: str, state: dict[str, str]) -> int:
    """The latest version of a name that a form's user knew of, or 0.

    The form's `seen` moves on to today's, so that a save that is refused can be repeated.
    """
    seen = definitions.find(database(), kind, state.get("seen", ""))
    if latest := definitions.find(database(), kind, name):
        state["seen"] = latest.reference
    return seen.version if seen and latest and seen.key == latest.key else 0


def definition_or_404(kind: definitions.Kind, reference: str) -> Definition:
    try:
        return definitions.get(database(), kind, reference)
    except InputError as error:
        abort(404, str(error))


def run_or_404(run_id: int) -> PolicyRun:
    return policy_runs.find(database(), run_id) or abort(404, f"There is no policy run {run_id}.")


def run_or_queue(policy: Definition, wanted: policy_runs.RunRequest) -> PolicyRun | StoredJob:
    """A run that outlasts its budget continues as a job. The caller commits."""
    planned = policy_runs.plan(database(), policy, wanted)
    outcomes = attempts.outcome_or_job("policy", planned.model_dump(), planned.title)
    if isinstance(outcomes, StoredJob):
        return outcomes
    return policy_runs.store(database(), planned, outcomes, current_actor())


def queue_recheck(wanted: recheck.RecheckRequest) -> StoredJob:
    planned = recheck.plan(database(), wanted)
    return jobs.start("recheck", planned.model_dump(), title=planned.title)


def recheck_or_404(job_id: int) -> recheck.Recheck:
    job = jobs.job_or_404(job_id, "recheck")
    if job.state != "done":
        abort(404, f"Recheck {job_id} has no result: its job is {job.state}.")
    return recheck.Recheck.model_validate(job.result)
