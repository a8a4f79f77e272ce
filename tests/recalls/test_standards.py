"""Expected figures are worked by hand. The calibrator was certified with corrections of +2 µV at
1 V and −16 µV at 10 V, and is found at −420 µV: 404 µV lower there, and 202 µV lower at 5.5 V."""

import io
from types import SimpleNamespace

import lxml.html
import pytest
from django.core.exceptions import PermissionDenied
from openpyxl import load_workbook

from apps.audit.models import Event
from apps.equipment.models import Certificate
from apps.equipment.origins import origin_of
from apps.equipment.services import items
from apps.jobs.services import run_queued
from apps.recalls import services
from apps.recalls.subjects import Standard
from apps.rechecks import amending, turns
from apps.rechecks import services as rechecks
from apps.rechecks.models import Recheck
from apps.rechecks.standing import open_rechecks
from apps.reports import services as reports
from apps.reports.evaluation import evaluate
from apps.reports.models import Report
from apps.versions import drafts
from apps.versions import services as versions
from tests.crms.materials import approve, day, revised
from tests.equipment import standards
from tests.equipment.standards import certificate, points, taken
from tests.equipment.test_reports import Bench, microvolts
from tests.support import PASSWORD, refused, resubmit

ERROR = {"name": "Error", "unit": "V", "applies_to": "error", "mpe": {"offset": 450e-6}}
FOUND = {"name": "DC voltage", "point": 10, "value": -420e-6}
ADJUSTED = points((1, 2e-6, 4e-6), (10, 0, 20e-6, -420e-6))


@pytest.fixture
def bench(cast, job):
    return Bench(cast)


@pytest.fixture
def issued(bench):
    """Calibrated 30 days ago. A pass that fails, one that moves, and one that does not."""
    agreement = bench.agree(ERROR)

    def calibrated(*volts, error=1e-4):
        table = bench.table(*volts, error=error, characteristic="Error")
        return bench.issue(bench.calibration(table, agreement=agreement))

    return SimpleNamespace(
        failing=calibrated(1, 5.5, 10), moving=calibrated(10, error=-2e-4), steady=calibrated(1)
    )


def recalled(cast, subject, figures=None, **period):
    recheck = services.start(cast.analyst, subject, "Out of tolerance", figures, **period)
    run_queued()
    return Recheck.objects.get(pk=recheck.pk)


def shifts(case):
    return [round(1e6 * change.shift, 6) for change in case.comparison.changes]


def amended(cast, recheck, **options):
    rechecks.decide(cast.manager, recheck, recheck.cases.all(), "correct", "They are wrong.")
    amending.start(cast.manager, recheck, cast.analyst, **options)
    run_queued()
    return list(Report.objects.filter(state="draft").exclude(amends=None).order_by("pk"))


def codes(report):
    return [(finding.level, finding.notice.code) for finding in evaluate(report).findings]


def test_a_recall_on_the_pages(cast, bench, issued, browse, monkeypatch):
    monkeypatch.setattr(turns, "SECONDS", 0)
    analyst, manager = browse(cast.analyst), browse(cast.manager)
    address = f"/recalls/new/?equipment={bench.standard.pk}"
    assert address in analyst.get(bench.standard.get_absolute_url()).text

    def send(client, url, marker, **fields):
        [form] = lxml.html.fromstring(client.get(url).text).xpath(f"//form[.//*[@name='{marker}']]")
        data = {}
        for name, value in form.form_values():
            data.setdefault(name, []).append(value)
        return client.post(form.action or url, data | fields)

    typed = {"reason": "It came back low.", "figures.value": ["", "−0.000 420"]}
    lacking = send(analyst, address, "reason", **typed, **{"figures.U": ["", "0.00003"]}).text
    assert all(text in lacking for text in ("Give U with its k", "−0.000 420", "came back low"))
    page = send(analyst, address, "reason", **typed).url
    assert "being computed again" in analyst.get(page).text
    run_queued()
    recheck = Recheck.objects.get()
    assert (recheck.recall.first_day, recheck.recall.last_day) == (day(-30), day(0))
    failing, moving, steady = recheck.cases.all()
    assert [case.effect for case in (failing, moving, steady)] == ["verdict", "figure", "none"]
    assert (shifts(failing), shifts(moving)) == ([202, 404], [404])
    assert [(c.was.verdict, c.now.verdict) for c in failing.comparison.changes] == [
        ("pass", "pass"),
        ("pass", "fail"),
    ]
    shown = browse(cast.assessor).get(page).text
    assert all(text in shown for text in (issued.failing.number, "+0.000404 V", "Acme Gases"))
    assert "<svg" in manager.get(failing.get_absolute_url()).text.partition("<figure")[2]
    assert recheck.code in manager.get(issued.failing.get_absolute_url()).text
    assert recheck.code not in browse(cast.customer).get(issued.failing.get_absolute_url()).text
    book = load_workbook(io.BytesIO(manager.get(recheck.url("xlsx")).content))
    assert [round(1e6 * row[11]) for row in list(book["Results"].values)[1:]] == [202, 404, 404]

    signed = {"password": PASSWORD, "reason": "As discussed."}
    send(manager, page, "choice", choice="correct", cases=[failing.pk, moving.pk], **signed)
    send(manager, page, "choice", choice="stands", everything="on", **signed)
    send(manager, page, "author")
    assert "being drafted" in manager.get(page).text
    run_queued()
    amendment = Report.objects.get(amends=issued.failing)
    assert amendment.author == cast.analyst
    assert "CAL-1 Calibrator was found to differ" in amendment.amendment_reason
    assert amendment.amendment_changes.splitlines()[0] == "Overall: Pass → Fail"
    assert "10 V: 0.000116 ± 0.000060 V → 0.000520 ± 0.000060 V; Pass → Fail" in (
        amendment.amendment_changes
    )
    assert codes(amendment) == [("warning", "corrected_by_recall")]
    bench.issue(amendment)
    assert (microvolts(amendment), amendment.verdict) == ([98, 309, 520], "fail")
    assert [round(1e6 * row.value) for row in issued.failing.snapshot.results] == [98, 107, 116]
    assert open_rechecks()[0].to_carry_out == 1
    bench.issue(Report.objects.get(amends=issued.moving))
    assert open_rechecks() == []

    again = reports.amend(cast.analyst, amendment, "The serial number was wrong.")
    assert microvolts(again) == [98, 309, 520]
    software = rechecks.start(cast.manager)
    run_queued()
    assert software.cases.count() == 0


def test_a_new_certificate_gives_the_figures_and_the_period(cast, bench):
    earlier = certificate(cast, bench.standard, 300)
    before, within = (bench.issue(bench.calibration(days_ago=n)) for n in (31, 6))
    later = certificate(cast, bench.standard, 5, points=ADJUSTED, out_of_tolerance=True)
    after = bench.issue(bench.calibration(days_ago=5))
    withdrawn = bench.approve(draft := bench.calibration(days_ago=7), reasons=reasons_for(draft))
    run_queued()
    reports.withdraw(cast.manager, withdrawn, "Lost")

    subject = Standard.of(bench.standard)
    recheck = recalled(cast, subject)
    assert (recheck.recall.later, recheck.recall.last_day) == (later.pk, day(-6))
    assert [(c.record_id, shifts(c)) for c in recheck.cases.all()] == [(within.pk, [404])]
    [amendment] = amended(cast, recheck)
    assert "certificate N-5" in amendment.amendment_reason
    assert codes(amendment) == [("warning", "corrected_by_recall")]

    longer = recalled(cast, subject, first_day=earlier.calibrated_on)
    assert {case.record_id for case in longer.cases.all()} == {before.pk, within.pk}
    with refused("invalid_value", "rests on the next certificate"):
        recalled(cast, subject, last_day=after.work_ended_on)
    assert recalled(cast, subject, [FOUND | {"value": -400e-6}]).recall.later is None


def reasons_for(report):
    return {finding.id: "Known." for finding in evaluate(report).findings}


@pytest.mark.parametrize(
    ("meaning", "result"), [("correction", -420e-6), ("error", 420e-6), ("value", 9.99958)]
)
def test_the_new_certificate_may_state_its_results_in_another_way(cast, bench, meaning, result):
    bench.issue(bench.calibration(bench.table(10), days_ago=6))
    rows = points((10, result, 20e-6))
    later = certificate(cast, bench.standard, 5, points=rows, meaning=meaning)
    assert shifts(recalled(cast, Standard.found_by(later)).cases.get()) == [404]


def test_a_point_that_only_the_new_certificate_has_counts(cast, bench):
    bench.issue(bench.calibration(bench.table(1, 5.5, 10), days_ago=6))
    rows = points((1, 2e-6, 4e-6), (5.5, -107e-6, 20e-6), (10, -16e-6, 20e-6), (20, 0, 1e-4))
    later = certificate(cast, bench.standard, 5, points=rows)
    assert shifts(recalled(cast, Standard.found_by(later)).cases.get()) == [100]


def test_a_member_of_a_set(cast, job):
    weights = standards.item(cast, "W-1")
    certificate(cast, weights, members=standards.WEIGHTS)
    load = {"name": "load", "value": 50, "unit": "g", "per_sample": True}
    mass = taken("m", origin_of(weights, "value"), "load")
    budget = approve(cast, standards.budget(cast, "y = load - m", load, mass, unit="g"))
    rows = [{"nominal": grams, "inputs": {"load": grams}} for grams in (50, 100, 150)]
    job.issue(job.draft({"budget": budget.pk, "rows": rows}, agreement=None))
    case = recalled(cast, Standard.of(weights), [{"name": "100 g", "value": 99.9989}]).cases.get()
    assert shifts(case) == [1000, 1000]


def test_what_cannot_be_computed_is_never_called_unaffected(cast, bench, job):
    reading = {"name": "x", "value": 4, "unit": "V", "per_sample": True}
    limits = taken("s", origin_of(bench.standard, "specification"), "x")
    budget = approve(cast, standards.budget(cast, "y = x + s", reading, limits))
    bench.issue(
        bench.calibration({"budget": budget.pk, "rows": [{"label": "P", "inputs": {"x": 10}}]})
    )
    job.issue(job.draft(other_standards=[origin_of(bench.standard)]))
    bench.issue(bench.calibration(bench.table(1)))
    subject = Standard.of(bench.standard)
    assert [c.effect for c in recalled(cast, subject, [FOUND]).cases.all()] == [
        *["unknown"] * 2,
        "none",
    ]
    assert [case.effect for case in recalled(cast, subject, []).cases.all()] == ["unknown"] * 3


def test_work_that_is_not_issued_yet_is_held_until_it_has_the_figures(cast, bench, browse):
    in_review = drafts.submit(cast.analyst, bench.calibration(days_ago=3))
    outside = bench.calibration(days_ago=1)
    recheck = recalled(cast, Standard.of(bench.standard), [FOUND], last_day=day(-2))
    assert (codes(in_review), codes(outside)) == ([("hold", "recalled")], [])
    with refused("conflict", "no figures that the report lacks"):
        services.correct(cast.analyst, recheck.recall, outside)
    analyst = browse(cast.analyst)
    address = f"/recalls/{recheck.pk}/correct/{in_review.pk}/"
    assert address in analyst.get(recheck.get_absolute_url()).text
    analyst.post(address)
    in_review.refresh_from_db()
    assert (in_review.state, microvolts(in_review)) == ("draft", [520])
    assert Event.objects.about(in_review).first().after == {"recall": recheck.code}

    with refused("conflict", "Discard it first"):
        services.void(cast.manager, recheck, "Mistyped")
    drafts.discard(cast.analyst, in_review)
    manager = browse(cast.manager)
    resubmit(manager, manager.get(recheck.url("void")), reason="Mistyped")
    assert (codes(bench.calibration(days_ago=3)), open_rechecks()) == ([], [])
    with refused("conflict", "void"):
        rechecks.resume(cast.analyst, recheck)


def test_a_later_recall_adds_to_an_earlier_one(cast, bench):
    bench.issue(bench.calibration(bench.table(1, 10)))
    subject = Standard.of(bench.standard)
    [first] = amended(cast, recalled(cast, subject, [FOUND]))
    bench.issue(first)
    second = recalled(cast, subject, [FOUND | {"point": 1000, "point_unit": "mV", "value": 52e-6}])
    assert shifts(second.cases.get()) == [-50]
    assert microvolts(amended(cast, second)[0]) == [48, 520]


def test_later_certificates_are_no_difference_to_a_recheck(cast, bench):
    other = standards.calibrator(cast, "CAL-2", group="Calibrators")
    bench.issue(bench.calibration(chosen_standards={origin_of(bench.standard): origin_of(other)}))
    bench.issue(bench.calibration(days_ago=3))
    items.update(cast.analyst, other, group="Others")
    certificate(cast, bench.standard, 5, points=ADJUSTED)
    revised(cast, other.certificates.get(), points=ADJUSTED)
    versions.retire(cast.manager, bench.standard.makersspecifications.get(), "Outdated")
    recheck = rechecks.start(cast.manager)
    run_queued()
    recheck.refresh_from_db()
    assert (recheck.counts["report"], recheck.cases.count()) == (2, 0)


@pytest.mark.parametrize(
    ("change", "field", "saying"),
    [
        ({"figures": [FOUND | {"point": 11}]}, "figures.0", "beyond the certificate"),
        ({"figures": [FOUND | {"name": "AC"}]}, "figures.0", "no quantity"),
        ({"figures": [FOUND | {"unit": "kg"}]}, "figures.0.unit", "kg"),
        ({"figures": [FOUND, FOUND]}, "figures.1", "twice"),
        ({"figures": [FOUND | {"U": -1, "k": 2}]}, "figures.0.U", ""),
        ({"figures": [{"name": "50 g", "value": 1}]}, "figures.0", "no members"),
        ({"figures": "many"}, "figures", "list"),
        ({"first_day": day(0), "last_day": day(-1)}, "last_day", "ends before"),
        ({"last_day": day(2)}, "last_day", "not come yet"),
        ({"equipment": 999}, "equipment", ""),
    ],
)
def test_bad_input_is_refused_at_its_place(cast, api, change, field, saying):
    body = {"equipment": standards.calibrator(cast).pk, "reason": "Low"} | change
    [error] = api(cast.analyst).post("/api/v1/recalls/", body).data["errors"]
    assert (error["field"], saying in error["message"]) == (field, True)
    assert not Recheck.objects.exists()


def test_the_api(cast, bench, issued, api):
    analyst = api(cast.analyst)
    figure = FOUND | {"value": -420, "unit": "µV"}
    body = {"equipment": bench.standard.pk, "reason": "Low", "figures": [figure]}
    path = f"/api/v1/recalls/{analyst.post('/api/v1/recalls/', body).data['id']}/"
    run_queued()
    assert analyst.get(path).data["effects"] == {"verdict": 1, "figure": 1, "none": 1}
    assert analyst.post(f"{path}amend/", {}).status_code == 409
    [case] = analyst.get(f"{path}cases/?show=verdict").data["results"]
    decision = {"cases": [case["id"]], "choice": "correct", "reason": "It fails."}
    api(cast.manager).post(f"{path}decide/", decision)
    assert analyst.post(f"{path}amend/", {"author": cast.assessor.pk}).status_code == 400
    assert analyst.post(f"{path}amend/", {"submit": True}).data["to_amend"] == 1
    run_queued()
    assert analyst.get(path).data["to_amend"] == 0
    assert Report.objects.get(amends=issued.failing).state == "in_review"


def test_a_figure_beside_the_result_counts_although_the_result_stays(cast, bench):
    reading = {"name": "x", "value": 4, "unit": "V", "per_sample": True}
    reading["components"] = [{"kind": "normal", "u": 1e-5}]
    true_value = taken("v", origin_of(bench.standard, "value", "DC voltage"), "at")
    setpoint = {"name": "at", "value": 4, "unit": "V", "per_sample": True}
    draft = standards.budget(cast, "y = x + 0 * (v - at)", reading, setpoint, true_value)
    columns = [{"key": "label"}, {"key": "applied", "name": "v"}, {"key": "value"}]
    rows = [{"label": "P", "inputs": {"x": 10, "at": 10}}]
    table = {"budget": approve(cast, draft).pk, "columns": columns, "rows": rows}
    bench.issue(bench.calibration(table))
    case = recalled(cast, Standard.of(bench.standard), [FOUND]).cases.get()
    assert [c.now.text for c in case.comparison.changes] == ["9.999580 V"]
    assert (case.effect, case.comparison.changed, case.comparison.compared) == ("figure", 0, 1)


def test_it_names_the_standards_that_were_calibrated_with_it(cast, bench, browse):
    working = standards.item(cast, "CAL-9")
    report = bench.issue(bench.calibration(equipment=working, item_identity="CAL-9"))
    adopted = standards.draft_certificate(cast, working, 0)
    Certificate.objects.filter(pk=adopted.pk).update(report=report, state="approved")
    recheck = recalled(cast, Standard.of(bench.standard), [FOUND])
    page = browse(cast.manager).get(recheck.get_absolute_url()).text
    assert "CAL-9 Calibrator was calibrated with it" in page


def test_each_step_checks_the_role_and_a_decision_is_signed(cast, bench, browse):
    draft, subject = bench.calibration(), Standard.of(bench.standard)
    bench.issue(bench.calibration())
    recheck, last = recalled(cast, subject, [FOUND]), Event.objects.first()
    attempts = [
        lambda: services.start(cast.admin, subject, "Low"),
        lambda: services.correct(cast.admin, recheck.recall, draft),
        lambda: services.void(cast.analyst, recheck, "Mistyped"),
        lambda: rechecks.decide(cast.analyst, recheck, recheck.cases.all(), "stands", "Fine"),
        lambda: amending.start(cast.admin, recheck, cast.analyst),
        lambda: rechecks.start(cast.assessor),
        lambda: rechecks.pause(cast.assessor, recheck),
        lambda: rechecks.resume(cast.assessor, recheck),
    ]
    for attempt in attempts:
        with pytest.raises(PermissionDenied):
            attempt()
    body = {"cases": [recheck.cases.get().pk], "choice": "stands", "reason": "Fine"}
    path = f"/api/v1/recalls/{recheck.pk}/decide/"
    by_session = browse(cast.manager).post(path, body, content_type="application/json")
    assert by_session.json()["errors"][0]["code"] == "token_required"
    assert Event.objects.first() == last
