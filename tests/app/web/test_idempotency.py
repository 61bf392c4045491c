import io
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from flask import request

from app.api import cases as cases_api
from app.web import idempotency, turns

KEY = {"Idempotency-Key": "build-42"}


def stored(client):
    return [case["id"] for case in client.get("/api/v1/cases").json["items"]]


def test_a_retry_gets_the_first_answer_and_stores_nothing(client, oven_case):
    first, second = (client.post("/api/v1/cases", json=oven_case(), headers=KEY) for _ in "12")
    assert (second.status_code, second.location, second.json) == (201, first.location, first.json)
    assert second.headers["Idempotent-Replayed"] == "true"
    assert stored(client) == [first.json["id"]]


def test_a_key_with_another_body_is_refused(client, oven_case):
    client.post("/api/v1/cases", json=oven_case(80), headers=KEY)
    refused = client.post("/api/v1/cases", json=oven_case(200), headers=KEY)
    assert refused.status_code == 422
    assert refused.json["faults"][0]["field"] == "Idempotency-Key"
    assert len(stored(client)) == 1


def test_a_refused_request_does_not_use_up_its_key(client, oven_case):
    assert client.post("/api/v1/cases", json={}, headers=KEY).status_code == 422
    assert client.post("/api/v1/cases", json=oven_case(), headers=KEY).status_code == 201


def test_each_caller_has_keys_of_their_own(client_as, oven_case):
    clients = [client_as("engineer", name) for name in ("one", "two")]
    ids = {c.post("/api/v1/cases", json=oven_case(), headers=KEY).json["id"] for c in clients}
    assert len(ids) == 2


def test_retries_that_race_store_one_case(app, client, oven_case, monkeypatch):
    all_inside, parse = threading.Barrier(4), cases_api.parse_case
    monkeypatch.setattr(cases_api, "parse_case", lambda d: (all_inside.wait(60), parse(d))[1])

    def post(_):
        return app.test_client().post("/api/v1/cases", json=oven_case(), headers=KEY).json["id"]

    with ThreadPoolExecutor(4) as pool:
        ids = list(pool.map(post, range(4)))
    assert ids == 4 * stored(client)


def test_a_retry_waits_for_the_first_request_to_its_server(app, client, oven_case, monkeypatch):
    app.extensions["turns"] = turns.Turns(2)
    parsed, parse, waiting = [], cases_api.parse_case, turns.waiting
    overlap = threading.Event()

    def parse_slowly(document):
        parsed.append(document)
        assert overlap.wait(60)
        return parse(document)

    def post(_):
        return app.test_client().post("/api/v1/cases", json=oven_case(), headers=KEY).json["id"]

    monkeypatch.setattr(cases_api, "parse_case", parse_slowly)
    monkeypatch.setattr(turns, "waiting", lambda: (overlap.set(), waiting())[1])
    with ThreadPoolExecutor(4) as pool:
        ids = list(pool.map(post, range(4)))
    assert (ids, len(parsed)) == (4 * stored(client), 1)


def test_a_case_is_not_stored_without_its_key(client, oven_case, monkeypatch):
    monkeypatch.setattr(idempotency, "_keep", lambda *_: 1 / 0)
    assert client.post("/api/v1/cases", json=oven_case(), headers=KEY).status_code == 500
    assert stored(client) == []


def test_an_old_key_is_forgotten(client, oven_case, monkeypatch):
    monkeypatch.setattr(idempotency, "KEPT_FOR", timedelta(0))
    for celsius in (80, 200):
        client.post("/api/v1/cases", json=oven_case(celsius), headers=KEY)
    assert len(stored(client)) == 2


@pytest.mark.parametrize("key", ["", "x" * 256, "é"])
def test_a_malformed_key_is_refused(client, oven_case, key):
    refused = client.post("/api/v1/cases", json=oven_case(), headers={"Idempotency-Key": key})
    assert refused.status_code == 422


def test_an_upload_is_recognised_by_its_content(app):
    view = idempotency.idempotent(lambda: (request.files["file"].read(), 201))

    def send(content):
        data = {"file": (io.BytesIO(content), "a.csv")}
        with app.test_request_context(method="POST", data=data, headers=KEY):
            return view()

    assert send(b"1,2").data == b"1,2"
    assert "Idempotent-Replayed" in send(b"1,2").headers
    with pytest.raises(ValueError, match="different request"):
        send(b"1,3")
