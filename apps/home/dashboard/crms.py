"""What reference materials and trueness checks ask of the laboratory."""

from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.crms.models import EXPIRY_WARNING_DAYS, CertificateVersion
from apps.home.dashboard.panels import Entry, Panel
from apps.trueness.models import Check


def expiring(user: User) -> Panel:
    """An expired certificate stays here until it is retired, or revised with a later date."""
    horizon = timezone.localdate() + timedelta(days=EXPIRY_WARNING_DAYS)
    found = CertificateVersion.objects.current().filter(valid_until__lte=horizon)
    entries = (
        Entry(str(certificate), certificate.get_absolute_url(), _expiry(certificate))
        for certificate in found.defer("properties").order_by("-valid_until")
    )
    return Panel(_("CRM certificates that expire"), entries)


def significant(user: User) -> Panel:
    entries = (
        Entry(
            str(check),
            check.get_absolute_url(),
            f"{check.certificate.product_code} · {check.measured_on} · {check.get_state_display()}",
        )
        for check in Check.objects.visible_to(user).without_action().for_list()
    )
    return Panel(_("Significant differences without an action"), entries)


def _expiry(certificate: CertificateVersion) -> str:
    if certificate.has_expired:
        words = _("Expired after %(day)s. Retire it, or revise it if the producer has extended it.")
    else:
        words = _("Valid until %(day)s.")
    return words % {"day": certificate.valid_until}
