"""Whether the running software has been validated (ISO/IEC 17025 7.11.2)."""

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.assurance.models import Standing, Validation
from apps.home.dashboard.panels import Entry, Panel
from labunc import __version__


def unvalidated(user: User) -> Panel:
    record = Validation.objects.deciding()
    title = _("labunc %(version)s has not been validated") % {"version": __version__}
    if record is None:
        note = _("Needed before first use, and after an upgrade of labunc or of its libraries.")
        return Panel(
            title, [Entry(_("Software validation"), reverse("assurance:validations"), note)]
        )
    if record.standing == Standing.VALID:
        return Panel(title, [])
    if record.standing == Standing.UNSIGNED:
        note = _("Every case passed. A technical manager has yet to sign it off.")
    else:
        note = _("The last run failed. Do not rely on results until the cause is known.")
    text = f"{_('Software validation')} {record}"
    return Panel(title, [Entry(text, record.get_absolute_url(), note)])
