"""Keep each item's dates in step with its latest calibration, so that lists can sort by them."""

from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver

from apps.equipment.models import Certificate, Item
from apps.equipment.reading.issued import valid_calibrations
from apps.reports.models import Report, Withdrawal
from apps.versions.models import Retirement, State


def refresh(item: Item) -> None:
    """A due date that was typed stays until a calibration is on record.

    The laboratory's own report dates a standard only once it has been taken as its certificate.
    """
    certificate = Certificate.in_force(item)
    dates = (certificate.calibrated_on, certificate.due_on) if certificate else (None, None)
    reported_on = valid_calibrations(item).values_list("work_ended_on", flat=True).first()
    is_standard = certificate is not None and item.owner_id is None
    if reported_on and not is_standard and not (dates[0] and dates[0] >= reported_on):
        dates = (reported_on, item.due_after(reported_on))
    if dates[0] or item.calibrated_on:
        item.calibrated_on, item.due_on = dates
        item.save(update_fields=["calibrated_on", "due_on"])


@receiver(post_save, sender=Certificate)
def _certificate_saved(instance: Certificate, raw: bool, **_signal: Any) -> None:
    if instance.state == State.APPROVED and not raw:
        refresh(instance.item)


@receiver(post_save, sender=Retirement)
def _series_retired(instance: Retirement, raw: bool, **_signal: Any) -> None:
    if instance.prefix == Certificate.prefix and not raw:
        refresh(Item.objects.filter(certificates__series=instance.series)[0])


@receiver(post_save, sender=Report)
@receiver(post_save, sender=Withdrawal)
def _report_saved(instance: Report | Withdrawal, raw: bool, **_signal: Any) -> None:
    if raw:
        return
    report = instance if isinstance(instance, Report) else instance.report
    if report.state == State.ISSUED:
        # An amendment may name another item than its original did.
        about = [report.equipment_id, report.amends.equipment_id if report.amends else None]
        for item in Item.objects.filter(pk__in=[pk for pk in about if pk]):
            refresh(item)
