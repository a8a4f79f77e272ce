from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.downloads import PDF
from apps.core.forms import UploadField, form_field
from apps.core.grid import Column, GridField, Row
from apps.equipment.models import Certificate, Item, LogEntry, MakersSpecification
from apps.equipment.models.records import Meaning
from apps.equipment.reading.tables import nominal_in
from labunc.metrology.standards.bands import MOST_BANDS
from labunc.metrology.standards.calibration import MOST_MEMBERS, MOST_POINTS
from labunc.notices import Refusal

_UNIT = Column("unit", _("Unit"), "unit", note=_("empty: as above"))
_UNCERTAINTY = [
    Column("U", "U", "number", required=True, unit_key="U_unit"),
    Column("k", "k", "number", required=True, width="narrow"),
]
_AS_FOUND = Column("as_found", _("As found"), "number", _("only if adjusted"), unit_key="unit")
_U_UNIT = Column("U_unit", _("Unit of U"), "unit", width="narrow", is_folded=True)


def pdf_field(label: Any) -> UploadField:
    help_text = _("Of up to 10 MB. A new one replaces the present one.")
    return UploadField(label=label, types=[PDF], megabytes=10, required=False, help_text=help_text)


def _with_units(rows: list[Row]) -> list[Row]:
    """A row without a unit takes that of the row above, unless it names another quantity."""
    for above, row in pairwise(rows):
        if "unit" in above and row.get("quantity") in (None, above.get("quantity")):
            row.setdefault("unit", above["unit"])
    return rows


class ItemForm(forms.ModelForm[Item]):
    class Meta:
        model = Item
        fields = Item.details
        formfield_callback = form_field
        help_texts = {
            "code": _("The number on its label. Empty: the next free one."),
            "name": _("What it is, such as “Multifunction calibrator”."),
            "group": _("Standards with the same text here can stand in for each other in a job."),
            "due_on": _("Once a calibration is on record, the date follows from that."),
            "due_is_agreed": _("Only then does the customer see it (ISO/IEC 17025 7.8.4.3)."),
        }

    def __init__(self, *, is_calibrated: bool = False, **options: Any) -> None:
        super().__init__(**options)
        owner: Any = self.fields["owner"]
        owner.empty_label = _("The laboratory")
        self.fields["due_on"].disabled = is_calibrated


class LogForm(forms.ModelForm[LogEntry]):
    class Meta:
        model = LogEntry
        fields = ["kind", "day", "text"]
        formfield_callback = form_field
        help_texts = {"text": _("An entry cannot be changed afterwards.")}

    def __init__(self, **options: Any) -> None:
        super().__init__(initial={"day": timezone.localdate()}, **options)


class CertificateForm(forms.ModelForm[Certificate]):
    upload = pdf_field(_("Certificate's PDF"))
    # Nothing is ticked at first, since a wrong sign would double every error that it corrects.
    meaning = forms.ChoiceField(
        label=_("The results at the points are"),
        choices=Meaning,
        widget=forms.RadioSelect,
        required=False,
    )
    points = GridField(
        [
            Column("point", _("Calibration point"), "number", required=True, unit_key="unit"),
            Column("result", _("Result"), "number", required=True, unit_key="result_unit"),
            *_UNCERTAINTY,
            _UNIT,
            replace(_AS_FOUND, unit_key="result_unit"),
            Column("quantity", _("Calibrated quantity"), note=_("empty: by its unit")),
            Column("result_unit", _("Unit of the result"), "unit", width="narrow", is_folded=True),
            _U_UNIT,
        ],
        label=_("Points"),
        help_text=_(
            "The results are those that hold from now on. They and U are in the unit of the "
            "point, unless you give others under “More columns”."
        ),
        most_rows=MOST_POINTS,
    )
    members = GridField(
        [
            Column("name", _("Member"), required=True),
            Column("value", _("Value"), "number", required=True, unit_key="unit"),
            *_UNCERTAINTY,
            Column("mpe", "MPE", "number", unit_key="U_unit"),
            _UNIT,
            Column(
                "nominal",
                _("Nominal value"),
                "number",
                note=_("empty: as the name says"),
                unit_key="unit",
            ),
            _AS_FOUND,
            _U_UNIT,
        ],
        label=_("Members of the set"),
        help_text=_("The value is the certified one, such as the conventional mass."),
        most_rows=MOST_MEMBERS,
    )

    class Meta:
        model = Certificate
        fields = (*Certificate.particulars, *Certificate.figure_fields)
        formfield_callback = form_field
        labels = {"name": _("Certificate number")}
        help_texts = {
            "due_on": _("Empty: one interval after the calibration."),
            "out_of_tolerance": _("Work done with it since its last calibration is then in doubt."),
        }

    def __init__(self, initial: dict[str, Any], **options: Any) -> None:
        super().__init__(initial={"meaning": None} | initial, **options)

    def clean_points(self) -> list[Row]:
        return _with_units(self.cleaned_data["points"])

    def clean_members(self) -> list[Row]:
        """A member whose name gives no nominal value is then refused at that cell."""
        rows = _with_units(self.cleaned_data["members"])
        for row in (row for row in rows if "nominal" not in row):
            with suppress(Refusal):
                row["nominal"], row["unit"] = nominal_in(row["name"], row.get("unit", ""))
        return rows

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("points") and not data.get("meaning"):
            self.add_error("meaning", _("This is required."))
        return data | {"meaning": data.get("meaning") or Meaning.CORRECTION}


class SpecificationForm(forms.ModelForm[MakersSpecification]):
    upload = pdf_field(_("The maker's PDF"))
    bands = GridField(
        [
            Column("up_to", _("Up to"), "number", required=True, unit_key="unit"),
            _UNIT,
            Column("ppm", _("ppm of the value"), "number", unit="ppm"),
            Column("plus", _("Plus"), "number", unit_key="unit"),
            Column("percent", _("% of the value"), "number", unit="%"),
            Column("quantity", _("Calibrated quantity"), note=_("only if two share a unit")),
        ],
        label=_("Bands"),
        help_text=_("The first band that holds the absolute value applies. Its terms are added."),
        most_rows=MOST_BANDS,
    )

    class Meta:
        model = MakersSpecification
        fields = ["name", "bands"]
        labels = {"name": _("Source of the limits")}
        help_texts = {"name": _("Such as “Data sheet, edition 3: one-year limits”.")}

    def clean_bands(self) -> list[Row]:
        return _with_units(self.cleaned_data["bands"])


class TranscriptForm(forms.Form):
    """What another document leaves to be said."""

    meaning = forms.ChoiceField(
        label=_("Its results are"), choices=Meaning, widget=forms.RadioSelect
    )
    is_set = forms.BooleanField(
        label=_("Each result is one member of a set, such as a weight"), required=False
    )


class DccForm(TranscriptForm):
    field_order = ["upload"]

    upload = forms.FileField(label=_("File"), widget=forms.FileInput({"accept": ".xml"}))
    meaning = forms.ChoiceField(
        label=_("Its results are"),
        choices=[
            ("", _("As the file says, by its reference values and indications")),
            *Meaning.choices,
        ],
        widget=forms.RadioSelect,
        required=False,
        initial="",
    )
