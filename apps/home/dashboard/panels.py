from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from django.apps import apps
from django.db.models import Value
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.accounts.models import Authorisation, User
from apps.core.access import MANAGERS
from apps.decisions.models import Agreement
from apps.inventories.models import InventoryVersion
from apps.reports.models import Report
from apps.versions import drafts
from apps.versions.models import Reviewable, State

MOST_ENTRIES = 8
LATEST_INVENTORIES = 3


@dataclass(frozen=True)
class Entry:
    text: str
    url: str
    note: str


class Panel:
    """A list of things to do. A pressing one is for this person to act on.

    `total` is how many there are, where `entries` are only the first of a long list.
    """

    def __init__(
        self, title: str, entries: Iterable[Entry], *, is_pressing: bool = True, total: int = 0
    ) -> None:
        listed = list(entries)
        self.title, self.is_pressing = title, is_pressing
        self.entries = listed[:MOST_ENTRIES]
        self.more = max(total, len(listed)) - len(self.entries)


def to_review(user: User) -> Panel:
    records = (r for r in _records(state=State.IN_REVIEW) if drafts.may_approve(user, r))
    return Panel(_("Waiting for your review"), (_entry(r, r.author.name) for r in records))


def returned(user: User) -> Panel:
    records = (r for r in _records(state=State.DRAFT, author=user) if r.review_comment)
    return Panel(_("Returned to you"), (_entry(r, f"“{r.review_comment}”") for r in records))


def own_drafts(user: User) -> Panel:
    records = (r for r in _records(state=State.DRAFT, author=user) if not r.review_comment)
    return Panel(_("Your drafts"), map(_entry, reversed(list(records))), is_pressing=False)


def with_others(user: User) -> Panel:
    records = _records(state=State.IN_REVIEW, author=user)
    submitted = (
        _entry(r, str(State.IN_REVIEW.label)) for r in records if not drafts.may_approve(user, r)
    )
    proposed = _agreements(user, Agreement.objects.awaiting_answer())
    return Panel(_("Waiting for others"), chain(submitted, proposed), is_pressing=False)


def to_answer(user: User) -> Panel:
    return Panel(
        _("Waiting for your answer"), _agreements(user, Agreement.objects.awaiting_answer())
    )


def inventories(user: User) -> Panel:
    found = InventoryVersion.objects.visible_to(user).order_by("-issue__issued_at")
    entries = (
        Entry(
            each.name,
            each.get_absolute_url(),
            " · ".join(filter(None, [each.label, each.period, each.standing])),
        )
        for each in found[:LATEST_INVENTORIES]
    )
    return Panel(_("Latest GHG inventories"), entries, is_pressing=False)


def declined(user: User) -> Panel:
    return Panel(_("Declined by the customer"), _agreements(user, Agreement.objects.declined()))


def people(user: User) -> Panel:
    today = timezone.localdate()
    authorised = set(Authorisation.objects.in_force_on(today).values_list("person", flat=True))
    unauthorised = [p for p in User.objects.holding(MANAGERS) if p.pk not in authorised]
    invited = User.objects.visible_to(user).filter(is_active=True, password__startswith="!")
    notes = [
        *((person, _("Not authorised to state conformity")) for person in unauthorised),
        *((person, _("Has not chosen a password yet")) for person in invited),
    ]
    entries = (Entry(person.name, person.get_absolute_url(), note) for person, note in notes)
    return Panel(_("People who need your attention"), entries)


def _records(**where: Any) -> list[Reviewable]:
    """Of every reviewable kind, the longest waiting first."""
    models = (model for model in apps.get_models() if issubclass(model, Reviewable))
    # The reports of a batch are listed as that batch.
    of_reports = where | {"batch_item": None}
    kinds = [m._default_manager.filter(**(of_reports if m is Report else where)) for m in models]
    # Most kinds have none, and one query tells which have some.
    first, *others = (
        kind.order_by().annotate(place=Value(place)).values_list("place", flat=True)
        for place, kind in enumerate(kinds)
    )
    filled = (kinds[place] for place in first.union(*others))
    records = (kind.select_related("author").defer(*kind.model.documents()) for kind in filled)
    return sorted(chain.from_iterable(records), key=lambda record: record.updated_at)


def _entry(record: Reviewable, note: str = "") -> Entry:
    parts = [
        str(capfirst(record._meta.verbose_name)),
        note,
        str(timezone.localdate(record.updated_at)),
    ]
    return Entry(str(record), record.get_absolute_url(), " · ".join(filter(None, parts)))


def _agreements(user: User, agreements: Any) -> Iterator[Entry]:
    for agreement in agreements.visible_to(user).with_records():
        note = (
            f"{_('Agreement')} · {agreement.customer} · {timezone.localdate(agreement.proposed_at)}"
        )
        yield Entry(str(agreement), agreement.get_absolute_url(), note)
