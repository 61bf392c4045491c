"""A result of any kind fits two screens, and its plot's labels are clear of each other."""

from dataclasses import replace
from functools import cache
from itertools import combinations

import pytest
from playwright.sync_api import expect
from sqlalchemy.orm import Session

from app.case_data.screening import Screening
from app.storage import cases
from scenarios import parse_case
from scenarios.kinds import KINDS
from tests.app.accessibility import serious_findings
from tests.app.waiting import until
from tests.test_one_verdict import drawn

BOXES = """all => all.map(each => each.getBoundingClientRect())
    .map(box => [box.left, box.top + 1, box.right, box.bottom - 1])"""


@cache
def screened(kind, harsh=True):
    cell, entry = drawn(kind, 11, harsh)
    return Screening.of(parse_case({"cell": cell} | entry))


@pytest.fixture
def keep(app):
    def store(screening):
        with Session(app.extensions["engine"]) as session, session.begin():
            return cases.store(session, screening, "ada").id

    return store


def assert_labels_are_clear(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    plot = page.locator(".labelled .plot")
    until(lambda: plot.evaluate("p => Math.abs(p._fullLayout?.width - p.clientWidth) < 2"))

    def are_clear():
        boxes = plot.locator(".annotation-text").evaluate_all(BOXES)
        inside = all(0 <= box[0] < box[2] <= width for box in boxes)
        return (len(boxes) > 1 and inside) and not any(
            a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
            for a, b in combinations(boxes, 2)
        )

    until(are_clear)
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_result_of_every_kind_fits_two_screens_and_a_phone(page, site, keep):
    for kind in KINDS:
        page.goto(f"{site}/cases/{keep(screened(kind))}")
        assert_labels_are_clear(page, 1280)
        assert page.evaluate("document.documentElement.scrollHeight") <= 1600, kind
        expect(page.get_by_role("region", name="Verdict")).to_contain_text("State of charge")
        expect(page.locator(".js-plotly-plot")).to_have_count(1)
        expect(page.locator(".legend")).to_have_count(0)
        assert_labels_are_clear(page, 360)


def test_a_warning_shows_beside_a_pass_and_a_folded_plot_draws_at_its_full_width(page, site, keep):
    mild = screened("oven", harsh=False)
    keep(replace(mild, result=mild.result | {"warnings": ["Mind the gap."]}))
    page.goto(f"{site}/cases/1")
    expect(page.get_by_role("region", name="Verdict").get_by_text("Mind the gap.")).to_be_visible()
    page.get_by_text("More plots").click()
    plot = page.locator(".fold .plot").first
    expect(plot.locator(".scatterlayer path.js-line").first).to_be_visible()
    assert plot.evaluate("plot => plot._fullLayout.width") > 1000
    page.goto(f"{site}/cases/1#review")
    expect(page.get_by_role("button", name="Approve")).to_be_visible()


def test_a_result_and_a_comparison_have_no_serious_axe_finding(page, site, keep):
    keep(screened("module")), keep(screened("oven")), keep(screened("dsc"))
    page.set_viewport_size({"width": 390, "height": 800})
    for path in ("/cases/1", "/compare?ids=1,2,3"):
        page.goto(site + path)
        page.locator("details").evaluate_all("all => all.forEach(each => (each.open = true))")
        expect(page.locator(".plot:not(.js-plotly-plot)")).to_have_count(0)
        assert serious_findings(page) == [], path
