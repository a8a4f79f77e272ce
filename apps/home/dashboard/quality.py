"""The failed quality control that has no action yet."""

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.home.dashboard.panels import MOST_ENTRIES, Entry, Panel
from apps.proficiency.models import Round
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


def bad_scores(user: User) -> Panel:
    entries = (
        Entry(str(record), record.get_absolute_url(), _open_rows(record))
        for record in Round.objects.with_open_rows()
    )
    return Panel(_("Unsatisfactory proficiency scores without an action"), entries)


def _open_rows(record: Round) -> str:
    names = ", ".join(outcome.measured.name for outcome in record.open_rows.values())
    return f"{names} · {record.measured_on} · {record.get_state_display()}"
