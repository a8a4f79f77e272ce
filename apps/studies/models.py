from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.fields import DocumentField
from apps.versions.models import Version


class Kind(models.TextChoices):
    PRECISION = "precision", _("Precision")
    SAMPLING = "sampling", _("Sampling by duplicates")
    LIMITS_FROM_LINE = "limits_from_line", _("Detection limits from a line")
    LIMITS_FROM_BLANKS = "limits_from_blanks", _("Detection limits from blanks")
    CURVE = "curve", _("Calibration curve")


class StudyVersion(Version):
    """The data of one study. Its `kind` says what its `rows` and `options` hold.

    A draft is calculated whenever it is shown. From its submission on it keeps the calculation's
    `document` and `result`, so that an approved study's figures never move.
    """

    prefix, namespace = "MS", "studies"
    particulars = ("name", "method", "performed_on", "conditions")
    axes = ("quantity", "unit", "response", "response_unit")
    content_fields = ("kind", *particulars, *axes, "options", "rows")

    kind = models.CharField(_("Kind"), max_length=20, choices=Kind)
    method = models.CharField(_("Method"), max_length=200, blank=True)
    performed_on = models.DateField(_("Completed on"), null=True, blank=True)
    conditions = models.TextField(_("How the data were obtained"), blank=True)
    # What was measured; on a line or a curve, x.
    quantity = models.CharField(_("What was measured"), max_length=100, blank=True)
    unit = models.CharField(_("Unit"), max_length=50, blank=True)
    # On a line or a curve, y.
    response = models.CharField(_("Name of y"), max_length=100, blank=True)
    response_unit = models.CharField(_("Unit of y"), max_length=50, blank=True)
    options = DocumentField(default=dict, blank=True)
    rows = DocumentField(default=list, blank=True)
    document = DocumentField(null=True)
    result = DocumentField(null=True)

    class Meta(Version.Meta):
        verbose_name = _("method study")
