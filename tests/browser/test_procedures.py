from playwright.sync_api import expect

POINTS = (
    "Name\tPoints (kPa)\tFull scale (kPa)\t% FS\n"
    "Up\t0 250 500 750 1000\t1000\t0.5\n"
    "Down\t750 500 250 0\t1000\t0.5\n"
)


def write_budget(page):
    def quantity(name, value, limits=""):
        row = page.get_by_role("group", name=name, exact=True)
        row.get_by_label("Value", exact=True).fill(value)
        page.keyboard.press("Enter")
        row.get_by_label("Measured anew for each sample").check()
        if limits:
            row.get_by_role("button", name="+ Limits ±a").click()
            page.keyboard.type(limits)

    page.goto("/budgets/new/")
    page.get_by_label("Name", exact=True).first.fill("Gauge against a controller")
    page.get_by_label("Measurement model").fill("E = gauge - p")
    quantity("gauge", "501 kPa", "1")
    quantity("p", "500 kPa", "0.2")
    expect(page.locator(".live .statement")).to_contain_text("E = 1.0 ± 1.2 kPa")
    page.keyboard.press("Control+s")
    expect(page.get_by_role("button", name="Submit for review")).to_be_visible()


def test_a_pressure_gauge_is_set_up_and_approved_under_one_signature(signed_in, demo_server):
    page = signed_in("analyst")
    write_budget(page)
    page.goto("/procedures/new/")
    page.get_by_label("Name", exact=True).fill("Pressure gauge, 1 MPa")
    page.get_by_label("Method", exact=True).fill("Up and down against a pressure controller")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("checkbox", name="Gauge against a controller").check()
    page.get_by_label("Document and clause").fill("Class 0.5")
    page.get_by_role("button", name="Paste a table of points").click()
    page.locator("textarea[name=paste]").fill(POINTS)
    page.get_by_role("button", name="Show the preview").click()
    page.locator("button[name=once]").click()
    expect(page.get_by_role("row", name="Down, 250 kPa")).to_contain_text("±5 kPa")

    page.get_by_role("link", name="Edit the table").click()
    supplier, column = (
        page.get_by_label("Supplied by").last,
        page.get_by_role("columnheader", name="p (kPa)", exact=True),
    )
    supplier.select_option(label="A column of the table of points")
    expect(column).to_be_visible()
    supplier.select_option(label="The point's nominal value")
    expect(column).to_be_hidden()
    page.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Submit for review").click()

    manager = signed_in("manager")
    manager.goto(page.url)
    expect(manager.locator("main .badge.in_review")).to_have_count(4)
    manager.get_by_label("Password").fill(demo_server.sign_in_of("manager")["password"])
    manager.get_by_role("button", name="Approve").click()
    manager.get_by_role("link", name="Gauge against a controller").click()
    expect(manager.get_by_role("heading", level=1)).to_contain_text("Approved")
