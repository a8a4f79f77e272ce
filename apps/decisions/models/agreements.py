import hashlib
from datetime import date
from typing import Self

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import READERS
from apps.core.fields import DocumentField
from apps.core.models import Frozen, StoredFile
from apps.customers.models import Customer
from apps.decisions import guide
from apps.decisions.models.versions import RuleVersion, SpecificationVersion


class Basis(models.TextChoices):
    ACCEPTED = "accepted", _("Accepted in the portal")
    DECLINED = "declined", _("Declined in the portal")
    RECORDED = "recorded", _("Agreed outside the portal")
    REGULATION = "regulation", _("Set by a regulation")
    STANDARD = "standard", _("Inherent in the standard")


class Status(models.TextChoices):
    AWAITING = "awaiting", _("Awaiting an answer")
    DECLINED = "declined", _("Declined")
    UPCOMING = "upcoming", _("Not yet in force")
    IN_FORCE = "in_force", _("In force")
    EXPIRED = "expired", _("Expired")
    ENDED = "ended", _("Ended")
    REPLACED = "replaced", _("Replaced")


class AgreementQuerySet(models.QuerySet["Agreement"]):
    def visible_to(self, user: User) -> Self:
        return (
            self.all() if user.has_role(READERS) else self.filter(customer__contacts__person=user)
        )

    def with_records(self) -> Self:
        return self.select_related("customer", "specification", "rule", "answer", "ending")

    def in_force_on(self, day: date) -> Self:
        return self.filter(
            Q(valid_until=None) | Q(valid_until__gte=day),
            Q(ending=None) | Q(ending__day__gt=day),
            answer__in_force_from__lte=day,
        )

    def awaiting_answer(self) -> Self:
        return self.filter(answer=None, ending=None).exclude(valid_until__lt=timezone.localdate())

    def declined(self) -> Self:
        """Declined, and neither ended nor replaced since."""
        return self.filter(answer__basis=Basis.DECLINED, ending=None)

    def concluded(self) -> Self:
        """In force now or at some time before, if only for part of a day."""
        return self.filter(
            Q(ending=None) | Q(ending__day__gte=F("answer__in_force_from")),
            answer__in_force_from__lte=timezone.localdate(),
        )


class Agreement(Frozen):
    """A specification and a rule, proposed to a customer for a period (ISO/IEC 17025 7.1.3).

    `texts` holds its explanation in each language, as it was when proposed.
    """

    number = models.PositiveIntegerField(unique=True)
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="agreements")
    specification = models.ForeignKey(
        SpecificationVersion, models.PROTECT, related_name="agreements"
    )
    rule = models.ForeignKey(RuleVersion, models.PROTECT, related_name="agreements")
    valid_from = models.DateField(default=timezone.localdate)
    valid_until = models.DateField(null=True, blank=True)
    purpose = models.TextField(blank=True, max_length=2000)
    guided_choice = models.CharField(
        max_length=20, blank=True, choices=[(key, key) for key in guide.CHOICES]
    )
    replaces = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="replacements"
    )
    texts = DocumentField()
    proposed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    proposed_at = models.DateTimeField(default=timezone.now)

    objects = AgreementQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        verbose_name = _("Agreement")

    def __str__(self) -> str:
        return f"{self.code} {self.specification.name} · {self.rule.name}"

    def get_absolute_url(self) -> str:
        return reverse("agreements:detail", args=[self.pk])

    @property
    def code(self) -> str:
        return f"AG-{self.number:04d}"

    def text(self, language: str) -> str:
        blocks = []
        for part in self.texts[language]:
            zones = [f"{label}: {condition}" for _key, label, condition in part.get("zones", [])]
            blocks.append("\n".join([part["heading"], *zones, *part["paragraphs"]]))
        return "\n\n".join(blocks)

    def digest(self, language: str) -> str:
        return hashlib.sha256(self.text(language).encode()).hexdigest()

    def status_on(self, day: date) -> Status:
        answer, ending = getattr(self, "answer", None), getattr(self, "ending", None)
        start = answer.in_force_from if answer else None
        if ending and (start is None or ending.day <= day):
            return Status.REPLACED if ending.successor_id else Status.ENDED
        if answer and start is None:
            return Status.DECLINED
        if day > (self.valid_until or date.max):
            return Status.EXPIRED
        if start is None:
            return Status.AWAITING
        return Status.IN_FORCE if start <= day else Status.UPCOMING

    @property
    def status(self) -> Status:
        return self.status_on(timezone.localdate())

    @property
    def is_agreed(self) -> bool:
        return hasattr(self, "answer") and self.answer.basis != Basis.DECLINED

    @property
    def evidence(self) -> StoredFile | None:
        return self.answer.evidence if hasattr(self, "answer") else None

    @property
    def basis(self) -> str:
        """On what the agreement rests, as a sentence in the active language."""
        answer = getattr(self, "answer", None)
        return answer.sentence if answer else gettext("The customer has not answered.")

    @property
    def guided_path(self) -> list[guide.Step]:
        return guide.path_to(guide.choice_for(self.guided_choice, self.rule.parameters))


class Answer(Frozen):
    """The customer's answer, or the basis that stands in its place. `text` is what was shown."""

    agreement = models.OneToOneField(Agreement, models.PROTECT, related_name="answer")
    basis = models.CharField(max_length=20, choices=Basis)
    day = models.DateField()
    in_force_from = models.DateField(null=True)  # None where declined
    person = models.CharField(max_length=200, blank=True)
    reference = models.CharField(max_length=300, blank=True)
    comment = models.TextField(blank=True)
    evidence = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    language = models.CharField(max_length=2)
    text = models.TextField()
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.sentence

    @property
    def sentence(self) -> str:
        words = {
            Basis.ACCEPTED: gettext("Accepted by %(person)s on %(day)s in the portal."),
            Basis.DECLINED: gettext("Declined by %(person)s on %(day)s in the portal."),
            Basis.RECORDED: gettext("Agreed by %(person)s on %(day)s, with the evidence on file."),
            Basis.REGULATION: gettext("Set by regulation: %(reference)s."),
            Basis.STANDARD: gettext("Inherent in the standard: %(reference)s."),
        }[Basis(self.basis)]
        reference = self.reference.rstrip(".")
        return words % {"person": self.person, "day": self.day, "reference": reference}


class Ending(Frozen):
    """Ends an agreement for work that begins on or after `day`."""

    agreement = models.OneToOneField(Agreement, models.PROTECT, related_name="ending")
    day = models.DateField()
    reason = models.TextField(blank=True)
    successor = models.ForeignKey(Agreement, models.PROTECT, null=True, related_name="+")
    ended_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    ended_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.agreement.code}, {self.day}"
