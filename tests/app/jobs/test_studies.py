"""Studies on real servers."""

import psutil
import pytest
from playwright.sync_api import expect
from sqlalchemy import select, update
from sqlalchemy.orm import Session

from app.server.serving import running_jobs
from app.storage.models.jobs import JobChunk, StoredJob
from scenarios.studies import merge, parse_study, run_chunks
from tests.app.waiting import has_ended, until
from tests.drills.rig import server_on


@pytest.mark.slow
def test_a_study_ends_with_the_same_numbers_after_a_kill(app, database_url, oven_case):
    rows = [{"scenario.temperature": f"{100 + row / 10} degC"} for row in range(800)]
    study = {"case": oven_case(), "batch": rows}
    engine = app.extensions["engine"]

    def read(column):
        with Session(engine) as session:
            return session.scalars(select(column)).all()

    with server_on(database_url) as server:
        assert server.ask("/api/v1/studies", study)[0] == 202
        until(lambda: read(JobChunk.key))
        workers = psutil.Process(server.process.pid).children(recursive=True)
        server.process.kill()
    assert workers
    until(lambda: all(has_ended(worker.pid) for worker in workers))
    assert 0 < len(read(JobChunk.key)) < parse_study(study).chunk_count
    with engine.begin() as connection:  # spares the test the seconds that the lease has left
        connection.execute(update(StoredJob).values(lease_until=0))

    with server_on(database_url) as one, server_on(database_url) as other:
        until(lambda: read(StoredJob.finished_at) != [None])
        tables = {server.ask("/api/v1/studies/1/results.csv") for server in (one, other)}
    local = parse_study(study)
    assert tables == {(200, "".join(local.csv(merge(dict(run_chunks(local))))))}
    assert read(StoredJob.claim) == [2]


@pytest.mark.sqlite_only
@pytest.mark.slow
def test_a_scheduler_that_is_set_is_used(app, client, sweep, monkeypatch):
    monkeypatch.setenv("TCRIT_SCHEDULER", "nonsense://127.0.0.1")
    address = client.post("/api/v1/studies", json=sweep()).location
    with running_jobs(app):
        until(lambda: client.get(address).json["finished_at"])
    assert "no Dask scheduler answers" in client.get(address).json["faults"][0]["message"]


def test_a_map_is_cancelled_edited_and_drawn_in_a_browser(page, serving, oven_case):
    with serving() as address:
        case = oven_case(150, name="Hot box")
        assert page.request.post(f"{address}/api/v1/cases", data=case, timeout=0).status == 201
        page.goto(f"{address}/studies")
        page.get_by_role("link", name="Safe-operating map").click()
        page.get_by_text("Start from a stored case").click()
        page.get_by_role("link", name="Hot box").click()
        page.wait_for_url("**case=1**")
        with page.expect_navigation():
            page.get_by_role("combobox", name="Value 2").select_option("scenario.convection")
        points = page.get_by_role("textbox", name="Points")
        for axis in points.all():
            axis.fill("1000")
        page.get_by_role("button", name="Run study").click()
        page.get_by_text("Solving 1,000,000 cases.").wait_for()
        page.get_by_role("button", name="Cancel").click()

        page.get_by_role("link", name="Edit and rerun").click()
        expect(points).to_have_count(2)
        for axis in points.all():
            axis.fill("5")
        page.get_by_role("button", name="Run study").click()
        page.wait_for_url("**/studies/2")
        answer = page.get_by_role("region", name="Where does the case pass?")
        expect(answer).to_contain_text("The highest oven temperature that passes is")
        page.locator("figure .scatterlayer path.js-line").first.wait_for(state="attached")
        with page.expect_download() as download:
            page.get_by_role("link", name="Results (CSV)").click()
        assert len(download.value.path().read_text().splitlines()) == 26
