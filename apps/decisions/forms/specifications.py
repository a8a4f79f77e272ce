from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.forms import show_refusal
from apps.core.grid import Column, GridField, Row
from apps.decisions.characteristics import MOST_CHARACTERISTICS, split_findings
from apps.decisions.models import SpecificationVersion
from apps.decisions.review import SpecificationReview
from labunc.notices import N_, Refusal

_SUBJECTS = {"": _("Measured value"), "error": _("An error or difference")}
_AT_THE_LIMIT = {"": _("Passes"), "fails": _("Fails")}
_POPULATIONS = {
    "": _("Not known"),
    "in_tolerance": _("A known share is in tolerance"),
    "normal": _("Normal distribution"),
    "gamma": _("Gamma distribution"),
}
_EXCLUSIVE = ("lower_exclusive", "upper_exclusive")
_FINDINGS = ("conforming", "nonconforming")

_folded = partial(Column, is_folded=True)
COLUMNS = [
    Column("name", _("Characteristic"), required=True, width="wide"),
    Column("unit", _("Unit"), "unit"),
    Column("lower", _("Lower limit"), "number", unit_key="unit"),
    Column("upper", _("Upper limit"), "number", unit_key="unit"),
    Column("nominal", _("Nominal value"), "number", unit_key="unit"),
    Column("mpe.offset", _("MPE, fixed part"), "number", unit_key="unit"),
    Column("mpe.percent_of_reading", _("+ % of reading"), "number", unit="%"),
    Column("mpe.percent_of_range", _("+ % of range"), "number", unit="%"),
    Column("mpe.range", _("Full range"), "number", unit_key="unit"),
    Column("applies_to", _("The limits apply to"), "choice", choices=_SUBJECTS, width="wide"),
    _folded("conforming", _("Findings that conform")),
    _folded("nonconforming", _("Findings that do not conform")),
    _folded("lower_exclusive", _("The lower limit itself"), "choice", choices=_AT_THE_LIMIT),
    _folded("upper_exclusive", _("The upper limit itself"), "choice", choices=_AT_THE_LIMIT),
    _folded("prior.kind", _("Population of items"), "choice", choices=_POPULATIONS, width="wide"),
    _folded("prior.probability", _("Share in tolerance, %"), "number"),
    _folded("prior.mean", _("Mean"), "number", _("Normal distribution")),
    _folded("prior.sd", _("Standard deviation"), "number", _("Normal distribution")),
    _folded("prior.shape", _("Shape"), "number", _("Gamma distribution")),
    _folded("prior.rate", _("Rate"), "number", _("Gamma distribution")),
]


def _as_row(item: dict[str, Any]) -> Row:
    row = item | {name: "fails" for name in _EXCLUSIVE if item.get(name)}
    row |= {name: ", ".join(item[name]) for name in _FINDINGS if name in item}
    if share := item.get("prior", {}).get("probability"):
        row["prior"] = item["prior"] | {"probability": 100 * share}
    return row


def _as_characteristic(row: Row, place: str) -> dict[str, Any]:
    item = row | {name: True for name in _EXCLUSIVE if name in row}
    item |= {name: split_findings(row[name]) for name in _FINDINGS if name in row}
    if (percent := row.get("prior", {}).get("probability")) is not None:
        if not 0 < percent < 100:
            message = N_("Give a percentage between 0 and 100.")
            raise Refusal.of("invalid_value", message, field=f"{place}.prior.probability")
        item["prior"] = row["prior"] | {"probability": float(f"{percent / 100:.15g}")}
    return item


class SpecificationForm(forms.ModelForm[SpecificationVersion]):
    """Its `cleaned_data` are the content of a version."""

    characteristics = GridField(
        COLUMNS,
        label=_("Characteristics"),
        required=True,
        most_rows=MOST_CHARACTERISTICS,
    )

    class Meta:
        model = SpecificationVersion
        fields = ["name", "source_kind", "source_reference"]

    def __init__(self, like: SpecificationVersion | None, **bound: Any) -> None:
        initial = {name: getattr(like, name) for name in self.Meta.fields} if like else {}
        initial["characteristics"] = list(map(_as_row, like.characteristics if like else []))
        super().__init__(initial=initial, **bound)

    def particulars(self) -> list[forms.BoundField]:
        return [self[name] for name in self.Meta.fields]

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        try:
            rows = enumerate(self.cleaned_data["characteristics"])
            items = [_as_characteristic(row, f"characteristics.{index}") for index, row in rows]
            version = SpecificationVersion(**self.cleaned_data | {"characteristics": items})
            SpecificationReview().prepare_for_review(version)
        except Refusal as refusal:
            show_refusal(self, refusal)
            return self.cleaned_data
        return self.cleaned_data | {"characteristics": version.characteristics}
