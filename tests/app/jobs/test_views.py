import pytest

from app.jobs import leases, queue
from app.jobs.execution import run_queued
from app.jobs.work import Chunks, Work


def test_a_jobs_page_shows_progress_and_then_leads_to_the_result(client, engine, add):
    job_id = add("</script> =1+1\0")
    lease = leases.take(engine, ["trial"])
    Work(lease, None).progress(1, 4, "Spelling")
    page = client.get(f"/jobs/{job_id}").text
    assert "Running, 25 %" in page
    assert '<noscript><meta http-equiv="refresh"' in page
    assert "&lt;/script&gt; =1+1" in client.get("/jobs").text
    assert client.get(f"/api/v1/jobs/{job_id}").json["progress"] == 0.25
    lease.release()
    run_queued(engine)
    assert client.get(f"/jobs/{job_id}").location == f"/trials/{job_id}"
    assert client.delete(f"/api/v1/jobs/{job_id}").status_code == 409


def test_a_cancelled_job_saves_nothing_more(client, engine, add):
    job_id = add()
    chunks = Chunks(leases.take(engine, ["trial"]))
    chunks["a"] = b"a"
    assert client.delete(f"/api/v1/jobs/{job_id}").json["state"] == "cancelled"
    with pytest.raises(leases.LeaseLost):
        chunks["b"] = b"b"
    assert list(chunks) == []
    assert "refresh" not in client.get(f"/jobs/{job_id}").text


def test_bad_input_fails_a_job_with_its_faults(client, engine, add):
    job_id = add(do="refuse")
    run_queued(engine)
    status = client.get(f"/api/v1/jobs/{job_id}").json
    assert (status["state"], status["result_url"]) == ("failed", None)
    assert status["faults"] == [{"field": "oven", "message": "is too hot"}]
    assert "is too hot" in client.get(f"/jobs/{job_id}").text


def test_jobs_are_listed_newest_first_in_pages(client, add, monkeypatch):
    monkeypatch.setattr(queue, "PAGE_SIZE", 2)
    ids = [add() for _ in range(3)]
    first = client.get("/api/v1/jobs?state=queued").json
    second = client.get(first["next"]).json
    assert [job["id"] for job in first["items"] + second["items"]] == ids[::-1]
    assert second["next"] is None
    assert client.get("/api/v1/jobs?state=asleep").status_code == 422
