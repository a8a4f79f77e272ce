from playwright.sync_api import expect


def test_from_the_editors_settings_to_a_run_that_outlives_its_page(signed_in):
    page = signed_in("analyst")
    page.goto("/budgets/new/?template=one-point")
    page.get_by_label("Reports use").select_option("monte_carlo")
    trials = page.get_by_role("textbox", name="Trials")
    trials.fill("5")
    expect(trials).to_have_accessible_description("This must be at least 100.")
    trials.fill("20000000")
    page.get_by_role("button", name="Save draft").click()

    page.get_by_role("button", name="Run Monte Carlo").click()
    page.get_by_role("link", name="Budget", exact=True).click()
    expect(page.locator(".statement")).to_contain_text("95 % by Monte Carlo")
    expect(page.locator("main")).to_contain_text("20\N{NARROW NO-BREAK SPACE}000")

    page.get_by_role("link", name="Edit", exact=True).click()
    expect(trials).to_have_value("20000000")
    expect(page.get_by_label("Reports use")).to_have_value("monte_carlo")
