import html

import pytest

from scenarios.screening.published import PAPER_CASES
from tests.app.forms.test_case import send  # noqa: F401 - a fixture

pytestmark = pytest.mark.sqlite_only


def test_the_page_lists_every_papers_cases_with_their_figures(client):
    page = client.get("/papers").text
    assert all(f'href="/papers/{name}"' in page for name in PAPER_CASES)
    assert "321.87 K" in page
    assert client.get("/papers/gu-wong").status_code == 404


@pytest.mark.parametrize(
    ("address", "kind", "shown"),
    [
        ("/?kind=electrochemical", "electrochemical", ["321.9", "Overpotential of a cell"]),
        ("/papers/gu-wang-tabs", "electrode_sheet", ["Spread at 75 %", "Salt concentration"]),
        ("/?kind=electrochemical_pack", "electrochemical_pack", ["Cells under load"]),
    ],
)
@pytest.mark.slow
def test_a_papers_form_is_screened(client, send, address, kind, shown):  # noqa: F811
    screened = send(client.get(address), {f"scenario.{kind}.mesh": "coarse"})
    page = html.unescape(client.get(screened.location, follow_redirects=True).text)
    assert all(text in page for text in [*shown, "coarse mesh"])
