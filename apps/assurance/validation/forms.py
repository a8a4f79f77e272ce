from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.assurance.validation.own_cases import sound
from apps.budgets.forms import DocumentUploadField
from apps.budgets.models import BudgetVersion, Method
from apps.core.forms import NumberField


def _tolerance(label: Any) -> NumberField:
    return NumberField(label=label, min_value=0, required=False)


class OwnCaseForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=200)
    budget: Any = forms.ModelChoiceField(None, label=_("Approved budget"), required=False)
    document = DocumentUploadField(sound, label=_("Or a budget's document"), required=False)
    output = forms.CharField(
        label=_("Output quantity"),
        required=False,
        help_text=_("Its symbol in the model. Needed only if the budget has several."),
    )
    method = forms.ChoiceField(
        label=_("Method of evaluation"),
        choices=Method,
        help_text=_("By Monte Carlo, the value is the mean and U is half the coverage interval."),
    )
    value = NumberField(label=_("Expected value"), required=False)
    value_tolerance = _tolerance(_("Tolerance of the value"))
    u = NumberField(label=_("Expected u"), min_value=0, required=False)
    u_tolerance = _tolerance(_("Tolerance of u"))
    U = NumberField(label=_("Expected U"), min_value=0, required=False)
    U_tolerance = _tolerance(_("Tolerance of U"))
    source = forms.CharField(
        label=_("Source of the expected figures"),
        max_length=200,
        help_text=_("A publication, your own working or another program. Never labunc itself."),
    )

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        budget: Any = self.fields["budget"]
        budget.queryset = BudgetVersion.objects.current().defer(*BudgetVersion.documents())
