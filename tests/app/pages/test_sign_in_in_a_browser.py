from playwright.sync_api import expect

PASSWORD = "a long enough one"


def test_sign_in_is_turned_on_and_leads_back_to_a_working_plot(page, serving, oven_case):
    def fill(**fields):
        for name, value in fields.items():
            page.locator(f"#{name}").fill(value)
        page.keyboard.press("Enter")

    def choose(menu, entry):
        page.get_by_role("button", name=menu, exact=True).click()
        page.get_by_role("navigation", name="Account").get_by_text(entry).click()

    with serving() as address:
        page.request.post(f"{address}/api/v1/cases", data=oven_case(), timeout=0)
        page.goto(address)
        choose("Server", "Users")
        fill(name="Ada", password=PASSWORD, repeated=PASSWORD)
        expect(page.get_by_role("status")).to_have_text("ada is added as administrator.")
        choose("ada", "Sign out")
        expect(page.get_by_role("heading", level=1)).to_have_text("Sign in")

        page.goto(f"{address}/cases/1")
        expect(page.get_by_role("navigation")).to_have_count(0)
        fill(name="ada", password="not the right one")
        expect(page.get_by_role("alert")).to_contain_text("wrong")
        fill(password=PASSWORD)
        expect(page).to_have_url(f"{address}/cases/1")
        chart = page.locator("figure").first
        expect(chart.locator(".scatterlayer path.js-line").first).to_be_visible()
        chart.hover()
        with page.expect_download() as saved:
            chart.locator(".modebar-btn").first.click()
        assert saved.value.path().read_bytes().startswith(b"\x89PNG")
        assert page.evaluate("document.cookie") == ""

        page.set_viewport_size({"width": 360, "height": 740})
        choose("ada", "Your account")
        fill(name="W" * 100)
        bearer = {"Authorization": f"Bearer {page.locator('.secret').inner_text()}"}
        for path in ("/account", "/users", "/users/1", "/log"):
            page.goto(address + path)
            assert page.evaluate("document.documentElement.scrollWidth") <= 360, path
        page.context.clear_cookies()
        assert page.request.get(f"{address}/api/v1/cases").status == 401
        assert page.request.get(f"{address}/api/v1/cases", headers=bearer).ok
