import pytest

from app.jobs import leases
from app.jobs.process import WorkerProcess
from tests.app.waiting import has_ended, until


def alive(pids):
    return [pid for pid in map(int, pids.split()) if not has_ended(pid)]


@pytest.fixture
def spinning(add, tmp_path):
    """A job that never ends, and a function that waits for the ids of its processes."""
    file = tmp_path / "pids"
    file.touch()
    return add(do="spin", pids=str(file)), lambda: until(file.read_text)


@pytest.mark.slow
def test_a_job_that_keeps_killing_its_process_fails_and_the_next_runs(runner, add, job):
    deadly, harmless = add(do="die"), add()
    with runner():
        until(lambda: job(deadly).finished and job(harmless).finished)
    assert (job(deadly).state, job(harmless).state) == ("failed", "done")
    assert "died 3 times without getting further: it exited with status 9" in job(deadly).message


@pytest.mark.parametrize(
    ("limit", "message"),
    [({"job_memory_limit_mb": 400}, "limit of 400 MB"), ({"job_time_limit_s": 0.2}, "of 0.2 s")],
)
@pytest.mark.slow
def test_a_job_past_a_limit_fails_and_names_it(runner, add, job, limit, message):
    job_id = add(do="hoard")
    with runner(**limit):
        until(lambda: job(job_id).finished)
    assert message in job(job_id).message


@pytest.mark.slow
def test_cancelling_ends_the_worker_and_what_it_started(runner, client, spinning):
    job_id, started = spinning
    with runner():
        pids = started()
        assert len(alive(pids)) == 2
        client.delete(f"/api/v1/jobs/{job_id}")
        until(lambda: not alive(pids))


def test_a_clean_shutdown_returns_the_job_to_the_queue(runner, job, spinning):
    job_id, started = spinning
    with runner():
        pids = started()
    assert (job(job_id).state, job(job_id).crashes) == ("queued", 0)
    until(lambda: not alive(pids))


@pytest.mark.slow
def test_a_busy_worker_dies_when_its_servers_pipe_closes(runner, engine, spinning):
    worker = WorkerProcess(runner()._command, leases.take(engine, ["trial"]), None)
    try:
        pids = spinning[1]()
        assert len(alive(pids)) == 2
        worker._lifeline.close()
        until(lambda: not alive(pids))
    finally:
        worker.end()
