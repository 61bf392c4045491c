from playwright.sync_api import expect

from tests.app.accessibility import serious_findings


def box(page, name):
    return page.get_by_role("textbox", name=name, exact=True)


def menu(page, name):
    return page.get_by_role("combobox", name=name, exact=True)


def test_a_scenario_never_changes_the_cell_and_a_stack_is_drawn_as_it_is_typed(page, serving):
    with serving() as address:
        page.goto(address)
        lack, drawing = page.locator("#lack"), page.locator("#drawing")
        for scenario in ("Load", "Porous cell", "Module"):
            page.get_by_role("radio", name=scenario).check()
            expect(menu(page, "Cell")).to_have_value("ncr18650b")
        box(page, "Rows").fill("2")
        expect(drawing.locator("rect")).to_have_count(10)

        page.get_by_role("radio", name="Stack").check()
        expect(lack).to_contain_text("ncr18650b is cylindrical")
        assert serious_findings(page) == []
        page.get_by_role("button", name="Use example-pouch").click()
        expect(lack).to_be_empty()
        box(page, "Number of cells").fill("2")
        expect(drawing).to_contain_text("2 cells with 3 mm of aerogel in every gap")
        expect(page.get_by_role("checkbox", name="No propagation")).to_be_checked()

        menu(page, "Build the stack as").select_option("layers")
        expect(page.get_by_role("group", name="Layer 2")).to_contain_text("Thickness")
        expect(drawing).to_contain_text("2 cells and 1 other layer")
        menu(page, "Build the stack as").select_option("cells")
        expect(box(page, "Number of cells")).to_have_value("5")


def test_a_datasheet_takes_four_actions_and_the_other_forms_are_accessible(page, serving):
    with serving() as address:
        page.goto(address)
        page.get_by_role("button", name="Enter your cell's datasheet").click()
        menu(page, "Chemistry").select_option("lfp")
        menu(page, "Format").select_option("prismatic")
        box(page, "Capacity").fill("280")
        expect(box(page, "Width")).to_be_visible()
        expect(box(page, "Diameter")).to_be_hidden()
        page.get_by_role("radio", name="Load").check()
        expect(page.locator("#lack")).to_contain_text("has no equivalent circuit")

        for path in ("/cells/new", "/studies/new", "/fit"):
            assert page.goto(address + path).ok
            assert serious_findings(page) == [], path
