import json

import pytest
from django.forms import model_to_dict
from django.urls import reverse

from apps.audit.models import Event
from apps.budgets.calculation import calculate
from apps.budgets.models import BudgetVersion
from apps.core import decimal_mark
from apps.laboratory import services
from apps.laboratory.forms import LaboratoryForm
from apps.laboratory.models import Laboratory
from tests.forms import sent_back

RANGE = {"low": 1.175, "high": 2000.0, "constant": 0.5, "percent": 0.0}


def test_the_administrator_chooses_the_mark_and_the_trail_says_so(cast, browse):
    assert decimal_mark.current() is None
    profile = model_to_dict(Laboratory.get(), LaboratoryForm.Meta.fields)
    browse(cast.admin).post("/laboratory/edit/", profile | {"decimal_mark": "."})
    event = Event.objects.latest("pk")
    assert (event.before, event.after) == ({"decimal_mark": ""}, {"decimal_mark": "."})
    assert decimal_mark.current() == "."  # as a worker asks, with no request


def test_a_page_is_read_under_the_mark_with_which_it_was_shown(cast, browse):
    services.update(cast.admin, decimal_mark=",")
    item = services.save_scope_item(cast.manager, None, name="Mass", ranges=[RANGE])
    manager, url = browse(cast.manager), f"/laboratory/scope/{item.pk}/"
    shown = sent_back(manager.get(url))
    assert shown["ranges.low"] == ["1,175", ""]
    services.update(cast.admin, decimal_mark=".")
    assert manager.post(url, shown).status_code == 302
    item.refresh_from_db()
    assert item.ranges == [RANGE]


@pytest.mark.parametrize(("mark", "value"), [(".", 73200), (",", 73.2)])
def test_a_budget_keeps_its_meaning_when_the_mark_changes(cast, browse, mark, value):
    services.update(cast.admin, decimal_mark=mark)
    analyst = browse(cast.analyst)
    readings = {"kind": "readings", "values": "73,100\n73,300"}
    inputs = [{"name": "a", "components": [readings]}, {"name": "b", "value": "73,200"}]
    typed = {"worksheet": json.dumps({"model": "y = (a + b) / 2", "inputs": inputs})}
    assert analyst.post(reverse("budgets:preview"), typed).json()["errors"] == []
    analyst.post(reverse("budgets:create"), typed)
    for later in (",", ".", ""):
        services.update(cast.admin, decimal_mark=later)
        budget = BudgetVersion.objects.get()
        assert analyst.post(budget.url("edit"), sent_back(analyst.get(budget.url("edit")))).url
        result = calculate(BudgetVersion.objects.get().sheet).result
        assert result["outputs"]["y"]["value"] == pytest.approx(value)


def test_under_a_decimal_comma_the_editor_asks_about_a_point_before_three_digits(cast, browse):
    services.update(cast.admin, decimal_mark=",")
    sheet = {"model": "y = a", "inputs": [{"name": "a", "value": "1.175"}]}
    answer = browse(cast.analyst).post(reverse("budgets:preview"), {"worksheet": json.dumps(sheet)})
    [error] = answer.json()["errors"]
    assert error["field"] == "inputs.0.value"
    assert "Write 1175 or 1,175" in error["message"]
