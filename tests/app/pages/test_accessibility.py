from sqlalchemy.orm import Session

from app.storage.accounts import users
from tests.app.accessibility import serious_findings


def test_axe_finds_what_is_wrong_with_a_page(page):
    page.set_content('<button aria-label="Open">Remove</button><input>')
    found = {line.partition(":")[0] for line in serious_findings(page)}
    assert {"label", "label-content-name-mismatch"} <= found


def test_the_records_and_the_accounts_have_no_serious_finding(
    app, client, page, serving, store, save_cell, sweep, results
):
    store(80, project="Pack A", tags="release")
    store(200)
    save_cell()
    results(client.post("/api/v1/studies", json=sweep()))
    with Session(app.extensions["engine"]) as session, session.begin():
        users.add(session, "test", "ada", "administrator", "café on the corner")
    with serving() as address:
        page.goto(f"{address}/sign-in?next=/jobs")
        found = {"/sign-in": serious_findings(page)}
        page.get_by_label("Name").fill("ada")
        page.get_by_label("Password").fill("café on the corner")
        page.get_by_role("main").get_by_role("button", name="Sign in").click()
        paths = (
            "/history",
            "/cells",
            "/cells/kim-2007",
            "/cells/Acme",
            "/jobs",
            "/papers",
            "/account",
            "/users",
        )
        for path in (*paths, "/users/1", "/log"):
            assert page.goto(address + path).ok
            assert page.url == address + path
            found[path] = serious_findings(page)
    assert {path: lines for path, lines in found.items() if lines} == {}
