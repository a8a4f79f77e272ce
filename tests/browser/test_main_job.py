"""From an empty installation to a downloaded certificate, as five people do it in a browser."""

import datetime
import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import paste
from tests.processes import running
from tests.support import PASSWORD, pdf_pages

SAMPLE, STANDARD = "1175\n1155\n1160\n1174\n1142\n1144\n", "2543\t2570\t2582\t2559"


@pytest.fixture
def server(tmp_path):
    with running(tmp_path, "serve", "--port", "0") as process:
        yield process


def follow(page, *names):
    for name in names:
        page.get_by_role("link", name=name, exact=True).first.click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def fill(page, values):
    for label, value in values.items():
        page.get_by_label(re.compile(rf"^{re.escape(label)}( \(optional\))?$")).fill(value)


def test_the_main_job(server, open_page):
    admin = open_page(server)
    admin.goto(server.printed(r"http\S+/setup/\S+")[0])
    fill(admin, {"Laboratory's name": "Trial Laboratory", "Laboratory's address": "1 Trial Road"})
    fill(admin, {"Your name": "Ada", "Your e-mail": "ada@lab.example"})
    fill(admin, {"Password": PASSWORD, "Password again": PASSWORD})
    press(admin, "Create the laboratory")

    def invited(name):
        """Send the invitation on the administrator's page, and follow its link as that person."""
        fill(admin, {"Name": name, "E-mail": f"{name.lower()}@people.example"})
        press(admin, "Invite")
        page = open_page(server)
        page.goto(admin.get_by_label("Password link").input_value())
        for field in page.locator("[type=password]").all():
            field.fill(PASSWORD)
        press(page, "Save and sign in")
        return page

    def staff(name, role, **more):
        follow(admin, "People", "Invite a person")
        admin.get_by_label(role).check()
        fill(admin, more)
        return invited(name)

    def contact(name, organisation):
        follow(admin, "Customers", "New customer")
        fill(admin, {"Name": organisation, "Address": "2 Sample Street"})
        press(admin, "Save")
        follow(admin, "Invite a contact")
        return invited(name)

    analyst, manager = staff("Ann", "Analyst:"), staff("Max", "Technical manager:")
    follow(admin, "Authorise")
    fill(admin, {"Basis": "Course on decision rules"})
    press(admin, "Authorise")
    next_week = datetime.date.today() + datetime.timedelta(days=7)
    assessor = staff("Ash", "Assessor:", **{"Access until": str(next_week)})
    customer, other_customer = contact("Cora", "Acme Gases"), contact("Otto", "Rival Works")

    write_budget(analyst)
    approve(manager, "Methane by GC", "4.424 ± 0.068")
    agree(analyst, manager, customer)
    draft_report(analyst)
    follow(manager, "Dashboard")
    manager.get_by_role("link", name="Gas cylinder").click()
    fill(manager, {"Your password": PASSWORD})
    press(manager, "Approve and issue")
    expect(manager.get_by_role("link", name="Download PDF")).to_be_visible()

    follow(customer, "Dashboard")
    with customer.expect_download() as download:
        customer.get_by_role("link", name="Download PDF").click()
    text = " ".join(pdf_pages(download.value.path().read_bytes()))
    for said in ("4.424 0.068 2.11", "at most 4.45 µmol/mol", "w = U", "Conditional pass", "21 %"):
        assert said in text
    assert other_customer.goto(download.value.url).status == 404
    assess(assessor)


def write_budget(page):
    def row(name):
        return page.get_by_role("group", name=name, exact=True)

    follow(page, "New budget")
    page.locator("[name=name]").fill("Methane by GC")
    page.get_by_label("Measurement model").fill("Cx = Rx / R1 * C1")
    for name, readings in (("Rx", SAMPLE), ("R1", STANDARD)):
        paste(row(name).get_by_label("Value", exact=True), readings)
        expect(row(name).get_by_role("textbox", name="Readings")).to_be_visible()
        row(name).get_by_label("anew").check()
    row("C1").get_by_label("Value", exact=True).fill("9.79")
    row("C1").get_by_label("Unit", exact=True).first.fill("µmol/mol")
    row("C1").get_by_role("button", name="+ Limits ±a").click()
    row("C1").get_by_role("textbox", name="Limits ±a").fill("0.07")
    result = page.locator(".live")
    expect(result).to_contain_text("4.424 ± 0.068 µmol/mol, k = 2.11, 17 degrees of freedom")
    expect(result.get_by_role("row").filter(has_text="Rectangular")).to_contain_text("0.0404")
    page.get_by_role("button", name="Save").first.click()
    press(page, "Submit for review")


def approve(manager, name, shows):
    follow(manager, "Dashboard")
    manager.get_by_role("link", name=name).click()
    expect(manager.locator("main")).to_contain_text(shows)
    fill(manager, {"Your password": PASSWORD})
    press(manager, "Approve")
    expect(manager.get_by_role("heading", level=1)).to_contain_text("Approved")


def agree(analyst, manager, customer):
    follow(analyst, "Specifications", "New specification")
    fill(analyst, {"Name": "Gas limits"})
    first_row = analyst.locator(".sheet tbody").first
    fill(first_row, {"Characteristic": "Methane", "Unit": "µmol/mol", "Upper limit": "4.45"})
    press(analyst, "Save")
    press(analyst, "Submit for review")
    follow(analyst, "Decision rules")
    analyst.get_by_role("button", name=re.compile("Take this rule.*Non-binary, w = U")).click()
    expect(analyst.get_by_role("heading", level=1)).to_contain_text("In review")
    approve(manager, "Gas limits", "at most 4.45 µmol/mol")
    approve(manager, "Non-binary", "w = U")

    follow(analyst, "Agreements", "Propose an agreement")
    for label in ("Customer", "Specification", "Decision rule"):
        analyst.get_by_label(label, exact=True).select_option(index=1)
    press(analyst, "Propose")
    expect(analyst.get_by_role("heading", level=1)).to_contain_text("Awaiting")
    follow(customer, "Dashboard")
    customer.get_by_role("link", name="Gas limits").click()
    expect(customer.locator("main")).to_contain_text("Conditional pass")
    press(customer, "Accept")
    expect(customer.get_by_role("heading", level=1)).to_contain_text("In force")


def draft_report(page):
    follow(page, "Reports", "New report")
    page.get_by_label("Customer", exact=True).select_option(label="Acme Gases")
    page.get_by_label("Agreement", exact=True).select_option(index=1)
    fill(page, {"Item": "Gas cylinder", "Identification": "17", "Condition of the item": "Sealed"})
    fill(page, {"Method": "GC-FID", "Environmental conditions": "22 °C"})
    press(page, "Save")
    press(page, "Add results")
    paste(page.get_by_label("Rx", exact=True).first, SAMPLE)
    paste(page.get_by_label("R1", exact=True).first, STANDARD)
    press(page, "Save and compute")
    expect(page.locator(".verdict.large")).to_have_text("Conditional pass")
    press(page, "Submit for review")
    expect(page.get_by_role("heading", level=1)).to_contain_text("In review")


def assess(page):
    for register, record, shows in (
        ("Decision rules", "Non-binary", "guard band"),
        ("Agreements", "AG-0001", "Accepted by Cora"),
        ("Audit trail", "Issued", "conditional_pass"),
    ):
        follow(page, register)
        page.locator("main").get_by_role("link", name=record).first.click()
        expect(page.locator("main")).to_contain_text(shows)
        expect(page.locator("main form[method=post]")).to_have_count(0)
    assert page.goto("/rules/1/revise/").status == 403
