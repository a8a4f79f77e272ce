import re
from datetime import date
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import READERS
from apps.core.fields import DocumentField
from apps.core.models import StoredFile

_SERIAL = re.compile(r"\{(N+)\}")
_DATE_PARTS = {"{YYYY}": "%Y", "{YY}": "%y", "{MM}": "%m"}


def validate_number_pattern(pattern: str) -> None:
    rest, serials = _SERIAL.subn("", pattern)
    for part in _DATE_PARTS:
        rest = rest.replace(part, "")
    if serials != 1 or not re.fullmatch(r"[\w ./-]*", rest):
        raise ValidationError(
            _("Use {NNNN} once, with {YYYY}, {YY}, {MM}, letters, digits and . / - around it.")
        )


class Laboratory(models.Model):
    """The one laboratory that this installation serves."""

    name = models.CharField(_("Name"), max_length=200)
    name_ko = models.CharField(_("Name in Korean"), max_length=200, blank=True)
    address = models.TextField(_("Address"), max_length=500)
    address_ko = models.TextField(_("Address in Korean"), max_length=500, blank=True)
    country = models.CharField(
        _("Country code"),
        max_length=2,
        blank=True,
        validators=[RegexValidator("^[A-Z]{2}$", _("Give two capital letters, such as KR."))],
        help_text=_("Two capital letters. A Digital Calibration Certificate needs it."),
    )
    contact = models.CharField(_("Telephone and e-mail"), max_length=200, blank=True)
    accreditation_body = models.CharField(_("Accreditation body"), max_length=100, blank=True)
    accreditation_number = models.CharField(_("Accreditation number"), max_length=50, blank=True)
    accreditation_symbol = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+"
    )
    logo = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    test_number_pattern = models.CharField(
        _("Numbers of test reports"),
        max_length=40,
        default="T-{YYYY}-{NNNN}",
        validators=[validate_number_pattern],
        help_text=_("{NNNN} counts from 1, and starts again when the rest of the number changes."),
    )
    calibration_number_pattern = models.CharField(
        _("Numbers of calibration certificates"),
        max_length=40,
        default="C-{YYYY}-{NNNN}",
        validators=[validate_number_pattern],
    )
    decimal_mark = models.CharField(
        _("Decimal mark"),
        max_length=1,
        blank=True,
        db_default="",
        default="",
        choices={
            "": _("Not chosen: ask each time"),
            ".": _("Point: 1,234.5"),
            ",": _("Comma: 1.234,5"),
        },
        help_text=_(
            "It decides how a number such as 73,200 is read when it is typed, pasted or imported. "
            "What has been saved keeps its meaning."
        ),
    )
    rounds_up = models.BooleanField(
        _("Always round the expanded uncertainty up"),
        default=False,
        help_text=_("Otherwise it is rounded half up. Either way it has two significant digits."),
    )
    allows_self_approval = models.BooleanField(
        _("Let a manager approve their own work"),
        default=False,
        help_text=_("For very small laboratories. Each record approved in this way says so."),
    )
    requires_totp = models.BooleanField(
        _("Require two-step sign-in"),
        default=False,
        help_text=_("Staff and assessors then need an authenticator app. Customers may use one."),
    )

    class Meta:
        verbose_name = _("Laboratory")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_laboratory")]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.id = 1
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("laboratory:profile")

    @classmethod
    def get(cls) -> "Laboratory":
        return cls.objects.get()

    @property
    def local_name(self) -> str:
        return (get_language() == "ko" and self.name_ko) or self.name

    @property
    def rounding(self) -> str:
        """The `rounding` of calculation documents."""
        return "up" if self.rounds_up else "half_up"


class NumberSeries:
    """The report numbers that a pattern gives on a day."""

    def __init__(self, pattern: str, day: date) -> None:
        for part, code in _DATE_PARTS.items():
            pattern = pattern.replace(part, day.strftime(code))
        self._pattern = pattern
        self.counter = f"report:{_SERIAL.sub('#', pattern)}"

    def number(self, serial: int) -> str:
        return _SERIAL.sub(lambda match: str(serial).zfill(len(match[1])), self._pattern)


class ScopeQuerySet(models.QuerySet["ScopeItem"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.has_role(READERS) else self.none()


class ScopeItem(models.Model):
    """An accredited test or calibration, with the ranges that it covers and their CMC."""

    name = models.CharField(_("Test or calibration"), max_length=200)
    unit = models.CharField(_("Unit of the ranges"), max_length=50, blank=True)
    cmc_unit = models.CharField(
        _("Unit of the CMC's constant"),
        max_length=50,
        blank=True,
        help_text=_("Where it differs from the unit of the ranges."),
    )
    ranges = DocumentField(default=list, blank=True)  # of labunc.metrology.capability.Range
    is_accredited = models.BooleanField(_("Accredited at present"), default=True)

    objects = ScopeQuerySet.as_manager()

    class Meta:
        ordering = ["-is_accredited", "name"]
        verbose_name = _("Accredited scope")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("laboratory:profile")
