import re
from datetime import date
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.batches.files.contents import Occasion
from apps.batches.layout import Layout
from apps.batches.models import Batch, BatchItem
from apps.budgets.standards import StandardInputs
from apps.core.forms import DateField, TextField, form_field
from apps.customers.models import Customer
from apps.reports.models import ReportQuerySet
from apps.suppliers.standards import all_standards

_LONGEST_IDENTITY = 100


class OccasionForm(forms.Form):
    use_required_attribute = False

    measured_by = forms.CharField(label=_("Measured by"), max_length=300, required=False)
    measured_on = DateField(label=_("Measured on"), required=False)
    instrument = forms.CharField(label=_("Measured with"), max_length=300, required=False)

    def __init__(self, person: User, **options: Any) -> None:
        super().__init__(**options)
        self.person = person
        self.initial.update(measured_by=person.name, measured_on=timezone.localdate())

    def clean_measured_on(self) -> date | None:
        day: date | None = self.cleaned_data["measured_on"]
        if day and day > timezone.localdate():
            raise forms.ValidationError(gettext("This date is in the future."))
        return day

    def occasion(self, identity: str = "") -> Occasion:
        """An unbound form gives the person and today."""
        data = self.cleaned_data if self.is_valid() else {}
        by, day = data.get("measured_by"), data.get("measured_on")
        return Occasion(
            by or self.person.name,
            day or timezone.localdate(),
            data.get("instrument", ""),
            identity,
        )


class IntakeForm(forms.Form):
    """The files themselves are taken by `uploads`. These fields only show and mark them."""

    use_required_attribute = False

    upload = forms.Field(
        label=_("Files"),
        required=False,
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xls"}),
        help_text=_("Choose or drop one or several: CSV, TSV, xlsx or xls, up to 10 MB in all."),
    )
    items = forms.CharField(
        label=_("Serial or sample numbers"),
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("One on each line. A code from the equipment register will do."),
    )
    customer = forms.ModelChoiceField(
        Customer.objects.all(),
        label=_("Customer"),
        required=False,
        help_text=_("For the items whose customer no file names."),
    )
    reason = TextField(label=_("Why they were measured again"), required=False)

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.fields["upload"].widget.attrs["multiple"] = True

    def clean_items(self) -> list[str]:
        texts = (" ".join(text.split()) for text in re.split(r"[\n\t]", self.cleaned_data["items"]))
        identities = [text for text in texts if text]
        if any(len(text) > _LONGEST_IDENTITY for text in identities):
            message = gettext("At most %(max_length)s characters are allowed.")
            raise forms.ValidationError(message % {"max_length": _LONGEST_IDENTITY})
        return identities


class DetailsForm(forms.ModelForm[Batch]):
    """A field that is left empty takes the procedure's words, which it shows."""

    use_required_attribute = False

    class Meta:
        model = Batch
        fields = ["order_number", "received_on", "item_condition", "location", "conditions"]
        formfield_callback = form_field
        help_texts = {"received_on": _("If it is empty, the day on which the work began.")}

    def __init__(self, layout: Layout, **options: Any) -> None:
        super().__init__(**options)
        for name in ("item_condition", "location", "conditions"):
            self.fields[name].widget.attrs["placeholder"] = getattr(layout.procedure.words, name)
        self.roles, inputs = (
            layout.plan.roles,
            map(StandardInputs.of_version, layout.budgets.values()),
        )
        self.stand_ins = list(
            {role.origin: role for each in inputs for role in each.roles()}.values()
        )
        standards = all_standards() if self.roles else {}
        for number, role in enumerate(self.roles):
            chosen = self.instance.role_standards.get(role.name) or role.standard
            self._add_choice(f"role{number}", role.name, {"": "—"} | standards, chosen)
        for number, named in enumerate(self.stand_ins):
            chosen = self.instance.chosen_standards.get(named.origin, "")
            label = gettext("Standard used")
            self._add_choice(
                f"standard{number}", label, {"": named.label} | named.stand_ins, chosen
            )

    def _add_choice(self, name: str, label: str, choices: dict[str, str], chosen: str) -> None:
        options = list(choices.items())
        self.fields[name] = forms.ChoiceField(
            label=label, choices=options, initial=chosen, required=False
        )

    def details(self) -> dict[str, Any]:
        data = self.cleaned_data
        roles = {role.name: data[f"role{n}"] for n, role in enumerate(self.roles)}
        chosen = {role.origin: data[f"standard{n}"] for n, role in enumerate(self.stand_ins)}
        return {name: data[name] for name in self.Meta.fields} | {
            "role_standards": {name: origin for name, origin in roles.items() if origin},
            "chosen_standards": {named: origin for named, origin in chosen.items() if origin},
        }


class ItemForm(forms.ModelForm[BatchItem]):
    class Meta:
        model = BatchItem
        fields = list(BatchItem.details)
        formfield_callback = form_field

    is_unjudged = forms.BooleanField(
        label=_("Report it without a statement of conformity"), required=False
    )

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.initial["is_unjudged"] = self.instance.is_unjudged
        if not self.instance.batch.procedure.specification_id:
            del self.fields["is_unjudged"]


class PeriodForm(forms.Form):
    """Which issued results go into a workbook."""

    customer = forms.ModelChoiceField(Customer.objects.none(), label=_("Customer"), required=False)
    since = DateField(label=_("Issued from"), required=False)
    until = DateField(label=_("Issued until"), required=False)

    def __init__(self, person: User, **options: Any) -> None:
        super().__init__(**options)
        self.fields["customer"].queryset = Customer.objects.visible_to(person)  # type: ignore[attr-defined]

    def chosen(self, reports: ReportQuerySet) -> ReportQuerySet:
        lookups = {"customer": "customer", "since": "issued_on__gte", "until": "issued_on__lte"}
        return reports.filter(
            **{lookups[n]: given for n, given in self.cleaned_data.items() if given}
        )
