from django import forms
from django.utils.translation import gettext_lazy as _

from apps.laboratory.models import ScopeItem


class ScopeLinksForm(forms.Form):
    scope_items = forms.ModelMultipleChoiceField(
        ScopeItem.objects.all(),
        label=_("Entries of the scope"),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
