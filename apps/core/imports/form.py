import base64
import binascii
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core import decimal_mark
from labunc.tables import MAX_BYTES, Table, read_table

# The question that each refusal of the reader asks.
QUESTIONS = {
    "ambiguous_sheet": "sheet",
    "ambiguous_number": "decimal",
    "ambiguous_date": "date_order",
    "ambiguous_encoding": "encoding",
}
_ENCODINGS = ["cp949", "cp1252", "cp1250", "cp1251", "cp932", "gb18030", "big5"]


def _question(label: Any, *choices: tuple[str, Any]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[("", "—"), *choices], required=False)


class SourceForm(forms.Form):
    """The file travels with the page, in `kept`, so that nothing is stored before the import."""

    use_required_attribute = False

    file = forms.FileField(
        label=_("File"),
        required=False,
        help_text=_("CSV, TSV, xlsx or xls, up to 10 MB."),
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xls"}),
    )
    paste = forms.CharField(
        label=_("Or paste from a spreadsheet"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6}),
    )
    kept = forms.CharField(required=False)
    sheet = forms.CharField(label=_("Sheet"), required=False, widget=forms.Select)
    decimal = _question(_("Decimal mark"), (".", "1234.5"), (",", "1234,5"))
    date_order = _question(
        _("Order of dates"),
        ("dmy", _("Day, month, year")),
        ("mdy", _("Month, day, year")),
        ("ymd", _("Year, month, day")),
    )
    encoding = _question(_("Encoding"), *((name, name) for name in _ENCODINGS))

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("file") and data["file"].size > MAX_BYTES:
            raise forms.ValidationError({"file": _("The file is over %(n)s MB.") % {"n": 10}})
        try:
            source = (
                data["file"].read() if data.get("file") else base64.b64decode(data.get("kept", ""))
            )
        except (binascii.Error, ValueError):
            source = b""
        data["source"] = source or data.get("paste", "").encode("utf-8-sig")
        if not (source or data.get("paste", "").strip() or self.errors):
            raise forms.ValidationError(_("Choose a file, or paste a table."))
        return data

    @property
    def carried(self) -> str:
        return base64.b64encode(self.cleaned_data["source"]).decode()

    @property
    def answers(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] or None for name in QUESTIONS.values()}

    def read(self) -> Table:
        source, mark = self.cleaned_data["source"], decimal_mark.current()
        return read_table(source, usual_mark=mark, strict=False, **self.answers)

    def questions(self, asked: set[str], sheets: list[str]) -> list[forms.BoundField]:
        """Those that the reader has asked, and those answered before."""
        self.fields["sheet"].widget.choices = [("", "—"), *((name, name) for name in sheets)]
        asked = asked | ({"sheet"} if len(sheets) > 1 else set())
        return [self[name] for name, answer in self.answers.items() if answer or name in asked]
