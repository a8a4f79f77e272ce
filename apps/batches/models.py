from collections import defaultdict
from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import Count, Exists, OuterRef, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.batches.observed import BlankResult, DayLine, Observed
from apps.core.access import READERS, STAFF
from apps.core.fields import DocumentField
from apps.core.models import Frozen, StoredFile
from apps.core.search import mentions
from apps.customers.models import Customer
from apps.decisions.models import Agreement
from apps.equipment.models import Item
from apps.jobs.models import Job
from apps.procedures.mapping import FileMapping
from apps.procedures.models import ProcedureVersion
from apps.reports.models import Report
from apps.trueness.models import ControlResult, Failure
from apps.versions.models import State
from labunc.metrology.schema import parse

MOST_ITEMS = 500
DRAFT, SUBMIT, SIGN = "batches.draft", "batches.submit", "batches.sign"  # kinds of job


class BatchState(models.TextChoices):
    READING = "reading", _("Being calculated")
    DRAFT = "draft", _("Draft")
    IN_REVIEW = "in_review", _("In review")
    ISSUING = "issuing", _("Being issued")
    ISSUED = "issued", _("Issued")
    DISCARDED = "discarded", _("Discarded")


class BatchQuerySet(models.QuerySet["Batch"]):
    def visible_to(self, user: User) -> Self:
        """An assessor sees no draft, and so only a batch that has none."""
        if user.has_role(STAFF):
            return self.all()
        if not user.has_role(READERS):
            return self.none()
        items = BatchItem.objects.filter(batch=OuterRef("pk"))
        return self.filter(Exists(items)).exclude(Exists(items.unissued()))

    def unfinished(self) -> Self:
        return self.filter(pk__in=BatchItem.objects.unissued().values("batch"))

    def mentioning(self, text: str) -> Self:
        items = BatchItem.objects.filter(mentions(text, "identity", "customer__name"))
        digits = text.upper().removeprefix("B-")
        number = int(digits) if digits.isascii() and digits.isdigit() and len(digits) < 10 else 0
        named = mentions(text, "procedure__name", "order_number")
        return self.filter(named | Q(pk=number) | Q(pk__in=items.values("batch")))

    def counted(self) -> Self:
        """With all that `Batch.state` and a line in a list need."""
        by_state = {
            f"{state}_count": Count("items", filter=Q(items__report__state=state))
            for state in (State.IN_REVIEW, State.ISSUING, State.ISSUED)
        }
        related = self.select_related("procedure", "author", "job").defer("job__payload")
        return related.annotate(item_count=Count("items"), **by_state).order_by("-pk")


class Batch(models.Model):
    """Its details go into each of its reports. `observed` was measured once for them all."""

    details = (
        *("order_number", "received_on", "item_condition", "conditions", "location"),
        *("chosen_standards", "role_standards"),
    )

    procedure = models.ForeignKey(
        ProcedureVersion, models.PROTECT, related_name="batches", verbose_name=_("Procedure")
    )
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    started_on = models.DateField(default=timezone.localdate)
    order_number = models.CharField(_("Order number"), max_length=100, blank=True)
    received_on = models.DateField(_("Received on"), null=True, blank=True)
    item_condition = models.CharField(_("Condition of the item"), max_length=300, blank=True)
    conditions = models.TextField(_("Environmental conditions"), max_length=5000, blank=True)
    location = models.CharField(_("Place of the work"), max_length=300, blank=True)
    chosen_standards = DocumentField(default=dict, blank=True)  # as a report has them
    role_standards = DocumentField(default=dict, blank=True)  # origins, by the procedure's role
    mapping = DocumentField(default=dict)  # what was answered about its files
    observed = DocumentField(default=dict)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")  # the latest
    is_discarded = models.BooleanField(default=False)

    objects = BatchQuerySet.as_manager()

    # From `counted`.
    item_count: int
    in_review_count: int
    issuing_count: int
    issued_count: int

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Batch")

    def __str__(self) -> str:
        return f"{self.code} {self.procedure.name}"

    def get_absolute_url(self) -> str:
        return reverse("batches:detail", args=[self.pk])

    @property
    def code(self) -> str:
        return f"B-{self.pk:04d}"

    @property
    def state(self) -> BatchState:
        if self.is_discarded:
            return BatchState.DISCARDED
        if self.job and self.job.is_unfinished:
            return BatchState.ISSUING if self.job.kind == SIGN else BatchState.READING
        if self.issuing_count:
            return BatchState.ISSUING
        if self.in_review_count:
            return BatchState.IN_REVIEW
        return BatchState.ISSUED if self.issued_count == self.item_count > 0 else BatchState.DRAFT

    @property
    def shared(self) -> Observed:
        return Observed.model_validate(self.observed)

    @cached_property
    def control_results(self) -> list["BatchControl"]:
        return list(self.controls.select_related("result"))

    @cached_property
    def failed_controls(self) -> list[Failure]:
        """Also those that a later reading of the same run has replaced."""
        charts = defaultdict(set)
        for control in self.control_results:
            charts[control.result.source].add(control.result.chart_id)
        failed = Failure.objects.filter(result__source__in=charts)
        failed = failed.select_related("result__chart", "baseline__chart", "action")
        return [each for each in failed if each.result.chart_id in charts[each.result.source]]

    @cached_property
    def blank_results(self) -> list[BlankResult]:
        files = self.files.exclude(blanks=[]).only("blanks", "batch")
        return [BlankResult.model_validate(blank) for file in files for blank in file.blanks]

    @property
    def answers(self) -> FileMapping:
        return parse(FileMapping, self.mapping)


class BatchItemQuerySet(models.QuerySet["BatchItem"]):
    def unissued(self) -> Self:
        return self.filter(Q(report=None) | Q(report__state__in=_UNISSUED))

    def editable(self) -> Self:
        return self.filter(Q(report=None) | Q(report__state__in=_EDITABLE))

    def undrafted(self) -> Self:
        """Those whose report lacks some of what has been observed."""
        return self.editable().exclude(drafted_revision=models.F("revision"))

    def with_report_states(self) -> Self:
        reports = ("report", "report__amendment")
        large = (f"{report}__{name}" for report in reports for name in Report.documents())
        return self.select_related("customer", "report__withdrawal", *reports).defer(
            "written", *large
        )


_EDITABLE = (State.DRAFT, State.IN_REVIEW)
_UNISSUED = (*_EDITABLE, State.ISSUING)


class BatchItem(models.Model):
    """An instrument or a sample. It has a report as soon as its customer is known.

    Empty details are those of the batch or the procedure. `written` is what the batch last put
    into the report, so that it overwrites nothing that was changed on the report's own pages.
    """

    details = ("identity", "customer", "item", "order_number", "sampled_on", "received_on")

    batch = models.ForeignKey(Batch, models.PROTECT, related_name="items")
    identity = models.CharField(_("Serial or sample number"), max_length=100)
    customer = models.ForeignKey(
        Customer, models.PROTECT, null=True, related_name="+", verbose_name=_("Customer")
    )
    named_customer = models.CharField(max_length=300, blank=True)  # as a file spelled it
    item = models.CharField(_("Item"), max_length=300, blank=True)
    order_number = models.CharField(_("Order number"), max_length=100, blank=True)
    sampled_on = models.DateField(_("Sampled on"), null=True, blank=True)
    received_on = models.DateField(_("Received on"), null=True, blank=True)
    agreement = models.ForeignKey(Agreement, models.PROTECT, null=True, related_name="+")
    is_unjudged = models.BooleanField(default=False)  # reported without a statement, by choice
    equipment = models.ForeignKey(Item, models.PROTECT, null=True, related_name="+")
    observed = DocumentField(default=dict)
    editor_ids = models.JSONField(default=list)  # who may not approve its report alone
    revision = models.PositiveIntegerField(default=1)

    report = models.OneToOneField(Report, models.CASCADE, null=True, related_name="batch_item")
    drafted_revision = models.PositiveIntegerField(default=0)
    written = DocumentField(default=dict)
    summary = DocumentField(default=dict)
    is_announced = models.BooleanField(default=False)

    objects = BatchItemQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        verbose_name = _("Item of a batch")

    def __str__(self) -> str:
        return f"B-{self.batch_id:04d} {self.identity}"

    def get_absolute_url(self) -> str:
        return reverse("batches:item", args=[self.batch_id, self.pk])

    @property
    def observations(self) -> Observed:
        return Observed.model_validate(self.observed)

    @property
    def is_editable(self) -> bool:
        return self.report is None or self.report.is_editable

    def touch(self, editor: User) -> None:
        """Note a change, which the report has yet to take."""
        self.revision += 1
        self.editor_ids = list(dict.fromkeys([*self.editor_ids, editor.pk]))


class Typing(models.Model):
    """What one person has typed on a batch's data sheet and not yet saved, by the row's key."""

    batch = models.ForeignKey(Batch, models.CASCADE, related_name="typings")
    person = models.ForeignKey(User, models.PROTECT, related_name="+")
    rows = DocumentField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["batch", "person"], name="typed_once")]

    def __str__(self) -> str:
        return f"{self.batch}, {self.person}"


class RawFile(Frozen):
    """A file as it was given, with what it held for the whole batch."""

    batch = models.ForeignKey(Batch, models.PROTECT, related_name="files")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(default=timezone.now)
    remarks = DocumentField(default=list)  # stored notices
    lines = DocumentField(default=list)
    blanks = DocumentField(default=list)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.file)

    @property
    def day_lines(self) -> list[DayLine]:
        return [DayLine.model_validate(line) for line in self.lines]


class BatchControl(Frozen):
    """Ties a result on a control chart to the analyte of a batch that it vouches for."""

    batch = models.ForeignKey(Batch, models.PROTECT, related_name="controls")
    name = models.CharField(max_length=300)
    point = models.CharField(max_length=300)
    day = models.DateField()
    result = models.ForeignKey(ControlResult, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.name}, {self.point}"
