from playwright.sync_api import expect

from tests.browser.actions import paste

STATEMENT = "4.424 ± 0.068 µmol/mol, k = 2.11, 17 degrees of freedom"


def row(page, name):
    return page.get_by_role("group", name=name, exact=True)


def test_methane_from_an_empty_page_through_a_typo_to_a_draft(signed_in):
    page = signed_in("analyst")
    page.goto("/budgets/new/")
    model, result = page.get_by_label("Measurement model"), page.locator(".live")
    model.press_sequentially("Cx = Rx / R1 * C1")
    pasted = "1175\n1155\n1160\n1174\n1142\n1144\n"
    paste(row(page, "Rx").get_by_label("Value", exact=True), pasted)
    row(page, "R1").get_by_role("button", name="+ Readings").click()
    page.keyboard.insert_text("2543\t2570\t2582\t2559")
    row(page, "C1").get_by_label("Value", exact=True).fill("9.79 µmol/mol")
    page.keyboard.press("Enter")
    row(page, "C1").get_by_role("button", name="+ Limits ±a").click()
    limits = row(page, "C1").get_by_role("textbox", name="Limits ±a")
    page.keyboard.type("0.07x")
    expect(limits).to_have_accessible_description(
        "“0.07x” is not a number. Write it like 12.5 or 1.25e-3, without a unit."
    )
    page.keyboard.press("Backspace")
    expect(result).to_contain_text(STATEMENT)
    expect(limits).to_be_focused()

    model.fill("Cx = Rxx / R1 * C1")
    expect(result).to_contain_text("No result yet")
    page.get_by_role("button", name="Rename Rx to Rxx").click()
    expect(result).to_contain_text(STATEMENT)

    page.keyboard.press("Control+s")
    expect(page.get_by_role("button", name="Submit for review")).to_be_visible()
    expect(page.locator("main")).to_contain_text(STATEMENT)
    page.get_by_role("link", name="Edit", exact=True).click()
    expect(row(page, "Rxx").get_by_role("textbox", name="Readings")).to_have_value(pasted)


def test_a_change_of_kind_keeps_the_size_and_a_lost_server_hides_the_figures(signed_in):
    page = signed_in("analyst")
    page.goto("/budgets/new/?template=one-point")
    standard, statement = row(page, "C1"), page.locator(".live .statement")
    standard.get_by_label("What is known of it").select_option("triangular")
    expect(standard).to_contain_text("divisor √6: u = 0.0286 µmol/mol")

    page.route("**/preview/", lambda route: route.abort())
    standard.get_by_label("Value", exact=True).fill("5")
    expect(page.locator("#offline")).to_be_visible()
    expect(statement).to_be_hidden()

    page.unroute("**/preview/")
    standard.get_by_label("Value", exact=True).fill("97.9")
    expect(statement).to_contain_text("Cx = 44.24 ±")
    expect(page.locator("#offline")).to_be_hidden()


def test_a_curve_is_pasted_and_a_formula_calls_for_its_own_input(signed_in):
    page = signed_in("analyst")
    page.goto("/budgets/new/")
    page.get_by_label("Measurement model").fill("y = c")
    item = row(page, "c")
    item.get_by_role("button", name="+ Other kind").click()
    item.get_by_label("What is known of it").select_option("curve")
    paste(item.get_by_label("Points, x"), "1\t2.1\n2\t3.9\n3\t6.0\n")
    expect(item.get_by_label("Their y")).to_have_value("2.1\n3.9\n6.0")
    item.get_by_label("The sample's readings").fill("4")
    expect(page.locator(".live .statement")).to_contain_text("y = 2.00 ±")
    expect(item.get_by_label("u of each y")).to_be_hidden()
    item.locator("[data-field=weights]").select_option("known")
    item.get_by_label("u of each y").fill("0.1 0.1 0.1")

    item.get_by_role("button", name="+ Limits ±a").click()
    page.keyboard.type("p * c")
    row(page, "p").get_by_label("Value", exact=True).fill("0.03")
    expect(item.locator("output")).to_have_text("= 0.06")


def test_a_curve_is_pasted_in_the_order_of_iso_6143(signed_in):
    page = signed_in("analyst")
    page.goto("/budgets/new/")
    page.get_by_label("Measurement model").fill("y = c")
    item = row(page, "c")
    item.get_by_role("button", name="+ Other kind").click()
    item.get_by_label("What is known of it").select_option("curve")
    sheet = "x\tu(x)\ty\tu(y)\n1\t0.01\t2\t0.1\n2\t0.02\t4\t0.2\n3\t0.03\t6\t0.3\n"
    paste(item.get_by_label("Points, x"), sheet)
    expect(item.get_by_label("u of each x")).to_have_value("0.01\n0.02\n0.03")
    expect(item.get_by_label("u of each y")).to_have_value("0.1\n0.2\n0.3")
    item.get_by_label("The sample's readings").fill("5")
    expect(page.locator(".live .statement")).to_contain_text("y = 2.50 ±")


def test_readings_in_another_unit_are_not_pasted(signed_in):
    page = signed_in("analyst")
    page.goto("/budgets/new/?template=one-point")
    value = row(page, "C1").get_by_label("Value", exact=True)
    paste(value, "C (nmol/mol)\n9790\n9800\n")
    expect(page.locator("[data-outcome]")).to_contain_text("is in nmol/mol")
    expect(value).to_have_value("9.79")
