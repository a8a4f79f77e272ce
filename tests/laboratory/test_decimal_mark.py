from django.forms import model_to_dict

from apps.audit.models import Event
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
