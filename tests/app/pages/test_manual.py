import html
import re
from urllib.parse import unquote, urldefrag, urljoin

import pytest

from app.pages import AREAS, NAVIGATION
from app.pages.manual import HELP
from app.presentation.manual.pages import pages, parse
from tests.app.accessibility import serious_findings

pytestmark = pytest.mark.sqlite_only


def test_every_page_of_the_manual_is_served_with_working_links(client):
    served = {}

    def get(path):
        if path not in served:
            served[path] = client.get(path, follow_redirects=True)
            assert served[path].status_code == 200, path
        return served[path]

    for name in pages():
        page = get(f"/help/{name}")
        for target in set(re.findall(r'(?:href|src)="(?!http)(.*?)"', page.text)):
            path, anchor = urldefrag(urljoin(page.request.path, target))
            if path.startswith("/help"):
                get(path)
                assert not anchor or f'id="{unquote(anchor)}"' in get(path).text, (name, target)


def test_every_area_has_its_help():
    for topic in HELP.values():
        name, _, anchor = topic.partition("#")
        assert not anchor or anchor in {section.anchor for section in pages()[name].sections}
        assert name in pages()
    assert set(HELP) == {area.blueprint.name for area in AREAS} - {"assets", "manual"}


@pytest.mark.parametrize("endpoint", NAVIGATION.values())
def test_a_page_links_to_its_own_help(app, client, endpoint):
    page = client.get(app.url_map.bind("").build(endpoint)).text
    assert f'class="help" href="/help/{HELP[endpoint.partition(".")[0]]}"' in page


def test_only_the_manual_is_served(client):
    for path in ("nothing", "guide", "guide/web.md", "../README", "images/..", "api/Nothing"):
        assert client.get(f"/help/{path}").status_code == 404


def test_html_in_a_page_stays_text():
    assert "<script>" not in parse("page", "# Title\n\n<script>alert(1)</script>").html


def test_the_search_finds_a_section_and_keeps_the_query_as_text(client):
    found = client.get("/help/search", query_string={"q": "BACKUP restore"}).text
    assert re.search(r'class="hit"><a href="(.*?)"', found)[1].endswith("#backup-and-restore")
    assert 'class="hit"' in client.get("/help/search?q=ozdemir").text
    nothing = client.get("/help/search", query_string={"q": "<b>(nowhere"}).text
    assert "No section" in nothing
    assert "<b>" not in nothing


def test_the_reference_shows_every_route_and_every_key_of_the_api(client):
    document = client.get("/api/v1/openapi.json").json
    routes = html.unescape(client.get("/help/api").text)
    for path, methods in document["paths"].items():
        for method in methods:
            assert f"{method.upper()}</span> <code>{path}</code>" in routes
    for name, schema in document["components"]["schemas"].items():
        assert f'href="/help/api/{name}"' in routes
        page = client.get(f"/help/api/{name}").text
        assert all(f"<code>{key}</code>" in page for key in schema.get("properties", ()))
    assert 'href="/help/api/Oven"' in client.get("/help/api/Case").text


def test_a_reader_finds_help_and_browses_the_api_with_no_serious_axe_finding(page, serving):
    page.set_viewport_size({"width": 390, "height": 800})

    def check():
        assert serious_findings(page) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= 390

    with serving() as address:
        page.goto(f"{address}/fit")
        page.get_by_role("link", name="Help", exact=True).click()
        page.wait_for_url("**/help/guide/fitting")
        check()
        page.get_by_role("searchbox").fill("SADT")
        page.keyboard.press("Enter")
        page.get_by_role("link", name="Stability").wait_for()
        check()
        page.get_by_role("contentinfo").get_by_role("link", name="API reference").click()
        page.locator("#create_case summary").click()
        check()
        page.locator("#create_case").get_by_role("link", name="Case", exact=True).click()
        page.wait_for_url("**/help/api/Case")
        check()
