"""From a procedure's blanks to a report, and that report against its procedure."""

import math

import pytest

from apps.procedures.blanks import Place, blanks_of
from apps.procedures.filling import Observations, filled_tables
from apps.reports.evaluation import evaluate
from apps.versions import drafts
from apps.versions import services as versions
from tests.procedures import records

READINGS = {
    Place("", "1 V", "reading"): "1.001 1.002 1.003",
    Place("", "10 V", "reading"): [10.002, 10.004, 10.006],
}


def approved(cast, plan=(), **changes):
    section = records.section(records.draft_budget(cast)) | changes
    return records.approve(cast, records.draft(cast, section, plan=plan))


def findings(report):
    return [(each.level, each.notice.code) for each in evaluate(report).findings]


def test_the_readings_alone_make_a_report_without_a_finding(cast):
    report = records.report(cast.analyst, approved(cast), cast.acme, READINGS)
    evaluation = evaluate(report)
    row = evaluation.snapshot.tables[0].rows[1]
    assert row.value == pytest.approx(0.004)
    assert row.u == pytest.approx(math.sqrt(0.002**2 / 3 + 0.001**2 / 12 + 0.0003**2))
    assert (evaluation.findings, report.method) == ([], "Direct comparison")


def test_blanks_come_in_the_order_of_the_work_and_a_shared_one_comes_once(cast):
    section = records.section(
        records.draft_budget(cast),
        rows=[{"label": "A", "nominal": "1"}, {"label": "B", "nominal": "2"}],
    )
    section["measured"].append({"name": "step", "per": "item"})
    blanks = blanks_of(records.draft(cast, section, plan={"has_stages": True}).planned)
    assert [(*b.place, b.heading, b.unit) for b in blanks] == [
        ("before", "A", "reading", "Reading", "V"),
        ("", "", "step", "Resolution", "V"),
        ("before", "B", "reading", "Reading", "V"),
        ("after", "A", "reading", "Reading", "V"),
        ("after", "B", "reading", "Reading", "V"),
    ]


def test_an_unadjusted_item_is_reported_once(cast):
    plan = records.draft(cast, plan={"has_stages": True}).planned
    cells = {Place("before", "1 V", "reading"): "1 1 2", Place("after", "1 V", "reading"): "3 3 4"}

    def readings(**more):
        tables = filled_tables(plan, Observations(cells, **more))
        return [(table.stage, table.rows[0].inputs["reading"]) for table in tables]

    assert readings() == [("before", "1 1 2"), ("after", "3 3 4")]
    assert readings(is_unadjusted=True) == [("both", "1 1 2")]


def test_a_blank_that_is_left_empty_stops_the_report(cast):
    first = dict(list(READINGS.items())[:1])
    report = records.report(cast.analyst, approved(cast), cast.acme, first)
    assert [n.field for n in evaluate(report).stops] == ["tables.0.rows.1.inputs.reading"]


@pytest.mark.parametrize(
    ("changes", "is_held"),
    [
        ({"notes": {"10 V": {"highest": 0.004}}}, False),
        ({"notes": {"10 V": {"highest": 0.0039}}}, True),
        (
            {"measured": [{"name": "reading", "count": 3, "lowest": 1.002, "highest": 10.004}]},
            False,
        ),
        ({"measured": [{"name": "reading", "count": 3, "lowest": 1.003}]}, True),
    ],
)
def test_a_value_outside_a_stated_range_is_a_hold(cast, changes, is_held):
    report = records.report(cast.analyst, approved(cast, **changes), cast.acme, READINGS)
    assert findings(report) == [("hold", "outside_procedure_range")] * is_held


def test_a_superseded_or_retired_procedure_holds_its_reports(cast):
    first = approved(cast)
    report = records.report(cast.analyst, first, cast.acme, READINGS)
    second = records.approve(cast, versions.revise(cast.analyst, first, "Clearer wording"))
    assert findings(report) == [("hold", "superseded_procedure")]
    versions.retire(cast.manager, second, "Sold")
    assert findings(report) == [("hold", "retired_procedure")]


@pytest.mark.parametrize(
    ("edit", "departs"),
    [
        (lambda rows: rows[0]["inputs"].update(step="0.0010"), False),
        (lambda rows: rows[0]["inputs"].update(step="0.0001"), True),
        (lambda rows: rows.pop(), True),
    ],
)
def test_a_report_that_departs_from_its_procedure_says_so(cast, edit, departs):
    report = records.report(cast.analyst, approved(cast), cast.acme, READINGS)
    tables = report.tables
    edit(tables[0]["rows"])
    drafts.save(cast.analyst, report, report.revision, tables=tables)
    assert findings(report) == [("warning", "departs")] * departs
