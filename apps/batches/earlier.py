"""What an instrument gave the last time."""

from collections.abc import Iterable

from django.db.models import Q

from apps.batches.layout import Layout
from apps.batches.models import BatchItem
from apps.batches.observed import Point
from apps.batches.summary import Outcome
from apps.reports.models import Kind, Report, Standing


def earlier_reports(items: Iterable[BatchItem]) -> dict[int, Report]:
    """The latest valid certificate of each, from before its own, by the item's id."""
    known = [item for item in items if item.customer_id]
    registered = Q(equipment__in=[item.equipment_id for item in known if item.equipment_id])
    unregistered = Q(
        equipment=None,
        customer__in={item.customer_id for item in known},
        item_identity__in=[item.identity for item in known],
    )
    issued = Report.objects.issued().filter(registered | unregistered, kind=Kind.CALIBRATION)
    reports = [r for r in issued.for_list().order_by("-work_ended_on", "-pk") if _is_valid(r)]
    pairs = ((item, next((r for r in reports if _is_of(r, item)), None)) for item in known)
    return {item.pk: report for item, report in pairs if report}


def earlier_results(items: Iterable[BatchItem], layout: Layout) -> dict[int, dict[Point, Outcome]]:
    """In either stage, a point is compared with how it was left."""
    reports = earlier_reports(items) if layout.procedure.kind == Kind.CALIBRATION else {}
    return {
        pk: {
            Point(stage, row.label): Outcome.of(table.stage, row)
            for table in report.snapshot.tables
            for row in table.rows
            for stage in layout.stages
            if table.stage != "before"
        }
        for pk, report in reports.items()
    }


def _is_valid(report: Report) -> bool:
    return report.standing == Standing.VALID


def _is_of(report: Report, item: BatchItem) -> bool:
    if item.report and not item.is_editable and report.pk >= item.report.pk:
        return False
    if report.equipment_id:
        return report.equipment_id == item.equipment_id
    return (report.customer_id, report.item_identity) == (item.customer_id, item.identity)
