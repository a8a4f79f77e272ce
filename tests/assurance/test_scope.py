import io

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from apps.laboratory.services import save_scope_item
from apps.trueness.services import charts, checks
from tests.crms.materials import certificate, day
from tests.proficiency.rounds import BAD, LEAD, approved_round, draft_round
from tests.trueness.records import ERM, approved_check, chart_with_limits, draft_check

URL = "/api/v1/registers/scope/"


@pytest.fixture
def records(cast):
    fat, water = (save_scope_item(cast.manager, None, name=name) for name in ("Fat", "Water"))
    save_scope_item(cast.manager, None, name="Without evidence")
    approved_round(cast, LEAD, BAD | {"scope_item": water.pk}, scope_item=fat, name="Last")
    approved_round(cast, BAD, scope_item=fat, name="Older", measured_on=day(-200))
    draft_round(cast, BAD, scope_item=fat, measured_on=day(0))
    crm = certificate(cast)
    for check in (
        approved_check(cast, crm, measured_on=day(-2)),
        approved_check(cast, crm, ERM | {"mean": 30}, measured_on=day(-100)),
        draft_check(cast, crm),
    ):
        checks.link_to_scope(cast.analyst, check, [fat])
    chart = charts.update(cast.analyst, chart_with_limits(cast), scope_item=fat)
    charts.add_results(cast.analyst, chart, [{"day": day(-1), "value": 14}])


def test_each_entry_has_its_last_approved_evidence_and_all_that_is_open(cast, api, records):
    fat, water, without = api(cast.assessor).get(URL).json()["results"]
    assert fat["last_round"]["name"] == water["last_round"]["name"] == "Last"
    assert (fat["signal"], water["signal"]) == ("satisfactory", "action")
    assert fat["last_check"]["measured_on"] == str(day(-2))
    assert [chart["latest"] for chart in fat["charts"]] == [str(day(-1))]
    kinds = [each["url"].split("/")[1] for each in fat["unanswered"]]
    assert kinds == ["proficiency-tests", "trueness-checks", "control-charts"]
    assert (without["last_round"], without["last_check"], without["charts"]) == (None, None, [])


def test_a_period_selects_the_evidence_and_a_customer_is_no_filter(cast, api, records):
    client = api(cast.assessor)
    fat = client.get(URL, {"until": day(-50)}).json()["results"][0]
    assert (fat["last_round"]["name"], fat["last_check"]["is_significant"]) == ("Older", True)
    assert fat["charts"][0]["latest"] is None
    assert client.get(URL, {"customer": cast.acme.pk}).status_code == 400


def test_the_page_and_the_workbook(cast, browse, records):
    client = browse(cast.assessor)
    page = client.get(reverse("assurance:scope")).text
    assert (page.count("Satisfactory"), page.count("Unsatisfactory")) == (1, 1)
    workbook = load_workbook(io.BytesIO(client.get(reverse("assurance:scope_xlsx")).content))
    headings, fat, _water, without = workbook.worksheets[0].values
    assert len(set(headings)) == len(headings)
    assert {"Satisfactory", "No significant difference", "PCB 52 · Fat · GC-MS"} < set(fat)
    assert list(filter(None, without)) == ["Without evidence", "Yes"]
