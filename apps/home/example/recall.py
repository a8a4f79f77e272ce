"""More work with the calibrators. EX-CAL-2 has been recalled; EX-CAL-1 is left for the reader."""

from datetime import timedelta
from typing import Any

from django.utils import timezone

from apps.decisions.models import Agreement, Extent
from apps.equipment.models import Item
from apps.equipment.origins import origin_of
from apps.equipment.services import items
from apps.home.example.equipment import VOLTAGE
from apps.home.example.people import Cast
from apps.home.example.reports import issue
from apps.jobs.services import run_queued
from apps.recalls import services as recalls
from apps.recalls.subjects import Standard
from apps.rechecks import services as rechecks
from apps.rechecks.models import Choice
from apps.reports import services as reports
from apps.reports.models import Report

# The errors of indication in µV, by setpoint in V.
LOW_READING = {-10: 40, 1: -10, 5: -90, 10: -210}
STEADY = {-10: -30, 1: 0, 5: 20, 10: 50}


def load(cast: Cast) -> None:
    first, second = (Item.objects.get(code=code) for code in ("EX-CAL-1", "EX-CAL-2"))
    _calibrate(cast, "DV10-0107", 12, LOW_READING)
    _calibrate(cast, "DV10-0081", 60, STEADY, {origin_of(first): origin_of(second)})

    day = timezone.localdate() - timedelta(days=45)
    finding = "An intermediate check found its 10 V output 60 µV high. It was then adjusted."
    items.log(cast.analyst, second, "check", day, finding)
    figure = {"name": VOLTAGE, "point": 10, "value": 60, "unit": "µV"}
    recall = recalls.start(cast.analyst, Standard.of(second), finding, [figure], last_day=day)
    run_queued()
    reason = "The errors move by less than U, and every point still passes."
    rechecks.decide(cast.manager, recall, recall.cases.all(), Choice.NOTIFY, reason)


def _calibrate(
    cast: Cast, serial: str, days_ago: int, errors: dict[int, int], chosen: Any = None
) -> None:
    """Another voltmeter like the registered one, for the Korean customer."""
    model = Report.objects.get(equipment__code="FGW-V-12")
    rows = [
        {"nominal": str(volts), "inputs": {"V_x": _readings(volts, error), "V_s": str(volts)}}
        for volts, error in errors.items()
    ]
    day = timezone.localdate() - timedelta(days=days_ago)
    draft = reports.create(
        cast.analyst,
        kind=model.kind,
        language="ko",
        customer=cast.korean_works,
        specification=model.specification,
        agreement=Agreement.objects.get(customer=cast.korean_works, extent=Extent.MAKER),
        chosen_standards=chosen or {},
        item="디지털 전압계 (Pretend Meters DV-10)",
        item_identity=serial,
        item_condition="외관 및 동작 이상 없음",
        method="교정 절차서 EML-C-02: 교정기와 직접 비교",
        conditions="온도 (23 ± 1) °C, 상대습도 (45 ± 10) %",
        tables=[model.tables[0] | {"title": "지시 오차", "rows": rows}],
        **dict.fromkeys(("received_on", "work_began_on", "work_ended_on"), day),
    )
    issue(cast, draft)


def _readings(volts: int, error: int) -> str:
    return " ".join(f"{volts + (error + step) * 1e-6:.5f}" for step in (10, -10, 0))
