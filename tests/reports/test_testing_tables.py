"""Results as testing laboratories report them: LOQs, sums, typed digits and the day's line."""

import math

import pytest

from apps.reports import presentation
from tests.reports.budgets import budget
from tests.reports.job import stated

pytestmark = pytest.mark.any_database

PARTS = "abc"


def only_row(evaluation):
    assert evaluation.stops == []
    [row] = evaluation.snapshot.results
    return row


def typed(job, value, table=None, **cells):
    row = {"label": "A", "value": value, "U": "5 %", "k": 2, "unit": "µmol/mol", **cells}
    return job.evaluate(stated(rows=[row], **table or {}))


@pytest.mark.parametrize(
    ("value", "U", "shown"),
    [
        ("2.8", "0.12", ("2.8", "0.12")),
        ("2,80", "0.1", ("2.80", "0.1")),
        ("2.8", "0.1234", ("2.8", "0.12")),
        ("2.00", "5 %", ("2.00", "0.10")),
        ("2.00", "=sqrt(0.03^2 + (0.02*x)^2)", ("2.00", "0.050")),
    ],
)
def test_a_typed_result_keeps_its_digits(job, value, U, shown):
    display = only_row(typed(job, value, U=U)).display
    assert (display.value, display.U) == shown


def test_a_percentage_of_a_percentage_is_asked_about(job):
    assert typed(job, "2.0", unit="%").stops[0].field == "tables.0.rows.0.U"


@pytest.mark.parametrize("value", ["0.04", "N.D.", "불검출", "<0.1", "< LOQ"])
def test_a_result_under_the_loq_is_that_bound(job, value):
    row = only_row(typed(job, value, loq=0.1))
    assert (row.text, row.display, row.value, row.verdict) == ("< 0.1", None, None, "pass")


def test_the_laboratorys_word_is_explained_and_an_loq_above_the_limit_does_not_pass(job):
    evaluation = typed(job, "N.D.", {"below_loq": "불검출"}, loq=5)
    assert (only_row(evaluation).text, only_row(evaluation).verdict) == ("불검출", "no_statement")
    assert [note.code for _, note in presentation.sections(evaluation.snapshot)[0].notes] == [
        "under_loq"
    ]


def test_reporting_digits_that_hide_a_failure_are_pointed_out(job):
    job.agreement = job.agree(
        {"name": "Methane", "unit": "µmol/mol", "upper": 4.4},
        rule={"guard_band": {"method": "none"}},
    )
    row = only_row(typed(job, 4.43, U=0.02, decimals=1))
    assert (row.display.value, row.display.U, row.verdict) == ("4.4", "0.1", "fail")
    assert [note.text() for note in row.decision.warnings] == [
        "On the printed figures the verdict would be: pass."
    ]


def test_a_number_without_uncertainty_is_printed_but_never_judged(job):
    table = {"without_uncertainty": True, "rows": [{"label": "Turbidity", "value": "0.30"}]}
    assert only_row(job.evaluate(table, agreement=None)).figure == "0.30"
    assert (
        "needs an uncertainty"
        in job.evaluate(table | {"characteristic": "Methane"}).stops[0].text()
    )


def test_u_can_be_kept_off_a_test_report_and_still_decides(job):
    columns = [{"key": key} for key in ("label", "value", "tolerance", "verdict")]
    evaluation = typed(job, "4.40", {"columns": columns})
    [section] = presentation.sections(evaluation.snapshot)
    assert [cell.cell.text for cell in section.lines[0].cells] == [
        "A",
        "4.40",
        "≤ 4.45",
        "Conditional pass",
    ]
    assert section.levels == []


class TestASum:
    @pytest.fixture
    def total(self, job):
        share = [{"kind": "normal", "u": 0.01, "relative": True}]
        inputs = [
            {"name": name, "unit": "µmol/mol", "value": 1, "per_sample": True, "components": share}
            for name in PARTS
        ]
        table = {"budget": job.approve_budget(budget("y = a + b + c", "µmol/mol", *inputs)).pk}

        def evaluated(*cells):
            row = {"label": "Sum", "inputs": dict(zip(PARTS, cells, strict=True))}
            row["part_loqs"] = dict.fromkeys(PARTS, 0.1)
            return job.evaluate(table | {"characteristic": "Methane", "rows": [row]})

        return evaluated

    def test_counts_a_part_under_its_loq_as_zero(self, total):
        evaluation = total("3", "<0.1", 0.05)
        row = only_row(evaluation)
        assert (row.value, row.u, row.verdict) == (3, pytest.approx(0.03), "pass")
        assert evaluation.findings == []

    def test_with_all_parts_under_is_under_the_sum_of_the_loqs(self, total):
        assert only_row(total("N.D.", "<0.2", "불검출")).text == "< 0.4"

    @pytest.mark.parametrize(
        ("first", "verdict"), [(4.2, "conditional_pass"), (4.3, "no_statement")]
    )
    def test_passes_only_if_it_would_with_those_parts_at_their_loqs(self, total, first, verdict):
        assert only_row(total(first, "N.D.", "N.D.")).verdict == verdict


class TestTheDaysLine:
    @pytest.fixture
    def lead(self, job):
        line = {"kind": "calibration_line", "x": [0, 1, 2], "y": [0, 9, 21], "readings": [5]}
        inputs = [
            {"name": "c0", "unit": "µg/L", "per_sample": True, "components": [line]},
            {"name": "D", "value": 1, "per_sample": True},
        ]
        table = {
            "budget": job.approve_budget(budget("c = c0 * D", "µg/L", *inputs)).pk,
            "dilution": "D",
        }
        standards = {"c0": {"x": [0, 2, 4, 6], "y": [1, 199, 399, 601]}}

        def evaluated(response):
            row = {
                "label": "Pb",
                "loq": 1,
                "standards": standards,
                "inputs": {"c0": response, "D": 5},
            }
            return job.evaluate(table | {"rows": [row]}, agreement=None)

        return evaluated

    def test_takes_the_place_of_the_budgets(self, lead):
        # The line is y = 100 x with s = √2, and the response is at the standards' mean.
        row = only_row(lead([300]))
        assert (row.value, row.u) == pytest.approx((15, 5 * math.sqrt(2) / 100 * math.sqrt(1.25)))

    @pytest.mark.parametrize("response", [[90], "N.D."])
    def test_the_loq_follows_the_dilution(self, lead, response):
        evaluation = lead(response)
        assert (only_row(evaluation).text, evaluation.findings) == ("< 5", [])

    def test_a_sample_above_the_top_standard_is_held(self, lead):
        assert [(f.level, f.notice.code) for f in lead([700]).findings] == [
            ("hold", "above_standards")
        ]
