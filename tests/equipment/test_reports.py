"""Expected figures are worked by hand from the rows in `standards`."""

import io
import json
import math
import zipfile

import lxml.html
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.assurance import pack
from apps.budgets.supplier import origin_of as result_of
from apps.equipment.models import Certificate
from apps.equipment.origins import origin_of
from apps.equipment.reading import dcc
from apps.equipment.services import items, records
from apps.laboratory.models import Laboratory
from apps.reports import services
from apps.reports.evaluation import evaluate
from apps.reports.results.corrections import Corrections
from apps.versions import drafts
from apps.versions import services as versions
from tests.crms.materials import approve, day
from tests.equipment.standards import (
    WEIGHTS,
    budget,
    calibrator,
    certificate,
    draft_certificate,
    item,
    points,
    taken,
    voltmeter_budget,
)
from tests.reports.job import Job
from tests.support import refused, resubmit


class Bench(Job):
    """A calibrator, and calibrations against it."""

    def __init__(self, cast):
        super().__init__(cast)
        self.standard = calibrator(cast, serial="77", group="Calibrators")
        self.budget = voltmeter_budget(cast, self.standard)

    def table(self, *volts, error=1e-4, **settings):
        rows = [{"nominal": v, "inputs": {"setpoint": v, "reading": v + error}} for v in volts]
        return {"budget": self.budget.pk, "rows": rows, **settings}

    def calibration(self, *tables, days_ago=0, **changes):
        dates = dict.fromkeys(("received_on", "work_began_on", "work_ended_on"), day(-days_ago))
        content = {"kind": "calibration", "agreement": None, "traceability": "", **dates}
        return self.draft(*tables or [self.table(10)], **content | changes)


@pytest.fixture
def bench(cast, monkeypatch):
    monkeypatch.setattr("apps.core.pdf._lay_out", lambda markup, **options: (b"%PDF-", []))
    return Bench(cast)


def microvolts(report, **options):
    return [round(1e6 * row.value, 6) for row in evaluate(report, **options).snapshot.results]


def found(report):
    return [(finding.level, finding.notice.code) for finding in evaluate(report).findings]


def test_each_row_takes_its_own_point_and_the_report_keeps_it(bench, cast, api, browse):
    draft = bench.calibration(bench.table(1, 4, 10))
    assert found(draft) == []
    report = bench.issue(draft)
    certificate(cast, bench.standard, 0, points=points((1, 0, 1e-6), (10, 0, 1e-6)))
    rows = list(report.snapshot.results)
    assert [row.value for row in rows] == pytest.approx([98e-6, 104e-6, 116e-6])
    limits_and_U = [(7e-6, 4e-6), (20e-6, 20e-6), (50e-6, 20e-6)]
    expected = [math.hypot(limit / math.sqrt(3), U / 2) for limit, U in limits_and_U]
    assert [row.u for row in rows] == pytest.approx(expected)
    [citation] = report.snapshot.standards
    assert citation.text == (
        "CAL-1 Calibrator, serial number 77: certificate N-30 of Test Institute, "
        f"calibrated on {day(-30)}, due on {bench.standard.due_after(day(-30))}"
    )
    page = browse(cast.assessor).get(report.get_absolute_url()).text
    assert '<td>CAL-1, N-30</td><td>4 V</td><td class="number">−0.000004 V</td>' in page
    used = api(cast.assessor).get(f"/api/v1/equipment/{bench.standard.pk}/reports/").json()
    assert [row["number"] for row in used["results"]] == [report.number]


def test_the_certificate_is_that_of_the_day_also_through_a_chain(bench, cast):
    correction = origin_of(bench.standard, "correction", "DC voltage")
    ten_volts = {"name": "x", "value": 10, "unit": "V"}
    inner = approve(cast, budget(cast, "y = c", taken("c", correction, "x"), ten_volts))
    outer = approve(cast, budget(cast, "y = -a", taken("a", result_of(inner, "y"), "")))
    certificate(cast, bench.standard, 5, points=points((1, 0, 1e-6), (10, -40e-6, 1e-6)))
    tables = bench.table(10), {"budget": outer.pk, "rows": [{"label": "Chained"}]}
    assert microvolts(bench.calibration(*tables, days_ago=6)) == [116, 16]
    assert microvolts(bench.calibration(*tables, days_ago=5)) == [140, 40]


def test_a_new_certificate_under_a_review_stops_the_issue(bench, cast):
    report = drafts.submit(cast.analyst, bench.calibration())
    certificate(cast, bench.standard, 1)
    with refused("conflict", "has changed since it was submitted"):
        services.issue(cast.manager, report, report.revision)


def test_a_point_beyond_the_certificate_or_a_day_before_it_is_a_stop(bench):
    [stop] = evaluate(bench.calibration(bench.table(10, 10.5))).stops
    assert (stop.code, stop.field) == ("beyond_certificate", "tables.0.rows.1.inputs.setpoint")
    assert ("stop", "no_certificate") in found(bench.calibration(days_ago=31))


def test_an_overdue_standard_is_held_from_the_day_after_its_due_date(bench, cast):
    certificate(cast, bench.standard, 20, due_on=day(-3))
    assert found(bench.calibration(days_ago=3)) == []
    overdue = bench.calibration(days_ago=2)
    assert found(overdue) == [("hold", "overdue_standard")]
    with refused("overdue_standard"):
        bench.approve(overdue)


def test_work_is_held_if_its_standard_was_out_of_service_then_or_is_now(bench, cast):
    held = [("hold", "standard_out_of_service")]
    items.log(cast.analyst, bench.standard, "out_of_service", day(-10), "Dropped")
    assert found(bench.calibration(days_ago=11)) == held
    items.log(cast.manager, bench.standard, "in_service", day(-5), "Checked")
    assert [found(bench.calibration(days_ago=n)) for n in (11, 10, 6, 5)] == [[], held, held, []]
    items.log(cast.analyst, bench.standard, "out_of_service", day(-2), "It reads high")
    items.log(cast.manager, bench.standard, "in_service", day(-2), "A lead was replaced")
    assert [found(bench.calibration(days_ago=n)) for n in (2, 1)] == [held, []]


def test_a_later_calibration_holds_the_work_that_it_puts_in_doubt(bench, cast):
    adjusted = points((1, 2e-6, 4e-6), (10, 0, 20e-6, -420e-6))
    later = draft_certificate(cast, bench.standard, 5, points=adjusted)
    assert found(bench.calibration(days_ago=6)) == []
    assert found(bench.calibration()) == [("hold", "unapproved_certificate")]
    approve(cast, records.save(cast.analyst, later, later.revision, out_of_tolerance=True))
    before = bench.calibration(bench.table(1, 5.5, 10), days_ago=6)
    assert found(before) == [("hold", "found_out_of_tolerance")]
    assert found(bench.calibration()) == []
    across = bench.calibration(days_ago=6, work_ended_on=day(0))
    assert found(across) == [("hold", "calibrated_during_work")]

    as_found = {origin_of(bench.standard): later.calibration.as_found}
    assert microvolts(before) == [98, 107, 116]
    assert microvolts(before, corrections=Corrections(as_found)) == [98, 309, 520]


def test_a_like_standard_is_chosen_on_the_report_s_form(bench, cast, browse):
    second = calibrator(cast, "CAL-2", group="Calibrators")
    certificate(cast, second, 9, points=points((1, 0, 1e-6), (10, 50e-6, 1e-6)))
    other, report, client = calibrator(cast, "OTHER"), bench.calibration(), browse(cast.analyst)
    role = origin_of(bench.standard)
    chosen = {role: origin_of(second), "other_standards": [origin_of(other)]}
    resubmit(client, client.get(report.url("edit")), **chosen)
    report.refresh_from_db()
    assert microvolts(report) == [50]
    cited = [citation.text.split()[0] for citation in evaluate(report).snapshot.standards]
    assert cited == ["CAL-2", "OTHER"]
    for unlike in ({role: origin_of(other)}, {origin_of(other): origin_of(second)}):
        assert ("stop", "invalid_value") in found(bench.calibration(chosen_standards=unlike))
    assert found(bench.calibration(other_standards=["crm:1"])) == [("stop", "invalid_value")]


def test_typed_traceability_is_needed_only_without_a_standard(bench):
    row = {"nominal": 1, "value": 0.01, "U": 0.02, "k": 2, "unit": "V"}
    typed = {"uncertainty_source": "Validation", "rows": [row]}
    assert [stop.field for stop in evaluate(bench.calibration(typed)).stops] == ["traceability"]
    assert found(bench.calibration(typed, other_standards=[origin_of(bench.standard)])) == []


def test_a_row_names_the_members_where_two_combinations_would_do(bench, cast, browse):
    weights = item(cast, "W")
    certificate(cast, weights, members=WEIGHTS)
    load = {"name": "L", "value": 50, "unit": "g", "per_sample": True}
    mass = taken("m", origin_of(weights, "value"), "L")
    rows = [{"label": "a", "inputs": {"L": 70}, "members": m} for m in ("", "50 g+ 20  g*")]
    table = {"budget": approve(cast, budget(cast, "y = m", mass, load, unit="g")).pk, "rows": rows}
    evaluation = evaluate(bench.calibration(table))
    assert [stop.field for stop in evaluation.stops] == ["tables.0.rows.0.members"]
    [row] = evaluation.snapshot.results
    assert (row.value, row.u) == pytest.approx((69.99999, 27e-6), rel=1e-12)
    editor = browse(cast.analyst).get(reverse("reports:table", args=[evaluation.work.report.pk, 0]))
    assert "Members used" in editor.text


def test_many_rows_ask_the_database_no_more_than_one(bench):
    def queries(*volts):
        report = bench.calibration(bench.table(*volts))
        with CaptureQueriesContext(connection) as asked:
            assert len(microvolts(report)) == len(volts)
        return len(asked)

    assert queries(*(1 + n / 10 for n in range(40))) == queries(1)


def test_a_report_about_a_registered_item_describes_and_dates_it(bench, cast, browse):
    meter = item(cast, "M-1", name="Meter", model="DV", serial="0042", owner=cast.acme)
    about = {"equipment": meter, "item": "", "item_identity": ""}
    earlier = bench.issue(
        bench.calibration(bench.table(10, fits_prefixes=True), days_ago=20, **about)
    )
    tables = bench.table(10, error=3e-4, stage="before"), bench.table(10, error=0, stage="after")
    later = bench.issue(bench.calibration(*tables, **about))
    assert (later.item, later.item_identity) == ("Meter, DV", "0042")
    meter.refresh_from_db()
    assert (meter.calibrated_on, meter.due_on) == (day(0), meter.due_after(day(0)))
    page = browse(cast.customer).get(meter.get_absolute_url())
    [chart] = page.context["charts"]
    # 200 µV in 20 days. The adjustment does not count.
    assert chart.outlook == "It moves by 3700 µV a year."
    assert earlier.number in page.text
    services.withdraw(cast.manager, later, "The wrong meter")
    meter.refresh_from_db()
    assert meter.calibrated_on == day(-20)


def test_an_item_s_page_starts_a_report_that_keeps_naming_it(cast, browse):
    meter, client = item(cast, "M/1", serial="0042", owner=cast.acme), browse(cast.analyst)
    [link] = lxml.html.fromstring(client.get(meter.get_absolute_url()).text).xpath(
        "//a[text()='Calibrate it']/@href"
    )
    assert "No item has this code." in resubmit(client, client.get(link), equipment="M").text
    resubmit(client, client.get(link))
    resubmit(client, client.get(meter.reports.get().url("edit")), method="Comparison")
    report = meter.reports.get()
    assert (report.kind, report.customer, report.method) == ("calibration", cast.acme, "Comparison")


def test_the_dcc_that_labunc_issues_is_read_back(bench):
    Laboratory.objects.update(country="KR")
    tables = bench.table(10, error=3e-4, stage="before"), bench.table(10, error=0, stage="after")
    report = bench.issue(bench.calibration(*tables))
    [result] = dcc.read(bytes(report.dcc.content), "17", "error", False).results
    assert (result.point, result.unit, result.result, result.as_found) == (10, "V", 16e-6, 316e-6)


def test_a_report_cannot_be_about_the_wrong_item(bench, cast):
    rivals = item(cast, "R-1", owner=cast.rival)
    assert found(bench.calibration(equipment=rivals)) == [
        ("stop", "other_owner"),
        ("stop", "other_item"),
    ]
    itself = bench.calibration(equipment=bench.standard, item_identity="No. 77")
    assert found(itself) == [("stop", "own_standard")]


def test_the_laboratory_s_own_certificate_serves_and_the_pack_follows_the_chain(
    bench, cast, browse, monkeypatch
):
    working = item(cast, "WORK")
    own = bench.issue(
        bench.calibration(bench.table(1, 10, sign="error"), equipment=working, item_identity="")
    )
    url = reverse("equipment_certificates:adopt", args=[own.pk])
    client = browse(cast.analyst)
    assert "of another kind" in client.post(url, {"meaning": "correction"}).text
    resubmit(client, client.get(url))
    adopted = Certificate.objects.get(item=working)
    assert (adopted.state, adopted.name, adopted.file) == ("in_review", own.number, own.pdf)
    altered = [adopted.points[0] | {"result": 0.0}]
    with refused("invalid_value", "must stay those of"):
        records.save(cast.analyst, adopted, adopted.revision, points=altered)
    adopted.refresh_from_db()
    versions.approve(cast.manager, adopted, adopted.revision)

    inputs = taken("c", origin_of(working, "correction", "V"), "x")
    at_ten = {"name": "x", "value": 10, "unit": "V", "per_sample": True}
    rows = [{"label": "10 V", "inputs": {"x": 10}}]
    table = {"budget": approve(cast, budget(cast, "y = c", inputs, at_ten)).pk, "rows": rows}
    report = bench.issue(bench.calibration(table))
    assert microvolts(report) == [-116]
    monkeypatch.setattr(pack, "MOST_BUDGET_PDFS", 0)
    packed = zipfile.ZipFile(io.BytesIO(pack.export(cast.assessor, report).content))
    assert f"standards/EC-0002-v1/certificate/{own.number}.pdf" in packed.namelist()
    assert json.loads(packed.read("standards/EC-0001-v1/record.json"))["item"]["code"] == "CAL-1"
    checklist = browse(cast.assessor).get(reverse("assurance:checklist", args=[report.pk]))
    assert "file for EC-0001 v1 is not held here" in checklist.text

    services.withdraw(cast.manager, own, "A slip")
    assert found(bench.calibration(table)) == [("hold", "invalid_certificate")]
