from playwright.sync_api import expect


def test_a_unit_is_explained_in_a_new_row_and_in_a_form(signed_in):
    page = signed_in("manager")
    page.goto("/budgets/new/")
    page.get_by_label("Measurement model").press_sequentially("y = m")
    unit = page.get_by_role("group", name="m", exact=True).get_by_label("Unit", exact=True)
    note = page.locator(".unit-note:visible")
    unit.fill("gr")
    expect(note).to_contain_text("is read as 64.79891 mg")
    expect(unit).to_have_attribute("data-reading", "caution")
    unit.fill("g")
    expect(note).to_have_count(0)

    page.goto("/laboratory/scope/new/")
    page.get_by_label("Unit of the ranges").fill("cNm")
    page.keyboard.press("Tab")
    expect(note).to_have_text("Read as cN·m.")
