"""The records of software validation. All are frozen: what happens later is a record of its own."""

from functools import cached_property
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.budgets.models import BudgetVersion, Method
from apps.core.access import READERS, STAFF
from apps.core.fields import DocumentField
from apps.core.models import Frozen, StoredFile
from labunc.validation import installation
from labunc.validation.cases import Case, Figure

OWN_SUBJECT = {"en": "The laboratory's own cases", "ko": "시험소 자체 사례"}


class Standing(models.TextChoices):
    VALID = "valid", _("Validated")
    UNSIGNED = "unsigned", _("Passed, not signed off")
    FAILED = "failed", _("Failed")
    REVOKED = "revoked", _("Revoked by a later failure")
    OTHER_VERSION = "other_version", _("Of another version")


class ValidationQuerySet(models.QuerySet["Validation"]):
    def visible_to(self, user: User) -> Self:
        if user.has_role(STAFF):
            return self.all()
        return self.filter(sign_off__isnull=False) if user.has_role(READERS) else self.none()

    def with_standing(self) -> Self:
        later_failures = Validation.objects.filter(
            versions=models.OuterRef("versions"), pk__gt=models.OuterRef("pk"), failed_count__gt=0
        )
        return (
            self.annotate(is_revoked=models.Exists(later_failures))
            .select_related("sign_off")
            .defer("outcomes")
        )

    def deciding(self) -> "Validation | None":
        """The record that validates the running software; failing that, its latest run."""
        runs = self.filter(versions=installation.versions()).with_standing()
        valid = runs.filter(sign_off__isnull=False, is_revoked=False)  # type: ignore[misc]
        return valid.first() or runs.first()


class Validation(Frozen):
    """One run of all cases. `outcomes` are those of `labunc.validation.comparison`."""

    at = models.DateTimeField(default=timezone.now)
    run_by = models.CharField(max_length=200)
    versions = DocumentField()  # what is validated; database and platform compute no figure
    database = models.CharField(max_length=200)
    platform = models.CharField(max_length=200)
    outcomes = DocumentField()
    case_count = models.PositiveIntegerField()
    figure_count = models.PositiveIntegerField()
    failed_count = models.PositiveIntegerField()  # of cases

    objects = ValidationQuerySet.as_manager()
    is_revoked: bool  # from `with_standing`

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Software validation")

    def __str__(self) -> str:
        return f"SV-{self.pk:04}"

    def get_absolute_url(self) -> str:
        return reverse("assurance:validation", args=[self.pk])

    @property
    def is_signed(self) -> bool:
        return hasattr(self, "sign_off")

    @cached_property
    def standing(self) -> Standing:
        if self.failed_count:
            return Standing.FAILED
        if self.is_revoked:
            return Standing.REVOKED
        if self.versions != installation.versions():
            return Standing.OTHER_VERSION
        return Standing.VALID if self.is_signed else Standing.UNSIGNED


class SignOff(Frozen):
    """A technical manager's acceptance of a run, with their name and position as they were."""

    validation = models.OneToOneField(Validation, models.PROTECT, related_name="sign_off")
    manager = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    position = models.CharField(max_length=200, blank=True)
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.validation}: {self.name}"


class ValidationPdf(Frozen):
    validation = models.ForeignKey(Validation, models.PROTECT, related_name="pdfs")
    language = models.CharField(max_length=2, choices=settings.LANGUAGES)
    file = models.OneToOneField(StoredFile, models.PROTECT, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["validation", "language"], name="one_pdf_a_language")
        ]

    def __str__(self) -> str:
        return f"{self.validation}-{self.language}.pdf"


class OwnCaseQuerySet(models.QuerySet["OwnCase"]):
    def visible_to(self, user: User) -> Self:
        """An assessor sees those that were there at a run that is signed off."""
        if user.has_role(STAFF):
            return self.all()
        later = Validation.objects.visible_to(user).filter(at__gte=models.OuterRef("added_at"))
        return self.filter(models.Exists(later)) if user.has_role(READERS) else self.none()

    def in_use(self) -> Self:
        return self.filter(retirement=None)


class OwnCase(Frozen):
    """A budget whose result the laboratory has worked out by other means."""

    title = models.CharField(max_length=200)
    source = models.CharField(max_length=200)
    budget = models.ForeignKey(BudgetVersion, models.PROTECT, null=True, related_name="+")
    method = models.CharField(max_length=20, choices=Method)
    document = DocumentField()
    figures = DocumentField()
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(default=timezone.now)

    objects = OwnCaseQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        verbose_name = _("Validation case")

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("assurance:case", args=[self.pk])

    @property
    def is_retired(self) -> bool:
        return hasattr(self, "retirement")

    def as_case(self) -> Case:
        title = dict.fromkeys(OWN_SUBJECT, self.title)
        figures = [Figure(**figure) for figure in self.figures]
        return Case(f"own-{self.pk}", OWN_SUBJECT, title, self.source, self.document, figures)


class CaseRetirement(Frozen):
    case = models.OneToOneField(OwnCase, models.PROTECT, related_name="retirement")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField()

    def __str__(self) -> str:
        return str(self.case)
