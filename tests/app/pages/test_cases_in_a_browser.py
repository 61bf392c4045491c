import json
from urllib.request import Request, urlopen

from playwright.sync_api import expect

from tests.app.waiting import until


def shown_range(chart):
    return chart.locator(".plot").evaluate("plot => plot.layout.xaxis.range")


def test_a_case_is_screened_plotted_and_found_after_a_restart(page, serving):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    with serving() as address:
        page.goto(address)
        page.get_by_role("combobox", name="Cell", exact=True).select_option("kim-2007")
        page.get_by_role("radio", name="Film heater").check()
        expect(page.get_by_role("textbox", name="Heater power")).to_be_visible()
        page.get_by_role("radio", name="Oven").check()
        page.get_by_role("textbox", name="Name", exact=True).fill("Hot box")
        temperature = page.get_by_role("textbox", name="Oven temperature", exact=True)
        temperature.fill("hot")
        temperature.press("Enter")
        expect(page.get_by_role("alert")).to_contain_text("Oven temperature")
        temperature.fill("200,5")
        temperature.press("Enter")

        verdict = page.get_by_role("region", name="Verdict")
        expect(verdict).to_contain_text("Fail")
        expect(verdict).to_contain_text("runs away")
        chart = page.locator("figure").first
        expect(chart.locator(".scatterlayer path.js-line").first).to_be_visible()
        expect(chart.locator(".infolayer")).to_contain_text("Runaway")
        whole = shown_range(chart)
        chart.get_by_role("button", name="Spike").click()
        until(lambda: shown_range(chart) != whole)
        start, end = shown_range(chart)
        assert 0 < end - start < 0.1 * end
        assert all(url.startswith((address, "data:")) for url in requested)
        statement = verdict.inner_text()

    with serving() as address:
        page.goto(f"{address}/history")
        page.get_by_role("searchbox").fill("hot box")
        page.get_by_role("searchbox").press("Enter")
        page.wait_for_url("**q=hot+box**")
        page.get_by_role("link", name="Hot box").click()
        expect(verdict).to_have_text(statement, use_inner_text=True)


def test_every_page_fits_a_phone_and_shows_markup_as_text(page, serving, oven_case):
    name = "</script><i>x</i>" + "W" * 60
    case = json.dumps(oven_case(name=name, cell={"base": "example-vented", "name": name})).encode()
    page.set_viewport_size({"width": 360, "height": 740})
    with serving() as address:
        urlopen(Request(f"{address}/api/v1/cases", case, {"Content-Type": "application/json"}))
        for path in ("/cases/1/edit", "/cells", "/history", "/cases/1"):
            page.goto(address + path)
            assert page.evaluate("document.documentElement.scrollWidth") <= 360, path
            expect(page.locator("i")).to_have_count(0)
        expect(page.get_by_role("heading", level=1)).to_have_text(name)


def test_a_library_cell_given_another_body_shows_its_scaled_contents(page, serving):
    with serving() as address:
        page.goto(address)
        page.get_by_role("button", name="Start a custom cell from this one").click()
        for name, text in {"Diameter": "46", "Height": "80", "Mass": "481"}.items():
            page.get_by_role("textbox", name=name, exact=True).fill(text)
        page.get_by_role("button", name="Run screening").click()
        expect(page.get_by_role("region", name="Verdict")).to_be_visible()
        page.goto(f"{address}/cases/1/edit")
        expect(page.get_by_role("note")).to_contain_text("scaled by 10 from those of ncr18650b")
        page.locator("summary", has_text="Reaction kinetics").click()
        expect(page.get_by_role("textbox", name="Reactant mass").first).to_have_value("110")
