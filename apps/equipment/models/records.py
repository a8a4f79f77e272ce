"""The reviewed records of an item: its certificates, and its maker's specification."""

from datetime import date, datetime
from typing import Any

from django.db import models
from django.http import Http404, HttpResponse
from django.utils.translation import gettext_lazy as _

from apps.core.fields import DocumentField
from apps.core.models import StoredFile
from apps.equipment.models.items import Item
from apps.reports.models import Report
from apps.versions.models import Version, VersionQuerySet
from labunc.metrology.schema import parse
from labunc.metrology.standards import Bands, Calibration


class Meaning(models.TextChoices):
    CORRECTION = "correction", _("Corrections: the true value is the point plus the result")
    ERROR = "error", _("Errors: the true value is the point minus the result")
    VALUE = "value", _("Values: the result is the true value")


class _WithItem(models.Manager[Any]):
    """A record is always named with its item."""

    def get_queryset(self) -> VersionQuerySet[Any]:
        return VersionQuerySet(self.model, using=self._db).select_related("item")


class ItemRecord(Version):
    item = models.ForeignKey(Item, models.PROTECT, related_name="%(class)ss")
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")

    objects = _WithItem.from_queryset(VersionQuerySet)()  # type: ignore[misc]

    class Meta(Version.Meta):
        abstract = True

    def __str__(self) -> str:
        return f"{self.label} {self.item.code}: {self.name}"

    def download(self, which: str = "file") -> HttpResponse:
        if (stored := getattr(self, which)) is None:
            raise Http404
        return stored.download()


class Certificate(ItemRecord):
    """One calibration of an item. `name` is the issuer's number for it.

    Each calibration is a series of its own; a later version mends a slip in the transcription.
    With a `report`, the laboratory issued it itself.
    """

    prefix, namespace = "EC", "equipment_certificates"
    particulars = ("name", "issuer", "calibrated_on", "due_on", "out_of_tolerance")
    figure_fields = tuple(Calibration.model_fields)
    content_fields = ("item", *particulars, *figure_fields, "file", "dcc", "report")

    issuer = models.CharField(_("Issued by"), max_length=200)
    calibrated_on = models.DateField(_("Calibrated on"))
    due_on = models.DateField(_("Due date"), null=True, blank=True)
    out_of_tolerance = models.BooleanField(_("It was out of tolerance on arrival"), default=False)
    meaning = models.CharField(
        _("The results at the points are"), max_length=20, choices=Meaning, default="correction"
    )
    points = DocumentField(default=list, blank=True)
    members = DocumentField(default=list, blank=True)
    independent_members = models.BooleanField(
        _("The certificate says that the members are not correlated"), default=False
    )
    dcc = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    report = models.ForeignKey(Report, models.PROTECT, null=True, related_name="+")

    class Meta(ItemRecord.Meta):
        verbose_name = _("Equipment certificate")

    @classmethod
    def in_force(
        cls, item: Item, day: date = date.max, as_of: datetime | None = None
    ) -> "Certificate | None":
        """That of the item's latest approved calibration up to that day, due or not."""
        earlier = item.certificates.current(as_of).filter(calibrated_on__lte=day)
        return earlier.order_by("calibrated_on").last()

    @property
    def calibration(self) -> Calibration:
        """Its figures. Those of a draft may be refused."""
        return parse(Calibration, {name: getattr(self, name) for name in self.figure_fields})

    @property
    def quantities(self) -> dict[str, str]:
        """The unit of each quantity, by its name."""
        rows: list[dict[str, Any]] = self.points
        return {row["quantity"]: row.get("unit", "") for row in rows}


class MakersSpecification(ItemRecord):
    """An item has one series of these. `name` says where the limits were read."""

    prefix, namespace = "ES", "equipment_specifications"
    particulars = ("name",)
    content_fields = ("item", *particulars, "bands", "file")

    bands = DocumentField(default=list, blank=True)

    class Meta(ItemRecord.Meta):
        verbose_name = _("Maker's specification")

    @property
    def limits(self) -> Bands:
        return parse(Bands, {"bands": self.bands})
