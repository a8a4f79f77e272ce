"""Slips that hide under an LOQ, on a wider range, behind a formula or in an amendment."""

import pytest

from apps.reports import services
from apps.reports.evaluation import evaluate
from apps.versions import drafts
from tests.reports.budgets import budget
from tests.reports.job import READINGS, stated
from tests.reports.test_findings import NITROGEN, SULPHUR, findings, typed

pytestmark = pytest.mark.any_database


def kinds(evaluation):
    return [each[:2] for each in findings(evaluation)]


class TestUnderAnLoq:
    @pytest.fixture
    def lead(self, job):
        def evaluated(amounts, responses, cell, dilution=1, **own):
            line = {"kind": "calibration_line", "x": amounts, "y": responses, "readings": [4e4]}
            sample = {"name": "c0", "unit": "µg/L", "per_sample": True, "components": [line]}
            factor = {"name": "f", "value": 1, "per_sample": True, "valid": {"low": 1}}
            approved = job.approve_budget(budget("c = c0 * f", "µg/L", sample, factor))
            row = {"label": "Lead", "loq": 1, "inputs": {"c0": cell, "f": dilution}} | own
            table = {"budget": approved.pk, "dilution": "f", "rows": [row]}
            return job.evaluate(table, agreement=None)

        return evaluated

    WITH_BLANK = ([0, 1, 2, 5, 10, 20], [1900, 12600, 22100, 53400, 103500, 206000])
    WITHOUT_BLANK = ([1, 2, 5, 10, 20], [10100, 20300, 49800, 100400, 199700])

    @pytest.mark.parametrize(
        ("standards", "cell", "expected"),
        [
            (WITH_BLANK, "12.1 12.2 12.0", [("hold", "below_standards")]),
            (WITH_BLANK, "0.0121", [("hold", "below_standards")]),
            (WITH_BLANK, "1500 1600", []),
            (WITH_BLANK, "0", []),
            (WITH_BLANK, "-5000", []),
            (WITH_BLANK, "-29000", [("hold", "far_below_zero")]),
            (WITHOUT_BLANK, "12.1 12.2 12.0", [("warning", "below_standards")]),
            (WITHOUT_BLANK, "150 170", []),
        ],
    )
    def test_concentrations_in_place_of_responses(self, lead, standards, cell, expected):
        assert kinds(lead(*standards, cell)) == expected

    @pytest.mark.parametrize(("value", "codes"), [(-12, ["far_below_zero"]), (-0.05, [])])
    def test_a_typed_result_below_zero(self, job, value, codes):
        table = stated(rows=[typed("Nitrate", value, "mg/L", loq="0.1")], characteristic="")
        assert kinds(job.evaluate(table, agreement=None)) == [("hold", code) for code in codes]

    def test_a_part_of_a_sum_below_zero(self, job):
        share = [{"kind": "normal", "u": 0.08, "relative": True}]
        parts = (
            {"name": name, "unit": "mg/L", "value": 0.05, "per_sample": True, "components": share}
            for name in "ab"
        )
        approved = job.approve_budget(budget("c = a + b", "mg/L", *parts))
        row = {"label": "Sum", "part_loqs": {"a": 0.001, "b": 0.001}}
        rows = [row | {"inputs": {"a": "0.04", "b": "-0.09"}}]
        evaluation = job.evaluate({"budget": approved.pk, "rows": rows}, agreement=None)
        assert findings(evaluation) == [("hold", "far_below_zero", "tables.0.rows.0.inputs.b")]

    @pytest.mark.parametrize("cell", ["5000", "50000"])
    def test_standards_of_the_day_that_were_swapped(self, lead, cell):
        # Sxy = 200, and Sxx = Syy = 250, in steps of 1 and of 10 000: R² = 0.8².
        swapped = {"x": [0, 5, 10, 15, 20], "y": [0, 10e4, 5e4, 20e4, 15e4]}
        evaluation = lead(*self.WITH_BLANK, cell, standards={"c0": swapped})
        [poor] = [f for f in evaluation.findings if f.notice.code == "poor_line"]
        assert (poor.level, poor.notice.values["fit"]) == ("hold", "0.6400")

    def test_a_dilution_outside_its_range(self, lead):
        assert findings(lead(*self.WITH_BLANK, "5000", dilution=0.1)) == [
            ("hold", "outside_valid_range", "tables.0.rows.0.inputs.f")
        ]


@pytest.mark.parametrize(
    ("nominal", "own_range", "against", "expected"),
    [
        (1, "1 V", "1000 V", [("hold", "other_range")]),
        (0.1, "100 mV", "1 V", [("hold", "other_range")]),
        (1, "", "1000 V", [("warning", "other_range")]),
        (1, "1 kV", "1000 V", []),
        (1, "1 V", "1 V", []),
        (10, "", "1000 V", []),
        (0, "", "1000 V", []),
    ],
)
def test_a_point_judged_on_a_wider_range(job, nominal, own_range, against, expected):
    ranges = [
        {"name": f"{volts} V", "unit": "V", "applies_to": "error"}
        | {"mpe": {"percent_of_range": 0.01, "range": volts}}
        for volts in (1, 1000)
    ]
    row = typed("", 0.00005, "V", nominal=nominal, range=own_range)
    table = stated(rows=[row], characteristic=against)
    evaluation = job.evaluate(table, agreement=job.agree(*ranges), kind="calibration")
    assert kinds(evaluation) == expected


class TestStackGases:
    @pytest.fixture
    def stack(self, job):
        agreement = job.agree(SULPHUR, NITROGEN)
        return lambda *tables: kinds(job.evaluate(*tables, agreement=agreement))

    @pytest.mark.parametrize(
        ("label", "is_other"),
        [("SO₂", True), ("이산화황 (A)", True), ("NOx", False), ("So2", False)],
    )
    def test_another_name_of_another_characteristic(self, stack, label, is_other):
        table = stated(rows=[typed(label, 120.0)], characteristic="Nitrogen oxides")
        assert stack(table) == [("warning", "other_characteristic")] * is_other

    def test_a_failing_result_left_unjudged_under_its_formula(self, stack):
        judged = stated(rows=[typed("Run 1", 100.0)], characteristic="Nitrogen oxides")
        left_out = stated(rows=[typed("SO2", 120.0)], characteristic="")
        assert stack(judged, left_out) == [("hold", "not_judged")]

    @pytest.mark.parametrize(("value", "is_doubted"), [(12.3, True), (5.0, False)])
    def test_the_result_of_the_row_above(self, stack, value, is_doubted):
        rows = [typed(item["name"], value, U=1.2) for item in (SULPHUR, NITROGEN)]
        table = stated(rows=rows, characteristic="", characteristic_by_label=True)
        assert stack(table) == [("warning", "repeated_result")] * is_doubted


@pytest.mark.parametrize(("U", "is_doubted"), [(120, True), (12, False)])
def test_a_result_and_its_uncertainty_exchanged(job, U, is_doubted):
    agreement = job.agree(SULPHUR, rule={"guard_band": {"method": "multiple_of_U", "r": 0}})
    table = stated(rows=[typed("Run 1", 9.0, U=U)], characteristic=SULPHUR["name"])
    assert (
        kinds(job.evaluate(table, agreement=agreement)) == [("warning", "unusual_U")] * is_doubted
    )


class TestAnAdjustment:
    def test_whose_tables_have_changed_places(self, job):
        evaluation = job.evaluate(stated(4.0, stage="before"), stated(5.0, stage="after"))
        assert findings(evaluation) == [("warning", "worse_after_adjustment", "tables.1.rows.0")]

    def test_that_trades_one_point_for_another_is_sound(self, job):
        tables = stated(4.0, 5.0, stage="before"), stated(5.0, 4.0, stage="after")
        assert findings(job.evaluate(*tables)) == []

    def test_with_the_readings_from_before_it(self, job):
        row = {"label": "Methane", "inputs": READINGS}
        tables = (job.computed(row, stage=stage) for stage in ("before", "after"))
        assert kinds(job.evaluate(*tables)) == [("warning", "repeated_readings")]


def test_an_amendment_that_mends_or_drops_a_failure(job):
    amendment = services.amend(job.cast.analyst, job.issue(job.draft(stated(4.0, 5.0))), "A typo")

    def amended(*values):
        changes = {"tables": [stated(*values)], "amendment_changes": "The address"}
        return findings(
            evaluate(drafts.save(job.cast.analyst, amendment, amendment.revision, **changes))
        )

    assert amended(4.1, 5.1) == []
    assert amended(4.0, 4.1) == [("warning", "verdict_amended", "tables.0.rows.1")]
    assert amended(4.0) == [("warning", "verdict_amended", "tables")]


@pytest.mark.parametrize(("error", "is_told"), [(49931, True), (-900, True), (12, False)])
def test_an_error_from_readings_in_another_unit(job, error, is_told):
    limit = {"name": "Error", "unit": "µL", "applies_to": "error", "mpe": {"offset": 0.8}}
    table = stated(rows=[typed("", error, "µL", nominal=50)], characteristic="Error")
    evaluation = job.evaluate(table, agreement=job.agree(limit), kind="calibration")
    assert (("warning", "huge_error") in kinds(evaluation)) == is_told
