from dataclasses import replace
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.budgets.supplier import BudgetSupplier
from apps.core.forms import DateField, NumberField, TextField, UnitField, show_refusal
from apps.core.grid import Column, GridField, Row
from apps.crms.models import CertificateVersion
from apps.crms.wording import quantity
from apps.trueness.evaluation import GIVEN_BY, ORIGINS, Json, evaluate
from apps.trueness.models import Chart, Check, Source
from labunc.notices import Notice, Refusal

_MEASURED = ("readings", "mean", "s", "n")
# The form's field for each part of a density.
_DENSITY = {"value": "density_value", "unit": "density_unit", "u": "density_u"}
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


def _columns() -> list[Column]:
    """Those that give the uncertainty are shown only for the sources that they go with."""
    budgets = {"": "—", **BudgetSupplier().choices()}
    charts = {"": "—"} | {str(chart.pk): str(chart) for chart in Chart.objects.with_limits()}
    columns = [
        Column("property", _("Property or analyte"), "label"),
        Column("certified", _("Certified value"), "label"),
        Column("readings", _("Readings"), "readings", unit_key="unit"),
        Column("mean", _("Or their mean"), "number", unit_key="unit"),
        Column("s", "s", "number", width="narrow", unit_key="unit"),
        Column("n", "n", "count"),
        Column("unit", _("Unit"), "unit"),
        Column("budget", _("Uncertainty budget"), "choice", choices=budgets, width="wide"),
        Column("u", _("Or its u"), "number", unit_key="unit"),
        Column("chart", _("Control chart"), "choice", choices=charts, width="wide"),
        Column("s_reproducibility", _("Reproducibility s"), "number"),
    ]
    return [
        replace(c, only_for=" ".join(key for key, (of, _why) in GIVEN_BY.items() if c.key in of))
        for c in columns
    ]


def _entry(row: Row, source: str) -> Json:
    ignored = {"certified", *ORIGINS} - set(GIVEN_BY[source][0])
    entry = {name: given for name, given in row.items() if name not in ignored}
    return entry | ({"chart": int(entry["chart"])} if "chart" in entry else {})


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
    density_value = NumberField(
        label=_("Density of the material"),
        required=False,
        help_text=_(
            "Only for results per volume against values per mass, as µg/L against µg/kg, or the "
            "reverse."
        ),
    )
    density_unit = UnitField(initial="g/mL")
    density_u = NumberField(label=_("u of the density"), required=False)

    def __init__(self, certificate: CertificateVersion, like: Check | None, **bound: Any) -> None:
        super().__init__(initial=_as_typed(like) if like else {}, **bound)
        self.certificate = certificate
        saved = {entry["property"]: entry for entry in (like.entries if like else [])}
        rows = [
            {"property": item.name, "certified": quantity(item), "unit": item.unit}
            | saved.get(item.name, {})
            for item in certificate.items
            if not item.indicative
        ]
        self.fields["results"] = GridField(_columns(), label=_("Results"), initial=rows)

    def sources(self) -> list[tuple[Any, Any]]:
        return [(radio, _WHY[Source(radio.data["value"])]) for radio in self["source"].subwidgets]

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        rows, source = self.cleaned_data.pop("results"), self.cleaned_data["source"]
        measured = [index for index, row in enumerate(rows) if row.keys() & _MEASURED]
        if not measured:
            raise forms.ValidationError(gettext("Give the results of at least one analyte."))
        entries = [_entry(rows[index], source) for index in measured]
        density = self._density()
        content = self.cleaned_data | {
            "certificate": self.certificate,
            "entries": entries,
            "density": density,
        }
        try:
            evaluate(Check(**content))
        except Refusal as refusal:
            show_refusal(self, Refusal(_in_form(notice, measured) for notice in refusal.notices))
        return content

    def _density(self) -> Json | None:
        parts = {part: self.cleaned_data.pop(name) for part, name in _DENSITY.items()}
        given = {part: typed for part, typed in parts.items() if typed not in (None, "")}
        return given if given.keys() - {"unit"} else None


def _as_typed(check: Check) -> dict[str, Any]:
    typed = {name: getattr(check, name) for name in ("method", "measured_on", "source", "evidence")}
    return typed | {_DENSITY[part]: given for part, given in (check.density or {}).items()}


def _in_form(notice: Notice, measured: list[int]) -> Notice:
    """A notice at its field, or at the row from which its entry came."""
    match notice.field.split("."):
        case ["entries", index, *place]:
            return replace(notice, field=".".join(["results", str(measured[int(index)]), *place]))
        case ["density", part]:
            return replace(notice, field=_DENSITY[part])
    return notice


class ActionForm(forms.Form):
    text = TextField(label=_("Action taken"), help_text=_("The cause, and what was done about it."))
