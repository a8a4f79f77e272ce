import math

import pytest
from django.urls import reverse

from apps.budgets.supplier import BudgetSupplier
from apps.crms.supplier import origin_of
from apps.trueness.models import Check
from apps.trueness.services import checks
from apps.versions import drafts
from tests.crms.materials import (
    PCB_52,
    approve,
    certificate,
    day,
    draft_budget,
    draft_certificate,
    revised,
)
from tests.forms import cells, sent_back
from tests.support import PASSWORD, pdf_pages, refused
from tests.trueness.records import ERM, approved_check, chart_with_limits, draft_check


@pytest.fixture
def crm(cast):
    return certificate(cast)


def u_m(check):
    return check.results[0]["result"]["u_measured"]


def test_the_erm_example_from_the_form_to_the_pdf(cast, browse, crm):
    typed = {"method": "GC-MS", "measured_on": day(0), "source": "repeatability"}
    row = {"property": "PCB 52", "mean": "14,3", "s": "1.8", "n": "6", "u": "0.5"}
    typed |= cells("results", row, {"property": "PCB 28", "unit": "µg/kg"})
    url = f"{reverse('checks:create')}?certificate={crm.pk}"
    page = browse(cast.analyst).post(url, typed, follow=True).text
    assert "|Δ| = 1.4 µg/kg ≤ U<sub>Δ</sub> = 1.7 µg/kg" in page
    assert "usually too small" in page
    check = drafts.submit(cast.analyst, Check.objects.get())
    assert browse(cast.assessor).get(check.url("pdf")).status_code == 404
    signed = {"revision": check.revision, "password": PASSWORD}
    browse(cast.manager).post(check.url("approve"), signed)
    text = pdf_pages(browse(cast.assessor).get(check.url("pdf")).content)[0]
    for words in ("does not differ significantly", "1.8 / √6 = 0.735", "Max Manager"):
        assert words in text


def test_each_source_of_the_uncertainty(cast, crm):
    entry = ERM | {"chart": chart_with_limits(cast, "mg/kg").pk}
    assert u_m(draft_check(cast, crm, entry, source="reproducibility")) == pytest.approx(
        1000 / math.sqrt(6)
    )
    entry = {"property": "PCB 52", "readings": [14], "s_reproducibility": 2}
    assert u_m(draft_check(cast, crm, entry, source="outside_study", evidence="PT 7")) == 2
    budget = approve(cast, draft_budget(cast, "y = 2 * a", "mg/kg", a=origin_of(crm, "PCB 52")))
    check = draft_check(
        cast, crm, ERM | {"budget": BudgetSupplier.origin_of(budget, "y")}, source="budget"
    )
    assert u_m(check) == pytest.approx(0.9)
    assert [w["code"] for w in check.results[0]["warnings"]] == ["other_level", "not_independent"]


@pytest.mark.parametrize(
    ("entry", "source", "code", "saying"),
    [
        (ERM | {"property": "PCB 77"}, "repeatability", "indicative_value", "only indicative"),
        (ERM | {"unit": "mg/L"}, "repeatability", "unit_mismatch", "mg/L"),
        (ERM | {"readings": [1, 2]}, "repeatability", "invalid_value", "either the readings"),
        (ERM | {"n": 1}, "repeatability", "invalid_value", "at least two"),
        (ERM, "budget", "invalid_value", "Choose a budget"),
        (ERM | {"u": 1}, "reproducibility", "invalid_value", "does not go with"),
        (ERM | {"s_reproducibility": 1}, "outside_study", "missing", "participants"),
    ],
)
def test_refusals(cast, crm, entry, source, code, saying):
    with refused(code, saying):
        draft_check(cast, crm, entry, source=source)


def test_a_chart_without_a_unit_is_not_taken_for_a_pure_number(cast, crm):
    entry = ERM | {"chart": chart_with_limits(cast, "").pk}
    with refused("unit_mismatch"):
        draft_check(cast, crm, entry, source="reproducibility")


def test_only_a_current_certificate_serves(cast, crm):
    with refused("invalid_value", "not been approved"):
        draft_check(cast, draft_certificate(cast, PCB_52))
    check = drafts.submit(cast.analyst, draft_check(cast, crm))
    revised(cast, crm, lot="2")
    with refused("not_current"):
        checks.approve(cast.manager, check, check.revision)


def test_an_expired_certificate_is_warned_of(cast):
    check = draft_check(cast, certificate(cast, valid_until=day(-1)))
    assert check.results[0]["warnings"][-1]["code"] == "expired_certificate"


def test_a_significant_difference_stays_on_the_dashboard_until_an_action(cast, api, browse, crm):
    check = approved_check(cast, crm, ERM, {"property": "PCB 28", "readings": [16, 17, 18]})
    client = browse(cast.analyst)
    assert check.label in client.get("/").text
    api(cast.analyst).post(f"/api/v1/trueness-checks/{check.pk}/action/", {"text": "New column"})
    assert check.label not in client.get("/").text
    assert "New column" in client.get(check.url("detail")).text


def test_an_edit_by_api_is_evaluated_anew_and_approval_freezes_it(cast, api, crm):
    client, url = api(cast.analyst), "/api/v1/trueness-checks/"
    body = {"method": "GC", "measured_on": day(0), "source": "repeatability", "entries": [ERM]}
    made = client.post(url, body | {"certificate": crm.pk}).json()
    url += f"{made['id']}/"
    assert client.patch(url, {"revision": 1, "entries": [ERM | {"unit": "m"}]}).status_code == 400
    edited = client.patch(url, {"revision": 1, "entries": [ERM | {"mean": 15}]}).json()
    assert (made["is_significant"], edited["is_significant"]) == (False, True)
    revision = {"revision": client.post(f"{url}submit/").json()["revision"]}
    assert api(cast.manager).post(f"{url}approve/", revision).json()["state"] == "approved"
    assert client.patch(url, revision | {"method": "LC"}).status_code == 409


def test_the_form_has_a_row_for_each_certified_value(cast, browse, crm):
    client, url = browse(cast.analyst), f"{reverse('checks:create')}?certificate={crm.pk}"
    typed = sent_back(client.get(url)) | {"method": "GC", "source": "repeatability"}
    assert typed["results.property"] == ["PCB 52", "PCB 28"]
    typed |= {"results.readings": ["", "16; 17; 18"], "results.u": ["", "5"]}
    page = client.post(url, typed | {"results.mean": ["", "17"]})
    faulty = [[m.column.key for m in row.messages] for row in page.context["form"]["results"].rows]
    assert faulty == [[], ["readings"]]
    client.post(url, typed)
    check = Check.objects.get()
    assert check.entries == [{"property": "PCB 28", "readings": [16, 17, 18], "unit": "µg/kg"}]
    assert sent_back(client.get(check.url("edit")))["results.readings"] == ["", "16; 17; 18"]
