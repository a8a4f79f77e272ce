from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.forms import NumberField, UnitField
from apps.decisions.characteristics import MOST_CHARACTERISTICS, checked
from apps.decisions.forms.parts import BranchingForm, FindingsField, PercentField
from apps.decisions.models import SpecificationVersion
from apps.decisions.review import SpecificationReview
from labunc.notices import Refusal

_KINDS = {
    "value": _("Limits on the value"),
    "value_mpe": _("Nominal value ± MPE"),
    "error_mpe": _("Error within ± MPE"),
    "error": _("Limits on an error or difference"),
    "findings": _("Words, such as “not detected”"),
}
_POPULATIONS = {
    "": _("Not known"),
    "in_tolerance": _("A known share is in tolerance"),
    "normal": _("Normal distribution"),
    "gamma": _("Gamma distribution"),
}
_LIMITS = ("lower", "upper", "lower_exclusive", "upper_exclusive")
_MPE = ("offset", "percent_of_reading", "percent_of_range", "range")
_FINDINGS = ("conforming", "nonconforming")
_PRIOR = ("probability", "mean", "sd", "shape", "rate")


class CharacteristicForm(BranchingForm):
    name = forms.CharField(label=_("Characteristic"), max_length=200, required=False)
    unit = UnitField()
    form = forms.ChoiceField(label=_("Kind of limits"), choices=_KINDS, initial="value")
    lower = NumberField(label=_("Lower limit"), required=False)
    upper = NumberField(label=_("Upper limit"), required=False)
    offset = NumberField(label=_("MPE, fixed part"), required=False)
    percent_of_reading = NumberField(label=_("+ % of reading"), required=False)
    percent_of_range = NumberField(label=_("+ % of range"), required=False)
    range = NumberField(label=_("Full range"), required=False)
    nominal = NumberField(label=_("Nominal value"), required=False)
    conforming = FindingsField(label=_("Findings that conform"), required=False)
    nonconforming = FindingsField(label=_("Findings that do not conform"), required=False)
    lower_exclusive = forms.BooleanField(label=_("The lower limit itself fails"), required=False)
    upper_exclusive = forms.BooleanField(label=_("The upper limit itself fails"), required=False)
    kind = forms.ChoiceField(
        label=_("Population of items"),
        choices=_POPULATIONS,
        required=False,
        help_text=_("What earlier items show. With it, reports also give the global risk."),
    )
    probability = PercentField(label=_("Share in tolerance, %"), required=False)
    mean = NumberField(label=_("Mean"), required=False)
    sd = NumberField(label=_("Standard deviation"), required=False)
    shape = NumberField(label=_("Shape"), required=False)
    rate = NumberField(label=_("Rate"), required=False)

    branches = {
        **dict.fromkeys(("lower", "upper"), ("form", ("value", "error"))),
        **dict.fromkeys(_MPE, ("form", ("value_mpe", "error_mpe"))),
        "nominal": ("form", ("value", "value_mpe", "error_mpe")),
        **dict.fromkeys(_FINDINGS, ("form", ("findings",))),
        **dict.fromkeys(
            (*_LIMITS[2:], "kind"), ("form", ("value", "value_mpe", "error_mpe", "error"))
        ),
        "probability": ("kind", ("in_tolerance",)),
        **dict.fromkeys(("mean", "sd"), ("kind", ("normal",))),
        **dict.fromkeys(("shape", "rate"), ("kind", ("gamma",))),
    }

    def main_fields(self) -> list[forms.BoundField]:
        return [
            self[name]
            for name in ("name", "unit", "lower", "upper", *_MPE, "nominal", *_FINDINGS, "form")
        ]

    def more_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in (*_LIMITS[2:], "kind", *_PRIOR)]

    def has_more(self) -> bool:
        return any(field.value() or field.errors for field in self.more_fields())

    def clean(self) -> dict[str, Any]:
        super().clean()
        if self.cleaned_data.get("form") == "findings" and not self.is_blank():
            for name in (name for name in _FINDINGS if self.cleaned_data.get(name, "") is None):
                self.add_error(name, gettext("This is required."))
        if not (self.errors or self.is_blank()):
            try:
                checked([self.characteristic()])
            except Refusal as refusal:
                self.show(refusal)
        return self.cleaned_data

    def is_blank(self) -> bool:
        return not self.given("name", "unit", "lower", "upper", "nominal", *_MPE, *_FINDINGS)

    def characteristic(self) -> dict[str, Any]:
        if self.cleaned_data["form"] == "findings":
            return self.given("name", "unit", *_FINDINGS)
        applies_to, _sep, has_mpe = self.cleaned_data["form"].partition("_")
        item = {"applies_to": applies_to, **self.given("name", "unit", "nominal", *_LIMITS)}
        if has_mpe:
            item["mpe"] = self.given(*_MPE)
        if self.cleaned_data["kind"]:
            item["prior"] = self.given("kind", *_PRIOR)
        return item

    @staticmethod
    def initial_for(item: dict[str, Any]) -> dict[str, Any]:
        if "conforming" in item:
            return {**item, "form": "findings"}
        form = item.get("applies_to", "value") + ("_mpe" if "mpe" in item else "")
        return {**item, **item.get("mpe", {}), **item.get("prior", {}), "form": form}


Rows = forms.formset_factory(
    CharacteristicForm,
    extra=0,
    min_num=1,
    max_num=MOST_CHARACTERISTICS,
    absolute_max=MOST_CHARACTERISTICS,
    validate_max=True,
)


class SpecificationForm(forms.ModelForm[SpecificationVersion]):
    """Its `cleaned_data` are the content of a version."""

    class Meta:
        model = SpecificationVersion
        fields = ["name", "source_kind", "source_reference"]

    def __init__(self, like: SpecificationVersion | None, **bound: Any) -> None:
        initial = {name: getattr(like, name) for name in self.Meta.fields} if like else {}
        super().__init__(initial=initial, **bound)
        rows = map(CharacteristicForm.initial_for, like.characteristics if like else [])
        # A bound row is read whole, whether or not it differs from the saved one.
        self.rows = Rows(**bound) if bound else Rows(initial=list(rows))

    def clean(self) -> dict[str, Any]:
        if not self.rows.is_valid():
            raise forms.ValidationError(
                [*self.rows.non_form_errors(), gettext("Correct the characteristics below.")]
            )
        rows = [row for row in self.rows if not row.is_blank()]
        if not rows:
            raise forms.ValidationError(gettext("Give at least one characteristic."))
        if self.errors:
            return self.cleaned_data
        characteristics = [row.characteristic() for row in rows]
        version = SpecificationVersion(**self.cleaned_data, characteristics=characteristics)
        try:
            SpecificationReview().prepare_for_review(version)
        except Refusal as refusal:
            name, *place = refusal.notices[0].field.split(".")
            if place:
                rows[int(place[0])].show(refusal)
                raise forms.ValidationError(gettext("Correct the characteristics below.")) from None
            self.add_error(name, refusal.notices[0].text(gettext))
        return {**self.cleaned_data, "characteristics": version.characteristics}
