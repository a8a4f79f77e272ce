from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.assurance.registers import Register, Scope
from apps.core.forms import DateField
from apps.customers.models import Customer


class ScopeForm(forms.Form):
    """The filter of every register, on the page and in the API."""

    use_required_attribute = False

    since = DateField(label=_("From"), required=False)
    until = DateField(label=_("Until"), required=False)
    customer = forms.ModelChoiceField(
        Customer.objects.all(), label=_("Customer"), empty_label=_("All customers"), required=False
    )

    def __init__(self, register: Register, given: Mapping[str, Any]) -> None:
        super().__init__(given)
        if not register.has_customers:
            del self.fields["customer"]

    def clean(self) -> dict[str, Any]:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", gettext("The last day is before the first."))
        return self.cleaned_data

    @property
    def scope(self) -> Scope:
        return Scope(**{name: value for name, value in self.cleaned_data.items() if value})
