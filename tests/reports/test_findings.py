"""Slips that would otherwise end in a pass, and sound reports that must stay free of findings."""

import pytest

from apps.laboratory import services as laboratory
from apps.reports.evaluation import evaluate
from tests.reports.budgets import budget, read, set_to
from tests.reports.job import LIMIT, METHANE, READINGS, stated

pytestmark = pytest.mark.any_database

SULPHUR = {"name": "Sulphur dioxide", "unit": "mg/m³", "upper": 35}
NITROGEN = {"name": "Nitrogen oxides", "unit": "mg/m³", "upper": 150}


def findings(evaluation):
    return [(each.level, each.notice.code, each.notice.field) for each in evaluation.findings]


def verdict(evaluation):
    return evaluation.snapshot.statement.verdict


def typed(label, value, unit="mg/m³", **cells):
    return {"label": label, "value": value, "U": abs(value) / 1000, "k": 2, "unit": unit, **cells}


@pytest.fixture
def methane(job):
    """A row of the methane budget, with some of its cells changed."""

    def evaluated(value="", **inputs):
        row = {"label": "Methane", "value": value, "inputs": READINGS | inputs}
        return job.evaluate(job.computed(row))

    return evaluated


class TestABoundBesideReadings:
    def test_that_exceed_it_is_a_stop(self, methane):
        evaluation = methane("< 0.5", Rx=[2 * reading for reading in READINGS["Rx"]])
        assert findings(evaluation) == [("stop", "bound_contradicted", "tables.0.rows.0.value")]
        assert "give 8.85 µmol/mol" in evaluation.stops[0].text()
        assert verdict(evaluation) == "no_statement"

    def test_a_stopped_row_shows_no_pass_and_its_neighbour_keeps_its_own(self, job):
        row = {"label": "Methane", "value": "< 0.5", "inputs": READINGS}
        sound = row | {"label": "Second cylinder", "inputs": READINGS | {"Rx": [11, 12, 11]}}
        rows = job.evaluate(job.computed(row, sound)).snapshot.tables[0].rows
        assert [row.verdict for row in rows] == ["no_statement", "pass"]

    def test_that_fall_short_of_a_lower_bound_is_a_stop(self, methane):
        assert findings(methane("> 5"))[0][:2] == ("stop", "bound_contradicted")

    def test_that_bear_it_out_is_sound(self, methane):
        evaluation = methane("< 0.5", Rx=[11, 12, 11])
        assert (findings(evaluation), verdict(evaluation)) == ([], "pass")

    def test_that_are_incomplete_is_pointed_out(self, methane):
        assert findings(methane("< 0.5", R1=""))[0][:2] == ("warning", "unchecked_bound")

    def test_a_word_is_pointed_out_too(self, methane):
        assert findings(methane("not detected"))[0][:2] == ("warning", "word_beside_readings")


class TestTheCharacteristic:
    @pytest.fixture
    def stack(self, job):
        agreement = job.agree(SULPHUR, NITROGEN)
        return lambda *tables: job.evaluate(*tables, agreement=agreement)

    @staticmethod
    def against(name, *rows, **settings):
        return stated(rows=list(rows), characteristic=name, **settings)

    @pytest.mark.parametrize(
        ("label", "level"),
        [
            ("Sulphur dioxide", "stop"),
            ("sulphur  Dioxide", "stop"),
            ("Sulfur dioxide", "warning"),
            ("Sulphur dioxide (SO2), port A", "warning"),
        ],
    )
    def test_a_row_named_after_another(self, stack, label, level):
        evaluation = stack(self.against("Nitrogen oxides", typed(label, 120.0)))
        assert findings(evaluation) == [(level, "other_characteristic", "tables.0.rows.0.label")]

    def test_a_table_headed_with_another(self, stack):
        table = self.against("Nitrogen oxides", typed("Run 1", 120.0), title="Sulphur dioxide")
        assert findings(stack(table)) == [("stop", "other_characteristic", "tables.0.title")]

    def test_the_budget_of_another(self, job):
        agreement = job.agree(LIMIT, LIMIT | {"name": "Ethane"})
        table = job.computed({"label": "A", "inputs": READINGS}, characteristic="Ethane")
        evaluation = job.evaluate(table, agreement=agreement)
        assert findings(evaluation) == [("warning", "other_characteristic", "tables.0")]

    def test_ranges_that_differ_by_a_digit_are_not_confused(self, job):
        ranges = [{"name": f"DC {volts} V range", "unit": "V", "upper": 1} for volts in (10, 100)]
        table = self.against("DC 10 V range", typed("DC 1000 V range", 0.5, "V"))
        assert findings(job.evaluate(table, agreement=job.agree(*ranges))) == []

    def test_one_in_a_table_without_a_statement_is_judged_all_the_same(self, stack):
        passing = self.against("Nitrogen oxides", typed("Nitrogen oxides", 100.0))
        evaluation = stack(passing, self.against("", typed("Sulphur dioxide", 120.0)))
        assert verdict(evaluation) == "fail"
        assert findings(evaluation) == [("warning", "judged_by_name", "tables.1.rows.0")]

    @pytest.mark.parametrize(("value", "levels"), [(120.0, ["hold"]), (20.0, [])])
    def test_one_that_is_only_named_like_it_is_held_if_it_would_fail(self, stack, value, levels):
        passing = self.against("Nitrogen oxides", typed("Nitrogen oxides", 100.0))
        evaluation = stack(passing, self.against("", typed("Sulfur dioxide", value)))
        assert [level for level, _code, _field in findings(evaluation)] == levels

    def test_a_failing_repeat_by_the_same_budget_is_held(self, job):
        failing = {"label": "Repeat", "inputs": READINGS | {"Rx": [1300, 1310, 1290]}}
        evaluation = job.evaluate(job.computed(), job.computed(failing, characteristic=""))
        assert findings(evaluation) == [("hold", "not_judged", "tables.1.rows.0")]


class TestReadings:
    @pytest.fixture(autouse=True)
    def _budget_with_real_readings(self, job):
        inputs = [
            item | {"components": [{"kind": "readings", "values": READINGS[item["name"]]}]}
            for item in METHANE["inputs"][:2]
        ]
        job.budget = job.approve_budget(METHANE | {"inputs": [*inputs, METHANE["inputs"][2]]})

    @pytest.mark.parametrize(
        ("readings", "code"),
        [
            ([1175, 1155, 1160, 117, 1142, 1144], "outlier"),
            ([1175, 1155, 116], "outlier"),
            ([1175, 116], "wide_scatter"),
            ([1175, 115, 1160, 117, 1142, 1144], "wide_scatter"),
            ([1.175, 1.180, 1.160, 1.174], "unusual_value"),
        ],
    )
    def test_a_slip_of_typing(self, methane, readings, code):
        assert ("warning", code, "tables.0.rows.0.inputs.Rx") in findings(methane(Rx=readings))

    @pytest.mark.parametrize("readings", [READINGS["Rx"], [1100, 1100, 1101], [110, 113, 109]])
    def test_good_ones_raise_nothing(self, methane, readings):
        assert findings(methane(Rx=readings)) == []

    def test_the_same_ones_in_two_cells(self, methane):
        expected = [("warning", "repeated_readings", "tables.0.rows.0.inputs.R1")]
        assert findings(methane(Rx=READINGS["R1"])) == expected

    def test_the_same_ones_in_two_rows(self, job):
        table = job.computed(*({"label": label, "inputs": READINGS} for label in "AB"))
        assert findings(job.evaluate(table)) == [
            ("warning", "repeated_readings", "tables.0.rows.1")
        ]

    def test_a_value_outside_the_budgets_valid_range_is_held(self, job, methane):
        ranged = METHANE["inputs"][0] | {"valid": {"high": 1000}}
        job.budget = job.approve_budget(METHANE | {"inputs": [ranged, *METHANE["inputs"][1:]]})
        expected = ("hold", "outside_valid_range", "tables.0.rows.0.inputs.Rx")
        assert findings(methane())[0] == expected


class TestNominalValues:
    ERROR = {"name": "Error", "unit": "V", "applies_to": "error"}
    ON_10_V = ERROR | {"mpe": {"percent_of_range": 0.1, "range": 10}}

    @pytest.fixture
    def voltmeter(self, job):
        indication = read("V_x", "V", [10.001, 10.002, 10.001], 0.001)
        document = budget("E = V_x - V_s", "V", indication, set_to("V_s", "V", 10, 1e-4))
        table = {"budget": job.approve_budget(document).pk, "characteristic": "Error"}
        agreement = job.agree(self.ON_10_V)

        def evaluated(nominal, setpoint):
            readings = [round(setpoint + step, 3) for step in (0.001, 0.002, 0.001)]
            row = {"label": "A", "nominal": nominal, "inputs": {"V_x": readings, "V_s": setpoint}}
            return job.evaluate(table | {"rows": [row]}, agreement=agreement, kind="calibration")

        return evaluated

    @pytest.mark.parametrize(
        ("nominal", "setpoint"), [(10, 10), (-1, -1), (0, 0), (12, 12), ("", 5)]
    )
    def test_a_sound_point(self, voltmeter, nominal, setpoint):
        assert findings(voltmeter(nominal, setpoint)) == []

    @pytest.mark.parametrize(
        ("nominal", "setpoint", "level"),
        [
            (10, 1, "stop"),
            (10, 0, "stop"),
            (0, 10, "stop"),
            (10, -10, "warning"),
            (10, 9, "warning"),
        ],
    )
    def test_one_that_is_not_the_setpoint(self, voltmeter, nominal, setpoint, level):
        expected = [(level, "two_nominal_values", "tables.0.rows.0.nominal")]
        assert findings(voltmeter(nominal, setpoint)) == expected

    @pytest.mark.parametrize("nominal", [100, ""])
    def test_a_point_beyond_its_range(self, voltmeter, nominal):
        assert [each[:2] for each in findings(voltmeter(nominal, 100))] == [
            ("stop", "beyond_range")
        ]

    @pytest.mark.parametrize(
        ("limits", "nominal", "expected"),
        [
            ({"nominal": 10, "mpe": {"offset": 0.01}}, 5, [("stop", "two_nominal_values")]),
            ({"nominal": 10, "mpe": {"offset": 0.01}}, 10, []),
            ({"lower": 9.99, "upper": 10.01}, 5, [("warning", "nominal_outside_limits")]),
            ({"upper": 10.01}, 5, []),
        ],
    )
    def test_one_that_is_not_the_characteristics(self, job, limits, nominal, expected):
        agreement = job.agree({"name": "Output", "unit": "V", **limits})
        row = typed("", 10.0, "V", nominal=nominal) | {"U": 0.001}
        evaluation = job.evaluate(stated(rows=[row], characteristic="Output"), agreement=agreement)
        assert [each[:2] for each in findings(evaluation)] == expected

    @pytest.mark.parametrize(("unit", "codes"), [("", ["nominal_unit"]), ("mm", [])])
    def test_millimetres_do_not_become_the_results_micrometres(self, job, unit, codes):
        length = read("l_x", "mm", [150.01, 150.02], 0.01)
        document = budget("E = l_x - l_s", "µm", length, set_to("l_s", "mm", 150, 1e-3))
        row = {"nominal": 150, "inputs": {"l_x": [150.01, 150.02, 150.01], "l_s": 150}}
        table = {"budget": job.approve_budget(document).pk, "nominal_unit": unit, "rows": [row]}
        assert [stop.code for stop in job.evaluate(table, agreement=None).stops] == codes

    def test_a_comparators_own_scale_is_no_reason_to_stop(self, job):
        test, standard = (read(name, "mm", [1.0003, 1.0004], 1e-4) for name in ("a", "b"))
        row = {"nominal": 50, "inputs": {"a": [1.0003, 1.0004], "b": [1.0001, 1.0002]}}
        table = {"budget": job.approve_budget(budget("d = a - b", "mm", test, standard)).pk}
        assert job.evaluate(table | {"rows": [row]}, agreement=None).stops == []


class TestACalibrationLine:
    @pytest.fixture(params=["calibration_line", "curve"])
    def lead(self, job, request):
        points = {"x": [0, 0.005, 0.01, 0.02, 0.05], "y": [3, 6010, 11950, 24100, 59900]}
        line = {"kind": request.param, "readings": [9000, 9100], **points}
        sample = {"name": "c0", "unit": "mg/L", "per_sample": True, "components": [line]}
        table = {"budget": job.approve_budget(budget("c = c0", "mg/L", sample)).pk}
        return lambda cell, value="": job.draft(
            table | {"rows": [{"label": "Lead", "value": value, "inputs": {"c0": cell}}]},
            agreement=None,
        )

    @pytest.mark.parametrize(
        ("responses", "value", "expected"),
        [
            ("12.1 12.3", "", [("hold", "below_standards")]),
            ("12.1 12.3", "< 0.005", []),
            ("3000 3100", "", [("warning", "extrapolation")]),
            ("14500 14700", "", []),
            ("70000 70100", "", [("hold", "above_standards")]),
        ],
    )
    def test_responses_against_the_standards(self, job, lead, responses, value, expected):
        assert [each[:2] for each in findings(evaluate(lead(responses, value)))] == expected

    def test_the_column_asks_for_responses(self, job, lead, browse):
        page = browse(job.cast.analyst).get(f"/reports/{lead('9000').pk}/results/0/")
        assert "responses, not concentrations" in page.text


@pytest.mark.parametrize(
    ("text", "is_inside"), [("> 5000", False), ("< 0.01", False), ("< 1", True)]
)
def test_a_bound_is_within_the_scope_only_if_its_limit_is(job, text, is_inside):
    ranges = [{"low": 0.5, "high": 100}]
    scope = laboratory.save_scope_item(
        job.cast.manager, None, name="Gas", unit="µmol/mol", ranges=ranges
    )
    evaluation = job.evaluate(stated(text, scope=scope.pk))
    assert next(evaluation.snapshot.results).in_scope is is_inside
    assert bool(findings(evaluation)) is not is_inside


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([typed("A", -8.85, "µmol/mol")], "negative_result"),
        ([typed("A", 4.0, "µmol/mol") | {"k": 95}], "unusual_k"),
        ([typed("A", 4.0, "µmol/mol"), typed("a", 4.1, "µmol/mol")], "repeated_point"),
    ],
)
def test_slips_in_typed_results(job, rows, code):
    assert [each[:2] for each in findings(job.evaluate(stated(rows=rows)))] == [("warning", code)]
