"""A run of samples: the day's line, its controls and blanks, and measuring again."""

import math
from datetime import timedelta

import pytest
from django.utils import timezone

from apps.batches.observed import Point
from apps.budgets.starters.parts import budget, part, quantity
from apps.procedures.plan import RESULT, Measured, Plan, Section
from apps.reports import services as reports
from apps.reports.evaluation import evaluate
from apps.reports.results.tables import Row, Table
from apps.trueness.services import charts
from tests.batches.bench import (
    CONTROL,
    RESPONSES,
    RUN,
    SAMPLES,
    STANDARDS,
    findings,
    report_of,
    results,
    states,
)
from tests.support import refused

BAD_RUN = RUN.replace("1099", "1399").replace("1101", "1401")  # The control reads 6.5 µg/L.


def test_two_files_are_joined_and_read_back_from_the_days_line(bench, cast):
    batch = bench.start(bench.water, RUN, SAMPLES)
    a, b = results(batch, "A"), results(batch, "B")
    assert [report_of(batch, name).customer for name in "AB"] == [cast.acme, cast.rival]
    assert findings(batch, "A") == findings(batch, "B") == []
    assert [a["Lead"].value, b["Lead"].value] == pytest.approx([0.004, 2 * 0.002])
    # Eurachem QUAM E.4, with s² = 16/2, b = 200, p = 2, n = 4, and Sxx = 125 about 7.5.
    of_the_line = math.sqrt(8) / 200 * math.sqrt(1 / 2 + 1 / 4 + 3.5**2 / 125)
    assert a["Lead"].u == pytest.approx(math.hypot(of_the_line, 0.02 * 4) / 1000)
    assert (a["pH"].display.value, b["Zinc"].text) == ("7.10", "< 0.002")


def test_results_come_on_different_days_from_different_people(bench):
    today = timezone.localdate()
    earlier = today - timedelta(days=2)
    batch = bench.start(bench.water, RUN, by="Kim", day=earlier, instrument="ICP-2")
    assert states(batch) == {"A": None, "B": None}
    batch = bench.add(batch, "Sample,Customer,Analyst,pH\nA,Acme Gases,Lee,7.1\n")
    report, rows = report_of(batch, "A"), results(batch, "A")
    assert (report.work_began_on, report.work_ended_on) == (earlier, today)
    assert (rows["Lead"].measured_by, rows["pH"].measured_by) == ("Kim", "Lee")
    [reading] = batch.items.first().observations.readings_at(Point("", "Lead"))
    assert (reading.instrument, reading.file, reading.rows) == ("ICP-2", "1.csv", [8, 9])


def test_another_days_standards_and_control_do_not_serve(bench):
    yesterday = timezone.localdate() - timedelta(days=1)
    batch = bench.start(bench.water, STANDARDS + CONTROL, day=yesterday)
    batch = bench.add(batch, STANDARDS.splitlines()[0] + "\n" + RESPONSES, SAMPLES)
    assert "Lead" not in results(batch, "A")
    assert ("hold", "no_control") in findings(batch, "A")
    batch = bench.add(batch, STANDARDS + CONTROL)
    assert findings(batch, "A") == []


def test_a_control_goes_onto_its_chart_once(bench):
    yesterday = timezone.localdate() - timedelta(days=1)
    batch = bench.start(bench.water, RUN, SAMPLES, day=yesterday)
    bench.add(batch, RUN)
    bench.start(bench.water, RUN.replace(",", ";").encode("utf-16"))
    assert list(bench.chart.results.values_list("day", "value")) == [(yesterday, pytest.approx(5))]
    bench.start(bench.water, RUN.replace("A,Sample", "C,Sample") + CONTROL)
    assert bench.chart.results.count() == 3


def test_a_control_that_is_out_holds_its_analyte_until_the_action(bench, cast):
    good, bad = (bench.start(bench.water, run, SAMPLES) for run in (RUN, BAD_RUN))
    [held] = evaluate(report_of(bad, "A")).findings
    assert (held.level, held.notice.code) == ("hold", "failed_control")
    assert held.notice.field == "tables.0.rows.0"
    assert findings(good, "A") == []
    assert states(bench.sign(bench.submit(bad))) == {"A": "in_review", "B": "in_review"}
    charts.record_action(cast.analyst, bench.chart, [bad.controls.get().result_id], "Remade")
    assert findings(bad, "A") == [("warning", "answered_control")]
    assert states(bench.sign(bad)) == {"A": "issued", "B": "issued"}


def test_an_amendment_is_held_by_the_control_of_its_original(bench, cast):
    batch = bench.submit(bench.start(bench.water, BAD_RUN, SAMPLES))
    [held] = evaluate(report_of(batch, "A")).findings
    bench.sign(batch, {held.id: "Confirmed by a second method"})
    amendment = reports.amend(cast.analyst, report_of(batch, "A"), "A slip")
    assert held.id in [finding.id for finding in evaluate(amendment).findings]


def test_a_high_blank_and_a_sample_above_the_standards_are_holds(bench):
    blank = "BLK,Blank,,1,101,99\nBLK,Blank,,1,103,101\n"
    run = (RUN + blank).replace("899", "3899").replace("901", "3901")
    batch = bench.start(bench.water, run, SAMPLES)
    holds = {f.notice.code: f.notice.field for f in evaluate(report_of(batch, "A")).findings}
    assert holds == {
        "high_blank": "tables.0.rows.1",
        "above_standards": "tables.0.rows.0.inputs.c0",
    }


def test_a_budget_that_corrects_for_the_blank_gets_the_runs(bench):
    document = budget(
        ["c = x - b"],
        {"name": "c", "unit": "mg/L"},
        quantity("x", "Found", 5, "mg/L", part("normal", u=0.1), per_sample=True),
        quantity("b", "Blank", 0.2, "mg/L", per_sample=True),
    )
    table = Table(budget=bench.budget(document), rows=[Row(label="Iron")])
    plan = Plan(sections=[Section(table=table, measured=[Measured(name=n) for n in "xb"])])
    text = "Sample,Customer,Iron\nBlank 1,,0.2\nA,Acme Gases,5.2\nBlank 2,,0.5\nB,Acme Gases,5.2\n"
    batch = bench.start(bench.procedure(plan, None, "test"), text)
    assert [results(batch, name)["Iron"].value for name in "AB"] == pytest.approx([5.0, 4.7])


def test_a_bound_in_place_of_a_reading_is_converted_and_diluted(bench):
    document = budget(
        ["c = x * f"],
        {"name": "c", "unit": "µg/L"},
        quantity("x", "Found", 0.05, "mg/L", part("normal", u=0.001), per_sample=True),
        quantity("f", "Dilution", 1, None, per_sample=True),
    )
    table = Table(budget=bench.budget(document), dilution="f", rows=[Row(label="Iron", loq="1")])
    measured = [Measured(name="x"), Measured(name="f", per="item")]
    procedure = bench.procedure(
        Plan(sections=[Section(table=table, measured=measured)]), None, "test"
    )
    text = "Sample,Customer,Dilution,Iron (mg/L)\nA,Acme Gases,5,<0.01\nB,Acme Gases,5,BQL\n"
    batch = bench.start(procedure, text)
    assert [results(batch, name)["Iron"].text for name in "AB"] == ["<50", "< 5"]


def test_a_sample_that_is_measured_again_keeps_both_results_and_the_reason(bench):
    batch = bench.start(bench.water, RUN, SAMPLES)
    again = STANDARDS + CONTROL + "A,Sample,,4,299,\nA,Sample,,4,311,\n"
    with refused("measured_again", "A, Lead. Say why"):
        bench.add(batch, again)
    assert batch.files.count() == 2
    batch = bench.add(batch, again, reason="A bubble in the tubing")
    rows = results(batch, "A")
    # Zinc was not run again, and keeps its own dilution.
    assert [rows["Lead"].value, rows["Zinc"].value] == pytest.approx([4 * 0.001025, 0.00202])
    [repeat] = batch.items.first().observations.repeats
    assert (repeat.point, repeat.reason) == ("Lead", "A bubble in the tubing")
    assert repeat.result.startswith("0.00400 ± ")
    assert [reading.texts for reading in repeat.readings] == [["899", "901"], ["1"]]
    assert ("warning", "measured_again") in findings(batch, "A")


def test_an_analyte_with_a_fixed_uncertainty_may_be_under_its_loq(bench):
    row = Row(label="Nitrate", unit="mg/L", U="0.05", k="2", loq="0.1")
    table = Table(uncertainty_source="Validation", rows=[row])
    plan = Plan(sections=[Section(table=table, measured=[Measured(name=RESULT)])])
    text = "Sample,Customer,Nitrate\nA,Acme Gases,N.D.\nB,Acme Gases,<0.1\n"
    batch = bench.start(bench.procedure(plan, None, "test"), text)
    assert [results(batch, name)["Nitrate"].text for name in "AB"] == ["< 0.1", "< 0.1"]
    assert findings(batch, "A") == findings(batch, "B") == []
    [undetermined] = bench.read(batch.procedure, "Sample,Nitrate\nC,n/d\n").faults
    assert undetermined.code == "not_a_number"


def test_a_file_of_two_days_has_a_line_for_each(bench):
    today = timezone.localdate()
    rows = ["Date,Sample,Standard,Dilution,Zinc"]
    for day, sample, slope in ((today - timedelta(days=1), "A", 50), (today, "B", 100)):
        rows += [f"{day},S,{x},,{slope * x + off}" for x, off in ((0, 1), (5, -2), (10, 1))]
        rows += [f"{day},{sample},,1,{response}" for response in (399, 401)]
    batch = bench.start(bench.water, "\n".join(rows), SAMPLES)
    assert [results(batch, name)["Zinc"].value for name in "AB"] == pytest.approx([0.008, 0.004])
