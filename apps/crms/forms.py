from typing import Any, Self, get_args

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core import decimal_mark
from apps.core.downloads import PDF
from apps.core.forms import NumberField, UnitField, UploadField, form_field
from apps.core.grid import Column, GridField
from apps.crms.models import CertificateVersion
from apps.crms.properties import MOST_PROPERTIES, Figure, Property, as_stated, checked
from labunc.notices import Refusal
from labunc.tables import to_edit
from labunc.tables.numbers import spelled

_STATEMENTS = {
    "k": _("Expanded uncertainty U, with its coverage factor k"),
    "interval": _("Confidence interval, with the number of data sets"),
    "limits": _("Maximum deviation"),
    "none": _("No uncertainty (an indicative value)"),
}
_SCALES = {"": _("the unit of the value"), "percent": _("percent of the value")}
_STATUSES = {"": _("Certified value"), "indicative": _("Only indicative")}
_NEEDED = {"k": ("U", "k"), "interval": ("U", "confidence", "n"), "limits": ("U",), "none": ()}


def pdf_field() -> UploadField:
    return UploadField(
        label=_("Certificate's PDF"),
        types=[PDF],
        megabytes=10,
        required=False,
        help_text=_("The producer's own file, of up to 10 MB. A new one replaces the present one."),
    )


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
        choices=_SCALES,
        required=False,
    )
    k = NumberField(label=_("Coverage factor k"), required=False)
    confidence = NumberField(label=_("Level of confidence, %"), required=False, initial=95.0)
    n = forms.IntegerField(label=_("Number of data sets"), required=False)

    @staticmethod
    def initial_for(item: Property) -> dict[str, Any]:
        statement = "k" if item.k else "interval" if item.U else "limits" if item.size else "none"
        figures = {"value": item.figure("value"), "U": item.size, "k": item.figure("k")}
        return item.stored() | {
            **{name: to_edit(text, decimal_mark.of_page()) for name, text in figures.items()},
            "statement": statement,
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
                self.item = as_stated(self._printed(needed))
            except Refusal as refusal:
                for notice in refusal.notices:
                    name = "U" if notice.field == "max_deviation" else notice.field
                    self.add_error(
                        name if name in needed or name == "unit" else None, notice.text(gettext)
                    )
        return data

    def _printed(self, needed: tuple[str, ...]) -> dict[str, Any]:
        data = self.cleaned_data
        item = {name: data[name] for name in ("name", "unit", "value", "indicative", *needed)}
        for name in item.keys() & {"value", "U", "k"}:
            item[name] = spelled(self.data[name], data[name])
        if data["statement"] == "limits":
            item["max_deviation"] = item.pop("U")
        return item | {"relative": bool(needed and data["relative"])}


class PropertiesForm(forms.Form):
    """All of a certificate's properties, as its own table has them."""

    properties = GridField(
        [
            Column("name", _("Property or analyte"), required=True, width="wide"),
            Column("value", _("Value"), "result", required=True, unit_key="unit"),
            Column("unit", _("Unit"), "unit"),
            Column("U", "U", "result", unit_key="unit"),
            Column("k", "k", "result", width="narrow"),
            Column("confidence", _("Level of confidence"), "number", unit="%"),
            Column("n", _("Number of data sets"), "count"),
            Column(
                "max_deviation",
                _("Maximum deviation"),
                "result",
                note=_("In place of U."),
                unit_key="unit",
            ),
            Column("relative", _("Stated in"), "choice", choices=_SCALES, width="wide"),
            Column("indicative", _("Status"), "choice", choices=_STATUSES),
        ],
        label=_("Properties"),
        help_text=_("Give U with k, or with the level of confidence and the number of data sets."),
        most_rows=MOST_PROPERTIES,
    )

    @classmethod
    def showing(cls, items: list[Property], **bound: Any) -> Self:
        rows = [
            item.stored()
            | {name: item.figure(name) for name in get_args(Figure)}
            | {"relative": "percent" * item.relative, "indicative": "indicative" * item.indicative}
            for item in items
        ]
        return cls(initial={"properties": rows}, **bound)

    def content(self) -> dict[str, Any]:
        """The certificate's fields, or a `Refusal` that names each cell."""
        items, faults = [], []
        for index, row in enumerate(self.cleaned_data["properties"]):
            flags = {name: name in row for name in ("relative", "indicative")}
            try:
                items.append(as_stated(row | flags).stored())
            except Refusal as refusal:
                faults += refusal.under(f"properties.{index}").notices
        if faults:
            raise Refusal(faults)
        return {"properties": checked(items)}
