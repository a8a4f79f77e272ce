from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.forms import NumberField, UnitField
from apps.decisions.forms.parts import BranchingForm, PercentField
from apps.decisions.models import GUIDED_CHOICES, RuleVersion
from apps.decisions.models.versions import checked_rule
from labunc.notices import Refusal

_ONE_SIDED_95 = 1.645  # as WADA prescribes it
_METHODS = {
    "none": _("None: simple acceptance"),
    "multiple_of_U": _("A multiple of U"),
    "fixed": _("A fixed width"),
    "wada": _("WADA decision limit: w = −1.645·u_max"),
    "specific_risk": _("For a chosen specific risk"),
    "rss": _("Root sum square, √(T² − U²)"),
    "dobbert": _("Dobbert's managed guard band"),
    "global_risk": _("For a chosen global risk"),
}
STATEMENTS = {"binary": _("Binary: pass or fail"), "non_binary": _("Non-binary: four verdicts")}
_BELOW_TUR = {
    "": _("No least TUR"),
    "no_statement": _("Below it, make no statement"),
    "fail": _("Below it, fail the item"),
    "guard_band_U": _("Below it, use a guard band of at least U"),
}


class ParametersForm(BranchingForm):
    """The part of a rule that the engine reads."""

    method = forms.ChoiceField(
        label=_("Guard band"),
        choices=_METHODS,
        initial="multiple_of_U",
        help_text=_("The distance w between a tolerance limit and its acceptance limit."),
    )
    r = NumberField(
        label=_("Multiple of U"),
        required=False,
        initial=1.0,
        help_text=_("Positive is inwards and protects the consumer; negative, the producer."),
    )
    w = NumberField(label=_("Width w"), required=False, help_text=r.help_text)
    u_max = NumberField(
        label=_("Greatest permitted standard uncertainty"), required=False, min_value=0
    )
    unit = UnitField()
    risk = PercentField(
        label=_("Risk, %"),
        required=False,
        help_text=_("A specific risk is that of one item; a global risk is over all items."),
    )
    protects = forms.ChoiceField(
        label=_("It limits"),
        required=False,
        choices={"consumer": _("False accept"), "producer": _("False reject")},
    )
    u_at = forms.ChoiceField(
        label=_("A relative uncertainty is taken"),
        required=False,
        choices={"reading": _("At the reading"), "limit": _("At the limit")},
    )
    statement = forms.ChoiceField(label=_("Statement"), choices=STATEMENTS, initial="binary")
    when_tur_unmet = forms.ChoiceField(
        label=_("Test uncertainty ratio (TUR)"),
        choices=_BELOW_TUR,
        required=False,
        help_text=_("Half the width of the tolerance, divided by U."),
    )
    min_tur = NumberField(label=_("Least TUR"), required=False)
    decides_on = forms.ChoiceField(
        label=_("Figures that decide"),
        initial="unrounded",
        choices={"unrounded": _("Unrounded"), "printed": _("As printed")},
    )

    branches = {
        "r": ("method", ("multiple_of_U",)),
        "w": ("method", ("fixed",)),
        "u_max": ("method", ("wada",)),
        "unit": ("method", ("fixed", "wada")),
        "risk": ("method", ("specific_risk", "global_risk")),
        **dict.fromkeys(("protects", "u_at"), ("method", ("specific_risk",))),
        "min_tur": ("when_tur_unmet", ("no_statement", "fail", "guard_band_U")),
    }

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if data.get("method") == "wada" and not data.get("u_max") and "u_max" not in self.errors:
            self.add_error("u_max", gettext("This is required."))
        if self.errors:
            return data
        band = self.given("method", "r", "w", "risk", "protects", "u_at")
        if data["method"] == "wada":
            band = {"method": "fixed", "w": float(f"{-_ONE_SIDED_95 * data['u_max']:.15g}")}
        rest = self.given("statement", "min_tur", "when_tur_unmet", "decides_on")
        try:
            data["document"] = checked_rule({"guard_band": band, **rest})
        except Refusal as refusal:
            self.show(refusal)
        return data


class RuleForm(ParametersForm):
    name = forms.CharField(label=_("Name"), max_length=200)
    source = forms.CharField(
        label=_("Source"),
        max_length=300,
        required=False,
        help_text=RuleVersion._meta.get_field("source").help_text,
    )
    guided_choice = forms.ChoiceField(
        choices=[(key, key) for key in GUIDED_CHOICES], required=False, widget=forms.HiddenInput
    )

    field_order = ["name", "source"]

    @staticmethod
    def initial_for(rule: RuleVersion) -> dict[str, Any]:
        fields = {name: getattr(rule, name) for name in rule.content_fields}
        return fields | rule.document | rule.document["guard_band"]


def rule_content(data: dict[str, Any]) -> dict[str, Any]:
    return {name: data.get(name, "") for name in RuleVersion.content_fields}
