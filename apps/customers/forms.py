from django import forms

from apps.core.forms import form_field
from apps.customers.models import Customer
from labunc.notices import Refusal


class CustomerForm(forms.ModelForm[Customer]):
    class Meta:
        model = Customer
        fields = ["name", "address", "contact"]
        formfield_callback = form_field


def checked(details: dict[str, str]) -> dict[str, str]:
    """An imported row, held to the form's limits."""
    form = CustomerForm(details)
    if not form.is_valid():
        name, errors = next(iter(form.errors.items()))
        raise Refusal.of(
            "invalid_value",
            "%(label)s: %(error)s",
            label=str(form[name].label),
            error=str(errors[0]),
        )
    return form.cleaned_data
