from datetime import date

import pytest
from django.urls import reverse

from apps.trueness.services import charts
from labunc.metrology.control_chart import Limits
from labunc.plots.control import control_plot
from tests.crms.materials import confirm_import, day
from tests.support import refused
from tests.trueness.records import NAMES, chart_with_limits


@pytest.fixture
def chart(cast):
    return chart_with_limits(cast)


def test_later_results_are_flagged_and_do_not_move_the_limits(cast, browse, chart):
    client, typed = browse(cast.analyst), {"day": day(0), "value": "13,5"}
    page = client.post(reverse("charts:add", args=[chart.pk]), typed, follow=True)
    assert "out of control:</b> Beyond a 3s line" in page.text
    assert page.context["series"].lines["action"] == "7.00 … 13.00"
    flagged = client.get(chart.get_absolute_url(), {"flagged": "on"}).context["rows"]
    assert [result.value for result, *_ in flagged] == [13.5]


def test_an_excluded_result_stays_on_record_but_counts_for_nothing(cast, api, chart):
    client, url = api(cast.analyst), f"/api/v1/control-charts/{chart.pk}/"
    for _ in range(2):
        rows = {"rows": [{"day": day(0), "value": 99}]}
        client.post(f"{url}results/", rows, headers={"Idempotency-Key": "one"})
    wrong, *others = client.get(f"{url}results/").json()["results"]
    assert (wrong["flags"], len(others)) == (["beyond_3s"], 5)
    client.post(f"{url}exclude/", {"result": wrong["id"], "reason": "Typo"})
    wrong = client.get(f"{url}results/").json()["results"][0]
    assert (wrong["flags"], wrong["excluded_because"]) == ([], "Typo")
    period = {"first_day": day(-30), "last_day": day(0)}
    assert client.post(f"{url}limits/", period).json()["errors"][0]["field"] == "reason"
    baseline = client.post(f"{url}limits/", period | {"reason": "Review"}).json()["baseline"]
    assert [baseline[name] for name in ("centre", "s", "n")] == [10, 1, 5]


def test_pasted_results_are_converted_and_added_all_or_none(cast, browse, chart):
    client, url = browse(cast.analyst), reverse("charts:paste", args=[chart.pk])
    paste = f"Date\tResult (mg/kg)\n{day(-2)}\t0.0102\n"
    assert "Row 3: " in client.post(url, {"paste": f"{paste}{day(1)}\t0.0099"}).text
    assert chart.results.count() == 5
    confirm_import(client, url, paste)
    assert [result.value for result in chart.results.all()[5:]] == [10.2]


def test_a_chart_is_unique_and_keeps_its_unit(cast, chart):
    with refused("invalid_value", "already"):
        charts.create(cast.analyst, **NAMES | {"material": "FAT"})
    with refused("invalid_value", "cannot change"):
        charts.update(cast.analyst, chart, unit="mg/kg")


def test_a_long_series_gives_a_small_figure_that_keeps_its_spike():
    values = [index % 7 / 7 for index in range(20_000)]
    values[12_345] = 50
    plot = control_plot([date(2020, 1, 1)] * len(values), values, Limits(0, 1), [], range(0), "<x>")
    points = plot.split('points="')[1].split('"')[0].split()
    assert len(points) < 2000
    assert min(float(point.split(",")[1]) for point in points) < 60
    assert "<x>" not in plot


def test_a_sheet_that_is_pasted_again_adds_only_its_new_rows(cast, browse, chart):
    client, url = browse(cast.analyst), reverse("charts:paste", args=[chart.pk])
    row = f"{day(-2)}\t10.2\n"
    confirm_import(client, url, f"Date\tResult\n{row}")
    assert "on the chart already" in client.post(url, {"paste": f"Date\tResult\n{row}"}).text
    preview, answer = confirm_import(client, url, f"Date\tResult\n{row}{row}{day(-1)}\t9.5\n")
    assert "already: 1." in preview.text
    assert "Rows imported: 2." in client.get(answer.url).text
    assert [result.value for result in chart.results.all()[5:]] == [10.2, 10.2, 9.5]
