import re

from playwright.sync_api import expect

from app.jobs.execution import run_queued
from tests.app.accessibility import serious_findings


def test_five_cells_get_their_thinnest_barrier_in_at_most_twelve_actions(page, serving):
    def button(name):
        return page.get_by_role("button", name=name)

    actions = [
        page.get_by_role("radio", name="Stack").check,
        button("Use example-pouch").click,
        lambda: page.get_by_role("textbox", name="Number of cells").fill("5"),
        button("Run screening").click,
        button("Thinnest barrier").click,
    ]
    assert len(actions) <= 12
    with serving() as address:
        page.goto(address)
        for act in actions:
            act()
        answer = page.get_by_role("region", name="Limit", exact=True)
        expect(answer).to_contain_text(re.compile(r"thinnest barrier that passes is [\d.]+ mm"))
        expect(answer).to_contain_text("5 cells with aerogel between them")
        expect(page.locator(".plot .legend")).to_contain_text("Limit")
        assert serious_findings(page) == []

        button(f"Screen at {answer.get_by_role('heading').inner_text()}").click()
        verdict = page.get_by_role("region", name="Verdict")
        expect(verdict.get_by_role("heading")).to_contain_text("Pass")


def test_a_map_and_the_validation_lead_with_plots_and_are_accessible(
    page, site, app, client, sweep
):
    study = sweep(3)
    study["sweep"]["scenario.convection"] = ["5 W/m^2/K", "20 W/m^2/K"]
    study["case"]["checks"] = [{"peak_temperature_below": "100 degC"}]
    client.post("/api/v1/studies", json=study)
    run_queued(app.extensions["engine"])
    for path, words in (
        ("studies/1", "highest oven temperature"),
        ("validation", "Blind predictions"),
    ):
        page.goto(f"{site}/{path}")
        expect(page.locator(".verdict")).to_contain_text(words)
        expect(page.locator(".plot .legend").first).to_be_visible()
        expect(page.get_by_role("table")).to_have_count(0)
        page.locator(".fold > summary").first.click()
        assert serious_findings(page) == []
