from concurrent.futures import ThreadPoolExecutor

import pytest

from app.jobs import leases
from app.jobs.execution import perform, run_queued
from app.jobs.leases import LeaseLost
from app.jobs.work import Chunks


def test_servers_that_race_for_jobs_take_each_once(engine, add):
    ids = [add() for _ in range(20)]

    def take_all(_):
        return [lease.job_id for lease in iter(lambda: leases.take(engine, ["trial"]), None)]

    with ThreadPoolExecutor(4) as pool:
        taken = [job_id for own in pool.map(take_all, range(4)) for job_id in own]
    assert sorted(taken) == ids


def test_a_server_whose_lease_was_taken_over_can_write_nothing(engine, add, job):
    job_id = add()
    slow = leases.take(engine, ["trial"])
    assert leases.take(engine, ["trial"]) is None
    slow.change(lease_until=0)
    successor = leases.take(engine, ["trial"])
    with pytest.raises(LeaseLost):
        Chunks(slow)["a"] = b"stale"
    perform(slow)
    assert job(job_id).state == "running"
    perform(successor)
    assert job(job_id).result["text"] == "abc"


@pytest.mark.parametrize(("changes", "computed"), [({}, "bc"), ({"version": "0.0"}, "abc")])
def test_a_resumed_job_reuses_the_chunks_of_its_own_version(engine, add, job, changes, computed):
    job_id = add()
    lease = leases.take(engine, ["trial"])
    Chunks(lease)["a"] = b"a"
    lease.change(lease_until=0, **changes)
    run_queued(engine)
    assert job(job_id).result == {"computed": list(computed), "text": "abc"}


def test_a_job_whose_server_keeps_dying_fails(engine, add, job):
    job_id = add()
    while lease := leases.take(engine, ["trial"]):
        lease.change(lease_until=0)
    assert job(job_id).state == "failed"
    assert "server died 10 times" in job(job_id).message


def test_crashes_are_forgiven_while_a_job_gets_further(engine, add, job):
    job_id = add()
    for key in "abcde":
        lease = leases.take(engine, ["trial"])
        Chunks(lease)[key] = b""
        lease.crashed("it exited")
    assert job(job_id).state == "queued"


@pytest.mark.parametrize(("do", "cause"), [("raise", "KeyError"), ("nan", "ValueError")])
def test_an_error_fails_the_job_and_keeps_its_details_for_the_log(engine, add, job, do, cause):
    job_id = add(do=do)
    run_queued(engine)
    assert (job(job_id).state, job(job_id).result) == ("failed", None)
    assert cause in job(job_id).message
    assert "secret" not in job(job_id).message
