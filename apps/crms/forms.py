from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.downloads import PDF
from apps.core.forms import NumberField, UnitField, UploadField, form_field
from apps.crms.models import CertificateVersion
from apps.crms.properties import Property
from labunc.metrology.schema import parse
from labunc.notices import Refusal

_STATEMENTS = {
    "k": _("Expanded uncertainty U, with its coverage factor k"),
    "interval": _("Confidence interval, with the number of data sets"),
    "limits": _("Maximum deviation"),
    "none": _("No uncertainty (an indicative value)"),
}
_NEEDED = {"k": ("U", "k"), "interval": ("U", "confidence", "n"), "limits": ("U",), "none": ()}


def pdf_field() -> UploadField:
    return UploadField(
        label=_("Certificate's PDF"),
        types=[PDF],
        megabytes=10,
        required=False,
        help_text=_("The producer's own file, of up to 10 MB. A new one replaces the present one."),
    )


def fraction(percent: float) -> float:
    return float(f"{percent / 100:.15g}")


class CertificateForm(forms.ModelForm[CertificateVersion]):
    upload = pdf_field()

    class Meta:
        model = CertificateVersion
        fields = CertificateVersion.particulars
        formfield_callback = form_field
        help_texts = {
            "name": _("What the material is, such as “PCBs in pork fat”."),
            "product_code": _("Such as ERM-BB445."),
            "valid_until": _("The last day of validity. Leave it empty only if there is none."),
        }


class PropertyForm(forms.Form):
    """Once valid, it has the `item`."""

    use_required_attribute = False
    item: Property

    name = forms.CharField(label=_("Property or analyte"), max_length=200)
    value = NumberField(label=_("Value"))
    unit = UnitField()
    indicative = forms.BooleanField(
        label=_("Only indicative"),
        required=False,
        help_text=_("Given for information. No budget or trueness check can use it."),
    )
    statement = forms.ChoiceField(
        label=_("How the certificate states the uncertainty"),
        choices=_STATEMENTS,
        initial="k",
        widget=forms.RadioSelect,
    )
    U = NumberField(label=_("The figure after ±"), required=False)
    relative = forms.ChoiceField(
        label=_("Stated in"),
        choices={"": _("the unit of the value"), "percent": _("percent of the value")},
        required=False,
    )
    k = NumberField(label=_("Coverage factor k"), required=False)
    confidence = NumberField(label=_("Level of confidence, %"), required=False, initial=95.0)
    n = forms.IntegerField(label=_("Number of data sets"), required=False)

    @staticmethod
    def initial_for(item: Property) -> dict[str, Any]:
        size = item.U or item.max_deviation
        statement = "k" if item.k else "interval" if item.U else "limits" if size else "none"
        return item.stored() | {
            "statement": statement,
            "U": size and size * (100 if item.relative else 1),
            "relative": "percent" if item.relative else "",
            "confidence": 100 * (item.confidence or 0.95),
        }

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        needed = _NEEDED.get(data.get("statement", ""), ())
        for name in _NEEDED["k"] + _NEEDED["interval"]:
            if name not in needed:
                self.errors.pop(name, None)
            elif data.get(name) is None and name not in self.errors:
                self.add_error(name, gettext("This is required."))
        if "confidence" in needed and not 0 < (data.get("confidence") or 95) < 100:
            self.add_error("confidence", gettext("Give a percentage between 0 and 100."))
        if not self.errors:
            try:
                self.item = parse(Property, self._document(needed))
            except Refusal as refusal:
                for notice in refusal.notices:
                    name = "U" if notice.field == "max_deviation" else notice.field
                    self.add_error(
                        name if name in needed or name == "unit" else None, notice.text(gettext)
                    )
        return data

    def _document(self, needed: tuple[str, ...]) -> dict[str, Any]:
        data = self.cleaned_data
        item = {name: data[name] for name in ("name", "value", "indicative", *needed)}
        if "confidence" in item:
            item["confidence"] = fraction(item["confidence"])
        if needed and data["relative"]:
            item |= {"U": fraction(item["U"]), "relative": True}
        if data["statement"] == "limits":
            item["max_deviation"] = item.pop("U")
        return item | {"unit": data["unit"] or None}
