from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.forms import DateField, TextField
from apps.core.grid import Column, GridField
from apps.recalls.subjects import Subject
from labunc.metrology.standards.calibration import MOST_POINTS


class RecallForm(forms.Form):
    reason = TextField(
        label=_("What was found"),
        help_text=_("And how it came to light. Customers do not see this."),
    )
    first_day = DateField(label=_("Work from"))
    last_day = DateField(label=_("Work until"))

    def __init__(self, subject: Subject[Any], **options: Any) -> None:
        self.lines = subject.lines()
        later = {found.certified.place: found for found in subject.proposed()}
        rows = [
            {"place": line.place, "certified": line.text, "unit": line.unit}
            | (
                later[line.place].model_dump(include={"value", "U", "k"})
                if line.place in later
                else {}
            )
            for line in self.lines
        ]
        first_day, last_day = subject.usual_period()
        initial = {"first_day": first_day, "last_day": last_day, "figures": rows}
        super().__init__(initial=initial, **options)
        columns = [
            Column("place", _("Point or analyte"), "label"),
            Column("certified", subject.heading, "label", note=_("as certified, ± U")),
            Column("value", subject.heading, "number", note=_("as found"), unit_key="unit"),
            Column("unit", _("Unit"), "label"),
            Column("U", "U", "number", note=_("if it differs"), unit_key="unit"),
            Column("k", "k", "number", width="narrow"),
        ]
        self.fields["figures"] = GridField(
            columns, most_rows=2 * MOST_POINTS, label=_("Figures found")
        )

    def clean_figures(self) -> list[dict[str, Any]]:
        rows = self.cleaned_data["figures"]
        if [row.get("place") for row in rows] != [line.place for line in self.lines]:
            raise forms.ValidationError(
                gettext("The certificate has changed. Open this page again.")
            )
        return [
            line.model_dump(include={"name", "point"})
            | {key: row.get(key) for key in ("value", "U", "k")}
            for line, row in zip(self.lines, rows, strict=True)
        ]
