from typing import Any

from django import forms
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.budgets.models import BudgetVersion
from apps.core.forms import DateField, TextField
from apps.core.grid import Column, GridField
from apps.laboratory.models import ScopeItem
from apps.proficiency.display import scores_text
from apps.proficiency.models import Round
from apps.proficiency.results import MOST_ROWS
from apps.trueness.forms.checks import ActionForm

_LINKS = ("scope_item", "budget")


class RoundForm(forms.Form):
    """Its `cleaned_data` are the content of a round."""

    provider = forms.CharField(label=_("Provider"), max_length=200)
    name = forms.CharField(label=_("Scheme and round"), max_length=200)
    measured_on = DateField(label=_("Measured on"), initial=timezone.localdate)
    scope_item = forms.ModelChoiceField(
        ScopeItem.objects.all(),
        label=_("Entry of the scope"),
        required=False,
        empty_label="—",
        help_text=_("A bad score holds the reports under this entry."),
    )
    note = TextField(label=_("Note"), required=False)

    def __init__(self, like: Round | None, **bound: Any) -> None:
        initial = {name: getattr(like, name) for name in Round.content_fields} if like else {}
        super().__init__(initial=initial, **bound)
        in_use = {row.get("budget") for row in initial.get("entries", [])}
        self.fields["entries"] = GridField(
            _columns(in_use), label=gettext("Results"), most_rows=MOST_ROWS
        )

    def clean_entries(self) -> list[dict[str, Any]]:
        return [
            row | {key: int(row[key]) for key in _LINKS if key in row}
            for row in self.cleaned_data["entries"]
        ]


class ScoreActionForm(ActionForm):
    """One action may answer several rows. Those that need one are ticked."""

    rows = forms.TypedMultipleChoiceField(
        label=_("Results"), coerce=int, widget=forms.CheckboxSelectMultiple
    )
    field_order = ["rows", "text"]

    def __init__(self, record: Round, **bound: Any) -> None:
        super().__init__(initial={"rows": list(record.open_rows)}, **bound)
        field: Any = self.fields["rows"]
        field.choices = {
            row: f"{outcome.measured.name}: {scores_text(outcome)}"
            for row, outcome in record.rows_with_a_signal.items()
        }


class TrendForm(forms.Form):
    use_required_attribute = False

    analyte = forms.CharField(label=_("Analyte"), required=False, widget=forms.Select)
    scope_item = forms.ModelChoiceField(
        ScopeItem.objects.all(), label=_("Entry of the scope"), required=False, empty_label=_("All")
    )

    def offer(self, analytes: list[str]) -> None:
        choices = [("", gettext("All")), *((name, name) for name in analytes)]
        self.fields["analyte"].widget.choices = choices


def _columns(budgets_in_use: set[int | None]) -> list[Column]:
    current = BudgetVersion.objects.current().values("pk")
    budgets = BudgetVersion.objects.filter(Q(pk__in=current) | Q(pk__in=budgets_in_use))
    budget_choices = {str(each.pk): str(each) for each in budgets.only("series", "number", "name")}
    scope_choices = {str(item.pk): item.name for item in ScopeItem.objects.all()}
    own, assigned = _("of the result"), _("of the assigned value")
    return [
        Column("analyte", _("Analyte"), required=True),
        Column("sample", _("Sample or point")),
        Column("unit", _("Unit"), "unit"),
        Column("value", _("Result"), "number", required=True, unit_key="unit"),
        Column("U", "U", "number", note=own, unit_key="unit"),
        Column("k", "k", "number", width="narrow"),
        Column("assigned", _("Assigned value"), "number", required=True, unit_key="unit"),
        Column("assigned_U", "U_pt", "number", note=assigned, unit_key="unit"),
        Column("assigned_k", "k_pt", "number", width="narrow"),
        Column("sigma", "σ_pt", "number", note=_("for proficiency"), unit_key="unit"),
        Column(
            "scope_item",
            _("Entry of the scope"),
            "choice",
            choices={"": _("As the round"), **scope_choices},
            is_folded=True,
        ),
        Column(
            "budget", _("Budget"), "choice", choices={"": "—", **budget_choices}, is_folded=True
        ),
    ]
