import json

import pytest
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from app.storage import audit


@pytest.fixture(autouse=True)
def entries(app):
    with Session(app.extensions["engine"]) as session, session.begin():
        for number in range(1, 6):
            audit.record(session, "ada", "case.approve", f"case {number}", {"comment": "<i>ok"})


@pytest.mark.parametrize("change", ["UPDATE audit_log SET actor = 'eve'", "DELETE FROM audit_log"])
def test_the_database_refuses_to_change_or_remove_an_entry(app, change):
    with (
        app.extensions["engine"].connect() as connection,
        pytest.raises(IntegrityError, match="append-only"),
    ):
        connection.execute(text(change))


def test_the_pages_of_the_log_hold_each_entry_once_newest_first(client):
    subjects, address = [], "/api/v1/log?limit=2&actor=ada"
    while address:
        page = client.get(address).json
        subjects += [entry["subject"] for entry in page["items"]]
        address = page["next"]
    assert subjects == [f"case {number}" for number in (5, 4, 3, 2, 1)]


def test_the_page_and_the_command_filter_alike_and_keep_text_as_text(client, tcrit):
    page = client.get("/log?subject=case+2").text
    assert page.count("comment: &lt;i&gt;ok") == 1
    (entry,) = json.loads(tcrit("log", "--subject", "case 2", "--json").stdout)
    assert entry["details"] == {"comment": "<i>ok"}


def test_only_an_administrator_is_shown_entries_about_users(client_as):
    def actions(role):
        return {entry["action"] for entry in client_as(role).get("/api/v1/log").json["items"]}

    assert actions("engineer") == {"case.approve"}
    assert actions("administrator") == {"case.approve", "token.create"}


@pytest.mark.parametrize("query", ["actor=%00", "limit=0", "who=ada", f"before={2**63}"])
def test_a_bad_filter_is_refused(client, query):
    assert client.get(f"/api/v1/log?{query}").status_code == 422
