from collections import defaultdict

import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.jobs.services import run_queued
from apps.reports import services
from apps.reports.models import Report
from apps.versions import drafts
from tests.reports.job import READINGS, stated

pytestmark = pytest.mark.usefixtures("no_rendering")


def grid(report, *values):
    return {
        "revision": report.revision,
        "level_percent": "95",
        "uncertainty_source": "Validation",
        "judged": "=Methane",
        "cell.label": ["A", "B", ""],
        "cell.value": [*values, ""],
        **{f"cell.{name}": [text, text, ""] for name, text in (("U", "0,1"), ("k", "2"))},
        "cell.unit": ["µmol/mol", "µmol/mol", ""],
    }


def test_a_wrong_cell_is_saved_and_its_fault_stands_beside_it(job, browse):
    report, analyst = job.draft(), browse(job.cast.analyst)
    url = f"/reports/{report.pk}/results/0/"
    page = analyst.post(url, grid(report, "4,2", "4.3.1"), follow=True)
    first, second, _empty = page.context["form"]["rows"].rows
    assert [(cell.text, cell.level) for cell in second.cells if cell.level] == [("4.3.1", "stop")]
    assert not any(cell.level for cell in first.cells)
    report.refresh_from_db()
    page = analyst.post(url, grid(report, "4,2", "4.4"), follow=True)
    assert page.context["report"].statement.verdict == "conditional_pass"


def test_saving_the_grid_unchanged_keeps_all_that_a_procedure_set(job, browse):
    row = {"label": "A", "value": 4.0, "U": "5 %", "k": "2", "unit": "µmol/mol", "decimals": 0}
    row |= {"loq": "0.1", "range": "10", "method": "M-1", "measured_by": "Ann"}
    row |= {"part_loqs": {"a": 0.001}, "standards": {"c": {"x": [0, 1.5], "y": [3, 1175]}}}
    settings = {"columns": [{"key": "tur"}], "fit": {"x": "a", "y": "b"}, "sign": "error"}
    report, analyst = job.draft(stated(rows=[row], **settings)), browse(job.cast.analyst)
    page = analyst.get(f"/reports/{report.pk}/results/0/")
    [form] = lxml.html.fromstring(page.text).xpath("//form[@data-guard]")
    posted = defaultdict(list)
    for name, text in form.form_values():
        posted[name].append(text)
    analyst.post(page.request["PATH_INFO"], posted | {"title": "Renamed"})
    assert Report.objects.get().tables == [report.tables[0] | {"title": "Renamed"}]


def test_of_two_people_editing_the_second_is_told_and_keeps_their_text(job, cast, browse):
    report, manager = job.draft(), browse(cast.manager)
    url, form = f"/reports/{report.pk}/results/0/", grid(report, "4.111", "4.222")
    drafts.save(cast.analyst, report, report.revision, item="Renamed")
    page = manager.post(url, form)
    assert "Ann Analyst saved this draft after you opened it" in page.text
    assert f'href="{report.get_absolute_url()}" target="_blank"' in page.text
    assert 'value="4.222"' in page.text
    assert Report.objects.get().tables[0]["rows"][0]["value"] == 4.0
    manager.post(url, form | {"revision": page.context["revision"]})
    assert Report.objects.get().tables[0]["rows"][0]["value"] == "4.111"


def test_only_an_agreement_in_force_leads_to_a_new_report(job, cast, browse):
    def leads(person, agreement):
        link = f"/reports/new/?agreement={agreement.pk}"
        return link in browse(person).get(agreement.get_absolute_url()).text

    assert leads(cast.analyst, job.agreement)
    assert not leads(cast.customer, job.agreement)
    assert not leads(cast.analyst, job.propose({"name": "Lead", "upper": 1}))


def test_customers_and_assessors_see_only_what_is_theirs_to_see(job, cast, browse, api):
    issued, draft = job.issue(job.draft(job.computed())), job.draft()
    for person, visible in (
        (cast.customer, [issued]),
        (cast.assessor, [issued]),
        (cast.other_customer, []),
    ):
        pages, calls = browse(person), api(person)
        assert list(pages.get("/reports/").context["page"]) == visible
        for report in (issued, draft):
            status, url = 200 if report in visible else 404, f"/api/v1/reports/{report.pk}/"
            assert {pages.get(report.url(page)).status_code for page in ("detail", "download")} == {
                status
            }
            assert {calls.get(url + end).status_code for end in ("", "results/", "pdf/")} == {
                status
            }


def test_the_readings_stay_in_the_laboratory(job, cast, browse, api):
    report = job.issue(job.draft(job.computed(), with_budgets=True))
    url, reading = f"/api/v1/reports/{report.pk}/", f"{READINGS['R1'][0]}"
    for person, sees in ((cast.assessor, True), (cast.customer, False)):
        assert (f"{reading};" in browse(person).get(report.get_absolute_url()).text) == sees
        assert (f"[{reading}" in api(person).get(url).text) == sees
        assert f"[{reading}" not in api(person).get(f"{url}results/").text


def test_verification_tells_the_standing_and_no_result(job, cast, client, monkeypatch):
    monkeypatch.setattr("apps.reports.certificate.pdf.render", lambda content: b"%PDF- issued")
    report = job.issue(job.draft(stated(4.4)))
    url = f"/verify/{report.verification_token}/"
    page = client.get(url).text
    assert "Valid" in page
    assert not any(word in page for word in ("Acme", "Gas cylinder", "4.40", "onditional"))
    for content, matches in ((b"%PDF- issued", True), (b"%PDF- altered", False)):
        assert (
            client.post(url, {"pdf": SimpleUploadedFile("a.pdf", content)}).context["matches"]
            is matches
        )
    services.withdraw(cast.manager, report, "A private reason")
    page = client.get(url).text
    assert "Withdrawn" in page
    assert "A private reason" not in page
    assert client.get("/verify/unknown/").status_code == 404


def test_a_program_does_the_whole_job(job, cast, api):
    analyst, today = api(cast.analyst), str(job.agreement.valid_from)
    details = dict.fromkeys(
        ("item", "item_identity", "item_condition", "method", "conditions"), "x"
    )
    dates = dict.fromkeys(("received_on", "work_began_on", "work_ended_on"), today)
    body = {"customer": cast.acme.pk, "agreement": job.agreement.pk, **details, **dates}
    report = analyst.post("/api/v1/reports/", body).json()
    url = f"/api/v1/reports/{report['id']}/"
    assert [error["field"] for error in analyst.post(f"{url}submit/").json()["errors"]] == [
        "tables"
    ]
    wrong = analyst.patch(url, {"revision": 1, "tables": [{"rows": [{"valeu": 1}]}]}).json()
    assert wrong["errors"][0]["field"] == "tables.0.rows.0.valeu"
    analyst.patch(url, {"revision": 1, "tables": [job.computed()]})
    assert analyst.patch(url, {"revision": 1, "item": "y"}).status_code == 409
    revision = analyst.post(f"{url}submit/").json()["revision"]
    assert api(cast.manager).post(f"{url}issue/", {"revision": revision}).status_code == 202
    run_queued()
    assert analyst.get(url).json()["verdict"] == "conditional_pass"
    assert analyst.get(f"{url}pdf/")["Content-Type"] == "application/pdf"
