from playwright.sync_api import expect

from tests.browser.actions import paste


def test_a_curve_is_pasted_fitted_and_read(signed_in):
    page = signed_in("analyst")
    page.goto("/studies/new/?kind=curve")
    page.get_by_label("Name", exact=True).fill("Pasted line")
    page.get_by_label("Weights").select_option("known")
    expect(page.get_by_role("textbox", name="Equation")).to_be_hidden()
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Type or paste the data").click()
    paste(page.get_by_label("x", exact=True).first, "0\t1\t0.3\n2\t5\t0.4\n")
    expect(page.get_by_role("alert")).to_contain_text("Rows pasted: 2")
    page.get_by_role("button", name="Save").click()
    page.get_by_label("Value, or several readings").fill("3")
    expect(page.locator("#reading")).to_contain_text("u = 0.125")
