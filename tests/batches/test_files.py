"""How files are understood, and what is asked or refused."""

import hashlib
import io
import math

import pytest
from django.utils import translation
from openpyxl import load_workbook

from apps.audit.models import Event
from apps.batches import exports
from apps.batches.layout import Layout
from apps.batches.models import MOST_ITEMS, Batch
from apps.batches.summary import Summary
from apps.equipment.models import Item
from apps.procedures.plan import RESULT, Measured, Plan, Section
from apps.reports.results.tables import Row, Table
from labunc.tables import Sheet, write_workbook
from tests.batches.bench import (
    GAUGES,
    RUN,
    SAMPLES,
    STANDARDS,
    findings,
    gauges,
    report_of,
    results,
)
from tests.support import refused

pytestmark = pytest.mark.any_database


def readings(delivery):
    delivery.refuse_faults()
    items = (item for file in delivery.files for item in file.items.values())
    return {
        (item.identity, *place): [float(text) for text in reading.texts]
        for item in items
        for place, reading in item.readings.items()
    }


def test_a_file_makes_a_complete_draft_and_stays_with_its_hash(bench, cast):
    batch = bench.start(bench.gauge, GAUGES)
    report, rows = report_of(batch, "007"), results(batch, "007")
    assert findings(batch, "007") == []
    assert [round(row.value, 9) for row in rows.values()] == [2.0, 0.2, 0.1, -0.1]
    assert rows["after 100 kPa"].u == pytest.approx(math.hypot(0.1 / math.sqrt(3), 0.1))
    assert [row.verdict for row in rows.values()] == ["fail", "pass", "pass", "pass"]
    assert {row.measured_by for row in rows.values()} == {"Ann Analyst"}
    assert (report.customer, report.procedure) == (cast.acme, bench.gauge)
    assert report.equipment == Item.objects.get(owner=cast.acme, serial="007", name="Gauge")
    digest = hashlib.sha256(GAUGES.encode()).hexdigest()
    assert batch.files.get().file.sha256 == digest
    assert Event.objects.get(action="file attached").after["sha256"] == digest


def test_every_layout_gives_the_same_readings(bench):
    wanted = {("7", "before", "100 kPa", "p"): [100.1, 100.2, 100.3]}
    layouts = [
        "Serial,Stage,Point,Reading\n" + "".join(f"7,before,100 kPa,100.{n}\n" for n in (1, 2, 3)),
        "Serial;Stage;100 kPa #1;100 kPa #2;100 kPa #3\n7;As found;100,1;100,2;100,3\n",
        "Rep 3,Rep 1,Rep 2,Point,Stage,Serial\n100.3,100.1,100.2,100 kPa,before,7\n",
        "Serial,Stage,Replicate,100 kPa\n" + "".join(f"7,before,{n},100.{n}\n" for n in (1, 2, 3)),
        "S/N,Point,As found 1,As found 2,As found 3\n7,100kPa,100.1,100.2,100.3\n",
        "기기번호,단계,교정점,1회 (hPa),2회 (hPa),3회 (hPa)\n7,조정 전,100 kPa,1001,1002,1003\n",
        "Serial,Stage,Point,Value,Unit\n7,before,100 kPa,100100,Pa\n"
        "7,before,100 kPa,1002,hPa\n7,before,100 kPa,100.3,kPa\n",
    ]
    for text in layouts:
        assert readings(bench.read(bench.gauge, text)) == wanted, text


def test_the_empty_sheet_is_read_without_a_mapping(bench, settings):
    for procedure, count in ((bench.gauge, 12), (bench.water, 6)):
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                sheet = exports.empty_sheet(Layout(procedure)).content
            headings = [cell.value for cell in load_workbook(io.BytesIO(sheet)).active[1]]
            others = [None] * (len(headings) - count - 2)
            filled = [headings, ["X-1", "Acme Gases", *others, *(n + 0.5 for n in range(count))]]
            read = readings(bench.read(procedure, write_workbook([Sheet("S", filled)])))
            assert {value for values in read.values() for value in values} == {
                n + 0.5 for n in range(count)
            }


def test_a_faulty_file_names_its_cell_and_changes_nothing(bench):
    faulty = {
        "2.csv, cell F3: “2OO.2” is not a number.": GAUGES.replace("200.2", "2OO.2"),
        "cell E2: “<5” is not a number.": GAUGES.replace("101.9", "<5"),
        "code for an overload": GAUGES.replace("101.9", "9.9E37"),
        "cell A3: This row has no serial": GAUGES.replace("007,As found,200", ",As found,200"),
        "cell A4: Another row gives 007 “Acme Gases”": GAUGES.replace(
            "Acme Gases,007,As left,100", "Rival Works,007,As left,100"
        ),
        "cannot be converted": GAUGES.replace("Reading 1", "Reading 1 (mm)"),
    }
    procedure, last = bench.gauge, Event.objects.first()
    for saying, text in faulty.items():
        code = bench.read(procedure, text).faults[0].code
        with refused(code, saying):
            bench.start(procedure, gauges(("Acme Gases", "1", 0)), text)
    assert (Batch.objects.count(), Item.objects.count(), Event.objects.first()) == (0, 0, last)


def test_what_is_not_known_is_asked_and_the_answer_is_used(bench):
    text = "Serial,Phase,Point,P1,P2,P3\n7,pre,one bar,100.1,100.2,100.3\n7,pre,leak,1,2,3\n"

    def asked(**answers):
        delivery = bench.read(bench.gauge, text, answers=answers)
        return [(fault.code, fault.field) for fault in delivery.faults] or readings(delivery)

    assert asked() == [("unknown_column", "upload.0.B1")]
    columns = {"phase": {"role": "stage"}}
    assert asked(columns=columns) == [
        ("unknown_point", "upload.0.C2"),
        ("unknown_point", "upload.0.C3"),
    ]
    points = {"one bar": {"point": "100 kPa"}, "leak": {"role": "ignored"}}
    assert asked(columns=columns, points=points) == [("unknown_stage", "upload.0.B2")]
    assert asked(columns=columns, points=points, stages={"pre": "before"}) == {
        ("7", "before", "100 kPa", "p"): [100.1, 100.2, 100.3]
    }


def test_what_is_left_out_is_noted_with_the_file(bench):
    [file] = bench.read(bench.water, "Sample,Note,pH\nRinse,,5.5\nA,Cloudy,7.1\n").files
    assert [remark.text() for remark in file.remarks] == [
        "Columns not imported: “Note”.",
        "Rows that were left out, as the mapping says: 2.",
    ]


def test_columns_that_only_look_like_replicates_are_questions(bench):
    for headings in ("Pb 206,Pb 208", "Pb (cps),Pb (µg/L)", "Pb,Lead"):
        faults = bench.read(bench.water, f"Sample,{headings}\nA,10.5,20.5\n").faults
        assert [fault.code for fault in faults] == ["unknown_column"] * 2, headings
    no_stage = "Serial,Point,Reading\n7,100 kPa,100.1\n"
    assert [fault.code for fault in bench.read(bench.gauge, no_stage).faults] == ["unknown_stage"]


def test_a_long_file_is_the_same_run_as_a_wide_one(bench):
    rows = [line.split(",") for line in RUN.splitlines()[1:]]
    long = ["Sample,Type,Standard (µg/L),Dilution,Analyte,Response"] + [
        ",".join([*row[:4], analyte, row[column]])
        for row in rows
        for analyte, column in (("Pb", 4), ("Zinc", 5))
    ]
    wide, other = (bench.read(bench.water, text) for text in (RUN, "\n".join(long)))
    assert readings(other) == readings(wide)
    assert other.files[0].lines == wide.files[0].lines
    assert other.files[0].control_values == wide.files[0].control_values


def test_what_would_be_misread_is_refused(bench):
    faulty = {
        "contradiction": RUN.replace("B,Sample,,2,501", "B,Sample,,5,501"),
        "no_line": "\n".join(STANDARDS.splitlines()[:3]),
        "missing": RUN.replace("S1,Std,5", "S1,Std,"),
        "unknown_control": RUN.replace("QC,QC", "CCV,QC"),
        "unknown_kind": RUN.replace("A,Sample", "A,Spike"),
        "not_a_number": SAMPLES.replace("6.9", "#DIV/0!"),
    }
    for code, text in faulty.items():
        assert {fault.code for fault in bench.read(bench.water, text).faults} == {code}
    twice = SAMPLES + "A,Acme Gases,7.3\n"
    with refused("contradiction", "A has “7.10” for this already, in row 2"):
        bench.start(bench.water, twice)


def test_readings_beyond_the_procedures_count_are_a_hold(bench):
    batch = bench.start(bench.gauge, GAUGES.replace("As left,100", "As found,100"))
    assert ("hold", "other_count") in findings(batch, "007")


def test_a_point_is_left_out_with_its_reason(bench):
    text = GAUGES.replace("Reading 3", "Reading 3,Left out because")
    batch = bench.start(bench.gauge, text.replace("199.8,199.9,200.0", ",,,It leaks"))
    assert results(batch, "007")["after 200 kPa"].omitted == "It leaks"


def test_a_batch_holds_no_more_than_its_limit(bench):
    rows = "".join(f"W{n},7.{n}\n" for n in range(MOST_ITEMS + 1))
    with refused("too_large", "at most 500 items"):
        bench.start(bench.water, f"Sample,pH\n{rows}")


def test_a_dilution_beside_an_analyte_that_takes_none_is_not_lost_in_silence(bench):
    long = "Sample,Analyte,Result,Dilution\nA,pH,7.1,{}\n"
    assert [f.code for f in bench.read(bench.water, long.format(5)).faults] == ["unused_dilution"]
    assert readings(bench.read(bench.water, long.format(1))) == {("A", "", "pH", "value"): [7.1]}
    wide = "Sample,Customer,pH,Dilution\nA,Acme Gases,7.1,5\nB,Acme Gases,7.1,1\n"
    batch = bench.start(bench.water, wide)
    assert [("warning", "unused_dilution") in findings(batch, n) for n in "AB"] == [True, False]


def test_a_word_is_refused_for_a_number_and_for_another_amount_of_sample(bench):
    faults = bench.read(bench.water, SAMPLES.replace("6.9", "불검출")).faults
    assert [fault.code for fault in faults] == ["not_a_number"]
    table = Table(rows=[Row(label="Coliforms", unit="/100 mL")], characteristic_by_label=True)
    plan = Plan(sections=[Section(table=table, measured=[Measured(name=RESULT)])])
    limit = {"name": "Coliforms", "unit": "/100 mL", "conforming": ["Absent"]}
    procedure = bench.procedure(plan, [limit | {"nonconforming": ["Present"]}], "test")
    text = "Sample,Customer,Analyte,Result,Unit\nA,Acme Gases,Coliforms,Absent,{}\n"
    assert [f.code for f in bench.read(procedure, text.format("/mL")).faults] == ["other_amount"]
    batch = bench.start(procedure, text.format("/100mL") + "B,Acme Gases,,,\n")
    assert results(batch, "A")["Coliforms"].verdict == "pass"
    summary = Summary.model_validate(batch.items.get(identity="B").summary)
    assert "not_entered" in [finding.notice.code for finding in summary.findings]


def test_a_customers_sample_is_one_whatever_it_is_called(bench):
    text = "Sample,Customer,pH\nRinse,Acme Gases,9.1\nStandard 2,Acme Gases,9.2\nRinse 2,,7.0\n"
    assert [key[0] for key in readings(bench.read(bench.water, text))] == ["Rinse", "Standard 2"]
