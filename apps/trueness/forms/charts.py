from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.forms import DateField, NumberField, TextField, UnitField
from apps.trueness.models import Chart
from apps.trueness.services.charts import MOST_NOTE, NAMES


class ChartForm(forms.ModelForm[Chart]):
    class Meta:
        model = Chart
        fields = [*NAMES, "unit"]
        field_classes = {"unit": UnitField}
        help_texts = {"material": _("A CRM, or a stable sample of the laboratory's own.")}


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


class PeriodForm(forms.Form):
    use_required_attribute = False

    start = DateField(label=_("First day"), required=False)
    end = DateField(label=_("Last day"), required=False)
    flagged = forms.BooleanField(label=_("List only flagged results"), required=False)
