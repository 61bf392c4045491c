from playwright.sync_api import expect

from tests.app.waiting import until


def submit(page, address, kind, cell, typed=()):
    page.goto(address)
    page.get_by_role("radio", name=kind).check()
    page.get_by_role("combobox", name="Cell", exact=True).select_option(cell)
    for name, text in typed:
        page.get_by_role("textbox", name=name, exact=True).fill(text)
    page.get_by_role("textbox", name="Name", exact=True).press("Enter")


def test_the_forms_of_a_stack_and_a_module_lead_to_their_pictures(page, serving):
    with serving() as address:
        thin = [("Number of cells", "3"), ("Thickness", "0.1"), ("Duration", "15 min")]
        submit(page, address, "Stack", "example-pouch", thin)
        expect(page.get_by_role("region", name="Verdict")).to_contain_text("3 of 3 cells")
        page.get_by_text("More plots").click()
        expect(page.locator(".heatmaplayer image")).to_have_count(1)

        submit(page, address, "Module", "example-vented")
        page.get_by_text("More plots").click()
        module = page.locator("figure", has=page.get_by_role("heading", name="The module"))
        expect(module.locator(".scatterlayer .point")).to_have_count(20)
        expect(module.get_by_role("slider")).to_be_visible()
        colours = "plot => plot.data[0].marker.color"
        until(lambda: max(module.locator(".plot").evaluate(colours)) > 500)
        module.get_by_role("slider").press("Home")
        expect(module.locator("output")).to_have_text("0 s")
        until(lambda: set(module.locator(".plot").evaluate(colours)) == {25})
