from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Authorisation, User
from apps.core.access import Role
from apps.core.forms import form_field

ROLE_CHOICES = [
    (Role.ANALYST, _("Analyst: drafts budgets, specifications and reports")),
    (Role.MANAGER, _("Technical manager: also approves and issues")),
    (Role.ADMINISTRATOR, _("Administrator: manages people and settings")),
    (Role.ASSESSOR, _("Assessor: reads what is approved or issued, for a limited time")),
]


class ContactForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["name", "email", "position", "language"]
        formfield_callback = form_field


class PersonForm(ContactForm):
    roles = forms.MultipleChoiceField(
        label=_("Roles"), choices=ROLE_CHOICES, widget=forms.CheckboxSelectMultiple
    )

    class Meta(ContactForm.Meta):
        fields = [*ContactForm.Meta.fields, "roles", "access_until"]
        help_texts = {"access_until": _("The last day. Required for an assessor.")}


class AuthorisationForm(forms.ModelForm[Authorisation]):
    class Meta:
        model = Authorisation
        fields = ["valid_from", "valid_until", "basis"]
        formfield_callback = form_field

    def __init__(self, **options: Any) -> None:
        super().__init__(initial={"valid_from": timezone.localdate()}, **options)


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("What will use it."))
    days = forms.IntegerField(label=_("Valid for (days)"), min_value=1, max_value=730, initial=90)
    password = forms.CharField(label=_("Your password"), strip=False, widget=forms.PasswordInput)


class EmailForm(forms.Form):
    email = forms.EmailField(label=_("E-mail"))
