"""Walks the whole URL map, so that a route added later is covered too."""

import re
import socket

import pytest

from app.server.factory import create_app
from app.server.settings import Settings

pytestmark = pytest.mark.sqlite_only

# All that differs from the rule: reading needs a viewer, and anything else an engineer.
OPEN = {"/healthz", "/sign-in"}
# A viewer may open the form, whose preview only draws it: nothing is screened or stored.
VIEWERS_MAY_POST = re.compile(r"/sign-out|/account/.*|.*/similar|/preview")
ADMINISTRATORS_ONLY = re.compile(r"/users(/.*)?")


def every_request(app):
    for rule in app.url_map.iter_rules():
        path = re.sub(r"<any\((\w+)[^>]*>", r"\1", rule.rule.replace("'", "").replace('"', ""))
        path = re.sub(r"<[^>]*>", "1", path)
        for method in rule.methods - {"OPTIONS"}:
            assert app.url_map.bind("localhost").match(path, method)[0] == rule.endpoint
            yield method, path


@pytest.fixture
def reaches(app):
    """Tells whether a request gets as far as its view, which is not run."""
    app.config["WTF_CSRF_ENABLED"] = False
    app.before_request(lambda: ("", 299))

    def reaches(client, method, path):
        answer = client.open(path, method=method)
        turned_away = answer.status_code in (401, 403) or (answer.location or "").startswith(
            "/sign-in"
        )
        assert answer.status_code == 299 or turned_away, (method, path, answer.status)
        return not turned_away

    return reaches


def test_with_no_accounts_every_route_is_open(app, client, reaches):
    assert all(reaches(client, *request) for request in every_request(app))


@pytest.mark.parametrize("authorization", [{}, {"HTTP_AUTHORIZATION": "Bearer tcrit_wrong"}])
def test_a_stranger_reaches_only_health_and_sign_in(app, client, client_as, reaches, authorization):
    client_as("administrator")
    client.environ_base.update(authorization)
    reached = {path for method, path in every_request(app) if reaches(client, method, path)}
    assert reached == OPEN
    assert not reaches(client, "GET", "/no-such-page")
    assert not reaches(client, "GET", "/static/form.js")


@pytest.mark.parametrize("role", ["viewer", "engineer", "administrator"])
def test_each_role_reaches_just_its_own_routes(app, client_as, reaches, role):
    client = client_as(role)
    for method, path in every_request(app):
        if ADMINISTRATORS_ONLY.fullmatch(path):
            expected = role == "administrator"
        elif method in ("GET", "HEAD") or path in OPEN:
            expected = True
        else:
            expected = role != "viewer" or bool(VIEWERS_MAY_POST.fullmatch(path))
        assert reaches(client, method, path) == expected, (method, path)


def test_every_form_needs_its_csrf_token(app, client):
    for method, path in every_request(app):
        if method == "POST" and not path.startswith("/api/"):
            assert client.post(path).status_code in (400, 404), path


def test_a_refused_program_is_told_why_and_stores_nothing(client, client_as, oven_case):
    viewer = client_as("viewer")
    stranger = client.post("/api/v1/cases", json=oven_case())
    assert (stranger.status_code, stranger.www_authenticate.type) == (401, "bearer")
    assert "role of engineer" in viewer.post("/api/v1/cases", json=oven_case()).json["message"]
    assert viewer.get("/api/v1/cases").json["items"] == []


@pytest.mark.parametrize(
    "headers",
    [{"Sec-Fetch-Site": "same-site"}, {"Origin": "http://other.test"}, {"Origin": "null"}],
)
def test_another_sites_page_cannot_post_to_the_api(client, oven_case, headers):
    assert client.post("/api/v1/cases", json=oven_case(), headers=headers).status_code == 403


@pytest.mark.parametrize(
    "options",
    [("--host", "0.0.0.0"), ("--host", "::"), ("--host", ""), ("--proxy", "127.0.0.1")],
)
def test_the_server_is_not_shared_before_it_has_an_administrator(
    tcrit, database_url, monkeypatch, options
):
    monkeypatch.setattr(socket.socket, "bind", lambda *_: pytest.fail("it went on to listen"))
    refused = tcrit("serve", *options)
    assert refused.exit_code == 2
    assert "tcrit users add" in refused.stderr


def test_a_shared_server_answers_to_its_addresses_but_not_to_any_name(database_url, client_as):
    client_as("administrator")
    client = create_app(Settings(database_url, networked=True)).test_client()
    for host, status in (("192.0.2.1:8000", 200), (socket.gethostname(), 200), ("a.test", 400)):
        assert client.get("/healthz", headers={"Host": host}).status_code == status


def test_behind_a_proxy_cookies_are_for_https_only(database_url, client_as):
    client_as("administrator")
    answer = create_app(Settings(database_url, proxy="127.0.0.1")).test_client().get("/sign-in")
    assert {"Secure", "HttpOnly", "SameSite=Lax"} <= set(answer.headers["Set-Cookie"].split("; "))
    assert "max-age" in answer.headers["Strict-Transport-Security"]


@pytest.mark.parametrize("path", ["/", "/nothing", "/api/v1/cases"])
def test_no_answer_may_run_a_script_that_is_not_ours(client, path):
    policy = client.get(path).content_security_policy
    assert (policy.script_src, policy.frame_ancestors) == ("'self'", "'none'")
