"""The methane of `tests.reports.job` is 4.424 µmol/mol, in proportion to its standard's 9.79."""

import pytest

from apps.budgets.services import create_from_document
from apps.budgets.supplier import origin_of as result_of
from apps.crms.supplier import origin_of
from apps.jobs.services import run_queued
from apps.recalls.subjects import Material
from apps.rechecks import services as rechecks
from apps.reports import services as reports
from apps.reports.evaluation import evaluate
from apps.trueness.services import budgets as from_checks
from apps.versions import services as versions
from tests.crms.materials import approve, certificate, draft_budget, revised
from tests.recalls.test_standards import amended, recalled
from tests.reports.job import METHANE, READINGS
from tests.trueness.records import approved_check

GAS = {"name": "Methane", "value": 9.79, "unit": "µmol/mol", "max_deviation": 0.07}
ETHANE = GAS | {"name": "Ethane"}
FOUND = [{"name": "Methane", "value": 10.2}]
CORRECTED = 4.424 * 10.2 / 9.79


@pytest.fixture
def crm(cast):
    return certificate(cast, GAS, ETHANE)


def report_on(job, origin, **document):
    cast = job.cast
    inputs = [
        {"name": name, "per_sample": True, "components": [{"kind": "readings", "values": values}]}
        for name, values in READINGS.items()
    ]
    content = METHANE | {"inputs": [*inputs, {"name": "C1"}]} | document
    draft = create_from_document(cast.analyst, "Methane", content, {"C1": origin})
    job.budget = job.approve_draft(draft, method="monte_carlo" if document else "first_order")
    report = reports.simulate(cast.analyst, job.draft(job.computed()))
    run_queued()
    return job.issue(report)


def test_a_corrected_value_reaches_reports_through_other_budgets(cast, job, crm):
    diluted = draft_budget(cast, "y = c", "µmol/mol", c=origin_of(crm, "Methane"))
    through = report_on(job, result_of(approve(cast, diluted), "y"))
    report_on(job, origin_of(crm, "Ethane"))
    versions.retire(cast.manager, crm, "Recalled by its producer")
    recheck = recalled(cast, Material.of(crm), FOUND)
    moved, unmoved = recheck.cases.all()
    assert (moved.record_id, moved.effect, unmoved.effect) == (through.pk, "verdict", "none")
    [change] = moved.comparison.changes
    assert (change.was.verdict, change.now.verdict) == ("conditional_pass", "fail")
    assert change.now.amount.value == pytest.approx(CORRECTED, abs=1e-3)

    amendment = job.issue(amended(cast, recheck)[0])
    assert next(amendment.snapshot.results).value == change.now.amount.value
    assert "T-445 was corrected" in amendment.amendment_reason
    software = rechecks.start(cast.manager)
    run_queued()
    assert software.cases.count() == 0


def test_a_revised_certificate_gives_the_value_with_its_own_uncertainty(cast, job, crm, browse):
    report_on(job, origin_of(crm, "Methane"))
    later = revised(cast, crm, properties=[GAS | {"value": 10.2, "max_deviation": 0.5}, ETHANE])
    assert 'value="10.2"' in browse(cast.analyst).get(f"/recalls/new/?crm={later.pk}").text
    recheck = recalled(cast, Material.of(crm))
    assert (recheck.recall.relied_on, recheck.recall.later) == (crm.pk, later.pk)
    direct = report_on(job, origin_of(later, "Methane"))
    [amendment] = amended(cast, recheck)
    [expected], [result] = direct.snapshot.results, evaluate(amendment).snapshot.results
    assert (result.value, result.u, result.k) == pytest.approx(
        (expected.value, expected.u, expected.k)
    )


def test_a_simulated_result_is_shown_as_its_amendment_prints_it(cast, job, crm):
    report_on(job, origin_of(crm, "Methane"), monte_carlo={"trials": 20_000})
    recheck = recalled(cast, Material.of(crm), FOUND)
    [change] = recheck.cases.get().comparison.changes
    assert change.now.amount.value == pytest.approx(CORRECTED, abs=2e-3)
    [amendment] = amended(cast, recheck)
    assert next(job.issue(amendment).snapshot.results).value == change.now.amount.value


def test_a_budget_from_a_trueness_check_cannot_be_computed_with_another_value(cast, job, crm):
    check = approved_check(cast, crm, {"property": "Methane", "mean": 9.8, "s": 0.1, "n": 6})
    checked = [from_checks.CheckedValue(check, "Methane")]
    draft = from_checks.draft_nordtest(cast.analyst, "Nordtest", checked, s_reproducibility=2)
    budget = approve(cast, draft)
    row = {"label": "P", "inputs": {item.name: 4 for item in budget.sample_inputs}}
    table = {"budget": budget.pk, "output": budget.outputs[0], "rows": [row]}
    job.issue(job.draft(table, agreement=None))
    assert recalled(cast, Material.of(crm), FOUND).cases.get().comparison.is_unknown
