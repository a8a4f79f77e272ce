"""How far a recheck has been dealt with."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Count, Exists, OuterRef, Q
from django.utils.translation import gettext as _

from apps.rechecks.kinds import KINDS
from apps.rechecks.models import Case, Choice, Recheck


def not_carried_out() -> Q:
    """Of cases: the record was to be corrected or taken back, and is still in use."""
    in_use = [
        Q(Exists(kind.in_use().filter(pk=OuterRef("record_id"))), kind=key)
        for key, kind in KINDS.items()
    ]
    return Q(decision__choice__in=[Choice.CORRECT, Choice.WITHDRAW]) & Q.create([*in_use], Q.OR)


@dataclass(frozen=True)
class Outstanding:
    recheck: Recheck
    listed: int = 0
    undecided: int = 0
    to_carry_out: int = 0

    @property
    def is_closed(self) -> bool:
        return bool(self.recheck.finished_at) and not (self.undecided or self.to_carry_out)

    @property
    def text(self) -> str:
        recheck = self.recheck
        if recheck.void_reason:
            return _("Void")
        if recheck.is_under_way:
            return _("Under way: %(percent)s %%") % {"percent": int(100 * recheck.progress)}
        if not recheck.finished_at:
            return _("It has not been finished.")
        if self.is_closed:
            return _("All is dealt with.") if self.listed else _("Nothing is affected.")
        counts = [
            (self.undecided, _("Waiting for a technical manager's decision: %(count)s")),
            (self.to_carry_out, _("Still to be corrected or withdrawn: %(count)s")),
        ]
        return " · ".join(words % {"count": count} for count, words in counts if count)


def standings(rechecks: Iterable[Recheck]) -> list[Outstanding]:
    by_id = {recheck.pk: recheck for recheck in rechecks}
    rows = (
        Case.objects.filter(recheck__in=by_id)
        .values_list("recheck")
        .annotate(
            listed=Count("pk"),
            undecided=Count("pk", filter=Q(decision=None)),
            to_carry_out=Count("pk", filter=not_carried_out()),
        )
    )
    counts = {pk: rest for pk, *rest in rows}
    return [Outstanding(recheck, *counts.get(pk, ())) for pk, recheck in by_id.items()]


def open_rechecks() -> list[Outstanding]:
    """Those that still ask for something."""
    current = Recheck.objects.current().select_related("job")
    return [each for each in standings(current) if not each.is_closed]
