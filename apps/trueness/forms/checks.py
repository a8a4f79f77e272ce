from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.budgets.supplier import BudgetSupplier
from apps.core.forms import DateField, NumberField, TextField, UnitField, show_refusal
from apps.crms.models import CertificateVersion
from apps.crms.properties import Property
from apps.trueness.evaluation import GIVEN_BY, ORIGINS, Json, evaluate
from apps.trueness.models import Chart, Check, Source
from labunc.metrology.rounding import plain
from labunc.notices import Notice, Refusal
from labunc.tables import read_numbers

_MEASURED = ("readings", "mean", "s", "n")
_WHY = {
    Source.BUDGET: _("The best: it covers every known effect, for this method in this laboratory."),
    Source.REPRODUCIBILITY: _(
        "The standard deviation over months, as from a control chart. It covers the changes "
        "between days, operators and calibrations."
    ),
    Source.OUTSIDE_STUDY: _(
        "From an interlaboratory study. It applies only once the laboratory has shown that it "
        "performs as the participants did."
    ),
    Source.REPEATABILITY: _(
        "The last resort. It leaves out all that changes between days, so it is usually too small."
    ),
}


class ReadingsField(forms.CharField):
    widget = forms.Textarea({"rows": 1})

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(map(plain, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[float] | None:
        try:
            return read_numbers(text) if (text := super().clean(value)) else None
        except Refusal as refusal:
            raise forms.ValidationError([n.text(gettext) for n in refusal.notices]) from None


class EntryForm(forms.Form):
    use_required_attribute = False

    readings = ReadingsField(label=_("Readings"), required=False)
    mean = NumberField(label=_("Or their mean"), required=False)
    s = NumberField(label="s", required=False)
    n = forms.IntegerField(label="n", required=False)
    unit = UnitField()
    budget = forms.ChoiceField(label=_("Uncertainty budget"), required=False)
    u = NumberField(label=_("Or its u"), required=False)
    chart = forms.TypedChoiceField(label=_("Control chart"), required=False, coerce=int)
    s_reproducibility = NumberField(label=_("Reproducibility s"), required=False)

    def __init__(self, item: Property, choices: dict[str, Any], **options: Any) -> None:
        super().__init__(**options)
        self.item = item
        for name, offered in choices.items():
            self.fields[name].choices = [("", "—"), *offered]  # type: ignore[attr-defined]

    def cells(self) -> list[tuple[forms.BoundField, str]]:
        """Each field, with the sources to which it is limited."""
        return [
            (field, " ".join(key for key, (names, _) in GIVEN_BY.items() if field.name in names))
            for field in self
        ]

    def entry(self, source: str) -> Json | None:
        """None for an analyte that was not measured."""
        for name in set(ORIGINS) - set(GIVEN_BY[source][0]):
            self.errors.pop(name, None)
            self.cleaned_data.pop(name, None)
        given = {
            name: value for name, value in self.cleaned_data.items() if value not in (None, "")
        }
        return {"property": self.item.name, **given} if given.keys() & _MEASURED else None


class CheckForm(forms.Form):
    """Its `cleaned_data` are the content of a check. It has a row for each certified value."""

    method = forms.CharField(label=_("Method"), max_length=200)
    measured_on = DateField(label=_("Measured on"), initial=timezone.localdate)
    source = forms.ChoiceField(choices=Source, widget=forms.RadioSelect)
    evidence = TextField(
        label=_("Evidence for the uncertainty"),
        required=False,
        help_text=_("Needed where you type a figure: the report or study that it comes from."),
    )

    def __init__(self, certificate: CertificateVersion, like: Check | None, **bound: Any) -> None:
        super().__init__(
            initial={name: getattr(like, name) for name in self.base_fields} if like else {},
            **bound,
        )
        self.certificate = certificate
        saved = {entry["property"]: entry for entry in (like.entries if like else [])}
        choices = {
            "budget": list(BudgetSupplier().choices().items()),
            "chart": [(chart.pk, str(chart)) for chart in Chart.objects.with_limits()],
        }
        self.rows = [
            EntryForm(
                item,
                choices,
                prefix=f"row{index}",
                initial={"unit": item.unit} | saved.get(item.name, {}),
                **bound,
            )
            for index, item in enumerate(certificate.items)
            if not item.indicative
        ]

    def sources(self) -> list[tuple[Any, Any]]:
        return [(radio, _WHY[Source(radio.data["value"])]) for radio in self["source"].subwidgets]

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        source = self.cleaned_data["source"]
        filled = {row: entry for row in self.rows if (entry := row.entry(source))}
        content = self.cleaned_data | {
            "certificate": self.certificate,
            "entries": [*filled.values()],
        }
        if not any(row.errors for row in self.rows):
            if not filled:
                raise forms.ValidationError(gettext("Give the results of at least one analyte."))
            try:
                evaluate(Check(**content))
            except Refusal as refusal:
                for notice in refusal.notices:
                    self._show(notice, list(filled))
        if any(row.errors for row in self.rows):
            raise forms.ValidationError(gettext("Correct the results below."))
        return content

    def _show(self, notice: Notice, filled: list[EntryForm]) -> None:
        match notice.field.split("."):
            case ["entries", index, *place]:
                row = filled[int(index)]
                name = place[0] if place and place[0] in row.fields else None
                row.add_error(name, notice.text(gettext))
            case _:
                show_refusal(self, Refusal([notice]))


class ActionForm(forms.Form):
    text = TextField(label=_("Action taken"), help_text=_("The cause, and what was done about it."))
