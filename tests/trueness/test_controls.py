"""Target limits, controls that come from a run, and the action on one that is out."""

import pytest
from django.core.exceptions import PermissionDenied

from apps.audit.models import Event
from apps.trueness import failures
from apps.trueness.services import charts
from tests.crms.materials import day
from tests.support import refused
from tests.trueness.records import NAMES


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
