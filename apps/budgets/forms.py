import json
from collections.abc import Callable, Mapping
from pathlib import PurePath
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.budgets import what_if
from apps.budgets.models import Method
from apps.budgets.worksheet.from_document import from_document
from apps.budgets.worksheet.respelling import as_edited, as_kept
from apps.core.forms import NumberField
from labunc.notices import N_, Refusal

MOST_MEGABYTES = 10
MOST_POINTS = 201
MOST_COMPARED_POINTS, MOST_COMPARED_TRIALS = 41, 10**7
_NAME_LENGTH = 200


def read_json(text: str | bytes) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise Refusal.of("invalid_value", N_("This is not a JSON document.")) from None


def as_name(text: str) -> str:
    printable = "".join(filter(str.isprintable, text[: 2 * _NAME_LENGTH])).strip()
    return printable[:_NAME_LENGTH] or gettext("Untitled budget")


def _invalid(refusal: Refusal) -> forms.ValidationError:
    causes = [(notice.field, notice.text(gettext)) for notice in refusal.notices]
    return forms.ValidationError([f"{field}: {text}" if field else text for field, text in causes])


class EditorForm(forms.Form):
    """The editor's script keeps all its fields but the name and the method in `worksheet`."""

    name = forms.CharField(label=_("Name"), max_length=_NAME_LENGTH, required=False)
    worksheet = forms.CharField(widget=forms.HiddenInput)
    method = forms.ChoiceField(choices=Method, required=False)

    @classmethod
    def showing(cls, name: str, worksheet: Any, method: str = "", **bound: Any) -> "EditorForm":
        initial = {"name": name, "worksheet": json.dumps(as_edited(worksheet)), "method": method}
        return cls(initial=initial, **bound)

    def clean(self) -> dict[str, Any]:
        try:
            sheet = as_kept(read_json(self.cleaned_data.get("worksheet", "")))
        except Refusal as refusal:
            raise _invalid(refusal) from None
        last_equation = sheet.equations[-1][1] if sheet.equations else ""
        name = self.cleaned_data.get("name") or as_name(last_equation)
        method = self.cleaned_data.get("method")
        return {"name": name, "worksheet": sheet.stored()} | ({"method": method} if method else {})


class DocumentUploadField(forms.FileField):
    """An exported document, as `read` makes of it. A refusal names its place in the document."""

    widget = forms.FileInput({"accept": ".json,application/json"})

    def __init__(self, read: Callable[[Any], Any], **options: Any) -> None:
        super().__init__(help_text=_("A JSON file, as a budget's page exports it."), **options)
        self.read = read

    def clean(self, data: Any, initial: Any = None) -> Any:
        if (file := super().clean(data, initial)) is None:
            return None
        if file.size > MOST_MEGABYTES * 2**20:
            message = gettext("The file is over %(n)s MB.") % {"n": MOST_MEGABYTES}
            raise forms.ValidationError(message)
        try:
            return self.read(read_json(file.read()))
        except Refusal as refusal:
            raise _invalid(refusal) from None


class ImportForm(forms.Form):
    file = DocumentUploadField(from_document, label=_("Budget document"))

    def clean_file(self) -> dict[str, Any]:
        """The content of the draft."""
        sheet, file_name = self.cleaned_data["file"], self["file"].data.name
        return {
            "name": as_name(sheet.title or PurePath(file_name).stem),
            "worksheet": sheet.stored(),
        }


class CopyForm(forms.Form):
    name = forms.CharField(label=_("Name of the copy"), max_length=_NAME_LENGTH)


class _Question(forms.Form):
    """Cleans `vary` to a `Lever`. Without an `output`, the question is about the first."""

    use_required_attribute = False
    sizes_only = False

    output = forms.ChoiceField(label=_("Result"), required=False)
    vary = forms.ChoiceField(label=_("What to vary"))

    def __init__(self, document: Mapping[str, Any], *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.document, self.levers = document, what_if.levers(document)
        self.outputs = [output["name"] for output in document["outputs"]]
        fields: Any = self.fields
        fields["output"].choices = [(name, name) for name in self.outputs]
        if len(self.outputs) == 1:
            fields["output"].widget = forms.HiddenInput()
        fields["vary"].choices = [
            (key, f"{lever.label} ({lever.present_text})")
            for key, lever in self.levers.items()
            if not (self.sizes_only and lever.component is None)
        ]

    def clean_output(self) -> str:
        return self.cleaned_data["output"] or self.outputs[0]

    def clean_vary(self) -> what_if.Lever:
        return self.levers[self.cleaned_data["vary"]]


class SweepForm(_Question):
    start = NumberField(label=_("First point"))
    end = NumberField(label=_("Last point"))
    points = forms.IntegerField(
        label=_("Number of points"), min_value=2, max_value=MOST_POINTS, initial=21
    )
    logarithmic = forms.BooleanField(label=_("Logarithmic steps"), required=False)

    def clean(self) -> None:
        data = self.cleaned_data
        if self.errors:
            return
        if data["start"] == data["end"]:
            self.add_error("end", gettext("The two ends must differ."))
            return
        for field in ("start", "end"):
            if data["logarithmic"] and data[field] <= 0:
                self.add_error(field, gettext("This must be greater than %(gt)s.") % {"gt": 0})
            elif data["vary"].component is not None and data[field] < 0:
                self.add_error(field, gettext("This must be at least %(ge)s.") % {"ge": 0})
            elif abs(data[field]) > 1e100:
                self.add_error(
                    field, gettext("The numbers are too large or too small to work with.")
                )

    def spaced(self) -> list[float]:
        data = self.cleaned_data
        return what_if.spaced(data["start"], data["end"], data["points"], data["logarithmic"])

    def answer(self) -> list[dict[str, Any]]:
        data = self.cleaned_data
        return what_if.sweep(self.document, data["output"], data["vary"], self.spaced())


class ComparisonForm(SweepForm):
    points = forms.IntegerField(
        label=_("Number of points"), min_value=2, max_value=MOST_COMPARED_POINTS, initial=11
    )
    trials = forms.IntegerField(
        label=_("Trials at each point"),
        min_value=10**4,
        max_value=MOST_COMPARED_TRIALS,
        initial=10**6,
    )
    second_percent = NumberField(label=_("A second coverage probability, %"), required=False)

    def clean_second_percent(self) -> float | None:
        percent = self.cleaned_data["second_percent"]
        if percent is not None and not 0 < percent < 100:
            raise forms.ValidationError(gettext("Give a percentage above 0 and below 100."))
        return percent

    def question(self) -> dict[str, Any]:
        """The arguments of `monte_carlo.services.compare`."""
        data = self.cleaned_data
        second = data["second_percent"] and float(f"{data['second_percent'] / 100:.15g}")
        return {name: data[name] for name in ("output", "logarithmic", "trials")} | {
            "vary": self.data["vary"],
            "points": self.spaced(),
            "second_probability": second,
        }


class TargetForm(_Question):
    sizes_only = True

    target = NumberField(label=_("Target U"), help_text=_("In the unit of the result."))

    def answer(self) -> dict[str, Any]:
        data, lever = self.cleaned_data, self.cleaned_data["vary"]
        return what_if.size_for_target(self.document, data["output"], lever, data["target"])
