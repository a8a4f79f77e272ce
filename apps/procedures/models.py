from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.fields import DocumentField
from apps.decisions.models import SpecificationVersion
from apps.decisions.verdict_words import VerdictWords
from apps.procedures.mapping import FileMapping
from apps.procedures.plan import Plan, Wording
from apps.reports.models import Kind, Language
from apps.versions.models import Version
from labunc.metrology.schema import parse


class ProcedureVersion(Version):
    """A report with the readings left blank.

    Its specification and budgets may be drafts until it is approved, which approves them too.
    """

    prefix, namespace = "PR", "procedures"
    # Each report takes these as they are.
    report_fields = (
        "kind",
        "language",
        "specification",
        "verdict_words",
        "with_budgets",
        "with_plots",
    )
    content_fields = ("name", *report_fields, "wording", "plan", "mapping")

    kind = models.CharField(
        _("Kind of document"), max_length=20, choices=Kind, default=Kind.CALIBRATION
    )
    language = models.CharField(_("Language"), max_length=4, choices=Language, default="en")
    specification = models.ForeignKey(
        SpecificationVersion,
        models.SET_NULL,  # Only a draft can be deleted, and only a draft can name one.
        null=True,
        blank=True,
        related_name="procedures",
        verbose_name=_("Specification"),
    )
    verdict_words = models.CharField(
        _("Words for the verdicts"), max_length=20, choices=VerdictWords, default=VerdictWords.PASS
    )
    with_budgets = models.BooleanField(_("Add the uncertainty budgets as an annex"), default=False)
    with_plots = models.BooleanField(_("Plot the results against their limits"), default=True)
    wording = DocumentField(default=dict, blank=True)
    plan = DocumentField(default=dict, blank=True)
    mapping = DocumentField(default=dict, blank=True)
    # The revision of each budget and specification that was submitted with it, by its label.
    submitted_with = DocumentField(default=dict)

    class Meta(Version.Meta):
        verbose_name = _("Procedure")

    @property
    def words(self) -> Wording:
        return parse(Wording, self.wording)

    @property
    def planned(self) -> Plan:
        return parse(Plan, self.plan)

    @property
    def file_mapping(self) -> FileMapping:
        return parse(FileMapping, self.mapping)
