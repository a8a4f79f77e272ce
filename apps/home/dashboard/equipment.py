"""The equipment that falls due for calibration."""

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.access import READERS
from apps.equipment.models.items import Item, ItemQuerySet, Status
from apps.home.dashboard.panels import MOST_ENTRIES, Entry, Panel


def standards_due(user: User) -> Panel:
    return _panel(_("The laboratory's equipment that falls due"), Item.objects.own(), True)


def instruments_due(user: User) -> Panel:
    """Customers' instruments, where they have agreed to a due date."""
    agreed = Item.objects.visible_to(user).filter(due_is_agreed=True).exclude(owner=None)
    if user.has_role(READERS):
        return _panel(_("Customers' instruments that fall due"), agreed, False)
    return _panel(_("Your instruments that fall due"), agreed, True)


def _panel(title: str, items: ItemQuerySet, is_pressing: bool) -> Panel:
    due = items.falling_due().filter(status=Status.IN_SERVICE).select_related("owner")
    entries = [Entry(str(i), i.get_absolute_url(), _note(i)) for i in due[:MOST_ENTRIES]]
    total = due.count() if len(entries) == MOST_ENTRIES else 0
    return Panel(title, entries, is_pressing=is_pressing, total=total)


def _note(item: Item) -> str:
    words = _("Overdue since %(day)s") if item.is_overdue else _("Due on %(day)s")
    return " · ".join(filter(None, [words % {"day": item.due_on}, str(item.owner or "")]))
