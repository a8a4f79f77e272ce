"""The two sets of words in which a report can give its verdicts."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class VerdictWords(models.TextChoices):
    PASS = "pass", _("Pass / Fail")
    CONFORMS = "conforms", _("Conforms / Does not conform")
