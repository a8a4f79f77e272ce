"""The day's work: the procedures to start, and the batches that are not finished."""

from django.db.models import Count, Q
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.batches.models import Batch, BatchItem
from apps.home.dashboard.panels import Entry, Panel
from apps.laboratory.models import Laboratory
from apps.procedures.models import ProcedureVersion
from apps.versions.models import State

MOST_PROCEDURES = 12
_LATEST_BATCHES = 500


def procedures_to_start() -> list[ProcedureVersion]:
    """Those that have been used most of late."""
    last = Batch.objects.values_list("pk", flat=True).first() or 0
    uses = Count("batches", filter=Q(batches__gt=last - _LATEST_BATCHES))
    current = ProcedureVersion.objects.current().only("name").annotate(uses=uses)
    return sorted(current.order_by("-uses", "name")[:MOST_PROCEDURES], key=lambda each: each.name)


def to_review(user: User) -> Panel:
    in_review = BatchItem.objects.filter(report__state=State.IN_REVIEW)
    editors = list(in_review.values_list("batch", "report__editor_ids"))
    ids = {pk for pk, editor_ids in editors if user.pk not in editor_ids}
    if len(ids) < len(dict(editors)) and Laboratory.get().allows_self_approval:
        ids = set(dict(editors))
    waiting = Batch.objects.filter(pk__in=ids).counted().reverse()
    return Panel(_("Batches that wait for your review"), map(_entry, waiting))


def under_way(user: User) -> Panel:
    """Anyone may have to add their results to one."""
    unfinished = Batch.objects.unfinished().counted()
    entries = (_entry(b) for b in unfinished if b.author == user or not _is_submitted(b))
    return Panel(_("Batches under way"), entries, is_pressing=False)


def _is_submitted(batch: Batch) -> bool:
    return batch.in_review_count + batch.issued_count == batch.item_count


def _entry(batch: Batch) -> Entry:
    counts = {"issued": batch.issued_count, "count": batch.item_count}
    issued = _("%(issued)s of %(count)s issued") % counts
    parts = [str(batch.state.label), issued, batch.author.name, str(batch.started_on)]
    return Entry(str(batch), batch.get_absolute_url(), " · ".join(parts))
