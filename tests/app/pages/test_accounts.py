import json
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from functools import partial

import pytest
from sqlalchemy import select, update
from sqlalchemy.orm import Session
from werkzeug.security import generate_password_hash

from app.storage.accounts import passwords, users
from app.storage.models import SCHEMA
from app.storage.models.accounts import Credential, PasswordAttempt
from scenarios import InputError

PASSWORD = "café on the corner"
CASES = "/api/v1/cases"


@pytest.fixture(autouse=True)
def team(app, monkeypatch):
    """Ada is user 1, an administrator, and Eve is user 2, an engineer."""
    cheap = partial(generate_password_hash, method="scrypt:256:8:1")
    monkeypatch.setattr(passwords, "generate_password_hash", cheap)
    app.config["WTF_CSRF_ENABLED"] = False
    with Session(app.extensions["engine"]) as session, session.begin():
        users.add(session, "test", "Ada", "administrator", PASSWORD)
        users.add(session, "test", "eve", "engineer", PASSWORD)


def sign_in(client, name="ada", password=PASSWORD, address="127.0.0.1", **query):
    form = {"name": name, "password": password}
    return client.post(
        "/sign-in", data=form, query_string=query, environ_base={"REMOTE_ADDR": address}
    )


@pytest.fixture
def signed_in(app):
    def client(name):
        client = app.test_client()
        assert sign_in(client, name).status_code == 303
        return client

    return client


def new_token(client):
    page = client.post("/account/tokens", data={"name": "</script>", "days": "30"}).text
    assert "&lt;/script&gt;" in page
    return re.search(r"tcrit_[\w-]{43}", page)[0]


def works(app, token):
    return (
        app.test_client().get(CASES, headers={"Authorization": f"Bearer {token}"}).status_code
        == 200
    )


def execute(app, statement):
    with app.extensions["engine"].begin() as connection:
        connection.execute(statement)


def test_a_name_in_any_case_and_an_accent_in_any_spelling_sign_in(client):
    assert sign_in(client, " ADA ", PASSWORD.replace("é", "e\u0301")).status_code == 303
    assert client.get(CASES).status_code == 200


@pytest.mark.parametrize("name", ["ada", "nobody", "", "a\x00b", "' OR 1=1 --"])
def test_a_wrong_password_and_an_unknown_name_get_the_same_answer(client, name):
    assert "The name or the password is wrong." in sign_in(client, name, "not this one").text
    assert client.get(CASES).status_code == 401


def test_sign_in_leads_on_only_to_a_page_of_this_server(client):
    assert sign_in(client, next="/history?q=a%20b").location == "/history?q=a%20b"
    for elsewhere in ("//other.test", "/\\other.test", "https://other.test", "/\t/other.test"):
        assert sign_in(client, next=elsewhere).location == "/"


def test_five_wrong_passwords_stop_that_address_for_a_quarter_of_an_hour(app, client):
    assert [sign_in(client, password="no").status_code for _ in range(6)] == [422] * 5 + [429]
    refused = sign_in(client)
    assert refused.status_code == 429
    assert 840 < int(refused.headers["Retry-After"]) <= 900
    assert sign_in(client, "eve").status_code == 303
    assert sign_in(client, address="127.0.0.2").status_code == 303
    execute(app, update(PasswordAttempt).values(at=datetime.now(UTC) - timedelta(minutes=15)))
    assert sign_in(client).status_code == 303


def test_tries_at_many_names_or_from_many_addresses_are_throttled_too(client):
    by_name = [sign_in(client, f"user{n}").status_code for n in range(31)]
    by_address = [sign_in(client, "eve", "no", f"127.0.1.{n}").status_code for n in range(51)]
    assert (by_name.index(429), by_address.index(429)) == (30, 50)


def test_a_copy_of_a_cookie_dies_with_sign_out(app, signed_in):
    ada, copy = signed_in("ada"), app.test_client()
    copy.set_cookie("tcrit_session", ada.get_cookie("tcrit_session").value)
    assert copy.get(CASES).status_code == 200
    ada.post("/sign-out")
    assert copy.get(CASES).status_code == 401


def test_sessions_and_tokens_expire(app, signed_in):
    eve = signed_in("eve")
    token = new_token(eve)
    execute(app, update(Credential).values(expires_at=datetime.now(UTC)))
    assert not works(app, token)
    assert eve.get("/history?q=x").location == "/sign-in?next=/history?q%3Dx"


def test_the_database_holds_no_password_and_no_token(app, client, signed_in):
    token = new_token(signed_in("eve"))
    sign_in(client, name=PASSWORD)
    with app.extensions["engine"].connect() as connection:
        stored = str([connection.execute(select(t)).all() for t in SCHEMA.sorted_tables])
    assert "eve" in stored
    assert token not in stored
    assert PASSWORD not in stored


def test_a_token_is_revoked_by_its_owner_or_an_administrator_only(app, signed_in, tcrit):
    ada, eve = signed_in("ada"), signed_in("eve")
    tokens = [new_token(ada), new_token(eve), new_token(eve)]
    ids = [token["id"] for token in json.loads(tcrit("tokens", "list", "--json").stdout)]
    assert eve.post(f"/account/tokens/{ids[0]}/revoke").status_code == 404
    eve.post(f"/account/tokens/{ids[1]}/revoke")
    ada.post(f"/account/tokens/{ids[2]}/revoke")
    assert [works(app, token) for token in tokens] == [True, False, False]
    tcrit("tokens", "revoke", ids[0])
    assert not works(app, tokens[0])


def test_a_token_cannot_manage_accounts(client, tcrit):
    headers = {"Authorization": f"Bearer {tcrit('tokens', 'create', 'ada', 'CI').stdout.strip()}"}
    assert client.get(CASES, headers=headers).status_code == 200
    for path in ("/account/tokens", "/users"):
        assert client.post(path, data={"name": "x"}, headers=headers).status_code == 403


def test_a_new_password_needs_the_old_one_and_ends_other_sessions(client, signed_in):
    here, there = signed_in("eve"), signed_in("eve")
    new = {"current": PASSWORD, "password": "a much better one", "repeated": "a much better one"}
    for wrong in ({"current": "x"}, {"repeated": "x"}, {"password": "x", "repeated": "x"}):
        assert here.post("/account/password", data=new | wrong).status_code == 422
    assert there.get(CASES).status_code == 200
    here.post("/account/password", data=new)
    assert (here.get(CASES).status_code, there.get(CASES).status_code) == (200, 401)
    assert sign_in(client, "eve").status_code == 422
    assert sign_in(client, "eve", new["password"]).status_code == 303


def test_disabling_a_user_ends_their_sessions_and_tokens_for_good(app, client, signed_in, tcrit):
    eve = signed_in("eve")
    token = new_token(eve)
    signed_in("ada").post("/users/2", data={"button": "disable"})
    assert sign_in(client, "eve").status_code == 422
    tcrit("users", "enable", "eve")
    assert eve.get(CASES).status_code == 401
    assert not works(app, token)
    assert sign_in(client, "eve").status_code == 303


def test_a_new_role_holds_from_the_next_request(signed_in, oven_case):
    eve = signed_in("eve")
    signed_in("ada").post("/users/2", data={"button": "role", "role": "viewer"})
    assert eve.post(CASES, json=oven_case()).status_code == 403


def test_the_last_administrator_cannot_be_removed(signed_in, tcrit):
    ada = signed_in("ada")
    for form in ({"button": "disable"}, {"button": "role", "role": "viewer"}):
        assert "last administrator" in ada.post("/users/1", data=form).text
    assert "last administrator" in tcrit("users", "disable", "ada").stderr
    assert ada.get("/users").status_code == 200
    tcrit("users", "role", "eve", "administrator")
    assert tcrit("users", "disable", "ada").exit_code == 0


def test_two_administrators_cannot_remove_each_other_at_once(app, tcrit):
    def disable(name):
        with Session(app.extensions["engine"]) as session, session.begin():
            users.set_disabled(session, "test", users.named(session, name), True)

    tcrit("users", "role", "eve", "administrator")
    with ThreadPoolExecutor(2) as pool:
        tries = [pool.submit(disable, name) for name in ("ada", "eve")]
    assert {type(tried.exception()) for tried in tries} == {type(None), InputError}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"name": "EVE"}, "already"),
        ({"name": "(local)"}, "letters"),
        ({"role": "x"}, "unknown role"),
    ],
)
def test_a_bad_new_user_is_refused_with_the_cause(signed_in, change, cause):
    form = {"name": "bo", "role": "viewer", "password": PASSWORD, "repeated": PASSWORD} | change
    refused = signed_in("ada").post("/users", data=form)
    assert refused.status_code == 422
    assert cause in refused.text


def test_the_first_user_of_the_command_line_is_an_administrator(backend, new_database, tcrit):
    other = ("--database", new_database(backend))
    add = partial(tcrit, "users", "add", *other, "--password-stdin", input=f"{PASSWORD}\r\n")
    assert "must be an administrator" in add("bo", "--role", "viewer").stderr
    add("bo")
    add("cy")
    listed = json.loads(tcrit("users", "list", "--json", *other).stdout)
    assert [user["role"] for user in listed] == ["administrator", "engineer"]


def test_a_forgotten_password_is_reset_from_the_command_line(client, tcrit):
    for _ in range(5):
        sign_in(client, password="forgotten")
    tcrit("users", "password", "ada", input="a much better one\n" * 2)
    assert sign_in(client, password="a much better one").status_code == 303
