"""A day's work in Chromium, with its clicks counted.

The analyst who brings the readings cannot approve them, so the count is of two people together,
each from their dashboard. Choosing files counts as a click on the field, one on each file and one
on "Open". Putting the caret into the password's field counts too.
"""

import random
import re
import zipfile

from playwright.sync_api import expect

from apps.home.example.batches import METALS, SAMPLES
from tests.browser.actions import paste
from tests.support import pdf_pages


class Clicks:
    def __init__(self):
        self.count = self.passwords = 0

    def on(self, target):
        self.count += 1
        target.click()

    def choose(self, page, files):
        with page.expect_file_chooser() as dialog:
            self.on(page.get_by_label("Files"))
        self.count += len(files) + 1
        dialog.value.set_files(
            [{"name": name, "mimeType": "text/csv", "buffer": text} for name, text in files.items()]
        )

    def sign(self, page, password):
        self.on(page.get_by_placeholder("Your password"))
        self.passwords += 1
        page.keyboard.type(password)
        self.on(page.get_by_role("button", name="Approve and issue"))


def from_files_to_issue(signed_in, demo_server, procedure, files):
    """No key is pressed but those of the password."""
    clicks, analyst = Clicks(), signed_in("analyst")
    clicks.on(analyst.get_by_role("link", name=procedure, exact=True))
    clicks.choose(analyst, files)
    clicks.on(analyst.get_by_role("button", name="Start the batch"))
    expect(analyst.get_by_text("The checks found nothing.")).to_be_visible()
    clicks.on(analyst.get_by_role("button", name="Submit for review"))
    expect(analyst.locator("h1 .badge")).to_have_text("In review")
    code = analyst.locator("h1").inner_text().split()[0]

    manager = signed_in("manager")
    clicks.on(manager.get_by_role("link", name=code))
    clicks.sign(manager, demo_server.sign_in_of("manager")["password"])
    expect(manager.locator("h1 .badge")).to_have_text("Issued", timeout=240_000)
    with manager.expect_download() as download:
        manager.get_by_role("link", name="All PDFs (zip)").click()
    return clicks, manager, zipfile.ZipFile(download.value.path())


def test_ten_calipers_take_nine_clicks_and_one_password(signed_in, demo_server):
    rows = [f"가상정밀 주식회사,{n:04},30.00,70.0{5 * (n == 7)},149.99" for n in range(1, 11)]
    text = "\r\n".join(["Customer,Serial,30 mm,70 mm,150 mm", *rows]).encode("cp949")
    clicks, page, pdfs = from_files_to_issue(
        signed_in, demo_server, "Caliper, 150 mm", {"c.csv": text}
    )
    assert (clicks.count, clicks.passwords) == (9, 1)
    assert [name[-8:-4] for name in pdfs.namelist()] == [f"{n:04}" for n in range(1, 11)]
    expect(page.locator(".overview tr:has(td.fail) th a")).to_have_text(["0007"])
    assert "70.05" in pdf_pages(pdfs.read(pdfs.namelist()[6]))[0]


def test_twenty_samples_from_two_files_take_ten_clicks_and_one_password(signed_in, demo_server):
    chance, [heading, *registered] = random.Random(1), SAMPLES.splitlines()
    run = [line for line in METALS.splitlines() if not line.startswith("E-")]
    samples = [heading]
    for number in range(20):
        samples.append(re.sub(r"E-\d+", f"T-{number:02}", registered[number % 2]))
        for _replicate in range(3):
            responses = (str(20_000 + 200 * number + chance.randrange(400)) for _metal in range(4))
            run.append(",".join([f"T-{number:02},시료,,1", *responses]))
    files = {"run.csv": "\n".join(run).encode(), "samples.csv": "\n".join(samples).encode()}
    clicks, page, pdfs = from_files_to_issue(signed_in, demo_server, "먹는물 수질검사", files)
    assert (clicks.count, clicks.passwords, len(pdfs.namelist())) == (10, 1, 20)
    expect(page.get_by_text("Within its limits")).to_have_count(4)


def test_a_data_sheet_answers_as_it_is_typed_and_outlives_the_browser(signed_in):
    page = signed_in("analyst")
    page.get_by_role("link", name="Caliper, 150 mm", exact=True).click()
    page.get_by_label("Serial or sample numbers").fill("K-1\nK-2")
    page.get_by_label("Customer", exact=True).select_option(label="Fictional Gas Works Ltd")
    page.get_by_role("button", name="Start the batch").click()
    readings = page.get_by_label("Reading (mm)")
    readings.first.click()
    page.keyboard.type("30.01\n70.05\n150.00\n")
    paste(readings.nth(3), "29.99\n70.00\n150.01\n")
    verdicts = ["Pass", "Fail", "Pass", "Pass", "Pass", "Pass"]
    expect(page.locator(".sheet .verdict")).to_have_text(verdicts)
    expect(page.locator('td[data-for="value"]').nth(1)).to_have_text("0.050 mm")
    address = page.url
    page.context.close()

    page = signed_in("analyst")
    page.goto(address)
    expect(page.get_by_label("Reading (mm)").nth(5)).to_have_value("150.01")
    expect(page.locator(".sheet .verdict")).to_have_text(verdicts)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".overview .verdict")).to_have_text(["Fail", "Pass"])
