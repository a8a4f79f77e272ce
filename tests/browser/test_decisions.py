from playwright.sync_api import expect

from tests.browser.actions import paste


def test_a_pasted_specification_and_its_risks(signed_in):
    page = signed_in("analyst")
    page.goto("/specifications/new/")
    page.get_by_label("Name", exact=True).fill("Drinking water")
    rows = "Zinc\tmg/L\t\t3\r\nLead\tµg/L\t\t10\r\npH\t\t5,8\t8,5\r\n"
    paste(page.get_by_label("Characteristic", exact=True), rows)
    expect(page.get_by_label("Characteristic", exact=True)).to_have_count(4)
    page.get_by_role("button", name="Remove").first.click()
    page.get_by_label("The limits apply to").last.select_option("error")
    page.get_by_label("Characteristic", exact=True).nth(2).fill("Thermometer")
    page.get_by_label("MPE, fixed part").nth(2).fill("0.5")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("tbody tr")).to_contain_text(
        ["at most 10 µg/L", "at least 5.8 and at most 8.5", "within ±0.5"]
    )

    page.get_by_role("link", name="Compare rules").first.click()
    verdict = page.locator(".verdict.large")
    expect(verdict).to_have_text("Conditional pass")
    page.get_by_label("Slide the measured value").press("End")
    expect(verdict).to_have_text("Fail")
    page.get_by_label("Slide the guard band").press("Home")
    page.get_by_label("Measured value", exact=True).fill("10.1")
    expect(verdict).to_have_text("Pass")
