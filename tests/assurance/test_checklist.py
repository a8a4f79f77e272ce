import pytest
from django.urls import reverse

from apps.accounts.services import authorisations
from apps.assurance import checklist
from apps.assurance.records import Dossier, issued_reports
from apps.core.models import StoredFile
from apps.decisions import services as decisions
from apps.reports import services as reports
from tests.assurance.terms import agree, day
from tests.reports.job import LIMIT, stated

SIMPLE = {"guard_band": {"method": "none"}, "statement": "binary"}
WITH_TUR = {**SIMPLE, "min_tur": 3, "when_tur_unmet": "no_statement"}


@pytest.fixture
def answers(cast):
    def of(report):
        stored = issued_reports(cast.assessor).get(pk=report.pk)
        return {p.number: p.answer for p in checklist.answer(Dossier(stored)).points}

    return of


def exceptions(found):
    return {number: f.outcome for number, f in found.items() if f.outcome != "on_record"}


def damage_files_when_stored(monkeypatch):
    """The triggers refuse a later change, so the bytes go wrong on their way to the disk."""
    create = StoredFile.objects.create
    monkeypatch.setattr(
        StoredFile.objects, "create", lambda **fields: create(**fields | {"content": b"damaged"})
    )


def test_a_sound_report_has_all_eight_points_with_links_that_an_assessor_can_follow(
    cast, job, answers, browse
):
    agreement = agree(cast, purpose="Gas for a fuel cell")
    found = answers(job.issue(job.draft(job.computed(), agreement=agreement)))
    assert list(found) == [1, 2, 3, 4, 5, 6, 7, 8]
    assert exceptions(found) == {}
    assert all(f.evidence and not f.notes for f in found.values())
    assert "The customer's need: Gas for a fuel cell" in found[2].facts
    assert "The assessment is non-binary." in found[7].facts
    # 4.424 ± 0.068 lies within U below the limit of 4.45.
    assert "Verdict as issued: Conditional pass" in found[7].facts
    assert job.budget.get_absolute_url() in [link.url for link in found[5].evidence]
    client = browse(cast.assessor)
    for url in {link.url for f in found.values() for link in f.evidence}:
        assert client.get(url).status_code == 200, url


def test_without_a_statement_no_point_applies(cast, job, answers, browse):
    report = job.issue(job.draft(stated(4.0, characteristic=""), agreement=None))
    assert exceptions(answers(report)) == dict.fromkeys(range(1, 9), "not_applicable")
    page = browse(cast.assessor).get(reverse("assurance:checklist", args=[report.pk]))
    assert "makes no statement of conformity" in page.text


def test_a_prescribed_rule_needs_no_agreement_and_no_control_of_risk(cast, job, answers):
    agreement = agree(cast, basis="regulation", rule=SIMPLE, reference="Order 12")
    found = answers(job.issue(job.draft(job.computed(), agreement=agreement)))
    assert exceptions(found) == {1: "not_applicable"}
    assert "Set by regulation: Gas Act, article 4." in found[1].facts


def test_thin_records_show_as_missing(cast, job, answers):
    found = answers(job.issue(job.draft(stated(4.0), agreement=agree(cast, rule=SIMPLE))))
    assert exceptions(found) == {2: "missing", 3: "missing", 5: "missing"}
    assert found[5].gaps[0].endswith("Ask for: Validation")


def test_a_typed_uncertainty_matters_only_where_it_is_judged(job, answers):
    report = job.issue(job.draft(job.computed(), stated(4.0, characteristic="")))
    assert answers(report)[5].outcome == "on_record"


def test_an_authorisation_without_a_basis_is_missing(cast, job, answers):
    authorisations.grant(cast.admin, cast.manager, valid_from=day(0), basis=" ")
    assert answers(job.issue(job.draft()))[4].outcome == "missing"


def test_a_bound_has_a_verdict_but_no_risk(job, answers):
    found = answers(job.issue(job.draft(stated("< 1"))))
    assert [found[n].outcome for n in (5, 6, 7)] == ["not_applicable"] * 2 + ["on_record"]


def test_an_unmet_tur_leaves_no_statement_to_check(cast, job, answers):
    narrow = {**LIMIT, "lower": 4.05}  # TUR = 0.2 / 0.1
    agreement = agree(cast, rule=WITH_TUR, limits=[narrow, narrow | {"name": "Ethane"}])
    found = answers(job.issue(job.draft(stated(4.2), agreement=agreement)))
    assert (found[3].outcome, found[7].outcome) == ("on_record", "not_applicable")
    assert "Not assessed, though in the specification: Ethane." in found[7].notes


def test_damaged_files_are_missing_evidence(cast, job, answers, monkeypatch):
    damage_files_when_stored(monkeypatch)
    agreement = agree(cast, reference="Order 12")
    found = answers(job.issue(job.draft(job.computed(), agreement=agreement)))
    assert exceptions(found) == {1: "missing", 8: "missing"}


def test_a_report_that_got_past_the_guards_is_found_out(cast, job, answers, monkeypatch):
    monkeypatch.setattr("apps.reports.checks.particulars.require_in_force", lambda *_: None)
    monkeypatch.setattr("apps.reports.issuing.authorisation_for", lambda *_: None)
    early = job.issue(job.draft(received_on=day(-1), work_began_on=day(-1)))
    decisions.end(cast.analyst, job.agreement, "No longer wanted")
    lapsed = authorisations.grant(
        cast.admin, cast.manager, valid_from=day(-9), valid_until=day(-1), basis="Trained"
    )
    monkeypatch.setattr("apps.reports.issuing.authorisation_for", lambda *_: lapsed)
    late = job.issue(job.draft())
    for found in map(answers, (early, late)):
        assert (found[1].outcome, found[4].outcome) == ("missing", "missing")


def test_what_happens_later_the_same_day_is_noted_and_changes_no_outcome(
    cast, job, answers, browse
):
    agreement = agree(cast, reference="Order 12")
    report = job.issue(job.draft(job.computed(), agreement=agreement))
    decisions.end(cast.analyst, agreement, "No longer wanted")
    authorisations.revoke(cast.admin, report.authorisation, "Left the laboratory")
    reports.withdraw(cast.manager, report, "Wrong cylinder")
    found = answers(report)
    assert exceptions(found) == {}
    assert "does not affect this report" in found[1].notes[0]
    assert "Left the laboratory" in found[4].notes[0]
    page = browse(cast.assessor).get(reverse("assurance:checklist", args=[report.pk]))
    assert "Do not rely on this report" in page.text


def test_an_agreement_entered_after_the_work_began_is_noted(cast, job, answers):
    agreement = agree(cast, valid_from=day(-5))
    report = job.draft(agreement=agreement, received_on=day(-2), work_began_on=day(-2))
    first = answers(job.issue(report))[1]
    assert first.outcome == "on_record"
    assert first.notes == [f"This was entered on {day(0)}, after the work had begun."]


def test_the_api_gives_the_points_of_issued_reports_only(cast, job, api):
    report, draft = job.issue(job.draft()), job.draft()
    answer = api(cast.assessor).get(f"/api/v1/reports/{report.pk}/checklist/").json()
    assert (answer["number"], answer["has_statement"]) == (report.number, True)
    assert [p["number"] for p in answer["points"] if p["outcome"] == "missing"] == [2, 5]
    for route in ("checklist", "pack"):
        assert api(cast.manager).get(f"/api/v1/reports/{draft.pk}/{route}/").status_code == 404
