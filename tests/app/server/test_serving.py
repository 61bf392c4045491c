"""A real server on loopback, in trouble."""

import json
import sys
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest

from tests.app.waiting import until
from tests.drills import crowd, kill, outage
from tests.drills.rig import CASES, oven, server_on


@pytest.mark.slow
def test_no_acknowledged_case_is_lost_to_a_kill(database_url):
    acknowledged = kill.kill_rounds(database_url, 1)
    assert kill.inspect(database_url, acknowledged) >= len(acknowledged) >= 1


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits another process")
@pytest.mark.slow
def test_a_full_disk_and_a_lost_database_are_named_and_recovered_from(database_url):
    full, gone = outage.drill(database_url)
    assert "disk is full" in full
    assert "not available" in gone


@pytest.mark.slow
def test_32_clients_at_once_are_all_served(database_url):
    assert set(crowd.drill(database_url, 32, 0.5)) <= {200, 201}


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM")
@pytest.mark.sqlite_only
@pytest.mark.slow
def test_a_stopped_server_answers_the_requests_in_hand_and_logs_them(database_url, tmp_path):
    body = json.dumps(oven("late")).encode()
    with (
        (tmp_path / "log").open("w") as log,
        server_on(database_url, "--threads", "1", log=log) as server,
        ExitStack() as open_ones,
    ):
        connections = [
            open_ones.enter_context(closing(HTTPConnection("127.0.0.1", server.port)))
            for _ in range(4)
        ]
        for connection in connections:
            headers = {"Content-Type": "application/json", "Content-Length": str(len(body))}
            connection.request("POST", CASES, body[:9], headers)
            server.ask("/healthz")
        server.process.terminate()
        until(lambda: "stopping" in (tmp_path / "log").read_text())
        assert server.process.poll() is None
        for connection in connections:
            connection.send(body[9:])
        answers = [connection.getresponse() for connection in connections]
        for answer in answers:
            # On a busy machine a case becomes a job, for which a stopping server does not wait.
            assert answer.status in (201, 202)
            assert ("result" if answer.status == 201 else "state") in json.load(answer)
        assert server.process.wait() == 0
    lines = [json.loads(line) for line in (tmp_path / "log").read_text().splitlines()]
    logged = {line["request_id"]: line["status"] for line in lines if line["message"] == "request"}
    assert logged == {answer.headers["X-Request-Id"]: answer.status for answer in answers}
    assert (lines[-1]["message"], lines[-1]["unanswered"]) == ("stopped", 0)


@pytest.mark.parametrize(
    ("variable", "value"), [("TCRIT_PORT", "http"), ("TCRIT_PROXY", "*"), ("TCRIT_THREADS", "0")]
)
def test_a_bad_setting_in_the_environment_is_named(tcrit, monkeypatch, variable, value):
    monkeypatch.setenv(variable, value)
    refused = tcrit("serve")
    assert refused.exit_code == 2
    assert variable in refused.stderr


@pytest.mark.sqlite_only
def test_pages_say_which_solver_is_being_compiled(client, monkeypatch):
    assert "Compiling" not in client.get("/").text
    monkeypatch.setattr("kinetics.runtime.compiling.COMPILER.notice", "Compiling the solver.")
    assert "Compiling the solver." in client.get("/").text
