from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.forms import DateField, NumberField, TextField, UnitField
from apps.trueness.failures import described, unanswered_on
from apps.trueness.forms.checks import ActionForm
from apps.trueness.models import Chart
from apps.trueness.services.charts import MOST_NOTE, NAMES

_MOST_OFFERED = 500


class ChartForm(forms.ModelForm[Chart]):
    class Meta:
        model = Chart
        fields = [*NAMES, "unit", "scope_item"]
        field_classes = {"unit": UnitField}
        help_texts = {
            "material": _("A CRM, or a stable sample of the laboratory's own."),
            "scope_item": _("The assessor finds the chart under this entry."),
        }


class ResultForm(forms.Form):
    day = DateField(label=_("Date"), initial=timezone.localdate)
    value = NumberField(label=_("Result"))
    note = forms.CharField(label=_("Note"), max_length=MOST_NOTE, required=False)


class BaselineForm(forms.Form):
    first_day = DateField(label=_("First day"))
    last_day = DateField(label=_("Last day"))
    reason = TextField(
        label=_("Reason"), required=False, help_text=_("Needed when the chart has limits already.")
    )


class TargetForm(forms.Form):
    centre = NumberField(label=_("Centre line"))
    s = NumberField(
        label=_("Standard deviation s"),
        help_text=_("A control is out when it is more than 3s from the centre line."),
    )
    reason = TextField(
        label=_("Reason"), help_text=_("The method, regulation or requirement that sets them.")
    )

    def __init__(self, chart: Chart, **bound: Any) -> None:
        super().__init__(**bound)
        for field in (self.fields["centre"], self.fields["s"]):
            field.label = ", ".join(filter(None, [str(field.label), chart.unit]))


class ControlActionForm(ActionForm):
    """One action may answer several controls. All are ticked, unless `only` names one."""

    results = forms.TypedMultipleChoiceField(
        label=_("Controls that are out"), coerce=int, widget=forms.CheckboxSelectMultiple
    )
    field_order = ["results", "text"]

    def __init__(self, chart: Chart, only: int | None, **bound: Any) -> None:
        self.offered = {
            failure.result_id: described(failure)
            for failure in unanswered_on(chart).reverse()[:_MOST_OFFERED]
        }
        super().__init__(initial={"results": [only] if only else list(self.offered)}, **bound)
        field: Any = self.fields["results"]
        field.choices = self.offered


class PeriodForm(forms.Form):
    use_required_attribute = False

    start = DateField(label=_("First day"), required=False)
    end = DateField(label=_("Last day"), required=False)
    flagged = forms.BooleanField(label=_("List only flagged results"), required=False)
