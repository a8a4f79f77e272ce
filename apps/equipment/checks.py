"""Checks of the registered item that a report is about."""

from collections.abc import Iterator

from apps.equipment.origins import KEY
from apps.reports import checks
from apps.reports.results.work import Work
from labunc.findings import Finding, stop
from labunc.notices import N_, Notice


@checks.register
def registered_item(work: Work) -> Iterator[Finding]:
    report, item = work.report, work.report.equipment
    if item is None:
        return
    identity = report.item_identity.casefold()
    if item.owner_id not in (None, report.customer_id):
        message = N_("%(code)s belongs to another customer.")
        yield stop(Notice.of("other_owner", message, field="equipment", code=item.code))
    if not any(mark.casefold() in identity for mark in (item.code, item.serial) if mark):
        message = N_("The identification has neither the code nor the serial number of %(code)s.")
        yield stop(Notice.of("other_item", message, field="item_identity", code=item.code))
    if any((basis.supplier.key, basis.series) == (KEY, item.pk) for basis in work.bases):
        message = N_("%(code)s cannot be the standard of its own calibration.")
        yield stop(Notice.of("own_standard", message, field="equipment", code=item.code))
