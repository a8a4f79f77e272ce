from playwright.sync_api import expect

from tests.browser.actions import paste


def test_a_block_from_a_spreadsheet_fills_the_grid_or_changes_nothing(signed_in):
    page = signed_in("analyst")
    page.goto("/reports/new/")
    page.get_by_label("Customer", exact=True).select_option(index=1)
    page.get_by_role("button", name="Save").click()
    page.get_by_label("Results from").select_option(label="UB-0002 v1 디지털 온도계 비교 교정")
    page.get_by_role("button", name="Add results").click()
    labels, readings, reference = (
        page.locator(f'[name="cell.{key}"]') for key in ("label", "inputs.t_x", "inputs.t_s")
    )

    paste(labels.first, "A\t0\t0.11\t0.13\r\n")  # the second reading would land in t_s
    expect(page.get_by_role("alert").filter(has_text="nothing was changed")).to_be_visible()
    expect(labels.first).to_have_value("")

    paste(labels.first, '"Ice ""point"""\t0\r\nBath\t50\r\n')
    expect(labels).to_have_count(3)
    paste(readings.first, "0,11\t0,13\t0,12\r\n50,21\t50,23\t50,22\r\n")
    expect(readings.nth(1)).not_to_have_value("")
    reference.first.fill("0")
    reference.first.press("Enter")
    page.keyboard.type("50")
    page.get_by_role("button", name="Save and compute").click()
    expect(page.locator(".results td.label")).to_contain_text(['Ice "point"', "Bath"])
    expect(page.locator(".results .value")).to_have_text(["0.120", "0.220"])
