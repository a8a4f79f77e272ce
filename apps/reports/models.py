from typing import Self

from django.db import models
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Authorisation, User
from apps.core.access import READERS, STAFF
from apps.core.fields import DocumentField
from apps.core.models import Frozen, StoredFile
from apps.core.search import mentions
from apps.customers.models import Customer
from apps.decisions.models import Agreement, SpecificationVersion
from apps.decisions.verdict_words import VerdictWords
from apps.jobs.models import Job, Simulation
from apps.reports.snapshot import Particulars, Snapshot
from apps.suppliers.models import Reliance
from apps.versions.models import Reviewable, State


class Kind(models.TextChoices):
    TEST = "test", _("Test report")
    CALIBRATION = "calibration", _("Calibration certificate")


class Language(models.TextChoices):
    ENGLISH = "en", "English"
    KOREAN = "ko", "한국어"
    BOTH = "both", "한국어 + English"


class Standing(models.TextChoices):
    VALID = "valid", _("Valid")
    SUPERSEDED = "superseded", _("Superseded")
    WITHDRAWN = "withdrawn", _("Withdrawn")


class ReportQuerySet(models.QuerySet["Report"]):
    def visible_to(self, user: User) -> Self:
        if user.has_role(STAFF):
            return self.all()
        if user.has_role(READERS):
            return self.issued()
        return self.issued().filter(customer__contacts__person=user)

    def issued(self) -> Self:
        return self.filter(state=State.ISSUED)

    def mentioning(self, text: str) -> Self:
        # The customers are found first: a join would keep the search index from being used.
        customers = Customer.objects.filter(name__icontains=text).values_list("pk", flat=True)
        return self.filter(
            mentions(text, "number", "item", "item_identity") | Q(customer__in=list(customers))
        )

    def for_list(self) -> Self:
        """With what a line in a list shows, and without the large documents."""
        large = self.model.documents()
        return self.select_related("customer", "withdrawal", "amendment").defer(
            *large, *(f"amendment__{name}" for name in large)
        )


class Report(Reviewable):
    """A test report or calibration certificate.

    A draft is its content fields. Submission takes the snapshot, `content`; issue adds the number
    and the files, and freezes the row.
    """

    frozen_in_state = State.ISSUED
    namespace = "reports"
    content_fields = (
        *("kind", "language", "customer", "specification", "agreement", "verdict_words"),
        *("procedure", "equipment", "chosen_standards", "other_standards"),
        *Particulars.model_fields,
        *("with_budgets", "with_plots", "tables", "amendment_changes", "amendment_reason"),
    )

    kind = models.CharField(_("Kind of document"), max_length=20, choices=Kind, default=Kind.TEST)
    language = models.CharField(_("Language"), max_length=4, choices=Language, default="en")
    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="reports", verbose_name=_("Customer")
    )
    agreement = models.ForeignKey(
        Agreement, models.PROTECT, null=True, blank=True, related_name="reports"
    )
    # It may be left empty under an agreement that is for one specification.
    specification = models.ForeignKey(
        SpecificationVersion,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="reports",
        limit_choices_to={"state": State.APPROVED},
        verbose_name=_("Specification"),
    )
    verdict_words = models.CharField(
        _("Words for the verdicts"),
        max_length=20,
        choices=VerdictWords,
        default=VerdictWords.PASS,
        db_default="pass",
    )
    # Procedures and the register are built on reports, and so are not imported here.
    procedure = models.ForeignKey(
        "procedures.ProcedureVersion",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="reports",
        limit_choices_to={"state": State.APPROVED},
        verbose_name=_("Procedure"),
    )
    equipment = models.ForeignKey(
        "equipment.Item",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="reports",
        verbose_name=_("Code in the equipment register"),
    )
    # Standards go by their origins. These map one that a budget names to the one that was used,
    # and list those that were used although no budget takes from them.
    chosen_standards = DocumentField(default=dict, db_default=models.Value("{}"), blank=True)
    other_standards = DocumentField(default=list, db_default=models.Value("[]"), blank=True)
    item = models.CharField(_("Item"), max_length=300, blank=True)
    item_identity = models.CharField(_("Identification"), max_length=300, blank=True)
    item_condition = models.CharField(_("Condition of the item"), max_length=300, blank=True)
    location = models.CharField(_("Place of the work"), max_length=300, blank=True)
    method = models.TextField(_("Method"), max_length=5000, blank=True)
    deviations = models.TextField(_("Deviations from the method"), max_length=5000, blank=True)
    sampled_on = models.DateField(_("Sampled on"), null=True, blank=True)
    sampling = models.TextField(_("Sampling"), max_length=5000, blank=True)
    received_on = models.DateField(_("Received on"), null=True, blank=True)
    work_began_on = models.DateField(_("Work began on"), null=True, blank=True)
    work_ended_on = models.DateField(_("Work ended on"), null=True, blank=True)
    conditions = models.TextField(_("Environmental conditions"), max_length=5000, blank=True)
    traceability = models.TextField(_("Traceability"), max_length=5000, blank=True)
    customer_data = models.TextField(_("Data from the customer"), max_length=5000, blank=True)
    opinions = models.TextField(_("Opinions and interpretations"), max_length=5000, blank=True)
    with_budgets = models.BooleanField(_("Add the uncertainty budgets as an annex"), default=False)
    with_plots = models.BooleanField(
        _("Plot the results against their limits"), default=True, db_default=True
    )
    order_number = models.CharField(
        _("Order number"), max_length=100, blank=True, default="", db_default=""
    )
    tables = DocumentField(default=list, blank=True)  # of results.tables.Table
    amends = models.OneToOneField("self", models.PROTECT, null=True, related_name="amendment")
    amendment_changes = models.TextField(_("What has changed"), max_length=5000, blank=True)
    amendment_reason = models.TextField(_("Reason for the amendment"), max_length=5000, blank=True)

    content = DocumentField(null=True)
    kept_findings = DocumentField(default=list)  # as they stood at the signature
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")  # the latest
    expiry_reason = models.TextField(blank=True, db_default="")  # given by the approver

    number = models.CharField(max_length=80, null=True, unique=True)  # noqa: DJ001
    issued_on = models.DateField(null=True, db_index=True)
    verdict = models.CharField(max_length=20, blank=True)
    verdict_as_found = models.CharField(max_length=20, blank=True, default="", db_default="")
    # How many of the specification's characteristics the verdict covers, and how many it has.
    assessed = models.PositiveSmallIntegerField(null=True)
    specified = models.PositiveSmallIntegerField(null=True)
    authorisation = models.ForeignKey(Authorisation, models.PROTECT, null=True, related_name="+")
    verification_token = models.CharField(max_length=40, null=True, unique=True)  # noqa: DJ001
    pdf = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    dcc = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")

    objects = ReportQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Report")
        # Holds all that the registers count by, since reading 100,000 large rows takes seconds.
        indexes = [
            models.Index(
                fields=["state", "issued_on", "id", "customer", "agreement", "authorisation"],
                name="report_register",
            )
        ]

    def __str__(self) -> str:
        return f"{self.number or f'#{self.pk}'} {self.item}".strip()

    @property
    def snapshot(self) -> Snapshot:
        """What was submitted or issued. A draft has none."""
        return Snapshot.read(self.content)

    @property
    def label(self) -> str:
        return self.number or gettext("Draft #%(id)s") % {"id": self.pk}

    @property
    def is_calibration(self) -> bool:
        return self.kind == Kind.CALIBRATION

    @property
    def applied_specification(self) -> SpecificationVersion | None:
        """What the results are judged against: its own, or else the one that was agreed."""
        return self.specification or (self.agreement.specification if self.agreement else None)

    @property
    def characteristic_names(self) -> list[str]:
        specification = self.applied_specification
        return specification.characteristic_names if specification else []

    @property
    def successor(self) -> "Report | None":
        """The issued amendment that replaces this report."""
        amendment = getattr(self, "amendment", None)
        return amendment if amendment and amendment.state == State.ISSUED else None

    @property
    def standing(self) -> Standing | None:
        if self.state != State.ISSUED:
            return None
        if hasattr(self, "withdrawal"):
            return Standing.WITHDRAWN
        return Standing.SUPERSEDED if self.successor else Standing.VALID

    def download(self, which: str) -> HttpResponse:
        """The "pdf" or the "dcc" as it was issued, never a new rendering."""
        if (file := getattr(self, which)) is None:
            raise Http404
        return file.download()


class ReportReliance(Reliance):
    kind = "reports"

    dependant = models.ForeignKey(Report, models.CASCADE, related_name="reliances")


class ReportSimulation(Simulation):
    """Of one row."""

    job_kind = "reports.simulate"

    record = models.ForeignKey(Report, models.CASCADE, related_name="simulations")


class Withdrawal(Frozen):
    report = models.OneToOneField(Report, models.PROTECT, related_name="withdrawal")
    reason = models.TextField()
    withdrawn_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    withdrawn_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.report)
