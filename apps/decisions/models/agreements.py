import hashlib
import re
from collections.abc import Iterable
from datetime import date
from functools import cached_property
from typing import Any, Self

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
from apps.decisions.characteristics import folded
from apps.decisions.models.versions import GUIDED_CHOICES, RuleVersion, Source, SpecificationVersion


class Basis(models.TextChoices):
    ACCEPTED = "accepted", _("Accepted in the portal")
    DECLINED = "declined", _("Declined in the portal")
    RECORDED = "recorded", _("Agreed outside the portal")
    REGULATION = "regulation", _("Set by a regulation")
    STANDARD = "standard", _("Inherent in the standard")


class Extent(models.TextChoices):
    """What an agreement covers. All but the first make it a standing agreement."""

    SPECIFICATION = "specification", _("One specification")
    MAKER = Source.MAKER.value, _("Makers' specifications")
    REGULATION = Source.REGULATION.value, _("The limits of a regulation")
    LIST = "list", _("A list of specifications")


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

    def covering(self, specification: SpecificationVersion) -> list["Agreement"]:
        standing = Q(extent__in=[specification.source_kind, Extent.LIST])
        candidates = self.filter(Q(specification=specification) | standing).with_records()
        agreements = list(candidates.defer("texts", "answer__text"))
        # One query serves the lists of them all.
        ids = {pk for agreement in agreements for pk in agreement.listed_ids or []}
        listed = SpecificationVersion.objects.defer("characteristics").in_bulk(ids)
        for agreement in agreements:
            agreement.specifications = [listed[pk] for pk in agreement.listed_ids or []]
        return [agreement for agreement in agreements if agreement.covers(specification)]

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
    """A rule and the specifications that it is for, proposed to a customer (ISO/IEC 17025 7.1.3).

    By its `extent`, it has a `specification`, or `listed_ids`, or perhaps a `source_name`.
    `texts` holds its explanation in each language, as it was when proposed.
    """

    number = models.PositiveIntegerField(unique=True)
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="agreements")
    extent = models.CharField(
        max_length=20, choices=Extent, default=Extent.SPECIFICATION, db_default="specification"
    )
    specification = models.ForeignKey(
        SpecificationVersion, models.PROTECT, null=True, blank=True, related_name="agreements"
    )
    source_name = models.CharField(max_length=200, blank=True, default="", db_default="")
    # Not a table of links, since rows could be added to that after the customer has agreed.
    listed_ids = DocumentField(null=True, blank=True)
    rule = models.ForeignKey(RuleVersion, models.PROTECT, related_name="agreements")
    valid_from = models.DateField(default=timezone.localdate)
    valid_until = models.DateField(null=True, blank=True)
    purpose = models.TextField(blank=True, max_length=2000)
    guided_choice = models.CharField(
        max_length=20, blank=True, choices=[(key, key) for key in GUIDED_CHOICES]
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
        return f"{self.code} {self.subject} · {self.rule.name}"

    def get_absolute_url(self) -> str:
        return reverse("agreements:detail", args=[self.pk])

    @classmethod
    def of(cls, specifications: Iterable[SpecificationVersion] = (), **fields: Any) -> Self:
        """One that is not yet stored. `specifications` are those of a list."""
        return cls(listed_ids=sorted({each.pk for each in specifications}) or None, **fields)

    @property
    def code(self) -> str:
        return f"AG-{self.number:04d}"

    @property
    def is_standing(self) -> bool:
        return self.extent != Extent.SPECIFICATION

    @cached_property
    def specifications(self) -> list[SpecificationVersion]:
        """Those of a list."""
        return list(SpecificationVersion.objects.filter(pk__in=self.listed_ids or []))

    @property
    def named_specifications(self) -> list[SpecificationVersion]:
        """The one or the list that it names. There are none where it names only their source."""
        return [self.specification] if self.specification else self.specifications

    @property
    def subject(self) -> str:
        """What it covers, in a few words."""
        if self.specification:
            return self.specification.name
        if self.extent == Extent.LIST:
            return gettext("Listed specifications (%(count)s)") % {"count": len(self.listed_ids)}
        if self.extent == Extent.REGULATION:
            return self.source_name or gettext("Limits set by regulations")
        return ": ".join(filter(None, [self.get_extent_display(), self.source_name]))

    def covers(self, specification: SpecificationVersion) -> bool:
        if self.extent == Extent.SPECIFICATION:
            return specification.pk == self.specification_id
        if self.extent == Extent.LIST:
            return any(
                listed.series == specification.series and listed.number <= specification.number
                for listed in self.specifications
            )
        is_named = _holds_words(specification.source_reference, self.source_name)
        return specification.source_kind == self.extent and is_named

    @property
    def covered_today(self) -> list[SpecificationVersion]:
        current = SpecificationVersion.objects.current().defer("characteristics")
        return [specification for specification in current if self.covers(specification)]

    @property
    def open_link(self) -> "AnswerLink | None":
        """The latest link, while it can be used. Making a link ends those before it."""
        link = self.links.first() if self.status == Status.AWAITING else None
        return link if link and timezone.now() < link.expires_at else None

    def text(self, language: str) -> str:
        blocks = []
        for part in self.texts[language]:
            zones = [f"{label}: {condition}" for _key, label, condition in part.get("zones", [])]
            rows = [f"{name}: {text}" for name, text in part.get("rows", [])]
            blocks.append("\n".join([part["heading"], *zones, *rows, *part["paragraphs"]]))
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


def _holds_words(text: str, words: str) -> bool:
    """Whole words only: "Ordinance 12" does not hold "Ordinance 1"."""
    whole, part = (" ".join(map(folded, re.findall(r"\w+", each))) for each in (text, words))
    return not words or f" {part} " in f" {whole} "


class AnswerLink(Frozen):
    """Lets a person without an account answer an agreement. Only its token's SHA-256 is kept.

    One with an `email` was sent there, and shown to nobody in the laboratory.
    """

    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="links")
    token_hash = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=200)
    email = models.EmailField(blank=True)
    language = models.CharField(max_length=2)
    made_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.name} <{self.email}>" if self.email else self.name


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
    # An answer comes either through a link or from someone who has signed in.
    link = models.ForeignKey(AnswerLink, models.PROTECT, null=True, related_name="+")
    recorded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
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
        if self.link_id and self.basis == Basis.ACCEPTED:
            words = gettext("Accepted by %(person)s on %(day)s through a one-time link.")
        elif self.link_id:
            words = gettext("Declined by %(person)s on %(day)s through a one-time link.")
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
