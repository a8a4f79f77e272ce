"""Keep each item's dates in step with its latest calibration, so that lists can sort by them."""

from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver

from apps.equipment.models import Certificate, Item
from apps.versions.models import Retirement, State


def refresh(item: Item) -> None:
    """A due date that was typed stays until a calibration is on record."""
    calibrations = list(item.certificates.current().values_list("calibrated_on", "due_on"))
    if calibrations or item.calibrated_on:
        item.calibrated_on, item.due_on = max(
            calibrations, key=lambda dates: dates[0], default=(None, None)
        )
        item.save(update_fields=["calibrated_on", "due_on"])


@receiver(post_save, sender=Certificate)
def _certificate_saved(instance: Certificate, raw: bool, **_signal: Any) -> None:
    if instance.state == State.APPROVED and not raw:
        refresh(instance.item)


@receiver(post_save, sender=Retirement)
def _series_retired(instance: Retirement, raw: bool, **_signal: Any) -> None:
    if instance.prefix == Certificate.prefix and not raw:
        refresh(Item.objects.filter(certificates__series=instance.series)[0])
