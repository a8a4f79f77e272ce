"""Records that would now differ, until each has been dealt with (ISO/IEC 17025 7.10)."""

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.home.dashboard.panels import Entry, Panel
from apps.rechecks.standing import Outstanding, open_rechecks


def unfinished_business(user: User) -> Panel:
    return Panel(_("Records that may be affected"), map(_entry, open_rechecks()))


def _entry(standing: Outstanding) -> Entry:
    recheck = standing.recheck
    return Entry(f"{recheck} {recheck.title}".strip(), recheck.get_absolute_url(), standing.text)
