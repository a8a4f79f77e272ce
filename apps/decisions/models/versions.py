from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.fields import DocumentField
from apps.decisions.characteristics import Characteristic
from apps.versions.models import Version
from labunc.metrology.decision import Rule
from labunc.metrology.schema import parse
from labunc.notices import N_, Refusal

# The outcomes of `guide` that end in a rule.
GUIDED_CHOICES = ("regulation", "standard", "simple", "non_binary", "global", "own")


class Source(models.TextChoices):
    CUSTOMER = "customer", _("Customer")
    STANDARD = "standard", _("Standard")
    REGULATION = "regulation", _("Regulation")
    MAKER = "maker", _("Maker")


class SpecificationVersion(Version):
    """A list of characteristics with their limits."""

    prefix = "SP"
    namespace = "specifications"
    content_fields = ("name", "source_kind", "source_reference", "characteristics")

    source_kind = models.CharField(
        _("Who sets the limits"), max_length=20, choices=Source, default=Source.CUSTOMER
    )
    source_reference = models.CharField(
        _("Document and clause"),
        max_length=300,
        blank=True,
        help_text=_("Where the limits are written, such as a standard or a purchase order."),
    )
    characteristics = DocumentField()

    class Meta(Version.Meta):
        verbose_name = _("Specification")

    @property
    def source(self) -> str:
        return ", ".join(filter(None, [self.get_source_kind_display(), self.source_reference]))

    @property
    def characteristic_names(self) -> list[str]:
        return [item["name"] for item in self.characteristics]

    @property
    def items(self) -> list[Characteristic]:
        return [parse(Characteristic, item) for item in self.characteristics]

    def characteristic(self, name: str) -> Characteristic:
        for item in self.characteristics:
            if item["name"] == name:
                return parse(Characteristic, item)
        raise Refusal.of(
            "invalid_value",
            N_("%(label)s has no characteristic “%(name)s”. Choose one of: %(names)s."),
            field="characteristic",
            label=self.label,
            name=name,
            names=", ".join(self.characteristic_names),
        )


class RuleVersion(Version):
    """A decision rule. `document` is the engine's `rule`; `unit` is that of a fixed guard band."""

    prefix = "DR"
    namespace = "rules"
    content_fields = ("name", "source", "document", "unit", "guided_choice")

    source = models.CharField(
        _("Source"),
        max_length=300,
        blank=True,
        help_text=_("The guide, standard or regulation that the rule comes from."),
    )
    document = DocumentField()
    unit = models.CharField(_("Unit"), max_length=50, blank=True)
    guided_choice = models.CharField(
        max_length=20, blank=True, choices=[(key, key) for key in GUIDED_CHOICES]
    )

    class Meta(Version.Meta):
        verbose_name = _("Decision rule")

    @property
    def parameters(self) -> Rule:
        return parse(Rule, self.document)


def checked_rule(document: Any) -> dict[str, Any]:
    """The engine's `rule` with its defaults written out, so that no later default changes it."""
    try:
        return parse(Rule, document).model_dump(exclude_none=True)
    except Refusal as refusal:
        raise refusal.under("document") from None
