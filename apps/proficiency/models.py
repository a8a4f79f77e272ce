from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import READERS, STAFF
from apps.core.fields import DocumentField
from apps.core.models import Frozen
from apps.laboratory.models import ScopeItem
from apps.proficiency.results import SIGNALS, Outcome
from apps.versions.models import Reviewable, State
from labunc.metrology.studies.scores import Signal


class RoundQuerySet(models.QuerySet["Round"]):
    def visible_to(self, user: User) -> Self:
        if user.has_role(STAFF):
            return self.all()
        return self.approved() if user.has_role(READERS) else self.none()

    def approved(self) -> Self:
        return self.filter(state=State.APPROVED)

    def for_list(self) -> Self:
        return self.defer("entries", "results")

    def with_open_rows(self) -> Self:
        """Those with a bad score that has no action."""
        answers = models.Count("actions", filter=models.Q(actions__is_required=True))
        unanswered = self.alias(answers=answers).filter(bad_scores__gt=models.F("answers"))
        return unanswered.order_by(*Round._meta.ordering or ()).prefetch_related("actions")


class Round(Reviewable):
    """The laboratory's results in one round of a proficiency test (ISO/IEC 17025 7.7.2).

    `results`, `bad_scores` and `covers` follow from `entries` whenever a draft is stored.
    """

    frozen_in_state = State.APPROVED
    namespace = "rounds"
    content_fields = ("provider", "name", "measured_on", "scope_item", "note", "entries")

    provider = models.CharField(_("Provider"), max_length=200)
    name = models.CharField(_("Scheme and round"), max_length=200)
    measured_on = models.DateField(_("Measured on"))
    scope_item = models.ForeignKey(
        ScopeItem,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("Entry of the scope"),
    )
    note = models.TextField(_("Note"), max_length=5000, blank=True)
    entries = DocumentField(default=list, blank=True)  # of results.Measurement
    results = DocumentField(default=list)  # of results.Outcome
    bad_scores = models.PositiveIntegerField(default=0)  # the rows that need an action
    covers = models.ManyToManyField(ScopeItem, related_name="rounds")

    objects = RoundQuerySet.as_manager()

    class Meta:
        ordering = ["-measured_on", "-id"]
        verbose_name = _("Proficiency test")

    def __str__(self) -> str:
        return f"{self.label} {self.name}"

    @property
    def label(self) -> str:
        return f"PT-{self.pk:04d}"

    @property
    def outcomes(self) -> list[Outcome]:
        return [Outcome.model_validate(row) for row in self.results]

    @property
    def rows_with_a_signal(self) -> dict[int, Outcome]:
        """By their index."""
        rows = enumerate(self.outcomes)
        return {row: outcome for row, outcome in rows if outcome.signal != "satisfactory"}

    @property
    def open_rows(self) -> dict[int, Outcome]:
        """By their index, the rows with a bad score and no action."""
        answered = {action.row for action in self.actions.all()}
        return {
            row: outcome
            for row, outcome in enumerate(self.outcomes)
            if outcome.signal == "action" and row not in answered
        }

    def signal(self, scope_item: int | None = None) -> Signal | None:
        """The gravest, of all its rows or of those under one entry of the scope."""
        signals = (each.signal for each in self.outcomes if scope_item in (None, each.scope_item))
        return max(signals, key=SIGNALS.index, default=None)


class Action(Frozen):
    """What was done about the scores of one row (ISO/IEC 17025 7.7.3).

    `is_required` marks the first on a bad score, which lifts its hold. Others may follow it.
    """

    subject = models.ForeignKey(Round, models.PROTECT, related_name="actions")
    row = models.PositiveIntegerField()
    is_required = models.BooleanField()
    text = models.TextField(_("Action taken"), max_length=5000)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.subject)
