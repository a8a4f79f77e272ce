from typing import Any

from django import forms
from django.conf import settings
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from apps.core.forms import DateField, TextField, UploadField
from apps.customers.models import Customer
from apps.decisions import guide
from apps.decisions.forms.parts import BranchingForm
from apps.decisions.models import Basis, RuleVersion, SpecificationVersion

OUTSIDE = {basis.value: basis.label for basis in (Basis.RECORDED, Basis.REGULATION, Basis.STANDARD)}


def evidence_field() -> UploadField:
    return UploadField(
        label=_("Evidence"),
        types=list(UploadField.SIGNATURES),
        megabytes=10,
        required=False,
        help_text=_("The signed form, order or e-mail, as PDF, PNG or JPEG of up to 10 MB."),
    )


class TermsForm(forms.Form):
    """Its `cleaned_data` are the terms of `services.propose`."""

    customer = forms.ModelChoiceField(Customer.objects.all(), label=_("Customer"))
    specification = forms.ModelChoiceField(
        SpecificationVersion.objects.current(), label=_("Specification")
    )
    rule = forms.ModelChoiceField(RuleVersion.objects.current(), label=_("Decision rule"))
    valid_from = DateField(
        label=_("From"),
        initial=timezone.localdate,
        help_text=_("It is not in force before the day on which the customer agrees."),
    )
    valid_until = DateField(label=_("Until"), required=False)
    purpose = TextField(
        label=_("The customer's need"),
        required=False,
        max_length=2000,
        help_text=_("Why these limits and this risk suit them. An assessor asks for this."),
    )
    guided_choice = forms.ChoiceField(
        choices=[(key, key) for key in guide.CHOICES], required=False, widget=forms.HiddenInput
    )


class RecordForm(BranchingForm):
    """Its `cleaned_data` are the arguments of `services.record`."""

    basis = forms.ChoiceField(
        label=_("How it is agreed"),
        choices=OUTSIDE,
        initial=Basis.RECORDED,
        widget=forms.RadioSelect,
    )
    person = forms.CharField(label=_("Who agreed for the customer"), max_length=200, required=False)
    day = DateField(label=_("Day of the agreement"), required=False, initial=timezone.localdate)
    evidence = evidence_field()
    language = forms.ChoiceField(
        label=_("Language of the text that they were given"),
        choices=settings.LANGUAGES,
        initial=get_language,
        required=False,
    )
    reference = forms.CharField(
        label=_("Document and clause that set the rule"), max_length=300, required=False
    )
    comment = TextField(label=_("Comment"), required=False)

    branches = {
        **dict.fromkeys(("person", "day", "evidence", "language"), ("basis", (Basis.RECORDED,))),
        "reference": ("basis", (Basis.REGULATION, Basis.STANDARD)),
        "comment": ("basis", tuple(OUTSIDE)),
    }


class ProposalForm(RecordForm, TermsForm):
    basis = forms.ChoiceField(
        label=_("How it is agreed"),
        choices={"portal": _("Ask the customer in the portal"), **OUTSIDE},
        initial="portal",
        widget=forms.RadioSelect,
    )

    def arguments(self) -> dict[str, Any]:
        """Those of `services.propose`."""
        terms = {name: self.cleaned_data[name] for name in TermsForm.base_fields}
        asks = self.cleaned_data["basis"] == "portal"
        return {**terms, "basis": None if asks else self.given(*RecordForm.base_fields)}


class AnswerForm(forms.Form):
    language = forms.CharField(widget=forms.HiddenInput)
    digest = forms.CharField(widget=forms.HiddenInput)
    comment = TextField(label=_("Comment"), required=False)
    answer = forms.ChoiceField(choices={"accept": "accept", "decline": "decline"})


class EndForm(forms.Form):
    reason = TextField(label=_("Reason"), help_text=_("The customer sees this."))
    day = DateField(
        label=_("First day on which it no longer applies"),
        initial=timezone.localdate,
        help_text=_("Work that began before that day stays covered."),
    )
