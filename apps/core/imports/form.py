import base64
import binascii
from contextlib import suppress
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.core import decimal_mark
from apps.core.submissions import fingerprint
from labunc.notices import Refusal
from labunc.tables import MAX_BYTES, Table, read_table
from labunc.tables.row_numbers import read_rows, write_rows

# The question that each refusal or warning of the reader asks.
QUESTIONS = {
    "ambiguous_sheet": "sheet",
    "ambiguous_number": "decimal",
    "ambiguous_date": "date_order",
    "ambiguous_encoding": "encoding",
    "ambiguous_separator": "separator",
    "uneven_row": "separator",
    "split_at_spaces": "separator",
    "ambiguous_table": "table",
}
_ROW_LISTS = ("header", "keep", "drop")
_ENCODINGS = ["cp949", "cp1252", "cp1250", "cp1251", "cp932", "gb18030", "big5"]


def _question(label: Any, *choices: tuple[str, Any]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[("", "—"), *choices], required=False)


def _rows(label: Any, help_text: Any = "") -> forms.CharField:
    return forms.CharField(label=label, required=False, help_text=help_text)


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
    separator = _question(
        _("Between the columns"),
        ("space", _("Spaces")),
        ("tab", _("Tabs")),
        ("comma", _("Commas")),
        ("semicolon", _("Semicolons")),
        ("none", _("Nothing: it is one column")),
    )
    table = forms.IntegerField(label=_("Table"), required=False, widget=forms.Select)
    header = _rows(_("Rows of the header"), _("Such as 3, or 3-4. 0 if there is none."))
    keep = _rows(_("Rows to keep"), _("Such as 5, 8-10."))
    drop = _rows(_("Rows to leave out"))

    def __init__(self, data: QueryDict | None = None, files: Any = None) -> None:
        super().__init__(data if data is None else _brought_up_to_date(data), files)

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

    @property
    def place(self) -> str:
        """Stands for the sheet and table, to which the numbers of rows belong."""
        return _place(self.data)

    def row_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _ROW_LISTS]

    def has_row_lists(self) -> bool:
        return any(self.row_lists().values())

    def row_lists(self) -> dict[str, str]:
        return {name: self.cleaned_data[name] for name in _ROW_LISTS}

    def read(self) -> Table:
        rows: dict[str, Any] = {name: read_rows(t) for name, t in self.row_lists().items() if t}
        source, mark = self.cleaned_data["source"], decimal_mark.of_page()
        return read_table(source, usual_mark=mark, strict=False, **self.answers, **rows)

    def questions(
        self, asked: set[str], sheets: list[str], tables: list[str]
    ) -> list[forms.BoundField]:
        """Those that the reader has asked, those answered before, and the choices that exist."""
        # After a refusal, the answer that was given is the only one known.
        sheets = sheets or list(filter(None, [self.answers["sheet"]]))
        chosen = [(self.answers["table"],) * 2] if self.answers["table"] and not tables else []
        self.fields["sheet"].widget.choices = [("", "—"), *((name, name) for name in sheets)]
        self.fields["table"].widget.choices = [("", "—"), *enumerate(tables, 1), *chosen]
        asked = asked | {name for name, of in (("sheet", sheets), ("table", tables)) if len(of) > 1}
        return [self[name] for name, answer in self.answers.items() if answer or name in asked]


def _place(data: Any) -> str:
    return fingerprint(data.get("sheet", ""))[:8] + data.get("table", "")


def _brought_up_to_date(data: QueryDict) -> QueryDict:
    """Forget the rows of another table, and apply a row's button, such as "keep 5"."""
    data = data.copy()
    if data.get("place", _place(data)) != _place(data):
        is_other_sheet = data["place"][:8] != _place(data)[:8]
        for name in (*_ROW_LISTS, *["table"] * is_other_sheet):
            data[name] = ""
    action, _space, number = data.get("row", "").partition(" ")
    # A list that cannot be read stays as typed, and is refused when the table is read.
    with suppress(Refusal):
        row, lists = read_rows(number), {name: read_rows(data.get(name, "")) for name in _ROW_LISTS}
        for name, rows in lists.items() if row else ():
            if name == action:
                data[name] = write_rows(row if name == "header" else rows | row)
            elif rows & row:
                data[name] = write_rows(rows - row)
    return data
