"""The failed quality control that has no action yet."""

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.home.dashboard.panels import MOST_ENTRIES, Entry, Panel
from apps.trueness.failures import described
from apps.trueness.models import Failure


def failed_controls(user: User) -> Panel:
    failures = Failure.objects.unanswered().reverse()
    entries = [
        Entry(str(each.baseline.chart), each.baseline.chart.get_absolute_url(), described(each))
        for each in failures[:MOST_ENTRIES]
    ]
    total = failures.count() if len(entries) == MOST_ENTRIES else 0
    return Panel(_("Controls that are out, without an action"), entries, total=total)
