import zipfile

from playwright.sync_api import expect


def test_from_a_number_to_the_evidence_pack_in_two_clicks(signed_in):
    page = signed_in("assessor")
    page.goto("/assurance/")
    number = page.locator("tbody td:first-child a").last.inner_text()
    page.get_by_label("Report number").fill(number)
    page.get_by_role("button", name="Open its checklist").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the evidence pack").click()
        expect(page.get_by_role("progressbar")).to_be_visible()
    assert download.value.suggested_filename == f"{number}-evidence.zip"
    assert f"report/{number}.pdf" in zipfile.ZipFile(download.value.path()).namelist()
    expect(page.get_by_role("progressbar")).to_be_hidden()
