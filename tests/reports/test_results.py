"""From cells to printed figures and verdicts."""

import pytest
from scipy import stats

from apps.budgets.monte_carlo import services as simulations
from apps.jobs.services import run_queued
from apps.laboratory import services as laboratory
from apps.reports import presentation, services
from apps.reports.evaluation import evaluate
from apps.versions import drafts
from tests.reports.job import LIMIT, METHANE, READINGS, stated
from tests.support import refused


def rows(evaluation):
    assert evaluation.stops == []
    return [row for table in evaluation.snapshot.stored()["tables"] for row in table["rows"]]


def faults(evaluation):
    return {problem.field: problem.text() for problem in evaluation.stops}


def test_methane_is_a_conditional_pass_with_the_risk_of_its_t_distribution(job):
    [row] = rows(job.evaluate(job.computed()))
    shown = row["display"]
    assert (shown["value"], shown["U"], shown["k"], shown["level"]) == (
        "4.424",
        "0.068",
        "2.11",
        "95",
    )
    assert row["verdict"] == "conditional_pass"
    risk = stats.t.sf((4.45 - 4.423672) / 0.03207655, 17.04)
    assert row["decision"]["risk"]["probability"] == pytest.approx(risk, rel=1e-4)


def test_each_row_has_its_own_readings_and_U(job):
    typed = {"Rx": "1175; 1155; 1160; 1174; 1142; 1144", "R1": "2543\n2570\n2582\n2559"}
    steadier = {**READINGS, "Rx": [1000, 1001, 1000, 1001]}
    table = job.computed({"label": "A", "inputs": typed}, {"label": "B", "inputs": steadier})
    first, second = rows(job.evaluate(table))
    assert first["display"]["U"] == "0.068"
    assert second["value"] == pytest.approx(1000.5 / 2563.5 * 9.79)
    assert second["u"] == pytest.approx(second["value"] * 0.0052532, rel=1e-3)


@pytest.mark.parametrize(
    ("values", "verdict"),
    [
        ([4.35, "< 4.45"], "pass"),
        ([4.0, 4.36], "conditional_pass"),
        ([4.36, 4.55], "conditional_fail"),
        ([4.0, 4.56, "not detected"], "fail"),
        ([4.0, "< LOQ"], "no_statement"),
        ([4.0, "< 5 (LOQ)"], "no_statement"),
        ([4.0, "> 1"], "no_statement"),
        ([4.0, "4.4x"], "no_statement"),
    ],
)
def test_the_item_takes_the_worst_verdict_and_the_unassessed_never_pass(job, values, verdict):
    assert job.evaluate(stated(*values)).snapshot.stored()["statement"]["verdict"] == verdict


def test_limits_are_converted_to_the_results_unit(job):
    row = {"label": "A", "value": "4440", "U": "100", "k": "2", "unit": "nmol/mol"}
    [judged] = rows(job.evaluate(stated(rows=[row])))
    assert (judged["verdict"], judged["decision"]["specification"]["upper"]) == (
        "conditional_pass",
        4450,
    )


def test_a_result_at_another_level_is_re_expanded_and_the_certificate_says_so(job):
    row = {"label": "A", "value": 4.38, "U": 0.05, "k": 1, "unit": "µmol/mol"}
    evaluation = job.evaluate(stated(rows=[row], level_percent=68))
    assert rows(evaluation)[0]["verdict"] == "conditional_pass"  # 4.38 + 0.05 would have passed
    [(_, note)] = presentation.sections(evaluation.snapshot)[0].notes
    assert note.code == "re_expanded"


def test_an_mpe_follows_each_points_nominal_value_in_its_own_unit(job):
    error = {
        "name": "Error",
        "unit": "mm",
        "applies_to": "error",
        "mpe": {"percent_of_reading": 0.01},
    }
    points = [{"nominal": n, "value": "7", "U": "1", "k": "2", "unit": "µm"} for n in ("50", "100")]
    table = stated(rows=points, characteristic="Error", nominal_unit="mm")
    judged = rows(job.evaluate(table, agreement=job.agree(error)))
    assert [row["decision"]["specification"]["upper"] for row in judged] == [5, 10]
    assert [row["verdict"] for row in judged] == ["fail", "pass"]


def test_the_statement_names_what_was_not_assessed(job):
    agreement = job.agree(LIMIT, {**LIMIT, "name": "Ethane"})
    statement = job.evaluate(stated(4.0), agreement=agreement).snapshot.stored()["statement"]
    assert statement["specification"]["not_covered"] == ["Ethane"]


def test_results_before_adjustment_have_a_verdict_of_their_own(job):
    statement = job.evaluate(
        stated(5.0, stage="before"), stated(4.0, stage="after")
    ).snapshot.stored()["statement"]
    assert (statement["verdict_before_adjustment"], statement["verdict"]) == ("fail", "pass")
    assert (
        "need those after it"
        in faults(job.evaluate(stated(5.0, stage="before"), stated(4.0)))["tables"]
    )


@pytest.mark.parametrize(
    ("row", "field", "cause"),
    [
        ({"value": "4.0", "U": ""}, "U", "required"),
        ({"value": "4.0", "U": "0"}, "U", "above zero"),
        ({"value": "4.0", "k": ""}, "k", "required"),
        ({"value": "1,234"}, "value", "1234"),
        ({"value": "< 1"}, "U", "carries no uncertainty"),
        ({"value": "4.0", "unit": "mg/kg"}, "unit", "cannot be converted"),
        ({"value": "4.0", "unit": ""}, "unit", "unit is missing"),
        ({"value": "4.0", "label": ""}, "label", "Name the point"),
    ],
)
def test_a_bad_cell_is_named(job, row, field, cause):
    cells = {"label": "A", "U": "0.1", "k": "2", "unit": "µmol/mol", **row}
    assert cause in faults(job.evaluate(stated(rows=[cells])))[f"tables.0.rows.0.{field}"]


def test_a_row_cannot_fall_back_on_the_budgets_own_readings(job):
    table = job.computed({"label": "A", "inputs": {"Rx": READINGS["Rx"], "R1": ""}})
    assert list(faults(job.evaluate(table))) == ["tables.0.rows.0.inputs.R1"]


def test_too_many_rows_are_refused(job):
    with refused("invalid_value", "at most 2000"):
        job.draft(stated(*[4.0] * 1500), stated(*[4.0] * 501))


class TestScope:
    @pytest.fixture
    def table(self, job):
        laboratory.update(job.cast.admin, accreditation_number="EX-1")
        ranges = [{"low": 1, "high": 10, "constant": 0.1, "percent": 2.5}]
        scope = laboratory.save_scope_item(
            job.cast.manager, None, name="Gas", unit="µmol/mol", ranges=ranges
        )
        points = [
            {"nominal": n, "value": 4.3, "U": 0.1, "k": 2, "unit": "µmol/mol"} for n in (4, 11)
        ]
        return stated(rows=points, scope=scope.pk)

    def test_a_calibration_is_printed_and_judged_with_the_cmc(self, job, table):
        evaluation = job.evaluate(table, kind="calibration")
        within, beyond = rows(evaluation)
        assert (within["display"]["U"], within["verdict"]) == ("0.20", "conditional_pass")
        assert (beyond["display"]["U"], beyond["verdict"]) == ("0.10", "pass")
        [section] = presentation.sections(evaluation.snapshot)
        assert [note.code for _, note in section.notes] == ["raised_to_cmc", "outside_scope"]
        assert [line.marks for line in section.lines] == ["a", "b"]

    def test_a_test_keeps_its_own_U(self, job, table):
        assert rows(job.evaluate(table))[0]["display"]["U"] == "0.10"

    def test_a_calibration_needs_the_nominal_value(self, job, table):
        evaluation = job.evaluate(stated(4.0, scope=table["scope"]), kind="calibration")
        assert "CMC depends on the point" in faults(evaluation)["tables.0.rows.0.nominal"]

    def test_a_wrong_unit_is_named_where_it_was_typed(self, job, table):
        table["rows"][0]["unit"] = "kg"
        assert list(faults(job.evaluate(table))) == ["tables.0.rows.0.unit"]
        table["rows"][0]["unit"], table["nominal_unit"] = "µmol/mol", "kg"
        assert "tables.0.rows.0.nominal" in faults(job.evaluate(table))


def test_monte_carlo_runs_on_the_workers_and_gives_interval_and_risk(job):
    # y = exp(x) with x normal is lognormal, whose quantiles and tails are known exactly.
    x = {"name": "x", "value": 0, "per_sample": True, "components": [{"kind": "normal", "u": 0.25}]}
    document = {
        "type": "budget",
        "model": ["y = exp(x)"],
        "outputs": [{"name": "y"}],
        "inputs": [x],
    }
    budget = job.approve_budget(document, method="monte_carlo")
    table = {
        "budget": budget.pk,
        "characteristic": "Y",
        "rows": [{"label": "A", "inputs": {"x": "1"}}],
    }
    report = job.draft(table, agreement=job.agree({"name": "Y", "upper": 4.2}))
    with refused("not_simulated"):
        drafts.submit(job.cast.analyst, report)
    services.simulate(job.cast.analyst, report)
    run_queued()
    [row] = rows(evaluate(report))
    exact = stats.lognorm(0.25, scale=2.718281828)
    assert row["interval"] == pytest.approx(exact.interval(0.95), abs=0.01)
    assert (row["display"]["U"], row["display"]["below"], row["display"]["above"]) == (
        "",
        "1.1",
        "1.6",
    )
    assert row["decision"]["risk"]["probability"] == pytest.approx(exact.sf(4.2), rel=0.03)
    assert row["verdict"] == "conditional_pass"  # by first order, 2.72 + 1.33 would have passed


def test_a_point_that_failed_before_adjustment_must_be_measured_again(job):
    before, after = stated(4.0, 5.0, stage="before"), stated(4.0, stage="after")
    for table in (before, after):
        for nominal, row in enumerate(table["rows"], 1):
            row["nominal"] = nominal
    evaluation = job.evaluate(before, after)
    assert evaluation.snapshot.stored()["statement"]["verdict"] == "no_statement"
    assert "did not pass before adjustment" in faults(evaluation)["tables.0"]


def test_a_characteristic_measured_only_before_adjustment_is_not_covered(job):
    agreement = job.agree(LIMIT, LIMIT | {"name": "Ethane"})
    tables = stated(4.0, stage="before", characteristic="Ethane"), stated(4.0, stage="after")
    statement = job.evaluate(*tables, agreement=agreement).snapshot.statement
    assert statement.specification.not_covered == ["Ethane"]


def test_a_temperature_rise_is_not_judged_as_a_temperature(job):
    scatter = [{"kind": "normal", "u": 0.5}]
    rise = {
        "type": "budget",
        "model": ["rise = hot - cold"],
        "outputs": [{"name": "rise", "unit": "K"}],
        "inputs": [
            {"name": "hot", "value": 100, "unit": "°C", "components": scatter},
            {"name": "cold", "value": 20, "unit": "°C"},
        ],
    }
    table = {"budget": job.approve_budget(rise).pk, "characteristic": "Rise"}
    # Read as a temperature, this limit would be 338.15 K, and the rise of 80 K would pass.
    agreement = job.agree({"name": "Rise", "unit": "°C", "upper": 65})
    evaluation = job.evaluate(table | {"rows": [{"label": "Winding"}]}, agreement=agreement)
    assert evaluation.snapshot.stored()["statement"]["verdict"] == "no_statement"
    assert "temperature difference" in faults(evaluation)["tables.0.rows.0"]


@pytest.mark.parametrize(("unit", "verdict"), [("°C", "fail"), ("K", "no_statement")])
def test_a_percentage_of_a_celsius_reading_is_not_evaluation_of_kelvins(job, unit, verdict):
    # 0.5 % of 100 °C is 0.5 K; of 373.15 K it would be 1.9 K.
    mpe = {"name": "Error", "unit": unit, "applies_to": "error", "mpe": {"percent_of_reading": 0.5}}
    row = {"nominal": 100, "value": 1.0, "U": 0.1, "k": 2, "unit": "K"}
    table = stated(rows=[row], characteristic="Error", nominal_unit="°C")
    assert (
        job.evaluate(table, agreement=job.agree(mpe)).snapshot.stored()["statement"]["verdict"]
        == verdict
    )


def test_the_reviewer_hears_of_a_check_that_failed_after_the_budgets_approval(job):
    def codes():
        return {finding.notice.code for finding in job.evaluate(job.computed()).findings}

    job.budget = job.approve_budget(METHANE | {"monte_carlo": {"trials": 100_000, "seed": 1}})
    assert "unconfirmed_budget" not in codes()
    simulations.start(job.cast.analyst, job.budget)  # two readings each: tails of t with 1 dof
    run_queued()
    assert "unconfirmed_budget" in codes()


def test_another_point_after_adjustment_does_not_stand_in_for_the_one_that_failed(job):
    evaluation = job.evaluate(stated(4.0, 5.0, stage="before"), stated(4.0, stage="after"))
    assert "P2 did not pass before adjustment" in faults(evaluation)["tables.0"]


def test_limits_shifted_to_a_typed_results_scale_are_pointed_out(job):
    agreement = job.agree({"name": "Winding", "unit": "°C", "upper": 65})
    for unit, notes in (("K", ["shifted"]), ("°C", [])):
        row = {"label": "A", "value": 80.0, "U": 1, "k": 2, "unit": unit}
        evaluation = job.evaluate(stated(rows=[row], characteristic="Winding"), agreement=agreement)
        assert [
            note.code for _, note in presentation.sections(evaluation.snapshot)[0].notes
        ] == notes
