"""Work that a request begins in a warm worker, which may continue as a job."""

import pickle
from contextlib import ExitStack

import pytest

from app.forms.case import case_controls
from app.forms.form import Form
from app.jobs.execution import run_queued
from app.jobs.kinds import case as screening
from app.jobs.settings import JobSettings
from app.web.turns import Turns
from tests.app.forms.test_case import Inputs
from tests.app.jobs import trial
from tests.app.waiting import has_ended, until

CASES = "/api/v1/cases"
JOBS = "/api/v1/jobs"


@pytest.fixture
def serve(app, runner, monkeypatch):
    """Gives the application warm workers. No thread takes jobs from its queue."""
    monkeypatch.setattr("app.jobs.runner.Runner._serve", lambda _: None)
    monkeypatch.setattr("app.jobs.warm_pool.AT_ONCE", {"screening": 1, "files": 1})
    with ExitStack() as running:

        def start(**settings):
            app.extensions["turns"] = Turns(1)
            app.extensions["jobs"] = running.enter_context(runner(**settings))
            return app.extensions["jobs"]

        yield start


@pytest.fixture
def endless(monkeypatch, tmp_path, oven_case):
    """A case whose screening never ends, and a function that gives the process that has it."""
    monkeypatch.setattr(screening, "run", trial.spin)
    file = tmp_path / "pid"
    file.touch()
    return oven_case(notes=str(file)), lambda: int(until(file.read_text))


@pytest.mark.slow
def test_a_case_gets_one_answer_whether_or_not_it_outlasts_its_budget(client, oven_case, serve):
    direct = client.post(CASES, json=oven_case()).json
    runner = serve(job_budget_s=60, job_wait_s=3600)
    quick = client.post(CASES, json=oven_case())
    assert (quick.status_code, quick.json["result"]) == (201, direct["result"])
    assert client.get(JOBS).json["items"] == []

    runner.settings = JobSettings(job_budget_s=0, job_wait_s=3600)
    first, retry = (
        client.post(CASES, json=oven_case(), headers={"Idempotency-Key": "a"}) for _ in "12"
    )
    assert (first.status_code, first.json["result"]) == (201, direct["result"])
    assert (retry.status_code, retry.json) == (201, first.json)
    (job,) = client.get(JOBS).json["items"]
    assert job["result_url"] == first.location


@pytest.mark.sqlite_only
def test_work_continues_past_a_full_queue_until_it_is_cancelled(
    client, submit, serve, endless, add, monkeypatch
):
    add()
    monkeypatch.setenv("TCRIT_JOB_QUEUE_LIMIT", "1")
    serve(job_budget_s=0, job_wait_s=3600)
    case, worker = endless
    typed = Inputs(client.get("/?cell=kim-2007")).values | {"notes": case["notes"]}
    assert client.post("/", data=typed).location == "/jobs/2"
    pid = worker()
    until(lambda: client.get(f"{JOBS}/2").json["message"] == "Spinning")
    submit("/jobs/2/cancel")
    until(lambda: has_ended(pid))


@pytest.mark.sqlite_only
@pytest.mark.parametrize("cause", ["no room", "no commit"])
@pytest.mark.slow
def test_work_that_cannot_continue_is_killed(client, serve, endless, monkeypatch, cause):
    case, worker = endless
    runner = serve(job_budget_s=0, job_wait_s=3600, job_workers=int(cause == "no commit"))
    keep = runner.keep
    monkeypatch.setattr(runner, "keep", lambda busy: worker() and keep(busy))
    monkeypatch.setattr("app.web.jobs.wait_for", lambda job: None)
    if cause == "no commit":
        monkeypatch.setattr("app.web.idempotency._keep", lambda *_: 1 / 0)
    client.post(CASES, json=case, headers={"Idempotency-Key": "a"})
    assert has_ended(worker())
    states = [job["state"] for job in client.get(JOBS).json["items"]]
    assert states == (["queued"] if cause == "no room" else [])


def test_a_case_that_outlasts_the_wait_is_answered_with_its_job(client, oven_case, serve):
    serve(job_wait_s=0).pool.close()
    answer = client.post(CASES, json=oven_case())
    assert (answer.status_code, answer.json["state"]) == (202, "queued")
    assert "result" not in client.get(answer.location).json


@pytest.mark.sqlite_only
def test_readers_are_served_when_no_more_requests_may_wait(client, oven_case, serve, monkeypatch):
    monkeypatch.setattr("app.web.turns.MAX_WAITING", 0)
    serve()
    for refused in (client.post(CASES, json=oven_case()), client.get(f"{CASES}/export.csv")):
        assert (refused.status_code, refused.headers["Retry-After"]) == (503, "10")
    assert [client.get(page).status_code for page in ("/healthz", "/history")] == [200, 200]


@pytest.mark.sqlite_only
def test_the_history_is_read_while_a_result_is_being_drawn(app, client, store, monkeypatch):
    store()
    turns = app.extensions["turns"] = Turns(1)
    is_free = {}

    def draw(_stored):
        for name in ("reading", "writing", "costly"):
            is_free[name] = getattr(turns, name).acquire(blocking=False)
            if is_free[name]:
                getattr(turns, name).release()
        return ""

    monkeypatch.setattr("app.pages.results.result_page", draw)
    client.get("/cases/1")
    assert is_free == {"reading": True, "writing": True, "costly": False}
    monkeypatch.setattr("app.web.turns.MAX_WAITING", 0)
    app.extensions["turns"] = Turns(1)
    statuses = [client.get(page).status_code for page in ("/cases/1", "/", "/history")]
    assert statuses == [503, 503, 200]


@pytest.mark.sqlite_only
@pytest.mark.slow
def test_a_worker_answers_for_files_as_the_server_would(client, store, submit, serve, monkeypatch):
    store()
    expected = client.get(f"{CASES}/export.csv")
    serve(job_wait_s=3600)
    monkeypatch.setattr("app.api.history._export", None)  # in this process only
    export = client.get(f"{CASES}/export.csv")
    assert (export.data, export.content_type) == (expected.data, expected.content_type)
    assert client.get(f"{CASES}/9/report.pdf").json["message"] == "There is no case 9."
    policy = "name: Ours\nentries: [{scenario: {kind: arc}}]"
    assert submit("/policies", text=policy).location == "/policies/Ours"


@pytest.mark.sqlite_only
def test_every_control_can_be_sent_to_a_worker_to_read_its_file(app):
    with app.test_request_context():
        for _, control in Form.filled(case_controls(), {}).controls():
            assert not control.takes_a_file() or pickle.dumps(control.from_file)


def test_any_case_becomes_a_job_for_whoever_prefers_that(client_as, engine, oven_case):
    client = client_as("engineer", "kim")
    answer = client.post(CASES, json=oven_case(), headers={"Prefer": "wait=5, Respond-Async"})
    assert (answer.status_code, answer.headers["Preference-Applied"]) == (202, "respond-async")
    run_queued(engine)
    case = client.get(client.get(answer.location).json["result_url"]).json
    assert (case["result"]["verdict"], case["created_by"]) == ("fail", "kim")


def test_the_form_leads_through_a_job_to_the_result(client, engine, serve):
    serve().pool.close()
    typed = Inputs(client.get("/?cell=kim-2007")).values | {"name": "Slow"}
    cancelled, finished = (client.post("/", data=typed).location for _ in "12")
    client.post(f"{cancelled}/cancel", data=typed)
    run_queued(engine)
    assert client.get(finished).location == "/cases/1"
    assert f'href="{cancelled}/case"' in client.get(cancelled).text
    assert Inputs(client.get(f"{cancelled}/case")).values["name"] == "Slow"


@pytest.mark.sqlite_only
def test_a_compiling_worker_is_not_replaced_when_its_case_becomes_a_job(serve, monkeypatch):
    runner = serve()
    monkeypatch.setattr(runner.pool, "_has_room", lambda: not runner.pool._workers)
    worker = runner.pool.take("screening", 3600)
    monkeypatch.setattr(runner.pool, "_has_room", lambda: True)
    monkeypatch.setattr(worker, "lower_priority", None)
    worker.notice = "Compiling the solver."
    assert runner.keep(worker)
    assert runner.pool.notice() == worker.notice
    assert runner.pool.take("screening", 0) is None
    assert not runner.pool._is_starting_one
    runner.drop(worker)
    assert runner.pool.take("screening", 0) is worker
