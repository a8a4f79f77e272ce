import math

import pytest

from apps.budgets.figures import figures_of
from apps.budgets.models import BudgetVersion
from apps.budgets.services import create_from_document
from apps.suppliers.reliances import record_ids
from apps.trueness.services.budgets import CheckedValue, add_recovery, draft_nordtest
from apps.versions import drafts
from apps.versions import services as versions
from labunc.metrology import calculate
from labunc.metrology.budget import for_sample
from tests.crms.materials import PCB_52, approve, certificate, output
from tests.support import refused
from tests.trueness.records import ERM, approved_check, chart_with_limits, draft_check

U_BIAS = math.sqrt(1.4**2 + 1.8**2 / 6 + 0.45**2)
SAMPLE = {
    "type": "budget",
    "model": ["y = x"],
    "outputs": [{"name": "y", "unit": "mg/kg"}],
    "inputs": [
        {"name": "x", "value": 5, "unit": "mg/kg", "components": [{"kind": "normal", "u": 0.1}]}
    ],
}


@pytest.fixture
def finding(cast):
    return CheckedValue(approved_check(cast, certificate(cast)), "PCB 52")


def crms_of(budget):
    return record_ids(budget)["crm"]


def test_one_step_to_a_relative_budget_that_scales_with_the_sample(cast, browse, finding):
    chart, client = chart_with_limits(cast), browse(cast.analyst)
    offered = client.get(finding.check.url("nordtest")).context["form"].initial
    assert offered["chart"] == chart
    client.post(finding.check.url("nordtest"), offered | {"chart": chart.pk, "relative": "on"})
    document = figures_of(finding.check.budgets.get()).document
    found = calculate(for_sample(document, {"x": 200}))["outputs"]["y"]
    assert found["U"] == pytest.approx(2 * 200 * math.hypot(0.1, U_BIAS / 12.9))


def test_a_chart_leads_to_the_checks_of_its_method_and_analyte(cast, browse, finding):
    approved_check(cast, finding.check.certificate, method="Another")
    page = browse(cast.analyst).get(chart_with_limits(cast).get_absolute_url())
    assert page.context["findings"] == [finding]
    assert f"{finding.check.url('nordtest')}?property=PCB%2052" in page.text


def test_a_nordtest_budget_rests_on_its_material_while_it_keeps_the_bias(cast, finding):
    first = approve(cast, draft_nordtest(cast.analyst, "PCB", [finding], s_reproducibility=2))
    draft = versions.revise(cast.analyst, first, "Without the bias")
    assert crms_of(first) == crms_of(draft) == [finding.check.certificate_id]
    worksheet = draft.sheet.stored()
    del worksheet["inputs"][0]["components"][1:]
    drafts.save(cast.analyst, draft, draft.revision, worksheet=worksheet)
    assert crms_of(draft) == []


def test_several_materials_in_different_units(cast, api, finding):
    other = certificate(cast, PCB_52 | {"value": 0.1, "U": 0.0031, "unit": "mg/kg"})
    second = approved_check(cast, other, ERM | {"mean": 0.0998, "s": 0.002})
    findings = [{"check": check.pk, "property": "PCB 52"} for check in (finding.check, second)]
    body = {"name": "PCB", "findings": findings, "relative": False, "s_reproducibility": 2}
    made = api(cast.analyst).post("/api/v1/trueness-checks/nordtest/", body).json()
    # The biases 1.4 and -0.2 have a root mean square of 1; u_CRM 0.45 and 1.55 a mean of 1.
    assert output(BudgetVersion.objects.get(pk=made["id"]))["u"] == pytest.approx(math.sqrt(6))


def test_what_cannot_give_a_budget(cast, finding):
    unapproved = CheckedValue(draft_check(cast, finding.check.certificate), "PCB 52")
    with refused("conflict", "draft"):
        draft_nordtest(cast.analyst, "PCB", [unapproved], s_reproducibility=2)
    with refused("invalid_value", "only one check"):
        draft_nordtest(cast.analyst, "PCB", [finding, finding], s_reproducibility=2)
    with refused("invalid_value", "control chart"):
        draft_nordtest(cast.analyst, "PCB", [finding])


def test_a_recovery_correction_is_added_once(cast, browse, finding):
    draft = create_from_document(cast.analyst, "Sample", SAMPLE)
    browse(cast.analyst).post(finding.check.url("recovery"), {"output": f"{draft.pk}:y"})
    draft.refresh_from_db()
    found, value = output(draft, "y_corr"), 5 * 12.9 / 14.3
    relative = math.hypot(0.1 / 5, 1.8 / math.sqrt(6) / 14.3, 0.45 / 12.9)
    assert (found["value"], found["u"]) == pytest.approx((value, value * relative))
    assert (list(figures_of(draft).result["outputs"]), found["unit"]) == (["y_corr"], "mg/kg")
    assert crms_of(draft) == [finding.check.certificate_id]
    with refused("invalid_value", "corrected for recovery"):
        add_recovery(cast.analyst, finding, draft, "y_corr")
