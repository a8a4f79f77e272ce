from django import forms

from apps.core.forms import form_field
from apps.customers.models import Customer


class CustomerForm(forms.ModelForm[Customer]):
    class Meta:
        model = Customer
        fields = ["name", "address", "contact"]
        formfield_callback = form_field
