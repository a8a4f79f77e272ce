"""Questions, one signature for many reports, and what follows it."""

import io
import zipfile

import pytest
from django.core.exceptions import PermissionDenied
from openpyxl import load_workbook

from apps.audit.models import Event
from apps.batches.content import Composer
from apps.batches.display.questions import questions_of
from apps.batches.services import batches, review, simulating
from apps.decisions.models import RuleVersion
from apps.equipment.models import Item
from apps.equipment.services import items
from apps.procedures.plan import Measured, Plan, Section
from apps.reports import services as reports
from apps.reports.evaluation import evaluate
from apps.reports.models import Report
from apps.reports.results.tables import Row, Table
from apps.versions import drafts
from tests.batches.bench import GAUGE, GAUGES, done, findings, gauges, report_of, results, states
from tests.reports.job import Job
from tests.support import approved, refused

THREE = gauges(("Acme Gases", "1", 0), ("Acme Gases", "2", 2), ("Rival Works", "3", 0))


def questions(batch):
    return questions_of(Composer(batch), batch.items.with_report_states())


def test_an_unknown_customer_is_a_question(bench, cast):
    batch = bench.start(bench.gauge, gauges(("Acme Gas", "1", 0), ("acme  gases", "2", 0)))
    [question] = questions(batch)
    assert states(batch) == {"1": None, "2": "draft"}
    assert question.text == "There is no customer “Acme Gas”. Whose are 1?"
    batch = done(batches.name_customer(cast.analyst, batch, question.about, cast.acme))
    assert (report_of(batch, "1").customer, questions(batch)) == (cast.acme, [])


def test_two_agreements_that_fit_are_a_question(bench, cast):
    simple = approved(cast, RuleVersion(name="Simple", document={"guard_band": {"method": "none"}}))
    second = bench.agree(cast.customer, bench.gauge.specification, simple)
    batch = bench.start(bench.gauge, THREE)
    [question] = questions(batch)
    assert (question.topic, len(question.choices)) == ("agreement", 3)
    assert findings(batch, "1") == [("stop", "which_agreement")]
    batch = done(batches.choose_agreement(cast.analyst, batch, cast.acme, second))
    assert [report_of(batch, name).agreement == second for name in "123"] == [True, True, False]
    batch = done(batches.choose_agreement(cast.analyst, batch, cast.acme, None))
    assert set(findings(batch, "1")) == {("warning", "departs")}
    assert results(batch, "1")["both 100 kPa"].verdict is None


def test_a_serial_joins_the_register_once_and_a_namesake_is_a_question(bench, cast):
    other = items.create(cast.analyst, name="Thermometer", serial="2", owner=cast.acme)
    first, second = (bench.start(bench.gauge, THREE) for _year in range(2))
    assert report_of(first, "1").equipment == report_of(second, "1").equipment
    assert (Item.objects.count(), report_of(first, "2").equipment) == (3, None)
    [question] = questions(first)
    assert list(question.choices) == [str(other.pk), "none"]
    done(batches.identify(cast.analyst, first.items.get(identity="2"), None).batch)
    assert report_of(first, "2").equipment.name == "Gauge"


def test_one_signature_issues_all_with_one_mail_to_each_customer(
    bench, cast, browse, settings, mailoutbox, django_capture_on_commit_callbacks
):
    batch = bench.submit(bench.start(bench.gauge, THREE))
    assert batch.state == "in_review"
    settings.MAIL_ENABLED = True
    with django_capture_on_commit_callbacks(execute=True):
        batch = bench.sign(batch)
    numbers = [report_of(batch, name).number for name in "123"]
    assert (batch.state, sorted(set(numbers))) == ("issued", numbers)
    assert [report_of(batch, name).verdict for name in "123"] == ["pass", "fail", "pass"]
    told = {mail.to[0]: [n for n in numbers if n in mail.body] for mail in mailoutbox}
    assert told == {cast.customer.email: numbers[:2], cast.other_customer.email: numbers[2:]}
    assert len(mailoutbox) == 2
    assert Event.objects.filter(action="approved", subject_type="reports.report").count() == 3

    reports.withdraw(cast.manager, report_of(batch, "2"), "The wrong gauge")
    archive = browse(cast.analyst).get(f"/batches/{batch.pk}/pdf/").content
    assert zipfile.ZipFile(io.BytesIO(archive)).namelist() == [
        f"{numbers[0]}_1.pdf",
        f"{numbers[2]}_3.pdf",
    ]
    workbook = browse(cast.customer).get("/batches/results/xlsx/").content
    rows = list(load_workbook(io.BytesIO(workbook)).active.values)[1:]
    assert [(row[0], row[9], row[10], row[12], row[15]) for row in rows] == [
        (numbers[0], "100 kPa", 0, "kPa", "Pass"),
        (numbers[0], "200 kPa", 0, "kPa", "Pass"),
    ]
    with refused("conflict", "The report of 1 has been signed"):
        bench.add(batch, gauges(("Acme Gases", "1", 0.3)), reason="Again")


def test_a_stopped_or_held_report_does_not_stop_the_others(bench, cast):
    [heading, *rows] = THREE.splitlines()
    held = rows[2].rpartition(",")[0]
    batch = bench.submit(
        bench.start(bench.gauge, "\n".join([heading, *rows[:2], held, *rows[3:5]]))
    )
    assert states(batch) == {"1": "in_review", "2": "in_review", "3": "draft"}
    batch = bench.sign(batch)
    assert states(batch) == {"1": "issued", "2": "in_review", "3": "draft"}
    assert [(left["identity"], left["code"]) for left in batch.job.result] == [("2", "other_count")]
    hold = evaluate(report_of(batch, "2")).findings[0]
    batch = bench.sign(batch, {hold.id: "The third reading was lost"})
    assert report_of(batch, "2").kept_findings[0]["reason"] == "The third reading was lost"


def test_a_report_that_changed_after_it_was_read_is_not_issued(bench, cast):
    batch = bench.submit(bench.start(bench.gauge, THREE))
    seen = dict(Report.objects.values_list("pk", "revision"))
    bench.submit(bench.add(batch, gauges(("Acme Gases", "2", 0)), reason="Misread"))
    # This change has not even reached its report when the worker signs.
    review.sign(cast.manager, batch, seen, {})
    batches.update_item(cast.analyst, batch.items.get(identity="3"), order_number="PO-1")
    assert states(done(batch)) == {"1": "issued", "2": "in_review", "3": "draft"}


def test_whoever_gave_readings_cannot_approve_them(bench, cast):
    batch = done(batches.start(cast.analyst, bench.gauge))
    batch = bench.add(batch, gauges(("Nobody", "1", 0)), actor=cast.manager)
    batches.name_customer(cast.analyst, batch, [batch.items.get().pk], cast.acme)
    batch = bench.submit(done(batch))
    with refused("own_work"):
        bench.sign(batch)
    seen = dict(Report.objects.values_list("pk", "revision"))
    with refused("not_authorised"):
        review.sign(cast.unauthorised_manager, batch, seen, {})
    with pytest.raises(PermissionDenied):
        review.sign(cast.analyst, batch, seen, {})


def test_changes_on_a_reports_own_pages_are_kept_and_changed_readings_held(bench, cast):
    batch = bench.start(bench.gauge, GAUGES)
    report = report_of(batch, "007")
    report.tables[0]["rows"][0]["inputs"]["p"] = "99.9; 100.1; 100.3"
    report.tables[0]["rows"][1]["inputs"]["p"] = "200.10; 200.20; 200.30"
    drafts.save(cast.analyst, report, report.revision, opinions="Replace it", tables=report.tables)
    assert findings(batch, "007") == [("hold", "differs_from_batch")]
    batches.update(cast.analyst, batch, order_number="PO-7")
    batch = bench.add(batch, GAUGES.replace("199.8", "200.1"), reason="Misread")
    report, rows = report_of(batch, "007"), results(batch, "007")
    assert (report.opinions, report.order_number) == ("Replace it", "PO-7")
    assert [rows["before 100 kPa"].value, rows["after 200 kPa"].value] == pytest.approx([0.1, 0])


def test_returning_and_discarding(bench, cast, browse):
    batch = bench.submit(bench.start(bench.gauge, THREE))
    assert browse(cast.assessor).get(batch.get_absolute_url()).status_code == 404
    with refused("conflict", "cannot be discarded"):
        batches.discard(cast.analyst, batch, "A trial")
    review.send_back(cast.manager, batch, "Check gauge 2")
    assert set(Report.objects.values_list("state", "review_comment")) == {
        ("draft", "Check gauge 2")
    }
    batch = done(batches.discard(cast.analyst, batch, "A trial"))
    assert (batch.state, Report.objects.count(), batch.files.count()) == ("discarded", 0, 1)
    assert (Event.objects.first().action, Event.objects.first().reason) == ("discarded", "A trial")
    with refused("conflict", "has been discarded"):
        bench.add(batch, THREE)


def test_monte_carlo_is_run_for_all_the_reports_at_once(bench, cast, monkeypatch):
    monkeypatch.setattr("apps.reports.results.measuring.TRIALS", 20_000)
    simulated = Job(cast).approve_budget(GAUGE, method="monte_carlo")
    table = Table(budget=simulated.pk, rows=[Row(label="100 kPa", nominal="100")])
    section = Section(table=table, measured=[Measured(name="p", count=3)], nominal_input="p0")
    rows = [f"Acme Gases,{n},100.{n},100.{n + 1},100.{n + 2}" for n in range(6)]
    text = "\n".join(["Customer,Serial,Reading 1,Reading 2,Reading 3", *rows])
    batch = bench.start(bench.procedure(Plan(sections=[section]), None, "calibration"), text)
    assert ("stop", "not_simulated") in findings(batch, "5")
    batch = bench.submit(done(simulating.simulate(cast.analyst, batch)))
    assert set(states(batch).values()) == {"in_review"}
    assert results(batch, "5")["100 kPa"].value == pytest.approx(0.6, abs=0.02)
