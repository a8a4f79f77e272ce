"""A procedure goes to another laboratory as one file."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.budgets.models import BudgetVersion
from apps.budgets.supplier import origin_of as result_of
from apps.equipment.origins import origin_of
from apps.laboratory.services import save_scope_item
from apps.procedures.models import ProcedureVersion
from apps.procedures.problems import problems_of
from apps.versions import drafts
from apps.versions import services as versions
from tests.equipment import standards
from tests.forms import sent_back
from tests.procedures import records

IMPORT = "/api/v1/procedures/import/"


@pytest.fixture
def exported(cast, api):
    """The file of a procedure whose budget takes a correction from the calibrator CAL-1."""
    document = records.meter()
    document["inputs"][3] = {"name": "source", "unit": "V", "value": 0, "at": "setpoint"}
    correction = origin_of(standards.calibrator(cast), "correction", "DC voltage")
    budget = records.draft_budget(cast, document, source=correction)
    scope = save_scope_item(cast.manager, None, name="Meters")
    section = records.section(budget, characteristic="Error", scope=scope.pk)
    procedure = records.draft(cast, section, specification=records.draft_specification(cast))
    return api(cast.analyst).get(f"/api/v1/procedures/{procedure.pk}/export/").json()


def test_the_page_asks_for_the_equipment_and_makes_drafts_of_the_rest(cast, browse, exported):
    ours, client = standards.calibrator(cast, "OURS"), browse(cast.analyst)
    upload = SimpleUploadedFile("p.json", json.dumps(exported).encode())
    questions = client.post("/procedures/import/", {"file": upload})
    assert "CAL-1 Calibrator" in questions.text
    assert ProcedureVersion.objects.count() == 1

    [asked] = (name for name in sent_back(questions) if name.startswith("link.equipment"))
    client.post("/procedures/import/", sent_back(questions) | {asked: origin_of(ours)})
    theirs, made = ProcedureVersion.objects.all()
    budget = BudgetVersion.objects.get(pk__in=made.planned.budget_ids)
    assert budget.sheet.inputs[3].origin == origin_of(ours, "correction", "DC voltage")
    assert made.specification != theirs.specification
    assert made.specification.items == theirs.specification.items
    assert made.planned.sections[0].with_table(budget=None) == theirs.planned.sections[
        0
    ].with_table(budget=None)
    assert records.approve(cast, made).state == "approved"


def test_what_is_not_answered_never_falls_on_a_record_with_the_same_id(cast, api, exported):
    answer = api(cast.analyst).post(IMPORT, {"file": exported}, format="json")
    made = ProcedureVersion.objects.get(pk=answer.json()["id"])
    assert made.planned.sections[0].table.scope is None
    assert [problem.text() for problem in problems_of(made)] == [
        "UB-0002 v1 cannot be calculated yet. Finish that budget first."
    ]


def test_a_budget_comes_with_those_that_it_takes_from(cast, api):
    source = {"type": "budget", "model": ["c = a"], "outputs": [{"name": "c", "unit": "V"}]}
    source["inputs"] = [
        {"name": "a", "value": 0, "unit": "V", "components": [{"kind": "normal", "u": 1e-4}]}
    ]
    behind = drafts.submit(cast.analyst, records.draft_budget(cast, source, "Source"))
    versions.approve(cast.manager, behind, behind.revision)
    budget = records.draft_budget(cast, source=result_of(behind, "c"))
    procedure, client = records.draft(cast, records.section(budget)), api(cast.analyst)
    client.post(
        IMPORT,
        {"file": client.get(f"/api/v1/procedures/{procedure.pk}/export/").json()},
        format="json",
    )
    new_behind, new = BudgetVersion.objects.filter(series__gt=2)
    assert (new_behind.name, new.sheet.inputs[3].origin) == ("Source", result_of(new_behind, "c"))


@pytest.mark.parametrize(
    ("changes", "answers", "words"),
    [
        ({"format": "other"}, {}, "not a procedure"),
        ({"budgets": []}, {}, "lacks a budget"),
        ({"kind": "poem"}, {}, ""),
        ({}, {"scope:0": "scope:1"}, "cannot take the place"),
    ],
)
def test_a_faulty_file_makes_nothing(cast, api, exported, changes, answers, words):
    body = {"file": exported | changes, "answers": answers}
    answer = api(cast.analyst).post(IMPORT, body, format="json")
    assert (answer.status_code, BudgetVersion.objects.count()) == (400, 1)
    assert words in answer.json()["errors"][0]["message"]
