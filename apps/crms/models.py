from datetime import date

from django.db import models
from django.http import Http404, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.fields import DocumentField
from apps.core.models import StoredFile
from apps.crms.properties import Property
from apps.versions.models import State, Version
from labunc.metrology.schema import parse
from labunc.notices import N_, Refusal

EXPIRY_WARNING_DAYS = 60


class CertificateVersion(Version):
    """The certificate of one lot of a reference material, as the laboratory has transcribed it."""

    prefix, namespace = "RM", "crms"
    particulars = ("name", "producer", "product_code", "lot", "matrix", "valid_until")
    content_fields = (*particulars, "file", "properties")

    producer = models.CharField(_("Producer"), max_length=200)
    product_code = models.CharField(_("Producer's code"), max_length=100)
    lot = models.CharField(_("Lot"), max_length=100, blank=True)
    matrix = models.CharField(_("Matrix"), max_length=200, blank=True)
    valid_until = models.DateField(_("Valid until"), null=True, blank=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    properties = DocumentField(default=list, blank=True)

    class Meta(Version.Meta):
        verbose_name = _("CRM certificate")

    def __str__(self) -> str:
        return f"{self.label} {self.product_code} {self.name}"

    @property
    def items(self) -> list[Property]:
        return [parse(Property, item) for item in self.properties]

    def certified(self, name: str) -> Property:
        """The property that may serve as a reference, or a `Refusal` that says why not."""
        for item in self.properties:
            if item["name"] == name:
                found = parse(Property, item)
                found.require_certified()
                return found
        message = N_("%(label)s has no property “%(name)s”.")
        raise Refusal.of("invalid_value", message, label=self.label, name=name)

    @property
    def last_valid_day(self) -> date | None:
        """A later version may shorten the validity of this one, but never extends it."""
        latest = self.siblings.filter(state=State.APPROVED, number__gt=self.number)
        later = latest.values_list("valid_until", flat=True).last()
        return min(filter(None, [self.valid_until, later]), default=None)

    def had_expired_on(self, day: date) -> bool:
        return day > (self.last_valid_day or date.max)

    @property
    def has_expired(self) -> bool:
        return timezone.localdate() > (self.valid_until or date.max)

    @property
    def expires_soon(self) -> bool:
        left = (self.valid_until or date.max) - timezone.localdate()
        return 0 <= left.days <= EXPIRY_WARNING_DAYS

    def download(self) -> HttpResponse:
        if self.file is None:
            raise Http404
        return self.file.download()
