from typing import Any

from django import forms
from django.conf import settings
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from apps.core.forms import DateField, TextField
from apps.customers.models import Customer
from apps.decisions.forms.evidence import EvidenceField
from apps.decisions.forms.parts import Branches, BranchingForm
from apps.decisions.models import (
    GUIDED_CHOICES,
    Agreement,
    Basis,
    Extent,
    RuleVersion,
    SpecificationVersion,
)

OUTSIDE = {basis.value: basis.label for basis in (Basis.RECORDED, Basis.REGULATION, Basis.STANDARD)}


class TermsForm(BranchingForm):
    """Its `cleaned_data` are the terms of `services.propose`."""

    customer = forms.ModelChoiceField(Customer.objects.all(), label=_("Customer"))
    extent = forms.ChoiceField(
        label=_("What it covers"),
        choices=Extent,
        initial=Extent.SPECIFICATION,
        required=False,
        widget=forms.RadioSelect,
    )
    specification = forms.ModelChoiceField(
        SpecificationVersion.objects.current(), label=_("Specification")
    )
    source_name = forms.CharField(
        label=_("Name of the regulation or maker"),
        max_length=200,
        required=False,
        help_text=_(
            "It covers the specifications that have these words under “Document and clause”. "
            "Leave this empty to cover every regulation or maker."
        ),
    )
    specifications = forms.ModelMultipleChoiceField(
        SpecificationVersion.objects.current(),
        label=_("Specifications"),
        widget=forms.CheckboxSelectMultiple,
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
        choices=[(key, key) for key in GUIDED_CHOICES], required=False, widget=forms.HiddenInput
    )

    branches: Branches = {
        "specification": ("extent", (Extent.SPECIFICATION,)),
        "source_name": ("extent", (Extent.MAKER, Extent.REGULATION)),
        "specifications": ("extent", (Extent.LIST,)),
    }

    def clean_extent(self) -> str:
        return str(self.cleaned_data["extent"] or Extent.SPECIFICATION)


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
    evidence = EvidenceField()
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
        choices={"portal": _("Ask the customer, in the portal or by a link"), **OUTSIDE},
        initial="portal",
        widget=forms.RadioSelect,
    )

    branches = {**TermsForm.branches, **RecordForm.branches}

    @staticmethod
    def initial_after(old: Agreement) -> dict[str, Any]:
        """The terms of the agreement that is replaced, with the current version of each record."""
        series = [specification.series for specification in old.named_specifications]
        current = SpecificationVersion.objects.current().filter(series__in=series)
        kept = ("customer", "extent", "source_name", "purpose")
        return {name: getattr(old, name) for name in kept} | {
            "specification": current.first(),
            "specifications": list(current),
            "rule": old.rule.siblings.current().first(),
        }

    def arguments(self) -> dict[str, Any]:
        """Those of `services.propose`."""
        terms = self.given(*TermsForm.base_fields)
        asks = self.cleaned_data["basis"] == "portal"
        return {**terms, "basis": None if asks else self.given(*RecordForm.base_fields)}


class AnswerForm(forms.Form):
    language = forms.CharField(widget=forms.HiddenInput)
    digest = forms.CharField(widget=forms.HiddenInput)
    comment = TextField(label=_("Comment"), required=False)
    answer = forms.ChoiceField(choices={"accept": "accept", "decline": "decline"})

    def arguments(self) -> dict[str, Any]:
        """Those of `services.answer`."""
        given = dict(self.cleaned_data)
        return {"accept": given.pop("answer") == "accept", **given}


class LinkAnswerForm(AnswerForm):
    person = forms.CharField(label=_("Your name"), max_length=200)


class LinkForm(forms.Form):
    """Its `cleaned_data` are the arguments of `services.make_link`."""

    name = forms.CharField(label=_("Who answers for the customer"), max_length=200)
    email = forms.EmailField(
        label=_("Their e-mail address"),
        max_length=254,
        required=False,
        help_text=_("The link is sent there. Without one, it is shown for you to pass on."),
    )
    language = forms.ChoiceField(
        label=_("Language"), choices=settings.LANGUAGES, initial=get_language
    )

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        if not settings.MAIL_ENABLED:
            del self.fields["email"]


class EndForm(forms.Form):
    reason = TextField(label=_("Reason"), help_text=_("The customer sees this."))
    day = DateField(
        label=_("First day on which it no longer applies"),
        initial=timezone.localdate,
        help_text=_("Work that began before that day stays covered."),
    )
