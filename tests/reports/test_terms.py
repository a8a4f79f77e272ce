"""Standing agreements, qualitative results and a report's own words."""

import io
import zipfile

import lxml.html
import pytest
from django.utils import timezone

from apps.decisions import services as decisions
from apps.decisions.models import RuleVersion, SpecificationVersion
from apps.reports.evaluation import evaluate
from apps.reports.models import Report
from apps.versions import drafts
from apps.versions import services as versions
from tests.decisions.conftest import COLIFORMS
from tests.reports.job import LIMIT, NON_BINARY
from tests.support import approved, pdf_pages, resubmit

TESTING = ("의뢰인", "시료명", "시료번호", "시험방법", "시험기간")


def specify(cast, upper, kind="maker"):
    content = {"source_kind": kind, "source_reference": "Data sheet"}
    limits = [LIMIT | {"upper": upper}]
    return approved(cast, SpecificationVersion(name="Gas", characteristics=limits, **content))


def stand(cast):
    rule = approved(cast, RuleVersion(name="Guarded", document=NON_BINARY))
    proposal = decisions.propose(cast.analyst, customer=cast.acme, extent="maker", rule=rule)
    shown = {"language": "en", "digest": proposal.digest("en")}
    return decisions.answer(cast.customer, proposal, accept=True, **shown)


def stops(evaluation):
    return [(notice.code, notice.field) for notice in evaluation.stops]


def words(page):
    return lxml.html.fromstring(page.text).find(".//main").text_content()


def test_each_report_is_judged_by_its_own_specification(cast, job, api, browse):
    agreement, wide, narrow = stand(cast), specify(cast, 5), specify(cast, 3)
    assert (
        job.evaluate(agreement=agreement, specification=wide).snapshot.statement.verdict == "pass"
    )
    report = job.issue(job.draft(agreement=agreement, specification=narrow))
    assert report.verdict == "fail"
    assert narrow.label in " ".join(pdf_pages(report.pdf.content))

    assessor, url = browse(cast.assessor), f"/assurance/reports/{report.pk}/"
    assert f"The report used “{narrow}”" in words(assessor.get(url))
    pack = zipfile.ZipFile(io.BytesIO(assessor.get(f"{url}pack/").content))
    assert any(name.endswith("specification/SP-0002-v1.json") for name in pack.namelist())
    [line] = api(cast.assessor).get("/api/v1/registers/statements/").json()["results"]
    assert line["specification"] == narrow.pk
    assert "Makers' specifications" in words(assessor.get("/assurance/agreements/"))


def test_terms_that_do_not_belong_together_stop_a_report(cast, job):
    agreement, own = stand(cast), specify(cast, 5, "customer")
    for terms, stop in (
        ({"agreement": agreement}, ("missing", "specification")),
        ({"agreement": agreement, "specification": own}, ("not_covered", "specification")),
        ({"agreement": job.agreement, "specification": own}, ("not_covered", "specification")),
        ({"agreement": None, "specification": own}, ("no_agreement", "agreement")),
    ):
        assert stops(job.evaluate(**terms)) == [stop]


def test_a_superseded_specification_holds_a_report_under_a_standing_agreement(cast, job):
    old = specify(cast, 5)
    new = drafts.submit(cast.analyst, versions.revise(cast.analyst, old, "New sheet"))
    versions.approve(cast.manager, new, new.revision)
    findings = job.evaluate(agreement=stand(cast), specification=old).findings
    assert [f.level for f in findings if f.notice.code == "superseded_specification"] == ["hold"]


def test_the_agreement_is_found_and_two_are_a_question(cast, job, api, browse):
    first, sheet, client = stand(cast), specify(cast, 5), browse(cast.analyst)
    chosen = {"customer": cast.acme.pk, "specification": sheet.pk}
    resubmit(client, client.get("/reports/new/"), **chosen)
    assert Report.objects.get().agreement == first
    analyst, body = api(cast.analyst), chosen | {"work_began_on": timezone.localdate()}
    assert analyst.post("/api/v1/reports/", body).json()["agreement"] == first.pk
    url = f"/api/v1/reports/{job.draft().pk}/"
    changed = analyst.patch(url, {"revision": 1, "specification": sheet.pk}).json()
    assert changed["agreement"] == first.pk

    second = stand(cast)
    assert analyst.patch(url, {"revision": 2, "item": "Gas"}).json()["agreement"] == first.pk
    draft = Report.objects.get(pk=analyst.post("/api/v1/reports/", body).json()["id"])
    [question] = (stop for stop in evaluate(draft).stops if stop.code == "which_agreement")
    assert f"{first.code}, {second.code}" in question.text()


def coliforms(value, **cells):
    row = {"label": "총대장균군", "value": value, **cells}
    return {"characteristic_by_label": True, "uncertainty_source": "None", "rows": [row]}


def test_a_finding_is_judged_by_its_word_whatever_the_rule(job):
    rule = {"guard_band": {"method": "none"}, "min_tur": 3, "when_tur_unmet": "fail"}
    agreement = job.agree(COLIFORMS | {"nonconforming": ["검출", "1+"]}, rule=rule)
    for word, verdict in (("불검출", "pass"), ("검출", "fail"), ("1+", "fail")):
        evaluation = job.evaluate(coliforms(word), agreement=agreement)
        [row] = evaluation.snapshot.results
        assert (stops(evaluation), evaluation.snapshot.statement.verdict) == ([], verdict)
        assert (row.text, row.unit, row.u, row.risk) == (word, "/100 mL", None, None)


def test_anything_but_a_listed_finding_is_refused(job):
    agreement = job.agree(COLIFORMS)
    for table, code, cell in (
        (coliforms("미검출"), "unknown_finding", "value"),
        (coliforms(0.0), "unknown_finding", "value"),
        (coliforms("0", U="0.2", k=2), "unknown_finding", "value"),
        (coliforms("< 1"), "unknown_finding", "value"),
        (coliforms(""), "unknown_finding", "value"),
        (coliforms("불검출", U="0.2"), "invalid_value", "U"),
        (coliforms("불검출", unit="/10 mL"), "unit_mismatch", "unit"),
    ):
        evaluation = job.evaluate(table, agreement=agreement)
        assert (code, f"tables.0.rows.0.{cell}") in stops(evaluation)
        assert evaluation.snapshot.statement.verdict == "no_statement"


@pytest.mark.parametrize("kind", ["test", "calibration"])
def test_only_a_test_report_has_the_words_of_testing(cast, job, browse, kind):
    cast.analyst.language = "ko"
    cast.analyst.save()
    client, draft = browse(cast.analyst), job.draft(kind=kind)
    for page in ("detail", "edit"):
        text = words(client.get(draft.url(page)))
        assert {word in text for word in TESTING} == {kind == "test"}
