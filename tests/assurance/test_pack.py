import hashlib
import io
import json
import zipfile

from django.urls import reverse
from django.utils.dateparse import parse_datetime

from apps.accounts.services import authorisations
from apps.audit.models import Event
from apps.crms.supplier import origin_of
from apps.jobs.services import run_queued
from apps.reports import services as reports
from apps.versions import drafts
from tests.assurance.terms import LETTER, agree, day
from tests.crms.materials import approve, certificate, draft_budget
from tests.reports.job import stated
from tests.support import pdf_pages


def unzipped(response):
    archive = zipfile.ZipFile(io.BytesIO(response.content))
    return {name: archive.read(name) for name in archive.namelist()}


def test_the_pack_holds_all_the_evidence_and_its_sums(cast, job, browse):
    agreement = agree(cast, purpose="Gas for a fuel cell")
    report = job.issue(job.draft(job.computed(), agreement=agreement))
    job.draft(agreement=agreement, item="Another job")
    authorisations.grant(cast.admin, cast.manager, valid_from=day(30), basis="Another grant")
    files = unzipped(browse(cast.assessor).get(reverse("assurance:pack", args=[report.pk])))

    assert files[f"report/{report.number}.pdf"] == bytes(report.pdf.content)
    assert files["agreement/evidence/합의-letter.pdf"] == LETTER
    assert hashlib.sha256(files["agreement/text-shown.txt"]).hexdigest() == agreement.digest("en")
    for path, words in {
        "checklist.pdf": "8. The rule within the test or calibration record",
        "agreement/AG-0001.pdf": "Gas for a fuel cell",
        "rule/DR-0001-v1.pdf": "House rule",
        "specification/SP-0001-v1.pdf": "4.45",
        "authorisation/authorisation.pdf": "Trained",
        "budgets/UB-0001-v1.pdf": "Methane by GC",
    }.items():
        assert words in " ".join(pdf_pages(files[path])), path

    sums = {path: hashlib.sha256(content).hexdigest() for path, content in files.items()}
    del sums["SHA256SUMS"]
    assert files["SHA256SUMS"].decode().splitlines() == [f"{s}  {p}" for p, s in sums.items()]
    del sums["manifest.json"]
    manifest = json.loads(files["manifest.json"])
    assert {file["path"]: file["sha256"] for file in manifest["files"]} == sums
    assert manifest["omitted"] == []

    events = json.loads(files["audit/events.json"])
    assert {"issued", "basis recorded", "approved"} <= {event["action"] for event in events}
    assert [e["reason"] for e in events if e["subject_type"] == "accounts.user"] == ["Trained"]
    assert not any("Another job" in event["subject_name"] for event in events)
    for event in events:
        assert Event(**event | {"at": parse_datetime(event["at"])}).expected_hash() == event["hash"]


def test_a_pdf_that_no_font_can_print_is_named_and_the_rest_is_given(cast, job, api):
    report = job.issue(job.draft(stated(4.0, characteristic=""), agreement=None))
    reports.withdraw(cast.manager, report, "Wrong \U0010fffd cylinder")
    files = unzipped(api(cast.assessor).get(f"/api/v1/reports/{report.pk}/pack/"))
    manifest = json.loads(files["manifest.json"])
    assert [entry["path"] for entry in manifest["omitted"]] == ["checklist.pdf"]
    assert manifest["standing"] == "withdrawn"
    assert json.loads(files["checklist.json"])["has_statement"] is False
    assert {path.split("/")[0] for path in files if "/" in path} == {"report", "audit"}


def test_the_reference_materials_come_with_the_reason_for_an_expired_one(cast, job, browse):
    crm = certificate(cast, lot="L9", valid_until=day(-1))
    budget = approve(cast, draft_budget(cast, "y = a", a=origin_of(crm, "PCB 52")))
    report = job.draft({"budget": budget.pk, "rows": [{"label": "PCB 52"}]}, agreement=None)
    drafts.submit(cast.analyst, report)
    reports.issue(cast.manager, report, report.revision, "Compared with the new lot")
    run_queued()

    assessor = browse(cast.assessor)
    page = assessor.get(reverse("assurance:checklist", args=[report.pk])).text
    assert crm.get_absolute_url() in page
    files = unzipped(assessor.get(reverse("assurance:pack", args=[report.pk])))
    for text in (page, files["checklist.json"].decode()):
        assert "lot L9" in text
        assert "accepted it: Compared with the new lot" in text
    assert json.loads(files["reference-materials/RM-0001-v1/record.json"])["lot"] == "L9"
