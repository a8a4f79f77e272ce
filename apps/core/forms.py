"""Form fields and rendering."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import models
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core import decimal_mark
from apps.core.grid import BoundGrid
from labunc.metrology.rounding import plain
from labunc.notices import Refusal
from labunc.tables import read_number, to_edit

MOST_TEXT = 5000


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


def show_refusal(form: forms.BaseForm, refusal: Refusal) -> None:
    """Put each cause beside its field or cell, or above the form where it has none."""
    notices = refusal.notices
    for grid in (field for field in form if isinstance(field, BoundGrid)):
        if (others := grid.show(notices)) != notices and not grid.errors:
            form.add_error(grid.name, gettext("Correct the marked cells."))
        notices = others
    for notice in notices:
        form.add_error(notice.field if notice.field in form.fields else None, notice.text(gettext))


class NumberField(forms.CharField):
    """A number as people type it: with a decimal comma, a Unicode minus or an exponent."""

    def __init__(self, *, min_value: float | None = None, **options: Any) -> None:
        options.setdefault("widget", forms.TextInput({"class": "number", "autocomplete": "off"}))
        super().__init__(empty_value=None, **options)
        self.min_value = min_value

    def prepare_value(self, value: Any) -> Any:
        return to_edit(plain(value), decimal_mark.of_page()) if isinstance(value, float) else value

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        try:
            number = None if text is None else read_number(text, decimal_mark.of_page())
        except Refusal as refusal:
            raise ValidationError([notice.text(gettext) for notice in refusal.notices]) from None
        if number is not None and self.min_value is not None and number < self.min_value:
            raise ValidationError(gettext("This must be at least %(ge)s.") % {"ge": self.min_value})
        return number


class UnitField(forms.CharField):
    """A unit. Where its reading is not obvious, the page says how it is read."""

    widget = forms.TextInput({"data-unit": True, "spellcheck": "false", "autocapitalize": "off"})

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"label": _("Unit"), "max_length": 50, "required": False, **options})


class DateField(forms.DateField):
    widget = forms.DateInput({"type": "date", "max": "9999-12-31"}, format="%Y-%m-%d")


class TextField(forms.CharField):
    """A few lines of text."""

    def __init__(self, **options: Any) -> None:
        options["widget"] = forms.Textarea({"rows": 2})
        super().__init__(**{**options, "max_length": options.get("max_length") or MOST_TEXT})

    def to_python(self, value: Any) -> str | None:
        # Browsers send CRLF; text that was not touched must compare equal.
        return (super().to_python(value) or "").replace("\r\n", "\n")


class UploadField(forms.FileField):
    """A file of a limited size whose first bytes show one of the given types."""

    SIGNATURES = {"application/pdf": b"%PDF-", "image/png": b"\x89PNG", "image/jpeg": b"\xff\xd8"}

    def __init__(self, *, types: list[str], megabytes: int, **options: Any) -> None:
        super().__init__(widget=forms.FileInput({"accept": ",".join(types)}), **options)
        self.types, self.megabytes = types, megabytes

    def validate(self, value: "UploadedFile[Any] | None") -> None:
        super().validate(value)
        if not value:
            return
        if (value.size or 0) > self.megabytes * 2**20:
            raise ValidationError(gettext("The file is over %(n)s MB.") % {"n": self.megabytes})
        value.content_type = self.type_of(value)
        value.seek(0)

    def type_of(self, file: "UploadedFile[Any]") -> str:
        start = file.read(8)
        for kind in self.types:
            if start.startswith(self.SIGNATURES[kind]):
                return kind
        names = ", ".join(self.type_names())
        raise ValidationError(gettext("This must be one of: %(expected)s.") % {"expected": names})

    def type_names(self) -> list[str]:
        return [kind.split("/")[1].upper() for kind in self.types]


def form_field(field: models.Field[Any, Any], **options: Any) -> forms.Field | None:
    """A ModelForm's `formfield_callback` that uses the fields above."""
    for kind, form_class in (
        (models.FloatField, NumberField),
        (models.DateField, DateField),
        (models.TextField, TextField),
    ):
        if isinstance(field, kind):
            return field.formfield(form_class=form_class, **options)
    return field.formfield(**options)


class ReasonForm(forms.Form):
    reason = TextField(label=_("Reason"), help_text=_("Kept in the audit trail."))
