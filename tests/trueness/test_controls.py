"""Target limits, controls that come from a run, and the action on one that is out."""

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from apps.audit.models import Event
from apps.laboratory.services import save_scope_item
from apps.trueness import failures
from apps.trueness.services import budgets, charts
from tests.crms.materials import certificate, day
from tests.forms import sent_back
from tests.support import refused
from tests.trueness.records import ERM, NAMES, approved_check


@pytest.fixture
def chart(cast):
    chart = charts.create(cast.analyst, unit="µg/L", **NAMES)
    return charts.set_target(cast.analyst, chart, 5, 0.15, "The method requires 3 %")


@pytest.fixture
def record(cast, chart):
    def record(value, unit="µg/L", source="B-1"):
        return charts.record_control(cast.analyst, chart, day(0), value, unit, source)

    return record


def test_a_target_needs_a_reason_and_a_positive_s_and_is_audited(cast, chart):
    event = Event.objects.first()
    assert (event.action, event.after) == ("target set", {"centre": 5, "s": 0.15})
    assert event.reason == "The method requires 3 %"
    with refused("missing"):
        charts.set_target(cast.analyst, chart, 5, 0.15, " ")
    for centre, s in ((5, 0), (5, -1), (5, float("nan")), (float("inf"), 1)):
        with refused("invalid_value"):
            charts.set_target(cast.analyst, chart, centre, s, "Why")
    with pytest.raises(PermissionDenied):
        charts.set_target(cast.assessor, chart, 5, 0.15, "Why")
    with refused("invalid_value", "cannot change"):
        charts.update(cast.analyst, chart, unit="mg/L")


def test_a_runs_control_is_converted_and_added_once(chart, record):
    first, events = record(0.0051, "mg/L"), Event.objects.count()
    assert first.value == 5.1
    assert record(5.1) == record(0.0051, "mg/L") == first
    assert Event.objects.count() == events
    assert record(5.1, source="B-2") != first
    for unit in ("", "mg/kg"):
        with refused("unit_mismatch"):
            record(5.1, unit, "B-3")
    assert chart.results.count() == 2


@pytest.mark.parametrize(("value", "is_out"), [(5.45, 0), (4.55, 0), (5.451, 1), (4.549, 1)])
def test_a_control_is_out_only_beyond_a_3s_line(record, value, is_out):
    assert failures.is_unanswered(record(value)) == is_out


def test_a_run_that_is_read_again_with_another_value_replaces_its_control(chart, record):
    record(5.1)
    assert failures.is_unanswered(record(6.5))
    [hold] = failures.holds_of(record(5.0))
    assert hold.notice.values["value"] == "6.5 µg/L"
    assert [result.value for result in chart.counted] == [5.0]


def test_only_an_action_lifts_the_hold(cast, chart, record):
    good, bad = record(5.1), record(6.5, source="B-2")
    charts.exclude(cast.analyst, bad, "An outlier")
    charts.set_target(cast.analyst, chart, 5, 1, "Wider")
    [hold] = failures.holds_of(bad)
    assert (hold.level, hold.notice.code) == ("hold", "failed_control")
    with refused("conflict"):
        charts.record_action(cast.analyst, chart, [good.pk, bad.pk], "Recalibrated")
    with pytest.raises(PermissionDenied):
        charts.record_action(cast.assessor, chart, [bad.pk], "Recalibrated")
    charts.record_action(cast.analyst, chart, [bad.pk], "Recalibrated")
    assert not failures.is_unanswered(bad)
    event = Event.objects.first()
    assert (event.action, event.reason) == ("action recorded", "Recalibrated")


def test_narrower_limits_judge_the_results_that_the_chart_has(cast, chart, record):
    control = record(5.4)
    charts.set_target(cast.analyst, chart, 5, 0.1, "The first s was mistyped")
    assert failures.is_unanswered(control)


def test_a_control_that_is_out_is_on_the_dashboard_until_its_action(cast, browse, chart, record):
    first, second, client = record(6.5), record(4.123456789, source="B-2"), browse(cast.analyst)
    charts.exclude(cast.analyst, first, "An outlier")
    dashboard = client.get("/").text
    assert "6.5 µg/L · B-1" in dashboard
    assert "4.123 µg/L · B-2" in dashboard
    url = reverse("charts:action", args=[chart.pk])
    assert sent_back(client.get(url))["results"] == [str(second.pk), str(first.pk)]
    typed = sent_back(client.get(url, {"result": first.pk})) | {"text": "Cone cleaned"}
    assert "Cone cleaned" in client.post(url, typed, follow=True).text
    dashboard = client.get("/").text
    assert "B-1" not in dashboard
    assert "B-2" in dashboard


def test_a_target_and_an_action_through_the_api(cast, api, chart, record):
    client, url = api(cast.analyst), f"/api/v1/control-charts/{chart.pk}/"
    control = record(5.4)
    baseline = client.post(f"{url}target/", {"centre": 5, "s": 0.1, "reason": "A"}).json()[
        "baseline"
    ]
    assert [baseline[name] for name in ("centre", "s", "n", "first_day")] == [5, 0.1, None, None]
    assert client.post(f"{url}limits/", {"reason": "No period"}).status_code == 400
    [listed] = client.get(f"{url}results/").json()["results"]
    assert (listed["is_out"], listed["action"], listed["source"]) == (True, None, "B-1")
    action = {"results": [control.pk], "text": "Recalibrated"}
    assert [client.post(f"{url}action/", action).status_code for _ in range(2)] == [200, 409]
    assert client.get(f"{url}results/").json()["results"][0]["action"]["text"] == "Recalibrated"


def test_the_api_leaves_out_only_what_a_source_repeats(cast, api, chart):
    def send(*rows):
        url = f"/api/v1/control-charts/{chart.pk}/results/"
        return api(cast.analyst).post(url, {"rows": list(rows)}).json()

    row = {"day": day(-1), "value": 5.1}
    assert send(row)["left_out"] == send(row)["left_out"] == []
    assert chart.results.count() == 2
    sourced = row | {"source": "Run 7"}
    assert (send(sourced)["left_out"], send(sourced)["left_out"]) == ([], [0])
    assert send(row, row | {"day": day(1)})["errors"][0]["field"] == "rows.1.day"
    assert send(sourced, sourced)["errors"][0]["field"] == "rows.1.source"
    assert chart.results.count() == 3


def test_a_check_says_that_a_target_was_not_measured(cast):
    chart = charts.create(cast.analyst, unit="µg/kg", **NAMES)
    charts.set_target(cast.analyst, chart, 10, 0.6, "Required")
    entry = ERM | {"n": 4, "chart": chart.pk}
    [row] = approved_check(cast, certificate(cast), entry, source="reproducibility").results
    assert row["result"]["u_measured"] == pytest.approx(0.3)
    assert [warning["code"] for warning in row["warnings"]] == ["target_limits"]


@pytest.mark.parametrize(("target", "percent", "source"), [(2, 20, "σ₀ = 2)"), (0.5, 10, "n = 5)")])
def test_a_nordtest_budget_takes_a_target_only_if_the_results_meet_it(
    cast, target, percent, source
):
    chart = charts.create(cast.analyst, unit="µg/kg", **NAMES)
    rows = [{"day": day(-1), "value": value} for value in (9, 11, 10, 9, 11)]  # s = 1
    charts.add_results(cast.analyst, chart, rows)
    charts.set_target(cast.analyst, chart, 10, target, "Required")
    value = budgets.CheckedValue(approved_check(cast, certificate(cast)), "PCB 52")
    draft = budgets.draft_nordtest(cast.analyst, "PCB", [value], chart=chart)
    component = draft.sheet.stored()["inputs"][0]["components"][0]
    assert float(component["u"]) == pytest.approx(percent)
    assert component["source"].endswith(source)


def test_an_approved_check_is_linked_to_the_scope_with_an_event(cast, api, browse):
    check = approved_check(cast, certificate(cast))
    pcbs = save_scope_item(cast.manager, None, name="PCBs in fat")
    browse(cast.analyst).post(check.url("scope"), {"scope_items": [pcbs.pk]})
    assert Event.objects.first().after == {"scope": ["PCBs in fat"]}
    client, url = api(cast.analyst), f"/api/v1/trueness-checks/{check.pk}/"
    assert client.get(url).json()["scope_items"] == [pcbs.pk]
    assert client.post(f"{url}scope/", {"scope_items": []}).json()["scope_items"] == []
