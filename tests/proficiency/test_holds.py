import pytest

from apps.laboratory.services import save_scope_item
from apps.proficiency import services
from apps.reports.evaluation import evaluate
from tests.crms.materials import approve, certificate, draft_budget, revised
from tests.proficiency.rounds import BAD, LEAD, approved_round, draft_round
from tests.reports.job import Job, stated


def found_in(report):
    findings = evaluate(report).findings
    return [(f.level, f.notice.values["name"]) for f in findings if "proficiency" in f.notice.code]


@pytest.fixture
def job(cast):
    return Job(cast)


def test_a_bad_score_holds_the_reports_under_its_entry_until_its_action(cast, job):
    water, soil = (save_scope_item(cast.manager, None, name=name) for name in ("Water", "Soil"))
    of_water, of_soil = (job.draft(stated(4.0) | {"scope": item.pk}) for item in (water, soil))
    record = approved_round(cast, LEAD, BAD | {"scope_item": soil.pk}, scope_item=water)
    assert (found_in(of_water), found_in(of_soil)) == ([], [("hold", "Cadmium")])
    services.record_action(cast.analyst, record, [1], "New standard")
    assert found_in(of_soil) == []
    draft_round(cast, BAD, scope_item=water)
    assert found_in(of_water) == [("warning", "Cadmium")]


def test_it_holds_through_a_budget_of_any_version_however_indirectly(cast, job):
    crm = f"crm:{certificate(cast).pk}:PCB 52"
    first = approve(cast, draft_budget(cast, "y = c", c=crm))
    approved_round(cast, BAD | {"budget": first.pk})
    chained = approve(
        cast, draft_budget(cast, "y = 2 * b", b=f"budget:{revised(cast, first).pk}:y")
    )
    unrelated = approve(cast, draft_budget(cast, "y = 3 * c", c=crm))
    held, free = (
        job.draft({"budget": budget.pk, "rows": [{"label": "A"}]}, agreement=None)
        for budget in (chained, unrelated)
    )
    assert (found_in(held), found_in(free)) == ([("hold", "Cadmium")], [])
