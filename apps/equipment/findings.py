"""What is wrong, as things are now, with work that rests on a standard's certificate."""

from collections.abc import Iterator

from apps.equipment.models import Certificate, Item, Status
from apps.equipment.origins import origin_of
from apps.reports.models import Standing
from apps.suppliers.interface import Occasion
from apps.versions.models import State
from labunc.findings import Finding, Level, hold
from labunc.notices import N_, Notice


def on(certificate: Certificate, occasion: Occasion) -> Iterator[Finding]:
    code, link = certificate.item.code, certificate.item.get_absolute_url()
    if certificate.due_on and certificate.due_on < occasion.last_day:
        message = N_("%(code)s was due for calibration on %(day)s, before the work ended.")
        yield hold(
            Notice.of("overdue_standard", message, code=code, day=str(certificate.due_on)), link
        )
    if certificate.calibrated_on > occasion.first_day:
        message = N_(
            "%(code)s was calibrated on %(day)s, after the work began. All results are computed "
            "with that certificate."
        )
        day = str(certificate.calibrated_on)
        yield hold(Notice.of("calibrated_during_work", message, code=code, day=day), link)
    if certificate.report and certificate.report.standing != Standing.VALID:
        message = N_("The certificate of %(code)s, %(number)s, has been withdrawn or replaced.")
        notice = Notice.of("invalid_certificate", message, code=code, number=certificate.name)
        yield hold(notice, certificate.get_absolute_url())
    yield from _service(certificate.item, occasion)
    yield from _later_certificates(certificate, occasion)


def _service(item: Item, occasion: Occasion) -> Iterator[Finding]:
    """It was not in service on a day of the work, or it has been out of service since."""
    changes = list(item.log.filter(kind__in=Status.values))
    for change, following in zip(changes, [*changes[1:], None], strict=False):
        if change.kind == Status.IN_SERVICE:
            continue
        # Work on the day of its return came after it, unless the fault is of that day too.
        is_back = following is not None and following.day <= occasion.first_day
        is_over = is_back and change.day < occasion.first_day
        is_later = change.day > occasion.last_day
        if is_over or (is_later and following):
            continue
        if change.kind == Status.RETIRED:
            message = N_("%(code)s was retired on %(day)s: %(reason)s")
        else:
            message = N_("%(code)s was taken out of service on %(day)s: %(reason)s")
        values = {"code": item.code, "day": str(change.day), "reason": change.text}
        # An amendment gets only a warning of what happened after its original was signed.
        is_news = is_later and occasion.vouched_at and change.recorded_at > occasion.vouched_at
        notice = Notice("standard_out_of_service", message, values)
        yield Finding(Level.WARNING if is_news else Level.HOLD, notice, item.get_absolute_url())


def _later_certificates(certificate: Certificate, occasion: Occasion) -> Iterator[Finding]:
    item = certificate.item
    later = item.certificates.newest().not_retired()
    later = later.filter(calibrated_on__gt=certificate.calibrated_on).exclude(
        series=certificate.series
    )
    following = later.defer(*Certificate.documents()).order_by("calibrated_on").first()
    if following is None:
        return
    values = {"code": item.code, "day": str(following.calibrated_on)}
    if following.state != State.APPROVED and following.calibrated_on <= occasion.last_day:
        message = N_(
            "%(code)s was calibrated again on %(day)s. That certificate is not approved yet, so "
            "the results are computed with the one before."
        )
        yield hold(Notice("unapproved_certificate", message, values), following.get_absolute_url())
    elif following.out_of_tolerance and origin_of(item) not in occasion.substitutes:
        message = N_("%(code)s was found out of tolerance at its next calibration, on %(day)s.")
        yield hold(Notice("found_out_of_tolerance", message, values), following.get_absolute_url())
